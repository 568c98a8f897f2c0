"""The questions about one source, from MODEL NUMBER? to the last before the next source."""

from dataclasses import replace

from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import ANY, Range, read_number
from hicnom_py.common.text import counted
from hicnom_py.equipment.catalogue import SourceType
from hicnom_py.equipment.models import Geometry, Model, likely_class, with_vibration_of
from hicnom_py.task.assumptions import BALANCE, Assumption
from hicnom_py.task.dat.writer import format_note
from hicnom_py.task.model import POLYGON
from hicnom_py.task.phases import check_declared
from hinput_py.dialogue.ask_model import ask_new_model
from hinput_py.dialogue.ask_place import ask_ending, ask_place, ask_speeds, is_outline
from hinput_py.dialogue.draft import Draft
from hinput_py.dialogue.forms import closed_up, read_percent
from hinput_py.dialogue.help import model_numbers
from hinput_py.dialogue.notes import Request
from hinput_py.dialogue.prompts import Asking, Field, Remark, ask_numbers, ask_rows, ask_whole, gathering
from hinput_py.dialogue.remarks import inherited_vibration_remark, model_remarks, usage_remarks, work_remarks
from hinput_py.dialogue.wording import Wording
from hinput_py.job import assumed, production
from hinput_py.job.build import Tally
from hinput_py.job.model import HOURS, MACHINES, TRAFFIC, Activity

_CHOICES: tuple[Geometry, ...] = ("point", "line", "area")
_SHARE_OF_DAY = Range(0, 100)
_TRAFFIC = Field("the vehicles per hour", TRAFFIC)


def ask_source(request: Request, draft: Draft, words: Wording) -> Asking[None]:
    """Add one activity to the draft."""
    draft.tally.check_room(1)
    kind, notes = request
    name, phase = draft.name_for(kind.name, notes.get("name", "")), notes.get("phase", draft.phase)
    if "phase" in notes:
        check_declared(phase, draft.job.phases)
    activity = yield from ask_activity(request, name, phase, draft, draft.tally, words)
    yield from work_remarks(activity, draft.add(activity), draft.options_for(activity))
    if not (phase or draft.phase_is_stated or "phase" in notes) and draft.job.phases:
        draft.assume([assumed.in_every_phase()], name)
    if not phase and draft.job.phases:
        yield Remark(
            f"{name} joins every phase; to put it in one, type "
            f"CHANGE {name} {format_note('PHASE', draft.job.phases[-1].name)}",
            warning=False,
            news=True,
        )


def ask_activity(
    request: Request,
    name: str,
    phase: str,
    draft: Draft,
    tally: Tally,
    words: Wording,
    old: Activity | None = None,
) -> Asking[Activity]:
    """Ask from MODEL NUMBER? on. ``tally`` is of the sources before it, and ``old`` has answers to offer."""
    kind, notes = request
    day = draft.longest_day(phase)
    words = Wording(draft.options(phase)._replace(workday=day), words.catalogue, words.drawing)
    number, model = yield from _ask_model(kind, draft.new_models[kind.name], words, old)
    if model and not (old and model is old.model):
        yield from model_remarks(name, number, model)
        notes = (draft.machine_notes(model) if not number else {}) | notes
    geometry = kind.geometry
    if geometry == "choice":
        before = _CHOICES.index(old.geometry) + 1 if old else None
        geometry = _CHOICES[(yield from ask_whole(words.geometry, "point, line or area", 1, 3, before)) - 1]
    hours, percent, typed_for = yield from _ask_hours(name, model, day, words, old)
    if hours < 0:
        production.require_producer(tally.producer_for(phase), bool(tally.producers))
        if model:
            production.require_rate(model)
    drawn: list[Assumption] = []
    placing = ask_place(
        name,
        geometry,
        draft,
        tally,
        words,
        old.rows if old and old.geometry == geometry else (),
        notes.get("shape") == POLYGON or bool(old and old.outline),
    )
    rows = yield from gathering(placing, drawn)
    if notes.get("shape") and not is_outline(rows):
        raise InputError("expected an area with a width of 0 at every corner, as SHAPE=polygon asks")
    if model is None:
        own = old.model if old and not old.model_number else None
        classing = likely_class(
            geometry == "hauling", [old.model] if old else kind.models.values(), kind.name
        )
        model = yield from ask_new_model(
            notes.get("source_class") or classing.source_class, geometry, rows, words, own
        )
        if hours < 0:
            production.require_rate(model)
        if model is not own:
            model = replace(model, **classing._asdict())
            model = with_vibration_of([old.model] if old else kind.models.values(), model)
            yield from model_remarks(name, number, model)
            draft.new_models[kind.name].append(model)
    if model.inherits_vibration and "ppv" not in notes and not (old and model is old.model):
        yield inherited_vibration_remark(name, model)
    activity = Activity(
        name=name,
        type=kind.name,
        model_number=number,
        model=model,
        geometry=geometry,
        outline=is_outline(rows),
        has_choice=kind.geometry == "choice",
        hours=hours,
        percent=percent,
        typed_for=typed_for,
        rows=rows,
        count=notes.get("count", old.count if old else 1),
        phase=phase,
        notes=tuple(note for note in notes.items() if note[0] not in ("name", "count", "phase", "shape")),
    )
    activity = _reconsidered(activity, old, drawn, draft)
    if geometry == "hauling":
        return (yield from _ask_hauling(activity, words, old))
    if geometry == "area" and "count" not in notes:
        before = old.count if old else None
        count = yield from ask_whole(words.machine_count, "the number of machines", 1, MACHINES.high, before)
        return replace(activity, count=count)
    return activity


def _reconsidered(new: Activity, old: Activity | None, drawn: list[Assumption], draft: Draft) -> Activity:
    """Record what new answers take for granted. Return the activity, less the notes that they replace."""
    if not old or new.model is not old.model:
        if old:
            draft.settle(new.name, *assumed.MODEL_TOPICS)
        new = replace(new, notes=tuple(note for note in new.notes if note != ("source_class", "")))
        draft.assume(assumed.model_assumptions(new, draft.options("").method), new.name)
    if not old or (new.hours, new.percent) != (old.hours, old.percent):
        if old:
            draft.settle(new.name, assumed.MORE_MACHINES, BALANCE)
        new = replace(new, notes=tuple(note for note in new.notes if note[0] != "hours"))
        if new.means_more_machines and new.geometry != "hauling":
            draft.assume([assumed.more_machines()], new.name)
    if old and new.rows != old.rows:
        draft.settle(new.name, *assumed.PLACE_TOPICS)
    draft.assume(drawn, new.name)
    return new


def _ask_model(
    kind: SourceType, new_models: list[Model], words: Wording, old: Activity | None
) -> Asking[tuple[int, Model | None]]:
    """Return the catalogue's number, or 0, and the model. That is None if its figures are yet to be asked."""
    typed = []

    def numbers_in(line: str, before: int) -> str:
        typed.append(line)
        return line

    field, offer = Field("the model number", ANY._replace(whole=True)), [[old.model_number]] if old else ()
    rows = yield from ask_rows(words.model(kind, new_models), [field], numbers_in=numbers_in, old=offer)
    number = int(rows[0][0])
    if old and number and not typed:
        return number, old.model  # as it is remembered, whatever the catalogue now says
    if number == 0:
        return 0, None
    if number < 0:
        if -number > len(new_models):
            raise InputError(
                f"expected a model to reuse, found {number}, but {kind.name} has "
                f"{counted(len(new_models), 'new model')} so far; 0 defines one"
            )
        return 0, new_models[number]
    if number not in kind.models:
        known = f"its models are {model_numbers(kind)}" if kind.models else "it has no built-in models"
        raise InputError(f"expected a model of {kind.name}, found {number}; {known}, and 0 defines a new one")
    return number, kind.models[number]


def _ask_hours(
    name: str, model: Model | None, day: float, words: Wording, old: Activity | None
) -> Asking[tuple[float, float, float]]:
    """Return the hours, their percentage of the day if they were typed as one, and that day."""
    percent, typed = 0.0, False

    def read_hours(word: str, what: str, allowed: Range) -> float:
        nonlocal percent, typed
        typed = True
        if not word.endswith("%"):
            return read_number(word, what, allowed)
        percent = read_percent(word, "the share of the day", _SHARE_OF_DAY)
        return percent * day / 100

    field, offer = Field("the hours", HOURS, read_hours), [[old.hours_in(day)]] if old else ()
    ((hours,),) = yield from ask_rows(
        words.hours, [field], numbers_in=lambda line, _: closed_up(line), old=offer
    )
    if old and not typed:
        return old.hours, old.percent, old.typed_for
    if percent and model:
        yield from usage_remarks(name, model, percent)
    return hours, percent, day


def _ask_hauling(activity: Activity, words: Wording, old: Activity | None) -> Asking[Activity]:
    speeds = yield from ask_speeds(len(activity.rows) - 1, words, old.speeds if old else ())
    vehicles_per_hour = 0.0
    if not activity.balanced:
        before = [old.vehicles_per_hour] if old and not old.balanced else None
        (vehicles_per_hour,) = yield from ask_numbers(words.traffic, _TRAFFIC, old=before)
    ending = yield from ask_ending(words, old)
    return replace(activity, speeds=speeds, vehicles_per_hour=vehicles_per_hour, ending=ending)

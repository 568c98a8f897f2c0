"""The word CHANGE: ask a thing's prompts again, or set its notes."""

from dataclasses import replace

from hicnom_py.common.errors import InputError
from hicnom_py.common.text import printable, shorten
from hicnom_py.equipment.catalogue import SourceType
from hicnom_py.equipment.names import reads_back, split_notes
from hicnom_py.task import Receiver, Task
from hicnom_py.task.classes import hauls, other_class
from hicnom_py.task.dat import layout
from hicnom_py.task.methods import METHODS
from hicnom_py.task.model import CONFIRMED, IMPLAUSIBLE, RECEIVER_HEIGHT, Source
from hicnom_py.task.phases import check_declared
from hinput_py.dialogue.ask_barrier import ask_barrier, spare_sections
from hinput_py.dialogue.ask_drawn import drawn_receivers, in_place_of, offering, only_one
from hinput_py.dialogue.ask_source import ask_activity
from hinput_py.dialogue.draft import Draft
from hinput_py.dialogue.listing import item_in_words, place_in_words, receiver_in_words
from hinput_py.dialogue.notes import Request, changed_notes, parse_receiver, raw_notes, source_notes
from hinput_py.dialogue.prompts import Asking, Field, Remark, ask_numbers
from hinput_py.dialogue.remarks import vibration_notes, work_remarks
from hinput_py.dialogue.targets import Target
from hinput_py.dialogue.wording import LONGEST_TITLE, Wording
from hinput_py.job import assumed, kept
from hinput_py.job.build import model_cautions
from hinput_py.job.memory import under_name
from hinput_py.job.model import Activity, Item, Kept
from hinput_py.job.revise import class_notes, with_one


def ask_title(words: Wording, old: str | None) -> Asking[str]:
    typed = yield words.title._replace(offer=old)
    if old is not None and not typed:
        return old
    if len(typed) > LONGEST_TITLE:
        raise InputError(f"expected a title of at most {LONGEST_TITLE} characters, found {len(typed):,}")
    title = printable(typed.lstrip("\ufeff ")).strip()
    if not reads_back(Task(title=title, receivers=(Receiver(0, 0, 0),))):
        raise InputError(f"expected a title, found '{shorten(title)}', which a task file would take for data")
    return title


def ask_excess(words: Wording, old: float | None) -> Asking[float]:
    field = Field("the excess attenuation", layout.EXCESS)
    return (yield from ask_numbers(words.excess, field, old=None if old is None else [old]))[0]


def _change_receiver(position: int, notes: str, draft: Draft, words: Wording) -> Asking[Receiver]:
    old, line = draft.job.receivers[position], notes
    if not notes:
        prompt = words.receivers._replace(numeric=True, offer=receiver_in_words(old))
        line = yield offering(prompt, words.drawing, "point")
    if line.startswith("@"):
        drawn = only_one((yield from drawn_receivers(line, words.drawing)), "receiver", line)
        new = in_place_of(replace(old, height=None), drawn)
    else:
        new = parse_receiver(line, old)
    draft.revise(receivers=with_one(draft.job.receivers, position, new))
    place, typed_notes = split_notes(line)
    settled = [assumed.RECEIVER_HEIGHT] if "HEIGHT" in raw_notes(typed_notes, layout.KEYS, "") else []
    draft.move_receiver(old, new, settled_topics=assumed.RECEIVER_TOPICS if place.strip() else settled)
    options = draft.options("")
    usual = RECEIVER_HEIGHT[options.units]
    upstairs = old.height is None and (new.height or 0) >= 2 * usual
    # Where HEIGHT moves no level by itself, it was probably meant to move the receiver.
    if upstairs and not place.strip() and not METHODS[options.method].models_site:
        draft.assume([assumed.unmoved_receiver(new, (new.height or 0) - usual)])
        yield Remark(f"its Z is still {new.z:g}; to move it, give its X, Y and Z too")
    return new


def change(target: Target, notes: str, draft: Draft, words: Wording) -> Asking[str]:
    """With notes, only they are changed and nothing is asked. Return what the thing now is."""
    job, k = draft.job, target.position
    if target.field == "receivers":
        receiver = yield from _change_receiver(k, notes, draft, words)
        return f"{target.name} is now {receiver_in_words(receiver)}"
    if target.field == "barriers":
        barrier = job.barriers[k]
        if notes:
            barrier = replace(barrier, **changed_notes(notes, layout.BARRIER_HEADER.notes, "on a barrier"))
            check_declared(barrier.phase, job.phases)
        else:
            room = spare_sections(job) + len(barrier.points) - 1
            barrier = yield from ask_barrier(str(k + 1), room, job, words, barrier)
        draft.revise(barriers=with_one(job.barriers, k, barrier))
        return f"{target.name} is now {place_in_words(barrier.points)}{f' with {notes}' if notes else ''}"
    item = job.activities[k]
    old_vibration = _vibration_words(draft.derived[item.name].source)
    if notes:
        item = with_notes(item, notes, draft)
    elif isinstance(item, Kept):
        raise InputError(
            f"expected a source whose job is remembered, found {item.name} ({item.why}), which is kept as it "
            "stands; you can MOVE, COPY or DELETE it, or enter it afresh"
        )
    else:
        item = yield from _ask_again(item, k, draft, words)
    draft.revise(activities=with_one(job.activities, k, item))
    item = draft.items[k]
    if isinstance(item, Activity):
        yield from work_remarks(
            item, draft.derived[item.name], item.basis or draft.options_for(item), day=False
        )
    if (vibration := _vibration_words(draft.derived[item.name].source)) != old_vibration:
        yield Remark(f"{item.name} now has {vibration}, in place of {old_vibration}")
    new_name = f"{item.name}, " if item.name != target.name else ""
    return f"{target.name} is now {new_name}{item_in_words(item, draft)}"


def _vibration_words(source: Source) -> str:
    return " and ".join(vibration_notes(source.ppv, source.vdb)) or "no vibration figure"


def with_class(item: Item, draft: Draft) -> Item:
    """Return a source with the class that its name now gives it, so that another name changes no number."""
    source = draft.derived[item.name].source
    if not (notes := class_notes(source)):
        return item
    if other_class(source) and not source.spectrum:
        draft.assume([assumed.guessed_class(notes["source_class"], draft.options("").method)], item.name)
    if isinstance(item, Kept):
        return replace(item, source=replace(item.source, **notes))
    return replace(item, notes=tuple((dict(item.notes) | notes).items()))


def with_notes(item: Item, text: str, draft: Draft) -> Item:
    """Return a source with typed notes, and bring the draft's assumptions about it up to date."""
    if isinstance(item, Kept):
        notes = source_notes(text, item.name, False, {"ppv": item.source.ppv, "vdb": item.source.vdb})
    else:
        notes = source_notes(text, item.name, item.geometry == "hauling", dict(item.notes))
    if "shape" in notes:
        raise InputError(
            f"expected no SHAPE for {item.name}, whose points would mean something else; enter it afresh"
        )
    check_declared(notes.get("phase", ""), draft.job.phases)
    if "name" in notes and notes["name"].casefold() != item.name.casefold():
        draft.name_for("", notes["name"])
    if "name" in notes:
        item = with_class(item, draft)
    draft.settle(item.name, *(topic for field in notes for topic in assumed.SETTLED_BY.get(field, ())))
    if notes.get("hours") and item.balanced and hauls(draft.derived[item.name].source):
        draft.assume([assumed.no_longer_balanced()], item.name)
    draft.rename(item.name, notes.get("name", item.name))
    if isinstance(item, Kept):
        if "count" in notes:
            raise InputError(
                f"expected no COUNT for {item.name}, which is kept as it stands; COPY makes another"
            )
        if "hours" in notes:
            hours = notes.pop("hours")
            item = kept.with_hours(item, hours, draft.options(notes.get("phase", item.phase), hours).workday)
        memory = under_name(item.memory, notes["name"]) if "name" in notes else item.memory
        return replace(
            item, name=notes.get("name", item.name), source=replace(item.source, **notes), memory=memory
        )
    own = {key: notes.pop(key) for key in ("name", "count", "phase") if key in notes}
    item = replace(item, **own, basis=None if "phase" in own else item.basis)
    merged = dict(item.notes) | notes
    if notes.get("source_class") == "":
        del merged["source_class"]  # the model's stands
    if "hours" in notes and (hours := merged.pop("hours")):
        item = _with_hours(item, hours, draft)
    return replace(item, notes=tuple(merged.items()))


def _with_hours(activity: Activity, hours: float | str, draft: Draft) -> Activity:
    """Return an activity as if these hours were its answer to HOURS WORKED.

    Balanced traffic keeps its flow.
    """
    day, percent = draft.longest_day(activity.phase), 0.0
    if isinstance(hours, str):
        percent = float(hours.removesuffix("%"))
        hours = percent * day / 100
    flow = draft.derived[activity.name].work.vehicles_per_hour
    new = replace(activity, hours=hours, percent=percent, typed_for=day, vehicles_per_hour=flow, basis=None)
    if new.means_more_machines and new.geometry != "hauling":
        draft.assume([assumed.more_machines()], new.name)
    return new


def _ask_again(old: Activity, position: int, draft: Draft, words: Wording) -> Asking[Activity]:
    """The type's other models are offered if the catalogue has them. The old model needs no catalogue."""
    listed = words.catalogue.types.get(old.type)
    suits = listed and (listed.geometry == "hauling") == (old.geometry == "hauling")
    models = {old.model_number: old.model, **(listed.models if listed and suits else {})}
    models.pop(0, None)
    kind = SourceType(old.type, "choice" if old.has_choice else old.geometry, models)
    request, tally = Request(kind, dict(old.notes)), draft.tally_before(position)
    new = yield from ask_activity(request, old.name, old.phase, draft, tally, words, old)
    cautions = old.cautions
    if cautions is not None and new.model is not old.model:
        by_hand = (
            text
            for text in cautions
            if not text.startswith((f"model {old.model_number} ", IMPLAUSIBLE, CONFIRMED))
        )
        cautions = (*model_cautions(new, idle=not new.hours), *by_hand)
    return replace(new, origin=old.origin if new.geometry == old.geometry else None, cautions=cautions)

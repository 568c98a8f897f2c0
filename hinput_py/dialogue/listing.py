"""A job as it stands, for LIST and for the start of an edit, and what an edit has done to its production."""

from collections.abc import Iterator, Mapping

from hicnom_py.common.decibels import level
from hicnom_py.common.text import capped, counted, printable
from hicnom_py.task import Phase, Receiver
from hicnom_py.task.dat.layout import field_of
from hicnom_py.task.dat.records import Thing, entries
from hicnom_py.task.dat.writer import format_note
from hicnom_py.task.model import source_points
from hicnom_py.task.subsources import gathered_intensity
from hinput_py.dialogue.draft import Draft
from hinput_py.dialogue.help import paragraph
from hinput_py.dialogue.prompts import Old, typed_row
from hinput_py.dialogue.remarks import day_in_words
from hinput_py.dialogue.settings import stated_settings
from hinput_py.job.assumed import as_filed
from hinput_py.job.build import Derived
from hinput_py.job.model import Activity, Item, Kept, Loop

_MOST_LISTED = 100
_SHAPES = {"point": "at", "line": "along", "area": "over", "hauling": "hauling along"}


def job_listing(draft: Draft) -> str:
    job, options = draft.job, draft.options("")
    lines = [
        f"{job.title or '(no title)'}: {options.method} method, {options.units}, "
        f"{options.workday:g}-hour day, "
        f"excess attenuation {job.excess_attenuation:g}"
    ]
    if settings := stated_settings(options):
        lines.append(" ".join(settings))
    lines += (f"PHASE {phase_in_words(phase, options.workday)}" for phase in job.phases)
    receivers = [
        f"RECEIVER {k}: {receiver_in_words(r)}" for k, r in enumerate(job.receivers[:_MOST_LISTED], 1)
    ]
    lines += receivers
    if len(job.receivers) > _MOST_LISTED:
        lines.append(f"and {len(job.receivers) - _MOST_LISTED:,} more")
    sources = [f"{item.name}: {item_in_words(item, draft)}" for item in job.activities]
    barriers = [f"BARRIER {k}: {place_in_words(b.points)}{_notes(b)}" for k, b in enumerate(job.barriers, 1)]
    for group in (sources, barriers):
        lines += capped(group, _MOST_LISTED, "and {:,} more".format)
    lines += (f"Assumed ({each.topic}): {as_filed(each).taken}" for each in job.assumptions)
    return "\n".join(paragraph(printable(line), "    ") for line in lines)


def phase_in_words(phase: Phase, workday: float) -> str:
    dates = f", {phase.start} to {phase.end}" if phase.start else ""
    days = f", {phase.days}" if phase.days else ""
    return f"{phase.name}: {phase.period}, {phase.workday or workday:g} hours{dates}{days}"


def receiver_in_words(receiver: Receiver) -> str:
    return typed_row((receiver.x, receiver.y, receiver.z)) + _notes(receiver)


def _notes(thing: Thing) -> str:
    return "".join(f" {format_note(key, value)}" for key, value in next(entries(thing)).notes.items())


def place_in_words(rows: Old) -> str:
    first, last = f"({typed_row(rows[0][:3])})", f"({typed_row(rows[-1][:3])})"
    return first if len(rows) == 1 else f"{counted(len(rows), 'point')} from {first} to {last}"


def item_in_words(item: Item, draft: Draft) -> str:
    phase = f"; in {item.phase}" if item.phase else "; in every phase" if draft.job.phases else ""
    phase += _shown_notes(item)
    if isinstance(item, Kept):
        return f"[kept as it stands: {item.why}] {place_in_words(source_points(item.source))}{phase}"
    kind = "" if item.name.startswith(item.type) else f"{item.type} "
    model = f"{kind}model {item.model_number}" if item.model_number else f"{kind}your own model"
    count = f", {item.count:,} machines" if item.count > 1 and item.geometry == "area" else ""
    loop = f", loop type {item.ending.type}" if isinstance(item.ending, Loop) else ""
    place = f"{_SHAPES[item.geometry]} {place_in_words(item.rows)}{loop}"
    return f"{model}{count} {place}; {_day(item, draft)}{phase}"


def _shown_notes(item: Item) -> str:
    """Return the notes that a source's other words leave out. Most plant is of the class "engine"."""
    if isinstance(item, Kept):
        notes = {name: getattr(item.source, name) for name in ("source_class", "hours", "group")}
    else:
        usual = item.model.source_class in ("engine", "haul")
        notes = {"source_class": "" if usual else item.model.source_class} | dict(item.notes)
    values = ((key, notes.get(field_of(key))) for key in ("CLASS", "HOURS", "GROUP"))
    return "".join(f"; {format_note(key, value)}" for key, value in values if value)


def _day(activity: Activity, draft: Draft) -> str:
    derived = draft.derived[activity.name]
    words = day_in_words(activity, derived.work, draft.options_for(activity))
    return (
        words.replace("(balanced)", f"(balanced to {derived.balanced_to.name})")
        if derived.balanced_to
        else words
    )


def _level_change(old: Derived, new: Derived) -> float:
    before, after = gathered_intensity(old.source), gathered_intensity(new.source)
    return round(level(after / before), 2) if before and after else 0.0


def knock_on(before: Mapping[str, Derived], draft: Draft, edited: str = "") -> Iterator[str]:
    """Say what an edit has done to each of the other sources."""
    for item in draft.items:
        old, new = before.get(item.name), draft.derived[item.name]
        if old and isinstance(item, Kept) and (change := _level_change(old, new)):
            way = "higher" if change > 0 else "lower"
            yield f"the day's level of {item.name} is now {abs(change):.1f} dB {way}"
        if not old or item.name == edited or not old.balanced_to:
            continue
        if isinstance(item, Kept):
            if not new.balanced_to or new.balanced_to.production_yd3 != old.balanced_to.production_yd3:
                yield f"{item.name} was balanced to {old.balanced_to.name}, but is kept as it stands"
        elif not new.balanced_to:
            yield f"{item.name} was balanced to {old.balanced_to.name}, and now keeps its {_day(item, draft)}"
        elif new.work != old.work or new.balanced_to.name != old.balanced_to.name:
            yield f"{item.name} is now {_day(item, draft)}"

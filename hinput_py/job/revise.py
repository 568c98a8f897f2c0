"""Changes to a job that need no questions: moving things, and keeping the chain of production whole."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from hicnom_py.task import Barrier, PointSource, Receiver
from hicnom_py.task.classes import class_by_name, hauls
from hicnom_py.task.dat.records import Thing
from hicnom_py.task.model import Source
from hinput_py.job.build import Derived, Tally, derive
from hinput_py.job.model import Activity, Item, Job, Kept
from hinput_py.job.production import Work

_Thing = TypeVar("_Thing", bound=Thing)
_Any = TypeVar("_Any")
Offset = tuple[float, float, float]


def _shifted(place: Sequence[float], offset: Offset) -> list[float]:
    """Rounding takes off the dust of binary sums, such as 0.1 + 0.2."""
    return [round(value + step, 9) if step else value for value, step in zip(place, offset, strict=False)]


def _moved_place(place: Any, offset: Offset) -> dict[str, float]:
    return dict(zip("xyz", _shifted((place.x, place.y, place.z), offset), strict=True))


def moved_thing(thing: _Thing, offset: Offset) -> _Thing:
    """Its ground moves with it, so a HEIGHT stays and a GROUND follows."""
    changes: dict[str, Any]
    if isinstance(thing, Receiver | PointSource):
        changes = _moved_place(thing, offset)
    else:
        changes = {"points": tuple(point._replace(**_moved_place(point, offset)) for point in thing.points)}
    if isinstance(thing, Barrier) and thing.ground is not None:
        changes["ground"] = _shifted((0, 0, thing.ground), offset)[2]
    return replace(thing, **changes)


def moved_item(item: Item, offset: Offset) -> Item:
    if isinstance(item, Kept):
        return replace(item, source=moved_thing(item.source, offset))
    return replace(item, rows=tuple((*_shifted(row, offset), *row[3:]) for row in item.rows))


def with_one(things: tuple[_Any, ...], position: int, *new: _Any) -> tuple[_Any, ...]:
    """Return the things with one of them replaced or, given nothing new, left out."""
    return (*things[:position], *new, *things[position + 1 :])


def unbalanced(activity: Activity, work: Work, workday: float) -> Activity:
    """Return an activity that does this day's work of itself. Traffic still runs all day."""
    return replace(
        activity,
        hours=work.hours,
        percent=100 if activity.geometry == "hauling" else 0,
        typed_for=workday,
        vehicles_per_hour=work.vehicles_per_hour,
    )


def class_notes(source: Source) -> dict[str, Any]:
    """Return the notes that fix what a source with no CLASS takes from its name."""
    if source.source_class:
        return {}
    by_name = class_by_name(source.name)
    if not hauls(source):
        return {"source_class": by_name}
    return {"source_class": "haul"} if by_name == "engine" else {"source_class": by_name, "kind": "haul"}


def settled(job: Job, before: Mapping[str, Derived]) -> Job:
    """Let each source that is left with nothing to balance to keep the day that it had ``before``."""
    items, tally = [], Tally()
    for item in job.activities:
        if isinstance(item, Activity) and item.balanced and not tally.producer_for(item.phase):
            old = before.get(item.name)
            item = unbalanced(item, old.work, old.workday) if old else item
        items.append(item)
        tally = tally.after(item.name, derive(item, tally, job.options_for(item)))
    return replace(job, activities=tuple(items))

"""The records that stand for each thing in a task: what the writer writes, and the ranges are checked on."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from hicnom_py.task.dat import layout
from hicnom_py.task.model import Barrier, LineSource, PointSource, Receiver, Source

Thing = Receiver | Source | Barrier
# A task's lists, in file order, each with the record that counts it.
LISTS = {
    "receivers": layout.RECEIVER_COUNT,
    "point_sources": layout.POINT_COUNT,
    "line_sources": layout.LINE_COUNT,
    "area_sources": layout.AREA_COUNT,
    "barriers": layout.BARRIER_COUNT,
}


class Entry(NamedTuple):
    """What one line says. ``owner`` has the record's name and notes, each in the field named for it."""

    record: layout.Record
    values: Sequence[float]
    owner: object = None

    @property
    def name(self) -> str:
        return getattr(self.owner, "name", "") if self.record.named else ""

    @property
    def notes(self) -> dict[str, Any]:
        notes = ((key, getattr(self.owner, layout.field_of(key))) for key in self.record.notes)
        return {key: value for key, value in notes if value is not None and value != ""}


def entries(thing: Thing) -> Iterator[Entry]:
    if isinstance(thing, Receiver):
        yield Entry(layout.RECEIVER, (thing.x, thing.y, thing.z), thing)
    elif isinstance(thing, PointSource):
        yield Entry(layout.POINT_SOURCE, (thing.x, thing.y, thing.z, thing.level, thing.frequency), thing)
    elif isinstance(thing, Barrier):
        yield Entry(layout.BARRIER_HEADER, (len(thing.points),), thing)
        yield from (Entry(layout.BARRIER_POINT, point) for point in thing.points)
    else:
        line = isinstance(thing, LineSource)
        yield Entry(
            layout.LINE_HEADER if line else layout.AREA_HEADER, (len(thing.points), thing.frequency), thing
        )
        yield from (Entry(layout.LINE_POINT if line else layout.AREA_POINT, point) for point in thing.points)

"""The other reading of an assumption, as a change to the task that can be computed again."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from hicnom_py.common.text import listed
from hicnom_py.geometry.plane import Point
from hicnom_py.task.assumptions import Assumption, confirmed_topics
from hicnom_py.task.model import (
    PointSource,
    Source,
    Task,
    named_sources,
    with_sources,
)
from hicnom_py.task.phases import whole_file
from hicnom_py.task.subsources import gathered_intensity

MOST_NAMES = 4


@dataclass(frozen=True)
class OtherReading:
    """An assumption, and how to find what its other reading would do.

    With none of these it is only listed.
    """

    assumption: Assumption
    change: Callable[[Task], Task] | None = None  # gives the task to compute again
    most_db: float = 0.0  # about the most that it can add, so that wide margins are not computed again
    or_change: Callable[[Task], Task] | None = None  # if there is a second, the one that adds less counts
    allowance_db: float | None = 0.0  # in place of a change; None if it may be of any size
    receivers: Sequence[int] | None = None  # the positions of those that it can affect, if not all
    adds_up: bool = True  # if not, another reading includes it, and it counts only where it is enough alone
    capped: bool = False  # the change overstates it, and it adds no more than ``most_db``

    @property
    def moves_levels(self) -> bool:
        return not self.assumption.lmax_only and (bool(self.change) or self.allowance_db != 0)


def unconfirmed(readings: Iterator[OtherReading], task: Task) -> list[OtherReading]:
    confirmed = confirmed_topics(task.confirmed)
    return [reading for reading in readings if reading.assumption.topic.casefold() not in confirmed]


def changing(these: Callable[[Source], bool], change: Callable[[Source], Source]) -> Callable[[Task], Task]:
    def changed(task: Task) -> Task:
        return with_sources(task, [change(s) if these(s) else s for _, s in named_sources(task)])

    return changed


def working_names(task: Task, these: Callable[[Source], bool]) -> str:
    """Name the working sources of the whole file that pass a test, if this phase has one of them."""
    if not any(these(source) and gathered_intensity(source) for _, source in named_sources(task)):
        return ""
    sources = named_sources(whole_file(task))
    return listed(
        [name for name, source in sources if these(source) and gathered_intensity(source)], MOST_NAMES
    )


def with_raised_points(source: Source, rise: Callable[[Point], float]) -> Source:
    if isinstance(source, PointSource):
        return replace(source, z=source.z + rise(Point(source.x, source.y, source.z)))
    changes: dict[str, Any] = {
        "points": tuple(p._replace(z=p.z + rise(Point(*p[:3]))) for p in source.points)
    }
    return replace(source, **changes)

"""How long each source works, and its level over a working day or over the loudest part of one.

A source works h hours in a day of W, at a level L while it does. Over the loudest T hours, T at most W,

    Leq = L + 10 log(min(h, T) / T)

and with T = W that is the day's Leq. Sources are taken to work at the same time. A source with no HOURS is
taken as steady, so that h = W.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from hicnom_py.common.decibels import level
from hicnom_py.task.model import (
    SILENT_DBA,
    AreaSource,
    Phase,
    PointSource,
    Source,
    Task,
    belongs,
    phases_named,
)

ALL_DAY = "100%"
SHORTEST_PERIOD = 8.0  # the hours of the longest evening, from 15 to 23


def hours_as_note(hours: float, day: float, balanced: bool, longest_day: float) -> float | str:
    """Return the HOURS note for some hours of work.

    Those beyond the day stand for more machines, and are all of it. But any that one machine could work, by
    running on into another period, are kept in sight, unless they would read as one machine's in the
    ``longest_day`` of its phases.
    """
    return (
        hours if hours <= day or (not balanced and could_run_on(hours) and hours > longest_day) else ALL_DAY
    )


def could_run_on(hours: float) -> bool:
    """Whether one machine could work so many hours, and they might not fit a day, an evening or a night."""
    return SHORTEST_PERIOD < hours <= 24


def days_of_work(hours: float | str, day: float) -> float:
    """Return a HOURS note in working days, which is over 1 if it stands for more machines."""
    return (hours_worked(hours, day, day) if isinstance(hours, str) else hours) / day


def days_in(phase_note: str, workday: float, phases: Sequence[Phase]) -> list[float]:
    """Return each length of day in which a source works, the shortest first."""
    return sorted({phase.workday or workday for phase in phases if belongs(phase_note, [phase])}) or [workday]


def averaged_over(phase_note: str, hours: float | str | None, workday: float, days: Sequence[float]) -> float:
    """Return the hours that the level in a source's record is averaged over, given its ``days_in``.

    That is the working day of the phases that it names, if they agree, and otherwise the file's. Hours that
    are too long for the file's day, but fit one of its phases, are a day of their own.
    """
    if len(days) == 1 and phases_named(phase_note):
        return days[0]
    return hours if isinstance(hours, float | int) and workday < hours <= days[-1] else workday


def record_day(source: Source, task: Task) -> float:
    """As ``averaged_over``, for a source of a whole file."""
    days = days_in(source.phase, task.workday, task.phases)
    return averaged_over(source.phase, source.hours, task.workday, days)


def hours_worked(hours: float | str | None, typed_for: float, day: float) -> float:
    """Return h in a working day, given a HOURS note and the day that it was typed for.

    Hours beyond that day stand for more machines, which work all day.
    """
    if isinstance(hours, str):
        return day * float(hours.removesuffix("%")) / 100
    return day if hours is None or hours > typed_for else min(hours, day)


def on_time(hours: float | str | None, typed_for: float, day: float, period: float = math.inf) -> float:
    """Return min(h, T) / T: the fraction of the loudest ``period`` of a day for which a source works."""
    period = min(period, day)
    return min(hours_worked(hours, typed_for, day), period) / period


def period_gain(source: Source, typed_for: float, days: Iterable[float], period: float = math.inf) -> float:
    """Return the ratio of a source's intensity over a period to that of its record.

    Where phases with different days run together, a source that they share takes the louder.
    """
    loudest = max(on_time(source.hours, typed_for, day, period) for day in days)
    return loudest / on_time(source.hours, typed_for, typed_for)


def amplified(source: Source, gain: float) -> Source:
    """Return a source with its intensity multiplied. Its Lmax stays, and so does whatever is silent."""
    if math.isclose(gain, 1):
        return source

    def raised(level_dba: float) -> float:
        return round(level_dba + level(gain), 10) if level_dba > SILENT_DBA else level_dba

    if isinstance(source, PointSource):
        return replace(source, level=raised(source.level))
    # No segment starts at the last point, and a polygon's level is on its first.
    points: Sequence[Any] = source.points
    count = 1 if isinstance(source, AreaSource) and source.shape else len(points) - 1
    changed = (
        point._replace(level=raised(point.level) if k < count else 0.0) for k, point in enumerate(points)
    )
    changes: dict[str, Any] = {"points": tuple(changed)}
    return replace(source, **changes)

"""A source that is kept as it stands, when its hours or its working day change.

Its record is a day's average, L + 10 log(h / day), so with its HOURS known it can be averaged again.
"""

from collections.abc import Iterator
from dataclasses import replace

from hicnom_py.common.decibels import intensity, level
from hicnom_py.task.assumptions import Assumption, confirming
from hicnom_py.task.hours import ALL_DAY, amplified, days_of_work, period_gain
from hinput_py.job.model import Job, Kept


def over_day(item: Kept, day: float) -> Kept:
    """Return a source as it is filed for a working day. With no HOURS it is taken as steady."""
    hours = item.source.hours
    if hours is None or day == item.day:
        return item
    gain = period_gain(item.source, item.day, [day])
    return _reworked(item, ALL_DAY if days_of_work(hours, item.day) > 1 else hours, day, gain)


def with_hours(item: Kept, hours: float | str | None, day: float) -> Kept:
    """Return a source that works other hours. If it had none, they only say what its level stands for."""
    if hours and item.source.hours:
        gain = days_of_work(hours, day) / days_of_work(item.source.hours, item.day)
        return replace(_reworked(item, hours, day, gain), balanced=False)
    item = over_day(item, day)
    return replace(item, source=replace(item.source, hours=hours), day=day)


def _reworked(item: Kept, hours: float | str, day: float, gain: float) -> Kept:
    return replace(
        item,
        source=replace(amplified(item.source, intensity(round(level(gain), 2))), hours=hours),
        day=day,
        times_hours=item.times_hours * gain * day / item.day,
        times_day=item.times_day * day / item.day,
    )


def shortened_days(job: Job) -> Iterator[Assumption]:
    """Yield the sources that now have a shorter day, and no HOURS to say how they fill it."""
    for item in job.activities:
        if not isinstance(item, Kept) or item.source.hours is not None:
            continue
        if (day := job.options_for(item).workday) < item.day:
            yield Assumption(
                "working day",
                f"with no HOURS, {item.name} keeps the level that it had over {item.day:g} hours, in a day "
                f"of {day:g}",
                "all its sound may come in the shorter day",
                f"enter it afresh, or add {confirming('working day')}",
                sources=(item.name,),
                allowance_db=round(level(item.day / day), 2),
            )

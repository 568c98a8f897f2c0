"""Which assumptions are doubts: those whose other reading would turn "met" into "exceeded"."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from hicnom_py.acoustics.levels import Levels
from hicnom_py.acoustics.readings import OtherReading
from hicnom_py.assessment.limits import Limits, OtherLimits
from hicnom_py.assessment.verdicts import Verdict, judged
from hicnom_py.common.errors import InputError
from hicnom_py.task.assumptions import Assumption
from hicnom_py.task.doubts import UNKNOWN, Doubt, reversing
from hicnom_py.task.model import Task
from hicnom_py.task.phases import part_of, whole_file

_LEAST_SHIFT_DB = 0.05  # the accuracy of a level
Shifts = dict[int, float]  # what each receiver's margin would lose [dB]


def assumption_doubts(
    readings: Sequence[OtherReading],
    levels: Levels,
    limits: Sequence[Limits],
    verdicts: Sequence[Verdict],
    doubts: Sequence[Doubt],
) -> list[Doubt]:
    """Return the assumptions that could reverse some verdict, alone or with the other ``doubts``.

    A reading that needs new levels is computed only where the margin is small enough for it to matter.
    """
    margins = {k: v.least_margin for k, v in enumerate(verdicts) if v.leq is not None and not v.exceeded}
    room = {k: margin for k, margin in margins.items() if margin is not None}
    found: dict[Assumption, Shifts] = {}

    def use_up(shifts: Shifts) -> None:
        """A shift that reverses a verdict alone is told anyway. Smaller ones add up."""
        for k, shift in shifts.items():
            if k in room and 0 < shift <= (margins[k] or 0):
                room[k] -= shift

    for doubt in doubts:
        use_up({k: doubt.shift_at(k) for k in room} if doubt.shift else {})
    ordered = sorted(readings, key=lambda reading: (bool(reading.change), -reading.most_db))
    for position, reading in enumerate(ordered):
        reach = range(len(verdicts)) if reading.receivers is None else reading.receivers
        if reading.change:
            own_limits = reading.limits if isinstance(reading, OtherLimits) else limits
            most = {later.assumption: later.most_db for later in ordered[position:] if later.change}
            shifts = _computed_again(
                reading,
                levels,
                own_limits,
                verdicts,
                [k for k in reach if room.get(k, math.inf) < sum(most.values())],
            )
        elif isinstance(reading, OtherLimits):
            shifts = _by_other_limits(reading, levels, margins, reach)
        elif reading.allowance_db is None:
            shifts = {
                k: UNKNOWN if verdicts[k].least_margin is not None else math.inf
                for k in reach
                if verdicts[k].leq is not None
            }
        else:
            shifts = {k: reading.allowance_db for k in reach if k in room}
        shifts = {k: shift for k, shift in shifts.items() if not shift < _LEAST_SHIFT_DB}
        if not reading.adds_up:
            shifts = {k: shift for k, shift in shifts.items() if shift > (margins[k] or 0)}
        use_up(shifts)
        own = found.setdefault(reading.assumption, {})
        own |= {k: shift for k, shift in shifts.items() if not shift < own.get(k, 0.0)}
    return list(_standing({each: own for each, own in found.items() if own}, verdicts, doubts))


def _computed_again(
    reading: OtherReading,
    levels: Levels,
    limits: Sequence[Limits],
    verdicts: Sequence[Verdict],
    receivers: Sequence[int],
) -> Shifts:
    if not (receivers and reading.change):
        return {}
    task = part_of(levels.task, whole_file(levels.task))
    task = replace(task, receivers=tuple(task.receivers[k] for k in receivers))

    def shifts(change: Callable[[Task], Task]) -> list[float]:
        try:
            other = judged(
                Levels(change(task), levels.method), [limits[k] for k in receivers], every_lmax=False
            )
        except InputError:  # the other reading is past some limit of ours
            return [UNKNOWN] * len(receivers)
        pairs = zip(
            (verdicts[k].least_margin for k in receivers), (v.least_margin for v in other), strict=True
        )
        return [0.0 if margin is None or less is None else margin - less for margin, less in pairs]

    found = shifts(reading.change)
    if reading.or_change:
        found = list(map(min, found, shifts(reading.or_change)))
    if reading.capped:
        found = [min(shift, reading.most_db) for shift in found]
    return dict(zip(receivers, found, strict=True))


def _by_other_limits(
    reading: OtherLimits, levels: Levels, margins: dict[int, float | None], reach: Sequence[int]
) -> Shifts:
    other, shifts = judged(levels, reading.limits, every_lmax=False), {}
    for k in filter(margins.__contains__, reach):
        margin, less = margins[k], other[k].least_margin
        if margin is not None and less is not None:
            shifts[k] = margin - less
        elif other[k].exceeded or (margin is not None and reading.limits[k].lacks_ambient):
            shifts[k] = math.inf
    return shifts


def _standing(
    found: dict[Assumption, Shifts], verdicts: Sequence[Verdict], doubts: Sequence[Doubt]
) -> Iterator[Doubt]:
    """Yield those that stand beside some verdict, each with its size there."""
    trials = [Doubt(str(position), shifts) for position, shifts in enumerate(found.values())]
    every, beside = [*trials, *(doubt for doubt in doubts if doubt.shift)], dict[str, list[int]]()
    for k in sorted(set().union(*found.values())):
        for doubt in reversing(every, k, verdicts[k].least_margin):
            beside.setdefault(doubt.text, []).append(k)
    for trial, (assumption, shifts) in zip(trials, found.items(), strict=True):
        if receivers := beside.get(trial.text):
            sizes = [shifts[k] for k in receivers if math.isfinite(shifts[k])]
            size = ""
            if sizes:
                size = f", which takes {'up to ' if sizes[1:] else ''}{max(sizes):.1f} dB off the margin"
            text = assumption._replace(other=assumption.other + size).sentence
            yield Doubt(text, shifts, topic=f"{assumption.topic}: {assumption.taken}")

"""One phase's assessment: its verdicts, the doubts beside them, and what would meet the limits."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from hicnom_py.acoustics.levels import Levels, chosen_method
from hicnom_py.acoustics.readings import OtherReading, unconfirmed
from hicnom_py.assessment.assumptions import limit_readings
from hicnom_py.assessment.criteria import Criteria, chosen_criteria
from hicnom_py.assessment.limits import Limits, ambient_in, limit_doubts, receiver_limits
from hicnom_py.assessment.reductions import Advice, Breakdown, Share, breakdowns
from hicnom_py.assessment.schedule_assumptions import overlap_readings
from hicnom_py.assessment.setbacks import setbacks
from hicnom_py.assessment.sizing import assumption_doubts
from hicnom_py.assessment.verdicts import Verdict, judged, with_doubts
from hicnom_py.common.files import FileName
from hicnom_py.common.text import listed
from hicnom_py.task.assumptions import Assumption
from hicnom_py.task.doubts import Doubt
from hicnom_py.task.model import NEAREST, Task, named_sources
from hicnom_py.task.phases import one_phase, period_of


def assess(
    task: Task,
    *,
    limit: float | None = None,
    criteria: FileName | None = None,
    method: str | None = None,
    phase: str | None = None,
    nearest: bool = False,
    hours: float | None = None,
) -> "Assessment":
    """Judge each receiver by its own limit, else by ``limit`` [dBA] or the ``criteria``, in one phase.

    These, ``nearest`` and ``hours`` take the place of the task's own settings.
    """
    task = replace(
        task,
        limit_hours=task.limit_hours if hours is None else hours,
        placement=NEAREST if nearest else task.placement,
    )
    chosen, method = chosen_criteria(limit, criteria, task), chosen_method(task, method)
    return Assessment(Levels(one_phase(task, phase), method), chosen, alone=True)


def verdict_readings(levels: Levels, criteria: Criteria, limits: Sequence[Limits]) -> list[OtherReading]:
    """Return every assumption behind a phase's verdicts."""
    if levels.engine.silent:
        return levels.readings
    return [*levels.readings, *unconfirmed(limit_readings(levels.task, criteria, limits), levels.task)]


class Assessment:
    """One phase, or a task with none. ``verdicts`` has an entry for each receiver, in file order."""

    def __init__(self, levels: Levels, criteria: Criteria, alone: bool = False) -> None:
        """``alone`` says that the file's other phases and overlaps are not being assessed."""
        task = levels.task
        self.levels, self.limits = levels, receiver_limits(task, criteria)
        verdicts = judged(levels, self.limits)
        doubts = [*levels.site_doubts, *judged_method_doubts(levels, verdicts), *limit_doubts(task, criteria)]
        readings = verdict_readings(levels, criteria, self.limits)
        if alone:
            readings = [*readings, *unconfirmed(overlap_readings(task), task)]
        self.assumptions: tuple[Assumption, ...] = tuple(dict.fromkeys(each.assumption for each in readings))
        self.doubts = (*doubts, *assumption_doubts(readings, levels, self.limits, verdicts, doubts))
        insertion_losses = cache(lambda hours: levels.over(hours).insertion_losses())
        distances = setbacks(task, self.limits, levels.method)
        verdicts = [
            replace(
                verdict,
                ambient=ambient_in(task.receivers[k], period_of(task)),
                barrier_saving=insertion_losses(verdict.shorter_hours)[k],
                setback=distances[k],
            )
            for k, verdict in enumerate(verdicts)
        ]
        self.verdicts = with_doubts(verdicts, self.doubts)

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*(doubt.text for doubt in self.doubts), *lmax_warnings(self.levels.task))

    def breakdowns(self) -> Iterator[Breakdown]:
        return breakdowns(self.levels, self.limits, self.verdicts)

    def advice(self) -> Iterator[Advice | None]:
        """Yield the reduction that would meet each receiver's limits on Leq, or None if none is needed."""
        return (each.advice for each in self.breakdowns())

    def shares(self) -> Iterator[tuple[Share, ...]]:
        """Yield the sources heard at each receiver, the loudest first."""
        return (each.shares for each in self.breakdowns())


def judged_method_doubts(levels: Levels, verdicts: Sequence[Verdict]) -> Iterator[Doubt]:
    """Yield what the method gets wrong in the period on which each receiver is judged."""
    periods: dict[Levels, list[int]] = {}
    for k, verdict in enumerate(verdicts):
        periods.setdefault(levels.over(verdict.shorter_hours), []).append(k)
    for period, receivers in periods.items():
        for doubt in period.method_doubts():
            yield doubt if len(periods) == 1 else doubt.only_at(receivers)


def lmax_warnings(task: Task) -> Iterator[str]:
    sources = named_sources(task)
    lacking = [name for name, source in sources if source.lmax is None]
    if 0 < len(lacking) < len(sources):
        yield f"Lmax is unknown, because there is no LMAX note on {listed(lacking)}"

"""A whole study: a task, and an assessment of each of its phases and overlaps."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache, cached_property
from typing import NamedTuple

from hicnom_py.acoustics.assumptions import PLACEMENT
from hicnom_py.acoustics.levels import Levels, chosen_method, phase_levels
from hicnom_py.assessment.assess import Assessment, lmax_warnings
from hicnom_py.assessment.criteria import Criteria
from hicnom_py.assessment.limits import limit_basis, unjudged_sentences
from hicnom_py.assessment.verdicts import NO_LEVEL, Verdict, judged
from hicnom_py.common.text import counted
from hicnom_py.runtime.progress import tracked
from hicnom_py.task.assumptions import Assumption
from hicnom_py.task.classes import hauls, is_mobile_plant
from hicnom_py.task.model import NEAREST, Task, named_sources
from hicnom_py.task.phases import PhaseTask, part_of, phase_tasks, whole_file
from hicnom_py.task.remarks import said_once
from hicnom_py.task.subsources import gathered_intensity
from hicnom_py.task.weekdays import EVERY_DAY, Span, Weekdays


class DaysOver(NamedTuple):
    """The days worked over a limit at one receiver: None if no dated phase is judged there."""

    days: int | None
    at_least: bool  # some other day has no level or no verdict


class Study:
    """``assessments`` and ``tasks`` follow ``phase_tasks``. Unless ``by_phase``, there is one of each."""

    def __init__(
        self, task: Task, criteria: Criteria, *, method: str | None = None, phase: str | None = None
    ) -> None:
        self.task, self.criteria, self.nearest = task, criteria, task.placement == NEAREST
        self.method = chosen_method(task, method)
        self.by_phase = bool(task.phases) and phase is None
        self.tasks = phase_tasks(task, phase)
        self.levels = phase_levels(self.tasks, self.method)
        self.assessments = [Assessment(levels, criteria, alone=phase is not None) for levels in self.levels]
        self._said = said_once(self.tasks, [assessment.doubts for assessment in self.assessments])

    @property
    def scope(self) -> Task:
        """The whole task, or the one phase that was asked for."""
        return self.task if self.by_phase else self.tasks[0]

    @property
    def sounding(self) -> list[Assessment]:
        """The assessments, less those of phases in which nothing works."""
        return [each for each in self.assessments if not each.levels.engine.silent]

    @property
    def rows(self) -> Iterator[tuple[Verdict, ...]]:
        """Each receiver's verdicts, one for each assessment."""
        return zip(*(assessment.verdicts for assessment in self.assessments), strict=True)

    @property
    def basis(self) -> str:
        return limit_basis(self.tasks, self.criteria)

    @property
    def exceeded(self) -> bool:
        return any(verdict.exceeded for each in self.assessments for verdict in each.verdicts)

    @property
    def settled(self) -> bool:
        """Whether something is judged, and no verdict is missing or in doubt."""
        verdicts = [verdict for each in self.sounding for verdict in each.verdicts]
        return bool(verdicts) and all(verdict.settled for verdict in verdicts)

    @property
    def warnings(self) -> list[str]:
        return [*dict.fromkeys(self._said.values()), *lmax_warnings(self.scope)]

    def warning_for(self, doubt: str) -> str:
        """Return the warning that stands, in the whole study, for a doubt beside one phase's verdict."""
        return self._said.get(doubt, doubt)

    @cached_property
    def assumptions(self) -> list[Assumption]:
        """Each once.

        That of the placement says how many receivers would fail with the work at its nearest.
        """
        found = list(
            dict.fromkeys(each for assessment in self.assessments for each in assessment.assumptions)
        )
        for k, assumption in enumerate(found):
            if assumption.topic == PLACEMENT and any(
                v.least_margin is not None for row in self.rows for v in row
            ):
                count = f"{self._failing_at_nearest():,} of {counted(len(self.task.receivers), 'receiver')}"
                found[k] = assumption._replace(
                    other=f"at its nearest (--nearest), {count} would exceed a limit"
                )
        return found

    def _failing_at_nearest(self) -> int:
        """The nearest is never the quieter, so only receivers that have not yet failed are computed."""
        failing = {k for k, row in enumerate(self.rows) if any(verdict.exceeded for verdict in row)}
        for assessment in tracked(self.sounding, "Placing machines"):
            task, limits = assessment.levels.task, assessment.limits
            some = [
                k
                for k, own in enumerate(limits)
                if own.on_leq and k not in failing and assessment.verdicts[k].leq is not None
            ]
            if some and any(is_mobile_plant(source) for _, source in named_sources(task)):
                receivers = tuple(task.receivers[k] for k in some)
                task = replace(part_of(task, whole_file(task)), receivers=receivers, placement=NEAREST)
                verdicts = judged(Levels(task, self.method), [limits[k] for k in some], every_lmax=False)
                # One that has no level there stands at the very edge of the work.
                failing.update(k for k, v in zip(some, verdicts, strict=True) if v.exceeded or v.leq is None)
        return len(failing)

    @property
    def unjudged(self) -> list[str]:
        """Sentences that say where a criterion cannot be applied."""
        reasons = [[verdict.unjudged for verdict in each.verdicts] for each in self.assessments]
        return unjudged_sentences(self.tasks, reasons)

    @property
    def mobile_plant(self) -> list[str]:
        """The lines and areas that ``nearest`` moves."""
        return [name for name, source in named_sources(self.scope) if is_mobile_plant(source)]

    @property
    def haul_roads(self) -> list[str]:
        sources = named_sources(self.scope)
        return [name for name, source in sources if hauls(source) and gathered_intensity(source)]

    @cached_property
    def days_over(self) -> list[DaysOver] | None:
        """Judge each day by the phases that are worked on it. This is None unless a whole study has dates."""
        if not (self.by_phase and any(phase.start for phase in self.task.phases)):
            return None
        dated = [
            (task.spans, assessment.verdicts)
            for assessment in self.sounding
            if isinstance(task := assessment.levels.task, PhaseTask) and task.spans
        ]

        @cache
        def count(weekdays: tuple[Weekdays, ...]) -> int:
            """Count the days on which some phase runs, given the days of the week that count for each."""
            pairs = zip(dated, weekdays, strict=True)
            return days_in(
                span._replace(weekdays=span.weekdays & own)
                for (spans, _), own in pairs
                if own
                for span in spans
            )

        def at(k: int) -> DaysOver:
            verdicts = [own[k] for _, own in dated]
            if all(verdict.least_margin is None for verdict in verdicts):
                return DaysOver(None, False)
            over = count(tuple(verdict.over_on for verdict in verdicts))
            maybe = count(
                tuple(EVERY_DAY if v.verdict == NO_LEVEL else v.over_on | v.unjudged_on for v in verdicts)
            )
            return DaysOver(over, maybe > over)

        return list(map(at, range(len(self.task.receivers))))


def days_in(spans: Iterable[Span]) -> int:
    """Count the days in some spans. A day with both day and night work counts once."""
    by_weekday: dict[int, list[tuple[int, int]]] = {}
    for first, last, weekdays in spans:
        for weekday in weekdays:
            # Day 1 of the calendar was a Monday, so this weekday of week n is day 7 n + weekday + 1.
            weeks = -((weekday + 1 - first.toordinal()) // 7), (last.toordinal() - weekday - 1) // 7
            by_weekday.setdefault(weekday, []).append(weeks)
    count = 0
    for ranges in by_weekday.values():
        counted_to = -1
        for first_week, last_week in sorted(ranges):
            count += max(last_week - max(first_week - 1, counted_to), 0)
            counted_to = max(counted_to, last_week)
    return count

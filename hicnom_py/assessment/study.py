"""A whole study: a task, and an assessment of each of its phases and overlaps."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import cached_property
from typing import NamedTuple

from hicnom_py.acoustics.levels import chosen_method, phase_levels
from hicnom_py.acoustics.nearest import is_mobile_plant
from hicnom_py.assessment.criteria import Criteria
from hicnom_py.assessment.limits import limit_basis, unjudged_sentences
from hicnom_py.assessment.verdicts import NO_LEVEL, NO_VERDICT, Assessment, Verdict, lmax_warnings
from hicnom_py.task.doubts import Doubt
from hicnom_py.task.hauling import hauls
from hicnom_py.task.model import Task, named_sources
from hicnom_py.task.phases import PhaseTask, phase_tasks
from hicnom_py.task.remarks import said_once
from hicnom_py.task.subsources import gathered_intensity


class DaysOver(NamedTuple):
    """The calendar days over a limit at one receiver: None if no dated phase is judged there."""

    days: int | None
    at_least: bool  # some other day has no level or no verdict


class Study:
    """``assessments`` and ``tasks`` follow ``phase_tasks``. Unless ``by_phase``, there is one of each."""

    def __init__(
        self,
        task: Task,
        criteria: Criteria,
        *,
        method: str | None = None,
        phase: str | None = None,
        nearest: bool = False,
        told: Sequence[Doubt] = (),
    ) -> None:
        """The doubts that were ``told`` already stand beside verdicts, but not among the warnings."""
        self.task, self.criteria, self.nearest = task, criteria, nearest
        self.method = chosen_method(task, method)
        self.by_phase = bool(task.phases) and phase is None
        self.tasks = phase_tasks(task, phase)
        self.levels = phase_levels(self.tasks, self.method, nearest=nearest)
        self.assessments = [Assessment(levels, criteria, told) for levels in self.levels]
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
    def warnings(self) -> list[str]:
        return [*dict.fromkeys(self._said.values()), *lmax_warnings(self.scope)]

    def warning_for(self, doubt: str) -> str:
        """Return the warning that stands, in the whole study, for a doubt beside one phase's verdict."""
        return self._said.get(doubt, doubt)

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
        """Judge each day by the phases that run on it. This is None unless a whole study has dates."""
        if not (self.by_phase and any(phase.start for phase in self.task.phases)):
            return None
        dated = [
            (task.days, assessment.verdicts)
            for assessment in self.sounding
            if isinstance(task := assessment.levels.task, PhaseTask) and task.days
        ]

        def at(k: int) -> DaysOver:
            over = [span for days, verdicts in dated if verdicts[k].exceeded for span in days]
            unknown = (NO_LEVEL, NO_VERDICT)
            open_spans = [span for days, verdicts in dated if verdicts[k].verdict in unknown for span in days]
            if all(verdicts[k].least_margin is None for _, verdicts in dated):
                return DaysOver(None, False)
            return DaysOver(calendar_days(over), calendar_days(over + open_spans) > calendar_days(over))

        return list(map(at, range(len(self.task.receivers))))


def calendar_days(spans: Sequence[tuple[date, date]]) -> int:
    """Count the days in some spans, ends included. A day with both day and night work counts once."""
    count = counted_to = 0
    for start, end in sorted(spans):
        count += max(end.toordinal() - max(start.toordinal() - 1, counted_to), 0)
        counted_to = max(counted_to, end.toordinal())
    return count

"""Noise goals: a level at each receiver, for each period and group, and for each loud source's Lmax."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hicnom_py.acoustics.contract import engine_for, receiver_points
from hicnom_py.acoustics.levels import Levels, shielding_db
from hicnom_py.acoustics.nearest import moves_plant, placed_engine
from hicnom_py.assessment.limits import Limits
from hicnom_py.geometry.arrays import Flags, Floats
from hicnom_py.mitigation.placement import worst_case_intensities
from hicnom_py.mitigation.shapes import standing_parts
from hicnom_py.task.groups import group_tasks
from hicnom_py.task.model import Task, named_sources, with_sources
from hicnom_py.task.phases import barrier_numbers, over_period, part_of, whole_file
from hicnom_py.task.subsources import gathered_intensity

_NO_WORSE_DB = 1e-3  # more than a level moves when an unchanged wall is cut into other sections


class NoiseGoal(NamedTuple):
    """The Leq of a phase, or the Lmax of one of its sources, which must stay under ``targets`` [dBA].

    For an Leq, ``task`` has one set of sources that work together, at the levels of its ``periods``.
    """

    phase: int  # its position among those designed for, which those that share their barriers follow
    task: Task
    heard: Flags
    targets: Floats  # infinity for no limit
    open_lmax: Floats | None = None  # for an Lmax, the intensities at those who hear it, with no barrier
    as_assessed: bool = False  # whether the level is the method's own, and not a design's
    periods: tuple[float | None, ...] = ()  # for an Leq, the hours that give it: None for the working day

    @property
    def at_nearest(self) -> bool:
        return self.open_lmax is None and moves_plant(self.task)

    def levels(self, whole: Task) -> Floats:
        """Return the level at each receiver behind the file's walls; -infinity for none."""
        task, levels = behind(self.task, whole), np.full(len(self.heard), -np.inf)
        if not self.heard.any():
            return levels
        levels[self.heard] = 10 * np.log10(self._intensities(task, receiver_points(task)[self.heard]))
        return levels - shielding_db(task)

    def _intensities(self, task: Task, points: Floats) -> Floats:
        if self.as_assessed:
            if self.open_lmax is None:
                return placed_engine(task, task.method).totals(points)
            return engine_for(task, task.method).lmax_intensities(points)
        if self.at_nearest:
            allowed = 10 ** ((self.targets + shielding_db(task))[self.heard] / 10)
            return worst_case_intensities(task, points, allowed)
        task = replace(task, barriers=tuple(standing_parts(task.barriers)))
        if self.open_lmax is None:
            return engine_for(task, task.method).design_totals(points)
        engine = engine_for(replace(task, c0=0.0), task.method)  # C_met is for a long-term average only
        return np.minimum(engine.design_lmax_intensities(points), self.open_lmax)


def behind(phase: Task, whole: Task) -> Task:
    """Return a phase with its barriers, and its method, as a changed file has them."""
    barriers = tuple(whole.barriers[number - 1] for number in barrier_numbers(phase))
    return replace(
        part_of(phase, whole), barriers=barriers, method=whole.method, source_rules=whole.source_rules
    )


def goals_of(phase: int, before: Levels, limits: Sequence[Limits], margin_db: float) -> Iterator[NoiseGoal]:
    """Yield a phase's goals on Leq, then the Lmax of each source that is over a limit with no wall."""
    task, heard = before.task, np.array([problem is None for problem in before.problems], bool)

    for period, hours in _periods(task, limits):
        on_leq = (
            min((each.dba for each in own.on_leq if each.hours in hours), default=np.inf) for own in limits
        )
        targets = np.fromiter(on_leq, float) - margin_db
        for group in _sounding_groups(period):
            yield NoiseGoal(phase, group, heard, targets, periods=hours)
    on_lmax = np.array([np.inf if own.lmax is None else own.lmax for own in limits]) - margin_db
    if np.isinf(on_lmax).all() or all(lmax is None for lmax in before.lmax):
        return
    allowed = 10 ** ((on_lmax + shielding_db(task))[heard] / 10)
    for name, source in named_sources(task):
        if gathered_intensity(source):
            alone = with_sources(part_of(task, whole_file(task)), [replace(source, name=name)])
            open_lmax = engine_for(replace(alone, barriers=()), before.method).lmax_intensities(
                receiver_points(task)[heard]
            )
            if (open_lmax > allowed).any():
                yield NoiseGoal(phase, alone, heard, on_lmax, open_lmax)


def _periods(task: Task, limits: Sequence[Limits]) -> Iterator[tuple[Task, tuple[float | None, ...]]]:
    """Yield a phase at the levels of each period that a limit names, with the hours that give them."""
    named = dict.fromkeys(limit.hours for own in limits for limit in own.on_leq) or {None: None}
    periods = {hours: over_period(task, hours) for hours in named}
    if as_the_day := tuple(hours for hours, period in periods.items() if period is task):
        yield task, as_the_day
    yield from ((period, (hours,)) for hours, period in periods.items() if period is not task)


def _sounding_groups(task: Task) -> list[Task]:
    groups = group_tasks(task)
    return [own for own in groups if any(gathered_intensity(s) for _, s in named_sources(own))] or [task]


def no_worse(goals: Sequence[NoiseGoal], old: Task, old_on_bases: Task) -> Iterator[NoiseGoal]:
    """Yield the goals of a phase that is not designed for: each limit, or the old level if that is higher.

    A design's levels are above those of ``assess``. Where only the design's old level is over the limit, or
    is further over, the level that ``assess`` gives is held too. ``old_on_bases`` has the inferred bases.
    """
    for periods in dict.fromkeys(goal.periods for goal in goals):
        alike = [goal for goal in goals if goal.periods == periods]
        if np.isinf(alike[0].targets).all():
            continue
        limits, assessed = alike[0].targets, [goal._replace(as_assessed=True) for goal in alike]
        by_design, by_method = (
            np.max([goal.levels(task) for goal in own], axis=0)
            for own, task in ((alike, old_on_bases), (assessed, old))
        )
        by_design, by_method = (
            np.where(was > limits, was + _NO_WORSE_DB, limits) for was in (by_design, by_method)
        )
        yield from (goal._replace(targets=by_design) for goal in alike)
        if (stricter := by_method < by_design).any():
            yield from (goal._replace(targets=np.where(stricter, by_method, np.inf)) for goal in assessed)

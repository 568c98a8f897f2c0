"""Noise goals: a level at each receiver, for the Leq of each phase and the Lmax of each loud source."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hicnom_py.acoustics.contract import engine_for, receiver_points
from hicnom_py.acoustics.levels import Levels, shielding_db
from hicnom_py.assessment.limits import Limits
from hicnom_py.geometry.arrays import Flags, Floats
from hicnom_py.mitigation.shapes import standing_parts
from hicnom_py.task.model import Task, named_sources, with_sources
from hicnom_py.task.phases import barrier_numbers, part_of, whole_file
from hicnom_py.task.subsources import gathered_intensity

_NO_WORSE_DB = 1e-3  # more than a level moves when an unchanged wall is cut into other sections


class NoiseGoal(NamedTuple):
    """The Leq of a phase, or the Lmax of one of its sources, which must stay under ``targets`` [dBA]."""

    phase: int  # its position among those designed for, which those that share their barriers follow
    task: Task
    heard: Flags
    targets: Floats  # infinity for no limit
    open_lmax: Floats | None = None  # for an Lmax, the intensities at those who hear it, with no barrier
    as_assessed: bool = False  # whether the level is the method's own, and not a design's

    def levels(self, whole: Task) -> Floats:
        """Return the level at each receiver behind the file's walls; -infinity for none."""
        task, levels = behind(self.task, whole), np.full(len(self.heard), -np.inf)
        if not self.heard.any():
            return levels
        levels[self.heard] = 10 * np.log10(self._intensities(task, receiver_points(task)[self.heard]))
        return levels - shielding_db(task)

    def _intensities(self, task: Task, points: Floats) -> Floats:
        if self.as_assessed:
            engine = engine_for(task, task.method)
            return engine.totals(points) if self.open_lmax is None else engine.lmax_intensities(points)
        engine = engine_for(replace(task, barriers=tuple(standing_parts(task.barriers))), task.method)
        if self.open_lmax is None:
            return engine.design_totals(points)
        return np.minimum(engine.design_lmax_intensities(points), self.open_lmax)


def behind(phase: Task, whole: Task) -> Task:
    """Return a phase with its barriers, and its method, as a changed file has them."""
    barriers = tuple(whole.barriers[number - 1] for number in barrier_numbers(phase))
    return replace(
        part_of(phase, whole), barriers=barriers, method=whole.method, source_rules=whole.source_rules
    )


def goals_of(phase: int, before: Levels, limits: Sequence[Limits], margin_db: float) -> Iterator[NoiseGoal]:
    """Yield a phase's Leq, and then the Lmax of each source that would be over a limit with no wall."""
    task, heard = before.task, np.array([problem is None for problem in before.problems], bool)

    def targets(values: list[float | None]) -> Floats:
        return np.array([np.inf if limit is None else limit - margin_db for limit in values])

    yield NoiseGoal(phase, task, heard, targets([own.leq for own in limits]))
    on_lmax = targets([own.lmax for own in limits])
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


def no_worse(goals: Sequence[NoiseGoal], old: Task, old_on_bases: Task) -> Iterator[NoiseGoal]:
    """Yield the goals of a phase that is not designed for: each limit, or the old level if that is higher.

    A design's levels are above those of ``assess``. Where only the design's old level is over the limit, or
    is further over, the level that ``assess`` gives is held too. ``old_on_bases`` has the inferred bases.
    """
    on_leq = [goal for goal in goals if goal.open_lmax is None]
    on_lmax = [goal for goal in goals if goal.open_lmax is not None]
    for alike in (on_leq, on_lmax):
        if not alike or np.isinf(alike[0].targets).all():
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

"""What a designed wall does: the verdicts behind it in each phase, and the doubts about them."""

import math
from collections.abc import Iterator
from dataclasses import replace

from hicnom_py.acoustics.levels import Levels, phase_levels
from hicnom_py.assessment.criteria import Criteria
from hicnom_py.assessment.limits import limit_doubts, unjudged_sentences
from hicnom_py.assessment.ranking import worst_phase
from hicnom_py.assessment.verdicts import Verdict, verdict_on, with_doubts
from hicnom_py.common.text import listed
from hicnom_py.geometry.arrays import Floats
from hicnom_py.mitigation.design import Designer
from hicnom_py.task.checks.datum import datum_doubts, stray_doubts
from hicnom_py.task.checks.sources import other_rules
from hicnom_py.task.doubts import Doubt
from hicnom_py.task.model import Task
from hicnom_py.task.phases import phase_name, phase_tasks
from hicnom_py.task.remarks import said_once


class DesignResult:
    """``task`` is the file with its new tops. Each phase's ``verdicts`` count the sound round the ends."""

    def __init__(self, designer: Designer, old: Task, heights: Floats, criteria: Criteria) -> None:
        self._designer, method = designer, designer.constraints.method
        self.task = replace(
            designer.with_heights(heights), source_rules=old.source_rules or other_rules(old, method)
        )
        phases = phase_tasks(
            self.task, None if designer.phases[1:] else phase_name(designer.phases[0]) or None
        )
        # The old tops are not the design's, so the doubts are those of the new task.
        after = phase_levels(phases, method)
        doubts = [
            self._doubts(was, levels, criteria) for was, levels in zip(designer.phases, after, strict=True)
        ]
        self._said = said_once(phases, doubts)
        self.warnings = [*dict.fromkeys(self._said.values()), *self._unlimited_phases()]
        self.verdicts = [
            with_doubts(self._verdicts(k, levels, heights), doubts[k]) for k, levels in enumerate(after)
        ]
        self.unjudged = unjudged_sentences(phases, [[v.unjudged for v in own] for own in self.verdicts])

    def _doubts(self, old: Task, after: Levels, criteria: Criteria) -> list[Doubt]:
        doubts = [*after.doubts, *limit_doubts(old, criteria), *self._designer.ground_doubts()]
        if self._designer.inferred and (strays := list(stray_doubts(old))):
            # A base that was inferred from a stray is itself astray. The old tops tell which is at fault.
            misled = list(datum_doubts(after.task))
            doubts = [*strays, *(doubt for doubt in doubts if doubt not in misled)]
        return [doubt for doubt in doubts if not doubt.designed_for]

    def _unlimited_phases(self) -> Iterator[str]:
        held = {phase_name(goal.task) for goal in self._designer.goals}
        if others := [name for name in map(phase_name, self._designer.sharing) if name not in held]:
            yield f"the new tops also stand in phase {listed(others)}, which has no limit to keep to"

    def _verdicts(self, phase: int, after: Levels, heights: Floats) -> list[Verdict]:
        designer = self._designer
        rows = zip(designer.goals, designer.levels(heights).reshape(len(designer.goals), -1), strict=True)
        leqs, *lmaxes = (levels.tolist() for goal, levels in rows if goal.phase == phase)

        def verdict(k: int) -> Verdict:
            limits = designer.limits[phase][k]
            lmax = None if limits.lmax is None else after.lmax[k]
            lmax = None if lmax is None else max([lmax, *(own[k] for own in lmaxes)])
            leq = leqs[k] if math.isfinite(leqs[k]) else None
            return replace(
                verdict_on(lambda _: leq, lmax, limits, after.task.workday), idle=after.engine.silent
            )

        return list(map(verdict, range(len(leqs))))

    def governing(self, receiver: int) -> tuple[int, Verdict]:
        """Return the phase that decides a receiver's result, and its verdict there.

        A limit is met only if it is met in every phase, so a phase with no verdict comes before those that
        meet it, and a doubt in any of them is a doubt about the whole.
        """
        verdicts = [own[receiver] for own in self.verdicts]
        phase = worst_phase(verdicts)
        bearing = [verdicts[phase]] if verdicts[phase].exceeded else verdicts
        doubts = dict.fromkeys(self._said.get(text, text) for verdict in bearing for text in verdict.doubts)
        return phase, replace(verdicts[phase], doubts=tuple(doubts))

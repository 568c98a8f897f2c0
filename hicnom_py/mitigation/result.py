"""What a designed wall does: the verdicts behind it in each phase, and the doubts about them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from hicnom_py.acoustics.assumptions import PLACEMENT
from hicnom_py.acoustics.levels import Levels, phase_levels
from hicnom_py.acoustics.readings import OtherReading
from hicnom_py.assessment.assess import judged_method_doubts, verdict_readings
from hicnom_py.assessment.criteria import Criteria
from hicnom_py.assessment.limits import Limits, OtherLimits, limit_doubts, receiver_limits, unjudged_sentences
from hicnom_py.assessment.ranking import overall
from hicnom_py.assessment.sizing import assumption_doubts
from hicnom_py.assessment.study import Study
from hicnom_py.assessment.verdicts import Verdict, judged, verdict_on, with_doubts
from hicnom_py.common.text import listed
from hicnom_py.geometry.arrays import Floats
from hicnom_py.mitigation.design import Designer
from hicnom_py.task.assumptions import Assumption, confirming
from hicnom_py.task.checks.datum import datum_doubts, stray_doubts
from hicnom_py.task.checks.sources import other_rules
from hicnom_py.task.doubts import Doubt
from hicnom_py.task.model import NEAREST, UNIT_SYMBOL, Task, receiver_label
from hicnom_py.task.phases import phase_name, phase_tasks
from hicnom_py.task.remarks import said_once

_LEAST_SHIFT_DB = 0.1  # a design sits on its limit, where less than the table's last digit could reverse it
_BASE = "barrier base"


class DesignResult:
    """``task`` is the file with its new tops. Each phase's ``verdicts`` count the sound round the ends.

    ``old`` is the file as it was read. ``newly_failing`` has a sentence for each other phase that the new
    file's settings put over a limit.
    """

    def __init__(self, designer: Designer, old: Task, heights: Floats, criteria: Criteria) -> None:
        self._designer, self._criteria, method = designer, criteria, designer.constraints.method
        self.task = replace(
            designer.with_heights(heights),
            source_rules=old.source_rules or other_rules(old, method),
            assumptions=tuple(dict.fromkeys([*old.assumptions, *_base_assumptions(designer)])),
        )
        self._phase = None if designer.phases[1:] else phase_name(designer.phases[0]) or None
        phases = phase_tasks(self.task, self._phase)
        self.verdicts: list[tuple[Verdict, ...]] = []
        doubts, readings = list[list[Doubt]](), list[OtherReading]()
        # The old tops are not the design's, so the doubts are those of the new task.
        for k, after in enumerate(phase_levels(phases, method)):
            limits = designer.limits[k]
            levels = _DesignLevels(designer, heights, k, after)
            verdicts, own = levels.verdicts(limits), verdict_readings(after, criteria, limits)
            found = list(map(_notable, self._doubts(designer.phases[k], after, verdicts)))
            found += levels.assumption_doubts(own, limits, found)
            self.verdicts.append(with_doubts(verdicts, found))
            doubts.append(found)
            readings += own
        self._said = said_once(phases, doubts)
        self.warnings = [*dict.fromkeys(self._said.values()), *self._unlimited_phases()]
        self.assumptions = list(map(self._counted, dict.fromkeys(each.assumption for each in readings)))
        self.unjudged = unjudged_sentences(phases, [[v.unjudged for v in own] for own in self.verdicts])
        self.newly_failing = list(self._newly_failing(old))

    @property
    def settled(self) -> bool:
        """Whether no verdict is missing or in doubt, and no other phase is made to fail."""
        return not self.newly_failing and all(verdict.settled for own in self.verdicts for verdict in own)

    def overall(self, receiver: int) -> tuple[int, Verdict]:
        """Return the phase that decides a receiver's result, and its verdict there."""
        phase, verdict = overall([own[receiver] for own in self.verdicts])
        doubts = dict.fromkeys(self._said.get(text, text) for text in verdict.doubts)
        return phase, replace(verdict, doubts=tuple(doubts))

    def _doubts(self, old: Task, after: Levels, verdicts: Sequence[Verdict]) -> list[Doubt]:
        doubts = [
            *after.site_doubts,
            *judged_method_doubts(after, verdicts),
            *limit_doubts(old, self._criteria),
            *self._designer.ground_doubts(),
        ]
        if self._designer.inferred and (strays := list(stray_doubts(old))):
            # A base that was inferred from a stray is itself astray. The old tops tell which is at fault.
            misled = list(datum_doubts(after.task))
            doubts = [*strays, *(doubt for doubt in doubts if doubt not in misled)]
        return [doubt for doubt in doubts if not doubt.designed_for]

    def _counted(self, assumption: Assumption) -> Assumption:
        """Return that of the placement as ``assess`` gives it: with how many would fail at the nearest."""
        if assumption.topic != PLACEMENT:
            return assumption
        study = Study(self.task, self._criteria, phase=self._phase)
        return next((each for each in study.assumptions if each.taken == assumption.taken), assumption)

    def _unlimited_phases(self) -> Iterator[str]:
        held = {phase_name(goal.task) for goal in self._designer.goals}
        if others := [name for name in map(phase_name, self._designer.sharing) if name not in held]:
            yield f"the new tops also stand in phase {listed(others)}, which has no limit to keep to"

    def _newly_failing(self, old: Task) -> Iterator[str]:
        """The wall makes no other phase fail, but the design's settings hold for the whole new file."""
        settings = listed(changed_settings(old, self.task))
        if not (settings and self._phase):
            return

        def verdicts(phase: Task) -> list[Verdict]:
            limits = receiver_limits(phase, self._criteria)
            return judged(Levels(phase, phase.method), limits, every_lmax=False)

        designed = phase_name(self._designer.phases[0])
        for was, now in zip(phase_tasks(old), phase_tasks(self.task), strict=True):
            if phase_name(now) == designed:
                continue
            pairs = enumerate(zip(verdicts(was), verdicts(now), strict=True))
            if over := {k: -(b.least_margin or 0) for k, (a, b) in pairs if b.exceeded and not a.exceeded}:
                yield (
                    f"with the new file's {settings}, phase {phase_name(now)} goes over its limit at "
                    f"receiver {listed([receiver_label(now, k) for k in over])}, by up to "
                    f"{max(*over.values(), 0.1):.1f} dB; leave out --phase to design for it too"
                )


def changed_settings(old: Task, new: Task) -> list[str]:
    """Return, as KEY=value, the settings of a design's file that can change a verdict."""
    changed = [f"METHOD={new.method}"] if new.method != old.method else []
    if (new.placement == NEAREST) != (old.placement == NEAREST):
        changed.append(f"PLACEMENT={new.placement}")
    if new.limit_hours != old.limit_hours:
        changed.append(f"LIMIT_HOURS={new.limit_hours:g}")
    return changed


def _base_assumptions(designer: Designer) -> Iterator[Assumption]:
    """The new file has each inferred base as its GROUND, so the guess travels with it."""
    for number, base in designer.inferred.items():
        yield Assumption(
            _BASE,
            f"barrier {number} had no GROUND note, so its base is taken as {base.elevations[0]:g} "
            f"{UNIT_SYMBOL[designer.task.units]}, from {base.inferred_from}",
            "on lower ground the wall must be taller, to reach the same tops",
            f"check its GROUND, and add {confirming(_BASE)}",
        )


def _notable(doubt: Doubt) -> Doubt:
    """Return a doubt that bears on no receiver where its shift is too small to show."""
    if not isinstance(doubt.shift, Mapping):
        return doubt
    return doubt.only_at(k for k, shift in doubt.shift.items() if not abs(shift) < _LEAST_SHIFT_DB)


class _DesignLevels:
    """One phase's levels behind the new wall as a design counts them, beside those that ``assess`` gives."""

    def __init__(self, designer: Designer, heights: Floats, phase: int, assessed: Levels) -> None:
        self._assessed = assessed
        self._leqs: dict[float | None, list[list[float]]] = {}  # for each period, a row for each group
        self._lmaxes: list[list[float]] = []
        rows = designer.levels(heights).reshape(len(designer.goals), -1)
        for goal, row in zip(designer.goals, rows.tolist(), strict=True):
            if goal.phase == phase:
                for hours in goal.periods:
                    self._leqs.setdefault(hours, []).append(row)
                if goal.open_lmax is not None:
                    self._lmaxes.append(row)

    def _leq(self, k: int, hours: float | None) -> float | None:
        """A period that no limit names has no goal, and keeps the level that ``assess`` gives."""
        if hours not in self._leqs:
            return self._assessed.over(hours).leq[k]
        leq = max(row[k] for row in self._leqs[hours])
        return leq if math.isfinite(leq) else None

    def _lmax(self, k: int) -> float | None:
        lmax = self._assessed.lmax[k]
        return None if lmax is None else max([lmax, *(row[k] for row in self._lmaxes)])

    def verdicts(self, limits: Sequence[Limits]) -> list[Verdict]:
        def at(k: int) -> Verdict:
            lmax = self._lmax(k) if limits[k].on_lmax else None
            verdict = verdict_on(lambda hours: self._leq(k, hours), lmax, limits[k], workday)
            return replace(verdict, idle=self._assessed.engine.silent)

        workday = self._assessed.task.workday
        return list(map(at, range(len(limits))))

    def assumption_doubts(
        self, readings: Sequence[OtherReading], limits: Sequence[Limits], doubts: Sequence[Doubt]
    ) -> list[Doubt]:
        """Return those that could use up the design's margin, each sized on the assessed levels."""
        readings = [
            replace(each, limits=self._lowered(each.limits)) if isinstance(each, OtherLimits) else each
            for each in readings
        ]
        lowered = self._lowered(limits)
        verdicts = judged(self._assessed, lowered, every_lmax=False)
        found = list(map(_notable, assumption_doubts(readings, self._assessed, lowered, verdicts, doubts)))
        beside = {text for verdict in with_doubts(verdicts, [*doubts, *found]) for text in verdict.doubts}
        return [doubt for doubt in found if doubt.text in beside]

    def _lowered(self, limits: Sequence[Limits]) -> list[Limits]:
        """Return the limits less what a design adds to each level, to give ``assess`` its margins."""

        def added(design: float | None, assessed: float | None) -> float:
            return 0.0 if design is None or assessed is None else design - assessed

        def at(k: int, own: Limits) -> Limits:
            on_leq = {h: added(self._leq(k, h), self._assessed.over(h).leq[k]) for h in self._leqs}
            most = max(on_leq.values(), default=0.0)
            on_lmax = added(self._lmax(k), self._assessed.lmax[k]) if own.on_lmax else 0.0
            return own._replace(
                on_leq=tuple(
                    each._replace(dba=each.dba - on_leq.get(each.hours, most)) for each in own.on_leq
                ),
                on_lmax=tuple(each._replace(dba=each.dba - on_lmax) for each in own.on_lmax),
            )

        return [at(k, own) for k, own in enumerate(limits)]

"""The case that a map shows: at each node, the loudest group of the loudest phase, over one period."""

from dataclasses import replace
from functools import cached_property, reduce
from typing import Any

import numpy as np

from hicnom_py.acoustics.contract import Engine, SiteModel
from hicnom_py.acoustics.levels import Levels, silence
from hicnom_py.acoustics.nearest import WorstCasePosition, placed_engine
from hicnom_py.common.text import listed
from hicnom_py.geometry.arrays import Floats
from hicnom_py.maps.grid import Grid
from hicnom_py.runtime.progress import tracked
from hicnom_py.task.classes import is_mobile_plant
from hicnom_py.task.groups import counted_cases, group_tasks, working_together
from hicnom_py.task.model import (
    NEAREST,
    SPREAD,
    AreaSource,
    Phase,
    Receiver,
    Task,
    belongs,
    named_sources,
    segment_count,
)
from hicnom_py.task.phases import PhaseTask, over_period, phase_name, phase_tasks

_PLACED = ("point_sources", "line_sources", "area_sources", "barriers")
_MOST_RECEIVERS_CHECKED, _MOST_PAIRS_CHECKED = 1000, 3_000_000
_STRIPS_IN_AN_AREA = 11


def mapped_task(task: Task, phase: str | None) -> Task:
    """Return the phase that is named, or else the whole task."""
    return task if phase is None else phase_tasks(task, phase)[0]


def _spread(engine: Engine | WorstCasePosition) -> Engine:
    return engine.engine if isinstance(engine, WorstCasePosition) else engine


class Loudest:
    """An engine for each group that makes a sound, in each of a task's phases and overlaps.

    They follow the task's PLACEMENT, and give its loudest ``hours``, or with None its working day.
    """

    def __init__(self, task: Task, method: str, hours: float | None = None) -> None:
        self.task, self.method, self.hours = task, method, hours
        phases = phase_tasks(task)
        counted_cases(phases)
        self.phases: list[Task] = []  # less the silent ones
        self.engines: list[Engine | WorstCasePosition] = []
        for phase in phases:
            engines = [placed_engine(group, method) for group in group_tasks(over_period(phase, hours))]
            if sounding := [engine for engine in engines if not _spread(engine).silent]:
                self.phases.append(phase)
                self.engines += sounding
        self.silence = "" if self.engines else silence(task, _spread(engines[0]))

    def __reduce__(self) -> tuple[type["Loudest"], tuple[Task, str, float | None]]:
        """A worker makes its own engines, so they need not be fit to pickle."""
        return Loudest, (self.task, self.method, self.hours)

    def map_totals(self, places: Floats) -> Floats:
        """As an engine's. A place with no data in one phase has none, as its loudest is unknown."""
        return reduce(np.maximum, (engine.map_totals(places) for engine in tracked(self.engines, "Mapping")))

    @cached_property
    def site_models(self) -> list[SiteModel]:
        return [engine for engine in map(_spread, self.engines) if isinstance(engine, SiteModel)]

    def prepare(self, grid: Grid, nodes: int = 0) -> None:
        for model in self.site_models:
            model.prepare_map(grid.bounds, nodes)

    def place(self, nodes: Floats, grid: Grid) -> Floats:
        """Set the Z of nodes (any, 3) that follow the ground, and return them."""
        self.prepare(grid)
        if grid.height is not None:
            nodes[:, 2] = self.site_models[0].ground(nodes) + grid.height
        return nodes

    def site_warnings(self) -> list[str]:
        """Return what is doubtful, or was inferred, about the ground and the buildings."""
        engines = map(_spread, self.engines) if self.site_models else []
        doubts = (doubt for engine in engines for doubt in engine.site_doubts(np.zeros(0, np.intp)))
        return list(dict.fromkeys(doubt.text for doubt in doubts))

    def _lone_phases(self) -> list[Phase]:
        return [t.members[0] for t in self.phases if isinstance(t, PhaseTask) and len(t.members) == 1]

    @property
    def site(self) -> Task:
        """The task, less whatever stands only in silent phases."""
        if not self.task.phases:
            return self.task
        members = [phase for each in self.phases if isinstance(each, PhaseTask) for phase in each.members]
        members = list(dict.fromkeys(members))
        kept: dict[str, Any] = {
            field: tuple(thing for thing in getattr(self.task, field) if belongs(thing.phase, members))
            for field in _PLACED
        }
        return replace(self.task, **kept)

    @property
    def subject(self) -> str:
        """Say which phases are shown, or return "" if the task has none."""
        first = self.phases[0]
        if not (isinstance(first, PhaseTask) and first.name):
            return ""
        alone = self._lone_phases()
        if len(self.phases) == 1:
            return f"phase {first.name} ({first.period})"
        overlaps = len(alone) < len(self.phases)
        if len(alone) == 1:
            return f"phase {alone[0].name}, alone or in an overlap, whichever is louder"
        if overlaps:
            return f"the loudest of {len(alone)} phases and their overlaps"
        return f"the loudest of {len(alone)} phases"

    @property
    def quantity(self) -> str:
        """Name the level, with the period that it is averaged over."""
        days = {each.workday for each in self.phases}
        if self.hours is None or self.hours >= max(days):
            return f"{days.pop():g}-hour Leq" if len(days) == 1 else "Leq over each phase's working day"
        from hicnom_py.output.wording import hours_text

        words = f"Leq over the loudest {hours_text(self.hours)}"
        return f"{words} (or a shorter working day)" if self.hours > min(days) else words

    @property
    def placement(self) -> str:
        return NEAREST if self.task.placement == NEAREST else SPREAD

    @property
    def placement_words(self) -> str:
        """Say where the mobile plant stands, or return "" if there is none."""
        if not any(is_mobile_plant(source) for each in self.phases for _, source in named_sources(each)):
            return ""
        return "mobile plant at its nearest" if self.placement == NEAREST else "mobile plant spread out"

    @property
    def case(self) -> str:
        """Name the level, its period and the placement."""
        return ", ".join(filter(None, (self.quantity, self.placement_words)))

    @property
    def remarks(self) -> list[str]:
        """Sentences that a reader needs, to compare the map with a table."""
        found = []
        if any(working_together(each)[1:] for each in self.phases):
            found.append("Each node has the group of plant that is loudest there.")
        notes = []
        if any(receiver.shielding for receiver in self.task.receivers):
            notes.append("SHIELDING")
        if any(receiver.facade is not None for receiver in self.task.receivers):
            notes.append("FACADE")
        if notes:
            found.append(f"The nodes have no {' or '.join(notes)}, which only receivers have.")
        return found

    def _levels(self, receivers: tuple[Receiver, ...]) -> list[Levels]:
        phases = (over_period(replace(each, receivers=receivers), self.hours) for each in self.phases)
        return [Levels(phase, self.method) for phase in phases]

    def leq(self, receivers: tuple[Receiver, ...]) -> list[float | None]:
        """Return the loudest level at each of some receivers, or None where some phase gives none."""
        loudest = _leq_array(self._levels(receivers)).max(axis=0)
        return [None if np.isnan(level) else level for level in loudest.tolist()]

    @property
    def receivers_to_check(self) -> tuple[Receiver, ...]:
        """The first receivers, as many as ``method_warnings`` can take in a few seconds."""
        count = _MOST_PAIRS_CHECKED // sum(map(_pairs, self.phases))
        return self.task.receivers[: min(max(count, 1), _MOST_RECEIVERS_CHECKED)]

    def method_warnings(self, receivers: tuple[Receiver, ...]) -> list[str]:
        """Return each doubt about the method once, if it could change the loudest level at a receiver."""
        results = self._levels(receivers)
        if len(results) == 1:
            return [doubt.text for doubt in results[0].method_doubts()]
        leq = _leq_array(results)
        found: dict[str, list[str]] = {}
        for levels, below in zip(results, np.fmax.reduce(leq) - leq, strict=True):
            for doubt in levels.method_doubts():
                shifts = np.array([doubt.shift_at(k) for k in range(len(receivers))])
                if (np.isnan(shifts) | ((shifts != 0) & (np.maximum(shifts, 0) >= below))).any():
                    found.setdefault(doubt.text, []).append(phase_name(levels.task))
        return [f"in phase {listed(names)}, {text}" for text, names in found.items()]


def _pairs(task: Task) -> int:
    """Measure one receiver's work, in pairs of a source's segment and a barrier's section."""
    segments = sum(
        segment_count(source) * (_STRIPS_IN_AN_AREA if isinstance(source, AreaSource) else 1)
        for _, source in named_sources(task)
    )
    return segments * (1 + sum(len(barrier.points) - 1 for barrier in task.barriers))


def _leq_array(results: list[Levels]) -> Floats:
    """Return the levels (phases, receivers), with NaN for none."""
    return np.array([levels.leq for levels in results], float)

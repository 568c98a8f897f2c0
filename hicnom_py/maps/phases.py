"""What a map of a task with phases shows: at each place, the loudest of them."""

from dataclasses import replace
from functools import cached_property, reduce
from typing import Any

import numpy as np

from hicnom_py.acoustics.contract import SiteModel, engine_for
from hicnom_py.acoustics.levels import Levels, silence
from hicnom_py.common.text import listed
from hicnom_py.geometry.arrays import Floats
from hicnom_py.maps.grid import Grid
from hicnom_py.runtime.progress import tracked
from hicnom_py.task.model import AreaSource, Phase, Receiver, Task, belongs, named_sources, segment_count
from hicnom_py.task.phases import PhaseTask, phase_name, phase_tasks

_PLACED = ("point_sources", "line_sources", "area_sources", "barriers")
_MOST_RECEIVERS_CHECKED, _MOST_PAIRS_CHECKED = 1000, 3_000_000
_STRIPS_IN_AN_AREA = 11


def mapped_task(task: Task, phase: str | None) -> Task:
    """Return the phase that is named, or else the whole task."""
    return task if phase is None else phase_tasks(task, phase)[0]


class Loudest:
    """The engines of a task's phases and overlaps, less the silent ones. A task with no phases has one."""

    def __init__(self, task: Task, method: str) -> None:
        self.task, self.method = task, method
        engines = [(each, engine_for(each, method)) for each in phase_tasks(task)]
        self._tasks = [each for each, engine in engines if not engine.silent]
        self.engines = [engine for _, engine in engines if not engine.silent]
        self.silence = "" if self.engines else silence(task, engines[0][1])

    def __reduce__(self) -> tuple[type["Loudest"], tuple[Task, str]]:
        """A worker makes its own engines, so they need not be fit to pickle."""
        return Loudest, (self.task, self.method)

    def map_totals(self, places: Floats) -> Floats:
        """As an engine's. A place with no data in one phase has none, as its loudest is unknown."""
        return reduce(np.maximum, (engine.map_totals(places) for engine in tracked(self.engines, "Mapping")))

    @cached_property
    def site_models(self) -> list[SiteModel]:
        return [engine for engine in self.engines if isinstance(engine, SiteModel)]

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
        engines = self.engines if self.site_models else []
        doubts = (doubt for engine in engines for doubt in engine.site_doubts(np.zeros(0, np.intp)))
        return list(dict.fromkeys(doubt.text for doubt in doubts))

    def _phases(self) -> list[Phase]:
        return [t.members[0] for t in self._tasks if isinstance(t, PhaseTask) and len(t.members) == 1]

    @property
    def site(self) -> Task:
        """The task, less whatever stands only in silent phases."""
        if not self.task.phases:
            return self.task
        members = [phase for each in self._tasks if isinstance(each, PhaseTask) for phase in each.members]
        members = list(dict.fromkeys(members))
        kept: dict[str, Any] = {
            field: tuple(thing for thing in getattr(self.task, field) if belongs(thing.phase, members))
            for field in _PLACED
        }
        return replace(self.task, **kept)

    @property
    def subject(self) -> str:
        """Say which phases are shown, or return "" if the task has none."""
        first = self._tasks[0]
        if not isinstance(first, PhaseTask):
            return ""
        alone = self._phases()
        if len(self._tasks) == 1:
            return f"phase {first.name} ({first.period})"
        overlaps = len(alone) < len(self._tasks)
        if len(alone) == 1:
            return f"phase {alone[0].name}, alone or in an overlap, whichever is louder"
        return f"the loudest of {len(alone)} phases" + " and their overlaps" * overlaps

    @property
    def quantity(self) -> str:
        hours = {each.workday for each in self._tasks}
        return f"{hours.pop():g}-hour Leq" if len(hours) == 1 else "Leq over each phase's working day"

    def _levels(self, receivers: tuple[Receiver, ...]) -> list[Levels]:
        return [Levels(replace(each, receivers=receivers), self.method) for each in self._tasks]

    def leq(self, receivers: tuple[Receiver, ...]) -> list[float | None]:
        """Return the loudest level at each of some receivers, or None where some phase gives none."""
        loudest = _leq_array(self._levels(receivers)).max(axis=0)
        return [None if np.isnan(level) else level for level in loudest.tolist()]

    @property
    def receivers_to_check(self) -> tuple[Receiver, ...]:
        """The first receivers, as many as ``method_warnings`` can take in a few seconds."""
        count = _MOST_PAIRS_CHECKED // sum(map(_pairs, self._tasks))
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

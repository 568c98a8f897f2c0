"""The 1981 and corrected methods, behind the engine contract."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from hicnom_py.acoustics.contract import RUN_OVER, Engine, MapLayer, Part, WallModel, receiver_points
from hicnom_py.acoustics.hicnom.end_diffraction import end_diffraction_intensities
from hicnom_py.acoustics.hicnom.layout.clearance import CLEARANCE_FT, Clearance
from hicnom_py.acoustics.hicnom.layout.scene import PlanScene
from hicnom_py.acoustics.hicnom.mapping.layers import map_layers, node_intensities
from hicnom_py.acoustics.hicnom.paths.crossings import FOR_DESIGNS, FOR_WARNINGS
from hicnom_py.acoustics.hicnom.rules import CAVEAT, DESCRIPTION, RULES
from hicnom_py.acoustics.hicnom.slant import slant_shifts
from hicnom_py.acoustics.hicnom.sums.leq import part_intensities, screening_barriers, total_intensities
from hicnom_py.acoustics.hicnom.sums.lmax import lmax_intensities
from hicnom_py.acoustics.hicnom.sums.quadrature import FOR_MAPS, FOR_TABLES
from hicnom_py.acoustics.hicnom.wall_model import TracedRays
from hicnom_py.common.text import listed
from hicnom_py.geometry.arrays import Floats, Indices
from hicnom_py.task.doubts import UNKNOWN, Doubt
from hicnom_py.task.model import LineSource, Task, named_sources, receiver_label
from hicnom_py.task.phases import barrier_numbers

_NOTABLE_DB, _NOTABLE_METHOD_DB = 1.0, 0.5
_QUICK_LOOK_DB, _MOST_CLOSE_LOOKS = 0.2, 100
_LEAST_SHIFT_DB = 0.05  # the accuracy of the shifts


def make_engine(task: Task, method: str) -> Engine:
    return _HicnomEngine(task, method)


class _HicnomEngine:
    def __init__(self, task: Task, method: str) -> None:
        self._task, self._method, self._rules = task, method, RULES[method]
        self._scene = scene = PlanScene(task, self._rules)
        self._clearance = Clearance(scene)
        self.parts: list[Part] = [emitter.part for emitter in scene.emitters]
        self.silent = not any(emitter.power for emitter in scene.emitters)
        self.description = (DESCRIPTION, self._rules.description)
        self.caveat = CAVEAT

    def problems(self, points: Floats) -> list[str | None]:
        positions, clearance = self._scene.positions(points), self._clearance
        sources, numbers = named_sources(self._task), barrier_numbers(self._task)
        near = "within 1 ft of" if self._task.units == "feet" else "within 0.3 m of"

        def problem(on_source: int, in_area: int, on_barrier: int) -> str | None:
            if on_source >= 0:
                name, source = sources[self.parts[on_source].source]
                if isinstance(source, LineSource):
                    return f"it is {near} {name} in plan: {RUN_OVER}"
                return f"it is {near} {name} in plan"
            if in_area >= 0:
                return f"it is inside the area of {sources[self.parts[in_area].source][0]}"
            return f"it is {near} barrier {numbers[on_barrier]} in plan" if on_barrier >= 0 else None

        found = clearance.on_source(positions), clearance.in_area(positions), clearance.on_barrier(positions)
        return list(map(problem, *(array.tolist() for array in found)))

    def totals(self, points: Floats) -> Floats:
        return total_intensities(self._scene, self._scene.positions(points), FOR_TABLES)

    def by_part(self, points: Floats) -> Floats:
        return part_intensities(self._scene, self._scene.positions(points), FOR_TABLES)

    def lmax_intensities(self, points: Floats, long_term: bool = False) -> Floats:
        """These methods have no long-term correction, so ``long_term`` makes no difference."""
        return lmax_intensities(self._scene, self._scene.positions(points))

    def map_totals(self, points: Floats) -> Floats:
        return node_intensities(self._scene, self._clearance, points)

    @cached_property
    def map_layers(self) -> Sequence[MapLayer]:
        return map_layers(self._scene)

    def site_doubts(self, receivers: Indices) -> Iterator[Doubt]:
        task, positions = self._task, self._scene.positions(receiver_points(self._task)[receivers])
        edge = receivers[self._clearance.in_area(positions, CLEARANCE_FT) >= 0].tolist()
        if edge:
            names = listed([receiver_label(task, k) for k in edge])
            problem = f"receiver {names} is at the very edge of an area, where the level is not reliable"
            yield Doubt(problem, dict.fromkeys(edge, UNKNOWN))

    def idle_barriers(self, points: Floats) -> list[int]:
        useful = screening_barriers(self._scene, self._scene.positions(points))
        return [k for k in range(len(self._task.barriers)) if k not in useful]

    def method_doubts(self, receivers: Indices, totals: Floats) -> Iterator[Doubt]:
        task, points = self._task, receiver_points(self._task)[receivers]
        positions = self._scene.positions(points)
        if self._method == "1981" and (task.barriers or task.area_sources):
            corrected = total_intensities(PlanScene(task, RULES["corrected"]), positions, FOR_MAPS)
            cause = "these are 1981 levels; --method corrected"
            yield from self._moves(cause, receivers, 10 * np.log10(corrected / totals), _NOTABLE_METHOD_DB)
        cause = "this method spreads sound in plan and ignores height differences; slant distance"
        yield from self._moves(cause, receivers, slant_shifts(self._scene, positions), _NOTABLE_DB)
        if task.barriers:
            shifts = self._end_diffraction_shifts(points, totals)
            flat = any(a.z == b.z == wall.ground for wall in task.barriers for a, b in pairwise(wall.points))
            cause = "this method bends no sound round a wall's ends"
            cause += ", and credits sections of no height; putting that right" if flat else "; that sound"
            for doubt in self._moves(cause, receivers, shifts, _NOTABLE_DB):
                yield doubt._replace(designed_for=True)

    def _end_diffraction_shifts(self, points: Floats, totals: Floats) -> Floats:
        """Return what end diffraction would add to each level [dB].

        A few rays serve everywhere. If a shift may be notable, the largest are traced again with more.
        """
        extra = (
            end_diffraction_intensities(self._task, self._rules, points, FOR_WARNINGS, designing=False)
            / totals
        )
        if 10 * np.log10(1 + extra.max(initial=0)) > _NOTABLE_DB - _QUICK_LOOK_DB:
            worst = np.argsort(-extra, kind="stable")[:_MOST_CLOSE_LOOKS]
            extra[worst] = (
                end_diffraction_intensities(
                    self._task, self._rules, points[worst], FOR_DESIGNS, designing=False
                )
                / totals[worst]
            )
        return 10 * np.log10(1 + extra)

    def _moves(self, cause: str, receivers: Indices, shifts: Floats, least_db: float) -> Iterator[Doubt]:
        """Yield a doubt if some level would move by ``least_db`` or more."""
        if moved := int((np.abs(shifts) >= least_db).sum()):
            worst = int(np.abs(shifts).argmax())
            name = receiver_label(self._task, int(receivers[worst]))
            others = f", and {moved - 1:,} more by {least_db:g} dB or over" if moved > 1 else ""
            notable = np.abs(shifts) >= _LEAST_SHIFT_DB
            yield Doubt(
                f"{cause} would move receiver {name} by {shifts[worst]:+.1f} dB{others}",
                dict(zip(receivers[notable].tolist(), shifts[notable].tolist(), strict=True)),
                topic=cause,
            )

    def design_totals(self, points: Floats) -> Floats:
        return self.totals(points) + self._added_for_design(points)

    def design_lmax_intensities(self, points: Floats) -> Floats:
        """Return Lmax raised by as much as the Leq is, or that over a low stretch of wall if it is more."""
        raised = self.lmax_intensities(points) * (1 + self._added_for_design(points) / self.totals(points))
        scene = PlanScene(self._task, self._rules._replace(screens_below_sight_line=False))
        return np.maximum(raised, lmax_intensities(scene, scene.positions(points)))

    def _added_for_design(self, points: Floats) -> Floats:
        return end_diffraction_intensities(self._task, self._rules, points, FOR_DESIGNS, designing=True)

    def wall_model(self, points: Floats) -> WallModel:
        return TracedRays(self._task, self._rules, points)

"""The 1981 and corrected methods, behind the engine contract."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from hicnom_py.acoustics.contract import RUN_OVER, Engine, MapLayer, Part, WallModel, receiver_points
from hicnom_py.acoustics.hicnom.clearance import CLEARANCE_FT, Clearance
from hicnom_py.acoustics.hicnom.crossings import FOR_DESIGNS, FOR_WARNINGS
from hicnom_py.acoustics.hicnom.kernel import part_intensities, screening_barriers, total_intensities
from hicnom_py.acoustics.hicnom.layers import map_layers, node_intensities
from hicnom_py.acoustics.hicnom.leaks import overlooked_intensities
from hicnom_py.acoustics.hicnom.loudest import peak_intensities
from hicnom_py.acoustics.hicnom.quadrature import FOR_MAPS, FOR_TABLES
from hicnom_py.acoustics.hicnom.rules import CAVEAT, DESCRIPTION, RULES
from hicnom_py.acoustics.hicnom.scene import Scene
from hicnom_py.acoustics.hicnom.slant import slant_shifts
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
    return _Engine(task, method)


class _Engine:
    def __init__(self, task: Task, method: str) -> None:
        self._task, self._method = task, method
        self._scene = scene = Scene(task, RULES[method])
        self._clearance = Clearance(scene)
        self.parts: list[Part] = [emitter.part for emitter in scene.emitters]
        self.silent = not any(emitter.power for emitter in scene.emitters)
        self.description = (DESCRIPTION, RULES[method].description)
        self.caveat = CAVEAT

    def problems(self, places: Floats) -> list[str | None]:
        ears, clearance = self._scene.positions(places), self._clearance
        sources, numbers = named_sources(self._task), barrier_numbers(self._task)
        near = "within 1 ft of" if self._task.units == "feet" else "within 0.3 m of"

        def problem(on_source: int, in_area: int, on_barrier: int) -> str | None:
            if on_source >= 0:
                name, source = sources[self.parts[on_source].source]
                return f"it is {near} {name} in plan" + f": {RUN_OVER}" * isinstance(source, LineSource)
            if in_area >= 0:
                return f"it is inside the area of {sources[self.parts[in_area].source][0]}"
            return f"it is {near} barrier {numbers[on_barrier]} in plan" if on_barrier >= 0 else None

        found = clearance.on_source(ears), clearance.in_area(ears), clearance.on_barrier(ears)
        return list(map(problem, *(array.tolist() for array in found)))

    def totals(self, places: Floats) -> Floats:
        return total_intensities(self._scene, self._scene.positions(places), FOR_TABLES)

    def by_part(self, places: Floats) -> Floats:
        return part_intensities(self._scene, self._scene.positions(places), FOR_TABLES)

    def lmax_intensities(self, places: Floats) -> Floats:
        return peak_intensities(self._scene, self._scene.positions(places))

    def map_totals(self, places: Floats) -> Floats:
        return node_intensities(self._scene, self._clearance, places)

    @cached_property
    def map_layers(self) -> Sequence[MapLayer]:
        return map_layers(self._scene)

    def site_doubts(self, receivers: Indices) -> Iterator[Doubt]:
        task, ears = self._task, self._scene.positions(receiver_points(self._task)[receivers])
        edge = receivers[self._clearance.in_area(ears, CLEARANCE_FT) >= 0].tolist()
        if edge:
            names = listed([receiver_label(task, k) for k in edge])
            problem = f"receiver {names} is at the very edge of an area, where the level is not reliable"
            yield Doubt(problem, dict.fromkeys(edge, UNKNOWN))

    def idle_barriers(self, places: Floats) -> list[int]:
        useful = screening_barriers(self._scene, self._scene.positions(places))
        return [k for k in range(len(self._task.barriers)) if k not in useful]

    def method_doubts(self, receivers: Indices, totals: Floats) -> Iterator[Doubt]:
        task, places = self._task, receiver_points(self._task)[receivers]
        ears = self._scene.positions(places)
        if self._method == "1981" and (task.barriers or task.area_sources):
            corrected = total_intensities(Scene(task, RULES["corrected"]), ears, FOR_MAPS)
            cause = "these are 1981 levels; --method corrected"
            yield from self._moves(cause, receivers, 10 * np.log10(corrected / totals), _NOTABLE_METHOD_DB)
        cause = "this method spreads sound in plan and ignores height differences; slant distance"
        yield from self._moves(cause, receivers, slant_shifts(self._scene, ears), _NOTABLE_DB)
        if task.barriers:
            shifts = self._leak_shifts(places, totals)
            flat = any(a.z == b.z == wall.ground for wall in task.barriers for a, b in pairwise(wall.points))
            cause = "this method bends no sound round a wall's ends"
            cause += ", and credits sections of no height; putting that right" if flat else "; that sound"
            for doubt in self._moves(cause, receivers, shifts, _NOTABLE_DB):
                yield doubt._replace(designed_for=True)

    def _leak_shifts(self, places: Floats, totals: Floats) -> Floats:
        """Take a quick look everywhere. If there is something to tell, look closely where it is worst."""
        extra = overlooked_intensities(self._task, places, FOR_WARNINGS, designing=False) / totals
        if 10 * np.log10(1 + extra.max(initial=0)) > _NOTABLE_DB - _QUICK_LOOK_DB:
            worst = np.argsort(-extra, kind="stable")[:_MOST_CLOSE_LOOKS]
            extra[worst] = (
                overlooked_intensities(self._task, places[worst], FOR_DESIGNS, designing=False)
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

    def end_diffraction(self, places: Floats) -> Floats:
        return overlooked_intensities(self._task, places, FOR_DESIGNS, designing=True)

    def wall_model(self, places: Floats) -> WallModel:
        return TracedRays(self._task, places)

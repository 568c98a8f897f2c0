"""The ground under things, in the task's units: the terrain, or else what the site implies."""

from functools import cached_property

import numpy as np

from hicnom_py.geometry.arrays import CHUNK, Floats, slices
from hicnom_py.site.terrain import Terrain
from hicnom_py.task.model import FEET_PER_UNIT, Task, named_sources, source_points
from hicnom_py.task.phases import whole_file

USUAL_SOURCE_FT, USUAL_RECEIVER_FT = 6.0, 5.0
_TALLEST_SOURCE_FT = 20.0
_MOST_KNOWN = 500


class Ground:
    def __init__(self, task: Task, terrain: Terrain | None) -> None:
        self._task, self.terrain = whole_file(task), terrain
        self._feet = FEET_PER_UNIT[task.units]

    @cached_property
    def known(self) -> Floats:
        """Return places (any, 3) on the ground, by the file's HEIGHT and GROUND notes."""
        task = self._task
        sources = [source for _, source in named_sources(task)]
        rows = [(x, y, z - s.height) for s in sources if s.height is not None for x, y, z in source_points(s)]
        rows += [(r.x, r.y, r.z - r.height) for r in task.receivers if r.height is not None]
        rows += [(x, y, b.ground) for b in task.barriers if b.ground is not None for x, y, _ in b.points]
        places = np.unique(np.reshape(rows, (-1, 3)).round(6), axis=0)
        return places[:: len(places) // _MOST_KNOWN + 1]

    @cached_property
    def _level(self) -> float:
        """With no note at all: Z = 0 if the elevations could be heights, else just under the lowest thing."""
        sources = [point.z for _, source in named_sources(self._task) for point in source_points(source)]
        ears = [receiver.z for receiver in self._task.receivers]
        if 0 <= min(sources + ears, default=0) * self._feet <= _TALLEST_SOURCE_FT:
            return 0.0
        return min(
            [z - USUAL_SOURCE_FT / self._feet for z in sources]
            + [z - USUAL_RECEIVER_FT / self._feet for z in ears]
        )

    def elevations(self, places: Floats) -> Floats:
        """Return the terrain under places (any, 2 or 3), or else the known ground, by inverse distance."""
        if self.terrain:
            return self.terrain.elevations(places[:, 0], places[:, 1]) if len(places) else np.zeros(0)
        known = self.known
        if not len(known) or not np.ptp(known[:, 2]):
            return np.full(len(places), known[0, 2] if len(known) else self._level)
        ground = np.empty(len(places))
        for some in slices(len(places), CHUNK // len(known)):
            weights = (((places[some, None, :2] - known[:, :2]) ** 2).sum(axis=2) + 1e-6) ** -2
            ground[some] = weights @ known[:, 2] / weights.sum(axis=1)
        return ground

    def heights(self, places: Floats, usual_ft: float) -> Floats:
        """Return the heights of places with no HEIGHT. Ground that is only inferred buries none of them."""
        heights = places[:, 2] - self.elevations(places)
        return heights if self.terrain else np.where(heights >= 0, heights, usual_ft / self._feet)

"""The corrected levels, with end diffraction, as a function of the barriers' tops."""

import numpy as np

from hicnom_py.acoustics.hicnom.end_diffraction import AttenuationFactors, attenuation_factors
from hicnom_py.acoustics.hicnom.paths.crossings import FOR_SEARCHES, Crossings, Tracer
from hicnom_py.acoustics.hicnom.rules import MethodRules
from hicnom_py.geometry.arrays import Floats, Indices
from hicnom_py.task.model import Task, named_sources


def _least_of_each_ray(values: Floats, crossings: Crossings) -> Indices:
    """Return, for each ray, the crossing with the least value."""
    first = np.flatnonzero(crossings.starts_ray)
    is_least = values == np.minimum.reduceat(values, first)[np.cumsum(crossings.starts_ray) - 1]
    return np.maximum.reduceat(np.arange(len(values)) * is_least, first)


class TracedRays:
    """The ``WallModel`` of the engine contract. The search runs on it, and ``totals`` checks the result."""

    def __init__(self, task: Task, rules: MethodRules, points: Floats) -> None:
        self._tracer = Tracer(task, FOR_SEARCHES, rules)
        self.unscreened = np.zeros((len(named_sources(task)), len(points)))
        found = list(self._tracer.trace(points, self.unscreened))
        self._floor = self.unscreened.sum(axis=0)
        self._crossings = None
        self._point = np.zeros(0, np.intp)  # where each crossed wall starts
        if found:
            self._crossings = Crossings(
                *(np.concatenate(field, axis=-1) for field in zip(*found, strict=True))
            )
            self._point = self._tracer.scene.wall_points[self._crossings.wall]

    @property
    def size(self) -> int:
        return len(self._point)

    @property
    def points_that_matter(self) -> Indices:
        """Every barrier point, since a low one lets sound round to rays that cross elsewhere."""
        return np.arange(self._tracer.scene.barrier_points.shape[1] if self.size else 0)

    def levels(self, tops: Floats) -> tuple[Floats, Floats]:
        count, crossings = len(self._floor), self._crossings
        if crossings is None:
            return 10 * np.log10(self._floor), np.zeros((count, len(tops)))
        factors = self._factors(crossings, tops)
        k = _least_of_each_ray(factors.in_all, crossings)
        receiver, weight, along = crossings.receiver[k], crossings.weight[k], crossings.along[k]
        total = self._floor + np.bincount(receiver, weight * factors.in_all[k], count)

        points = np.array((self._point[k], self._point[k] + 1, *factors.flank_points[:, k]))
        changes = np.array(
            (factors.slope[k] * (1 - along), factors.slope[k] * along, *factors.flank_slopes[:, k])
        )
        cells = (receiver * len(tops) + points).ravel()
        slopes = np.bincount(cells, (changes * weight).ravel(), count * len(tops)).reshape(count, -1)
        per_unit = self._tracer.scene.feet_per_unit * 10 / np.log(10)
        return 10 * np.log10(total), slopes * per_unit / total[:, None]

    def top_losses(self, tops: Floats) -> Floats:
        count, crossings = len(self._floor), self._crossings
        if crossings is None:
            return np.zeros(count)
        factors = self._factors(crossings, tops)
        k = _least_of_each_ray(factors.over_top, crossings)
        weight = crossings.weight[k] * factors.closed[k]
        met, passed = (
            np.bincount(crossings.receiver[k], w, count) for w in (weight, weight * factors.over_top[k])
        )
        return 10 * np.log10(np.divide(met, passed, out=np.ones(count), where=passed > 0))

    def _factors(self, crossings: Crossings, tops: Floats) -> AttenuationFactors:
        scene = self._tracer.scene
        tops_ft = (tops - scene.origin[2]) * scene.feet_per_unit
        lowest = self._tracer.flanks.lowest_points(tops_ft - scene.barrier_bases)
        return attenuation_factors(scene, crossings, tops_ft, lowest, designing=True)

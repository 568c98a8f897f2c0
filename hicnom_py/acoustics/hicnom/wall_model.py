"""The corrected levels, leaks and all, as a function of the barriers' tops."""

import numpy as np

from hicnom_py.acoustics.hicnom.crossings import FOR_SEARCHES, Crossings, Tracer
from hicnom_py.acoustics.hicnom.leaks import Shares, passing_shares
from hicnom_py.geometry.arrays import Floats, Indices
from hicnom_py.task.model import Task, named_sources


def _least_of_each_ray(values: Floats, crossings: Crossings) -> Indices:
    """Return, for each ray, the crossing with the least value."""
    first = np.flatnonzero(crossings.starts_ray)
    is_least = values == np.minimum.reduceat(values, first)[np.cumsum(crossings.starts_ray) - 1]
    return np.maximum.reduceat(np.arange(len(values)) * is_least, first)


class TracedRays:
    """The ``WallModel`` of the engine contract. The search runs on it, and the kernel has the last word."""

    def __init__(self, task: Task, places: Floats) -> None:
        self._tracer = Tracer(task, FOR_SEARCHES)
        self.unscreened = np.zeros((len(named_sources(task)), len(places)))
        found = list(self._tracer.trace(places, self.unscreened))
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
        """Every point may, since a low one lets sound round to rays that cross elsewhere."""
        return np.arange(self._tracer.scene.barrier_points.shape[1] if self.size else 0)

    def levels(self, tops: Floats) -> tuple[Floats, Floats]:
        count, crossings = len(self._floor), self._crossings
        if crossings is None:
            return 10 * np.log10(self._floor), np.zeros((count, len(tops)))
        shares = self._shares(crossings, tops)
        k = _least_of_each_ray(shares.in_all, crossings)
        receiver, weight, along = crossings.receiver[k], crossings.weight[k], crossings.along[k]
        total = self._floor + np.bincount(receiver, weight * shares.in_all[k], count)

        points = np.array((self._point[k], self._point[k] + 1, *shares.leak_points[:, k]))
        changes = np.array(
            (shares.slope[k] * (1 - along), shares.slope[k] * along, *shares.leak_slopes[:, k])
        )
        cells = (receiver * len(tops) + points).ravel()
        slopes = np.bincount(cells, (changes * weight).ravel(), count * len(tops)).reshape(count, -1)
        per_unit = self._tracer.scene.feet_per_unit * 10 / np.log(10)
        return 10 * np.log10(total), slopes * per_unit / total[:, None]

    def top_losses(self, tops: Floats) -> Floats:
        count, crossings = len(self._floor), self._crossings
        if crossings is None:
            return np.zeros(count)
        shares = self._shares(crossings, tops)
        k = _least_of_each_ray(shares.over_top, crossings)
        weight = crossings.weight[k] * shares.closed[k]
        met, passed = (
            np.bincount(crossings.receiver[k], w, count) for w in (weight, weight * shares.over_top[k])
        )
        return 10 * np.log10(np.divide(met, passed, out=np.ones(count), where=passed > 0))

    def _shares(self, crossings: Crossings, tops: Floats) -> Shares:
        scene = self._tracer.scene
        tops_ft = (tops - scene.origin[2]) * scene.feet_per_unit
        lowest = self._tracer.arms.lowest_points(tops_ft - scene.barrier_feet)
        return passing_shares(scene, crossings, tops_ft, lowest, designing=True)

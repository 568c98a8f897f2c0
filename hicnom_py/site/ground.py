"""The ground elevation anywhere on a site, in the task's units. ``site.basis`` has the order of its bases.

Where nothing gives it, it is inferred from the sources and receivers:

- ``Ground`` is a surface for the whole site, on which sound is propagated.
- ``barrier_base`` is one elevation for one barrier, from which its height is measured. A design writes it as
  the barrier's GROUND, and the surface then passes through it.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from hicnom_py.geometry.arrays import CHUNK, Floats, slices
from hicnom_py.geometry.plane import Point
from hicnom_py.geometry.segments import nearest_fractions
from hicnom_py.site.basis import USUAL_HEIGHT, Basis, GroundLine, ground_line
from hicnom_py.site.layers import terrain_in
from hicnom_py.site.terrain import Terrain
from hicnom_py.task.methods import METHODS
from hicnom_py.task.model import (
    FEET_PER_UNIT,
    UNIT_SYMBOL,
    Barrier,
    Task,
    named_sources,
    receiver_label,
    source_points,
)
from hicnom_py.task.phases import whole_file

# The surface takes these in any units, so that a site has the same levels in feet and in metres.
USUAL_SOURCE_FT, USUAL_RECEIVER_FT = USUAL_HEIGHT["source"]["feet"], USUAL_HEIGHT["receiver"]["feet"]
_BURIED_FT = 1.0
_TALLEST_SOURCE_FT = 20.0
_MOST_KNOWN = 500
_LEVEL_GROUND_FT = 3.0
_AS_NEAR = 1.5
_MOST_SECTIONS = 50


class _Standing(NamedTuple):
    """A receiver, or one point of a source: evidence of the ground below it."""

    kind: str  # "source" or "receiver"
    name: str
    point: Point
    height: float | None  # its HEIGHT note


def _standing(task: Task) -> list[_Standing]:
    sources = [
        _Standing("source", name, point, source.height)
        for name, source in named_sources(task)
        for point in source_points(source)
    ]
    receivers = [
        _Standing("receiver", receiver_label(task, k), Point(r.x, r.y, r.z), r.height)
        for k, r in enumerate(task.receivers)
    ]
    return sources + receivers


class Ground:
    """The terrain, or else a surface through the ground that the file's notes give."""

    def __init__(self, task: Task, terrain: Terrain | None) -> None:
        self._task, self.terrain = whole_file(task), terrain
        self._feet_per_unit = FEET_PER_UNIT[task.units]

    @cached_property
    def known(self) -> Floats:
        """Return points (any, 3) on the ground, by the file's HEIGHT and GROUND notes."""
        task = self._task
        rows = [(x, y, z - height) for _, _, (x, y, z), height in _standing(task) if height is not None]
        rows += [(x, y, b.ground) for b in task.barriers if b.ground is not None for x, y, _ in b.points]
        points = np.unique(np.reshape(rows, (-1, 3)).round(6), axis=0)
        return points[:: len(points) // _MOST_KNOWN + 1]

    @cached_property
    def _level(self) -> float:
        """Return 0 if the elevations could be heights, or else a usual height under the lowest of them."""
        things = _standing(self._task)
        if (
            0
            <= min((thing.point.z for thing in things), default=0) * self._feet_per_unit
            <= _TALLEST_SOURCE_FT
        ):
            return 0.0
        return min(thing.point.z - USUAL_HEIGHT[thing.kind]["feet"] / self._feet_per_unit for thing in things)

    def elevations(self, points: Floats) -> Floats:
        """Return the terrain under points (any, 2 or more), or else the known ground, by inverse distance."""
        if self.terrain:
            return self.terrain.elevations(points[:, 0], points[:, 1]) if len(points) else np.zeros(0)
        known = self.known
        if not len(known) or not np.ptp(known[:, 2]):
            return np.full(len(points), known[0, 2] if len(known) else self._level)
        ground = np.empty(len(points))
        for some in slices(len(points), CHUNK // len(known)):
            weights = (((points[some, None, :2] - known[:, :2]) ** 2).sum(axis=2) + 1e-6) ** -2
            ground[some] = weights @ known[:, 2] / weights.sum(axis=1)
        return ground

    def heights(self, points: Floats, usual_ft: float) -> Floats:
        """Return the heights of points with no HEIGHT. Ground that is only inferred buries none of them."""
        heights = points[:, 2] - self.elevations(points)
        return heights if self.terrain else np.where(heights >= 0, heights, usual_ft / self._feet_per_unit)


def barrier_base(task: Task, barrier: Barrier, method: str) -> GroundLine:
    """Return the ground under a barrier's points.

    The terrain counts only by a method that models it. It then replaces a GROUND that it buries, as it does
    that of a drawn wall on a slope.
    """
    count, given, under = len(barrier.points), None, None
    if METHODS[method].models_site:
        x, y, _ = np.array(barrier.points, float).T
        if terrain := terrain_in(task, (x.min(), y.min(), x.max(), y.max())):
            under = terrain.elevations(x, y).tolist()
    if barrier.ground is not None:
        depths = (np.array(under or [np.nan]) - barrier.ground) * FEET_PER_UNIT[task.units]
        if not (depths.max() > _BURIED_FT and depths.min() > -_BURIED_FT):
            given = [barrier.ground] * count
    return ground_line(count, given, under) if given or under else inferred_base(task, barrier)


class _GroundBeside(NamedTuple):
    elevation: float
    distance: float  # from the barrier
    noted: bool  # whether a HEIGHT note gives it
    words: str


def inferred_base(task: Task, barrier: Barrier) -> GroundLine:
    """Return a base interpolated, by distance, between the ground of the nearest source and receiver.

    Where the two agree to 3 ft the site is level, and the better known or else the higher is taken as it is.
    """

    def base(elevation: float, inferred_from: str) -> GroundLine:
        return GroundLine([elevation] * len(barrier.points), Basis.INFERRED, inferred_from)

    things = _standing(task)
    kinds = ([thing for thing in things if thing.kind == kind] for kind in ("source", "receiver"))
    grounds = [_ground_beside(barrier, alike, task.units) for alike in kinds if alike]
    if not grounds:
        return base(min(point.z for point in barrier.points), "its own lowest top")
    first, last = grounds[0], grounds[-1]
    if abs(first.elevation - last.elevation) * FEET_PER_UNIT[task.units] <= _LEVEL_GROUND_FT:
        best = max(grounds, key=lambda ground: (ground.noted, ground.elevation))
        return base(round(best.elevation, 2), best.words)
    fraction = first.distance / (first.distance + last.distance or 1)
    between = first.elevation + fraction * (last.elevation - first.elevation)
    return base(round(between, 2), f"a slope from {first.words} to {last.words}")


def _ground_beside(barrier: Barrier, things: list[_Standing], units: str) -> _GroundBeside:
    """Return the lowest ground of those things that are about nearest: the others may be on upper floors."""
    positions = np.array([thing.point[:2] for thing in things]).T
    corners = np.array([point[:2] for point in barrier.points])
    corners = corners[np.unique(np.linspace(0, len(corners) - 1, _MOST_SECTIONS + 1).astype(int))][..., None]
    distances = np.full(len(things), np.inf)
    for first, span in zip(corners[:-1], np.diff(corners, axis=0), strict=True):
        start = first - positions
        distances = np.minimum(distances, np.hypot(*(start + span * nearest_fractions(start, span))))

    def ground(k: int) -> _GroundBeside:
        kind, name, point, height = things[k]
        taken = USUAL_HEIGHT[kind][units] if height is None else height
        less = "its HEIGHT" if height is not None else f"a usual {taken:g} {UNIT_SYMBOL[units]}"
        words = f"the ground at {kind} {name} (Z = {point.z:g}, less {less})"
        return _GroundBeside(point.z - taken, float(distances[k]), height is not None, words)

    near = map(ground, np.flatnonzero(distances <= _AS_NEAR * distances.min() + 1e-6).tolist())
    return min(near, key=lambda found: (not found.noted, round(found.elevation, 6)))

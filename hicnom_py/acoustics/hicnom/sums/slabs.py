"""The mean spreading of an area: the integral over all the strips of each of its slabs."""

import numpy as np

from hicnom_py.acoustics.hicnom.layout.areas import Slab
from hicnom_py.acoustics.hicnom.layout.scene import Propagation
from hicnom_py.acoustics.hicnom.paths.shadows import Fans
from hicnom_py.acoustics.hicnom.sums.fans import open_stretches, shield
from hicnom_py.acoustics.hicnom.sums.quadrature import FOR_MAPS, Precision, integrate
from hicnom_py.geometry.arrays import CHUNK, Floats, Indices, cross, slices
from hicnom_py.geometry.segments import Segments


def slab_means(
    slab: Slab, part: int, receivers: Floats, propagation: Propagation, precision: Precision
) -> Floats:
    """Return the mean spreading (receivers,) over a slab. ``propagation`` needs only the walls that matter.

    mean = integral over v of (a strip's length x its mean spreading) dv / (the strips' mean length)
    """
    receiver, low, high = _smooth_ranges(slab, receivers, propagation.walls)
    mean_length = np.hypot(*np.diff(slab.strips(np.array([0.5])), axis=0)[0, :2, 0])

    def across(u: Floats, which: Indices | slice) -> list[Floats]:
        v = low[which] + (high[which] - low[which]) * u
        owner = np.broadcast_to(receiver[which], v.shape).ravel()
        values = np.empty(v.size)
        for some in slices(v.size, CHUNK // 2 // (1 + propagation.walls.size // 4)):
            position = receivers.take(owner[some], axis=1)
            start, end = slab.strips(v.ravel()[some]) - position
            means = _strip_means(start, end, position, part, propagation, precision)
            values[some] = means * np.hypot(*(end - start)[:2])
        return [values.reshape(v.shape)]

    outer = Precision(np.float64, max(precision.tolerance, 1e-2), min(precision.least_splits, 1))
    return np.bincount(receiver, integrate(across, outer) * (high - low), receivers.shape[1]) / mean_length


def _strip_means(
    start: Floats,
    end: Floats,
    position: Floats,
    part: int,
    propagation: Propagation,
    precision: Precision,
) -> Floats:
    """Return the mean spreading of strips, each given from its own receiver."""
    walls, exponent, rules, _ = propagation
    if not walls.size:
        return open_stretches(start, end, 0.0, 1.0, exponent)
    fans = Fans(start[:, None], end[:, None], position[:, None], np.array(part))
    possible = np.ones((1, walls.size), bool)
    if not (rules.compare_each_ray and precision is FOR_MAPS):
        return shield(open_stretches(start, end, 0.0, 1.0, exponent), fans, possible, propagation, precision)
    # No ray is louder than over open ground, so a map needs that mean only where no wall is in the way.
    means = shield(np.full(start.shape[1], np.inf), fans, possible, propagation, precision)
    if (free := np.flatnonzero(means == np.inf)).size:
        means[free] = open_stretches(start.take(free, axis=1), end.take(free, axis=1), 0.0, 1.0, exponent)
    return means


def _smooth_ranges(slab: Slab, receivers: Floats, walls: Segments) -> tuple[Indices, Floats, Floats]:
    """Cut the way across the slab wherever a shadow's edge enters or leaves, so no narrow beam is missed."""
    count = receivers.shape[1]
    marks = [np.zeros((1, count)), np.ones((1, count))]
    if walls.size:
        v, w = walls.start[..., None] - receivers[:, None], walls.end[..., None] - receivers[:, None]
        sense = cross(v, w) > 0
        # A vertex casts no edge where the wall goes on from it in the same sense.
        goes_on = (walls.end[:, :-1] == walls.start[:, 1:]).all(axis=0)[:, None] & (sense[:-1] == sense[1:])
        edge = np.zeros((1, count), bool)
        smooth = np.concatenate((edge, goes_on, goes_on, edge))
        rays = np.concatenate((v, w), axis=1)
        for first, last in zip(slab.first, slab.last, strict=True):
            side = (last - first)[:, None, None]
            marks.append(np.where(smooth, 0, _meeting(first[:, None, None] - receivers[:, None], side, rays)))
            crossing = _meeting(first[:, None] - walls.start, side[:, 0], walls.end - walls.start)
            beside = _meeting(walls.start - first[:, None], walls.end - walls.start, side[:, 0])
            marks.append(np.repeat(crossing[(beside > 0) & (beside < 1), None], count, axis=1))
    cuts = np.sort(np.concatenate(marks), axis=0)
    k, receiver = np.nonzero(np.diff(cuts, axis=0) > 1e-9)
    return receiver, cuts[k, receiver], cuts[k + 1, receiver]


def _meeting(start: Floats, span: Floats, direction: Floats) -> Floats:
    """Return the fraction of a segment, kept within it, where it meets a line through the origin."""
    slant = cross(span, direction)
    return np.clip(cross(direction, start) / np.where(slant == 0, np.inf, slant), 0, 1)

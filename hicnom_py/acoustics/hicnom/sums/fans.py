"""The mean spreading of source segments at receivers, past any walls. Tables, maps and areas all use it."""

from collections.abc import Iterator

import numpy as np

from hicnom_py.acoustics.hicnom.layout.scene import Propagation
from hicnom_py.acoustics.hicnom.paths.rays import RayFamily
from hicnom_py.acoustics.hicnom.paths.shadows import Fans, Stretches, of_first_barrier, partition, shadows
from hicnom_py.acoustics.hicnom.spreading import line_spreading, point_spreading
from hicnom_py.acoustics.hicnom.sums.quadrature import Precision, integrate
from hicnom_py.geometry.arrays import CHUNK, Flags, Floats, Indices, cross, slices
from hicnom_py.geometry.segments import Segments


def fans_to(sources: Segments, receivers: Floats) -> Fans:
    """Return the fans from every receiver (3, receivers) to every source."""
    receiver = receivers[:, None]
    part = sources.owner[:, None]
    return Fans(sources.start[..., None] - receiver, sources.end[..., None] - receiver, receiver, part)


def open_means(sources: Segments, receivers: Floats, exponent: float, precision: Precision) -> Floats:
    """Return the mean spreading (sources, receivers) over open ground: a line's integral / its length."""
    centre = receivers[:2, :1]
    start, around = sources.start[:2] - centre, receivers[:2] - centre
    lengths, extent = sources.lengths, np.abs(around).max()
    points = lengths == 0
    # The line integral is a difference, which single precision cannot take far from a short line.
    coarse = ((np.hypot(*start) + extent < 2000 * lengths) | points).all() and extent < 2e4
    dtype = precision.dtype if coarse and np.abs(start).max() < 1e7 else np.float64
    x, y = around.astype(dtype)
    means = np.empty((sources.size, len(x)), dtype)
    if points.any():
        east, north = start[:, points, None].astype(dtype)
        means[points] = point_spreading((east - x) ** 2 + (north - y) ** 2, exponent)
    if not points.all():
        lines = ~points
        start, lengths = start[:, lines], lengths[lines]
        unit = (sources.end - sources.start)[:2, lines] / lengths
        to_start = (start * unit).sum(axis=0)
        columns = np.array((*unit, to_start, to_start + lengths, cross(unit, start), lengths), dtype)[
            ..., None
        ]
        east, north, first, last, offset, length = columns
        along = east * x + north * y
        means[lines] = (
            line_spreading(first - along, last - along, offset + north * x - east * y, exponent) / length
        )
    return means


def open_stretches(
    start: Floats, end: Floats, low: Floats | float, high: Floats | float, exponent: float
) -> Floats:
    """Return what the stretch from ``low`` to ``high`` of each fan adds to its mean, over open ground."""
    span = end[:2] - start[:2]
    length = np.maximum(np.sqrt(span[0] ** 2 + span[1] ** 2), 1e-30)
    to_start = (start[0] * span[0] + start[1] * span[1]) / length
    line = line_spreading(
        to_start + low * length, to_start + high * length, cross(span, start) / length, exponent
    )
    point = length < 1e-6
    if point.any():
        return np.where(
            point, point_spreading(start[0] ** 2 + start[1] ** 2, exponent) * (high - low), line / length
        )
    return np.maximum(line, 0) / length


def batches(hidden: Stretches) -> Iterator[Stretches]:
    """Partition shadows into gaps and hidden stretches, in batches that fit the cache."""
    for stretches in partition(hidden):
        for some in slices(len(stretches.fan), CHUNK // 2 // max(len(stretches.wall), 1)):
            yield stretches.pick(some)


def shield(
    means: Floats, fans: Fans, possible: Flags, propagation: Propagation, precision: Precision
) -> Floats:
    """Return the fans' mean spreading past the walls, given their ``means`` over open ground.

        mean = min(open mean, the gaps over open ground + the hidden stretches)

    The report's section 2.1.4 (page 7): a barrier never raises a level.
    """
    hidden = shadows(fans, propagation.walls, possible)
    if not hidden.fan.size:
        return means
    if propagation.rules.first_barrier_only:
        hidden = of_first_barrier(hidden, propagation.walls, means.size)
    fans = fans.flat()
    total = np.zeros(means.size)
    for stretches in batches(hidden):
        fan, low, high, wall = stretches
        if len(wall):
            added = _hidden_stretches(
                RayFamily(fans, stretches, propagation, precision.dtype), propagation, precision
            )
        else:
            added = open_stretches(
                fans.start.take(fan, axis=1), fans.end.take(fan, axis=1), low, high, propagation.exponent
            )
        np.add.at(total, fan, added)
    shielded = total.reshape(means.shape)
    return np.where(shielded > 0, np.minimum(shielded, means), means)


def _hidden_stretches(family: RayFamily, propagation: Propagation, precision: Precision) -> Floats:
    """Return what each hidden stretch adds to its fan's mean: the integral of (50 / r)² x transmission.

    A shielded ray loses its ground attenuation, so n is 0 here.
    """

    def passed(u: Floats, which: Indices | slice) -> tuple[Floats, ...]:
        rays = family.rays(u, which)
        fresnel = rays.fresnel_numbers()
        ground = None
        if propagation.rules.compare_each_ray and propagation.exponent:
            ground = rays.over_ground(propagation.exponent)
        factor = propagation.spectra.transmission(fresnel, family.parts[which], ground)
        factor /= rays.chord2
        # Two guides. The loss is flat at both ends of its curve, so samples can hide a dip in the Fresnel
        # number. And a kink can cancel a steep curve's third difference, but not its square's as well.
        guide = np.abs(fresnel, out=fresnel)
        guide += 0.01
        return factor, np.sqrt(guide, out=guide), factor * factor

    return family.weight * integrate(passed, precision)

"""Lmax: the intensity of the loudest single source, at full power, from its loudest position."""

import numpy as np

from hicnom_py.acoustics.hicnom.layout.scene import PlanScene, Propagation
from hicnom_py.acoustics.hicnom.paths.rays import RayFamily
from hicnom_py.acoustics.hicnom.paths.shadows import Fans, Stretches, shadows
from hicnom_py.acoustics.hicnom.spreading import point_spreading
from hicnom_py.acoustics.hicnom.sums.fans import batches, fans_to
from hicnom_py.acoustics.hicnom.sums.leq import blocks
from hicnom_py.geometry.arrays import Floats, slices
from hicnom_py.geometry.segments import nearest_fractions

# In the open an area is loudest on its edge. Behind a wall it may be louder further in.
_AREA_STRIPS = 21
_SAMPLES, _ZOOMS = 17, 3
_MOST_STRETCHES = 512  # at one time: each has many samples, and memory is short


def lmax_intensities(scene: PlanScene, receivers: Floats) -> Floats:
    """Return the Lmax intensity (receivers,). All are NaN if some source's full-power level is not known.

        I = the greatest, over every position of every source, of Imax x point spreading x transmission

    The report has no Lmax. This is its point source (section 2.1.1) at full power.
    """
    sources = scene.outlines(_AREA_STRIPS if scene.propagation.walls.size else 0)
    full_powers = np.array([scene.emitters[k].lmax_intensity for k in sources.owner])
    if np.isnan(full_powers).any():
        return np.full(receivers.shape[1], np.nan)
    propagation = scene.propagation
    loudest = np.zeros(receivers.shape[1])
    for rows, columns, near, possible in blocks(sources, receivers, propagation.walls):
        fans = fans_to(sources.pick(rows), near)
        best = _open_maxima(fans.start, fans.end, 0.0, 1.0, propagation.exponent)
        if possible.any():
            hidden = shadows(fans, propagation.walls, possible)
            flat, fans = best.reshape(-1), fans.flat()
            flat[hidden.fan[hidden.high > hidden.low]] = 0
            for stretches in batches(hidden):
                for some in map(stretches.pick, slices(len(stretches.fan), _MOST_STRETCHES)):
                    np.maximum.at(flat, some.fan, _stretch_maxima(fans, some, propagation))
        loudest[columns] = np.maximum(loudest[columns], (best * full_powers[rows, None]).max(axis=0))
    return loudest


def _open_maxima(
    start: Floats, end: Floats, low: Floats | float, high: Floats | float, exponent: float
) -> Floats:
    x, y = (start + (end - start) * np.clip(nearest_fractions(start, end - start), low, high))[:2]
    return np.ascontiguousarray(point_spreading(x * x + y * y, exponent))


def _stretch_maxima(fans: Fans, stretches: Stretches, propagation: Propagation) -> Floats:
    """Return the greatest spreading x transmission in each stretch. The 1981 rules apply ray by ray."""
    fan, low, high, wall = stretches
    if not len(wall):
        return _open_maxima(fans.start[:, fan], fans.end[:, fan], low, high, propagation.exponent)
    if propagation.rules.first_barrier_only:
        barrier = propagation.walls.owner[wall]
        stretches = stretches._replace(wall=np.where(barrier == barrier[0], wall, wall[0]))
    family = RayFamily(fans, stretches, propagation, np.float64)
    centre, reach = np.full(len(fan), 0.5), 0.5
    for _ in range(_ZOOMS + 1):
        u = np.clip(centre + reach * np.linspace(-1, 1, _SAMPLES)[:, None], 0, 1)
        rays = family.rays(u, slice(None))
        ground = rays.over_ground(propagation.exponent)
        factor = propagation.spectra.transmission(rays.fresnel_numbers(), family.parts, ground)
        values = factor * point_spreading(rays.to_source**2, 0.0)
        centre, reach = u[values.argmax(axis=0), np.arange(len(fan))], 2 * reach / (_SAMPLES - 1)
    return values.max(axis=0)

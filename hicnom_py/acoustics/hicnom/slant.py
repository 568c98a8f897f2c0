"""What the height differences that the methods ignore would do to a level."""

import numpy as np

from hicnom_py.acoustics.hicnom.layout.scene import PlanScene
from hicnom_py.acoustics.hicnom.spreading import line_spreading
from hicnom_py.acoustics.hicnom.sums.leq import part_intensities
from hicnom_py.acoustics.hicnom.sums.quadrature import FOR_MAPS
from hicnom_py.geometry.arrays import CHUNK, Floats, cross, slices
from hicnom_py.geometry.segments import Segments, first_near, nearest_fractions
from hicnom_py.runtime.progress import tracked

# Beyond this many times the height difference in plan, slant distance moves a level by under 1 dB.
_REACH = 3.0
_AREA_STRIPS = 5
_SHORTEST_FT = 0.01  # a point is taken as a line this long


def slant_shifts(scene: PlanScene, receivers: Floats) -> Floats:
    """Return how each level would move if sound spread by slant distance [dB]; 0 if by under 1 dB.

    Each part's intensity is scaled by its spreading at r² + dz², over its spreading at r². dz is taken
    where a segment is nearest.
    """
    pieces, shifts = scene.outlines(_AREA_STRIPS), np.zeros(receivers.shape[1])
    if not (pieces.size and receivers.size):
        return shifts
    heights = np.concatenate((pieces.start[2], pieces.end[2]))
    most_ft = max(heights.max() - receivers[2].min(), receivers[2].max() - heights.min())
    near = np.flatnonzero(first_near(pieces, receivers, _REACH * most_ft) >= 0)
    for some in tracked(list(slices(len(near), CHUNK // pieces.size)), "Checking height differences"):
        chosen = receivers[:, near[some]]
        heard = part_intensities(scene, chosen, FOR_MAPS)
        in_plan, slanting = np.zeros((2, *heard.shape))
        for total, rising in ((in_plan, False), (slanting, True)):
            np.add.at(total, pieces.owner, _spreading(pieces, chosen, scene.propagation.exponent, rising))
        ratios = np.divide(slanting, in_plan, out=np.ones_like(heard), where=(in_plan > 0) & (slanting > 0))
        shifts[near[some]] = 10 * np.log10((heard * ratios).sum(axis=0) / heard.sum(axis=0))
    return shifts


def _spreading(pieces: Segments, receivers: Floats, exponent: float, rising: bool) -> Floats:
    """Return the integral of spreading (pieces, receivers). ``rising`` adds dz to each offset."""
    start, span = pieces.start[..., None] - receivers[:, None], (pieces.end - pieces.start)[..., None]
    span[0, pieces.lengths < _SHORTEST_FT] = _SHORTEST_FT
    length = np.hypot(span[0], span[1])
    to_start, offset = (start[0] * span[0] + start[1] * span[1]) / length, cross(start, span) / length
    if rising:
        offset = np.hypot(offset, start[2] + span[2] * nearest_fractions(start, span))
    return line_spreading(to_start, to_start + length, offset, exponent)

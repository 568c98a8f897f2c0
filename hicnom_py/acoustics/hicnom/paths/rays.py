r"""The rays of a hidden stretch, as a function of one parameter u from 0 to 1.

      source  o-----------o          Let e0 and e1 be unit vectors from the receiver to the stretch's ends,
               \    |    /           and e = (1 - u) e0 + u e1, the chord between them.
      wall    ==\===|===/==
                 \  |  /             Along e, a straight line is met at the distance |e| / nearness, where
               e0 +-+-+ e1           its *nearness* is linear in u. So is its *slope*: its height above
                   \|/               the receiver there, times its nearness.
                receiver

The spreading of a line over hard ground (the report's section 2.1.2, with n = 0) becomes

    ds / r² = length du / (r0 r1 |e|²)

which is nearly even in u from any side, and needs no trigonometry.
"""

from typing import Any, NamedTuple

import numpy as np

from hicnom_py.acoustics.hicnom.diffraction import HALF_SOUND_SPEED_FT_S, path_difference
from hicnom_py.acoustics.hicnom.layout.scene import Propagation
from hicnom_py.acoustics.hicnom.paths.shadows import Fans, Stretches
from hicnom_py.acoustics.hicnom.spreading import REFERENCE_FT, open_ground_factor
from hicnom_py.geometry.arrays import Floats, Indices, cross

# All that is linear in u is packed in one array, so that one multiplication serves it. These are its first
# rows. A row of wall nearness for each layer follows, and then a row of top slope for each layer.
_SOURCE_NEARNESS, _SOURCE_SLOPE, _SOURCE_ROWS = 0, 1, 2


class Rays(NamedTuple):
    """Single rays (samples, stretches): plan distances from the receiver, and heights above it [ft].

    ``to_wall`` and ``top_height`` have a first axis of layers.
    """

    to_source: Floats
    source_height: Floats
    to_wall: Floats
    top_height: Floats
    fresnel_per_ft: Floats
    chord2: Floats  # |e|²

    def fresnel_numbers(self) -> Floats:
        """Return N = delta x frequency / 580 for each ray, over the wall with the largest delta."""
        deltas = path_difference(self.to_wall, self.top_height, self.to_source, self.source_height)
        fresnel = deltas[0] if len(deltas) == 1 else deltas.max(axis=0)
        fresnel *= self.fresnel_per_ft
        return fresnel

    def over_ground(self, exponent: float) -> Floats:
        """Return the attenuation factor of open ground instead."""
        return open_ground_factor(self.to_source, exponent)


class RayFamily:
    """The rays of some stretches. A fan's mean spreading over hard ground sums ``weight`` du / |e|²."""

    def __init__(
        self, fans: Fans, stretches: Stretches, propagation: Propagation, dtype: type[np.floating[Any]]
    ) -> None:
        fan, low, high, wall = stretches
        walls, self.parts = propagation.walls, fans.part.take(fan)
        ends = np.empty((3, 2, len(fan)))  # x, y, z of each stretch's two ends, from its receiver
        for axis in range(3):
            start = fans.start[axis].take(fan, out=ends[axis, 0], mode="clip")
            end = fans.end[axis].take(fan, out=ends[axis, 1], mode="clip")
            span = end - start
            np.add(start, span * high, out=end)
            start += span * low
        nearness = 1 / np.sqrt(ends[0] * ends[0] + ends[1] * ends[1])
        ends *= nearness
        east, north, source_slope = ends  # the first two are now e0 and e1
        self.weight = (high - low) * REFERENCE_FT**2 * nearness[0] * nearness[1]

        corner = walls.start.take(wall, axis=1)
        corner -= fans.receiver.take(fan, axis=1)[:, None]
        run = (walls.end - walls.start).take(wall, axis=1)
        scale = 1 / cross(corner, run)
        directions = ends[:, :, None]
        # The limits matter only to a ray that rounding has put just off the wall.
        wall_nearness = np.maximum(cross(directions, run) * scale, nearness[:, None])
        along = np.minimum(np.maximum(cross(corner, directions) * scale, 0), wall_nearness)

        layers = len(wall)
        self._wall_nearness = slice(_SOURCE_ROWS, _SOURCE_ROWS + layers)
        self._top_slope = slice(_SOURCE_ROWS + layers, None)
        self._linear = linear = np.empty((2, _SOURCE_ROWS + 2 * layers, len(fan)), dtype)
        linear[:, _SOURCE_NEARNESS], linear[:, _SOURCE_SLOPE] = nearness, source_slope
        linear[:, self._wall_nearness] = wall_nearness
        linear[:, self._top_slope] = corner[2] * wall_nearness + run[2] * along
        linear[1] -= linear[0]  # from the values at u = 0 and 1, to the first and its change
        self._middle_chord2 = (((east[0] + east[1]) ** 2 + (north[0] + north[1]) ** 2) / 4).astype(dtype)
        frequencies = propagation.spectra.frequencies.take(self.parts)
        self._fresnel_per_ft = (frequencies / HALF_SOUND_SPEED_FT_S).astype(dtype)

    def rays(self, u: Floats, which: Indices | slice) -> Rays:
        """Return the rays at ``u`` (samples, stretches), in some of the stretches."""
        first, change = self._linear[..., which] if isinstance(which, slice) else self._linear.take(which, 2)
        rows = change[:, None] * u
        rows += first[:, None]
        middle = self._middle_chord2[which]
        chord2 = (1 - middle) * (1 - 2 * u) ** 2
        chord2 += middle
        chord = np.sqrt(chord2)

        # In place: height = slope / nearness, and then distance = |e| / nearness.
        to_source, source_height = rows[_SOURCE_NEARNESS], rows[_SOURCE_SLOPE]
        to_wall, top_height = rows[self._wall_nearness], rows[self._top_slope]
        source_height /= to_source
        top_height /= to_wall
        np.divide(chord, to_source, out=to_source)
        np.divide(chord, to_wall, out=to_wall)
        return Rays(to_source, source_height, to_wall, top_height, self._fresnel_per_ft[which], chord2)

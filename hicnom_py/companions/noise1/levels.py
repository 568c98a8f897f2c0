"""The L10 at any points, from every straight piece of road within reach (report 75-R32 and its listing)."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hicnom_py.common.decibels import intensity, level
from hicnom_py.companions.noise1.model import Point, Road
from hicnom_py.geometry.arrays import Floats
from hicnom_py.runtime.progress import progress

BACKGROUND_DBA = 45.0
CUTOFF_FT = 2500.0
# The model skips a piece for a point on its line. Turning the map leaves such a point this near, not on it.
_ON_LINE_FT = 1e-6
_PAIRS_AT_ONCE = 8192

# L10 - L50 [dB] against flow x distance / speed [vehicle-feet per mile].
_LOG_DENSITIES = np.log([20, 100, 200, 300, 600, 1500, 3000, 6000, 15000, 40000, 100000])
_SPREADS_DB = (13.1, 12.8, 12.0, 10.87, 8.19, 5.63, 4.0, 3.0, 2.13, 1.5, 1.26)
_DENSEST_SPREAD_DB = 1.13


class L10ByCutoff(NamedTuple):
    """L10 [dBA] under each cut-off: to a piece's nearer end, as in 1975, or to its nearest point."""

    ends: Floats
    nearest: Floats


def spread_db(density: Floats) -> Floats:
    """Return K(u) = L10 - L50 [dB], in the shape of ``density``.

    u is flow x distance / speed [vehicle-feet per mile], above 0. K is linear in log u between the table's
    values. The step down past the table is faithful.
    """
    return np.interp(np.log(density), _LOG_DENSITIES, _SPREADS_DB, right=_DENSEST_SPREAD_DB)


def _streams(road: Road) -> tuple[float, float, float, float]:
    """Return the cars' L50 as an intensity at 100 ft and their number per mile, then the trucks'.

        cars     Ic = 10^-0.1 Vc Sc^2 tanh(0.119 Vc/Sc)       Vc = max(Q (1 - T), 1)
        trucks   It = 10^6.5 (Vt/St) tanh(0.119 Vt/St)        Vt = max(Q T, 1)

    Q is the flow [vehicles an hour], T the truck fraction, and Sc and St the speeds [mph].
    """
    flow, truck_fraction, truck_mph, car_mph, _ = road.traffic
    cars, trucks = max(flow * (1.0 - truck_fraction), 1.0), max(flow * truck_fraction, 1.0)
    cars_per_mile, trucks_per_mile = cars / car_mph, trucks / truck_mph
    return (
        intensity(-1.0) * cars * car_mph**2 * math.tanh(0.119 * cars_per_mile),
        cars_per_mile,
        intensity(65.0) * trucks_per_mile * math.tanh(0.119 * trucks_per_mile),
        trucks_per_mile,
    )


class Network:
    """The straight pieces of the roads that are not silent."""

    def __init__(self, roads: Iterable[Road]) -> None:
        rows = []
        for road in roads:
            if not road.silent:
                streams = _streams(road)
                rows += [
                    (*a, *b, *streams) for a, b in pairwise(road.points) if math.dist(a, b) > _ON_LINE_FT
                ]
        table = np.array(rows, dtype=float).reshape(-1, 8)
        # A row for each piece: x, y of its start; x, y of its end; Ic, Vc/Sc, It, Vt/St.
        self._starts, self._ends, self._streams = table[:, 0:2], table[:, 2:4], table[:, 4:]
        self._low = np.minimum(self._starts, self._ends) - CUTOFF_FT
        self._high = np.maximum(self._starts, self._ends) + CUTOFF_FT

    def pieces_in_reach(self, places: Sequence[Point]) -> float:
        """Estimate how many pieces a point must be tried against, from a sample of the points."""
        sample = places[:: len(places) // 97 + 1]
        counts = [((self._low <= point) & (self._high >= point)).all(axis=1).sum() for point in sample]
        return float(sum(counts)) / max(len(counts), 1)

    def levels(self, places: ArrayLike) -> L10ByCutoff:
        """Return the L10 [dBA], shape (points,), at ``places`` [ft], shape (..., 2).

            L10 = 10 log(10^4.5 + sum of E over the pieces in reach)

        The first term is the 45 dB background, and E is as in ``_intensities``.
        """
        points = np.asarray(places, dtype=float).reshape(-1, 2)
        totals = np.full((2, len(points)), intensity(BACKGROUND_DBA))
        # Halving the points until a batch is small keeps the memory level, and sheds far pieces early.
        batches = [(np.arange(len(points)), np.arange(len(self._starts)))] if len(points) else []
        with progress("Computing levels") as advance:
            done = 0
            while batches:
                chosen, pieces = batches.pop()
                here = points[chosen]
                low, high = here.min(axis=0), here.max(axis=0)
                pieces = pieces[((self._low[pieces] <= high) & (self._high[pieces] >= low)).all(axis=1)]
                if len(chosen) > 1 and len(chosen) * len(pieces) > _PAIRS_AT_ONCE:
                    half = len(chosen) // 2
                    order = chosen[np.argpartition(here[:, np.argmax(high - low)], half)]
                    batches += [(order[:half], pieces), (order[half:], pieces)]
                    continue
                if len(pieces):
                    totals[:, chosen] += self._intensities(here, pieces)
                done += len(chosen)
                advance(done / len(points))
        return L10ByCutoff(*(np.fromiter(map(level, row), float, len(row)) for row in totals))

    def _intensities(self, points: Floats, pieces: NDArray[np.intp]) -> list[Floats]:
        """Return the sum of E at each point, shape (points,), under each cut-off.

            E = G (Ic 10^(K(Vc d/Sc)/10) + It 10^(K(Vt d/St)/10))
            G = max(theta, |10/r1 - 10/r2|) / pi / max((d/100)^1.5, d/100, 0.1)

        d is the distance to the piece's line, r1 and r2 those to its ends [ft], and theta the angle that it
        subtends [rad]. Ic and It come from ``_streams``, and K is ``spread_db``. ``points`` has the shape
        (points, 2) and ``pieces`` holds indices. The working arrays are (points, pieces) as far as ``heard``,
        and then have one value for each pair that is heard.
        """
        (x1, y1), (x2, y2) = self._starts[pieces].T, self._ends[pieces].T
        length = np.hypot(x2 - x1, y2 - y1)
        cos, sin = (x2 - x1) / length, (y2 - y1) / length
        dx, dy = x1 - points[:, :1], y1 - points[:, 1:]
        d = np.abs(dx * sin - dy * cos)
        # How far along the piece's line each end lies from the foot of the perpendicular.
        s1 = dx * cos + dy * sin
        s2 = s1 + length
        beyond = np.maximum(np.maximum(s1, -s2), 0.0)
        heard = (d > _ON_LINE_FT) & (d * d + beyond * beyond <= (CUTOFF_FT + _ON_LINE_FT) ** 2)
        point, piece = np.nonzero(heard)
        d, s1, s2 = d[heard], s1[heard], s2[heard]

        r1, r2 = np.sqrt(d * d + s1 * s1), np.sqrt(d * d + s2 * s2)
        theta = np.arctan2(d * length[piece], d * d + s1 * s2)
        # The report's equations lack this division by pi; its listing and its printed run have it.
        angle_fraction = np.maximum(theta, np.abs(10.0 / r1 - 10.0 / r2)) / math.pi
        spreading = np.maximum(np.maximum((d / 100.0) ** 1.5, d / 100.0), 0.1)
        cars, cars_per_mile, trucks, trucks_per_mile = self._streams[pieces[piece]].T
        energy = (angle_fraction / spreading) * (
            cars * 10.0 ** (spread_db(cars_per_mile * d) / 10.0)
            + trucks * 10.0 ** (spread_db(trucks_per_mile * d) / 10.0)
        )
        end_in_reach = np.minimum(r1, r2) <= CUTOFF_FT + _ON_LINE_FT
        sums = (np.bincount(point, part, len(points)) for part in (energy * end_in_reach, energy))
        return [total.astype(float) for total in sums]

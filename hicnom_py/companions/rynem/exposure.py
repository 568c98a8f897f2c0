"""The people behind a property line who hear more than 55 dB, in 1 dB steps (EPA 550/9-82-203-C)."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hicnom_py.common.decibels import energy_sum, intensity, level
from hicnom_py.companions.rynem.levels import spreading_db
from hicnom_py.companions.rynem.model import BAND_COUNT

THRESHOLD_DB = 55.0
_FULL_IMPACT_DB = 20.0  # above the threshold
_SQUARE_FT_PER_SQUARE_MILE = 5280.0**2
_MOVING_AIR_DB_PER_FT, _FIXED_AIR_DB_PER_FT = 0.002, 0.005


class Exposure(NamedTuple):
    """PE, the population exposed, and ENI, the equivalent number impacted: in all and by band."""

    pe: float = 0.0
    eni: float = 0.0
    band_pe: tuple[float, ...] = (0.0,) * BAND_COUNT
    band_eni: tuple[float, ...] = (0.0,) * BAND_COUNT

    def plus(self, other: "Exposure", weight: float = 1.0) -> "Exposure":
        """Return this exposure with that of other people, counted ``weight`` times."""
        return Exposure(
            self.pe + weight * other.pe,
            self.eni + weight * other.eni,
            tuple(a + weight * b for a, b in zip(self.band_pe, other.band_pe, strict=True)),
            tuple(a + weight * b for a, b in zip(self.band_eni, other.band_eni, strict=True)),
        )

    def overlaid(self, other: "Exposure") -> "Exposure":
        """Return this exposure with another of the same people: impacts add, but nobody counts twice."""
        band_pe = tuple(map(max, self.band_pe, other.band_pe))
        return self.plus(other)._replace(pe=max(self.pe, other.pe), band_pe=band_pe)


class SourceGroup(NamedTuple):
    """The moving or the fixed sources of an area, heard as one. Distances are from the sources."""

    moving: bool
    line_ldn: float  # at the property line, less the residential loss
    line_ft: float
    background_ldn: float

    @property
    def _air_db_per_ft(self) -> float:
        return _MOVING_AIR_DB_PER_FT if self.moving else _FIXED_AIR_DB_PER_FT

    def _loss_db(self, distance_ft: float) -> float:
        spreading = spreading_db(self.moving) * math.log10(distance_ft / self.line_ft)
        return spreading + self._air_db_per_ft * (distance_ft - self.line_ft)

    def ldn_at(self, distance_ft: float) -> float:
        """Return L(d) [dBA] at d ft from the sources: the energy sum of the background and

            G - 10 k log(d / D) - b (d - D)

        G is ``line_ldn`` and D is ``line_ft``. For moving sources k = 1 and b = 0.002 dB/ft; for fixed
        ones k = 2 and b = 0.005 dB/ft.
        """
        return energy_sum((self.background_ldn, self.line_ldn - self._loss_db(distance_ft)))

    def distance_to(self, ldn: float, nearer_ft: float) -> float:
        """Return where the level has fallen to ``ldn``, searching outward from a nearer place."""
        loss_db = self.line_ldn - level(intensity(ldn) - intensity(self.background_ldn))
        spreading = spreading_db(self.moving) / math.log(10.0)
        # The loss is concave in the distance, so Newton's steps close in from below and never overshoot.
        distance_ft, step_ft = nearer_ft, math.inf
        while step_ft > 1e-9 * distance_ft:
            step_ft = (loss_db - self._loss_db(distance_ft)) / (spreading / distance_ft + self._air_db_per_ft)
            distance_ft += step_ft
        return max(distance_ft, nearer_ft)

    def ground_ft2(self, distance_ft: float, length_ft: float) -> float:
        """Return the ground [sq ft] behind the line, at D, within d ft: a strip, or the segment of a circle.

        moving   A(d) = (d - D) length
        fixed    A(d) = d^2 acos(D / d) - D sqrt(d^2 - D^2)
        """
        if self.moving:
            return (distance_ft - self.line_ft) * length_ft
        # As in the original, the segment may be longer than the area.
        half_chord_ft = math.sqrt((distance_ft - self.line_ft) * (distance_ft + self.line_ft))
        return distance_ft**2 * math.atan2(half_chord_ft, self.line_ft) - self.line_ft * half_chord_ft


def _edges(group: SourceGroup, width_ft: float) -> Iterator[tuple[float, float]]:
    """Yield the level and the distance of each slice's far edge, outward from the property line."""
    distance_ft, back_ft = group.line_ft, group.line_ft + width_ft
    back_ldn = group.ldn_at(back_ft)
    edge_ldn = math.ceil(group.ldn_at(distance_ft)) - 1
    while edge_ldn >= THRESHOLD_DB:
        if edge_ldn <= back_ldn:
            yield back_ldn, back_ft
            return
        distance_ft = group.distance_to(edge_ldn, distance_ft)
        yield edge_ldn, distance_ft
        edge_ldn -= 1


def group_exposure(
    group: SourceGroup, length_ft: float, width_ft: float, density: float, band_floors_db: Sequence[float]
) -> Exposure:
    """Return a group's exposure of an area with ``density`` people to the square mile.

        PE  = sum over the steps of (A(far) - A(near)) density / 5280^2
        ENI = the same sum, each slice weighted by (m - 55) / 20

    A is ``ground_ft2``, and m the mean of the Ldn at a slice's two edges [dBA].
    """
    band_pe, band_eni = [0.0] * BAND_COUNT, [0.0] * BAND_COUNT
    near_ldn, near_ft2 = group.ldn_at(group.line_ft), 0.0
    for far_ldn, far_ft in _edges(group, width_ft):
        far_ft2 = group.ground_ft2(far_ft, length_ft)
        people = max(far_ft2 - near_ft2, 0.0) * density / _SQUARE_FT_PER_SQUARE_MILE
        mean_ldn = (near_ldn + far_ldn) / 2.0
        band = max(bisect_left(band_floors_db, mean_ldn) - 1, 0)
        band_pe[band] += people
        band_eni[band] += people * (mean_ldn - THRESHOLD_DB) / _FULL_IMPACT_DB
        near_ldn, near_ft2 = far_ldn, far_ft2
    return Exposure(math.fsum(band_pe), math.fsum(band_eni), tuple(band_pe), tuple(band_eni))

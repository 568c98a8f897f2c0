"""The short method: one endless straight road, and at most one barrier.

The report's two nomographs are lost. The L10 formula is the complete method for such a road on absorbent
ground, with L10 = Leq + 2. The barrier formula's 0.8 and 1.2 are fitted to 14 printed readings.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from hicnom_py.common.decibels import intensity, level
from hicnom_py.companions.nchrp174.sources import HEAVY, VEHICLE_NAMES, Flow, diffraction_db

# Table 1 of the report. Category D has no limit, and E's applies indoors.
FHWA_L10_DBA = {"A": 60.0, "B": 70.0, "C": 75.0, "D": None, "E": 55.0}
FITTED = "The barrier formula is fitted to 14 readings of the report's lost nomograph."
SCALE_FT = (30, 2000)  # the distances on the L10 nomograph
SLOPE_DB = 15.0  # the fall at ten times the distance
_LEAST_DIFFERENCE_FT, _MOST_DIFFERENCE_FT = 0.095, 3.0  # the smallest reading, 0.096 ft, is quoted as 0.1
_LEAST_ANGLE_DEG = 110.0


class Wall(NamedTuple):
    """A barrier against the slant line of sight. ``covered`` is its plan angle over 180 degrees."""

    line_of_sight_ft: float
    position_ft: float
    low_break_ft: float
    high_break_ft: float
    covered: float

    @property
    def exposed(self) -> float:
        """u = (1 - covered)^1.2, the fraction of the road's sound that passes the barrier's ends."""
        return float((1.0 - self.covered) ** 1.2)

    def break_ft(self, vehicle: int) -> float:
        return self.high_break_ft if vehicle == HEAVY else self.low_break_ft

    def path_difference_ft(self, vehicle: int) -> float:
        """Return delta = hypot(P, B) + hypot(L - P, B) - L, for sight line L, position P and break B [ft]."""
        legs = (self.position_ft, self.line_of_sight_ft - self.position_ft)
        return sum(math.hypot(leg, self.break_ft(vehicle)) - leg for leg in legs)

    def attenuation_db(self, vehicle: int) -> float:
        """Return the barrier's attenuation [dB], which is 0 unless it breaks the line of sight.

            -10 log(u + (1 - u) 10^(-A(0.8 delta) / 10))

        u is ``exposed``, delta is ``path_difference_ft`` and A is ``diffraction_db``.
        """
        if self.break_ft(vehicle) <= 0:
            return 0.0
        over = intensity(-diffraction_db(0.8 * self.path_difference_ft(vehicle)))
        return 0.0 - level(self.exposed + (1.0 - self.exposed) * over)


def unshielded_l10_dba(flow: Flow, distance_ft: float) -> float:
    """Return one vehicle type's L10 [dBA] at D ft from the centre line.

        L10 = E + 10 log(V/S) - 15 log D + 13.7

    E + 10 log(V/S) is the flow's ``stream_dba``.
    """
    return flow.stream_dba - SLOPE_DB * math.log10(distance_ft) + 13.7


def cautions(distance_ft: float, flows: list[Flow], wall: Wall | None) -> Iterator[str]:
    """Name whatever lies off the L10 nomograph's scales, or outside the barrier formula's readings."""
    scales = [("the distance", distance_ft, *SCALE_FT, "ft")]
    for flow in flows:
        name = VEHICLE_NAMES[flow.vehicle]
        scales.append((f"the volume of {name}", flow.volume_vph, 20, 15000, "an hour"))
        scales.append((f"the speed of {name}", flow.speed_mph, 20, 70, "mph"))
    for what, value, low, high, unit in scales:
        if not low <= value <= high:
            yield f"{what}, {value:g} {unit}, is outside the nomograph's scale of {low} to {high:,}"
    if wall and wall.high_break_ft > max(wall.low_break_ft, 0.0):
        yield "the break for exhausts is greater than that for tires, which are lower; are the two swapped?"
    if wall:
        yield from wall_cautions(
            wall, {flow.vehicle: f" for {VEHICLE_NAMES[flow.vehicle]}" for flow in flows}
        )


def wall_cautions(wall: Wall, vehicles: dict[int, str]) -> Iterator[str]:
    """Name what lies outside the barrier formula's readings. ``vehicles`` has the words for each type."""
    untested = "the barrier formula is fitted to 14 readings and is untested outside their range"
    broken = [vehicle for vehicle in vehicles if wall.break_ft(vehicle) > 0]
    if broken and 180.0 * wall.covered < _LEAST_ANGLE_DEG - 1e-9:
        yield f"the barrier's angle, {180 * wall.covered:.4g} degrees, is outside 110 to 180; {untested}"
    for vehicle in broken:
        if (
            not _LEAST_DIFFERENCE_FT
            <= (path_difference_ft := wall.path_difference_ft(vehicle))
            <= _MOST_DIFFERENCE_FT
        ):
            what = f"the path difference{vehicles[vehicle]}, {path_difference_ft:.3g} ft"
            yield f"{what}, is outside 0.1 to 3; {untested}"

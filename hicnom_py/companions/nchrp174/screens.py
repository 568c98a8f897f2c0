"""Shielding by rows of houses and by woods. Points here are measured from the receiver."""

import math
from typing import NamedTuple

from hicnom_py.companions.nchrp174.geometry import ORIGIN, SLACK_FT, Point, clip, minus, plan_cross
from hicnom_py.companions.nchrp174.model import HOUSES, Barrier

_MOST_DB = 10.0
_FIRST_ROW_DB, _FURTHER_ROW_DB = 4.5, 1.5


class RowOrWood(NamedTuple):
    """A row or a wood in the way, and its own attenuation before the limit on their total."""

    kind: str
    barrier: int
    attenuation_db: float


def screens_towards(source: Point, barriers: list[Barrier]) -> tuple[RowOrWood, ...]:
    """Return the rows and woods between the receiver and a source, in the deck's order.

    The first row of houses gives 4.5 dB and each further one 1.5 dB. A wood gives 5 dB for 100 ft of path
    inside it, and 10 dB for 200 ft.
    """
    screens = []
    row_db = _FIRST_ROW_DB
    for barrier in barriers:
        if barrier.kind == HOUSES:
            if _behind_row(source, *barrier.points):
                screens.append(RowOrWood(barrier.kind, barrier.number, row_db))
                row_db = _FURTHER_ROW_DB
        elif (depth_ft := _depth_in_wood(source, barrier.points) + SLACK_FT) >= 100.0:
            screens.append(RowOrWood(barrier.kind, barrier.number, 5.0 if depth_ft < 200.0 else 10.0))
    return tuple(screens)


def screening_db(screens: tuple[RowOrWood, ...]) -> float:
    """Return the sum of their attenuations, up to 10 dB."""
    return min(_MOST_DB, sum(screen.attenuation_db for screen in screens))


def _behind_row(source: Point, p: Point, q: Point) -> bool:
    first, last = plan_cross(p, source), plan_cross(q, source)
    if first * last > 0 or first == last:
        return False
    along_line = plan_cross(p, q) / (first - last)
    roof = p[2] + (q[2] - p[2]) * first / (first - last)
    return 0 < along_line < 1 and along_line * source[2] <= roof + SLACK_FT


def _depth_in_wood(source: Point, corners: tuple[Point, ...]) -> float:
    """Return the length of a path inside a wood, or 0 unless it both enters and leaves."""
    sides = [minus(corners[(k + 1) % 4], corners[k]) for k in range(4)]
    inward = math.copysign(1.0, plan_cross(sides[0], sides[1]))
    limits = [
        (inward * plan_cross(side, minus(ORIGIN, corner)), inward * plan_cross(side, minus(source, corner)))
        for side, corner in zip(sides, corners, strict=True)
    ]
    top = max(corners[0][2], 0.0)
    fractions = clip([*limits, (top, top - source[2])])
    if not fractions or fractions[0] == 0 or fractions[1] == 1:
        return 0.0
    return (fractions[1] - fractions[0]) * math.hypot(*source)

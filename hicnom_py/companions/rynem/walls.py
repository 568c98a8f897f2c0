"""What a wall takes off a source's levels, and the local wall (EPA 550/9-82-203-C)."""

import math
from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

from hicnom_py.common.decibels import level
from hicnom_py.companions.rynem.catalogue import IDLING_LOCOMOTIVE, REFRIGERATOR_CAR, SourceKind
from hicnom_py.companions.rynem.model import Area, Source

TALLEST_FT = 30
HEIGHTS_FT = range(5, TALLEST_FT + 1)
LOCAL_WALL_SETBACK_FT = 6.0
_DOLLARS_PER_SQUARE_FOOT = 10.0
_RECEIVER_HEIGHT_FT = 5.0
_NEAREST_RECEIVER_FT = 50.0
_SOUND_FT_PER_S = 1117.0


class _Regulation(NamedTuple):
    standard_db: float  # Leq at 100 ft
    wall_ft: float
    wall_ft_per_unit: float


# The listing has 21 ft of wall for each refrigerator car, and the report's prose 2 ft.
_REGULATIONS = {
    IDLING_LOCOMOTIVE: _Regulation(60.0, 100.0, 70.0),
    REFRIGERATOR_CAR: _Regulation(63.0, 0.0, 21.0),
}


class Outcome(IntEnum):
    """How the local walls of an area or a yard turned out, from best to worst."""

    NOT_NEEDED = 0
    SUCCEEDS = 1
    FAILS = 2


class LocalWall(NamedTuple):
    height_ft: int = 0
    cost: float = 0.0
    outcome: Outcome = Outcome.NOT_NEEDED


def wall_cost(height_ft: int, length_ft: float) -> float:
    """Return 10 x height x length [dollars]."""
    return _DOLLARS_PER_SQUARE_FOOT * height_ft * length_ft


def wall_loss_db(kind: SourceKind, height_ft: int, to_wall_ft: float, to_source_ft: float) -> float:
    """Return a wall's loss [dB]: at least 5 if it blocks the source, else 0.

        delta = hypot(H - h, y - x) + hypot(H - 5, x) - hypot(h - 5, y)
        loss  = 5 + 10 log(q / tanh q),    q = sqrt(2 pi N),    N = 2 delta f / 1117

    H and h are the heights of the wall and the source, and x and y their distances from a receiver 5 ft
    high [ft]. f is the source's frequency [Hz]. The loss has no cap.
    """
    rise_ft = kind.height_ft - _RECEIVER_HEIGHT_FT
    if to_source_ft <= to_wall_ft:
        return 0.0
    # The sight line's height at the wall, to the nearest foot.
    if height_ft < math.floor(rise_ft * to_wall_ft / to_source_ft + 5.5):
        return 0.0
    path_difference_ft = (
        math.hypot(height_ft - kind.height_ft, to_source_ft - to_wall_ft)
        + math.hypot(height_ft - _RECEIVER_HEIGHT_FT, to_wall_ft)
        - math.hypot(rise_ft, to_source_ft)
    )
    if path_difference_ft <= 0:
        return 5.0
    fresnel_number = 2.0 * path_difference_ft * kind.frequency_hz / _SOUND_FT_PER_S
    q = math.sqrt(2.0 * math.pi * fresnel_number)
    # Textbooks have 20 log here. The report's prose and its listing both have 10 log.
    return 5.0 + level(q / math.tanh(q))


def boundary_loss_db(kind: SourceKind, height_ft: int, area: Area) -> float:
    """Return the boundary wall's loss at the property line, or 50 ft behind the wall if that is farther."""
    beyond_wall_ft = area.distance_ft(kind.moving) - area.wall_ft
    to_wall_ft = max(area.wall_ft, _NEAREST_RECEIVER_FT)
    return wall_loss_db(kind, height_ft, to_wall_ft, to_wall_ft + beyond_wall_ft) if height_ft else 0.0


def local_wall(
    source: Source, distance_ft: float, over_trigger_db: float, leq_100_ft: float
) -> tuple[LocalWall, float]:
    """Return a regulated source's wall, the lowest that gives more than is needed, and its loss [dB].

        needed = min(Leq at the property line - trigger, Leq at 100 ft - standard)  [dB]

    So meeting the trigger or the standard is enough.
    """
    regulation = _REGULATIONS[source.kind.code]
    needed_db = min(over_trigger_db, leq_100_ft - regulation.standard_db)
    if needed_db < 0:
        return LocalWall(), 0.0
    for height_ft in HEIGHTS_FT:
        loss_db = wall_loss_db(source.kind, height_ft, distance_ft - LOCAL_WALL_SETBACK_FT, distance_ft)
        if loss_db > needed_db:
            break
    length_ft = regulation.wall_ft + regulation.wall_ft_per_unit * max(source.shift_units)
    outcome = Outcome.SUCCEEDS if loss_db > needed_db else Outcome.FAILS
    return LocalWall(height_ft, wall_cost(height_ft, length_ft), outcome), loss_db


def combine(walls: Iterable[LocalWall]) -> LocalWall:
    """Return several local walls as one: the tallest height, the whole cost and the worst outcome."""
    heights, costs, outcomes = zip(LocalWall(), *walls, strict=True)
    return LocalWall(max(heights), math.fsum(costs), max(outcomes))

"""A haul road as legs, each with its mean speed: cruising, braking into a stop, or pulling away.

Speeds follow EPA 550/9-81-314-B, section 2.2.3 (from page 11 or 12; the number is damaged), with sections
5.2.7 (DECACC) and 5.2.9 (PASSBY). The equations there have no numbers. Lengths are in the job's units.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from hicnom_py.common.errors import InputError
from hicnom_py.geometry.plane import plan_length
from hicnom_py.task import Point
from hinput_py.job.loops import STRAIGHT, return_loop
from hinput_py.job.model import Activity, Loop, Stop
from hinput_py.job.options import FPS_PER_MPH, Options, Units
from hinput_py.job.rows import distinct_positions

_ACCELERATION_FPS2 = 0.1 * 32.2  # a tenth of gravity, for braking too
_SPEED_STEP_MPH = 5
# In the task's units. The file's two decimals could give both ends of a shorter piece the same place.
_SHORTEST_PIECE = 0.02


class Leg(NamedTuple):
    """A straight piece of road. ``passes`` is 2 where it carries both directions."""

    start: Point
    end: Point
    speed_mph: float
    passes: int = 1
    braking: bool = False

    def backwards(self) -> "Leg":
        return self._replace(start=self.end, end=self.start)


def speed_gain(units: Units) -> float:
    """Return how much the square of the speed grows over each unit of length [mph2 / length].

    gain = 2 a, with a = 0.1 g
    """
    return 2 * _ACCELERATION_FPS2 * units.feet / FPS_PER_MPH**2


def speed_after_mph(first_mph: float, length: float, gain: float) -> float:
    """Return the speed after steady acceleration over a length s [mph]. Section 2.2.3.

    v2 = sqrt(v1^2 + 2 a s)
    """
    return math.sqrt(first_mph**2 + gain * length)


def length_to_reach(first_mph: float, last_mph: float, gain: float) -> float:
    """Return the length over which steady acceleration takes a vehicle from v1 to v2.

    s = (v2^2 - v1^2) / 2 a
    """
    return (last_mph**2 - first_mph**2) / gain


def mean_speed_mph(first_mph: float, last_mph: float, cruise_mph: float) -> float:
    """Return the mean over time of a speed that would rise from v1 to v2, but levels off at vt [mph].

        mean = (v1 + v2) / 2                          if v2 < vt
        mean = vt - (vt - v1)^2 / (2 (v2 - v1))       otherwise

    Section 2.2.3. The time is that of the rise to v2, as if the speed had not levelled off.
    """
    if last_mph < cruise_mph:
        return (first_mph + last_mph) / 2
    return cruise_mph - (cruise_mph - first_mph) ** 2 / (2 * (last_mph - first_mph))


def haul_road(activity: Activity, options: Options) -> list[Leg]:
    """Return the whole path, with its loop or its stop, less any typed segments of no length."""
    rows, ending, kept = activity.rows, activity.ending, distinct_positions(activity.rows)
    legs = [
        Leg(Point(*rows[start]), Point(*rows[end]), activity.speeds[end - 1] * options.scale.mph)
        for start, end in pairwise(kept)
    ]
    if ending is None:
        return legs
    if isinstance(ending, Loop):
        return looped_road(legs, ending.type, ending.radius, options)
    _check_stop(ending, len(rows))
    # The user counts the points as typed, repeats included.
    first, last = (sum(k < number for k in kept) - 1 for number in (ending.braking_from, ending.point))
    if not ending.braking_from:
        return stopping_road(legs, last, options)
    return [leg._replace(braking=first <= k < last) for k, leg in enumerate(legs)]


def _check_stop(stop: Stop, points: int) -> None:
    if not 1 <= stop.point <= points:
        raise InputError(f"expected a stopping point on the line, from 1 to {points}, found {stop.point}")
    if stop.braking_from >= stop.point:
        raise InputError(
            f"expected a deceleration point before the stop at point {stop.point}, found {stop.braking_from}"
        )


def looped_road(typed: Sequence[Leg], loop_type: int, radius: float, options: Options) -> list[Leg]:
    """Return a two-way road that ends in a loop of type 1 or more, with a stop at its last point."""
    last = typed[-1]
    loop = return_loop(loop_type, radius, last.start, last.end)
    shared = [*typed[:-1], last._replace(end=loop.points[0])] if loop_type < STRAIGHT else typed[:-1]
    around = [Leg(start, end, last.speed_mph) for start, end in pairwise(loop.points)]
    two_way = [leg._replace(passes=2) for leg in shared]
    return stopping_road(two_way + around, len(two_way) + loop.stop, options)


def stopping_road(legs: Sequence[Leg], stop: int, options: Options) -> list[Leg]:
    """Return the road with braking into, and acceleration out of, the start of ``legs[stop]``.

    A two-way leg on which the two directions differ becomes one-way, and the way out is added at the end.
    """
    inward, outward = [[leg] for leg in legs[:stop]], list(legs[stop:])
    two_way = sum(leg.passes == 2 for leg in legs)  # they all come first

    def separate() -> None:
        nonlocal two_way
        two_way -= 1
        inward[two_way] = [legs[two_way]._replace(passes=1)]
        outward.append(inward[two_way][0].backwards())

    walk = _Walk(options, braking=True)
    for k in reversed(range(stop)):
        if not walk.enters(legs[k]):
            break
        if k < two_way:
            separate()
        inward[k] = [piece.backwards() for piece in reversed(walk.cross(inward[k][0].backwards()))]

    walk = _Walk(options, braking=False)
    leaving: list[Leg] = []
    walked = 0
    while True:
        if walked == len(outward) and options.corrected and two_way and walk.enters(legs[two_way - 1]):
            separate()
        if walked == len(outward) or not walk.enters(outward[walked]):
            return [piece for pieces in inward for piece in pieces] + leaving + outward[walked:]
        leaving += walk.cross(outward[walked])
        walked += 1


class _Walk:
    """Steady acceleration away from a stop. Braking is the same walk, taken against the traffic."""

    def __init__(self, options: Options, braking: bool) -> None:
        self.cuts, self.braking = options.corrected, braking
        self.gain = speed_gain(options.scale)
        self.speed_mph = 0.0

    def enters(self, leg: Leg) -> bool:
        return self.speed_mph < leg.speed_mph

    def cross(self, leg: Leg) -> list[Leg]:
        """Return the leg, in pieces under the corrected method, with mean speeds in place of its cruise."""
        length = plan_length(leg.start, leg.end)
        marks = self._marks(leg.speed_mph, length) if self.cuts else []
        points = [leg.start, *(_between(leg.start, leg.end, mark / length) for mark in marks), leg.end]
        pieces = []
        for (start, end), (near, far) in zip(pairwise(points), pairwise([0.0, *marks, length]), strict=True):
            piece = leg._replace(start=start, end=end)
            pieces.append(self._step(piece, far - near) if self.enters(leg) else piece)
        return pieces

    def _marks(self, cruise_mph: float, length: float) -> list[float]:
        """Return how far along a leg the speed passes each multiple of 5 mph, and reaches its cruise."""
        marks = [0.0]
        for speed in (*range(_SPEED_STEP_MPH, math.ceil(cruise_mph), _SPEED_STEP_MPH), cruise_mph):
            mark = length_to_reach(self.speed_mph, speed, self.gain)
            if marks[-1] + _SHORTEST_PIECE <= mark <= length - _SHORTEST_PIECE:
                marks.append(mark)
        return marks[1:]

    def _step(self, piece: Leg, length: float) -> Leg:
        first, cruise = self.speed_mph, piece.speed_mph
        last = speed_after_mph(first, length, self.gain)
        mean = mean_speed_mph(first, last, cruise)
        # The 1981 walk carries on with the speed that it would have reached had it never levelled off.
        self.speed_mph = math.inf if self.cuts and last >= cruise * (1 - 1e-9) else last
        mostly_cruise = last - cruise > cruise - first
        return piece._replace(speed_mph=mean, braking=self.braking and not mostly_cruise)


def _between(start: Point, end: Point, share: float) -> Point:
    return Point(*(a + (b - a) * share for a, b in zip(start, end, strict=True)))

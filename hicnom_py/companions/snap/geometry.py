"""Lanes and the barrier as a receiver sees them.

A direction along a line is kept as u = asinh(s / D), not as the report's angle phi = atan(s / D). The two
rise together, and cos(phi) = sech(u), but u keeps its precision for a lane that is seen almost end-on.
"""

import math
from typing import NamedTuple

from hicnom_py.companions.snap.model import Receiver, Segment

LEAST_DISTANCE_M = 0.001
ROUNDING_M = 1e-6


class Directions(NamedTuple):
    """A range of directions, in u."""

    start: float
    end: float


class SegmentView(NamedTuple):
    """A segment from a receiver: the perpendicular (x, y, z) to its line, and its ends along that line."""

    x: float
    y: float
    z: float
    start_m: float
    end_m: float

    @property
    def distance_m(self) -> float:
        """D, the distance to the infinite line. Its floor lets a lane be seen exactly end-on."""
        return max(math.hypot(self.x, self.y, self.z), LEAST_DISTANCE_M)

    @property
    def nearest_m(self) -> float:
        """The distance to the segment's nearest point."""
        return math.hypot(self.x, self.y, self.z, max(self.start_m, -self.end_m, 0.0))

    @property
    def span(self) -> Directions:
        distance = self.distance_m
        return Directions(math.asinh(self.start_m / distance), math.asinh(self.end_m / distance))


def length_m(segment: Segment) -> float:
    return math.hypot(segment.x2 - segment.x1, segment.y2 - segment.y1)


def _direction(segment: Segment) -> tuple[float, float]:
    length = length_m(segment)
    return (segment.x2 - segment.x1) / length, (segment.y2 - segment.y1) / length


def view(segment: Segment, receiver: Receiver) -> SegmentView:
    east, north = _direction(segment)
    x, y = segment.x1 - receiver.x, segment.y1 - receiver.y
    along, across = x * east + y * north, y * east - x * north
    return SegmentView(
        -across * north, across * east, segment.z - receiver.z, along, along + length_m(segment)
    )


def aligned(lane: Segment, barrier: Segment) -> Segment:
    """Return the lane with its ends in the barrier's order."""
    (east, north), (barrier_east, barrier_north) = _direction(lane), _direction(barrier)
    if east * barrier_east + north * barrier_north >= 0:
        return lane
    return Segment(lane.x2, lane.y2, lane.x1, lane.y1, lane.z)


def angle_deg(first: Segment, second: Segment) -> float:
    """Return the angle between two lines in plan, from 0 to 90 degrees."""
    (x1, y1), (x2, y2) = _direction(first), _direction(second)
    return math.degrees(math.atan2(abs(x1 * y2 - y1 * x2), abs(x1 * x2 + y1 * y2)))


def cut(lane: Directions, barrier: Directions) -> tuple[Directions, Directions, Directions]:
    """Return the parts of a lane that are left of the barrier, covered by it, and right of it."""
    # An end of the barrier in line with an end of the lane must not leave a sliver of rounding error.
    sliver = 1e-9 * (lane.end - lane.start)
    first, last = (
        lane.start if edge < lane.start + sliver else lane.end if edge > lane.end - sliver else edge
        for edge in barrier
    )
    return Directions(lane.start, first), Directions(first, last), Directions(last, lane.end)


def stands_between(barrier: SegmentView, lane: SegmentView) -> bool:
    """Whether, in plan, the perpendicular from the receiver to the lane crosses the barrier's line."""
    offset = math.hypot(barrier.x, barrier.y)
    return offset > ROUNDING_M and (lane.x * barrier.x + lane.y * barrier.y) / offset > offset + ROUNDING_M


def path_difference_m(barrier: SegmentView, source: SegmentView) -> float:
    """Return the path-length difference over the barrier's top: negative if the source shows above it.

        delta = |b| + |q - b| - |q|  [m]

    b and q are the perpendiculars from the receiver to the barrier's top and to the source's line.
    """
    top, direct = barrier.distance_m, source.distance_m
    path_difference = top + math.dist(barrier[:3], source[:3]) - direct
    return -path_difference if source.z / direct > barrier.z / top else path_difference

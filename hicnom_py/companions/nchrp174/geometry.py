"""Points and lines in feet. "Plan" means that Z is left out."""

import math
from collections.abc import Iterable

Point = tuple[float, float, float]
ORIGIN: Point = (0.0, 0.0, 0.0)
SLACK_FT = 1e-6


def minus(p: Point, q: Point) -> Point:
    return p[0] - q[0], p[1] - q[1], p[2] - q[2]


def between(p: Point, q: Point, fraction: float) -> Point:
    return p[0] + fraction * (q[0] - p[0]), p[1] + fraction * (q[1] - p[1]), p[2] + fraction * (q[2] - p[2])


def raised(p: Point, height_ft: float) -> Point:
    return p[0], p[1], p[2] + height_ft


def dot(p: Point, q: Point) -> float:
    return p[0] * q[0] + p[1] * q[1] + p[2] * q[2]


def cross(p: Point, q: Point) -> Point:
    return p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0]


def plan_cross(p: Point, q: Point) -> float:
    return p[0] * q[1] - p[1] * q[0]


def plan_distance(p: Point, q: Point) -> float:
    return math.hypot(p[0] - q[0], p[1] - q[1])


def angle(p: Point, q: Point) -> float:
    """Return the angle between two directions, in radians."""
    return math.atan2(math.hypot(*cross(p, q)), dot(p, q))


def line_distance(p: Point, a: Point, b: Point) -> float:
    """Return the distance from p to the endless line through a and b."""
    return math.hypot(*cross(minus(a, p), minus(b, a))) / math.dist(a, b)


def plan_nearest(p: Point, a: Point, b: Point) -> Point:
    """Return the point of the segment a-b that is nearest to p in plan."""
    dx, dy = b[0] - a[0], b[1] - a[1]
    square = dx * dx + dy * dy
    fraction = ((p[0] - a[0]) * dx + (p[1] - a[1]) * dy) / square if square else 0.0
    return between(a, b, min(max(fraction, 0.0), 1.0))


def plan_gap(p: Point, a: Point, b: Point) -> float:
    return plan_distance(p, plan_nearest(p, a, b))


def meet_in_plan(a: Point, b: Point, c: Point, d: Point) -> bool:
    """Whether the segments a-b and c-d cross or touch."""
    for k in (0, 1):
        if max(a[k], b[k]) < min(c[k], d[k]) or max(c[k], d[k]) < min(a[k], b[k]):
            return False
    ab, cd = minus(b, a), minus(d, c)
    return (
        plan_cross(ab, minus(c, a)) * plan_cross(ab, minus(d, a)) <= 0
        and plan_cross(cd, minus(a, c)) * plan_cross(cd, minus(b, c)) <= 0
    )


def clip(limits: Iterable[tuple[float, float]]) -> tuple[float, float] | None:
    """Return the fractions of a segment between which some linear quantities are all at least zero.

    Each quantity is given by its values at the segment's two ends.
    """
    low, high = 0.0, 1.0
    for first, last in limits:
        if first < 0 and last < 0:
            return None
        if first < 0:
            low = max(low, first / (first - last))
        elif last < 0:
            high = min(high, first / (first - last))
    return (low, high) if low < high else None

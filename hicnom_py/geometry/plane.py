"""Points, lengths and turns in plan."""

import math
from collections.abc import Sequence
from typing import NamedTuple

XY = tuple[float, float]
Quadrilateral = tuple[XY, XY, XY, XY]


class Point(NamedTuple):
    x: float
    y: float
    z: float


def plan_length(start: Sequence[float], end: Sequence[float]) -> float:
    return math.hypot(end[0] - start[0], end[1] - start[1])


def turn(a: XY, b: XY, c: XY) -> float:
    """Return twice the signed area of a triangle: positive if c lies to the left of the line a-b."""
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])

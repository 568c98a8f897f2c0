"""The return loops at the end of a haul road.

EPA 550/9-81-314-B: section 2.2.3 (from page 11), Figure 3 (page 12) and section 5.2.5 (LOOP).
"""

import math
from typing import NamedTuple

from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import Range
from hicnom_py.geometry.plane import XY, plan_length
from hicnom_py.task import Point

STRAIGHT = 7  # this type and any above it: in and out along the last segment
LOOP_NAMES = {
    1: "loop on arrival, clockwise",
    2: "loop on arrival, anticlockwise",
    3: "loop on departure, clockwise",
    4: "loop on departure, anticlockwise",
    5: "stop halfway round, clockwise",
    6: "stop halfway round, anticlockwise",
    STRAIGHT: "straight in and out",
}

# In radii from the stop: x along the last segment, y to its left. The rounding is that of 1981.
_STOP, _BRANCH = (0.0, 0.0), (-2.41, 0.0)
_HALF = ((0.71, -0.29), (1.0, -1.0), (0.71, -1.71), (0.0, -2.0), (-0.71, -1.71))
_FULL = ((-1.71, 0.71), (-1.0, 1.0), (-0.29, 0.71), _STOP, (-0.29, -0.71), (-1.0, -1.0), (-1.71, -0.71))
_SHAPES: tuple[tuple[XY, ...], ...] = ((*_HALF[::-1], _STOP), (_STOP, *_HALF), _FULL)
_MIRRORED = (1, 4, 6)
_LEAST_RADII = 2.5
# Any smaller, and points of the loop could fall together in the file's two decimals.
_RADIUS = Range(0.25)


class LoopPath(NamedTuple):
    """A one-way path from the branch point round to it again. ``stop`` indexes the loading stop."""

    points: list[Point]
    stop: int


def return_loop(loop_type: int, radius: float, before: Point, stop: Point) -> LoopPath:
    """Return the loop of a type from 1 up, at the end of the segment from ``before`` to ``stop``.

    With S the stop, R the radius, u the unit vector along that segment in plan and n the one to its left,
    a point (x, y) of a shape lies at

        P = S + R (x u + y n)

    in the job's units, with y negated for a mirrored type. It takes the Z of the stop, except that
    the branch point stays on the segment's slope.
    """
    if loop_type >= STRAIGHT:
        return LoopPath([before, stop, before], 1)
    if not _RADIUS.holds(radius):
        raise InputError(f"expected a radius of {_RADIUS.low:g} or more for this loop, found {radius:g}")
    length = plan_length(before, stop)
    if length < _LEAST_RADII * radius * (1 - 1e-9):
        raise InputError(
            f"LAST SEGMENT TOO SHORT FOR SPECIFIED END LOOP; it is {length:.2f} long, so expected "
            f"a radius of at most {math.floor(length / _LEAST_RADII * 100) / 100:.2f}, found {radius:g}"
        )
    along_x, along_y = (stop.x - before.x) / length * radius, (stop.y - before.y) / length * radius
    side = -1 if loop_type in _MIRRORED else 1

    def place(x: float, y: float) -> Point:
        return Point(
            stop.x + x * along_x - side * y * along_y, stop.y + x * along_y + side * y * along_x, stop.z
        )

    shape = _SHAPES[(loop_type - 1) // 2]
    branch = place(*_BRANCH)._replace(z=stop.z + (stop.z - before.z) * _BRANCH[0] * radius / length)
    return LoopPath([branch, *(place(*point) for point in shape), branch], 1 + shape.index(_STOP))

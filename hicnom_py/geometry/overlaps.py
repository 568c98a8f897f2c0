"""Whether the quadrilaterals of an area lie over one another."""

import math
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from hicnom_py.geometry.plane import XY, Quadrilateral, plan_length, turn

# Coordinates are saved to 0.01, so shapes meant to abut may overlap by a little.
_SLACK = 0.02


class _Group(NamedTuple):
    """One segment with its ``number``, or else a box round two ``halves``."""

    number: int
    outline: Quadrilateral
    halves: tuple["_Group", ...] = ()


def is_twisted(shape: Quadrilateral) -> bool:
    """Whether two opposite sides cross, as in a bow tie."""
    return _cross(*shape) or _cross(shape[0], shape[3], shape[1], shape[2])


def first_overlap(shapes: Sequence[tuple[int, Quadrilateral]]) -> tuple[int, int] | None:
    """Return the numbers of two shapes that overlap, if any do.

    Neighbours are boxed, and the boxes boxed in turn, so that distant shapes are never compared.
    """
    pending = [_grouped(shapes)] if shapes else []
    for group in pending:
        if group.halves and (pair := _meeting(*group.halves)):
            return pair
        pending += group.halves
    return None


def _grouped(shapes: Sequence[tuple[int, Quadrilateral]]) -> _Group:
    if len(shapes) == 1:
        return _Group(*shapes[0])
    xs, ys = zip(*(_centre(shape) for _, shape in shapes), strict=True)
    axis = xs if max(xs) - min(xs) >= max(ys) - min(ys) else ys
    shapes = [shape for _, shape in sorted(zip(axis, shapes, strict=True))]
    middle = len(shapes) // 2
    halves = (_grouped(shapes[:middle]), _grouped(shapes[middle:]))
    guide = max((shape for _, shape in shapes), key=lambda shape: plan_length(shape[0], shape[1]))
    return _Group(0, _box([p for _, shape in shapes for p in shape], guide[0], guide[1]), halves)


def _centre(shape: Quadrilateral) -> XY:
    return (shape[0][0] + shape[2][0]) / 2, (shape[0][1] + shape[2][1]) / 2


def _box(points: list[XY], a: XY, b: XY) -> Quadrilateral:
    """Return the rectangle round some points that is parallel to the line a-b."""
    length = plan_length(a, b)
    cos, sin = ((b[0] - a[0]) / length, (b[1] - a[1]) / length) if length else (1.0, 0.0)
    along = [x * cos + y * sin for x, y in points]
    across = [y * cos - x * sin for x, y in points]
    start, end, right, left = min(along), max(along), min(across), max(across)

    def corner(u: float, v: float) -> XY:
        return u * cos - v * sin, u * sin + v * cos

    return corner(start, left), corner(end, left), corner(end, right), corner(start, right)


def _meeting(first: _Group, second: _Group) -> tuple[int, int] | None:
    if _apart(first.outline, second.outline):
        return None
    if first.halves and (not second.halves or _size(first) >= _size(second)):
        return _meeting(first.halves[0], second) or _meeting(first.halves[1], second)
    if second.halves:
        return _meeting(first, second.halves[0]) or _meeting(first, second.halves[1])
    if all(_apart(*pair) for pair in product(_triangles(first.outline), _triangles(second.outline))):
        return None
    return min(first.number, second.number), max(first.number, second.number)


def _triangles(shape: Quadrilateral) -> tuple[tuple[XY, ...], ...]:
    """Return a quadrilateral, which may have a dent, as two triangles that lie inside it."""
    a, b, c, d = shape
    return ((a, b, c), (c, d, a)) if turn(a, c, b) * turn(a, c, d) < 0 else ((b, c, d), (d, a, b))


def _size(group: _Group) -> float:
    return abs(turn(*group.outline[:3]))


def _cross(a: XY, b: XY, c: XY, d: XY) -> bool:
    return turn(a, b, c) * turn(a, b, d) < 0 and turn(c, d, a) * turn(c, d, b) < 0


def _apart(first: Sequence[XY], second: Sequence[XY]) -> bool:
    """Whether a line parallel to a side of either shape passes between them."""
    for own, other in ((first, second), (second, first)):
        for k, b in enumerate(own):
            dx, dy = b[0] - own[k - 1][0], b[1] - own[k - 1][1]
            if slack := _SLACK * math.hypot(dx, dy):
                mine, theirs = [dx * y - dy * x for x, y in own], [dx * y - dy * x for x, y in other]
                if max(mine) <= min(theirs) + slack or max(theirs) <= min(mine) + slack:
                    return True
    return False

"""The grid points inside an outline, and the edge points on it."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import product

from hicnom_py.companions.noise1.model import SAME_POINT_FT, Point, bounds_of, pieces_round


class Mesh:
    """The lines that cut an outline's bounding box into equal rows and columns."""

    def __init__(self, vertices: list[Point], rows: int, columns: int) -> None:
        x0, y0, x1, y1 = bounds_of(vertices)
        self._pieces = pieces_round(vertices)
        self._xs = [x0 + (x1 - x0) * k / columns for k in range(1, columns)]
        self._ys = [y0 + (y1 - y0) * k / rows for k in range(1, rows)]

    def most_points(self) -> int:
        """Return an upper limit on the points, without finding them."""
        crossings = sum(
            len(_between(self._xs, a[0], b[0])) + len(_between(self._ys, a[1], b[1])) for a, b in self._pieces
        )
        return len(self._xs) * len(self._ys) + crossings

    def grid_points(self) -> list[Point]:
        """Return the nodes strictly inside the outline, by rising y, then x."""
        crossings: list[list[float]] = [[] for _ in self._ys]
        on_outline: set[Point] = set()
        for a, b in self._pieces:
            for row in _between(self._ys, a[1], b[1], SAME_POINT_FT):
                y = self._ys[row]
                if (a[1] > y) != (b[1] > y):
                    crossings[row].append(_along(a, b, 1, y)[0])
                on_outline.update((x, y) for x in self._touching(a, b, y))
        return [
            (self._xs[column], y)
            for y, xs in zip(self._ys, map(sorted, crossings), strict=True)
            for enter, leave in zip(xs[::2], xs[1::2], strict=True)
            for column in _between(self._xs, enter, leave)
            if (self._xs[column], y) not in on_outline
        ]

    def _touching(self, a: Point, b: Point, y: float) -> Iterator[float]:
        """Yield the x of each node in a row that lies on a piece."""
        near = (
            (a, b)
            if a[1] == b[1]
            else [_along(a, b, 1, y + step) for step in (-SAME_POINT_FT, SAME_POINT_FT)]
        )
        for column in _between(self._xs, near[0][0], near[1][0], SAME_POINT_FT):
            if distance_to_piece((self._xs[column], y), a, b) <= SAME_POINT_FT:
                yield self._xs[column]

    def edge_points(self) -> list[Point]:
        """Return where the lines cross each piece in turn: vertical ones, then horizontal, each rising."""
        points = []
        for a, b in self._pieces:
            for axis, lines in enumerate((self._xs, self._ys)):
                for k in _between(lines, a[axis], b[axis]):
                    if max(abs(a[axis] - lines[k]), abs(b[axis] - lines[k])) <= SAME_POINT_FT:
                        continue  # the piece runs along this line
                    point = _along(a, b, axis, lines[k])
                    if min(math.dist(point, a), math.dist(point, b)) > SAME_POINT_FT:
                        points.append(point)
        return _distinct(points)


def _between(lines: list[float], one: float, other: float, margin: float = 0.0) -> range:
    return range(bisect_left(lines, min(one, other) - margin), bisect_right(lines, max(one, other) + margin))


def _along(a: Point, b: Point, axis: int, value: float) -> Point:
    """Return the point of a piece whose x (axis 0) or y (axis 1) is ``value``, or else the nearer end."""
    fraction = (value - a[axis]) / (b[axis] - a[axis])
    if not 0.0 < fraction < 1.0:
        return a if fraction <= 0.0 else b
    other = a[1 - axis] + fraction * (b[1 - axis] - a[1 - axis])
    return (other, value) if axis else (value, other)


def distance_to_piece(point: Point, a: Point, b: Point) -> float:
    dx, dy = b[0] - a[0], b[1] - a[1]
    fraction = min(max(((point[0] - a[0]) * dx + (point[1] - a[1]) * dy) / (dx * dx + dy * dy), 0.0), 1.0)
    return math.dist(point, (a[0] + fraction * dx, a[1] + fraction * dy))


def _distinct(points: list[Point]) -> list[Point]:
    """Drop each point that repeats an earlier one."""
    kept = []
    cells: dict[tuple[int, int], list[Point]] = {}
    size = 4 * SAME_POINT_FT
    for point in points:
        reach = [
            {math.floor((value + step) / size) for step in (-SAME_POINT_FT, SAME_POINT_FT)} for value in point
        ]
        near = (other for i, j in product(*reach) for other in cells.get((i, j), ()))
        if all(math.dist(point, other) > SAME_POINT_FT for other in near):
            kept.append(point)
            cells.setdefault((math.floor(point[0] / size), math.floor(point[1] / size)), []).append(point)
    return kept

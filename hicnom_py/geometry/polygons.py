"""Work areas that are any simple polygon: whether an outline is one, and how it is cut into simple pieces."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby, pairwise

from hicnom_py.geometry.plane import XY, Point, plan_length, turn

Corners = Sequence[Sequence[float]]  # X, Y and perhaps Z; the first may be repeated at the end
Strip = tuple[Point, Point]
MOST_CORNERS = 2_000  # of one polygon
_LEAST_AREA = 1e-4  # one square of a task file's two decimals


def distinct_corners(corners: Corners) -> list[tuple[int, Point]]:
    """Return each corner with its number from 1, less any that repeats the one before or the first."""
    numbered = ((k, Point(*(*corner, 0.0)[:3])) for k, corner in enumerate(corners, 1))
    kept = [next(alike) for _, alike in groupby(numbered, lambda pair: pair[1][:2])]
    return kept[:-1] if len(kept) > 1 and kept[0][1][:2] == kept[-1][1][:2] else kept


def polygon_area(corners: Corners) -> float:
    """Return the area by the shoelace formula, from the first corner so that no digits are lost."""
    first, *rest = ((corner[0], corner[1]) for corner in corners)
    return abs(sum(turn(first, a, b) for a, b in pairwise(rest))) / 2


def polygon_fault(corners: Corners) -> str:
    """Say what keeps an outline from being a simple polygon, or return "" if it is one."""
    if len(corners) > MOST_CORNERS + 1:
        return f"it has {len(corners):,} corners, and the limit is {MOST_CORNERS:,}"
    return _fault(tuple((corner[0], corner[1]) for corner in corners))


@lru_cache(maxsize=64)
def _fault(corners: tuple[XY, ...]) -> str:
    numbered = distinct_corners(corners)
    if len(numbered) < 3:
        return "it has fewer than 3 different corners"
    ring = [(point.x, point.y) for _, point in numbered]
    if pair := _meeting_sides(ring):
        first, second = (numbered[k][0] for k in pair)
        return f"it crosses or touches itself, at the sides that start at corners {first} and {second}"
    return "it has no area" if polygon_area(ring) < _LEAST_AREA else ""


def _meeting_sides(ring: list[XY]) -> tuple[int, int] | None:
    """Return two sides that meet, if any do.

    It sweeps from the west, comparing each side only with those that reach as far east as it starts.
    """
    sides = list(pairwise([*ring, ring[0]]))
    reaching: list[int] = []
    for k in sorted(range(len(sides)), key=lambda k: min(sides[k])):
        west = min(sides[k])[0]
        reaching = [other for other in reaching if max(sides[other])[0] >= west]
        for other in reaching:
            if 1 < abs(k - other) < len(sides) - 1 and _meet(*sides[k], *sides[other]):
                return min(k, other), max(k, other)
        reaching.append(k)
    return None


def _meet(a: XY, b: XY, c: XY, d: XY) -> bool:
    if max(a[1], b[1]) < min(c[1], d[1]) or max(c[1], d[1]) < min(a[1], b[1]):
        return False
    return turn(a, b, c) * turn(a, b, d) <= 0 and turn(c, d, a) * turn(c, d, b) <= 0


def trapezoids(corners: Corners) -> list[tuple[Strip, Strip]]:
    """Return a simple polygon as trapezoids, each between two cuts parallel to its longest side.

    A cut runs from a corner to the sides that face it, and its ends take their Z from those sides.
    A triangle has one cut of no length.
    """
    ring = [point for _, point in distinct_corners(corners)]
    sides = list(pairwise([*ring, ring[0]]))
    start, end = max(sides, key=lambda side: plan_length(*side))
    length = plan_length(start, end)
    # Rounded, so that the corners of a parallel side have one offset.
    offset = {point: round(turn(start[:2], end[:2], point[:2]) / length, 7) for point in ring}

    def at(side: Strip, level: float) -> Point:
        a, b = side
        fraction = (level - offset[a]) / (offset[b] - offset[a])
        return Point(*(p + (q - p) * fraction for p, q in zip(a, b, strict=True)))

    def along(point: Point) -> float:
        return (point.x - start.x) * (end.x - start.x) + (point.y - start.y) * (end.y - start.y)

    # A piece goes on for as long as it lies between the same two sides.
    spans: dict[tuple[Strip, Strip], list[float]] = {}
    pieces = []
    for low, high in pairwise(sorted(set(offset.values()))):
        middle = (low + high) / 2
        crossing = [side for side in sides if (offset[side[0]] < middle) != (offset[side[1]] < middle)]
        crossing.sort(key=lambda side: along(at(side, middle)))
        for pair in zip(crossing[::2], crossing[1::2], strict=True):
            if pair not in spans or spans[pair][1] != low:
                spans[pair] = [low, high]
                pieces.append((pair, spans[pair]))
            spans[pair][1] = high
    return [((at(a, low), at(b, low)), (at(a, high), at(b, high))) for (a, b), (low, high) in pieces]


def triangles(corners: Corners) -> Iterator[tuple[Point, Point, Point]]:
    """Yield triangles that together cover a simple polygon once."""
    for (a, b), (c, d) in trapezoids(corners):
        yield from (
            triangle for triangle in ((a, b, d), (a, d, c)) if polygon_area(triangle) > _LEAST_AREA**2
        )

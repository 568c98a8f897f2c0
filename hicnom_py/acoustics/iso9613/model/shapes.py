"""Outlines in plan, filed under the square cells that they may touch."""

import math
from typing import NamedTuple

import numpy as np

from hicnom_py.acoustics.iso9613.compiling.loops import Array, loop
from hicnom_py.acoustics.iso9613.model.columns import (
    EAST,
    END_XY,
    NORTH,
    SOUTH,
    START_XY,
    WEST,
    X0,
    X1,
    Y0,
    Y1,
    Z0,
    Z1,
)
from hicnom_py.geometry.arrays import Floats, Indices

ABUTTING = 0.05  # walls and buildings this near to each other leave no gap
_FILINGS_A_SHAPE = 12


class Shapes(NamedTuple):
    edges: Array  # (edges, 6): X, Y and Z of the start, then of the end
    first: Array  # (shapes + 1,): where each shape's edges start
    boxes: Array  # (shapes, 4): west, south, east and north, widened by ABUTTING
    cell_first: Array  # (cells + 1,): where each cell's shapes start in ``filed``; cells run row by row
    filed: Array
    west: float
    south: float
    cell: float
    columns: int
    rows: int


def indexed(edges: Floats, counts: Indices) -> Shapes:
    """File shapes, given their edges in order and how many each has."""
    edges = np.ascontiguousarray(edges, float).reshape(-1, 6)
    first = np.concatenate(([0], np.cumsum(counts))).astype(np.int64)
    if not len(counts):
        return Shapes(edges, first, np.zeros((0, 4)), np.zeros(2, np.int64), first, 0.0, 0.0, 1.0, 1, 1)
    low = np.minimum.reduceat(np.minimum(edges[:, START_XY], edges[:, END_XY]), first[:-1]) - ABUTTING
    high = np.maximum.reduceat(np.maximum(edges[:, START_XY], edges[:, END_XY]), first[:-1]) + ABUTTING
    corner = low.min(axis=0)
    extent = high.max(axis=0) - corner
    cell = max(math.sqrt(extent.prod() / len(counts)), extent.max() / len(counts))
    while True:
        start = ((low - corner) / cell).astype(np.int64)
        spans = ((high - corner) / cell).astype(np.int64) - start + 1
        if (sizes := spans.prod(axis=1)).sum() <= _FILINGS_A_SHAPE * len(counts):
            break
        cell *= 1.5
    columns, rows = (start + spans).max(axis=0).tolist()
    shape = np.repeat(np.arange(len(counts), dtype=np.int64), sizes)
    up, across = np.divmod(np.arange(len(shape)) - (np.cumsum(sizes) - sizes)[shape], spans[shape, 0])
    cells = (start[shape, 1] + up) * columns + start[shape, 0] + across
    order = np.argsort(cells, kind="stable")
    cell_first = np.searchsorted(cells[order], np.arange(columns * rows + 1)).astype(np.int64)
    west, south = corner.tolist()
    boxes = np.hstack((low, high))
    return Shapes(edges, first, boxes, cell_first, shape[order], west, south, float(cell), columns, rows)


@loop
def _cell(offset: float, size: float, count: int) -> int:
    return int(min(max(offset / size, 0.0), count - 1.0))


@loop
def filed_at(shapes: Shapes, x: float, y: float) -> tuple[int, int]:
    """Return the range of ``filed`` that holds every shape at a point, in their order."""
    cell = _cell(y - shapes.south, shapes.cell, shapes.rows) * shapes.columns
    cell += _cell(x - shapes.west, shapes.cell, shapes.columns)
    return shapes.cell_first[cell], shapes.cell_first[cell + 1]


@loop
def in_box(boxes: Array, shape: int, x: float, y: float) -> bool:
    return boxes[shape, WEST] <= x <= boxes[shape, EAST] and boxes[shape, SOUTH] <= y <= boxes[shape, NORTH]


@loop
def near_line(shapes: Shapes, ax: float, ay: float, bx: float, by: float, seen: Array, found: Array) -> int:
    """List in ``found`` the shapes whose boxes a line from A to B may touch, and return their number.

    ``seen`` keeps a shape from being listed twice. Its last entry numbers the searches.
    """
    boxes, size, count = shapes.boxes, shapes.cell, 0
    stamp = seen[len(seen) - 1] = seen[len(seen) - 1] + 1
    dx, dy = bx - ax, by - ay
    west, south, east, north = min(ax, bx), min(ay, by), max(ax, bx), max(ay, by)
    first_row = _cell(south - shapes.south, size, shapes.rows)
    last_row = _cell(north - shapes.south, size, shapes.rows)
    for row in range(first_row, last_row + 1):
        x0, x1 = west, east
        if first_row < last_row:
            x0 = ax + dx / dy * (max(south, shapes.south + row * size) - ay)
            x1 = ax + dx / dy * (min(north, shapes.south + (row + 1) * size) - ay)
        start = row * shapes.columns + _cell(min(x0, x1) - shapes.west, size, shapes.columns)
        stop = row * shapes.columns + _cell(max(x0, x1) - shapes.west, size, shapes.columns) + 1
        for k in range(shapes.cell_first[start], shapes.cell_first[stop]):
            shape = shapes.filed[k]
            w, s, e, n = boxes[shape, WEST], boxes[shape, SOUTH], boxes[shape, EAST], boxes[shape, NORTH]
            if abs(dx * (s + n - 2 * ay) - dy * (w + e - 2 * ax)) > abs(dx) * (n - s) + abs(dy) * (e - w):
                continue
            if seen[shape] != stamp and w <= east and e >= west and s <= north and n >= south:
                seen[shape], found[count] = stamp, shape
                count += 1
    return count


@loop
def near_box(
    shapes: Shapes, west: float, south: float, east: float, north: float, seen: Array, found: Array
) -> int:
    """As ``near_line``, for the shapes whose boxes meet a box."""
    boxes, size, count = shapes.boxes, shapes.cell, 0
    stamp = seen[len(seen) - 1] = seen[len(seen) - 1] + 1
    left = _cell(west - shapes.west, size, shapes.columns)
    right = _cell(east - shapes.west, size, shapes.columns)
    low, high = _cell(south - shapes.south, size, shapes.rows), _cell(north - shapes.south, size, shapes.rows)
    for start in range(low * shapes.columns, (high + 1) * shapes.columns, shapes.columns):
        for k in range(shapes.cell_first[start + left], shapes.cell_first[start + right + 1]):
            shape = shapes.filed[k]
            w, s, e, n = boxes[shape, WEST], boxes[shape, SOUTH], boxes[shape, EAST], boxes[shape, NORTH]
            if seen[shape] != stamp and w <= east and e >= west and s <= north and n >= south:
                seen[shape], found[count] = stamp, shape
                count += 1
    return count


@loop
def crossing(edges: Array, k: int, ax: float, ay: float, dx: float, dy: float) -> tuple[float, float]:
    """Return how far along the line A + t (dx, dy) an edge crosses it, and its Z there; t is -1 if it misses.

    An end that lies on the line counts as to its right, so no ray slips between two edges that meet.
    """
    px, py, qx, qy = edges[k, X0] - ax, edges[k, Y0] - ay, edges[k, X1] - ax, edges[k, Y1] - ay
    p, q = dx * py - dy * px, dx * qy - dy * qx
    if (p > 0) == (q > 0):
        return -1.0, 0.0
    return (px * qy - py * qx) / (q - p), edges[k, Z0] + (edges[k, Z1] - edges[k, Z0]) * p / (p - q)


@loop
def encloses(shapes: Shapes, shape: int, x: float, y: float) -> bool:
    inside = False
    if in_box(shapes.boxes, shape, x, y):
        for k in range(shapes.first[shape], shapes.first[shape + 1]):
            if crossing(shapes.edges, k, x, y, 1.0, 0.0)[0] > 0:
                inside = not inside
    return inside


@loop
def nearest_fraction(x: float, y: float, px: float, py: float, qx: float, qy: float) -> float:
    """Return how far from P to Q their line is nearest to a point."""
    dx, dy = qx - px, qy - py
    return min(max(((x - px) * dx + (y - py) * dy) / max(dx * dx + dy * dy, 1e-18), 0.0), 1.0)


@loop
def within(reach: float, x: float, y: float, px: float, py: float, qx: float, qy: float) -> bool:
    t = nearest_fraction(x, y, px, py, qx, qy)
    return (px + t * (qx - px) - x) ** 2 + (py + t * (qy - py) - y) ** 2 <= reach * reach


@loop
def sort_rows(table: Array, start: int, stop: int) -> None:
    """Sort some rows of a table by their first column, by Shell's method."""
    gap = 1
    while gap < (stop - start) // 9:
        gap = 3 * gap + 1
    while gap:
        for k in range(start + gap, stop):
            while k - gap >= start and table[k - gap, 0] > table[k, 0]:
                for column in range(table.shape[1]):
                    table[k - gap, column], table[k, column] = table[k, column], table[k - gap, column]
                k -= gap
        gap //= 3

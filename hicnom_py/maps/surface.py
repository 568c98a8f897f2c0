"""The surface that a map's contours are traced on: its grid, mended along the sources and barriers.

Two things would break a contour that runs beside a road. A node with no level takes its four cells with it.
And the road's ridge may be narrower than a cell, so that the nodes hit it and miss it by turns.

So a node that is too close for a level takes the one at the edge of the clearance. And a chain of nodes is
moved onto each road and each area's outline, where it takes the level at that edge too.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hicnom_py.geometry.arrays import Floats, Indices, slices
from hicnom_py.maps.grid import Grid
from hicnom_py.maps.phases import Loudest
from hicnom_py.task.model import FEET_PER_UNIT, Task, named_sources
from hicnom_py.task.subsources import sounding

SOURCE_CLEARANCE_FT = 10.0
_BARRIER_CLEARANCE_FT = 1.0
_JUST_OUTSIDE = 1.01
_TILE_NODES = 2**13


class ContourSurface(NamedTuple):
    """Each is (rows, columns), from the south row up. Levels are NaN inside areas."""

    x: Floats
    y: Floats
    levels: Floats


class _Edge(NamedTuple):
    """A straight piece that nodes must keep clear of, as complex numbers x + iy."""

    start: complex
    end: complex
    clearance: float
    is_ridge: bool


def contour_surface(engine: Loudest, grid: Grid, levels: Floats) -> ContourSurface:
    """Return the mended surface, given the grid's ``levels`` from the north row down."""
    x, y = np.meshgrid(grid.x(), grid.y()[::-1])
    levels = levels[::-1].copy()
    found = [_nodes_to_mend(edge, grid, levels) for edge in _edges(engine.site)]
    if not found:
        return ContourSurface(x, y, levels)
    nodes, nearest, outward, moved, distances = map(np.concatenate, zip(*found, strict=True))
    # Where two edges claim a node, a ridge wins, and then the nearer.
    order = np.lexsort((distances, ~moved))
    chosen = order[np.unique(nodes[order], return_index=True)[1]]
    nodes, nearest, outward, moved = nodes[chosen], nearest[chosen], outward[chosen], moved[chosen]

    near_side, far_side = (_levels_at(engine, nearest + side * outward, grid) for side in (1, -1))
    mended = np.where(moved | np.isnan(near_side), np.fmax(near_side, far_side), near_side)
    known = np.isfinite(mended)
    levels.flat[nodes[known]] = mended[known]
    x.flat[nodes[known & moved]] = nearest[known & moved].real
    y.flat[nodes[known & moved]] = nearest[known & moved].imag
    x[:, 0], y[0], x[:, -1], y[-1] = grid.bounds
    return ContourSurface(x, y, levels)


def source_edges(task: Task) -> Iterator[tuple[complex, complex]]:
    """Yield the ends, as x + iy, of each sounding segment and side of an area. A point is both its ends."""
    for _, source in named_sources(task):
        for sub_source in sounding(source):
            corners = sub_source.corners
            yield from _pieces(corners if len(corners) == 2 else (*corners, corners[0]))


def _pieces(path: Sequence[Sequence[float]]) -> Iterator[tuple[complex, complex]]:
    return pairwise(complex(point[0], point[1]) for point in path)


def _edges(task: Task) -> Iterator[_Edge]:
    feet_per_unit = FEET_PER_UNIT[task.units]
    for start, end in source_edges(task):
        yield _Edge(start, end, SOURCE_CLEARANCE_FT / feet_per_unit, is_ridge=start != end)
    for barrier in task.barriers:
        for start, end in _pieces(barrier.points):
            yield _Edge(start, end, _BARRIER_CLEARANCE_FT / feet_per_unit, is_ridge=False)


def _nodes_to_mend(edge: _Edge, grid: Grid, levels: Floats) -> tuple[np.ndarray, ...]:
    """Return five arrays (nodes,) for the nodes that an edge claims.

    They are each node's flat index, the nearest point on the edge, the step from there to just outside the
    clearance, whether the node moves, and its distance.
    """
    length = abs(edge.end - edge.start)
    along = (edge.end - edge.start) / length if length else 1 + 0j
    rows, columns = _nodes_near(edge, grid, max(edge.clearance * _JUST_OUTSIDE, grid.step))
    points = grid.x0 + grid.step * columns + 1j * (grid.y0 + grid.step * rows)
    local = (points - edge.start) / along  # along the edge, and across it
    nearest = edge.start + along * local.real.clip(0, length)
    distances = np.abs(points - nearest)

    # The nodes whose own squares the edge passes through form a chain with no diagonal links.
    half_width = grid.step / 2 * (abs(along.real) + abs(along.imag)) + 1e-6
    moved = (np.abs(local.imag) <= half_width) & (np.abs(local.real - length / 2) <= length / 2 + half_width)
    x0, y0, x1, y1 = grid.bounds
    moved &= (
        edge.is_ridge
        & (x0 <= nearest.real)
        & (nearest.real <= x1)
        & (y0 <= nearest.imag)
        & (nearest.imag <= y1)
    )
    claimed = moved | (np.isnan(levels[rows, columns]) & (distances <= edge.clearance * _JUST_OUTSIDE))

    direction = np.where(distances > 1e-6, (points - nearest) / np.maximum(distances, 1e-6), 1j * along)
    outward = np.where(moved, 1j * along, direction) * edge.clearance * _JUST_OUTSIDE
    return tuple(
        part[claimed] for part in (rows * grid.columns + columns, nearest, outward, moved, distances)
    )


def _nodes_near(edge: _Edge, grid: Grid, reach: float) -> tuple[Indices, Indices]:
    """Return the rows, from the south, and columns of a strip that holds every node within reach."""
    ends = ((end - complex(grid.x0, grid.y0)) / grid.step for end in (edge.start, edge.end))
    south, north = sorted(ends, key=lambda end: end.imag)
    reach /= grid.step
    lowest, highest = math.ceil(south.imag - reach), math.floor(north.imag + reach)
    rows = np.arange(max(lowest, 0), min(highest + 1, grid.rows))
    rise = max(north.imag - south.imag, 1e-9)
    fractions = (np.array([rows - reach - 1e-6, rows + reach + 1e-6]) - south.imag) / rise
    crossings = south.real + (north.real - south.real) * fractions.clip(0, 1)
    first = np.ceil(crossings.min(axis=0) - reach).clip(0, grid.columns).astype(np.intp)
    counts = np.floor(crossings.max(axis=0) + reach + 1).clip(0, grid.columns).astype(np.intp) - first
    return rows.repeat(counts), np.arange(counts.sum()) + (first + counts - counts.cumsum()).repeat(counts)


def _levels_at(engine: Loudest, points: np.ndarray, grid: Grid) -> Floats:
    totals = np.empty(len(points))
    for some in slices(len(points), _TILE_NODES):
        tile = points[some]
        nodes = np.column_stack([tile.real, tile.imag, np.full(len(tile), grid.z)])
        totals[some] = engine.map_totals(engine.place(nodes, grid))
    return 10 * np.log10(np.where(totals > 0, totals, np.nan))

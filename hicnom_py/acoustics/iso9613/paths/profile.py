"""The ground and the tops of obstacles along a ray, and the path over them."""

import math

from hicnom_py.acoustics.iso9613.compiling.loops import XYZ, Array, loop
from hicnom_py.acoustics.iso9613.equations import WAVELENGTHS
from hicnom_py.acoustics.iso9613.model.columns import (
    ALONG,
    ELEVATION,
    GROUND,
    OVER_HOLE,
    SHAPE,
    WIDEST_IGNORED,
    WIDTH,
    X0,
    X1,
    Y0,
    Y1,
    Z0,
    X,
    Y,
    Z,
)
from hicnom_py.acoustics.iso9613.model.shapes import crossing, filed_at, in_box, near_line, sort_rows
from hicnom_py.acoustics.iso9613.model.tables import Site, Terrain, Work
from hicnom_py.acoustics.iso9613.paths.obstacles import width_across

GRAZING = 1e-3  # what rises less than this above a line does not break it: a grid has seven digits


@loop
def _in_grid(grid: Array, column: float, row: float) -> float:
    """Interpolate between four nodes. The outermost nodes also stand for the half cell beyond them."""
    rows, columns = grid.shape
    if not (-0.5 <= column <= columns - 0.5 and -0.5 <= row <= rows - 0.5):
        return math.nan
    column, row = min(max(column, 0.0), columns - 1.0), min(max(row, 0.0), rows - 1.0)
    i, j = int(column), int(row)
    u, v = column - i, row - j
    k, m = i + (u > 0), j + (v > 0)
    return (grid[j, i] * (1 - u) + grid[j, k] * u) * (1 - v) + (grid[m, i] * (1 - u) + grid[m, k] * u) * v


@loop
def elevation(terrain: Terrain, x: float, y: float) -> float:
    """Return the ground's Z, or NaN where there is no terrain."""
    if len(terrain.grid):
        return terrain.metres * _in_grid(
            terrain.grid, (x - terrain.west) / terrain.dx, (y - terrain.south) / terrain.dy
        )
    triangles = terrain.triangles
    start, stop = filed_at(triangles, x, y)
    for k in range(start, stop):
        shape, edges = triangles.filed[k], triangles.edges
        if in_box(triangles.boxes, shape, x, y):
            area = unsigned = z = 0.0
            for side in range(3):  # a corner weighs as much as the triangle of the point and the far side
                e = 3 * shape + side
                part = (edges[e, X0] - x) * (edges[e, Y1] - y) - (edges[e, Y0] - y) * (edges[e, X1] - x)
                z += part * edges[3 * shape + (side + 2) % 3, Z0]
                area, unsigned = area + part, unsigned + abs(part)
            if 0 < unsigned <= abs(area) * (1 + 1e-9):
                return z / area
    return math.nan


@loop
def _mark(marks: Array, count: int, along: float, z: float, shape: int, width: float) -> int:
    marks[count, ALONG], marks[count, ELEVATION], marks[count, SHAPE], marks[count, WIDTH] = (
        along,
        z,
        shape,
        width,
    )
    return count + 1


@loop
def _grid_lines(start: float, change: float) -> tuple[float, float]:
    """Return the t at which start + t change is first a whole number, and the step in t to the next."""
    if abs(change) < 1e-9:
        return math.inf, 0.0
    whole = math.floor(start) + 1 if change > 0 else math.ceil(start) - 1
    return (whole - start) / change, 1 / abs(change)


@loop
def mark_ground(terrain: Terrain, work: Work, a: XYZ, b: XYZ, before: float, count: int, every: bool) -> int:
    """Add, in order, where a leg crosses the terrain's lines: ``every`` crossing, or those above the leg.

    ``before`` is the ray's length in plan up to A. Return the new count of marks.
    """
    marks, dx, dy, rise = work.marks, b[X] - a[X], b[Y] - a[Y], b[Z] - a[Z]
    length, start = math.sqrt(dx * dx + dy * dy), count
    floor = -math.inf if every else a[Z] + GRAZING
    if len(terrain.grid):
        column, row = (a[X] - terrain.west) / terrain.dx, (a[Y] - terrain.south) / terrain.dy
        columns, rows = dx / terrain.dx, dy / terrain.dy
        (tx, x_step), (ty, y_step) = _grid_lines(column, columns), _grid_lines(row, rows)
        while tx < 1 or ty < 1:
            t = min(tx, ty)
            tx, ty = (tx + x_step, ty) if tx < ty else (tx, ty + y_step)
            z = terrain.metres * _in_grid(terrain.grid, column + t * columns, row + t * rows)
            if z > floor + t * rise:
                count = _mark(marks, count, before + t * length, z, GROUND, math.inf)
            elif math.isnan(z):
                work.tally[OVER_HOLE] = 1.0
    elif len(terrain.triangles.boxes):
        for k in range(near_line(terrain.triangles, a[X], a[Y], b[X], b[Y], work.seen, work.found)):
            for edge in range(3 * work.found[k], 3 * work.found[k] + 3):
                t, z = crossing(terrain.triangles.edges, edge, a[X], a[Y], dx, dy)
                if 0 < t < 1 and z > floor + t * rise:
                    count = _mark(marks, count, before + t * length, z, GROUND, math.inf)
        sort_rows(marks, start, count)
    return count


@loop
def mark_obstacles(site: Site, work: Work, a: XYZ, b: XYZ, before: float, count: int) -> int:
    """As ``mark_ground``, for every top edge that is not buried, in no order."""
    obstacles, dx, dy = site.obstacles, b[X] - a[X], b[Y] - a[Y]
    length = math.sqrt(dx * dx + dy * dy)
    for k in range(near_line(obstacles, a[X], a[Y], b[X], b[Y], work.seen, work.found)):
        shape, width = work.found[k], -1.0
        for edge in range(obstacles.first[shape], obstacles.first[shape + 1]):
            t, z = crossing(obstacles.edges, edge, a[X], a[Y], dx, dy)
            if 0 < t < 1 and not z <= elevation(site.terrain, a[X] + t * dx, a[Y] + t * dy) + GRAZING:
                if width < 0:
                    width = width_across(obstacles, work, shape, dx / length, dy / length)
                count = _mark(work.marks, count, before + t * length, z, shape, width)
    return count


@loop
def mean_height(
    marks: Array, count: int, d_p: float, z_s: float, h_s: float, z_r: float, h_r: float
) -> float:
    """Return the mean height in plan of the straight ray above marks that are all on the ground."""
    area, along, height = 0.0, 0.0, h_s
    for k in range(count):
        following = z_s + (z_r - z_s) * marks[k, ALONG] / d_p - marks[k, ELEVATION]
        area += (height + following) / 2 * (marks[k, ALONG] - along)
        along, height = marks[k, ALONG], following
    return max(0.0, area + (height + h_r) / 2 * (d_p - along)) / d_p


@loop
def path_over_top(work: Work, count: int, d_p: float, z_s: float, z_r: float, band: int) -> tuple[int, bool]:
    """Put into ``work.top`` the upper convex hull from S to R of the marks that count in a band.

    Return its number of points, and whether it touches the ground.
    """
    marks, top, points = work.marks, work.top, 1
    top[0, ALONG], top[0, ELEVATION] = 0.0, z_s
    for k in range(count + 1):
        along, z = (marks[k, ALONG], marks[k, ELEVATION]) if k < count else (d_p, z_r)
        if k < count and marks[k, WIDTH] <= WAVELENGTHS[band]:
            work.tally[WIDEST_IGNORED] = max(work.tally[WIDEST_IGNORED], marks[k, WIDTH])
        elif k == count or z > z_s + (z_r - z_s) * along / d_p:
            while points > 1:
                u, v = top[points - 2, ALONG], top[points - 2, ELEVATION]
                if (top[points - 1, ELEVATION] - v) * (along - u) > (z - v) * (
                    top[points - 1, ALONG] - u
                ) + 1e-9:
                    break
                points -= 1
            top[points, ALONG], top[points, ELEVATION] = along, z
            points += 1
    on_ground, point = False, 1
    for k in range(count):
        if (
            point < points - 1
            and marks[k, ALONG] == top[point, ALONG]
            and marks[k, ELEVATION] == top[point, ELEVATION]
        ):
            point += 1
            if marks[k, SHAPE] == GROUND:
                on_ground = True
            else:
                work.useful[int(marks[k, SHAPE])] = 1
    return points, on_ground


@loop
def span(u: float, v: float) -> float:
    return math.sqrt(u * u + v * v)


@loop
def least_path_difference(
    site: Site, work: Work, count: int, d_p: float, z_s: float, z_r: float, band: int
) -> tuple[float, int]:
    """Return the least path-length difference [m] by an edge below the sight line, and its mark or -1."""
    marks, least, best = work.marks, math.inf, -1
    for k in range(count):
        if site.designing and not site.sections <= marks[k, SHAPE] < site.solids:
            continue  # only a building counts
        if marks[k, SHAPE] != GROUND and marks[k, WIDTH] > WAVELENGTHS[band]:
            length = span(marks[k, ALONG], marks[k, ELEVATION] - z_s) + span(
                d_p - marks[k, ALONG], z_r - marks[k, ELEVATION]
            )
            if length < least:
                least, best = length, k
    return least - span(d_p, z_r - z_s), best

"""What abuts, and so acts as one obstacle."""

import math

from hicnom_py.acoustics.iso9613.compiling.loops import loop
from hicnom_py.acoustics.iso9613.equations import WAVELENGTHS
from hicnom_py.acoustics.iso9613.model.columns import EAST, NORTH, SOUTH, WEST, X0, X1, Y0, Y1, Z0
from hicnom_py.acoustics.iso9613.model.shapes import (
    ABUTTING,
    Shapes,
    crossing,
    encloses,
    filed_at,
    near_box,
    within,
)
from hicnom_py.acoustics.iso9613.model.tables import Site, Work

ON_A_FACE = 0.01  # any nearer, and rounding decides which side a point is on


@loop
def _abut(shapes: Shapes, one: int, other: int) -> bool:
    edges = shapes.edges
    for i in range(shapes.first[one], shapes.first[one + 1]):
        ax, ay, bx, by = edges[i, X0], edges[i, Y0], edges[i, X1], edges[i, Y1]
        for k in range(shapes.first[other], shapes.first[other + 1]):
            px, py, qx, qy = edges[k, X0], edges[k, Y0], edges[k, X1], edges[k, Y1]
            if (
                0 <= crossing(edges, k, ax, ay, bx - ax, by - ay)[0] <= 1
                or within(ABUTTING, ax, ay, px, py, qx, qy)
                or within(ABUTTING, bx, by, px, py, qx, qy)
                or within(ABUTTING, px, py, ax, ay, bx, by)
                or within(ABUTTING, qx, qy, ax, ay, bx, by)
            ):
                return True
    return False


@loop
def width_across(shapes: Shapes, work: Work, shape: int, ux: float, uy: float) -> float:
    """Return the width of a shape's whole obstacle across a ray that runs along the unit vector (ux, uy).

    The search spreads from shape to abutting shape, and stops once the width counts in every band.
    """
    edges, boxes, joined = shapes.edges, shapes.boxes, work.joined
    low, high, done, count = math.inf, -math.inf, 0, 1
    joined[0], work.is_joined[shape] = shape, 1
    while done < count:
        shape, done = joined[done], done + 1
        for k in range(shapes.first[shape], shapes.first[shape + 1]):
            p, q = ux * edges[k, Y0] - uy * edges[k, X0], ux * edges[k, Y1] - uy * edges[k, X1]
            low, high = min(low, p, q), max(high, p, q)
        if high - low > WAVELENGTHS[0]:
            break
        w, s, e, n = boxes[shape, WEST], boxes[shape, SOUTH], boxes[shape, EAST], boxes[shape, NORTH]
        for k in range(near_box(shapes, w, s, e, n, work.joined_seen, work.joined_found)):
            other = work.joined_found[k]
            if not work.is_joined[other] and _abut(shapes, shape, other):
                joined[count], work.is_joined[other] = other, 1
                count += 1
    for k in range(count):
        work.is_joined[joined[k]] = 0
    return high - low


@loop
def building_at(site: Site, x: float, y: float, z: float) -> int:
    """Return the shape of the building that a point is inside, under its roof, or -1."""
    obstacles = site.obstacles
    start, stop = filed_at(obstacles, x, y)
    for k in range(start, stop):
        shape = obstacles.filed[k]
        under_roof = shape >= site.sections and z < obstacles.edges[obstacles.first[shape], Z0]
        if under_roof and encloses(obstacles, shape, x, y):
            return shape
    return -1


@loop
def obstacle_at(site: Site, work: Work, x: float, y: float, z: float, reach: float) -> int:
    """Return a barrier's section within reach in plan, or a building that a point is in or on, or -1."""
    shapes, edges = site.obstacles, site.obstacles.edges
    for k in range(near_box(shapes, x - reach, y - reach, x + reach, y + reach, work.seen, work.found)):
        shape = work.found[k]
        if shape < site.sections or (shape < site.solids and z < edges[shapes.first[shape], Z0]):
            for edge in range(shapes.first[shape], shapes.first[shape + 1]):
                near = reach if shape < site.sections else ON_A_FACE
                if within(near, x, y, edges[edge, X0], edges[edge, Y0], edges[edge, X1], edges[edge, Y1]):
                    return shape
    return building_at(site, x, y, z)

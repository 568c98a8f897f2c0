"""Lateral diffraction: paths round obstacles, in the plane through S and R that is level across the ray.

A path starts as the straight line. Wherever something that rises above the plane crosses a leg, or reaches
out from a corner, its outermost end becomes a corner, and the path is pulled tight again. So it feels its
way along whatever abuts, even back out of a courtyard, and only ever turns one way.

                 1 ______ 2
                 /|      |\\ _
               /  |      |    \\ _
             S - -|- - - |- - - - R
                  |______|
"""

import math

from hicnom_py.acoustics.iso9613.compiling.loops import XYZ, Array, loop
from hicnom_py.acoustics.iso9613.equations import WAVELENGTHS
from hicnom_py.acoustics.iso9613.model.columns import (
    LEG_IS_FREE,
    OVER_HOLE,
    WIDEST_IGNORED,
    X0,
    X1,
    Y0,
    Y1,
    Z0,
    Z1,
    X,
    Y,
    Z,
)
from hicnom_py.acoustics.iso9613.model.shapes import ABUTTING, filed_at, in_box, near_line, within
from hicnom_py.acoustics.iso9613.model.tables import MOST_CORNERS, Site, Work
from hicnom_py.acoustics.iso9613.paths.obstacles import width_across
from hicnom_py.acoustics.iso9613.paths.profile import mark_ground, span

_OUTSIDE = 1e-8
_AT_START, _AT_END, _ACROSS = range(3)  # where an obstacle meets a leg
_REACH = 0  # the first member of what ``_outermost`` returns
_Plane = tuple[float, float, float]  # Z at the origin, and its slopes in X and Y
_Leg = tuple[float, float, float, float, float]  # its start, its direction as a unit vector, and its length


@loop
def _on_plane(plane: _Plane, x: float, y: float) -> float:
    z_at_origin, x_slope, y_slope = plane
    return z_at_origin + x_slope * x + y_slope * y


@loop
def _outermost(edges: Array, start: int, stop: int, plane: _Plane, leg: _Leg, side: int, at: int) -> XYZ:
    """Return how far outside a leg some edges reach, and where, if they touch it. Only what is above the
    plane counts.

    ``at`` says whether they must abut the leg's start, abut its end, or cross it.
    """
    ax, ay, ux, uy, length = leg
    best = (0.0, 0.0, 0.0)
    for k in range(start, stop):
        px, py, qx, qy = edges[k, X0], edges[k, Y0], edges[k, X1], edges[k, Y1]
        p, q = side * (ux * (py - ay) - uy * (px - ax)), side * (ux * (qy - ay) - uy * (qx - ax))
        if max(p, q) <= max(best[_REACH], _OUTSIDE) or min(p, q) > ABUTTING:
            continue
        p_above, q_above = edges[k, Z0] - _on_plane(plane, px, py), edges[k, Z1] - _on_plane(plane, qx, qy)
        if p_above <= 0 and q_above <= 0:
            continue
        if p_above < 0 or q_above < 0:
            t = p_above / (p_above - q_above)
            cut = px + t * (qx - px), py + t * (qy - py), p + t * (q - p)
            if p_above < 0:
                px, py, p = cut
            else:
                qx, qy, q = cut
        if p < q:
            px, py, p, qx, qy, q = qx, qy, q, px, py, p
        if p <= max(best[_REACH], _OUTSIDE):
            continue
        if at != _ACROSS:
            if within(ABUTTING, ax + at * length * ux, ay + at * length * uy, px, py, qx, qy):
                best = p, px, py
        elif q <= _OUTSIDE:
            t = p / (p - q)
            if 0 < ux * (px + t * (qx - px) - ax) + uy * (py + t * (qy - py) - ay) < length:
                best = p, px, py
    return best


@loop
def _obstruction(
    site: Site, work: Work, plane: _Plane, k: int, count: int, side: int, ux: float, uy: float, band: int
) -> XYZ:
    """Return ``_outermost`` for all that is in the way of leg k. (ux, uy) is the direction from S to R."""
    shapes, corners = site.obstacles, work.corners
    ax, ay, bx, by = corners[k, X], corners[k, Y], corners[k + 1, X], corners[k + 1, Y]
    length = max(span(bx - ax, by - ay), 1e-12)
    leg = ax, ay, (bx - ax) / length, (by - ay) / length, length
    best = (0.0, 0.0, 0.0)
    for at in range(3):
        x, y = (bx, by) if at != _AT_START else (ax, ay)
        if at == _ACROSS:
            listed, start, stop = work.found, 0, near_line(shapes, ax, ay, bx, by, work.seen, work.found)
        elif 0 < k + at < count - 1:
            listed, (start, stop) = shapes.filed, filed_at(shapes, x, y)
        else:
            continue
        for entry in range(start, stop):
            shape = listed[entry]
            if at != _ACROSS and not in_box(shapes.boxes, shape, x, y):
                continue
            end = _outermost(shapes.edges, shapes.first[shape], shapes.first[shape + 1], plane, leg, side, at)
            if end[_REACH] > best[_REACH]:
                width = width_across(shapes, work, shape, ux, uy) if at == _ACROSS else math.inf
                if width > WAVELENGTHS[band]:
                    best, work.useful[shape] = end, 1
                else:
                    work.tally[WIDEST_IGNORED] = max(work.tally[WIDEST_IGNORED], width)
        if best[_REACH]:
            break
    return best


@loop
def _pull_tight(corners: Array, count: int, side: int) -> int:
    """Drop each corner at which the path turns the wrong way, and return the number left."""
    kept = 1
    for k in range(1, count):
        x, y = corners[k, X], corners[k, Y]
        while kept > 1:
            ax, ay, bx, by = (
                corners[kept - 2, X],
                corners[kept - 2, Y],
                corners[kept - 1, X],
                corners[kept - 1, Y],
            )
            if side * ((bx - ax) * (y - by) - (by - ay) * (x - bx)) < 0:
                break
            kept -= 1
            corners[kept - 1, LEG_IS_FREE] = 0.0
        corners[kept, X], corners[kept, Y], corners[kept, LEG_IS_FREE] = x, y, corners[k, LEG_IS_FREE]
        kept += 1
    return kept


@loop
def _turns_too_far(corners: Array, count: int) -> bool:
    """Whether a path has wound twice round, as it does for ever in a closed yard."""
    turned = 0.0
    for k in range(1, count - 1):
        ux, uy = corners[k, X] - corners[k - 1, X], corners[k, Y] - corners[k - 1, Y]
        vx, vy = corners[k + 1, X] - corners[k, X], corners[k + 1, Y] - corners[k, Y]
        turned += abs(math.atan2(ux * vy - uy * vx, ux * vx + uy * vy))
    return turned > 4 * math.pi


@loop
def lateral_path(
    site: Site, work: Work, s: XYZ, r: XYZ, side: int, farthest: float, band: int
) -> tuple[float, float]:
    """Return the length of the path on the left (side 1) or the right (-1), and its e. Both are 0 for none.

    There is none if it strays more than ``farthest`` from the line SR, or meets the ground.
    """
    corners, d_p = work.corners, span(r[X] - s[X], r[Y] - s[Y])
    ux, uy, slope = (r[X] - s[X]) / d_p, (r[Y] - s[Y]) / d_p, (r[Z] - s[Z]) / d_p
    plane = s[Z] - slope * (ux * s[X] + uy * s[Y]), slope * ux, slope * uy
    corners[0, X], corners[0, Y], corners[0, LEG_IS_FREE] = s[X], s[Y], 0.0
    corners[1, X], corners[1, Y], corners[1, LEG_IS_FREE] = r[X], r[Y], 0.0
    count, k, added = 2, 0, 0
    while k < count - 1:
        if corners[k, LEG_IS_FREE]:
            k += 1
            continue
        outside, x, y = _obstruction(site, work, plane, k, count, side, ux, uy, band)
        if not outside:
            corners[k, LEG_IS_FREE] = 1.0
            continue
        added += 1
        if abs(ux * (y - s[Y]) - uy * (x - s[X])) > farthest or count == MOST_CORNERS:
            return 0.0, 0.0
        for later in range(count, k + 1, -1):
            for column in range(3):
                corners[later, column] = corners[later - 1, column]
        corners[k + 1, X], corners[k + 1, Y], corners[k + 1, LEG_IS_FREE] = x, y, 0.0
        count, k = _pull_tight(corners, count + 1, side), 0
        if added > 8 * MOST_CORNERS or (added % 16 == 0 and _turns_too_far(corners, count)):
            return 0.0, 0.0
    length = e = 0.0
    over_hole = work.tally[OVER_HOLE]  # only the straight ray needs all its ground
    for k in range(count - 1):
        ax, ay, bx, by = corners[k, X], corners[k, Y], corners[k + 1, X], corners[k + 1, Y]
        a, b = (ax, ay, _on_plane(plane, ax, ay)), (bx, by, _on_plane(plane, bx, by))
        spare = len(work.marks) // 2  # the ray's own marks are in the first half
        if mark_ground(site.terrain, work, a, b, 0.0, spare, False) > spare:
            length = e = 0.0
            break
        leg = math.sqrt((bx - ax) ** 2 + (by - ay) ** 2 + (b[Z] - a[Z]) ** 2)
        length += leg
        e += leg if 0 < k < count - 2 else 0.0
    work.tally[OVER_HOLE] = over_hole
    return length, e

"""Source subdivision: lines and triangles as sums of point sources (clause 4).

A line is first divided at every boundary of a shadow or a reflection, and into elements under half as long as
their distance from R. Each is then trisected, which keeps its middle, until that makes no difference.
A triangle is divided likewise into strips that face R, so that shadows fall across them. Each is a line.
"""

import math

from hicnom_py.acoustics.iso9613.compiling.loops import Array, loop
from hicnom_py.acoustics.iso9613.equations import BANDS
from hicnom_py.acoustics.iso9613.model.columns import (
    DENSITY,
    FIRST_BAND,
    FRACTION,
    HEIGHT,
    LINE,
    MIDDLE,
    POINT,
    SETTLED,
    SIZE,
    TRIANGLE,
    X0,
    X1,
    Y0,
    Y1,
    X,
    Y,
    Z,
)
from hicnom_py.acoustics.iso9613.model.shapes import near_box, nearest_fraction, sort_rows
from hicnom_py.acoustics.iso9613.model.tables import MOST_ELEMENTS, Site, Work
from hicnom_py.acoustics.iso9613.paths.profile import elevation, span
from hicnom_py.acoustics.iso9613.rays import REFLECTION_REACH, from_point

Position = tuple[float, float, float, float]  # X, Y, Z and HEIGHT
STRAIGHT, OVER_TERRAIN, DRAPED = range(3)  # between its corners, Z and height are linear; only Z; only height
_STRIDE = 0.33  # of the distance from R
_ZOOMS = 10


@loop
def between(a: Position, b: Position, t: float) -> Position:
    return (
        a[X] + t * (b[X] - a[X]),
        a[Y] + t * (b[Y] - a[Y]),
        a[Z] + t * (b[Z] - a[Z]),
        a[HEIGHT] + t * (b[HEIGHT] - a[HEIGHT]),
    )


@loop
def on_terrain(site: Site, position: Position, lie: int) -> Position:
    """Return a position between a piece's corners, with its Z or its height taken from the terrain."""
    x, y, z, height = position
    ground = math.nan if lie == STRAIGHT else elevation(site.terrain, x, y)
    if math.isnan(ground):
        return position
    return (x, y, ground + height, height) if lie == DRAPED else (x, y, z, max(z - ground, 0.0))


@loop
def from_position(
    site: Site, work: Work, position: Position, lie: int, receiver: Position, weight: float
) -> float:
    x, y, z, height = on_terrain(site, position, lie)
    return from_point(
        site, work, (x, y, z), height, (receiver[X], receiver[Y], receiver[Z]), receiver[HEIGHT], weight
    )


@loop
def _distance(a: Position, b: Position) -> float:
    return math.sqrt((a[X] - b[X]) ** 2 + (a[Y] - b[Y]) ** 2 + (a[Z] - b[Z]) ** 2)


@loop
def _hidden_stretch(
    edges: Array, k: int, x: float, y: float, a: Position, b: Position
) -> tuple[float, float]:
    """Return the stretch of the line AB that an edge hides from a point: from 1 to 0 if none.

    An end of the edge is the point plus u times the way to A, plus v times the way to B.
    It is in the way if u and v are positive, and less than 1 together.
    """
    ax, ay, bx, by = a[X] - x, a[Y] - y, b[X] - x, b[Y] - y
    px, py, qx, qy = edges[k, X0] - x, edges[k, Y0] - y, edges[k, X1] - x, edges[k, Y1] - y
    area = ax * by - ay * bx
    if abs(area) < 1e-9:
        return 1.0, 0.0
    pu, pv = (px * by - py * bx) / area, (ax * py - ay * px) / area
    qu, qv = (qx * by - qy * bx) / area, (ax * qy - ay * qx) / area
    start, stop = 0.0, 1.0
    for p, q in ((pu, qu), (pv, qv), (1 - pu - pv, 1 - qu - qv)):
        if p < 0 and q < 0:
            return 1.0, 0.0
        if p < 0:
            start = max(start, p / (p - q))
        elif q < 0:
            stop = min(stop, p / (p - q))
    if start >= stop:
        return 1.0, 0.0
    one = (pv + start * (qv - pv)) / max(pu + pv + start * (qu + qv - pu - pv), 1e-12)
    other = (pv + stop * (qv - pv)) / max(pu + pv + stop * (qu + qv - pu - pv), 1e-12)
    return min(one, other), max(one, other)


@loop
def _shadow_boundaries(site: Site, work: Work, a: Position, b: Position, receiver: Position) -> int:
    """List in ``work.boundaries`` a line's shadow and reflection boundaries in order, and then 1."""
    boundaries, count, obstacles, x, y = work.boundaries, 0, site.obstacles, receiver[X], receiver[Y]
    west, south, east, north = min(a[X], b[X], x), min(a[Y], b[Y], y), max(a[X], b[X], x), max(a[Y], b[Y], y)
    for k in range(near_box(obstacles, west, south, east, north, work.seen, work.found)):
        low, high = 1.0, 0.0
        for edge in range(obstacles.first[work.found[k]], obstacles.first[work.found[k] + 1]):
            start, stop = _hidden_stretch(obstacles.edges, edge, x, y, a, b)
            low, high = min(low, start), max(high, stop)
        if low < high:
            boundaries[count, FRACTION], boundaries[count + 1, FRACTION], count = low, high, count + 2
    edges, far = site.reflectors.edges, REFLECTION_REACH
    for k in range(
        near_box(site.reflectors, west - far, south - far, east + far, north + far, work.seen, work.found)
    ):
        face = work.found[k]
        dx, dy = edges[face, X1] - edges[face, X0], edges[face, Y1] - edges[face, Y0]
        out = 2 * (dy * (x - edges[face, X0]) - dx * (y - edges[face, Y0])) / (dx * dx + dy * dy)
        low, high = _hidden_stretch(edges, face, x - out * dy, y + out * dx, a, b)  # from R's image
        if out > 0 and low < high:
            boundaries[count, FRACTION], boundaries[count + 1, FRACTION], count = low, high, count + 2
    sort_rows(boundaries, 0, count)
    boundaries[count, FRACTION] = 1.0
    return count + 1


@loop
def _add_element(elements: Array, count: int, middle: float, size: float) -> int:
    elements[count, MIDDLE], elements[count, SIZE], elements[count, SETTLED] = middle, size, 0.0
    return count + 1


@loop
def _trisect_next(work: Work, elements: Array, k: int, count: int, total: float) -> tuple[int, int]:
    """Trisect the first element from k on that needs it. Return that element, and the new count."""
    while k < count and count + 2 <= MOST_ELEMENTS:
        middle, third = elements[k, MIDDLE], elements[k, SIZE] / 3
        if not elements[k, SETTLED] and 3 * third * elements[k, DENSITY] > work.negligible * total:
            elements[k, SIZE] = third
            return k, _add_element(
                elements, _add_element(elements, count, middle - third, third), middle + third, third
            )
        k += 1
    return count, count


@loop
def _settle(work: Work, elements: Array, k: int, count: int, total: float) -> float:
    """Return what trisecting element k added to the sum. If its thirds differ little, they are settled."""
    size, middle = elements[k, SIZE], elements[k, DENSITY]
    change = size * (elements[count - 2, DENSITY] + elements[count - 1, DENSITY] - 2 * middle)
    if abs(change) <= work.tolerance * total or size < 1e-7:
        elements[k, SETTLED] = elements[count - 2, SETTLED] = elements[count - 1, SETTLED] = 1.0
    return change


@loop
def _keep(elements: Array, k: int, density: float, sums: Array, row: int, scale: float) -> None:
    elements[k, DENSITY] = density * scale
    for band in range(BANDS):
        elements[k, FIRST_BAND + band] = sums[row, band] * scale


@loop
def _add_up(elements: Array, count: int, sums: Array, row: int) -> None:
    for band in range(BANDS):
        sums[row, band] = 0.0
        for k in range(count):
            sums[row, band] += elements[k, SIZE] * elements[k, FIRST_BAND + band]


@loop
def _first_elements(site: Site, work: Work, a: Position, b: Position, receiver: Position) -> int:
    count, t, length = 0, 0.0, max(_distance(a, b), 1e-9)
    boundary_count = _shadow_boundaries(site, work, a, b, receiver)
    # Among thousands of shadows, the narrowest are passed over.
    finest = 2 / MOST_ELEMENTS if boundary_count > MOST_ELEMENTS // 2 else 0.0
    reserved = 0 if finest else boundary_count
    for k in range(boundary_count):
        boundary = min(work.boundaries[k, FRACTION], 1.0)
        while t < boundary:
            reach = max(_distance(between(a, b, t), receiver), 0.3) / length
            if k < boundary_count - 1 and boundary - t < max(work.narrowest * min(reach, 1.0), finest):
                break
            steps = (
                math.ceil((boundary - t) / (_STRIDE * reach)) if count < MOST_ELEMENTS - reserved - 1 else 1
            )
            following = t + (boundary - t) / steps if steps > 1 else boundary
            count, t = _add_element(work.elements, count, (t + following) / 2, following - t), following
    return count


@loop
def _find_lmax(
    site: Site, work: Work, a: Position, b: Position, lie: int, receiver: Position, count: int
) -> None:
    """Search for Lmax from each element within 2 dB of the loudest, and at the nearest point."""
    elements, loudest = work.elements, 0.0
    for k in range(count):
        loudest = max(loudest, elements[k, DENSITY])
    for k in range(count + 1):
        if k == count:
            t, step, best = nearest_fraction(receiver[X], receiver[Y], a[X], a[Y], b[X], b[Y]), 0.0, 0.0
        else:
            t, step, best = elements[k, MIDDLE], elements[k, SIZE] / 2, elements[k, DENSITY]
        zooms = 1 if k == count else _ZOOMS if best == loudest else 2 if best > 0.63 * loudest else 0
        for _ in range(zooms):
            centre = t
            for trial in (max(centre - 0.999 * step, 0.0), min(centre + 0.999 * step, 1.0)):
                intensity = from_position(site, work, between(a, b, trial), lie, receiver, 0.0)
                if intensity > best:
                    t, best = trial, intensity
            step /= 2


@loop
def from_line(
    site: Site,
    work: Work,
    a: Position,
    b: Position,
    lie: int,
    receiver: Position,
    besides: float,
    weight: float,
) -> float:
    """As ``from_point``, into ``work.sums[LINE]``, for the piece's power spread evenly from A to B.

    ``besides`` is the sound that R has from elsewhere, where the line need be right only beside that.
    """
    elements, count, total, done, k = work.elements, _first_elements(site, work, a, b, receiver), 0.0, 0, -1
    while done < count:
        for new in range(done, count):
            intensity = from_position(site, work, between(a, b, elements[new, MIDDLE]), lie, receiver, 0.0)
            _keep(elements, new, intensity, work.sums, POINT, 1.0)
            total += intensity * elements[new, SIZE] if k < 0 else 0.0
        total += _settle(work, elements, k, count, total + besides) if k >= 0 else 0.0
        done = count
        k, count = _trisect_next(work, elements, max(k, 0), count, total + besides)
    for k in range(count if weight else 0):
        from_position(
            site, work, between(a, b, elements[k, MIDDLE]), lie, receiver, weight * elements[k, SIZE]
        )
    if work.lmax:
        _find_lmax(site, work, a, b, lie, receiver, count)
    _add_up(elements, count, work.sums, LINE)
    return total


@loop
def _strip(a: Position, b: Position, c: Position, knee: float, t: float) -> tuple[Position, Position, float]:
    """Return the ends of the strip at t from A to C, and its length over the mean. B is at ``knee``."""
    if t < knee or knee >= 1:
        return between(a, c, t), between(a, b, t / knee), 2 * t / knee
    return between(a, c, t), between(c, b, (1 - t) / (1 - knee)), 2 * (1 - t) / (1 - knee)


@loop
def from_triangle(
    site: Site,
    work: Work,
    a: Position,
    b: Position,
    c: Position,
    lie: int,
    receiver: Position,
    besides: float,
    weight: float,
) -> float:
    """As ``from_line``, into ``work.sums[TRIANGLE]``."""
    ux, uy = (a[X] + b[X] + c[X]) / 3 - receiver[X], (a[Y] + b[Y] + c[Y]) / 3 - receiver[Y]
    ux, uy = (ux / span(ux, uy), uy / span(ux, uy)) if span(ux, uy) > 1e-6 else (1.0, 0.0)
    for _ in range(2):  # put the corners in order of depth
        a, b = (b, a) if ux * (a[X] - b[X]) + uy * (a[Y] - b[Y]) > 0 else (a, b)
        b, c = (c, b) if ux * (b[X] - c[X]) + uy * (b[Y] - c[Y]) > 0 else (b, c)
    depth = max(ux * (c[X] - a[X]) + uy * (c[Y] - a[Y]), 1e-12)
    knee = min((ux * (b[X] - a[X]) + uy * (b[Y] - a[Y])) / depth, 1.0)
    longest = max(_distance(a, c), _distance(a, b), _distance(b, c))
    strips, count, t = work.strips, 0, 0.0
    for stop in (knee, 1.0):
        while t < stop:
            p, q, _width = _strip(a, b, c, knee, t)
            nearest = between(p, q, nearest_fraction(receiver[X], receiver[Y], p[X], p[Y], q[X], q[Y]))
            stride = min(max(_STRIDE * _distance(nearest, receiver) / longest, 4 / MOST_ELEMENTS), 0.34)
            following = min(t + stride, stop)
            count, t = _add_element(strips, count, (t + following) / 2, following - t), following
    total, done, k = 0.0, 0, -1
    while done < count:
        for new in range(done, count):
            p, q, width = _strip(a, b, c, knee, strips[new, MIDDLE])
            _keep(
                strips, new, from_line(site, work, p, q, lie, receiver, besides, 0.0), work.sums, LINE, width
            )
            total += strips[new, DENSITY] * strips[new, SIZE] if k < 0 else 0.0
        total += _settle(work, strips, k, count, total + besides) if k >= 0 else 0.0
        done = count
        k, count = _trisect_next(work, strips, max(k, 0), count, total + besides)
    for k in range(count if weight else 0):
        p, q, width = _strip(a, b, c, knee, strips[k, MIDDLE])
        from_line(site, work, p, q, lie, receiver, besides, weight * width * strips[k, SIZE])
    if work.lmax:
        under = min(max((ux * (receiver[X] - a[X]) + uy * (receiver[Y] - a[Y])) / depth, 0.0), 1.0)
        p, q, _width = _strip(a, b, c, knee, under)
        for start, end in ((a, b), (b, c), (a, c), (p, q)):
            from_line(site, work, start, end, lie, receiver, besides, 0.0)
    _add_up(strips, count, work.sums, TRIANGLE)
    return total

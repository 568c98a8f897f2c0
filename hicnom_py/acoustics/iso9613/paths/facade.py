"""The wall that a receiver with a FACADE note stands at. The note takes the place of its reflection."""

from hicnom_py.acoustics.iso9613.compiling.loops import Array, loop
from hicnom_py.acoustics.iso9613.model.columns import X0, X1, Y0, Y1, Z0, Z1
from hicnom_py.acoustics.iso9613.model.shapes import near_box, nearest_fraction
from hicnom_py.acoustics.iso9613.model.tables import Site, Work
from hicnom_py.acoustics.iso9613.model.walls import STRAIGHT_ON
from hicnom_py.acoustics.iso9613.paths.profile import span

FACADE_REACH = 3.0  # [m] measurements are made 1 to 2 m from a wall
_SAME_PLANE = 0.3  # [m] the fronts of a terrace are seldom drawn more exactly in line


@loop
def _normal(edges: Array, face: int) -> tuple[float, float]:
    """Return the unit vector in plan that points out from a face."""
    dx, dy = edges[face, X1] - edges[face, X0], edges[face, Y1] - edges[face, Y0]
    length = span(dx, dy)
    return dy / length, -dx / length


@loop
def _in_front(edges: Array, face: int, x: float, y: float) -> float:
    """Return how far a point is in front of a face's plane [m]."""
    nx, ny = _normal(edges, face)
    return nx * (x - edges[face, X0]) + ny * (y - edges[face, Y0])


@loop
def own_face(site: Site, work: Work, x: float, y: float, z: float) -> int:
    """Return the nearest reflecting face that a point is in front of, or -1 if none is within reach."""
    edges, reach = site.reflectors.edges, FACADE_REACH
    own, least = -1, reach
    for k in range(
        near_box(site.reflectors, x - reach, y - reach, x + reach, y + reach, work.seen, work.found)
    ):
        face = work.found[k]
        ax, ay, bx, by = edges[face, X0], edges[face, Y0], edges[face, X1], edges[face, Y1]
        t = nearest_fraction(x, y, ax, ay, bx, by)
        top = edges[face, Z0] + t * (edges[face, Z1] - edges[face, Z0])
        distance = span(span(ax + t * (bx - ax) - x, ay + t * (by - ay) - y), max(z - top, 0.0))
        if distance <= least and _in_front(edges, face, x, y) > 0:
            own, least = face, distance
    return own


@loop
def in_same_plane(site: Site, face: int, own: int, x: float, y: float) -> bool:
    """Whether a face looks the same way as a point's own face, and their planes meet beside the point."""
    edges = site.reflectors.edges
    nx, ny = _normal(edges, face)
    own_nx, own_ny = _normal(edges, own)
    apart = abs(_in_front(edges, face, x, y) - _in_front(edges, own, x, y))
    return nx * own_nx + ny * own_ny > STRAIGHT_ON and apart <= _SAME_PLANE

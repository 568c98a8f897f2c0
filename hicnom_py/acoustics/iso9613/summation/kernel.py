"""The sum over every piece of every source, at each of some receiver points."""

import math
from typing import NamedTuple

from hicnom_py.acoustics.iso9613.compiling.loops import Array, loop
from hicnom_py.acoustics.iso9613.equations import BANDS
from hicnom_py.acoustics.iso9613.model.columns import (
    A_WEIGHTED,
    CORNER_COUNT,
    FACADE,
    HEIGHT,
    IN_OBSTACLE,
    LEQ_POWER,
    LIE,
    LMAX_POWER,
    LOUDEST,
    ON_PIECE,
    OVER_HOLE,
    OWN_FACE,
    PART,
    UNWEIGHTED,
    X,
    Y,
    Z,
)
from hicnom_py.acoustics.iso9613.model.shapes import nearest_fraction, within
from hicnom_py.acoustics.iso9613.model.tables import Site, Work
from hicnom_py.acoustics.iso9613.paths.facade import own_face
from hicnom_py.acoustics.iso9613.paths.obstacles import obstacle_at
from hicnom_py.acoustics.iso9613.summation.subdivision import (
    Position,
    between,
    from_line,
    from_position,
    from_triangle,
    on_terrain,
)

CLEARANCE = 0.3048  # [m] from a barrier in plan


class Pieces(NamedTuple):
    """Points come first."""

    corners: Array  # (pieces, 3, 4): each is a Position
    kinds: Array  # (pieces, 3): its number of corners, how it lies, and its part
    powers: Array  # (pieces, 2): over the working day, and of one machine at full power
    spectra: Array  # (pieces, 2, bands): as ``Work.spectrum``, for a power of 1


class Out(NamedTuple):
    """What is asked for, and room for the answers."""

    reach: float  # a receiver has no level if a source is this near in plan
    headroom: float  # and this near in elevation
    only_check: bool
    blocked: Array  # (receivers, 2): the piece and the obstacle that each is on or in, or -1
    bands: Array  # (receivers, parts or 1, bands): unweighted intensities
    lmax: Array  # (receivers,): A-weighted intensities
    over_hole: Array  # (receivers,): whether a ray to it crosses a hole in the terrain


@loop
def _corner(corners: Array, piece: int, k: int) -> Position:
    return corners[piece, k, X], corners[piece, k, Y], corners[piece, k, Z], corners[piece, k, HEIGHT]


@loop
def _is_on(site: Site, pieces: Pieces, piece: int, receiver: Position, reach: float, headroom: float) -> bool:
    count, lie, x, y = pieces.kinds[piece, CORNER_COUNT], pieces.kinds[piece, LIE], receiver[X], receiver[Y]
    area = unsigned = z = height = 0.0
    for k in range(3 if count == 3 else 1):
        a, b = _corner(pieces.corners, piece, k), _corner(pieces.corners, piece, (k + 1) % count)
        if within(reach, x, y, a[X], a[Y], b[X], b[Y]):
            nearest = on_terrain(site, between(a, b, nearest_fraction(x, y, a[X], a[Y], b[X], b[Y])), lie)
            if abs(nearest[Z] - receiver[Z]) < headroom:
                return True
        far = _corner(pieces.corners, piece, (k + 2) % 3)
        part = (a[X] - x) * (b[Y] - y) - (a[Y] - y) * (b[X] - x)
        area, unsigned = area + part, unsigned + abs(part)
        z, height = z + part * far[Z], height + part * far[HEIGHT]
    if count < 3 or not 0 < unsigned <= abs(area) * (1 + 1e-9):
        return False
    return abs(on_terrain(site, (x, y, z / area, height / area), lie)[Z] - receiver[Z]) < headroom


@loop
def sum_pieces(site: Site, work: Work, pieces: Pieces, receivers: Array, out: Out) -> None:
    """Answer for each row of ``receivers``, a Position and its FACADE. One with a NaN height has no sum."""
    corners, by_part = pieces.corners, out.bands.shape[1] > 1
    for k in range(len(receivers)):
        receiver = receivers[k, X], receivers[k, Y], receivers[k, Z], receivers[k, HEIGHT]
        if out.reach:
            out.blocked[k, IN_OBSTACLE] = obstacle_at(
                site, work, receiver[X], receiver[Y], receiver[Z], CLEARANCE
            )
            for piece in range(len(corners)):
                if _is_on(site, pieces, piece, receiver, out.reach, out.headroom):
                    out.blocked[k, ON_PIECE] = piece
                    break
        if (
            out.only_check
            or math.isnan(receiver[HEIGHT])
            or max(out.blocked[k, ON_PIECE], out.blocked[k, IN_OBSTACLE]) >= 0
        ):
            continue
        total = work.tally[OVER_HOLE] = 0.0
        work.tally[OWN_FACE] = -1.0
        if len(site.faces) and not math.isnan(receivers[k, FACADE]):
            work.tally[OWN_FACE] = float(own_face(site, work, receiver[X], receiver[Y], receiver[Z]))
        for piece in range(len(corners)):
            count, lie = pieces.kinds[piece, CORNER_COUNT], pieces.kinds[piece, LIE]
            power = pieces.powers[piece, LEQ_POWER]
            for band in range(BANDS):
                work.spectrum[UNWEIGHTED, band] = pieces.spectra[piece, UNWEIGHTED, band]
                work.spectrum[A_WEIGHTED, band] = pieces.spectra[piece, A_WEIGHTED, band]
            a, b, c = _corner(corners, piece, 0), _corner(corners, piece, 1), _corner(corners, piece, 2)
            besides, weight = total / power if work.in_sum else 0.0, power if work.explain else 0.0
            work.tally[LOUDEST] = 0.0
            if count == 1:
                total += power * from_position(site, work, a, lie, receiver, weight)
            elif count == 2:
                total += power * from_line(site, work, a, b, lie, receiver, besides, weight)
            else:
                total += power * from_triangle(site, work, a, b, c, lie, receiver, besides, weight)
            part = pieces.kinds[piece, PART] if by_part else 0
            for band in range(BANDS):
                out.bands[k, part, band] += power * work.sums[count - 1, band]  # POINT, LINE or TRIANGLE
            out.lmax[k] = max(out.lmax[k], pieces.powers[piece, LMAX_POWER] * work.tally[LOUDEST])
        out.over_hole[k] = work.tally[OVER_HOLE]

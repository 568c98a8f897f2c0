r"""Shadow boundaries: the lines across a map at which the level may jump or kink, and their effect.

    a ----------o b        A boundary runs on from a wall's vertex, straight away from a point of a source.
                 \         As a receiver crosses it, the edge of a shadow passes that point. The point is an
       wall ======o        end of a segment, a corner of an area, where a wall crosses either, or the point
                   \       that lines up with a second vertex, where one shadow's edge passes another.
                    \ boundary

Levels are smooth between the boundaries, but for kinks in the barrier curve. Samples show those, since the
slope keeps its new value. Two boundaries close together can undo each other, so samples may not show them.
"""

from collections.abc import Iterator

import numpy as np

from hicnom_py.acoustics.hicnom.diffraction import HALF_SOUND_SPEED_FT_S
from hicnom_py.acoustics.hicnom.layout.scene import PlanScene
from hicnom_py.acoustics.hicnom.paths.shadows import hidden_pieces
from hicnom_py.acoustics.hicnom.spreading import point_spreading
from hicnom_py.acoustics.hicnom.sums.fans import open_stretches
from hicnom_py.geometry.arrays import CHUNK, Flags, Floats, Indices, cross, slices
from hicnom_py.geometry.segments import Segments

# Past these, boundaries lie so thick that looking for them would not pay.
_MOST_BOUNDARIES, _MOST_ALIGNMENTS = 20_000, 2_000_000
_ROUNDING_FT = 1e-3
_NEPERS_PER_ROOT = 4.6  # 20 dB: the barrier curve at its steepest, against the root of the Fresnel number


def too_many_boundaries(scene: PlanScene) -> bool:
    walls = scene.propagation.walls
    vertices = _vertices(walls)[:2]
    pairs = (scene.lines.size + 4 * len(scene.slabs)) * vertices.shape[1]
    if pairs > _MOST_BOUNDARIES or pairs * vertices.shape[1] > _MOST_ALIGNMENTS:
        return True
    return sum(len(piece) for piece, _, _ in _origins(_pieces(scene)[0], walls, vertices)) > _MOST_BOUNDARIES


class ShadowBoundaries:
    """Arrays with an entry for each boundary. All is in plan."""

    def __init__(self, scene: PlanScene) -> None:
        self._walls, self._exponent, self._rules, spectra = scene.propagation
        walls, vertices = self._walls, _vertices(self._walls)
        pieces, powers, breadths = _pieces(scene)
        piece, fraction, vertex = map(
            np.concatenate, zip(*_origins(pieces, walls, vertices[:2]), strict=True)
        )
        span = (pieces.end - pieces.start)[:2, piece]
        heading = vertices[:2, vertex] - pieces.start[:2, piece] - span * fraction
        behind = np.hypot(*heading)
        real = np.flatnonzero(behind > 1e-9)
        piece, vertex = piece[real], vertex[real]
        self._start, self._barrier = vertices[:2, vertex], vertices[2, vertex]
        self._behind = behind[real]  # from the vertex back to the source
        self._heading = heading[:, real] / self._behind
        self._pieces, self._power, self._breadth = pieces.pick(piece), powers[piece], breadths[piece]
        self._length = self._pieces.lengths
        self._across = np.abs(cross(self._heading, span[:, real])) + 1e-12
        self._goes_on, self._climb, self._slant = _beside(walls, vertices[:, vertex], self._heading)
        self._fresnel_per_ft = spectra.frequencies[self._pieces.owner] / HALF_SOUND_SPEED_FT_S
        heights = np.concatenate((walls.start[2], walls.end[2], pieces.start[2], pieces.end[2]))
        self._heights = heights.min(initial=0), heights.max(initial=0)

    def interpolation_bound(self, centres: Floats, width: float) -> Floats:
        """Return the intensity (cells,) by which interpolation across each square cell may be in error."""
        total = np.zeros(centres.shape[1])
        for boundary, cell in self._crossings(centres[:2], width):
            receivers = centres[:2].take(cell, axis=1)
            intensities = self._kinks(boundary, receivers, width)
            intensities *= self._contrasts(boundary, centres.take(cell, axis=1), width)
            if self._rules.first_barrier_only and self._walls.owner[0] != self._walls.owner[-1]:
                self._add_jumps(intensities, boundary, receivers)
            total += np.bincount(cell, intensities * self._power[boundary], len(total))
        return total

    def _crossings(self, centres: Floats, width: float) -> Iterator[tuple[Indices, Indices]]:
        """Yield boundaries, each with a cell that it passes through."""
        if not self._start.size:
            return
        start, heading = self._start, self._heading
        reach = np.abs(heading).sum(axis=0) * width / 2 + _ROUNDING_FT
        offset, first = cross(heading, start), (heading * start).sum(axis=0)
        (west, south), (east, north) = centres.min(axis=1), centres.max(axis=1)
        box = np.array(((west, east, east, west), (south, south, north, north)))[..., None]
        aside, ahead = cross(heading, box) - offset, heading[0] * box[0] + heading[1] * box[1] - first
        near = (aside.min(axis=0) <= reach) & (aside.max(axis=0) >= -reach) & (ahead.max(axis=0) > 0)
        nearby = np.flatnonzero(near)
        for some in slices(len(nearby), 4 * CHUNK // centres.shape[1]):
            k = nearby[some, None]
            gap = cross(heading[:, k], centres)
            gap -= offset[k]
            row, cell = np.divmod(np.flatnonzero(np.abs(gap, out=gap) <= reach[k]), centres.shape[1])
            boundary = k[row, 0]
            beyond = (heading[:, boundary] * centres[:, cell]).sum(axis=0) > first[boundary]
            yield boundary[beyond], cell[beyond]

    def _kinks(self, boundary: Indices, receivers: Floats, width: float) -> Floats:
        """Return the most that each boundary can do in its cell, as a spreading.

        While a receiver crosses the cell, the shadow's edge sweeps over some of the source. The sound of that
        part comes or goes. A straight line misses such a kink by at most a quarter of it, and a jump by all.
        """
        ahead = np.maximum(np.hypot(*(receivers - self._start[:, boundary])) - width / 2, _ROUNDING_FT)
        behind, across = self._behind[boundary], self._across[boundary]
        swept = np.abs(self._heading[:, boundary]).sum(axis=0) * width * behind / ahead
        nearest = ahead + np.maximum(behind - np.minimum(swept / across, 1) * self._length[boundary], 0)
        spreading = point_spreading(nearest**2, self._exponent)
        if not self._rules.compare_each_ray:  # then a shielded part of a segment may be the louder
            hard = np.maximum(spreading, point_spreading(nearest**2, 0))
            spreading = np.where(self._length[boundary] > 0, hard, spreading)
        return spreading * np.minimum(swept / 4 / (across + self._breadth[boundary]), 1)

    def _contrasts(self, boundary: Indices, receivers: Floats, width: float) -> Floats:
        """Return the fraction of a ray's sound that can change within a cell: all, unless the wall goes on.

        Where it does, the ray moves along the wall, and so nearer by s and closer to the top by h. With d
        the lesser distance to the wall, the root of the Fresnel number N moves by h sqrt(f / 580 d) at
        most, and the loss by 20 dB for each unit of that. N also goes as 1 / d.
        """
        lesser = np.minimum(
            np.hypot(*(receivers[:2] - self._start[:, boundary])) - width, self._behind[boundary]
        )
        lesser = np.maximum(lesser, _ROUNDING_FT)
        nearer = width * (self._slant[boundary] + 1)
        rise = np.maximum(receivers[2] - self._heights[0], self._heights[1] - receivers[2])
        closer = width * self._climb[boundary] + nearer * rise / lesser
        change = (
            _NEPERS_PER_ROOT * closer * np.sqrt(self._fresnel_per_ft[boundary] / lesser) + nearer / lesser
        )
        return np.where(self._goes_on[boundary], np.minimum(change, 1), 1)

    def _add_jumps(self, spreading: Floats, boundary: Indices, receivers: Floats) -> None:
        """Raise ``spreading`` to the whole segment's, where the 1981 choice of barrier can change.

        Where a barrier first touches a fan, the whole segment loses the screening of any later one.
        """
        walls = self._walls
        for some in slices(len(boundary), CHUNK // walls.size):
            k, wall = np.nonzero(
                (self._barrier[boundary[some], None] < walls.owner) & ~self._goes_on[boundary[some], None]
            )
            k += some.start
            ends = (
                (self._pieces.start, boundary[k]),
                (self._pieces.end, boundary[k]),
                (walls.start, wall),
                (walls.end, wall),
            )
            receiver = receivers.take(k, axis=1)
            a, b, v, w = (points[:2].take(which, axis=1) - receiver for points, which in ends)
            hit = hidden_pieces(a, b, v, w)[0]
            whole = open_stretches(a[:, hit], b[:, hit], 0.0, 1.0, self._exponent)
            spreading[k[hit]] = np.maximum(spreading[k[hit]], whole)


def _vertices(walls: Segments) -> Floats:
    """Return the x, y and barrier of each distinct vertex."""
    ends = zip(
        *np.hstack((walls.start, walls.end))[:2].tolist(), np.tile(walls.owner, 2).tolist(), strict=True
    )
    return np.reshape(list(dict.fromkeys(ends)), (-1, 3)).T


def _beside(walls: Segments, vertices: Floats, heading: Floats) -> tuple[Flags, Floats, Floats]:
    """Return whether each boundary's wall goes on across it, unbroken and alone at that vertex.

    Return too how far its top climbs, and how far it runs along the boundary, for each foot across.
    """
    sections: dict[tuple[float, ...], list[int]] = {}
    for k, owner in enumerate(walls.owner.tolist()):
        for end in (walls.start, walls.end):
            sections.setdefault((*end[:2, k].tolist(), owner), []).append(k)
    found = [sections[tuple(vertex)] for vertex in vertices.T.tolist()]
    before, after = np.reshape(
        np.array([(k[0], k[-1] if len(k) == 2 else k[0]) for k in found], np.intp), (-1, 2)
    ).T
    run = (walls.end - walls.start)[:, [before, after]]
    across = cross(heading, run)
    joined = (after == before + 1) & (walls.end[:, before] == walls.start[:, after]).all(axis=0)
    goes_on = joined & (across[0] * across[1] > 0)
    across = np.abs(across) + 1e-12
    along = np.abs(heading[0] * run[0] + heading[1] * run[1])
    return goes_on, (np.abs(run[2]) / across).max(axis=0), (along / across).max(axis=0)


def _pieces(scene: PlanScene) -> tuple[Segments, Floats, Floats]:
    """Return the lines and the slabs' sides, with the power of each, and how broad it is at the least."""
    groups, powers, breadths = [scene.lines], [scene.line_powers], [np.zeros(scene.lines.size)]
    for slab, part, power in scene.slabs:
        groups.append(sides := slab.sides()._replace(owner=np.full(4, part)))
        powers.append(np.full(4, power))
        breadths.append(np.full(4, slab.area / np.hypot(*np.ptp(sides.start[:2], axis=1))))
    pieces = Segments(*(np.concatenate(field, axis=-1) for field in zip(*groups, strict=True)))
    return pieces, np.concatenate(powers), np.concatenate(breadths)


def _origins(
    pieces: Segments, walls: Segments, vertices: Floats
) -> Iterator[tuple[Indices, Floats, Indices]]:
    """Yield the boundaries as a piece of a source, a fraction of the way along it, and a vertex."""
    count, lines = vertices.shape[1], np.flatnonzero(pieces.lengths > 0)
    crossed, along, beyond = _meetings(pieces, walls.start, walls.end)
    on_wall = (beyond >= 0) & (beyond <= 1)
    for piece, fraction in (
        (np.arange(pieces.size), np.zeros(pieces.size)),
        (lines, np.ones(len(lines))),
        (crossed[on_wall], along[on_wall]),
    ):
        yield piece.repeat(count), fraction.repeat(count), np.tile(np.arange(count), len(piece))
    for vertex in range(count):
        piece, fraction, beyond = _meetings(pieces, vertices[:, [vertex]], vertices)
        lined_up = beyond > 0
        yield piece[lined_up], fraction[lined_up], np.full(lined_up.sum(), vertex)


def _meetings(pieces: Segments, start: Floats, end: Floats) -> tuple[Indices, Floats, Floats]:
    """Return the pieces that endless lines meet, with the fractions along the piece and the line."""
    span, run = (pieces.end - pieces.start)[:2, :, None], (end - start)[:2, None]
    gap = start[:2, None] - pieces.start[:2, :, None]
    slant = cross(span, run)
    slant[slant == 0] = np.nan
    along, beyond = cross(gap, run) / slant, cross(gap, span) / slant
    met: Flags = (along > 0) & (along < 1)
    return np.nonzero(met)[0], along[met], beyond[met]

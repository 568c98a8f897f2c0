"""Which parts of a source each wall hides from each receiver, in plan.

A point of a fan's segment is given as a fraction of the way along it. A wall's owner is its barrier.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hicnom_py.geometry.arrays import CHUNK, Flags, Floats, Indices, cross, slices
from hicnom_py.geometry.segments import Segments

# Cross products of coordinates with two decimals are multiples of 1e-4 ft², and rounding on a state plane
# is under 1e-5. A product in between is zero: the ray touches the wall's end, wherever the site lies.
_TOUCHING_FT2 = 2e-5


class Fans(NamedTuple):
    """``start`` and ``end`` are relative to ``receiver``. Those are (3, segments, receivers), or flat."""

    start: Floats
    end: Floats
    receiver: Floats
    part: Indices

    def flat(self) -> "Fans":
        shape = self.start.shape
        receiver, part = (
            np.broadcast_to(self.receiver, shape),
            np.broadcast_to(self.part, shape[1:]),
        )
        return Fans(self.start.reshape(3, -1), self.end.reshape(3, -1), receiver.reshape(3, -1), part.ravel())


class Stretches(NamedTuple):
    """Parts of fans. ``wall`` is one wall for each, or a row for each layer of walls that hides them."""

    fan: Indices
    low: Floats
    high: Floats
    wall: Indices

    def pick(self, which: Indices | slice) -> "Stretches":
        return Stretches(self.fan[which], self.low[which], self.high[which], self.wall[..., which])


def joined(parts: list[Stretches]) -> Stretches:
    columns: list[NDArray[Any]] = [np.concatenate(column, axis=-1) for column in zip(*parts, strict=True)]
    return Stretches(*columns)


def walls_in_the_way(sources: Segments, receivers: Floats, walls: Segments) -> Flags:
    """Return, for each source and wall, whether the wall could hide it from the box round the receivers."""
    low, high = receivers[:2].min(axis=1), receivers[:2].max(axis=1)
    box = np.array([[low[0], high[0], high[0], low[0]], [low[1], low[1], high[1], high[1]]])
    possible = np.empty((sources.size, walls.size), bool)
    for some in slices(sources.size, CHUNK // (8 * walls.size + 64)):
        a, b = sources.start[:2, some, None], sources.end[:2, some, None]
        corners = np.broadcast_to(box[:, None], (2, a.shape[1], 4))
        hull = np.concatenate((a, b, corners), axis=2)
        # A wall that misses the hull is parted from it along one of its edges, or along the wall itself.
        edges = np.concatenate((corners - a, corners - b, b - a, (corners - corners[..., :1])[..., 1::2]), 2)
        apart = _apart(edges[..., None], hull, walls).any(axis=1)
        apart |= _apart((walls.end - walls.start)[:2, None, None], hull, walls)[:, 0]
        possible[some] = ~apart
    return possible


def _apart(direction: Floats, hull: Floats, walls: Segments) -> Flags:
    reach = cross(direction[:, None], hull.transpose(0, 2, 1)[..., None, None])
    first, second = cross(direction, walls.start), cross(direction, walls.end)
    beyond = np.minimum(first, second) > reach.max(axis=0) + 0.01
    return beyond | (np.maximum(first, second) < reach.min(axis=0) - 0.01)


def shadows(fans: Fans, walls: Segments, possible: Flags) -> Stretches:
    """Return what each possible wall hides of each fan. A touch gives a stretch of no length."""
    rows, numbers = np.nonzero(possible)
    count = fans.start.shape[2]
    found = []
    for some in slices(len(rows), CHUNK // 2 // count):
        row, wall = rows[some], numbers[some]
        a, b = fans.start[:2, row], fans.end[:2, row]
        v, w = walls.start[:2, wall, None] - fans.receiver[:2], walls.end[:2, wall, None] - fans.receiver[:2]
        hit, low, high = hidden_pieces(a, b, v, w)
        pair = hit // count
        found.append(Stretches(hit + (row[pair] - pair) * count, low, high, wall[pair]))
    return joined(found)


def hidden_pieces(a: Floats, b: Floats, v: Floats, w: Floats) -> tuple[Indices, Floats, Floats]:
    r"""Return the pairs in which the wall v-w hides some of the source a-b, with ``low`` and ``high``.

    a ------low=========high------ b     The hidden piece is a-b clipped to three half-planes:
              \         /                inside the ray through v, inside the ray through w,
               v-------w                 and beyond the wall. All four are (2, ...) from the receiver.
               receiver
    """
    opening = cross(v, w)
    sense = np.sign(opening)
    opening *= sense
    sides = np.empty((2, 3, *opening.shape))
    for side, end in zip(sides, (a, b), strict=True):
        np.multiply(cross(v, end), sense, out=side[0])
        np.multiply(cross(end, w), sense, out=side[1])
        np.add(side[0], side[1], out=side[2])
        side[2] -= opening
    inside = sides >= -_TOUCHING_FT2
    # A wall seen exactly edge-on has no face to hide anything.
    hit = np.flatnonzero((inside[0] | inside[1]).all(axis=0) & (opening > 4 * _TOUCHING_FT2))
    low, high = np.zeros(hit.size), np.ones(hit.size)
    cut = np.flatnonzero(~inside.reshape(6, -1).all(axis=0).take(hit))
    if not cut.size:
        return hit, low, high
    ends = sides.reshape(2, 3, -1).take(hit[cut], axis=2)
    first, last = np.where(np.abs(ends) > _TOUCHING_FT2, ends, 0.0)
    edge = first / np.where(first == last, 1.0, first - last)
    low[cut], high[cut] = np.where(first < 0, edge, 0).max(axis=0), np.where(last < 0, edge, 1).min(axis=0)
    kept = np.flatnonzero(low <= high + 1e-12)
    return hit[kept], low[kept], high[kept]


def of_first_barrier(hidden: Stretches, walls: Segments, fan_count: int) -> Stretches:
    """Return, for each fan, only the shadows of the barrier that comes first in the file."""
    barrier = walls.owner[hidden.wall]
    if not barrier.size or barrier.min() == barrier.max():
        return hidden
    first = np.full(fan_count, barrier.max())
    np.minimum.at(first, hidden.fan, barrier)
    return hidden.pick(np.flatnonzero(barrier == first[hidden.fan]))


def partition(hidden: Stretches) -> Iterator[Stretches]:
    """Yield the fans that have shadows, cut into stretches with the same walls all along.

    Each batch has one number of layers; those with no layer are the gaps. Layers are in file order, and
    the last may be repeated to fill a batch.
    """
    if not (hidden.high > hidden.low).all():
        hidden = hidden.pick(np.flatnonzero(hidden.high > hidden.low))
    alone = np.bincount(hidden.fan)[hidden.fan] == 1
    single = hidden
    if not alone.all():
        single = hidden.pick(np.flatnonzero(alone))
        yield from _sweep(hidden.pick(np.flatnonzero(~alone)))
    yield single._replace(wall=single.wall[None])
    before, after = single.pick(np.flatnonzero(single.low > 0)), single.pick(np.flatnonzero(single.high < 1))
    gaps = joined(
        [
            before._replace(low=np.zeros_like(before.low), high=before.low),
            after._replace(low=after.high, high=np.ones_like(after.high)),
        ]
    )
    yield gaps._replace(wall=gaps.wall[None][:0])


def _sweep(hidden: Stretches) -> Iterator[Stretches]:
    """Partition fans with several shadows, by laying the fans end to end on one axis and sorting once.

    Fan f takes the axis from 2f to 2f + 1. Every end of a fan or of a shadow is a mark, and a stretch runs
    from one mark to the next.

        axis      0                   1       2                   3
        fan       |-------- 0 --------|       |-------- 1 --------|
        wall A        [=======]               [=======]
        wall B            [=======]                       [=======]
        marks     0   1   2   3   4   5       6       7   8       9
        layers      0   1   2   1   0    -1       1     0     1

    A shadow covers ``spans`` stretches from the mark ``first``. Listing those, and sorting the list by
    stretch, gives each stretch its walls.
    """
    count, origin = len(hidden.fan), 2.0 * hidden.fan
    shadow_counts = np.bincount(hidden.fan - hidden.fan.min())
    fans = 2.0 * (np.flatnonzero(shadow_counts) + hidden.fan.min())
    # A fan's n shadows may give n² pairs of a stretch and a wall. Halve the fans until all would fit.
    if 16 * count + (shadow_counts**2).sum() // 4 > 8 * CHUNK and len(fans) > 1:
        early = origin < fans[len(fans) // 2]
        for half in (early, ~early):
            yield from _sweep(hidden.pick(np.flatnonzero(half)))
        return
    marks = np.concatenate((origin + hidden.low, origin + hidden.high, fans, fans + 1))
    order = np.argsort(marks, kind="stable")
    marks = marks[order]
    distinct = np.diff(marks, prepend=-1) > 0
    rank = np.empty_like(order)
    rank[order] = np.cumsum(distinct) - 1
    marks = marks[distinct]
    first, spans = rank[:count], rank[count : 2 * count] - rank[:count]

    covered = np.arange(spans.sum()) + np.repeat(first - (np.cumsum(spans) - spans), spans)
    wall = np.repeat(hidden.wall, spans)[np.argsort(covered, kind="stable")]
    layers = np.bincount(covered, minlength=len(marks))
    offset = np.cumsum(layers) - layers
    fan = (marks / 2).astype(np.intp)
    fraction = marks - 2.0 * fan
    layers[fraction == 1] = -1  # the step from one fan to the next
    least, most = 0, 0
    while least <= layers.max():
        k = np.flatnonzero((layers >= least) & (layers <= most))
        layer = np.minimum(np.arange(most)[:, None], layers[k] - 1)
        yield Stretches(fan[k], fraction[k], fraction[k + 1], wall[offset[k] + layer])
        least, most = most + 1, max(2 * most, 1)

"""Many straight pieces at once, and what lies near them in plan."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from hicnom_py.geometry.arrays import CHUNK, Flags, Floats, Indices, cross, slices
from hicnom_py.runtime.progress import tracked

_ROUNDING = 1e-6


class Segments(NamedTuple):
    """Pieces from ``start`` to ``end``, both (3, pieces). A point is a piece of no length.

    ``owner`` numbers the thing that each piece belongs to: a source's part, or a barrier.
    """

    start: Floats
    end: Floats
    owner: Indices

    def pick(self, which: Indices | Flags | slice) -> "Segments":
        start, end = (np.ascontiguousarray(ends[:, which]) for ends in (self.start, self.end))
        return Segments(start, end, self.owner[which])

    @property
    def size(self) -> int:
        return len(self.owner)

    @property
    def lengths(self) -> Floats:
        return np.hypot(*(self.end - self.start)[:2])


def as_segments(rows: Iterable[tuple[Floats, int]]) -> Segments:
    """Return the segments of ((start, end), owner) pairs."""
    rows = list(rows)
    start, end = np.reshape([ends for ends, _ in rows], (-1, 2, 3)).transpose(1, 2, 0).copy()
    return Segments(start, end, np.array([owner for _, owner in rows], np.intp))


def nearest_fractions(start: Floats, span: Floats) -> Floats:
    """Return the fraction along each segment that is nearest to the origin."""
    length2 = np.maximum(span[0] ** 2 + span[1] ** 2, 1e-30)
    return np.clip(-(start[0] * span[0] + start[1] * span[1]) / length2, 0, 1)


def boxes_near(low: Floats, high: Floats, positions: Floats, margin: float) -> Indices:
    """Return which boxes, given by their corners, come within a margin of the box round some positions."""
    least = positions[:2].min(axis=1, keepdims=True, initial=np.inf) - margin
    most = positions[:2].max(axis=1, keepdims=True, initial=-np.inf) + margin
    return np.flatnonzero(((high[:2] >= least) & (low[:2] <= most)).all(axis=0))


def first_near(segments: Segments, positions: Floats, within: float) -> Indices:
    """Return the owner of the first segment within reach of each position, in plan, or -1."""
    reach = within + _ROUNDING
    found = np.full(positions.shape[1], -1, np.intp)
    low, high = np.minimum(segments.start, segments.end), np.maximum(segments.start, segments.end)
    nearby = segments.pick(boxes_near(low, high, positions, reach))
    for some in tracked(list(slices(nearby.size, CHUNK // max(positions.shape[1], 1))), "Checking distances"):
        start = nearby.start[:2, some, None] - positions[:2, None]
        span = (nearby.end[:2, some] - nearby.start[:2, some])[..., None]
        start += span * nearest_fractions(start, span)
        close = start[0] ** 2 + start[1] ** 2 <= reach**2
        new = np.flatnonzero(close.any(axis=0) & (found < 0))
        found[new] = nearby.owner[some][close[:, new].argmax(axis=0)]
    return found


def encloses(start: Floats, end: Floats) -> Flags:
    """Whether a ray due east from the origin crosses an odd number of an outline's sides."""
    crossed = ((start[1] > 0) != (end[1] > 0)) & ((cross(start, end) > 0) == (end[1] > 0))
    return np.logical_xor.reduce(crossed)

"""How far places lie, in plan, from where a source works. Lengths are in the task's units."""

from collections.abc import Sequence

import numpy as np

from hicnom_py.geometry.arrays import CHUNK, Floats, slices
from hicnom_py.geometry.plane import XY
from hicnom_py.geometry.segments import encloses, nearest_fractions
from hicnom_py.runtime.progress import tracked
from hicnom_py.task.model import Source
from hicnom_py.task.subsources import sounding

Shape = Sequence[XY]  # a point, the two ends of a segment, or the corners of an outline


def workplaces(source: Source) -> list[Shape]:
    """Return the pieces of a source that make a sound: none, if it is idle."""
    return [[corner[:2] for corner in each.corners] for each in sounding(source)]


def plan_distances(shapes: Sequence[Shape], places: Floats) -> Floats:
    """Return the distance (places,) from places (2, places) to the nearest of some shapes of one kind.

    It is 0 inside an outline.
    """
    corners = np.array(shapes, float).T[..., None]  # (2, corners, shapes, 1)
    squares = np.full(places.shape[1], np.inf)
    for some in tracked(list(slices(len(shapes), CHUNK // max(len(squares), 1))), "Measuring"):
        for few in slices(len(squares), 4 * CHUNK // max(len(shapes[0]), 4)):
            offsets = corners[:, :, some] - places[:, None, None, few]
            squares[few] = np.minimum(squares[few], _squared_distances(offsets).min(axis=0))
    return np.sqrt(squares)


def _squared_distances(corners: Floats) -> Floats:
    """Return (shapes, places), given the corners (2, corners, shapes, places) as seen from each place."""
    if corners.shape[1] == 1:
        return corners[0, 0] ** 2 + corners[1, 0] ** 2
    closed = corners.shape[1] > 2
    start, end = (corners, np.roll(corners, -1, axis=1)) if closed else (corners[:, :1], corners[:, 1:])
    span = end - start
    nearest = start + span * nearest_fractions(start, span)
    squares = (nearest[0] ** 2 + nearest[1] ** 2).min(axis=0)
    return np.where(encloses(start, end), 0.0, squares) if closed else squares

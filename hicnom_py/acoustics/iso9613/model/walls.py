"""Barriers and buildings as the loops see them: obstacles, and the faces that reflect."""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from hicnom_py.acoustics.iso9613.equations import BANDS
from hicnom_py.acoustics.iso9613.model.columns import END_XY, REFLECTANCE, START_XY
from hicnom_py.acoustics.iso9613.model.shapes import ABUTTING, Shapes, indexed
from hicnom_py.geometry.arrays import Floats, Indices, slices
from hicnom_py.geometry.segments import nearest_fractions

_CORNERS_AT_ONCE = 1024
_ROUNDING = 1e-9
STRAIGHT_ON = math.cos(math.radians(1))  # faces that turn by less are one flat wall


class Walls(NamedTuple):
    """Edges, in metres, and for each what is known of its face."""

    edges: Floats  # (edges, 6)
    counts: Indices  # of each shape's edges
    bases: Floats  # (edges, 2): whether the base is given, and its elevation
    absorption: Floats  # (edges, bands), NaN or 1 where it does not reflect


def obstacles_and_reflectors(sections: Walls, buildings: Walls) -> tuple[Shapes, Shapes, Floats]:
    """Return the ``obstacles``, ``reflectors`` and ``faces`` of a site. A barrier reflects on both faces."""
    pairs: Iterable[Any] = zip(sections, buildings, strict=True)
    edges, counts, bases, absorption = Walls(*(np.concatenate(pair) for pair in pairs))
    lengths = np.hypot(*(edges[:, END_XY] - edges[:, START_XY]).T)
    fronts = np.flatnonzero((absorption < 1).any(axis=1) & (lengths > 0))
    backs = fronts[fronts < len(sections.edges)]
    reflectors = np.concatenate((edges[fronts], np.roll(edges[backs], 3, axis=1)))
    own = np.concatenate((fronts, backs))
    shape = np.repeat(np.arange(len(counts)), counts)[own]
    faces = np.column_stack((shape, _run_lengths(reflectors), bases[own], 1 - absorption[own]))
    return (
        _closed(edges, counts, len(sections.counts)),
        indexed(reflectors, np.ones(len(own), np.intp)),
        np.ascontiguousarray(faces).reshape(-1, REFLECTANCE + BANDS),
    )


def _pairs(starts: Indices, stops: Indices) -> tuple[Indices, Indices]:
    """Return, for every number in some ranges, which range it is in, and the number."""
    which = np.repeat(np.arange(len(starts)), stops - starts)
    return which, np.arange(len(which)) + (stops - np.cumsum(stops - starts))[which]


def _closed(edges: Floats, counts: Indices, sections: int) -> Shapes:
    """File the obstacles, with a shape of no area across each gap from a corner to something that abuts."""
    shapes, owner = indexed(edges, counts), np.repeat(np.arange(len(counts)), counts)
    corners = np.concatenate((edges[:, :3], edges[:sections, 3:]))
    owner = np.concatenate((owner, owner[:sections]))
    column, row = ((corners[:, :2] - (shapes.west, shapes.south)) / shapes.cell).astype(np.intp).T
    cells, bridges = row * shapes.columns + column, [np.zeros((0, 12))]
    for some in slices(len(corners), _CORNERS_AT_ONCE):
        k, entry = _pairs(shapes.cell_first[cells[some]], shapes.cell_first[cells[some] + 1])
        near, other = corners[some][k], shapes.filed[entry]
        boxed = ((near[:, :2] >= shapes.boxes[other, :2]) & (near[:, :2] <= shapes.boxes[other, 2:])).all(
            axis=1
        )
        boxed &= other != owner[some][k]
        k, edge = _pairs(shapes.first[other[boxed]], shapes.first[other[boxed] + 1])
        near, start, way = near[boxed][k], edges[edge, :3], edges[edge, 3:] - edges[edge, :3]
        far = start + way * nearest_fractions((start - near).T, way.T)[:, None]
        gap = np.hypot(*(far - near)[:, :2].T)
        near, far = (end[(gap > _ROUNDING) & (gap <= ABUTTING)] for end in (near, far))
        near[:, 2] = far[:, 2] = np.minimum(near[:, 2], far[:, 2])
        bridges.append(np.hstack((near, far, far, near)))
    added = np.concatenate(bridges).reshape(-1, 6)
    if not len(added):
        return shapes
    return indexed(np.concatenate((edges, added)), np.concatenate((counts, np.full(len(added) // 2, 2))))


def _run_lengths(edges: Floats) -> Floats:
    """Return the length of the flat face that each edge is part of: a wall in sections, or a terrace."""
    lengths = np.hypot(*(edges[:, END_XY] - edges[:, START_XY]).T)
    ways = ((edges[:, END_XY] - edges[:, START_XY]) / lengths[:, None]).tolist()
    starts, ends = edges[:, START_XY].tolist(), edges[:, END_XY].tolist()
    starting: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
    for k, (x, y) in enumerate(starts):
        starting[round(x), round(y)].append(k)
    following = {}
    for k, (x, y) in enumerate(ends):
        cells = {(round(x + i), round(y + j)) for i in (-ABUTTING, ABUTTING) for j in (-ABUTTING, ABUTTING)}
        for other in (other for cell in cells for other in starting.get(cell, ()) if other != k):
            straight = ways[k][0] * ways[other][0] + ways[k][1] * ways[other][1] > STRAIGHT_ON
            if straight and math.dist(ends[k], starts[other]) <= ABUTTING:
                following[k] = other
    runs = lengths.copy()
    for first in following.keys() - following.values():
        run = {first: None}
        while (after := following.get(next(reversed(run)))) is not None and after not in run:
            run[after] = None
        runs[list(run)] = lengths[list(run)].sum()
    return runs

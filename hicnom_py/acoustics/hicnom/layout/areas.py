"""An area's quadrilaterals and polygons, divided into strips or into slabs.

The report's section 2.1.3 (page 5), with Figure 2 (page 6) and section 5.2.22 (AREA): each strip is a line
source (equation 2), of density 1 / (the strips' total length).
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hicnom_py.geometry.arrays import Floats, cross
from hicnom_py.geometry.polygons import distinct_corners, polygon_area, trapezoids
from hicnom_py.geometry.segments import Segments


class Slab(NamedTuple):
    """The trapezoid that a strip sweeps from ``first`` to ``last``. Each is (start, end) by x, y, z."""

    first: Floats
    last: Floats
    area: float

    def strips(self, v: Floats) -> Floats:
        """Return the starts and the ends of the strips at fractions ``v`` of the way across."""
        return self.first[..., None] + (self.last - self.first)[..., None] * v

    def sides(self) -> Segments:
        corners = np.array((*self.first, *self.last[::-1])).T
        return Segments(corners, np.roll(corners, -1, axis=1), np.zeros(4, np.intp))


class Patch:
    """One quadrilateral, in coordinates along and across its centreline from ``start`` to ``end``."""

    def __init__(self, start: Floats, end: Floats, corners: Floats) -> None:
        self.start, self.end, self.corners = start, end, corners
        self._along = (end - start) / np.hypot(*(end - start)[:2])
        self._across = np.array((-self._along[1], self._along[0], 0.0))
        offsets = corners - start[:2, None]
        x, y = offsets[0] * self._along[0] + offsets[1] * self._along[1], cross(self._along, offsets)
        self._local = list(zip(x.tolist(), y.tolist(), strict=True))
        self.half_width = float(np.abs(y).max())

    def strips(self, count: int) -> list[Floats]:
        """Return the (start, end) of evenly spaced strips, clipped to the quadrilateral.

        Eleven lie at k h / 5.5 from the centreline, for k = -5 to 5, where h is ``half_width``.
        """
        offsets = [(k - (count - 1) / 2) * self.half_width / (count / 2) for k in range(count)]
        return [strip for offset in offsets for (strip,) in self._chords(offset, offset)]

    def slabs(self) -> list[Slab]:
        """Divide the quadrilateral at its corners' offsets."""
        slabs = []
        for low, high in pairwise(sorted(y for _, y in self._local)):
            if high - low > 1e-7 * self.half_width:
                for first, last in self._chords((low + high) / 2, low, high):
                    lengths = np.hypot(*(first[1] - first[0])[:2]) + np.hypot(*(last[1] - last[0])[:2])
                    slabs.append(Slab(first, last, float(lengths) / 2 * (high - low)))
        return slabs

    def sides(self) -> list[Floats]:
        return [np.array((self._point(*a), self._point(*b))) for a, b in self._edges()]

    def _edges(self) -> Iterator[tuple[tuple[float, float], tuple[float, float]]]:
        return pairwise([*self._local, self._local[0]])

    def _point(self, x: float, y: float) -> Floats:
        return self.start + self._along * x + self._across * y

    def _chords(self, probe: float, *offsets: float) -> Iterator[list[Floats]]:
        """Find the pairs of edges between which the line at ``probe`` is inside; cut each at ``offsets``."""
        crossings = sorted(
            [x0 + (x1 - x0) * (y - y0) / (y1 - y0) for y in (probe, *offsets)]
            for (x0, y0), (x1, y1) in self._edges()
            if (y0 <= probe) != (y1 <= probe)
        )
        for entry, leave in zip(crossings[::2], crossings[1::2], strict=True):
            if leave[0] - entry[0] > 1e-9:
                ends = zip(entry[1:], leave[1:], offsets, strict=True)
                yield [np.array((self._point(a, y), self._point(b, y))) for a, b, y in ends]


class PolygonArea:
    """An area with any outline, which the original did not have. Both methods integrate over its slabs."""

    def __init__(self, corners: Floats) -> None:
        """``corners`` is (corners, 3)."""
        self._corners = np.array([point for _, point in distinct_corners(corners.tolist())])
        self._slabs = [
            Slab(np.array(first), np.array(last), area)
            for first, last in trapezoids(corners.tolist())
            if (area := polygon_area([*first, *last[::-1]])) > 1e-9
        ]

    def slabs(self) -> list[Slab]:
        return self._slabs

    def sides(self) -> list[Floats]:
        return [np.array(ends) for ends in pairwise([*self._corners, self._corners[0]])]

    def strips(self, count: int) -> list[Floats]:
        return [strip for strip, _ in self.weighted_strips(count)] if count else []

    def weighted_strips(self, count: int) -> Iterator[tuple[Floats, float]]:
        """Yield about ``count`` strips, and at least two to a slab, each with the area that it stands for."""
        total = sum(slab.area for slab in self._slabs)
        for slab in self._slabs:
            own = max(round(count * slab.area / total), 2)
            strips = np.moveaxis(slab.strips((np.arange(own) + 0.5) / own), -1, 0)
            lengths = np.hypot(*(strips[:, 1] - strips[:, 0]).T[:2])
            yield from zip(strips, slab.area * lengths / lengths.sum(), strict=True)

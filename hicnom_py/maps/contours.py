"""Contour lines of a grid of levels."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from hicnom_py.geometry.arrays import Floats

BAND_DB = 5.0


def band_edges(levels: Floats, step: float = BAND_DB) -> list[float]:
    """Return the multiples of ``step`` that enclose every finite level; none if no level is finite."""
    known = levels[np.isfinite(levels)]
    if not known.size:
        return []
    low = math.floor(known.min() / step)
    return [k * step for k in range(low, max(math.ceil(known.max() / step), low + 1) + 1)]


def contour_lines(x: Floats, y: Floats, levels: Floats, values: Iterable[float]) -> dict[float, list[Floats]]:
    """Return the polylines of each contour that exists.

    ``levels`` has a row for each y, and NaN for no data. ``x`` and ``y`` are the grid's axes or, for a
    rotated grid, arrays of its shape.
    """
    from contourpy import contour_generator

    generator = contour_generator(x, y, np.ma.masked_invalid(levels), line_type="Separate")
    found: dict[float, Any] = {value: generator.lines(value) for value in values}
    return {value: lines for value, lines in found.items() if len(lines)}


def as_distance(levels: Floats) -> Floats:
    """Return 10^(-L/20), which grows as a point's distance does, to place contours between nodes by.

    The level itself is too curved near a source, and would put them too far out.
    """
    return 10 ** (levels.astype(float) / -20)


def site_contours(x: Floats, y: Floats, levels: Floats, values: Iterable[float]) -> dict[float, list[Floats]]:
    """As ``contour_lines``, but placed by ``as_distance``."""
    edges = {float(as_distance(np.array(value))): value for value in values}
    return {edges[value]: lines for value, lines in contour_lines(x, y, as_distance(levels), edges).items()}

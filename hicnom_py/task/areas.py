"""The outlines of an area source, which the checks, the engines and the pictures share."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from hicnom_py.geometry.plane import XY, Point, Quadrilateral, plan_length
from hicnom_py.task.model import AreaPoint, AreaSource


def quadrilaterals(points: Sequence[AreaPoint]) -> list[Quadrilateral | None]:
    """Return each area segment's corners (left start, left end, right end, right start).

    Corners lie half the width from the centreline, along the bisector of the adjoining segments' normals.
    A segment of no length has None. Where the centreline turns straight back, the end is square.
    """
    normals = {
        k: ((a.y - b.y) / length, (b.x - a.x) / length)
        for k, (a, b) in enumerate(pairwise(points))
        if (length := plan_length(a, b))
    }
    real = list(normals)
    shapes: list[Quadrilateral | None] = [None] * (len(points) - 1)
    for place, k in enumerate(real):
        before, after = real[max(place - 1, 0)], real[min(place + 1, len(real) - 1)]
        left_start, right_start = _corners(points[k], normals[k], normals[before])
        left_end, right_end = _corners(points[k + 1], normals[k], normals[after])
        shapes[k] = (left_start, left_end, right_end, right_start)
    return shapes


class Plot(NamedTuple):
    """A piece of an area: one segment's quadrilateral, or a whole polygon."""

    segment: int  # from 1
    level: float
    corners: tuple[Point, ...]


def area_plots(area: AreaSource) -> list[Plot]:
    if area.shape:
        return [Plot(1, area.points[0].level, tuple(Point(*point[:3]) for point in area.points))]
    segments = zip(pairwise(area.points), quadrilaterals(area.points), strict=True)
    return [
        Plot(k, a.level, tuple(Point(*xy, z) for xy, z in zip(shape, (a.z, b.z, b.z, a.z), strict=True)))
        for k, ((a, b), shape) in enumerate(segments, 1)
        if shape
    ]


def area_outlines(area: AreaSource) -> list[list[XY]]:
    """Return the outlines in plan that make up an area."""
    return [[(corner.x, corner.y) for corner in plot.corners] for plot in area_plots(area)]


def _corners(point: AreaPoint, own: XY, other: XY) -> tuple[XY, XY]:
    x, y = own[0] + other[0], own[1] + other[1]
    if math.hypot(x, y) < 1e-6:
        x, y = own
    scale = point.width / 2 / math.hypot(x, y)
    return (point.x + x * scale, point.y + y * scale), (point.x - x * scale, point.y - y * scale)

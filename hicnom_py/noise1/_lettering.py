"""The contours' values, the points' levels and the sectors' numbers, placed so that none hides another."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import Bbox

from hicnom_py.maps._canvas import HALO
from hicnom_py.noise1._mesh import distance_to_piece
from hicnom_py.noise1._model import Point, bounds_of, pieces_round
from hicnom_py.noise1._results import SectorResult
from hicnom_py.noise1._surface import Surface, inside

INK = "#222222"
_LEVEL_PT, _NUMBER_PT = 6.0, 8.5
_MOST_MARKS, _MOST_NUMBERS = 1500, 200


class Lettering:
    """Writes on a sheet whose layout is settled. Sizes and offsets are in printer's points."""

    def __init__(self, axes: Axes) -> None:
        self._axes = axes
        self._pixels_per_pt = axes.figure.dpi / 72.0
        self._taken = np.empty((0, 4))

    def thin_contour_labels(self, surface: Surface, interval_db: float) -> None:
        """Hide labels that the frame cuts, or where contours are too close to tell which is meant."""
        frame = self._axes.get_window_extent()
        for label in self._axes.texts:
            x, y = label.get_position()
            row, column = int(np.searchsorted(surface.y, y)), int(np.searchsorted(surface.x, x))
            under = surface.levels[max(row - 2, 0) : row + 2, max(column - 2, 0) : column + 2]
            box = label.get_window_extent()
            if label.get_visible():
                whole = frame.count_contains(box.corners()) == 4
                label.set_visible(whole and float(np.ptp(under)) < 1.5 * interval_db and self._claim(box))

    def write_levels(self, results: list[SectorResult]) -> None:
        marks = [(result, *mark) for result in results for mark in result.points()]
        if not marks:
            return
        marks = marks[:: math.ceil(len(marks) / _MOST_MARKS)]
        self._axes.plot(*zip(*(mark[2] for mark in marks), strict=True), ".", color=INK, markersize=2.5)
        for result, kind, point, l10 in marks:
            across, up = _inward(result, point) if kind == "edge" else (0.0, 1.0)
            self._write(f"{l10:.0f}", point, _LEVEL_PT, (7.5 * across, 5.5 * up))

    def write_numbers(self, results: list[SectorResult]) -> None:
        word = "Sector " if len(results) <= 16 else "S"
        for result in results[:_MOST_NUMBERS]:
            for place in _central_places(result):
                if self._write(f"{word}{result.sector.number}", place, _NUMBER_PT, weight="bold"):
                    break

    def _claim(self, box: Bbox) -> bool:
        x0, y0, x1, y1 = self._taken.T
        if ((x0 < box.xmax) & (box.xmin < x1) & (y0 < box.ymax) & (box.ymin < y1)).any():
            return False
        self._taken = np.vstack([self._taken, box.extents])
        return True

    def _write(
        self, text: str, point: Point, size: float, offset: Point = (0, 0), weight: str = "normal"
    ) -> bool:
        """Write if there is room, and say whether there was."""
        x, y = self._axes.transData.transform(point) + self._pixels_per_pt * np.array(offset)
        across, up = self._pixels_per_pt * size * np.array([0.33 * len(text) + 0.2, 0.65])
        if not self._claim(Bbox.from_extents(x - across, y - up, x + across, y + up)):
            return False
        self._axes.annotate(
            text,
            point,
            offset,
            textcoords="offset points",
            annotation_clip=False,
            size=size,
            weight=weight,
            color=INK,
            ha="center",
            va="center",
            path_effects=HALO,
            in_layout=False,
        )
        return True


def _inward(result: SectorResult, point: Point) -> Point:
    """Return the unit vector from an edge point into its sector."""
    a, b = min(pieces_round(result.vertices), key=lambda piece: distance_to_piece(point, *piece))
    length = math.dist(a, b)
    return (b[1] - a[1]) / length, (a[0] - b[0]) / length


def _central_places(result: SectorResult) -> list[Point]:
    """Return places inside a sector, from its middle outwards."""
    x0, y0, x1, y1 = bounds_of(result.vertices)
    x, y = np.meshgrid(np.linspace(x0, x1, 21)[1:-1], np.linspace(y0, y1, 21)[1:-1])
    within = inside(result.vertices, x, y)
    if not within.any():
        return []
    x, y = x[within], y[within]
    return [(x[k], y[k]) for k in np.argsort(np.hypot(x - x.mean(), y - y.mean()))[: len(x) // 2 + 1]]

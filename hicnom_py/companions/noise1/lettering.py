"""The contours' values, the points' levels and the sectors' numbers, placed so that none hides another."""

import math
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import Bbox

from hicnom_py.companions.noise1.mesh import distance_to_piece
from hicnom_py.companions.noise1.model import Point, bounds_of, pieces_round
from hicnom_py.companions.noise1.results import SectorResult
from hicnom_py.companions.noise1.surface import Surface, inside
from hicnom_py.output.figures.canvas import HALO
from hicnom_py.output.figures.labels import Placer, box_round

INK = "#222222"
_LEVEL_PT, _NUMBER_PT = 6.0, 8.5
_FEW_SECTORS, _MOST_SECTORS = 16, 200
_FEW_POINTS, _FEW_LABELS, _LABEL_GAP_PT = 100, 40, 45.0


class Lettering:
    """Writes on a sheet whose layout is settled. Sizes and offsets are in printer's points."""

    def __init__(self, axes: Axes) -> None:
        self._axes = axes
        self._contour_labels = list(axes.texts)
        self._pixels_per_pt = axes.figure.dpi / 72.0
        self._placer = Placer()

    def thin_contour_labels(self, surface: Surface, interval_db: float) -> None:
        """Hide labels that the frame cuts, or where contours are too close to tell which is meant."""
        frame = self._axes.get_window_extent()
        gap = self._pixels_per_pt * _LABEL_GAP_PT * (len(self._contour_labels) > _FEW_LABELS)
        shown = Placer()  # these labels alone, which keep a gap between them
        for label in self._contour_labels:
            x, y = label.get_position()
            row, column = int(np.searchsorted(surface.y, y)), int(np.searchsorted(surface.x, x))
            under = surface.levels[max(row - 2, 0) : row + 2, max(column - 2, 0) : column + 2]
            box = label.get_window_extent()
            label.set_visible(
                label.get_visible()
                and frame.count_contains(box.corners()) == 4
                and float(np.ptp(under)) < 1.5 * interval_db
                and not shown.clashes(box.padded(gap))
                and not self._placer.clashes(box)
            )
            if label.get_visible():
                shown.take(box)
                self._placer.take(box)

    def write_levels(self, results: list[SectorResult]) -> None:
        for result in results:
            for kind, point, l10 in result.points():
                across, up = _inward(result, point) if kind == "edge" else (0.0, 1.0)
                self._write(f"{l10:.0f}", [point], _LEVEL_PT, (7.5 * across, 5.5 * up))

    def write_numbers(self, results: list[SectorResult]) -> None:
        word, size = ("Sector ", _NUMBER_PT) if len(results) <= _FEW_SECTORS else ("S", _LEVEL_PT)
        for result in results if len(results) <= _MOST_SECTORS else ():
            places = sorted(_central_places(result), key=partial(self._crowded, result))
            self._write(f"{word}{result.sector.number}", places, size, weight="bold")

    def _crowded(self, result: SectorResult, place: Point) -> bool:
        """Say whether a sector's number would take the room of a grid point's level."""
        if not 0 < len(result.grid) <= _FEW_POINTS:
            return False
        to_page = self._axes.transData.transform
        across, up = ((to_page(result.grid) - to_page(place)) / self._pixels_per_pt).T
        return bool(((np.abs(across) < 30.0) & (np.abs(up + 4.0) < 11.5)).any())

    def _write(
        self, text: str, places: list[Point], size: float, offset: Point = (0, 0), weight: str = "normal"
    ) -> None:
        """Write at the first place with room. The text's size is estimated, as there may be thousands."""
        across, up = self._pixels_per_pt * size * np.array([0.33 * len(text) + 0.2, 0.65])
        shift = self._pixels_per_pt * np.array(offset)

        def box_at(place: Point) -> Bbox:
            return box_round(self._axes.transData.transform(place) + shift, across, up)

        if (point := self._placer.choose(places, box_at)) is None:
            return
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

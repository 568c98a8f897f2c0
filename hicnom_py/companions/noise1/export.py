"""Each sector's contours, outline and points, in the map's own coordinates."""

from collections.abc import Iterable

import numpy as np
import shapely

from hicnom_py.companions.noise1.levels import BACKGROUND_DBA
from hicnom_py.companions.noise1.model import Point, bounds_of, pieces_round
from hicnom_py.companions.noise1.raster import MEASURE
from hicnom_py.companions.noise1.results import Results, SectorResult
from hicnom_py.companions.noise1.surface import Spacing, affordable, inside, sample
from hicnom_py.geometry.arrays import Floats
from hicnom_py.gis.write.drawing import Drawing, Feature
from hicnom_py.gis.write.formats import write_drawing
from hicnom_py.maps.contours import contour_lines
from hicnom_py.maps.formats.contour_layers import contour_features

_NODES_IN_ALL, _MOST_NODES, _FEWEST_NODES = 1_000_000, 90_000, 900


def export_sheet(results: Results, name: str, crs: str) -> None:
    title = results.study.title
    spacing = Spacing.on(results.study.plotter_card)
    nodes = min(max(affordable(results, _NODES_IN_ALL) // len(results.computed), _FEWEST_NODES), _MOST_NODES)
    features = [item for result in results.computed for item in _features(results, result, spacing, nodes)]
    # A level has one colour in every sector.
    levels = sorted({item.fields["level"] for item in features if "level" in item.fields})  # type: ignore[type-var]
    layers: dict[str, list[Feature]] = {"contours": [], "outlines": [], "points": []}
    for item in features:
        if "level" in item.fields:
            colour = (levels.index(item.fields["level"]) + 1) / len(levels)
            layers["contours"].append(item._replace(look=item.look._replace(colour=colour)))
        else:
            layers["points" if "l10" in item.fields else "outlines"].append(item)
    write_drawing(Drawing(title, layers, crs, notes=(MEASURE,)), name)


def _features(results: Results, result: SectorResult, spacing: Spacing, nodes: int) -> list[Feature]:
    def on_map(points: Iterable[Point]) -> Floats:
        return np.array([results.study.frame.to_map(point) for point in points]).round(4)

    number = result.sector.number
    surface = sample(results, bounds_of(result.vertices), nodes)
    values = [value for value in spacing.values(surface.levels.max()) if value > BACKGROUND_DBA]
    contours = {}
    for value, lines in contour_lines(*surface, values).items():
        if parts := [on_map(part) for line in lines for part in clipped(line, result.vertices)]:
            contours[value] = parts
    ring = on_map([result.vertices[0], *reversed(result.vertices)])
    return [
        *contour_features(contours, role="contour", sector=number),
        Feature(shapely.Polygon(ring), {"role": "outline", "sector": number}, label=(f"Sector {number}",)),
        *(
            Feature(
                shapely.Point(on_map([point])[0]),
                {"role": kind, "sector": number, "l10": l10},
                label=(f"{l10:.1f}",),
            )
            for kind, point, l10 in result.points()
        ),
    ]


def clipped(line: Floats, vertices: list[Point]) -> list[list[Point]]:
    """Return the parts of a polyline that lie inside an outline."""
    # Places along the line are counted in its own points: 2.5 is half way from the third to the fourth.
    counts = np.arange(len(line), dtype=float)
    cuts = [counts]
    for (x1, y1), (x2, y2) in pieces_round(vertices):
        side = (line[:, 0] - x1) * (y2 - y1) - (line[:, 1] - y1) * (x2 - x1)
        (k,) = np.nonzero(side[:-1] * side[1:] < 0)
        fraction = side[k] / (side[k] - side[k + 1])
        x, y = (line[k] + fraction[:, None] * (line[k + 1] - line[k])).T
        along = ((x - x1) * (x2 - x1) + (y - y1) * (y2 - y1)) / ((x2 - x1) ** 2 + (y2 - y1) ** 2)
        cuts.append((k + fraction)[np.abs(along - 0.5) <= 0.5 + 1e-9])
    places = np.unique(np.concatenate(cuts))
    x, y = (np.interp(places, counts, line[:, axis]) for axis in (0, 1))
    kept = inside(vertices, (x[:-1] + x[1:]) / 2, (y[:-1] + y[1:]) / 2)
    runs = np.flatnonzero(np.diff(kept, prepend=False, append=False)).reshape(-1, 2)
    points = list(zip(x.tolist(), y.tolist(), strict=True))
    return [points[first : last + 1] for first, last in runs]

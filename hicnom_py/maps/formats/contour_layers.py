"""Contours and filled bands as features. Importing this module imports shapely."""

from collections.abc import Callable, Sequence
from itertools import zip_longest
from typing import Any

import numpy as np
import shapely

from hicnom_py.geometry.arrays import Floats
from hicnom_py.gis.write.colours import LIMIT_COLOUR
from hicnom_py.gis.write.drawing import Feature, Look, Value, polygons_of
from hicnom_py.maps.contours import as_distance

_DECIMALS = 4


def contour_features(contours: dict[float, list[Floats]], **fields: Value) -> list[Feature]:
    """Return one MultiLineString for each contour, with its value as the field ``level``."""
    return [
        Feature(
            shapely.MultiLineString([line.round(_DECIMALS) for line in lines]),
            {"level": float(level), **fields},
            Look((k + 1) / len(contours), width=2, key=f"{level:g} dBA"),
            (f"{level:g} dBA",),
        )
        for k, (level, lines) in enumerate(contours.items())
    ]


def limit_features(contours: dict[float, list[Floats]], **fields: Value) -> list[Feature]:
    return [
        each._replace(
            look=Look(LIMIT_COLOUR, width=4, key=(name := f"Limit, {each.label[0]}")), label=(name,)
        )
        for each in contour_features(contours, **fields)
    ]


def band_features(
    x: Floats, y: Floats, levels: Floats, edges: Sequence[float], **fields: Value
) -> list[Feature]:
    """Return a MultiPolygon from each edge up to the next, and one above the last, wherever they exist.

    Nodes that were moved onto a road can fold their cells. So each band is cut, as the ground above one
    edge less that above the next, from outlines that have been made valid.
    """
    at_least = _ground_above(x, y, levels)
    grounds = [at_least(edges[0])]
    for edge in edges[1:]:
        grounds.append(_overlay(shapely.intersection, at_least(edge), grounds[-1]))
    features = []
    for k, (lower, upper) in enumerate(zip_longest(edges, edges[1:])):
        band = grounds[k] if upper is None else _overlay(shapely.difference, grounds[k], grounds[k + 1])
        if not band.is_empty:
            name = f"{lower:g} dBA and over" if upper is None else f"{lower:g} to {upper:g} dBA"
            look = Look((k + 1) / len(edges), width=0, opacity=0.55, key=name)
            features.append(
                Feature(band, {"level": lower, "lower": lower, "upper": upper, **fields}, look, (name,))
            )
    return features


def _overlay(operation: Callable[..., Any], first: Any, second: Any) -> Any:
    return polygons_of(operation(first, second, grid_size=10**-_DECIMALS))


def _ground_above(x: Floats, y: Floats, levels: Floats) -> Callable[[float], Any]:
    from contourpy import contour_generator

    generator = contour_generator(x, y, np.ma.masked_invalid(as_distance(levels)), fill_type="OuterOffset")

    def at_least(level: float) -> Any:
        outlines: Any = generator.filled(-1.0, float(as_distance(np.array(level))))
        polygons = []
        for points, offsets in zip(*outlines, strict=True):
            outer, *holes = np.split(points, offsets[1:-1])
            polygons.append(shapely.Polygon(outer, holes))
        return polygons_of(shapely.set_precision(polygons_of(shapely.MultiPolygon(polygons)), 10**-_DECIMALS))

    return at_least

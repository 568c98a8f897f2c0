"""What every vector format is written from."""

from typing import Any, NamedTuple

import shapely

Value = str | float | int | bool | None


class Look(NamedTuple):
    """``colour`` is "#rrggbb", or a place from 0 to 1 on the pictures' scale of levels."""

    colour: str | float = "#333333"
    width: float = 1.5  # of a line or an outline, in pixels
    opacity: float = 0.0  # of the fill
    key: str = ""  # what it means, if a legend is to say


class Feature(NamedTuple):
    """Any Z is an elevation. ``label`` is what a drawing writes beside it: its name, and then other lines."""

    geometry: Any  # of shapely
    fields: dict[str, Value]
    look: Look = Look()
    label: tuple[str, ...] = ()
    base: float | None = None  # the elevation that a wall stands on


class Drawing(NamedTuple):
    """Named layers, in the site's own coordinates. ``notes`` are sentences on what they show."""

    title: str
    layers: dict[str, list[Feature]]
    crs: str = ""
    units: str = "feet"
    notes: tuple[str, ...] = ()


def field_types(features: list[Feature]) -> dict[str, type]:
    """Return each field that some feature has, with its type. One that is always empty is a number."""
    types: dict[str, type] = {}
    for feature in features:
        for name, value in feature.fields.items():
            if value is None:
                types.setdefault(name, float)
            else:
                types[name] = next(kind for kind in (str, bool, int, float) if isinstance(value, kind))
    return types


def polygons_of(geometry: Any) -> Any:
    """Return the valid MultiPolygon that covers what a geometry does. It may be empty."""
    valid = shapely.make_valid(geometry, method="structure", keep_collapsed=False)
    parts = shapely.get_parts(shapely.get_parts(valid))
    return shapely.MultiPolygon([part for part in parts if part.geom_type == "Polygon" and not part.is_empty])

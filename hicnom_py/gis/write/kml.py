"""KML 2.2 (OGC 07-147r2): WGS 84 degrees, altitudes in metres, and a folder for each layer.

A task's elevations may be from any datum, so things lie on the viewer's own ground, which ignores their
altitudes. Only a wall whose base is known stands up from it.
"""

import html
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from hicnom_py.common.errors import InputError
from hicnom_py.common.text import printable
from hicnom_py.geometry.arrays import Floats
from hicnom_py.gis.write.colours import level_colour
from hicnom_py.gis.write.drawing import Drawing, Feature, Look, Value, field_types, polygons_of
from hicnom_py.gis.write.placing import to_degrees
from hicnom_py.task.model import FEET_PER_UNIT

_TYPES = {str: "string", bool: "bool", int: "int", float: "double"}
_CLAMPED = "<altitudeMode>clampToGround</altitudeMode>"
_DRAPED = "<tessellate>1</tessellate>" + _CLAMPED
_STANDING = "<extrude>1</extrude><altitudeMode>relativeToGround</altitudeMode>"
_DECIMALS = 10  # of a degree: 0.01 mm


def pieces(drawing: Drawing) -> Iterator[bytes]:
    return (f"{line}\n".encode() for line in _lines(drawing))


def _lines(drawing: Drawing) -> Iterator[str]:
    layers = {name: features for name, features in drawing.layers.items() if features}
    looks = list(dict.fromkeys(feature.look for features in layers.values() for feature in features))
    degrees, metres = to_degrees(drawing.crs), 0.3048 * FEET_PER_UNIT[drawing.units]

    def on_earth(points: Floats) -> Floats:
        east, north = degrees.transform(points[:, 0].tolist(), points[:, 1].tolist())
        if not np.isfinite([east, north]).all():
            raise InputError(f"{drawing.crs} does not reach all the coordinates; is it the right system?")
        return np.column_stack([np.round([east, north], _DECIMALS).T, (points[:, 2:] * metres).round(4)])

    yield '<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2">\n<Document>'
    yield f"<name>{_text(drawing.title)}</name><open>1</open>{_description(_legend(drawing, looks))}"
    yield from (_style(k, look) for k, look in enumerate(looks))
    for name, features in layers.items():
        yield f'<Schema name="{name}" id="{name}_fields">'
        for field, kind in field_types(features).items():
            if field != "name":
                yield f'<SimpleField type="{_TYPES[kind]}" name="{_text(field)}"/>'
        yield "</Schema>"
    for name, features in layers.items() or [(next(iter(drawing.layers)), [])]:
        yield f"<Folder><name>{name}</name>"
        for feature in features:
            geometry, mode = feature.geometry, _DRAPED
            if feature.base is not None:
                above = shapely.get_coordinates(geometry, include_z=True) - (0, 0, feature.base)
                geometry, mode = shapely.LineString(above), _STANDING
            geometry = shapely.transform(geometry, on_earth, include_z=geometry.has_z)
            if "Polygon" in geometry.geom_type:
                geometry = shapely.orient_polygons(geometry if geometry.is_valid else polygons_of(geometry))
            about = _about(feature, name, looks.index(feature.look))
            yield f"<Placemark>{about}{_geometry(geometry, mode)}</Placemark>"
        yield "</Folder>"
    yield "</Document>\n</kml>"


def _text(text: str) -> str:
    return html.escape(printable(text))


def _shown(value: Value) -> str:
    """Return a value as HTML. A viewer would replace $[...] too."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return _text(f"{round(value, 3):z.10g}" if isinstance(value, float) else str(value)).replace("$", "&#36;")


def _description(markup: str) -> str:
    """A description is HTML inside XML, so users' text is escaped twice."""
    return f'<Snippet maxLines="0"/><description>{html.escape(markup, quote=False)}</description>'


def _colour(look: Look) -> str:
    return look.colour if isinstance(look.colour, str) else level_colour(look.colour)


def _legend(drawing: Drawing, looks: list[Look]) -> str:
    rows = [
        f'<tr><td width="30" bgcolor="{_colour(look)}"></td><td>{_shown(look.key)}</td></tr>'
        for look in looks
        if look.key
    ]
    return "".join(f"<p>{_shown(note)}</p>" for note in drawing.notes) + f"<table>{''.join(rows)}</table>"


def _style(number: int, look: Look) -> str:
    """Colours are aabbggrr. A balloon shows only the description, where users' text is escaped."""
    bgr = bytes.fromhex(_colour(look)[1:])[::-1].hex()
    return (
        f'<Style id="look{number}"><IconStyle><color>ff{bgr}</color><scale>0.8</scale></IconStyle>'
        f"<LabelStyle><scale>0.8</scale></LabelStyle>"
        f"<LineStyle><color>ff{bgr}</color><width>{look.width:g}</width></LineStyle>"
        f"<PolyStyle><color>{round(255 * look.opacity):02x}{bgr}</color>"
        f"<fill>{look.opacity > 0:d}</fill><outline>{look.width > 0:d}</outline></PolyStyle>"
        "<BalloonStyle><text>$[description]</text></BalloonStyle></Style>"
    )


def _about(feature: Feature, layer: str, style: int) -> str:
    known = {field: value for field, value in feature.fields.items() if value not in (None, "")}
    rows = "".join(
        f"<tr><td>{_shown(field)}</td><td>{_shown(value)}</td></tr>" for field, value in known.items()
    )
    data = "".join(
        f'<SimpleData name="{_text(field)}">{_text(str(int(value) if isinstance(value, bool) else value))}'
        "</SimpleData>"
        for field, value in known.items()
        if field != "name"
    )
    return (
        f"<name>{_text(feature.label[0] if feature.label else '')}</name>"
        f"{_description(f'<table>{rows}</table>')}<styleUrl>#look{style}</styleUrl>"
        f'<ExtendedData><SchemaData schemaUrl="#{layer}_fields">{data}</SchemaData></ExtendedData>'
    )


def _geometry(geometry: Any, mode: str) -> str:
    def coordinates(path: Any) -> str:
        words = (",".join(np.format_float_positional(v, trim="-") for v in point) for point in path.coords)
        return f"<coordinates>{' '.join(words)}</coordinates>"

    def ring(side: str, path: Any) -> str:
        return f"<{side}BoundaryIs><LinearRing>{coordinates(path)}</LinearRing></{side}BoundaryIs>"

    match geometry.geom_type:
        case "Point":
            return f"<Point>{_CLAMPED}{coordinates(geometry)}</Point>"
        case "LineString":
            return f"<LineString>{mode}{coordinates(geometry)}</LineString>"
        case "Polygon":
            holes = "".join(ring("inner", hole) for hole in geometry.interiors)
            return f"<Polygon>{mode}{ring('outer', geometry.exterior)}{holes}</Polygon>"
    return f"<MultiGeometry>{''.join(_geometry(part, mode) for part in geometry.geoms)}</MultiGeometry>"

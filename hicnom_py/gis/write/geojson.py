"""GeoJSON in the site's own coordinates, with their system named in the 2008 form, which GDAL reads."""

import re
from collections.abc import Iterator

import shapely

from hicnom_py.common.text import json_text
from hicnom_py.gis.write.drawing import Drawing


def pieces(drawing: Drawing) -> Iterator[bytes]:
    """The format has no layers, so their features run on, one to a line."""
    head: dict[str, object] = {"type": "FeatureCollection", "title": drawing.title}
    if drawing.notes:
        head["description"] = " ".join(drawing.notes)
    if crs := drawing.crs:
        code = re.fullmatch(r"(?:([A-Za-z]+):+)?(\d+)", crs)
        urn = f"urn:ogc:def:crs:{(code[1] or 'EPSG').upper()}::{code[2]}" if code else crs
        head["crs"] = {"type": "name", "properties": {"name": urn}}
    yield f'{json_text(head)[:-1]}, "features": ['.encode()
    for k, feature in enumerate(each for layer in drawing.layers.values() for each in layer):
        geometry = shapely.orient_polygons(feature.geometry).__geo_interface__
        members = {"type": "Feature", "properties": feature.fields, "geometry": geometry}
        yield f"{',' if k else ''}\n{json_text(members)}".encode()
    yield b"\n]}\n"

"""Read a drawing's layers, and bring them into the site's system and units.

    layers = [in_site(layer, task.crs, task.units) for layer in read_layers(path)]

GeoJSON, CSV and KML in the site's own coordinates load nothing but the standard library.
"""

import math
import os
import statistics
from array import array
from itertools import pairwise
from pathlib import Path

from hicnom_py.common.errors import InputError
from hicnom_py.common.files import FileName, find_file
from hicnom_py.common.reading import read_text
from hicnom_py.gis.features import (
    MOST_VERTICES,
    WGS84,
    Feature,
    Layer,
    Part,
    Vertices,
    all_vertices,
    bounds,
    fault,
)
from hicnom_py.gis.projection import Conversion, conversion
from hicnom_py.gis.systems import plan_system

_KINDS = "GeoJSON, CSV, xlsx, GeoPackage, shapefile (.shp), FlatGeobuf, KML, KMZ or DXF"
_SHEETS = (".csv", ".tsv", ".txt")
_WORKBOOKS = (".xlsx", ".xlsm")
_JSON = (".geojson", ".json")
# No site is drawn smaller than this in feet or metres, and none is larger in degrees.
_DEGREES_ACROSS_POINTS, _DEGREES_ACROSS_A_SHAPE, _DEGREES_IN_A_STEP = 2.0, 0.5, 0.1


def read_layers(name: FileName) -> list[Layer]:
    """Return a file's layers as it holds them, less a Z of 0 throughout, unless it was typed in a sheet."""
    file = find_file(name, "")
    if not os.path.isfile(file):
        reason = "it is not a file" if os.path.exists(file) else "there is no such file"
        raise InputError(f"cannot read it: {reason}", file=file)
    try:
        layers = _read(file, Path(file).suffix.lower())
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror or error}", file=file) from None
    if sum(len(v) for layer in layers for v in all_vertices(layer.features)) > 3 * MOST_VERTICES:
        raise InputError(f"it has more vertices than the limit of {MOST_VERTICES:,}; clip it", file=file)
    typed = file.lower().endswith((*_SHEETS, *_WORKBOOKS))
    return [_with_system(layer if typed else _without_flat_z(layer)) for layer in layers]


def _read(file: str, suffix: str) -> list[Layer]:
    if suffix in _JSON:
        from hicnom_py.gis.read.geojson import read_geojson

        return read_geojson(file)
    if suffix in (*_SHEETS, *_WORKBOOKS):
        from hicnom_py.gis.read.sheets import read_csv, read_workbook

        layers = read_csv(file) if suffix in _SHEETS else read_workbook(file)
        return [layer._replace(crs=layer.crs or system_beside(file)) for layer in layers]
    if suffix in (".kml", ".kmz"):
        from hicnom_py.gis.read.kml import read_kml

        return read_kml(file)
    from hicnom_py.gis.read.gdal import STARTS, read_with_gdal

    if suffix not in STARTS:
        advice = {".zip": "; unpack it", ".dwg": "; save it as DXF", ".xls": "; save it as xlsx"}
        raise InputError(f"expected {_KINDS}{advice.get(suffix, '')}", file=file)
    layers = read_with_gdal(file)
    if suffix == ".dxf":
        return [layer._replace(crs=system_beside(file)) for layer in layers]
    return layers


def system_beside(file: str) -> str:
    """Return the text of the .prj file of the same name, or ""."""
    for path in (Path(file).with_suffix(".prj"), Path(file).with_suffix(".PRJ")):
        if path.is_file():
            return read_text(path).strip()
    return ""


def _without_flat_z(layer: Layer) -> Layer:
    given = (z for vertices in all_vertices(layer.features) for z in vertices[2::3] if z == z)
    if next(given, None) != 0 or any(given):
        return layer
    for vertices in all_vertices(layer.features):
        vertices[2::3] = array("d", [math.nan]) * (len(vertices) // 3)
    return layer


def _with_system(layer: Layer) -> Layer:
    """Tell degrees from site coordinates in a layer that names no system, by where and how small it is.

    RFC 7946 makes such GeoJSON WGS 84, but files in a site's own coordinates are common.
    """
    box = None if layer.crs or layer.units else bounds(layer.features)
    if not box or max(map(abs, box)) > 180 or layer.file.lower().endswith(".dxf"):
        return layer
    shapes = [bounds([feature]) for feature in layer.features[:1000] if feature.kind in ("line", "polygon")]
    if sizes := [_across(shape) for shape in shapes if shape]:
        small = statistics.median(sizes) < _DEGREES_ACROSS_A_SHAPE
    else:  # by the steps between points too, since one of them may be astray
        points = dict.fromkeys(tuple(v[:2]) for v in all_vertices(layer.features[:1000]))
        short = [math.dist(*step) < _DEGREES_IN_A_STEP for step in pairwise(points)]
        small = _across(box) < _DEGREES_ACROSS_POINTS or 3 * sum(short) >= max(len(short), 1)
    fine = any(round(value, 2) != value for value in box)
    possible = max(abs(box[1]), abs(box[3])) <= 90
    if small and (fine or (possible and any(value % 0.5 for value in box))):
        return layer._replace(crs=WGS84, guessed=True)
    return layer


def _across(box: tuple[float, float, float, float]) -> float:
    return max(box[2] - box[0], box[3] - box[1])


def in_degrees(layer: Layer) -> bool:
    return bool(layer.crs and (system := plan_system(layer.crs)) and system.is_geographic)


def in_site(layer: Layer, crs: str, units: str) -> Layer:
    """Return a layer in the site's system, which may be "", with X, Y and Z in its units."""
    try:
        change = conversion(layer.crs, crs, units, layer.units)
    except InputError as error:
        raise InputError(f"layer {layer.name} {error.problem}", file=layer.file) from None
    features = layer.features if change.is_none else _converted(layer, change)
    return layer._replace(features=features, crs=crs, units=units, field_scale=change.field_scale)


def _converted(layer: Layer, change: Conversion) -> tuple[Feature, ...]:
    old = array("d")
    for vertices in all_vertices(layer.features):
        old += vertices
    new = array("d", old)
    new[0::3], new[1::3] = change.forward(old[0::3], old[1::3])
    new[2::3] = array("d", (z * change.z_scale for z in old[2::3]))
    at = 0

    def take(vertices: Vertices, feature: Feature) -> Vertices:
        nonlocal at
        taken = new[at : (at := at + len(vertices))]
        problem = change.misplaced(vertices[0], vertices[1], taken[0], taken[1])
        if problem or not math.isfinite(sum(taken[0::3]) + sum(taken[1::3])):
            raise fault(layer, feature, problem or "part of it is beyond the reach of the site's system")
        return taken

    return tuple(
        f._replace(
            parts=tuple(Part(take(p.vertices, f), tuple(take(h, f) for h in p.holes)) for p in f.parts)
        )
        for f in layer.features
    )

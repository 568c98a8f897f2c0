"""GeoPackage, shapefile, FlatGeobuf and DXF, through pyogrio."""

import os
import re
import warnings
from pathlib import Path
from typing import Any

from hicnom_py.common.errors import InputError
from hicnom_py.common.guard import protect
from hicnom_py.common.text import shorten
from hicnom_py.gis.features import MOST_FEATURES, Feature, Layer, feature_of
from hicnom_py.gis.read.well_known import binary_shapes
from hicnom_py.runtime.packages import missing_extra

# GDAL picks a driver by content, and some drivers fetch from the network. So the content must fit the name.
STARTS = {
    ".gpkg": rb"SQLite format 3\0",
    ".shp": rb"\0\0\x27\x0a",
    ".fgb": rb"fgb\x03",
    ".dxf": rb"AutoCAD Binary DXF|(?:\xef\xbb\xbf)?\s*(?:999\s*\n[^\n<]*\n\s*)*0\s+SECTION",
}
# $INSUNITS. Inches and millimetres are what templates hold, whatever is drawn, so they are not believed.
_DXF_UNITS = {b"2": "feet", b"21": "feet", b"6": "metres"}
_NO_SYSTEM = re.compile(r'(?:LOCAL_CS|ENGCRS)\[|\w+\["Undefined')


def read_with_gdal(file: str) -> list[Layer]:
    protect(file)
    suffix = Path(file).suffix.lower()
    with open(file, "rb") as stream:
        head = stream.read(2**16)
    if not re.match(STARTS[suffix], head):
        raise InputError(f"its contents are not those of a {suffix} file", file=file)
    try:
        import pyogrio
    except ImportError:
        raise missing_extra("reading this kind of file", file) from None
    if suffix == ".shp":
        _check_companions(file)
    path = os.path.abspath(file)
    try:
        with warnings.catch_warnings(action="ignore"):
            names = [name for name, geometry in pyogrio.list_layers(path) if geometry]
            layers = [_layer(file, path, name) for name in names]
    except InputError as error:
        raise InputError(error.problem, file=file) from None
    except (RuntimeError, ValueError) as error:
        raise InputError(f"cannot read it: {shorten(str(error), 200)}", file=file) from None
    if suffix != ".dxf":
        return layers
    units = re.search(rb"\$INSUNITS\s+70\s+(\d+)", head)
    return _drawing_layers(layers, _DXF_UNITS.get(units[1], "") if units else "")


def _check_companions(file: str) -> None:
    for suffix, holds in ((".shx", "index"), (".dbf", "names and fields")):
        if not any(Path(file).with_suffix(end).exists() for end in (suffix, suffix.upper())):
            problem = f"{Path(file).stem}{suffix}, which holds its {holds}, is missing; copy it beside it"
            raise InputError(problem, file=file)


def _layer(file: str, path: str, name: str) -> Layer:
    from pyogrio.raw import read

    about, _, geometries, columns = read(
        path, layer=name, max_features=MOST_FEATURES + 1, datetime_as_string=True
    )
    keys, values = about["fields"].tolist(), [_plain(column) for column in columns]
    features = []
    for k, geometry in enumerate(geometries):
        try:
            shapes = binary_shapes(geometry) if geometry else []
        except ValueError:
            raise InputError(f"feature {k + 1} of layer {name} has coordinates that cannot be used") from None
        features.append(feature_of(k + 1, shapes, {key: v[k] for key, v in zip(keys, values, strict=True)}))
    crs = about["crs"] or ""
    return Layer(file, str(name), tuple(features), "" if _NO_SYSTEM.match(crs) else crs)


def _plain(column: Any) -> list[Any]:
    # By way of text, a single-precision 1.1 stays 1.1.
    return (column.astype(str).astype(float) if column.dtype == "float32" else column).tolist()


def _drawing_layers(layers: list[Layer], units: str) -> list[Layer]:
    """GDAL gives a drawing as one layer, with the CAD layer in a field. A text is a point of that name."""
    groups: dict[str, list[Feature]] = {}
    for feature in (feature for layer in layers for feature in layer.features):
        if feature.fields.get("paperspace") in (None, "False", 0):
            group = groups.setdefault(str(feature.fields.get("layer", "0")), [])
            text = str(feature.fields.get("text", "")) if feature.kind == "point" else ""
            group.append(feature._replace(number=len(group) + 1, name=text, fields={}))
    return [Layer(layers[0].file, name, tuple(group), units=units) for name, group in groups.items()]

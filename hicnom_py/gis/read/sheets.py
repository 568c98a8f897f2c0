"""Layers from CSV files and workbooks: a row for each point, or a column of well-known text."""

import math
import re
import warnings
from collections.abc import Sequence
from itertools import islice
from pathlib import Path

from hicnom_py.common.errors import InputError
from hicnom_py.common.guard import protect
from hicnom_py.common.numbers import NUMBER, Range
from hicnom_py.common.sheets import Row, read_open_sheet
from hicnom_py.common.text import plain, shorten
from hicnom_py.gis.features import MOST_FEATURES, WGS84, Layer, Part, feature_of, field_name, vertices_of
from hicnom_py.gis.read.well_known import text_shapes

# Pairs of columns, of which the first found is used.
_PLAN = (("x", "y"), ("easting", "northing"), ("east", "north"), ("point_x", "point_y"))
_DEGREES = (("longitude", "latitude"), ("lon", "lat"), ("long", "lat"), ("lng", "lat"))
_GEOMETRY = ("wkt", "geometry", "geom")
_KNOWN = {*_GEOMETRY, *(name for pair in (*_PLAN, *_DEGREES) for name in pair)}
_EXPECTED = "expected a header row with the columns x and y, easting and northing, lon and lat, or wkt"
_UNIT = re.compile(r"_(m|ft|deg|degrees)$")
_HEADER_SEARCH_ROWS = 30
_MOST_COLUMNS = 1000


def _axis(heading: str) -> str:
    """Return "x" for "X (ft)", and the field's name for a column that holds no coordinate."""
    name = field_name(heading)
    return bare if (bare := _UNIT.sub("", name)) in _KNOWN else name


def read_csv(file: str) -> list[Layer]:
    rows = read_open_sheet(file, lambda heading: _axis(heading) in _KNOWN, _EXPECTED, MOST_FEATURES)
    return [_layer(file, Path(file).stem, rows)]


def read_workbook(file: str) -> list[Layer]:
    """Each sheet that has coordinates is a layer. If there is only one, "Sheet1" takes the file's name."""
    from openpyxl import load_workbook

    protect(file)
    try:
        with warnings.catch_warnings(action="ignore"), open(file, "rb") as stream:
            book = load_workbook(stream, read_only=True, data_only=True)
            sheets = {}
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # some programs write them wrongly
                cells = islice(sheet.iter_rows(values_only=True), 2 * MOST_FEATURES)
                filled = [(n, row[:_MOST_COLUMNS]) for n, row in enumerate(cells, 1) if set(row) - {None}]
                sheets[sheet.title] = filled
    except MemoryError:
        raise
    except Exception as error:  # openpyxl lets through those of zipfile, of XML and of its own parts
        raise InputError(f"cannot read it as a workbook: {shorten(str(error), 80)}", file=file) from None
    found = {name: _sheet_rows(f"{file}, sheet {name}", cells) for name, cells in sheets.items()}
    layers = [_layer(file, name, rows) for name, rows in found.items() if rows]
    if not layers:
        raise InputError(f"{_EXPECTED}, and rows below it, on some sheet", file=file)
    if len(layers) == 1 and re.fullmatch(r"Sheet ?\d*", layers[0].name):
        return [layers[0]._replace(name=Path(file).stem)]
    return layers


def _sheet_rows(place: str, cells: Sequence[tuple[int, Sequence[object]]]) -> list[Row]:
    texts = [(n, ["" if c is None else " ".join(str(c).split()) for c in row]) for n, row in cells]
    scores = [sum(_axis(cell) in _KNOWN for cell in row) for _, row in texts[:_HEADER_SEARCH_ROWS]]
    if not any(scores):
        return []
    (_, header), *body = texts[scores.index(max(scores)) :]
    names = [field_name(cell) for cell in header]
    if twice := [name for name in names if name and names.count(name) > 1]:
        raise InputError(f"expected the column {twice[0]} once, found it again", file=place)
    return [
        Row(place, n, ", ".join(row), dict.fromkeys(names, "") | dict(zip(names, row, strict=False)), ".")
        for n, row in body
    ]


def _layer(file: str, name: str, rows: Sequence[Row]) -> Layer:
    if not rows:
        return Layer(file, name, ())
    columns = {_axis(column): column for row in rows[:100] for column in row.cells}
    geometry = next((columns[key] for key in _GEOMETRY if key in columns), "")
    pair = next((pair for pair in (*_PLAN, *_DEGREES) if set(pair) <= set(columns)), None)
    if not (geometry or pair):
        raise InputError(f"{_EXPECTED}, found {shorten(', '.join(columns), 80)}", file=rows[0].file)
    axes = [columns[key] for key in pair] if pair and not geometry else []
    degrees = bool(axes) and pair in _DEGREES
    features = []
    for number, row in enumerate(rows, 1):
        shapes = _point(row, axes, degrees) if axes else _shapes(row, geometry)
        fields = {key: _field(row, key) for key in row.cells if key and key not in (geometry, *axes)}
        features.append(feature_of(number, shapes, fields))
    unit = field_name(axes[0]).rpartition("_")[2] if axes else ""
    units = {"m": "metres", "ft": "feet"}.get(unit, "")
    return Layer(file, name, tuple(features), WGS84 if degrees else "", units=units)


def _point(row: Row, axes: Sequence[str], degrees: bool) -> list[tuple[str, Part]]:
    x, y = (row.number(column) for column in axes)
    if degrees and not (Range(-180, 180).holds(x) and Range(-90, 90).holds(y)):
        cause = "are they swapped?" if abs(x) <= 90 and abs(y) <= 180 else "name such columns x and y"
        raise row.error(f"expected a longitude and a latitude in degrees, found {x:.12g}, {y:.12g} ({cause})")
    z = next((row.number(key) for key in ("z", "point_z") if row.text(key)), math.nan)
    return [("point", Part(vertices_of([(x, y, z)])))]


def _shapes(row: Row, column: str) -> list[tuple[str, Part]]:
    try:
        return text_shapes(plain(row.text(column))) if row.text(column) else []
    except ValueError:
        found = shorten(row.text(column))
        raise row.error(f"expected a POINT, LINESTRING or POLYGON for {column}, found '{found}'") from None


def _field(row: Row, column: str) -> str | float:
    """A number is read by the sheet's own decimal mark. One in doubt stays text, and fails if it is used."""
    text = row.text(column)
    if column in ("name", "id") or not re.match(r"[-+\u2212]?[.,]?\d", text):
        return text
    try:
        return row.number(column, unit="dba")
    except InputError:
        return f"{text} (in doubt)" if NUMBER.fullmatch(text) else text

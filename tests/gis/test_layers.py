"""Each expected place is the one that was written, or pyproj's own answer for it."""

import math
import subprocess
import sys
from pathlib import Path

import pytest
from openpyxl import Workbook

from hicnom_py.common.errors import InputError
from hicnom_py.gis.features import length_field, places
from hicnom_py.gis.read.layers import in_site, read_layers
from tests.gis.drawings import EAST, NORTH, PLANE, UTM, at, geojson, write
from tests.support import ROOT

pytestmark = pytest.mark.filterwarnings("ignore:'crs' was not provided")
YARD = "POLYGON ((0 0, 90 0, 90 60, 0 60, 0 0), (10 10, 10 20, 20 20, 10 10))"


def plan(vertices):
    return [value for x, y, _ in places(vertices) for value in (x - EAST, y - NORTH)]


@pytest.mark.parametrize(
    ("file", "crs", "options"),
    [
        ("yard.gpkg", PLANE, {}),
        ("yard.shp", PLANE, {}),
        ("yard.fgb", "EPSG:3857", {}),
        ("yard.geojson", PLANE, {}),
        ("yard.geojson", "EPSG:4326", {"RFC7946": "YES"}),
        ("yard.kml", "EPSG:4326", {"driver": "KML"}),
        ("yard.kmz", "EPSG:4326", {"driver": "LIBKML"}),
        ("yard.csv", PLANE, {"GEOMETRY": "AS_WKT", "CREATE_CSVT": "YES"}),
    ],
)
def test_every_format_gives_the_same_feature(file, crs, options):
    write(file, [YARD], crs, options=options, Name=["Café"], LIMIT=[67.5])
    (layer,) = read_layers(file)
    (feature,) = in_site(layer, UTM, "metres").features
    assert (layer.name, feature.name, feature.kind) == ("yard", "Café", "polygon")
    assert float(feature.fields["limit"]) == 67.5
    (part,) = feature.parts
    assert sorted(plan(part.vertices)) == pytest.approx([0, 0, 0, 0, 60, 60, 90, 90], abs=0.01)
    assert [len(places(hole)) for hole in part.holes] == [3]
    assert math.isnan(part.vertices[2])


def test_a_drawing_is_parted_by_its_cad_layers_and_a_flat_z_is_none():
    shapes = ["LINESTRING Z (0 0 0, 5 5 0)", "LINESTRING Z (0 0 7, 9 9 8)"]
    flat, raised = read_layers(write("plan.dxf", shapes, None, Layer=["ROAD", "WALL"]))
    assert (flat.name, flat.crs, raised.name) == ("ROAD", "", "WALL")
    assert math.isnan(flat.features[0].parts[0].vertices[2])
    assert places(raised.features[0].parts[0].vertices) == [(0, 0, 7), (9, 9, 8)]


@pytest.mark.parametrize(
    ("mode", "z_ft", "height_ft"),
    [("absolute", 100, None), ("relativeToGround", math.nan, 100), ("clampToGround", math.nan, None)],
)
def test_a_kml_altitude_is_what_its_mode_says(mode, z_ft, height_ft):
    options = {"driver": "KML", "dataset_options": {"AltitudeMode": mode}}
    write("a.kml", ["POINT Z (0 0 30.48)"], "EPSG:4326", options=options)
    layer = in_site(read_layers("a.kml")[0], PLANE, "feet")
    assert layer.features[0].parts[0].vertices[2] == pytest.approx(z_ft, nan_ok=True)
    assert length_field(layer, layer.features[0], "height", "feet") == pytest.approx(height_ft)


@pytest.mark.parametrize(
    ("points", "degrees"),
    [
        ([(-118.25, 34.05)], True),
        ([(2.351, 48.85), (2.352, 48.85), (48.85, 2.353)], True),
        ([(0, 100)], False),
        ([(50, 20), (50, 21)], False),
        ([(10.123456, 20.5), (60.654321, 35.25)], False),
        ([(385_000.123, 3_768_000.456)], False),
    ],
)
def test_degrees_are_told_from_site_coordinates(points, degrees):
    (layer,) = read_layers(geojson("a.geojson", *(("Point", point, {}) for point in points)))
    assert bool(layer.crs) == layer.guessed == degrees


def test_a_sheet_reads_alike_from_excel_and_from_a_european_csv():
    book = Workbook()
    for row in (["Survey"], [], ["ID", "Easting (m)", "Northing (m)", "Limit"], [7, 10.5, 1020.125, 62.5]):
        book.active.append(row)
    book.save("homes.xlsx")
    Path("homes.csv").write_text("ID;Easting (m);Northing (m);Limit\n7;10,5;1020,125;62,5\n", "utf-16")
    for file in ("homes.xlsx", "homes.csv"):
        (layer,) = read_layers(file)
        (feature,) = layer.features
        assert (layer.name, layer.units, feature.name) == ("homes", "metres", "7")
        assert (list(feature.parts[0].vertices[:2]), feature.fields["limit"]) == ([10.5, 1020.125], 62.5)


@pytest.mark.parametrize(
    ("file", "text", "said"),
    [
        ("a.csv", "name,lon,lat\nA,34.05,-118.25\n", "line 2.*swapped"),
        ("a.csv", "name,x,y\nA,1,\n", "line 2: expected a number for y"),
        ("a.csv", "name,x\nA,1\n", "columns x and y"),
        ("a.csv", 'wkt\n"LINESTRING (1, 2)"\n', "line 2: expected a POINT"),
        ("a.geojson", '{"type": "FeatureCollection", "features": [', "line 1.*cut short"),
        ("a.geojson", '{"type":"Feature","geometry":{"type":"Point","coordinates":[NaN,1]}}', "feature 1"),
        ("a.geojson", "[]", "FeatureCollection"),
        ("a.kml", "<kml><Placemark>", "as KML"),
        ("a.gpkg", "name,x,y\n", "not those of a .gpkg"),
        ("a.xlsx", "name,x,y\n", "as a workbook"),
        ("a.dwg", "AC1032", "save it as DXF"),
    ],
)
def test_a_bad_file_is_named_with_its_fault(file, text, said):
    Path(file).write_text(text)
    with pytest.raises(InputError, match=f"{file}.*{said}"):
        read_layers(file)


def test_a_swapped_place_is_named():
    geojson("a.geojson", ("Point", at(0, 0, "EPSG:4326")[::-1], {"name": "School"}))
    with pytest.raises(InputError, match=r"feature 1 \(School\).*swapped"):
        in_site(read_layers("a.geojson")[0], UTM, "metres")


def test_without_the_extra_the_message_gives_the_command(monkeypatch):
    write("a.gpkg", [YARD])
    monkeypatch.setitem(sys.modules, "pyogrio", None)
    with pytest.raises(InputError, match=r'pip install "\.\[gis\]"'):
        read_layers("a.gpkg")


def test_site_coordinates_load_no_library():
    file = Path(geojson("a.geojson", ("Point", (0, 100), {}))).resolve()
    code = (
        "import sys; from hicnom_py.gis.read.layers import *; "
        "in_site(read_layers(sys.argv[1])[0], '', 'feet'); "
        "print({'numpy', 'pyproj', 'pyogrio'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code, file], cwd=ROOT, text=True) == "set()\n"

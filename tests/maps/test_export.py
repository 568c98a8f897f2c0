"""``hicnom export``, read back by GDAL. Expected results are those of ``assess``; places are pyproj's."""

import html
import json
import os
import sys
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pyogrio
import pytest
import shapely
from pyproj import CRS

from hicnom_py import assess, read_task
from hicnom_py.gis.read.layers import in_site, read_layers
from hicnom_py.task import Phase, Receiver
from hinput_py.job import drawn
from hinput_py.job.drawing import Drawing
from tests.maps.placed import AWKWARD, DEGREES, EAST, NORTH, SITE, features, on_site
from tests.sites import area, dated, during, machine, moved, road, saved, site

WITH_FIELDS = ["s.geojson", "s.gpkg", "s.kml"]
KML = {"": "http://www.opengis.net/kml/2.2"}


def by_name(file):
    return {feature["name"]: feature for feature in features(file)}


@pytest.mark.parametrize("file", WITH_FIELDS)
def test_everything_is_in_its_place_with_its_notes_and_results(hicnom, file):
    status, _, err = hicnom("export", saved(SITE), "--output", file, "--limit", 70)
    assert (status, err) == (0, f"Wrote {file}: 2 receivers, 3 sources and 1 barrier.\n")
    found = by_name(file)
    shapes = {
        AWKWARD: "POINT (0 200)",
        "RECEIVER 2": "POINT (300 -300)",
        "Drill": "POINT (0 0)",
        "TRUCKS": "LINESTRING (-400 -80, 0 -60, 400 -150)",
        "Cut": "POLYGON ((150 -10, 350 -10, 350 50, 150 50, 150 -10))",
        "BARRIER 1": "LINESTRING (-200 100, 200 100)",
    }
    assert list(found) == list(shapes)
    for name, text in shapes.items():
        expected = shapely.transform(shapely.from_wkt(text), lambda xy: np.add(xy, (EAST, NORTH)))
        assert shapely.hausdorff_distance(on_site(file, found[name]["geometry"]), expected) < 0.001
        assert found[name]["geometry"].geom_type == expected.geom_type
    for name, verdict in zip((AWKWARD, "RECEIVER 2"), assess(SITE, limit=70).verdicts, strict=True):
        got = [found[name][field] for field in ("leq", "lmax", "leq_limit", "margin", "verdict", "exceeded")]
        assert got == [
            verdict.leq,
            verdict.lmax,
            verdict.limit,
            verdict.margin,
            verdict.verdict,
            verdict.exceeded,
        ]
    assert [found[AWKWARD][note] for note in ("limit", "height", "use")] == [60, 5, "sensitive"]
    assert "limit" not in found["RECEIVER 2"]
    assert [found["BARRIER 1"][field] for field in ("height", "ground", "top")] == [12, 100, 112]
    assert found["Drill"]["level"] == 80
    assert pyogrio.read_info(file, layer=0)["crs"] == ("EPSG:4326" if file == "s.kml" else "EPSG:2229")
    assert sorted(os.listdir()) == ["SITE.DAT", file]


@pytest.mark.parametrize("file", WITH_FIELDS)
def test_receivers_and_barriers_are_read_back_as_they_were(hicnom, file):
    hicnom("export", saved(SITE), "--output", file, "--limit", 70)
    drawing = Drawing([in_site(layer, SITE.crs, "feet") for layer in read_layers(file)], "feet")
    assert drawn.receivers(f"@{AWKWARD}", {}, drawing).things == [SITE.receivers[0]]
    assert drawn.barriers("@BARRIER 1", {}, drawing).things == list(SITE.barriers)


def test_kml_has_metres_walls_that_stand_and_text_that_stays_text(hicnom):
    hicnom("export", saved(replace(SITE, title="<i>A</i> ]]>")), "--output", "s.kml")
    root = ElementTree.parse("s.kml")
    assert root.findtext("Document/name", None, KML) == "<i>A</i> ]]>"
    first, *_, wall = marks = root.findall(".//Placemark", KML)
    balloon = first.findtext("description", None, KML)
    assert AWKWARD in html.unescape(balloon) and "<b>" not in balloon and "$[" not in balloon
    place = [float(word) for word in first.findtext("Point/coordinates", None, KML).split(",")]
    assert place == pytest.approx([*DEGREES.transform(EAST, NORTH + 200), 105 * 0.3048], abs=1e-9)
    modes = [mark.findtext(".//altitudeMode", None, KML) for mark in marks]
    assert modes == ["clampToGround"] * 5 + ["relativeToGround"]
    assert wall.findtext(".//coordinates", None, KML).endswith(",3.6576")  # 12 ft
    styles = {"#" + style.get("id") for style in root.findall(".//Style", KML)}
    assert {mark.findtext("styleUrl", None, KML) for mark in marks} == styles


def test_dxf_has_layers_and_labels(hicnom):
    status, _, err = hicnom("export", saved(SITE), "--output", "s.dxf")
    assert status == 0
    assert "keeps no notes" in err
    layers = {}
    for feature in features("s.dxf"):
        layers.setdefault(feature["layer"], []).append(feature)
    assert layers["RECEIVERS"][0]["geometry"] == shapely.Point(EAST, NORTH + 200, 105)
    assert [each["text"] for each in layers["RECEIVERS_NAMES"]] == [AWKWARD, "RECEIVER 2"]
    assert layers["RECEIVERS_NOTES"][0]["text"] == f"{assess(SITE).verdicts[0].leq:.1f} dBA, exceeded"
    assert list(layers["BARRIERS"][0]["geometry"].coords) == list(SITE.barriers[0].points)
    assert shapely.Polygon(shapely.get_coordinates(layers["AREA_SOURCES"][0]["geometry"])).area == 200 * 60
    assert CRS(Path("s.prj").read_text()).to_epsg() == 2229


def test_dxf_text_is_never_a_code(hicnom):
    """The escapes are those of Autodesk's DXF reference. A string holds at most 255 bytes."""
    hicnom("export", saved(replace(SITE, title=r"%%c \U+0041 ☃ " + "^" * 150)), "--output", "s.dxf")
    lines = Path("s.dxf").read_bytes().split(b"\r\n")
    assert any(line.startswith(rb"%%%%%%c \U+005CU+0041 \U+2603 ^ ^ ") for line in lines)
    assert max(map(len, lines)) <= 255


@pytest.mark.parametrize("file", WITH_FIELDS)
def test_each_phase_has_its_fields_and_the_worst_decides(hicnom, file):
    phases = (dated("Dig it", 1, 10), dated("dig-it", 6, 20), Phase("limit", "night"))
    work = [
        during(phase.name, machine(0, 0, level=level))
        for phase, level in zip(phases, (80, 78, 70), strict=True)
    ]
    task = site([Receiver(0, 50, 5, "Home", limit=90, limit_night=60)], *work, phases=phases, crs="EPSG:2229")
    task = moved(task, lambda x, y, z: (x + EAST, y + NORTH, z))
    assert hicnom("export", saved(task), "--output", file).status == 0
    home = by_name(file)["Home"]
    endings = {
        "dig_it": "Dig it",
        "dig_it_2": "dig-it",
        "limit_2": "limit",
        "dig_it_and_dig_it": "Dig it + dig-it",
    }
    for ending, phase in endings.items():
        assert home[f"leq_{ending}"] == assess(task, phase=phase).verdicts[0].leq
    assert [home[key] for key in ("worst_phase", "verdict", "leq_limit", "limit")] == [
        "limit",
        "exceeded",
        60,
        90,
    ]
    assert home["leq"] == home["leq_limit_2"]
    hicnom("export", "SITE.DAT", "--output", file, "--phase", "dig-it")
    assert list(by_name(file)) == ["Home", "POINT SOURCE 2"]
    assert by_name(file)["Home"]["verdict"] == "met"


def test_a_polygon_an_area_of_no_width_and_a_receiver_with_no_level(hicnom):
    corners = [(0, 0), (100, 0), (100, 40), (40, 40), (40, 100), (0, 100)]
    plot = replace(area(*((*corner, 6, 0) for corner in corners), name="L"), shape="polygon")
    task = site([(500, 0, 6)], plot, area((0, 200, 6, 0), (90, 200, 6, 0), name="Thin"), machine(500, 0))
    status, _, err = hicnom("export", saved(task), "--output", "s.gpkg")
    assert status == 1 and "has no level" in err
    found = by_name("s.gpkg")
    assert found["L"]["geometry"].equals(shapely.Polygon(corners))
    assert found["Thin"]["geometry"].length == 90
    assert found["RECEIVER 1"]["verdict"] == "no level" and "leq" not in found["RECEIVER 1"]


def test_doubts_stand_beside_the_verdict(hicnom):
    hicnom("export", saved(replace(SITE, units="metres")), "--output", "s.geojson")
    assert "is in feet" in by_name("s.geojson")[AWKWARD]["doubts"]


@pytest.mark.parametrize(
    ("crs", "file", "words"),
    [
        ("", "s.kml", "none is given; put CRS="),
        ("EPSG:4326", "s.kml", "not a known projected one"),
        ("nonsense", "s.kml", "not a known projected one"),
        ("", "s.shp", ".geojson, .gpkg, .kml, .dxf"),
        ("", "no/s.gpkg", "cannot write"),
    ],
)
def test_refusals_write_nothing(hicnom, crs, file, words):
    status, _, err = hicnom("export", saved(replace(SITE, crs=crs)), "--output", file)
    assert status == 2 and words in err
    assert os.listdir() == ["SITE.DAT"]


def test_a_missing_or_unlikely_system_is_named(hicnom):
    local = site([(0, 100, 5)], machine(0, 0))
    assert "for degrees" in hicnom("export", saved(local), "--output", "s.geojson").err
    assert "crs" not in json.loads(Path("s.geojson").read_text())
    assert "far outside" in hicnom("export", saved(replace(local, crs="EPSG:2229")), "--output", "s.kml").err


def test_only_a_geopackage_needs_gdal(hicnom, monkeypatch):
    for name in ("pyogrio", "pyogrio.raw", "rasterio"):
        monkeypatch.setitem(sys.modules, name, None)
    for file in ("s.geojson", "s.kml", "s.dxf"):
        assert hicnom("export", saved(SITE), "--output", file).status == 0
    assert hicnom("map", "SITE.DAT", "--output", "m.tif", "--step", 100).status == 0
    status, _, err = hicnom("export", "SITE.DAT", "--output", "s.gpkg")
    assert status == 2 and 'pip install ".[gis]"' in err


def test_a_sloping_source_reads_back_on_its_own_ground(hicnom, hinput):
    slope = replace(road((0, 0, 106), (400, 0, 116), name="RAMP"), height=6)
    assert hicnom("export", saved(site([(0, 200, 105)], slope)), "--output", "s.geojson").status == 0
    answers = "1\n0,200,105\n0\nBULLDOZER\n2\n2\n8\n@RAMP\nSAVE B.DAT\n"  # a bulldozer is 6 ft high too
    assert hinput("--site", "s.geojson", stdin=answers).status == 0
    assert [point.z for point in read_task("B.DAT").line_sources[0].points] == [106, 116]

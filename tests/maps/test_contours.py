"""Contours stay whole beside sources, whatever the grid."""

import json
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from hicnom_py import write_map
from hicnom_py.maps.formats import picture
from tests.sites import area, in_metres, machine, road, site, wall

# 86 + 10 log(pi 0.0003 50^2 / d) is 75 dB at d = 29.7 ft from a long road.
ROAD = site([], road((-6000, -2220, 6), (6000, 2220, 6), level=86, density=0.0003), method="corrected")


def contours(task, **place):
    write_map(task, "m.geojson", **place)
    features = json.loads(Path("m.geojson").read_text())["features"]
    return {item["properties"]["level"]: item["geometry"]["coordinates"] for item in features}


def assert_rings(lines, count=1):
    assert [line[0] == line[-1] for line in lines] == [True] * count


@pytest.mark.parametrize("step", [20, 50, 200])
def test_the_contour_beside_a_road_is_one_ring_in_its_place(step):
    lines = contours(ROAD, step=step)[75]
    assert_rings(lines)
    x, y = np.transpose(lines[0])
    distances = np.abs(y * 6000 - x * 2220)[np.abs(x) < 5000] / math.hypot(6000, 2220)
    assert distances == pytest.approx(29.7, abs=step / 5)


@pytest.mark.parametrize("step", [4, 13, 60])
@pytest.mark.parametrize("degrees", [0, 7, 45, 90, 118])
def test_a_bent_road_at_any_angle(degrees, step):
    turned = [place * np.exp(1j * math.radians(degrees)) for place in (-600, 0, 400 + 300j)]
    task = replace(
        ROAD, line_sources=(road(*((p.real, p.imag, 6) for p in turned), level=85, density=0.0002),)
    )
    for units, scale in ((task, 1), (in_metres(task), 0.3048)):
        found = contours(units, step=step * scale, bounds=[side * 900 * scale for side in (-1, -1, 1, 1)])
        assert_rings(found[75])
        assert_rings(found[70])


def test_a_road_that_leaves_the_map_has_a_line_on_each_side():
    lines = contours(ROAD, step=50, bounds=(-1000, -1000, 1000, 1000))[75]
    assert [sorted((line[0][0], line[-1][0])) for line in lines] == [[-1000, 1000]] * 2


def test_rings_round_a_narrow_area_a_machine_and_a_wall_are_closed():
    place = {"step": 25, "bounds": (-1000, -1000, 1000, 1000)}
    for task in (
        site([], area((-500, -185, 6, 12), (500, 185, 6, 12))),
        site([], machine(3, 2)),
        site([], machine(0, 0), wall((-300, 100, 15), (300, 100, 15))),
    ):
        loudest = [lines for level, lines in contours(task, **place).items() if level >= 65]
        assert loudest
        assert all(line[0] == line[-1] for lines in loudest for line in lines)


def test_a_picture_has_no_holes_along_a_road(monkeypatch):
    drawn = []
    monkeypatch.setattr(picture, "draw_bands", lambda axes, x, y, levels, *_: drawn.append(levels))
    write_map(ROAD, "m.svg", step=200)
    assert np.isfinite(drawn[0]).all()

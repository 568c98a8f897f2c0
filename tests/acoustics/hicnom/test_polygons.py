"""Work areas with any outline. shapely and a lattice of point sources are the judges."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest
import shapely

from hicnom_py import InputError, assess, assess_vibration, compute_levels, read_task
from hicnom_py.geometry.polygons import polygon_area, polygon_fault, triangles
from hicnom_py.task import AreaPoint, AreaSource
from tests import brute_force
from tests.hinput.answers import site as answers
from tests.sites import area, in_metres, leq, moved, saved, site, wall

U = [(0, 0), (300, 0), (300, 200), (240, 200), (240, 50), (60, 50), (60, 200), (0, 200)]


def polygon(corners, level=83.0, **notes):
    rows = (AreaPoint(x, y, 6, 0, 0 if k else level) for k, (x, y) in enumerate(corners))
    return AreaSource(tuple(rows), 500, "DIG", shape="polygon", **notes)


def star(seed):
    rng = random.Random(seed)
    count = rng.randint(4, 14)
    turns = [(k + rng.random() * 0.9) * 2 * math.pi / count for k in range(count)]
    return [
        (round(r * math.cos(a), 2), round(r * math.sin(a), 2)) for a in turns for r in [rng.uniform(20, 200)]
    ]


def lattice(corners):
    x0, y0, x1, y1 = (shape := shapely.Polygon(corners)).bounds
    points, _ = brute_force.area_points(np.array([(x0, y0), (x1, y0), (x1, y1), (x0, y1)]), 200_000)
    points = points[shapely.contains_xy(shape, *points.T)]
    return np.column_stack([points, np.full(len(points), 6)])


@pytest.mark.parametrize("corners", [U, U[::-1], [*U, U[0]], *map(star, range(6))])
@pytest.mark.parametrize(("method", "walls"), [("1981", 0), ("corrected", 0), ("corrected", 1)])
def test_it_is_covered_evenly(corners, method, walls):
    screen = [wall((-100, 215, 14), (170, 230, 18))] * walls
    task = site(
        [(150, 260, 5), (-230, 40, 5), (900, -700, 5)], polygon(corners), *screen, excess_attenuation=1.5
    )
    points = lattice(corners)
    means = [
        brute_force.spreading(task, method, np.array([r.x, r.y, r.z]), points, 500).mean()
        for r in task.receivers
    ]
    assert leq(task, method) == pytest.approx(83 + 10 * np.log10(means), abs=0.02)


def test_a_rectangle_is_the_same_either_way_anywhere_in_either_unit():
    receivers, screen = [(50, 90, 5), (-200, 0, 5)], wall((-20, 60, 12), (300, 60, 12))
    strip = site(receivers, area((0, 0, 6, 80), (200, 0, 6, 80)), screen, method="corrected")
    task = replace(strip, area_sources=(polygon([(0, -40), (200, -40), (200, 40), (0, 40)]),))
    far = moved(task, lambda x, y, z: (6_500_000 + 0.6 * x - 0.8 * y, 1_850_000 + 0.8 * x + 0.6 * y, z))
    for same in (task, far, in_metres(task)):
        assert leq(same) == pytest.approx(leq(strip), abs=0.01)


def test_a_bay_of_the_outline_is_outside_it(hicnom):
    task = site([(150, 150, 5), (30, 150, 5)], polygon(U, lmax=85, ppv=0.2))
    levels = compute_levels(task)
    assert (levels.problems[0], "inside the area of DIG" in levels.problems[1]) == (None, True)
    assert [(part.index, part.source) for part in next(levels.components())] == [(10101, "DIG")]
    # The nearest side is 90 ft away.
    assert assess(task).verdicts[0].lmax == pytest.approx(85 - 20 * math.log10(90 / 50))
    assert assess(task, nearest=True).verdicts[0].leq == pytest.approx(83 - 20 * math.log10(90 / 50))
    assert assess_vibration(task).verdicts[0].ppv_in_s == pytest.approx(0.2 * (25 / 90) ** 1.5)
    assert read_task(saved(task)) == task
    assert hicnom("map", "SITE.DAT", "--output", "m.geojson", "--step", 10).status == 0


def test_it_needs_the_same_wall_as_the_same_rectangle_on_a_centreline(hicnom):
    tops = []
    for work in (
        polygon([(0, 0), (300, 0), (300, 200), (0, 200)]),
        area((0, 100, 6, 200), (300, 100, 6, 200)),
    ):
        task = site([(150, 400, 5)], work, wall((-400, 260, 9), (700, 260, 9), ground=0))
        assert (
            hicnom("barrier", saved(task), "--limit", 62, "--shape", "level", "--output", "W.DAT").status == 0
        )
        tops.append(read_task("W.DAT").barriers[0].points[0].z)
    assert tops[0] == pytest.approx(tops[1], abs=0.011)


def test_faults_and_triangles_agree_with_shapely():
    rng, seen = random.Random(1), set()
    for _ in range(1500):
        corners = [(rng.randint(0, 6), rng.randint(0, 6)) for _ in range(rng.randint(3, 7))]
        shape = shapely.Polygon(corners)
        assert (polygon_fault(corners) == "") == shape.is_valid, corners
        seen.add(shape.is_valid)
        if shape.is_valid:
            pieces = list(triangles(corners))
            assert sum(map(polygon_area, pieces)) == pytest.approx(shape.area)
            assert all(shape.buffer(1e-5).contains(shapely.Polygon(piece)) for piece in pieces)
    assert seen == {True, False}


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (polygon([(0, 0), (100, 100), (100, 0), (0, 100)]), "crosses or touches itself"),
        (polygon([(0, 0), (50, 0), (100, 0)]), "no area"),
        (polygon([(0, 0), (50, 0)]), "fewer than 3"),
        (replace(area((0, 0, 6, 9), (50, 0, 6, 9), (0, 50, 6, 9)), shape="polygon"), "width of 0"),
        (
            polygon([(math.cos(k / 400) * 900, math.sin(k / 400) * 900) for k in range(2100)]),
            "the limit is 2,000",
        ),
    ],
)
def test_what_is_no_polygon_is_refused(hicnom, source, words):
    task = site([(0, 2000, 5)], source)
    status, _, err = hicnom(saved(task))
    assert (status, words in err, "line 7" in err) == (2, True, True)
    with pytest.raises(InputError, match=words):
        compute_levels(task)


def test_an_outline_can_be_typed_and_edited(hinput):
    corners = "|".join(f"{x},{y},0,0" for x, y in U)
    assert hinput(stdin=answers(f"BULLDOZER SHAPE=polygon|2|3|8|8|{corners}|1|GRADER|1|3|8|0|1")).status == 0
    assert hinput("--edit", "OUT.DAT", stdin="CHANGE BULLDOZER 1\n\n\n4\n\n\n\nSAVE\n").status == 0
    dozer, grader = read_task("OUT.DAT").area_sources
    assert [point[:2] for point in dozer.points] == [point[:2] for point in grader.points] == U
    assert (dozer.shape, grader.shape, dozer.points[0].level) == (
        "polygon",
        "polygon",
        74.99,
    )  # 78 for half a day

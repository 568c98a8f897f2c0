"""Warnings about tasks that are legal but probably not what was meant."""

import math
import random
from dataclasses import replace
from itertools import combinations

import pytest
import shapely

from hicnom_py.task import (
    AreaPoint,
    AreaSource,
    Barrier,
    LinePoint,
    LineSource,
    Point,
    PointSource,
    Receiver,
    Task,
)
from hicnom_py.task.areas import quadrilaterals
from hicnom_py.task.checks.sources import check_task
from tests.task.samples import PRINTED, SITE, task_of, with_line

PUMP = PointSource(0, 0, 506, 80, 500, "PUMP 1")
UPLAND = Task(receivers=(Receiver(0, 100, 505),), point_sources=(PUMP,))


def walled(top, ground=None, task=UPLAND):
    return replace(task, barriers=(Barrier((Point(-50, 50, top), Point(50, 50, top)), ground),))


def area(corners, width):
    points = [AreaPoint(x, y, 6, width, 80) for x, y in corners]
    return Task(area_sources=(AreaSource((*points[:-1], points[-1]._replace(level=0)), 500, "DOZER 1"),))


def only_warning(task):
    (warning,) = check_task(task)
    return warning


@pytest.mark.parametrize("text", [SITE, *PRINTED.values()], ids=["SITE", *PRINTED])
def test_sound_files_get_no_warning(text):
    assert check_task(task_of(text)) == []


@pytest.mark.parametrize(
    "task",
    [
        Task(),
        walled(15, task=Task()),
        walled(515, ground=500),
        walled(503),
        replace(UPLAND, receivers=(Receiver(0, 100, 5),)),
        replace(UPLAND, receivers=(Receiver(0, 0, 550),)),
        walled(515, task=replace(UPLAND, receivers=(Receiver(0, 100, 505), Receiver(0, 900, 350)))),
    ],
    ids=["empty", "wall alone", "wall", "low wall", "no wall", "overhead", "valley"],
)
def test_ordinary_sites_get_no_warning(task):
    assert check_task(task) == []


@pytest.mark.parametrize(
    ("task", "words"),
    [
        (walled(15), "barrier 1: its top (15 ft) is far below every source and receiver (505 ft and up)"),
        (walled(497, task=replace(UPLAND, units="metres")), "its top (497 m) is far below"),
        (walled(499, ground=500), "below its GROUND (500 ft)"),
        (walled(1015), "far above every source"),
        (walled(515, task=replace(UPLAND, receivers=(Receiver(0, 100, 5),))), "receiver 1 is far below"),
        (
            walled(515, task=replace(UPLAND, receivers=(Receiver(0, 100, 505), Receiver(9, 100, 5)))),
            "receiver 2 is far below",
        ),
    ],
)
def test_a_height_typed_for_an_elevation(task, words):
    assert words in only_warning(task)


@pytest.mark.parametrize("units", ["feet", "metres"])
def test_coordinates_in_degrees(units):
    pump = replace(PUMP, x=-118.2437, y=34.0522)
    task = Task(receivers=(Receiver(-118.2401, 34.0561, 505),), point_sources=(pump,), units=units)
    assert f"degrees, not {units}" in only_warning(task)


@pytest.mark.parametrize(
    ("number", "line", "words"),
    [
        (11, "-500 0 6 81 0.0004", "TRUCKS 1: segment 1 has zero length"),
        (15, "-300 -80 30 0 0", "GRADER 1: segment 1 has zero length"),
        (19, "-290 -440 6 80 82", "BULLDOZER 1: segment 1 has zero length"),
        (23, "700 700 9 40 0", "COMPACTER 1: segment 1 has zero length"),
        (19, "650 -640 6 40 0", "BULLDOZER 1: segment 2 has zero length"),
        (30, "50 -50 14", "barrier 2: section 2 has zero length"),
        (11, "0 -10 6 0 0", "TRUCKS 1: segment 2 has a density of 0"),
        (12, "500 0 6 80 0.001", "TRUCKS 1: the level on its last point is not used"),
        (6, "10 20 76 6 500", "POINT SOURCE 1: a level of 6 dBA"),
        (6, "10 20 6 76 1 kHz", "a frequency of 1 Hz"),
    ],
)
def test_slips_in_one_row(number, line, words):
    assert words in only_warning(task_of(with_line(number, line)))


@pytest.mark.parametrize(
    ("corners", "width", "words"),
    [
        ([(0, 0), (300, 0), (0, 0)], 40, "folds back on itself at point 2"),
        ([(0, 0), (300, 0), (300, 0), (100, 0)], 40, "folds back on itself at point 2"),
        ([(0, 0), (300, 0), (0, 20)], 40, "folds back"),
        ([(0, 0), (300, 0), (300, 20), (0, 20)], 100, "folds back on itself in segment 2"),
        ([(0, 0), (400, 0), (400, 200), (200, 200), (200, -200)], 20, "crosses itself (segments 1 and 4)"),
    ],
)
def test_areas_that_fold_or_cross(corners, width, words):
    assert any(words in warning for warning in check_task(area(corners, width)))


@pytest.mark.parametrize(
    ("corners", "width"),
    [
        ([(0, 0), (50, 0)], 500),
        ([(0, 0), (100, 0), (200, 0)], 0),
        ([(0, 0), (300, 0), (300, 300)], 120),
        ([(0, 0), (300, 0), (300, 200), (0, 200)], 100),
        ([(0, 0), (200, 150), (400, 0), (600, 150)], 80),
        ([(-900, -500), (-750, -620), (-560, -700)], 120),
        ([(6500200 + 300 * math.cos(k / 9), 1850000 + 300 * math.sin(k / 9)) for k in range(50)], 150),
    ],
    ids=["wide", "no width", "L", "U", "zigzag", "gentle", "loop ramp"],
)
def test_ordinary_bent_areas_get_no_warning(corners, width):
    assert check_task(area(corners, width)) == []


def test_area_warnings_agree_with_shapely():
    chance, verdicts = random.Random(1), set()
    for _ in range(400):
        x = y = heading = 0
        points = []
        for _ in range(chance.randint(3, 7)):
            points.append(AreaPoint(x, y, 6, chance.uniform(5, 150), 80))
            heading, length = heading + chance.uniform(-2.2, 2.2), chance.uniform(30, 300)
            x, y = x + length * math.cos(heading), y + length * math.sin(heading)
        shapes = [shapely.Polygon(shape) for shape in quadrilaterals(points)]
        sound = all(shape.is_valid for shape in shapes)
        # Overlaps under 0.02 ft deep are allowed for rounding, so each shape gives up half of that.
        cores = [shape.buffer(-0.01) for shape in shapes]
        sound = sound and not any(a.intersects(b) for a, b in combinations(cores, 2))
        warnings = check_task(Task(area_sources=(AreaSource(tuple(points), 500),)))
        assert any("itself" in warning for warning in warnings) != sound
        verdicts.add(sound)
    assert verdicts == {True, False}


def test_one_crossing_is_found_among_ten_thousand_segments():
    corners = [(20 * k, 0) for k in range(9998)] + [(199_940, 500), (1010, 500), (1010, -500)]
    assert "segments 51 and 10000" in only_warning(area(corners, 10))


def test_a_long_list_of_segments_is_cut_short():
    points = (*[LinePoint(0, 0, 6, 80, 0.01)] * 100, LinePoint(50, 0, 6, 0, 0))
    assert "7, 8 and 91 more has zero length" in only_warning(Task(line_sources=(LineSource(points, 500),)))

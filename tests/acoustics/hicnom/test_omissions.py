"""What the methods leave out: the sound round a wall's ends, and slant distance."""

import math
import random
import re
from dataclasses import replace

import numpy as np
import pytest

from hicnom_py import compute_levels, read_task
from hicnom_py.acoustics.contract import engine_for, receiver_points
from tests import brute_force
from tests.sites import area, in_metres, leq, machine, road, site, wall
from tests.support import FAULTS


def with_end_diffraction(task):
    engine, points = engine_for(task, "corrected"), receiver_points(task)
    return 10 * np.log10(engine.design_totals(points))


def shifts(task, words):
    (doubt,) = (doubt for doubt in compute_levels(task).doubts if words in doubt.text)
    return [doubt.shift_at(k) for k in range(len(task.receivers))]


@pytest.mark.parametrize("seed", range(12))
def test_ends_against_brute_force(seed):
    rng = random.Random(seed)
    xs = sorted(rng.uniform(-150, 150) for _ in range(rng.choice([2, 3, 14])))
    task = site(
        [(rng.uniform(-150, 150), rng.uniform(70, 300), rng.uniform(0, 8)) for _ in range(4)],
        machine(rng.uniform(-60, 60), 0),
        road((-200, -30, 4), (40, -10, 8), (250, -60, 6)),
        wall(*((x, 50, rng.uniform(9, 25)) for x in xs), ground=0),
    )
    assert with_end_diffraction(task) == pytest.approx(
        [brute_force.with_ends(task, r) for r in task.receivers], abs=0.02
    )


def screened(*walls):
    return with_end_diffraction(site([(0, 200, 5)], machine(0, 0, 5), *walls))[0]


def test_barriers_that_abut_have_no_ends_between_them():
    whole = screened(wall((-90, 20, 15), (90, 20, 15), ground=0))
    left, right = wall((-90, 20, 15), (2, 20, 15), ground=0), wall((90, 20, 15), (2, 20, 15), ground=0)
    assert screened(left, right) == pytest.approx(whole, abs=1e-9)
    assert screened(left) > whole + 5


def test_a_stretch_of_no_height_is_an_end():
    tops = ((-90, 0), (-3, 0), (-3, 15), (3, 15), (3, 0), (90, 0))
    panel = screened(wall((-3, 20, 15), (3, 20, 15), ground=0))
    assert screened(wall(*((x, 20, z) for x, z in tops), ground=0)) == pytest.approx(panel, abs=1e-9)


def test_an_enclosure_passes_sound_only_over_its_top():
    corners = ((-4, -4), (4, -4), (4, 4), (-4, 4), (-4, -4))
    task = site([(0, 200, 5)], machine(0, 0, 5), wall(*((x, y, 10) for x, y in corners), ground=0))
    assert with_end_diffraction(task) == pytest.approx(leq(task, "corrected"), abs=1e-9)


@pytest.mark.parametrize("method", ["1981", "corrected"])
def test_a_narrow_panel_keeps_its_number_with_a_warning(method):
    task = replace(read_task(FAULTS / "screen.DAT"), method=method)
    assert leq(task)[0] + shifts(task, "round a wall's ends")[0] == pytest.approx(
        brute_force.with_ends(task, task.receivers[0]), abs=0.01 if method == "corrected" else 0.1
    )


@pytest.mark.parametrize("metric", [False, True])
def test_the_floors_of_a_tower(metric):
    task = read_task(FAULTS / "tower.DAT")
    task = in_metres(task) if metric else task
    slanting = [85 - 20 * math.log10(math.hypot(30, rise) / 50) for rise in (0, 30, 100, 200)]
    assert [round(level, 1) for level in slanting] == [89.4, 86.4, 78.6, 72.9]
    assert leq(task) == pytest.approx([slanting[0]] * 4)
    assert np.add(leq(task), shifts(task, "height differences")) == pytest.approx(slanting, abs=0.01)


def test_height_above_a_long_road():
    # An endless line falls as 1 / distance: 10 log(30 / 50).
    task = site([(0, 30, 46)], road((-50_000, 0, 6), (50_000, 0, 6)))
    assert shifts(task, "height differences") == pytest.approx([-2.22], abs=0.01)


def test_height_above_an_area():
    task = site([(0, 100, 106)], area((-5, 0, 6, 10), (5, 0, 6, 10)), method="corrected")
    assert shifts(task, "height differences") == pytest.approx([-3.01], abs=0.02)  # as from a point


@pytest.mark.parametrize(("rise", "told"), [(50, False), (52, True), (-52, True)])
def test_height_is_told_from_one_decibel(rise, told):
    # 10 log(1 + rise² / 100²) is 1 dB at 50.9 ft.
    warnings = compute_levels(site([(0, 100, 6 + rise)], machine(0, 0, 6))).warnings
    assert any(re.search(r"height differences.* -1\.0 dB", text) for text in warnings) == told

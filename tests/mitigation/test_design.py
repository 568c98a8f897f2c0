"""``hicnom barrier``."""

import itertools
import os
import random
import re
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

from hicnom_py import compute_levels, read_task
from hicnom_py.acoustics.contract import engine_for, receiver_points
from hicnom_py.assessment.criteria import chosen_criteria
from hicnom_py.mitigation.design import Constraints, Designer
from hicnom_py.task import Receiver
from tests import brute_force
from tests.sites import area, in_metres, leq, machine, moved, random_site, road, saved, site, wall, wall_area
from tests.support import FAULTS

SIMPLE = site([(0, 100, 5)], machine(0, 0, 5), wall((-50, 50, 9), (50, 50, 9)))
STREET = site(
    [(-60, 120, 5), (90, 160, 5)],
    machine(0, 0, 6),
    road((-150, -20, 6), (150, -20, 6)),
    wall(*((x, 50, 9) for x in (-300, -120, 0, 150, 300)), ground=0),
)


def designed(hicnom, task, *flags):
    status, _, err = hicnom("barrier", saved(task), "--output", "NEW.DAT", *flags)
    assert status == 0, err
    return read_task("NEW.DAT")


def heights(task):
    return [round(point.z - barrier.ground, 2) for barrier in task.barriers for point in barrier.points]


def test_height_by_hand(hicnom):
    # Open, 73.98 dBA. Each end has a path-length difference of 41.42 ft: N = 35.7, 28.53 dB, a factor of
    # 0.0014. For 13 dB in all, 0.0501, the top may pass 0.0473: 13.25 dB, N = 1.059, a difference of
    # 1.229 ft, 7.86 ft over the line.
    new = designed(hicnom, SIMPLE, "--limit", 60.98)
    assert wall_area(new) == pytest.approx(100 * 12.86, abs=1)
    assert new.method == "corrected"
    assert 60.96 < brute_force.with_ends(new, new.receivers[0]) <= 60.98


def test_metres(hicnom):
    task = moved(in_metres(SIMPLE), lambda x, y, z: (x, y, z + 150))
    grounded = replace(task, barriers=(replace(task.barriers[0], ground=150.0),))
    assert wall_area(designed(hicnom, grounded, "--limit", 60.98)) == pytest.approx(1286 * 0.3048**2, abs=0.5)


@pytest.mark.parametrize("shape", ["sloped", "level", "stepped"])
def test_the_design_does_not_depend_on_the_datum(hicnom, shape):
    baseless = replace(STREET, barriers=(replace(STREET.barriers[0], ground=None),))
    found = []
    for datum in (0, 18, -20, 5280.37):
        task = moved(baseless, lambda x, y, z, datum=datum: (x, y, z + datum))
        status, out, _ = hicnom(
            "barrier", saved(task), "--output", "NEW.DAT", "--limit", 63, "--shape", shape
        )
        assert status == 0
        assert f"no GROUND note, so its base is taken as {datum:g} ft" in out
        found.append(heights(read_task("NEW.DAT")))
    assert found[1:] == [pytest.approx(found[0], abs=0.011)] * 3


def test_the_base_comes_from_a_height_that_is_given(hicnom):
    task = replace(SIMPLE, point_sources=(replace(machine(0, 0, 5), height=3.5),))
    assert designed(hicnom, task, "--limit", 65).barriers[0].ground == 1.5


def test_the_base_on_a_slope_lies_between_the_grounds(hicnom):
    # Grounds at 0 and 20, and the wall half way.
    task = replace(SIMPLE, receivers=(Receiver(0, 100, 25),), point_sources=(machine(0, 0, 6),))
    assert designed(hicnom, task, "--limit", 65).barriers[0].ground == 10


def test_a_ground_on_another_datum_is_a_doubt(hicnom):
    task = replace(
        moved(SIMPLE, lambda x, y, z: (x, y, z + 500)), barriers=(wall((-50, 50, 9), (50, 50, 9), ground=0),)
    )
    assert "Doubt" in hicnom("barrier", saved(task), "--output", "NEW.DAT", "--limit", 80).out


def test_a_narrow_panel_meets_nothing(hicnom):
    # Open, 72.96 dBA. Each end has N = 0.180 and takes 8.80 dB, and the top takes its greatest, 20: 67.33.
    status, out, _ = hicnom("barrier", FAULTS / "screen.DAT", "--output", "NEW.DAT", "--limit", 55)
    assert (status, os.listdir()) == (3, [])
    assert re.search(r"67\.3 +55 +-12\.3 +EXCEEDED", out)
    assert "bends round the ends is 67.2 dBA" in out


def test_shapes(hicnom):
    sloped, stepped, level = (
        designed(hicnom, STREET, "--limit", 63, "--shape", shape) for shape in ("sloped", "stepped", "level")
    )
    assert len(set(heights(level))) == 1
    sections = pairwise(stepped.barriers[0].points)
    assert all(a.z == b.z or a[:2] == b[:2] for a, b in sections)
    assert max(wall_area(sloped), wall_area(stepped)) < wall_area(level)
    for new in (sloped, stepped, level):
        assert compute_levels(new).warnings == ()
        assert max(leq(new)) <= 63
    # A stepped wall can be designed again, and keeps its sections.
    assert designed(hicnom, stepped, "--limit", 63, "--shape", "stepped") == stepped


def test_the_least_single_height_is_printed_with_its_weight(hicnom):
    (height,) = set(heights(level := designed(hicnom, STREET, "--limit", 63, "--shape", "level")))
    lower = moved(
        replace(level, receivers=(), point_sources=(), line_sources=()), lambda x, y, z: (x, y, z - 0.02)
    )
    for task, meets in ((level, True), (replace(level, barriers=lower.barriers), False)):
        assert (max(brute_force.with_ends(task, r) for r in task.receivers) <= 63) == meets
    out = hicnom("barrier", saved(STREET), "--output", "NEW.DAT", "--limit", 63).out
    # NCHRP 174, Table 6: 3.5 lb/sq ft for 10 to 14 dB.
    assert re.search(rf"Least single height: {height:.2f} ft.* 3\.5 lb/sq ft \(17\.1 kg", out)


@pytest.mark.parametrize("shape", ["sloped", "level", "stepped"])
def test_least_height_and_margin(hicnom, shape):
    new = designed(hicnom, STREET, "--limit", 65, "--margin", 2, "--min-height", 8, "--shape", shape)
    assert min(heights(new)) >= 8
    assert 62.98 < max(brute_force.with_ends(new, r) for r in new.receivers) < 63.01


def test_a_margin_out_of_reach_is_not_called_met(hicnom):
    status, out, _ = hicnom("barrier", saved(SIMPLE), "--output", "NEW.DAT", "--limit", 60, "--margin", 9)
    assert (status, os.listdir()) == (3, ["SITE.DAT"])
    assert "met, but without the margin" in out


def exhaustive_area(task, limit, heights):
    """Try every combination of tops, the smallest wall first. Only the last word is the engine's."""
    designer = Designer(task, chosen_criteria(limit, None), Constraints(heights[-1]))
    model = designer.wall_model(0, np.arange(len(task.receivers)))
    trials = sorted(map(np.array, itertools.product(heights, repeat=len(designer.lowest))), key=designer.area)
    likely = (trial for trial in trials if model.levels(designer.tops(trial))[0].max() < limit + 0.3)
    return designer.area(next(filter(designer.meets, likely)))


@pytest.mark.parametrize("seed", range(8))
def test_no_worse_than_exhaustive_search(hicnom, seed):
    rng = random.Random(seed)
    receivers = [(rng.randint(-80, 80), rng.randint(110, 200), 5) for _ in range(2)]
    sources = machine(rng.randint(-60, 60), 0), road((-150, -20, 6), (150, -20, 6))
    if seed % 2:
        walls, heights = (
            [wall((-200, 40, 9), (rng.randint(-90, 90), 55, 9), (200, 40, 9))],
            np.arange(0, 20.1, 1.25),
        )
    else:
        walls = [wall((-170, 25, 9), (190, 25, 9)), wall((-120, 90, 9), (rng.randint(20, 120), 90, 9))]
        heights = np.arange(0, 20.1, 2.5)
    task = site(receivers, *sources, *walls, excess_attenuation=rng.choice([0, 1.5]))
    limit = round(max(leq(replace(task, barriers=()))) - rng.uniform(4, 9), 1)
    new = designed(hicnom, task, "--limit", limit, "--max-height", 20)
    assert max(leq(new)) <= limit
    assert wall_area(new) <= exhaustive_area(task, limit, heights) * 1.002


@pytest.mark.parametrize("seed", range(5))
def test_rounding_never_breaks_a_limit_on_tangled_sites(hicnom, seed):
    task = random_site(seed)
    designer = Designer(task, chosen_criteria(0, None), Constraints(20))
    reachable = [level if level > -np.inf else None for level in designer.levels(designer.highest * 0.7)]
    limits = [round((level or 0) + 0.01, 2) for level in reachable]
    task = replace(
        task, receivers=tuple(replace(r, limit=b) for r, b in zip(task.receivers, limits, strict=True))
    )
    assert hicnom("barrier", saved(task), "--output", "NEW.DAT", "--max-height", 20).status == (
        None in reachable
    )
    new = read_task("NEW.DAT")
    assert all(level is None or level <= limit for level, limit in zip(leq(new), limits, strict=True))
    assert all(0 <= height <= 20 for height in heights(new))
    assert wall_area(new) <= designer.area(designer.highest * 0.7) + 1e-6


def test_wall_model_follows_the_kernel_and_knows_its_slopes():
    designer = Designer(replace(random_site(3), area_sources=()), chosen_criteria(0, None), Constraints(20))
    trial = np.random.default_rng(1).uniform(1, 20, len(designer.lowest))
    model, tops = designer.wall_model(0, np.arange(4)), designer.tops(trial)
    levels, slopes = model.levels(tops)
    assert levels == pytest.approx(designer.levels(trial), abs=0.1)
    steps = [(model.levels(tops + 1e-4 * unit)[0] - levels) / 1e-4 for unit in np.eye(len(tops))]
    assert slopes == pytest.approx(np.transpose(steps), abs=1e-3)


def test_more_receivers_than_one_round_takes(hicnom):
    receivers = [(x, y, 5) for x in range(-300, 301, 40) for y in (90, 130, 170)]
    task = site(
        receivers, road((-400, 0, 6), (400, 0, 6)), wall(*((x, 40, 9) for x in range(-600, 601, 300)))
    )
    new = designed(hicnom, task, "--limit", 60, "--min-height", 7)
    assert 59.95 < max(brute_force.with_ends(new, r) for r in new.receivers) <= 60.01


def test_new_file_keeps_the_users_text_and_the_input_is_untouched(hicnom):
    lines = [
        "Caf\u00e9 site",
        "# surveyed in May",
        "1 receivers",
        '0, 100, 5 NAME="Mill House" LIMIT=65  # upstairs',
        *("1", "0 0 5 80 500 PUMP 1 LMAX=83", "0", "0", "1", "2 points GROUND=1.5"),
        "-50.125, 50, 9  # west end",
        "50 50 9",
        "0",
        "CRS=EPSG:2229 method=1981  # as filed",
    ]
    original = "\r\n".join(lines).encode("cp1252")
    Path("OLD.DAT").write_bytes(original)
    status, out, _ = hicnom("barrier", "OLD.DAT", "--output", "NEW.DAT")
    new = Path("NEW.DAT").read_text(encoding="utf-8").splitlines()
    assert (status, Path("OLD.DAT").read_bytes()) == (0, original)
    assert new[:10] == lines[:10]
    assert new[10].split()[:2] + new[10].split()[3:] == ["-50.125", "50.00", "#", "west", "end"]
    assert new[12:] == ["0", "CRS=EPSG:2229  METHOD=corrected  # as filed"]
    assert "Mill House" in out
    assert "Wall area" in out


def test_limit_met_already_needs_no_wall(hicnom):
    assert wall_area(designed(hicnom, SIMPLE, "--limit", 90)) == 0


def test_a_wall_of_no_height_earns_nothing(hicnom):
    # Open, 53.98 dBA. The method would take 2.6 dB for an edge on the ground, 5 ft under the line of sight.
    task = site([(0, 1000, 5)], machine(0, 0, 5), wall((-500, 500, 0), (500, 500, 0), ground=0))
    assert leq(task)[0] < 53
    assert "credits sections of no height" in hicnom(saved(task)).err
    assert min(heights(designed(hicnom, task, "--limit", 53, "--shape", "level"))) > 1


FAR_SOURCES = {
    "point": machine(0, 0, 6),
    "line": road((-150, 0, 6), (150, 0, 6)),
    "area": area((-100, 0, 6, 2), (100, 0, 6, 2)),
}


@pytest.mark.parametrize("shape", ["sloped", "level", "stepped"])
@pytest.mark.parametrize("method", ["corrected", "iso9613"])
@pytest.mark.parametrize("kind", FAR_SOURCES)
def test_a_kerb_is_not_credited_as_a_wall(hicnom, kind, method, shape):
    # Half way from 6 ft to 5 ft, the line of sight is at 5.5 ft. A top there takes nearly 5 dB, and 2 are
    # needed.
    task = site(
        [(0, 800, 5)], FAR_SOURCES[kind], wall((-500, 400, 10), (500, 400, 10), ground=0), method=method
    )
    limit = round(leq(replace(task, barriers=()))[0] - 2, 2)
    new = designed(hicnom, task, "--limit", limit, "--shape", shape)
    left, right = heights(new)
    assert left + right == pytest.approx(2 * 5.5, abs=0.2)
    assert max(left, right) >= 5.5
    assert hicnom("assess", "NEW.DAT", "--limit", limit).status == 0


@pytest.mark.parametrize("method", ["corrected", "iso9613"])
@pytest.mark.parametrize("kind", FAR_SOURCES)
def test_a_wall_below_every_line_of_sight_leaves_the_open_level(kind, method):
    bare = site([(0, 800, 5)], replace(FAR_SOURCES[kind], lmax=90), method=method)
    walled = replace(bare, barriers=(wall((-500, 400, 5.4), (500, 400, 5.4), ground=0),))
    engine, open_site, points = engine_for(walled, method), engine_for(bare, method), receiver_points(bare)
    assert engine.totals(points) < open_site.totals(points) / 2
    assert engine.design_totals(points) == pytest.approx(open_site.totals(points), rel=0.003)
    assert engine.design_lmax_intensities(points) == pytest.approx(
        open_site.lmax_intensities(points), rel=0.003
    )


@pytest.mark.parametrize("method", ["corrected", "iso9613"])
def test_lmax_comes_over_the_one_low_stretch(method):
    bare = site([(0, 800, 5)], replace(FAR_SOURCES["line"], lmax=90), method=method)
    tops = ((-500, 20), (-10, 20), (-10, 5.4), (10, 5.4), (10, 20), (500, 20))
    walled = replace(bare, barriers=(wall(*((x, 400, z) for x, z in tops), ground=0),))
    points = receiver_points(bare)
    in_the_open = engine_for(bare, method).lmax_intensities(points)
    assert engine_for(walled, method).design_lmax_intensities(points) == pytest.approx(in_the_open, rel=0.003)


def test_an_older_output_is_kept(hicnom):
    Path("NEW.DAT").write_text("my edits")
    designed(hicnom, SIMPLE, "--limit", 65)
    assert Path("NEW.BAK").read_text() == "my edits"


def test_sound_round_the_ends_is_named(hicnom):
    # The pump is 100 ft away in the open: 73.98 dBA, with 53.98 over the wall.
    pump = machine(100, 100, name="PUMP 1")
    task = replace(
        SIMPLE, receivers=(Receiver(0, 100, 5, "School"),), point_sources=(*SIMPLE.point_sources, pump)
    )
    status, out, _ = hicnom("barrier", saved(task), "--output", "NEW.DAT", "--limit", 70)
    assert (status, os.listdir()) == (3, ["SITE.DAT"])
    assert "receiver 1 (School): it stays 4.0 dB over" in out
    assert "round the ends, unscreened, is 74.0 dBA: PUMP 1 (74.0)" in out


def test_sound_over_the_top_is_told_apart(hicnom):
    status, out, _ = hicnom("barrier", saved(SIMPLE), "--output", "NEW.DAT", "--limit", 60, "--max-height", 8)
    assert status == 3
    assert "all comes over the top" in out


@pytest.mark.parametrize(
    ("task", "words", "message"),
    [
        (SIMPLE, ["--output", "NEW.DAT"], "expected a limit"),
        (SIMPLE, ["--output", "NEW.DAT", "--limit", 70, "--min-height", 31], "at most the --max-height"),
        (SIMPLE, ["--output", "./SITE.DAT", "--limit", 70], "input file"),
        (replace(SIMPLE, barriers=()), ["--output", "NEW.DAT", "--limit", 70], "expected a barrier"),
    ],
)
def test_refusals(hicnom, task, words, message):
    status, _, err = hicnom("barrier", saved(task), *words)
    assert (status, os.listdir()) == (2, ["SITE.DAT"])
    assert message in err


@pytest.mark.parametrize(("method", "warned"), [("1981", True), ("corrected", False)])
def test_low_trucks_of_a_1981_file_are_warned_of(hicnom, method, warned):
    task = replace(SIMPLE, line_sources=(road((-20, 0, 6), (20, 0, 6), name="TRUCKS 1"),), method=method)
    assert ("6 ft up" in hicnom("barrier", saved(task), "--output", "NEW.DAT", "--limit", 65).err) == warned
    assert read_task("NEW.DAT").source_rules == "1981" * warned

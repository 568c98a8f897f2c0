"""The method as users meet it: its settings, its messages, and each command."""

import csv
import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from hicnom_py import InputError, assess, compute_levels, read_task, write_task
from hicnom_py.task import AreaPoint, AreaSource, LinePoint, LineSource, Phase, PointSource, Receiver
from hicnom_py.task.methods import METHODS
from tests.acoustics.iso9613.towns import LEVEL, box, grid, machine, polygons, site, wall
from tests.hinput.answers import LOADER
from tests.hinput.answers import site as answers

PUMP = machine(0, 0, 102, height=2, lmax=LEVEL + 3)
RECEIVER = Receiver(60, 0, 104.5, height=1.5)
ROAD = LineSource((LinePoint(0, -50, 102, 75, 0.01), LinePoint(0, 50, 102, 0, 0)), 500, "ROAD", 80, 2)


def slope(x, y):
    return 100 + x / 20


@pytest.fixture
def task():
    house = polygons((box(40, 10, 50, 20), {"height": 7, "name": "Inn", "absorption": 0.2}))
    walls = (wall(105, (20, -40), (20, 40)),)
    task = site(
        [PUMP], [RECEIVER], terrain=grid(slope), buildings=house, barriers=walls, ground_factor=0.0, c0=1.0
    )
    write_task(task, "SITE.DAT")
    return task


def test_a_sound_site_on_steep_ground_has_no_warning():
    hill = grid(lambda x, y: 100 + np.maximum(x - 20, 0) / 2)
    walls = (wall(105, (10, -40), (10, 40)),)
    assert compute_levels(site([PUMP], [(190, 0, 186.5)], terrain=hill, barriers=walls)).warnings == ()


def test_layers_are_found_from_wherever_the_file_is_written(task, hicnom, hinput):
    Path("a b").mkdir()
    write_task(task, "a b/API.DAT")
    assert hinput("--edit", "SITE.DAT", "--output", "a b/EDIT.DAT", stdin="SAVE\n").status == 0
    assert read_task("a b/API.DAT") == read_task("a b/EDIT.DAT") == read_task("SITE.DAT") == task
    assert "TERRAIN=../layer" in Path("a b/EDIT.DAT").read_text()
    shown = hinput("--edit", "a b/EDIT.DAT", stdin="RUN\nSAVE\n").out
    assert f"{compute_levels(task).leq[0]:.1f}" in shown


def test_hinput_takes_the_settings_as_flags_and_records_them(task, hinput):
    flags = [
        "--temperature",
        "-5",
        "--ground-factor",
        "0",
        "--buildings",
        task.buildings,
        "--terrain",
        task.terrain,
    ]
    flags += ["--ground-method", "alternative", "--output", "NEW.DAT"]
    assert "goes with --method iso9613" in hinput(*flags, stdin=answers(LOADER)).err
    assert hinput("--method", "iso9613", *flags, "--record", "new.txt", stdin=answers(LOADER)).status == 0
    assert hinput("--replay", "new.txt", "--output", "AGAIN.DAT").status == 0
    new = read_task("NEW.DAT")
    assert (new.temperature, new.ground_factor, new.terrain, new.buildings) == (
        -5,
        0,
        task.terrain,
        task.buildings,
    )
    assert read_task("AGAIN.DAT") == new
    assert hinput("--edit", "NEW.DAT", "--humidity", "40", stdin="SAVE\n").status == 0
    assert read_task("NEW.DAT") == replace(new, humidity=40)


@pytest.mark.parametrize(
    "change",
    [
        {"ground_factor": 1.5},
        {"temperature": 68},
        {"humidity": 0.7},
        {"c0": -1},
        {"ground_method": "soft"},
        {"barriers": (wall(5, (1, 1), (2, 2), absorption=(20,)),)},
        {"barriers": (wall(5, (1, 1), (2, 2), absorption=(0.1, 0.2)),)},
    ],
)
def test_settings_are_held_to_their_ranges(change):
    with pytest.raises(InputError, match="expected"):
        compute_levels(site([PUMP], [RECEIVER], **change))


def test_other_methods_say_what_they_ignore(task):
    assert "ignores GROUND_FACTOR, C0, TERRAIN, BUILDINGS" in " ".join(
        compute_levels(task, method="1981").warnings
    )


def test_what_cannot_be_computed_is_named(task):
    def refusal(**change):
        with pytest.raises(InputError) as error:
            compute_levels(replace(task, **change))
        return str(error.value)

    assert "no such file for BUILDINGS" in refusal(buildings="gone.geojson")
    assert "feature 1 (Barn)" in refusal(buildings=polygons((box(5, 5, 9, 9), {"name": "Barn"})))
    assert "field g" in refusal(ground_areas=polygons((box(5, 5, 9, 9), {})))
    assert "PUMP is underground" in refusal(point_sources=(machine(0, 0, 2),))
    assert "outside the terrain" in refusal(point_sources=(machine(900, 0, 102),))
    holed = grid(lambda x, y: np.where(abs(x - 100) < 8, np.nan, slope(x, y)))
    receivers = [(45, 15, 104), (60, 0, 1.5), (100, 0, 107), (900, 0, 150), (45, 15, 112), (150, 0, 109)]
    levels = compute_levels(
        replace(task, receivers=tuple(Receiver(*receiver) for receiver in receivers), terrain=holed)
    )
    for problem, words in zip(levels.problems, ("(Inn)", "underground", "hole", "outside"), strict=False):
        assert words in problem
    assert "on the wall" in compute_levels(replace(task, receivers=(Receiver(50, 15, 104),))).problems[0]
    assert levels.problems[4:] == (None, None)
    assert ["receiver 6 crosses a hole" in text for text in levels.warnings] == [True]


def test_what_is_doubtful_or_inferred_is_named(task):
    def warnings(**change):
        return " ".join(compute_levels(replace(task, **change)).warnings)

    assert warnings() == ""
    assert "does not cover the site" in warnings(buildings=polygons((box(5e4, 0, 6e4, 9), {})))
    assert "PUMP is inside" in warnings(buildings=polygons((box(-9, -9, 9, 9), {"height": 5})))
    assert "is not above the ground" in warnings(buildings=polygons((box(5, 5, 9, 9), {"roof": 8})))
    assert "PUMP stands on barrier 1" in warnings(barriers=(wall(105, (0, -40), (0, 40)),))
    assert "under the terrain" in warnings(barriers=(wall(4, (20, -40), (20, 40)),))
    assert "not its HEIGHT" in warnings(point_sources=(replace(PUMP, z=335),))
    assert "Z = 100 m, for a height of 4.5" in warnings(terrain="", receivers=(Receiver(60, 0, 104.5),))
    hump = grid(lambda x, y: slope(x, y) + 4 * (abs(y - 25) < 9))
    assert "ROAD would run underground" in warnings(terrain=hump, line_sources=(ROAD,))


def test_the_terms_add_up_to_the_bands_and_the_leq(task, hicnom):
    write_task(
        replace(task, line_sources=(ROAD,), receivers=(replace(RECEIVER, x=35, y=0, shielding=2),)),
        "SITE.DAT",
    )
    receiver = json.loads(hicnom("SITE.DAT", "--terms", "--format", "json").out)["receivers"][0]
    for terms in receiver["terms"]:
        lost = np.sum(
            [terms[key] for key in ("divergence", "air", "ground", "screening", "cmet", "shielding")], 0
        )
        assert terms["power"] - lost + terms["reflections"] == approx(terms["level"])
    for key, whole in (("level", "bands"), ("leq", "leq")):
        heard = np.sum([10 ** (np.array(terms[key]) / 10) for terms in receiver["terms"]], 0)
        assert 10 * np.log10(heard) == approx(receiver[whole])
    assert receiver["terms"][0]["divergence"][0] == approx(20 * np.log10(np.hypot(35, 2.5)) + 11)
    rows = list(csv.DictReader(hicnom("SITE.DAT", "--terms", "--format", "csv").out.splitlines()))
    assert float(rows[3]["screening"]) == receiver["terms"][0]["screening"][3]
    assert "- Screening" in hicnom("SITE.DAT", "--terms").out
    assert "needs the iso9613 method" in hicnom("SITE.DAT", "--terms", "--method", "1981").err


def test_the_section(task, hicnom):
    write_task(replace(task, receivers=(RECEIVER, replace(RECEIVER, y=20))), "SITE.DAT")
    assert hicnom("SITE.DAT", "--section", "s.svg", "--receiver", "2", "--source", "pump").status == 0
    assert all(
        word in Path("s.svg").read_text() for word in ("Building", "Barrier", "Ground", "Path over the top")
    )
    assert "did you mean PUMP" in hicnom("SITE.DAT", "--section", "s.svg", "--source", "pmup").err


def test_phases_and_the_work_at_its_nearest(task):
    task = replace(task, line_sources=(replace(ROAD, phase="B"),), phases=(Phase("A"), Phase("B")))
    assert (
        compute_levels(task, phase="A").leq == compute_levels(replace(task, line_sources=(), phases=())).leq
    )
    spread, nearest = (assess(task, limit=60, phase="B", nearest=near).verdicts[0] for near in (False, True))
    assert spread.leq < nearest.leq and spread.lmax == nearest.lmax and spread.barrier_saving > 3


def test_the_setback_is_where_the_limit_is_just_met():
    task = site([machine(0, 0, 2, height=2)], [Receiver(30, 0, 4, height=4)], ground_factor=1)
    setback = assess(task, limit=50).verdicts[0].setback
    assert compute_levels(replace(task, receivers=(Receiver(setback, 0, 4),))).leq[0] == approx(50, abs=0.02)


def test_a_wall_is_designed_on_the_terrain(task, hicnom):
    Path("out").mkdir()
    status, out, _ = hicnom("barrier", "SITE.DAT", "--limit", "50", "--output", "out/NEW.DAT")
    new = read_task("out/NEW.DAT")
    assert status == 0 and "stands on the terrain" in out
    assert new.method == "iso9613" and new.barriers[0].ground is None
    assert 49.9 < compute_levels(new).leq[0] <= 50
    assert hicnom("barrier", "SITE.DAT", "--limit", "20", "--output", "NONE.DAT").status == 3


def test_a_map_follows_the_ground_and_shows_the_buildings(task, hicnom):
    write_task(task := replace(task, line_sources=(ROAD,)), "SITE.DAT")
    extent = ("--bounds", "25", "-5", "65", "35", "--step", "10")
    assert (
        "4 m above the ground" in hicnom("map", "SITE.DAT", "--output", "m.asc", *extent, "--height", "4").err
    )
    receivers = [Receiver(x, y, slope(x, y) + 4) for y in range(35, -6, -10) for x in range(25, 66, 10)]
    expected = [leq or -9999 for leq in compute_levels(replace(task, receivers=tuple(receivers))).leq]
    assert expected.count(-9999) == 1
    assert np.loadtxt("m.asc", skiprows=6).ravel() == approx(expected, abs=0.1)
    assert hicnom("map", "SITE.DAT", "--output", "m.svg", *extent).status == 0
    assert all(words in Path("m.svg").read_text() for words in ("Building", "1.5 m above the ground"))
    wide = ("--bounds", "100", "0", "300", "0", "--step", "200")
    assert "does not cover the whole map" in hicnom("map", "SITE.DAT", "--output", "m.csv", *wide).err
    assert (
        "takes --z" in hicnom("map", "SITE.DAT", "--output", "m.csv", "--height", "4", "--method", "1981").err
    )


def test_a_wide_area_on_a_slope_follows_it_and_can_be_taken_at_its_nearest(task):
    task = replace(task, buildings="")
    area = AreaSource((AreaPoint(-40, -9, 100, 90, 80), AreaPoint(-40, 9, 100, 90, 0)), 500, "DIG", 85, 2)
    result = assess(
        replace(task, point_sources=(), area_sources=(area,), barriers=()), limit=60, nearest=True
    )
    position = PointSource(5, 0, slope(5, 0) + 2, 80, 500)
    alone = compute_levels(replace(task, point_sources=(position,), barriers=()))
    assert result.verdicts[0].leq == approx(alone.leq[0], abs=0.05)
    assert "DIG would run underground" in " ".join(result.warnings)


def test_inferred_ground_stays_when_the_barriers_are_taken_away():
    """Only the wall says where the ground is, and it is off to one side."""
    walls = (wall(103, (0, 90), (9, 90), ground=90),)
    task = site([machine(0, 0, 102)], [(80, 0, 102)], barriers=walls, ground_factor=1)
    assert assess(task, limit=60).verdicts[0].barrier_saving == 0


def test_the_report_gives_the_method(task, hicnom, monkeypatch):
    monkeypatch.setitem(METHODS, "iso9613", METHODS["iso9613"]._replace(map_nodes=100))
    monkeypatch.setattr("hicnom_py.report.figures.images.usable_cores", lambda: 1)
    assert hicnom("report", "SITE.DAT", "--limit", "70", "--output", "r.html").status == 0
    page = Path("r.html").read_text(encoding="utf-8")
    assert "ISO 9613-2:1996" in page and Path(task.terrain).name in page


def test_no_output_replaces_a_layer(task, hicnom):
    assert "is the input file" in hicnom("map", "SITE.DAT", "--output", task.terrain, "--step", "99").err
    assert "is the input file" in hicnom("export", "SITE.DAT", "--output", task.buildings).err


def test_feet_give_what_metres_do(task):
    k = 1 / 0.3048
    house = polygons((box(40 * k, 10 * k, 50 * k, 20 * k), {"height": 7 * k, "absorption": 0.2}))
    feet = replace(
        site([machine(0, 0, 102 * k, height=2 * k)], [(35 * k, 0, 104.5 * k), (60 * k, 20 * k, 105 * k)]),
        units="feet",
        terrain=grid(lambda x, y: slope(x / k, y) * k, 600, 20),
        buildings=house,
        barriers=(wall(105 * k, (20 * k, -40 * k), (20 * k, 40 * k)),),
        ground_factor=0.8,
    )
    metres = replace(task, receivers=(Receiver(35, 0, 104.5), Receiver(60, 20, 105)), ground_factor=0.8, c0=0)
    assert compute_levels(feet).leq == approx(compute_levels(metres).leq, abs=1e-3)


@pytest.mark.parametrize("kind", ["source", "receiver"])
def test_what_has_sunk_into_the_terrain_may_stand_on_it(task, kind):
    """Each is 1.2 m short of its HEIGHT, which puts it deeper in the wall's shadow."""
    sunk = {
        "source": replace(task, point_sources=(replace(PUMP, z=100.8),)),
        "receiver": replace(task, receivers=(replace(RECEIVER, z=103.3),)),
    }[kind]
    true, low = (compute_levels(each).leq[0] for each in (task, sunk))
    assert true > low + 0.2
    for limit, doubted in ((true - 0.05, True), (true + 0.05, False)):
        result = assess(replace(sunk, confirmed="air; barrier reflections; spectrum"), limit=limit)
        assert [f"{kind} Z" in each for each in result.verdicts[0].doubts] == [True] * doubted


def test_a_wall_up_a_slope_is_designed_on_the_terrain_though_its_ground_is_its_lowest_point(task, hicnom):
    """It is 100 m long, and from 7.5 to 2.5 m high."""
    told = []
    for ground in (None, 98.5):
        up = replace(wall(106, (-30, 30), (70, 30)), ground=ground)
        write_task(
            replace(task, receivers=(Receiver(0, 60, 101.5),), barriers=(up,), buildings=""), "SITE.DAT"
        )
        outcome = hicnom("barrier", "SITE.DAT", "--limit", 90, "--output", f"{ground}.DAT")
        assert outcome.status == 0, outcome.err
        told.append(outcome.out.replace(f"{ground}.DAT", ""))
    assert told[0] == told[1]
    assert "it was 500" in " ".join(told[0].split())

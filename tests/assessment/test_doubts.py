"""A doubt that could reverse a verdict stands beside it, wherever the verdict is shown."""

import csv
import json
import math
import random
from dataclasses import replace
from pathlib import Path

import pytest

from hicnom_py import InputError, assess, compute_levels, read_task, write_map
from hicnom_py.task import Receiver
from tests.sites import leq, machine, moved, road, saved, site, wall
from tests.support import FAULTS, PUBLISHED, ROOT

PLAIN = site([(0, 200, 5)], machine(0, 0, name="PUMP 1", lmax=83), method="corrected")
HAULING = replace(PLAIN, line_sources=(road((-300, -40, 6), (300, -40, 6), name="TRUCKS 1", lmax=86),))


def doubts(task, **options):
    return [verdict.doubts for verdict in assess(task, **options).verdicts]


@pytest.mark.parametrize(
    ("name", "limit", "words"),
    [
        ("mixed-datum", 60, "source BREAKER is far below the rest of the site"),
        ("swapped", 65, "are X and Y swapped"),
        ("screen", 65, "round a wall"),
        ("tower", 80, "ignores height differences"),
        ("utm-feet", 75, "is in metres, but the file is read in feet"),
        ("mercator", 67, "multiplies distances by 1.43"),
    ],
)
def test_a_doubt_is_on_standard_output_in_every_form(hicnom, name, limit, words):
    command = (FAULTS / f"{name}.DAT", "--limit", limit)
    text = hicnom("assess", *command).out
    assert "in doubt: A" in text
    assert words in text.partition("Doubt A:")[2]
    assert "a doubt could reverse" in text.splitlines()[-1]
    assert (
        words in json.loads(hicnom("assess", *command, "--format", "json").out)["receivers"][-1]["doubts"][0]
    )
    assert (
        words
        in list(csv.DictReader(hicnom("assess", *command, "--format", "csv").out.splitlines()))[-1]["doubts"]
    )
    hicnom("report", *command, "--output", "r.html")
    results = Path("r.html").read_text(encoding="utf-8").partition("<h2>Cautions")[0]
    assert "in doubt: A" in results
    assert words in results


def test_a_doubt_stands_beside_a_design(hicnom):
    out = hicnom("barrier", FAULTS / "mixed-datum.DAT", "--limit", 60, "--output", "NEW.DAT").out
    assert "in doubt: A" in out
    assert "Doubt A: source BREAKER is far below" in out


def test_the_mended_files_give_the_right_levels_and_are_quiet():
    # Each level is that of one or two point sources, by hand.
    mixed, swapped, utm = (
        read_task(FAULTS / f"{name}.DAT") for name in ("mixed-datum", "swapped", "utm-feet")
    )
    breaker, pump = mixed.point_sources
    (home,) = swapped.receivers
    mended = {
        65.8: replace(mixed, point_sources=(replace(breaker, z=506), pump)),
        67.0: replace(swapped, receivers=(replace(home, x=home.y, y=home.x),)),
        68.7: replace(utm, units="metres"),
    }
    for level, task in mended.items():
        levels = compute_levels(task)
        assert (round(levels.leq[0], 1), levels.warnings) == (level, ())


def test_a_silent_segment_runs_nobody_over():
    # Two lines from 200 to 1000 ft: 86 + 10 log(0.0003 x 2 x 2500 x (1/200 - 1/1000)).
    task = read_task(FAULTS / "tunnel.DAT")
    assert leq(task) == pytest.approx([63.78], abs=0.01)
    assert doubts(task, limit=64) == [()]


def test_a_doubt_too_small_or_the_wrong_way_is_left_off():
    tower = read_task(FAULTS / "tower.DAT")  # 89.4 on every floor, and truly 89.4, 86.4, 78.6 and 72.9
    assert list(map(bool, doubts(tower, limit=80))) == [False, False, True, True]
    assert not any(doubts(tower, limit=90))
    assert assess(tower, limit=90).warnings


def test_a_stray_receiver_leaves_the_others_verdicts_alone():
    task = replace(PLAIN, receivers=(*PLAIN.receivers, Receiver(0, 2_000_000, 5)))
    assert list(map(bool, doubts(task, limit=70))) == [False, True]


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (machine(1_850_000, 6_500_000, name="SAW"), "source SAW lies up to"),
        (road((0, -50, 6), (400, -50, 6), (4_000_000, -50, 6), name="ROAD"), "source ROAD lies up to"),
        (machine(50, 0, level=39, lmax=79), "usage factor in percent"),
        (machine(50, 0, level=108, lmax=108), "sound power"),
        (machine(50, 0, level=80, lmax=8), "too low"),
    ],
)
def test_one_odd_source_among_sound_ones(source, words):
    ((doubt,),) = doubts(site(PLAIN.receivers, *PLAIN.point_sources, source), limit=110)
    assert words in doubt


@pytest.mark.parametrize("datum", [70, 500, 5280, -150])
@pytest.mark.parametrize("which", range(5))
def test_any_one_thing_on_another_datum(datum, which):
    z = [5, 5, 6, 6, 6]
    z = [height + datum * (k != which) for k, height in enumerate(z)]
    task = site(
        [(0, 200, z[0]), (120, 180, z[1])],
        *(machine(0, 0, z[2]), machine(90, 10, z[3]), road((-200, -40, z[4]), (200, -40, z[4]))),
        wall((-900, 60, datum + 12), (900, 60, datum + 12)),
        method="corrected",
    )
    assert any("another datum" in text for text in doubts(task, limit=90)[min(which, 1)])


def test_a_setting_in_the_title_is_a_doubt(hicnom):
    status, out, err = hicnom("assess", saved(replace(PLAIN, title="RAMP UNITS=metres")), "--limit", 80)
    assert (status, "SITE.DAT, line 1: UNITS is part of the title" in err) == (0, True)
    assert "Doubt A: on line 1, UNITS is part of the title" in out


def test_sources_and_acoustics_are_recorded_apart(hicnom):
    mixed = saved(replace(HAULING, source_rules="1981"))
    assert (
        "corrected method, from sources derived by the 1981 rules"
        in hicnom("assess", mixed, "--limit", 70).out
    )
    assert json.loads(hicnom(mixed, "--format", "json").out)["source_rules"] == "1981"
    assert "1981 rules" in hicnom(saved(replace(HAULING, method="1981")), "--method", "corrected").err
    assert hicnom(saved(HAULING)).err == ""
    assert hicnom(saved(replace(PLAIN, method="1981")), "--method", "corrected").err == ""


@pytest.mark.parametrize(
    ("level", "words"), [(80, ""), (82, "L10 is above Lmax"), (86, "Leq and L10 are above Lmax")]
)
def test_a_level_above_lmax_is_explained_wherever_it_is_shown(hicnom, level, words):
    file = saved(replace(PLAIN, point_sources=(machine(0, 0, level=level, lmax=83),)))
    hicnom("report", file, "--output", "r.html")
    shown = [hicnom("assess", file, "--format", form).out for form in ("text", "json", "csv")]
    for text in (*shown, Path("r.html").read_text(encoding="utf-8")):
        assert words in text
        assert ("above Lmax" in text) == bool(words)


@pytest.mark.parametrize("bad", [math.nan, math.inf, -1, 201])
def test_a_limit_out_of_range_passes_nothing(bad):
    with pytest.raises(InputError, match="limit"):
        assess(PLAIN, limit=bad)
    own = replace(PLAIN, receivers=(Receiver(0, 200, 5, limit=bad),))
    for call in (assess, compute_levels, lambda task: write_map(task, "m.asc")):
        with pytest.raises(InputError, match="limit"):
            call(own)


@pytest.mark.parametrize(
    "file",
    [
        *sorted((ROOT / "transcripts").glob("*.DAT")),
        ROOT / "examples" / "WIDENING.DAT",
        PUBLISHED / "hicnom" / "FIL210.DAT",
    ],
    ids=lambda file: file.name,
)
def test_sound_files_stay_quiet(file):
    assert [text for text in compute_levels(read_task(file)).warnings if "1981 levels" not in text] == []


@pytest.mark.parametrize("seed", range(20))
def test_a_long_road_job_on_a_grade_stays_quiet(seed):
    rng = random.Random(seed)
    length, grade, datum = (
        rng.choice([1500, 8000, 60_000]),
        rng.uniform(-0.06, 0.06),
        rng.choice([0, 30, 900]),
    )
    stations = [rng.uniform(0, length) for _ in range(8)]
    flat = site(
        [(x, rng.uniform(150, 600), rng.uniform(0, 25)) for x in stations],
        *(
            machine(x + rng.uniform(-200, 200), rng.uniform(-40, 40), rng.uniform(-15, 10))
            for x in stations[:5]
        ),
        road(*((length * k / 6, -20, 8) for k in range(7))),
        wall((stations[0] - 900, 80, 14), (stations[0] + 900, 80, 14)),
        method="corrected",
    )
    task = moved(flat, lambda x, y, z: (x + 6_400_000, y + 1_850_000, z + datum + grade * x))
    assert [text for text in compute_levels(task).warnings if "would move" not in text] == []


def test_a_terrain_that_the_method_ignores_does_not_hide_a_stray():
    task = replace(read_task(FAULTS / "mixed-datum.DAT"), terrain="ground.asc")
    assert "another datum" in doubts(task, limit=60)[0][0]

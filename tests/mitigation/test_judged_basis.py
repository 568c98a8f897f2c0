"""``hicnom barrier`` judges what ``assess`` judges: periods, days, groups, facades and the placement."""

import math
import random
import re
from dataclasses import replace
from pathlib import Path

import pytest

from hicnom_py import assess, read_task
from hicnom_py.task import Phase, Receiver
from tests import brute_force
from tests.sites import area, during, machine, road, saved, site, wall, wall_area

# As worked by hand in test_design: the wall takes 13 dB from this machine's 73.98 when it is 12.86 ft high.
PUMP, WALL = machine(0, 0, 5), wall((-50, 50, 9), (50, 50, 9), ground=0)
BY_HAND = pytest.approx(100 * 12.86, abs=1)
HOUSE = Receiver(0, 100, 5)
BRIEF = replace(PUMP, level=80 - 10 * math.log10(8), hours=1)  # the same machine, for one hour in eight


def design(hicnom, task, *flags):
    return hicnom("barrier", saved(task), "--output", "NEW.DAT", *flags)


def test_the_loudest_hour_is_designed_for_and_written_down(hicnom):
    status, out, _ = design(hicnom, site([HOUSE], BRIEF, WALL), "--limit", 60.98, "--hours", 1)
    new = read_task("NEW.DAT")
    assert (status, wall_area(new), new.limit_hours) == (0, BY_HAND, 1)
    assert "over the loudest 1 hour" in out
    assert "--margin 3 leaves room" in out
    before = assess(site([HOUSE], PUMP, WALL), limit=60, method="corrected").verdicts[0].leq
    assert re.search(rf"^1 +{before:.1f} +61\.0 +60\.98 ", out, re.MULTILINE)


def test_every_limit_is_met_and_not_just_the_lowest(hicnom):
    # The day's Leq is 9.03 dB under the hour's, so 55 for the day is the easier.
    Path("town.csv").write_text("hours,limit_dba\n8,55\n1,60.98\n")
    assert design(hicnom, site([HOUSE], BRIEF, WALL, criteria=str(Path("town.csv").resolve()))).status == 0
    assert wall_area(read_task("NEW.DAT")) == BY_HAND


def test_a_saturday_limit_counts_only_if_saturday_is_worked(hicnom):
    Path("town.csv").write_text("days,limit_dba\nMon-Fri,75\nSat,60.98\n")
    for days, expected in (("Mon-Fri", 0), ("Mon-Sat", BY_HAND)):
        task = site([HOUSE], PUMP, WALL, phases=(Phase("Dig", days=days),))
        status, out, _ = design(hicnom, task, "--criteria", "town.csv")
        assert (status, wall_area(read_task("NEW.DAT"))) == (0, expected)
    assert re.search(r"Sat\w* 60\.98", out)


def test_groups_are_not_added_together_and_a_facade_counts(hicnom):
    groups = replace(PUMP, level=79, group="A"), replace(PUMP, group="B")
    assert design(hicnom, site([replace(HOUSE, facade=3)], *groups, WALL), "--limit", 63.98).status == 0
    assert wall_area(read_task("NEW.DAT")) == BY_HAND


@pytest.mark.parametrize("shape", ["level", "sloped"])
def test_at_the_nearest_no_position_is_over_the_limit(hicnom, shape):
    # The line ends just inside the wall's shadow, so its far end is louder than its nearest point.
    digger = replace(road((-20, 0, 5), (170, 0, 5), level=80, density=1 / 190), kind="machine")
    task = site([HOUSE], digger, wall((-100, 50, 9), (0, 50, 9), (100, 50, 9), ground=0))
    status, out, _ = design(hicnom, task, "--limit", 60, "--nearest", "--shape", shape)
    new = read_task("NEW.DAT")
    assert (status, new.placement, "at its nearest" in out) == (0, "nearest", True)
    standing = (replace(new, line_sources=(), point_sources=(machine(x, 0, 5),)) for x in range(-20, 171, 5))
    assert 59.5 < max(brute_force.with_ends(each, HOUSE) for each in standing) <= 60.01


def test_a_design_for_spread_work_tells_of_the_nearest(hicnom):
    task = site([HOUSE], area((0, 30, 5, 20), (0, -400, 5, 20)), WALL)
    assert "1 of 1 receiver would exceed" in design(hicnom, task, "--limit", 60, "--shape", "level").out


def test_an_assumption_is_sized_against_the_designs_margin(hicnom):
    # With no HOURS, the loudest hour may be 10 log(8) = 9.0 dB above the day.
    task, flags = site([HOUSE], PUMP, WALL), ("--limit", 70, "--hours", 1, "--strict")
    status, out, _ = design(hicnom, task, *flags, "--margin", 8.9)
    assert (status, "in doubt: A" in out, "takes 9.0 dB off the margin" in out) == (1, True, True)
    status, out, _ = design(hicnom, task, *flags, "--margin", 9.1)
    assert (status, "in doubt" in out, "Assumed: with no HOURS" in out) == (0, False, True)


def test_an_inferred_base_travels_with_the_file(hicnom):
    design(hicnom, site([HOUSE], PUMP, replace(WALL, ground=None)), "--limit", 65)
    assert "Assumed: barrier 1 had no GROUND" in hicnom("assess", "NEW.DAT", "--limit", 65).out


def test_a_phase_with_no_limit_is_not_called_met(hicnom):
    task = site([replace(HOUSE, limit_night=65)], PUMP, WALL, phases=(Phase("A"), Phase("B", "night")))
    status, out, _ = design(hicnom, task, "--strict")
    assert (status, re.search(r"\bmet\b", out)) == (1, None)


def test_a_phase_that_the_new_method_fails_is_named(hicnom):
    # The 1981 rules screen this source at its one frequency. Most of its sound is far lower.
    fan = replace(PUMP, frequency=1500, spectrum=(95, 95, 85, 70, 60, 50, 40, 30))
    things = during("A", PUMP), during("A", WALL), during("B", fan), during("B", WALL)
    task = site([HOUSE], *things, phases=(Phase("A"), Phase("B", "night")))
    old, new = (assess(task, phase="B", method=method).verdicts[0].leq for method in ("1981", "corrected"))
    assert old < new - 0.5
    task = replace(task, receivers=(replace(HOUSE, limit=65, limit_night=round(old + 0.1, 1)),))
    out = design(hicnom, task, "--phase", "A", "--shape", "level").out
    assert "METHOD=corrected, phase B goes over its limit at receiver 1" in out


def test_the_weather_takes_nothing_off_a_designs_lmax(hicnom):
    Path("town.csv").write_text("metric,limit_dba\nLmax,55\n")
    task = site(
        [(0, 800, 5)],
        replace(PUMP, lmax=90),
        wall((-500, 50, 9), (500, 50, 9), ground=0),
        method="iso9613",
        c0=3,
    )
    assert design(hicnom, task, "--criteria", "town.csv", "--shape", "level").status == 0
    assert 0 <= assess(read_task("NEW.DAT"), criteria="town.csv").verdicts[0].lmax_margin < 0.05


def small_site(rng, method):
    def at_work(source):
        return replace(source, hours=rng.choice([0.5, 2, 8]), group=rng.choice(["", "A", "B"]))

    def x():
        return rng.randint(-70, 70)

    sources = (
        machine(x(), rng.randint(-40, 10), level=74),
        area((x() - 80, -20, 6, 30), (x() + 80, rng.randint(-60, 0), 6, 30), level=80),
        replace(road((-80, x() / 4, 6), (80, x() / 4, 6), level=78, density=1 / 160), kind="machine"),
    )
    receivers = [Receiver(x(), rng.randint(90, 200), 5, facade=rng.choice([None, 3])) for _ in range(2)]
    barrier = wall((-rng.randint(150, 300), 45, 9), (x(), 55, 9), (rng.randint(150, 300), 45, 9), ground=0)
    return site(receivers, *map(at_work, sources), barrier, method=method)


@pytest.mark.parametrize("placement", ["spread", "nearest"])
@pytest.mark.parametrize(
    ("seed", "method", "shape"),
    [
        *((k, "corrected", "level") for k in range(4)),
        (4, "corrected", "sloped"),
        (5, "corrected", "stepped"),
        (6, "iso9613", "level"),
    ],
)
def test_assess_agrees_with_a_design_on_random_sites(hicnom, seed, method, shape, placement):
    rng = random.Random(seed)
    task, hours = small_site(rng, method), rng.choice([0.25, 1, 8])
    bare = assess(replace(task, barriers=(), placement=placement), limit=0, hours=hours).verdicts
    limit = round(max(verdict.period_leq for verdict in bare) - rng.uniform(6, 9), 1)
    status, out, _ = design(
        hicnom, task, "--limit", limit, "--hours", hours, f"--{placement}", "--shape", shape
    )
    assert status == 0, out
    verdicts = assess(read_task("NEW.DAT"), limit=limit).verdicts
    assert [verdict.verdict for verdict in verdicts] == ["met", "met"]
    assert not [text for verdict in verdicts for text in verdict.doubts if "wall's ends" in text]
    assert min(verdict.margin for verdict in verdicts) < 3

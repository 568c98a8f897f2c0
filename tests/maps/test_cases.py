"""A map shows the period, the group and the placement that a receiver at the same point has."""

import json
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from hicnom_py import InputError, compute_levels, write_map
from hicnom_py.assessment.criteria import chosen_criteria
from hicnom_py.assessment.study import Study
from hicnom_py.maps.write import plan_field
from hicnom_py.report.figures import images
from hicnom_py.task import Phase, Receiver
from hicnom_py.task.methods import METHODS
from tests.sites import area, machine, saved, site, wall

PLACE = {"bounds": (-200, -100, 400, 200), "step": 300, "z": 5}
FLAGS = ("--bounds", -200, -200, 200, 200, "--step", 20, "--z", 5)
NODES = [(x, y, 5) for y in (200, -100) for x in (-200, 100, 400)]
# 80 dBA at 50 ft over 8 hours, all in 2 of them: 10 lg(8 / 2) = 6.02 dB more in the loudest hour.
BRIEF = site([Receiver(0, 100, 5)], replace(machine(0, 0), hours=2), method="corrected")
WORK = site(
    NODES,
    replace(machine(-100, 0), hours=2, group="A", phase="Dig"),
    replace(area((200, 0, 6, 40), (300, 0, 6, 40)), hours=4, group="B", phase="Dig"),
    replace(machine(100, 50, level=70), hours="100%", phase="Dig"),
    replace(machine(100, 150, level=74), hours=1, phase="Pile"),
    wall((-150, 60, 14), (0, 60, 14), ground=0),
    phases=(Phase("Dig"), Phase("Pile")),
)


def grid(task, **options):
    write_map(task, "m.asc", **PLACE, **options)
    return np.loadtxt("m.asc", skiprows=6).ravel()


def contours(limit):
    features = json.loads(Path("m.geojson").read_text())["features"]
    return [each for each in features if bool(each["properties"].get("limit")) == limit]


def words(svg):
    return " ".join(re.findall(r">([^<>]+)</text>", svg))


def criteria(*rows):
    Path("c.csv").write_text("\n".join(("limit_dba,hours", *rows)))
    return "c.csv"


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("nearest", "hours"), [(False, None), (True, 1)])
def test_each_node_agrees_with_a_receiver_there(method, nearest, hours):
    task = replace(WORK, placement="nearest" if nearest else "spread")
    dig, pile = (compute_levels(task, method=method, phase=name).over(hours) for name in ("Dig", "Pile"))
    assert dig.working_at(3) != dig.working_at(5)
    expected = np.maximum(dig.leq, pile.leq)
    assert grid(WORK, method=method, nearest=nearest, hours=hours) == approx(expected, abs=0.05)


def test_the_period_comes_from_the_hours_or_from_criteria_that_agree():
    day = grid(BRIEF)
    for task in (replace(BRIEF, limit_hours=1), replace(BRIEF, criteria=criteria("75,1"))):
        assert grid(task) - day == approx([6.02] * 6, abs=0.011)
    assert grid(replace(BRIEF, limit_hours=1), hours=4) - day == approx([3.01] * 6, abs=0.011)
    assert grid(replace(BRIEF, criteria=criteria("75,1", "70,8"))) == approx(day)
    with pytest.raises(InputError, match="to 24 for the limit_hours"):
        grid(BRIEF, hours=0)


def test_the_files_criteria_mark_their_limit_on_a_map_of_their_period(hicnom):
    """86.02 dBA at 50 ft falls to 80 at 100 ft."""
    file = saved(replace(BRIEF, criteria=criteria("80,1"), excess_attenuation=0))
    assert (
        "It shows the Leq over the loudest 1 hour."
        in hicnom("map", file, "--output", "m.geojson", *FLAGS).err
    )
    (limit,) = contours(True)
    assert np.hypot(*np.array(limit["geometry"]["coordinates"][0]).T) == approx(100, abs=1)
    assert limit["properties"]["quantity"] == "Leq over the loudest 1 hour"
    assert limit["properties"]["placement"] == "spread"

    err = hicnom("map", file, "--output", "m.geojson", *FLAGS, "--hours", 4).err
    assert "the limit over 1 hour has no contour, because the map shows another period; give --hours 1" in err
    assert not contours(True)


def test_of_limits_on_two_periods_only_the_working_days_is_marked(hicnom):
    err = hicnom(
        "map", saved(BRIEF), "--output", "m.geojson", *FLAGS, "--criteria", criteria("72,1", "74,8")
    ).err
    assert [each["properties"]["level"] for each in contours(True)] == [74]
    assert "the limit over 1 hour has no contour" in err


def test_a_picture_and_its_labels_show_one_case_and_say_which(hicnom):
    task = replace(WORK, receivers=(Receiver(100, -100, 5, facade=3),), placement="nearest")
    err = hicnom("map", saved(task), "--output", "m.svg", *FLAGS, "--hours", 0.25, "--phase", "Dig").err
    shown = words(Path("m.svg").read_text())
    assert f"R1: {compute_levels(task, phase='Dig').over(0.25).leq[0]:.1f}" in shown
    for said in ("loudest 15 minutes", "at its nearest", "group of plant", "nodes have no FACADE"):
        assert said in shown
        assert said in err
    assert "spread out" in hicnom("map", saved(task), "--output", "m.asc", *FLAGS, "--spread").err


def test_a_default_map_at_the_nearest_has_fewer_nodes():
    busy = replace(WORK, area_sources=WORK.area_sources * 10)
    spread, nearest = (
        plan_field(replace(busy, placement=p), "1981", ".asc").grid for p in ("spread", "nearest")
    )
    assert nearest.step > spread.step


def test_a_default_height_and_steady_work_are_told_as_assumptions(hicnom):
    task = site([(0, 100, 5)], machine(0, 0), wall((-50, 50, 12), (50, 50, 12)))
    err = hicnom("map", saved(task), "--output", "m.asc", "--step", 100, "--hours", 1).err
    assert "assumed: the map's nodes are taken to be at elevation 5 ft" in err
    assert "is taken to work steadily all day" in err
    assert "assumed" not in hicnom("map", saved(task), "--output", "m.asc", *FLAGS).err


def test_a_reports_map_has_the_period_of_its_tables_or_says_that_it_cannot():
    def gallery(*rows):
        return images.maps(Study(BRIEF, chosen_criteria(None, criteria(*rows))), [0])

    hour = gallery("75,1")
    assert f"R1: {compute_levels(BRIEF).leq[0] + 6.02:.1f}" in words(hour.pictures[0].svg.decode())
    assert not hour.remarks
    Path("uses.csv").write_text("use,limit_dba,hours\nresidential,75,1\ncommercial,80,8\n")
    shop = Receiver(0, -100, 5, use="commercial")
    mixed = Study(replace(BRIEF, receivers=(*BRIEF.receivers, shop)), chosen_criteria(None, "uses.csv"))
    assert "show the working day" in images.maps(mixed, [0, 1]).remarks[0]

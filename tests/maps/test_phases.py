"""A map of phases is held to the maps and levels of the same work entered without them."""

import json
import re
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np
import pytest

from hicnom_py import InputError, write_map
from hicnom_py.maps.formats import picture
from hicnom_py.maps.write import plan_field
from hicnom_py.task import Phase
from tests.sites import leq, machine, road, saved, site, wall

HOMES = [(-100, 150, 5), (400, 150, 5)]
DIG, PILE, HAUL = machine(0, 0), machine(100, 0, level=84), road((300, -200, 6), (500, 100, 6), density=0.002)
WALL = wall((-200, 60, 16), (200, 60, 16))
STUDY = site(
    HOMES,
    replace(DIG, phase="Dig"),
    replace(PILE, phase="Pile"),
    replace(HAUL, phase="Haul"),
    replace(WALL, phase="Pile"),
    replace(wall((-200, -100, 16), (200, -100, 16)), phase="Rest"),
    method="corrected",
    phases=(
        Phase("Dig", start=date(2027, 1, 1), end=date(2027, 2, 1)),
        Phase("Pile", start=date(2027, 2, 1), end=date(2027, 3, 1)),
        Phase("Haul", "night"),
        Phase("Rest"),
    ),
)
PLAIN = [
    site(HOMES, *things, method="corrected") for things in ([DIG], [PILE, WALL], [HAUL], [DIG, PILE, WALL])
]
PLACE = {"bounds": (-300, -300, 600, 300), "step": 20, "z": 5}


def grid(task, **options):
    write_map(task, "m.asc", **options)
    levels = np.loadtxt("m.asc", skiprows=6)
    return np.where(levels == -9999, np.nan, levels)


def texts(svg):
    return re.findall(r">([^<>]+)</text>", svg)


def test_each_node_has_the_loudest_phase_or_overlap():
    each = np.array([grid(task, **PLACE) for task in PLAIN])
    assert {0, 2, 3} <= set(np.nan_to_num(each).argmax(axis=0).flat)
    np.testing.assert_array_equal(grid(STUDY, **PLACE), each.max(axis=0))
    np.testing.assert_array_equal(grid(STUDY, phase="pile + dig", **PLACE), each[3])


def test_phases_share_the_default_grid(hicnom):
    headers = set()
    for flags in ([], ["--phase", "Dig"], ["--phase", "Haul"]):
        assert hicnom("map", saved(STUDY), "--output", "m.asc", "--step", 50, *flags).status == 0
        headers.add(tuple(Path("m.asc").read_text().splitlines()[:6]))
    assert len(headers) == 1


@pytest.mark.parametrize(("phase", "words"), [("Rest", "nothing to map in phase Rest"), ("Hall", "Haul")])
def test_a_silent_or_unknown_phase_is_refused(phase, words):
    with pytest.raises(InputError, match=words):
        write_map(STUDY, "m.asc", phase=phase)


def test_contours_are_mended_with_the_loudest_phase_not_the_sum():
    def lines(task):
        write_map(task, "m.geojson", **PLACE)
        return json.loads(Path("m.geojson").read_text())["features"]

    twice = site(HOMES, replace(HAUL, phase="A"), replace(HAUL, phase="B"), phases=(Phase("A"), Phase("B")))
    assert [line["geometry"] for line in lines(twice)] == [
        line["geometry"] for line in lines(site(HOMES, HAUL))
    ]
    assert lines(twice)[0]["properties"]["phase"] == "the loudest of 2 phases"


def test_the_caption_labels_and_legend_agree_with_the_map():
    write_map(STUDY, "m.svg", **PLACE)
    labels = [f"R{k}: {level:.1f}" for k, level in enumerate(np.max(list(map(leq, PLAIN)), axis=0), 1)]
    assert {"The loudest of 3 phases and their overlaps", *labels} <= set(texts(Path("m.svg").read_text()))
    write_map(STUDY, "m.svg", phase="Haul", **PLACE)
    shown = set(texts(Path("m.svg").read_text()))
    assert {"Phase Haul (night)", f"R1: {leq(PLAIN[2])[0]:.1f}"} <= shown
    assert not {"Barrier", "Point source"} & shown


def test_fixed_edges_give_the_colour_scale():
    field = plan_field(STUDY, "corrected", ".svg", phase="Dig", **PLACE)
    svg = picture.site_picture(
        field.engine.task, "corrected", field.grid, field.whole(), "svg", [110, 115, 120]
    )
    assert {"110", "115", "120"} <= set(texts(svg.decode()))


def test_a_warning_is_said_once_and_not_of_a_phase_that_is_never_the_loudest(hicnom):
    tower, hum = machine(0, 0, 300, level=135), replace(machine(9, 0, 200, level=60), phase="Hum")
    phases = (Phase("A"), Phase("B"), Phase("Hum"))
    task = site(HOMES, replace(tower, phase="A;B"), hum, phases=phases)
    err = hicnom("map", saved(task), "--output", "m.asc", "--step", 100).err
    assert (err.count("far from that of any machine"), err.count("slant distance")) == (1, 1)
    assert "in phase A, B, this method" in err

"""A receiver's notes. The machine gives 80 dBA at 50 ft, which is where the receiver stands."""

from math import log10

import pytest

from hicnom_py import read_task
from tests.settings.typed import db, energy_sum, leq, typed, verdict

MACHINE = "0 0 5 80 500 LMAX=86"


def in_period(period, notes):
    return typed(f"50 0 5 {notes}", MACHINE, settings=f"PHASE=Work PERIOD={period}")


@pytest.mark.parametrize(("period", "limit"), [("day", 83), ("evening", 78), ("night", 71)])
def test_each_period_has_its_own_limit(period, limit):
    found = verdict(in_period(period, "LIMIT=83 LIMIT_EVENING=78 LIMIT_NIGHT=71"), limit=60)
    assert (found.limit, found.margin, found.exceeded) == (limit, db(limit - 80), limit < 80)
    assert verdict(in_period(period, "LIMIT=83"), limit=60).limit == 83


@pytest.mark.parametrize(("period", "ambient"), [("day", 77), ("evening", 72), ("night", 60)])
def test_each_period_has_its_own_ambient_level(period, ambient):
    task = in_period(period, "AMBIENT=77 AMBIENT_EVENING=72 AMBIENT_NIGHT=60")
    found, total = verdict(task, criteria="ambient+5"), energy_sum(80, ambient)
    assert (found.limit, found.total, found.increase) == db((ambient + 5, total, total - ambient))
    assert verdict(task, criteria="increase+5").limit == db(ambient + 10 * log10(10**0.5 - 1))


@pytest.mark.parametrize(
    ("use", "limits"),
    [
        ("residential", [80, 80, 70]),  # FTA (2006), chapter 12, with the evening taken as day
        ("commercial", [85, 85, 85]),
        ("industrial", [90, 90, 90]),
        ("institutional", [80, 80, 70]),
        ("sensitive", [80, 80, 70]),
    ],
)
def test_use_and_period_choose_the_guideline(use, limits):
    for period, limit in zip(("day", "evening", "night"), limits, strict=True):
        task = typed(f"50 0 5 USE={use}", MACHINE, settings=f"PHASE=Work PERIOD={period}")
        assert verdict(task, criteria="fta").limit == limit


def test_shielding_comes_off_leq_and_lmax():
    """The setback is where 80 - 7 - 20 log(D / 50) = 53."""
    found = verdict(typed("50 0 5 SHIELDING=7", MACHINE), limit=53)
    assert (found.leq, found.lmax, found.setback) == db((73, 79, 500))


def test_a_name_picks_the_receiver_to_move(hinput):
    typed(['50 0 5 NAME="Elm School"', "0 50 5 NAME=Shop"], MACHINE)
    outcome = hinput("--edit", "SITE.DAT", stdin="MOVE Elm School BY 450,0\nSAVE\n")
    assert outcome.status == 0, outcome.err
    assert leq(read_task("SITE.DAT")) == db(80 - 20)

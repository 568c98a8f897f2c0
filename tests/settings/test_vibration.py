"""FTA (2006), chapter 12: PPV = PPV25 (25 / D)^1.5, Lv = Lv25 - 30 log(D / 25), Lv = 20 log(PPV / 4e-6)."""

from math import log10

import pytest
from pytest import approx

from hicnom_py import assess_vibration
from tests.settings.typed import db, typed


def at_100_ft(figures, notes="", **options):
    return assess_vibration(typed(f"100 0 5 {notes}", f"0 0 5 80 500 {figures}"), **options).verdicts[0]


@pytest.mark.parametrize(
    ("figures", "ppv", "lv"), [("PPV=0.4", 0.4, 100), ("VDB=80", 0.04, 80), ("PPV=0.4 VDB=94", 0.4, 94)]
)
def test_either_figure_gives_both_results(figures, ppv, lv):
    found = at_100_ft(figures)
    assert (found.ppv_in_s, found.lv_vdb) == (approx(ppv / 8), db(lv - 30 * log10(4)))


@pytest.mark.parametrize(("structure", "limit"), [("I", 0.5), ("II", 0.3), ("III", 0.2), ("IV", 0.12)])
def test_the_structure_sets_the_damage_limit(structure, limit):
    found = at_100_ft("PPV=2", f"STRUCTURE={structure}")
    assert (found.damage_limit, found.damage_exceeded) == (limit, limit < 2 / 8)
    assert found.damage_setback == approx(25 * (2 / limit) ** (1 / 1.5))


@pytest.mark.parametrize(
    ("use", "limits"),
    [("sensitive", [65, 65, 65]), ("residential", [72, 75, 80]), ("institutional", [75, 78, 83])],
)
def test_the_use_sets_the_annoyance_limit(use, limits):
    for events, limit in zip(("frequent", "occasional", "infrequent"), limits, strict=True):
        found = at_100_ft("VDB=94", f"USE={use}", events=events)
        assert (found.annoyance_limit, found.annoyance_exceeded) == (limit, limit < 94 - 30 * log10(4))
        assert found.annoyance_setback == approx(25 * 10 ** ((94 - limit) / 30))

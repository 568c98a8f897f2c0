"""A limit on Lmax counts wherever one on Leq does. The limit on Leq here is 100 dBA, and is met by far."""

import json
from math import log10
from pathlib import Path

from tests.settings.typed import db, typed, verdict


def criteria(lmax):
    Path("limits.csv").write_text(f"metric,limit_dba\nLeq,100\nLmax,{lmax}\n")
    return "limits.csv"


def test_the_setback_is_that_of_the_loudest_machine_alone():
    """90 - 20 log(D / 50) = 70."""
    task = typed("0 0 5", ["50 0 5 80 500 LMAX=90", "0 50 5 80 500 LMAX=88"])
    assert verdict(task, criteria=criteria(70)).setback == db(500)


def test_its_days_count_as_days_over(hicnom):
    typed("0 0 5", "50 0 5 80 500 LMAX=90", settings="PHASE=A FROM=2027-03-01 TO=2027-03-10")
    outcome = hicnom("assess", "SITE.DAT", "--criteria", criteria(85), "--format", "json")
    assert json.loads(outcome.out)["days_over"] == [10]


def test_a_doubt_is_weighed_against_its_margin():
    """Lmax is 1 dB over, and at the slant distance it would be 20 log(125 / 100) = 1.94 dB lower."""
    task = typed("100 0 80 HEIGHT=80", "0 0 5 80 500 HEIGHT=5 LMAX=90")
    near, far = (verdict(task, criteria=criteria(90 - 20 * log10(2) - over)) for over in (1, 12))
    assert near.lmax_margin == db(-1)
    assert len(near.doubts) > len(far.doubts)

"""Phases, their dates and their working days. Each machine gives 80 dBA at the receiver, 50 ft away."""

import json
from math import log10

import pytest

from hicnom_py import read_task
from tests.settings.typed import db, leq, typed


def test_a_phase_has_its_own_sources_and_barriers():
    """A wall whose top just touches the sight line has N = 0, and takes 5 dB."""
    machines = ["50 0 5 80 500", '50 0 5 80 500 PHASE="B; C"']
    wall = "2 PHASE=C|25 -500 5|25 500 5"
    task = typed("0 0 5", machines, barriers=wall, settings="PHASE=A|PHASE=B|PHASE=C")
    assert [leq(task, phase=name) for name in "ABC"] == db([80, 80 + 10 * log10(2), 75 + 10 * log10(2)])


@pytest.mark.parametrize(("start", "end", "days"), [(11, 20, 0), (10, 20, 1), (4, 20, 7), (4, 6, 3)])
def test_dates_decide_the_overlaps_and_the_days_over(hicnom, start, end, days):
    """Either phase meets 82 dBA, and both together give 83. First and last days count."""
    phases = f"PHASE=A FROM=2027-03-01 TO=2027-03-10|PHASE=B FROM=2027-03-{start:02} TO=2027-03-{end:02}"
    typed("0 0 5", ["50 0 5 80 500 PHASE=A", "0 50 5 80 500 PHASE=B"], settings=phases)
    outcome = hicnom("assess", "SITE.DAT", "--limit", 82, "--format", "json")
    assert outcome.status == (3 if days else 0)
    assert json.loads(outcome.out)["days_over"] == [days]


@pytest.mark.parametrize(
    ("settings", "hours"), [("PHASE=A", 8), ("WORKDAY=10|PHASE=A", 10), ("WORKDAY=10|PHASE=A WORKDAY=5", 5)]
)
def test_a_new_machine_is_averaged_over_the_working_day(hinput, settings, hours):
    """L = Lmax - delta + 10 log(hours worked / workday)."""
    typed("0 0 5", settings=settings)
    answers = "PHASE A|PUMP|0|4|50,0,0|83,3,0,0,5,500|SAVE|"
    outcome = hinput("--edit", "SITE.DAT", stdin=answers.replace("|", "\n"))
    assert outcome.status == 0, outcome.err
    assert leq(read_task("SITE.DAT")) == db(83 - 3 + 10 * log10(4 / hours))

"""``hicnom barrier`` with phases, shielding and limits on Lmax."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

from hicnom_py import read_task
from hicnom_py.common.decibels import energy_sum
from hicnom_py.task import Phase, Receiver
from hicnom_py.task.phases import phase_tasks
from tests import brute_force
from tests.sites import dated, during, machine, saved, site, wall, wall_area

# As worked by hand in test_design: the wall takes 13 dB from this machine's 73.98 when it is 12.86 ft high.
PUMP, WALL = machine(0, 0, 5), wall((-50, 50, 9), (50, 50, 9), ground=0)
BY_HAND = pytest.approx(100 * 12.86, abs=1)


def design(hicnom, task, *flags):
    return hicnom("barrier", saved(task), "--output", "NEW.DAT", *flags)


def test_the_night_governs(hicnom):
    receiver = Receiver(0, 100, 5, limit=70, limit_night=57.98, shielding=3)
    status, out, _ = design(
        hicnom, site([receiver], PUMP, WALL, phases=(Phase("Dig"), Phase("Pave", "night")))
    )
    assert (status, wall_area(read_task("NEW.DAT"))) == (0, BY_HAND)
    assert re.search(r"^1 +Pave .* 57\.98 ", out, re.MULTILINE)


def test_an_overlap_governs(hicnom):
    halves = (during(name, replace(PUMP, level=76.99)) for name in "AB")
    task = site([(0, 100, 5)], *halves, WALL, phases=(dated("A", 1, 9), dated("B", 9, 20)))
    assert "A + B" in design(hicnom, task, "--limit", 60.98).out.partition("Margin")[2]
    assert wall_area(read_task("NEW.DAT")) == BY_HAND


def test_a_limit_on_lmax_counts_the_sound_round_the_ends(hicnom):
    Path("town.csv").write_text("metric,limit_dba\nLeq,75\nLmax,70.98\n")
    hammer, far = replace(PUMP, level=60, lmax=90), machine(0, 400, 5, lmax=80)
    status, out, _ = design(hicnom, site([(0, 100, 5)], hammer, far, WALL), "--criteria", "town.csv")
    assert (status, wall_area(read_task("NEW.DAT")), "Lmax 70.98" in out) == (0, BY_HAND, True)


TWO_WALLS = site(
    [(0, 100, 5), (900, 100, 5)],
    *(during("West", PUMP), during("East", machine(900, 0, 5, level=77))),
    during("East", wall((800, 50, 9), (900, 50, 9), (1000, 50, 9), ground=0)),
    during("West", wall((-100, 50, 9), (0, 50, 9), (100, 50, 9))),
    phases=(dated("West", 1, 9), dated("East", 5, 20)),
    method="corrected",
)


def test_every_phase_is_met_and_no_more(hicnom):
    assert design(hicnom, TWO_WALLS, "--limit", 63, "--shape", "level").status == 0
    # No path crosses the other phase's wall, so the overlap is the sum of the two.
    phases = phase_tasks(read_task("NEW.DAT"))[:2]
    for receiver in TWO_WALLS.receivers:
        assert 62.95 < energy_sum(brute_force.with_ends(phase, receiver) for phase in phases) < 63.01


def test_one_phase_leaves_the_other_barriers_alone(hicnom):
    status, out, _ = design(hicnom, TWO_WALLS, "--limit", 63, "--phase", "West")
    new = read_task("NEW.DAT")
    assert (status, new.barriers[0], new.barriers[1].phase) == (0, TWO_WALLS.barriers[0], "West")
    assert new.barriers[1].points != TWO_WALLS.barriers[1].points
    assert "Assumed: barrier 2 had no GROUND" in out


def test_a_phase_with_no_barrier_is_named(hicnom):
    task = site([(0, 100, 5)], PUMP, during("A", WALL), phases=(Phase("A"), Phase("B")))
    status, out, _ = design(hicnom, task, "--limit", 65)
    assert (status, "in phase B: it stays 9.0 dB over" in out, "No barrier stands" in out) == (3, True, True)


def test_a_missing_ambient_is_not_met(hicnom):
    task = site([Receiver(0, 100, 5, ambient=55)], PUMP, WALL, phases=(Phase("A"), Phase("B", "night")))
    status, out, _ = design(hicnom, task, "--criteria", "ambient+10")
    assert (status, "no AMBIENT_NIGHT note" in out, re.search(r"\bmet\b", out)) == (1, True, None)
    assert design(hicnom, task, "--criteria", "ambient+10", "--phase", "B").status == 2


def shared(height, *others, hammer=PUMP):
    """The paving alone, at 59.98 dBA, needs no wall."""
    sources = during("Paving", replace(PUMP, level=66, lmax=66)), during("Demo", hammer)
    barrier = wall((-50, 50, height), (50, 50, height), ground=0)
    phases = Phase("Paving"), Phase("Demo", "night")
    return site([(0, 100, 5)], *sources, barrier, *others, phases=phases, method="corrected")


@pytest.mark.parametrize("shape", ["sloped", "level", "stepped"])
def test_a_shared_wall_is_lowered_only_as_far_as_the_other_phase_allows(hicnom, shape):
    status, out, _ = design(hicnom, shared(20), "--limit", 60.98, "--phase", "Paving", "--shape", shape)
    assert (status, wall_area(read_task("NEW.DAT"))) == (0, BY_HAND)
    assert "Phase Demo holds the wall up" in out
    assert hicnom("assess", "NEW.DAT", "--limit", 60.98).status == 0


def test_a_phase_that_fails_already_is_made_no_worse(hicnom):
    assert design(hicnom, shared(9), "--limit", 60.98, "--phase", "Paving").status == 0
    assert wall_area(read_task("NEW.DAT")) == pytest.approx(100 * 9, abs=1)


def test_a_phase_that_passes_only_by_assess_still_passes(hicnom):
    # Behind 12.7 ft the top passes 60.9 dBA, and the ends make it 61.1.
    assert hicnom("assess", saved(shared(12.7)), "--limit", 60.98).status == 0
    assert design(hicnom, shared(12.7), "--limit", 60.98, "--phase", "Paving").status == 0
    assert hicnom("assess", "NEW.DAT", "--limit", 60.98).status == 0


def test_the_other_phases_lmax_holds_a_shared_wall_up(hicnom):
    Path("town.csv").write_text("metric,limit_dba\nLeq,75\nLmax,70.98\n")
    task = shared(20, hammer=replace(PUMP, level=60, lmax=90))
    assert design(hicnom, task, "--criteria", "town.csv", "--phase", "Paving").status == 0
    assert wall_area(read_task("NEW.DAT")) == BY_HAND


def test_the_other_phases_own_wall_counts_and_is_left_alone(hicnom):
    own = during("Demo", wall((-500, 20, 25), (500, 20, 25), ground=0))
    status, out, _ = design(hicnom, shared(20, own), "--limit", 60.98, "--phase", "Paving")
    lowered, kept = read_task("NEW.DAT").barriers
    assert (status, [point.z for point in lowered.points], kept, "holds" in out) == (0, [0, 0], own, False)


def test_no_wall_is_written_if_the_highest_would_fail_the_other_phase(hicnom):
    status, out, _ = design(hicnom, shared(20), "--limit", 60.98, "--phase", "Paving", "--max-height", 10)
    assert (status, "Phase Demo shares the wall" in out, Path("NEW.DAT").exists()) == (3, True, False)


def test_a_sharing_phase_with_no_limit_is_named(hicnom):
    Path("day.csv").write_text("period,limit_dba\nday,65\n")
    err = design(hicnom, shared(20), "--criteria", "day.csv", "--phase", "Paving").err
    assert "also stand in phase Demo, which has no limit" in err

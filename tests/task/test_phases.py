"""Phases and the notes of a study, in the file and as tasks of their own."""

import random
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

import pytest

from hicnom_py import InputError, read_task, write_task
from hicnom_py.task import Phase, Receiver
from hicnom_py.task.classes import hauls
from hicnom_py.task.model import named_sources
from hicnom_py.task.phases import one_phase, phase_tasks
from tests.sites import area, dated, during, machine, road, site, wall

TEXT = """STUDY
1 RECEIVERS
0 100 5 use=Institutional ambient=55 AMBIENT_NIGHT=45 LIMIT_NIGHT=60 SHIELDING=5 STRUCTURE=iv
2 POINT SOURCES
0 0 6 80 500 PUMP
9 0 6 80 500 SAW PHASE="night  work; Dig"
0
0
1 BARRIERS
2 POINTS PHASE=dig
-50 50 9
50 50 9
0
PHASE=Dig FROM=2027-03-01 TO=2027/3/9
PHASE="Night work" PERIOD=Night WORKDAY=6
"""


def read(text):
    Path("S.DAT").write_text(text, encoding="utf-8")
    return read_task("S.DAT")


def test_notes_are_read_and_written_back():
    task = read(TEXT)
    notes = {"ambient": 55, "ambient_night": 45, "limit_night": 60, "shielding": 5, "structure": "IV"}
    assert task.receivers == (Receiver(0, 100, 5, use="institutional", **notes),)
    assert (task.phases, task.workday) == ((dated("Dig", 1, 9), Phase("Night work", "night", 6)), 8)
    write_task(task, "NEW.DAT")
    assert read_task("NEW.DAT") == task


@pytest.mark.parametrize(
    ("good", "bad", "line", "words"),
    [
        ("PHASE=dig", "PHASE=digg", 10, "did you mean Dig?"),
        ("PHASE=dig", "PHASE=Roofing", 10, "the phases are Dig, Night work"),
        ("Institutional", "institution", 3, "did you mean institutional?"),
        ("PERIOD=Night", "PERIOD=nite", 15, "did you mean night?"),
        ("2027/3/9", "2027-02-09", 14, "did you mean FROM=2027-02-09 TO=2027-03-01?"),
        ("2027/3/9", "03/09/2027", 14, "year-month-day"),
        ("2027/3/9", "2027-04-31", 14, "a real date"),
        (" TO=2027/3/9", "", 14, "both FROM and TO"),
        ('PHASE="Night work"', "PHASE=DIG", 15, "declared once"),
        ('PHASE="Night work"', "PHASE=all", 15, "other than ALL"),
        ('PHASE="Night work"', 'PHASE="A + B"', 15, "no ; or +"),
        (" PERIOD=Night", "\nPERIOD=Night", 16, "PHASE= line"),
    ],
)
def test_mistakes_get_their_line(good, bad, line, words):
    with pytest.raises(InputError) as caught:
        read(TEXT.replace(good, bad))
    assert caught.value.line == line
    assert words in str(caught.value)


def test_each_phase_has_its_own_things_under_the_files_numbers():
    task = site(
        [(0, 100, 5)],
        *(during("B", machine(0, 0)), machine(9, 0), during("a;B", machine(20, 0))),
        during("A", road((0, -9, 6), (90, -9, 6))),
        *(during("B", wall((0, 50, 9), (9, 50, 9))), during("all", wall((0, 60, 9), (9, 60, 9)))),
        phases=(dated("A", 1, 10), replace(dated("B", 10, 20), workday=10), dated("C", 1, 31, "night")),
    )
    found = {t.name: (t.source_numbers, t.barrier_numbers, t.workday) for t in phase_tasks(task)}
    assert found == {
        "A": ((2, 3, 1), (2,), 8),
        "B": ((1, 2, 3), (1, 2), 10),
        "C": ((2,), (2,), 8),
        "A + B": ((1, 2, 3, 1), (1, 2), 10),
    }
    assert [name for name, _ in named_sources(one_phase(task, "c"))] == ["POINT SOURCE 2"]
    assert one_phase(task, "b+a").name == "A + B"
    for name, words in ((None, "A, B, C, A \\+ B"), ("A + C", "the name of a phase")):
        with pytest.raises(InputError, match=words):
            one_phase(task, name)


def test_a_task_with_no_phases_is_its_own():
    task = site([(0, 100, 5)], machine(0, 0))
    assert one_phase(task, None) is task
    with pytest.raises(InputError, match="the file has none"):
        one_phase(task, "A")


@pytest.mark.parametrize("seed", range(10))
def test_each_day_lies_under_just_the_phases_that_run_on_it(seed):
    rng = random.Random(seed)
    phases = tuple(
        dated(name, *sorted(rng.choices(range(1, 32), k=2)), rng.choice(["day", "night"]))
        for name in "ABCDEF"
    )
    tasks = phase_tasks(site([], phases=phases))
    for day in (date(2027, 2, 27) + timedelta(k) for k in range(36)):
        running = [
            [p.name for p in phases if p.period == period and p.start <= day <= p.end]
            for period in ("day", "night")
        ]
        listed = [task.name for task in tasks for first, last, _ in task.spans if first <= day <= last]
        assert sorted(listed) == sorted(" + ".join(names) for names in running if names)


def test_a_haul_road_is_told_from_a_machine_on_a_line():
    ends = (0, 0, 6), (300, 0, 6)
    grader, traffic = road(*ends, density=0.0033), road(*ends, density=0.0003)
    machines = [grader, replace(traffic, kind="machine"), machine(0, 0), area((0, 0, 6, 9), (90, 0, 6, 9))]
    assert not any(map(hauls, machines))
    assert all(map(hauls, [traffic, replace(grader, kind="haul"), replace(grader, name="Trucks 1")]))

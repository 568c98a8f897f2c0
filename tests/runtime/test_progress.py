"""Progress. The watcher is given the time, so that nothing here depends on the machine's speed."""

import io
import os
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest

from hicnom_py.runtime.progress import listening, position, progress, tracked
from hicnom_py.runtime.watcher import Watcher
from tests.support import ROOT, pexpect_or_skip

WATCHED = os.environ | {"HICNOM_PROGRESS": "", "TERM": "xterm"}
# One step that reports nothing, and that lasts until the test has heard from it.
ONE_LONG_STEP = """
import os, sys
from hicnom_py.runtime.console import run_command, warn
def command():
    while not os.path.exists("heard"):
        pass
    warn("late")
    print("result")
    return 0
sys.exit(run_command("prog", command))
"""


def test_nothing_is_kept_or_printed_unless_a_command_listens(capsys):
    assert [(item, position()) for item in tracked("a", "Work")] == [("a", (None, 0))]
    assert capsys.readouterr() == ("", "")


def test_an_inner_stage_measures_the_step_of_the_outer_one():
    seen = []
    with listening(lambda: seen.append((position()[0].description, position()[1]))):
        for _ in tracked("ab", "Outer"):
            with progress("Inner") as advance:
                advance(0.5)
        assert position() == (None, 0)
    assert seen == [("Outer", fraction) for fraction in (0.25, 0.5, 0.75, 1)]


@pytest.fixture
def clock(monkeypatch):
    now = [0.0]
    monkeypatch.setattr(time, "monotonic", lambda: now[0])
    monkeypatch.setattr(time, "process_time", lambda: 0.0)
    return now


@contextmanager
def watched(redrawn=False):
    stream = io.StringIO()
    watcher = Watcher("prog", stream, redrawn)
    with listening(watcher.advanced):
        yield watcher, stream


def lines_of_a_run(clock, seconds):
    with watched() as (_, stream):
        for _ in tracked(range(round(2 * seconds)), "Mapping"):
            clock[0] += 0.5
    return stream.getvalue().splitlines()


def test_a_short_run_is_silent(clock):
    assert lines_of_a_run(clock, 1) == []


def test_a_long_run_has_few_lines_and_an_early_estimate(clock):
    lines = lines_of_a_run(clock, 3600)
    assert lines[:2] == ["prog: Mapping: 0%", "prog: Mapping: 0%, about 60 minutes left"]
    assert len(lines) < 10


def test_waiting_is_not_work(clock):
    with watched() as (watcher, stream):
        for clock[0] in range(60):
            watcher.tick(clock[0])
        clock[0] += 0.5
        watcher.advanced()
    assert stream.getvalue() == ""


def test_a_prompt_is_not_drawn_over(clock):
    with watched(redrawn=True) as (watcher, stream):
        watcher.write_to(stream, "Speed? ")
        clock[0] += 5
        watcher.advanced()
    assert stream.getvalue() == "Speed? "


def test_a_step_that_reports_nothing_is_still_heard_of():
    pipes = dict.fromkeys(("stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-c", ONE_LONG_STEP], env=WATCHED, text=True, **pipes) as child:
        first = child.stderr.readline()
        open("heard", "w").close()
        assert (first[:15], child.communicate()[0]) == ("prog: Working: ", "result\n")


def test_the_line_on_a_terminal_makes_way_for_other_text():
    pexpect, pyte = pexpect_or_skip(), pytest.importorskip("pyte")
    child = pexpect.spawn(sys.executable, ["-c", ONE_LONG_STEP], env=WATCHED, encoding="utf-8", timeout=120)
    child.logfile_read = printed = io.StringIO()
    child.expect("so far")
    open("heard", "w").close()
    child.expect(pexpect.EOF)
    screen = pyte.Screen(80, 4)
    pyte.Stream(screen).feed(printed.getvalue())
    assert [line.rstrip() for line in screen.display] == ["warning: late", "result", "", ""]


@pytest.mark.parametrize(
    "words",
    [
        ("snap", "snap.dat"),
        ("noise1", "noise1.dat"),
        ("rynem", "rynem.dat"),
        ("nchrp174", "nchrp174.cards"),
        ("map", "WIDENING.DAT", "--output", "m.asc", "--step", 50),
    ],
    ids=lambda words: words[0],
)
def test_each_model_reports(hicnom, words):
    seen = set()
    with listening(lambda: seen.add(position()[0].description)):
        assert hicnom(words[0], ROOT / "examples" / words[1], *words[2:]).status == 0
    assert seen & {"Computing levels", "Assessing yards", "Mapping"}

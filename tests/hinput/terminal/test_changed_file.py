"""An edit is never lost, and never applied to a file that it was not meant for."""

import subprocess
import sys
from pathlib import Path

import pytest

from hicnom_py.common.errors import InputError
from hicnom_py.task.dat.reader import read_task
from hinput_py.terminal import locking
from tests.hinput.answers import LOADER


def test_a_source_that_joins_every_phase_is_told_of(build, hinput):
    build(f"PHASE A|{LOADER}|PHASE Night work|{LOADER}")
    assert "joins every phase" not in build.err
    told = hinput("--edit", "OUT.DAT", stdin=f"{LOADER}|SAVE|".replace("|", "\n")).err
    advice = told.split("joins every phase; to put it in one, type ")[1].splitlines()[0]
    assert hinput("--edit", "OUT.DAT", stdin=f"{advice}\nSAVE\n").status == 0
    assert read_task("OUT.DAT").point_sources[-1].phase == "Night work"


@pytest.mark.parametrize("changed", [False, True])
def test_resume_needs_the_file_as_it_was(build, hinput, changed):
    build(LOADER, receivers="3|0,300,5|0,400,5|0,500,5|0")
    hinput("--edit", "OUT.DAT", "--record", "t.txt", stdin="CHANGE RECEIVER 2 LIMIT=60\n")
    if changed:
        hinput("--edit", "OUT.DAT", stdin="DELETE RECEIVER 1\nSAVE\n")
    before = Path("OUT.DAT").read_bytes(), Path("t.txt").read_bytes()
    outcome = hinput("--resume", "t.txt", stdin="SAVE\n")
    if changed:
        assert outcome.status == 2 and "OUT.DAT has changed" in outcome.err
        assert (Path("OUT.DAT").read_bytes(), Path("t.txt").read_bytes()) == before
    else:
        assert [r.y for r in read_task("OUT.DAT").receivers if r.limit == 60] == [400]


def test_each_simultaneous_edit_is_saved_or_kept(build):
    build(LOADER)
    command, pipe = [sys.executable, "-m", "hinput_py", "--edit", "OUT.DAT"], subprocess.PIPE
    runs = {
        x: subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, text=True) for x in range(1, 16)
    }
    for run in runs.values():
        run.stdout.readline()  # it has opened the file
    for x, run in runs.items():
        run.stdin.write(f"ADD RECEIVER {x},900,5\nSAVE\n")
        run.stdin.close()
    told = {}
    for x, run in runs.items():
        with run:
            told[x] = run.stderr.read()
    saved = [receiver.x for receiver in read_task("OUT.DAT").receivers[1:]]
    assert len(saved) == 1
    for x, run in runs.items():
        assert (run.returncode == 0) == (x in saved)
        if x not in saved:
            assert "something else changed it" in told[x]
            kept = told[x].split("the answers so far are in ")[1].splitlines()[0]
            assert f"ADD RECEIVER {x},900,5" in Path(kept).read_text()
    assert not list(Path().glob(".hinput-*"))


def test_only_a_lock_that_is_held_blocks(monkeypatch):
    monkeypatch.setattr(locking, "_LONGEST_WAIT_SECONDS", 0)
    with locking.locked("A.DAT"):
        (lock,) = Path().glob(".hinput-*")
        with pytest.raises(InputError, match="still saving"), locking.locked("A.DAT"):
            pass
    lock.touch()  # as a crash leaves it
    with locking.locked("A.DAT"):
        pass
    assert not lock.exists()


def test_a_resumed_edit_is_saved_under_the_name_that_it_was_given(build, hinput):
    build(LOADER)
    before = Path("OUT.DAT").read_bytes()
    Path("notes").mkdir()
    hinput("--edit", "OUT.DAT", "--output", "REV 2.DAT", "--record", "notes/t.txt", stdin="LIMIT 60\n")
    assert hinput("--resume", "notes/t.txt", stdin="SAVE\n").status == 0
    assert (Path("OUT.DAT").read_bytes(), read_task("REV 2.DAT").criteria) == (before, "60")

"""Replacing a task file or a transcript loses nothing."""

import os
import re
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest

from hicnom_py.task import read_task
from hicnom_py.task.dat.writer import format_task
from tests.hinput.answers import LOADER, site
from tests.support import BIN, ROOT

WIDENING = ROOT / "examples" / "widening.txt"


def test_hand_edits_outlast_every_replay_and_their_loss_is_told(hinput):
    edited = (ROOT / "examples" / "WIDENING.DAT").read_bytes()
    Path("WIDENING.DAT").write_bytes(edited)
    Path("plain.txt").write_text(re.sub(" (NAME|GROUND)=.*", "", WIDENING.read_text()))
    err = hinput("--replay", "plain.txt").err
    assert "drops 5 names (House A, House B, " in err
    assert "2 limits, 1 GROUND note; WIDENING.BAK has them" in err
    err = hinput("--output", "WIDENING.DAT", stdin=site(LOADER)).err
    assert "kept as WIDENING.2.BAK" in err
    assert "drops" not in err
    assert Path("WIDENING.BAK").read_bytes() == edited


def test_a_renamed_source_is_a_loss_but_a_changed_one_is_not(hinput):
    hinput(stdin=site("PUMP|1|1|8|0,0,0"))
    assert "drops" not in hinput(stdin=site(LOADER)).err
    task = read_task("OUT.DAT")
    renamed = replace(task, point_sources=(replace(task.point_sources[0], name="Big one"),))
    Path("OUT.DAT").write_text(format_task(renamed))
    assert "drops 1 name (Big one)" in hinput(stdin=site(LOADER)).err


def test_every_old_transcript_is_kept(hinput):
    for old in ("first", "second"):
        Path("r.txt").write_text(old)
        hinput("--record", "r.txt", stdin=site(LOADER))
    assert (Path("r.txt.BAK").read_text(), Path("r.txt.2.BAK").read_text()) == ("first", "second")


def test_a_transcript_that_only_grows_needs_no_backup(hinput):
    hinput("--record", "r.txt", stdin="1\n")
    hinput("--resume", "r.txt", "--record", "r.txt", stdin="0,300,5\n")
    assert os.listdir() == ["r.txt"]


@pytest.mark.parametrize("flag", ["--output", "--record"])
def test_a_name_that_cannot_be_written_is_found_before_the_first_prompt(hinput, flag):
    status, out, err = hinput(flag, "missing/A", stdin=site(LOADER))
    assert (status, out, "cannot write it" in err) == (2, "", True)


@pytest.mark.skipif(os.name != "posix", reason="needs /dev/stdout")
@pytest.mark.parametrize("stream", ["stdout", "stderr"])
@pytest.mark.parametrize(("flag", "written"), [("--output", "POINT SOURCES"), ("--record", "> WIDENING.DAT")])
def test_a_log_is_added_to(stream, flag, written):
    Path("log").write_text("yesterday\n")
    with open("log", "a") as log:
        words = [BIN / "hinput", "--replay", WIDENING, flag, f"/dev/{stream}"]
        subprocess.run(words, check=True, **{stream: log})
    text = Path("log").read_text()
    assert (text[:10], text.count(f"{written}\n"), list(Path().glob("*.BAK"))) == ("yesterday\n", 1, [])

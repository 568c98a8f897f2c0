"""The real command on an 80x24 pseudo-terminal, with pyte as the screen."""

import os
import re
import signal
import time
from pathlib import Path

import pytest

from hicnom_py.task import read_task
from tests.hinput.answers import LOADER, site
from tests.sites import leq
from tests.support import BIN, pexpect_or_skip

pexpect = pexpect_or_skip()
pyte = pytest.importorskip("pyte")


class Terminal:
    def __init__(self, *flags, reports_cursor=True, **variables):
        inherited = {key: value for key, value in os.environ.items() if "COLOR" not in key}
        self.child = pexpect.spawn(
            str(BIN / "hinput"),
            list(flags),
            env=inherited | {"TERM": "xterm"} | variables,
            dimensions=(24, 80),
            encoding="utf-8",
            # As in a login shell, whatever this test run was started with.
            preexec_fn=lambda: [
                signal.signal(each, signal.SIG_DFL) for each in (signal.SIGHUP, signal.SIGINT)
            ],
        )
        self.child.delaybeforesend = None
        self.screen, self.raw = pyte.Screen(80, 24), ""
        if reports_cursor:
            self.screen.write_process_input = self.child.send
        self.stream = pyte.Stream(self.screen)
        self._await_prompt(0)

    @property
    def text(self):
        return "\n".join(line.rstrip() for line in self.screen.display)

    def wait(self, condition):
        deadline = time.monotonic() + 60
        while not condition():
            assert time.monotonic() < deadline, self.text
            try:
                data = self.child.read_nonblocking(65536, 0.05)
            except pexpect.TIMEOUT:
                continue
            except pexpect.EOF:
                return
            self.raw += data
            self.stream.feed(data)

    def _await_prompt(self, since):
        # The editor turns bracketed paste on as it starts; the plain prompt follows its hint.
        self.wait(lambda: re.search(r"(?s)\x1b\[\?2004h.*\? help|\)\r\n> $", self.raw[since:]))

    def type(self, answers):
        for answer in answers.split("|"):
            since = len(self.raw)
            self.child.send(answer + "\r")
            self._await_prompt(since)

    def status(self):
        self.wait(lambda: False)
        self.child.close()
        assert "Traceback" not in self.raw
        return self.child.exitstatus


def test_editing_completion_help_and_mistakes(build):
    terminal = Terminal()
    terminal.type("2|0,300,5")
    terminal.wait(
        lambda: (
            "Receiver 2 of 2: X, Y and the elevation of the receiver, in ft" in terminal.screen.display[22]
        )
    )
    terminal.type("\x1b[A\x7f9|1,5")  # the last line again, with its last digit changed
    assert "a decimal comma?" in terminal.text
    terminal.type("0|loder")
    assert "did you mean LOADER?\nINVALID SOURCE TYPE. REENTER:" in terminal.text
    terminal.child.send("loa\t")
    terminal.wait(lambda: "> LOADER" in terminal.text)
    terminal.type("|?")
    assert re.search(r"5 +10 cubic yards +85", terminal.text)
    terminal.type("2|1|8|0,0,0")
    assert "\x1b[2mLOADER 1: 8 hours, production 2,881 yd3 a day" in terminal.raw
    terminal.type("trucks|2|-1|2|-500,0,0|0,0,0|30|?")
    assert "1 loop on arrival" in terminal.text
    assert "7 straight in and out" in terminal.text
    terminal.type("7,0|list")
    assert "36.0 vehicles an hour" in terminal.text
    terminal.type("|0|back|0|[red]TITLE|missing/A.DAT")
    assert "cannot write it" in terminal.text
    terminal.type("A.DAT")
    assert terminal.status() == 0
    assert [path.name for path in Path().iterdir()] == ["A.DAT"]
    sources = f"{LOADER}|TRUCKS|2|-1|2|-500,0,0|0,0,0|30|7,0"
    assert read_task("A.DAT") == build(sources, receivers="2|0,300,5|0,300,9|0", ending="[red]TITLE|OUT.DAT")


@pytest.mark.parametrize("term", ["xterm", "dumb"])
@pytest.mark.parametrize("ending", ["\x03", "\x04", "hang up"])
def test_an_interruption_loses_nothing(hinput, build, ending, term):
    terminal = Terminal(TERM=term)
    terminal.type("1|0,300,5|0|LOADER")
    (saved,) = Path().glob("hinput-*.txt")
    if ending == "hang up":
        terminal.child.ptyproc.fileobj.close()
        assert terminal.child.wait() == 130
    else:
        terminal.child.send(ending)
        assert terminal.status() == 130
        assert f"hinput --resume {saved}" in terminal.text
    assert hinput("--resume", saved, stdin="2\n1\n8\n0,0,0\n\n0\nTITLE\nA.DAT\n").status == 0
    assert read_task("A.DAT") == build(LOADER)


def test_resuming_at_a_dumb_terminal_when_the_output_cannot_be_written(hinput):
    hinput("--record", "r.txt", stdin="1\n0,300,5\n0\nLOADER\n")
    os.mkdir("missing")
    terminal = Terminal("--resume", "r.txt", "--record", "r.txt", "--output", "missing/A.DAT", TERM="dumb")
    os.rmdir("missing")
    assert "> LOADER\nMODEL NUMBER?" in terminal.text
    terminal.type("BACK|PUMP|9|1|8|0,0,0||0|TITLE|B.DAT")
    assert "missing/A.DAT: cannot write it" in terminal.text
    terminal.type("C.DAT")
    assert terminal.status() == 0
    assert "\x1b" not in terminal.raw
    assert read_task("C.DAT").point_sources[0].name == "PUMP 1"
    assert Path("r.txt").read_text().endswith("FILNAM.DAT\n> C.DAT\n")


def test_pasting_without_colour_or_cursor_reports(build):
    terminal = Terminal(NO_COLOR="1", reports_cursor=False)
    assert "The number of places" in terminal.text
    terminal.type("\x1b[200~1\r0,300,x\r0\x1b[201~")
    assert "the rest of what was pasted is not used" in terminal.text
    terminal.type(f"\x1b[200~{site(LOADER, '0,300,5|0', ending='TITLE|A.DAT')}\x1b[201~")
    assert terminal.status() == 0
    assert not re.search(r"\x1b\[[\d;]*\b[349][0-8]\b[\d;]*m", terminal.raw)
    assert read_task("A.DAT") == build(LOADER)


def test_a_newcomer_gets_a_level_and_moves_the_dozer():
    terminal = Terminal()
    terminal.type("1|0,200,5 NAME=House LIMIT=80|0|excavator|1|1|8|0,0,0|dozer")
    assert "BULLDOZER" in terminal.text
    terminal.type("bulldozer|2|1|8|0,100,0|trucks|1|8|2|-500,-50,0|500,-50,0|25|10|0,0|0,0")
    assert "RUN shows the levels" in terminal.text
    terminal.type("run")
    assert "B BULLDOZER 1" in terminal.text
    before = float(re.findall(r"\(House\) +([\d.]+).* met", terminal.text)[-1])

    terminal.child.send("move bull\t")
    terminal.wait(lambda: "> MOVE BULLDOZER 1 BY" in terminal.text)
    terminal.type("0,-300|run")
    after = float(re.findall(r"\(House\) +([\d.]+).* met", terminal.text)[-1])
    terminal.type("|0|HOUSE")
    terminal.child.send("house.DAT\r")
    assert terminal.status() == 0
    assert after == round(leq(read_task("house.DAT"))[0], 1) < before - 3
    ending = terminal.text.rpartition("wrote house.DAT")[2]
    assert all(
        words in ending for words in (str(after), "hicnom assess house.DAT", "hinput --edit house.DAT")
    )


def test_an_interrupted_edit_leaves_the_file_whole_and_resumes(build):
    build(LOADER)
    before = Path("OUT.DAT").read_bytes()
    terminal = Terminal("--edit", "OUT.DAT")
    assert "LOADER 1: model 2 at (0, 0, 0)" in terminal.text
    terminal.type("delete loder 1")
    assert "did you mean LOADER 1?" in " ".join(terminal.text.split())
    terminal.type("change loader 1||")
    assert "an empty answer keeps 8" in terminal.text
    terminal.child.sendintr()
    assert (terminal.status(), Path("OUT.DAT").read_bytes()) == (130, before)

    (transcript,) = Path().glob("hinput-*.txt")
    terminal = Terminal("--resume", str(transcript))
    terminal.type("4|")
    terminal.child.send("save\r")
    assert terminal.status() == 0
    assert read_task("OUT.DAT").point_sources[0].level == 72.99  # 76 for half the day

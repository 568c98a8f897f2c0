"""The real commands, with their streams closed or piped to a reader that has left."""

import errno
import io
import os
import subprocess
import sys
from pathlib import Path

import pytest

from hicnom_py.runtime.streams import is_terminal, reader_left
from tests.support import BIN, ROOT

SITE = ROOT / "examples" / "WIDENING.DAT"
REPLAY = ["hinput", "--replay", ROOT / "examples" / "widening.txt"]
PRINTERS = {
    "levels": ["hicnom", SITE],
    "assess": ["hicnom", "assess", SITE, "--limit", "99"],
    "snap": ["hicnom", "snap", ROOT / "examples" / "snap.dat", "--format", "csv"],
}
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs a POSIX shell and pipes")


def in_shell(words, redirection):
    script = f'exec "$@" {redirection}'
    return subprocess.run(["sh", "-c", script, "sh", BIN / words[0], *words[1:]], capture_output=True)


def complaints(stderr):
    return [line for line in stderr.decode().splitlines() if not line.startswith("warning: ")]


@posix_only
@pytest.mark.parametrize("words", [*PRINTERS.values(), REPLAY], ids=[*PRINTERS, "hinput"])
@pytest.mark.parametrize("stderr", [subprocess.PIPE, subprocess.STDOUT], ids=["out", "both"])
def test_piped_to_head(words, stderr):
    near, far = os.pipe()
    os.close(near)
    with open(far, "wb") as pipe:
        done = subprocess.run([BIN / words[0], *words[1:]], stdout=pipe, stderr=stderr)
    assert (done.returncode, complaints(done.stderr or b"")) == (141, [])


@posix_only
@pytest.mark.parametrize("name", PRINTERS)
def test_results_with_nowhere_to_go_are_an_error(name):
    done = in_shell(PRINTERS[name], ">&-")
    assert done.returncode == 2
    assert complaints(done.stderr) == ["hicnom: cannot print the results: standard output is closed"]


@posix_only
@pytest.mark.parametrize("redirection", [">&-", "2>&-", "<&- >&- 2>&-"])
def test_files_are_written_whatever_is_closed(redirection):
    assert in_shell(REPLAY, redirection).returncode == 0
    done = in_shell(["hicnom", "map", "WIDENING.DAT", "--output", "m.asc", "--step", "200"], redirection)
    assert (done.returncode, done.stdout, Path("m.asc").read_text()[:5]) == (0, b"", "ncols")


@posix_only
def test_messages_with_nowhere_to_go_stay_out_of_the_results():
    done = in_shell(["hicnom", "absent"], "2>&-")
    assert (done.returncode, done.stdout) == (2, b"")


def test_the_null_device_is_no_terminal():
    with open(os.devnull, "w") as null:
        assert not is_terminal(null)


def test_windows_is_asked_whether_a_device_is_a_console(monkeypatch):
    class Nul(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr("hicnom_py.runtime.streams._is_console", lambda _: False)
    monkeypatch.setattr(sys, "platform", "win32")
    assert not is_terminal(Nul())


def test_a_broken_pipe_as_windows_reports_it(monkeypatch):
    near, far = os.pipe()
    with open(near), open(far, "w") as pipe, monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        patch.setattr(sys, "stdout", pipe)
        assert reader_left(OSError(errno.EINVAL, "Invalid argument"))
        assert not reader_left(OSError(errno.EINVAL, "Invalid argument", "a?.dat"))

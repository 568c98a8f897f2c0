import io
import os
import signal
import subprocess
import sys

import pytest

from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import ANY
from hicnom_py.runtime import streams
from hicnom_py.runtime.console import Parser, number_flag, run_command, warn

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and pipes")


def test_the_status_of_a_command_is_passed_on():
    assert run_command("prog", lambda: 3) == 3


@pytest.mark.parametrize(
    ("failure", "status", "message"),
    [
        (InputError("expected x", file="A", line=2, text="y"), 2, "prog: A, line 2: expected x\n    y\n"),
        (KeyboardInterrupt(), 130, "prog: interrupted\n"),
        (MemoryError(), 2, "prog: there is not enough memory for this input\n"),
    ],
)
def test_failures_become_statuses(failure, status, message, capsys):
    def command():
        raise failure

    assert run_command("prog", command) == status
    assert capsys.readouterr() == ("", message)


def test_a_warning_is_one_harmless_line(capsys):
    warn("a\x1b[2J\nb")
    assert capsys.readouterr() == ("", "warning: a\\x1b[2J\\nb\n")


@pytest.fixture
def parser():
    parser = Parser(prog="prog")
    parser.add_argument("--bounds", nargs="+", type=number_flag(ANY))
    return parser


def test_negative_numbers_are_not_flags(parser):
    assert parser.parse_args(["--bounds", "-1e3", "-5.", "-.5"]).bounds == [-1000, -5, -0.5]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--bounds", "nan"], "NaN"),
        (["--bounds", "1,5"], "decimal comma"),
        (["--bound", "1"], "unrecognized"),
    ],
)
def test_bad_flags(parser, words, message, capsys):
    with pytest.raises(SystemExit) as ending:
        parser.parse_args(words)
    assert ending.value.code == 2
    assert message in capsys.readouterr().err


def run_alone(body, **options):
    script = (
        "import signal, sys\n"
        "from hicnom_py.runtime.console import run_command\n"
        "from hicnom_py.common.writing import replacing\n"
        f"def command():\n    {body}\n    return 0\n"
        "sys.exit(run_command('prog', command))"
    )
    options.setdefault("stdout", subprocess.PIPE)
    return subprocess.run([sys.executable, "-c", script], stderr=subprocess.PIPE, timeout=120, **options)


@posix_only
def test_being_killed_removes_the_draft():
    done = run_alone(f"with replacing('A.DAT'): signal.raise_signal({signal.SIGTERM:d})")
    assert (done.returncode, done.stderr, os.listdir()) == (130, b"prog: interrupted\n", [])


@posix_only
def test_a_closed_pipe_ends_quietly():
    near, far = os.pipe()
    os.close(near)
    with open(far, "wb") as stream:
        done = run_alone("print('x')", stdout=stream)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_is_an_error():
    with open("/dev/full", "wb") as stream:
        done = run_alone("print('x')", stdout=stream)
    assert (done.returncode, done.stderr.count(b"\n"), done.stderr[:6]) == (2, 1, b"prog: ")


@pytest.mark.parametrize(
    "locale",
    [{"PYTHONIOENCODING": "cp1252"}, {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}],
)
def test_redirected_output_is_utf_8_in_any_locale(locale):
    body = "for stream in sys.stdout, sys.stderr: print('Nguy\\u1ec5n', file=stream)"
    done = run_alone(body, env=os.environ | locale)
    assert done.stdout.strip() == done.stderr.strip() == "Nguyễn".encode()


def test_text_that_the_terminal_cannot_show(monkeypatch):
    terminal = io.TextIOWrapper(io.BytesIO(), encoding="ascii")
    monkeypatch.setattr(sys, "stdout", terminal)
    monkeypatch.setattr(streams, "is_terminal", lambda _: True)
    run_command("prog", lambda: print("é", end=""))
    assert terminal.buffer.getvalue() == b"\\xe9"

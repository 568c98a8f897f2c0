import io
import os
import signal
import sys
from importlib import import_module

import pytest
from hypothesis import HealthCheck, settings

from hicnom_py.task import read_task
from tests.hinput.answers import site
from tests.support import ROOT, Outcome

os.environ["OPENBLAS_NUM_THREADS"] = "1"
os.environ["HICNOM_PROGRESS"] = "off"  # or a busy machine would add lines to standard error
# A run that a script puts in the background ignores Ctrl-C, and so would the commands that it starts.
signal.signal(signal.SIGINT, signal.default_int_handler)
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _in_temporary_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def _command(package, capsys, monkeypatch):
    def run(*words, stdin=""):
        data = stdin if isinstance(stdin, bytes) else stdin.encode()
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data), encoding="utf-8"))
        try:
            status = import_module(f"{package}.__main__").main([str(word) for word in words])
        except SystemExit as ending:
            status = ending.code
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def hicnom(capsys, monkeypatch):
    """Run the ``hicnom`` command in this process: ``hicnom("map", file, ...)`` gives an Outcome."""
    return _command("hicnom_py", capsys, monkeypatch)


@pytest.fixture
def hinput(capsys, monkeypatch):
    """Run the ``hinput`` command in this process."""
    return _command("hinput_py", capsys, monkeypatch)


@pytest.fixture
def build(hinput):
    """Pipe in a site with these sources, and return its task as read back from the file."""

    def run(sources, *flags, **parts):
        outcome = hinput(*flags, stdin=site(sources, **parts))
        assert outcome.status == 0, outcome.err
        run.err = outcome.err
        return read_task("OUT.DAT")

    return run


@pytest.fixture
def replayed(hinput):
    """Replay one of transcripts/, and return its task."""

    def run(name, *flags):
        outcome = hinput("--replay", ROOT / "transcripts" / f"{name}.txt", "--output", "OUT.DAT", *flags)
        assert outcome.status == 0, outcome.err
        run.err = outcome.err
        return read_task("OUT.DAT")

    return run

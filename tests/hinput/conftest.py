import pytest

from hicnom_py.task import read_task
from tests.hinput.answers import site
from tests.support import ROOT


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

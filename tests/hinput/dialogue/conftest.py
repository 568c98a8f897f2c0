import pytest

from hicnom_py import read_task


@pytest.fixture
def saved(hinput):
    def run(answers, *flags):
        stdin = f"{answers}|SAVE\n".lstrip("|").replace("|", "\n")
        outcome = hinput("--output", "OUT.DAT", *flags, stdin=stdin)
        assert outcome.status == 0, outcome.err
        run.out, run.err = outcome.out, outcome.err
        return read_task("OUT.DAT")

    return run


@pytest.fixture
def edited(saved):
    return lambda answers, *flags: saved(answers, "--edit", "OUT.DAT", *flags)

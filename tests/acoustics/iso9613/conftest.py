import math

import pytest

from hicnom_py.acoustics.iso9613.summation import running


@pytest.fixture(autouse=True)
def plain_python(monkeypatch):
    """Compiling takes half a minute, so only one test does it."""
    monkeypatch.setattr(running, "MOST_PLAIN_RAYS", math.inf)

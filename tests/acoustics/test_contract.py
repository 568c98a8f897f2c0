"""A second engine needs only its folder and a line in METHODS. This one is a toy, in which I = I0 / r."""

import json
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from hicnom_py.acoustics.contract import Part
from hicnom_py.task.methods import METHODS, Method
from tests.sites import machine, saved, site


class Toy:
    silent, description, caveat = False, ["Sound falls with distance."], "It is a toy."

    def __init__(self, task, method):
        self.sources = task.point_sources
        self.parts = [Part(k, 0) for k in range(len(self.sources))]

    def by_part(self, places):
        return np.array(
            [10 ** (s.level / 10) / np.hypot(*(places[:, :2] - (s.x, s.y)).T) for s in self.sources]
        )

    def totals(self, places):
        return self.by_part(places).sum(axis=0)

    map_totals = lmax_intensities = totals
    map_layers = ()

    def problems(self, places):
        return [None] * len(places)

    def site_doubts(self, receivers):
        return iter(())

    def method_doubts(self, receivers, totals):
        return iter(())


@pytest.fixture
def toy_file(monkeypatch):
    monkeypatch.setitem(METHODS, "toy", Method("toy"))
    monkeypatch.setitem(sys.modules, "hicnom_py.acoustics.toy.engine", SimpleNamespace(make_engine=Toy))
    return saved(site([(0, 100, 5)], machine(0.5, 0, level=80), method="toy"))


def test_every_command_reaches_a_new_engine(hicnom, toy_file):
    result = json.loads(hicnom(toy_file, "--format", "json").out)
    assert (result["method"], result["receivers"][0]["leq"]) == ("toy", pytest.approx(60, abs=1e-3))
    assert hicnom("assess", toy_file, "--limit", 59).status == 3
    hicnom("map", toy_file, "--output", "m.csv", "--bounds", 0, 1000, 0, 1000, "--step", 1)
    assert Path("m.csv").read_text().split()[1] == "0,1000,50.00"
    assert hicnom("report", toy_file, "--output", "r.html").status == 0
    assert "It is a toy." in Path("r.html").read_text(encoding="utf-8")

"""A map skips nodes. Each must still be within 0.05 dB of a receiver there, which is the expected value."""

from dataclasses import replace

import numpy as np
import pytest

from hicnom_py import read_task
from hicnom_py.acoustics.hicnom.mapping.layers import SourceLayer
from hicnom_py.maps import field
from hicnom_py.maps.phases import Loudest
from hicnom_py.maps.write import plan_field
from hicnom_py.task import Receiver
from tests.maps.hiding import grazing_site, hiding_site, in_octaves, misses
from tests.sites import area, dated, during, in_metres, machine, moved, road, site, wall
from tests.support import ROOT

# The nodes computed first are at multiples of 16 ft. Each site hides something along the row Y = 72.
BOUNDS, STEP = (0, 0, 128, 128), 2
USUAL_LIMIT = vars(field)["_MOST_DOUBTFUL"]
FAR = machine(-3000, 72)


def slit(x, width=0.5):
    return wall((x, -900, 40), (x, 72 - width / 2, 40)), wall((x, 72 + width / 2, 40), (x, 900, 40))


HIDDEN = {
    "a gap": site([], FAR, *slit(-500)),
    "a notch": site([], FAR, wall(*((-500, y, 0 if y == 72 else 40) for y in (-900, 71.7, 72, 72.3, 900)))),
    "a tiny panel": site([], FAR, wall((-1500, 71.9, 40), (-1500, 72.1, 40))),
    "a road end-on": site([], road((-3000, 72, 6), (-2000, 72, 6), density=0.01), *slit(-500)),
    "a small area": site([], area((-3000, 72, 6, 2), (-2990, 72, 6, 2)), *slit(-500)),
    "a weak source": site([], replace(FAR, level=120), machine(72, 72, level=20)),
    "a post": site([], FAR, wall((72, 72, -99), (72.1, 72, -99))),
    "a beam in a quieter phase": site(
        [],
        during("A", machine(-3000, 60, level=75)),
        *(during("B", thing) for thing in (FAR, *slit(-500))),
        phases=(dated("A", 1, 5), dated("B", 6, 9)),
    ),
    # In 1981 the first barrier puts the second out of play, except on the one row that sees it edge-on.
    "a wall edge-on": site(
        [],
        road((-900, -900, 6), (-900, 900, 6)),
        wall((-300, 72, 9), (-290, 72, 9)),
        wall((-600, -2000, 30), (-600, 2000, 30)),
        method="1981",
    ),
}


@pytest.fixture(autouse=True)
def every_map_skips_nodes(monkeypatch):
    monkeypatch.setattr(field, "_LEAST_BLOCKS", 1)
    monkeypatch.setattr(field, "_MOST_DOUBTFUL", 1)


def worst(*request):
    return np.abs(misses(*request)).max(initial=0)


@pytest.mark.parametrize("method", ["1981", "corrected"])
@pytest.mark.parametrize("name", HIDDEN)
def test_nothing_hides_between_the_samples(name, method):
    assert worst(replace(HIDDEN[name], method=method), BOUNDS, STEP) <= 0.05


@pytest.mark.parametrize("name", HIDDEN)
def test_samples_alone_would_miss_it(name, monkeypatch):
    monkeypatch.setattr(
        SourceLayer, "interpolation_bound", lambda self, centres, width: np.zeros(len(centres))
    )
    with pytest.raises(AssertionError):
        assert worst(HIDDEN[name], BOUNDS, STEP) <= 0.05


def test_a_gap_in_metres_and_far_from_the_origin():
    task = moved(in_metres(HIDDEN["a gap"]), lambda x, y, z: (x + 1e9, y + 5e6, z))
    assert worst(task, (1e9, 5e6, 1e9 + 39.02, 5e6 + 39.02), 0.6096, 1.5) <= 0.05


@pytest.mark.parametrize("size", [(1, 300), (300, 1), (2, 2), (48, 70), (49, 49), (56, 63), (131, 530)])
def test_grids_of_any_shape(size):
    assert worst(HIDDEN["a gap"], (0, 0, STEP * (size[1] - 1), STEP * (size[0] - 1)), STEP) <= 0.05


@pytest.mark.parametrize("make", [hiding_site, grazing_site])
@pytest.mark.parametrize("seed", range(20))
def test_random_sites(make, seed):
    assert worst(*make(seed, 64)) <= 0.05


@pytest.mark.parametrize("make", [hiding_site, grazing_site])
@pytest.mark.parametrize("seed", range(8))
def test_random_sites_screened_in_octaves(make, seed):
    task, *grid = make(seed, 64)
    assert worst(replace(in_octaves(task, seed), method="corrected"), *grid) <= 0.05


@pytest.mark.parametrize("seed", [72, 641, 941])
def test_runs_of_kinks_that_pass_for_a_parabola(seed):
    assert (
        worst(*grazing_site(seed, 128)) <= 0.04
    )  # the rest is for FOR_MAPS, which these sites do not strain


def test_most_nodes_behind_walls_are_skipped(monkeypatch):
    counts, totals = [], SourceLayer.totals
    monkeypatch.setattr(SourceLayer, "totals", lambda self, at: counts.append(len(at)) or totals(self, at))
    walled = plan_field(read_task(ROOT / "benchmarks/WALLED.DAT"), "1981", ".asc", (0, 400, 256, 656), 2, 5)
    nodes = walled.whole().size
    assert 0 < sum(counts) < 0.3 * nodes * len(walled.engine.engines[0].map_layers)


def test_no_node_is_skipped_where_the_edges_of_shadows_lie_too_thick(monkeypatch):
    monkeypatch.setattr(field, "_MOST_DOUBTFUL", USUAL_LIMIT)
    monkeypatch.setattr(SourceLayer, "totals", lambda self, at: pytest.fail("a layer was computed"))
    posts = [wall((20, y, 9), (20, y + 1, 9)) for y in range(-40, 40, 2)]
    assert worst(site([], machine(0, 0), *posts), (100, -400, 900, 400), 4) <= 0.05


def test_a_very_large_site_computes_every_node_and_checks_few_receivers():
    zigzag = [(10 * k, k % 2, 6) for k in range(1001)]
    task = site(
        [Receiver(k, 99, 5) for k in range(50)], road(*zigzag), wall(*((x, y + 50, z) for x, y, z in zigzag))
    )
    large = Loudest(task, "1981")
    assert not large.engines[0].map_layers
    assert 0 < len(large.receivers_to_check) < 5
    assert len(Loudest(replace(task, barriers=()), "1981").receivers_to_check) == 50

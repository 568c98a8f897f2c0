"""The engine against tests/brute_force.py."""

import numpy as np
import pytest

from hicnom_py import assess, compute_levels
from tests import brute_force
from tests.sites import area, leq, random_site, road, site, wall

SEEDS = range(10)


@pytest.mark.parametrize("method", ["1981", "corrected"])
@pytest.mark.parametrize("seed", SEEDS)
def test_every_component_within_a_hundredth_of_a_decibel(seed, method):
    task = random_site(seed)
    compared = 0
    for receiver, components in zip(
        task.receivers, compute_levels(task, method=method).components(), strict=True
    ):
        if components:
            expected = 10 * np.log10(brute_force.intensities(task, method, receiver))
            assert [component.level for component in components] == pytest.approx(expected, abs=0.01)
            compared += 1
    assert compared


@pytest.mark.parametrize("method", ["1981", "corrected"])
@pytest.mark.parametrize("seed", SEEDS)
def test_lmax(seed, method):
    task = random_site(seed, receivers=3)
    pairs = zip(task.receivers, assess(task, method=method).verdicts, strict=True)
    found = [(verdict.lmax, brute_force.lmax(task, method, r)) for r, verdict in pairs if verdict.leq]
    assert [ours for ours, _ in found] == pytest.approx([expected for _, expected in found], abs=0.05)


@pytest.mark.parametrize("excess", [0, 6])
def test_corrected_area_is_uniform_close_to_its_edge(excess):
    receivers = [(0, 210, 5), (310, 0, 5), (307.1, 207.1, 5), (-310, 195, 5)]
    task = site(receivers, area((-300, 0, 6, 400), (300, 0, 6, 400)), excess_attenuation=excess)
    expected = [brute_force.intensities(task, "corrected", r, 100_000)[0] for r in task.receivers]
    assert leq(task, "corrected") == pytest.approx(10 * np.log10(expected), abs=0.02)


def test_narrow_beam_along_an_area_is_not_missed():
    # Through the 2 ft gap, the receiver sees a thin wedge that lies parallel to the strips.
    walls = wall((-350, -400, 30), (-350, 30, 30)), wall((-350, 32, 30), (-350, 400, 30))
    task = site([(-500, 31, 5)], area((-300, 0, 6, 400), (300, 0, 6, 400)), *walls)
    expected = brute_force.intensities(task, "corrected", task.receivers[0], 100_000)
    assert leq(task, "corrected") == pytest.approx(10 * np.log10(expected), abs=0.01)


@pytest.mark.parametrize("position", [(0, 100, 5), (37, 52, 5), (-400, 300, 20)])
def test_road_behind_a_wall_with_a_gap_is_the_same_however_it_is_cut(position):
    walls = wall((-1200, 50, 18), (30, 50, 18)), wall((40, 50, 18), (1200, 50, 18))
    found = []
    for segments in (1, 200):
        for direction in (1, -1):
            points = [(direction * x, 0, 6) for x in np.linspace(-1000, 1000, segments + 1)]
            found += leq(site([position], road(*points), *walls, excess_attenuation=1.5), "corrected")
    whole = site([position], road((-1000, 0, 6), (1000, 0, 6)), *walls, excess_attenuation=1.5)
    expected = brute_force.intensities(whole, "corrected", whole.receivers[0], 400_000)[0]
    assert found == pytest.approx([10 * np.log10(expected)] * 4, abs=0.005)


def test_many_layers_of_walls():
    rng = np.random.default_rng(5)
    tops = rng.uniform(3, 14, (40, 2))
    walls = [
        wall((-500 + 20 * k, 20 + 4 * k, a), (-90 + 15 * k, 22 + 4 * k, b)) for k, (a, b) in enumerate(tops)
    ]
    task = site([(0, 250, 5), (300, 400, 9)], road((-900, 0, 6), (900, 5, 8)), *walls, excess_attenuation=1)
    expected = [brute_force.intensities(task, "corrected", r)[0] for r in task.receivers]
    assert leq(task, "corrected") == pytest.approx(10 * np.log10(expected), abs=0.01)

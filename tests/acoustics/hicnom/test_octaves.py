"""By the corrected method, a source with a spectrum is screened band by band."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest

from hicnom_py import assess, compute_levels
from hicnom_py.acoustics.contract import engine_for, receiver_points
from hicnom_py.task.model import named_sources, with_sources
from tests import brute_force
from tests.maps.hiding import in_octaves
from tests.sites import leq, machine, random_site, road, site, wall

TRUCK = (92, 91, 86, 85, 84, 85, 77, 77)


def truck_behind_a_wall():
    truck = replace(machine(0, 0, 1.5, 86.39, lmax=86.39), frequency=2000, spectrum=TRUCK)
    screen = wall((-300, 10, 3), (300, 10, 3), ground=0)
    return site([(0, 40, 1.5)], truck, screen, units="metres", method="corrected")


def test_each_octave_takes_its_own_loss():
    # By hand: the path-length difference is 0.1494 m, or 0.490 ft, so N runs from 0.053 to 6.76.
    losses = np.array([7.06, 8.06, 9.08, 10.61, 12.53, 15.28, 18.29, 20])
    weighted = np.array([65.8, 74.9, 77.4, 81.8, 84, 86.2, 78, 75.9])
    loss = 10 * np.log10((10 ** (weighted / 10)).sum() / (10 ** ((weighted - losses) / 10)).sum())
    expected = 86.39 - 20 * math.log10(40 / 15.24) - loss
    assert round(expected, 1) == 65.2
    (verdict,) = assess(truck_behind_a_wall()).verdicts
    assert (verdict.leq, verdict.lmax) == pytest.approx((expected, expected), abs=0.01)


def test_with_no_spectrum_the_one_frequency_stands():
    task = truck_behind_a_wall()
    plain = with_sources(task, [replace(task.point_sources[0], spectrum=None)])
    assert leq(plain) == pytest.approx([86.39 - 20 * math.log10(40 / 15.24) - 15.28], abs=0.01)


@pytest.mark.parametrize("seed", range(6))
def test_every_component_and_lmax_against_brute_force(seed):
    task = replace(in_octaves(random_site(seed, receivers=2), seed), method="corrected")
    rows = zip(task.receivers, compute_levels(task).components(), assess(task).verdicts, strict=True)
    heard = [row for row in rows if row[1]]
    assert heard
    for receiver, components, verdict in heard:
        expected = 10 * np.log10(brute_force.intensities(task, "corrected", receiver, 8000))
        assert [component.level for component in components] == pytest.approx(expected, abs=0.01)
        assert verdict.lmax == pytest.approx(brute_force.lmax(task, "corrected", receiver, 8000), abs=0.05)


def results(task, method):
    engine, points = engine_for(task, method), receiver_points(task)
    return (
        engine.by_part(points),
        engine.lmax_intensities(points),
        engine.design_totals(points) - engine.totals(points),
    )


def test_1981_ignores_a_spectrum():
    task = random_site(1)
    for with_spectra, without in zip(
        results(in_octaves(task, 1), "1981"), results(task, "1981"), strict=True
    ):
        assert with_spectra.any()
        assert (with_spectra == without).all()


def test_a_spectrum_changes_no_other_source():
    task = random_site(1)
    sources = [
        replace(source, spectrum=TRUCK) if k == 0 else source
        for k, (_, source) in enumerate(named_sources(task))
    ]
    mixed, plain = results(with_sources(task, sources), "corrected")[0], results(task, "corrected")[0]
    assert (mixed[0] != plain[0]).any()
    assert (mixed[1:] == plain[1:]).all()


@pytest.mark.parametrize("seed", range(6))
def test_end_diffraction_and_the_wall_model_against_brute_force(seed):
    rng = random.Random(seed)
    screen = wall(*((x, 50, rng.uniform(9, 25)) for x in (-120, 10, 140)), ground=0)
    task = site(
        [(rng.uniform(-150, 150), rng.uniform(70, 300), rng.uniform(0, 8)) for _ in range(3)],
        replace(machine(rng.uniform(-60, 60), 0), spectrum=TRUCK),
        machine(20, -20),
        replace(road((-200, -30, 4), (40, -10, 8), (250, -60, 6), density=0.003), spectrum=TRUCK[::-1]),
        screen,
    )
    expected = [brute_force.with_ends(task, receiver) for receiver in task.receivers]
    engine, points = engine_for(task, "corrected"), receiver_points(task)
    found = 10 * np.log10(engine.design_totals(points))
    assert found == pytest.approx(expected, abs=0.02)
    modelled, _ = engine.wall_model(points).levels(np.array([point.z for point in screen.points]))
    assert modelled == pytest.approx(expected, abs=0.1)  # a search takes a quarter of the rays

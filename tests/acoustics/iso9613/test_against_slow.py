"""The engine against a second implementation, and against sums of many points, on seeded random sites."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx
from scipy.interpolate import RegularGridInterpolator

from hicnom_py import compute_levels, read_task
from hicnom_py.acoustics.iso9613.summation import running
from hicnom_py.task import AreaPoint, AreaSource, LinePoint, LineSource
from tests.acoustics.iso9613 import slow
from tests.acoustics.iso9613.towns import FLAT, LEVEL, box, grid, losses, machine, polygons, site, wall
from tests.support import ROOT


def town(random):
    """Return houses, some L-shaped and some overlapping, and a bent wall: as settings, and as obstacles."""
    shapes = []
    for _ in range(6):
        outline = (
            box(-4, -5, 4, 5)
            if random.random() < 0.6
            else [(-6, -6), (7, -6), (7, 0), (0, 0), (0, 7), (-6, 7)]
        )
        centre = complex(random.uniform(-28, 28), random.uniform(-22, 22))
        corners = np.array([complex(*p) for p in outline]) * np.exp(7j * random.random()) + centre
        shapes.append(([(z.real, z.imag) for z in corners.tolist()], {"roof": random.uniform(3, 10)}))
    line, top = [(random.uniform(-9, 9) + 20, y) for y in (-30, -14, 2)], random.uniform(2, 6)
    obstacles = [(shapely.Polygon(ring), fields["roof"]) for ring, fields in shapes]
    settings = {"buildings": polygons(*shapes), "barriers": (wall(top, *line),)}
    return settings, [*obstacles, (shapely.LineString(line), top)]


@pytest.mark.parametrize("seed", range(12))
def test_buildings_and_walls(seed):
    random = np.random.default_rng(seed)
    settings, obstacles = town(random)
    s, g = (-42, random.uniform(-15, 15), random.uniform(0.5, 5)), random.random()
    receivers = [(random.uniform(-10, 50), random.uniform(-20, 20), random.uniform(1, 14)) for _ in range(5)]
    receivers = [
        receiver
        for receiver in receivers
        if all(shape.distance(shapely.Point(receiver[:2])) > 0.4 for shape, _ in obstacles)
    ]
    expected = [slow.attenuation_db(s, receiver, g, obstacles=obstacles) for receiver in receivers]
    assert losses(site([machine(*s)], receivers, ground_factor=g, **settings)) == approx(
        np.array(expected), abs=0.01
    )


@pytest.mark.parametrize("seed", range(4))
def test_terrain(seed):
    """Ridges run along Y, with their corners at the grid's nodes and at the slow method's samples."""
    random, nodes = np.random.default_rng(seed), np.arange(-200, 201, 10.0)
    surface = RegularGridInterpolator([nodes], random.uniform(0, 5, len(nodes)).round(2))

    def terrain(x, y):
        return surface(np.ravel(x)).reshape(np.shape(x)) + 0.02 * y

    def above(x, height):
        y = random.uniform(-40, 40)
        return x, y, float(terrain(x, y)) + height

    s, receivers = above(-100, 2), [above(x, height) for x in (-60, 0, 100) for height in (1.5, 5, 12)]
    obstacles = [(shapely.LineString([(-80, -45), (-80, 10)]), 7.0)]
    task = site([machine(*s)], receivers, ground_factor=0.7, terrain=grid(terrain, step=10))
    for task, own in ((task, []), (replace(task, barriers=(wall(7, (-80, -45), (-80, 10)),)), obstacles)):  # noqa: B020
        expected = [slow.attenuation_db(s, receiver, 0.7, terrain, own) for receiver in receivers]
        assert losses(task) == approx(np.array(expected), abs=0.01)


def as_points(positions, receivers, settings):
    """Return the Leq of one machine shared among some positions."""
    points = [
        replace(machine(*position), level=LEVEL - 10 * np.log10(len(positions)))
        for position in positions.tolist()
    ]
    return compute_levels(site(points, receivers, **settings)).leq


@pytest.mark.parametrize("seed", range(3))
def test_a_line_is_its_points(seed):
    settings, _ = town(np.random.default_rng(seed))
    settings["barriers"] += (wall(6, (62, -5), (62, 9), absorption=(0.1,)),)
    ends, receivers = np.array([(-45, -60, 1), (-45, 60, 3)]), [(50, 0, 1.5), (-41, 5, 2)]
    line = LineSource((LinePoint(*ends[0], LEVEL, 1 / 120), LinePoint(*ends[1], 0, 0)), 500, spectrum=FLAT)
    expected = as_points(np.linspace(*ends, 1201)[1::2], receivers, settings)
    assert compute_levels(site([line], receivers, **settings)).leq == approx(expected, abs=0.05)


def test_a_narrow_gap_is_not_missed():
    """The road is heard through 20 cm between two tall blocks."""
    blocks = polygons((box(-200, 20, 3, 21), {"roof": 20}), (box(3.2, 20, 200, 21), {"roof": 20}))
    line = LineSource((LinePoint(-40, 0, 2, LEVEL, 1 / 80), LinePoint(40, 0, 2, 0, 0)), 500, spectrum=FLAT)
    settings, receivers = {"buildings": blocks}, [(0, 40, 2)]
    expected = as_points(np.linspace((-40, 0, 2), (40, 0, 2), 6001)[1::2], receivers, settings)
    assert compute_levels(site([line], receivers, **settings)).leq == approx(expected, abs=0.1)


def test_an_area_is_its_points():
    """It is an L, heard from behind a house and a wall, from beside it, and from above it."""
    corners = [(0, 0), (30, 0), (30, 10), (10, 10), (10, 20), (0, 20)]
    area = AreaSource(
        tuple(AreaPoint(x, y, 2, 0, LEVEL) for x, y in corners), 500, spectrum=FLAT, shape="polygon"
    )
    house = polygons((box(12, 28, 20, 36), {"height": 7}))
    settings = {"buildings": house, "barriers": (wall(4, (-20, 25), (6, 25)),), "ground_factor": 0.5}
    receivers = [(14, 50, 1.5), (14, 14, 1.5), (5, 5, 7)]
    positions = np.array(
        [(x, y, 2) for x in np.arange(1, 90, 2) / 3 for y in np.arange(1, 60, 2) / 3 if min(x, y) < 10]
    )
    assert compute_levels(site([area], receivers, **settings)).leq == approx(
        as_points(positions, receivers, settings), abs=0.05
    )


def test_compiled_loops_give_the_same_levels(monkeypatch):
    task = read_task(ROOT / "benchmarks" / "TOWN.DAT")
    area = AreaSource((AreaPoint(0, 0, 98, 8, 80), AreaPoint(20, 0, 98.2, 8, 0)), 500)
    walls = (replace(task.barriers[0], absorption=(0.2,)),)
    task = replace(task, receivers=task.receivers[2:7:2], area_sources=(area,), barriers=walls)
    plain = np.array(compute_levels(task).bands)
    monkeypatch.setattr(running, "MOST_PLAIN_RAYS", 0)
    monkeypatch.setattr(running, "_RAYS_A_BATCH", 1)
    assert np.array(compute_levels(task).bands) == approx(plain, abs=1e-3)

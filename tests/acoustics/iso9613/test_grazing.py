"""Whole numbers put corners, faces and tops exactly on a ray. Its level must be that of a ray beside it."""

import numpy as np
import pytest
import shapely
from pytest import approx

from hicnom_py.task import Receiver
from tests.acoustics.iso9613.towns import box, contours, losses, machine, polygons, site, wall


def lattice_town(random, turn=1, shift=0):
    """Return houses and walls with corners 5 m apart, a source outside them, and receivers in line."""

    def at(x, y):
        z = complex(x, y) * turn + shift
        return z.real, z.imag

    def draw(count):
        return (random.integers((1, -2, 1, 1, 1), (6, 2, 3, 3, 4), (count, 5)) * (5, 5, 5, 5, 2)).tolist()

    houses = [(box(x, y, x + u, y + v), top) for x, y, u, v, top in draw(2)]
    walls = [([(x, y), (x + 2 * u - 15, y + v)], top) for x, y, u, v, top in draw(3)]
    solid = shapely.union_all(
        [shapely.Polygon(ring) for ring, _ in houses] + [shapely.LineString(ends) for ends, _ in walls]
    )
    receivers = [(x, y, z) for x, y in ((40, 0), (40, 10), (40, -20), (20, 20)) for z in (2, 6)]
    return site(
        [machine(*at(-5, 0), 2, height=2)],
        [
            Receiver(*at(x, y), z, height=z)
            for x, y, z in receivers
            if not solid.intersects(shapely.Point(x, y))
        ],
        buildings=polygons(*(([at(*p) for p in ring], {"roof": z, "absorption": 0.2}) for ring, z in houses)),
        barriers=tuple(wall(z, *(at(*p) for p in ends), absorption=(0.2,), ground=0) for ends, z in walls),
    )


def heard_along(y, **settings):
    return losses(site([machine(0, y, 2)], [(40, y, 2)], **settings))


@pytest.mark.parametrize("seed", range(12))
def test_rounding_decides_nothing(seed):
    """Turned and moved, a site is the same but for the rounding of every coordinate."""
    square = lattice_town(np.random.default_rng(seed))
    turned = lattice_town(np.random.default_rng(seed), np.exp(1j * (seed + 1)), 5e5 + 4e6j)
    assert losses(square) == approx(losses(turned), abs=0.01)


@pytest.mark.parametrize("side", [1, -1])
def test_a_ray_that_touches_obstacles_on_both_sides(side):
    walls = wall(6, (10, 0), (10, 30 * side)), wall(6, (30, 0), (30, -30 * side))
    houses = polygons((box(10, 0, 15, 30 * side), {"roof": 6}), (box(25, 0, 30, -30 * side), {"roof": 6}))
    for settings in ({"barriers": walls}, {"buildings": houses}):
        assert heard_along(0, **settings) == approx(heard_along(1e-3, **settings), abs=0.01)


@pytest.mark.parametrize("side", [1, -1])
def test_a_ray_along_the_edge_of_the_terrain_meets_its_ridge(side):
    heights = (-9, 0), (15, 0), (20, 5), (25, 0), (90, 0)
    terrain = contours(*([(x, 0, z), (x, 90 * side, z)] for x, z in heights))
    assert heard_along(0, terrain=terrain) == approx(heard_along(side, terrain=terrain), abs=0.01)


def test_a_source_against_a_facade_is_outside_it():
    house, receivers = (
        polygons((box(0, -5, 10, 9), {"roof": 6})),
        [(40, 0, 2), (-40, 0, 2), (0, 40, 2), (0, -40, 2)],
    )
    on, outside = (losses(site([machine(x, 0, 2)], receivers, buildings=house)) for x in (0, -1e-3))
    assert on == approx(outside, abs=0.01)


def test_faces_that_overlap_reflect_once():
    long, short = (wall(6, (x, 15), (40 - x, 15), absorption=(0.2,)) for x in (-50, 18))
    house = polygons((box(0, 15, 40, 25), {"roof": 6, "absorption": 0.2}))
    once = heard_along(0, barriers=(long,))
    for barriers in ((long, long), (long, short), (short, long)):
        assert heard_along(0, barriers=barriers) == approx(once)
    assert heard_along(0, barriers=(long,), buildings=house) == approx(once)

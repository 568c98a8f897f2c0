"""Values worked by hand from the standard's equations, and what must always hold."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from hicnom_py import compute_levels
from hicnom_py.acoustics.contract import engine_for, receiver_points
from hicnom_py.acoustics.iso9613.equations import air_db_per_km
from hicnom_py.task import AreaPoint, AreaSource, LinePoint, LineSource, PointSource, Receiver
from tests.acoustics.iso9613.slow import AIR, WAVES, add
from tests.acoustics.iso9613.towns import (
    FLAT,
    LEVEL,
    box,
    contours,
    grid,
    losses,
    machine,
    polygons,
    site,
    wall,
)

S, R = machine(0, 0, 2), (40, 0, 2)


def extra(receiver=R, source=S, **settings):
    """Return the attenuation beyond that of the open site."""
    return (losses(site([source], [receiver], **settings)) - losses(site([source], [receiver])))[0]


def test_air_gives_the_standards_table_2():
    found = [air_db_per_km(band, 20, 70) for band in range(8)]
    assert found == approx([0.1, 0.3, 1.1, 2.8, 5.0, 9.0, 22.9, 76.6], abs=0.05)


def test_a_level_at_50_ft_comes_back_over_hard_ground_in_either_unit():
    """Less under 0.2 dB for the air."""
    feet = replace(site([PointSource(0, 0, 5, 80, 500)], [(50, 0, 5)]), units="feet")
    metres = site([PointSource(0, 0, 1.524, 80, 500)], [(15.24, 0, 1.524)])
    assert 79.8 < compute_levels(feet).leq[0] == approx(compute_levels(metres).leq[0])
    assert compute_levels(feet).leq[0] < 80


def test_a_receiver_may_stand_over_a_source():
    """20 lg 10 + 11, less 3 for hard ground."""
    assert losses(site([S], [(0, 0, 12)]))[0] == approx(28 + AIR / 100, abs=0.001)


def test_cmet():
    """2 (1 - 10 x 4 / 400)."""
    assert extra((400, 0, 2), c0=2) == approx([1.8] * 8)


def test_a_later_ground_area_covers_an_earlier():
    """At 2 kHz, As + Ar = -1.5 (1 - Gs) - 1.5 (1 - Gr). Each is over the whole ray, 1/4 soft."""
    areas = polygons((box(-5, -5, 20, 5), {"g": 1}), (box(10, -9, 30, 9), {"g": 0}))
    assert extra(ground_areas=areas)[5] == approx(0.75)


def test_the_alternative_method():
    """Agr = 4.8 - (4 / 200) (17 + 1.5) = 4.43, and D-omega = 10 lg(1 + 40000 / 40016)."""
    found = losses(site([S], [(200, 0, 2)], ground_method="alternative"))[0]
    assert found - AIR / 5 == approx([57.021 + 4.43 - 3.009] * 8, abs=0.003)


@pytest.mark.parametrize("top", [5, 2.001, 1.5, 1])
def test_a_long_wall_above_and_below_the_sight_line(top):
    z = math.copysign(2 * math.hypot(20, top - 2) - 40, top - 2)
    kmet = math.exp(-math.sqrt((400 + (top - 2) ** 2) * 20 / z) / 2000) if z > 0 else 1
    expected = np.minimum(10 * np.log10(np.maximum(3 + 20 * z * kmet / WAVES, 1)), 20)
    assert extra(barriers=(wall(top, (20, -500), (20, 500)),)) == approx(expected, abs=1e-6)


def test_a_ridge_screens_as_a_wall_does_but_only_above_the_sight_line():
    def as_grid(top):
        return grid(lambda x, y: np.where(x == 20, top, 0))

    lines = [[(x, -90, z), (x, 90, z)] for x, z in ((-9, 0), (15, 0), (20, 5), (25, 0), (90, 0))]
    walled = extra(barriers=(wall(5, (20, -500), (20, 500)),))
    assert extra(terrain=as_grid(5)) == approx(walled, abs=1e-6)
    assert extra(terrain=contours(*lines)) == approx(walled, abs=1e-6)
    assert extra(terrain=as_grid(1.9)) == approx([0] * 8)


def test_a_narrow_wall_counts_only_for_shorter_waves():
    """2 m is between the wavelengths at 125 and 250 Hz."""
    found = extra(barriers=(wall(5, (20, -1), (20, 1)),))
    assert found[:2] == approx([0, 0]) and found[2:].min() > 0.3


def test_what_abuts_is_one_obstacle():
    whole = extra(barriers=(wall(5, (20, -6), (20, 8), absorption=(0.2,)),))
    sections = wall(5, *((20, y) for y in range(-6, 9)))
    apart = tuple(wall(5, (20, y + 1), (20, y + 0.01 * (y != -6))) for y in range(-6, 8))
    assert extra(barriers=(sections,)) == approx(whole)
    assert extra(barriers=apart) == approx(whole)
    house = extra(buildings=polygons((box(15, -6, 25, 9), {"height": 6})))
    terrace = polygons(*((box(15, y, 25, y + 3), {"height": 6}) for y in range(-6, 9, 3)))
    assert extra(buildings=terrace) == approx(house)


@pytest.mark.parametrize("side", [1, -1])
def test_a_ray_along_a_facade_is_as_one_just_beside_it(side):
    on, beside, through = (
        extra(buildings=polygons((box(15, side * y, 25, side * 9), {"height": 6}))) for y in (0, 1e-4, -1e-4)
    )
    assert on == approx(beside, abs=0.01) or on == approx(through, abs=0.01)


def test_a_sight_line_does_not_slip_between_what_abuts():
    walls = wall(5, (20, -6), (20, -0.01)), wall(5, (20, 8), (20, 0.01))
    assert extra(barriers=walls) == approx(extra(barriers=(wall(5, (20, -6), (20, 8)),)))
    pair = polygons((box(15, -6, 25, -0.01), {"height": 6}), (box(15, 0.01, 25, 9), {"height": 6}))
    assert extra(buildings=pair) == approx(extra(buildings=polygons((box(15, -6, 25, 9), {"height": 6}))))


def test_a_closed_yard_has_only_the_path_over_the_top():
    yard = polygons((box(-15, -15, 15, 15), box(-8, -8, 8, 8), {"roof": 9}))
    endless = polygons((box(8, -240, 15, 240), {"roof": 9}))
    assert extra(buildings=yard) == approx(extra(buildings=endless))


def test_a_reflection_is_an_image_source():
    """The image is 50 m off. A face 6 m high reflects waves under 6^2 (2 / 25) / 2 = 1.44 m: from 250 Hz."""
    direct, image = (100 - losses(site([source], [R]))[0] for source in (S, machine(0, 30, 2)))
    expected = np.where(WAVES < 1.44, direct - add([direct, image + 10 * math.log10(0.8)]), 0)
    for corners in ([(-50, 15), (90, 15)], [(x, 15) for x in range(90, -51, -1)]):
        assert extra(barriers=(wall(6, *corners, absorption=(0.2,)),)) == approx(expected, abs=1e-4)
    for outline in (box(0, 15, 40, 25), box(0, 25, 40, 15)):
        assert extra(buildings=polygons((outline, {"height": 6, "absorption": 0.2}))) == approx(
            expected, abs=1e-4
        )
    assert extra(barriers=(wall(6, (-50, 15), (90, 15)),)) == approx([0] * 8)


def test_a_line_in_the_open_is_its_integral():
    """At 63 Hz over hard ground: the mean of 1 / (100 + x^2) from -50 to 50 is atan(5) / 500."""
    line = LineSource((LinePoint(-50, 0, 2, LEVEL, 0.01), LinePoint(50, 0, 2, 0, 0)), 500, spectrum=FLAT)
    assert losses(site([line], [(0, 10, 2)]))[0, 0] == approx(
        8 - 10 * math.log10(math.atan(5) / 500), abs=0.02
    )


def test_lmax_is_the_machine_at_its_nearest():
    line = LineSource((LinePoint(-50, 0, 2, 70, 0.01), LinePoint(50, 0, 2, 0, 0)), 500, lmax=85)
    area = AreaSource((AreaPoint(-50, -9, 2, 18, 70), AreaPoint(50, -9, 2, 18, 0)), 500, lmax=85)
    for source, receiver, position in (
        (line, (7, 10, 2), (7, 0)),
        (area, (7, 10, 2), (7, 0)),
        (area, (7, -5, 9), (7, -5)),
    ):
        expected = compute_levels(site([PointSource(*position, 2, 85, 500)], [receiver])).leq[0]
        assert compute_levels(site([source], [receiver])).lmax[0] == approx(expected, abs=0.01)


def test_a_site_may_be_turned_moved_and_heard_backwards():
    def loss(turn, shift, backwards):
        def at(x, y):
            z = complex(x, y) * turn + shift
            return z.real, z.imag

        houses = polygons(
            ([at(*p) for p in box(10, -4, 18, 7)], {"height": 7}),
            ([at(*p) for p in box(-20, 14, 60, 22)], {"height": 9, "absorption": 0.2}),
        )
        s, r = [(*at(0, 0), 2), (*at(40, 3), 4)][:: -1 if backwards else 1]
        walls = (wall(4, at(25, -12), at(28, 0), at(25, 6)),)
        receiver = Receiver(*r, height=r[2])
        return losses(
            site([machine(*s, height=s[2])], [receiver], buildings=houses, barriers=walls, ground_factor=0.6)
        )

    assert loss(0.6 + 0.8j, 5e5 + 4e6j, False) == approx(loss(1, 0, False), abs=1e-4)
    assert loss(1, 0, True) == approx(loss(1, 0, False), abs=1e-4)


def test_two_receivers_at_one_point_keep_their_own_heights():
    """The lower HEIGHT loses more to porous ground. Each level is that of the receiver on its own."""
    loader = PointSource(0, 0, 86, 85, 500, "Loader", height=6)
    both = [Receiver(0, 600, 110, height=30), Receiver(0, 600, 110, height=2)]

    def leq(receivers):
        return compute_levels(replace(site([loader], receivers, ground_factor=1.0), units="feet")).leq

    assert leq(both) == approx([leq([receiver])[0] for receiver in both])
    assert leq(both) == approx([58.4, 56.5], abs=0.05)


def test_c_met_comes_off_leq_but_not_off_lmax():
    """C_met = 5 (1 - 10 (6 + 5) / 1000) = 4.45 dB. 70.6 dBA is this program's Lmax with a C0 of 0."""
    driver = PointSource(0, 0, 6, 90, 500, "Pile driver", lmax=101, height=6)
    receiver = Receiver(0, 1000, 5, height=5)
    task = replace(site([driver], [receiver], excess_attenuation=1.0, c0=5.0), units="feet")
    levels, downwind = compute_levels(task), compute_levels(replace(task, c0=0.0))
    assert levels.leq[0] == approx(downwind.leq[0] - 4.45)
    assert levels.lmax[0] == downwind.lmax[0] == approx(70.6, abs=0.05)
    averaged = engine_for(task, task.method).lmax_intensities(receiver_points(task), long_term=True)
    assert 10 * math.log10(averaged[0]) == approx(downwind.lmax[0] - 4.45)

"""What must hold on any site."""

import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.sites import area, in_metres, leq, machine, moved, random_site, road, site, wall

sites = st.integers(0, 10**6).map(random_site)
methods = st.sampled_from(["1981", "corrected"])
offsets = st.floats(-7e6, 7e6)


@given(sites, methods, st.floats(0, 7), st.sampled_from([1, -1]), offsets, offsets, st.floats(-500, 9000))
def test_moving_rotating_or_mirroring_changes_no_level(task, method, angle, mirror, east, north, up):
    cos, sin = math.cos(angle), math.sin(angle)
    other = moved(
        task, lambda x, y, z: (east + x * cos - y * sin, north + mirror * (x * sin + y * cos), z + up)
    )
    assert leq(other, method) == pytest.approx(leq(task, method), abs=0.001)


@given(sites, methods)
def test_feet_and_metres_agree(task, method):
    assert leq(in_metres(task), method) == pytest.approx(leq(task, method), abs=0.001)


@given(sites, st.permutations(range(3)))
def test_corrected_level_ignores_the_order_and_direction_of_barriers(task, order):
    barriers = tuple(wall(*task.barriers[k].points[::-1]) for k in order)
    assert leq(replace(task, barriers=barriers), "corrected") == pytest.approx(
        leq(task, "corrected"), abs=0.001
    )


@given(sites, st.integers(0, 2), st.floats(0.01, 30))
def test_raising_a_barrier_never_raises_a_corrected_level(task, k, lift):
    barriers = list(task.barriers)
    barriers[k] = wall(*((x, y, z + lift) for x, y, z in barriers[k].points))
    after = leq(replace(task, barriers=tuple(barriers)), "corrected")
    for higher, lower in zip(after, leq(task, "corrected"), strict=True):
        assert lower is None or higher <= lower + 1e-4


@given(sites, methods)
def test_a_second_equal_set_of_sources_adds_three_decibels(task, method):
    kinds = ("point_sources", "line_sources", "area_sources")
    doubled = replace(task, **{kind: getattr(task, kind) * 2 for kind in kinds})
    expected = [level and level + 10 * math.log10(2) for level in leq(task, method)]
    assert leq(doubled, method) == pytest.approx(expected)


@pytest.mark.parametrize("method", ["1981", "corrected"])
@pytest.mark.parametrize("angle", [0, 0.3, 1.1, 2.9])
@pytest.mark.parametrize(
    "source", [machine(0, 0), road((0, -200, 6), (0, 0, 6)), road((-99, 0, 6), (99, 0, 6))]
)
def test_ray_through_a_shared_vertex_is_shielded_once(source, angle, method):
    def turned(x, y, z):
        cos, sin = math.cos(angle), math.sin(angle)
        return 6500200 + x * cos - y * sin, 1850000 + x * sin + y * cos, z

    whole = site([(0, 100, 4)], source, wall((-100, 50, 15), (100, 50, 15)))
    for middle in ([(0, 50, 15)], [(0, 50, 15)] * 2):
        split = site([(0, 100, 4)], source, wall((-100, 50, 15), *middle, (100, 50, 15)))
        assert leq(moved(split, turned), method) == pytest.approx(leq(whole, method), abs=0.001)


def test_ray_that_touches_the_end_of_a_wall_is_shielded():
    touching, covering = (
        site([(0, 100, 4)], machine(0, 0), wall((-99, 50, 15), (x, 50, 15))) for x in (0, 9)
    )
    assert leq(touching) == pytest.approx(leq(covering))


def test_1981_uses_the_first_barrier_and_corrected_the_best():
    low, high = wall((-99, 30, 7), (99, 30, 7)), wall((-99, 60, 20), (99, 60, 20))
    both, first, second = (
        site([(0, 100, 4)], machine(0, 0), *walls) for walls in ((low, high), [low], [high])
    )
    assert leq(both, "1981") == pytest.approx(leq(first, "1981"))
    assert leq(both, "corrected") == pytest.approx(leq(second, "corrected"))


@pytest.mark.parametrize("method", ["1981", "corrected"])
def test_area_of_no_width_is_a_line(method):
    receivers = [(30, 80, 5), (400, 0, 5)]
    line = site(receivers, road((0, 0, 6), (200, 0, 6), level=83, density=1 / 200))
    assert leq(site(receivers, area((0, 0, 6, 0), (200, 0, 6, 0))), method) == pytest.approx(leq(line))


@pytest.mark.parametrize("method", ["1981", "corrected"])
@pytest.mark.parametrize("widths", [(0, 10), (10, 0), (10, 4)])
def test_small_area_far_away_is_a_point(widths, method):
    task = site([(5, 5000, 5)], area((0, 0, 6, widths[0]), (10, 0, 6, widths[1])))
    assert leq(task, method) == pytest.approx([83 - 40], abs=0.001)

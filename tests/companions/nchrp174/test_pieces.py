"""Solid barriers, cut into pieces. Expected values are hand-derived, as the comments show."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import least_squares

from hicnom_py.common.errors import InputError
from hicnom_py.companions.nchrp174.model import BarrierElement, Element
from hicnom_py.companions.nchrp174.pieces import ElementView, cut_pieces, drop_db
from hicnom_py.companions.nchrp174.sources import diffraction_db
from tests.companions.nchrp174.decks import (
    AT_ORIGIN,
    AUTOS,
    AUTOS_LEQ,
    ROAD,
    TRUCKS,
    TRUCKS_LEQ,
    VIEW,
    barrier,
    edge,
    leq_of,
    parts_of,
    receiver,
    result_of,
    road,
    wall,
)


@pytest.mark.parametrize("kind", "DERBG")
def test_a_wall_takes_the_mean_of_its_end_drops(kind):
    # Tires: F = (50, 50, 10), delta = 2 sqrt(5100) - sqrt(20000) = 1.4072, N = 1.2564, 14.036 dB.
    # Exhausts: F = (50.477, 50, 10), delta = 0.5037, N = 0.4497, 10.113 dB.
    (part,) = parts_of(ROAD, AUTOS, TRUCKS, wall(10, kind), AT_ORIGIN)
    assert part.shield[1:3] == approx((14.036, 10.113), abs=0.005)
    # The one sub-element has r1 = 141.4, which lowers the ground term by 5 log(sqrt 2) = 0.7526.
    assert part.tire_dba == approx(AUTOS_LEQ - 0.7526 - 14.036, abs=0.005)
    assert part.exhaust_dba == approx(TRUCKS_LEQ - 0.7526 - 10.113, abs=0.005)


@given(st.tuples(*[st.floats(-30, 30)] * 3), st.floats(-300, 300))
def test_drop_against_a_numerical_search_for_the_closest_points(heights, x):
    p, q, source = (-100, 40, heights[0]), (100, 70, heights[1]), (x, 200, heights[2])

    def on_edge(share):
        return [a + share * (b - a) for a, b in zip(p, q, strict=True)]

    def gap(shares):
        return [f - shares[1] * s for f, s in zip(on_edge(shares[0]), source, strict=True)]

    shares = least_squares(gap, [0.3, 0.3], method="lm", xtol=1e-14, ftol=1e-14).x
    top = on_edge(shares[0])
    delta = math.hypot(*top) + math.dist(top, source) - math.hypot(*source)
    expected = diffraction_db(math.copysign(delta, gap(shares)[2]) / 1.12)
    assert drop_db(BarrierElement("R", 1, 1, p, q), source) == approx(expected, abs=1e-3)


def test_an_edge_parallel_to_the_path_gives_nothing():
    assert drop_db(BarrierElement("R", 1, 1, (5, 0, 9), (5, 50, 9)), (0, 100, 0)) == 0


def test_a_top_exactly_on_the_line_of_sight_gives_5_db():
    assert parts_of(ROAD, AUTOS, wall(0), AT_ORIGIN)[0].shield.tire_db == approx(5)


@pytest.mark.parametrize(
    "idle",
    [
        wall(-0.01),
        wall(20, y=150),
        wall(20, y=-50),
        wall(20, y=0),
        barrier("R", (0, 20, 20), (0, 80, 20)),  # edge-on
        barrier("R", (200, 90, 20), (100, 200, 20)),  # enters the sector only behind the road
        wall(20, "S", y=150),
        wall(20, "S", y=-50),
    ],
)
def test_barriers_that_shield_nothing(idle):
    assert leq_of(ROAD, AUTOS, idle, AT_ORIGIN) == approx(AUTOS_LEQ, abs=1e-3)


def test_a_piece_under_one_degree_gives_no_shielding():
    def shielded(width):
        parts = parts_of(ROAD, AUTOS, barrier("R", (0, 50, 20), (width, 50, 20)), AT_ORIGIN)
        return any(part.shield.section for part in parts)

    assert not shielded(0.85) and shielded(0.9)  # 50 tan(1 degree) = 0.873


def test_only_the_part_above_the_line_of_sight_counts():
    pieces = cut_pieces(VIEW, [edge(-10, slope=0.05)])  # reaches Z = 0 at X = 200, in front of station 400
    assert (pieces[0].start, pieces[0].start_db, pieces[-1].end) == approx((400, 5, 1000))
    assert len(pieces) > 1
    assert all(abs(piece.end_db - piece.start_db) <= 2 for piece in pieces[:-1])


def test_a_long_wall_is_cut_at_the_perpendicular():
    def ends(start):
        view = ElementView((0, 0, 0), Element(1, 1, (start, 1000, 0), (300, 1000, 0)))
        return [
            piece.end
            for piece in cut_pieces(view, [BarrierElement("R", 1, 1, (-900, 500, 9), (900, 500, 9))])
        ]

    assert ends(-101) == approx([101, 401])
    assert ends(-99) == approx([399])


POINT = st.tuples(*[st.integers(-4, 4).map(lambda k: 100 * k)] * 2, st.sampled_from([0, 0, 8, 20, -20]))


@settings(max_examples=400)
@given(
    st.lists(POINT, min_size=2, max_size=3),
    st.lists(st.tuples(st.sampled_from("RRS"), POINT, POINT), max_size=3),
    POINT,
)
def test_sites_full_of_coincidences_give_a_level_or_a_reason(points, walls, listener):
    barriers = [barrier(kind, p, q, number=k) for k, (kind, p, q) in enumerate(walls, 1)]
    try:
        levels = result_of(road(*points), AUTOS, TRUCKS, *barriers, receiver(*listener)).levels
    except InputError as error:
        assert error.line
    else:
        assert levels.problem or 0 < levels.leq_dba < 120

"""The open road, L10 and the design evaluation. Expected values are hand-derived, as the comments show."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hicnom_py.companions.nchrp174.design import mitigations
from hicnom_py.companions.nchrp174.levels import SILENT, SPARSE, Sound, heard_at, levels_of
from hicnom_py.companions.nchrp174.results import evaluate
from hicnom_py.companions.nchrp174.sources import AUTO, HEAVY, diffraction_db
from tests.companions.nchrp174.decks import (
    AT_ORIGIN,
    AUTOS,
    AUTOS_LEQ,
    EXAMPLE,
    ROAD,
    TRUCKS,
    TRUCKS_LEQ,
    blocks_of,
    leq_of,
    parts_of,
    receiver,
    result_of,
    road,
    traffic,
)

SITE = blocks_of(EXAMPLE.read_text())[1]


@pytest.mark.parametrize(
    ("cards", "expected"),
    [
        ((ROAD, AUTOS, AT_ORIGIN), AUTOS_LEQ),
        ((ROAD, traffic(2, 1000, 50), AT_ORIGIN), AUTOS_LEQ + 10),
        ((ROAD, TRUCKS, AT_ORIGIN), TRUCKS_LEQ),
        ((ROAD, AUTOS, receiver(0, 0, 0, 5, 2)), AUTOS_LEQ + 0.3051),  # reflective: no ground term
        ((ROAD, AUTOS, receiver(0, 0, 0, 10, 1)), AUTOS_LEQ + 0.3051),  # high: none, and Z is not raised
        ((ROAD, AUTOS, receiver(0, 0, 0, 9.9, 1)), AUTOS_LEQ),
        ((road((-100, 100, 0), (100, 100, 0), surface=2), AUTOS, AT_ORIGIN), AUTOS_LEQ - 5),
        ((road((-100, 100, 0), (100, 100, 0), surface=3), TRUCKS, AT_ORIGIN), TRUCKS_LEQ + 5),
        ((road((-100, 60, 80), (100, 60, 80)), AUTOS, AT_ORIGIN), AUTOS_LEQ),  # D = 100 on the slant
    ],
)
def test_leq_of_an_open_road(cards, expected):
    assert leq_of(*cards) == approx(expected, abs=1e-3)


@pytest.mark.parametrize(
    ("rise", "flows", "expected"),
    [
        (14, (AUTOS, TRUCKS), 7.9763),  # G = 1400 / hypot(200, 14) = 6.9829; 6.6 - 3.3 log 50 = 0.9934
        (-14, (AUTOS, TRUCKS), 7.9763),
        (14, (AUTOS,), 0),
        (1.9, (AUTOS, TRUCKS), 0),
    ],
)
def test_grade_needs_trucks_and_one_percent(rise, flows, expected):
    flat, steep = (
        leq_of(road((-100, 100, 0), (100, 100, rise), gradient=code), *flows, AT_ORIGIN) for code in (1, 2)
    )
    assert steep - flat == approx(expected, abs=1e-3)


def test_a_road_seen_end_on_uses_the_small_angle_law():
    # 0.16 degree. r1 = 1000.05, r2 = 1400.036: 10 log(1/r1 - 1/r2) - 5 = -40.4411; ground -5.3053.
    assert leq_of(road((1000, 10, 0), (1400, 10, 0)), AUTOS, AT_ORIGIN) == approx(
        68.9691 + 2 + 13.0103 - 40.4411 - 5.3053, abs=1e-3
    )


def test_only_a_small_angle_is_dropped_for_equal_distances():
    assert parts_of(road((-5, 5000, 0), (5, 5000, 0)), AUTOS, AT_ORIGIN) == []
    (part,) = parts_of(road((-5, 100, 0), (5, 100, 0)), AUTOS, AT_ORIGIN)
    assert part.angle == approx(2 * math.atan(0.05))


def test_stretches_are_cut_at_the_foot_and_halved():
    # r is 100, 141, 224 and 412 at 0, 100, 200 and 400 ft; 412 / 224 is over 1.6, so 300 is a cut too.
    parts = parts_of(road((-50, 100, 0), (400, 100, 0)), AUTOS, AT_ORIGIN)
    assert [part.end[0] for part in parts] == approx([0, 100, 200, 300, 400])


@pytest.mark.parametrize(
    ("volume", "offset"),
    [
        (8000, 1),
        (7999, 2),
        (1500, 2),
        (1499, 3),
        (100, 3),
        (99, 1),
        (25, 1),
        (24, -2),
        (12.5, -2),
        (12, -5),
        (5, -5),
    ],
)
def test_l10_classes(volume, offset):
    levels = result_of(ROAD, traffic(1, volume, 50), AT_ORIGIN).levels  # V D / S = 2 V
    assert levels.l10_dba - levels.leq_dba == approx(offset)


def test_sparse_traffic():
    assert result_of(ROAD, traffic(1, 4.9, 50), AT_ORIGIN).levels == (None, None, SPARSE)
    assert result_of(ROAD, AT_ORIGIN).levels == (None, None, SILENT)
    # L10 of the cars is 63.66. 4 trucks give an Leq of 53.72, 9.95 dB below it; 3.9 give 53.61.
    assert result_of(ROAD, AUTOS, traffic(3, 4, 50), AT_ORIGIN).levels.problem == SPARSE
    assert leq_of(ROAD, AUTOS, traffic(3, 3.9, 50), AT_ORIGIN) == approx(AUTOS_LEQ, abs=1e-3)


@pytest.mark.parametrize(
    ("fresnel", "expected"),
    # N = 1: x = 2.5066, tanh x = 0.98679. N = -0.1: x = 0.79267, tan x = 1.01464.
    [(0, 5), (1, 13.097), (100, 20), (-0.1, 2.856), (-0.21, 0)],
)
def test_diffraction(fresnel, expected):
    assert diffraction_db(fresnel) == approx(expected, abs=1e-3)


def test_design_evaluation_shares_the_goal_by_angle():
    # Each half has tire 57.654 and exhaust 64.685. Allowed: 60 - 6 + 10 log(1/2) = 50.990.
    result = result_of(ROAD, AUTOS, TRUCKS, receiver(0, 0, 0, 5, 1, 60))
    assert [mitigation[1:] for mitigation in result.mitigations] == [approx((6.664, 13.695), abs=1e-3)] * 2
    # With tires the louder, 3 dB less is allowed.
    result = result_of(ROAD, AUTOS, receiver(0, 0, 0, 5, 1, 60))
    assert [mitigation[1:] for mitigation in result.mitigations] == [approx((9.664, 0), abs=1e-3)] * 2
    assert result.excess_db == approx(AUTOS_LEQ + 3 - 60, abs=1e-3)


@pytest.mark.parametrize(
    ("levels", "noisy"),
    [
        ([51.9] * 40, 0),  # set(32) starts at 70 - 18
        ([52.1] * 40, 40),
        ([53.0] * 3, 3),  # set(25) is the first empty one, and set(26) starts at 52.85
        ([70, 62.5, 61.5, 55], 3),  # set(4) has 3 members, so set(5) is taken
        ([70, 61.5, 60.5, 55], 1),  # set(2) is the first with enough, so set(3) is taken
    ],
)
def test_which_sub_elements_are_noisy(levels, noisy):
    """set(2) to set(5) start at 63.99, 62.23, 60.98 and 60.01."""
    part = parts_of(ROAD, AUTOS, AT_ORIGIN)[0]
    heard = [part._replace(sounds=(Sound(HEAVY if k else AUTO, leq, 3),)) for k, leq in enumerate(levels)]
    assert len(mitigations(heard, 70)) == noisy


@given(st.floats(0, 7), st.sampled_from([1, -1]), st.floats(-7e6, 7e6), st.integers(0, 64))
def test_turning_mirroring_or_moving_the_example_changes_no_level(turn, mirror, shift, k):
    def moved(point):
        x, y = point[0], mirror * point[1]
        cos, sin = math.cos(turn), math.sin(turn)
        return x * cos - y * sin + shift, x * sin + y * cos - shift / 3, point[2] + 500

    # The example has receivers exactly in line with the ends of rows, so stand a little aside.
    x, y, z = SITE.receivers[k].point
    listener = SITE.receivers[k]._replace(point=(x + 0.37, y + 0.11, z))
    other = SITE._replace(
        elements=[e._replace(start=moved(e.start), end=moved(e.end)) for e in SITE.elements],
        barriers=[b._replace(points=tuple(map(moved, b.points))) for b in SITE.barriers],
        receivers=[listener._replace(point=moved(listener.point))],
    )
    assert evaluate(other)[0].levels[:2] == approx(levels_of(heard_at(listener, SITE))[:2], abs=1e-3)

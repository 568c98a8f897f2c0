"""The integrals, against closed forms and against scipy's adaptive quadrature in the report's own angle."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from hicnom_py.common.decibels import level
from hicnom_py.companions.snap.geometry import Directions
from hicnom_py.companions.snap.levels import HARD, SOFT, l10_excess_db, open_spreading, shielded_spreading

ANGLES = (
    st.tuples(st.floats(-1.57, 1.57), st.floats(-1.57, 1.57)).map(sorted).filter(lambda a: a[1] - a[0] > 1e-6)
)


def span(angles):
    return Directions(*(math.asinh(math.tan(angle)) for angle in angles))


@pytest.mark.parametrize("alpha", [-0.9, -0.5, 0, 0.5, 1, 10])
def test_an_endless_lane_gives_the_beta_function(alpha):
    exact = math.sqrt(math.pi) * math.gamma((alpha + 1) / 2) / math.gamma(alpha / 2 + 1)
    assert level(open_spreading(Directions(-300, 300), 15.2, alpha)) == pytest.approx(level(exact), abs=1e-4)


@given(ANGLES, st.floats(-0.99, 10))
def test_open_ground_matches_quadrature(angles, alpha):
    expected = 0.5 ** (1 + alpha) * quad(lambda phi: math.cos(phi) ** alpha, *angles, epsabs=0, limit=200)[0]
    assert level(open_spreading(span(angles), 30.4, alpha)) == pytest.approx(level(expected), abs=1e-4)


@pytest.mark.parametrize("epsilon", [0, 1])
@pytest.mark.parametrize("delta", [-30, -1, -0.08, -0.05, -1e-4, 1e-9, 0.01, 0.5, 1.57, 3, 200])
@pytest.mark.parametrize("angles", [(-1.5707, 1.5707), (-0.3, 1.2), (1.5, 1.57)])
def test_shielding_matches_quadrature(angles, delta, epsilon):
    def passing(phi):
        n = 3.207 * delta * math.cos(phi)
        x, c = math.sqrt(2 * math.pi * abs(n)), 10 ** (-0.5 - 0.3 * epsilon)
        if n <= -0.1916 - 0.0635 * epsilon:
            return 1
        if n < 0:
            return c * (math.tan(x) / x) ** 2
        return c * (math.tanh(x) / x) ** 2 if n < 5.03 else 10 ** (-2 - 0.3 * epsilon)

    # Points near the ends keep quad from stepping over the narrow stretches where the value changes.
    points = [phi for phi in (-1.57, -1.56, -1.5, 1.5, 1.56, 1.57) if angles[0] < phi < angles[1]]
    expected = quad(passing, *angles, points=points, epsabs=0, epsrel=1e-7, limit=500)[0]
    found = shielded_spreading(span(angles), 15.2, delta, epsilon)
    assert level(found) == pytest.approx(level(expected), abs=1e-4)


@pytest.mark.parametrize(("epsilon", "loss_db"), [(0, 5), (1, 8)])
def test_a_grazing_path_loses_5_db_at_a_screen_and_8_at_a_berm(epsilon, loss_db):
    assert level(shielded_spreading(span((0, 1)), 15.2, 0, epsilon)) == pytest.approx(-loss_db)


@pytest.mark.parametrize(
    ("density", "curve", "expected"),
    [
        (0.1, HARD, -18.85876),  # u - v
        (1, HARD, -8.98),  # u
        (10, SOFT, -1.5876),  # u + v
        (81.1, HARD, 3.3943),  # a = 10 k: 9.87876 / 10^0.46395
        (128.25, SOFT, 3.7831),  # 14.6924 / 10^0.589241
    ],
)
def test_both_branches_of_the_l10_curves(density, curve, expected):
    assert l10_excess_db(density, curve) == pytest.approx(expected, abs=1e-4)

"""The single equations, against scipy and closed forms."""

import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import beta, betainc

from hicnom_py.acoustics.hicnom.diffraction import barrier_loss_db, path_difference, transmission
from hicnom_py.acoustics.hicnom.rules import RULES
from hicnom_py.acoustics.hicnom.spreading import line_spreading
from hicnom_py.acoustics.hicnom.sums.quadrature import FOR_MAPS, FOR_TABLES, integrate
from tests.brute_force import FRESNEL, LOSS

EXPONENTS = [0, 1 / 6, 0.25, 0.5, 1]


def line(start, end, offset, exponent, dtype=float):
    return line_spreading(*np.array([[start], [end], [offset]], dtype), exponent)[0]


@pytest.mark.parametrize("n", EXPONENTS)
@pytest.mark.parametrize(("start", "end", "d"), [(-500, 300, 50), (0, 40, 100), (200, 900, 30), (-80, -1, 2)])
def test_line_integral_is_the_incomplete_beta_function(start, end, d, n):
    def from_perpendicular(s):
        return math.copysign(betainc(0.5, n + 0.5, s * s / (s * s + d * d)) * beta(0.5, n + 0.5) / 2, s)

    expected = 50 * (50 / d) ** (1 + 2 * n) * (from_perpendicular(end) - from_perpendicular(start))
    assert line(start, end, d, n) == pytest.approx(expected, rel=1e-8)
    assert line(start, end, d, n, np.float32) == pytest.approx(expected, rel=5e-4)  # 0.002 dB


@pytest.mark.parametrize("n", EXPONENTS)
@pytest.mark.parametrize("d", [0, 1e-9, 1e-4, 0.09, 0.11, 1, 10, 1e4])
def test_line_integral_is_smooth_down_to_end_on(d, n):
    expected = quad(lambda s: (2500 / (s * s + d * d)) ** (1 + n), 20, 700, epsabs=0, epsrel=1e-11)[0]
    assert line(20, 700, d, n) == pytest.approx(expected, rel=1e-7)
    assert line(-700, -20, -d, n) == pytest.approx(expected, rel=1e-7)


def loss(fresnel, method):
    return -10 * np.log10(transmission(np.array(fresnel, float), RULES[method]))


@pytest.mark.parametrize("method", RULES)
def test_barrier_loss_follows_the_published_table(method):
    fresnel = np.linspace(-0.5, 1, 1201)
    assert loss(fresnel, method) == pytest.approx(np.interp(fresnel, FRESNEL, LOSS), abs=1e-9)


def test_above_the_table_1981_keeps_its_slip_and_corrected_is_capped():
    assert loss([2, 10, 1000], "1981") == pytest.approx([13.30103, 14, 16])  # 13 + log N
    assert loss([2, 10, 1000], "corrected") == pytest.approx([16.0103, 20, 20])  # 13 + 10 log N


@pytest.mark.parametrize("method", RULES)
def test_the_fast_curve_is_the_plain_one(method):
    fresnel = np.concatenate((np.linspace(-0.5, 1.5, 801), np.geomspace(1, 1e4, 200)))
    assert loss(fresnel, method) == pytest.approx(barrier_loss_db(fresnel, RULES[method]), abs=1e-9)


def test_path_difference_is_signed():
    # Two 3-4-5 triangles over a base of 8.
    deltas = path_difference(np.array([4.0, 4]), np.array([3.0, -3]), np.array([8.0, 8]), np.zeros(2))
    assert deltas == pytest.approx([2, -2])


def test_small_path_difference_survives_single_precision_on_a_long_path():
    expected = 2 * math.hypot(5000, 4) - 10_000
    assert path_difference(*np.float32([[5000], [4], [10_000], [0]]))[0] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(("precision", "error"), [(FOR_TABLES, 1e-4), (FOR_MAPS, 3e-3)])
def test_quadrature_finds_a_kink_anywhere(precision, error):
    kinks = np.linspace(0.01, 0.99, 197)
    found = integrate(lambda u, which: [0.1 + np.abs(u - kinks[which])], precision)
    assert found == pytest.approx(0.1 + (kinks**2 + (1 - kinks) ** 2) / 2, rel=error)

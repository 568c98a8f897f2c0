"""Sound over open ground, from a point and from a line. Arrays broadcast against one another."""

import math
from functools import lru_cache

import numpy as np

from hicnom_py.geometry.arrays import Floats

REFERENCE_FT = 50.0
_TINY_FT2 = 1e-18


def point_spreading(distance_ft2: Floats, exponent: float) -> Floats:
    """Return the intensity at a squared distance r², relative to that at 50 ft.

        I / I0 = (50² / r²)^(1 + n)

    The report's section 2.1.1 (page 2), equation 1.
    """
    return (REFERENCE_FT**2 / distance_ft2) ** (1 + exponent)


def open_ground_factor(distance_ft: Floats, exponent: float) -> Floats:
    """Return the factor of ``point_spreading`` that is the ground's doing: (50 / r)^(2n)."""
    return (REFERENCE_FT / distance_ft) ** (2 * exponent)


def line_spreading(start_ft: Floats, end_ft: Floats, offset_ft: Floats, exponent: float) -> Floats:
    """Return the integral of ``point_spreading`` along a line [ft].

        integral of (50² / (s² + d²))^(1 + n) ds  =  50 (50 / d)^(1 + 2n) x integral of cos^(2n) p dp

    s runs from the start to the end, measured from where the perpendicular meets the line. Its length d is
    the offset; p is the angle from it. The report's section 2.1.2 (page 2), equations 2 and 3,
    in closed form as 4 to 11; Figure 1 (page 3); section 5.2.16 (LINSRC).

    Here it is a difference of two integrals out to infinity. Each is r^-(1+2n) times a smooth function of
    |s| / r, so one formula holds from broadside to end-on.
    """
    coefficients = _tail_polynomial(exponent, 6 if start_ft.dtype == np.float32 else 14)
    offset2 = offset_ft * offset_ft
    offset2 += _TINY_FT2
    total = _tail(start_ft, offset2, exponent, coefficients)
    total -= _tail(end_ft, offset2, exponent, coefficients)
    abreast = np.signbit(start_ft) != np.signbit(end_ft)
    if abreast.any():
        whole_line = _falloff(offset2, exponent)
        whole_line *= abreast
        whole_line *= 2 * coefficients[-1]
        total += whole_line
    return total


def _falloff(distance_ft2: Floats, exponent: float) -> Floats:
    """Return r^-(1+2n). numpy's log and exp together are faster than its power."""
    power = np.log(distance_ft2)
    power *= -0.5 - exponent
    return np.exp(power, out=power)


def _tail(along_ft: Floats, offset_ft2: Floats, exponent: float, coefficients: tuple[float, ...]) -> Floats:
    """Return the integral from a point on the line to the infinity on its side, with that side's sign."""
    distance2 = along_ft * along_ft
    distance2 += offset_ft2
    cosine = np.abs(along_ft)
    cosine /= np.sqrt(distance2)
    total = cosine * coefficients[0]
    for coefficient in coefficients[1:-1]:
        total += coefficient
        total *= cosine
    total += coefficients[-1]
    total *= _falloff(distance2, exponent)
    return np.copysign(total, along_ft, out=total)


@lru_cache(maxsize=32)
def _tail_polynomial(exponent: float, degree: int) -> tuple[float, ...]:
    """Interpolate the tail's smooth factor at Chebyshev points of [0, 1]; highest power first.

    Plain Python, because numpy's fitting would wake OpenBLAS and its buffers.
    """
    nodes = [(1 - math.cos(math.pi * k / degree)) / 2 for k in range(degree + 1)]
    newton = [_tail_factor(node, exponent) for node in nodes]
    for order in range(1, degree + 1):
        for k in range(degree, order - 1, -1):
            newton[k] = (newton[k] - newton[k - 1]) / (nodes[k] - nodes[k - order])
    powers = [newton[-1]]
    for node, term in zip(nodes[-2::-1], newton[-2::-1], strict=True):
        powers = [a - node * b for a, b in zip([*powers, term], [0.0, *powers], strict=True)]
    return tuple(powers)


def _tail_factor(cosine: float, exponent: float) -> float:
    """The incomplete beta function as a series: 50^(2+2n) 2F1(1, 2n+1; n+3/2; (1-c)/2) / (2n+1)."""
    term = total = 1.0
    for k in range(70):
        term *= (2 * exponent + 1 + k) / (exponent + 1.5 + k) * (1 - cosine) / 2
        total += term
    return REFERENCE_FT ** (2 + 2 * exponent) * total / (2 * exponent + 1)

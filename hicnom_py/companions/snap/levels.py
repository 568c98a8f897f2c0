"""The equations of SNAP 1.0, as its listing has them (FHWA-RD-78-139). Energy is 10^(L/10)."""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from hicnom_py.common.decibels import intensity
from hicnom_py.companions.snap.geometry import Directions
from hicnom_py.companions.snap.model import VehicleType

REFERENCE_M = 15.2  # D0. The report's prose says 15, but its printed results need 15.2.
_FRESNEL_PER_M = 3.207  # 2 / wavelength, for 550 Hz at 343 m/s
_DEEP_SHADOW = 5.03  # the Fresnel number past which a barrier does no better

# The eight-point Gauss-Legendre rule on [-1, 1], as (node, weight). numpy would triple this command's memory.
_GAUSS = tuple(
    (sign * node, weight)
    for node, weight in (
        (0.1834346424956498, 0.3626837833783620),
        (0.5255324099163290, 0.3137066458778873),
        (0.7966664774136267, 0.2223810344533745),
        (0.9602898564975363, 0.1012285362903763),
    )
    for sign in (-1, 1)
)


class Curve(NamedTuple):
    """A fit of L10 - Leq to the traffic's density."""

    u: float
    v: float
    k: float
    w: float


HARD = Curve(-8.98, 9.87876, 8.11, 0.46395)
SOFT = Curve(-16.28, 14.6924, 12.825, 0.589241)


def lane_strength(vehicle: VehicleType, speed_kmh: float, per_hour: float, adjustment_db: float) -> float:
    """Return K, the energy that each radian of a lane gives at the reference distance.

        L0 = A + B log S + adjustment        one vehicle's level at D0 [dBA]
        K  = 10^(L0/10) N D0 / (1000 S T)

    S is the speed [km/h], N / T the vehicles an hour, and D0 = 15.2 m.
    """
    emission_db = vehicle.a + vehicle.b * math.log10(speed_kmh) + adjustment_db
    return intensity(emission_db) * per_hour * REFERENCE_M / (1000 * speed_kmh)


def open_spreading(span: Directions, distance_m: float, alpha: float) -> float:
    """Return E / K for a part of a lane with no barrier.

        E / K = (D0/D)^(1 + alpha) * integral of cos(phi)^alpha d phi

    D is the distance to the lane's line [m], alpha the ground parameter, and phi runs over the span [rad].
    """
    return (REFERENCE_M / distance_m) ** (1 + alpha) * _integral(lambda cosine: cosine**alpha, span)


def shielded_spreading(
    span: Directions, distance_m: float, path_difference_m: float, epsilon: float
) -> float:
    """Return E / K behind the barrier, where the ground has no effect.

        E / K = (D0/D) * integral of F(n) d phi,    n = 3.207 delta cos(phi)

    D is the distance to the source's line [m], delta the path difference square to that line [m], and F the
    ``transmission``.
    """
    peak = _FRESNEL_PER_M * path_difference_m
    # The transmission has a corner where it levels off, so each side of that is integrated by itself.
    ratio = peak / (_DEEP_SHADOW if peak > 0 else _clear_view(epsilon))
    corners = (-math.acosh(ratio), math.acosh(ratio)) if ratio > 1 else ()
    edges = [span.start, *(u for u in corners if span.start < u < span.end), span.end]
    pieces = (
        _integral(lambda cosine: transmission(peak * cosine, epsilon), Directions(*ends))
        for ends in pairwise(edges)
    )
    return REFERENCE_M / distance_m * sum(pieces)


def _clear_view(epsilon: float) -> float:
    """Return the Fresnel number below which the barrier does nothing."""
    return -0.1916 - 0.0635 * epsilon


def transmission(fresnel: float, epsilon: float) -> float:
    """Return F, the fraction of the energy that passes the barrier at the Fresnel number n.

        F = 1                          n <= -0.1916 - 0.0635 epsilon
            c (tan x / x)^2            from there to n = 0, where F = c
            c (tanh x / x)^2           0 < n < 5.03
            10^(-2 - 0.3 epsilon)      n >= 5.03

    x = sqrt(2 pi |n|) and c = 10^(-0.5 - 0.3 epsilon). Epsilon is 0 for a thin screen and 1 for a berm.
    """
    if fresnel >= _DEEP_SHADOW:
        return intensity(-20 - 3 * epsilon)
    if fresnel <= _clear_view(epsilon):
        return 1.0
    x = math.sqrt(math.tau * abs(fresnel))
    bend = (math.tanh(x) if fresnel > 0 else math.tan(x)) / x if x else 1.0
    return intensity(-5 - 3 * epsilon) * bend * bend


def l10_excess_db(density: float, curve: Curve) -> float:
    """Return L10 - Leq [dB].

        u + v log a                a <= k
        v log(a/k) / (a/k)^w       a > k

    The density is a = N D / (S T), in vehicles x m / km; the fit holds from 1 up.
    """
    if density <= curve.k:
        return curve.u + curve.v * math.log10(density)
    return curve.v * math.log10(density / curve.k) / (density / curve.k) ** curve.w


def _integral(function: Callable[[float], float], span: Directions) -> float:
    """Integrate function(cos phi) d phi, which is function(sech u) sech u du, to better than 0.0001 dB.

    In u every integrand here is smooth, even cos^alpha with alpha near -1, so panels of width 1 suffice.
    """
    panels = math.ceil(span.end - span.start)
    if panels <= 0:
        return 0.0
    half = (span.end - span.start) / panels / 2
    total = 0.0
    for panel in range(panels):
        middle = span.start + (2 * panel + 1) * half
        for node, weight in _GAUSS:
            cosine = 1 / math.cosh(middle + half * node)
            total += weight * cosine * function(cosine)
    return total * half

"""What a barrier takes from one ray.

The report's section 2.1.4 (page 7), with 5.2.15 (DIFRAC) and 6.2 (page 52); after Maekawa, and Kurze and
Anderson. It numbers no equation. All arrays have one shape, with an entry for each ray.
"""

import math

import numpy as np

from hicnom_py.acoustics.hicnom.rules import MethodRules
from hicnom_py.geometry.arrays import Floats

HALF_SOUND_SPEED_FT_S = 580.0  # the Fresnel number is N = path difference x frequency / this
_FRESNEL = (-0.3, -0.2, -0.1, -0.05, -0.01, 0, 0.01, 0.05, 0.1, 0.2, 0.4, 0.6, 0.8, 1)
_LOSS_DB = (0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10.5, 11.5, 12.4, 13)


def path_difference(to_wall_ft: Floats, top_ft: Floats, to_source_ft: Floats, source_ft: Floats) -> Floats:
    """Return the path-length difference from receiver R over a wall's top T to source Q [ft].

        delta = |RT| + |TQ| - |RQ|, in 3-D; negative if T is below the line RQ

    Distances are in plan from the receiver, and heights are above it. Summing what each leg adds to its
    plan length, not the legs themselves, keeps a small difference exact on a long path.
    """
    delta = _rise(to_wall_ft, top_ft)
    delta += _rise(np.abs(to_source_ft - to_wall_ft), source_ft - top_ft)
    delta -= _rise(to_source_ft, source_ft)
    return np.negative(delta, out=delta, where=top_ft * to_source_ft < source_ft * to_wall_ft)


def _rise(run: Floats, height: Floats) -> Floats:
    """Return hypot(run, height) - run, as height² / (hypot(run, height) + run)."""
    height2 = height * height
    both = run * run
    both += height2
    both += 1e-20
    np.sqrt(both, out=both)
    both += run
    return np.divide(height2, both, out=both)


def barrier_loss_db(fresnel: Floats, rules: MethodRules) -> Floats:
    """Return the loss at a Fresnel number N [dB].

    N up to 1:  the table, linear between its entries, and 0 below it
    N above 1:  13 + decade_db x log N, and at most most_loss_db
    """
    loss = np.interp(fresnel, _FRESNEL, _LOSS_DB) + rules.decade_db * np.log10(np.maximum(fresnel, 1))
    return np.minimum(loss, rules.most_loss_db)


# The same curve, made fast. Every entry of the table is at a multiple of 0.01, so a copy at that step gives
# the same straight lines with no search. It holds the natural logarithm of the attenuation factor.
_NEPERS_PER_DB = -math.log(10) / 10
_STEPS_PER_UNIT, _STEPS_BELOW_ZERO = 100, 30
_STEPS = _NEPERS_PER_DB * np.interp(np.arange(-30, 102) / _STEPS_PER_UNIT, _FRESNEL, _LOSS_DB)
_STEPS_AND_SLOPES = {np.dtype(kind): (_STEPS.astype(kind), np.diff(_STEPS).astype(kind)) for kind in "fd"}


def transmission(fresnel: Floats, rules: MethodRules) -> Floats:
    """Return a barrier's attenuation factor, the fraction of a ray's intensity that passes:

    10^(-barrier_loss_db / 10)
    """
    steps, slopes = _STEPS_AND_SLOPES[fresnel.dtype]
    position = np.clip(fresnel, _FRESNEL[0], _FRESNEL[-1])
    position *= _STEPS_PER_UNIT
    position += _STEPS_BELOW_ZERO
    whole = np.trunc(position)
    step = whole.astype(np.intp)

    log_factor = np.subtract(position, whole, out=position)
    log_factor *= slopes.take(step, mode="clip")
    log_factor += steps.take(step, mode="clip")

    above_table = np.log(np.maximum(fresnel, 1.0, out=whole), out=whole)
    above_table *= rules.decade_db / 10
    log_factor -= above_table
    if math.isfinite(rules.most_loss_db):
        np.maximum(log_factor, _NEPERS_PER_DB * rules.most_loss_db, out=log_factor)
    return np.exp(log_factor, out=log_factor)

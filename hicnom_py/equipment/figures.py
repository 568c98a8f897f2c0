"""Levels and usage as studies and data sheets give them."""

import math
from collections.abc import Sequence

from hicnom_py.common.decibels import energy_sum
from hicnom_py.common.numbers import Range
from hicnom_py.task.model import A_WEIGHTS_DB, OCTAVES_HZ, POWER_OVER_LEVEL_DB

REFERENCE_M = 15.24  # 50 ft
DISTANCE = Range(0.1, 10_000)
USAGE = Range(0.001, 100)


def level_from_power(lwa_db: float) -> float:
    """Return the level at 50 ft of a sound power, spread over a hemisphere [dBA].

    L = LW - 31.66
    """
    return round(lwa_db - POWER_OVER_LEVEL_DB, 2)


def level_from_distance(level_dba: float, distance_m: float) -> float:
    """Return the level at 50 ft of one that was measured at another distance [dBA].

    L = level + 20 log(distance / 50 ft)
    """
    return round(level_dba + 20 * math.log10(distance_m / REFERENCE_M), 2)


def delta_from_usage(usage_percent: float) -> float:
    """Return how far below full power a machine averages if it is at full power for part of the time [dB].

    delta = -10 log(usage / 100)
    """
    return 10 * math.log10(100 / usage_percent)


def _weighted(spectrum: Sequence[float]) -> list[float]:
    return [band + weight for band, weight in zip(spectrum, A_WEIGHTS_DB, strict=True)]


def a_weighted(spectrum: Sequence[float]) -> float:
    """Return the A-weighted sum of eight unweighted octave levels [dBA]."""
    return round(energy_sum(_weighted(spectrum)), 2)


def loudest_octave_hz(spectrum: Sequence[float]) -> float:
    """Return the octave that adds most to the A-weighted level."""
    return max(zip(_weighted(spectrum), OCTAVES_HZ, strict=True))[1]

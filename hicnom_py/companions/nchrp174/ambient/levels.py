"""Appendix C: percentile levels, with confidence limits, from readings tallied in 2 dB windows."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from hicnom_py.common.decibels import intensity, level
from hicnom_py.companions.nchrp174.ambient.model import Reading

NORMAL_DEVIATES = {95: 1.96, 99: 2.58}
BATCH = 50
WINDOW_DB, WIDEST_DB = 2, 6


class Percentile(NamedTuple):
    """A level, its confidence limits, and the ranks of the three test samples, from the loudest."""

    level_dba: int
    lower_dba: int
    upper_dba: int
    ranks: tuple[int, int, int]
    enough: bool


def window_of(level_dba: float) -> int:
    """Return the even level at the bottom of a reading's window. One on an edge goes up (inferred)."""
    return WINDOW_DB * math.floor(level_dba / WINDOW_DB)


def tally(readings: Sequence[Reading]) -> Counter[int]:
    windows: Counter[int] = Counter()
    for level_dba, times in readings:
        windows[window_of(level_dba)] += times
    return +windows


def count_interval(samples: int, percent: int, confidence: int) -> tuple[float, float]:
    """Return the range of how many readings may lie above the true level, to 0.1 (Tables C-5 to C-8).

        low, high = n p -/+ z sqrt(n p (1 - p))

    n is the number of readings and p = percent / 100. z is 1.96 for 95% confidence and 2.58 for 99%.
    """
    expected = samples * percent / 100
    half_width = NORMAL_DEVIATES[confidence] * math.sqrt(expected * (100 - percent) / 100)
    return round(max(0.0, expected - half_width), 1), round(expected + half_width, 1)


def sample_ranks(samples: int, percent: int, confidence: int) -> tuple[int, int, int]:
    """Return the ranks that give the upper limit, the level and the lower limit (Tables C-1 to C-4).

        max(1, floor(low)),   n p,   ceil(high)

    They count from the loudest reading. The rounding is inferred from those tables.
    """
    low, high = count_interval(samples, percent, confidence)
    return max(1, math.floor(low)), max(1, (samples * percent + 50) // 100), min(samples, math.ceil(high))


def percentile(windows: Counter[int], percent: int, confidence: int) -> Percentile:
    """Return the level exceeded ``percent`` of the time [dBA]: the centre of the middle sample's window.

    Its limits are the top of the loud sample's window and the bottom of the quiet one's.
    """
    ranks = sample_ranks(windows.total(), percent, confidence)
    loud, middle, quiet = (_window_at(windows, rank) for rank in ranks)
    enough = windows.total() >= BATCH and loud + WINDOW_DB - quiet <= WIDEST_DB
    return Percentile(middle + WINDOW_DB // 2, quiet, loud + WINDOW_DB, ranks, enough)


def _window_at(windows: Counter[int], rank: int) -> int:
    for window in sorted(windows, reverse=True):
        rank -= windows[window]
        if rank <= 0:
            break
    return window


def first_enough(readings: Sequence[Reading], percent: int, confidence: int) -> int | None:
    """Return after how many readings, tested 50 at a time in the order taken, sampling could first stop."""
    windows: Counter[int] = Counter()
    for taken in range(BATCH, len(readings) + 1, BATCH):
        windows += tally(readings[taken - BATCH : taken])
        if percentile(windows, percent, confidence).enough:
            return taken
    return None


def leq_dba(readings: Sequence[Reading]) -> float:
    """Return Leq = 10 log(mean of 10^(L/10)) over the readings L [dBA]."""
    energy = math.fsum(times * intensity(level_dba) for level_dba, times in readings)
    return level(energy / sum(times for _, times in readings))


def normal_leq_dba(l10_dba: float, l50_dba: float) -> float:
    """Return the Leq of normally distributed levels, as from traffic with V D / S above about 200.

    Leq = L50 + 0.115 ((L10 - L50) / 1.28)^2  [dBA]
    """
    return l50_dba + 0.115 * ((l10_dba - l50_dba) / 1.28) ** 2

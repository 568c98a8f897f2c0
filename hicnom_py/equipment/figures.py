"""Levels and usage as studies and data sheets give them, and the figures that look like mistakes."""

import math
import re
from collections.abc import Sequence

from hicnom_py.common.decibels import energy_sum
from hicnom_py.common.numbers import Range
from hicnom_py.task.model import A_WEIGHTS_DB, OCTAVES_HZ, POWER_OVER_LEVEL_DB

REFERENCE_M = 15.24  # 50 ft
DISTANCE = Range(0.1, 10_000)
USAGE = Range(0.001, 100)


# The largest built-in delta is 8 dB. The loudest built-in level is 98 dBA, or 103 for a pile driver.
_IMPLAUSIBLE_DELTA_DB = 15
_LOUDEST_MACHINE_DBA = 100
_LOUDEST_PILING_DBA = 110
_PILING = re.compile(r"\b(?:sheet)?pil(?:e|ing)", re.IGNORECASE)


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


def level_doubt(level_dba: float, called: str, advice: str) -> str:
    """Say if a level at 50 ft looks like a sound power. ``called`` holds the machine's names."""
    if level_dba <= (_LOUDEST_PILING_DBA if _PILING.search(called) else _LOUDEST_MACHINE_DBA):
        return ""
    known = "any machine" if level_dba > _LOUDEST_PILING_DBA else "any machine but a pile driver"
    return f"level: {level_dba:g} dBA at 50 ft is louder than {known}; if it is a sound power, {advice}"


def delta_doubt(delta_db: float, advice: str) -> str:
    """Say if a delta looks like a usage in percent."""
    if delta_db < _IMPLAUSIBLE_DELTA_DB:
        return ""
    return f"delta: {delta_db:g} dB is more than any machine's; if it is a usage of {delta_db:g} %, {advice}"


def usage_doubt(usage_percent: float) -> str:
    """Say if a usage in percent looks like a fraction, as a spreadsheet keeps it."""
    if usage_percent >= 1:
        return ""
    return f"usage: {usage_percent:g} % is almost none; if it is a fraction, give {100 * usage_percent:g} %"


def joined(doubts: Sequence[str]) -> str:
    """Return a model's ``implausible``, which reads on from that word."""
    return ". Implausible ".join(filter(None, doubts))

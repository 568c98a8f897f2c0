"""Sizing a wall, and what passes through it (NCHRP Report 174, chapter 7)."""

import math
from collections.abc import Callable

from hicnom_py.common.decibels import intensity, level
from hicnom_py.companions.nchrp174.size.model import Panels

LEAST_BREAK_FT, MOST_BREAK_FT = 0.01, 1000.0  # a wall counts only if it breaks the line of sight
PANEL_MARGIN_DB = (4.0, 6.0)  # a tested panel's transmission loss over the attenuation at 180 degrees
_HOLE_GAIN_DB = 6.0
_SLACK_DB = 1e-9


def least(gives_db: Callable[[float], float], wanted_db: float, low: float, high: float) -> float | None:
    """Bisect for the least value at which a rising reduction is enough. None if even ``high`` is not."""
    if gives_db(high) < wanted_db - _SLACK_DB:
        return None
    if gives_db(low) >= wanted_db:
        return low
    for _ in range(60):
        middle = (low + high) / 2.0
        low, high = (low, middle) if gives_db(middle) >= wanted_db - _SLACK_DB else (middle, high)
    return high


def height_ft(sight_height_ft: float, break_ft: float, slope_sine: float) -> float:
    """Return the wall's height: the sight line's, plus the break B made vertical, B / cos(slope) [ft]."""
    return sight_height_ft + break_ft / math.sqrt(1.0 - slope_sine**2)


def length_ft(setback_ft: float, angle_deg: float) -> float | None:
    """Return 2 d tan(T/2), for a straight wall centred d from the receiver; None if endless. Inferred."""
    return 2.0 * setback_ft * math.tan(math.radians(angle_deg) / 2.0) if angle_deg < 180.0 else None


def net_loss_db(panels: Panels) -> float:
    """Return the transmission loss of panels with holes [dB]. The form is inferred from Table 8.

        max(0, -10 log((1 - f) 10^(-TL/10) + g f))

    f is the open fraction. g is 10^0.6, or 1 if the side of the road absorbs.
    """
    gain = 1.0 if panels.absorptive else intensity(_HOLE_GAIN_DB)
    solid = (1.0 - panels.open_fraction) * intensity(-panels.loss_db)
    return max(0.0, -level(solid + gain * panels.open_fraction))


def net_reduction_db(reduction_db: float, exposed: float, loss_db: float) -> float:
    """Return what is left of a reduction R once the hidden road is also heard through the wall [dB].

        max(0, -10 log(10^(-R/10) + (1 - u) 10^(-TL/10)))

    u is the wall's ``exposed`` fraction. At 180 degrees, a TL 6 dB above R costs 1 dB, as the report says.
    """
    return max(0.0, -level(intensity(-reduction_db) + (1.0 - exposed) * intensity(-loss_db)))

"""How ground vibration falls with distance, and how much is too much.

The equations and the damage limits are from FTA's Transit Noise and Vibration Impact Assessment (2006),
chapter 12. The annoyance limits are those of its 2018 edition, as other documents quote them.
"""

import math

import numpy as np

from hicnom_py.common.numbers import Range
from hicnom_py.geometry.arrays import Floats
from hicnom_py.task.assumptions import UsualNumber
from hicnom_py.task.model import USES, Receiver

REFERENCE_FT = 25.0
FTA_EXPONENT = UsualNumber(1.5)
EXPONENT = Range(0.5, 3)  # 0.5 is a surface wave with no damping
EVENTS = ("frequent", "occasional", "infrequent")  # over 70 a day, 30 to 70, and under 30
DAMAGE_IN_S = {"I": 0.5, "II": 0.3, "III": 0.2, "IV": 0.12}
ANNOYANCE_VDB = {  # for each of EVENTS
    "sensitive": (65.0, 65.0, 65.0),
    "residential": (72.0, 75.0, 80.0),
    "institutional": (75.0, 78.0, 83.0),
}
_USUAL_STRUCTURE = "III"
_PEAK_AT_0_VDB = 4e-6  # in/s: the reference of 1 micro-inch a second, times a crest factor of 4


def ppv_at(ppv25_in_s: float, distance_ft: Floats, exponent: float) -> Floats:
    """Return the peak particle velocity [in/s].

    PPV = PPV25 (25 / D)^n
    """
    return ppv25_in_s * (REFERENCE_FT / distance_ft) ** exponent


def lv_at(lv25_vdb: float, distance_ft: Floats, exponent: float) -> Floats:
    """Return the velocity level [VdB].

    Lv = Lv25 - 20 n log(D / 25)
    """
    return lv25_vdb - 20 * exponent * np.log10(distance_ft / REFERENCE_FT)


def damage_setback_ft(ppv25_in_s: float, limit_in_s: float, exponent: float) -> float:
    """D = 25 (PPV25 / limit)^(1 / n)"""
    return REFERENCE_FT * (ppv25_in_s / limit_in_s) ** (1 / exponent)


def annoyance_setback_ft(lv25_vdb: float, limit_vdb: float, exponent: float) -> float:
    """D = 25 x 10^((Lv25 - limit) / 20 n)"""
    return REFERENCE_FT * 10 ** ((lv25_vdb - limit_vdb) / (20 * exponent))


def lv_from_ppv(ppv_in_s: float) -> float:
    """Lv = 20 log(PPV / 4e-6)"""
    return 20 * math.log10(ppv_in_s / _PEAK_AT_0_VDB) if ppv_in_s else -math.inf


def ppv_from_lv(lv_vdb: float) -> float:
    return _PEAK_AT_0_VDB * 10 ** (lv_vdb / 20)


def damage_limit(receiver: Receiver) -> float:
    return DAMAGE_IN_S[receiver.structure or _USUAL_STRUCTURE]


def annoyance_limit(receiver: Receiver, events: str) -> float | None:
    """Commercial and industrial uses have none."""
    limits = ANNOYANCE_VDB.get(receiver.use or USES[0])
    return limits[EVENTS.index(events)] if limits else None

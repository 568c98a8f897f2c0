"""The design evaluation: which stretches of road are too noisy, and by how much."""

from typing import NamedTuple

from hicnom_py.common.decibels import energy_sum, level
from hicnom_py.companions.nchrp174.levels import SubElement

_MOST_SHARES = 32


class Mitigation(NamedTuple):
    """A noisy sub-element, and the reductions that it needs on top of its present shielding."""

    part: SubElement
    tire_db: float
    exhaust_db: float


def mitigations(heard: list[SubElement], design_dba: float) -> list[Mitigation]:
    """Share the design level among the noisy sub-elements, each by the angle that it subtends.

        allowed = C - 6 + 10 log(alpha / W),  less 3 more if tire Leq + 3 >= exhaust Leq  [dBA]
        added reduction = max(0, Leq - allowed)  [dB], for tires and for exhausts

    C is the design level, alpha the sub-element's angle and W the sum of the noisy ones' angles. Figure 43
    prints the report's example.
    """
    noisy = _noisy(heard, design_dba)
    whole_angle = sum(part.angle for part in noisy)
    needed = []
    for part in noisy:
        allowed_dba = design_dba - 6.0 + level(part.angle / whole_angle)
        if part.tire_dba + 3.0 >= part.exhaust_dba:
            allowed_dba -= 3.0
        tire_db, exhaust_db = (max(0.0, leq - allowed_dba) for leq in (part.tire_dba, part.exhaust_dba))
        needed.append(Mitigation(part, tire_db, exhaust_db))
    return needed


def _noisy(heard: list[SubElement], design_dba: float) -> list[SubElement]:
    """Return set(k + 1), for the first k down from 32 whose set is empty or has at least k - 1 members.

    set(k) = the sub-elements whose Leq is at least max(C - 3 - 10 log k, C - 18)  [dBA]
    """
    totals = [energy_sum((part.tire_dba, part.exhaust_dba)) for part in heard]

    def over_share(shares: int) -> list[SubElement]:
        # The listing tabulates 1 + 10 log k. Its 11.041 for k = 11 is taken as a slip for 11.414.
        least_dba = max(design_dba - 3.0 - level(shares), design_dba - 18.0)
        return [part for part, total in zip(heard, totals, strict=True) if total >= least_dba]

    shares = _MOST_SHARES
    while 0 < len(over_share(shares)) < shares - 1:
        shares -= 1
    return over_share(min(shares + 1, _MOST_SHARES))

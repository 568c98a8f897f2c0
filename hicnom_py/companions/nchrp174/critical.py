"""The critical element table (Table 5): which receiver governs each stretch of road, and by how much."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from hicnom_py.companions.nchrp174.design import Mitigation
from hicnom_py.companions.nchrp174.geometry import Point, between, minus, plan_cross
from hicnom_py.companions.nchrp174.model import Element
from hicnom_py.companions.nchrp174.results import Result

_TIRE_LEAD_DB = 3.0
_SHORTEST_FT = 1.0  # two receivers' sub-elements that end closer than this leave no stretch between them


class Need(NamedTuple):
    """What one receiver needs of a barrier on one of its noisy sub-elements."""

    receiver: int
    source: str  # "exhaust" or "tire"
    present_db: float
    added_db: float

    @property
    def total_db(self) -> float:
        return self.present_db + self.added_db

    @property
    def design_db(self) -> int:
        """The total, as printed to 0.1 dB, rounded up to a whole decibel (inferred)."""
        return math.ceil(round(self.total_db, 1))


class CriticalElement(NamedTuple):
    element: Element
    side: str  # "left" or "right", looking from the element's start
    start: Point
    end: Point
    need: Need


class _Claim(NamedTuple):
    start_ft: float  # along the element
    end_ft: float
    need: Need


def need_of(receiver: int, mitigation: Mitigation) -> Need:
    """Take the exhausts' total, unless the tires' is at least 3 dB greater or there are no heavy trucks."""
    part = mitigation.part
    tire = Need(receiver, "tire", part.shield.tire_db, mitigation.tire_db)
    exhaust = Need(receiver, "exhaust", part.shield.exhaust_db, mitigation.exhaust_db)
    tires_lead = part.tire_dba > -math.inf and tire.total_db >= exhaust.total_db + _TIRE_LEAD_DB
    return tire if tires_lead or part.exhaust_dba == -math.inf else exhaust


def critical_elements(results: list[Result]) -> list[CriticalElement]:
    """Cut the road at every noisy sub-element's ends, and give each stretch to the greatest need.

    A wall serves one side of the road, so each side has stretches of its own.
    """
    claims: dict[tuple[str, Element], list[_Claim]] = defaultdict(list)
    for receiver, _, _, mitigations in results:
        for mitigation in mitigations:
            element, *ends = mitigation.part[:3]
            turn = plan_cross(minus(element.end, element.start), minus(receiver.point, element.start))
            start_ft, end_ft = (math.dist(element.start, end) for end in ends)
            claim = _Claim(start_ft, end_ft, need_of(receiver.number, mitigation))
            claims["left" if turn > 0 else "right", element].append(claim)
    found = []
    for side, element in sorted(claims, key=lambda key: (key[1].roadway, key[0], key[1].number)):
        length_ft = math.dist(element.start, element.end)
        for claim, run in groupby(_governed(claims[side, element]), key=lambda cut: cut[0]):
            cuts = list(run)
            start_ft, end_ft = cuts[0][1], cuts[-1][2]
            if end_ft - start_ft >= min(_SHORTEST_FT, claim.end_ft - claim.start_ft):
                start, end = (
                    between(element.start, element.end, ft / length_ft) for ft in (start_ft, end_ft)
                )
                found.append(CriticalElement(element, side, start, end, claim.need))
    return found


def _governed(claims: list[_Claim]) -> Iterator[tuple[_Claim, float, float]]:
    """Walk along one element, and yield the greatest claim between each pair of ends."""
    waiting = sorted(claims, reverse=True)
    begun: list[tuple[float, int, _Claim]] = []  # a heap, with the greatest total on top
    for start_ft, end_ft in pairwise(sorted({end for claim in claims for end in claim[:2]})):
        while waiting and waiting[-1].start_ft <= start_ft:
            claim = waiting.pop()
            heapq.heappush(begun, (-claim.need.total_db, claim.need.receiver, claim))
        while begun and begun[0][2].end_ft <= start_ft:
            heapq.heappop(begun)
        if begun:
            yield begun[0][2], start_ft, end_ft

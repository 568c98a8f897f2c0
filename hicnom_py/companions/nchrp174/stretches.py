"""Walking along an element: which solid barrier acts on each stretch, and its sub-elements."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from hicnom_py.companions.nchrp174.geometry import SLACK_FT, raised
from hicnom_py.companions.nchrp174.model import BarrierElement
from hicnom_py.companions.nchrp174.pieces import ElementView, Piece, drop_db
from hicnom_py.companions.nchrp174.sources import EXHAUST_HEIGHT_FT

_LEAST_COVER = math.radians(1.0)
_SNAP_TO_END_FT = 50.0
_FINISHED_FT = 5.0
_RIVAL_DB = 0.5
_SHORTEST_HANDOVER_FT = 25.0
_CROSSOVER_MARGIN_FT = 100.0
_FOOT_MARGIN_FT = 10.0
_MOST_DISTANCE_RATIO = 1.6


class Shield(NamedTuple):
    """The solid barrier that acts on a stretch. ``carried`` marks one that the carry-over defect kept."""

    section: BarrierElement | None = None
    tire_db: float = 0.0
    exhaust_db: float = 0.0
    carried: bool = False


OPEN = Shield()


class Stretch(NamedTuple):
    start: float
    end: float
    shield: Shield


def walk(view: ElementView, pieces: list[Piece]) -> Iterator[Stretch]:
    """Yield an element's stretches from its start. Only one barrier acts at a time."""
    here = 0.0
    while True:
        reach = view.heading(here) + _LEAST_COVER
        covering = [p for p in pieces if p.start <= here + SLACK_FT and view.heading(p.end) >= reach]
        ahead = [piece for piece in pieces if piece.start > here + SLACK_FT]
        if covering:
            stretch = _shielded(view, here, max(covering, key=lambda piece: piece.mean_db), ahead)
        else:
            stretch = Stretch(here, ahead[0].start if ahead else view.length, OPEN)
        yield stretch
        here = stretch.end
        if view.length - here <= _FINISHED_FT:
            return


def _shielded(view: ElementView, start: float, piece: Piece, ahead: list[Piece]) -> Stretch:
    end = view.length if view.length - piece.end <= _SNAP_TO_END_FT else piece.end
    tire_db = piece.mean_db
    if (handover := _handover(view, start, end, piece, ahead)) is not None:
        end = handover
        tire_db = (piece.start_db + drop_db(piece.section, view.point(end))) / 2.0
    stacks = (raised(view.point(station), EXHAUST_HEIGHT_FT) for station in (start, end))
    exhaust_db = sum(drop_db(piece.section, stack) for stack in stacks) / 2.0
    return Stretch(start, end, Shield(piece.section, tire_db, exhaust_db))


def _handover(view: ElementView, start: float, end: float, piece: Piece, ahead: list[Piece]) -> float | None:
    """Return the station, if any, at which a better piece takes over before the stretch's end."""
    for rival in ahead:
        if rival.start + SLACK_FT >= end or rival.end + SLACK_FT < end:
            continue
        if rival.mean_db < piece.mean_db + _RIVAL_DB:
            continue
        if drop_db(piece.section, view.point(rival.start)) <= rival.start_db:
            return rival.start if rival.start - start >= _SHORTEST_HANDOVER_FT else None
        station = _crossover(view, piece.section, rival.section, rival.start, end)
        if station is not None and min(station - start, end - station) > _CROSSOVER_MARGIN_FT:
            return station
    return None


def _crossover(
    view: ElementView, current: BarrierElement, rival: BarrierElement, low: float, high: float
) -> float | None:
    """Bisect for a station where two edges agree within 0.5 dB. The current one is the better at ``low``."""
    while high - low > SLACK_FT * view.length:
        middle = (low + high) / 2.0
        lead = drop_db(current, view.point(middle)) - drop_db(rival, view.point(middle))
        if abs(lead) <= _RIVAL_DB:
            return middle
        low, high = (middle, high) if lead > 0 else (low, middle)
    return None


def sub_elements(view: ElementView, stretch: Stretch) -> Iterator[tuple[float, float]]:
    """Yield the pairs of stations that divide a stretch into lengths at a nearly even distance."""
    start, end, shield = stretch
    if not shield.tire_db and start + _FOOT_MARGIN_FT <= view.foot <= end - _FOOT_MARGIN_FT:
        yield from _halves(view, start, view.foot)
        start = view.foot
    yield from _halves(view, start, end)


def _halves(view: ElementView, start: float, end: float) -> Iterator[tuple[float, float]]:
    near, far = sorted(math.hypot(*view.point(station)) for station in (start, end))
    if far <= _MOST_DISTANCE_RATIO * near:
        yield start, end
    else:
        yield from _halves(view, start, (start + end) / 2.0)
        yield from _halves(view, (start + end) / 2.0, end)

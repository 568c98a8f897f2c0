"""The complete method: the sound of each sub-element, and L10 and Leq at a receiver."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from hicnom_py.common.decibels import energy_sum, level
from hicnom_py.companions.nchrp174.geometry import Point, angle, between, line_distance, minus, raised
from hicnom_py.companions.nchrp174.model import REFLECTIVE, Barrier, DataBlock, Element, Receiver
from hicnom_py.companions.nchrp174.pieces import ElementView, cut_pieces
from hicnom_py.companions.nchrp174.screens import RowOrWood, screening_db, screens_towards
from hicnom_py.companions.nchrp174.sources import EXHAUST_HEIGHT_FT, HEAVY
from hicnom_py.companions.nchrp174.stretches import OPEN, Shield, Stretch, sub_elements, walk

_SURFACE_DB = {1: 0.0, 2: -5.0, 3: 5.0}
_SMALL_ANGLE = math.radians(0.5)
_LEAST_SPREAD = 1e-8  # inferred: the listing's limit is illegible
# The least V D / S of each class, and L10 - Leq for it. Traffic below the last has no L10.
_CLASSES = ((16000.0, 1.0), (3000.0, 2.0), (200.0, 3.0), (50.0, 1.0), (25.0, -2.0), (10.0, -5.0))
SPARSE, SILENT = "traffic is too sparse for an L10", "no traffic is heard"


class Sound(NamedTuple):
    """The Leq of one vehicle type on one sub-element. ``l10_offset_db`` is None for sparse traffic."""

    vehicle: int
    leq_dba: float
    l10_offset_db: float | None


class SubElement(NamedTuple):
    element: Element
    start: Point
    end: Point
    angle: float
    shield: Shield
    tire_screens: tuple[RowOrWood, ...]
    exhaust_screens: tuple[RowOrWood, ...]
    sounds: tuple[Sound, ...]

    @property
    def tire_dba(self) -> float:
        return energy_sum(sound.leq_dba for sound in self.sounds if sound.vehicle != HEAVY)

    @property
    def exhaust_dba(self) -> float:
        return energy_sum(sound.leq_dba for sound in self.sounds if sound.vehicle == HEAVY)


class ReceiverLevels(NamedTuple):
    """A receiver's levels, or the reason that it has none."""

    l10_dba: float | None
    leq_dba: float | None
    problem: str = ""


def heard_at(receiver: Receiver, block: DataBlock, *, carry_over: bool = False) -> list[SubElement]:
    """Return every sub-element with traffic, in the deck's order."""
    barriers = [
        barrier._replace(points=tuple(minus(point, receiver.point) for point in barrier.points))
        for barrier in block.barriers
    ]
    sections = [section for barrier in barriers if barrier.solid for section in barrier.sections]
    screens = [barrier for barrier in barriers if not barrier.solid]
    heard: list[SubElement] = []
    previous = OPEN
    for element in block.elements:
        view = ElementView(receiver.point, element)
        pieces = cut_pieces(view, sections)
        if pieces is None and carry_over and previous.section:
            stretches = [Stretch(0.0, view.length, previous._replace(carried=True))]
        else:
            stretches = list(walk(view, pieces or []))
        previous = stretches[-1].shield
        if element.flows:
            heard += _element_sounds(receiver, element, view, stretches, screens)
    return heard


def _element_sounds(
    receiver: Receiver, element: Element, view: ElementView, stretches: list[Stretch], screens: list[Barrier]
) -> Iterator[SubElement]:
    """Yield an element's sub-elements, each with the Leq [dBA] of every vehicle type on it.

        Leq    = E + 10 log(V/S) + 2 + spread + ground + surface + grade - barrier - houses and woods
        spread = 10 log(alpha / (pi D)),  or 10 log(1/r1 - 1/r2) - 5 if alpha is under 0.5 degree

    D is the distance to the element's endless line, and r1 <= r2 those to the sub-element's ends [ft].
    alpha is the angle that it subtends [rad]. E + 10 log(V/S) is the flow's ``stream_dba``.
    """
    distance_ft = line_distance(receiver.point, element.start, element.end)
    road_db = 2.0 + _SURFACE_DB[element.surface] + _grade_db(element)
    offsets = [l10_offset_db(flow.volume_vph * distance_ft / flow.speed_mph) for flow in element.flows]
    for stretch in stretches:
        for stations in sub_elements(view, stretch):
            p, q = view.point(stations[0]), view.point(stations[1])
            alpha = angle(p, q)
            near_ft, far_ft = sorted((math.hypot(*p), math.hypot(*q)))
            if alpha >= _SMALL_ANGLE:
                spread_db = level(alpha / (math.pi * distance_ft))
            elif 1.0 / near_ft - 1.0 / far_ft >= _LEAST_SPREAD:
                spread_db = level(1.0 / near_ft - 1.0 / far_ft) - 5.0
            else:
                continue
            open_db = road_db + spread_db + _ground_db(receiver, near_ft)
            middle = between(p, q, 0.5)
            low = screens_towards(middle, screens)
            high = screens_towards(raised(middle, EXHAUST_HEIGHT_FT), screens)
            tire_db = open_db - stretch.shield.tire_db - screening_db(low)
            exhaust_db = open_db - stretch.shield.exhaust_db - screening_db(high)
            sounds = tuple(
                Sound(
                    flow.vehicle, flow.stream_dba + (exhaust_db if flow.vehicle == HEAVY else tire_db), offset
                )
                for flow, offset in zip(element.flows, offsets, strict=True)
            )
            start, end = (between(element.start, element.end, station / view.length) for station in stations)
            yield SubElement(element, start, end, alpha, stretch.shield, low, high, sounds)


def _ground_db(receiver: Receiver, near_ft: float) -> float:
    """Return 1.2 - 5 log(r1 / 50 ft) [dB], or 0 over reflective ground or at a height of 10 ft or more."""
    if receiver.ground == REFLECTIVE or receiver.height_ft >= 10.0:
        return 0.0
    return 1.2 - 5.0 * math.log10(near_ft / 50.0)


def _grade_db(element: Element) -> float:
    """Return the correction for a grade of G percent, from 1 up, with gradient code 2.

        6.6 - 3.3 log S + G  [dB]

    S is the heavy trucks' speed [mph], but the correction raises all three types.
    """
    heavy = next((flow for flow in element.flows if flow.vehicle == HEAVY), None)
    if element.gradient != 2 or element.grade_percent < 1.0 or not heavy:
        return 0.0
    return 6.6 - 3.3 * math.log10(heavy.speed_mph) + element.grade_percent


def l10_offset_db(density: float) -> float | None:
    """Return L10 - Leq [dB] for a V D / S [vehicle-feet per mile], or None where traffic is too sparse."""
    # Rounding error in D must not move a value that is exactly on a class's edge.
    return next((offset for least, offset in _CLASSES if density >= least * (1.0 - 1e-9)), None)


def levels_of(heard: list[SubElement]) -> ReceiverLevels:
    """Return a receiver's levels [dBA], as energy sums over the sounds that have an offset.

        Leq = sum of their Leq,    L10 = sum of (Leq + offset)

    There are no levels unless the Leq of the other, sparse sounds is more than 10 dB below that L10.
    """
    sounds = [sound for part in heard for sound in part.sounds]
    dense = [(leq, offset) for _, leq, offset in sounds if offset is not None]
    sparse_dba = energy_sum(leq for _, leq, offset in sounds if offset is None)
    l10_dba = energy_sum(leq + offset for leq, offset in dense)
    if sparse_dba >= l10_dba - 10.0:
        return ReceiverLevels(None, None, SPARSE if sounds else SILENT)
    return ReceiverLevels(l10_dba, energy_sum(leq for leq, _ in dense))

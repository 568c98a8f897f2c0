"""Dividing solid barriers into pieces of nearly even attenuation, as one receiver sees one element.

Points here are measured from the receiver. A *station* is a distance along the element from its start, and
a barrier point's station is that of the road point straight behind it in plan.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from hicnom_py.companions.nchrp174.geometry import (
    SLACK_FT,
    Point,
    angle,
    between,
    clip,
    cross,
    dot,
    minus,
    plan_cross,
    plan_distance,
)
from hicnom_py.companions.nchrp174.model import BarrierElement, Element
from hicnom_py.companions.nchrp174.sources import diffraction_db

_HALF_WAVELENGTH_FT = 1.12
_EVEN_DB = 2.0
_NARROW = math.radians(4.0)
_FOOT_MARGIN_FT = 100.0
_MOST_TRIES = 1000


class ElementView:
    """An element as seen from a receiver."""

    def __init__(self, receiver: Point, element: Element) -> None:
        self.a, self.b = minus(element.start, receiver), minus(element.end, receiver)
        self.length = math.dist(self.a, self.b)
        self.foot = -dot(self.a, minus(self.b, self.a)) / self.length
        turn = plan_cross(self.a, self.b)
        self._sense, self.area = math.copysign(1.0, turn), abs(turn)
        self.end_on = self.area <= SLACK_FT * self.length

    def point(self, station: float) -> Point:
        return between(self.a, self.b, station / self.length)

    def weights(self, p: Point) -> tuple[float, float]:
        """Return u and v such that, in plan, p = (u a + v b) / area.

        Both are positive inside the element's sector, and beyond its line they add up to more than ``area``.
        """
        return self._sense * plan_cross(p, self.b), self._sense * plan_cross(self.a, p)

    def station(self, p: Point) -> float:
        u, v = self.weights(p)
        return self.length * min(max(v / (u + v), 0.0), 1.0)

    def heading(self, station: float) -> float:
        """Return the plan angle from the element's start to a station, in radians."""
        p = self.point(station)
        return math.atan2(self.area * station / self.length, self.a[0] * p[0] + self.a[1] * p[1])

    def clearance(self, p: Point) -> float:
        """Return a point's height above the plane through the receiver and the element."""
        u, v = self.weights(p)
        return p[2] - (u * self.a[2] + v * self.b[2]) / self.area


class Piece(NamedTuple):
    section: BarrierElement
    start: float
    end: float
    start_db: float
    end_db: float

    @property
    def mean_db(self) -> float:
        return (self.start_db + self.end_db) / 2.0


def drop_db(section: BarrierElement, source: Point) -> float:
    """Return the loss [dB] of a source's sound over a section's top edge, taken as endless.

        loss = A(delta / 1.12 ft),    delta = |t| + |s - t| - |s|

    s is the source and t the point of the edge's line nearest to the line of sight [ft]. delta is negated
    where t lies below that line, and A is ``diffraction_db``.
    """
    edge = minus(section.end, section.start)
    normal = cross(edge, source)
    square = dot(normal, normal)
    if square <= 1e-20 * dot(edge, edge) * dot(source, source):
        return 0.0
    top = between(section.start, section.end, dot(cross(source, section.start), normal) / square)
    path_difference = math.hypot(*top) + math.dist(top, source) - math.hypot(*source)
    sight_line_z = source[2] * dot(top, source) / dot(source, source)
    return diffraction_db(
        (-path_difference if top[2] < sight_line_z else path_difference) / _HALF_WAVELENGTH_FT
    )


def cut_pieces(view: ElementView, sections: list[BarrierElement]) -> list[Piece] | None:
    """Return the pieces in order of their starts, or None if no section lies in the element's sector."""
    if view.end_on:
        return None
    candidates = [(section, ends) for section in sections if (ends := _in_sector(view, section))]
    if not candidates:
        return None
    pieces = [
        piece
        for section, ends in candidates
        for part in _shielding_parts(view, *ends)
        for piece in _even_pieces(view, section, *part)
    ]
    return sorted(pieces, key=lambda piece: piece.start)


def _in_sector(view: ElementView, section: BarrierElement) -> tuple[Point, Point] | None:
    p, q = section.start, section.end
    (pu, pv), (qu, qv) = view.weights(p), view.weights(q)
    if min(pu + pv, qu + qv) > view.area or not (fractions := clip(((pu, qu), (pv, qv)))):
        return None
    return between(p, q, fractions[0]), between(p, q, fractions[1])


def _shielding_parts(view: ElementView, p: Point, q: Point) -> list[tuple[Point, Point]]:
    """Return what reaches the line of sight, from its low heading, cut at the perpendicular to the road."""
    # A section can pass round the element's end and enter the sector only behind the road.
    if sum(view.weights(between(p, q, 0.5))) > view.area:
        return []
    heights = view.clearance(p), view.clearance(q)
    if min(heights) < -SLACK_FT:
        if not (fractions := clip([heights])):
            return []
        p, q = between(p, q, fractions[0]), between(p, q, fractions[1])
    length = plan_distance(p, q)
    if length <= SLACK_FT or abs(plan_cross(p, q)) <= SLACK_FT * length:  # seen edge-on
        return []
    p, q = sorted((p, q), key=view.station)
    if view.station(p) + _FOOT_MARGIN_FT < view.foot < view.station(q) - _FOOT_MARGIN_FT:
        foot = view.point(view.foot)
        before, after = plan_cross(p, foot), plan_cross(q, foot)
        middle = between(p, q, before / (before - after))
        return [(p, middle), (middle, q)]
    return [(p, q)]


def _even_pieces(view: ElementView, section: BarrierElement, p: Point, q: Point) -> Iterator[Piece]:
    def drop(barrier_point: Point) -> float:
        return drop_db(section, view.point(view.station(barrier_point)))

    start_db, end_db = drop(p), drop(q)
    while abs(start_db - end_db) > _EVEN_DB and angle(p, q) >= _NARROW:
        for parts in range(2, _MOST_TRIES):
            cut = between(p, q, 1.0 / parts)
            if abs((cut_db := drop(cut)) - start_db) <= _EVEN_DB:
                break
        yield Piece(section, view.station(p), view.station(cut), start_db, cut_db)
        p, start_db = cut, cut_db
    yield Piece(section, view.station(p), view.station(q), start_db, end_db)

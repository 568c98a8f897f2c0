"""The rules of geometry that a deck must keep."""

import math
from collections.abc import Iterator

from hicnom_py.companions.nchrp174.cards import KeywordCard
from hicnom_py.companions.nchrp174.geometry import (
    SLACK_FT,
    angle,
    line_distance,
    meet_in_plan,
    plan_distance,
    plan_gap,
)
from hicnom_py.companions.nchrp174.model import HOUSES, WOODS, Barrier, BarrierElement, Element, Receiver

_ON_LINE_FT = 0.01
_SQUARE_WITHIN = math.radians(3.0)  # room for the rounded corners of a turned rectangle


def check_shape(line: KeywordCard, barrier: Barrier) -> None:
    points = barrier.points
    if barrier.kind == HOUSES and len(points) != 2:
        raise line.error(f"expected exactly 2 points for a row of houses, found {len(points)}")
    if barrier.kind == WOODS and len(points) != 4:
        raise line.error(f"expected exactly 4 corners for woods, found {len(points)}")
    if all(plan_distance(points[0], point) <= SLACK_FT for point in points):
        raise line.error(f"expected barrier {barrier.number} to have a length, found one X and Y throughout")
    if barrier.kind == WOODS:
        sides = [(side.end[0] - side.start[0], side.end[1] - side.start[1], 0.0) for side in barrier.sections]
        for k in range(4):
            corner = angle(sides[k - 1], sides[k])
            if abs(corner - math.pi / 2) > _SQUARE_WITHIN:
                raise line.error(
                    f"expected the corners of a rectangle, in order, for woods {barrier.number}, "
                    f"found an angle of {180 - math.degrees(corner):.0f} degrees at corner {k + 1}"
                )


def check_no_crossing(line: KeywordCard, elements: list[Element], sections: list[BarrierElement]) -> None:
    for element in elements:
        for section in sections:
            if meet_in_plan(element.start, element.end, section.start, section.end):
                raise line.error(
                    f"expected barriers to stay clear of roads, found that barrier {section.barrier} "
                    f"element {section.number} crosses or touches {element.name}"
                )


def check_receiver(line: KeywordCard, receiver: Receiver, elements: list[Element]) -> None:
    for element in elements:
        if line_distance(receiver.point, element.start, element.end) < _ON_LINE_FT:
            raise line.error(
                f"expected receiver {receiver.number} to one side of the road, found it on the line of "
                f"{element.name} (the line runs on past the element's ends)"
            )


def receiver_cautions(
    receiver: Receiver, elements: list[Element], sections: list[BarrierElement]
) -> Iterator[str]:
    for element in elements:
        if plan_gap(receiver.point, element.start, element.end) < 1.0:
            yield f"receiver {receiver.number} is within 1 ft of {element.name} in plan"
    for section in sections:
        if section.kind != WOODS and plan_gap(receiver.point, section.start, section.end) <= SLACK_FT:
            yield f"receiver {receiver.number} is on barrier {section.barrier}, so on neither side of it"

"""What one block of a deck describes."""

import math
from itertools import pairwise
from typing import NamedTuple

from hicnom_py.companions.nchrp174.geometry import Point
from hicnom_py.companions.nchrp174.sources import Flow

HOUSES, WOODS = "S", "V"
BARRIER_KINDS = {
    "D": "depressed road",
    "E": "elevated road",
    "R": "roadside barrier",
    "B": "off-road barrier",
    "G": "ground",
    HOUSES: "row of houses",
    WOODS: "woods",
}
REFLECTIVE = 2


class Element(NamedTuple):
    """One straight length of a roadway."""

    roadway: int
    number: int
    start: Point
    end: Point
    surface: int = 1
    gradient: int = 1
    flows: tuple[Flow, ...] = ()

    @property
    def name(self) -> str:
        return f"roadway {self.roadway} element {self.number}"

    @property
    def grade_percent(self) -> float:
        return 100.0 * abs(self.end[2] - self.start[2]) / math.dist(self.start, self.end)


class BarrierElement(NamedTuple):
    """One straight length of a barrier's top edge. The report calls it a barrier element."""

    kind: str
    barrier: int
    number: int
    start: Point
    end: Point


class Barrier(NamedTuple):
    kind: str
    number: int
    points: tuple[Point, ...]

    @property
    def solid(self) -> bool:
        return self.kind not in (HOUSES, WOODS)

    @property
    def sections(self) -> list[BarrierElement]:
        outline = self.points + self.points[:1] if self.kind == WOODS else self.points
        return [
            BarrierElement(self.kind, self.number, k, *ends) for k, ends in enumerate(pairwise(outline), 1)
        ]


class Receiver(NamedTuple):
    """``height_ft`` only selects the ground law: it is not added to the point's Z."""

    number: int
    point: Point
    height_ft: float = 5.0
    ground: int = 1
    design_dba: float = 70.0


class DataBlock(NamedTuple):
    number: int
    title: str
    run: bool
    elements: tuple[Element, ...]
    barriers: tuple[Barrier, ...]
    receivers: tuple[Receiver, ...]

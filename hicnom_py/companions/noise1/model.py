"""What a deck describes. Lengths are feet, speeds mph, flows vehicles per hour, and paper is in inches."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from hicnom_py.companions.cards import Card

Point = tuple[float, float]
Bounds = tuple[float, float, float, float]  # x0, y0, x1, y1

SAME_POINT_FT = 0.001
BOUNDARY_BASE = 90000  # side 90000 + n is boundary n
MOST_ROAD_POINTS = 200_000
MOST_SECTORS = 10_000
MOST_POINTS = 2_000_000
MOST_PAIRS = 2_000_000_000  # of a point and a piece within its reach


class Frame(NamedTuple):
    """The turn and shift from the map's X, Y to the x, y of the results."""

    origin: Point
    angle_degrees: float

    def _turn(self) -> tuple[float, float]:
        # The original's pi. The true one would move the printed run's far corner by 0.03 ft.
        angle = 3.14159 * self.angle_degrees / 180.0
        return math.cos(angle), math.sin(angle)

    def from_map(self, point: Point) -> Point:
        cos, sin = self._turn()
        east, north = point[0] - self.origin[0], point[1] - self.origin[1]
        return east * cos - north * sin, east * sin + north * cos

    def to_map(self, point: Point) -> Point:
        cos, sin = self._turn()
        x, y = point
        return self.origin[0] + x * cos + y * sin, self.origin[1] - x * sin + y * cos


class Paper(NamedTuple):
    """The plotter's paper."""

    origin_in: Point
    feet_per_inch: float
    plot_size_in: Point

    @property
    def size_in(self) -> Point:
        return min(self.plot_size_in[0] + 1.0, 85.0), min(self.plot_size_in[1] + 3.5, 52.0)

    @property
    def window(self) -> Bounds | None:
        """The ground inside the border, or None if the deck leaves the scale or the size blank."""
        if not (self.feet_per_inch and all(self.plot_size_in)):
            return None
        (width, height), (left, bottom), scale = self.size_in, self.origin_in, self.feet_per_inch
        x0, y0 = 0.0 - left * scale, 0.0 - bottom * scale
        return x0, y0, x0 + (width - 1.0) * scale, y0 + (height - 3.5) * scale


class Contouring(NamedTuple):
    """Settings that the original passed to its plotter program."""

    rows: int
    columns: int
    neighbours: int


class Traffic(NamedTuple):
    flow_per_hour: float
    truck_fraction: float
    truck_mph: float
    car_mph: float
    half_width_ft: float


NO_TRAFFIC = Traffic(0.0, 0.0, 0.0, 0.0, 0.0)


class Road(NamedTuple):
    points: list[Point]
    traffic: Traffic

    @property
    def silent(self) -> bool:
        return not (self.traffic.truck_mph and self.traffic.car_mph)


class Sector(NamedTuple):
    number: int
    sides: list[int]
    contouring: Contouring
    card: Card


@dataclass(frozen=True)
class Study:
    """A whole deck, with its points corrected and turned into x, y."""

    title: str
    plotter_card: Card
    mesh_rows: int
    mesh_columns: int
    frame: Frame
    paper: Paper
    roads: dict[int, Road]
    boundaries: dict[int, tuple[Point, Point]]
    sectors: list[Sector]
    echo: list[tuple[str, bool]]  # each card, and whether it is at fault
    warnings: list[str]


def bounds_of(points: list[Point]) -> Bounds:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def pieces_round(points: list[Point]) -> list[tuple[Point, Point]]:
    """Return the straight pieces of a closed outline, from its first point."""
    return list(zip(points, points[1:] + points[:1], strict=True))

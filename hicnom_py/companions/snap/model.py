"""What a SNAP deck describes. Lengths are metres, with z up."""

from typing import NamedTuple

VEHICLES = ("cars", "medium_trucks", "heavy_trucks", "other")
# A and B of L0 = A + B log(speed), for the three built-in vehicle types.
EMISSIONS = ((-2.43, 38.05), (16.36, 33.91), (38.48, 24.56))
SLOWEST_KMH, FASTEST_KMH = 50.0, 100.0


class VehicleType(NamedTuple):
    name: str
    height_m: float
    a: float
    b: float


class Segment(NamedTuple):
    """A level, straight line: a lane's surface or the top of the barrier."""

    x1: float
    y1: float
    x2: float
    y2: float
    z: float


class Lane(NamedTuple):
    """``counts`` and ``adjustments_db`` hold one value for each vehicle type."""

    segment: Segment
    entered_speed_kmh: float
    counts: tuple[int, ...]
    adjustments_db: tuple[float, ...]
    line: int

    @property
    def speed_kmh(self) -> float:
        """The speed that is used: the nearest one for which the emission levels hold."""
        return min(max(self.entered_speed_kmh, SLOWEST_KMH), FASTEST_KMH)


class Receiver(NamedTuple):
    """``alphas`` holds the ground parameter toward each lane."""

    title: str
    x: float
    y: float
    z: float
    alphas: tuple[float, ...]
    line: int


class Highway(NamedTuple):
    """Everything in a deck before its receivers."""

    period_h: float  # T
    epsilon: float  # 0 for a thin screen, 1 for a berm
    tolerance_deg: float
    all_tables: bool  # NOP = 0
    vehicles: tuple[VehicleType, ...]
    barrier: Segment | None
    lanes: tuple[Lane, ...]


class Study(NamedTuple):
    """A deck's contents, and what was doubtful but legal in it."""

    file: str
    highway: Highway
    receivers: list[Receiver]
    warnings: list[str]

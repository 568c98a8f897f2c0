"""What the flags describe."""

from typing import NamedTuple


class Panels(NamedTuple):
    loss_db: float  # the material's transmission loss; infinite if it is not given
    open_fraction: float
    absorptive: bool  # on the side of the road


class SizingRequest(NamedTuple):
    """One of ``angle_deg`` and ``break_ft`` is given, and the other is sought."""

    reduction_db: float
    line_of_sight_ft: float
    position_ft: float
    angle_deg: float | None
    break_ft: float | None
    sight_height_ft: float | None  # of the line of sight, above the ground at the wall
    rise_ft: float  # from one end of that line to the other
    setback_ft: float | None  # from the receiver to the wall, in plan
    panels: Panels | None

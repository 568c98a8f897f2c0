"""The wall that a request needs."""

from typing import NamedTuple

from hicnom_py.companions.nchrp174.short.levels import Wall, wall_cautions
from hicnom_py.companions.nchrp174.size.levels import (
    LEAST_BREAK_FT,
    MOST_BREAK_FT,
    height_ft,
    least,
    length_ft,
    net_loss_db,
    net_reduction_db,
)
from hicnom_py.companions.nchrp174.size.model import SizingRequest
from hicnom_py.companions.nchrp174.sources import AUTO
from hicnom_py.mitigation.weight import least_surface_weight

_LOWEST_WALL_FT = 5.0


class Results(NamedTuple):
    """The fields are those of the JSON. If no wall is enough, ``reduction_db`` is the most that one gives."""

    wanted_db: float
    feasible: bool
    break_ft: float | None
    angle_deg: float | None
    reduction_db: float
    height_ft: float | None = None
    length_ft: float | None = None
    endless_db: float | None = None  # the same wall's attenuation at 180 degrees
    surface_weight_lb_ft2: float | None = None
    net_transmission_loss_db: float | None = None
    reduction_with_leaks_db: float | None = None


def _wall(request: SizingRequest, break_ft: float, angle_deg: float) -> Wall:
    return Wall(request.line_of_sight_ft, request.position_ft, break_ft, break_ft, angle_deg / 180.0)


def evaluate(request: SizingRequest) -> Results:
    def gives_db(break_ft: float, angle_deg: float) -> float:
        return _wall(request, break_ft, angle_deg).attenuation_db(AUTO)

    wanted_db, break_ft, angle_deg = request.reduction_db, request.break_ft, request.angle_deg
    tallest_ft, widest_deg = break_ft or MOST_BREAK_FT, angle_deg or 180.0
    if break_ft is None:
        break_ft = least(lambda trial: gives_db(trial, widest_deg), wanted_db, LEAST_BREAK_FT, tallest_ft)
    else:
        angle_deg = least(lambda trial: gives_db(tallest_ft, trial), wanted_db, 0.0, widest_deg)
    if break_ft is None or angle_deg is None:
        return Results(wanted_db, False, break_ft, angle_deg, gives_db(tallest_ft, widest_deg))

    # Rounded, so that the search's last digit cannot cross a row of the table of weights.
    reduction_db, endless_db = (round(gives_db(break_ft, angle), 6) for angle in (angle_deg, 180.0))
    tall_ft = loss_db = net_db = None
    if request.sight_height_ft is not None:
        tall_ft = height_ft(request.sight_height_ft, break_ft, request.rise_ft / request.line_of_sight_ft)
    if request.panels:
        loss_db = net_loss_db(request.panels)
        net_db = net_reduction_db(reduction_db, _wall(request, break_ft, angle_deg).exposed, loss_db)
    long_ft = length_ft(request.setback_ft, angle_deg) if request.setback_ft else None
    weight = least_surface_weight(endless_db)
    return Results(
        wanted_db,
        True,
        break_ft,
        angle_deg,
        reduction_db,
        tall_ft,
        long_ft,
        endless_db,
        weight,
        loss_db,
        net_db,
    )


def cautions(request: SizingRequest, results: Results) -> list[str]:
    if results.break_ft is None or results.angle_deg is None:
        return []
    found = list(wall_cautions(_wall(request, results.break_ft, results.angle_deg), {AUTO: ""}))
    if results.height_ft is not None and results.height_ft < _LOWEST_WALL_FT:
        found.append(f"the report disregards a barrier under {_LOWEST_WALL_FT:g} ft high")
    return found

"""A sized wall's listing. Sizes are rounded up, so that the printed wall is enough."""

import math
from collections.abc import Iterator

from hicnom_py.companions.nchrp174.short.levels import FITTED
from hicnom_py.companions.nchrp174.size.levels import PANEL_MARGIN_DB
from hicnom_py.companions.nchrp174.size.model import SizingRequest
from hicnom_py.companions.nchrp174.size.results import Results


def text_lines(request: SizingRequest, results: Results) -> Iterator[str]:
    yield "NCHRP REPORT 174, BARRIER SIZING"
    place = f"{request.position_ft:g} ft along a {request.line_of_sight_ft:g} ft sight line"
    yield from (f"Wanted: {request.reduction_db:g} dB, from a barrier {place}", "")
    most = f"the most is {math.floor(10 * results.reduction_db + 1e-6) / 10:.1f} dB"
    if results.break_ft is None:
        yield f"NO HEIGHT IS ENOUGH at {results.angle_deg:g} degrees: {most}."
    elif results.angle_deg is None:
        yield f"NO LENGTH IS ENOUGH with a break of {results.break_ft:g} ft: {most}."
    else:
        yield f"Break:   {_up(results.break_ft)} ft"
        yield f"Angle:   {_up(results.angle_deg)} degrees"
        yield from _size_lines(results)
        yield from _material_lines(results)
    yield from ("", FITTED)


def _up(value: float) -> str:
    return f"{math.ceil(10 * value - 1e-6) / 10:,.1f}"


def _size_lines(results: Results) -> Iterator[str]:
    yield "Height:  " + (
        "give --sight-height" if results.height_ft is None else f"{_up(results.height_ft)} ft"
    )
    if results.length_ft is not None:
        yield f"Length:  {math.ceil(results.length_ft - 1e-6):,} ft, centred on the receiver"
    elif results.angle_deg == 180:
        yield "Length:  the whole road, or with its ends turned back past the receiver"
    else:
        yield "Length:  give --setback"


def _material_lines(results: Results) -> Iterator[str]:
    low, high = ((results.endless_db or 0.0) + margin for margin in PANEL_MARGIN_DB)
    yield f"Weight:  at least {results.surface_weight_lb_ft2:.1f} lb/sq ft, not counting the framing,"
    yield f"         or a tested transmission loss of {low:.0f} to {high:.0f} dB"
    if (left_db := results.reduction_with_leaks_db) is not None:
        short_db = results.wanted_db - left_db
        verdict = f", {short_db:.1f} dB SHORT of what is wanted" if short_db >= 0.05 else ""
        loss = f"a net transmission loss of {results.net_transmission_loss_db:.1f} dB"
        yield f"Leaks:   {loss} leaves a reduction of {left_db:.1f} dB{verdict}"

"""``hicnom nchrp174 size``: the break or the angle that a wanted reduction needs."""

import argparse
import math

from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import Range
from hicnom_py.companions.nchrp174.size.levels import MOST_BREAK_FT
from hicnom_py.companions.nchrp174.size.model import Panels, SizingRequest
from hicnom_py.companions.nchrp174.size.records import csv_table, json_members
from hicnom_py.companions.nchrp174.size.results import cautions, evaluate
from hicnom_py.companions.nchrp174.size.text import text_lines
from hicnom_py.output.formats import add_format_flag, show
from hicnom_py.runtime.console import DONE, OVER_LIMIT, number_flag, warn

_LENGTH, _DECIBELS, _ELEVATION = Range(1, 100_000), Range(0, 100, above=True), Range(-10_000, 10_000)
# Each flag's unit, range and purpose.
_NEEDED = {
    "--reduction": ("DB", _DECIBELS, "the present barrier's attenuation, if any, plus what is to be added"),
    "--line-of-sight": ("FT", _LENGTH, "slant length from the source (exhausts are 8 ft up) to the receiver"),
    "--position": ("FT", _LENGTH, "along that line, from its nearer end to the barrier"),
}
_EITHER = {
    "--angle": ("DEG", Range(0, 180, above=True), "subtended in plan (180 is endless), to find the break"),
    "--break": ("FT", Range(0, MOST_BREAK_FT, above=True), "of the line of sight, to find the angle"),
}
_WALL = {
    "--sight-height": ("FT", _ELEVATION, "of the line of sight above the wall's base, to find the height"),
    "--rise": ("FT", _ELEVATION, "from one end of that line to the other, if it is steep (default: 0)"),
    "--setback": ("FT", _LENGTH, "from the receiver to the wall, in plan, to find the length"),
    "--holes": ("PERCENT", Range(0, 100, above=True), "of the wall's area that is open, to find the leak"),
    "--transmission-loss": ("DB", _DECIBELS, "of the panels, A-weighted (default: only the holes leak)"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "The report rates 5 dB easy, 10 feasible, 15 very hard and 20 barely possible. "
        "The status is 3 if no wall is enough."
    )
    add_format_flag(parser)
    either, wall = parser.add_mutually_exclusive_group(required=True), parser.add_argument_group("the wall")
    for group, flags in ((parser, _NEEDED), (either, _EITHER), (wall, _WALL)):
        for flag, (unit, allowed, purpose) in flags.items():
            group.add_argument(
                flag, type=number_flag(allowed), metavar=unit, required=flag in _NEEDED, help=purpose
            )
    wall.add_argument(
        "--absorptive", action="store_true", help="the road's side is lined, so holes leak less"
    )


def run(arguments: argparse.Namespace) -> int:
    request = _request(arguments)
    results = evaluate(request)
    warnings = cautions(request, results)
    for warning in warnings:
        warn(warning)
    show(
        arguments.format,
        text=lambda: text_lines(request, results),
        table=lambda: csv_table(results),
        members=lambda: json_members(results, warnings),
    )
    return DONE if results.feasible else OVER_LIMIT


def _request(arguments: argparse.Namespace) -> SizingRequest:
    sight_ft = arguments.line_of_sight
    for flag in ("position", "rise", "setback"):
        if abs(feet := getattr(arguments, flag) or 0.0) >= sight_ft:
            raise InputError(f"expected --{flag} under the line of sight of {sight_ft:g} ft, found {feet:g}")
    if arguments.absorptive and not arguments.holes:
        raise InputError("--absorptive goes with --holes PERCENT")
    loss_db, holes = arguments.transmission_loss, arguments.holes
    panels = Panels(loss_db or math.inf, (holes or 0.0) / 100, arguments.absorptive)
    return SizingRequest(
        reduction_db=arguments.reduction,
        line_of_sight_ft=sight_ft,
        position_ft=arguments.position,
        angle_deg=arguments.angle,
        break_ft=getattr(arguments, "break"),
        sight_height_ft=arguments.sight_height,
        rise_ft=arguments.rise or 0.0,
        setback_ft=arguments.setback,
        panels=panels if loss_db or panels.open_fraction else None,
    )

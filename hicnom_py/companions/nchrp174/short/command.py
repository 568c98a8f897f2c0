"""``hicnom nchrp174 short``: the short method from flags, asking for what they leave out."""

import argparse
from collections.abc import Iterator

from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import ANY, Range
from hicnom_py.companions.nchrp174.short.contours import (
    Contours,
    LevelAtDistance,
    open_contours,
    shielded_contours,
)
from hicnom_py.companions.nchrp174.short.levels import FHWA_L10_DBA, FITTED, SCALE_FT, Wall, cautions
from hicnom_py.companions.nchrp174.short.prompts import Prompter
from hicnom_py.companions.nchrp174.short.records import csv_table, json_members
from hicnom_py.companions.nchrp174.short.results import Results, evaluate
from hicnom_py.companions.nchrp174.short.text import text_lines
from hicnom_py.companions.nchrp174.sources import AUTO, HEAVY, MEDIUM, VEHICLE_NAMES, Flow
from hicnom_py.output.formats import add_format_flag, show
from hicnom_py.runtime.console import DONE, number_flag, tell, warn

_VEHICLE_FLAGS = {AUTO: "autos", MEDIUM: "medium", HEAVY: "heavy"}
_LENGTH, _BREAK = Range(1, 100_000), Range(-1000, 1000)
_VOLUME, _SPEED = Range(0, 1e6), Range(1, 200)
_ANGLE, _FRACTION = Range(0, 180), Range(0, 1)
_ALSO = {"FT": _LENGTH, "SIGHT": _LENGTH, "POSITION": _LENGTH, "LOW": _BREAK, "HIGH": _BREAK, "DEG": _ANGLE}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "The distance and the traffic are asked for if they are left out, and so is the rest of a barrier "
        f"that is partly given. {FITTED}"
    )
    add_format_flag(parser)
    length = number_flag(_LENGTH)
    parser.add_argument("--distance", type=length, metavar="FT", help="from the receiver to the centre line")
    for vehicle, flag in _VEHICLE_FLAGS.items():
        purpose = f"{VEHICLE_NAMES[vehicle]}: vehicles an hour, and their speed"
        parser.add_argument(
            f"--{flag}", nargs=2, type=number_flag(_VOLUME), metavar=("VPH", "MPH"), help=purpose
        )
    parser.add_argument(
        "--category",
        type=str.upper,
        choices=FHWA_L10_DBA,
        help="compare with FHWA's L10 limit for this land use",
    )
    wall = parser.add_argument_group("barrier, cut or fill (disregard one under 5 ft high)")
    wall.add_argument(
        "--line-of-sight", type=length, metavar="FT", help="slant length from source to receiver"
    )
    wall.add_argument("--position", type=length, metavar="FT", help="along that line, from its nearer end")
    wall.add_argument(
        "--breaks",
        nargs=2,
        type=number_flag(_BREAK),
        metavar=("LOW", "HIGH"),
        help="feet by which the top breaks the line of sight to tires (0 ft) and to exhausts (8 ft)",
    )
    extent = wall.add_mutually_exclusive_group()
    extent.add_argument(
        "--angle", type=number_flag(_ANGLE), metavar="DEG", help="subtended in plan; 180 is endless"
    )
    extent.add_argument(
        "--covered",
        type=number_flag(_FRACTION),
        metavar="FRACTION",
        help="the fraction of a finite road hidden, 0 to 1",
    )
    contours = parser.add_argument_group("contours")
    contours.add_argument(
        "--contours",
        nargs="*",
        type=number_flag(Range(20, 120)),
        metavar="DBA",
        help="find the distance to each of these L10 (default: every 5 dB); CSV then holds only these",
    )
    contours.add_argument(
        "--also",
        nargs=len(_ALSO),
        action="append",
        default=[],
        type=number_flag(ANY),
        metavar=tuple(_ALSO),
        help="with a barrier, another receiver to interpolate to: its distance, line of sight, position, "
        "breaks and angle; repeat it, doubling the distance each time",
    )


def run(arguments: argparse.Namespace) -> int:
    ask = Prompter()
    flows = _flagged_flows(arguments)
    distance_ft = arguments.distance or ask.number(
        "Distance to the road's centre line, ft", "the distance", _LENGTH
    )
    if flows is None:
        flows = list(_asked_flows(ask))
    if not flows:
        raise InputError("expected some traffic, found a volume of 0 for every vehicle type")
    wall = _wall(arguments, ask)
    if ask.asked:
        tell("")
    for caution in cautions(distance_ft, flows, wall):
        warn(caution)

    results = evaluate(distance_ft, flows, wall, arguments.category)
    if arguments.contours is not None or arguments.also:
        results = results._replace(
            contours=_contours(results, flows, arguments.contours or [], arguments.also)
        )
    show(
        arguments.format,
        text=lambda: text_lines(results),
        table=lambda: csv_table(results),
        members=lambda: json_members(results),
    )
    if wall and arguments.format == "csv":  # the other forms have a place for this note
        tell(FITTED)
    return DONE


def _contours(
    results: Results, flows: list[Flow], levels_dba: list[float], also: list[list[float]]
) -> Contours:
    spots = [LevelAtDistance(results.distance_ft, results.total.l10)]
    if not (results.wall or also):
        found = open_contours(spots[0], levels_dba)
        for level_dba, (feet,) in found.distances_ft.items():
            if not SCALE_FT[0] <= feet <= SCALE_FT[1]:
                warn(f"the {level_dba:g} dBA contour is off the nomograph's scale of distances")
        return found
    if not also:
        raise InputError(
            "a barrier's effect changes with distance, so --contours needs receivers from --also"
        )
    for numbers in also:
        for (name, allowed), value in zip(_ALSO.items(), numbers, strict=True):
            if not allowed.holds(value):
                raise InputError(f"expected {allowed} for {name} in --also, found {value:g}")
        distance_ft, sight_ft, position_ft, low_ft, high_ft, angle_deg = numbers
        if position_ft > sight_ft:
            raise InputError(
                f"expected POSITION within SIGHT in --also, found {position_ft:g} of {sight_ft:g}"
            )
        if any(spot.distance_ft == distance_ft for spot in spots):
            raise InputError(f"expected one receiver at {distance_ft:g} ft, found two")
        wall = Wall(sight_ft, position_ft, low_ft, high_ft, angle_deg / 180.0)
        for caution in cautions(distance_ft, flows, wall):
            if caution not in cautions(results.distance_ft, flows, results.wall):
                warn(f"at {distance_ft:g} ft, {caution}")
        spots.append(LevelAtDistance(distance_ft, evaluate(distance_ft, flows, wall, None).total.l10))
    return shielded_contours(spots, levels_dba)


def _flagged_flows(arguments: argparse.Namespace) -> list[Flow] | None:
    given = [Flow(kind, *pair) for kind, flag in _VEHICLE_FLAGS.items() if (pair := getattr(arguments, flag))]
    for flow in given:
        if flow.volume_vph and not _SPEED.holds(flow.speed_mph):
            flag = _VEHICLE_FLAGS[flow.vehicle]
            raise InputError(
                f"expected {_SPEED} for the speed, after the volume, in --{flag}, found {flow.speed_mph:g}"
            )
    return [flow for flow in given if flow.volume_vph] if given else None


def _asked_flows(ask: Prompter) -> Iterator[Flow]:
    for vehicle, name in VEHICLE_NAMES.items():
        if volume := ask.number(
            f"{name.capitalize()} an hour (Enter for none)", "the volume", _VOLUME, blank=0.0
        ):
            yield Flow(vehicle, volume, ask.number("  Their speed, mph", "the speed", _SPEED))


def _wall(arguments: argparse.Namespace, ask: Prompter) -> Wall | None:
    sight_ft, position_ft, breaks = arguments.line_of_sight, arguments.position, arguments.breaks
    covered = arguments.covered if arguments.angle is None else arguments.angle / 180.0
    if all(part is None for part in (sight_ft, position_ft, breaks, covered)) and not (
        ask.asked and ask.yes("Is a barrier, cut or fill at least 5 ft high in the way")
    ):
        return None
    if sight_ft is None:
        allowed = _LENGTH._replace(low=position_ft or _LENGTH.low, above=True)
        sight_ft = ask.number("  Slant length of the line of sight, ft", "the line of sight", allowed)
    if position_ft is None:
        question = "  Distance along it from its nearer end to the barrier, ft"
        position_ft = ask.number(question, "the position", Range(0, sight_ft, above=True))
    if position_ft > sight_ft:
        raise InputError(
            f"expected --position within the line of sight of {sight_ft:g} ft, found {position_ft:g}"
        )
    low_ft, high_ft = breaks or (
        ask.number(f"  Break in the line of sight to {source}, ft", "the break", _BREAK)
        for source in ("tires (0 ft high)", "exhausts (8 ft high)")
    )
    if covered is None:
        covered = (
            ask.number("  Angle that the barrier subtends, degrees (180 is endless)", "the angle", _ANGLE)
            / 180.0
        )
    return Wall(sight_ft, position_ft, low_ft, high_ft, covered)

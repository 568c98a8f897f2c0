"""``hicnom nchrp174 impact FILE``: the impact on a population, before and after."""

import argparse
import math

from hicnom_py.common.files import find_file
from hicnom_py.companions.nchrp174.impact.records import csv_table, json_members
from hicnom_py.companions.nchrp174.impact.results import totals
from hicnom_py.companions.nchrp174.impact.sheet import read_study
from hicnom_py.companions.nchrp174.impact.text import text_lines
from hicnom_py.output.formats import add_format_flag, show
from hicnom_py.runtime.console import DONE, warn


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", help="CSV with a row for each group of people; - for standard input"
    )
    parser.epilog = (
        "Columns: land_use and population; the level as level_dba, or day_dba and night_dba, or "
        "people_per_sq_mile and road_miles_per_sq_mile; and if needed case (before or after), "
        "highway_leq_dba, night_percent, criterion_dba, counted (yes or no), name and note. "
        "A row with no case is counted before without the highway, and after with it."
    )
    parser.add_argument(
        "--whole-decibels",
        action="store_true",
        help="round each sum of existing and highway levels to 1 dB, as the report's example does",
    )
    add_format_flag(parser)


def run(arguments: argparse.Namespace) -> int:
    groups, cases, cautions = read_study(
        find_file(arguments.file, ".csv"), whole_decibels=arguments.whole_decibels
    )
    found = totals(groups, cases)
    for caution in cautions:
        warn(caution)
    first, *others = found[: len(cases)]
    for other in others:
        if not math.isclose(other.population, first.population):
            warn(
                f"the cases count different populations: {first.population:,.10g} ({first.case}) "
                f"and {other.population:,.10g} ({other.case})"
            )
    show(
        arguments.format,
        text=lambda: text_lines(groups, cases, found),
        table=lambda: csv_table(groups, found),
        members=lambda: json_members(groups, found),
    )
    return DONE

"""``hicnom nchrp174 ambient FILE``: reduce sound level meter readings."""

import argparse

from hicnom_py.common.files import find_file
from hicnom_py.companions.nchrp174.ambient.checks import warnings
from hicnom_py.companions.nchrp174.ambient.levels import NORMAL_DEVIATES
from hicnom_py.companions.nchrp174.ambient.records import csv_table, json_members
from hicnom_py.companions.nchrp174.ambient.results import evaluate
from hicnom_py.companions.nchrp174.ambient.sheet import read_measurement
from hicnom_py.companions.nchrp174.ambient.text import text_lines
from hicnom_py.output.formats import add_format_flag, show
from hicnom_py.runtime.console import DONE, warn


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        metavar="FILE",
        help="a meter's CSV export, or a sheet with a level_dba column (and count, if it is a tally); "
        "- for standard input",
    )
    parser.add_argument(
        "--column", metavar="NAME", help="the heading of the levels (default: the one A-weighted level)"
    )
    parser.add_argument(
        "--confidence",
        type=int,
        choices=NORMAL_DEVIATES,
        default=95,
        help="of the limits, in percent (default: 95)",
    )
    add_format_flag(parser)


def run(arguments: argparse.Namespace) -> int:
    measurement = read_measurement(find_file(arguments.file, ".csv"), arguments.column)
    for warning in warnings(measurement):
        warn(warning)
    results = evaluate(measurement, arguments.confidence)
    show(
        arguments.format,
        text=lambda: text_lines(results),
        table=lambda: csv_table(results),
        members=lambda: json_members(results),
    )
    return DONE

"""``hicnom snap``."""

import argparse
import sys

from hicnom_py.companions.snap.checks import check
from hicnom_py.companions.snap.deck import read_study
from hicnom_py.companions.snap.records import csv_table, json_members
from hicnom_py.companions.snap.text import text_lines
from hicnom_py.output.formats import add_format_flag, show
from hicnom_py.runtime.console import DONE, INCOMPLETE, tell, warn


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("deck", metavar="DECK", help="a SNAP 1.0 card deck, or - for standard input")
    add_format_flag(parser)


def run(arguments: argparse.Namespace) -> int:
    study = read_study(arguments.deck)
    highway, findings = study.highway, check(study)
    show(
        arguments.format,
        text=lambda: text_lines(highway, findings.usable),
        table=lambda: csv_table(highway, findings.usable),
        members=lambda: json_members(highway, findings),
    )
    # Messages come last, where pages of tables cannot scroll them out of sight.
    sys.stdout.flush()
    for warning in findings.warnings:
        warn(warning)
    if findings.error:
        tell(f"hicnom: {findings.error}")
        return INCOMPLETE
    return DONE

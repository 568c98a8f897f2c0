"""``hicnom rynem``: people exposed to railyard noise, and the walls that would protect them."""

import argparse

from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import Range, read_number
from hicnom_py.common.text import capped, counted, shorten
from hicnom_py.companions.rynem.catalogue import read_catalogue
from hicnom_py.companions.rynem.deck import read_study
from hicnom_py.companions.rynem.records import csv_table, json_members
from hicnom_py.companions.rynem.results import Survey
from hicnom_py.companions.rynem.text import text_lines
from hicnom_py.output.formats import add_format_flag, show
from hicnom_py.runtime.console import DONE, warn

_MOST_WARNINGS = 100
_QUIETER_DB = Range(0, 60)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("deck", metavar="DECK", help="a RYNEM-S card deck, or - for standard input")
    add_format_flag(parser)
    parser.add_argument(
        "--quieten",
        action="append",
        default=[],
        metavar="CODE=DB",
        help="lower a source's level and maximum, as by a muffler: 1=10 or HS=10; repeat it for others",
    )
    parser.epilog = "The deck's print switch sets the detail: 1 grand totals, 2 yards too, 3 areas too."


def run(arguments: argparse.Namespace) -> int:
    study = read_study(arguments.deck, _quietening(arguments.quieten))
    for warning in capped(
        study.warnings, _MOST_WARNINGS, lambda more: f"and {counted(more, 'more warning')}"
    ):
        warn(warning)
    survey = Survey(study)
    show(
        arguments.format,
        text=lambda: text_lines(survey),
        table=lambda: csv_table(survey),
        members=lambda: json_members(survey),
    )
    return DONE


def _quietening(words: list[str]) -> dict[int, float]:
    """Return the decibels to take off each code."""
    kinds = read_catalogue().values()
    codes = {name: kind.code for kind in kinds for name in (str(kind.code), kind.abbreviation)}
    found: dict[int, float] = {}
    for word in words:
        name, equals, amount = word.partition("=")
        if not (equals and (code := codes.get(name.strip().upper()))):
            known = ", ".join(f"{kind.code} {kind.abbreviation}" for kind in kinds)
            raise InputError(
                f"expected CODE=DB for --quieten, found '{shorten(word)}'; the codes are {known}"
            )
        if code in found:
            raise InputError(f"expected --quieten once for source {code}, found it twice")
        found[code] = read_number(amount, f"the decibels to take off in --quieten {name}", _QUIETER_DB)
    return found

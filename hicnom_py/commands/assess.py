"""``hicnom assess``: levels against limits."""

import argparse
import sys

from hicnom_py.commands import documents, shared
from hicnom_py.output.formats import add_format_flag
from hicnom_py.runtime.console import OVER_LIMIT, tell


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_file_argument(parser)
    shared.add_limit_flags(parser)
    shared.add_phase_flag(parser)
    shared.add_placement_flags(parser)
    shared.add_strict_flag(parser)
    add_format_flag(parser)
    parser.add_argument(
        "--summary",
        action="store_true",
        help="leave out the sources; CSV has a row for each receiver and phase",
    )
    shared.add_method_flag(parser)
    parser.add_argument("--output", metavar="OUT.xlsx", help="also write the study as an Excel workbook")


def run(arguments: argparse.Namespace) -> int:
    from hicnom_py.output.summary import nearest_sentence
    from hicnom_py.output.text.assessment import print_study

    if arguments.output is not None:
        documents.check_workbook(arguments.output)
    document = shared.open_task(arguments.file)
    study = shared.open_study(document, arguments)
    if arguments.output is not None:
        documents.write_workbook(study, document, arguments.output)
    print_study(study, arguments.format, summary=arguments.summary)
    sys.stdout.flush()
    if arguments.format == "csv":
        shared.tell_assumptions(reading for levels in study.levels for reading in levels.readings)
        if study.nearest:
            tell(nearest_sentence(study))
    shared.warn_of(study.warnings)
    status = shared.study_status(study)
    return shared.strict_status(OVER_LIMIT if study.exceeded else status, study.settled, arguments)

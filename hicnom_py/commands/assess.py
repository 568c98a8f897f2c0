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
    parser.add_argument(
        "--nearest",
        action="store_true",
        help="stand each machine at its loudest place for each receiver, for all its hours",
    )
    add_format_flag(parser)
    parser.add_argument(
        "--summary",
        action="store_true",
        help="leave out the sources; CSV has a row for each receiver and phase",
    )
    shared.add_method_flag(parser)
    parser.add_argument("--output", metavar="OUT.xlsx", help="also write the study as an Excel workbook")


def run(arguments: argparse.Namespace) -> int:
    from hicnom_py.assessment.study import Study
    from hicnom_py.output.text.assessment import print_study
    from hicnom_py.output.text.study import nearest_sentence

    if arguments.output is not None:
        documents.check_workbook(arguments.output)
    document = shared.open_task(arguments.file)
    study = Study(
        document.task,
        shared.open_criteria(arguments),
        method=arguments.method,
        phase=arguments.phase,
        nearest=arguments.nearest,
        told=shared.file_doubts(document),
    )
    if arguments.output is not None:
        documents.write_workbook(study, document, arguments.output)
    print_study(study, arguments.format, summary=arguments.summary)
    sys.stdout.flush()
    if study.nearest and arguments.format == "csv":
        tell(nearest_sentence(study))
    shared.warn_of(study.warnings)
    status = shared.name_problems(study.tasks, [levels.problems for levels in study.levels])
    status |= shared.name_unjudged(study.unjudged)
    return OVER_LIMIT if study.exceeded else status

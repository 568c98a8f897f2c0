"""``hicnom report``: a whole study as one HTML file."""

import argparse

from hicnom_py.commands import documents, shared
from hicnom_py.common.files import refuse_overwrite, replacing
from hicnom_py.runtime.console import tell


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_file_argument(parser)
    parser.add_argument("--output", metavar="OUT.html", required=True, help="the file to write")
    shared.add_limit_flags(parser)
    shared.add_method_flag(parser)
    shared.add_phase_flag(parser)
    parser.add_argument(
        "--nearest", action="store_true", help="judge the work at its nearest, as assess does"
    )


def run(arguments: argparse.Namespace) -> int:
    documents.check_output(arguments.output, (".html", ".htm", ""))
    document = shared.open_task(arguments.file)
    refuse_overwrite(arguments.output, document.file)
    criteria = shared.open_criteria(arguments)

    from hicnom_py.assessment.study import Study
    from hicnom_py.report.content import ReportContent
    from hicnom_py.report.html import report_page

    told = shared.file_doubts(document)
    study = Study(
        document.task,
        criteria,
        method=arguments.method,
        phase=arguments.phase,
        nearest=arguments.nearest,
        told=told,
    )
    shared.warn_of(study.warnings)
    with replacing(arguments.output) as stream:
        stream.write(report_page(ReportContent(study, document, told)).encode())
    tell(f"Wrote {arguments.output}.")
    status = shared.name_problems(study.tasks, [levels.problems for levels in study.levels])
    return status | shared.name_unjudged(study.unjudged)

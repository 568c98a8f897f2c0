"""``hicnom report``: a whole study as one HTML file."""

import argparse

from hicnom_py.commands import documents, shared
from hicnom_py.common.writing import replacing
from hicnom_py.runtime.console import tell


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_file_argument(parser)
    parser.add_argument("--output", metavar="OUT.html", required=True, help="the file to write")
    shared.add_limit_flags(parser)
    shared.add_method_flag(parser)
    shared.add_phase_flag(parser)
    shared.add_placement_flags(parser)


def run(arguments: argparse.Namespace) -> int:
    documents.check_output(arguments.output, (".html", ".htm", ""))
    document = shared.open_task(arguments.file)
    from hicnom_py.report.content import ReportContent
    from hicnom_py.report.html import report_page

    study = shared.open_study(document, arguments)
    shared.warn_of(study.warnings)
    with replacing(arguments.output) as stream:
        stream.write(report_page(ReportContent(study, document)).encode())
    tell(f"Wrote {arguments.output}.")
    return shared.study_status(study)

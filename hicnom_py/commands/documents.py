"""What ``report`` and ``assess --output`` share: a study written to a file that will travel."""

import os
from typing import TYPE_CHECKING

from hicnom_py.common.errors import InputError
from hicnom_py.common.writing import check_writable, replacing
from hicnom_py.runtime.console import tell
from hicnom_py.task.dat.reader import Document

if TYPE_CHECKING:
    from hicnom_py.assessment.study import Study


def check_output(output: str, suffixes: tuple[str, ...], advice: str = "") -> None:
    if os.path.splitext(output)[1].lower() not in suffixes:
        raise InputError(f"expected a name that ends in {suffixes[0]}{advice}", file=output)
    check_writable(output)


def check_workbook(output: str) -> None:
    check_output(output, (".xlsx",), "; for CSV or JSON, use --format and send the output to a file with >")


def write_workbook(study: "Study", document: Document, output: str) -> None:
    from hicnom_py.report.content import ReportContent
    from hicnom_py.report.workbook import workbook_bytes

    with replacing(output) as stream:
        stream.write(workbook_bytes(ReportContent(study, document)))
    tell(f"Wrote {output}.")

"""A study as an Excel workbook. Importing this module imports XlsxWriter.

Cells hold unrounded numbers, and text that is never taken for a formula or a link.
"""

import io
import math
import tempfile
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

from xlsxwriter import Workbook  # type: ignore[import-untyped]
from xlsxwriter.exceptions import FileCreateError  # type: ignore[import-untyped]

from hicnom_py.assessment.study import Study
from hicnom_py.assessment.vibration.verdicts import Vibration
from hicnom_py.common.text import printable
from hicnom_py.output import summary, vibration_tables, wording
from hicnom_py.output.phase_table import PhaseTable, Strip
from hicnom_py.report import content as findings
from hicnom_py.report import equipment
from hicnom_py.report.equipment import Equipment
from hicnom_py.runtime.progress import tracked
from hicnom_py.task.model import UNIT_SYMBOL, USES
from hicnom_py.task.phases import period_of, phase_name

_TEXT, _WHOLE, _TENTHS = "@", "#,##0", "0.0"
_OVER = {"bold": True, "bg_color": "#F8CBAD"}
_HEADING = {"bold": True, "bg_color": "#E7ECF2", "bottom": 1, "valign": "bottom"}
_LETTER_PAPER, _LINE_POINTS = 1, 15
_MOST_LINES = 27  # in the tallest row that Excel allows
_WIDEST_PAGE = 260  # characters across, at the smallest print that can be read


class _Column(NamedTuple):
    heading: str
    form: str = _TENTHS
    width: int = 9


class _Cell(NamedTuple):
    """A value that is over its limit, in doubt, or both."""

    value: object
    over: bool | None
    doubtful: bool = False


class _Sheet(NamedTuple):
    name: str
    above: Sequence[str]  # lines between the title and the headings
    columns: Sequence[_Column]
    rows: Iterable[Sequence[object]]
    frozen: int = 2  # columns


_RECEIVER = _Column("No.", "0", 7), _Column("Receiver", _TEXT, 20)


def workbook_bytes(content: findings.ReportContent) -> bytes:
    study = content.study
    sheets = (
        _levels(study),
        _verdicts(study),
        _vibration(study, content.vibration),
        _equipment(content.equipment),
        _notes(content),
    )
    buffer = io.BytesIO()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        try:
            with Workbook(
                buffer, {"constant_memory": True, "nan_inf_to_errors": True, "tmpdir": folder}
            ) as book:
                for sheet in tracked(sheets, "Writing the workbook"):
                    _write(book, content.title, sheet)
        except FileCreateError as error:  # it wraps the system's own, such as a full disk
            raise error.args[0] from None
    return buffer.getvalue()


def _levels(study: Study) -> _Sheet:
    columns = [*_RECEIVER, _Column("Use", _TEXT, 15)]
    receivers = study.task.receivers
    table = PhaseTable(study, range(len(receivers)))
    strips: list[Iterable[object]] = [
        range(1, len(receivers) + 1),
        (receiver.name for receiver in receivers),
        (receiver.use or USES[0] for receiver in receivers),
    ]

    def add(heading: str, strip: Strip, form: str = _TENTHS) -> None:
        columns.append(_Column(heading, form, min(max(10, *(len(word) + 2 for word in heading.split())), 24)))
        strips.append([_Cell(figure.value, figure.over, figure.doubtful) for figure in strip.figures])

    for leq, lmax in zip(table.leq(), table.lmax(), strict=True):
        for strip in leq.beside:
            add(f"{strip.block} {strip.heading}", strip, "General" if strip.heading == "hours" else _TENTHS)
        for strip in leq.phases:
            add(strip.heading or "Leq", strip)
        if (limit := lmax.beside[0]).known:
            add(f"{limit.block} Lmax limit", limit)
            for strip in lmax.phases:
                add(f"{strip.heading} Lmax".strip(), strip)
    if days := table.days_over():
        add(days.heading, days, _WHOLE)
    key = (
        "Bold on a fill is over the limit. Italic and underlined is in doubt or not wholly judged, and an "
        "empty cell is not known: the Verdicts sheet says why."
    )
    return _Sheet(
        "Levels", [summary.conclusion(study), findings.basis(study), key], columns, zip(*strips, strict=True)
    )


def _verdicts(study: Study) -> _Sheet:
    def rows() -> Iterator[Sequence[object]]:
        for assessment in study.assessments:
            task, problems = assessment.levels.task, assessment.levels.problems
            pairs = zip(assessment.verdicts, assessment.breakdowns(), strict=True)
            for k, (v, (_, advice)) in enumerate(pairs):
                yield (
                    *(k + 1, task.receivers[k].name, phase_name(task), period_of(task)),
                    _Cell(v.verdict, v.exceeded, bool(v.doubts)),
                    *(
                        _Cell(v.leq, v.leq_exceeded and not v.shorter_hours),
                        v.limit,
                        v.margin,
                        _Cell(v.lmax, v.lmax_exceeded),
                    ),
                    *(v.lmax_limit, v.ambient, v.total, v.increase, v.barrier_saving),
                    _rounded_up(v.setback),
                    advice and float(wording.cut_text(advice.cut_db)),
                    advice and wording.advised_sources(advice),
                    " | ".join(filter(None, (problems[k], v.unjudged, *v.doubts))),
                    *(v.period_hours, _Cell(v.period_leq, v.leq_exceeded), "yes" if v.within_error else ""),
                )

    figures = "Leq", "Limit", "Margin", "Lmax", "Lmax limit", "Ambient", "Total", "Increase", "Barriers save"
    columns = (
        *(*_RECEIVER, _Column("Phase", _TEXT, 21), _Column("Period", _TEXT), _Column("Verdict", _TEXT, 11)),
        *map(_Column, figures),
        _Column(f"Setback ({UNIT_SYMBOL[study.task.units]})", _WHOLE),
        _Column("Cut (dB)"),
        _Column("Cut from each of", _TEXT, 20),
        _Column("Doubts and reasons", _TEXT, 32),
        *(_Column("Period (hours)", "General"), _Column("Period Leq"), _Column("Within usual error", _TEXT)),
    )
    key = (
        "Levels are dBA. Leq is the working day's, and margin is limit - the period's Leq. "
        f"{wording.SETBACK} Setbacks and cuts are rounded up."
    )
    return _Sheet("Verdicts", [key], columns, rows())


def _vibration(study: Study, results: Sequence[Vibration]) -> _Sheet:
    def rows() -> Iterator[Sequence[object]]:
        for result in results:
            for k, receiver in enumerate(result.task.receivers):
                v = result.verdict(k)
                met = "met*" if result.not_assessed else "met"
                word = "not judged" if v.problem else "exceeded" if v.exceeded else met
                yield (
                    *(k + 1, receiver.name, phase_name(result.task), _Cell(word, v.exceeded, bool(v.doubts))),
                    *(_Cell(v.ppv_in_s, v.damage_exceeded), v.damage_limit, v.source, v.distance),
                    *(_Cell(v.lv_vdb, v.annoyance_exceeded), v.annoyance_limit, v.lv_source),
                    *map(_rounded_up, (v.damage_setback, v.annoyance_setback)),
                    " | ".join(filter(None, (v.problem, *v.doubts))),
                )

    unit = UNIT_SYMBOL[study.task.units]
    columns = (
        *(*_RECEIVER, _Column("Phase", _TEXT, 16), _Column("Verdict", _TEXT, 11)),
        *(_Column("PPV (in/s)", "0.000"), _Column("Damage limit", "0.00"), _Column("PPV from", _TEXT, 18)),
        *(_Column(f"Distance ({unit})", _WHOLE, 10), _Column("Level (VdB)")),
        *(_Column("Annoyance limit", "0", 12), _Column("Level from", _TEXT, 18)),
        *(_Column(f"{kind} setback ({unit})", _WHOLE, 12) for kind in ("Damage", "Annoyance")),
        _Column("Doubts and reasons", _TEXT, 32),
    )
    above = [findings.vibration_conclusion(results)]
    if results:
        above += (vibration_tables.basis(results[0]), *vibration_tables.unassessed_lines(results))
    return _Sheet("Vibration", above, columns, rows())


def _rounded_up(setback: float | None) -> int | None:
    return None if setback is None else math.ceil(round(setback, 6))


def _equipment(sources: Sequence[Equipment]) -> _Sheet:
    columns = (
        *(_Column("Source", _TEXT, 20), _Column("Phase", _TEXT, 14), _Column("Model", _TEXT, 56)),
        *(
            _Column("Works on", _TEXT, 11),
            _Column("Machines", "0", 10),
            _Column("Hours"),
            _Column("Usage", "0%"),
        ),
        *(_Column("Lmax"), _Column("Leq"), _Column("Level from", _TEXT, 13), _Column("Remark", _TEXT, 30)),
    )
    return _Sheet("Equipment", [equipment.KEY, *equipment.origin_notes(sources)], columns, sources, 1)


def _notes(content: findings.ReportContent) -> _Sheet:
    study, vibration = content.study, content.vibration
    topics: dict[str, Iterable[str]] = {
        "Source": [content.origin],
        "Noise": [summary.conclusion(study), *findings.noise_findings(study)],
        "Vibration": [findings.vibration_conclusion(vibration), *findings.vibration_findings(vibration)],
        "Phase": findings.phase_sentences(study),
        "Basis": [findings.basis(study), *findings.scope_notes(study)],
        "Assumption": [wording.sentence(each.sentence) for each in content.assumptions],
        "Method": study.levels[0].engine.description,
        "Caution": content.cautions,
    }
    rows = ((topic, text) for topic, texts in topics.items() for text in texts)
    return _Sheet("Notes", [], [_Column("Topic", _TEXT, 12), _Column("Note", _TEXT, 120)], rows, 0)


def _write(book: Any, title: str, sheet: _Sheet) -> None:
    page, columns = book.add_worksheet(sheet.name), sheet.columns

    @cache
    def look(form: str, over: bool = False, doubtful: bool = False) -> Any:
        text = {"text_wrap": True, "align": "left", "indent": 1} if form == _TEXT else {}
        marks = (_OVER if over else {}) | {"italic": doubtful, "underline": doubtful}
        return book.add_format({"num_format": form, "valign": "top", **text, **marks})

    for k, column in enumerate(columns):
        page.set_column(k, k, column.width)
    _put(page, 0, 0, title, book.add_format({"bold": True, "font_size": 14}))
    across, banner = (
        sum(column.width for column in columns),
        book.add_format({"text_wrap": True, "valign": "top"}),
    )
    for row, line in enumerate(sheet.above, 1):
        _make_room(page, row, _lines(line, across))
        page.merge_range(row, 0, row, len(columns) - 1, "", banner)
        _put(page, row, 0, line, banner)
    top = len(sheet.above) + 1
    _make_room(page, top, max(_lines(column.heading, column.width) for column in columns))
    for k, column in enumerate(columns):
        side = {"align": "left", "indent": 1} if column.form == _TEXT else {"align": "right"}
        _put(page, top, k, column.heading, book.add_format({**_HEADING, **side, "text_wrap": True}))
    for row, cells in enumerate(sheet.rows, top + 1):
        texts = (pair for pair in zip(cells, columns, strict=True) if isinstance(pair[0], str))
        _make_room(page, row, max((_lines(str(text), column.width) for text, column in texts), default=1))
        for k, (column, cell) in enumerate(zip(columns, cells, strict=True)):
            value, over, doubtful = cell if isinstance(cell, _Cell) else (cell, False, False)
            _put(page, row, k, value, look(column.form, bool(over), doubtful))
    page.freeze_panes(top + 1, sheet.frozen)
    page.repeat_rows(top)
    page.set_landscape()
    page.set_paper(_LETTER_PAPER)
    page.set_margins(0.5, 0.5, 0.6, 0.7)
    page.set_footer("&L&A&RPage &P of &N")
    page.fit_to_pages(1 + across // _WIDEST_PAGE, 0)
    if across >= _WIDEST_PAGE:
        page.repeat_columns(0, sheet.frozen - 1)


def _lines(text: str, width: int) -> int:
    return 1 if len(text) < width - 1 else len(textwrap.wrap(text, width - 1))


def _make_room(page: Any, row: int, lines: int) -> None:
    """Not every spreadsheet fits a row to its wrapped text."""
    if lines > 1:
        page.set_row(row, _LINE_POINTS * min(lines, _MOST_LINES))


def _put(page: Any, row: int, column: int, value: object, look: Any) -> None:
    if value is None or value == "":
        return
    if not isinstance(value, str):
        page.write_number(row, column, value, look)
    elif (text := printable(value)).startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would copy such a text into the file as markup.
        page.write_rich_string(row, column, text[0], text[1], text[2:], look)
    else:
        page.write_string(row, column, text, look)

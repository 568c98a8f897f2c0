"""CSV as spreadsheets really save it: any delimiter, decimal mark and encoding, with a title on top."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import islice, takewhile
from typing import NamedTuple

from hicnom_py.common.errors import InputError, suggestion
from hicnom_py.common.files import FileName, display_name
from hicnom_py.common.numbers import ANY, Range, decimal_mark_in, read_number, with_decimal_point
from hicnom_py.common.reading import read_text
from hicnom_py.common.text import plain, shorten, split_lines, with_line_feeds

_HEADER_SEARCH_ROWS = 30
_PREAMBLE_ROWS = 200  # an instrument lists its settings first
_HEADER_SEARCH_COLUMNS = 3000
_DELIMITERS = ",;\t|"
_LONGEST_LINE = 100_000
_SPLIT_NUMBER = re.compile(r"(?:^|,)[+-]?\d++,\d")
# What may follow a number, by the last word of its column's name.
_UNIT_SIGNS = {
    "percent": re.compile(r"(?<=[\d.]) ?%$"),
    "dba": re.compile(r"(?<=[\d.]) ?dB ?(?:A|\(A\))?$", re.IGNORECASE),
}
_UNIT_CELL = re.compile(r"[\[(]\D*[\])]|%|dB\W*[a-z]?\W*", re.IGNORECASE)
_NO_VALUE = re.compile(r"[-_*.,?\s]*|#?N/?A|NaN|null|none|no data", re.IGNORECASE)
_MEASURED = re.compile(r"[+-]?\d[\d.,]*+ ?(?:dB.*)?", re.IGNORECASE)


class Row(NamedTuple):
    """One row below the header. ``cells`` has the file's columns, under their proper names."""

    file: str
    line: int
    image: str
    cells: dict[str, str]
    decimal_mark: str  # "" if the file does not show which it uses

    def error(self, problem: str) -> InputError:
        return InputError(problem, file=self.file, line=self.line, text=self.image)

    def text(self, column: str) -> str:
        """Return a cell, or "" if it is empty or its column is absent."""
        return self.cells.get(column, "")

    def number(self, column: str, allowed: Range = ANY, unit: str = "") -> float:
        """Read a cell, which may repeat its unit: the column name's last word, unless ``unit`` is given."""
        word = plain(self.text(column))
        if sign := _UNIT_SIGNS.get(unit or column.rpartition("_")[2]):
            word = sign.sub("", word)
        try:
            return read_number(with_decimal_point(word, self.decimal_mark, column), column, allowed)
        except InputError as error:
            raise self.error(error.problem) from None


def read_sheet(
    name: FileName, required: Sequence[str], optional: Sequence[str] = (), most_rows: int = 100_000
) -> list[Row]:
    """Return the rows under the header, less empty ones and one of units. Names are in lower_case."""
    file, known = display_name(name), [*required, *optional]
    lines = _lines_of(read_text(name), file, most_rows)
    start, delimiter = _find_header(lines, known, file)
    records = _records(lines, start, delimiter, file)
    header = [column_name(cell) for cell in next(records)[1]]
    try:
        _check_header(header, required, known)
    except InputError as error:
        raise InputError(error.problem, file=file, line=start + 1, text=lines[start]) from None
    rows = _rows(records, header, lines, delimiter, file, most_rows)
    units = rows and all(is_unit(cell) or has_no_value(cell) for cell in rows[0].cells.values())
    return rows[1:] if units else rows


def read_export(
    name: FileName, wanted: Callable[[str], bool], missing: str, most_rows: int = 100_000
) -> tuple[Row, list[Row]]:
    """Return the header and the rows of a sheet whose columns an instrument has named.

    The header is the row in which a ``wanted`` name stands over the most numbers. Its cells are the headings
    as typed. ``missing`` is the complaint if there is no such row.
    """
    file = display_name(name)
    lines = _lines_of(read_text(name), file, most_rows)
    if not (found := _find_export_header(lines, wanted)):
        raise InputError(missing, file=file, line=1, text=lines[0] if lines else "")
    start, delimiter = found
    records = _records(lines, start, delimiter, file)
    typed = next(records)[1]
    while not typed[-1] and typed[1:]:
        typed.pop()
    headings: dict[str, str] = {}
    for k, heading in enumerate(typed, 1):
        if not heading or column_name(heading) in headings:
            heading = f"{heading or 'column'} {k}"
        headings[column_name(heading)] = heading
    # A closing delimiter on the header leaves room for one on each row.
    header = [*headings, *[""] * (len(_cells(lines[start], delimiter)) - len(headings))]
    # A log that was stopped and started again repeats its header.
    others = (record for record in records if record[1][: len(typed)] != typed)
    rows = _rows(others, header, lines, delimiter, file, most_rows)
    return Row(file, start + 1, lines[start], headings, ""), rows


def read_open_sheet(name: FileName, wanted: Callable[[str], bool], missing: str, most_rows: int) -> list[Row]:
    """Return the rows of a sheet that may have any other columns beside some ``wanted`` ones."""
    file = display_name(name)
    lines = _lines_of(read_text(name), file, most_rows)
    heads = (line[:_HEADER_SEARCH_COLUMNS] for line in lines[:_HEADER_SEARCH_ROWS])
    names = {column_name(cell.strip().strip('"')) for line in heads for cell in re.split("[,;\t|]", line)}
    if not (known := list(filter(wanted, names))):
        raise InputError(missing, file=file, line=1, text=lines[0] if lines else "")
    start, delimiter = _find_header(lines, known, file)
    records = _records(lines, start, delimiter, file)
    header = [column_name(cell) for cell in next(records)[1]]
    if twice := [column for column, count in Counter(header).items() if column and count > 1]:
        problem = f"expected the column {shorten(twice[0])} once, found it again"
        raise InputError(problem, file=file, line=start + 1, text=lines[start])
    rows = _rows(records, header, lines, delimiter, file, most_rows)
    units = rows and all(is_unit(cell) or has_no_value(cell) for cell in rows[0].cells.values())
    return rows[1:] if units else rows


def is_unit(cell: str) -> bool:
    """Whether a cell belongs to a row of units, as "dB(A)" or "[hh:mm:ss]" does."""
    return bool(_UNIT_CELL.fullmatch(cell))


def has_no_value(cell: str) -> bool:
    """Whether a cell is empty, or holds what an instrument writes for no reading."""
    return bool(_NO_VALUE.fullmatch(plain(cell)))


def _rows(
    records: Iterator[tuple[int, list[str]]],
    header: list[str],
    lines: list[str],
    delimiter: str,
    file: str,
    most_rows: int,
) -> list[Row]:
    body = list(islice((record for record in records if any(record[1])), most_rows + 1))
    if len(body) > most_rows:
        raise _too_many_rows(file, most_rows)
    mark = _decimal_mark([cell for _, cells in body for cell in cells], delimiter if header[1:] else ",")
    rows = []
    for line, cells in body:
        named = {column: cell for column, cell in zip(header, cells, strict=False) if column}
        row = Row(file, line, lines[line - 1], named, mark)
        for k, cell in enumerate(cells):
            if cell and not (k < len(header) and header[k]):
                cause = " (a decimal comma or a thousands separator?)" if delimiter == "," else ""
                raise row.error(f"expected nothing in column {k + 1}, found '{shorten(cell)}'{cause}")
        # "12,5" would push the later cells along, unseen if the last of them is empty.
        if delimiter == "," and len(cells) > len(header) and _SPLIT_NUMBER.search(row.image):
            raise row.error(
                f"expected {len(header)} cells, as in the header, found {len(cells)} "
                "(a decimal comma, a thousands separator or a comma too many?)"
            )
        rows.append(row)
    return rows


def _lines_of(text: str, file: str, most_rows: int) -> list[str]:
    """Split a sheet into lines, less the empty rows that a spreadsheet leaves at the bottom."""
    text = with_line_feeds(text)
    end = text.find("\n", len(text.rstrip(" \t\n,;")))
    text = text if end < 0 else text[:end]
    if text.count("\n") > 2 * most_rows + 1000:
        raise _too_many_rows(file, most_rows)
    lines = split_lines(text)
    for number, line in enumerate(lines, 1):
        if len(line) > _LONGEST_LINE:
            problem = f"expected at most {_LONGEST_LINE:,} characters in a line, found {len(line):,}"
            raise InputError(problem, file=file, line=number, text=line)
    return lines


def _too_many_rows(file: str, most_rows: int) -> InputError:
    return InputError(f"the file has more rows than the limit of {most_rows:,}", file=file)


def column_name(cell: str) -> str:
    return re.sub(r"[\s_-]+", "_", cell.strip().casefold())


def _records(lines: list[str], start: int, delimiter: str, file: str) -> Iterator[tuple[int, list[str]]]:
    """Yield each record's first line number and its cells."""
    ended = (line + "\n" for line in islice(lines, start, None))
    reader = csv.reader(ended, delimiter=delimiter, skipinitialspace=True)
    line = start + 1
    try:
        for cells in reader:
            if (
                cells
                and "\n" in cells[-1]
                and "".join(lines[line - 1 : start + reader.line_num]).count('"') % 2
            ):
                raise csv.Error("a quotation mark that is never closed")
            yield line, [" ".join(cell.split()) for cell in cells]
            line = start + reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"expected CSV, found {error}", file=file, line=line, text=lines[line - 1]) from None


def _find_header(lines: list[str], known: list[str], file: str) -> tuple[int, str]:
    """Return the line and the delimiter that give the most known column names."""
    best, found = (0, 0), (0, ",")
    for start, line in enumerate(lines[:_HEADER_SEARCH_ROWS]):
        for delimiter in _DELIMITERS:
            names = [column_name(cell.strip().strip('"')) for cell in line.split(delimiter)]
            score = (len(set(known).intersection(names)), len(names))
            if score[0] and score > best:
                best, found = score, (start, delimiter)
    if not best[0]:
        problem = f"expected a header row with the columns {', '.join(known)}, found none"
        raise InputError(problem, file=file, line=1, text=lines[0] if lines else "")
    # A single column has no delimiter, so a comma in it belongs to a number.
    return found if best[1] > 1 else (found[0], ";")


def _find_export_header(lines: list[str], wanted: Callable[[str], bool]) -> tuple[int, str] | None:
    """Return the first line, and the delimiter, that put a wanted name over the longest run of numbers."""
    best, found = (0, 0), None
    for delimiter in _DELIMITERS:
        rows = [_cells(line[:_HEADER_SEARCH_COLUMNS], delimiter) for line in lines[: 2 * _PREAMBLE_ROWS]]
        for start, cells in enumerate(rows[:_PREAMBLE_ROWS]):
            columns = [
                k
                for k, cell in enumerate(cells)
                if wanted(column_name(cell)) and not _MEASURED.fullmatch(cell)
            ]
            for k in columns[:20]:
                below = (row[k] if k < len(row) else "" for row in rows[start + 1 :])
                filled = (cell for cell in below if not (has_no_value(cell) or is_unit(cell)))
                run = sum(1 for _ in takewhile(_MEASURED.fullmatch, islice(filled, 20)))
                if (score := (run, sum(map(bool, cells)))) > best:
                    best, found = score, (rows.index(cells), delimiter if cells[1:] else ";")
    return found


def _cells(line: str, delimiter: str) -> list[str]:
    return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]


def _check_header(header: list[str], required: Sequence[str], known: list[str]) -> None:
    for column in filter(None, header):
        if column not in known:
            advice = suggestion(column, known) or f"; the columns are {', '.join(known)}"
            raise InputError(f"expected a known column, found '{shorten(column)}'{advice}")
        if header.count(column) > 1:
            raise InputError(f"expected the column {column} once, found it {header.count(column)} times")
    if missing := [column for column in required if column not in header]:
        raise InputError(f"expected a column named {missing[0]}, found none")


def _decimal_mark(cells: list[str], delimiter: str) -> str:
    """Tell the decimal mark from the cells that can be read only one way."""
    marks = {decimal_mark_in(plain(cell)) for cell in cells} - {""}
    if len(marks) == 1:
        return marks.pop()
    return "." if delimiter == "," and not marks else ""

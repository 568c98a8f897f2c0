"""The marks that a spreadsheet leaves on a task file, undone one line at a time.

A spreadsheet pads every row with separators, and quotes a cell that holds a separator or a quote. People
type separators and quotes too, so a file that is not padded is changed as little as will do.
"""

import re
from itertools import islice, pairwise
from typing import NamedTuple

from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import DECIMAL_COMMA, NUMBER, THOUSANDS, with_decimal_point
from hicnom_py.common.text import plain, shorten
from hicnom_py.task.dat.lines import KNOWN_KEY, split_line

_ROWS_SAMPLED = 30
_ROWS_NEEDED = 3
_NUMBERS_BEFORE_A_NAME = (2, 5)
_QUOTED = re.compile(r'"(?:[^"]++|"")*+"')
_NOT_A_COMMENT = re.compile(r'^[ \t,;"]*+[^\s,;"#][^\n]*+', re.MULTILINE)
_SEPARATOR_LINE = re.compile(r"sep=[,;\t]$", re.MULTILINE)  # tells Excel how to open a file
_ERROR_CELL = re.compile(r"#N/A|#[A-Z/0]++[!?]")
_ROW = re.compile(r'\n([ \t,;"]*+[-+\u2212.\d][^\n]*+)')
_QUOTED_LINE = re.compile(r'\n"[ \t]*+(?:[-+\u2212.\d#]|\w++=)[^\n]*"$', re.MULTILINE)
_DATE = re.compile(r"\d\d\. [^\W\d]{3}")  # 4.5 becomes "04. Mai"
_NOTE = re.compile(r"[^\W\d]\w*+\s*+=")
_NAME_WITH_SPACES = re.compile(r'(NAME=)(?!.*(?:LIMIT|#\D))(\w[^"=\s,;]*+[\s,;][^"=]*+)', re.IGNORECASE)
_COMMENT = re.compile(r"#(?!\d)")
_CAUTION = re.compile(r"#\W*+CAUTION", re.IGNORECASE)


class _Cell(NamedTuple):
    text: str
    quoted: bool


class Spreadsheet:
    """How one file was saved. Without ``has_cells``, only spaces part its numbers."""

    def __init__(self, text: str) -> None:
        title = _NOT_A_COMMENT.search(text, 5 if _SEPARATOR_LINE.match(text) else 0)
        below = title.end() if title else len(text)
        self._title_line = text.count("\n", 0, below) + 1
        rows = [row[1][:1000].rstrip(" ") for row in islice(_ROW.finditer(text, below), _ROWS_SAMPLED)]
        padded = _commonest(rows, r'{0}(?:"")?$')
        self._padded = bool(padded)
        parted = _commonest(rows, r'^[ "{0}]*+[-+\u2212.,\d]+"?{0}(?! )')
        self._separator = padded or parted
        # Each line went into the first column, and spilt into the next only at its own separators.
        self._whole_lines = not parted and bool(padded or _QUOTED_LINE.search(text, below))
        self.has_cells = bool(self._separator) or self._whole_lines
        self._done: dict[str, str] = {}
        # The spaces that lead most lines became an empty first column.
        indented = sum(row.removeprefix('""')[:1] == padded for row in rows)
        self._margin = 2 * indented > len(rows)
        self._decimal_commas = self._has_fractions(text, below, ",")
        self._decimal_points = self._decimal_commas and self._has_fractions(text, below, r"\.")

    def _has_fractions(self, text: str, start: int, mark: str) -> bool:
        """Whether some cell is a number whose mark cannot be a thousands separator."""
        if not self._separator:
            return False
        edge = '"' if self._separator == mark else f'"\n{self._separator}'
        fraction = rf"(?:0{mark}\d++|\d++{mark}(?:\d\d?|\d{{4,}})|\d{{4,}}+{mark}\d++)"
        return bool(re.compile(rf"[{edge}]-?{fraction}[{edge}]").search(text, start))

    def undone(self, number: int, line: str) -> str:
        """Return a line as it would be typed."""
        if not self.has_cells:
            return line if '"' not in line or number <= self._title_line else _with_notes_unquoted(line)
        if number <= self._title_line:
            return "" if _SEPARATOR_LINE.match(line) else self._joined(line, is_text=True)
        if line not in self._done:
            self._done[line] = self._joined(line, is_text=line.lstrip(' \t,;"').startswith("#"))
        return self._done[line]

    def _joined(self, line: str, *, is_text: bool) -> str:
        if not (self._padded or self._whole_lines or self._looks_saved(line, is_text)):
            return line
        cells = _cells(line, self._separator or "\n")
        unclosed = line.count('"') % 2 and any(cell.text[:1] == '"' and not cell.quoted for cell in cells)
        if unclosed and self._padded and not line.endswith(self._separator):
            raise InputError("expected a closing quote, found none (a line break inside a cell?)")
        while cells and not cells[-1].text.strip():
            cells.pop()
        while cells and not cells[0].text and (is_text or self._margin):
            cells.pop(0)
        if self._whole_lines:
            return self._separator.join(cell.text for cell in cells).rstrip()
        return self._text(cells) if is_text else self._record(cells)

    def _looks_saved(self, line: str, is_text: bool) -> bool:
        """Whether a line of a file with no padding has a mark that nobody would type."""
        mark = self._separator
        if is_text:
            return bool(re.match(rf'"#|#{mark}CAUTION|".*(?:{mark}|"").*"$', line))
        return bool(
            re.search(rf'(?:^|{mark})"|[^\W\d]{mark}\d++(?:{mark}|$)', line)
            or (self._decimal_commas and mark != "," and re.search(r"\d[.,]\d", line))
        )

    def _text(self, cells: list[_Cell]) -> str:
        """Join a title or comment, which was cut either at its spaces or at its own separators."""
        words = [cell.text for cell in cells]
        if not words:
            return ""
        cut_at_spaces = " " not in words[0].strip()
        remark = words[0].lstrip().startswith("#") and not _CAUTION.match(" ".join(words).lstrip())
        text = words[0]
        for before, word in pairwise(words):
            in_a_number = before[-1:].isdigit() and word[:1].isdigit()
            own = word.startswith(" ") or (not cut_at_spaces and (remark or in_a_number))
            text += self._separator + word if own else f" {word}" if word else ""
        return text.rstrip()

    def _record(self, cells: list[_Cell]) -> str:
        if broken := [cell.text for cell in cells if _ERROR_CELL.fullmatch(cell.text)]:
            raise InputError(f"expected a value, found the spreadsheet's error {shorten(broken[0])}")
        numbers: list[str] = []
        while cells and (number := self._number(cells[0].text)) is not None:
            numbers.append(number)
            cells = cells[1:]
        while numbers and not numbers[-1]:
            numbers.pop()
        if self._separator == "\t":
            numbers = [number for number in numbers if number]
        cells = [cell for cell in cells if cell.text.strip()]
        end = next((k for k, cell in enumerate(cells) if _ends_the_name(cell)), len(cells))
        name = self._name(cells[:end], len(numbers))
        rest = f"{name} {self._notes(cells[end:])}".strip()
        # Where a separator may be part of a number, or a number is missing, it stays for the reader to judge.
        doubtful = any(not number or re.match(r"0\d\d$", number) for number in numbers)
        between = self._separator if doubtful or split_line(0, rest).figures else " "
        return between.join([*numbers, rest] if rest else numbers)

    def _number(self, cell: str) -> str | None:
        """Return a cell's number with a decimal point, "" if it is empty, or None if it is not a number."""
        word = plain(cell).strip()
        if _DATE.fullmatch(word):
            raise InputError(
                f"expected a number, found '{word}' (did a spreadsheet take it for a date? "
                "import the file again with a point as the decimal mark)"
            )
        # Fewer forms count than in a CSV file, where the column says that a cell is a number and no name.
        grouped = THOUSANDS.fullmatch(word) and "." in word[:-1]
        if word and not (grouped or NUMBER.fullmatch(word) or DECIMAL_COMMA.fullmatch(word)):
            return None
        return with_decimal_point(word, self._decimal_mark())

    def _decimal_mark(self) -> str:
        """Return the file's decimal mark, or "" if it has both."""
        if not self._decimal_commas:
            return "."
        return "" if self._decimal_points else ","

    def _name(self, cells: list[_Cell], numbers: int) -> str:
        """Join a name or label, in quotes if it could be taken for numbers or a comment."""
        if cells and (running_number := cells[-1].text.strip()).isdigit() and not cells[-1].quoted:
            name = f"{self._text(cells[:-1])} {running_number}".strip()
        else:
            name = self._text(cells).strip()
        if numbers not in _NUMBERS_BEFORE_A_NAME or _QUOTED.fullmatch(name) or KNOWN_KEY.search(name):
            return name
        meant_whole = any(cell.quoted for cell in cells) or re.match(r"\d++ [^\W\d]", name)
        return _quote(name) if meant_whole and split_line(0, f"0 {name}").name != name else name

    def _notes(self, cells: list[_Cell]) -> str:
        text = ""
        for k, cell in enumerate(cells):
            word, in_quotes = cell.text, text.count('"') % 2
            if word.lstrip().startswith("#") and not in_quotes:
                _refuse_notes_after(word, cells[k + 1 :])
                return f"{text} {self._text(cells[k:]).strip()}"
            if spaced := _NAME_WITH_SPACES.fullmatch(word.strip()):
                word = spaced[1] + _quote(spaced[2])
            if in_quotes:
                text += (self._separator if word.startswith(" ") else " ") + word
            else:
                apart = not text or _NOTE.match(word.lstrip()) or text.endswith(('"', "=")) or word == "="
                text += f" {word.lstrip()}" if apart else self._separator + word
        return text.lstrip()


def _commonest(rows: list[str], pattern: str) -> str:
    """Return the separator with which enough rows match a pattern, or ""."""
    counts = {mark: sum(bool(re.search(pattern.format(mark), row)) for row in rows) for mark in ";\t,"}
    best = max(counts, key=lambda mark: counts[mark])
    return best if counts[best] >= _ROWS_NEEDED else ""


def _cells(line: str, separator: str) -> list[_Cell]:
    """Split a line. A quote that starts inside a cell was typed, as in NAME="A, B", and stays."""
    typed = rf'(?:="[^"]*+"|[^{separator}])*+'
    found = re.finditer(rf"(?:^|{separator})(?:({_QUOTED.pattern})(?![^{separator}])|({typed}))", line)
    return [_Cell(_unquote(cell[1]), True) if cell[1] else _Cell(cell[2], False) for cell in found]


def _ends_the_name(cell: _Cell) -> bool:
    word = cell.text.lstrip()
    return bool(KNOWN_KEY.match(word) or _COMMENT.match(word) or (_NOTE.match(word) and not cell.quoted))


def _refuse_notes_after(comment: str, cells: list[_Cell]) -> None:
    """A comment that is whole in its cell ends there, so a note in a later cell was meant to count."""
    for cell in cells if " " in comment.strip() else ():
        if KNOWN_KEY.match(cell.text):
            raise InputError(f"expected the comment last, found '{shorten(cell.text)}' in a cell after it")


def _with_notes_unquoted(line: str) -> str:
    """Open cells such as ``"NAME=""The Clinic"" LIMIT=62"`` in a line that has spaces between its cells."""
    if not re.search(r'(?:^|\s)"\w++\s*+=', line):
        return line
    parts = split_line(0, line)
    name_starts = line.find('"') if parts.size in _NUMBERS_BEFORE_A_NAME and parts.label[:1] == '"' else -1

    def opened(found: re.Match[str]) -> str:
        is_note = found[1] and found.start() != name_starts and KNOWN_KEY.match(found[1], 1)
        return _unquote(found[1]) if is_note else found[0]

    # Values and comments are matched only so as to be passed over.
    return re.sub(rf"=\s*+{_QUOTED.pattern}|#.*|(?<!\S)({_QUOTED.pattern})(?!\S)", opened, line)


def _quote(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def _unquote(cell: str) -> str:
    return cell[1:-1].replace('""', '"')

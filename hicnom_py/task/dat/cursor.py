"""The lines of a task file that say something, taken one record at a time."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import surplus_hint
from hicnom_py.common.text import capped, listed, plain, shorten, split_lines
from hicnom_py.geometry.plane import XY
from hicnom_py.task.dat import layout
from hicnom_py.task.dat.lines import KNOWN_KEY, Line, hidden_key, read_notes, read_values, split_line
from hicnom_py.task.dat.notes import note_fields
from hicnom_py.task.dat.spreadsheet import Spreadsheet

_LONGEST_LINE = 10_000
_MOST_WARNINGS = 10
# Blank lines, a spreadsheet's empty rows and comments. One match passes millions of them.
_FILLER = re.compile(r"(?:[\s,;\u200b\ufeff]++|#[^\n]*+|\"\"(?![^\s,;]))*+")
_LOOSE_NUMBER = re.compile(r"^\d|(?<![^\s,;:])[-+]?\.?\d[\d.]*+(?![^\s,;:])")
# Only the keys of the first format. Its files may hold any other word as a remark, and must still open.
_LOOSE_KEY = re.compile(r"(?:NAME|LIMIT|LMAX|GROUND|METHOD|UNITS|WORKDAY|CRS)(?![a-z])", re.IGNORECASE)
_LOOSE_LMAX = re.compile(r"LMAX\W*\d|\w\s*=\s*[-+.]?\d[\d.]*$", re.IGNORECASE)


class ReadRecord(NamedTuple):
    line: Line
    values: list[float]
    notes: dict[str, Any]


class Hidden(NamedTuple):
    """A known key in a comment, a bracket or a name, where it sets nothing."""

    line: Line
    key: str
    receiver: XY | None = None  # whose line it is on
    in_title: bool = False

    @property
    def words(self) -> str:
        if self.in_title:
            return f"{self.key} is part of the title and sets nothing"
        return f"{self.key} sets nothing in '{shorten(' '.join(self.line.text.split()), 60)}'"

    @property
    def advice(self) -> str:
        if self.in_title:
            return f"a setting belongs {layout.HOMES[self.key]}"
        return (
            f"write {self.key}=value by itself, before any #; or put a name in quotes, or a comment after ##"
        )


class Cursor:
    """``first`` is line 1, ``next`` the line to be taken next, and ``below`` the one after that."""

    def __init__(self, text: str, file: str) -> None:
        """Start on a text whose lines end in LF."""
        self.file = file
        self.taken: list[int] = []  # the line number of each record so far
        self.phase_notes: dict[str, Line] = {}  # each PHASE note, with the first line that has it
        self._text = text
        self._sheet = Spreadsheet(text)
        self._ignored: list[Line] = []
        self._unquoted: dict[int, str] = {}  # the lines whose quoted notes were opened, as they were typed
        self._as_typed: dict[int, str] = {}  # those of them that are read as they were typed after all
        self.hidden: list[Hidden] = []
        self._lines = self._scan()
        self.first = next(self._lines)
        self.next = next(self._lines, None)
        self.below = next(self._lines, None)

    def _scan(self) -> Iterator[Line]:
        text, number, start = self._text, 1, 0
        while True:
            end = text.find("\n", start)
            end = len(text) if end < 0 else end
            image = text[start:end]
            if len(image) > _LONGEST_LINE:
                problem = f"expected at most {_LONGEST_LINE:,} characters in a line, found {len(image):,}"
                raise InputError(problem, file=self.file, line=number, text=image)
            typed, image = image, self._undone(number, image)
            if image != typed and not self._sheet.has_cells:
                self._unquoted[number] = typed
            if number == 1 or not _FILLER.fullmatch(image):
                yield split_line(number, image)
            filler = _FILLER.match(text, end)
            if not filler or filler.end() == len(text):
                return
            start = text.rfind("\n", end, filler.end()) + 1
            number += text.count("\n", end, start)

    def _undone(self, number: int, image: str) -> str:
        try:
            return self._sheet.undone(number, image)
        except InputError as error:
            raise InputError(error.problem, file=self.file, line=number, text=image) from None

    def all_lines(self) -> list[str]:
        """Return every line of the file, less a spreadsheet's marks."""
        lines = split_lines(self._text)
        if not self._sheet.has_cells and '"' not in self._text:
            return lines
        return [self._as_typed.get(k) or self._undone(k, image) for k, image in enumerate(lines, 1)]

    def advance(self) -> None:
        self.next, self.below = self.below, next(self._lines, None)

    def error(self, problem: str, line: Line | None) -> InputError:
        """Return an error at a line, or else at the last line that is not blank."""
        if line:
            return InputError(problem, file=self.file, line=line.number, text=line.text)
        body = self._text.rstrip()
        return InputError(problem, file=self.file, line=body.count("\n") + 1, text=body.rpartition("\n")[2])

    def take(self, record: layout.Record) -> ReadRecord:
        line = self.next
        if line is None:
            raise self.error(f"expected {record.what} next, found the end of the file (cut short?)", None)
        try:
            row = self._parse(line, record)
        except InputError as error:
            if not (remark := self._as_a_remark(line, record)):
                raise self.error(error.problem, line) from None
            row = remark
        self.taken.append(line.number)
        if "phase" in row.notes:
            self.phase_notes.setdefault(row.notes["phase"], line)
        self.advance()
        return row

    def _as_a_remark(self, line: Line, record: layout.Record) -> ReadRecord | None:
        """Text in quotes that is no proper note may be a remark, as release 1.0 took all such text to be."""
        with suppress(KeyError, InputError):
            row = self._parse(split_line(line.number, self._unquoted[line.number]), record)
            self._as_typed[line.number] = row.line.text
            return row
        return None

    def _parse(self, line: Line, record: layout.Record) -> ReadRecord:
        if line.is_setting:
            read_notes(line, (), f"in place of {record.what}")
        if record.label and line.figures and line.labelled_as not in (None, record):
            found = shorten(line.label)
            raise InputError(f"expected {record.what} ({record.label}), found the label {found}")
        values = read_values(line, record)
        in_quotes = record.named and line.name != line.label
        in_label = None if in_quotes else KNOWN_KEY.search(plain(line.label))
        if line.label:
            self._check_label(line, record, told=bool(in_label))
        if not (line.notes or line.comment or in_label):
            return ReadRecord(line, values, {})
        notes = read_notes(line, record.notes, f"on {record.what}")
        if key := in_label[1].upper() if in_label else hidden_key(line, notes, record.notes):
            self.hidden.append(
                Hidden(line, key, (values[0], values[1]) if record is layout.RECEIVER else None)
            )
        return ReadRecord(line, values, note_fields(notes))

    def _check_label(self, line: Line, record: layout.Record, told: bool) -> None:
        """The original ignored stray text. So do we, unless it may hold something meant to count."""
        if record.named:
            if line.name == line.label and _LOOSE_LMAX.search(line.label):
                raise InputError(
                    f"expected a name, then a space and LMAX=value, found '{shorten(line.label)}' "
                    "(if all that is the name, put it in quotes)"
                )
            return
        stray = (line.after_label if record.label else line.label).partition("#")[0]
        if _LOOSE_NUMBER.search(stray) or _LOOSE_KEY.match(stray):
            raise InputError(
                f"expected only KEY=value notes or a # comment after {record.what}, found '{shorten(stray)}'"
                + (surplus_hint(line.text) if stray[0].isdigit() else "")
            )
        # Labels are for people, so other words in place of the usual ones pass without remark.
        if stray and not told and (not record.label or line.labelled_as or "=" in stray):
            self._ignored.append(line._replace(label=stray))

    def warnings(self) -> list[str]:
        """Tell of the text that was passed over."""
        advice = "write a note as KEY=value, and a comment after #"
        told = [
            f"{self.file}, line {line.number}: '{shorten(line.label)}' is ignored; {advice}"
            for line in self._ignored
        ]
        numbers = [str(line.number) for line in self._ignored]
        for each in self.hidden:
            told.append(f"{self.file}, line {each.line.number}: {each.words}; {each.advice}")
            numbers.append(str(each.line.number))
        return capped(
            told,
            _MOST_WARNINGS,
            lambda more: f"{self.file}: text is also ignored on line {listed(numbers[-more:])}",
        )

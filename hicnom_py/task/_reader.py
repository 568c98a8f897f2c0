"""A .DAT file to a task. Whatever could be read in two ways is refused, with its line."""

import re
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from hicnom_py._common.errors import InputError
from hicnom_py._common.files import FileName, display_name, find_file, read_text
from hicnom_py._common.numbers import NUMBER, read_number
from hicnom_py._common.text import counted, shorten, split_lines
from hicnom_py.task import _layout as layout
from hicnom_py.task._lines import Line, read_notes, read_values, split_line
from hicnom_py.task._model import (
    FEET_PER_UNIT,
    METHODS,
    MOST_SECTIONS,
    MOST_SEGMENTS,
    AreaPoint,
    AreaSource,
    Barrier,
    LinePoint,
    LineSource,
    Point,
    PointSource,
    Receiver,
    Task,
    units_named,
)

_Item = TypeVar("_Item")
_LONGEST_LINE = 10_000


@dataclass
class Document:
    """A task with the text it came from, so that it can be changed without losing comments."""

    file: str
    lines: list[str]
    task: Task = field(default_factory=Task)
    warnings: list[str] = field(default_factory=list)
    barrier_rows: list[Line] = field(default_factory=list)
    method_row: Line | None = None


class _Row(NamedTuple):
    line: Line
    values: list[float]
    notes: dict[str, Any]


def read_task(path: FileName) -> Task:
    """Read a task file. Raise InputError if it is malformed; warn of any text that was passed over."""
    document = read_document(path)
    for message in document.warnings:
        warnings.warn(message, stacklevel=2)
    return document.task


def read_document(path: FileName) -> Document:
    found = find_file(path)
    return parse_document(read_text(found), display_name(found))


def parse_document(text: str, file: str) -> Document:
    return _Reader(text, file).read()


class _Reader:
    def __init__(self, text: str, file: str) -> None:
        self.document = Document(file, split_lines(text))
        self.ends_mid_line = not text.endswith(("\n", "\r"))
        self.cautions: list[tuple[str, str]] = []
        self.upcoming = self._meaningful_lines()
        self.next = next(self.upcoming, None)
        self.segments = self.sections = 0
        self.has_labels = False

    def read(self) -> Document:
        title = self._title()
        receivers = self._list(layout.RECEIVER_COUNT, "receiver", layout.RECEIVER, self._receiver)
        points = self._list(layout.POINT_COUNT, "point source", layout.POINT_SOURCE, self._point_source)
        lines = self._list(layout.LINE_COUNT, "line source", layout.LINE_HEADER, self._line_source)
        areas = self._list(layout.AREA_COUNT, "area source", layout.AREA_HEADER, self._area_source)
        barriers = self._list(layout.BARRIER_COUNT, "barrier", layout.BARRIER_HEADER, self._barrier)
        last = self._take(layout.LAST)
        if self.has_labels and self.ends_mid_line and last.line.number == len(self.document.lines):  # noqa: SIM102
            if not last.line.label and not re.search(r"\.\d\d$", last.line.figures):
                raise self._error(f"expected {layout.LAST.label}; the file looks cut short", last.line)
        settings = self._settings()
        names = {source.name for source in (*points, *lines, *areas)}  # type: ignore[attr-defined]
        self.document.task = Task(
            title=title,
            receivers=receivers,
            point_sources=points,
            line_sources=lines,
            area_sources=areas,
            barriers=barriers,
            excess_attenuation=last.values[0],
            cautions=tuple(caution for caution in self.cautions if caution[0] in names),
            **settings,
        )
        return self.document

    def _meaningful_lines(self) -> Iterator[Line]:
        for number, text in enumerate(self.document.lines, 1):
            if len(text) > _LONGEST_LINE:
                problem = f"expected at most {_LONGEST_LINE:,} characters in a line, found {len(text):,}"
                raise InputError(problem, file=self.document.file, line=number, text=text)
            if number == 1 or not text:
                continue
            if text.upper().startswith(layout.CAUTION_MARK) and ": " in text:
                name, _, doubt = text[len(layout.CAUTION_MARK) :].partition(": ")
                self.cautions.append((name, doubt.strip()))
            line = split_line(number, text)
            if line.figures or line.label or line.notes:
                yield line

    def _advance(self) -> None:
        self.next = next(self.upcoming, None)

    def _error(self, problem: str, line: Line | None) -> InputError:
        lines = self.document.lines
        number, text = (line.number, line.text) if line else (max(len(lines), 1), "".join(lines[-1:]))
        return InputError(problem, file=self.document.file, line=number, text=text)

    def _title(self) -> str:
        """The title is line 1, unless blank lines or comments were put above it."""
        title = "".join(self.document.lines[:1]).strip()
        if self.next and (not title or title.startswith("#")) and not self.next.figures:
            title = self.next.text.strip()
            self._advance()
        elif split_line(1, title).labelled_as is layout.RECEIVER_COUNT and self.next and self.next.size > 1:
            raise self._error("expected a title, found the number of receivers", split_line(1, title))
        return title

    def _take(self, record: layout.Record) -> _Row:
        line = self.next
        if line is None:
            raise self._error(
                f"expected {record.what} next, found the end of the file (is it cut short?)", None
            )
        try:
            row = self._parse(line, record)
        except InputError as error:
            raise self._error(error.problem, line) from None
        self._advance()
        return row

    def _parse(self, line: Line, record: layout.Record) -> _Row:
        if not line.figures and line.notes and not line.label:
            read_notes(line, (), f"in place of {record.what}")
        if record.label and line.labelled_as not in (None, record):
            raise InputError(f"expected {record.what} ({record.label}), found the label {line.label}")
        self.has_labels |= line.labelled_as is record
        values = read_values(line, record)
        if line.label and not record.named and line.labelled_as is not record:
            self._pass_over(line, record)
        notes: dict[str, Any] = read_notes(line, record.notes, f"on {record.what}") if line.notes else {}
        for key in notes.keys() & layout.NUMERIC_NOTES.keys():
            notes[key] = read_number(notes[key], key, layout.NUMERIC_NOTES[key])
        return _Row(line, values, {key.lower(): value for key, value in notes.items()})

    def _pass_over(self, line: Line, record: layout.Record) -> None:
        """The original ignored stray text. So do we, unless it may hold something meant to count."""
        words = re.split(r"[\s,;:]+", line.label)
        if any(NUMBER.fullmatch(word) for word in words) or words[0].upper() in layout.KEYS:
            raise InputError(
                f"expected only KEY=value notes or a # comment after {record.what}, found '{shorten(line.label)}'"
            )
        if not record.label:
            self.document.warnings.append(
                f"{self.document.file}, line {line.number}: '{shorten(line.label)}' is ignored; "
                "write a note as KEY=value, and a comment after #"
            )

    def _list(
        self, count: layout.Record, noun: str, first: layout.Record, read: Callable[[], _Item]
    ) -> tuple[_Item, ...]:
        return self._items(self._take(count), noun, first, read)

    def _items(
        self, head: _Row, noun: str, first: layout.Record, read: Callable[[], _Item]
    ) -> tuple[_Item, ...]:
        """Read the items that follow a count, for as long as they come, and compare their number with it."""
        declared = int(head.values[0])
        items: list[_Item] = []
        surplus = None
        while self.next and self._continues(self.next, first, len(items) < declared):
            if len(items) == declared:
                surplus = self.next
            items.append(read())
            if len(items) > declared + 1000:
                break
        if len(items) != declared:
            found = f"{'over ' if len(items) > declared + 1000 else ''}{len(items):,} found"
            cause = "; correct the count or the rows"
            if not self.next and not surplus:
                cause = " before the end of the file (is it cut short?)"
            problem = f"{counted(declared, noun)} declared on line {head.line.number}, but {found}{cause}"
            raise self._error(f"expected the {problem}", surplus or self.next)
        return tuple(items)

    def _continues(self, line: Line, record: layout.Record, expected: bool) -> bool:
        """Whether a line is another of these records, perhaps damaged, rather than what follows them."""
        if line.labelled_as and line.size <= 2 and not record.named:
            return line.labelled_as is record
        if record is layout.BARRIER_HEADER:
            # Unlabelled, this and the last record are both one number. Only a barrier has rows below.
            return self._size_below(line) > 1 or (expected and line.size > 1)
        if record.named and len(record.columns) == 2:
            return line.size == 2 or (expected and line.size != 1)
        if line.size > 2:
            return True
        is_header = (
            line.size == 2 and record in (layout.LINE_POINT, layout.AREA_POINT) and "." not in line.figures
        )
        mistyped = bool(line.label) and not line.labelled_as and bool(re.search(r"\d", line.label))
        return expected and not is_header and not line.is_setting and (line.size != 1 or mistyped)

    def _size_below(self, line: Line) -> int:
        lines = self.document.lines
        below = (split_line(0, lines[k][:_LONGEST_LINE]) for k in range(line.number, len(lines)))
        return next((other.size for other in below if other.figures or other.label), 0)

    def _count_segments(self, added: int, line: Line) -> None:
        self.segments += added
        if self.segments > MOST_SEGMENTS:
            raise self._error(f"expected at most {MOST_SEGMENTS:,} source segments, found more", line)

    def _receiver(self) -> Receiver:
        row = self._take(layout.RECEIVER)
        x, y, z = row.values
        return Receiver(x, y, z, **row.notes)

    def _point_source(self) -> PointSource:
        row = self._take(layout.POINT_SOURCE)
        self._count_segments(1, row.line)
        x, y, z, level, frequency = row.values
        return PointSource(x, y, z, level, frequency, row.line.label, **row.notes)

    def _line_source(self) -> LineSource:
        head = self._take(layout.LINE_HEADER)
        self._count_segments(int(head.values[0]) - 1, head.line)
        points = self._items(head, "point", layout.LINE_POINT, self._line_point)
        return LineSource(points, head.values[1], head.line.label, **head.notes)

    def _line_point(self) -> LinePoint:
        # No segment starts at the last point, so its two zeros may be left out.
        if self.next and self.next.size == 3 and self._size_below(self.next) < 3:
            x, y, z = self._take(layout.LINE_POINT._replace(columns=layout.XYZ)).values
            return LinePoint(x, y, z, 0.0, 0.0)
        return LinePoint(*self._take(layout.LINE_POINT).values)

    def _area_source(self) -> AreaSource:
        head = self._take(layout.AREA_HEADER)
        self._count_segments(int(head.values[0]) - 1, head.line)
        row = layout.AREA_POINT
        points = self._items(head, "point", row, lambda: AreaPoint(*self._take(row).values))
        return AreaSource(points, head.values[1], head.line.label, **head.notes)

    def _barrier(self) -> Barrier:
        head = self._take(layout.BARRIER_HEADER)
        self.sections += int(head.values[0]) - 1
        if self.sections > MOST_SECTIONS:
            raise self._error(f"expected at most {MOST_SECTIONS:,} barrier sections, found more", head.line)
        return Barrier(self._items(head, "point", layout.BARRIER_POINT, self._barrier_point), **head.notes)

    def _barrier_point(self) -> Point:
        row = self._take(layout.BARRIER_POINT)
        self.document.barrier_rows.append(row.line)
        return Point(*row.values)

    def _settings(self) -> dict[str, Any]:
        settings: dict[str, Any] = {}
        while line := self.next:
            try:
                if not line.is_setting:
                    raise InputError("expected only KEY=value lines after the excess attenuation, found more")
                for key, word in read_notes(line, layout.SETTINGS, "after the last record").items():
                    if key.lower() in settings:
                        raise InputError(f"expected {key} once, found it twice")
                    settings[key.lower()] = _setting(key, word)
                    if key == "METHOD":
                        self.document.method_row = line
            except InputError as error:
                raise self._error(error.problem, line) from None
            self._advance()
        return settings


def _setting(key: str, word: str) -> str | float:
    if key == "WORKDAY":
        return read_number(word, key, layout.WORKDAY)
    if key == "CRS":
        return word.upper() if word.lower().startswith("epsg:") else word
    value, choices = (word.lower(), METHODS) if key == "METHOD" else (units_named(word), tuple(FEET_PER_UNIT))
    if value not in choices:
        raise InputError(f"expected {' or '.join(choices)} for {key}, found '{shorten(word)}'")
    return value

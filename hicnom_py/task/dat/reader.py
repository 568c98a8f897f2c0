"""A .DAT file to a task. Whatever could be read in two ways is refused, with its line."""

import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from hicnom_py.common.errors import InputError
from hicnom_py.common.files import FileName, display_name, find_file
from hicnom_py.common.reading import read_text
from hicnom_py.common.text import counted, listed, with_line_feeds
from hicnom_py.geometry.plane import Point
from hicnom_py.task.assumptions import Assumption
from hicnom_py.task.dat import layout
from hicnom_py.task.dat.assumed import assumption_on
from hicnom_py.task.dat.cursor import Cursor, Hidden, ReadRecord
from hicnom_py.task.dat.lines import Line, hidden_key
from hicnom_py.task.dat.paths import folder_of, protect_inputs
from hicnom_py.task.dat.ranges import check_polygon
from hicnom_py.task.dat.remembered import with_remembered_hours
from hicnom_py.task.dat.settings import add_settings
from hicnom_py.task.model import (
    MOST_RECEIVERS,
    MOST_SECTIONS,
    MOST_SEGMENTS,
    AreaPoint,
    AreaSource,
    Barrier,
    LinePoint,
    LineSource,
    PointSource,
    Receiver,
    Task,
    named_sources,
)
from hicnom_py.task.phases import check_declared

_Item = TypeVar("_Item")
_CAUTION = re.compile(r"\n[ \t]*+#[ \t]*+CAUTION[ \t]++([^\n]{1,10000}+)", re.IGNORECASE)
_SETTING_IN_TITLE = re.compile(rf"\b({'|'.join(layout.SETTINGS)})\s*=", re.IGNORECASE)


@dataclass
class Document:
    """A task with the text it came from, so that it can be changed without losing comments.

    ``lines`` has an entry for each line of the file, less any marks that a spreadsheet left on it.
    """

    file: str
    lines: list[str]
    task: Task = field(default_factory=Task)
    warnings: list[str] = field(default_factory=list)
    title_line: int = 1
    record_lines: list[int] = field(default_factory=list)  # the number of each record's line, from 1


def read_task(path: FileName) -> Task:
    """Read a task file. Raise InputError if it is malformed; warn of any text that was passed over."""
    document = read_document(path)
    for message in document.warnings:
        warnings.warn(message, stacklevel=2)
    return replace(document.task, _as_read=document.task)


def read_document(path: FileName) -> Document:
    found = find_file(path)
    document = parse_document(read_text(found), display_name(found))
    protect_inputs(document.task)
    return document


def parse_document(text: str, file: str) -> Document:
    return _Reader(text, file).read()


class _Reader:
    def __init__(self, text: str, file: str) -> None:
        self.text = with_line_feeds(text).replace("\u00a0", " ")
        self.cursor = Cursor(self.text, file)
        self.document = Document(file, [])
        self.segments = self.sections = 0
        self.has_labels = False

    def read(self) -> Document:
        title = self._title()
        task = Task(
            title=title.text.strip(),
            receivers=self._list(layout.RECEIVER_COUNT, "receiver", layout.RECEIVER, self._receiver),
            point_sources=self._list(layout.POINT_COUNT, "point source", layout.POINT_SOURCE, self._point),
            line_sources=self._list(layout.LINE_COUNT, "line source", layout.LINE_HEADER, self._line),
            area_sources=self._list(layout.AREA_COUNT, "area source", layout.AREA_HEADER, self._area),
            barriers=self._list(layout.BARRIER_COUNT, "barrier", layout.BARRIER_HEADER, self._barrier),
            excess_attenuation=self._excess_attenuation(),
        )
        settings = self._settings()
        document = self.document
        document.lines = self.cursor.all_lines()
        document.title_line, document.record_lines = title.number, self.cursor.taken
        if (key := _SETTING_IN_TITLE.search(task.title)) and key[1].lower() not in settings:
            self.cursor.hidden.append(Hidden(title, key[1].upper(), in_title=True))
        comments = [line for line in document.lines[title.number :] if line.lstrip().startswith("#")]
        assumptions = (*filter(None, map(assumption_on, comments)), *_hidden_notes(self.cursor.hidden))
        cautions = tuple(cautions_in("\n".join(document.lines), task))
        task = replace(task, cautions=cautions, assumptions=assumptions, **settings)
        document.task = with_remembered_hours(task, comments)
        document.warnings = self.cursor.warnings()
        return document

    def _title(self) -> Line:
        """The title is line 1, unless blank lines or comments were put above it."""
        cursor = self.cursor
        first, line = cursor.first, cursor.next
        if not line and not first.text.strip():
            raise cursor.error("expected a title and records, found an empty file (cut short?)", None)
        if line and not (first.figures or first.label or first.notes):
            if not _counts_receivers(line, cursor.below):
                cursor.advance()
                return line
        elif line and line.size > 1 and _counts_receivers(first, line):
            raise cursor.error("expected a title, found the number of receivers", first)
        return first

    def _excess_attenuation(self) -> float:
        line, values, _ = self.cursor.take(layout.LAST)
        if self.text.endswith("\n" + line.text) and self._looks_cut(line):
            problem = f"expected a number and the label {layout.LAST.label}, found the end of the file"
            raise self.cursor.error(f"{problem} (cut short?)", line)
        return values[0]

    def _looks_cut(self, line: Line) -> bool:
        """Whether a last record with no line end is less complete than the lines above lead one to expect."""
        if line.text != line.figures:
            return layout.LAST.label.startswith(line.label) and bool(line.after_label)
        in_columns = line.text.startswith(" " * 6) and ".00 " in self.text
        return (self.has_labels or in_columns) and not re.search(r"\.\d\d$", line.text)

    def _list(
        self, count: layout.Record, noun: str, first: layout.Record, read: Callable[[], _Item]
    ) -> tuple[_Item, ...]:
        head = self.cursor.take(count)
        self.has_labels |= bool(head.line.label)
        return self._items(head, noun, first, read)

    def _items(
        self, head: ReadRecord, noun: str, first: layout.Record, read: Callable[[], _Item]
    ) -> tuple[_Item, ...]:
        """Read the items that follow a count, for as long as they come, and compare their number with it."""
        cursor, declared = self.cursor, int(head.values[0])
        items: list[_Item] = []
        surplus = None
        while (line := cursor.next) and self._continues(line, first, len(items) < declared):
            if len(items) == declared:
                surplus = line
            items.append(read())
            if len(items) > declared + MOST_RECEIVERS:
                break
        if len(items) == declared:
            return tuple(items)
        found = f"{len(items):,}{' or more' if len(items) > declared + MOST_RECEIVERS else ''} found"
        place = surplus or cursor.next
        cause = "; correct the count or the rows" if place else " before the end of the file (cut short?)"
        problem = f"{counted(declared, noun)} declared on line {head.line.number}, but {found}{cause}"
        raise cursor.error(f"expected the {problem}", place)

    def _continues(self, line: Line, record: layout.Record, expected: bool) -> bool:
        """Whether a line is another of these records, perhaps damaged, rather than what follows them.

        A count has one number, a source's header two, and a row more.
        """
        size = line.size
        if record in (layout.LINE_HEADER, layout.AREA_HEADER):
            named = bool(line.label) and not line.labelled_as
            return size == 2 or (expected and (size != 1 or named))
        if size <= 2 and line.labelled_as:
            return line.labelled_as is record
        if record is layout.BARRIER_HEADER:
            # Unlabelled, this and the last record are both one number. Only a barrier has rows below.
            return self._size_below() > 1 or (expected and size > 1)
        if record in (layout.LINE_POINT, layout.AREA_POINT) and "." not in line.figures:  # noqa: SIM102
            if size == 2 or (size == 3 and line.label and not expected):
                return False
        mistyped = any(map(str.isdigit, line.label))
        return size > 2 or (expected and (size != 1 or mistyped))

    def _size_below(self) -> int:
        return self.cursor.below.size if self.cursor.below else 0

    def _count_segments(self, added: int, line: Line) -> None:
        self.segments += added
        if self.segments > MOST_SEGMENTS:
            raise self._past_limit(MOST_SEGMENTS, "source segments", self.segments, line)

    def _past_limit(self, most: int, things: str, found: int, line: Line) -> InputError:
        return self.cursor.error(f"expected at most {most:,} {things} (the limit), found {found:,}", line)

    def _receiver(self) -> Receiver:
        row = self.cursor.take(layout.RECEIVER)
        x, y, z = row.values
        return Receiver(x, y, z, **row.notes)

    def _point(self) -> PointSource:
        row = self.cursor.take(layout.POINT_SOURCE)
        self._count_segments(1, row.line)
        x, y, z, level, frequency = row.values
        return PointSource(x, y, z, level, frequency, row.line.name, **row.notes)

    def _line(self) -> LineSource:
        head = self.cursor.take(layout.LINE_HEADER)
        self._count_segments(int(head.values[0]) - 1, head.line)
        points = self._items(head, "point", layout.LINE_POINT, self._line_point)
        return LineSource(points, head.values[1], head.line.name, **head.notes)

    def _line_point(self) -> LinePoint:
        # No segment starts at the last point, so its two zeros may be left out.
        if self.cursor.next and self.cursor.next.size == 3 and self._size_below() < 3:
            x, y, z = self.cursor.take(layout.LINE_POINT._replace(columns=layout.XYZ)).values
            return LinePoint(x, y, z, 0.0, 0.0)
        return LinePoint(*self.cursor.take(layout.LINE_POINT).values)

    def _area(self) -> AreaSource:
        head = self.cursor.take(layout.AREA_HEADER)
        self._count_segments(int(head.values[0]) - 1, head.line)
        row = layout.AREA_POINT
        points = self._items(head, "point", row, lambda: AreaPoint(*self.cursor.take(row).values))
        area = AreaSource(points, head.values[1], head.line.name, **head.notes)
        if area.shape:
            with self._blaming(head.line):
                check_polygon(area, area.name)
        return area

    def _barrier(self) -> Barrier:
        head = self.cursor.take(layout.BARRIER_HEADER)
        self.sections += int(head.values[0]) - 1
        if self.sections > MOST_SECTIONS:
            raise self._past_limit(MOST_SECTIONS, "barrier sections", self.sections, head.line)
        return Barrier(self._items(head, "point", layout.BARRIER_POINT, self._barrier_point), **head.notes)

    def _barrier_point(self) -> Point:
        return Point(*self.cursor.take(layout.BARRIER_POINT).values)

    def _settings(self) -> dict[str, Any]:
        settings: dict[str, Any] = {"phases": ()}
        while line := self.cursor.next:
            with self._blaming(line):
                notes = add_settings(line, settings, folder_of(self.document.file))
            if key := hidden_key(line, notes, layout.PHASE_SETTINGS if "PHASE" in notes else layout.SETTINGS):
                self.cursor.hidden.append(Hidden(line, key))
            self.cursor.advance()
        for note, line in self.cursor.phase_notes.items():
            with self._blaming(line):
                check_declared(note, settings["phases"])
        return settings

    @contextmanager
    def _blaming(self, line: Line) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise self.cursor.error(error.problem, line) from None


def _hidden_notes(hidden: Sequence[Hidden]) -> Iterator[Assumption]:
    """Yield an assumption for each key that sets nothing: about its receivers, or else about every one."""
    alike: dict[tuple[str, bool], list[Hidden]] = {}
    for each in hidden:
        alike.setdefault((each.key, each.receiver is None), []).append(each)
    for some in alike.values():
        yield Assumption(
            "ignored note",
            f"on line {listed([str(each.line.number) for each in some])}, {some[0].words}",
            "it may have been meant to count",
            some[0].advice,
            receivers=tuple(each.receiver for each in some if each.receiver),
            allowance_db=None,
        )


def _counts_receivers(line: Line, below: Line | None) -> bool:
    """Whether a line near the top is the number of receivers rather than a title such as "210 FREEWAY"."""
    if below and below.figures and below.labelled_as is layout.RECEIVER_COUNT:
        return False
    if below and below.size > 1:
        return bool(line.figures)
    return bool(line.figures) and (not line.label or line.labelled_as is not None)


def cautions_in(text: str, task: Task) -> Iterator[tuple[str, str]]:
    """Yield the ``# CAUTION NAME: text`` comments that name one of the task's sources."""
    names = {name: name for name, _ in named_sources(task)}
    folded = {name.casefold(): name for name in names}
    colons = min(max((name.count(":") for name in names), default=0), 8)
    for comment in _CAUTION.finditer(text):
        parts = comment[1].split(":", colons + 1)
        # A name may itself hold a colon, so the longest one that fits is meant.
        for k in range(len(parts) - 1, 0, -1):
            typed = " ".join(":".join(parts[:k]).split())
            if name := names.get(typed) or folded.get(typed.casefold()):
                yield name, ":".join(parts[k:]).strip()
                break

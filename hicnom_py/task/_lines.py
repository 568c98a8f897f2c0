"""One line of a task file, taken apart into numbers, a label and notes."""

import re
from typing import NamedTuple

from hicnom_py._common.errors import InputError, suggestion
from hicnom_py._common.numbers import NUMBER, read_number, refuse_doubtful_commas, split_numbers, surplus_hint
from hicnom_py._common.text import counted, plain, shorten
from hicnom_py.task import _layout as layout

_WORD = re.compile(r"[^\s,;]+")
_NOTE_START = re.compile(r"(?<![^\s,;])[^\s,;=]*+\s*+=")
_NOTE = re.compile(
    r"""[\s,;]*+([^\s,;=#]++)\s*+=\s*+(?:"((?:[^"]|"")*+)"|'([^']*+)'(?![^\s,;])|([^\s"]*+))""",
)
# "#2" may be part of a source's name, as in "PUMP #2".
_COMMENT = re.compile(r"(?<![^\s,;\d.])#(?!\d)|(?<=\d)\s*+#(?=\d)|^\s*+#")
_LABEL_WORDS = {
    "POINT SOURCE": layout.POINT_COUNT,
    "RECEIVER": layout.RECEIVER_COUNT,
    "LINE SOURCE": layout.LINE_COUNT,
    "AREA SOURCE": layout.AREA_COUNT,
    "BARRIER": layout.BARRIER_COUNT,
    "POINT": layout.BARRIER_HEADER,
    "DB/DD EXCESS ATTENUATION": layout.LAST,
    "DB/DD": layout.LAST,
    "EXCESS ATTENUATION": layout.LAST,
}
_TOUCHING_LABEL = re.compile(r"(?<=[\d.])(?=DB|RECEIVER|POINT|LINE|AREA|BARRIER)", re.IGNORECASE)


class Line(NamedTuple):
    """A line split where its numbers end. ``figures`` may still hold mistyped or touching numbers."""

    number: int
    text: str
    figures: str
    label: str
    notes: str

    @property
    def size(self) -> int:
        """Roughly how many numbers the line has, which tells a count from a header from a row."""
        return max(len(split_numbers(self.figures)), self.figures.count("."))

    @property
    def labelled_as(self) -> layout.Record | None:
        return _LABEL_WORDS.get(self.label.upper().removesuffix("S"))

    @property
    def is_setting(self) -> bool:
        return bool(self.notes) and not self.figures and not self.label


def split_line(number: int, text: str) -> Line:
    body = plain(text)
    notes = ""
    comment = _COMMENT.search(body) if "#" in body else None
    note = _NOTE_START.search(body) if "=" in body else None
    if note and not (comment and comment.start() <= note.start()):
        body, notes = body[: note.start()], text[note.start() :]
    elif comment:
        body = body[: comment.start()]
    end = 0
    for word in _WORD.finditer(body):
        if not _looks_numeric(word[0]):
            touching = _TOUCHING_LABEL.search(word[0])
            if touching and _looks_numeric(word[0][: touching.start()]):
                end = word.start() + touching.start()
            break
        # In the name's own columns, digits start a name such as "631 SCRAPER".
        if end and body[end : word.start()] == layout.LABEL_GAP and re.search("[A-Za-z]{2}", body[end:]):
            break
        end = word.end()
    return Line(number, text, body[:end], " ".join(text[end : len(body)].split()).strip(",; "), notes)


def _looks_numeric(word: str) -> bool:
    """Whether a word was meant as a number, even if it is mistyped or touches the next."""
    if NUMBER.fullmatch(word) or word.lower().lstrip("+-") in ("nan", "inf", "infinity", "o"):
        return True
    return bool(re.fullmatch(r"[-+.\dOoIlEeDd'_\u2019]+", word) and re.match(r"[-+.\d]|[OoIl][\d.]*\.", word))


def read_values(line: Line, record: layout.Record) -> list[float]:
    """Return a line's numbers, in free format or else in the record's fixed columns."""
    columns = record.columns
    refuse_doubtful_commas(line.figures)
    words = split_numbers(line.figures)
    if len(words) < len(columns):
        words = _touching_fields(line.figures, columns) or words
    if len(words) < len(columns) and line.label:
        # The first word that is not a number stands where one should.
        missing = columns[len(words)].name
        for word, column in zip(words, columns, strict=False):
            read_number(word, column.name)
        read_number(line.label.split()[0], f"{missing} of {record.what}" if len(columns) > 1 else missing)
    if len(words) != len(columns):
        names = ", ".join(column.name for column in columns)
        wanted = f"{counted(len(columns), 'number')} for {record.what}"
        hint = surplus_hint(line.figures) if len(words) > len(columns) else ""
        if any(word.count(".") > 1 for word in words):
            hint = " (numbers may touch only in their exact columns; put spaces between them)"
        raise InputError(
            f"expected {wanted}{f' ({names})' if len(columns) > 1 else ''}, found {len(words)}{hint}"
        )
    return [
        read_number(word, column.name, column.allowed) for word, column in zip(words, columns, strict=True)
    ]


def _touching_fields(figures: str, columns: tuple[layout.Column, ...]) -> list[str]:
    """Cut at the 1981 columns, but only if every field is complete there: right-justified, with its point."""
    if len(figures) != sum(column.width for column in columns):
        return []
    words, start = [], 0
    for column in columns:
        word = figures[start : start + column.width].lstrip(" ")
        start += column.width
        if not NUMBER.fullmatch(word) or (column.decimals and "." not in word):
            return []
        words.append(word)
    return words


def read_notes(line: Line, allowed: tuple[str, ...], place: str) -> dict[str, str]:
    """Return a line's KEY=value notes, with the keys in capitals."""
    notes: dict[str, str] = {}
    text, position = plain(line.notes), 0
    while (rest := text[position:].strip(" \t,;")) and not rest.startswith("#"):
        found = _NOTE.match(text, position)
        if not found:
            raise InputError(
                f"expected KEY=value, found '{shorten(rest)}' (put a value with spaces in quotes)"
            )
        key = found[1].upper()
        if key not in layout.KEYS:
            advice = suggestion(key, allowed) or suggestion(key, layout.KEYS, cutoff=0)
            raise InputError(f"expected a known key, found the unknown key {shorten(found[1])}{advice}")
        if key not in allowed:
            raise InputError(f"expected {' or '.join(allowed) or 'no note'} {place}, found {key}")
        if key in notes:
            raise InputError(f"expected {key} once, found it twice")
        group = found.lastindex or 4
        start, position = found.start(group), found.end()
        value = line.notes[start : found.end(group)]
        if group == 4:
            # An unquoted value ends at a separator that leads on to the next note.
            if following := re.search(r"[,;](?=[A-Za-z]+=)", value):
                value, position = value[: following.start()], start + following.start()
            value = value.rstrip(",;")
            if not value:
                unclosed = text[position:].startswith('"')
                raise InputError(
                    f"expected {'a closing quote' if unclosed else 'a value'} for {key}, found none"
                )
            if "=" in value[1:] and value.partition("=")[0].upper() in layout.KEYS:
                raise InputError(f"expected a value for {key}, found the next note")
        notes[key] = value.replace('""', '"').strip()
    return notes

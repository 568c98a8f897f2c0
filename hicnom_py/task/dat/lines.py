"""One line of a task file, taken apart into numbers, a label and notes."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from hicnom_py.common.errors import InputError, suggestion
from hicnom_py.common.numbers import NUMBER, read_number, refuse_doubtful_commas, split_numbers, surplus_hint
from hicnom_py.common.text import counted, plain, shorten
from hicnom_py.task.dat import layout

# The leading words that were meant as numbers, even if mistyped or touching. "966D" is a machine.
_FIGURES = re.compile(
    r"""(?:[\s,;]*+(?:
        [-+.\d]++(?![^\s,;\#])
      | [-+.\d]++(?:[ed][-+]?\d++)?(?=db|receiver|point|line|area|barrier)
      | (?!\d++[de](?![^\s,;\#]))(?:[-+.\d]|[oil]\d*+\.)[-+.\doiled'_\u2019]*+(?![^\s,;\#])
      | [-+]?(?:nan|infinity|inf|o)(?![^\s,;\#])
    )(?!\#\d))*""",
    re.VERBOSE | re.IGNORECASE,
)
# In the name's own columns, digits start a name such as "631 SCRAPER".
_DIGITS_OF_A_NAME = re.compile(r" {10,}+\d++(?= [^\W\d])")
_COMMA_DIGITS = re.compile(r",\d++")
_FIELD = 10
_SIGN_BETWEEN = re.compile(r"(?<=\.\d\d)(?=[-+]\d*+\.)")
_SEPARATORS = re.compile(r"[\s,;]*+")
_QUOTED = re.compile(
    r"""(?:"((?:[^"]|"")*)"|[\u201c\u201e]([^"\u201c\u201d]*+)["\u201c\u201d]"""
    r"""|['\u2018](.*?)['\u2019])(?![^\s,;#])"""
)
# A note or a comment. "#2" after a word may be part of a source's name, as in "PUMP #2".
_LABEL_END = re.compile(r"(?<![^\s,;])(?:[^\W\d][^\s,;=#]*+\s*+=|#(?!\d))|(?<=\d)(?:\s++#|#(?!\d))|^#")
_KEY = re.compile(r"([^\s,;=#]++)\s*+=\s*+")
_BARE_VALUE = re.compile(r"""(?!["\u201c\u201e])(?:[^\s,;]++|[,;]++(?=\S)(?![A-Za-z]\w*+=))*""")
# A short key must start a word, or it would be found in HOUSE= and PHOTO=.
_KEY_WORDS = (key if len(key) > 3 else f"(?<![a-z]){key}" for key in layout.KEYS)
KNOWN_KEY = re.compile(rf"({'|'.join(_KEY_WORDS)})\s*+=", re.IGNORECASE)
# How "Lot #5", "Unit #B" and "Lot # 5" go on. A comment seldom starts so.
_REST_OF_A_NAME = re.compile(r"#(?:\d|[A-Z]\d*+[\s,;]| (?:\d\w*+|[A-Z]\d*+)[\s,;]++\w++\s*+=)", re.IGNORECASE)
_LABELS = (
    (r"point ?sources?", layout.POINT_COUNT),
    (r"receivers?", layout.RECEIVER_COUNT),
    (r"line ?sources?", layout.LINE_COUNT),
    (r"area ?sources?", layout.AREA_COUNT),
    (r"barriers?(?! points?\b)", layout.BARRIER_COUNT),
    (r"(?:barrier )?points?", layout.BARRIER_HEADER),
    (r"db/dd(?: excess attenuation)?|excess attenuation", layout.LAST),
)
_LABEL = re.compile("|".join(rf"({words})\b" for words, _ in _LABELS), re.IGNORECASE)


class Line(NamedTuple):
    """A line split where its numbers end. ``figures`` may still hold mistyped or touching numbers."""

    number: int
    text: str
    figures: str
    label: str
    notes: str
    comment: str = ""  # of a line with no notes

    @property
    def size(self) -> int:
        """Roughly how many numbers the line has, which tells a count from a header from a row."""
        return max(len(split_numbers(self.figures)), self.figures.count("."))

    @property
    def labelled_as(self) -> layout.Record | None:
        found = _LABEL.match(self.label)
        return _LABELS[found.lastindex - 1][1] if found and found.lastindex else None

    @property
    def after_label(self) -> str:
        """The label, less the standard words that begin it."""
        found = _LABEL.match(self.label)
        return self.label[found.end() :].strip(" ,;:.") if found else self.label

    @property
    def name(self) -> str:
        """The label as a source's name, less any quotes round it."""
        quoted = _QUOTED.fullmatch(self.label)
        return _unquoted(quoted) if quoted else self.label

    @property
    def is_setting(self) -> bool:
        return bool(self.notes) and not self.figures and not self.label


def split_line(number: int, text: str) -> Line:
    body = plain(text)
    end = _end_of(_FIGURES, body)
    if end == len(body):
        return Line(number, text, body, "", "")
    gap = body.find(layout.LABEL_GAP, len(body) - len(body.lstrip()), end)
    if gap > 0 and (digits := _DIGITS_OF_A_NAME.match(body, gap)) and digits.end() == end:
        end = gap
    start = _end_of(_SEPARATORS, body, end)
    quoted = _QUOTED.match(text, start)
    after = quoted.end() if quoted else start
    tail = _LABEL_END.search(body[after:])
    stop = after + tail.start() if tail else len(body)
    notes = text[stop:] if tail and tail[0].endswith("=") else ""
    label = " ".join(text[start:stop].split()).rstrip(",; ")
    return Line(number, text, body[:end], label, notes, "" if notes else body[stop:].lstrip())


def _end_of(optional: re.Pattern[str], text: str, start: int = 0) -> int:
    found = optional.match(text, start)
    return found.end() if found else start


def _unquoted(found: re.Match[str]) -> str:
    return (found[1].replace('""', '"') if found[1] else found[2] or found[3] or "").strip()


def read_values(line: Line, record: layout.Record) -> list[float]:
    """Return a line's numbers, whether spaces, commas or only their columns keep them apart."""
    columns = record.columns
    # The ",5" of "4,5ft" must not pass for the start of a label.
    spilt = _COMMA_DIGITS.match(line.text, len(line.figures))
    refuse_doubtful_commas(line.figures + spilt[0] if spilt else line.figures)
    words = split_numbers(line.figures)
    if len(words) < len(columns):
        words = _touching_fields(line.figures, columns) or words
    if len(words) != len(columns):
        raise _wrong_size(line, record, words)
    return [
        read_number(word, column.name, column.allowed) for word, column in zip(words, columns, strict=True)
    ]


def _wrong_size(line: Line, record: layout.Record, words: list[str]) -> InputError:
    columns = record.columns
    names = f" ({', '.join(column.name for column in columns)})" if len(columns) > 1 else ""
    found = str(len(words))
    if any(word.count(".") > 1 for word in words) and len(words) < len(columns):
        found += " (numbers may touch only as whole 10-column fields; put spaces between them)"
    elif len(words) < len(columns) and line.label:
        word = shorten(line.label.split()[0])
        found = f"{found}, then '{word}' in place of {columns[len(words)].name}" if words else f"'{word}'"
    elif len(words) > len(columns):
        quote = " (if the name starts with a number, put the name in quotes)"
        found += surplus_hint(line.figures) + (quote if record.named and line.label else "")
    return InputError(f"expected {counted(len(columns), 'number')} for {record.what}{names}, found {found}")


def _touching_fields(figures: str, columns: tuple[layout.Column, ...]) -> list[str]:
    """Part numbers that touch, but only where their decimals show that no digit has slipped."""
    words: list[str] = []
    for run in split_numbers(figures):
        pieces = []
        # A sign starts a new number. Otherwise a number touches the one before only by filling its field.
        for part in _SIGN_BETWEEN.split(run):
            cuts = range(len(part) - _FIELD * (part.count(".") - 1), len(part), _FIELD)
            pieces += [part[start:end] for start, end in pairwise([0, *cuts, len(part)])]
        if len(pieces) > 1:
            names = [column.name for column in columns[len(words) :]]
            sized = [piece for piece, name in zip(pieces, names, strict=False) if name != "density"]
            decimals = {len(piece.partition(".")[2]) for piece in sized}
            in_columns = (figures.index(run) + len(run)) % _FIELD == 0 and len(decimals) == 1 < len(sized)
            complete = all("." in piece and NUMBER.fullmatch(piece) for piece in pieces)
            if not complete or not (decimals == {2} or in_columns):
                return []
        words += pieces
    return words


def read_notes(line: Line, allowed: tuple[str, ...], place: str) -> dict[str, str]:
    """Return a line's KEY=value notes, with the keys in capitals."""
    notes: dict[str, str] = {}
    text, body, position = line.notes, plain(line.notes), 0
    while (position := _end_of(_SEPARATORS, body, position)) < len(body) and body[position] != "#":
        found = _KEY.match(body, position)
        if not found:
            rest = shorten(text[position:].strip())
            raise InputError(f"expected KEY=value, found '{rest}' (put a value with spaces in quotes)")
        key = found[1].upper()
        if key not in layout.KEYS and key not in allowed:
            advice = suggestion(key, (*layout.KEYS, *allowed)) or suggestion(
                key, allowed or layout.KEYS, cutoff=0
            )
            raise InputError(f"expected a known key, found the unknown key {shorten(found[1])}{advice}")
        if key not in allowed:
            wanted = " or ".join(allowed) if len(allowed) < 4 else f"one of {', '.join(allowed)}"
            wanted = wanted or "no note"
            raise InputError(f"expected {wanted} {place}, found {key}, which belongs {layout.HOMES[key]}")
        if key in notes:
            raise InputError(f"expected {key} once, found it twice")
        notes[key], position = _note_value(key, text, found.end())
    return notes


def hidden_key(line: Line, notes: Mapping[str, str], allowed: Sequence[str]) -> str:
    """Return a key that stands where it sets nothing, though it was probably meant to count; else "".

    That is inside another note's value, or in a comment that looks like the rest of a name.
    """
    text = plain(line.notes)
    for key, value in notes.items():
        # A coordinate system's own definition may hold "+units=m", and so may any value in quotes.
        inner = KNOWN_KEY.search(value) if "=" in value and key != "CRS" else None
        if inner and re.search(rf"=\s*+{re.escape(plain(value))}", text):
            return inner[1].upper()
    comment = text[_end_of_notes(line.notes) :] if "#" in text else line.comment
    if _REST_OF_A_NAME.match(comment):
        keys = (found[1].upper() for found in KNOWN_KEY.finditer(comment))
        return next((key for key in keys if key in allowed and key not in notes), "")
    return ""


def _end_of_notes(text: str) -> int:
    body, position = plain(text), 0
    while (position := _end_of(_SEPARATORS, body, position)) < len(body) and body[position] != "#":
        found = _KEY.match(body, position)
        position = _note_value("", text, found.end())[1] if found else len(body)
    return position


def _note_value(key: str, text: str, start: int) -> tuple[str, int]:
    """Return the value that starts here, and where it ends."""
    if quoted := _QUOTED.match(text, start):
        return _unquoted(quoted), quoted.end()
    bare = _BARE_VALUE.match(text, start)
    if not bare:
        raise InputError(f"expected a closing quote at the end of the value of {key}, found none")
    skipped_to_comment = bare[0].startswith("#") and text[start - 1] != "="
    next_note = (following := _KEY.match(text, start)) and following[1].upper() in layout.KEYS
    if not bare[0] or skipped_to_comment or next_note:
        raise InputError(f"expected a value for {key}, found none")
    return bare[0], bare.end()

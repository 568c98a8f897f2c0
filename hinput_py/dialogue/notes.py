"""KEY=value notes typed at the prompts. They are read as a task file's are."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import read_number, split_numbers
from hicnom_py.common.text import counted, plain, printable, shorten
from hicnom_py.equipment.catalogue import Catalogue, SourceType
from hicnom_py.equipment.names import LONGEST_NAME, can_name_a_source, split_notes
from hicnom_py.task import Receiver
from hicnom_py.task.dat import layout
from hicnom_py.task.dat.lines import Line, hidden_key, read_notes, read_values
from hicnom_py.task.dat.notes import note_fields
from hinput_py.dialogue.prompts import Asking, Field, Old, Prompt, ask_rows
from hinput_py.job.model import MACHINES

SOURCE_NOTES = ("NAME", "COUNT", "SPECTRUM", "PPV", "VDB", "PHASE", "SHAPE", "CLASS", "GROUP", "HOURS")
_REMOVED = re.compile(r"(?<![^\s,;])(?!NAME)(\w++)\s*+=\s*+NONE(?![^\s,;])", re.IGNORECASE)
_MODEL_FIGURE = re.compile(r'^(?:[^"]|"[^"]*+")*?\b(LMAX|HEIGHT)\s*+=', re.IGNORECASE)
_LONGEST_NOTES = 1000
_OTHER_THINGS = re.compile(r"(?:RECEIVER|BARRIER) \d+|TITLE|ATTENUATION", re.IGNORECASE)


class Request(NamedTuple):
    """An answer to SOURCE TYPE?: the type, and its notes as ``source_notes`` gives them."""

    kind: SourceType
    notes: dict[str, Any]


def typed_notes(text: str, allowed: tuple[str, ...], place: str) -> dict[str, Any]:
    """Return the notes as the fields of their record. ``place`` says where they stand."""
    if len(text) > _LONGEST_NOTES:
        raise InputError(f"expected notes of at most {_LONGEST_NOTES:,} characters, found {len(text):,}")
    return note_fields(raw_notes(text, allowed, place))


def raw_notes(text: str, allowed: tuple[str, ...], place: str) -> dict[str, str]:
    line = Line(0, text, "", "", printable(text))
    notes = read_notes(line, allowed, place)
    if key := hidden_key(line, notes, allowed):
        raise InputError(
            f"expected a space before {key}, and no #, found '{shorten(text)}' (put such a name in quotes)"
        )
    return notes


def changed_notes(text: str, allowed: tuple[str, ...], place: str) -> dict[str, Any]:
    """As ``typed_notes``, but KEY=none takes a note away."""
    removed = {key.upper() for key in _REMOVED.findall(text)}.intersection(allowed)
    rest = _REMOVED.sub(lambda found: "" if found[1].upper() in removed else found[0], text)
    empty = {
        layout.field_of(key): "" if key in ("PHASE", "GROUP", *layout.WORD_NOTES) else None for key in removed
    }
    return empty | typed_notes(rest, allowed, place)


def parse_receiver(typed: str, old: Receiver | None = None) -> Receiver:
    """Read one whole row, such as ``0,100,5 NAME="Elm School" LIMIT=67``. What it leaves out is ``old``'s."""
    numbers, notes = split_notes(typed)
    if old and not numbers.strip():
        new = replace(old, **_record_notes(notes, layout.RECEIVER))
        if old.height is None or new.height is None:
            return new
        return replace(new, z=round(old.z - old.height + new.height, 9))  # it stays on its own ground
    x, y, z = read_values(Line(0, plain(numbers), plain(numbers), "", ""), layout.RECEIVER)
    return replace(old or Receiver(x, y, z), x=x, y=y, z=z, **_record_notes(notes, layout.RECEIVER))


def _record_notes(text: str, record: layout.Record) -> dict[str, Any]:
    return changed_notes(text, record.notes, f"on {record.what}")


def ask_noted_rows(
    prompt: Prompt,
    fields: Sequence[Field],
    record: layout.Record,
    rows: int = 1,
    noun: str = "",
    old: Old = (),
    drawn: Callable[[str, int], Asking[Old]] | None = None,
) -> Asking[tuple[list[tuple[float, ...]], dict[int, dict[str, Any]]]]:
    """Collect rows that may end with the notes of a record. Return them, and the notes by row."""
    notes, width = {}, len(fields)

    def numbers_in(line: str, before: int) -> str:
        numbers, text = split_notes(line)
        if text:
            due, found = width - before % width, len(split_numbers(plain(numbers)))
            if found != due:
                raise InputError(
                    f"expected {counted(due, 'number')} on the line before '{shorten(text)}', found {found}"
                )
            notes[before // width] = _record_notes(text, record)
        return numbers

    return (yield from ask_rows(prompt, fields, rows, noun, numbers_in, old, drawn)), notes


def parse_request(typed: str, catalogue: Catalogue) -> Request | None:
    """Read ``EXCAVATOR NAME="Big dig" COUNT=2``. Return None if the type is unknown."""
    words, text = split_notes(typed)
    if not (kind := catalogue.find(words)):
        return None
    notes = source_notes(text, kind.name, kind.geometry == "hauling")
    if "hours" in notes:
        raise InputError("expected no HOURS here, since HOURS WORKED is asked later; CHANGE takes this note")
    if notes.get("source_class") == "":
        del notes["source_class"]
    return Request(kind, notes)


def _paired_vibration(notes: dict[str, Any], earlier: Mapping[str, Any]) -> dict[str, Any]:
    """PPV and VDB measure one vibration, so the figure that is not typed follows from the one that is.

    But one that was typed earlier stays, unless its partner is raised and would leave it behind.
    """
    for typed, other in (("ppv", "vdb"), ("vdb", "ppv")):
        if notes.get(typed) is not None and other not in notes:
            raised = earlier.get(typed) is not None and notes[typed] > earlier[typed]
            return notes | {other: None if raised or not notes[typed] else earlier.get(other)}
    return notes


def source_notes(
    text: str, called: str, hauls: bool, earlier: Mapping[str, Any] | None = None
) -> dict[str, Any]:
    """Read a source's notes, given those that it has already."""
    if figure := _MODEL_FIGURE.search(text):
        raise InputError(
            f"expected no {figure[1].upper()} here, since it is a figure of the model; at the prompt for the "
            "model, answer 0 and type its figures (CHANGE with no notes asks again)"
        )
    notes = changed_notes(text, SOURCE_NOTES, "for a source")
    notes = _paired_vibration(notes, earlier or {})
    if name := " ".join(notes.pop("name", "").split()):
        _check_name(name)
        notes["name"] = name
    if "count" in notes:
        notes["count"] = machines = int(read_number(notes["count"] or "1", "COUNT", MACHINES))
        if hauls and machines > 1:
            raise InputError(
                f"expected no COUNT for {called}, found {machines}; a haul road's level follows from its "
                "VEHICLES PER HOUR, which is asked later"
            )
    return notes


def _check_name(name: str) -> None:
    if re.match(r"COUNT\s*=", name, re.IGNORECASE):
        raise InputError("expected a value for NAME, found none")
    if len(name) > LONGEST_NAME:
        raise InputError(f"expected a NAME of at most {LONGEST_NAME} characters, found {len(name):,}")
    if _OTHER_THINGS.fullmatch(name) or not can_name_a_source(name):
        raise InputError(f"expected another NAME, found '{name}', which would not be taken for a source's")

"""What the text of a KEY=value note means. The task file's reader and the dialogue both ask here."""

import re
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from hicnom_py.common.errors import InputError, suggestion
from hicnom_py.common.numbers import read_number, refuse_doubtful_commas, split_numbers
from hicnom_py.common.text import plain, shorten
from hicnom_py.task.dat import layout
from hicnom_py.task.model import OCTAVES_HZ, PERIODS, Phase
from hicnom_py.task.phases import check_phase


def note_fields(notes: Mapping[str, str]) -> dict[str, Any]:
    """Return the notes, whose keys are in capitals, as the fields of their record."""
    return {key.lower(): _value(key, text) for key, text in notes.items()}


def _value(key: str, text: str) -> object:
    if key in layout.NUMERIC_NOTES:
        return read_number(text, key, layout.NUMERIC_NOTES[key])
    if key in layout.WORD_NOTES:
        return read_word(text, key, layout.WORD_NOTES[key])
    if key == "ABSORPTION":
        return _absorption(text)
    return _spectrum(text) if key == "SPECTRUM" else text


def read_word(text: str, what: str, choices: Sequence[str]) -> str:
    """Return the choice that a word means, in any letter case."""
    for choice in choices:
        if text.casefold() == choice.casefold():
            return choice
    advice = suggestion(text, choices, 0.5)
    raise InputError(f"expected one of {', '.join(choices)} for {what}, found '{shorten(text)}'{advice}")


def phase_from(notes: Mapping[str, str], earlier: Sequence[Phase]) -> Phase:
    """Return the phase that a line of settings declares."""
    phase = Phase(
        " ".join(notes["PHASE"].split()),
        read_word(notes.get("PERIOD", PERIODS[0]), "PERIOD", PERIODS),
        read_number(notes["WORKDAY"], "WORKDAY", layout.WORKDAY) if "WORKDAY" in notes else None,
        *(_date(notes[key], key) if key in notes else None for key in ("FROM", "TO")),
    )
    check_phase(phase, earlier)
    return phase


def _date(text: str, key: str) -> date:
    """Only the ISO order is taken, since 03/04/2027 is March to some and April to others."""
    if parts := re.fullmatch(r"([0-9]{4})[-/]([0-9]{1,2})[-/]([0-9]{1,2})", plain(text)):
        try:
            return date(*map(int, parts.groups()))
        except ValueError as error:
            raise InputError(f"expected a real date for {key}, found {text}: {error}") from None
    raise InputError(
        f"expected a date for {key}, found '{shorten(text)}'; write year-month-day, as in 2027-04-30"
    )


def _absorption(text: str) -> tuple[float, ...]:
    refuse_doubtful_commas(text)
    words = split_numbers(text)
    if len(words) not in (1, len(OCTAVES_HZ)):
        raise InputError(f"expected one value for ABSORPTION, or 8 in quotes, found {len(words)}")
    return tuple(read_number(word, "ABSORPTION", layout.FRACTION) for word in words)


def _spectrum(text: str) -> tuple[float, ...]:
    refuse_doubtful_commas(text)
    words = split_numbers(text)
    if len(words) != len(OCTAVES_HZ):
        raise InputError(
            f"expected 8 octave levels in quotes for SPECTRUM, 63 Hz to 8 kHz, found {len(words)}"
        )
    return tuple(
        read_number(word, f"SPECTRUM at {hz} Hz", layout.LEVEL)
        for word, hz in zip(words, OCTAVES_HZ, strict=True)
    )

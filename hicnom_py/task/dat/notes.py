"""What the text of a KEY=value note means. The task file's reader and the dialogue both ask here."""

import re
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from hicnom_py.common.errors import InputError, suggestion
from hicnom_py.common.numbers import read_number, refuse_doubtful_commas, split_numbers
from hicnom_py.common.text import plain, shorten
from hicnom_py.task.dat import layout
from hicnom_py.task.model import OCTAVES_HZ, PERIODS, USUAL_PERIOD, Phase
from hicnom_py.task.phases import check_phase
from hicnom_py.task.weekdays import read_weekdays, weekday_words


def note_fields(notes: Mapping[str, str]) -> dict[str, Any]:
    """Return the notes, whose keys are in capitals, as the fields of their record."""
    return {layout.field_of(key): _value(key, text) for key, text in notes.items()}


def _value(key: str, text: str) -> object:
    if key in layout.NUMERIC_NOTES:
        return read_number(text, key, layout.NUMERIC_NOTES[key])
    if key in layout.WORD_NOTES:
        return read_word(text, key, layout.WORD_NOTES[key])
    if key == "ABSORPTION":
        return _absorption(text)
    if key == "HOURS":
        return read_hours(text)
    return _spectrum(text) if key == "SPECTRUM" else text


def read_hours(text: str) -> float | str:
    """Return how long a source works: in hours, or as a share of the day such as "50%"."""
    if not text.endswith("%"):
        return read_number(text, 'HOURS, or a share of the day such as "100%"', layout.HOURS)
    return f"{read_number(text[:-1], 'the share of the day in HOURS', layout.SHARE_OF_DAY):.12g}%"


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
        read_word(notes["PERIOD"], "PERIOD", PERIODS) if "PERIOD" in notes else USUAL_PERIOD,
        read_number(notes["WORKDAY"], "WORKDAY", layout.WORKDAY) if "WORKDAY" in notes else None,
        _date(notes["FROM"], "FROM") if "FROM" in notes else None,
        _date(notes["TO"], "TO") if "TO" in notes else None,
        weekday_words(read_weekdays(notes["DAYS"], "DAYS")) if "DAYS" in notes else "",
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

"""The KEY=value lines below a task file's last record."""

from typing import Any

from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import read_number
from hicnom_py.common.text import shorten
from hicnom_py.task.dat import layout
from hicnom_py.task.dat.lines import Line, read_notes
from hicnom_py.task.dat.notes import phase_from
from hicnom_py.task.dat.paths import names_a_file, whole_path
from hicnom_py.task.methods import METHODS
from hicnom_py.task.model import (
    FEET_PER_UNIT,
    GROUND_METHODS,
    PLACEMENTS,
    SOURCE_RULES,
    crs_named,
    units_named,
)


def add_settings(line: Line, settings: dict[str, Any], folder: str) -> dict[str, str]:
    """Add what a line sets to the fields of a task, and return its notes. A phase's WORKDAY is its own."""
    if not line.is_setting:
        raise InputError(
            "expected only KEY=value lines and # comments after the excess attenuation, "
            f"found '{shorten(line.text.strip())}'"
        )
    notes = read_notes(line, layout.KEYS, "")
    if "PHASE" in notes:
        earlier = settings.get("phases", ())
        phase = phase_from(read_notes(line, layout.PHASE_SETTINGS, "on a phase's line"), earlier)
        settings["phases"] = (*earlier, phase)
        return notes
    for key, word in read_notes(line, layout.SETTINGS, "after the last record").items():
        if key == "CONFIRMED" and "confirmed" in settings:
            word = f"{settings['confirmed']}; {word}"
        elif key.lower() in settings:
            raise InputError(f"expected {key} once, found it twice")
        settings[key.lower()] = _setting(key, word, folder)
    return notes


def _setting(key: str, word: str, folder: str) -> str | float:
    if key in layout.NUMERIC_SETTINGS:
        what = "TEMPERATURE, in degrees Celsius" if key == "TEMPERATURE" else key
        return read_number(word, what, layout.NUMERIC_SETTINGS[key])
    if key in layout.LAYERS:
        return word and whole_path(word, folder)
    if key == "CRITERIA":
        return whole_path(word, folder) if names_a_file(word) else word
    if key == "CONFIRMED":
        return word
    if key == "CRS":
        return crs_named(word)
    value = units_named(word) if key == "UNITS" else word.lower()
    choices = {
        "METHOD": tuple(METHODS),
        "UNITS": tuple(FEET_PER_UNIT),
        "SOURCE_RULES": SOURCE_RULES,
        "PLACEMENT": PLACEMENTS,
        "GROUND_METHOD": GROUND_METHODS,
    }[key]
    if value not in choices:
        raise InputError(f"expected {' or '.join(choices)} for {key}, found '{shorten(word)}'")
    return value

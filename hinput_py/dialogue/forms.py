"""Figures typed with their unit: 40%, 105LW, 78@10m, and octave levels in place of LMAX."""

import re
from typing import Any

from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import NUMBER, Range, read_number
from hicnom_py.common.text import plain, shorten
from hicnom_py.equipment import figures
from hicnom_py.equipment import models as equipment
from hicnom_py.task.checks import plausibility
from hinput_py.dialogue.notes import typed_notes
from hinput_py.dialogue.prompts import Field

_UNIT = r"(?:%|LWA?\b|dBA?(?:\b|(?=LW))|m\b|ft\b)"
_SPACE_IN_A_FIGURE = re.compile(rf"(?<!\s)\s++(?={_UNIT}|@)|(?<=@)\s++", re.IGNORECASE)
_LEVEL = re.compile(
    rf"(?P<level>{NUMBER.pattern})(?:dBA?)?(?:(?P<power>LWA?)|@(?P<distance>{NUMBER.pattern})(?P<unit>m|ft))?",
    re.IGNORECASE,
)
_SPECTRUM = re.compile(r"""SPECTRUM\s*+=\s*+(?:"[^"]*+"|'[^']*+'|.*+)""", re.IGNORECASE)
_METRES = {"m": 1.0, "ft": 0.3048}


def closed_up(line: str) -> str:
    """Return "78@10m" for "78 @ 10 m", so that spaces part only whole figures."""
    return _SPACE_IN_A_FIGURE.sub("", plain(line))


def read_percent(word: str, what: str, allowed: Range) -> float:
    return read_number(word.removesuffix("%"), f"{what} in percent", allowed)


class Figures:
    """Reads a new model's LMAX and DELTA, and gathers what else their line says or puts in doubt."""

    def __init__(self, source_class: str) -> None:
        self.lmax = Field("LMAX", equipment.LOUDNESS, self._read_level)
        self.delta = Field("DELTA", equipment.DELTA, self._read_delta)
        self._source_class = source_class
        self.is_converted = False  # the level is from a sound power, octaves or another distance
        self._doubts: list[str] = []
        self._spectrum: tuple[float, ...] | None = None

    def extras(self) -> dict[str, Any]:
        """Return the fields of the model that are not in the prompt."""
        return {"spectrum": self._spectrum, "implausible": plausibility.joined(self._doubts)}

    def numbers_in(self, line: str, before: int) -> str:
        """Take out a SPECTRUM. Where it stands in place of LMAX, put its A-weighted sum there."""
        line = plain(line)
        while found := _SPECTRUM.search(line):
            if self._spectrum:
                raise InputError("expected SPECTRUM once, found it twice")
            self._spectrum = spectrum = typed_notes(found[0], ("SPECTRUM",), "here")["spectrum"]
            head, tail = line[: found.start()], line[found.end() :]
            if before or head.strip():
                line = head.rstrip(",; \t") + tail
            else:
                line, self.is_converted = f"{figures.a_weighted(spectrum):.2f}{tail}", True
        return closed_up(line)

    def _read_level(self, word: str, what: str, allowed: Range) -> float:
        found = _LEVEL.fullmatch(word)
        if not found:
            if "@" in word or "LW" in word.upper():
                raise InputError(f"expected {what} as 85, 105LW, 78@10m or 80@25ft, found '{shorten(word)}'")
            return read_number(word, what, allowed)
        typed = level_dba = read_number(found["level"], what, allowed)
        believed = bool(found["power"])
        if found["power"]:
            level_dba, self.is_converted = figures.level_from_power(typed), True
            advice = f"type {typed:g}@10m; if it is right, type {level_dba:g}@50ft"
            self._doubts.append(plausibility.power_doubt(typed, advice))
        elif found["distance"]:
            distance = read_number(found["distance"], f"the distance of {what}", figures.DISTANCE)
            distance_m = distance * _METRES[found["unit"].lower()]
            level_dba = figures.level_from_distance(typed, distance_m)
            believed = round(distance_m, 2) == figures.REFERENCE_M
            self.is_converted |= not believed
        if not allowed.holds(level_dba):
            raise InputError(f"expected {allowed} for {what} at 50 ft, but {word} comes to {level_dba:g}")
        if not believed:
            advice = f"type {typed:g}LW; if it is right, type {level_dba:g}@50ft"
            self._doubts.append(plausibility.level_doubt(level_dba, self._source_class, advice))
        return level_dba

    def _read_delta(self, word: str, what: str, allowed: Range) -> float:
        if word.endswith("%"):
            usage = read_percent(word, "the usage", figures.USAGE)
            self._doubts.append(plausibility.usage_doubt(usage))
            return figures.delta_from_usage(usage)
        delta_db = read_number(word, what, allowed)
        self._doubts.append(plausibility.delta_doubt(delta_db, f"type {delta_db:g}%"))
        return delta_db

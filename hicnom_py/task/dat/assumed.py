"""The assumptions that travel in a task file: its ``# ASSUMED`` lines.

# ASSUMED TOPIC="dropped source" TAKEN="..." OTHER="..." STATE_WITH="..." ALLOWANCE=unknown
"""

import re
from contextlib import suppress

from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import Range, read_number
from hicnom_py.common.text import shorten
from hicnom_py.task.assumptions import Assumption
from hicnom_py.task.dat.lines import Line, read_notes

MARK = "# ASSUMED "
_LINE = re.compile(r"\s*+#\s*+ASSUMED\s++(TOPIC=.*)")
_WORDS = ("TOPIC", "TAKEN", "OTHER", "STATE_WITH")
_KEYS = (*_WORDS, "SOURCES", "AT", "ALLOWANCE", "LMAX_ALLOWANCE", "RISE", "WITHIN", "DAY_HOURS")
_UNKNOWN = "unknown"
_PARTING = " | "  # between two sources' names


def assumed_notes(assumption: Assumption) -> dict[str, str | float]:
    """Return the notes of an assumption's line."""
    notes: dict[str, str | float] = dict(zip(_WORDS, assumption[:4], strict=True))
    notes["SOURCES"] = _PARTING.join(assumption.sources)
    notes["AT"] = " ".join(f"{value:z.12g}" for point in assumption.receivers for value in point)
    allowance = _UNKNOWN if assumption.allowance_db is None else assumption.allowance_db
    notes["LMAX_ALLOWANCE" if assumption.lmax_only else "ALLOWANCE"] = allowance
    notes["RISE"], notes["WITHIN"] = assumption.rise, assumption.within_hours
    notes["DAY_HOURS"] = assumption.workday
    return {key: value for key, value in notes.items() if value}


def assumption_on(line: str) -> Assumption | None:
    """Read an ``# ASSUMED`` line. One that is damaged could mean anything."""
    if not (found := _LINE.match(line)):
        return None
    with suppress(InputError, KeyError, ValueError):
        notes = read_notes(Line(0, line, "", "", found[1]), _KEYS, "")
        at = [read_number(word, "AT") for word in notes.get("AT", "").split()]
        allowance = notes.get("LMAX_ALLOWANCE", notes.get("ALLOWANCE", "0"))
        return Assumption(
            notes["TOPIC"],
            notes["TAKEN"],
            notes["OTHER"],
            notes["STATE_WITH"],
            sources=tuple(filter(None, notes.get("SOURCES", "").split(_PARTING))),
            receivers=tuple(zip(at[::2], at[1::2], strict=True)),
            allowance_db=None if allowance == _UNKNOWN else read_number(allowance, "", Range(0, 100)),
            lmax_only="LMAX_ALLOWANCE" in notes,
            rise=read_number(notes.get("RISE", "0"), "RISE", Range(0, 10_000)),
            within_hours=read_number(notes.get("WITHIN", "0"), "WITHIN", Range(0, 24)),
            workday=read_number(notes.get("DAY_HOURS", "0"), "DAY_HOURS", Range(0, 24)),
        )
    return Assumption(
        "damaged line",
        f"the line '{shorten(line.strip(), 80)}' cannot be read",
        "it recorded an assumption",
        "mend or delete it",
        allowance_db=None,
    )

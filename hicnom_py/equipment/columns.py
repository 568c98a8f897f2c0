"""One row of a catalogue as a machine or a vehicle."""

from collections.abc import Iterable
from typing import Any

from hicnom_py.common.errors import InputError, suggestion
from hicnom_py.common.numbers import Range
from hicnom_py.common.sheets import Row
from hicnom_py.common.text import shorten
from hicnom_py.equipment import figures
from hicnom_py.equipment import models as equipment
from hicnom_py.equipment.models import Machine, Model, Vehicle
from hicnom_py.task.checks import plausibility
from hicnom_py.task.dat.layout import FREQUENCY, LEVEL, NUMERIC_NOTES
from hicnom_py.task.dat.notes import read_word
from hicnom_py.task.model import OCTAVES_HZ, SOURCE_CLASSES

_MACHINE = ("lmax_dba", "leq_dba", "delta_db", "usage_percent", "cycle_hours")
_SPEED_LAW = {
    "reference_mph": equipment.SPEED,
    "slope_db": equipment.SLOPE,
    "critical_mph": equipment.SPEED_OR_ZERO,
}
_VEHICLE = ("level_dba", *_SPEED_LAW)
_OCTAVES = tuple(f"hz{hz}" for hz in OCTAVES_HZ)
_VIBRATION = {"ppv_in_s": NUMERIC_NOTES["PPV"], "lv_vdb": NUMERIC_NOTES["VDB"]}
OPTIONAL_COLUMNS = (
    *("description", "class", *_MACHINE, *_VEHICLE, "lwa_db", "distance_m", *_OCTAVES),
    *("capacity_yd3", "height_ft", "frequency_hz", *_VIBRATION, "origin", "reading", "remark"),
)
# Saved catalogues may hold any other word, and must still open, so this list does not grow.
_SPELT_READINGS = ("doubtful", "estimated", "assumed")


def read_model(row: Row, built_in: bool, others: Iterable[Model]) -> Model:
    """``others`` are the built-in models of its type."""
    hauls = _hauls(row)
    for column in filter(row.text, _MACHINE if hauls else _VEHICLE):
        raise row.error(f"expected no {column} for {_what(row)}, found '{shorten(row.text(column))}'")
    spectrum = _spectrum(row)
    _refuse_both(row, "lmax_dba", "leq_dba")
    column = "level_dba" if hauls else "leq_dba" if row.text("leq_dba") else "lmax_dba"
    classing = _class(row, hauls, others)
    level_dba, level_doubt = _level(row, column, spectrum, classing.source_class)
    if spectrum and not row.text("frequency_hz"):
        frequency_hz = figures.loudest_octave_hz(spectrum)
    else:
        frequency_hz = _needed(row, "frequency_hz", FREQUENCY)
    common: dict[str, Any] = {
        "capacity_yd3": _or_zero(row, "capacity_yd3", equipment.CAPACITY),
        "height_ft": _needed(row, "height_ft", equipment.HEIGHT),
        "frequency_hz": frequency_hz,
        "description": row.text("description"),
        "reading": _reading(row),
        "remark": row.text("remark"),
        "spectrum": spectrum,
        **classing._asdict(),
    }
    common |= {name: row.number(name, allowed) for name, allowed in _VIBRATION.items() if row.text(name)}
    if hauls:
        common |= {column: _needed(row, column, allowed) for column, allowed in _SPEED_LAW.items()}
        return Vehicle(level_dba=level_dba, implausible=level_doubt, from_1981=built_in, **common)
    at_50_ft = _or_zero(row, "distance_m", figures.DISTANCE) in (0, figures.REFERENCE_M)
    plain_lmax = bool(row.text("lmax_dba")) and at_50_ft
    delta_db, delta_doubt = _delta(row, needed=plain_lmax)
    return Machine(
        lmax_dba=level_dba,
        delta_db=delta_db,
        is_average=column == "leq_dba" or not (plain_lmax or delta_db),
        cycle_hours=_or_zero(row, "cycle_hours", equipment.CYCLE),
        implausible=plausibility.joined([level_doubt, delta_doubt]),
        **common,
    )


def _hauls(row: Row) -> bool:
    if row.text("level_dba") or any(map(row.text, _MACHINE)):
        return bool(row.text("level_dba"))
    return bool(row.text("reference_mph")) or ("level_dba" in row.cells and "lmax_dba" not in row.cells)


def _class(row: Row, hauls: bool, others: Iterable[Model]) -> equipment.Classing:
    if not row.text("class"):
        return equipment.likely_class(hauls, others, f"{row.text('type')} {row.text('description')}")
    try:
        return equipment.Classing(read_word(row.text("class"), "the class", SOURCE_CLASSES))
    except InputError as error:
        raise row.error(error.problem) from None


def _what(row: Row) -> str:
    return "a vehicle (a row with level_dba)" if _hauls(row) else "a machine (a row without level_dba)"


def _needed(row: Row, column: str, allowed: Range, instead: str = "") -> float:
    if not row.text(column):
        raise row.error(f"expected a number in the column {column}{instead} for {_what(row)}, found none")
    return row.number(column, allowed)


def _or_zero(row: Row, column: str, allowed: Range) -> float:
    return row.number(column, allowed) if row.text(column) else 0.0


def _refuse_both(row: Row, first: str, second: str) -> None:
    if row.text(first) and row.text(second):
        raise row.error(f"expected {first} or {second}, found both")


def _spectrum(row: Row) -> tuple[float, ...] | None:
    if not any(map(row.text, _OCTAVES)):
        return None
    if missing := [column for column in _OCTAVES if not row.text(column)]:
        raise row.error(f"expected all 8 octave levels or none, found no {', '.join(missing)}")
    return tuple(row.number(column, LEVEL) for column in _OCTAVES)


def _level(row: Row, column: str, spectrum: tuple[float, ...] | None, source_class: str) -> tuple[float, str]:
    """Return the level at 50 ft, and any doubt about it. One that says it is at 50 ft is believed."""
    doubt = ""
    if row.text("lwa_db"):
        _refuse_both(row, column, "lwa_db")
        if not spectrum:
            _refuse_both(row, "distance_m", "lwa_db")
        lwa_db = row.number("lwa_db", equipment.LOUDNESS)
        level_dba = figures.level_from_power(lwa_db)
        advice = (
            f"put it in {column} with a distance_m of 10; if it is right, put {level_dba:g} there instead"
        )
        doubt = plausibility.power_doubt(lwa_db, advice)
    else:
        if spectrum and not row.text(column):
            level_dba = figures.a_weighted(spectrum)
        else:
            level_dba = _needed(row, column, equipment.LOUDNESS, " (or lwa_db, or hz63 to hz8000)")
        advice = f"put {level_dba:g} in the column lwa_db; if it is right, give a distance_m of 15.24"
        if distance_m := _or_zero(row, "distance_m", figures.DISTANCE):
            level_dba = figures.level_from_distance(level_dba, distance_m)
        if distance_m != figures.REFERENCE_M:
            doubt = plausibility.level_doubt(level_dba, source_class, advice)
    if not equipment.LOUDNESS.holds(level_dba):
        raise row.error(
            f"expected {equipment.LOUDNESS} for the level at 50 ft, but it comes to {level_dba:g}"
        )
    return level_dba, doubt


def _delta(row: Row, needed: bool) -> tuple[float, str]:
    """Return the delta, and any doubt about it."""
    _refuse_both(row, "delta_db", "usage_percent")
    if text := row.text("usage_percent"):
        bare = row._replace(cells={"usage_percent": text.removesuffix("%").strip()})
        usage = bare.number("usage_percent", figures.USAGE)
        return figures.delta_from_usage(usage), plausibility.usage_doubt(usage)
    if not (needed or row.text("delta_db")):
        return 0.0, ""
    delta_db = _needed(row, "delta_db", equipment.DELTA, " (or usage_percent)")
    return delta_db, plausibility.delta_doubt(delta_db, "put it in the column usage_percent")


def _reading(row: Row) -> str:
    """Any word will do, except a misspelling that would lose a caution."""
    word = row.text("reading").lower()
    if word not in equipment.CAUTIONS and (advice := suggestion(word, _SPELT_READINGS, cutoff=0.8)):
        raise row.error(f"expected a known reading, found '{shorten(word)}'{advice}")
    return word

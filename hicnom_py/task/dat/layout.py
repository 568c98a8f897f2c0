"""The records of a task file, declared once for the reader, the writer and the dialogue."""

from typing import NamedTuple

from hicnom_py.common.numbers import ANY, Range
from hicnom_py.task.model import (
    LINE_KINDS,
    MOST_RECEIVERS,
    MOST_SECTIONS,
    MOST_SEGMENTS,
    POLYGON,
    SOURCE_CLASSES,
    STRUCTURES,
    USES,
)

LEVEL = Range(-100, 200)
FREQUENCY = Range(1, 100_000)
EXCESS = Range(0, 6)
WORKDAY = Range(0.01, 24)
HOURS, SHARE_OF_DAY = Range(0, 24, above=True), Range(0, 100, above=True)
WIDTH = Range(0, 1e6)
FRACTION = Range(0, 1)
DENSITY = Range(0, 1000)
SOURCE_NOTES = ("LMAX", "HEIGHT", "SPECTRUM", "PPV", "VDB", "CLASS", "HOURS", "GROUP", "PHASE")
_LEVEL_NOTES = ("LIMIT", "LIMIT_EVENING", "LIMIT_NIGHT", "AMBIENT", "AMBIENT_EVENING", "AMBIENT_NIGHT")


class Column(NamedTuple):
    """A number's FORTRAN field: Fw.d, or Iw where ``decimals`` is 0."""

    name: str
    allowed: Range = ANY
    width: int = 10
    decimals: int = 2


class Record(NamedTuple):
    """One kind of line: its numbers, then a fixed label or a name, then the notes it may carry."""

    what: str
    columns: tuple[Column, ...]
    label: str = ""
    named: bool = False
    notes: tuple[str, ...] = ()


def _count(what: str, label: str, least: int, most: int, notes: tuple[str, ...] = ()) -> Record:
    column = Column(f"the number of {what}", Range(least, most, whole=True), 3, 0)
    return Record(column.name, (column,), label, notes=notes)


def _header(what: str, notes: tuple[str, ...]) -> Record:
    points = Column("the number of points", Range(2, MOST_SEGMENTS + 1, whole=True), 3, 0)
    return Record(what, (points, Column("frequency", FREQUENCY, 7, 0)), named=True, notes=notes)


XYZ = (Column("X"), Column("Y"), Column("Z"))
_LEVEL = Column("level", LEVEL)

RECEIVER_COUNT = _count("receivers", "RECEIVERS", 0, MOST_RECEIVERS)
POINT_COUNT = _count("point sources", "POINT SOURCES", 0, MOST_SEGMENTS)
LINE_COUNT = _count("line sources", "LINE SOURCES", 0, MOST_SEGMENTS)
AREA_COUNT = _count("area sources", "AREA SOURCES", 0, MOST_SEGMENTS)
BARRIER_COUNT = _count("barriers", "BARRIERS", 0, MOST_SECTIONS)
BARRIER_HEADER = _count(
    "points in a barrier", "POINTS", 2, MOST_SECTIONS + 1, ("GROUND", "PHASE", "ABSORPTION")
)

RECEIVER = Record(
    "a receiver", XYZ, notes=("NAME", *_LEVEL_NOTES, "HEIGHT", "USE", "SHIELDING", "STRUCTURE", "FACADE")
)
POINT_SOURCE = Record(
    "a point source", (*XYZ, _LEVEL, Column("frequency", FREQUENCY, 10, 0)), named=True, notes=SOURCE_NOTES
)
LINE_HEADER = _header("a line source's header", (*SOURCE_NOTES, "KIND"))
LINE_POINT = Record("a line point", (*XYZ, _LEVEL, Column("density", DENSITY, 10, 7)))
AREA_HEADER = _header("an area source's header", (*SOURCE_NOTES, "SHAPE"))
AREA_POINT = Record("an area point", (*XYZ, Column("width", WIDTH), _LEVEL))
BARRIER_POINT = Record("a barrier point", XYZ)
LAST = Record("the excess attenuation", (Column("excess attenuation", EXCESS),), "DB/DD EXCESS ATTENUATION")

LABEL_GAP = " " * 10
NUMERIC_NOTES = {
    **dict.fromkeys(_LEVEL_NOTES, Range(0, 200)),
    "LMAX": LEVEL,
    "GROUND": ANY,
    "HEIGHT": Range(0, 10_000),
    "SHIELDING": Range(0, 100),
    "FACADE": Range(0, 6),
    "PPV": Range(0, 100),
    "VDB": Range(0, 200),
}
WORD_NOTES = {
    "USE": USES,
    "STRUCTURE": STRUCTURES,
    "KIND": LINE_KINDS,
    "SHAPE": (POLYGON,),
    "CLASS": SOURCE_CLASSES,
}
NUMERIC_SETTINGS = {
    "WORKDAY": WORKDAY,
    "GROUND_FACTOR": FRACTION,
    "TEMPERATURE": Range(-20, 50),  # the range of ISO 9613-1, as is that of the humidity
    "HUMIDITY": Range(10, 100),
    "C0": Range(0, 5),
    "BUILDING_ABSORPTION": FRACTION,
    "LIMIT_HOURS": WORKDAY,
}
LAYERS = ("TERRAIN", "BUILDINGS", "GROUND_AREAS")
SITE_SETTINGS = (
    "GROUND_FACTOR",
    "GROUND_METHOD",
    "TEMPERATURE",
    "HUMIDITY",
    "C0",
    *LAYERS,
    "BUILDING_ABSORPTION",
)
STUDY_SETTINGS = ("CRITERIA", "LIMIT_HOURS", "PLACEMENT", "CONFIRMED")
SETTINGS = ("METHOD", "UNITS", "WORKDAY", "CRS", "SOURCE_RULES", *SITE_SETTINGS, *STUDY_SETTINGS)
PHASE_SETTINGS = ("PHASE", "PERIOD", "WORKDAY", "FROM", "TO", "DAYS")  # all on one line
KEYS = tuple(
    dict.fromkeys(
        (
            "NAME",
            "SPECTRUM",
            "ABSORPTION",
            "HOURS",
            "GROUP",
            *NUMERIC_NOTES,
            *WORD_NOTES,
            *SETTINGS,
            *PHASE_SETTINGS,
        )
    )
)
HOMES = {
    **dict.fromkeys(PHASE_SETTINGS, "on a phase's PHASE= line, below the excess attenuation"),
    **dict.fromkeys(RECEIVER.notes, "on a receiver's line"),
    **dict.fromkeys(SOURCE_NOTES, "on a point source's line, or on a line or area source's header"),
    "HEIGHT": "on a receiver or a source; a barrier has the elevation of its top, and a GROUND",
    "PHASE": "on a source or a barrier, or on a line of its own below the excess attenuation",
    "SHAPE": "on an area source's header",
    "KIND": "on a line source's header",
    **dict.fromkeys(("GROUND", "ABSORPTION"), "on the line that counts a barrier's points"),
    **dict.fromkeys(SETTINGS, "on a line of its own below the excess attenuation"),
}
CAUTION_MARK = "# CAUTION "


def field_of(key: str) -> str:
    """Return the name of the field that holds a note or a setting."""
    return "source_class" if key == "CLASS" else key.lower()

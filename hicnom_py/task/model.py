"""The records of a task. Lengths are in the task's own units; levels are dBA at 50 ft (15.24 m)."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple

from hicnom_py.common.decibels import intensity
from hicnom_py.geometry.plane import Point
from hicnom_py.task.assumptions import Assumption, UsualNumber, UsualWord

SILENT_DBA = -100.0  # the least level that a file takes. It stands for a machine that does not work.
IMPLAUSIBLE = "implausible"  # a caution that starts with this word is a doubt about every verdict
CONFIRMED = "confirmed"  # and one that starts with this says that an unusual level is meant
FEET_PER_UNIT = {"feet": 1.0, "metres": 1 / 0.3048}
UNIT_SYMBOL = {"feet": "ft", "metres": "m"}
WORKDAY_HOURS = 8.0
SOURCE_RULES = ("1981", "corrected")  # the ways in which hinput derives sources
OCTAVES_HZ = (63, 125, 250, 500, 1000, 2000, 4000, 8000)
A_WEIGHTS_DB = (-26.2, -16.1, -8.6, -3.2, 0.0, 1.2, 1.0, -1.1)  # IEC 61672-1, at each of those
POWER_OVER_LEVEL_DB = 31.66  # at 50 ft over hard ground: 20 lg 15.24 + 11 - 3
RECEIVER_HEIGHT = {"feet": 5.0, "metres": 1.5}  # the usual one, above the ground
# The printed files put every built-in vehicle at this height, whatever the equipment table says.
VEHICLE_HEIGHT_1981_FT = 6.0
PERIODS = ("day", "evening", "night")
USES = ("residential", "commercial", "industrial", "institutional", "sensitive")
STRUCTURES = ("I", "II", "III", "IV")  # FTA's categories for vibration damage
LINE_KINDS = ("machine", "haul")
SOURCE_CLASSES = ("engine", "breaker", "impact", "haul", "traffic")
SPREAD, NEAREST = PLACEMENTS = ("spread", "nearest")
POLYGON = "polygon"
GROUND_METHODS = ("general", "alternative")
EVERY_PHASE = "ALL"

MOST_PHASES = 100
USUAL_PERIOD = UsualWord(PERIODS[0])
_USUAL_CELSIUS, _USUAL_HUMIDITY = UsualNumber(10), UsualNumber(70)
MOST_RECEIVERS = 100_000
MOST_SEGMENTS = 10_000  # a point source counts as one
MOST_SECTIONS = 2_000


class LinePoint(NamedTuple):
    """A vertex, with the level and the sources per unit length of the segment that starts at it."""

    x: float
    y: float
    z: float
    level: float
    density: float


class AreaPoint(NamedTuple):
    """A centreline vertex, with the width there and the level of the segment that starts at it."""

    x: float
    y: float
    z: float
    width: float
    level: float


@dataclass(frozen=True, slots=True)
class Receiver:
    """A listener. ``z`` is its elevation, and ``limit`` the highest Leq allowed.

    ``ambient`` is the level by day without the work, and ``shielding`` is taken off every source [dB].
    With ``facade`` it stands at a wall, whose own reflection is left out, and this is added [dB].
    """

    x: float
    y: float
    z: float
    name: str = ""
    limit: float | None = None
    height: float | None = None  # above its own ground
    limit_evening: float | None = None
    limit_night: float | None = None
    ambient: float | None = None
    ambient_evening: float | None = None
    ambient_night: float | None = None
    use: str = ""  # one of USES; the first, if it is not given
    shielding: float | None = None
    structure: str = ""  # one of STRUCTURES; III, if it is not given
    facade: float | None = None


@dataclass(frozen=True, slots=True)
class PointSource:
    """``level`` is averaged over the working day; ``lmax`` is at full power.

    As for lines and areas, ``height`` is above its own ground, and ``spectrum`` is the shape of its sound:
    an unweighted level for each of ``OCTAVES_HZ``. ``phase`` names its phases, parted by ";", or is empty
    for all. ``ppv`` [in/s] and ``vdb`` are its vibration at 25 ft. ``source_class`` is one of
    ``SOURCE_CLASSES``. ``hours`` is how long it works, or a share of the day such as "50%". Sources of one
    phase with different ``group`` names never work together.
    """

    x: float
    y: float
    z: float
    level: float
    frequency: float
    name: str = ""
    lmax: float | None = None
    height: float | None = None
    spectrum: tuple[float, ...] | None = None
    phase: str = ""
    ppv: float | None = None
    vdb: float | None = None
    source_class: str = ""
    hours: float | str | None = None
    group: str = ""


@dataclass(frozen=True, slots=True)
class LineSource:
    """``lmax`` belongs to the loudest segment; the others lie below it as their levels do."""

    points: tuple[LinePoint, ...]
    frequency: float
    name: str = ""
    lmax: float | None = None
    height: float | None = None
    spectrum: tuple[float, ...] | None = None
    phase: str = ""
    ppv: float | None = None
    vdb: float | None = None
    kind: str = ""  # one of LINE_KINDS, where ``hauls`` would guess wrongly
    source_class: str = ""
    hours: float | str | None = None
    group: str = ""


@dataclass(frozen=True, slots=True)
class AreaSource:
    """With the ``shape`` "polygon", its points are corners, and the first has the whole level."""

    points: tuple[AreaPoint, ...]
    frequency: float
    name: str = ""
    lmax: float | None = None
    height: float | None = None
    spectrum: tuple[float, ...] | None = None
    phase: str = ""
    ppv: float | None = None
    vdb: float | None = None
    shape: str = ""
    source_class: str = ""
    hours: float | str | None = None
    group: str = ""


@dataclass(frozen=True, slots=True)
class Barrier:
    """``points`` follow the top edge, and ``ground`` is the elevation of its base.

    With ``absorption``, one coefficient or one for each of ``OCTAVES_HZ``, it reflects the rest by iso9613.
    """

    points: tuple[Point, ...]
    ground: float | None = None
    phase: str = ""
    absorption: tuple[float, ...] | None = None


@dataclass(frozen=True, slots=True)
class Phase:
    """A stage of the work. ``workday`` is None for the task's, and the dates are both included.

    ``days`` are the days of the week that are worked, such as "Mon-Fri": all seven if it is empty.
    """

    name: str
    period: str = USUAL_PERIOD
    workday: float | None = None
    start: date | None = None
    end: date | None = None
    days: str = ""


Source = PointSource | LineSource | AreaSource


@dataclass(frozen=True, slots=True, kw_only=True)
class Task:
    """A whole task file. ``cautions`` pairs a source's name with a doubt about its equipment figures.

    ``source_rules`` says how the sources were derived, where that is known and makes a difference.
    The fields from ``ground_factor`` to ``building_absorption`` are for a method that models the site.
    ``terrain``, ``buildings`` and ``ground_areas`` are the paths of layers.
    """

    title: str = ""
    receivers: tuple[Receiver, ...] = ()
    point_sources: tuple[PointSource, ...] = ()
    line_sources: tuple[LineSource, ...] = ()
    area_sources: tuple[AreaSource, ...] = ()
    barriers: tuple[Barrier, ...] = ()
    excess_attenuation: float = 0.0
    method: str = "1981"
    units: str = "feet"
    workday: float = WORKDAY_HOURS
    crs: str = ""
    cautions: tuple[tuple[str, str], ...] = ()
    source_rules: str = ""
    phases: tuple[Phase, ...] = ()
    ground_factor: float | None = None  # None for the excess attenuation / 1.5, at most 1
    ground_method: str = GROUND_METHODS[0]
    temperature: float = _USUAL_CELSIUS  # degrees Celsius, whatever the units
    humidity: float = _USUAL_HUMIDITY  # percent
    c0: float = 0.0  # dB
    terrain: str = ""
    buildings: str = ""
    ground_areas: str = ""
    building_absorption: float | None = None  # of the buildings that have none of their own
    criteria: str = ""  # what --criteria takes, or a level
    limit_hours: float | None = None  # the time that a limit is averaged over, unless its criteria say
    placement: str = ""  # one of PLACEMENTS; the first, if it is not given
    confirmed: str = ""  # the topics of the assumptions that are right as taken, parted by ";"
    assumptions: tuple[Assumption, ...] = field(default=(), compare=False)  # those that travel in its file
    _as_read: "Task | None" = field(default=None, compare=False, repr=False)  # set by the reader

    def before_changes(self) -> "Task | None":
        """Return the task as its file gave it, whatever a program has replaced since, if it has a file."""
        return self._as_read


def named_sources(task: Task) -> list[tuple[str, Source]]:
    """Return every source in file order, with its name or, lacking one, its kind and number."""
    kinds: dict[str, tuple[Source, ...]] = {
        "POINT": task.point_sources,
        "LINE": task.line_sources,
        "AREA": task.area_sources,
    }
    return [
        (source.name or f"{kind} SOURCE {number}", source)
        for kind, sources in kinds.items()
        for number, source in enumerate(sources, 1)
    ]


def phase_key(name: str) -> str:
    """Names are compared without regard to letter case or spacing."""
    return " ".join(name.replace("+", " + ").casefold().split())


def phases_named(note: str) -> list[str]:
    """Return the names in a PHASE note: none if it means every phase."""
    names = [name.strip() for name in note.split(";") if name.strip()]
    return [] if phase_key(EVERY_PHASE) in map(phase_key, names) else names


def belongs(note: str, members: Sequence[Phase]) -> bool:
    """Whether a source or barrier with this PHASE note stands in any of some phases."""
    names = set(map(phase_key, phases_named(note)))
    return not names or any(phase_key(phase.name) in names for phase in members)


def with_sources(task: Task, sources: Sequence[Source]) -> Task:
    """Return a task with other sources, each under its kind."""
    return replace(
        task,
        point_sources=tuple(source for source in sources if isinstance(source, PointSource)),
        line_sources=tuple(source for source in sources if isinstance(source, LineSource)),
        area_sources=tuple(source for source in sources if isinstance(source, AreaSource)),
    )


def ground_factor(task: Task) -> float:
    """Return the GROUND_FACTOR, or else the one that the excess attenuation suggests: 1.5 dB stands for 1."""
    given = task.ground_factor
    return float(min(task.excess_attenuation / 1.5, 1) if given is None else given)


def sounding_intensity(level_dba: float) -> float:
    """Return a level's intensity, or 0 for the level of a machine that does not work."""
    return intensity(level_dba) if level_dba > SILENT_DBA else 0.0


def segment_count(source: Source) -> int:
    return 1 if isinstance(source, PointSource) else len(source.points[1:])


def source_points(source: Source) -> list[Point]:
    if isinstance(source, PointSource):
        return [Point(source.x, source.y, source.z)]
    return [Point(*point[:3]) for point in source.points]


def receiver_label(task: Task, index: int) -> str:
    """Return "2" or "2 (School)" for the receiver at a position counted from 0."""
    name = task.receivers[index].name
    return f"{index + 1} ({name})" if name else str(index + 1)


def crs_named(word: str) -> str:
    """Return an EPSG code in capitals, and any other name of a coordinate system as it is."""
    return word.upper() if word.lower().startswith("epsg:") else word


def other_units(units: str) -> str:
    return "metres" if units == "feet" else "feet"


def units_named(word: str) -> str:
    """Return "feet" or "metres" for their other spellings, and any other word in lower case."""
    word = word.lower()
    return (
        "metres" if word in ("meters", "meter", "metre", "m") else "feet" if word in ("ft", "foot") else word
    )

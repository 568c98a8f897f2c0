"""What kind of plant a source is: its CLASS note, or else a guess from its name and its shape.

The class picks the default spectrum and the plausible range, and says whether a line is a haul road.
"""

import re
from itertools import pairwise

from hicnom_py.task.model import LineSource, PointSource, Source
from hicnom_py.task.subsources import gathered_intensity, sub_sources

_BREAKER = re.compile(r"BREAKER|JACK ?HAMMER|(?<![A-Z])SAWS?(?![A-Z])", re.IGNORECASE)
_IMPACT = re.compile(
    r"(?<![A-Z])(?:(?:SHEET)?PIL(?:ES?|ING|EDRIVERS?)|IMPACT|BLAST(?:ING)?|(?:HOE)?RAMS?)(?![A-Z])|HAMMER",
    re.IGNORECASE,
)
_MAY_BREAK = re.compile(
    r"HAMMER|GRINDER|CUTTER|CHIPP|PECKER|ROCK ?DRILL|(?<![A-Z])RAMS?(?![A-Z])", re.IGNORECASE
)
_HAULING_TYPES = ("TRUCKS", "SCRAPER")
_ROUNDING = 0.02  # of a density typed by hand, such as 0.0033 for 300 ft


def class_by_name(name: str) -> str:
    """Return the class that a name suggests."""
    if _BREAKER.search(name):
        return "breaker"
    return "impact" if _IMPACT.search(name) else "engine"


def class_of(source: Source) -> str:
    return source.source_class or class_by_name(source.name)


def other_class(source: Source) -> str:
    """Return the class with another spectrum that a guessed one may well have, or "" if there is none."""
    if source.source_class:
        return ""
    if class_by_name(source.name) == "breaker":
        return "engine"
    return "breaker" if _MAY_BREAK.search(source.name) else ""


def mean_count(line: LineSource) -> float:
    """Return the mean number of sources on a line: the sum of density x length."""
    return sum(each.machines for each in sub_sources(line))


def named_as_hauling(line: LineSource) -> bool:
    return line.name.upper().startswith(_HAULING_TYPES)


def may_be_machines(line: LineSource) -> bool:
    """Whether a line has one level and one density all along, as machines that work along it have."""
    return len({(a.level, a.density) for a, b in pairwise(line.points) if a[:2] != b[:2]}) == 1


def hauls(source: Source) -> bool:
    """Whether a source is a haul road. KIND or CLASS decides; else a line is one unless it is one machine."""
    if not isinstance(source, LineSource):
        return False
    if source.kind:
        return source.kind == "haul"
    if source.source_class:
        return source.source_class in ("haul", "traffic")
    one_machine = may_be_machines(source) and abs(mean_count(source) - 1) <= _ROUNDING
    return named_as_hauling(source) or not one_machine


def is_mobile_plant(source: Source) -> bool:
    """Whether a source is a machine that works along a line or over an area."""
    return not isinstance(source, PointSource) and not hauls(source) and gathered_intensity(source) > 0

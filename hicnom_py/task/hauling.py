"""Whether a line source is a haul road, or one machine that works along the line."""

from itertools import pairwise

from hicnom_py.geometry.plane import plan_length
from hicnom_py.task.model import LineSource, Source

_HAULING_TYPES = ("TRUCKS", "SCRAPER")
_ROUNDING = 0.02  # of a density typed by hand, such as 0.0033 for 300 ft


def mean_count(line: LineSource) -> float:
    """Return the mean number of sources on a line: the sum of density x length."""
    return sum(a.density * plan_length(a, b) for a, b in pairwise(line.points))


def named_as_hauling(line: LineSource) -> bool:
    return line.name.upper().startswith(_HAULING_TYPES)


def hauls(source: Source) -> bool:
    """A KIND note decides. Without one, a machine has one level, and a density of 1 / length all along."""
    if not isinstance(source, LineSource):
        return False
    if source.kind:
        return source.kind == "haul"
    even = len({(a.level, a.density) for a, b in pairwise(source.points) if plan_length(a, b)}) == 1
    return named_as_hauling(source) or not (even and abs(mean_count(source) - 1) <= _ROUNDING)

"""Warnings about a task that is legal but probably not what was meant."""

import math
from collections.abc import Iterator
from itertools import pairwise

from hicnom_py.common.text import listed
from hicnom_py.geometry.overlaps import first_overlap, is_twisted
from hicnom_py.geometry.plane import plan_length
from hicnom_py.task.areas import quadrilaterals
from hicnom_py.task.assumptions import confirmed_topics, unknown_topics
from hicnom_py.task.checks.datum import datum_doubts
from hicnom_py.task.checks.extent import extent_doubts
from hicnom_py.task.checks.plausibility import source_level_doubts
from hicnom_py.task.classes import hauls, named_as_hauling
from hicnom_py.task.dat.layout import SITE_SETTINGS
from hicnom_py.task.doubts import UNKNOWN, Doubt
from hicnom_py.task.methods import METHODS, methods_with
from hicnom_py.task.model import (
    CONFIRMED,
    IMPLAUSIBLE,
    SOURCE_RULES,
    AreaSource,
    PointSource,
    Source,
    Task,
    named_sources,
)
from hicnom_py.task.phases import barrier_numbers, whole_file

_AUDIBLE_HZ = (20, 20_000)

# The allowance for deriving sources afresh: four loaders counted (6 dB), three times the hours (5), and
# exhausts that clear a wall (4).
_OTHER_RULES_DB = 15.0


def check_task(task: Task) -> list[str]:
    return [doubt.text for doubt in task_doubts(task)]


def task_doubts(task: Task) -> Iterator[Doubt]:
    """Yield the doubts that need no acoustics."""
    yield from extent_doubts(task)
    for topic in unknown_topics(confirmed_topics(task.confirmed)):
        yield Doubt(f"CONFIRMED names no assumption by {topic}", 0)
    cautioned = [(name, text) for name, text in task.cautions if text.lower().startswith(IMPLAUSIBLE)]
    yield from (Doubt(f"{name}: {text}") for name, text in cautioned)
    explained = {name for name, text in task.cautions if text.lower().startswith((IMPLAUSIBLE, CONFIRMED))}
    for name, source in named_sources(task):
        found = [*_check_shape(source), *(() if name in explained else source_level_doubts(source))]
        if not _AUDIBLE_HZ[0] <= source.frequency <= _AUDIBLE_HZ[1]:
            text = f"a frequency of {source.frequency:g} Hz cannot be heard; frequencies are in Hz, not kHz"
            found.append(Doubt(text, UNKNOWN if task.barriers else 0))
        yield from (doubt._replace(text=f"{name}: {doubt.text}") for doubt in found)
    for number, barrier in zip(barrier_numbers(task), task.barriers, strict=True):
        # Two points at one place, with different tops, are a step in the wall.
        if repeats := listed([str(k) for k, (a, b) in enumerate(pairwise(barrier.points), 1) if a == b]):
            text = f"section {repeats} has zero length (a point typed twice?) and is skipped"
            yield Doubt(f"barrier {number}: {text}", 0)
    yield from datum_doubts(task)


def _check_shape(source: Source) -> Iterator[Doubt]:
    if isinstance(source, PointSource) or (isinstance(source, AreaSource) and source.shape):
        return
    if isinstance(source, AreaSource):
        yield from map(Doubt, _check_area(source))
    elif silent := {k: point for k, point in enumerate(source.points[:-1], 1) if not point.density}:
        # One that keeps its level was silenced on purpose. The other kind was once the line's last point.
        shift = 0 if all(point.level for point in silent.values()) else UNKNOWN
        yield Doubt(
            f"segment {listed(list(map(str, silent)))} has a density of 0, so it makes no sound", shift
        )
    pairs = enumerate(pairwise(source.points), 1)
    if repeats := listed([str(k) for k, (a, b) in pairs if not plan_length(a, b)]):
        yield Doubt(f"segment {repeats} has zero length (a point typed twice?) and adds nothing", 0)
    if source.points[-1].level:
        yield Doubt("the level on its last point is not used, since no segment starts there", 0)


def _check_area(area: AreaSource) -> Iterator[str]:
    shapes = [(k, shape) for k, shape in enumerate(quadrilaterals(area.points), 1) if shape]
    advice = "so its sound is not spread evenly; narrow it, or enter it as separate areas"
    for k, shape in shapes:
        if is_twisted(shape):
            yield f"the area folds back on itself in segment {k}, {advice}"
            return
    for (k, _), (following, _) in pairwise(shapes):
        a, b, c = area.points[k - 1], area.points[k], area.points[following]
        along = (b.x - a.x) * (c.x - b.x) + (b.y - a.y) * (c.y - b.y)
        if along < math.cos(math.radians(150)) * plan_length(a, b) * plan_length(b, c):
            yield f"the area folds back on itself at point {k + 1}, {advice}"
            return
    if pair := first_overlap(shapes):
        yield f"the area crosses itself (segments {pair[0]} and {pair[1]}), {advice}"


def source_rules_of(task: Task) -> str:
    """Return the rules that derived the sources, or "" if they make no difference.

    Files of the first format, which have no HEIGHT notes, do not say.
    There, haul roads were derived by the file's own method.
    """
    has_roads = any(named_as_hauling(line) and line.height is None for line in task.line_sources)
    return task.source_rules or (task.method if has_roads and task.method in SOURCE_RULES else "")


def other_rules(task: Task, method: str) -> str:
    """Return the rules that derived the sources if they are not those that go with a method, else ""."""
    rules = source_rules_of(task)
    return "" if (rules == "1981") == (method == "1981") else rules


def unused_doubts(task: Task, method: str) -> Iterator[Doubt]:
    """Name the settings of the site that a method ignores."""
    usual = Task()
    keys = [key for key in SITE_SETTINGS if getattr(task, key.lower()) != getattr(usual, key.lower())]
    if any(barrier.absorption for barrier in task.barriers):
        keys.append("ABSORPTION")
    if keys and not METHODS[method].models_site:
        able = " or ".join(methods_with("models_site"))
        yield Doubt(f"the {method} method ignores {', '.join(keys)}; --method {able} does not", 0)


def rules_doubts(task: Task, method: str) -> Iterator[Doubt]:
    rules = other_rules(task, method)
    if rules == "1981":
        hauls_elsewhere = any(map(hauls, whole_file(task).line_sources)) and not any(
            map(hauls, task.line_sources)
        )
        yield Doubt(
            f"the acoustics are {method}, but the sources were derived by the 1981 rules: trucks run all day "
            "whatever their hours, and stand 6 ft up, not 8; "
            "hinput --edit with --method corrected derives them afresh",
            0 if hauls_elsewhere else _OTHER_RULES_DB,
            may_be_lower=True,
        )
    elif rules:
        yield Doubt("the acoustics are those of 1981, but the sources were derived by the corrected rules", 0)

"""A level is worked out from hours, a day, an Lmax and a shape. Changing one leaves the others stale."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from hicnom_py.common.decibels import intensity, level
from hicnom_py.common.text import listed
from hicnom_py.task.assumptions import CREST_FACTOR, Assumption, confirming
from hicnom_py.task.classes import hauls, mean_count
from hicnom_py.task.hours import on_time, record_day
from hicnom_py.task.model import AreaSource, LineSource, Source, Task, named_sources, source_points
from hicnom_py.task.subsources import gathered_intensity, sub_sources

ROUNDING_DB = 0.1


class WorkedOut(NamedTuple):
    """What a source's level was worked out from, and how far it has been raised since."""

    hours: float | str | None
    day: float
    lmax: float | None = None
    raised_db: float = 0.0
    machines: float = 0.0  # along a line of plant: density x length
    points: int = 0


def stale_levels(task: Task, worked_out: Mapping[str, WorkedOut]) -> Iterator[Assumption]:
    """Yield what is open about the sources that no longer fit what their levels were worked out from."""
    gains: dict[tuple[float, float], dict[str, float]] = {}
    for name, source in named_sources(task):
        if not (was := worked_out.get(name)):
            continue
        if (lost_db := _lost_with_its_shape(source, was)) > ROUNDING_DB:
            yield _cut_short(name, lost_db)
            was = was._replace(raised_db=was.raised_db + lost_db)
        day = record_day(source, task)
        more_work_db = level(
            on_time(source.hours or was.hours, day, day) / on_time(was.hours, was.day, was.day)
        )
        # A level that has been raised as well may already allow for it.
        gain_db = more_work_db - max(was.raised_db, 0.0)
        if source.hours is not None and gain_db > ROUNDING_DB:
            gains.setdefault((day, was.day), {})[name] = gain_db
        if source.lmax is not None and was.lmax is not None:
            level_rise_db = was.raised_db - more_work_db if was.raised_db > 0 else 0.0
            yield from _level_or_lmax(name, max(level_rise_db, 0.0), source.lmax - was.lmax)
    for (day, old_day), own in gains.items():
        assumption = _more_work(listed(list(own)), day, old_day)
        yield assumption._replace(sources=tuple(own), allowance_db=max(own.values()))


def _lost_with_its_shape(source: Source, was: WorkedOut) -> float:
    """Return how much of a machine [dB] went with the part of its line or strip that has been cut off."""
    if abs(was.raised_db) <= ROUNDING_DB:  # any loss has been made good
        return 0.0
    if isinstance(source, LineSource) and was.machines:
        return level(was.machines / mean_count(source))
    if isinstance(source, AreaSource) and not source.shape and len(source.points) < was.points:
        return -was.raised_db
    return 0.0


def _cut_short(name: str, lost_db: float) -> Assumption:
    return Assumption(
        "edited shape",
        f"{name} is taken to do only {intensity(-lost_db):.0%} of its work, since its shape has been cut",
        "it may do all of it on what is left",
        f"enter it afresh in hinput --edit, or add {confirming('edited shape')}",
        sources=(name,),
        allowance_db=lost_db,
    )


def _level_or_lmax(name: str, level_rise_db: float, lmax_rise_db: float) -> Iterator[Assumption]:
    lmax_is_behind = level_rise_db > lmax_rise_db
    gap_db = abs(level_rise_db - lmax_rise_db)
    if gap_db > ROUNDING_DB and max(level_rise_db, lmax_rise_db) > ROUNDING_DB:
        behind, raised = ("LMAX", "level") if lmax_is_behind else ("level", "LMAX")
        yield Assumption(
            "edited level",
            f"the {behind} of {name} is taken as it stands, though its {raised} has been raised by hand",
            f"its {behind} may have risen as much",
            f"raise its {behind} too, or add {confirming('edited level')}",
            sources=(name,),
            allowance_db=gap_db,
            lmax_only=lmax_is_behind,
        )


def _more_work(names: str, day: float, old_day: float) -> Assumption:
    if old_day > day:
        return Assumption(
            "working day",
            f"the level of {names} is taken as averaged over a day of {day:g} hours",
            f"it may have been worked out for one of {old_day:g}",
            f"derive it afresh with hinput --edit --workday, enter it afresh, or add "
            f"{confirming('working day')}",
        )
    return Assumption(
        "edited hours",
        f"the level of {names} is taken as it stands, though its HOURS have been raised by hand",
        "the longer hours may have been meant to raise it",
        f"put them back and use CHANGE in hinput --edit, or add {confirming('edited hours')}",
    )


def unmatched_vibration(name: str, source: Source) -> Assumption:
    return Assumption(
        CREST_FACTOR,
        f"PPV={source.ppv:g} and VDB={source.vdb:g} are both taken for {name}, though they do not agree",
        "the weaker may be left over from other figures",
        f"remove one of them, or add {confirming(CREST_FACTOR)}",
        sources=(name,),
    )


def likeness(source: Source) -> tuple[type, float, float] | None:
    """Return what a machine's record shares with a copy of it, whatever its name, place and notes."""
    if not (source.hours and gathered_intensity(source)) or hauls(source):
        return None
    return type(source), source.frequency, sub_sources(source)[0].level


def changed_since_read(task: Task) -> Iterator[Assumption]:
    """Yield the same for what a program has changed in a task that it read."""
    if not (old := task.before_changes()):
        return
    before, worked_out = dict(named_sources(old)), {}
    has_new = any(name not in before for name, _ in named_sources(task))
    originals = {key: source for source in before.values() if (key := likeness(source))} if has_new else {}

    def figures(source: Source, of: Task) -> tuple[WorkedOut, float]:
        day = record_day(source, of)
        machines = mean_count(source) if isinstance(source, LineSource) and not hauls(source) else 0.0
        was = WorkedOut(source.hours, day, source.lmax, machines=machines, points=len(source_points(source)))
        return was, gathered_intensity(source)

    for name, source in named_sources(task):
        if original := before.get(name) or ((key := likeness(source)) and originals.get(key)):
            (was, then), (now, loudness) = figures(original, old), figures(source, task)
            if then and loudness and (was, then) != (now, loudness):
                worked_out[name] = was._replace(
                    hours=was.hours or now.hours, raised_db=level(loudness / then)
                )
    yield from stale_levels(task, worked_out)

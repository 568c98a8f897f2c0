"""What a phase's levels take for granted, each with the change to the task that its other reading makes."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from hicnom_py.acoustics.readings import MOST_NAMES, OtherReading, changing, with_raised_points, working_names
from hicnom_py.acoustics.site_assumptions import site_readings, spectrum_readings
from hicnom_py.common.decibels import intensity, level
from hicnom_py.common.text import counted, listed
from hicnom_py.geometry.plane import XY
from hicnom_py.task.assumptions import LONG_DAY, Assumption, confirming
from hicnom_py.task.classes import hauls, is_mobile_plant, may_be_machines, mean_count
from hicnom_py.task.hours import amplified
from hicnom_py.task.methods import METHODS
from hicnom_py.task.model import (
    CONFIRMED,
    IMPLAUSIBLE,
    NEAREST,
    RECEIVER_HEIGHT,
    LineSource,
    Receiver,
    Source,
    Task,
    belongs,
    named_sources,
    receiver_label,
    source_points,
    with_sources,
)
from hicnom_py.task.phases import members_of, whole_file, working_days
from hicnom_py.task.stale import changed_since_read

PLACEMENT, CLASS, RECEIVER_Z = "placement", "class", "receiver Z"
_SHORTEST_HOURS = 0.01


def level_readings(task: Task, method: str) -> Iterator[OtherReading]:
    """Yield the assumptions behind a phase's levels. Their words are of the whole file, and so said once."""
    yield from file_readings(task)
    if METHODS[method].models_site:
        yield from site_readings(task)
    if METHODS[method].octave_bands:
        yield from spectrum_readings(task)
    yield from _sunk_receivers(task, method)
    yield from _standing_walls(task)
    yield from _shielding(task, method)
    yield from steady_sources(task, judged_over=None)
    yield from _placement(task)
    yield from _equipment(task)


def file_readings(task: Task) -> Iterator[OtherReading]:
    """Yield the assumptions that travel in the file, less those about things that are not in this phase."""
    assumptions = (*task.assumptions, *changed_since_read(whole_file(task)))
    if not assumptions:
        return
    here, in_file = ({name for name, _ in named_sources(each)} for each in (task, whole_file(task)))
    days = {phase.workday or whole_file(task).workday for phase in members_of(task)} or {task.workday}
    classes = {name: source.source_class for name, source in named_sources(task)}
    for assumption in assumptions:
        if assumption.within_hours:  # it bears on which limit is judged, and not on the day's level
            continue
        if assumption.workday and assumption.workday not in days:
            continue
        # A source that has been renamed by hand could be any of them.
        names = (
            set(assumption.sources) if assumption.sources and in_file.issuperset(assumption.sources) else here
        )
        if assumption.topic == CLASS:  # a class that has been changed by hand is stated
            names = {name for name in names if f"CLASS={classes.get(name)} " in assumption.taken}
        if assumption.sources and names.isdisjoint(here):
            continue
        reading = OtherReading(assumption, receivers=_receivers_at(assumption.receivers, task))
        if assumption.allowance_db is None:
            yield replace(reading, allowance_db=None)
        elif assumption.allowance_db and assumption.topic == CLASS:
            yield replace(reading, change=_with_other_spectrum(names), most_db=12)
        elif assumption.allowance_db:
            change = _louder(names, assumption.allowance_db, assumption.lmax_only)
            yield replace(reading, change=change, most_db=assumption.allowance_db)
        elif assumption.rise and assumption.sources:
            yield replace(reading, change=_raised_sources(names, assumption.rise), most_db=25)
        elif assumption.rise:
            yield replace(reading, change=_raised(assumption.rise), most_db=25)
        else:
            yield reading


def _receivers_at(points: Sequence[XY], task: Task) -> list[int] | None:
    """Return the receivers at some points, or None for all. One that has been moved by hand could be any."""
    wanted = {(round(x, 2), round(y, 2)) for x, y in points}
    found = [(round(r.x, 2), round(r.y, 2)) for r in task.receivers] if wanted else []
    return [k for k, point in enumerate(found) if point in wanted] if found and wanted <= set(found) else None


def _with_other_spectrum(names: set[str]) -> Callable[[Task], Task]:
    def other(source: Source) -> Source:
        return replace(source, source_class="engine" if source.source_class == "breaker" else "breaker")

    return lambda task: with_sources(task, [other(s) if n in names else s for n, s in named_sources(task)])


def _louder(names: set[str], rise_db: float, lmax_only: bool) -> Callable[[Task], Task]:
    def louder(source: Source) -> Source:
        if not lmax_only:
            return amplified(source, intensity(rise_db))
        return source if source.lmax is None else replace(source, lmax=source.lmax + rise_db)

    return _changing_named(names, louder)


def _changing_named(names: set[str], change: Callable[[Source], Source]) -> Callable[[Task], Task]:
    def changed(task: Task) -> Task:
        return with_sources(task, [change(s) if name in names else s for name, s in named_sources(task)])

    return changed


def _raised(rise: float) -> Callable[[Task], Task]:
    def changed(task: Task) -> Task:
        higher = (
            replace(r, z=r.z + rise, height=None if r.height is None else r.height + rise)
            for r in task.receivers
        )
        return replace(task, receivers=tuple(higher))

    return changed


def _raised_sources(names: set[str], rise: float) -> Callable[[Task], Task]:
    return _changing_named(names, lambda source: with_raised_points(source, lambda _: rise))


def _sunk_receivers(task: Task, method: str) -> Iterator[OtherReading]:
    """A HEIGHT does not move a Z. But it may be meant to, where the Z is that of a lower floor."""
    if not (task.barriers or METHODS[method].models_site) or task.terrain:
        return
    points = ((point.z, source) for _, source in named_sources(task) for point in source_points(source))
    lowest = min((z - (source.height or 0) for z, source in points), default=0.0)
    usual = RECEIVER_HEIGHT[task.units]
    floors: dict[tuple[float, float, float], float] = {}  # the least height that is given to each point
    for r in task.receivers:
        floors[r.x, r.y, r.z] = min(floors.get((r.x, r.y, r.z), math.inf), r.height or usual)
    filed = {point for each in task.assumptions if each.topic == RECEIVER_Z for point in each.receivers}

    def rise(r: Receiver) -> float:
        """Its Z is that of a lower receiver, or of a listener on the sources' ground."""
        if r.height is None or (round(r.x, 2), round(r.y, 2)) in filed:
            return 0.0
        on_the_ground = r.height >= 2 * usual and abs(r.z - lowest) <= 1.5 * usual
        return r.height - (usual if on_the_ground else floors[r.x, r.y, r.z])

    def raised(task: Task) -> Task:
        return replace(task, receivers=tuple(replace(r, z=r.z + max(rise(r), 0)) for r in task.receivers))

    if sunk := [k for k, receiver in enumerate(task.receivers) if rise(receiver) > 0]:
        assumption = Assumption(
            RECEIVER_Z,
            f"receiver {listed([receiver_label(task, k) for k in sunk], MOST_NAMES)} is taken to be at its "
            "Z, which is too low for its HEIGHT",
            "its Z may not yet include that HEIGHT",
            f"make Z its own elevation, or add {confirming(RECEIVER_Z)}",
        )
        yield OtherReading(assumption, raised, 25, receivers=sunk)


def _standing_walls(task: Task) -> Iterator[OtherReading]:
    whole = whole_file(task)
    numbers = [str(n) for n, barrier in enumerate(whole.barriers, 1) if not barrier.phase]
    if numbers and whole.phases[1:]:
        assumption = Assumption(
            "barrier phase",
            f"with no PHASE, barrier {listed(numbers, MOST_NAMES)} is taken to stand in every phase",
            "it may be built later, or taken down earlier",
            f"give it a PHASE, or add {confirming('barrier phase')}",
        )
        yield OtherReading(assumption)


def _shielding(task: Task, method: str) -> Iterator[OtherReading]:
    """If a SHIELDING note stands for a wall that the file has too, only the larger of the two counts."""
    shielded = [k for k, receiver in enumerate(task.receivers) if receiver.shielding]
    if shielded and (task.barriers or (task.buildings and METHODS[method].models_site)):
        labels = listed([receiver_label(task, k) for k in shielded], MOST_NAMES)
        assumption = Assumption(
            "shielding",
            f"the SHIELDING at receiver {labels} is added to what the file's own barriers and buildings take",
            "it may stand for the same wall",
            f"remove the note or the wall, or add {confirming('shielding')} if they are different things",
        )
        most_db = max(task.receivers[k].shielding or 0 for k in shielded)
        yield OtherReading(assumption, _unshielded, most_db, _unscreened, receivers=shielded)


def _unshielded(task: Task) -> Task:
    return replace(task, receivers=tuple(replace(receiver, shielding=None) for receiver in task.receivers))


def _unscreened(task: Task) -> Task:
    return replace(task, barriers=(), buildings="")


def steady_sources(task: Task, judged_over: float | None) -> Iterator[OtherReading]:
    """Yield the sources with no HOURS, if a short period is judged or their days differ in length."""
    whole = whole_file(task)

    def shortening(source: Source) -> float:
        """Return how many times as long the day of its record is, if its phases' days differ."""
        days = {phase.workday or whole.workday for phase in whole.phases if belongs(source.phase, [phase])}
        return max(whole.workday / min(working_days(task, source)), 1.0) if len(days) > 1 else 1.0

    def matters(source: Source) -> bool:
        return source.hours is None and (judged_over is not None or shortening(source) > 1)

    def briefest(source: Source) -> Source:
        return replace(amplified(source, shortening(source)), hours=_SHORTEST_HOURS)

    if judged_over:
        yield from _crowded_hours(task, judged_over)
    if working_names(task, matters):
        assumption = Assumption(
            "hours",
            f"with no HOURS, {working_names(task, lambda source: source.hours is None)} is taken to work "
            "steadily all day",
            "its day's sound may all come in a shorter time",
            "add HOURS=100%, or the hours that it works",
        )
        most = max(shortening(source) for _, source in named_sources(task))
        most *= task.workday / (judged_over or task.workday)
        yield OtherReading(assumption, changing(matters, briefest), level(most))


def _crowded_hours(task: Task, judged_over: float) -> Iterator[OtherReading]:
    here = {name for name, _ in named_sources(task)}
    for each in task.assumptions:
        if each.within_hours and each.topic != LONG_DAY and here.intersection(each.sources):

            def crowded(task: Task, each: Assumption = each) -> Task:
                sources = named_sources(task)
                return with_sources(
                    task,
                    [replace(s, hours=each.within_hours) if n in each.sources else s for n, s in sources],
                )

            yield OtherReading(each, crowded, level(task.workday / max(each.within_hours, judged_over)))


def _placement(task: Task) -> Iterator[OtherReading]:
    if not task.placement and working_names(task, is_mobile_plant):
        assumption = Assumption(
            PLACEMENT,
            "mobile plant is taken as spread over its line or area",
            "it may work all day at its nearest",
            "add PLACEMENT=nearest or PLACEMENT=spread",
        )
        yield OtherReading(assumption)

    def guessed_road(source: Source) -> bool:
        if not isinstance(source, LineSource) or source.kind or source.source_class:
            return False
        return hauls(source) and (may_be_machines(source) or mean_count(source) >= 0.98)

    if task.placement == NEAREST and (names := working_names(task, guessed_road)):
        assumption = Assumption(
            "haul roads",
            f"{names} is taken as a haul road, and so is not moved to its nearest",
            "it may be machines that work along the line",
            "add KIND=haul or KIND=machine",
        )
        yield OtherReading(assumption, changing(guessed_road, _as_machines), 40)


def _as_machines(source: Source) -> Source:
    return replace(source, kind="machine") if isinstance(source, LineSource) else source


def _equipment(task: Task) -> Iterator[OtherReading]:
    cautions = whole_file(task).cautions
    if names := {name for name, text in cautions if not text.lower().startswith((IMPLAUSIBLE, CONFIRMED))}:
        assumption = Assumption(
            "equipment",
            f"the figures of {counted(len(names), 'source')} are taken as they stand, despite a CAUTION "
            "in the file",
            "the machines on site may differ",
            f"enter their own figures, or add {confirming('equipment')}",
        )
        yield OtherReading(assumption)

"""What a phase's levels take for granted, each with the change to the task that its other reading makes."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from hicnom_py.common.decibels import intensity, level
from hicnom_py.common.text import counted, listed
from hicnom_py.task.assumptions import Assumption, confirmed_topics, confirming, is_stated
from hicnom_py.task.classes import class_of, hauls, is_mobile_plant, may_be_machines, mean_count, other_class
from hicnom_py.task.hours import amplified
from hicnom_py.task.methods import METHODS
from hicnom_py.task.model import (
    CONFIRMED,
    FEET_PER_UNIT,
    IMPLAUSIBLE,
    NEAREST,
    LineSource,
    Source,
    Task,
    belongs,
    ground_factor,
    named_sources,
    receiver_label,
    with_sources,
)
from hicnom_py.task.phases import barrier_numbers, whole_file, working_days
from hicnom_py.task.subsources import gathered_intensity

PLACEMENT = "placement"
_MOST_NAMES = 4
_STOREY_FT = 10.0
_HARD_WALL = 0.1  # the absorption of timber, steel or concrete, rounded down
_FACADES = 0.2  # ISO 9613-2's figure for the walls of buildings
_MOST_EDGES_RECOMPUTED = 200
_REFLECTIONS_DB = 4.0  # in a dense town they added 2.4 dB at loud facades, and 3.8 at quiet ones
_SHORTEST_HOURS = 0.01


@dataclass(frozen=True)
class OtherReading:
    """An assumption, and how to find what its other reading would do.

    With none of these it is only listed.
    """

    assumption: Assumption
    change: Callable[[Task], Task] | None = None  # gives the task to compute again
    most_db: float = (
        0.0  # about the most that the change can add, so that wide margins are not computed again
    )
    or_change: Callable[[Task], Task] | None = None  # if there is a second, the one that adds less counts
    allowance_db: float | None = 0.0  # in place of a change; None if it may be of any size
    receivers: Sequence[int] | None = None  # the positions of those that it can affect, if not all

    @property
    def moves_levels(self) -> bool:
        return bool(self.change) or self.allowance_db != 0


def unconfirmed(readings: Iterator[OtherReading], task: Task) -> list[OtherReading]:
    confirmed = confirmed_topics(task.confirmed)
    return [reading for reading in readings if reading.assumption.topic.casefold() not in confirmed]


def level_readings(task: Task, method: str) -> Iterator[OtherReading]:
    """Yield the assumptions behind a phase's levels. Their words are of the whole file, and so said once."""
    yield from file_readings(task)
    if METHODS[method].models_site:
        yield from _ground_and_air(task)
        yield from _heights(task)
        yield from _reflections(task)
    if METHODS[method].octave_bands:
        yield from _spectra(task)
    yield from _shielding(task, method)
    yield from steady_sources(task, judged_over=None)
    yield from _placement(task)
    yield from _equipment(task)


def _changing(these: Callable[[Source], bool], change: Callable[[Source], Source]) -> Callable[[Task], Task]:
    def changed(task: Task) -> Task:
        return with_sources(task, [change(s) if these(s) else s for _, s in named_sources(task)])

    return changed


def _names(task: Task, these: Callable[[Source], bool]) -> str:
    """Name the working sources of the whole file that pass a test, if this phase has one of them."""
    if not any(these(source) and gathered_intensity(source) for _, source in named_sources(task)):
        return ""
    sources = named_sources(whole_file(task))
    return listed(
        [name for name, source in sources if these(source) and gathered_intensity(source)], _MOST_NAMES
    )


def file_readings(task: Task) -> Iterator[OtherReading]:
    """Yield the assumptions that travel in the file, less those about things that are not in this phase."""
    if not task.assumptions:
        return
    here, in_file = ({name for name, _ in named_sources(each)} for each in (task, whole_file(task)))
    for assumption in task.assumptions:
        # A source that has been renamed by hand could be any of them.
        names = (
            set(assumption.sources) if assumption.sources and in_file.issuperset(assumption.sources) else here
        )
        points = {(round(x, 2), round(y, 2)) for x, y in assumption.receivers}
        receivers = [k for k, r in enumerate(task.receivers) if (round(r.x, 2), round(r.y, 2)) in points]
        if (assumption.sources and names.isdisjoint(here)) or (points and not receivers):
            continue
        reading = OtherReading(assumption, receivers=receivers or None)
        if assumption.allowance_db is None:
            yield replace(reading, allowance_db=None)
        elif assumption.allowance_db:
            change = _louder(names, assumption.allowance_db, assumption.lmax_only)
            yield replace(reading, change=change, most_db=assumption.allowance_db)
        elif assumption.rise:
            yield replace(reading, change=_raised(assumption.rise), most_db=25)
        else:
            yield reading


def _louder(names: set[str], rise_db: float, lmax_only: bool) -> Callable[[Task], Task]:
    def louder(source: Source) -> Source:
        if not lmax_only:
            return amplified(source, intensity(rise_db))
        return source if source.lmax is None else replace(source, lmax=source.lmax + rise_db)

    def changed(task: Task) -> Task:
        return with_sources(task, [louder(s) if name in names else s for name, s in named_sources(task)])

    return changed


def _raised(rise: float) -> Callable[[Task], Task]:
    def changed(task: Task) -> Task:
        higher = (
            replace(r, z=r.z + rise, height=None if r.height is None else r.height + rise)
            for r in task.receivers
        )
        return replace(task, receivers=tuple(higher))

    return changed


def _ground_and_air(task: Task) -> Iterator[OtherReading]:
    if task.ground_factor is None and task.ground_method == "general":
        factor = ground_factor(task)
        outside = " outside the ground areas" if task.ground_areas else ""
        assumption = Assumption(
            "ground factor",
            f"the ground factor{outside} is taken as {factor:.2g}, from an excess attenuation of "
            f"{task.excess_attenuation:g} dB",
            "paving, water and packed earth have 0" if factor else "grass and tilled soil have 1",
            "add GROUND_FACTOR=0 for hard ground, 1 for vegetated soil, or the porous fraction",
        )
        yield OtherReading(assumption, (lambda t: replace(t, ground_factor=0.0)) if factor else None, 12)
    if not (is_stated(task.temperature) and is_stated(task.humidity)):
        celsius = task.temperature if is_stated(task.temperature) else 20.0
        humidity = task.humidity if is_stated(task.humidity) else 90.0
        assumption = Assumption(
            "air",
            f"the air is taken to be at {task.temperature:g} C and {task.humidity:g} % humidity",
            f"at {celsius:g} C and {humidity:g} % it carries high frequencies farther",
            "add TEMPERATURE= and HUMIDITY=",
        )
        yield OtherReading(assumption, lambda t: replace(t, temperature=celsius, humidity=humidity), 2)


def _heights(task: Task) -> Iterator[OtherReading]:
    """With no terrain, a height that is not noted follows from the ground that the other notes imply."""
    if task.terrain:
        return
    from hicnom_py.site.ground import Ground

    bare = [k for k, receiver in enumerate(task.receivers) if receiver.height is None]
    labels = listed([receiver_label(task, k) for k in bare], _MOST_NAMES)
    sources = _names(task, lambda source: source.height is None)
    things = [f"{kind} {names}" for kind, names in (("receiver", labels), ("source", sources)) if names]
    if not things:
        return
    points = np.reshape([(r.x, r.y, r.z) for r in task.receivers], (-1, 3))
    ground, storey = Ground(task, None), _STOREY_FT / FEET_PER_UNIT[task.units]
    under = ground.elevations(points[bare])
    # A Z that is a height above a ground at 0 leaves nothing to guess.
    guessed = [k for k, z in zip(bare, under.tolist(), strict=True) if z or points[k, 2] < 0]

    def higher(task: Task) -> Task:
        points = np.array([(r.x, r.y, r.z) for r in task.receivers], float)
        heights = ground.heights(points, 0.0) + storey
        return replace(
            task,
            receivers=tuple(
                replace(r, height=h) for r, h in zip(task.receivers, heights.tolist(), strict=True)
            ),
        )

    assumption = Assumption(
        "heights",
        f"the ground under {' and '.join(things)} is inferred from the site's other elevations",
        "it may lie a storey lower, and so absorb less",
        "give each a HEIGHT, or add a TERRAIN",
    )
    yield OtherReading(assumption, higher if guessed else None, 6, receivers=guessed)


def _reflections(task: Task) -> Iterator[OtherReading]:
    from hicnom_py.site.layers import buildings_of

    if any(barrier.absorption is None for barrier in task.barriers):
        whole = whole_file(task)
        numbers = [
            str(n) for n, b in zip(barrier_numbers(whole), whole.barriers, strict=True) if not b.absorption
        ]

        def reflecting(task: Task) -> Task:
            barriers = (replace(b, absorption=b.absorption or (_HARD_WALL,)) for b in task.barriers)
            return replace(task, barriers=tuple(barriers))

        assumption = Assumption(
            "barrier reflections",
            f"barrier {listed(numbers, _MOST_NAMES)} is taken not to reflect",
            "a hard wall reflects nine tenths of the sound",
            f"give it an ABSORPTION: {_HARD_WALL:g} if it is hard, or 1 if it does not reflect",
        )
        yield OtherReading(assumption, reflecting, 15)
    if task.buildings and task.building_absorption is None:
        buildings = buildings_of(task)
        if np.isnan(buildings.values[:, 2]).any():
            cheap = len(buildings.edges) <= _MOST_EDGES_RECOMPUTED
            assumption = Assumption(
                "building reflections",
                "buildings with no absorption of their own are taken not to reflect",
                "their walls reflect most of the sound"
                + ("" if cheap else f", for which {_REFLECTIONS_DB:g} dB is allowed"),
                f"add BUILDING_ABSORPTION={_FACADES:g}, or 1 if they do not reflect",
            )
            if cheap:
                yield OtherReading(assumption, lambda t: replace(t, building_absorption=_FACADES), 15)
            else:
                yield OtherReading(assumption, allowance_db=_REFLECTIONS_DB)


def _spectra(task: Task) -> Iterator[OtherReading]:
    for taken, machine, others in (
        ("breaker", "a breaker or saw", "engine-driven plant"),
        ("engine", "engine-driven plant", "a breaker or saw"),
    ):

        def guessed(source: Source, taken: str = taken) -> bool:
            unstated = not (source.spectrum or source.source_class)
            return unstated and (class_of(source) == "breaker") == (taken == "breaker")

        def either(source: Source, guessed: Callable[[Source], bool] = guessed) -> bool:
            return guessed(source) and bool(other_class(source))

        if names := _names(task, guessed):
            assumption = Assumption(
                "spectrum",
                f"by its name, {names} is given the spectrum of {machine}",
                f"it may be {others}",
                "add CLASS=engine or CLASS=breaker, or a SPECTRUM",
            )
            change = _changing(either, lambda source: replace(source, source_class=other_class(source)))
            yield OtherReading(assumption, change if _names(task, either) else None, 12)


def _shielding(task: Task, method: str) -> Iterator[OtherReading]:
    """If a SHIELDING note stands for a wall that the file has too, only the larger of the two counts."""
    shielded = [k for k, receiver in enumerate(task.receivers) if receiver.shielding]
    if shielded and (task.barriers or (task.buildings and METHODS[method].models_site)):
        labels = listed([receiver_label(task, k) for k in shielded], _MOST_NAMES)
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

    if _names(task, matters):
        assumption = Assumption(
            "hours",
            f"with no HOURS, {_names(task, lambda source: source.hours is None)} is taken to work "
            "steadily all day",
            "its day's sound may all come in a shorter time",
            "add HOURS=100%, or the hours that it works",
        )
        most = max(shortening(source) for _, source in named_sources(task))
        most *= task.workday / (judged_over or task.workday)
        yield OtherReading(assumption, _changing(matters, briefest), level(most))


def _placement(task: Task) -> Iterator[OtherReading]:
    if not task.placement and _names(task, is_mobile_plant):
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

    if task.placement == NEAREST and (names := _names(task, guessed_road)):
        assumption = Assumption(
            "haul roads",
            f"{names} is taken as a haul road, and so is not moved to its nearest",
            "it may be machines that work along the line",
            "add KIND=haul or KIND=machine",
        )
        yield OtherReading(assumption, _changing(guessed_road, _as_machines), 40)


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

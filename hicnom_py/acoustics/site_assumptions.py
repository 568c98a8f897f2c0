"""What a method that models the site takes for granted: the ground, the air, reflections and spectra."""

import math
import os
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from hicnom_py.acoustics.readings import MOST_NAMES, OtherReading, changing, with_raised_points, working_names
from hicnom_py.common.text import listed
from hicnom_py.geometry.plane import Point
from hicnom_py.task.assumptions import Assumption, confirming, is_stated
from hicnom_py.task.classes import class_of, other_class
from hicnom_py.task.model import (
    FEET_PER_UNIT,
    Receiver,
    Source,
    Task,
    ground_factor,
    named_sources,
    other_units,
    receiver_label,
    source_points,
)
from hicnom_py.task.phases import barrier_numbers, whole_file
from hicnom_py.task.subsources import gathered_intensity

_STOREY_FT = 10.0
_SUNK_FT = 0.5  # less is within the error of a survey
_HARD_WALL = 0.1  # the absorption of timber, steel or concrete, rounded down
_FACADES = 0.2  # ISO 9613-2's figure for the walls of buildings
_MOST_EDGES_RECOMPUTED = 200
# In a dense town, reflections added up to 4 dB at homes in the open, and up to 8 at screened ones.
_IN_THE_OPEN_DB, _SCREENED_DB = 4.0, 10.0


def site_readings(task: Task) -> Iterator[OtherReading]:
    yield from _ground_and_air(task)
    yield from _sunk_in_the_terrain(task) if task.terrain else _heights(task)
    yield from _layer_units(task)
    yield from _reflections(task)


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
    from hicnom_py.site.ground import Ground

    bare = [k for k, receiver in enumerate(task.receivers) if receiver.height is None]
    labels = listed([receiver_label(task, k) for k in bare], MOST_NAMES)
    sources = working_names(task, lambda source: source.height is None)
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


def _sunk_in_the_terrain(task: Task) -> Iterator[OtherReading]:
    """A Z stands as it is given, though a thing that has been moved uphill is then short of its HEIGHT."""
    from hicnom_py.site.layers import terrain_in

    working = [(name, source) for name, source in named_sources(task) if gathered_intensity(source)]
    places = [(p.x, p.y) for _, source in working for p in source_points(source)]
    places += [(r.x, r.y) for r in task.receivers]
    if not working or not (terrain := terrain_in(task, (*np.min(places, 0), *np.max(places, 0)))):
        return
    under = dict(zip(places, terrain.elevations(*np.transpose(places)).tolist(), strict=True))

    def rise(point: Point | Receiver, height: float | None) -> float:
        short = 0.0 if height is None else under.get((point.x, point.y), -math.inf) + height - point.z
        return short if short * FEET_PER_UNIT[task.units] > _SUNK_FT else 0.0

    def lifted(source: Source) -> Source:
        return with_raised_points(source, lambda point: rise(point, source.height))

    def on_their_ground(task: Task) -> Task:
        return replace(task, receivers=tuple(replace(r, z=r.z + rise(r, r.height)) for r in task.receivers))

    def assumption(kind: str, names: list[str]) -> Assumption:
        return Assumption(
            f"{kind} Z",
            f"{kind} {listed(names, MOST_NAMES)} is taken to be at its Z, which is less than its HEIGHT "
            "above the terrain",
            "it may stand on the terrain, as after a move uphill",
            f"correct its Z or its HEIGHT, or add {confirming(f'{kind} Z')}",
        )

    if names := [name for name, source in working if lifted(source) != source]:
        yield OtherReading(assumption("source", names), changing(lambda _: True, lifted), 25)
    if sunk := [k for k, receiver in enumerate(task.receivers) if rise(receiver, receiver.height)]:
        labels = [receiver_label(task, k) for k in sunk]
        yield OtherReading(assumption("receiver", labels), on_their_ground, 25, receivers=sunk)


def _layer_units(task: Task) -> Iterator[OtherReading]:
    from hicnom_py.site.layers import HeightsInFeet, buildings_of, open_terrain_unit

    if buildings_of(task).unit_is_open:
        assumption = Assumption(
            "building heights",
            f"the heights in {os.path.basename(task.buildings)} are taken to be in {task.units}",
            f"they may be in {other_units(task.units)}",
            f"name the field height_ft or height_m, or add {confirming('building heights')}",
        )

        def lower(task: Task) -> Task:
            return replace(task, buildings=HeightsInFeet(task.buildings))

        yield OtherReading(assumption, lower if task.units == "metres" else None, 25)
    if unit := open_terrain_unit(task):
        yield OtherReading(
            Assumption(
                "terrain unit",
                f"the elevations in {os.path.basename(task.terrain)} are taken to be in {unit}",
                f"they may be in {other_units(unit)}",
                f"check a known elevation, and add {confirming('terrain unit')}",
            )
        )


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
            f"barrier {listed(numbers, MOST_NAMES)} is taken not to reflect",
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
                + ("" if cheap else f", for which {_IN_THE_OPEN_DB:g} to {_SCREENED_DB:g} dB is allowed"),
                f"add BUILDING_ABSORPTION={_FACADES:g}, or 1 if they do not reflect",
            )
            if cheap:
                yield OtherReading(assumption, lambda t: replace(t, building_absorption=_FACADES), 15)
            else:
                yield OtherReading(assumption, _in_the_open, _SCREENED_DB, capped=True)


def _in_the_open(task: Task) -> Task:
    """Reflections can undo what the buildings screen, and add a little more."""
    louder = (replace(r, shielding=(r.shielding or 0) - _IN_THE_OPEN_DB) for r in task.receivers)
    return replace(task, receivers=tuple(louder), buildings="")


def spectrum_readings(task: Task) -> Iterator[OtherReading]:
    for taken, machine, others in (
        ("breaker", "a breaker or saw", "engine-driven plant"),
        ("engine", "engine-driven plant", "a breaker or saw"),
    ):

        def guessed(source: Source, taken: str = taken) -> bool:
            unstated = not (source.spectrum or source.source_class)
            return unstated and (class_of(source) == "breaker") == (taken == "breaker")

        def either(source: Source, guessed: Callable[[Source], bool] = guessed) -> bool:
            return guessed(source) and bool(other_class(source))

        if names := working_names(task, guessed):
            assumption = Assumption(
                "spectrum",
                f"by its name, {names} is given the spectrum of {machine}",
                f"it may be {others}",
                "add CLASS=engine or CLASS=breaker, or a SPECTRUM",
            )
            change = changing(either, lambda source: replace(source, source_class=other_class(source)))
            yield OtherReading(assumption, change if working_names(task, either) else None, 12)

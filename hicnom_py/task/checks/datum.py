"""Doubts about elevations: a height typed as a Z, or anything else on another datum.

Elevations change a level only behind barriers, so a site with none is not checked. Nor is one with
terrain, which may be as steep as it likes: the engine that reads it compares everything with it.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from hicnom_py.common.text import listed
from hicnom_py.geometry.plane import Point, plan_length
from hicnom_py.task.doubts import UNKNOWN, Doubt
from hicnom_py.task.model import FEET_PER_UNIT, UNIT_SYMBOL, Barrier, Task, named_sources, source_points
from hicnom_py.task.phases import barrier_numbers

_ADVICE = "Z is an elevation, not a height above the ground"
# The tallest acoustic height in the catalogue. A source is at most this far above its ground.
_TALLEST_SOURCE_FT = 20.0
_HIGHEST_WALL_FT = 100.0
# Elevations fall into groups wherever nothing lies in a gap this wide. It is that of a deep road cut.
_GAP_FT = 30.0
# All the work may lie in a road cut whose floor is the datum, so it takes a wider gap to doubt it all.
_GAP_FOR_ALL_FT = 50.0
_STEEP, _STEEP_FOR_A_HEIGHT = 0.25, 0.1  # slopes that the ground of a road site seldom keeps up
_ONE_BUILDING_FT = 50.0
_MOST_COMPARED, _MOST_SUSPECTS = 300, 3000


class _Thing(NamedTuple):
    kind: str  # "source", "receiver" or "barrier"
    label: str
    number: int
    point: Point
    height: float | None


def site_elevations(task: Task) -> tuple[float, float]:
    """Return the lowest and highest elevation of the sources and receivers, or zeros if there are none."""
    heights = [point.z for _, source in named_sources(task) for point in source_points(source)]
    heights += [receiver.z for receiver in task.receivers]
    return min(heights, default=0.0), max(heights, default=0.0)


def datum_doubts(task: Task) -> Iterator[Doubt]:
    yield from _barrier_doubts(task)
    yield from stray_doubts(task)


def _things(task: Task) -> Iterator[_Thing]:
    for k, (name, source) in enumerate(named_sources(task)):
        yield from (_Thing("source", name, k, point, source.height) for point in source_points(source))
    for k, r in enumerate(task.receivers):
        yield _Thing("receiver", str(k + 1), k, Point(r.x, r.y, r.z), r.height)
    for k, barrier in enumerate(task.barriers):
        for point in barrier.points:
            yield _Thing("barrier", str(k + 1), k, point, None)
            if barrier.ground is not None:
                yield _Thing("barrier", str(k + 1), k, point._replace(z=barrier.ground), None)


def _barrier_doubts(task: Task) -> Iterator[Doubt]:
    if not task.barriers:
        return
    inhabited = bool(task.receivers or named_sources(task))
    feet_per_unit, unit = FEET_PER_UNIT[task.units], UNIT_SYMBOL[task.units]
    lowest, highest = site_elevations(task)
    for number, barrier in zip(barrier_numbers(task), task.barriers, strict=True):
        low, high = min(point.z for point in barrier.points), max(point.z for point in barrier.points)
        if barrier.ground is not None and low < barrier.ground:
            yield Doubt(
                f"barrier {number}: its top ({low:g} {unit}) is below its GROUND "
                f"({barrier.ground:g} {unit}); Z is the elevation of the top, not a height"
            )
        elif task.terrain:
            continue
        elif inhabited and _is_sunk(barrier, lowest - _TALLEST_SOURCE_FT / feet_per_unit):
            yield Doubt(
                f"barrier {number}: its top ({low:g} {unit}) is far below every source and receiver "
                f"({lowest:g} {unit} and up); Z is the elevation of the top, not a height"
            )
        elif inhabited and (high - highest) * feet_per_unit > _HIGHEST_WALL_FT:
            yield Doubt(
                f"barrier {number}: its top ({high:g} {unit}) is far above every source and receiver "
                f"({highest:g} {unit} at most); are all elevations from one datum?"
            )


def _is_sunk(barrier: Barrier, floor: float) -> bool:
    """Whether a top is below a floor, other than by following a grade away from the site."""
    return all(point.z < floor for point in barrier.points) or any(
        min(a.z, b.z) < floor and abs(a.z - b.z) > _STEEP_FOR_A_HEIGHT * plan_length(a, b)
        for a, b in pairwise(barrier.points)
    )


def stray_doubts(task: Task) -> Iterator[Doubt]:
    """Name the sources and receivers that stand apart from the groups of elevations that hold a barrier."""
    if not task.barriers or task.terrain or any(_barrier_doubts(task)):
        return
    things = list(_things(task))
    feet_per_unit, unit = FEET_PER_UNIT[task.units], UNIT_SYMBOL[task.units]
    groups = _groups(things, _GAP_FT / feet_per_unit)
    walled = [any(thing.kind == "barrier" for thing in group) for group in groups]
    rest = [thing for group, has_wall in zip(groups, walled, strict=True) if has_wall for thing in group]
    apart = [thing for group, has_wall in zip(groups, walled, strict=True) if not has_wall for thing in group]
    kinds = {thing.kind for thing in rest}
    compared = rest[:: len(rest) // _MOST_COMPARED + 1]
    strays = [
        thing
        for thing in apart[:_MOST_SUSPECTS]
        if _is_stray(thing, compared, thing.kind in kinds, feet_per_unit)
    ]
    for kind in ("source", "receiver"):
        if some := [thing for thing in strays if thing.kind == kind]:
            z = some[0].point.z
            near = min(compared, key=lambda other: abs(other.point.z - z)).point.z
            yield Doubt(
                f"{kind} {listed(list(dict.fromkeys(thing.label for thing in some)))} is far "
                f"{'below' if z < near else 'above'} the rest of the site "
                f"(Z = {z:g} {unit}, against {near:g}); is it on another datum? {_ADVICE}",
                UNKNOWN if kind == "source" else {thing.number: UNKNOWN for thing in some},
            )


def _groups(things: list[_Thing], gap: float) -> list[list[_Thing]]:
    ordered = sorted(things, key=lambda thing: thing.point.z)
    groups = [ordered[:1]]
    for lower, higher in pairwise(ordered):
        if higher.point.z - lower.point.z > gap:
            groups.append([])
        groups[-1].append(higher)
    return groups


def _is_stray(thing: _Thing, rest: list[_Thing], kind_is_split: bool, feet_per_unit: float) -> bool:
    nearest = min(rest, key=lambda other: plan_length(thing.point, other.point))
    distance_ft, z = plan_length(thing.point, nearest.point) * feet_per_unit, thing.point.z
    gap_ft = min(abs(z - other.point.z) for other in rest) * feet_per_unit
    if z < nearest.point.z and 0 <= z * feet_per_unit <= _TALLEST_SOURCE_FT:  # it could be a height
        wide = gap_ft > (_GAP_FT if kind_is_split else _GAP_FOR_ALL_FT)
        return wide and gap_ft > min(_STEEP_FOR_A_HEIGHT * distance_ft, 2 * _HIGHEST_WALL_FT)
    if z > nearest.point.z:  # it could be on an upper floor, or a bridge
        if thing.height is not None:
            gap_ft = min(gap_ft, abs(z - thing.height - nearest.point.z) * feet_per_unit)
        elif nearest.kind == thing.kind == "receiver" and distance_ft < _ONE_BUILDING_FT:
            return False
    return gap_ft > max(_HIGHEST_WALL_FT, _STEEP * distance_ft)

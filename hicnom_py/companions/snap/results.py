"""The eight tables of one receiver."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from hicnom_py.common.decibels import intensity, level
from hicnom_py.companions.snap import geometry, levels
from hicnom_py.companions.snap.model import Highway, Lane, Receiver


class LevelRow(NamedTuple):
    """Levels for each vehicle type, then their total. Silence is 0.0, as SNAP prints it."""

    leq: list[float]
    l10: list[float]


# A row for each lane, then one of totals.
LevelTable = list[LevelRow]


class _Energy(NamedTuple):
    leq: float
    l10: float


class _Parts(NamedTuple):
    """What one vehicle type in one lane gives. ``covered`` and ``shielded`` are the same stretch."""

    left: _Energy
    covered: _Energy
    shielded: _Energy
    right: _Energy


_SILENCE = _Energy(0.0, 0.0)


def tables(highway: Highway, receiver: Receiver) -> dict[int, LevelTable]:
    """Return the tables that the deck asks for, by number."""
    lanes = [
        _lane_parts(highway, lane, receiver, alpha)
        for lane, alpha in zip(highway.lanes, receiver.alphas, strict=True)
    ]

    def table(*names: str) -> LevelTable:
        return _table([[_sum([getattr(parts, name) for name in names]) for parts in lane] for lane in lanes])

    found = {1: table("left", "covered", "right")}
    if highway.barrier:
        found[2] = table("left", "shielded", "right")
        found[3] = _difference(found[1], found[2])
        if highway.all_tables:
            found[4], found[5] = table("covered"), table("shielded")
            found[6] = _difference(found[4], found[5])
            found[7], found[8] = table("left"), table("right")
    return found


def densities(highway: Highway, lane: Lane, receiver: Receiver) -> list[float]:
    """Return a = N D / (S T) for each vehicle type: N vehicles in T hours, at S km/h and D m away."""
    distance = geometry.view(lane.segment, receiver).distance_m
    return [count * distance / (lane.speed_kmh * highway.period_h) for count in lane.counts]


def _lane_parts(highway: Highway, lane: Lane, receiver: Receiver, alpha: float) -> list[_Parts]:
    if highway.barrier:
        road = geometry.view(geometry.aligned(lane.segment, highway.barrier), receiver)
        top = geometry.view(highway.barrier, receiver)
        spans = geometry.cut(road.span, top.span)
    else:
        road, top = geometry.view(lane.segment, receiver), None
        spans = geometry.cut(road.span, road.span)
    spreadings = [levels.open_spreading(span, road.distance_m, alpha) for span in spans]
    curve = levels.SOFT if alpha else levels.HARD
    traffic = zip(
        highway.vehicles, lane.counts, lane.adjustments_db, densities(highway, lane, receiver), strict=True
    )
    parts = []
    for vehicle, count, adjustment_db, density in traffic:
        strength = levels.lane_strength(vehicle, lane.speed_kmh, count / highway.period_h, adjustment_db)
        left, covered, right = (_energy(strength * spreading, density, curve) for spreading in spreadings)
        shielded = covered
        if count and top and geometry.stands_between(top, road):
            source = road._replace(z=road.z + vehicle.height_m)
            path_difference = geometry.path_difference_m(top, source)
            spreading = levels.shielded_spreading(
                spans[1], source.distance_m, path_difference, highway.epsilon
            )
            shielded = _energy(strength * spreading, density, levels.HARD)
        parts.append(_Parts(left, covered, shielded, right))
    return parts


def _energy(leq: float, density: float, curve: levels.Curve) -> _Energy:
    return _Energy(leq, leq * intensity(levels.l10_excess_db(density, curve))) if leq else _SILENCE


def _sum(energies: Iterable[_Energy]) -> _Energy:
    return _Energy(*map(sum, zip(*energies, strict=True)))


def _table(lanes: Sequence[Sequence[_Energy]]) -> LevelTable:
    totals = [_sum(column) for column in zip(*lanes, strict=True)]
    return [_row([*cells, _sum(cells)]) for cells in [*lanes, totals]]


def _row(cells: Sequence[_Energy]) -> LevelRow:
    return LevelRow(*([level(one) if one else 0.0 for one in metric] for metric in zip(*cells, strict=True)))


def _difference(without: LevelTable, behind: LevelTable) -> LevelTable:
    return [
        LevelRow(*([a - b for a, b in zip(*metric, strict=True)] for metric in zip(*rows, strict=True)))
        for rows in zip(without, behind, strict=True)
    ]

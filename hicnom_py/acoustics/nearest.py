"""The work at its nearest: for each receiver, each machine stands at its loudest place for all its hours.

That is the engine's Lmax for the machine alone, were its full-power level that of its whole day.
Haul roads stay as they are.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from hicnom_py.acoustics.contract import Engine, Part, engine_for, receiver_points
from hicnom_py.common.decibels import level
from hicnom_py.geometry.arrays import Floats, Indices
from hicnom_py.geometry.segments import as_segments, nearest_fractions
from hicnom_py.runtime.progress import tracked
from hicnom_py.task.classes import is_mobile_plant, mean_count
from hicnom_py.task.doubts import Doubt, joined
from hicnom_py.task.methods import METHODS
from hicnom_py.task.model import (
    NEAREST,
    LinePoint,
    LineSource,
    PointSource,
    Source,
    Task,
    named_sources,
    with_sources,
)
from hicnom_py.task.phases import part_of, whole_file
from hicnom_py.task.subsources import gathered_intensity, sounding

_MOST_PLACED = 200  # receivers whose doubts are worked out with the machines in place
_SAMPLES, _MOST_CORNERS = 64, 16


def placed_engine(task: Task, method: str) -> "Engine | WorstCasePosition":
    """Return the method's engine, with its machines at their worst-case position if the task says so."""
    engine = engine_for(task, method)
    return WorstCasePosition(task, method, engine) if moves_plant(task) else engine


def moves_plant(task: Task) -> bool:
    """Return whether a task's PLACEMENT puts some machine at its worst-case position."""
    return task.placement == NEAREST and any(is_mobile_plant(source) for _, source in named_sources(task))


class WorstCasePosition:
    """The part of the engine contract that changes when the machines are moved.

    Each machine on a line or an area is one part, which has the number of its first segment. ``engine`` has
    the machines spread out, and answers for the rest of the contract.
    """

    map_layers = ()  # the loudest position jumps from node to node, so nothing is interpolated

    def __init__(self, task: Task, method: str, engine: Engine) -> None:
        self._task, self._method, self.engine = part_of(task, whole_file(task)), method, engine
        sources = [replace(source, name=name) for name, source in named_sources(task)]
        self._machines = {
            k: s for k, s in enumerate(sources) if not isinstance(s, PointSource) and is_mobile_plant(s)
        }
        staying = [k for k in range(len(sources)) if k not in self._machines]
        self._staying = [sources[k] for k in staying]
        self._rest = self._engine_of(self._staying)
        parts = [Part(staying[part.source], part.segment) for part in self._rest.parts]
        parts += [Part(k, 1) for k in self._machines]
        self._order = sorted(range(len(parts)), key=parts.__getitem__)
        self.parts = sorted(parts)

    def _engine_of(self, sources: list[Source]) -> Engine:
        return engine_for(with_sources(self._task, sources), self._method)

    def problems(self, places: Floats) -> list[str | None]:
        """A machine can now stand at the very edge of its area, and so on top of a receiver."""
        if METHODS[self._method].slant_distance:  # it keeps clear of the edges as it is
            return self.engine.problems(places)
        edges: list[Source] = [line for machine in self._machines.values() for line in _tracks(machine)]
        pairs = zip(self.engine.problems(places), self._engine_of(edges).problems(places), strict=True)
        return [usual or at_edge for usual, at_edge in pairs]

    def totals(self, places: Floats) -> Floats:
        return sum(self._at_loudest(places), self._rest.totals(places))

    def by_part(self, places: Floats) -> Floats:
        return np.vstack([self._rest.by_part(places), *self._at_loudest(places)])[self._order]

    def map_totals(self, places: Floats) -> Floats:
        """Return ``totals`` for a map's nodes, with NaN wherever the engine's own map has no data."""
        totals = self.engine.map_totals(places)
        known = ~np.isnan(totals)
        if known.any():
            nodes = places[known]
            staying = 0.0 if self._rest.silent else np.nan_to_num(self._rest.map_totals(nodes))
            moved = sum(engine.lmax_intensities(nodes, long_term=True) for engine in self._map_engines)
            totals[known] = staying + moved
        return np.where(np.isfinite(totals), totals, np.nan)

    @cached_property
    def _map_engines(self) -> list[Engine]:
        """Each machine's own engine, kept from one tile of a map to the next."""
        return [self._engine_of([at_day_level(machine)]) for machine in self._machines.values()]

    def _at_loudest(self, places: Floats) -> Iterator[Floats]:
        for machine in tracked(self._machines.values(), "Placing machines"):
            yield self._engine_of([at_day_level(machine)]).lmax_intensities(places, long_term=True)

    def method_doubts(self, receivers: Indices, totals: Floats) -> Iterator[Doubt]:
        """Each receiver has a site of its own. Past the loudest few, the machines are taken as spread out."""
        if METHODS[self._method].slant_distance:  # its doubts do not depend on where they stand
            yield from self.engine.method_doubts(receivers, totals)
            return
        places = receiver_points(self._task)
        placed, others = map(np.sort, np.split(receivers[np.argsort(-totals, kind="stable")], [_MOST_PLACED]))
        found: list[Doubt] = []
        if placed.size:
            spots = [
                loudest_positions(self._task, self._method, machine, places[placed])
                for machine in self._machines.values()
            ]
            for k, *machines in tracked(list(zip(placed, *spots, strict=True)), "Checking the method"):
                engine = self._engine_of([*self._staying, *machines])
                found += engine.method_doubts(np.array([k]), engine.totals(places[[k]]))
        if others.size:
            found += self.engine.method_doubts(others, self.engine.totals(places[others]))
        for topic in dict.fromkeys(doubt.topic for doubt in found):
            yield joined([doubt for doubt in found if doubt.topic == topic])


def loudest_positions(task: Task, method: str, machine: Source, places: Floats) -> list[PointSource]:
    """Return a machine at about its loudest position for each place: the best of some samples."""
    pieces = as_segments(
        (np.array([a[:3], b[:3]]), 0) for line in _tracks(machine) for a, b in pairwise(line.points)
    )
    start, span = pieces.start, pieces.end - pieces.start
    spots = []
    for place in places[:, :3]:
        near = start + span * nearest_fractions(start - place[:, None], span)
        spots.append(near[:, np.hypot(*(near - place[:, None])[:2]).argmin()])
    if task.barriers:
        stops = np.concatenate(([0], np.cumsum(pieces.lengths)))
        along = np.interp(np.linspace(0, stops[-1], _SAMPLES), stops, np.arange(len(stops)))
        piece = np.minimum(along.astype(int), pieces.size - 1)
        spots += list((start[:, piece] + span[:, piece] * (along - piece)).T)
    points = _standing_at(machine, np.array(spots).tolist())
    return [points[k] for k in engine_for(with_sources(task, points), method).by_part(places).argmax(axis=0)]


def at_corners(machine: Source) -> list[PointSource]:
    """Return a machine at each corner of its line or area, or at some of them if there are many."""
    corners = list(dict.fromkeys(point[:3] for line in _tracks(machine) for point in line.points))
    picked = np.unique(np.linspace(0, len(corners) - 1, _MOST_CORNERS).round().astype(int))
    return _standing_at(machine, [corners[k] for k in picked])


def _standing_at(machine: Source, positions: Sequence[Sequence[float]]) -> list[PointSource]:
    standing = PointSource(
        0.0,
        0.0,
        0.0,
        _day_level(machine),
        machine.frequency,
        machine.name,
        height=machine.height,
        spectrum=machine.spectrum,
        source_class=machine.source_class,
    )
    return [replace(standing, x=x, y=y, z=z) for x, y, z in positions]


def at_day_level(machine: Source) -> Source:
    """Return a machine whose Lmax is its Leq at the worst-case position."""
    return replace(machine, lmax=_day_level(machine))


def _day_level(machine: Source) -> float:
    """Return the level at 50 ft of the machine's whole day at one spot: on a line, its loudest segment."""
    if isinstance(machine, LineSource):
        return max(each.level for each in sounding(machine)) + level(mean_count(machine))
    return level(gathered_intensity(machine))


def _tracks(machine: Source) -> Iterator[LineSource]:
    """Yield each segment of a line on which a machine works, or the outline of each segment of its area."""
    for each in sounding(machine):
        corners = each.corners if isinstance(machine, LineSource) else (*each.corners, each.corners[0])
        points = tuple(LinePoint(*corner, each.level, 1.0) for corner in corners)
        yield LineSource(points, machine.frequency, machine.name, spectrum=machine.spectrum)

"""The levels at a task's receivers, with the reasons why some have none."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial

import numpy as np

from hicnom_py.acoustics.assumptions import level_readings
from hicnom_py.acoustics.contract import BandModel, Engine, engine_for, receiver_points
from hicnom_py.acoustics.nearest import WorstCasePosition, moves_plant
from hicnom_py.acoustics.readings import OtherReading, unconfirmed
from hicnom_py.common.decibels import level
from hicnom_py.common.errors import InputError
from hicnom_py.common.text import listed
from hicnom_py.geometry.arrays import CHUNK, Floats, slices
from hicnom_py.gis.systems import system_doubts
from hicnom_py.runtime.progress import tracked
from hicnom_py.task.assumptions import Assumption
from hicnom_py.task.checks.sources import other_rules, rules_doubts, task_doubts, unused_doubts
from hicnom_py.task.dat.ranges import check_ranges
from hicnom_py.task.doubts import Doubt, joined
from hicnom_py.task.groups import counted_cases, working_together
from hicnom_py.task.methods import METHODS
from hicnom_py.task.model import NEAREST, Task, named_sources, segment_count, with_sources
from hicnom_py.task.phases import (
    barrier_numbers,
    one_phase,
    over_period,
    part_of,
    phase_name,
    phase_tasks,
    source_numbers,
    whole_file,
    with_only,
)

MOST_LEVELS = 1_000_000
_ROUNDING_DB = 1e-6


@dataclass(frozen=True, slots=True)
class Component:
    """What one point source, or one segment, adds at a receiver. ``level`` is None if it is silent."""

    index: int
    source: str
    intensity: float
    level: float | None


def compute_levels(task: Task, *, method: str | None = None, phase: str | None = None) -> "Levels":
    """Return the Leq at each receiver, by the given method or else the task's, in the phase named."""
    method = chosen_method(task, method)
    return Levels(one_phase(task, phase), method)


def phase_levels(tasks: Sequence[Task], method: str) -> list["Levels"]:
    """Return the levels in some phases of one file."""
    check_count(counted_cases(tasks) * len(tasks[0].receivers))
    always_idle = cache(partial(_always_idle, whole_file(tasks[0]), method))
    phases = tracked(tasks, "Computing phases") if tasks[1:] else tasks
    return [Levels(task, method, always_idle=always_idle) for task in phases]


def check_count(results: int) -> None:
    if results > MOST_LEVELS:
        raise InputError(
            f"expected at most {MOST_LEVELS:,} levels (the limit on receivers times phases), "
            f"found {results:,}; take one phase at a time, with --phase"
        )


def _always_idle(task: Task, method: str) -> list[int]:
    """Return the numbers of the barriers that screen nothing in any phase."""
    useful: set[int] = set()
    for phase in phase_tasks(task):
        if set(barrier_numbers(phase)) - useful:
            engine, places = engine_for(phase, method), receiver_points(phase)
            heard = places[[problem is None for problem in engine.problems(places)]]
            if len(heard) and not engine.silent:
                idle = engine.idle_barriers(heard)
                useful.update(number for k, number in enumerate(barrier_numbers(phase)) if k not in idle)
    return [number for number in barrier_numbers(task) if number not in useful]


def chosen_method(task: Task, method: str | None) -> str:
    """Check a task that may have come from a program, and return the method to use on it."""
    check_ranges(task)
    method = method or task.method
    if method not in METHODS:
        raise InputError(f"expected {' or '.join(map(repr, METHODS))} for the method, found {method!r}")
    return method


def silence(task: Task, engine: Engine) -> str:
    """Say why a site makes no sound, or return "" if it makes some."""
    if not engine.silent:
        return ""
    return "no source makes any sound" if named_sources(task) else "there are no sources"


def input_doubts(task: Task, method: str) -> list[Doubt]:
    """Return the doubts that need no level to be computed."""
    # Only an engine that reads the terrain checks the elevations against it.
    judged = task if METHODS[method].models_site or not task.terrain else replace(task, terrain="")
    return [
        *task_doubts(judged),
        *system_doubts(task),
        *rules_doubts(task, method),
        *unused_doubts(task, method),
    ]


def shielding_db(task: Task) -> Floats:
    """Return what each receiver's own notes take off its levels: its SHIELDING, less its FACADE."""
    return np.array([(receiver.shielding or 0.0) - (receiver.facade or 0.0) for receiver in task.receivers])


class Levels:
    """``leq`` and ``problems`` have an entry for each receiver: a level and None, or None and the reason.

    The task is one phase, or has none. Every level has its receiver's SHIELDING and FACADE in it. Where plant
    works in groups, each receiver has the group that is loudest there.
    """

    def __init__(
        self, task: Task, method: str, *, always_idle: Callable[[], list[int]] | None = None
    ) -> None:
        self.task, self.method, self.nearest = task, method, task.placement == NEAREST
        self.other_rules = other_rules(task, method)
        self.sets = working_together(task)
        self.engine = engine_for(task, method)
        self._sound: Engine | WorstCasePosition = self.engine
        if moves_plant(task):
            self._sound = WorstCasePosition(task, method, self.engine)
        self._always_idle = always_idle or partial(_always_idle, whole_file(task), method)
        self._points = receiver_points(task)
        self._passed = 10 ** (-shielding_db(task) / 10)
        self._periods: dict[float | None, Levels] = {}
        silent = silence(task, self.engine) or None
        self.problems = tuple(problem or silent for problem in self._sound.problems(self._points))
        self._heard = np.array([problem is None for problem in self.problems], bool)
        self._groups = [Levels(_one_group(task, own), method) for own in self.sets] if self.sets[1:] else []
        self._loudest = np.zeros(len(self.problems), np.intp)  # each receiver's position among the sets
        if self._groups:
            self._loudest = self._group_leqs().argmax(axis=0)
            picked = (self._groups[group].leq[k] for k, group in enumerate(self._loudest.tolist()))
            self.leq = tuple(
                None if problem else leq for leq, problem in zip(picked, self.problems, strict=True)
            )
        else:
            self._totals = self._sound.totals(self._points[self._heard])
            self.leq = self._levels_of(self._totals)

    def _group_leqs(self) -> Floats:
        """Return the levels (groups, receivers), with -infinity for none."""
        leqs = np.array([group.leq for group in self._groups], float)
        return np.where(np.isnan(leqs), -np.inf, leqs)

    def over(self, hours: float | None) -> "Levels":
        """Return the levels of the loudest period of so many hours. With None, that is the working day."""
        if hours not in self._periods:
            task = over_period(self.task, hours)
            self._periods[hours] = self if task is self.task else Levels(task, self.method)
        return self._periods[hours]

    def working_at(self, receiver: int) -> tuple[int, ...]:
        """Return the positions of the sources that make up a receiver's level."""
        return self.sets[self._loudest[receiver]]

    @cached_property
    def lmax(self) -> tuple[float | None, ...]:
        return self._levels_of(self.engine.lmax_intensities(self._points[self._heard]))

    @cached_property
    def least_lmax(self) -> tuple[float | None, ...]:
        """The Lmax of those sources that have an LMAX, which the others can only raise."""
        known = [k for k, (_, source) in enumerate(named_sources(self.task)) if source.lmax is not None]
        engine = engine_for(with_only(self.task, known), self.method)
        if engine.silent:
            return (None,) * len(self.leq)
        return self._levels_of(engine.lmax_intensities(self._points[self._heard]))

    @cached_property
    def bands(self) -> tuple[tuple[float, ...] | None, ...]:
        """Eight unweighted octave levels at each receiver that has a level, if the method works in bands."""
        if not isinstance(self._sound, BandModel):
            return (None,) * len(self.leq)
        if self._groups:
            picked = (self._groups[group].bands[k] for k, group in enumerate(self._loudest.tolist()))
            return tuple(None if problem else own for own, problem in zip(picked, self.problems, strict=True))
        intensities = self._sound.bands(self._points[self._heard]) * self._passed[self._heard, None]
        heard = map(tuple, (10 * np.log10(np.maximum(intensities, 1e-300))).tolist())
        return tuple(None if problem else next(heard) for problem in self.problems)

    def insertion_losses(self) -> list[float | None]:
        """Return how much higher each Leq would be with no barriers [dB]."""
        bare = self
        if self.task.barriers:
            task = part_of(self.task, whole_file(self.task))
            bare = Levels(replace(task, barriers=()), self.method)
        pairs = zip(bare.leq, self.leq, strict=True)
        return [None if without is None or leq is None else _saving(without - leq) for without, leq in pairs]

    def _levels_of(self, intensities: Floats) -> tuple[float | None, ...]:
        """Return a level for every receiver, given an intensity for each that has no problem."""
        intensities = intensities * self._passed[self._heard]
        heard = (None if math.isnan(value) else level(value) for value in intensities.tolist())
        return tuple(None if problem else next(heard) for problem in self.problems)

    def components(self) -> Iterator[tuple[Component, ...]]:
        """Yield each receiver's components in file order: none for a receiver with no level."""
        sources = named_sources(self.task)
        names = [sources[part.source][0] for part in self._sound.parts]
        numbers = self._index_numbers()
        owners = [part.source for part in self._sound.parts]
        working = [np.isin(owners, own) for own in self.sets]
        for group, column in zip(self._loudest.tolist(), self._columns(), strict=True):
            rows = (
                () if column is None else zip(numbers, names, (column * working[group]).tolist(), strict=True)
            )
            yield tuple(Component(k, name, e, level(e) if e > 0 else None) for k, name, e in rows)

    def source_intensities(self) -> Iterator[list[float]]:
        """Yield what each source brings to each receiver, whatever its group; nothing if it has no level."""
        sources = np.array([part.source for part in self._sound.parts], np.intp)
        return ([] if column is None else np.bincount(sources, column).tolist() for column in self._columns())

    @cached_property
    def readings(self) -> list[OtherReading]:
        return unconfirmed(level_readings(self.task, self.method), self.task)

    @property
    def assumptions(self) -> tuple[Assumption, ...]:
        """Whatever these levels take for granted."""
        return tuple(reading.assumption for reading in self.readings)

    @property
    def warnings(self) -> tuple[str, ...]:
        """Doubts about the task, each a sentence."""
        return tuple(doubt.text for doubt in self.doubts)

    @cached_property
    def doubts(self) -> tuple[Doubt, ...]:
        return (*self.site_doubts, *self.method_doubts())

    @cached_property
    def site_doubts(self) -> tuple[Doubt, ...]:
        """The likely mistakes in the task, which are the same for every period."""
        empty = [] if self.task.receivers else [Doubt("there are no receivers", 0)]
        on_site = self.engine.site_doubts(np.flatnonzero(self._heard))
        return (*input_doubts(self.task, self.method), *empty, *on_site, *self._idle_doubts())

    def _idle_doubts(self) -> Iterator[Doubt]:
        """A barrier that screens nothing in this phase may be there for another."""
        if not (self.task.barriers and self._heard.any()):
            return
        idle = [barrier_numbers(self.task)[k] for k in self.engine.idle_barriers(self._points[self._heard])]
        if idle and phase_name(self.task):
            idle = self._always_idle() if set(idle).intersection(self._always_idle()) else []
        if numbers := listed(list(map(str, idle))):
            yield Doubt(
                f"barrier {numbers} screens no path from a source to a receiver; check its X and Y", 0
            )

    def method_doubts(self) -> Iterator[Doubt]:
        """Yield what the method gets wrong.

        A quieter group counts by as much as it could pass the loudest.
        """
        if not self._groups:
            yield from self._sound.method_doubts(np.flatnonzero(self._heard), self._totals)
            return
        leqs = self._group_leqs()[:, self._heard]
        heard = np.flatnonzero(self._heard).tolist()
        found: dict[str, list[Doubt]] = {}
        for group, below in zip(self._groups, (leqs.max(axis=0) - leqs).tolist(), strict=True):
            for doubt in group.method_doubts():
                shifts = {
                    k: doubt.shift_at(k) - gap
                    for k, gap in zip(heard, below, strict=True)
                    if not gap or doubt.shift_at(k) > gap
                }
                if any(shifts.values()):
                    found.setdefault(doubt.topic, []).append(doubt._replace(shift=shifts))
        yield from map(joined, found.values())

    def _columns(self) -> Iterator[Floats | None]:
        """Yield the parts' intensities at each receiver, a few receivers at a time to bound the memory."""
        step = max(8 * CHUNK // (len(self._sound.parts) + 1), 32)
        for some in tracked(list(slices(len(self.leq), step)), "Listing sources"):
            heard = self._heard[some]
            columns = iter((self._sound.by_part(self._points[some][heard]) * self._passed[some][heard]).T)
            yield from (next(columns) if known else None for known in heard)

    def _index_numbers(self) -> list[int]:
        """N for a point, 100 I + N for a line, 10000 + 100 I + N for an area; fields widen as needed."""
        whole = whole_file(self.task)
        counts = len(whole.point_sources), len(whole.line_sources), len(whole.area_sources)
        per_segment = 10 ** len(str(max(99, *counts)))
        longest = max([99, *(segment_count(source) for _, source in named_sources(whole))])
        per_area = per_segment * 10 ** len(str(longest))
        first_area = len(self.task.point_sources) + len(self.task.line_sources)
        numbers = source_numbers(self.task)
        return [
            numbers[part.source] + per_segment * part.segment + per_area * (part.source >= first_area)
            for part in self._sound.parts
        ]


def _one_group(task: Task, positions: Sequence[int]) -> Task:
    some = with_only(task, positions)
    return with_sources(some, [replace(source, group="") for _, source in named_sources(some)])


def _saving(difference_db: float) -> float:
    return difference_db if abs(difference_db) > _ROUNDING_DB else 0.0

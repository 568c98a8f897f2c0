"""Ground vibration at each receiver, against the limits for damage and for annoyance."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hicnom_py.acoustics.contract import receiver_points
from hicnom_py.acoustics.levels import check_count
from hicnom_py.assessment.vibration import rules
from hicnom_py.assessment.vibration.assumptions import vibration_assumptions
from hicnom_py.assessment.vibration.distances import plan_distances, workplaces
from hicnom_py.common.errors import InputError
from hicnom_py.common.text import listed
from hicnom_py.equipment.vibration import fta_row
from hicnom_py.geometry.arrays import Flags, Floats
from hicnom_py.gis.systems import system_doubts
from hicnom_py.runtime.progress import tracked
from hicnom_py.task.checks.extent import extent_doubts
from hicnom_py.task.dat.notes import read_word
from hicnom_py.task.dat.ranges import check_ranges
from hicnom_py.task.doubts import Doubt
from hicnom_py.task.model import FEET_PER_UNIT, LineSource, Source, Task, named_sources
from hicnom_py.task.phases import one_phase, phase_tasks

_CLEARANCE_FT = 1.0  # as for noise
_STRONGEST_IN_S = 2.0  # FTA's strongest row is 1.518
_MOST_APART_DB = 20.0  # a PPV and a VDB in FTA's rows agree to 3 dB; a PPV in mm/s is 28 dB off
_MOST_NAMES = 50


class Machine(NamedTuple):
    """A working source with its vibration at 25 ft. A figure that it lacks follows from the other."""

    name: str
    ppv_in_s: float
    lv_vdb: float  # -infinity for a PPV of 0
    fta_row: str  # the row of FTA's table that has these figures, if any
    source: Source


@dataclass(frozen=True, slots=True, kw_only=True)
class VibrationVerdict:
    """One receiver's vibration. Lengths are in the task's units, and whatever is not known is None.

    ``source`` gives the highest PPV, from ``distance`` away, and ``lv_source`` the highest level.
    ``problem`` says why there are no figures, and ``doubts`` are the warnings that could reverse the verdict.
    """

    ppv_in_s: float | None = None
    lv_vdb: float | None = None
    source: str | None = None
    distance: float | None = None
    lv_source: str | None = None
    lv_distance: float | None = None
    damage_limit: float
    annoyance_limit: float | None
    damage_setback: float | None
    annoyance_setback: float | None
    damage_exceeded: bool | None = None
    annoyance_exceeded: bool | None = None
    problem: str | None = None
    doubts: tuple[str, ...] = ()

    @property
    def exceeded(self) -> bool:
        return bool(self.damage_exceeded or self.annoyance_exceeded)


def assess_vibration(
    task: Task, *, exponent: float = rules.FTA_EXPONENT, events: str = "frequent", phase: str | None = None
) -> "Vibration":
    """Judge the vibration at each receiver from the worst single machine, at its nearest."""
    events = _checked(task, exponent, events)
    return Vibration(one_phase(task, phase), exponent, events, _plan_doubts(task, exponent))


def phase_vibrations(task: Task, exponent: float, events: str, phase: str | None = None) -> list["Vibration"]:
    """Return a result for each of ``phase_tasks``."""
    events = _checked(task, exponent, events)
    doubts, tasks = _plan_doubts(task, exponent), phase_tasks(task, phase)
    check_count(len(tasks) * len(task.receivers))
    return [Vibration(each, exponent, events, doubts) for each in tracked(tasks, "Computing vibration")]


def _checked(task: Task, exponent: float, events: str) -> str:
    """Check what may have come from a program, and return the proper word for the events."""
    check_ranges(task)
    if not rules.EXPONENT.holds(exponent):
        raise InputError(f"expected {rules.EXPONENT} for the exponent, found {exponent}")
    return read_word(str(events), "the events", rules.EVENTS)


def _plan_doubts(task: Task, exponent: float) -> list[Doubt]:
    """These are of the whole site: on a long project, one phase may well be miles from a receiver."""
    empty = [] if task.receivers else [Doubt("there are no receivers", 0)]
    return [*extent_doubts(task), *system_doubts(task, slope_db=20 * exponent), *empty]


class _Highest:
    """The highest value so far at each receiver, with the machine that gives it and how far off that is."""

    def __init__(self, count: int, least: float) -> None:
        self.values, self.distances = np.full(count, least), np.full(count, np.nan)
        self.machines = np.full(count, -1, np.int32)

    def offer(self, values: Floats, machine: int, distances: Floats) -> None:
        higher = values > self.values
        self.values[higher], self.distances[higher] = values[higher], distances[higher]
        self.machines[higher] = machine


class Vibration:
    """One phase's result. ``verdicts`` has an entry for each receiver, in file order.

    ``not_assessed`` names the working sources that have no figure, of which the verdicts say nothing.
    """

    def __init__(self, task: Task, exponent: float, events: str, doubts: Sequence[Doubt]) -> None:
        self.task, self.exponent, self.events = task, exponent, events
        working = [(name, source) for name, source in named_sources(task) if workplaces(source)]
        self.machines = tuple(filter(None, (_machine(name, source) for name, source in working)))
        self.not_assessed = tuple(
            name for name, source in working if (source.ppv, source.vdb) == (None, None)
        )
        self.strongest_ppv = max(self.machines, key=lambda machine: machine.ppv_in_s, default=None)
        self.strongest_lv = max(self.machines, key=lambda machine: machine.lv_vdb, default=None)
        self.problem = ""  # why no receiver has a figure
        if not self.machines:
            self.problem = "no working source has a PPV or VDB note" if working else "no source is working"
        doubts = [*doubts, *(doubt for machine in self.machines for doubt in _machine_doubts(machine))]
        self.warnings = (*(doubt.text for doubt in doubts), *filter(None, [self.note]))
        self._measure()
        readings = vibration_assumptions(
            task, exponent, events, [m.source for m in self.machines], self._ppv.values, self._lv.values
        )
        taken = dict(readings) if self.machines else {}
        self.assumptions = tuple(taken)
        self._doubts = [doubt for doubt in (*doubts, *taken.values()) if doubt and doubt.shift]

    @cached_property
    def note(self) -> str:
        """What must be said beside every verdict, or ""."""
        return unassessed_note(self.not_assessed)

    def _measure(self) -> None:
        places = np.ascontiguousarray(receiver_points(self.task)[:, :2].T)
        count, feet = places.shape[1], FEET_PER_UNIT[self.task.units]
        self._ppv, self._lv = _Highest(count, 0.0), _Highest(count, -math.inf)
        self._standing_on = np.full(count, -1, np.int32)
        for k, machine in enumerate(tracked(self.machines, "Computing vibration")):
            if machine.lv_vdb == -math.inf:
                continue
            distances = plan_distances(workplaces(machine.source), places)
            self._standing_on[(distances * feet <= _CLEARANCE_FT) & (self._standing_on < 0)] = k
            distances_ft = np.maximum(distances * feet, _CLEARANCE_FT)
            self._ppv.offer(rules.ppv_at(machine.ppv_in_s, distances_ft, self.exponent), k, distances)
            self._lv.offer(rules.lv_at(machine.lv_vdb, distances_ft, self.exponent), k, distances)

    @property
    def judged(self) -> Flags:
        """Which receivers have figures."""
        return (self._standing_on < 0) & (not self.problem)

    def margins_db(self) -> Floats:
        """Return each receiver's margin to the nearer of its limits: below 0 if over, NaN if not judged."""
        receivers = self.task.receivers
        damage = np.array([rules.damage_limit(receiver) for receiver in receivers])
        annoyance = np.array([rules.annoyance_limit(receiver, self.events) for receiver in receivers], float)
        with np.errstate(divide="ignore", over="ignore"):
            margins = np.fmin(20 * np.log10(damage / self._ppv.values), annoyance - self._lv.values)
        return np.where(self.judged, margins, np.nan)

    def damage_setback(self, limit_in_s: float) -> float | None:
        """Return the distance at which the strongest machine just meets a limit."""
        if not self.strongest_ppv:
            return None
        feet = rules.damage_setback_ft(self.strongest_ppv.ppv_in_s, limit_in_s, self.exponent)
        return feet / FEET_PER_UNIT[self.task.units]

    def annoyance_setback(self, limit_vdb: float | None) -> float | None:
        if not self.strongest_lv or limit_vdb is None:
            return None
        feet = rules.annoyance_setback_ft(self.strongest_lv.lv_vdb, limit_vdb, self.exponent)
        return feet / FEET_PER_UNIT[self.task.units]

    def problem_at(self, k: int) -> str | None:
        if self._standing_on[k] < 0:
            return self.problem or None
        near = "1 ft" if self.task.units == "feet" else "0.3 m"
        name = self.machines[self._standing_on[k]].name
        return f"it is on or within {near} of the work of {name}, where vibration has no finite value"

    def doubts_at(self, k: int) -> tuple[str, ...]:
        if not self._doubts or self.problem_at(k):
            return ()
        return tuple(doubt.text for doubt in self._doubts if doubt.shift_at(k))

    @cached_property
    def verdicts(self) -> tuple[VibrationVerdict, ...]:
        return tuple(map(self.verdict, range(len(self.task.receivers))))

    def verdict(self, k: int) -> VibrationVerdict:
        """Return one of ``verdicts``, without holding them all."""
        receiver, problem = self.task.receivers[k], self.problem_at(k)
        damage, annoyance = rules.damage_limit(receiver), rules.annoyance_limit(receiver, self.events)
        ppv, source, distance = self._highest_at(k, self._ppv)
        lv, lv_source, lv_distance = self._highest_at(k, self._lv)
        return VibrationVerdict(
            ppv_in_s=ppv,
            lv_vdb=None if lv == -math.inf else lv,
            source=source,
            distance=distance,
            lv_source=lv_source,
            lv_distance=lv_distance,
            damage_limit=damage,
            annoyance_limit=annoyance,
            damage_setback=self.damage_setback(damage),
            annoyance_setback=self.annoyance_setback(annoyance),
            damage_exceeded=None if ppv is None else ppv > damage,
            annoyance_exceeded=None if lv is None or annoyance is None else lv > annoyance,
            problem=problem,
            doubts=self.doubts_at(k),
        )

    def _highest_at(self, k: int, highest: _Highest) -> tuple[float | None, str | None, float | None]:
        """Return a value, its machine and the distance. There is no machine if every one is still."""
        if self.problem_at(k):
            return None, None, None
        value, machine = highest.values.item(k), highest.machines.item(k)
        if machine < 0:
            return value, None, None
        return value, self.machines[machine].name, highest.distances.item(k)


def unassessed(results: Sequence[Vibration]) -> list[str]:
    """Return the sources that any of some phases leaves out, each once."""
    return list(dict.fromkeys(name for result in results for name in result.not_assessed))


def unassessed_note(names: Sequence[str]) -> str:
    return f"not assessed, for want of a PPV or VDB note: {listed(list(names), _MOST_NAMES)}" if names else ""


def _machine(name: str, source: Source) -> Machine | None:
    ppv, lv = source.ppv, source.vdb
    if ppv is not None:
        lv = rules.lv_from_ppv(ppv) if lv is None else lv
        return Machine(name, ppv, lv, fta_row(source.ppv, source.vdb, name), source)
    return None if lv is None else Machine(name, rules.ppv_from_lv(lv), lv, "", source)


def _machine_doubts(machine: Machine) -> Iterator[Doubt]:
    name, ppv, lv, _, source = machine
    units = "are they in/s, and VdB re 1 micro-inch/s, both at 25 ft?"
    if ppv > _STRONGEST_IN_S:
        yield Doubt(
            f"{name}: {ppv:.4g} in/s and {lv:.4g} VdB are more than any machine in FTA's table; {units}"
        )
    elif lv > 0 and abs(lv - rules.lv_from_ppv(ppv)) > _MOST_APART_DB:
        yield Doubt(f"{name}: PPV={ppv:g} and VDB={lv:g} do not fit one machine; {units}")
    # A segment with neither a level nor a density was once the line's last point.
    if isinstance(source, LineSource):
        gaps = [str(k) for k, point in enumerate(source.points[:-1], 1) if not (point.density or point.level)]
        if gaps:
            yield Doubt(f"{name}: segment {listed(gaps)} has a density of 0, so nothing works there")

"""What a task file's ``# JOB`` comments say of each source's work, where its records still bear that out.

``hinput`` writes the comments, and only the records set the levels. So comments that are damaged, or that
no longer give their source, are passed over.
"""

import re
from binascii import crc32
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from hicnom_py.common.decibels import level
from hicnom_py.common.numbers import read_number
from hicnom_py.task.model import WORKDAY_HOURS, LineSource, Source, Task, named_sources
from hicnom_py.task.phases import belongs, phases_named
from hicnom_py.task.subsources import gathered_intensity

_LINE = re.compile(r"\s*+#\s*+JOB\s++(\w++=.*)")
_NOTE = re.compile(r'(\w++)=(?:"((?:[^"]|"")*+)"|([^\s"]++))\s*+')
_ROUNDING_DB = 0.05


class Job(NamedTuple):
    """One source's work. ``hours`` are each machine's, in a day of ``workday`` hours."""

    type: str
    model: str
    description: str
    level_dba: float  # a machine's Lmax, or a vehicle's pass-by level at its reference speed
    delta_db: float | None  # None for a vehicle
    machines: int
    hours: float
    workday: float
    vehicles_per_hour: float | None
    all_day: bool  # by the 1981 rules, traffic runs all day whatever its hours
    balanced_to: str


def source_jobs(task: Task, lines: Iterable[str]) -> dict[str, Job]:
    """Return the jobs that still hold, by their sources' names, given a whole task and its file's lines."""
    found, jobs, sources = _comments(lines), {}, named_sources(task)
    uses = Counter(name for name, _ in sources)
    for name, source in sources:
        with suppress(KeyError, ValueError, ArithmeticError):
            job = _job(found[name])
            if uses[name] == 1 and _gives(job, found[name].get("CHECK", ""), source, task):
                jobs[name] = job
    return jobs


def workdays(task: Task, source: Source) -> set[float]:
    """Return the working days that a source's level may be averaged over. Most have one."""
    days = {phase.workday or task.workday for phase in task.phases if belongs(source, [phase])}
    return days if len(days) == 1 and phases_named(source.phase) else {task.workday, *days}


def job_notes(line: str) -> dict[str, str]:
    """Return the KEY=value notes of a JOB line, or none for any other line."""
    notes, found, position = {}, _LINE.match(line), 0
    while found and (note := _NOTE.match(found[1], position)):
        notes[note[1]], position = note[3] or note[2].replace('""', '"'), note.end()
    return notes


def _comments(lines: Iterable[str]) -> dict[str, dict[str, str]]:
    found: dict[str, dict[str, str]] = {}
    current: dict[str, str] = {}
    for notes in map(job_notes, lines):
        if "SOURCE" in notes:
            current = found[" ".join(notes["SOURCE"].split())] = {}
        current.update(notes)
    return found


def _job(notes: dict[str, str]) -> Job:
    def number(key: str, default: float | None = None) -> float:
        return default if default is not None and key not in notes else read_number(notes[key], key)

    hauling = notes["GEOMETRY"] == "hauling"
    return Job(
        notes["TYPE"],
        notes["MODEL"],
        notes.get("DESCRIPTION", "").strip("-"),
        number("LEVEL_DBA" if hauling else "LMAX_DBA"),
        None if hauling else number("DELTA_DB"),
        int(number("MACHINES", 1)),
        number("DERIVED_HOURS"),
        number("DAY_HOURS", WORKDAY_HOURS),
        number("FLOW", 0) if hauling else None,
        hauling and notes.get("RULES") != "corrected",
        notes.get("BALANCED_TO", ""),
    )


def _gives(job: Job, check: str, source: Source, task: Task) -> bool:
    """A machine's level is Lmax - delta + 10 log(count x hours / workday)."""
    idle, silent = job.hours == 0 or job.vehicles_per_hour == 0, not gathered_intensity(source)
    if idle or silent:
        return idle and silent
    if job.workday not in workdays(task, source):
        return False
    if job.delta_db is None:
        return isinstance(source, LineSource) and check == road_check(
            source, job.hours, job.vehicles_per_hour or 0
        )
    day_dba = job.level_dba - job.delta_db + level(job.machines * job.hours / job.workday)
    lmax = job.level_dba if source.lmax is None else source.lmax
    return max(abs(day_dba - level(gathered_intensity(source))), abs(lmax - job.level_dba)) <= _ROUNDING_DB


def road_check(road: LineSource, hours: float, vehicles_per_hour: float) -> str:
    """Return a checksum that ties a road's levels and densities, as the file has them, to its traffic."""
    figures = [hours, vehicles_per_hour, *(value for point in road.points for value in point[3:])]
    return f"c{crc32(' '.join(f'{value:z.10g}' for value in figures).encode()):08x}"

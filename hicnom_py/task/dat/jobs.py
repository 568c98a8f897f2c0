"""The reader of a task file's ``# JOB`` comments, which say what work gave each source.

``hinput`` writes the comments, and only the records set the levels. So ``source_jobs`` passes over comments
that are damaged, or that no longer give their source.
"""

import re
from binascii import crc32
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

from hicnom_py.common.decibels import level
from hicnom_py.common.numbers import ANY, Range, read_number
from hicnom_py.common.text import plain
from hicnom_py.task.hours import record_day
from hicnom_py.task.model import WORKDAY_HOURS, LineSource, Source, Task, named_sources
from hicnom_py.task.subsources import gathered_intensity

# A comment that starts with another key, such as "# JOB NUMBER=12", is the user's own.
_LINE = re.compile(r"\s*+#\s*+JOB\s++((?:SOURCE|LMAX_DBA|LEVEL_DBA|DESCRIPTION|X|DERIVED_HOURS)=.*)")
_NOTE = re.compile(r'(\w++)=(?:"((?:[^"]|"")*+)"|([^\s"]++))\s*+')
_ROUNDING_DB = 0.05


class JobBlock(NamedTuple):
    """One source's JOB lines, and their KEY=value notes."""

    name: str
    lines: tuple[str, ...]
    notes: dict[str, str]  # of all the lines but the rows
    rows: list[dict[str, str]]  # the points as they were typed


class SourceJob(NamedTuple):
    """One source's work. ``hours`` are each machine's, in a day of ``workday`` hours."""

    type: str
    model: str
    description: str
    level_dba: float  # a machine's Lmax or average level, or a vehicle's pass-by level at its reference speed
    delta_db: float | None  # None for a vehicle
    machines: int
    hours: float
    workday: float
    vehicles_per_hour: float | None
    all_day: bool  # by the 1981 rules, traffic runs all day whatever its hours
    balanced_to: str
    edited_db: float = 0.0  # how far the level in the record has been raised since


def source_jobs(task: Task, lines: Iterable[str]) -> dict[str, SourceJob]:
    """Return the jobs that still hold, by their sources' names, given a whole task and its file's lines."""
    sources = dict(named_sources(task))

    def holds(job: SourceJob, source: Source) -> bool:
        in_its_day = not job.hours or job.workday == record_day(source.phase, task.workday, task.phases)
        return in_its_day and not job.edited_db and _has_its_lmax(job, source)

    return {name: job for name, job in former_jobs(task, lines).items() if holds(job, sources[name])}


def former_jobs(task: Task, lines: Iterable[str]) -> dict[str, SourceJob]:
    """As ``source_jobs``, but also where a machine's level, its LMAX or its day has been edited since."""
    found = {block.name: block.notes for block in job_blocks(lines)}
    if not found:
        return {}
    jobs, sources = {}, named_sources(task)
    uses = Counter(name for name, _ in sources)
    for name, source in sources:
        with suppress(KeyError, ValueError, ArithmeticError):
            job = _job(found[name])
            edited_db = _edited_db(job, found[name].get("CHECK", ""), source)
            if uses[name] == 1 and edited_db is not None:
                jobs[name] = job._replace(edited_db=edited_db)
    return jobs


def is_job_line(line: str) -> bool:
    return bool(_LINE.match(line))


def job_blocks(lines: Iterable[str]) -> Iterator[JobBlock]:
    """Yield each source's JOB lines, in the order that the work was described."""
    blocks: list[list[str]] = []
    for line in lines:
        if found := _LINE.match(line):
            if found[1].startswith("SOURCE=") or not blocks:
                blocks.append([])
            blocks[-1].append(line)
    for block in blocks:
        groups = [_notes_on(line) for line in block]
        rows = [group for group in groups if "X" in group]
        notes = {key: value for group in groups if "X" not in group for key, value in group.items()}
        yield JobBlock(" ".join(groups[0].get("SOURCE", "").split()), tuple(block), notes, rows)


def job_number(
    notes: Mapping[str, str], key: str, allowed: Range = ANY, default: float | None = None
) -> float:
    """Return the number under a key. Raise KeyError if it is missing and has no default."""
    if default is not None and key not in notes:
        return default
    return read_number(plain(notes[key]), key, allowed)


def _notes_on(line: str) -> dict[str, str]:
    notes, found, position = {}, _LINE.match(line), 0
    while found and (note := _NOTE.match(found[1], position)):
        notes[note[1]], position = note[3] or note[2].replace('""', '"'), note.end()
    return notes


def _job(notes: dict[str, str]) -> SourceJob:
    hauling = notes["GEOMETRY"] == "hauling"
    return SourceJob(
        type=notes["TYPE"],
        model=notes["MODEL"],
        description=notes.get("DESCRIPTION", "").strip("-"),
        level_dba=job_number(notes, "LEVEL_DBA" if hauling else "LMAX_DBA"),
        delta_db=None if hauling else job_number(notes, "DELTA_DB"),
        machines=int(job_number(notes, "MACHINES", default=1)),
        hours=job_number(notes, "DERIVED_HOURS"),
        workday=job_number(notes, "DAY_HOURS", default=WORKDAY_HOURS),
        vehicles_per_hour=job_number(notes, "FLOW", default=0) if hauling else None,
        all_day=hauling and notes.get("RULES") != "corrected",
        balanced_to=notes.get("BALANCED_TO", ""),
    )


def _edited_db(job: SourceJob, check: str, source: Source) -> float | None:
    """Return how far a level is above Lmax - delta + 10 log(count x hours / day), if that is known."""
    idle, silent = job.hours == 0 or job.vehicles_per_hour == 0, not gathered_intensity(source)
    if idle or silent:
        return 0.0 if idle and silent else None
    if job.delta_db is None:
        same = isinstance(source, LineSource) and check == road_check(
            source, job.hours, job.vehicles_per_hour or 0
        )
        return 0.0 if same else None
    day_dba = job.level_dba - job.delta_db + level(job.machines * job.hours / job.workday)
    difference = level(gathered_intensity(source)) - day_dba
    return difference if abs(difference) > _ROUNDING_DB else 0.0


def _has_its_lmax(job: SourceJob, source: Source) -> bool:
    if job.delta_db is None or source.lmax is None or not job.hours:
        return True
    return abs(source.lmax - job.level_dba) <= _ROUNDING_DB


def road_check(road: LineSource, hours: float, vehicles_per_hour: float) -> str:
    """Return a checksum that ties a road's levels and densities, as the file has them, to its traffic."""
    figures = [hours, vehicles_per_hour, *(value for point in road.points for value in point[3:])]
    return f"c{crc32(' '.join(f'{value:z.10g}' for value in figures).encode()):08x}"

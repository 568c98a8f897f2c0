"""The reader of a task file's ``# JOB`` comments, which say what work gave each source.

``hinput`` writes the comments, and only the records set the levels. So ``source_jobs`` passes over comments
that are damaged, or that no longer give their source.
"""

import math
import re
from binascii import crc32
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from hicnom_py.common.decibels import level
from hicnom_py.common.numbers import ANY, Range, read_number
from hicnom_py.common.text import plain
from hicnom_py.task.hours import ALL_DAY, hours_as_note, record_day
from hicnom_py.task.model import (
    FEET_PER_UNIT,
    VEHICLE_HEIGHT_1981_FT,
    WORKDAY_HOURS,
    AreaSource,
    LineSource,
    PointSource,
    Source,
    Task,
    named_sources,
    source_points,
)
from hicnom_py.task.subsources import gathered_intensity

# A comment that starts with another key, such as "# JOB NUMBER=12", is the user's own.
_LINE = re.compile(r"\s*+#\s*+JOB\s++((?:SOURCE|LMAX_DBA|LEVEL_DBA|DESCRIPTION|X|DERIVED_HOURS)=.*)")
_NOTE = re.compile(r'(\w++)=(?:"((?:[^"]|"")*+)"|([^\s"]++))\s*+')
_ROUNDING_DB, _SAME_PLACE = 0.05, 0.01
_MOST_TRIED = 20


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
    production_yd3: float = 0.0
    is_average: bool = False  # level_dba is no Lmax
    edited_db: float | None = 0.0  # how far the record's level has been raised since; None if not known
    edited_answers: bool = False
    by_share: bool = False  # its hours were typed as a share of the day
    points: int = 0
    ground_z: float = 0.0  # at its first point
    height: float = 0.0  # in the job's units
    ppv: float = 0.0
    vdb: float = 0.0
    derived_dba: float = math.inf  # a machine's day level as hinput found it, if that is known

    @property
    def day_dba(self) -> float:
        """A working machine's level by these figures: Lmax - delta + 10 log(count x hours / day)."""
        return self.level_dba - (self.delta_db or 0) + level(self.machines * self.hours / self.workday)


def source_jobs(task: Task, lines: Iterable[str]) -> dict[str, SourceJob]:
    """Return the jobs that still hold, by their sources' names, given a whole task and its file's lines."""
    sources = dict(named_sources(task))

    def holds(job: SourceJob, source: Source) -> bool:
        in_its_day = not job.hours or job.workday == record_day(source, task)
        return in_its_day and job.edited_db == 0 and _has_its_lmax(job, source)

    return {name: job for name, job in former_jobs(task, lines).items() if holds(job, sources[name])}


def former_jobs(task: Task, lines: Iterable[str]) -> dict[str, SourceJob]:
    """As ``source_jobs``, but also where a source's level, its LMAX or its day has been edited since."""
    blocks = {block.name: block for block in job_blocks(lines)}
    if not blocks:
        return {}
    sources = named_sources(task)
    uses = Counter(name for name, _ in sources)
    strangers = {name: source for name, source in sources if name not in blocks and uses[name] == 1}
    by_name, jobs, renamed = dict(sources), {}, {}
    for block in blocks.values():
        with suppress(KeyError, ValueError, ArithmeticError):
            job = _job(block)
            name = block.name if uses[block.name] else _renamed(block, job, strangers)
            edited_db = _edited_db(job, block.notes.get("CHECK", ""), by_name[name])
            if uses[name] == 1:
                jobs[name], renamed[block.name] = job._replace(edited_db=edited_db), name
                strangers.pop(name, None)
    return {
        name: job._replace(balanced_to=renamed.get(job.balanced_to, job.balanced_to))
        for name, job in jobs.items()
    }


def _renamed(block: JobBlock, job: SourceJob, strangers: Mapping[str, Source]) -> str:
    """Return the name of a source with no job that has this one's level, or starts at its place, or "".

    One that does both is the best.
    """
    kind = {"point": PointSource, "area": AreaSource}.get(block.notes["GEOMETRY"], LineSource)
    start = [job_number(block.rows[0], key) for key in "XY"] if block.rows else []

    def likeness(name: str) -> int:
        source = strangers[name]
        same_level = _edited_db(job, block.notes.get("CHECK", ""), source) == 0
        same_place = bool(start) and math.dist(source_points(source)[0][:2], start) < _SAME_PLACE
        return isinstance(source, kind) and 2 * same_level + same_place

    best = max(islice(strangers, _MOST_TRIED), key=likeness, default="")
    return best if best and likeness(best) else ""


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


def with_values(lines: Iterable[str], values: Mapping[str, str]) -> Iterator[str]:
    """Yield JOB lines with other KEY=value words under some keys. An empty word takes a note away."""
    for line in lines:
        if values.keys() & _notes_on(line).keys() and (found := _LINE.match(line)):
            words = (values.get(note[1], note[0].rstrip()) for note in _NOTE.finditer(found[1]))
            line = line[: found.start(1)] + " ".join(filter(None, words))
        yield line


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


def _job(block: JobBlock) -> SourceJob:
    notes = block.notes
    hauling = notes["GEOMETRY"] == "hauling"
    all_day = hauling and notes.get("RULES") != "corrected"
    height_ft = min(
        job_number(notes, "HEIGHT_FT", default=0), VEHICLE_HEIGHT_1981_FT if all_day else math.inf
    )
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
        all_day=all_day,
        balanced_to=notes.get("BALANCED_TO", ""),
        production_yd3=job_number(notes, "PRODUCTION_YD3", Range(0, 1e300), 0),
        is_average="AVERAGE" in notes,
        edited_answers=has_edited_answers(notes),
        by_share="PERCENT" in notes,
        points=len(block.rows),
        ground_z=job_number(block.rows[0] if block.rows else {}, "Z", default=0),
        height=height_ft / FEET_PER_UNIT[notes.get("LENGTHS", "feet")],
        ppv=job_number(notes, "PPV_IN_S", default=0),
        vdb=job_number(notes, "LV_VDB", default=0),
        derived_dba=job_number(notes, "DERIVED_DBA", default=math.inf),
    )


def _edited_db(job: SourceJob, check: str, source: Source) -> float | None:
    """Return how far a level is above its job's, if that is known."""
    idle, silent = job.hours == 0 or job.vehicles_per_hour == 0, not gathered_intensity(source)
    if idle or silent:
        return 0.0 if idle and silent else None
    if job.delta_db is None:
        same = isinstance(source, LineSource) and check == road_check(
            source, job.hours, job.vehicles_per_hour or 0
        )
        return 0.0 if same else None
    difference = level(gathered_intensity(source)) - job.day_dba
    return difference if abs(difference) > _ROUNDING_DB else 0.0


def _has_its_lmax(job: SourceJob, source: Source) -> bool:
    if job.delta_db is None or source.lmax is None or not job.hours:
        return True
    return abs(source.lmax - job.level_dba) <= _ROUNDING_DB


def answers_check(notes: Mapping[str, str]) -> str:
    """Return a checksum of the answers that no other figure of a job repeats."""
    answers = (notes.get(key, "") for key in ("MODEL", "HOURS", "PERCENT", "MACHINES", "VEHICLES"))
    return f"c{crc32(' '.join(answers).encode('utf-8', 'replace')):08x}"


def has_edited_answers(notes: Mapping[str, str]) -> bool:
    return "ANSWERS" in notes and notes["ANSWERS"] != answers_check(notes)


def road_check(road: LineSource, hours: float, vehicles_per_hour: float) -> str:
    """Return a checksum that ties a road's levels and densities, as the file has them, to its traffic."""
    figures = [hours, vehicles_per_hour, *(value for point in road.points for value in point[3:])]
    return f"c{crc32(' '.join(f'{value:z.10g}' for value in figures).encode()):08x}"


def noted_hours(job: SourceJob, longest_day: float = 0.0) -> float | str:
    """Return the HOURS note of a job. Balanced traffic runs all day."""
    if job.all_day or (job.vehicles_per_hour is not None and job.balanced_to):
        return ALL_DAY
    if job.by_share:
        return f"{100 * job.hours / job.workday:.8g}%"
    return hours_as_note(job.hours, job.workday, bool(job.balanced_to), longest_day)

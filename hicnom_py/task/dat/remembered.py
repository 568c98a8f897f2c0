"""What the ``# JOB`` lines add to a task: its sources' hours, and the figures that may no longer fit."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from hicnom_py.common.decibels import level
from hicnom_py.task.assumptions import LONG_DAY, Assumption, confirming
from hicnom_py.task.dat.balance import balance_assumptions
from hicnom_py.task.dat.jobs import SourceJob, former_jobs, is_job_line, noted_hours
from hicnom_py.task.hours import ALL_DAY, could_run_on, days_in, on_time
from hicnom_py.task.model import Source, Task, named_sources, source_points, with_sources
from hicnom_py.task.stale import ROUNDING_DB, WorkedOut, likeness, stale_levels, unmatched_vibration
from hicnom_py.task.subsources import gathered_intensity

_ROUNDING_LENGTH = 0.05


def with_remembered_hours(task: Task, lines: Sequence[str]) -> Task:
    """Give each source that has no HOURS those of its ``# JOB`` lines, and note any whose day is in doubt."""
    jobs = former_jobs(task, lines)
    sources = []
    for name, source in named_sources(task):
        if source.hours is None and (job := jobs.get(name)) and job.hours and job.edited_db == 0:
            longest_day = days_in(source.phase, task.workday, task.phases)[-1]
            source = replace(source, hours=noted_hours(job, longest_day))
        sources.append(source)
    task = with_sources(task, sources)
    edits = _edits(task, jobs, from_hinput=any(map(is_job_line, lines)))
    checks = _edited_jobs, _sunk_sources, _edited_vibration, _long_traffic, balance_assumptions
    found = (assumption for check in checks for assumption in check(task, jobs))
    return replace(task, assumptions=(*task.assumptions, *edits, *found))


def _long_traffic(task: Task, jobs: dict[str, SourceJob]) -> Iterator[Assumption]:
    """By the 1981 rules traffic runs for the working day, though it may have been given longer hours."""
    for name, source in named_sources(task):
        job = jobs.get(name)
        if (
            job
            and job.all_day
            and source.hours == ALL_DAY
            and not job.balanced_to
            and could_run_on(job.hours)
        ):
            yield Assumption(
                LONG_DAY,
                f"the traffic of {name} is taken to stop with the working day",
                f"it may run for the {job.hours:g} hours that were typed",
                f"make those hours a phase with its own PERIOD, or add {confirming(LONG_DAY)}",
                sources=(name,),
                within_hours=job.hours,
            )


def _edited_jobs(task: Task, jobs: dict[str, SourceJob]) -> Iterator[Assumption]:
    """JOB lines set no level. But they may have been edited to, alone or by a "replace all"."""
    for name, job in jobs.items():
        gain_db: float | None = None
        if job.edited_db:
            if (gain_db := min(job.day_dba - job.derived_dba, -job.edited_db)) <= ROUNDING_DB:
                continue
        elif not job.edited_answers or ROUNDING_DB < abs(job.day_dba - job.derived_dba) < math.inf:
            continue  # if they were edited, so was the record, to match
        yield Assumption(
            "edited job",
            f"the level of {name} is taken as it stands, though its JOB lines have been changed by hand",
            "it may be meant to follow them",
            f"enter it afresh in hinput --edit, or add {confirming('edited job')}",
            sources=(name,),
            allowance_db=gain_db,
        )


def _sunk_sources(task: Task, jobs: dict[str, SourceJob]) -> Iterator[Assumption]:
    """A HEIGHT that is raised by hand does not move a Z."""
    for name, source in named_sources(task):
        if (job := jobs.get(name)) and source.height is not None:
            sunk = job.ground_z + source.height - source_points(source)[0].z
            if (rise := min(sunk, source.height - job.height)) > _ROUNDING_LENGTH:
                yield Assumption(
                    "source Z",
                    f"{name} is taken to be at the Z that it had, though its HEIGHT has been raised by hand",
                    "its Z may not yet include that HEIGHT",
                    f"raise its Z as much, or add {confirming('source Z')}",
                    sources=(name,),
                    rise=round(rise, 2),
                )


def _edited_vibration(task: Task, jobs: dict[str, SourceJob]) -> Iterator[Assumption]:
    """Yield the sources that have a higher PPV than their model and the same VDB, or the reverse."""
    for name, source in named_sources(task):
        if (job := jobs.get(name)) and source.ppv and source.vdb is not None:
            rises = sorted([source.ppv - job.ppv, source.vdb - job.vdb])
            if rises[0] == 0 < rises[1]:
                yield unmatched_vibration(name, source)


def _edits(task: Task, jobs: dict[str, SourceJob], from_hinput: bool) -> Iterator[Assumption]:
    found = {name: _worked_out(source, jobs.get(name), task) for name, source in named_sources(task)}
    return stale_levels(task, found | dict(_copies(task, jobs) if from_hinput else ()))


def _worked_out(source: Source, job: SourceJob | None, task: Task) -> WorkedOut:
    """A source with no job may have been worked out for the longest day that it works in."""
    if not job or job.edited_db is None:
        return WorkedOut(source.hours, days_in(source.phase, task.workday, task.phases)[-1])
    has_lmax = job.hours and job.delta_db is not None and not job.is_average
    hours = noted_hours(job) if job.hours else source.hours
    machines = 0.0 if job.delta_db is None else 1.0  # their count is in the level
    return WorkedOut(
        hours, job.workday, job.level_dba if has_lmax else None, job.edited_db, machines, job.points
    )


def _copies(task: Task, jobs: dict[str, SourceJob]) -> Iterator[tuple[str, WorkedOut]]:
    """A machine with no job, but with another's level and frequency, was copied from it by hand."""
    alike: dict[object, list[tuple[str, Source]]] = {}
    for name, source in named_sources(task):
        if key := likeness(source):
            alike.setdefault(key, []).append((name, source))

    def as_original(record: tuple[str, Source]) -> tuple[bool, float, float]:
        """Prefer one with a job, and then the one that would leave its copies the most to make up."""
        name, source = record
        was = _worked_out(source, jobs.get(name), task)
        return name not in jobs, on_time(was.hours, was.day, was.day), source.lmax or 0.0

    for records in alike.values():
        first, original = min(records, key=as_original)
        was = _worked_out(original, jobs.get(first), task)
        for name, copy in records:
            if name not in jobs and copy is not original:
                raised_db = was.raised_db + level(gathered_intensity(copy) / gathered_intensity(original))
                yield name, was._replace(lmax=was.lmax or original.lmax, raised_db=raised_db)

"""What the ``# JOB`` lines add to a task: its sources' hours, and the levels that may no longer fit them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from hicnom_py.common.decibels import level
from hicnom_py.task.assumptions import Assumption, confirming
from hicnom_py.task.dat.jobs import SourceJob, former_jobs
from hicnom_py.task.hours import ALL_DAY, hours_as_note, hours_worked
from hicnom_py.task.model import Source, Task, belongs, named_sources, with_sources
from hicnom_py.task.stale import ROUNDING_DB, WorkedOut, stale_levels


def with_remembered_hours(task: Task, lines: Sequence[str]) -> Task:
    """Give each source that has no HOURS those of its ``# JOB`` lines, and note any whose day is in doubt."""
    jobs = former_jobs(task, lines)
    sources = []
    for name, source in named_sources(task):
        if source.hours is None and (job := jobs.get(name)) and job.hours and not job.edited_db:
            source = replace(source, hours=_hours_of(job))
        sources.append(source)
    task = with_sources(task, sources)
    checks = _edits, _balanced_traffic, _shortfalls
    found = (assumption for check in checks for assumption in check(task, jobs))
    return replace(task, assumptions=(*task.assumptions, *found))


def _balanced(task: Task, jobs: dict[str, SourceJob]) -> Iterator[tuple[str, Source, Source]]:
    """Yield each balanced source that works, by name, with the source that it is balanced to."""
    sources = dict(named_sources(task))
    for name, job in jobs.items():
        if job.balanced_to in jobs and job.production_yd3 and sources[job.balanced_to].hours:
            yield name, sources[name], sources[job.balanced_to]


def _shortfalls(task: Task, jobs: dict[str, SourceJob]) -> Iterator[Assumption]:
    """Production is balanced for one length of day. In another, the two sources may no longer match."""

    def production(name: str, source: Source, day: float) -> float:
        own = jobs[name].workday
        return (
            jobs[name].production_yd3
            * hours_worked(source.hours, own, day)
            / hours_worked(source.hours, own, own)
        )

    for name, source, producer in _balanced(task, jobs):
        to = jobs[name].balanced_to
        for day in _days(source, task):
            shortfall_db = level(production(to, producer, day) / production(name, source, day))
            if shortfall_db > ROUNDING_DB and {jobs[name].workday, jobs[to].workday} != {day}:
                yield Assumption(
                    "balance",
                    f"in a day of {day:g} hours, {name} is taken to move less than {to}, its producer",
                    "it may work harder, to keep up",
                    f"in hinput --edit, enter both in that phase alone, or add {confirming('balance')}",
                    sources=(name,),
                    allowance_db=shortfall_db,
                    workday=day,
                )


def _balanced_traffic(task: Task, jobs: dict[str, SourceJob]) -> Iterator[Assumption]:
    """Traffic is balanced over the whole day, but is loaded only while the machine that it serves works."""
    for name, _, producer in _balanced(task, jobs):
        job = jobs[name]
        hours = hours_worked(producer.hours, jobs[job.balanced_to].workday, job.workday)
        if job.vehicles_per_hour and hours < job.workday:
            yield Assumption(
                "balanced traffic",
                f"the traffic of {name} is taken as spread over the day",
                f"it may all pass in the {hours:.3g} hours that {job.balanced_to} works",
                f"type its own hours and vehicles per hour, or add {confirming('balanced traffic')}",
                sources=(name,),
                within_hours=hours,
            )


def _hours_of(job: SourceJob) -> float | str:
    """Balanced traffic runs all day."""
    if job.all_day or (job.vehicles_per_hour is not None and job.balanced_to):
        return ALL_DAY
    return hours_as_note(job.hours, job.workday, bool(job.balanced_to))


def _edits(task: Task, jobs: dict[str, SourceJob]) -> Iterator[Assumption]:
    """A source with no job may have been worked out for the longest day that it works in."""

    def worked_out(source: Source, job: SourceJob | None) -> WorkedOut:
        if not job:
            return WorkedOut(source.hours, max(_days(source, task)))
        has_lmax = job.hours and job.delta_db is not None and not job.is_average
        hours = _hours_of(job) if job.hours else source.hours
        return WorkedOut(hours, job.workday, job.level_dba if has_lmax else None, job.edited_db)

    return stale_levels(
        task, {name: worked_out(source, jobs.get(name)) for name, source in named_sources(task)}
    )


def _days(source: Source, task: Task) -> list[float]:
    """Return each length of day in which a source works."""
    days = {phase.workday or task.workday for phase in task.phases if belongs(source.phase, [phase])}
    return sorted(days) or [task.workday]

"""What the ``# JOB`` lines add to a task: its sources' hours, and the figures that may no longer fit."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from hicnom_py.common.decibels import level
from hicnom_py.common.text import listed
from hicnom_py.task.assumptions import BALANCE, LONG_DAY, Assumption, confirming
from hicnom_py.task.dat.jobs import SourceJob, former_jobs
from hicnom_py.task.groups import groups_of
from hicnom_py.task.hours import ALL_DAY, could_run_on, days_in, hours_as_note, hours_worked
from hicnom_py.task.model import Source, Task, belongs, named_sources, phase_key, source_points, with_sources
from hicnom_py.task.stale import ROUNDING_DB, WorkedOut, stale_levels, unmatched_vibration
from hicnom_py.task.subsources import gathered_intensity

_ROUNDING_LENGTH = 0.05
_MOST_NAMES = 4


def with_remembered_hours(task: Task, lines: Sequence[str]) -> Task:
    """Give each source that has no HOURS those of its ``# JOB`` lines, and note any whose day is in doubt."""
    jobs = former_jobs(task, lines)
    sources = []
    for name, source in named_sources(task):
        if source.hours is None and (job := jobs.get(name)) and job.hours and job.edited_db == 0:
            longest_day = days_in(source.phase, task.workday, task.phases)[-1]
            source = replace(source, hours=_hours_of(job, longest_day))
        sources.append(source)
    task = with_sources(task, sources)
    checks = (
        _edits,
        _sunk_sources,
        _edited_vibration,
        _long_traffic,
        _balanced_traffic,
        _shortfalls,
        _left_lying,
    )
    found = (assumption for check in checks for assumption in check(task, jobs))
    return replace(task, assumptions=(*task.assumptions, *found))


def _balanced(task: Task, jobs: dict[str, SourceJob]) -> Iterator[tuple[str, Source, Source]]:
    """Yield each balanced source that works, by name, with the source that it is balanced to."""
    sources = dict(named_sources(task))

    def works(name: str) -> bool:
        return bool(jobs[name].hours and gathered_intensity(sources[name]))

    for name, job in jobs.items():
        if job.balanced_to in jobs and job.production_yd3 and all(map(works, (name, job.balanced_to))):
            yield name, sources[name], sources[job.balanced_to]


def _shortfalls(task: Task, jobs: dict[str, SourceJob]) -> Iterator[Assumption]:
    """Production is balanced once, for one length of day. In another, or after an edit, it may not match."""

    def production(job: SourceJob, hours: float | str | None, day: float) -> float:
        worked_out = hours_worked(_hours_of(job), job.workday, job.workday)
        return job.production_yd3 * hours_worked(hours or _hours_of(job), job.workday, day) / worked_out

    for name, source, producer in _balanced(task, jobs):
        to = jobs[name].balanced_to
        for day in days_in(source.phase, task.workday, task.phases):
            made, moved = production(jobs[to], producer.hours, day), production(jobs[name], source.hours, day)
            if made and (shortfall_db := level(made / moved)) > ROUNDING_DB:
                yield Assumption(
                    BALANCE,
                    f"in a day of {day:g} hours, {name} is taken to move less than {to}, its producer",
                    "it may work harder, to keep up",
                    f"in hinput --edit, enter both afresh in that phase, or add {confirming(BALANCE)}",
                    sources=(name,),
                    allowance_db=shortfall_db,
                    workday=day,
                )


def _left_lying(task: Task, jobs: dict[str, SourceJob]) -> Iterator[Assumption]:
    """Traffic is balanced to one machine. But others beside it may produce what nothing carries away."""
    sources, served = dict(named_sources(task)), {job.balanced_to for job in jobs.values()}
    once_balanced = {name for each in task.assumptions if each.topic == BALANCE for name in each.sources}
    working = {
        name: job for name, job in jobs.items() if job.production_yd3 and gathered_intensity(sources[name])
    }
    unserved = [name for name, job in working.items() if job.delta_db is not None and name not in served]

    def together(*names: str) -> bool:
        groups = [set(map(phase_key, own)) for n in names if (own := groups_of(sources[n]))]
        shared = (all(belongs(sources[n].phase, [phase]) for n in names) for phase in task.phases)
        return (not groups or bool(set.intersection(*groups))) and (not task.phases or any(shared))

    for name, job in working.items():
        if job.delta_db is not None or not (job.balanced_to or name in once_balanced):
            continue
        spare = {other: jobs[other].production_yd3 for other in unserved if together(name, other)}
        carried = job.production_yd3 if job.balanced_to in jobs else 0.0
        if spare and (more_db := level((carried + sum(spare.values())) / job.production_yd3)) > ROUNDING_DB:
            yield Assumption(
                BALANCE,
                f"{name} is not balanced to what {listed(list(spare), _MOST_NAMES)} produces",
                "it may carry that too",
                f"in hinput --edit, give each producer its own hauling, or add {confirming(BALANCE)}",
                sources=(name,),
                allowance_db=more_db,
            )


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


def _hours_of(job: SourceJob, longest_day: float = 0.0) -> float | str:
    """Balanced traffic runs all day."""
    if job.all_day or (job.vehicles_per_hour is not None and job.balanced_to):
        return ALL_DAY
    return hours_as_note(job.hours, job.workday, bool(job.balanced_to), longest_day)


def _edits(task: Task, jobs: dict[str, SourceJob]) -> Iterator[Assumption]:
    """A source with no job may have been worked out for the longest day that it works in."""

    def worked_out(source: Source, job: SourceJob | None) -> WorkedOut:
        if not job or job.edited_db is None:
            return WorkedOut(source.hours, max(days_in(source.phase, task.workday, task.phases)))
        has_lmax = job.hours and job.delta_db is not None and not job.is_average
        hours = _hours_of(job) if job.hours else source.hours
        lmax = job.level_dba if has_lmax else None
        machines = 0.0 if job.delta_db is None else 1.0  # their count is in the level
        return WorkedOut(hours, job.workday, lmax, job.edited_db, machines, job.points)

    return stale_levels(
        task, {name: worked_out(source, jobs.get(name)) for name, source in named_sources(task)}
    )

"""Where the ``# JOB`` lines show that balanced sources may have more to do than their levels allow for."""

from collections.abc import Iterator

from hicnom_py.common.decibels import level
from hicnom_py.common.text import listed
from hicnom_py.task.assumptions import BALANCE, Assumption, confirming
from hicnom_py.task.dat.jobs import SourceJob, noted_hours
from hicnom_py.task.groups import groups_of
from hicnom_py.task.hours import days_in, hours_worked
from hicnom_py.task.model import Phase, Source, Task, belongs, named_sources, phase_key
from hicnom_py.task.stale import ROUNDING_DB
from hicnom_py.task.subsources import gathered_intensity

_MOST_NAMES = 4


def balance_assumptions(task: Task, jobs: dict[str, SourceJob]) -> Iterator[Assumption]:
    yield from _balanced_traffic(task, jobs)
    yield from _shortfalls(task, jobs)
    yield from _left_lying(task, jobs)
    yield from _producing_as_one(task, jobs)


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
        worked_out = hours_worked(noted_hours(job), job.workday, job.workday)
        return job.production_yd3 * hours_worked(hours or noted_hours(job), job.workday, day) / worked_out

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
    leading = (name for name, job in working.items() if job.delta_db is not None and not job.balanced_to)
    unserved = [name for name in leading if name not in served]

    def beside(road: Source) -> Iterator[dict[str, float]]:
        """Yield what is produced and not carried in each of a road's phases, and those that overlap it."""
        near = {n: jobs[n].production_yd3 for n in unserved if _may_work_together(road, sources[n])}
        if not task.phases:
            yield near
        for phase in (each for each in task.phases if near and belongs(road.phase, [each])):
            running = [p for p in task.phases if belongs(road.phase, [p]) and _share_dates(p, phase)]
            yield {name: made for name, made in near.items() if belongs(sources[name].phase, running)}

    for name, job in working.items():
        if job.delta_db is not None or not (job.balanced_to or name in once_balanced):
            continue
        spare = max(beside(sources[name]), key=lambda each: sum(each.values()), default={})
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


def _may_work_together(one: Source, other: Source) -> bool:
    first, second = (set(map(phase_key, groups_of(source))) for source in (one, other))
    return not (first and second and first.isdisjoint(second))


def _share_dates(one: Phase, other: Phase) -> bool:
    if not (one.start and one.end and other.start and other.end):
        return one == other
    return one.period == other.period and one.start <= other.end and other.start <= one.end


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


def _producing_as_one(task: Task, jobs: dict[str, SourceJob]) -> Iterator[Assumption]:
    for name, _, _ in _balanced(task, jobs):
        to = jobs[name].balanced_to
        if jobs[name].all_day and (machines := jobs[to].machines) > 1:
            yield Assumption(
                BALANCE,
                f"by the 1981 rules, {name} is balanced to just one of the {machines} machines of {to}",
                "it may carry what they all produce",
                f"run hinput --edit with --method corrected, or add {confirming(BALANCE)}",
                sources=(name,),
                allowance_db=level(machines),
            )

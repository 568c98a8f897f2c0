"""The assumptions that travel in a task file: its ``# ASSUMED`` lines, and those that reading it makes.

# ASSUMED TOPIC="dropped source" TAKEN="..." OTHER="..." STATE_WITH="..." ALLOWANCE=unknown
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from hicnom_py.common.decibels import level
from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import Range, read_number
from hicnom_py.common.text import listed, shorten
from hicnom_py.task.assumptions import Assumption, confirming
from hicnom_py.task.dat.jobs import SourceJob, former_jobs
from hicnom_py.task.dat.lines import Line, read_notes
from hicnom_py.task.hours import ALL_DAY, hours_as_note, on_time, record_day
from hicnom_py.task.model import Source, Task, belongs, named_sources, with_sources

MARK = "# ASSUMED "
_LINE = re.compile(r"\s*+#\s*+ASSUMED\s++(TOPIC=.*)")
_WORDS = ("TOPIC", "TAKEN", "OTHER", "STATE_WITH")
_KEYS = (*_WORDS, "SOURCES", "AT", "ALLOWANCE", "LMAX_ALLOWANCE", "RISE", "WITHIN")
_ROUNDING_DB = 0.1
_UNKNOWN = "unknown"
_PARTING = " | "  # between two sources' names


def assumed_notes(assumption: Assumption) -> dict[str, str | float]:
    """Return the notes of an assumption's line."""
    notes: dict[str, str | float] = dict(zip(_WORDS, assumption[:4], strict=True))
    notes["SOURCES"] = _PARTING.join(assumption.sources)
    notes["AT"] = " ".join(f"{value:z.12g}" for point in assumption.receivers for value in point)
    allowance = _UNKNOWN if assumption.allowance_db is None else assumption.allowance_db
    notes["LMAX_ALLOWANCE" if assumption.lmax_only else "ALLOWANCE"] = allowance
    notes["RISE"], notes["WITHIN"] = assumption.rise, assumption.within_hours
    return {key: value for key, value in notes.items() if value}


def assumption_on(line: str) -> Assumption | None:
    """Read an ``# ASSUMED`` line. One that is damaged could mean anything."""
    if not (found := _LINE.match(line)):
        return None
    with suppress(InputError, KeyError, ValueError):
        notes = read_notes(Line(0, line, "", "", found[1]), _KEYS, "")
        at = [read_number(word, "AT") for word in notes.get("AT", "").split()]
        allowance = notes.get("LMAX_ALLOWANCE", notes.get("ALLOWANCE", "0"))
        return Assumption(
            notes["TOPIC"],
            notes["TAKEN"],
            notes["OTHER"],
            notes["STATE_WITH"],
            sources=tuple(filter(None, notes.get("SOURCES", "").split(_PARTING))),
            receivers=tuple(zip(at[::2], at[1::2], strict=True)),
            allowance_db=None if allowance == _UNKNOWN else read_number(allowance, "", Range(0, 100)),
            lmax_only="LMAX_ALLOWANCE" in notes,
            rise=read_number(notes.get("RISE", "0"), "RISE", Range(0, 10_000)),
            within_hours=read_number(notes.get("WITHIN", "0"), "WITHIN", Range(0, 24)),
        )
    return Assumption(
        "damaged line",
        f"the line '{shorten(line.strip(), 80)}' cannot be read",
        "it recorded an assumption",
        "mend or delete it",
        allowance_db=None,
    )


def with_remembered_hours(task: Task, lines: Sequence[str]) -> Task:
    """Give each source that has no HOURS those of its ``# JOB`` lines, and note any whose day is in doubt."""
    jobs = former_jobs(task, lines)
    sources = []
    for name, source in named_sources(task):
        if source.hours is None and (job := jobs.get(name)) and job.hours and not job.edited_db:
            source = replace(source, hours=_hours_of(job))
        sources.append(source)
    task = with_sources(task, sources)
    found = (*_day_assumptions(task, jobs), *_balanced_traffic(jobs))
    return replace(task, assumptions=(*task.assumptions, *found))


def _balanced_traffic(jobs: dict[str, SourceJob]) -> Iterator[Assumption]:
    """Traffic is balanced over the whole day, but is loaded only while the machine that it serves works."""
    for name, job in jobs.items():
        loader = jobs.get(job.balanced_to)
        if job.vehicles_per_hour and loader and 0 < loader.hours < job.workday:
            yield Assumption(
                "balanced traffic",
                f"the traffic of {name} is taken as spread over the day",
                f"it may all pass in the {loader.hours:.3g} hours that {job.balanced_to} works",
                f"type its own hours and vehicles per hour, or add {confirming('balanced traffic')}",
                sources=(name,),
                within_hours=loader.hours,
            )


def _hours_of(job: SourceJob) -> float | str:
    """Balanced traffic runs all day."""
    if job.all_day or (job.vehicles_per_hour is not None and job.balanced_to):
        return ALL_DAY
    return hours_as_note(job.hours, job.workday, bool(job.balanced_to))


def _day_assumptions(task: Task, jobs: dict[str, SourceJob]) -> Iterator[Assumption]:
    """Yield the sources whose level may have been worked out for a longer day, or for fewer hours."""
    found: dict[tuple[float, float], dict[str, float]] = {}
    for name, source in named_sources(task):
        if source.hours is None:
            continue
        day = record_day(source.phase, task.workday, task.phases)
        hours, other, edited_db = source.hours, _longest_day(source, task), 0.0
        if (job := jobs.get(name)) and job.hours:
            hours, other, edited_db = _hours_of(job), job.workday, job.edited_db
        gain_db = level(on_time(source.hours, day, day) / on_time(hours, other, other))
        # A level that has been raised as well may already allow for it.
        if (gain_db := gain_db - max(edited_db, 0.0)) > _ROUNDING_DB:
            found.setdefault((day, other), {})[name] = gain_db
    for (day, other), gains in found.items():
        names = listed(list(gains))
        if other > day:
            assumption = Assumption(
                "working day",
                f"the level of {names} is taken as averaged over a day of {day:g} hours",
                f"it may have been worked out for one of {other:g}",
                f"derive it afresh with hinput --edit --workday, or add {confirming('working day')}",
            )
        else:
            assumption = Assumption(
                "edited hours",
                f"the level of {names} is taken as it stands, though its HOURS have been raised by hand",
                "the longer hours may have been meant to raise it",
                f"put them back and use CHANGE in hinput --edit, or add {confirming('edited hours')}",
            )
        yield assumption._replace(sources=tuple(gains), allowance_db=max(gains.values()))


def _longest_day(source: Source, task: Task) -> float:
    days = (phase.workday or task.workday for phase in task.phases if belongs(source.phase, [phase]))
    return max(days, default=task.workday)

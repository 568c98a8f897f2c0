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
from hicnom_py.task.dat.jobs import SourceJob, source_jobs
from hicnom_py.task.dat.lines import Line, read_notes
from hicnom_py.task.hours import ALL_DAY, on_time, record_day
from hicnom_py.task.model import Source, Task, belongs, named_sources, with_sources

MARK = "# ASSUMED "
_LINE = re.compile(r"\s*+#\s*+ASSUMED\s++(TOPIC=.*)")
_WORDS = ("TOPIC", "TAKEN", "OTHER", "STATE_WITH")
_KEYS = (*_WORDS, "SOURCES", "AT", "ALLOWANCE", "LMAX_ALLOWANCE", "RISE")
_UNKNOWN = "unknown"
_PARTING = " | "  # between two sources' names


def assumed_notes(assumption: Assumption) -> dict[str, str | float]:
    """Return the notes of an assumption's line."""
    notes: dict[str, str | float] = dict(zip(_WORDS, assumption[:4], strict=True))
    notes["SOURCES"] = _PARTING.join(assumption.sources)
    notes["AT"] = " ".join(f"{value:z.12g}" for point in assumption.receivers for value in point)
    allowance = _UNKNOWN if assumption.allowance_db is None else assumption.allowance_db
    notes["LMAX_ALLOWANCE" if assumption.lmax_only else "ALLOWANCE"] = allowance
    notes["RISE"] = assumption.rise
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
    jobs = source_jobs(task, lines, any_day=True)
    sources = []
    for name, source in named_sources(task):
        if source.hours is None and (job := jobs.get(name)) and job.hours:
            source = replace(source, hours=_hours_of(job))
        sources.append(source)
    task = with_sources(task, sources)
    return replace(task, assumptions=(*task.assumptions, *_day_assumptions(task, jobs)))


def _hours_of(job: SourceJob) -> float | str:
    """Balanced traffic runs all day, as do hours that stand for more machines."""
    balanced_traffic = job.vehicles_per_hour is not None and job.balanced_to
    return ALL_DAY if job.all_day or balanced_traffic or job.hours > job.workday else job.hours


def _day_assumptions(task: Task, jobs: dict[str, SourceJob]) -> Iterator[Assumption]:
    """Yield the sources whose level may have been averaged over a longer day than it is taken to be."""
    found: dict[tuple[float, float], dict[str, float]] = {}
    for name, source in named_sources(task):
        if source.hours is None:
            continue
        day = record_day(source.phase, task.workday, task.phases)
        other = jobs[name].workday if name in jobs else _longest_day(source, task)
        gain = on_time(source.hours, day, day) / on_time(source.hours, other, other)
        if gain > 1.001:
            found.setdefault((day, other), {})[name] = level(gain)
    for (day, other), gains in found.items():
        yield Assumption(
            "working day",
            f"the level of {listed(list(gains))} is taken as averaged over a day of {day:g} hours",
            f"it may have been worked out for one of {other:g}",
            f"derive it afresh with hinput --edit --workday, or add {confirming('working day')}",
            sources=tuple(gains),
            allowance_db=max(gains.values()),
        )


def _longest_day(source: Source, task: Task) -> float:
    days = (phase.workday or task.workday for phase in task.phases if belongs(source.phase, [phase]))
    return max(days, default=task.workday)

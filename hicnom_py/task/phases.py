"""A study's phases, alone and where they run together, each as a task of its own."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields, replace
from datetime import timedelta
from functools import cache
from itertools import pairwise
from typing import Any

from hicnom_py.common.errors import InputError, suggestion
from hicnom_py.common.text import listed, shorten
from hicnom_py.task.hours import amplified, period_gain, record_day
from hicnom_py.task.model import (
    EVERY_PHASE,
    MOST_PHASES,
    PERIODS,
    USUAL_PERIOD,
    AreaSource,
    LineSource,
    Phase,
    PointSource,
    Source,
    Task,
    belongs,
    named_sources,
    phase_key,
    phases_named,
    with_sources,
)
from hicnom_py.task.weekdays import EVERY_DAY, Span, Weekdays, read_weekdays

_DAY = timedelta(1)
_MOST_OVERLAPS = 200  # dates alone cannot make more, but DAYS can
_YEARS = (1900, 2200)


@dataclass(frozen=True, slots=True, kw_only=True)
class PhaseTask(Task):
    """What stands and works in one phase, or in several that run together.

    Each source's level is averaged over its own phase's day. Things keep the numbers that they have in the
    file, so that every message and index points to it.
    """

    name: str  # "A + B" for phases that run together
    period: str
    members: tuple[Phase, ...]
    spans: tuple[Span, ...]  # the days on which just these phases run
    source_numbers: tuple[int, ...]  # each from 1 within its kind, in the order of named_sources
    barrier_numbers: tuple[int, ...]
    whole: Task = field(repr=False, compare=False)


def whole_file(task: Task) -> Task:
    return task.whole if isinstance(task, PhaseTask) else task


def part_of(task: Task, whole: Task) -> PhaseTask:
    """Return a task that knows its file. With things taken out, it still stands on the file's ground."""
    if isinstance(task, PhaseTask):
        return replace(task, whole=whole)
    return PhaseTask(
        **{each.name: getattr(task, each.name) for each in fields(Task)},
        name="",
        period=USUAL_PERIOD,
        members=(),
        spans=(),
        source_numbers=tuple(source_numbers(task)),
        barrier_numbers=tuple(barrier_numbers(task)),
        whole=whole,
    )


def period_of(task: Task) -> str:
    return task.period if isinstance(task, PhaseTask) else USUAL_PERIOD


def phase_name(task: Task) -> str:
    return task.name if isinstance(task, PhaseTask) else ""


def members_of(task: Task) -> tuple[Phase, ...]:
    return task.members if isinstance(task, PhaseTask) else ()


def spans_of(task: Task) -> tuple[Span, ...]:
    """Return the dates on which a phase is worked, alone or not, or on which just some phases overlap."""
    members = members_of(task)
    if len(members) > 1 and isinstance(task, PhaseTask):
        return task.spans
    return tuple(Span(p.start, p.end, weekdays_of(p)) for p in members if p.start and p.end)


def weekdays_worked(task: Task) -> Weekdays:
    if spans := spans_of(task):
        return frozenset().union(*(span.weekdays_met() for span in spans))
    return EVERY_DAY.intersection(*map(weekdays_of, members_of(task)))


def weekdays_of(phase: Phase) -> Weekdays:
    return read_weekdays(phase.days, "DAYS") if phase.days else EVERY_DAY


def working_days(task: Task, source: Source) -> list[float]:
    """Return the length of a source's working day in a phase, or in each phase of an overlap that has it."""
    workday = whole_file(task).workday
    own = [phase.workday or workday for phase in members_of(task) if belongs(source.phase, [phase])]
    return own or [task.workday]


def period_gains(task: Task, hours: float) -> list[float]:
    """Return the ratio of each source's intensity in the loudest ``hours`` to that over the working day."""
    whole, gains = whole_file(task), []
    for _, source in named_sources(task):
        typed_for, days = record_day(source, whole), working_days(task, source)
        gains.append(period_gain(source, typed_for, days, hours) / period_gain(source, typed_for, days))
    return gains


def over_period(task: Task, hours: float | None) -> Task:
    """Return a phase with the levels of its loudest ``hours``: the same object, if they are the day's."""
    if hours is None or hours >= task.workday:
        return task
    sources = [source for _, source in named_sources(task)]
    louder = list(map(amplified, sources, period_gains(task, hours)))
    return task if louder == sources else with_sources(part_of(task, whole_file(task)), louder)


def with_only(task: Task, positions: Sequence[int]) -> Task:
    """Return a phase with some of its sources, which keep their names and numbers."""
    named, numbers = named_sources(task), source_numbers(task)
    part = replace(part_of(task, whole_file(task)), source_numbers=tuple(numbers[k] for k in positions))
    return with_sources(part, [replace(named[k][1], name=named[k][0]) for k in positions])


def barrier_numbers(task: Task) -> Sequence[int]:
    return task.barrier_numbers if isinstance(task, PhaseTask) else range(1, len(task.barriers) + 1)


def source_numbers(task: Task) -> Sequence[int]:
    if isinstance(task, PhaseTask):
        return task.source_numbers
    kinds = task.point_sources, task.line_sources, task.area_sources
    return [number for sources in kinds for number in range(1, len(sources) + 1)]


def check_declared(note: str, phases: Sequence[Phase]) -> None:
    declared = [phase.name for phase in phases]
    for name in phases_named(note):
        if phase_key(name) not in map(phase_key, declared):
            known = f"; the phases are {listed(declared)}" if declared else ""
            advice = (
                suggestion(name, declared) or f"{known}; declare it with a PHASE= line below the last record"
            )
            raise InputError(f"expected a declared phase, found '{shorten(name)}'{advice}")


def check_phase(phase: Phase, earlier: Sequence[Phase]) -> None:
    name, start, end = shorten(phase.name), phase.start, phase.end
    if len(earlier) >= MOST_PHASES:
        raise InputError(f"expected at most {MOST_PHASES} phases (the limit), found more")
    if (
        not phase.name.strip()
        or phase_key(phase.name) == phase_key(EVERY_PHASE)
        or set(";+") & set(phase.name)
    ):
        raise InputError(
            f"expected a phase's name other than {EVERY_PHASE}, with no ; or + in it, found '{name}'"
        )
    if any(phase_key(other.name) == phase_key(phase.name) for other in earlier):
        raise InputError(
            f"expected each phase to be declared once, found {name} twice; give one another name"
        )
    if (start is None) != (end is None):
        raise InputError(f"expected both FROM and TO for phase {name}, or neither, found only one")
    if start and end and end < start:
        raise InputError(
            f"expected phase {name} to end on or after its start, found FROM={start} TO={end}; "
            f"did you mean FROM={end} TO={start}?"
        )
    if start and end and not _YEARS[0] <= start.year <= end.year <= _YEARS[1]:
        raise InputError(
            f"expected years from {_YEARS[0]} to {_YEARS[1]} for phase {name}, found {start} to {end}"
        )
    weekdays = weekdays_of(phase)
    if start and end and not Span(start, end, weekdays).weekdays_met():
        raise InputError(
            f"expected phase {name} to have a working day, but none from {start} to {end} is {phase.days}"
        )


def phase_tasks(task: Task, name: str | None = None) -> list[Task]:
    """Return each phase and then each set that runs together, or the one named. With no phases, the task."""
    if name is None and not task.phases:
        return [task]
    spans = _spans(task.phases)
    sets = [*((phase,) for phase in task.phases), *(members for members in spans if len(members) > 1)]
    if name is not None:
        sets = [_set_named(name, sets)]
    elif len(sets) > MOST_PHASES + _MOST_OVERLAPS:
        raise InputError(
            f"expected at most {MOST_PHASES + _MOST_OVERLAPS} phases and overlaps (the limit), found "
            f"{len(sets):,}; take one at a time, with --phase"
        )
    return [running_together(task, members, spans.get(members, [])) for members in sets]


def running_beside(task: Task) -> list[Phase]:
    """Return the other phases that are worked on some day together with a phase or an overlap."""
    own = set(members_of(task))
    sets = (members for members in _spans(whole_file(task).phases) if own and own.issubset(members))
    return list(dict.fromkeys(phase for members in sets for phase in members if phase not in own))


def one_phase(task: Task, name: str | None) -> Task:
    """Return the phase named. The name may be left out only where there is no choice."""
    tasks = phase_tasks(task, name)
    if len(tasks) > 1:
        raise InputError(f"expected phase= to pick one of {listed(list(map(phase_name, tasks)))}, found None")
    return tasks[0]


def _joined(members: Sequence[Phase]) -> str:
    return " + ".join(phase.name for phase in members)


def _set_named(name: str, sets: list[tuple[Phase, ...]]) -> tuple[Phase, ...]:
    for members in sets:
        if sorted(phase_key(_joined(members)).split(" + ")) == sorted(phase_key(name).split(" + ")):
            return members
    names = list(map(_joined, sets))
    advice = suggestion(name, names) or (
        f"; the phases are {listed(names)}" if names else "; the file has none"
    )
    raise InputError(f"expected the name of a phase, found '{shorten(name)}'{advice}")


def _spans(phases: Sequence[Phase]) -> dict[tuple[Phase, ...], list[Span]]:
    """Cut the calendar wherever a phase starts or ends, and list the pieces under the phases that run."""
    pieces = sorted(
        (piece for period in PERIODS for piece in _pieces([p for p in phases if p.period == period])),
        key=lambda piece: piece[1][:2],
    )
    spans: dict[tuple[Phase, ...], list[Span]] = {}
    for members, span in pieces:
        spans.setdefault(members, []).append(span)
    return spans


def _pieces(phases: list[Phase]) -> Iterator[tuple[tuple[Phase, ...], Span]]:
    dated = [
        (phase, Span(phase.start, phase.end, weekdays_of(phase)))
        for phase in phases
        if phase.start and phase.end
    ]
    cuts = sorted({day for _, span in dated for day in (span.first, span.last + _DAY)})
    for first, following in pairwise(cuts):
        running = [(phase, span.weekdays) for phase, span in dated if span.first <= first <= span.last]
        worked: dict[tuple[Phase, ...], set[int]] = {}
        for weekday in sorted(Span(first, following - _DAY).weekdays_met()):
            if members := tuple(phase for phase, weekdays in running if weekday in weekdays):
                worked.setdefault(members, set()).add(weekday)
        for members, weekdays in worked.items():
            yield members, Span(first, following - _DAY, frozenset(weekdays))


def running_together(task: Task, members: tuple[Phase, ...], spans: Sequence[Span] = ()) -> PhaseTask:
    """Return what stands and works in one of a file's phases, or in several at once."""

    def over_its_day(source: Source) -> Source:
        if source.hours is None:
            return source
        days = [phase.workday or task.workday for phase in members if belongs(source.phase, [phase])]
        return amplified(source, period_gain(source, record_day(source, task), days))

    present = cache(lambda note: belongs(note, members))
    sources = [
        (k, over_its_day(replace(source, name=name)))
        for k, (name, source) in zip(source_numbers(task), named_sources(task), strict=True)
        if present(source.phase)
    ]
    barriers = [(k, barrier) for k, barrier in enumerate(task.barriers, 1) if present(barrier.phase)]
    names = {source.name for _, source in sources}
    common = {each.name: getattr(task, each.name) for each in fields(Task)}
    own: dict[str, Any] = {
        "point_sources": tuple(source for _, source in sources if isinstance(source, PointSource)),
        "line_sources": tuple(source for _, source in sources if isinstance(source, LineSource)),
        "area_sources": tuple(source for _, source in sources if isinstance(source, AreaSource)),
        "barriers": tuple(barrier for _, barrier in barriers),
        "workday": max(phase.workday or task.workday for phase in members),
        "cautions": tuple(caution for caution in task.cautions if caution[0] in names),
        "phases": (),
    }
    return PhaseTask(
        **common | own,
        name=_joined(members),
        period=members[0].period,
        members=members,
        spans=tuple(spans),
        source_numbers=tuple(k for k, _ in sources),
        barrier_numbers=tuple(k for k, _ in barriers),
        whole=task,
    )

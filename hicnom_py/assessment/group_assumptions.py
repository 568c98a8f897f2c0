"""What is taken for granted about plant that works in groups."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations, islice

from hicnom_py.acoustics.readings import OtherReading, changing, working_names
from hicnom_py.assessment.limits import Limits, OtherLimits
from hicnom_py.common.decibels import level
from hicnom_py.task.assumptions import Assumption, confirming
from hicnom_py.task.groups import differ_by_a_slip, group_names, groups_of
from hicnom_py.task.hours import amplified, on_time, record_day
from hicnom_py.task.model import (
    Phase,
    Source,
    Task,
    belongs,
    named_sources,
    phase_key,
    with_sources,
)
from hicnom_py.task.phases import (
    members_of,
    whole_file,
    working_days,
)

_MOST_GROUPS_FIRST = 8
_MOST_SLIPS = 8


def group_readings(task: Task, limits: Sequence[Limits]) -> Iterator[OtherReading]:
    yield from _turns(task, limits)
    yield from _shared_groups(task)
    yield from _misspelt_groups(task)


def _turns(task: Task, limits: Sequence[Limits]) -> Iterator[OtherReading]:
    """Only the loudest group counts. But groups that work part of a period could follow one another in it."""
    assumption = Assumption(
        "groups",
        "groups of plant are taken to work on different days, so that only the loudest counts",
        "they may take turns within the period that is judged",
        f"put those that work on one day in one GROUP, or add {confirming('groups')}",
    )
    whole, sources = whole_file(task), [source for _, source in named_sources(task)]
    if not any(map(groups_of, sources)):
        return
    for hours in dict.fromkeys(limit.hours for own in limits for limit in own.on_leq):
        alike = [Limits(tuple(limit for limit in own.on_leq if limit.hours == hours)) for own in limits]
        for phase in [[member] for member in members_of(task)] or [[]]:
            groups = {
                k: [*map(phase_key, groups_of(s))] for k, s in enumerate(sources) if belongs(s.phase, phase)
            }
            lasting: dict[str, float] = {}  # the fraction of the period that each group takes up
            for k, own in groups.items():
                typed_for = record_day(sources[k], whole)
                day = min(working_days(task, sources[k]))
                # A source of several groups shares its hours among them.
                share = on_time(sources[k].hours, typed_for, day, hours or day) / max(len(own), 1)
                lasting |= {group: max(lasting.get(group, 0.0), share) for group in own}
            for fractions in _sharing_a_period(lasting):
                gains = {k: max(map(fractions.__getitem__, own)) for k, own in groups.items() if own}
                yield OtherLimits(assumption, partial(_ungrouped, gains), level(len(lasting)), limits=alike)


def _shared_groups(task: Task) -> Iterator[OtherReading]:
    """A grouped source that overlapping phases share works only when all of them have its group at work."""
    members = members_of(task)

    def phases_of(source: Source) -> tuple[Phase, ...]:
        return tuple(phase for phase in members if belongs(source.phase, [phase]))

    def is_shared(source: Source) -> bool:
        return bool(groups_of(source)) and len(phases_of(source)) > 1

    grouped = [source for _, source in named_sources(task) if groups_of(source)]
    if len(set(map(phases_of, grouped))) < 2 or not (names := working_names(task, is_shared)):
        return
    assumption = Assumption(
        "groups",
        f"{names} is taken to stop while any of its phases has another group at work",
        "it may work on for one of them",
        f"give it one PHASE, or no GROUP, or add {confirming('groups')}",
    )
    for phase in members:

        def for_one_phase(source: Source, phase: Phase = phase) -> Source:
            return replace(source, phase=phase.name) if phase in phases_of(source) else source

        yield OtherReading(assumption, changing(is_shared, for_one_phase), level(len(members)))


def _misspelt_groups(task: Task) -> Iterator[OtherReading]:
    """Two names that differ by a slip make two groups, which never work together."""
    slips = (pair for pair in combinations(group_names(task), 2) if differ_by_a_slip(*pair))
    for one, other in islice(slips, _MOST_SLIPS):
        assumption = Assumption(
            "groups",
            f"{one} and {other} are taken as two groups, which never work together",
            "they may be one group, spelt in two ways",
            f"spell them alike, or add {confirming('groups')}",
        )

        def as_one(source: Source, one: str = one, other: str = other) -> Source:
            names = (one if phase_key(name) == phase_key(other) else name for name in groups_of(source))
            return replace(source, group=";".join(names))

        yield OtherReading(assumption, changing(lambda source: bool(groups_of(source)), as_one), level(2))


def _sharing_a_period(lasting: dict[str, float]) -> Iterator[dict[str, float]]:
    """Yield ways to fit the groups into one period, as the fraction of each one's work that falls in it.

    One group has all its time, and the others share what is left.
    """
    if len(lasting) < 2:
        return
    total = sum(lasting.values())
    firsts = [group for group in lasting if lasting[group] < 1][: _MOST_GROUPS_FIRST if total > 1 else 1]
    for first in firsts:
        yield dict.fromkeys(lasting, min((1 - lasting[first]) / (total - lasting[first]), 1.0)) | {first: 1.0}


def _ungrouped(gains: dict[int, float], task: Task) -> Task:
    sources = (source for _, source in named_sources(task))
    return with_sources(
        task, [replace(amplified(s, gains[k]), group="") if k in gains else s for k, s in enumerate(sources)]
    )

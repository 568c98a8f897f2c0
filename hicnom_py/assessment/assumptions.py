"""What a phase's limits and calendar take for granted, each with its other reading."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from hicnom_py.acoustics.assumptions import steady_sources
from hicnom_py.acoustics.readings import MOST_NAMES, OtherReading
from hicnom_py.assessment.criteria import Criteria
from hicnom_py.assessment.limits import SUFFIXES, Limits, ambient_in, own_limit, receiver_limits
from hicnom_py.assessment.rules import LEQ, METRICS
from hicnom_py.common.decibels import level
from hicnom_py.common.text import listed
from hicnom_py.task.assumptions import Assumption, confirming, is_stated
from hicnom_py.task.hours import amplified, on_time, record_day
from hicnom_py.task.model import (
    PERIODS,
    USES,
    Phase,
    Task,
    belongs,
    named_sources,
    phase_key,
    receiver_label,
    with_sources,
)
from hicnom_py.task.phases import (
    members_of,
    over_period,
    part_of,
    period_of,
    phase_tasks,
    running_together,
    weekdays_of,
    weekdays_worked,
    whole_file,
    working_days,
)
from hicnom_py.task.weekdays import EVERY_DAY, WEEKEND

_AFTER_HOURS = {
    "night": re.compile(
        r"night|\bnoct|\bnoche|\bnuit|out.of.hours|after.hours|\b24.?(?:h|7)"
        r"|\b(?:\d\d?(?:[:.]\d\d)?\s?pm|(?:19|2[0-3])[:.h]?[03]0)\s?(?:-|\u2013|to)\s?(?:\d\d?(?:[:.]\d\d)?\s?am|0\d)",
        re.IGNORECASE,
    ),
    "evening": re.compile(r"evening", re.IGNORECASE),
}
_LONGEST_HOURS = {"evening": 12, "night": 15}  # of day work that ends before each: from 7 to 19, or to 22
_MOST_GROUPS_FIRST = 8
_DROWNED_DB = 10.0  # a phase this far under its limit adds too little to reverse another's verdict alone


@dataclass(frozen=True)
class OtherLimits(OtherReading):
    """A reading that gives each receiver other limits."""

    limits: Sequence[Limits] = ()


def limit_readings(task: Task, criteria: Criteria, limits: Sequence[Limits]) -> Iterator[OtherReading]:
    yield from _period(task, criteria)
    yield from _long_day(task, criteria)
    yield from _own_limits(task, criteria, limits)
    yield from _uses(task, criteria)
    yield from _averaging_time(task, criteria, limits)
    yield from _replaced_limits(task, criteria, limits)
    yield from _turns(task, limits)
    yield from _undated(task)
    yield from _weekdays(task, criteria)


def _labels(task: Task, receivers: Sequence[int]) -> str:
    return listed([receiver_label(task, k) for k in receivers], MOST_NAMES)


def _phase_line(task: Task) -> str:
    return "to its PHASE line" if members_of(task) else "on a line PHASE=Work at the end of the file"


def _period(task: Task, criteria: Criteria) -> Iterator[OtherReading]:
    """Work with no PERIOD is judged by day.

    That is in question if its name, or an unused limit, says night.
    """
    whole, members = whole_file(task), members_of(task)
    unstated = [phase.name for phase in members if not is_stated(phase.period)]
    if members and not unstated:
        return
    called = " ".join(unstated or [task.title])
    for period, words in _AFTER_HOURS.items():
        note, named = "limit" + SUFFIXES[period], bool(words.search(called))
        unused = all(phase.period != period for phase in whole.phases) and any(
            getattr(receiver, note) is not None for receiver in task.receivers
        )
        if named or unused:
            subject = (
                f"phase {listed(unstated)} has no PERIOD, and" if members else "with no phases, the work"
            )
            assumption = Assumption(
                "period",
                f"{subject} is judged by day",
                f"it may be {period} work, "
                + ("as its name suggests" if named else f"since no phase uses {note.upper()}"),
                f"add PERIOD={period} or PERIOD=day {_phase_line(task)}",
            )
            yield OtherLimits(assumption, limits=receiver_limits(_in_period(task, period), criteria))


def _in_period(task: Task, period: str) -> Task:
    return replace(part_of(task, whole_file(task)), period=period)


def _long_day(task: Task, criteria: Criteria) -> Iterator[OtherReading]:
    """A working day can be too long to lie within the day, whatever its PERIOD says."""
    for period, longest in _LONGEST_HOURS.items():
        if period_of(task) == PERIODS[0] and task.workday > longest:
            assumption = Assumption(
                "long day",
                f"a working day of {task.workday:g} hours is judged by the day's limits alone",
                "it may run into the evening or the night",
                f"make those hours a phase with its own PERIOD, or add {confirming('long day')}",
            )
            yield OtherLimits(assumption, limits=receiver_limits(_in_period(task, period), criteria))


def _own_limits(task: Task, criteria: Criteria, limits: Sequence[Limits]) -> Iterator[OtherReading]:
    """A receiver's own limit wins, even over criteria that are stricter at night or at weekends."""
    period = period_of(task)
    noted = [k for k, receiver in enumerate(task.receivers) if own_limit(receiver, period) is not None]
    if not noted:
        return
    general = receiver_limits(task, criteria, own_notes=False)
    by_day = receiver_limits(_in_period(task, PERIODS[0]), criteria, own_notes=False)
    note = "limit" + SUFFIXES[period]
    if plain := [k for k in noted if getattr(task.receivers[k], note) is None]:
        assumption = Assumption(
            f"{period} limit",
            f"the plain LIMIT at receiver {_labels(task, plain)} is taken to hold for {period} work too",
            f"it may be for the day, with a stricter limit for the {period}",
            f"give it a {note.upper()}",
        )
        yield OtherLimits(assumption, limits=general, receivers=[k for k in plain if general[k] != by_day[k]])

    def some_days(k: int) -> bool:
        rules = criteria.rules.get((task.receivers[k].use or USES[0], period, LEQ), ())
        return any(rule.weekdays != EVERY_DAY for rule in rules)

    if weekdays_worked(task) & WEEKEND and (varying := list(filter(some_days, noted))):
        assumption = Assumption(
            "weekend limit",
            f"the own limit of receiver {_labels(task, varying)} is taken to hold on every day of the week",
            "it may be for weekdays, leaving the criteria for Saturdays and Sundays",
            f"add DAYS=Mon-Fri {_phase_line(task)}, or add {confirming('weekend limit')}",
        )

        def weekend(k: int) -> Limits:
            return Limits(tuple(limit for limit in general[k].on_leq if limit.weekdays <= WEEKEND))

        yield OtherLimits(assumption, limits=list(map(weekend, range(len(limits)))), receivers=varying)


def _uses(task: Task, criteria: Criteria) -> Iterator[OtherReading]:
    def rules(use: str) -> list[object]:
        return [criteria.rules.get((use, period_of(task), metric)) for metric in METRICS]

    unstated = [k for k, receiver in enumerate(task.receivers) if not receiver.use]
    if not unstated:
        return
    assumption = Assumption(
        "use",
        f"receiver {_labels(task, unstated)} has no USE, and is taken as {USES[0]}",
        "another use has other limits",
        f"give each a USE: {', '.join(USES)}",
    )
    for use in USES[1:]:
        if rules(use) != rules(USES[0]):
            receivers = tuple(replace(r, use=use) if not r.use else r for r in task.receivers)
            other = receiver_limits(replace(task, receivers=receivers), criteria)
            yield OtherLimits(assumption, limits=other, receivers=unstated)


def _averaging_time(task: Task, criteria: Criteria, limits: Sequence[Limits]) -> Iterator[OtherReading]:
    shortest = min((limit.hours for own in limits for limit in own.on_leq if limit.hours), default=None)
    if shortest:
        yield from steady_sources(task, judged_over=shortest)
    if task.limit_hours:
        return
    period, general = period_of(task), receiver_limits(task, criteria, own_notes=False)
    plain, others = False, list(limits)
    for k, receiver in enumerate(task.receivers):
        if own_limit(receiver, period) is None:
            rules = criteria.rules.get((receiver.use or USES[0], period, LEQ), ())
            plain |= any(not rule.hours and rule.limit(ambient_in(receiver, period)) for rule in rules)
            continue
        plain = True
        if hours := min((limit.hours for limit in general[k].on_leq if limit.hours), default=None):
            others[k] = Limits((limits[k].on_leq[0]._replace(hours=hours),))
    if plain and over_period(task, 0.25) is not task:
        assumption = Assumption(
            "averaging time",
            "a limit with no hours of its own is taken as an average over the working day",
            "over a shorter time, plant that works part of the day is louder",
            "add LIMIT_HOURS=, such as 1 or 0.25",
        )
        yield OtherLimits(assumption, limits=others) if others != list(limits) else OtherReading(assumption)


def _replaced_limits(task: Task, criteria: Criteria, limits: Sequence[Limits]) -> Iterator[OtherReading]:
    """A limit replaces a more general one, even one over other hours, which may be meant to hold as well."""
    every = receiver_limits(
        task, criteria._replace(rules=criteria.by_hours or criteria.rules), own_notes=False
    )
    others = [
        Limits(
            tuple(limit for limit in general.on_leq if all(limit.hours != each.hours for each in own.on_leq))
        )
        for own, general in zip(limits, every, strict=True)
    ]
    if some := [k for k, other in enumerate(others) if other.on_leq]:
        assumption = Assumption(
            "replaced limit",
            f"the limit at receiver {_labels(task, some)} is taken to replace a more general one over "
            "other hours",
            "both may hold",
            "give both as rows of the criteria for its use and period, or add "
            f"{confirming('replaced limit')}",
        )
        yield OtherLimits(assumption, limits=others, receivers=some)


def _turns(task: Task, limits: Sequence[Limits]) -> Iterator[OtherReading]:
    """Only the loudest group counts. But groups that work part of a period could follow one another in it."""
    assumption = Assumption(
        "groups",
        "groups of plant are taken to work on different days, so that only the loudest counts",
        "they may take turns within the period that is judged",
        f"put those that work on one day in one GROUP, or add {confirming('groups')}",
    )
    whole, sources = whole_file(task), [source for _, source in named_sources(task)]
    if not any(source.group for source in sources):
        return
    for hours in dict.fromkeys(limit.hours for own in limits for limit in own.on_leq):
        alike = [Limits(tuple(limit for limit in own.on_leq if limit.hours == hours)) for own in limits]
        for phase in [[member] for member in members_of(task)] or [[]]:
            groups = {
                k: phase_key(s.group) for k, s in enumerate(sources) if s.group and belongs(s.phase, phase)
            }
            lasting: dict[str, float] = {}  # the fraction of the period that each group takes up
            for k, group in groups.items():
                typed_for, day = (
                    record_day(sources[k].phase, whole.workday, whole.phases),
                    min(working_days(task, sources[k])),
                )
                lasting[group] = max(
                    lasting.get(group, 0.0), on_time(sources[k].hours, typed_for, day, hours or day)
                )
            for fractions in _sharing_a_period(lasting):
                gains = {k: fractions[group] for k, group in groups.items()}
                yield OtherLimits(assumption, partial(_ungrouped, gains), level(len(lasting)), limits=alike)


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


def _undated(task: Task) -> Iterator[OtherReading]:
    """Phases with no dates are taken to follow one another. That is in question if others have dates."""
    whole, members = whole_file(task), members_of(task)
    alike = [phase for phase in whole.phases if phase.period == period_of(task)]
    undated = [phase for phase in alike if not phase.start]
    if not (members and undated and alike[1:]):
        return
    assumption = Assumption(
        "dates",
        f"phase {listed([phase.name for phase in undated], MOST_NAMES)} has no dates, and is taken to "
        "run alone",
        "it may run together with other phases",
        f"give it FROM and TO dates, or add {confirming('dates')}",
    )
    yield OtherReading(assumption)
    if len(undated) == len(alike):
        return
    dated: list[tuple[Phase, ...]] = [members]
    if not members[0].start:
        dated = [own for own in map(members_of, phase_tasks(whole)) if own[0].start and own[0] in alike]
    meetings = dict.fromkeys(
        (*some, *others)
        for some in dated
        for weekday in sorted(EVERY_DAY.intersection(*map(weekdays_of, (*some, *members))))
        if (others := [phase for phase in undated if weekday in weekdays_of(phase)])
    )
    for phases in meetings:
        yield OtherReading(assumption, partial(_together, phases), _DROWNED_DB)


def _together(phases: tuple[Phase, ...], task: Task) -> Task:
    return replace(running_together(whole_file(task), phases), receivers=task.receivers)


def _weekdays(task: Task, criteria: Criteria) -> Iterator[OtherReading]:
    """Taking every day as worked can only be on the safe side."""
    whole = whole_file(task)
    by_day_of_week = any(rule.weekdays != EVERY_DAY for rules in criteria.rules.values() for rule in rules)
    names = [phase.name for phase in whole.phases if not phase.days and (phase.start or by_day_of_week)]
    if names or (by_day_of_week and not whole.phases):
        assumption = Assumption(
            "days",
            f"{f'phase {listed(names, MOST_NAMES)}' if names else 'the job'} is taken to work all seven "
            "days of the week",
            "it may work fewer",
            f"add DAYS=Mon-Fri, or the like, {_phase_line(task)}",
        )
        yield OtherReading(assumption)

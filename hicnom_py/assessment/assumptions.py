"""What a phase's limits and calendar take for granted, each with its other reading."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from hicnom_py.acoustics.assumptions import OtherReading, steady_sources
from hicnom_py.assessment.criteria import Criteria
from hicnom_py.assessment.limits import SUFFIXES, Limits, ambient_in, own_limit, receiver_limits
from hicnom_py.assessment.rules import LEQ, METRICS
from hicnom_py.common.text import listed
from hicnom_py.task.assumptions import Assumption, confirming, is_stated
from hicnom_py.task.model import PERIODS, USES, Phase, Task, receiver_label
from hicnom_py.task.phases import (
    members_of,
    over_period,
    part_of,
    period_of,
    phase_tasks,
    running_together,
    whole_file,
)
from hicnom_py.task.weekdays import EVERY_DAY, WEEKEND

_MOST_NAMES = 4
_AFTER_HOURS = {
    "night": re.compile(r"night|\bnoct|\bnoche|\bnuit|out.of.hours|after.hours|\b24.?(?:h|7)", re.IGNORECASE),
    "evening": re.compile(r"evening", re.IGNORECASE),
}
_DROWNED_DB = 10.0  # a phase this far under its limit adds too little to reverse another's verdict alone


@dataclass(frozen=True)
class OtherLimits(OtherReading):
    """A reading that leaves the levels as they are, and gives each receiver other limits."""

    limits: Sequence[Limits] = ()


def limit_readings(task: Task, criteria: Criteria, limits: Sequence[Limits]) -> Iterator[OtherReading]:
    yield from _period(task, criteria)
    yield from _own_limits(task, criteria, limits)
    yield from _uses(task, criteria)
    yield from _averaging_time(task, criteria, limits)
    yield from _undated(task)
    yield from _weekdays(task, criteria)


def _labels(task: Task, receivers: Sequence[int]) -> str:
    return listed([receiver_label(task, k) for k in receivers], _MOST_NAMES)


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
            line = "to its PHASE line" if members else "on a line PHASE=Work at the end of the file"
            assumption = Assumption(
                "period",
                f"{subject} is judged by day",
                f"it may be {period} work, "
                + ("as its name suggests" if named else f"since no phase uses {note.upper()}"),
                f"add PERIOD={period} or PERIOD=day {line}",
            )
            yield OtherLimits(
                assumption, limits=receiver_limits(replace(part_of(task, whole), period=period), criteria)
            )


def _own_limits(task: Task, criteria: Criteria, limits: Sequence[Limits]) -> Iterator[OtherReading]:
    """A receiver's own limit wins, even over criteria that are stricter at night or at weekends."""
    period = period_of(task)
    noted = [k for k, receiver in enumerate(task.receivers) if own_limit(receiver, period) is not None]
    if not noted:
        return
    general = receiver_limits(task, criteria, own_notes=False)
    by_day = receiver_limits(
        replace(part_of(task, whole_file(task)), period=PERIODS[0]), criteria, own_notes=False
    )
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

    if varying := list(filter(some_days, noted)):
        assumption = Assumption(
            "weekend limit",
            f"the own limit of receiver {_labels(task, varying)} is taken to hold on every day of the week",
            "it may be for weekdays, leaving the criteria for Saturdays and Sundays",
            f"leave those days out of the phase's DAYS, or add {confirming('weekend limit')}",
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


def _undated(task: Task) -> Iterator[OtherReading]:
    """Phases with no dates are taken to follow one another. That is in question if others have dates."""
    whole, members = whole_file(task), members_of(task)
    alike = [phase for phase in whole.phases if phase.period == period_of(task)]
    undated = [phase for phase in alike if not phase.start]
    if not (members and undated and alike[1:]):
        return
    assumption = Assumption(
        "dates",
        f"phase {listed([phase.name for phase in undated], _MOST_NAMES)} has no dates, and is taken to "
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
    for some in dated:

        def together(task: Task, phases: tuple[Phase, ...] = (*some, *undated)) -> Task:
            return replace(running_together(whole, phases), receivers=task.receivers)

        yield OtherReading(assumption, together, _DROWNED_DB)


def _weekdays(task: Task, criteria: Criteria) -> Iterator[OtherReading]:
    """Taking every day as worked can only be on the safe side."""
    whole = whole_file(task)
    by_day_of_week = any(rule.weekdays != EVERY_DAY for rules in criteria.rules.values() for rule in rules)
    names = [phase.name for phase in whole.phases if not phase.days and (phase.start or by_day_of_week)]
    if names or (by_day_of_week and not whole.phases):
        assumption = Assumption(
            "days",
            f"{f'phase {listed(names, _MOST_NAMES)}' if names else 'the job'} is taken to work all seven "
            "days of the week",
            "it may work fewer",
            "add DAYS=Mon-Fri, or the like, to its PHASE line",
        )
        yield OtherReading(assumption)

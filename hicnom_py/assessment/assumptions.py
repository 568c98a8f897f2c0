"""What a phase's limits take for granted, each with its other reading."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from hicnom_py.acoustics.assumptions import steady_sources
from hicnom_py.acoustics.readings import MOST_NAMES, OtherReading
from hicnom_py.assessment.criteria import Criteria
from hicnom_py.assessment.limits import (
    SUFFIXES,
    Limit,
    Limits,
    OtherLimits,
    ambient_in,
    own_limit,
    receiver_limits,
)
from hicnom_py.assessment.rules import LEQ, METRICS, Rule
from hicnom_py.assessment.schedule_assumptions import (
    calendar_readings,
    in_period,
    on_phase_line,
    period_readings,
)
from hicnom_py.common.text import listed
from hicnom_py.task.assumptions import Assumption, confirming
from hicnom_py.task.model import (
    PERIODS,
    USES,
    Task,
    receiver_label,
)
from hicnom_py.task.phases import (
    over_period,
    period_of,
    weekdays_worked,
)
from hicnom_py.task.weekdays import EVERY_DAY, WEEKEND


def limit_readings(task: Task, criteria: Criteria, limits: Sequence[Limits]) -> Iterator[OtherReading]:
    yield from period_readings(task, criteria)
    yield from _own_limits(task, criteria, limits)
    yield from _uses(task, criteria)
    yield from _averaging_time(task, criteria, limits)
    yield from _replaced_limits(task, criteria, limits)
    yield from calendar_readings(task, criteria, limits)


def _labels(task: Task, receivers: Sequence[int]) -> str:
    return listed([receiver_label(task, k) for k in receivers], MOST_NAMES)


def _own_limits(task: Task, criteria: Criteria, limits: Sequence[Limits]) -> Iterator[OtherReading]:
    """A receiver's own limit wins, even over criteria that are stricter at night or at weekends."""
    period = period_of(task)
    noted = [k for k, receiver in enumerate(task.receivers) if own_limit(receiver, period) is not None]
    if not noted:
        return
    general = receiver_limits(task, criteria, own_notes=False)
    by_day = receiver_limits(in_period(task, PERIODS[0]), criteria, own_notes=False)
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
            f"add {confirming('weekend limit')}, or DAYS=Mon-Fri {on_phase_line(task)} if that is so",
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
        f"with no USE, {USES[0]} use is taken for receiver {_labels(task, unstated)}",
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
        yield from _unused_limit_hours(task, criteria, limits)
        return
    period, general = period_of(task), receiver_limits(task, criteria, own_notes=False)
    plain, others = False, receiver_limits(task, _with_blank_hours_filled(criteria))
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
        if others == list(limits):
            yield OtherReading(assumption)
        else:  # the replaced limit is over those hours too
            yield OtherLimits(assumption, limits=others, adds_up=False)


def _with_blank_hours_filled(criteria: Criteria) -> Criteria:
    """A row with no hours may be meant over those of the others, unless one of those is for its own days."""
    on_leq = {key: rules for key, rules in criteria.rules.items() if key[2] == LEQ}
    hours = min((rule.hours for rules in on_leq.values() for rule in rules if rule.hours), default=None)

    def filled(rules: Sequence[Rule]) -> tuple[Rule, ...]:
        timed = [rule.weekdays for rule in rules if rule.hours]
        return tuple(rule if rule.weekdays in timed else rule._replace(hours=hours) for rule in rules)

    return criteria._replace(
        rules={**criteria.rules, **{key: filled(rules) for key, rules in on_leq.items()}}
    )


def _unused_limit_hours(task: Task, criteria: Criteria, limits: Sequence[Limits]) -> Iterator[OtherReading]:
    """Criteria keep their own hours. If every row has others, LIMIT_HOURS may have been meant for them."""
    rules = [rule for (_, _, metric), own in criteria.rules.items() if metric == LEQ for rule in own]
    noted = any(own_limit(receiver, period) is not None for receiver in task.receivers for period in PERIODS)
    if rules and not noted and all(rule.hours and rule.hours != task.limit_hours for rule in rules):
        assumption = Assumption(
            "averaging time",
            f"the criteria keep their own hours, so the limit hours of {task.limit_hours:g} are not used",
            "their levels may be meant over those hours",
            "give a plain level or criteria with those hours, or leave out LIMIT_HOURS and --hours",
        )
        others = [
            Limits(tuple(each._replace(hours=task.limit_hours) for each in own.on_leq)) for own in limits
        ]
        yield OtherLimits(assumption, limits=others)


def _replaced_limits(task: Task, criteria: Criteria, limits: Sequence[Limits]) -> Iterator[OtherReading]:
    """A limit replaces a more general one, even one over other hours, which may be meant to hold as well."""
    every = receiver_limits(
        task, criteria._replace(rules=criteria.by_hours or criteria.rules), own_notes=False
    )

    def is_replaced(limit: Limit, own: Limits) -> bool:
        """Whether on some of its days the receiver has no limit over those hours."""
        return bool(
            limit.weekdays.difference(*(each.weekdays for each in own.on_leq if each.hours == limit.hours))
        )

    others = [
        Limits(tuple(limit for limit in general.on_leq if is_replaced(limit, own)))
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

"""What is taken for granted about when the work is done: its period, its dates, and what runs together."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from hicnom_py.acoustics.readings import MOST_NAMES, OtherReading, changing, working_names
from hicnom_py.assessment.criteria import Criteria
from hicnom_py.assessment.group_assumptions import group_readings
from hicnom_py.assessment.limits import SUFFIXES, Limits, OtherLimits, receiver_limits
from hicnom_py.common.text import listed
from hicnom_py.task.assumptions import LONG_DAY, Assumption, confirming, is_stated
from hicnom_py.task.hours import ALL_DAY, SHORTEST_PERIOD, amplified, days_of_work, record_day
from hicnom_py.task.model import (
    PERIODS,
    Phase,
    Source,
    Task,
    named_sources,
    with_sources,
)
from hicnom_py.task.phases import (
    members_of,
    part_of,
    period_of,
    phase_name,
    phase_tasks,
    running_beside,
    running_together,
    spans_of,
    weekdays_of,
    whole_file,
    with_only,
)
from hicnom_py.task.weekdays import EVERY_DAY

_AFTER_HOURS = {
    "night": re.compile(
        r"(?<!k)(?<!fort)night(?!ingale)|\bnoct|\bnoche|\bnuit|out.of.hours|after.hours|\b24.?(?:h|7)"
        r"|\b(?:\d\d?(?:[:.]\d\d)?\s?pm|(?:19|2[0-3])[:.h]?[03]0)\s?(?:-|\u2013|to)\s?(?:\d\d?(?:[:.]\d\d)?\s?am|0\d)",
        re.IGNORECASE,
    ),
    "evening": re.compile(r"evening", re.IGNORECASE),
}
# The most hours that work in one period can last and not reach another.
_LONGEST_HOURS = {
    ("day", "evening"): 12,  # from 7 to 19
    ("day", "night"): 15,  # from 7 to 22
    ("evening", "night"): SHORTEST_PERIOD,
    ("evening", "day"): 12,  # from 19 to 7
    ("night", "day"): 12,
    ("night", "evening"): 12,
}
_DROWNED_DB = 10.0  # a phase this far under its limit adds too little to reverse another's verdict alone


def period_readings(task: Task, criteria: Criteria) -> Iterator[OtherReading]:
    yield from _period(task, criteria)
    yield from _long_day(task, criteria)


def calendar_readings(task: Task, criteria: Criteria, limits: Sequence[Limits]) -> Iterator[OtherReading]:
    yield from group_readings(task, limits)
    yield from _undated(task)
    yield from _weekdays(task, criteria)


def on_phase_line(task: Task) -> str:
    return "to its PHASE line" if members_of(task) else "on a line PHASE=Work at the end of the file"


def _period(task: Task, criteria: Criteria) -> Iterator[OtherReading]:
    """Work with no PERIOD is judged by day.

    That is listed if it decides a limit, and is in question if a name, or an unused limit, says night.
    """
    whole, members = whole_file(task), members_of(task)
    unstated = [phase.name for phase in members if not is_stated(phase.period)]
    if members and not unstated:
        return

    def assumption(period: str, why: str, names: list[str]) -> Assumption:
        subject = f"phase {listed(names)} has no PERIOD, and" if members else "with no phases, the work"
        advice = f"add PERIOD={period} or PERIOD=day {on_phase_line(task)}"
        return Assumption("period", f"{subject} is judged by day", f"it may be {period} work{why}", advice)

    in_question = False
    for period, words in _AFTER_HOURS.items():
        no_such_phase = all(phase.period != period for phase in whole.phases)
        # The title speaks for every phase, unless one of them accounts for it.
        called = " ".join([*unstated, task.title if no_such_phase else ""])
        note, named = "limit" + SUFFIXES[period], bool(words.search(called))
        unused = no_such_phase and any(getattr(receiver, note) is not None for receiver in task.receivers)
        if named or unused:
            why = ", as its name or the title suggests" if named else f", since no phase uses {note.upper()}"
            limits, in_question = receiver_limits(in_period(task, period), criteria), True
            yield OtherLimits(assumption(period, why, unstated), limits=limits)
    if not in_question and criteria.differ_by_period:
        yield OtherReading(assumption("night", "", [p.name for p in whole.phases if not is_stated(p.period)]))


def in_period(task: Task, period: str) -> Task:
    return replace(part_of(task, whole_file(task)), period=period)


def _long_day(task: Task, criteria: Criteria) -> Iterator[OtherReading]:
    """A working day, or one source's hours, can be too long to lie within the phase's PERIOD."""
    period = period_of(task)
    other = f"it may run into the {' or the '.join(each for each in PERIODS if each != period)}"
    advice = f"make those hours a phase with its own PERIOD, or add {confirming(LONG_DAY)}"
    longest_hours = {later: hours for (own, later), hours in _LONGEST_HOURS.items() if own == period}
    typed = {name: a.within_hours for a in task.assumptions if a.topic == LONG_DAY for name in a.sources}

    def lasts_over(longest: float, source: Source) -> bool:
        hours = typed.get(source.name, source.hours)
        return isinstance(hours, float | int) and hours > longest

    for later, longest in longest_hours.items():
        runs_on = partial(lasts_over, longest)
        if task.workday > longest:
            taken = f"a working day of {task.workday:g} hours is judged by the {period}'s limits alone"
            change = None
        elif working_names(task, runs_on):
            names = working_names(task, partial(lasts_over, min(longest_hours.values())))
            taken = f"the long hours of {names} are taken to fit within the working day"
            change = partial(_running_on, runs_on)
        else:
            continue
        limits = receiver_limits(in_period(task, later), criteria)
        assumption = Assumption(LONG_DAY, taken, other, advice)
        yield OtherLimits(assumption, change, math.inf, limits=limits)
        for phases in _later_phases(task, later):
            joined = partial(_with_later_work, phases, runs_on if change else None)
            yield OtherLimits(assumption, joined, math.inf, limits=limits)


def _later_phases(task: Task, period: str) -> list[tuple[Phase, ...]]:
    """Return the phases and overlaps of a later period that are worked on some date of this phase."""
    own = spans_of(task)
    later = (each for each in phase_tasks(whole_file(task)) if period_of(each) == period) if own else ()
    return [members_of(each) for each in later if any(a.meets(b) for a in own for b in spans_of(each))]


def _with_later_work(phases: tuple[Phase, ...], these: Callable[[Source], bool] | None, task: Task) -> Task:
    """Return the later phases, with this one's work running on into them: all of it, or some sources."""
    early, later = _running_on(these, task) if these else task, _together(phases, task)
    names = {name for name, _ in named_sources(later)}
    joining = [replace(source, name=name) for name, source in named_sources(early) if name not in names]
    both = _together((*members_of(task), *phases), task)
    return with_sources(both, [*joining, *(source for _, source in named_sources(later))])


def _running_on(these: Callable[[Source], bool], task: Task) -> Task:
    """Return a phase after hours: one machine of each of some sources, at work all the time."""
    whole = whole_file(task)

    def one_machine(source: Source) -> Source:
        day = record_day(source, whole)
        return replace(amplified(source, 1 / days_of_work(source.hours or day, day)), hours=ALL_DAY)

    task = with_only(task, [k for k, (_, source) in enumerate(named_sources(task)) if these(source)])
    return changing(these, one_machine)(task)


def _undated(task: Task) -> Iterator[OtherReading]:
    """Phases with no dates are taken to follow one another. That is in question if others have dates."""
    whole, members = whole_file(task), members_of(task)
    alike = [phase for phase in whole.phases if phase.period == period_of(task)]
    undated = [phase for phase in alike if not phase.start]
    if not (members and undated and alike[1:]):
        return
    names = listed([phase.name for phase in undated], MOST_NAMES)
    subject = f"phases {names} have no dates, and each" if undated[1:] else f"phase {names} has no dates, and"
    assumption = Assumption(
        "dates",
        f"{subject} is taken to run alone",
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


def overlap_readings(task: Task) -> Iterator[OtherReading]:
    """Yield what is left out when just one phase is asked for."""
    if others := running_beside(task):
        names = listed([phase.name for phase in others], MOST_NAMES)
        assumption = Assumption(
            "overlap",
            f"phase {phase_name(task)} is judged without {names}, with which it shares some days",
            "together they are louder",
            "leave out --phase, to judge the overlaps too",
        )
        yield OtherReading(assumption)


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
            f"add DAYS=Mon-Fri, or the like, {on_phase_line(task)}",
        )
        yield OtherReading(assumption)

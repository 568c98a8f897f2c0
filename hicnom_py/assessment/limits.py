"""Which limits apply at each receiver, in the period and on the days of one phase."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from hicnom_py.acoustics.readings import OtherReading
from hicnom_py.assessment.criteria import Criteria
from hicnom_py.assessment.rules import LEQ, LMAX
from hicnom_py.common.decibels import level
from hicnom_py.common.text import listed
from hicnom_py.task.doubts import Doubt
from hicnom_py.task.model import PERIODS, USES, Receiver, Task, receiver_label
from hicnom_py.task.phases import period_of, phase_name, weekdays_worked, whole_file
from hicnom_py.task.remarks import in_phases
from hicnom_py.task.weekdays import EVERY_DAY, Weekdays, weekday_words

SUFFIXES = dict(zip(PERIODS, ("", "_evening", "_night"), strict=True))  # of a receiver's notes
_AFTER_HOURS = [f"{note}{SUFFIXES[period]}" for note in ("limit", "ambient") for period in PERIODS[1:]]


class Limit(NamedTuple):
    """The highest level allowed [dBA], on some days of the week. An Leq is over the loudest ``hours``."""

    dba: float
    hours: float | None = None  # None for the working day
    weekdays: Weekdays = EVERY_DAY


class Limits(NamedTuple):
    """Every limit at one receiver, in one phase."""

    on_leq: tuple[Limit, ...] = ()
    on_lmax: tuple[Limit, ...] = ()
    unjudged: str = ""  # why some criterion cannot be applied
    unjudged_on: Weekdays = frozenset()
    lacks_ambient: bool = False  # there is a limit, but its level is not known

    @property
    def leq(self) -> float | None:
        """The lowest limit on Leq, whatever its hours."""
        return min((limit.dba for limit in self.on_leq), default=None)

    @property
    def lmax(self) -> float | None:
        return min((limit.dba for limit in self.on_lmax), default=None)


@dataclass(frozen=True)
class OtherLimits(OtherReading):
    """A reading that gives each receiver other limits."""

    limits: Sequence[Limits] = ()


def ambient_in(receiver: Receiver, period: str) -> float | None:
    """One period's ambient level never stands in for another's."""
    return getattr(receiver, "ambient" + SUFFIXES[period])


def own_limit(receiver: Receiver, period: str) -> float | None:
    limit = getattr(receiver, "limit" + SUFFIXES[period])
    return receiver.limit if limit is None else limit


def receiver_limits(task: Task, criteria: Criteria, *, own_notes: bool = True) -> list[Limits]:
    """Return each receiver's limits. Its own LIMIT notes win over the criteria on Leq, unless left out."""
    period, worked = period_of(task), weekdays_worked(task)

    def averaged_over(hours: float | None) -> float | None:
        hours = hours or task.limit_hours
        return hours if hours and hours < task.workday else None

    @cache
    def limits(use: str, ambient: float | None, own: float | None) -> Limits:
        found: dict[str, list[Limit]] = {LEQ: [], LMAX: []}
        covered, no_ambient = set[int](), set[int]()
        if own is not None:
            found[LEQ].append(Limit(own, averaged_over(None), worked))
            covered |= worked
        for metric in (LEQ, LMAX) if own is None else (LMAX,):
            for rule in criteria.rules.get((use, period, metric), ()):
                days, dba = rule.weekdays & worked, rule.limit(ambient)
                if metric == LEQ or not criteria.rules.get((use, period, LEQ)):  # Lmax fills no gap in Leq
                    covered |= days
                if dba is None:
                    no_ambient |= days
                elif days:
                    found[metric].append(
                        Limit(dba, averaged_over(rule.hours) if metric == LEQ else None, days)
                    )
        on_leq, on_lmax, bare = tuple(found[LEQ]), tuple(found[LMAX]), worked - covered
        if no_ambient:
            return Limits(
                on_leq, on_lmax, f"no AMBIENT{SUFFIXES[period].upper()} note", bare | no_ambient, True
            )
        if criteria.rules and bare:
            on_days = f", on {weekday_words(bare)}" if covered else ""
            return Limits(on_leq, on_lmax, f"no criterion for {use} use, {period}{on_days}", bare)
        return Limits(on_leq, on_lmax)

    return [
        limits(r.use or USES[0], ambient_in(r, period), own_limit(r, period) if own_notes else None)
        for r in task.receivers
    ]


def limit_doubts(task: Task, criteria: Criteria) -> Iterator[Doubt]:
    """Yield the limits that are over more than the working day, and the notes that can never apply.

    The same day's work, averaged over a longer H hours, is 10 log(H / workday) dB quieter.
    """
    period, longer = period_of(task), dict[float, list[int]]()
    for k, receiver in enumerate(task.receivers):
        rules = criteria.rules.get((receiver.use or USES[0], period, LEQ), ())
        if own_limit(receiver, period) is None and rules:
            hours = min(rule.hours or task.limit_hours or 0 for rule in rules)
        else:
            hours = task.limit_hours or 0
        if hours > task.workday:
            longer.setdefault(hours, []).append(k)
    whose = "the" if phase_name(task) else "this file's"
    for hours, receivers in longer.items():
        article = "an" if f"{hours:g}".partition(".")[0] in ("8", "11", "18") else "a"
        yield Doubt(
            f"{criteria.name} are for {article} {hours:g}-hour Leq, "
            f"but {whose} working day is {task.workday:g} hours",
            dict.fromkeys(receivers, level(task.workday / hours)),
        )
    unused = [note for note in _AFTER_HOURS if any(getattr(r, note) is not None for r in task.receivers)]
    if unused and not whole_file(task).phases:
        yield Doubt(
            f"{listed([note.upper() for note in unused])} can never apply: a file with no phases is judged "
            "by day; for other hours add a line such as PHASE=Work PERIOD=night at its end",
            0,
        )


def limit_basis(tasks: Sequence[Task], criteria: Criteria) -> str:
    """Say in a sentence which limits apply in some phases."""
    general, periods = criteria.words, set(map(period_of, tasks))
    hours = tasks[0].limit_hours
    if hours and any(rule.hours not in (None, hours) for rules in criteria.rules.values() for rule in rules):
        general += " (over the hours that they name, and not those of LIMIT_HOURS or --hours)"
    if any(own_limit(r, period) is not None for period in periods for r in tasks[0].receivers):
        return "Limit: each receiver's own" + (f", else {general}." if general else ", where it has one.")
    return f"Limit: {general}." if general else "No limit was given."


def unjudged_sentences(tasks: Sequence[Task], reasons: Sequence[Sequence[str]]) -> list[str]:
    """Say where the criteria give no verdict, given the reason or "" at each receiver in each phase."""
    found: dict[tuple[str, tuple[int, ...]], list[Task]] = {}
    for task, own in zip(tasks, reasons, strict=True):
        for reason in filter(None, dict.fromkeys(own)):
            receivers = tuple(k for k, each in enumerate(own) if each == reason)
            found.setdefault((reason, receivers), []).append(task)
    return [
        f"a criterion gives no verdict at receiver {listed([receiver_label(tasks[0], k) for k in receivers])}"
        f"{in_phases(some, tasks)}: {reason}"
        for (reason, receivers), some in found.items()
    ]

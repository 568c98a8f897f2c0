"""A sheet of criteria, as the rules that apply to each use, period and metric."""

import os
from collections.abc import Mapping, Sequence
from itertools import product
from typing import NamedTuple

from hicnom_py.common.errors import InputError
from hicnom_py.common.files import FileName
from hicnom_py.common.numbers import Range
from hicnom_py.common.sheets import Row, read_sheet
from hicnom_py.task.dat.layout import NUMERIC_NOTES, WORKDAY
from hicnom_py.task.dat.notes import read_word
from hicnom_py.task.model import PERIODS, USES
from hicnom_py.task.weekdays import EVERY_DAY, Weekdays, read_weekdays, weekday_words

LEQ, LMAX = METRICS = ("Leq", "Lmax")
ABOVE_AMBIENT = Range(-50, 100)
_ANY = "any"
_COLUMNS = ("use", "period", "days", "metric", "limit_dba", "above_ambient_db", "take", "hours", "note")
_DAYS_AS_PERIODS = ("weekday", "weekend", "saturday", "sunday")
_MOST_ROWS = 1000


class Rule(NamedTuple):
    """A fixed level [dBA], a rise over the ambient level [dB], or the one of the two that ``take`` names."""

    fixed: float | None = None
    above_ambient: float | None = None
    take: str = ""  # "greater" or "lesser"
    hours: float | None = None  # that an Leq is meant to be averaged over
    weekdays: Weekdays = EVERY_DAY

    def limit(self, ambient: float | None) -> float | None:
        """Return the limit, or None if it needs an ambient level that is not known."""
        if self.above_ambient is None:
            return self.fixed
        if ambient is None:
            return None
        relative = round(ambient + self.above_ambient, 10)
        if self.fixed is None:
            return relative
        return max(self.fixed, relative) if self.take == "greater" else min(self.fixed, relative)


Rules = Mapping[tuple[str, str, str], tuple[Rule, ...]]  # by use, period and metric


class _Entry(NamedTuple):
    row: Row
    use: str
    period: str
    metric: str
    rule: Rule

    @property
    def named(self) -> set[str]:
        """Which of the use and the period it names."""
        return {word for word in (self.use, self.period) if word != _ANY}


def read_rules(file: FileName) -> tuple[Rules, Rules]:
    """Read a sheet of criteria. Return the rules that apply, and those that would for each length of period.

    Of the rows that fit a use and a period, the one that names more wins. Rows that differ only in their
    hours all apply. A row for some days of the week takes the place of one for all days if it names the
    same use and period, and otherwise applies beside it.
    """
    entries: dict[object, _Entry] = {}
    for entry in map(_entry, read_sheet(file, (), _COLUMNS, _MOST_ROWS)):
        hours = entry.rule.hours if entry.metric == LEQ else None
        key = entry.use, entry.period, entry.metric, hours, entry.rule.weekdays
        if key in entries:
            raise _clash(
                entries[key], entry, entry.use, entry.period, "delete one, or put both figures in one row"
            )
        entries[key] = entry
    if not entries:
        raise InputError("expected rows of criteria below the header, found none", file=os.fspath(file))
    rules, by_hours = {}, {}
    for use, period, metric in product(USES, PERIODS, METRICS):
        fitting = [e for e in entries.values() if e.metric == metric and e.named <= {use, period}]
        days: dict[Rule, set[int]] = {}
        for weekday in sorted(EVERY_DAY):
            for entry in _on_one_day(fitting, weekday, use, period):
                days.setdefault(entry.rule, set()).add(weekday)
        if days:
            rules[use, period, metric] = tuple(
                rule._replace(weekdays=frozenset(own)) for rule, own in days.items()
            )
        most = {e.rule.hours: len(e.named) for e in sorted(fitting, key=lambda e: len(e.named))}
        by_hours[use, period, metric] = tuple(e.rule for e in fitting if len(e.named) == most[e.rule.hours])
    return rules, by_hours


def _on_one_day(fitting: Sequence[_Entry], weekday: int, use: str, period: str) -> list[_Entry]:
    """Return the rows that apply on one day of the week. Those that name the fewest days come first."""
    applying: list[_Entry] = []
    today = [entry for entry in fitting if weekday in entry.rule.weekdays]
    for count in sorted({len(entry.rule.weekdays) for entry in today}):
        alike = [entry for entry in today if len(entry.rule.weekdays) == count]
        most = max(len(entry.named) for entry in alike)
        first, *others = best = [entry for entry in alike if len(entry.named) == most]
        if rivals := [entry for entry in others if entry.named != first.named]:
            raise _clash(first, rivals[0], use, period, f"add a row for {use} and {period}")
        if not any(first.named <= entry.named for entry in applying):
            applying += best
    return applying


def _clash(first: _Entry, second: _Entry, use: str, period: str, advice: str) -> InputError:
    days = "" if first.rule.weekdays == EVERY_DAY else f" on {weekday_words(first.rule.weekdays)}"
    return second.row.error(
        f"expected one {first.metric} limit for use {use} and period {period}{days}, but this row and line "
        f"{first.row.line} are equally specific; {advice}"
    )


def _entry(row: Row) -> _Entry:
    period, days = row.text("period"), row.text("days")
    if period.casefold().removesuffix("s") in _DAYS_AS_PERIODS:
        if days:
            raise row.error(
                f"expected day, evening or night for period, since the row has days, found '{period}'"
            )
        period, days = _ANY, period
    else:
        period = _word(row, "period", (_ANY, *PERIODS))
    try:
        weekdays = read_weekdays(days, "days") if days else EVERY_DAY
    except InputError as error:
        raise row.error(error.problem) from None
    use, metric = _word(row, "use", (_ANY, *USES)), _word(row, "metric", METRICS)
    return _Entry(row, use, period, metric, _rule(row)._replace(weekdays=weekdays))


def _word(row: Row, column: str, choices: tuple[str, ...]) -> str:
    """Return a cell's word. An empty cell means the first choice."""
    text = row.text(column)
    if not text or (choices[0] == _ANY and text.casefold() == "all"):
        return choices[0]
    try:
        return read_word(text, column, choices)
    except InputError as error:
        raise row.error(error.problem) from None


def _rule(row: Row) -> Rule:
    def number(column: str, allowed: Range, unit: str = "dba") -> float | None:
        return row.number(column, allowed, unit) if row.text(column) else None

    fixed, above = number("limit_dba", NUMERIC_NOTES["LIMIT"]), number("above_ambient_db", ABOVE_AMBIENT)
    if fixed is None and above is None:
        raise row.error("expected limit_dba, above_ambient_db or both, found neither")
    take = _word(row, "take", ("greater", "lesser")) if row.text("take") else ""
    both = fixed is not None and above is not None
    if both and not take:
        raise row.error("expected greater or lesser for take, since the row has two limits, found nothing")
    if take and not both:
        raise row.error(f"expected both limit_dba and above_ambient_db, to take the {take} of, found one")
    return Rule(fixed, above, take, number("hours", WORKDAY, "hours"))

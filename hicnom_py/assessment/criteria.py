"""What --limit and --criteria ask for, as a rule for each use, period and metric."""

import os
import re
from collections.abc import Mapping
from itertools import product
from typing import NamedTuple

from hicnom_py.common.decibels import intensity, level
from hicnom_py.common.errors import InputError, suggestion
from hicnom_py.common.files import FileName, data_file, find_file
from hicnom_py.common.numbers import Range, read_number
from hicnom_py.common.sheets import Row, read_sheet
from hicnom_py.common.text import plain, shorten
from hicnom_py.task.dat.layout import NUMERIC_NOTES, WORKDAY
from hicnom_py.task.dat.notes import read_word
from hicnom_py.task.model import PERIODS, USES

LEQ, LMAX = METRICS = ("Leq", "Lmax")
_ANY = "any"
_COLUMNS = ("use", "period", "metric", "limit_dba", "above_ambient_db", "take", "hours", "note")
_MOST_ROWS = 1000
_RISE = {"ambient": Range(-50, 100), "increase": Range(0.01, 100)}
_ONE_LEVEL = [f"{use}-{period}" for use in USES[:3] for period in ("day", "night")]
_FTA = "FTA's guidelines"


class Rule(NamedTuple):
    """A fixed level [dBA], a rise over the ambient level [dB], or the one of the two that ``take`` names."""

    fixed: float | None = None
    above_ambient: float | None = None
    take: str = ""  # "greater" or "lesser"
    hours: float | None = None  # that an Leq is meant to be averaged over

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


Rules = Mapping[tuple[str, str, str], Rule]  # by use, period and metric


class Criteria(NamedTuple):
    rules: Rules
    words: str = ""  # what they are, to follow "Limit:"
    name: str = "the criteria"
    one_level: bool = True  # they are the same for every receiver and period, or there are none


def chosen_criteria(limit: float | None, name: FileName | None) -> Criteria:
    if name is not None and limit is not None:
        raise InputError("expected a limit or criteria, found both")
    if name is not None:
        return _named(os.fspath(name))
    if limit is None:
        return Criteria({})
    if not NUMERIC_NOTES["LIMIT"].holds(limit):
        raise InputError(f"expected {NUMERIC_NOTES['LIMIT']} for the limit, found {limit}")
    return Criteria(_for_all(Rule(limit)), f"{limit:g} dBA")


def _for_all(rule: Rule) -> Rules:
    return dict.fromkeys(product(USES, PERIODS, [LEQ]), rule)


def _named(word: str) -> Criteria:
    typed = plain(word).strip().lower()
    name = re.sub(r"[\s_:/-]+", "-", typed).removeprefix("fta-")
    # The time of day may be left out where it makes no difference.
    name += "-day" * (name in ("commercial", "industrial"))
    if name == "fta" or name in _ONE_LEVEL:
        return _fta(name)
    if rise := re.fullmatch(r"(ambient|increase)\s*([+-])\s*([\d.,]+)\s*(?:dba?)?", typed):
        return _relative(rise[1], read_number(rise[2] + rise[3], f"N in {rise[1]}+N", _RISE[rise[1]]))
    if typed.endswith(".csv") or os.path.isfile(word):
        file = find_file(word, ".csv")
        words = f"the criteria in {os.path.basename(file)}"
        return Criteria(read_rules(file), words, words, one_level=False)
    known = ["fta", "ambient+N", "increase+N", "FILE.csv", *_ONE_LEVEL]
    advice = "" if name == "residential" else suggestion(name, known)
    raise InputError(f"expected one of {', '.join(known)} for the criteria, found '{shorten(word)}'{advice}")


def _fta(name: str) -> Criteria:
    rules = read_rules(data_file("criteria", "fta.csv"))
    if name == "fta":
        return Criteria(rules, "FTA's 2006 guideline for its use and the period", _FTA, one_level=False)
    use, period = name.split("-")
    rule = rules[use, period, LEQ]
    return Criteria(
        _for_all(rule), f"{rule.fixed:g} dBA, FTA's 2006 guideline for {use} land by {period}", _FTA
    )


def _relative(kind: str, rise_db: float) -> Criteria:
    """The work raises the total by N when it is at ambient + 10 log(10^(N/10) - 1)."""
    words = f"the ambient level {'-' if rise_db < 0 else '+'} {abs(rise_db):g} dB"
    if kind == "increase":
        words = f"the level that raises the total {rise_db:g} dB over the ambient"
        rise_db = level(intensity(rise_db) - 1)
    return Criteria(_for_all(Rule(above_ambient=rise_db)), words, one_level=False)


def read_rules(file: FileName) -> Rules:
    """Read a sheet of criteria. Of the rows that fit a use and a period, the one that names more wins."""
    rows: dict[tuple[str, str, str], tuple[Row, Rule]] = {}
    for row in read_sheet(file, (), _COLUMNS, _MOST_ROWS):
        key = (
            _word(row, "use", (_ANY, *USES)),
            _word(row, "period", (_ANY, *PERIODS)),
            _word(row, "metric", METRICS),
        )
        if key in rows:
            raise _clash(rows[key][0], row, key, "delete one, or put both figures in one row")
        rows[key] = row, _rule(row)
    if not rows:
        raise InputError("expected rows of criteria below the header, found none", file=os.fspath(file))
    rules = {}
    for key in product(USES, PERIODS, METRICS):
        use, period, metric = key
        for fitting in ([key], [(use, _ANY, metric), (_ANY, period, metric)], [(_ANY, _ANY, metric)]):
            found = sorted((rows[each] for each in fitting if each in rows), key=lambda pair: pair[0].line)
            if found[1:]:
                raise _clash(found[0][0], found[1][0], key, f"add a row for {use} and {period}")
            if found:
                rules[key] = found[0][1]
                break
    return rules


def _clash(first: Row, second: Row, key: tuple[str, str, str], advice: str) -> InputError:
    use, period, metric = key
    return second.error(
        f"expected one {metric} limit for use {use} and period {period}, but this row and line {first.line} "
        f"are equally specific; {advice}"
    )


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

    fixed, above = number("limit_dba", NUMERIC_NOTES["LIMIT"]), number("above_ambient_db", _RISE["ambient"])
    if fixed is None and above is None:
        raise row.error("expected limit_dba, above_ambient_db or both, found neither")
    take = _word(row, "take", ("greater", "lesser")) if row.text("take") else ""
    both = fixed is not None and above is not None
    if both and not take:
        raise row.error("expected greater or lesser for take, since the row has two limits, found nothing")
    if take and not both:
        raise row.error(f"expected both limit_dba and above_ambient_db, to take the {take} of, found one")
    return Rule(fixed, above, take, number("hours", WORKDAY, "hours"))

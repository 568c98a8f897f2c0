"""What --limit and --criteria ask for, as a rule for each use, period and metric."""

import os
import re
from itertools import product
from typing import NamedTuple

from hicnom_py.assessment.rules import ABOVE_AMBIENT, LEQ, Rule, Rules, read_rules
from hicnom_py.common.decibels import intensity, level
from hicnom_py.common.errors import InputError, suggestion
from hicnom_py.common.files import FileName, data_file, find_file
from hicnom_py.common.numbers import NUMBER, Range, read_number
from hicnom_py.common.text import plain, shorten
from hicnom_py.task.dat.layout import NUMERIC_NOTES
from hicnom_py.task.model import PERIODS, USES, Task

_RISE = {"ambient": ABOVE_AMBIENT, "increase": Range(0.01, 100)}
_ONE_LEVEL = [f"{use}-{period}" for use in USES[:3] for period in ("day", "night")]
_FTA = "FTA's guidelines"


class Criteria(NamedTuple):
    rules: Rules
    words: str = ""  # what they are, to follow "Limit:"
    name: str = "the limits"
    one_level: bool = True  # they are the same for every receiver and period, or there are none
    by_hours: Rules | None = None  # the rules if rows with other hours did not replace one another

    @property
    def differ_by_period(self) -> bool:
        return any(
            own != self.rules.get((use, PERIODS[0], metric)) for (use, _, metric), own in self.rules.items()
        )


def chosen_criteria(limit: float | None, name: FileName | None, task: Task | None = None) -> Criteria:
    """Return the criteria that are given, or else those of the task's CRITERIA setting."""
    if limit is None and name is None and task and task.criteria:
        if not NUMBER.fullmatch(task.criteria):
            return _named(task.criteria)
        limit = read_number(task.criteria, "CRITERIA")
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
    return dict.fromkeys(product(USES, PERIODS, [LEQ]), (rule,))


def _named(word: str) -> Criteria:
    typed = plain(word).strip().lower()
    name = re.sub(r"[\s_:/-]+", "-", typed).removeprefix("fta-")
    if name in ("commercial", "industrial"):  # the time of day makes no difference to these
        name += "-day"
    if name == "fta" or name in _ONE_LEVEL:
        return _fta(name)
    if rise := re.fullmatch(r"(ambient|increase)\s*([+-])\s*([\d.,]+)\s*(?:dba?)?", typed):
        return _relative(rise[1], read_number(rise[2] + rise[3], f"N in {rise[1]}+N", _RISE[rise[1]]))
    if typed.endswith(".csv") or os.path.isfile(word):
        file = find_file(word, ".csv")
        words = f"the criteria in {os.path.basename(file)}"
        rules, by_hours = read_rules(file)
        return Criteria(rules, words, words, one_level=False, by_hours=by_hours)
    known = ["fta", "ambient+N", "increase+N", "FILE.csv", *_ONE_LEVEL]
    advice = "" if name == "residential" else suggestion(name, known)
    raise InputError(f"expected one of {', '.join(known)} for the criteria, found '{shorten(word)}'{advice}")


def _fta(name: str) -> Criteria:
    rules, _ = read_rules(data_file("criteria", "fta.csv"))
    if name == "fta":
        return Criteria(rules, "FTA's 2006 guideline for its use and the period", _FTA, one_level=False)
    use, period = name.split("-")
    (rule,) = rules[use, period, LEQ]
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

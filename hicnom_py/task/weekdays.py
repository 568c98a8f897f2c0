"""Days of the week, as a phase's DAYS and a criteria file name them. Monday is 0."""

import re
from datetime import date
from itertools import groupby
from typing import NamedTuple

from hicnom_py.common.errors import InputError
from hicnom_py.common.text import plain, shorten

Weekdays = frozenset[int]
EVERY_DAY: Weekdays = frozenset(range(7))
WEEKEND: Weekdays = frozenset((5, 6))
_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_SETS = {
    "weekday": EVERY_DAY - WEEKEND,
    "weekend": WEEKEND,
    **dict.fromkeys(("all", "any", "daily"), EVERY_DAY),
}


class Span(NamedTuple):
    """The days from ``first`` to ``last``, both included, that fall on some weekdays."""

    first: date
    last: date
    weekdays: Weekdays = EVERY_DAY

    def weekdays_met(self) -> Weekdays:
        """Return those of its weekdays that really occur between its dates."""
        first_week = range(min((self.last - self.first).days + 1, 7))
        return self.weekdays.intersection((self.first.weekday() + k) % 7 for k in first_week)

    def meets(self, other: "Span") -> bool:
        first, last = max(self.first, other.first), min(self.last, other.last)
        return bool(Span(first, last, self.weekdays & other.weekdays).weekdays_met())


def read_weekdays(text: str, what: str) -> Weekdays:
    """Read days such as "Mon-Fri", "Sat;Sun" or "weekend". A range may run on past Sunday."""
    ranges = re.sub(r"\s*+-\s*+|\s++to\s++", "-", plain(text).casefold())
    days: set[int] = set()
    for word in re.findall(r"[^\s,;/&+]++", ranges.replace(" and ", " ")) or [""]:
        ends = [_day_named(end) for end in word.split("-")]
        known = [day for day in ends if day is not None]
        if word.removesuffix("s") in _SETS:
            days |= _SETS[word.removesuffix("s")]
        elif len(known) == len(ends) <= 2:
            days |= {(known[0] + k) % 7 for k in range((known[-1] - known[0]) % 7 + 1)}
        else:
            raise InputError(
                f"expected days of the week for {what}, such as Mon-Fri, Sat;Sun or weekend, "
                f"found '{shorten(text)}'"
            )
    return frozenset(days)


def _day_named(word: str) -> int | None:
    stem = word.removesuffix(".").removesuffix("s")
    return next((k for k, name in enumerate(_NAMES) if len(stem) >= 3 and name.startswith(stem)), None)


def weekday_words(days: Weekdays) -> str:
    """Return days in the form that is read: "Mon-Fri", or "Sat;Sun"."""
    words = []
    for worked, run in groupby(range(7), days.__contains__):
        names = [_NAMES[day][:3].capitalize() for day in run]
        if worked:
            words += [f"{names[0]}-{names[-1]}"] if len(names) > 2 else names
    return ";".join(words)

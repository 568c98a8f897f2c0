"""Whatever was taken and not told: one record for every default and guess, in both programs."""

from collections.abc import Iterable
from typing import NamedTuple

from hicnom_py.common.errors import suggestion
from hicnom_py.common.text import shorten
from hicnom_py.geometry.plane import XY

# Every topic, in lower case, under each kind of thing that it is asked about.
TOPICS = {
    kind: tuple(topics.split(", "))
    for kind, topics in {
        "phase": "period, long day, dates, days, overlap, evening limit, night limit, weekend limit",
        "receiver": "use, structure, heights, shielding, replaced limit, receiver ground, receiver height, "
        "receiver z, evening limit, night limit, weekend limit",
        "source": "hours, edited hours, working day, groups, spectrum, class, haul roads, equipment, usage, "
        "octaves, every phase, more machines, source ground, source z, inherited vibration, crest factor, "
        "pile driver, balanced traffic, balance, edited level, edited shape, edited job, long day",
        "barrier": "barrier reflections, barrier phase, shielding, barrier base, barrier ground, barrier z",
        "limit": "averaging time, period, long day, use, replaced limit, evening limit, night limit, "
        "weekend limit",
        "site": "placement, ground factor, air, building reflections, building heights, "
        "terrain unit, drawing units, drawing system, height unit, map height, soil, dropped source, "
        "ignored note, damaged line",
    }.items()
}
LONG_DAY, CREST_FACTOR, BALANCE = "long day", "crest factor", "balance"
INHERITED_VIBRATION = "inherited vibration"


class Assumption(NamedTuple):
    """What was ``taken``, the ``other`` reasonable reading, and what to ``state_with`` to settle it.

    Each is a clause, with no capital and no full stop. The other fields are for one that travels in a task
    file. They say what it bears on (all the work and every receiver, unless some are named), and how far
    its other reading could move a level.
    """

    topic: str
    taken: str
    other: str
    state_with: str
    sources: tuple[str, ...] = ()  # by name
    receivers: tuple[XY, ...] = ()  # by position
    allowance_db: float | None = 0.0  # how much louder the sources may be; None if that is not known
    lmax_only: bool = False  # the allowance is on Lmax, and not on Leq
    rise: float = 0.0  # how much higher the sources, or else the receivers, may stand, in the task's units
    within_hours: float = 0.0  # the hours that the sources may really work, in place of all day
    workday: float = 0.0  # if it bears only on the phases that have this working day

    @property
    def sentence(self) -> str:
        return f"{self.taken}; {self.other}. To settle it: {self.state_with}"


def assumption_objects(assumptions: Iterable[Assumption]) -> list[dict[str, str]]:
    """Return each assumption once, as the members of a JSON object."""
    names = "topic", "taken", "other", "state_with"
    return [{name: getattr(each, name) for name in names} for each in dict.fromkeys(assumptions)]


def confirming(topic: str) -> str:
    """Return the setting that settles an assumption as it was taken."""
    return f'CONFIRMED="{topic}"' if " " in topic else f"CONFIRMED={topic}"


def confirmed_topics(setting: str) -> set[str]:
    """Return the topics that a CONFIRMED setting names."""
    return {" ".join(topic.casefold().split()) for topic in setting.replace(",", ";").split(";")} - {""}


def unknown_topics(topics: Iterable[str]) -> list[str]:
    """Return those that no assumption has, each in quotes and with any that it resembles."""
    known = [topic for own in TOPICS.values() for topic in own]
    return [f"'{shorten(topic)}'{suggestion(topic, known)}" for topic in sorted(topics) if topic not in known]


class UsualNumber(float):
    """A default that nobody stated. It equals the same number stated, but is an assumption."""


class UsualWord(str):
    """As ``UsualNumber``, for a word."""


def is_stated(value: object) -> bool:
    return value is not None and value != "" and not isinstance(value, UsualNumber | UsualWord)

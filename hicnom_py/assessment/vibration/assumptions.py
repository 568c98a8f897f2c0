"""What the verdicts on vibration take for granted, each with its doubt if it could reverse one."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from hicnom_py.acoustics.assumptions import file_readings
from hicnom_py.assessment.vibration import rules
from hicnom_py.common.decibels import level
from hicnom_py.common.text import listed
from hicnom_py.geometry.arrays import Floats
from hicnom_py.task.assumptions import Assumption, confirmed_topics, is_stated
from hicnom_py.task.doubts import UNKNOWN, Doubt
from hicnom_py.task.model import Source, Task, named_sources, receiver_label
from hicnom_py.task.phases import whole_file

SOIL = "soil"
_MOST_NAMES = 4
_SENSITIVE = re.compile(
    r"hospital|clinic|surg|\blab(?:orator|s?\b)|research|studio|concert|\bMRI\b", re.IGNORECASE
)
_Taken = tuple[Assumption, Doubt | None]


def vibration_assumptions(
    task: Task, exponent: float, events: str, machines: Sequence[Source], ppv: Floats, lv: Floats
) -> list[_Taken]:
    """Return a phase's assumptions, given its machines and the highest PPV and level at each receiver."""
    found = (*_from_the_file(task), *_receivers(task, events, ppv, lv), *_figures(task, exponent, machines))
    confirmed = confirmed_topics(task.confirmed)
    return [taken for taken in found if taken[0].topic.casefold() not in confirmed]


def _from_the_file(task: Task) -> Iterator[_Taken]:
    """Those of a known size are about noise alone."""
    for reading in file_readings(task):
        if reading.allowance_db is None:
            shift = UNKNOWN if reading.receivers is None else dict.fromkeys(reading.receivers, UNKNOWN)
            yield reading.assumption, Doubt(reading.assumption.sentence, shift)


def _receivers(task: Task, events: str, ppv: Floats, lv: Floats) -> Iterator[_Taken]:
    def met(k: int) -> bool:
        annoyance = rules.annoyance_limit(task.receivers[k], events)
        return ppv[k] <= rules.damage_limit(task.receivers[k]) and (annoyance is None or lv[k] <= annoyance)

    def taken(assumption: Assumption, shifts: dict[int, float]) -> _Taken:
        size = f", which takes {max(shifts.values(), default=0):.1f} dB off the margin"
        return assumption, Doubt(assumption._replace(other=assumption.other + size).sentence, shifts)

    def labels(receivers: Sequence[int]) -> str:
        return listed([receiver_label(task, k) for k in receivers], _MOST_NAMES)

    if some := [k for k, receiver in enumerate(task.receivers) if not receiver.structure]:
        usual, fragile = rules.damage_limit(task.receivers[some[0]]), rules.DAMAGE_IN_S["IV"]
        assumption = Assumption(
            "structure",
            f"receiver {labels(some)} has no STRUCTURE, and is taken as plain timber or masonry",
            f"a very fragile building is allowed {fragile:g} in/s, not {usual:g}",
            "give each a STRUCTURE, from I to IV",
        )
        yield taken(assumption, {k: 2 * level(usual / fragile) for k in some if ppv[k] > fragile and met(k)})
    if some := [k for k, receiver in enumerate(task.receivers) if not receiver.use]:
        usual = rules.annoyance_limit(task.receivers[some[0]], events) or 0
        strict = rules.annoyance_limit(replace(task.receivers[some[0]], use="sensitive"), events) or 0
        assumption = Assumption(
            "use",
            f"receiver {labels(some)} has no USE, and is taken as residential for vibration",
            f"a building with sensitive equipment is allowed {strict:g} VdB, not {usual:g}",
            "give each a USE",
        )
        named = (k for k in some if _SENSITIVE.search(task.receivers[k].name))
        yield taken(assumption, {k: usual - strict for k in named if lv[k] > strict and met(k)})


def _figures(task: Task, exponent: float, machines: Sequence[Source]) -> Iterator[_Taken]:
    if not is_stated(exponent):
        assumption = Assumption(
            SOIL,
            f"vibration is taken to fall with FTA's exponent of {exponent:g}",
            "with Caltrans's 1.1 it carries much farther",
            "give hicnom vibration an --exponent",
        )
        yield assumption, None

    def half_known(source: Source) -> bool:
        return (source.ppv is None) != (source.vdb is None)

    if any(map(half_known, machines)):
        names = [name for name, source in named_sources(whole_file(task)) if half_known(source)]
        assumption = Assumption(
            "crest factor",
            f"{listed(names, _MOST_NAMES)} has only one of PPV and VDB, and the other follows by a crest "
            "factor of 4",
            "FTA's own pairs depart from that by up to 3 dB",
            "give both PPV and VDB",
        )
        yield assumption, None

"""What the verdicts on vibration take for granted, each with its doubt if it could reverse one."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from hicnom_py.acoustics.assumptions import file_readings
from hicnom_py.acoustics.contract import receiver_points
from hicnom_py.assessment.vibration import rules
from hicnom_py.assessment.vibration.distances import plan_distances, workplaces
from hicnom_py.common.decibels import level
from hicnom_py.common.text import listed
from hicnom_py.equipment.catalogue import fta_vibration
from hicnom_py.equipment.vibration import fta_row
from hicnom_py.geometry.arrays import Floats
from hicnom_py.task.assumptions import (
    CREST_FACTOR,
    INHERITED_VIBRATION,
    Assumption,
    confirmed_topics,
    confirming,
    is_stated,
)
from hicnom_py.task.doubts import UNKNOWN, Doubt
from hicnom_py.task.model import FEET_PER_UNIT, Receiver, Source, Task, named_sources, receiver_label
from hicnom_py.task.phases import whole_file
from hicnom_py.task.stale import unmatched_vibration

SOIL = "soil"
_MOST_NAMES = 4
_TYPICAL = "(typical)"
_CREST_FACTORS_DB = 3.5  # a PPV and a VDB in FTA's rows agree to about 3 dB
_SENSITIVE = re.compile(
    r"hospital|clinic|surg|\blab(?:orator|s?\b)|research|studio|concert|\bMRI\b", re.IGNORECASE
)
_Taken = tuple[Assumption, Doubt | None]


def vibration_assumptions(
    task: Task, exponent: float, events: str, machines: Sequence[Source], ppv: Floats, lv: Floats
) -> list[_Taken]:
    """Return a phase's assumptions, given its machines and the highest PPV and level at each receiver."""
    found = (
        *_from_the_file(task),
        *_receivers(task, events, ppv, lv),
        *_figures(task, exponent, machines),
        *_unmatched_figures(task, exponent, events, ppv, lv),
        *_pile_drivers(task),
    )
    confirmed = confirmed_topics(task.confirmed)
    return [taken for taken in found if taken[0].topic.casefold() not in confirmed]


def _from_the_file(task: Task) -> Iterator[_Taken]:
    """Those of a known size are about noise alone, but for one."""
    for reading in file_readings(task):
        if reading.allowance_db is None:
            shift = UNKNOWN if reading.receivers is None else dict.fromkeys(reading.receivers, UNKNOWN)
            yield reading.assumption, Doubt(reading.assumption.sentence, shift)
        elif reading.assumption.topic == INHERITED_VIBRATION:
            yield reading.assumption, None


def _margin_db(receiver: Receiver, events: str, ppv: float, lv: float) -> float:
    annoyance = rules.annoyance_limit(receiver, events)
    damage = 2 * (level(rules.damage_limit(receiver)) - level(ppv)) if ppv else math.inf
    return damage if annoyance is None else min(damage, annoyance - lv)


def _sized(assumption: Assumption, shifts: dict[int, float]) -> _Taken:
    size = f", which takes {max(shifts.values(), default=0):.1f} dB off the margin"
    return assumption, Doubt(assumption._replace(other=assumption.other + size).sentence, shifts)


def _unmatched_figures(task: Task, exponent: float, events: str, ppv: Floats, lv: Floats) -> Iterator[_Taken]:
    """If a PPV and a VDB do not describe one machine, each may be as strong as the other implies."""
    for name, source in named_sources(task):
        if not (source.ppv and source.vdb is not None and (shapes := workplaces(source))):
            continue
        implied_ppv, implied_lv = rules.ppv_from_lv(source.vdb), rules.lv_from_ppv(source.ppv)
        assumption = unmatched_vibration(name, source)
        if abs(source.vdb - implied_lv) <= _CREST_FACTORS_DB and assumption not in task.assumptions:
            continue
        distances = plan_distances(shapes, receiver_points(task)[:, :2].T)
        feet = np.maximum(distances * FEET_PER_UNIT[task.units], 1)
        other_ppv = np.maximum(ppv, rules.ppv_at(implied_ppv, feet, exponent))
        other_lv = np.maximum(lv, rules.lv_at(implied_lv, feet, exponent))
        shifts = {}
        for k in np.flatnonzero((other_ppv > ppv) | (other_lv > lv)).tolist():
            less = _margin_db(task.receivers[k], events, other_ppv[k], other_lv[k])
            if less < 0 <= (margin := _margin_db(task.receivers[k], events, ppv[k], lv[k])):
                shifts[k] = margin - less
        yield _sized(assumption, shifts)


def _pile_drivers(task: Task) -> Iterator[_Taken]:
    for name, source in named_sources(task):
        if (row := fta_row(source.ppv, source.vdb, name)).endswith(_TYPICAL):
            upper, _ = fta_vibration()[row.replace(_TYPICAL, "(upper range)")]
            assumption = Assumption(
                "pile driver",
                f"{name} has FTA's typical PPV of {source.ppv:g} in/s, and not its upper range of {upper:g}",
                "with a heavy hammer or in stiff soil it is stronger",
                f"give it its own PPV, or add {confirming('pile driver')}",
            )
            yield assumption, None


def _receivers(task: Task, events: str, ppv: Floats, lv: Floats) -> Iterator[_Taken]:
    def met(k: int) -> bool:
        return _margin_db(task.receivers[k], events, ppv[k], lv[k]) >= 0

    def labels(receivers: Sequence[int]) -> str:
        return listed([receiver_label(task, k) for k in receivers], _MOST_NAMES)

    if some := [k for k, receiver in enumerate(task.receivers) if not receiver.structure]:
        usual, fragile = rules.damage_limit(task.receivers[some[0]]), rules.DAMAGE_IN_S["IV"]
        assumption = Assumption(
            "structure",
            f"with no STRUCTURE, plain timber or masonry is taken for receiver {labels(some)}",
            f"a very fragile building is allowed {fragile:g} in/s, not {usual:g}",
            "give each a STRUCTURE, from I to IV",
        )
        yield _sized(assumption, {k: 2 * level(usual / fragile) for k in some if ppv[k] > fragile and met(k)})
    if some := [k for k, receiver in enumerate(task.receivers) if not receiver.use]:
        usual = rules.annoyance_limit(task.receivers[some[0]], events) or 0
        strict = rules.annoyance_limit(replace(task.receivers[some[0]], use="sensitive"), events) or 0
        assumption = Assumption(
            "use",
            f"with no USE, the residential limit on vibration is taken for receiver {labels(some)}",
            f"a building with sensitive equipment is allowed {strict:g} VdB, not {usual:g}",
            "give each a USE",
        )
        named = (k for k in some if _SENSITIVE.search(task.receivers[k].name))
        yield _sized(assumption, {k: usual - strict for k in named if lv[k] > strict and met(k)})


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
            CREST_FACTOR,
            f"{listed(names, _MOST_NAMES)} has only one of PPV and VDB, and the other follows by a crest "
            "factor of 4",
            "FTA's own pairs depart from that by up to 3 dB",
            "give both PPV and VDB",
        )
        yield assumption, None

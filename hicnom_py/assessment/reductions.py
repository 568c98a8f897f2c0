"""Which sources make up a receiver's level, and the reduction in them that would meet its limits."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from hicnom_py.acoustics.levels import Levels
from hicnom_py.assessment.limits import Limits
from hicnom_py.assessment.verdicts import Verdict
from hicnom_py.common.decibels import intensity, level
from hicnom_py.task.model import named_sources
from hicnom_py.task.phases import period_gains


@dataclass(frozen=True, slots=True)
class Share:
    """One source at one receiver, over the period that is judged. ``share`` is its fraction of the energy.

    Where the limit is exceeded and reducing this source alone could meet it, the reduction is ``cut_db``, or
    the fraction ``cut_share`` of its hours or traffic. Otherwise both are None. ``cut_share`` is also None
    under a limit on part of the day, since fewer hours leave the loudest period as it was.
    """

    source: str
    level: float
    share: float
    cut_db: float | None
    cut_share: float | None


@dataclass(frozen=True, slots=True)
class Advice:
    """The fewest sources whose common reduction meets every limit on Leq, the loudest first.

    Each loses ``cut_db``, or else the fraction ``cut_share`` of its hours or traffic, where that would help.
    """

    sources: tuple[str, ...]
    cut_db: float
    cut_share: float | None


class Breakdown(NamedTuple):
    shares: tuple[Share, ...]  # the loudest first
    advice: Advice | None


class _Excess(NamedTuple):
    """Some sources that work together, and that are over one limit."""

    energies: dict[int, float]  # by the source's position, the loudest first
    allowed: float
    part_of_day: bool


def breakdowns(levels: Levels, limits: Sequence[Limits], verdicts: Sequence[Verdict]) -> Iterator[Breakdown]:
    """Yield each receiver's sources and advice."""
    names = [name for name, _ in named_sources(levels.task)]
    gains = cache(lambda hours: period_gains(levels.task, hours) if hours else [1.0] * len(names))

    def ranked(day: list[float], hours: float | None, working: Sequence[int]) -> dict[int, float]:
        gain = gains(hours)
        return dict(sorted(((k, day[k] * gain[k]) for k in working if day[k] > 0), key=lambda pair: -pair[1]))

    for k, (day, verdict) in enumerate(zip(levels.source_intensities(), verdicts, strict=True)):
        if not day:
            yield Breakdown((), None)
            continue
        hours = verdict.shorter_hours
        heard = ranked(day, hours, levels.over(hours).working_at(k))
        excesses = []
        if verdict.leq_exceeded and verdict.limit is not None:
            others = (
                _Excess(ranked(day, limit.hours, working), intensity(limit.dba), bool(limit.hours))
                for limit in limits[k].on_leq
                for working in levels.sets
            )
            excesses = [_Excess(heard, intensity(verdict.limit), bool(hours))]
            excesses += [each for each in others if math.fsum(each.energies.values()) > each.allowed]
        yield Breakdown(tuple(_shares(names, heard, excesses)), _advice(names, excesses))


def _shares(names: Sequence[str], heard: dict[int, float], excesses: Sequence[_Excess]) -> Iterator[Share]:
    total = math.fsum(heard.values())
    surpluses = [max(math.fsum(each.energies.values()) - each.allowed, 0.0) for each in excesses]
    for k, energy in heard.items():
        pairs = zip(excesses, surpluses, strict=True)
        cut = max(
            (over / each.energies[k] if k in each.energies else 1.0 for each, over in pairs), default=1.0
        )
        cuts = (None, None) if cut >= 1 else (0.0 - level(1 - cut), _by_hours(cut, excesses))
        yield Share(names[k], level(energy), energy / total, *cuts)


def _advice(names: Sequence[str], excesses: Sequence[_Excess]) -> Advice | None:
    """For each excess, take the loudest sources until the rest are under the limit. Then all of them lose

    cut = 10 log(the intensity of those taken / (that of the limit - that of the rest)), at its largest.
    """
    if not excesses:
        return None
    taken: dict[int, None] = {}
    for energies, allowed, _ in excesses:
        left = [k for k in energies if k not in taken]
        rests = list(accumulate((energies[k] for k in reversed(left)), initial=0.0))[::-1]
        count = next(count for count, rest in enumerate(rests) if rest < allowed and (count or taken))
        taken |= dict.fromkeys(left[:count])
    kept = 1.0
    for energies, allowed, _ in excesses:
        rest = math.fsum(energy for k, energy in energies.items() if k not in taken)
        kept = min(kept, (allowed - rest) / math.fsum(energy for k, energy in energies.items() if k in taken))
    return Advice(tuple(names[k] for k in taken), 0.0 - level(kept), _by_hours(1 - kept, excesses))


def _by_hours(cut: float, excesses: Sequence[_Excess]) -> float | None:
    return None if any(each.part_of_day for each in excesses) else cut

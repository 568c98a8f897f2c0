"""What would meet a limit: a cut in the sources, or more distance."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from hicnom_py.assessment.limits import Limits
from hicnom_py.assessment.open_ground import OpenGround
from hicnom_py.common.decibels import intensity, level
from hicnom_py.task.hauling import hauls
from hicnom_py.task.methods import METHODS
from hicnom_py.task.model import FEET_PER_UNIT, Receiver, Task, named_sources
from hicnom_py.task.subsources import gathered_intensity

_REFERENCE_FT = 50.0


@dataclass(frozen=True, slots=True)
class Advice:
    """The fewest sources whose common cut meets a limit on Leq, the loudest first.

    Each loses ``cut_db``, or the fraction ``cut_share`` of its hours or traffic.
    """

    sources: tuple[str, ...]
    cut_db: float
    cut_share: float


def common_cut(ranked: Sequence[tuple[str, float]], limit: float) -> Advice:
    """Advise on sources, each a name and a level, the loudest first, whose sum is over a limit.

    Take the loudest until the rest are under the limit. Then

        cut = 10 log(the intensity of those taken / (that of the limit - that of the rest))
    """
    energies, allowed = [intensity(level_db) for _, level_db in ranked], intensity(limit)
    rests = list(accumulate(reversed(energies), initial=0.0))[::-1]
    count = next(count for count in range(1, len(rests)) if rests[count] < allowed)
    kept = min((allowed - rests[count]) / math.fsum(energies[:count]), 1.0)
    return Advice(tuple(name for name, _ in ranked[:count]), 0.0 - level(kept), 1 - kept)


def setbacks(task: Task, limits: Sequence[Limits], method: str) -> list[float | None]:
    """Return the distance at which the machines, at one spot with no barrier, just meet each one's limits.

        D = 50 ft x 10^((L at 50 ft - shielding - limit) / (20 (1 + excess attenuation / 6)))

    L is the Leq of all the machines or, for a limit on Lmax, the loudest at full power. Haul roads are left
    out. The distance is in the task's units. By iso9613 it is found over open, level ground instead.
    """
    machines = [
        replace(source, name=name)
        for name, source in named_sources(task)
        if not hauls(source) and gathered_intensity(source)
    ]
    if not machines:
        return [None] * len(limits)
    leq = level(math.fsum(map(gathered_intensity, machines)))
    peaks = [machine.lmax for machine in machines if machine.lmax is not None]
    lmax = max(peaks) if len(peaks) == len(machines) else None
    reference, decade_db = _REFERENCE_FT / FEET_PER_UNIT[task.units], 20 * (1 + task.excess_attenuation / 6)
    ground = OpenGround(task, method, machines) if METHODS[method].models_site else None

    def distance(level_db: float, limit: float, receiver: Receiver, peak: bool) -> float:
        limit += receiver.shielding or 0.0
        if ground:
            return ground.distance(limit, receiver.height, peak=peak)
        return reference * 10 ** ((level_db - limit) / decade_db)

    def setback(own: Limits, receiver: Receiver) -> float | None:
        known = own.leq is not None or not own.unjudged
        found = [
            distance(level_db, limit, receiver, peak)
            for level_db, limit, peak in ((leq, own.leq, False), (lmax, own.lmax, True))
            if level_db is not None and limit is not None
        ]
        return max(found) if found and known else None

    return [setback(own, r) for own, r in zip(limits, task.receivers, strict=True)]

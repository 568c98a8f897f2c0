"""The distance at which a phase's machines, all at one spot with no barrier, just meet a limit."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from hicnom_py.acoustics.contract import engine_for
from hicnom_py.acoustics.levels import shielding_db
from hicnom_py.assessment.limits import Limits
from hicnom_py.common.decibels import level
from hicnom_py.geometry.arrays import Floats
from hicnom_py.site.basis import USUAL_HEIGHT
from hicnom_py.task.classes import hauls
from hicnom_py.task.dat.layout import LAYERS, SITE_SETTINGS
from hicnom_py.task.groups import working_together
from hicnom_py.task.methods import METHODS
from hicnom_py.task.model import FEET_PER_UNIT, PointSource, Receiver, Source, Task, named_sources
from hicnom_py.task.phases import over_period
from hicnom_py.task.subsources import gathered_intensity

_DISTANCES_FT = np.geomspace(2, 200_000, 101)
_REFERENCE_FT = 50.0


def setbacks(task: Task, limits: Sequence[Limits], method: str) -> list[float | None]:
    """Return the distance at which the machines just meet all of each receiver's limits, in the task's units.

        D = 50 ft x 10^((L at 50 ft - shielding + facade - limit) / (20 (1 + excess attenuation / 6)))

    L is the Leq of the loudest group of machines over the limit's hours or, for a limit on Lmax, that of the
    loudest machine at full power. Haul roads are left out. A method that models the site has no such formula,
    and the distance is then found over open, level ground.
    """

    @cache
    def crowds(hours: float | None, lmax: bool) -> list[_Gathered]:
        sources = [replace(source, name=name) for name, source in named_sources(over_period(task, hours))]
        sets = [range(len(sources))] if lmax else working_together(task)
        machines = (
            [sources[k] for k in own if not hauls(sources[k]) and gathered_intensity(sources[k])]
            for own in sets
        )
        known = (some for some in machines if some and not (lmax and any(m.lmax is None for m in some)))
        return [_Gathered(task, method, some) for some in known]

    def setback(own: Limits, receiver: Receiver, shielding: float) -> float | None:
        distances = [
            crowd.distance(limit.dba + shielding, receiver.height, lmax=lmax)
            for lmax, some in ((False, own.on_leq), (True, own.on_lmax))
            for limit in some
            for crowd in crowds(limit.hours, lmax)
        ]
        return max(distances) if distances and (own.on_leq or not own.unjudged) else None

    return list(map(setback, limits, task.receivers, shielding_db(task).tolist()))


class _Gathered:
    """Some machines at one spot."""

    def __init__(self, task: Task, method: str, machines: Sequence[Source]) -> None:
        self._ground = _OpenGround(task, method, machines) if METHODS[method].models_site else None
        self._leq = level(math.fsum(map(gathered_intensity, machines)))
        self._lmax = max(machine.lmax or 0.0 for machine in machines)
        self._reference = _REFERENCE_FT / FEET_PER_UNIT[task.units]
        self._decade_db = 20 * (1 + task.excess_attenuation / 6)

    def distance(self, limit: float, height: float | None, *, lmax: bool) -> float:
        if self._ground:
            return self._ground.distance(limit, height, lmax=lmax)
        return self._reference * 10 ** (((self._lmax if lmax else self._leq) - limit) / self._decade_db)


class _OpenGround:
    """The machines stand at one spot, each at its HEIGHT, with the site's air and ground factor."""

    def __init__(self, task: Task, method: str, machines: Sequence[Source]) -> None:
        self._feet = FEET_PER_UNIT[task.units]
        sources = []
        for m in machines:
            z = USUAL_HEIGHT["source"]["feet"] / self._feet if m.height is None else m.height
            day_dba = level(gathered_intensity(m))
            sources.append(
                PointSource(
                    0, 0, z, day_dba, m.frequency, m.name, m.lmax, z, m.spectrum, source_class=m.source_class
                )
            )
        settings = {key.lower(): getattr(task, key.lower()) for key in SITE_SETTINGS if key not in LAYERS}
        bare = Task(
            point_sources=tuple(sources), units=task.units, excess_attenuation=task.excess_attenuation
        )
        self._engine = engine_for(replace(bare, **settings), method)
        self._curves: dict[tuple[float, bool], Floats] = {}

    def distance(self, limit: float, height: float | None, *, lmax: bool) -> float:
        """Return the distance in plan beyond which the Leq, or the Lmax, stays under a limit."""
        z, x = (
            round(USUAL_HEIGHT["receiver"]["feet"] / self._feet if height is None else height, 1),
            _DISTANCES_FT / self._feet,
        )
        if (z, lmax) not in self._curves:
            points = np.column_stack((x, 0 * x, np.full(len(x), z)))
            heard = self._engine.lmax_intensities(points) if lmax else self._engine.totals(points)
            self._curves[z, lmax] = np.maximum.accumulate(10 * np.log10(heard[::-1] + 1e-300))
        return float(np.exp(np.interp(limit, self._curves[z, lmax], np.log(x[::-1]))))

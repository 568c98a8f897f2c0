"""How far the machines carry over open, level ground, by a method that has no formula for it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hicnom_py.acoustics.contract import engine_for
from hicnom_py.common.decibels import level
from hicnom_py.geometry.arrays import Floats
from hicnom_py.task.dat.layout import LAYERS, SITE_SETTINGS
from hicnom_py.task.model import FEET_PER_UNIT, PointSource, Source, Task
from hicnom_py.task.subsources import gathered_intensity

_DISTANCES_FT = np.geomspace(2, 200_000, 101)
_USUAL_SOURCE_FT, _USUAL_EAR_FT = 6.0, 5.0


class OpenGround:
    """The machines stand at one spot, each at its HEIGHT, with the site's air and ground factor."""

    def __init__(self, task: Task, method: str, machines: Sequence[Source]) -> None:
        self._feet = FEET_PER_UNIT[task.units]
        points = []
        for m in machines:
            z = _USUAL_SOURCE_FT / self._feet if m.height is None else m.height
            day_dba = level(gathered_intensity(m))
            points.append(PointSource(0, 0, z, day_dba, m.frequency, m.name, m.lmax, z, m.spectrum))
        settings = {key.lower(): getattr(task, key.lower()) for key in SITE_SETTINGS if key not in LAYERS}
        bare = Task(point_sources=tuple(points), units=task.units, excess_attenuation=task.excess_attenuation)
        self._engine = engine_for(replace(bare, **settings), method)
        self._curves: dict[tuple[float, bool], Floats] = {}

    def distance(self, limit: float, height: float | None, *, peak: bool) -> float:
        """Return the distance in plan beyond which the Leq, or the Lmax, stays under a limit."""
        z, x = round(_USUAL_EAR_FT / self._feet if height is None else height, 1), _DISTANCES_FT / self._feet
        if (z, peak) not in self._curves:
            places = np.column_stack((x, 0 * x, np.full(len(x), z)))
            heard = self._engine.lmax_intensities(places) if peak else self._engine.totals(places)
            self._curves[z, peak] = np.maximum.accumulate(10 * np.log10(heard[::-1] + 1e-300))
        return float(np.exp(np.interp(limit, self._curves[z, peak], np.log(x[::-1]))))

"""A task's sources as points, straight lines and triangles."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hicnom_py.acoustics.contract import Part
from hicnom_py.common.decibels import intensity
from hicnom_py.geometry.arrays import Floats
from hicnom_py.geometry.plane import plan_length
from hicnom_py.geometry.polygons import polygon_area, triangles
from hicnom_py.task.areas import area_plots
from hicnom_py.task.model import (
    LineSource,
    PointSource,
    Source,
    segment_count,
    sounding_intensity,
)

_SAMPLES = 200


class Emitter(NamedTuple):
    part: int  # its position among all the parts
    source: int
    corners: Floats  # (1, 2 or 3, 3), in the task's units
    power: float  # the intensity at 50 ft over the working day, were it all at one point
    peak: float  # the same for one machine at full power, or NaN if that is not known

    def samples(self) -> Floats:
        """Return places (any, 3) spread over it."""
        if len(self.corners) < 3:
            return np.linspace(self.corners[0], self.corners[-1], 1 if len(self.corners) == 1 else _SAMPLES)
        steps = round((2 * _SAMPLES) ** 0.5)
        weights = [(i, j, steps - i - j) for i in range(steps + 1) for j in range(steps + 1 - i)]
        return np.array(weights) / steps @ self.corners


def parts_and_emitters(sources: Sequence[Source]) -> tuple[list[Part], list[Emitter]]:
    """What is silent has a part, but no emitter."""
    parts: list[Part] = []
    emitters: list[Emitter] = []
    for number, source in enumerate(sources):
        peak = np.nan if source.lmax is None else intensity(source.lmax)
        for k, corners, power, peak_share in _pieces(source):
            if power:
                emitters.append(
                    Emitter(len(parts) + k, number, np.array(corners, float), power, peak * peak_share)
                )
        count = 1 if getattr(source, "shape", "") else segment_count(source)
        parts += (Part(number, 0 if isinstance(source, PointSource) else k + 1) for k in range(count))
    return parts, emitters


def _pieces(source: Source) -> Iterator[tuple[int, Sequence[Sequence[float]], float, float]]:
    """Yield each piece's segment from 0, its corners, its power, and its share of the source's LMAX."""
    if isinstance(source, PointSource):
        yield 0, [(source.x, source.y, source.z)], sounding_intensity(source.level), 1.0
    elif isinstance(source, LineSource):
        counts = [a.density * plan_length(a, b) for a, b in pairwise(source.points)]
        powers = [
            sounding_intensity(point.level) * (count > 0)
            for point, count in zip(source.points, counts, strict=False)
        ]
        loudest = max(powers) or 1.0
        for k, (a, b) in enumerate(pairwise(source.points)):
            yield k, [a[:3], b[:3]], powers[k] * counts[k], powers[k] / loudest
    else:
        for segment, level_dba, corners in area_plots(source):
            found = list(triangles(corners)) if polygon_area(corners) or len(set(corners)) > 3 else []
            areas = [polygon_area(triangle) for triangle in found]
            whole = sum(areas)
            for triangle, area in zip(found, areas, strict=True):
                yield segment - 1, triangle, sounding_intensity(level_dba) * area / whole, 1.0
            if not found:  # it has no width
                yield segment - 1, corners[:2], sounding_intensity(level_dba), 1.0

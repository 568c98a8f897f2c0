"""A task's sources as points, straight lines and triangles."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from hicnom_py.acoustics.contract import Part
from hicnom_py.common.decibels import intensity
from hicnom_py.geometry.arrays import Floats
from hicnom_py.geometry.polygons import polygon_area, triangles
from hicnom_py.task.model import (
    Source,
)
from hicnom_py.task.subsources import SubSource, sub_sources

_SAMPLES = 200


class Emitter(NamedTuple):
    part: int  # its position among all the parts
    source: int
    corners: Floats  # (1, 2 or 3, 3), in the task's units
    power: float  # the intensity at 50 ft over the working day, were it all at one point
    lmax_power: float  # the same for one machine at full power, or NaN if that is not known

    def samples(self) -> Floats:
        """Return points (any, 3) spread over it."""
        if len(self.corners) < 3:
            return np.linspace(self.corners[0], self.corners[-1], 1 if len(self.corners) == 1 else _SAMPLES)
        steps = round((2 * _SAMPLES) ** 0.5)
        weights = [(i, j, steps - i - j) for i in range(steps + 1) for j in range(steps + 1 - i)]
        return np.array(weights) / steps @ self.corners


def parts_and_emitters(sources: Sequence[Source]) -> tuple[list[Part], list[Emitter]]:
    """Return a part for every sub-source, and emitters for those that make a sound."""
    parts: list[Part] = []
    emitters: list[Emitter] = []
    for number, source in enumerate(sources):
        lmax = np.nan if source.lmax is None else intensity(source.lmax)
        for sub_source in sub_sources(source):
            lmax_power = lmax * sub_source.lmax_fraction
            for corners, power in _pieces(sub_source):
                if power:
                    emitters.append(Emitter(len(parts), number, np.array(corners, float), power, lmax_power))
            parts.append(Part(number, sub_source.segment))
    return parts, emitters


def _pieces(sub_source: SubSource) -> Iterator[tuple[Sequence[Sequence[float]], float]]:
    """Yield the corners and the power of a point or a line, or of each triangle of an outline."""
    corners, found = sub_source.corners, []
    if len(corners) > 2 and (polygon_area(corners) or len(set(corners)) > 3):
        found = list(triangles(corners))
    areas = [polygon_area(triangle) for triangle in found]
    whole = sum(areas)
    for triangle, area in zip(found, areas, strict=True):
        yield triangle, sub_source.intensity * area / whole
    if not found:  # an outline of no width is a line
        yield corners[:2], sub_source.intensity

"""A source divided into sub-sources: the one rule for which parts of it make a sound, and how much."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from hicnom_py.geometry.plane import Point, plan_length
from hicnom_py.task.areas import area_plots
from hicnom_py.task.model import LineSource, PointSource, Source, sounding_intensity


class SubSource(NamedTuple):
    """A point source, one segment of a line or an area, or a whole polygon: a row of the component table."""

    segment: int  # from 1; 0 for a point source
    corners: tuple[Point, ...]  # a point, the two ends of a segment, or an outline
    level: float  # dBA at 50 ft, as its record has it
    machines: float  # the mean number on it: density x length on a line, else 1; 0 if it has no length
    lmax_fraction: float = 1.0  # of the intensity of the source's LMAX, which belongs to its loudest segment

    @property
    def intensity(self) -> float:
        """The intensity at 50 ft over the working day, were it all at one spot. It is 0 if silent."""
        return sounding_intensity(self.level) * self.machines


def sub_sources(source: Source) -> list[SubSource]:
    """Return every sub-source in order, the silent ones too."""
    if isinstance(source, PointSource):
        return [SubSource(0, (Point(source.x, source.y, source.z),), source.level, 1.0)]
    if isinstance(source, LineSource):
        return list(_along(source))
    plots = {
        plot.segment: SubSource(plot.segment, plot.corners, plot.level, 1.0) for plot in area_plots(source)
    }
    if source.shape:
        return [plots[1]]
    return [
        plots.get(k) or SubSource(k, (Point(*a[:3]), Point(*b[:3])), a.level, 0.0)
        for k, (a, b) in enumerate(pairwise(source.points), 1)
    ]


def _along(line: LineSource) -> Iterator[SubSource]:
    segments = [(a, b, a.density * plan_length(a, b)) for a, b in pairwise(line.points)]
    loudest = max((sounding_intensity(a.level) for a, _, machines in segments if machines), default=0.0)
    for k, (a, b, machines) in enumerate(segments, 1):
        fraction = sounding_intensity(a.level) / loudest if machines and loudest else 0.0
        yield SubSource(k, (Point(*a[:3]), Point(*b[:3])), a.level, machines, fraction)


def sounding(source: Source) -> list[SubSource]:
    """Return the sub-sources that make a sound: none, if the source is idle."""
    return [each for each in sub_sources(source) if each.intensity]


def gathered_intensity(source: Source) -> float:
    """Return the intensity at 50 ft, over the working day, of all of a source brought to one spot."""
    if isinstance(source, PointSource):
        return sounding_intensity(source.level)
    return sum(each.intensity for each in sub_sources(source))

"""A task as arrays, in feet from an origin near the site."""

from collections.abc import Iterable, Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from hicnom_py.acoustics.contract import Part
from hicnom_py.acoustics.hicnom.layout.areas import Patch, PolygonArea, Slab
from hicnom_py.acoustics.hicnom.rules import MethodRules
from hicnom_py.acoustics.hicnom.spectra import Spectra
from hicnom_py.common.decibels import intensity
from hicnom_py.geometry.arrays import Floats
from hicnom_py.geometry.segments import Segments, as_segments
from hicnom_py.task.model import (
    FEET_PER_UNIT,
    AreaSource,
    Source,
    Task,
    named_sources,
    source_points,
)
from hicnom_py.task.subsources import SubSource, sub_sources

_NARROWEST_AREA_FT = 1e-4
_DEEP_FT = 1e6


class PartEmitter(NamedTuple):
    """A part, with its sound and its shape. For a line, power = I0 x density x length."""

    part: Part
    power: float  # intensity at 50 ft, were it all at one point
    lmax_intensity: float  # the same for one machine at full power, or NaN if that is not known
    shape: Floats | Patch | PolygonArea  # (start, end), unless it is an area with some width


class SlabSource(NamedTuple):
    """A slab of an area, with the number of its part and its own portion of that part's power."""

    slab: Slab
    owner: int
    power: float


class Propagation(NamedTuple):
    """What lies between sources and receivers, and the rules for crossing it."""

    walls: Segments
    exponent: float
    rules: MethodRules
    spectra: Spectra


class PlanScene:
    """``lines`` holds points, line segments and any strips; ``slabs`` the areas that are not in strips.

    The owner of each is a position in ``emitters``, and so in the ``Spectra``.
    """

    def __init__(self, task: Task, rules: MethodRules, *, all_strips: bool = False) -> None:
        """With ``all_strips``, even a polygon is taken as strips, so that there are no slabs."""
        sources = [source for _, source in named_sources(task)]
        self.feet_per_unit = FEET_PER_UNIT[task.units]
        self.origin = np.round(source_points(sources[0])[0]) if sources else np.zeros(3)
        self.emitters = [emitter for k, source in enumerate(sources) for emitter in self._emitters(k, source)]
        spectra = Spectra([sources[emitter.part.source] for emitter in self.emitters], rules)

        rows: list[tuple[Floats, int, float]] = []
        self.slabs: list[SlabSource] = []
        for k, (_, power, _, shape) in enumerate(self.emitters):
            if not power:
                continue
            if not isinstance(shape, Patch | PolygonArea):
                rows.append((shape, k, power))
            elif isinstance(shape, PolygonArea) and all_strips:
                weighted = list(shape.weighted_strips(2 * rules.area_strips))
                area = sum(strip_area for _, strip_area in weighted)
                rows += ((strip, k, power * strip_area / area) for strip, strip_area in weighted)
            elif isinstance(shape, Patch) and rules.area_strips:
                strips = shape.strips(rules.area_strips)
                lengths = as_segments((strip, k) for strip in strips).lengths
                rows += zip(strips, [k] * len(strips), power * lengths / lengths.sum(), strict=True)
            else:
                trapezoids = shape.slabs()
                area = sum(slab.area for slab in trapezoids)
                self.slabs += (SlabSource(slab, k, power * slab.area / area) for slab in trapezoids)
        self.lines = as_segments((ends, k) for ends, k, _ in rows)
        self.line_powers = np.array([power for _, _, power in rows])

        self._number_barrier_points(task)
        walls = as_segments(
            (self.positions(ends).T, number)
            for number, barrier in enumerate(task.barriers)
            for ends in pairwise(barrier.points)
        )
        real = np.flatnonzero(walls.lengths > 0)
        self.wall_points = real + walls.owner[real]  # where each wall starts, among all the barriers' points
        self.propagation = Propagation(walls.pick(real), task.excess_attenuation / 6, rules, spectra)

    def _number_barrier_points(self, task: Task) -> None:
        """Number all the barriers' points through the file. A base that is not given lies far below."""
        stops = list(accumulate((len(barrier.points) for barrier in task.barriers), initial=0))
        self.barrier_ranges = [range(first, stop) for first, stop in pairwise(stops)]
        self.barrier_points = self.positions([point for barrier in task.barriers for point in barrier.points])
        bases = [np.nan if b.ground is None else b.ground for b in task.barriers for _ in b.points]
        bases_ft = (np.array(bases) - self.origin[2]) * self.feet_per_unit
        self.barrier_bases = np.where(np.isnan(bases_ft), self.barrier_points[2] - _DEEP_FT, bases_ft)

    def positions(self, points: Iterable[Iterable[float]] | Floats) -> Floats:
        """Return rows of the task's X, Y, Z as an array (3, points) in the scene's feet."""
        rows = np.asarray(points, float)
        offsets = (rows[..., :3].reshape(-1, 3) if rows.size else np.zeros((0, 3))) - self.origin
        return np.ascontiguousarray(offsets.T) * self.feet_per_unit

    def _emitters(self, number: int, source: Source) -> Iterator[PartEmitter]:
        full_power = np.nan if source.lmax is None else intensity(source.lmax)
        for each in sub_sources(source):
            part, shape = Part(number, each.segment), self._shape(source, each)
            yield PartEmitter(part, each.intensity, full_power * each.lmax_fraction, shape)

    def _shape(self, source: Source, sub_source: SubSource) -> Floats | Patch | PolygonArea:
        """Return an area's outline, or else two ends. An area of no width is its centreline."""
        corners = self.positions(sub_source.corners)
        if not isinstance(source, AreaSource) or not sub_source.machines:
            return corners.T[[0, -1]]
        if source.shape:
            return PolygonArea(corners.T)
        centreline = self.positions(source.points[sub_source.segment - 1 : sub_source.segment + 1]).T
        patch = Patch(centreline[0], centreline[1], corners[:2])
        return patch if patch.half_width > _NARROWEST_AREA_FT else centreline

    def outlines(self, strips: int = 0) -> Segments:
        """Return every point, line and area edge that makes a sound, and some strips of each area."""
        rows: list[tuple[Floats, int]] = []
        for k, (_, power, _, shape) in enumerate(self.emitters):
            if power:
                pieces = (
                    shape.sides() + shape.strips(strips)
                    if isinstance(shape, Patch | PolygonArea)
                    else [shape]
                )
                rows += ((ends, k) for ends in pieces)
        return as_segments(rows)

"""A task as arrays, in feet from an origin near the site."""

from collections.abc import Iterable, Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from hicnom_py.acoustics.contract import Part
from hicnom_py.acoustics.hicnom.areas import Patch, Polygon, Slab
from hicnom_py.acoustics.hicnom.fans import Surroundings
from hicnom_py.acoustics.hicnom.rules import Rules
from hicnom_py.common.decibels import intensity
from hicnom_py.geometry.arrays import Floats
from hicnom_py.geometry.segments import Segments, as_segments
from hicnom_py.task.areas import quadrilaterals
from hicnom_py.task.model import (
    FEET_PER_UNIT,
    AreaSource,
    LineSource,
    PointSource,
    Source,
    Task,
    named_sources,
    sounding_intensity,
    source_points,
)

_NARROWEST_AREA_FT = 1e-4
_DEEP_FT = 1e6


class Emitter(NamedTuple):
    """A part, with its sound and its shape. For a line, power = I0 x density x length."""

    part: Part
    power: float  # intensity at 50 ft, were it all at one point
    peak: float  # the same for one machine at full power, or NaN if that is not known
    frequency: float
    shape: Floats | Patch | Polygon  # (start, end), unless it is an area with some width


class Sheet(NamedTuple):
    """A slab of an area, with the number of its part and its share of that part's power."""

    slab: Slab
    owner: int
    power: float


class Scene:
    """``lines`` holds points, line segments and any strips; ``sheets`` the areas that are not in strips.

    The owner of each is a position in ``emitters``, and so in ``frequencies``.
    """

    def __init__(self, task: Task, rules: Rules, *, all_strips: bool = False) -> None:
        """With ``all_strips``, even a polygon is taken as strips, so that there are no sheets."""
        sources = [source for _, source in named_sources(task)]
        self.feet_per_unit = FEET_PER_UNIT[task.units]
        self.origin = np.round(source_points(sources[0])[0]) if sources else np.zeros(3)
        self.emitters = [emitter for k, source in enumerate(sources) for emitter in self._emitters(k, source)]
        self.frequencies = np.array([emitter.frequency for emitter in self.emitters])

        rows: list[tuple[Floats, int, float]] = []
        self.sheets: list[Sheet] = []
        for k, (_, power, _, _, shape) in enumerate(self.emitters):
            if not power:
                continue
            if not isinstance(shape, Patch | Polygon):
                rows.append((shape, k, power))
            elif isinstance(shape, Polygon) and all_strips:
                weighted = list(shape.weighted_strips(2 * rules.area_strips))
                area = sum(share for _, share in weighted)
                rows += ((strip, k, power * share / area) for strip, share in weighted)
            elif isinstance(shape, Patch) and rules.area_strips:
                strips = shape.strips(rules.area_strips)
                lengths = as_segments((strip, k) for strip in strips).lengths
                rows += zip(strips, [k] * len(strips), power * lengths / lengths.sum(), strict=True)
            else:
                slabs = shape.slabs()
                area = sum(slab.area for slab in slabs)
                self.sheets += (Sheet(slab, k, power * slab.area / area) for slab in slabs)
        self.lines = as_segments((ends, k) for ends, k, _ in rows)
        self.line_powers = np.array([power for _, _, power in rows])

        self._place_barriers(task)
        walls = as_segments(
            (self.positions(ends).T, number)
            for number, barrier in enumerate(task.barriers)
            for ends in pairwise(barrier.points)
        )
        real = np.flatnonzero(walls.lengths > 0)
        self.wall_points = real + walls.owner[real]  # where each wall starts, among all the barriers' points
        self.surroundings = Surroundings(walls.pick(real), task.excess_attenuation / 6, rules)

    def _place_barriers(self, task: Task) -> None:
        """Number all the barriers' points through the file. A foot that is not given lies far below."""
        stops = list(accumulate((len(barrier.points) for barrier in task.barriers), initial=0))
        self.barrier_ranges = [range(first, stop) for first, stop in pairwise(stops)]
        self.barrier_points = self.positions([point for barrier in task.barriers for point in barrier.points])
        feet = [np.nan if b.ground is None else b.ground for b in task.barriers for _ in b.points]
        feet_ft = (np.array(feet) - self.origin[2]) * self.feet_per_unit
        self.barrier_feet = np.where(np.isnan(feet_ft), self.barrier_points[2] - _DEEP_FT, feet_ft)

    def positions(self, places: Iterable[Iterable[float]] | Floats) -> Floats:
        """Return rows of the task's X, Y, Z as an array (3, places) in the scene's feet."""
        rows = np.asarray(places, float)
        offsets = (rows[..., :3].reshape(-1, 3) if rows.size else np.zeros((0, 3))) - self.origin
        return np.ascontiguousarray(offsets.T) * self.feet_per_unit

    def _emitters(self, number: int, source: Source) -> Iterator[Emitter]:
        points = self.positions(source_points(source)).T
        peak = np.nan if source.lmax is None else intensity(source.lmax)
        if isinstance(source, PointSource):
            yield Emitter(
                Part(number, 0), sounding_intensity(source.level), peak, source.frequency, points[[0, 0]]
            )
            return
        if isinstance(source, AreaSource) and source.shape:
            yield Emitter(
                Part(number, 1),
                sounding_intensity(source.points[0].level),
                peak,
                source.frequency,
                Polygon(points),
            )
            return
        lengths = np.hypot(*np.diff(points, axis=0).T[:2])
        powers = np.array([sounding_intensity(point.level) for point in source.points[:-1]]) * (lengths > 0)
        peaks = np.full(len(powers), peak)
        shapes: list[Floats | Patch] = [points[k : k + 2] for k in range(len(powers))]
        if isinstance(source, LineSource):
            counts = np.array([point.density for point in source.points[:-1]]) * lengths / self.feet_per_unit
            peaks *= powers / (powers[counts > 0].max(initial=0) or 1)
            powers *= counts
        else:
            for k, patch in self._patches(source, points):
                shapes[k] = patch
        for k, shape in enumerate(shapes):
            yield Emitter(Part(number, k + 1), float(powers[k]), float(peaks[k]), source.frequency, shape)

    def _patches(self, area: AreaSource, points: Floats) -> Iterator[tuple[int, Patch]]:
        for k, corners in enumerate(quadrilaterals(area.points)):
            if corners:
                patch = Patch(points[k], points[k + 1], self.positions([(*xy, 0) for xy in corners])[:2])
                if patch.half_width > _NARROWEST_AREA_FT:
                    yield k, patch

    def outlines(self, strips: int = 0) -> Segments:
        """Return every point, line and area edge that makes a sound, and some strips of each area."""
        rows: list[tuple[Floats, int]] = []
        for k, (_, power, _, _, shape) in enumerate(self.emitters):
            if power:
                pieces = (
                    shape.sides() + shape.strips(strips) if isinstance(shape, Patch | Polygon) else [shape]
                )
                rows += ((ends, k) for ends in pieces)
        return as_segments(rows)

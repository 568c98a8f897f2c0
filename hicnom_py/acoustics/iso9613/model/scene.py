"""A task and its layers as the loops see them, within a window."""

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from hicnom_py.acoustics.iso9613.equations import BANDS, air_db_per_km
from hicnom_py.acoustics.iso9613.model.columns import (
    BUILDING_ABSORPTION,
    BUILDING_HEIGHT,
    BUILDING_ROOF,
    FACADE,
    HEIGHT,
    X,
    Y,
    Z,
)
from hicnom_py.acoustics.iso9613.model.emitters import Emitter
from hicnom_py.acoustics.iso9613.model.shapes import Shapes, indexed
from hicnom_py.acoustics.iso9613.model.tables import Site, Terrain
from hicnom_py.acoustics.iso9613.model.walls import Walls, obstacles_and_reflectors
from hicnom_py.acoustics.iso9613.spectra import A_WEIGHTS, band_powers
from hicnom_py.acoustics.iso9613.summation.kernel import Pieces
from hicnom_py.acoustics.iso9613.summation.subdivision import DRAPED, OVER_TERRAIN, STRAIGHT
from hicnom_py.common.errors import InputError
from hicnom_py.geometry.arrays import Flags, Floats, Indices
from hicnom_py.geometry.plane import plan_length
from hicnom_py.site.ground import USUAL_RECEIVER_FT, USUAL_SOURCE_FT, Ground
from hicnom_py.site.layers import Polygons, buildings_of, ground_areas_of, terrain_in
from hicnom_py.site.terrain import Bounds, Grid, ground
from hicnom_py.task.model import (
    FEET_PER_UNIT,
    UNIT_SYMBOL,
    Barrier,
    Task,
    ground_factor,
    named_sources,
    source_points,
)

MARGIN_M = 250.0  # the layers are used this far beyond the sources, receivers, barriers and nodes
BURIED_M = 0.02  # a rounded Z may lie this far under the terrain


class Scene:
    """``box`` holds all that sound is traced between, in the task's units."""

    def __init__(self, task: Task, emitters: Sequence[Emitter], box: Bounds) -> None:
        self.task, self.emitters, self.box = task, emitters, box
        self.sources = named_sources(task)
        self.metres = FEET_PER_UNIT[task.units] * 0.3048  # in one of the task's units
        self.origin = np.array([round(box[0], -3), round(box[1], -3), 0.0])
        self.window = window = self.widened(MARGIN_M)
        self.ground = Ground(task, terrain_in(task, window))
        self.buildings = _usable(buildings_of(task), window, task.buildings)
        self.ground_areas = _usable(ground_areas_of(task), window, task.ground_areas)
        self.draped: dict[int, None] = {}  # the sources that follow the terrain between their points
        self.pieces = self._pieces()
        self._stand_buildings()

    def widened(self, margin_m: float) -> Bounds:
        (west, south, east, north), margin = self.box, margin_m / self.metres
        return west - margin, south - margin, east + margin, north + margin

    def local(self, points: Floats) -> Floats:
        """Return rows of the task's X, Y and perhaps Z in the scene's metres."""
        return (points - self.origin[: points.shape[-1]]) * self.metres

    def receiver_positions(self, points: Floats) -> Floats:
        """Return receiver points as rows of a Position and the FACADE.

        The height is NaN off the terrain, or under it. Otherwise a point that comes with its height keeps it.
        """
        heights = self.ground.heights(points, USUAL_RECEIVER_FT)
        heights = np.where(heights * self.metres >= -BURIED_M, np.maximum(heights, 0), np.nan)
        if points.shape[1] > HEIGHT:
            heights = np.where(np.isnan(points[:, HEIGHT] + heights), heights, points[:, HEIGHT])
        facades = points[:, FACADE] if points.shape[1] > FACADE else np.full(len(points), np.nan)
        return np.ascontiguousarray(
            np.column_stack((self.local(points[:, :3]), heights * self.metres, facades))
        )

    def _pieces(self) -> Pieces:
        heights = {k: self._source_heights(k) for k in dict.fromkeys(e.source for e in self.emitters)}
        powers = {k: band_powers(self.sources[k][1]) for k in heights}
        corners, kinds = np.zeros((len(self.emitters), 3, 4)), np.zeros((len(self.emitters), 3), np.int64)
        for k, emitter in enumerate(self.emitters):
            noted, count, lie = self.sources[emitter.source][1].height, len(emitter.corners), STRAIGHT
            own = (
                self.ground.heights(emitter.corners, USUAL_SOURCE_FT)
                if noted is None
                else np.full(count, noted)
            )
            if self.ground.terrain and count > 1:
                name, samples = self.sources[emitter.source][0], emitter.samples()
                under = ground(self.ground.terrain, samples[:, X], samples[:, Y], _named(f"part of {name}"))
                lie = OVER_TERRAIN if noted is None else STRAIGHT
                if (under - samples[:, Z]).max() * self.metres > BURIED_M:
                    lie, self.draped[emitter.source] = DRAPED, None
                    own = np.full(count, heights[emitter.source].mean() if noted is None else noted)
            corners[k, :count] = np.column_stack(
                (self.local(emitter.corners), np.maximum(own, 0) * self.metres)
            )
            kinds[k] = count, lie, emitter.part
        spectra = [(powers[e.source], powers[e.source] * A_WEIGHTS) for e in self.emitters]
        strengths = np.reshape([(e.power, np.nan_to_num(e.lmax_power)) for e in self.emitters], (-1, 2))
        return Pieces(corners, kinds, strengths, np.reshape(spectra, (-1, 2, BANDS)))

    def _source_heights(self, k: int) -> Floats:
        """Return how far a source's points are above the terrain, or refuse one that is not."""
        (name, source), terrain = self.sources[k], self.ground.terrain
        points = np.array(source_points(source), float)
        if not terrain:
            return np.zeros(len(points))
        under = ground(terrain, points[:, X], points[:, Y], _named(name))
        heights = points[:, Z] - under
        if heights.min() * self.metres < -BURIED_M:
            at, unit = int(heights.argmin()), UNIT_SYMBOL[self.task.units]
            where = f"point {at + 1} of {name}" if len(points) > 1 else name
            raise InputError(
                f"{where} is underground: its Z is {points[at, Z]:g} {unit}, and the terrain there is at "
                f"{under[at]:.2f}; Z is an elevation, and the terrain must show any excavation as dug"
            )
        return np.maximum(heights, 0)

    def _stand_buildings(self) -> None:
        """A height is taken above the mean ground at the corners. With no ground there, it has no roof."""
        buildings, self.bases = self.buildings, np.zeros(0)
        if len(buildings.counts):
            under = self.ground.elevations(buildings.edges[:, :2])
            known = np.add.reduceat(1.0 * ~np.isnan(under), buildings.first)
            self.bases = np.add.reduceat(np.nan_to_num(under), buildings.first) / np.where(
                known, known, np.nan
            )
        roofs = np.where(
            np.isnan(buildings.values[:, BUILDING_ROOF]),
            self.bases + buildings.values[:, BUILDING_HEIGHT],
            buildings.values[:, BUILDING_ROOF],
        )
        stands = ~np.isnan(roofs)
        self.groundless, self.buildings = buildings.pick(~stands), buildings.pick(stands)
        self.roofs, self.bases = roofs[stands], self.bases[stands]

    def _edges(self, polygons: Polygons, z: Floats) -> Floats:
        ends, z = self.local(polygons.edges.reshape(-1, 2, 2)), np.repeat(z, polygons.counts)
        return np.column_stack((ends[:, 0], z, ends[:, 1], z))

    @cached_property
    def building_absorption(self) -> Floats:
        """The coefficients (buildings, bands): each one's own, else the task's, else 1, for no reflection."""
        own, usual = self.buildings.values[:, BUILDING_ABSORPTION:], self.task.building_absorption
        return np.where(np.isnan(own), 1.0 if usual is None else usual, own)

    @property
    def reflecting_buildings(self) -> Flags:
        return self.building_absorption.min(axis=1) < 1

    @cached_property
    def _building_walls(self) -> Walls:
        counts = self.buildings.counts
        bases = np.column_stack((np.zeros(len(counts)), self.bases * self.metres))
        edges = self._edges(self.buildings, self.roofs * self.metres)
        return Walls(
            edges,
            counts,
            *(np.repeat(own, counts, axis=0) for own in (bases, self.building_absorption)),
        )

    def sections(self, barriers: Sequence[Barrier]) -> tuple[Walls, Indices]:
        """Return the sections that have some length and height, and the barrier that each belongs to."""
        rows = [
            (k, ends)
            for k, barrier in enumerate(barriers)
            for ends in pairwise(barrier.points)
            if plan_length(*ends) and (barrier.ground is None or max(ends[0].z, ends[1].z) > barrier.ground)
        ]
        owners, ends = (
            np.array([k for k, _ in rows], np.intp),
            np.reshape([ends for _, ends in rows], (-1, 2, 3)),
        )
        given = np.array([barrier.ground for barrier in barriers], float)[owners]
        bases = np.where(np.isnan(given), self.ground.elevations(ends.mean(axis=1)), given) * self.metres
        absorption = np.reshape(
            [np.broadcast_to(b.absorption or np.nan, BANDS) for b in barriers], (-1, BANDS)
        )
        edges = self.local(ends).reshape(-1, 6)
        return Walls(
            edges, np.ones(len(rows), np.intp), np.column_stack((~np.isnan(given), bases)), absorption[owners]
        ), owners

    @cached_property
    def site(self) -> Site:
        task, sections = self.task, self.sections(self.task.barriers)[0]
        obstacles, reflectors, faces = obstacles_and_reflectors(sections, self._building_walls)
        areas = self.ground_areas
        return Site(
            self._terrain(),
            obstacles,
            len(sections.counts),
            len(sections.counts) + len(self.roofs),
            reflectors,
            faces,
            indexed(self._edges(areas, areas.values[:, 0]), areas.counts),
            ground_factor(task),
            task.ground_method == "alternative",
            np.array([air_db_per_km(band, task.temperature, task.humidity) / 1000 for band in range(BANDS)]),
            float(task.c0),
        )

    def site_behind(self, barriers: Sequence[Barrier]) -> Site:
        """Return the site with other barriers, as a design counts them."""
        sections = self.sections(barriers)[0]
        obstacles, reflectors, faces = obstacles_and_reflectors(sections, self._building_walls)
        return self.site._replace(
            obstacles=obstacles,
            sections=len(sections.counts),
            solids=len(sections.counts) + len(self.roofs),
            reflectors=reflectors,
            faces=faces,
            designing=True,
        )

    def _terrain(self) -> Terrain:
        terrain = self.ground.terrain
        corners: Floats = np.zeros((0, 3, 3))
        if isinstance(terrain, Grid):
            west, south = self.local(np.array([terrain.x0, terrain.y0])).tolist()
            steps = float(terrain.dx * self.metres), float(terrain.dy * self.metres)
            return Terrain(terrain.z, self.metres, west, south, *steps, _triangles(corners))
        if terrain:
            corners = terrain.vertices[terrain.triangles]
            low, high = corners[..., :2].min(axis=1), corners[..., :2].max(axis=1)
            corners = self.local(corners[((high >= self.window[:2]) & (low <= self.window[2:])).all(axis=1)])
        return Terrain(np.zeros((0, 0), np.float32), 1.0, 0.0, 0.0, 1.0, 1.0, _triangles(corners))


def _named(name: str) -> Callable[[int], str]:
    return lambda _: name


def _triangles(corners: Floats) -> Shapes:
    return indexed(np.concatenate((corners, np.roll(corners, -1, axis=1)), axis=2), np.full(len(corners), 3))


def _usable(polygons: Polygons, window: Bounds, file: str) -> Polygons:
    polygons = polygons.pick(polygons.meeting(window))
    if problems := list(dict.fromkeys(filter(None, polygons.faults))):
        others = f"; {len(problems) - 1:,} more cannot be used" if problems[1:] else ""
        raise InputError(problems[0] + others, file=file)
    return polygons

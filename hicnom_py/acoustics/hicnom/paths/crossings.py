"""The rays that cross walls, traced once. Raising a wall moves none of them in plan."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hicnom_py.acoustics.hicnom.diffraction import HALF_SOUND_SPEED_FT_S
from hicnom_py.acoustics.hicnom.layout.scene import PlanScene
from hicnom_py.acoustics.hicnom.paths.flanks import Flanks
from hicnom_py.acoustics.hicnom.paths.rays import RayFamily
from hicnom_py.acoustics.hicnom.paths.shadows import Fans, Stretches, shadows
from hicnom_py.acoustics.hicnom.rules import RULES, MethodRules
from hicnom_py.acoustics.hicnom.sums.fans import batches, fans_to, open_means, open_stretches
from hicnom_py.acoustics.hicnom.sums.leq import blocks
from hicnom_py.acoustics.hicnom.sums.quadrature import FOR_TABLES
from hicnom_py.geometry.arrays import CHUNK, Floats, Indices, slices
from hicnom_py.task.model import Task

TRACING_RULES = RULES["corrected"]._replace(area_strips=RULES["1981"].area_strips)
# How many rays to take in a stretch: the greatest angle that it may span [radians], and the number.
Sampling = tuple[tuple[float, int], ...]
FOR_WARNINGS: Sampling = ((0.03, 1), (0.12, 2), (0.3, 3), (math.inf, 6))
FOR_SEARCHES: Sampling = ((0.03, 2), (math.inf, 6))
FOR_DESIGNS: Sampling = ((0.03, 6), (math.inf, 24))
_Gauss = tuple[Floats, Floats]  # nodes and weights


class Crossings(NamedTuple):
    """An entry for each wall that each shielded ray crosses, ray by ray. Lengths are as in ``Rays``.

    A source that is screened in octaves has a ray for each.
    """

    receiver: Indices
    starts_ray: Indices  # 1 for a ray's first crossing, else 0
    wall: Indices
    along: Floats  # the fraction of the wall's length
    weight: Floats  # the intensity that the ray would bring over hard ground
    over_ground: Floats
    fresnel_per_ft: Floats
    receiver_z: Floats
    to_wall: Floats
    to_source: Floats
    source_height: Floats
    round_flanks: Floats  # S, (2, slots, crossings)


class Tracer:
    def __init__(self, task: Task, sampling: Sampling, rules: MethodRules) -> None:
        """Of the method's ``rules``, only the choice of frequencies applies."""
        tracing = TRACING_RULES._replace(screens_octaves=rules.screens_octaves)
        self.scene = scene = PlanScene(task, tracing, all_strips=True)
        self.flanks = Flanks(scene)
        self._widest = [angle for angle, _ in sampling]
        self._gauss = [np.polynomial.legendre.leggauss(count) for _, count in sampling]
        self._sources = np.array([scene.emitters[k].part.source for k in scene.lines.owner], np.intp)
        # With every top rising from 0 to 1, a ray's height at the wall tells where along it the ray crosses.
        walls = scene.propagation.walls
        ramps = walls._replace(start=walls.start * [[1], [1], [0]], end=walls.end * [[1], [1], [0]])
        ramps.end[2] = 1
        self._ramps = scene.propagation._replace(walls=ramps)

    def trace(self, points: Floats, unscreened: Floats | None = None) -> Iterator[Crossings]:
        """Yield the crossings in batches. Add what no wall screens to ``unscreened`` (sources, points)."""
        scene = self.scene
        walls, exponent, _, spectra = scene.propagation
        for rows, columns, near, possible in blocks(scene.lines, scene.positions(points), walls):
            if unscreened is None and not possible.any():
                continue
            sources = scene.lines.pick(rows)
            means = open_means(sources, near, exponent, FOR_TABLES).ravel()
            row, receiver = np.repeat(rows, len(columns)), np.tile(columns, len(rows))
            if possible.any():
                fans = fans_to(sources, near)
                hidden, fans = shadows(fans, walls, possible), fans.flat()
                means[hidden.fan[hidden.high > hidden.low]] = 0
                for stretches in batches(hidden):
                    fan, low, high, wall = stretches
                    if not len(wall):
                        gaps = open_stretches(fans.start[:, fan], fans.end[:, fan], low, high, exponent)
                        np.add.at(means, fan, gaps)
                        continue
                    which, frequency, fraction = spectra.bands(fans.part[fan])
                    bands, heard_at = stretches.pick(which), receiver[fan[which]]
                    power = scene.line_powers[row[bands.fan]] * fraction
                    for k, gauss in self._groups(fans, bands):
                        yield self._sample(fans, bands.pick(k), heard_at[k], power[k], frequency[k], gauss)
            if unscreened is not None:
                np.add.at(unscreened, (self._sources[row], receiver), means * scene.line_powers[row])

    def _groups(self, fans: Fans, stretches: Stretches) -> Iterator[tuple[Indices, _Gauss]]:
        """Yield stretches that take the same number of rays, as many at a time as fit the cache."""
        first, last = _directions(fans, stretches)
        kinds = np.searchsorted(self._widest, np.arccos(np.clip((first * last).sum(axis=0), -1, 1)))
        for kind, gauss in enumerate(self._gauss):
            alike = np.flatnonzero(kinds == kind)
            size = 2 * self.flanks.slot_count * len(stretches.wall) * len(gauss[0])
            yield from ((alike[some], gauss) for some in slices(len(alike), CHUNK // 2 // size))

    def _sample(
        self,
        fans: Fans,
        stretches: Stretches,
        receiver: Indices,
        power: Floats,
        frequency: Floats,
        gauss: _Gauss,
    ) -> Crossings:
        """Return the crossings of rays taken at Gauss points in angle."""
        family = RayFamily(fans, stretches, self._ramps, np.float64)
        cosine = np.sqrt(family.rays(np.array([[0.5]]), slice(None)).chord2[0])
        half_angle = np.arccos(np.clip(cosine, 1e-9, 1 - 1e-12))
        nodes, weights = (values[:, None] for values in gauss)
        u = 0.5 + np.tan(half_angle * nodes) / (2 * np.tan(half_angle))
        rays = family.rays(u, slice(None))

        def each(values: ArrayLike) -> Floats:
            """Return values spread over (layers, samples, stretches), listed with the layers innermost."""
            spread = np.empty((*u.shape, len(stretches.wall)))
            spread.transpose(2, 0, 1)[...] = values
            return spread.ravel()

        fan, layers = stretches.fan, stretches.wall
        first, last = _directions(fans, stretches)
        east, north = (first[:, None] * (1 - u) + last[:, None] * u) * rays.to_source / np.sqrt(rays.chord2)
        wall, fresnel_per_ft = each(layers[:, None]).astype(np.intp), each(frequency / HALF_SOUND_SPEED_FT_S)
        position = np.array([each(axis) for axis in fans.receiver[:, fan]])
        source = np.array((each(east), each(north), each(rays.source_height)))
        return Crossings(
            receiver=each(receiver).astype(np.intp),
            starts_ray=each(1 * (np.arange(len(layers)) == 0)[:, None, None]).astype(np.intp),
            wall=wall,
            along=each(rays.top_height) + position[2],
            weight=each(power * family.weight * half_angle / np.sin(2 * half_angle) * weights),
            over_ground=each(rays.over_ground(self.scene.propagation.exponent)),
            fresnel_per_ft=fresnel_per_ft,
            receiver_z=position[2],
            to_wall=each(rays.to_wall),
            to_source=each(rays.to_source),
            source_height=source[2],
            round_flanks=self.flanks.factors(wall, position, source, fresnel_per_ft),
        )


def _directions(fans: Fans, stretches: Stretches) -> tuple[Floats, Floats]:
    """Return unit vectors in plan (2, stretches) from the receiver to the two ends of each stretch."""
    start, end = fans.start[:2, stretches.fan], fans.end[:2, stretches.fan]
    first, last = start + (end - start) * stretches.low, start + (end - start) * stretches.high
    return first / np.hypot(*first), last / np.hypot(*last)

"""A site's sound on a map, in layers. A shadow's edge then costs only the sources that cast it."""

from collections.abc import Iterator
from copy import copy

import numpy as np

from hicnom_py.acoustics.hicnom.layout.clearance import Clearance
from hicnom_py.acoustics.hicnom.layout.scene import PlanScene
from hicnom_py.acoustics.hicnom.mapping.shadow_boundaries import ShadowBoundaries, too_many_boundaries
from hicnom_py.acoustics.hicnom.sums.leq import total_intensities
from hicnom_py.acoustics.hicnom.sums.quadrature import FOR_MAPS
from hicnom_py.geometry.arrays import Floats

_CLEARANCE_FT = 10.0
_MARGIN_WIDTHS = 1.5  # from a cell's centre: round anything nearer, the level changes too fast for samples
_FANS_IN_A_LAYER, _FANS_IN_A_SLAB, _MOST_LAYERS = 10, 5, 16


def node_intensities(scene: PlanScene, clearance: Clearance, points: Floats) -> Floats:
    """Return the intensity (points,), with NaN where a map has no data."""
    receivers = scene.positions(points)
    clear = clearance.clear(receivers, _CLEARANCE_FT)
    totals = np.full(len(clear), np.nan)
    totals[clear] = total_intensities(scene, receivers.compress(clear, axis=1), FOR_MAPS)
    return totals


class SourceLayer:
    """The ``MapLayer`` of the engine contract."""

    tolerance_db = 0.02  # the rest of a map's 0.05 dB is for FOR_MAPS, and for rounding

    def __init__(self, scene: PlanScene) -> None:
        self._scene, self._clearance, self._boundaries = scene, Clearance(scene), ShadowBoundaries(scene)

    def totals(self, points: Floats) -> Floats:
        return node_intensities(self._scene, self._clearance, points)

    def interpolation_bound(self, centres: Floats, width: float) -> Floats:
        receivers, width_ft = self._scene.positions(centres), width * self._scene.feet_per_unit
        clear = self._clearance.clear(receivers, _CLEARANCE_FT, _MARGIN_WIDTHS * width_ft)
        bound = np.full(len(clear), np.inf)
        if clear.any():
            bound[clear] = self._boundaries.interpolation_bound(receivers.compress(clear, axis=1), width_ft)
        return bound


def map_layers(scene: PlanScene) -> list[SourceLayer]:
    if not scene.propagation.walls.size:
        return [SourceLayer(scene)]
    return [] if too_many_boundaries(scene) else [SourceLayer(_only(scene, parts)) for parts in _runs(scene)]


def _runs(scene: PlanScene) -> Iterator[range]:
    """Yield runs of parts, each with enough work to be worth interpolating on its own."""
    fans = np.bincount(scene.lines.owner, minlength=len(scene.emitters))
    for slab in scene.slabs:
        fans[slab.owner] += _FANS_IN_A_SLAB
    enough, first = max(_FANS_IN_A_LAYER, fans.sum() / _MOST_LAYERS), 0
    for stop in range(1, len(fans)):
        if fans[first:stop].sum() >= enough and fans[stop:].sum() >= enough / 2:
            yield range(first, stop)
            first = stop
    yield range(first, len(fans))


def _only(scene: PlanScene, parts: range) -> PlanScene:
    """Return the scene with all its other parts silent."""
    layer = copy(scene)
    kept = np.flatnonzero((scene.lines.owner >= parts.start) & (scene.lines.owner < parts.stop))
    layer.emitters = [
        each if k in parts else each._replace(power=0.0) for k, each in enumerate(scene.emitters)
    ]
    layer.lines, layer.line_powers = scene.lines.pick(kept), scene.line_powers[kept]
    layer.slabs = [slab for slab in scene.slabs if slab.owner in parts]
    return layer

"""A site's sound on a map, in layers. A shadow's edge then costs only the sources that cast it."""

from collections.abc import Iterator
from copy import copy

import numpy as np

from hicnom_py.acoustics.hicnom.clearance import Clearance
from hicnom_py.acoustics.hicnom.kernel import total_intensities
from hicnom_py.acoustics.hicnom.quadrature import FOR_MAPS
from hicnom_py.acoustics.hicnom.scene import Scene
from hicnom_py.acoustics.hicnom.seams import Seams, too_many_seams
from hicnom_py.geometry.arrays import Floats

_CLEARANCE_FT = 10.0
_BERTH = 1.5  # in widths from a cell's centre: round anything nearer, the level changes too fast for samples
_FANS_IN_A_LAYER, _FANS_IN_A_SLAB, _MOST_LAYERS = 10, 5, 16


def node_intensities(scene: Scene, clearance: Clearance, places: Floats) -> Floats:
    """Return the intensity (places,), with NaN where a map has no data."""
    ears = scene.positions(places)
    clear = clearance.clear(ears, _CLEARANCE_FT)
    totals = np.full(len(clear), np.nan)
    totals[clear] = total_intensities(scene, ears.compress(clear, axis=1), FOR_MAPS)
    return totals


class Layer:
    """The ``MapLayer`` of the engine contract."""

    tolerance_db = 0.02  # the rest of a map's 0.05 dB is for FOR_MAPS, and for rounding

    def __init__(self, scene: Scene) -> None:
        self._scene, self._clearance, self._seams = scene, Clearance(scene), Seams(scene)

    def totals(self, places: Floats) -> Floats:
        return node_intensities(self._scene, self._clearance, places)

    def interpolation_bound(self, centres: Floats, width: float) -> Floats:
        ears, width_ft = self._scene.positions(centres), width * self._scene.feet_per_unit
        clear = self._clearance.clear(ears, _CLEARANCE_FT, _BERTH * width_ft)
        unseen = np.full(len(clear), np.inf)
        if clear.any():
            unseen[clear] = self._seams.interpolation_bound(ears.compress(clear, axis=1), width_ft)
        return unseen


def map_layers(scene: Scene) -> list[Layer]:
    if not scene.surroundings.walls.size:
        return [Layer(scene)]
    return [] if too_many_seams(scene) else [Layer(_only(scene, parts)) for parts in _runs(scene)]


def _runs(scene: Scene) -> Iterator[range]:
    """Divide the parts into runs, each with enough work to be worth interpolating on its own."""
    fans = np.bincount(scene.lines.owner, minlength=len(scene.emitters))
    for sheet in scene.sheets:
        fans[sheet.owner] += _FANS_IN_A_SLAB
    enough, first = max(_FANS_IN_A_LAYER, fans.sum() / _MOST_LAYERS), 0
    for stop in range(1, len(fans)):
        if fans[first:stop].sum() >= enough and fans[stop:].sum() >= enough / 2:
            yield range(first, stop)
            first = stop
    yield range(first, len(fans))


def _only(scene: Scene, parts: range) -> Scene:
    """Return the scene with all its other parts silent."""
    layer, kept = (
        copy(scene),
        np.flatnonzero((scene.lines.owner >= parts.start) & (scene.lines.owner < parts.stop)),
    )
    layer.emitters = [
        each if k in parts else each._replace(power=0.0) for k, each in enumerate(scene.emitters)
    ]
    layer.lines, layer.line_powers = scene.lines.pick(kept), scene.line_powers[kept]
    layer.sheets = [sheet for sheet in scene.sheets if sheet.owner in parts]
    return layer

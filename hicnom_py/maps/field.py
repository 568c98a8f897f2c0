"""The levels on a grid, a band of rows at a time, so that memory does not grow with the map."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from functools import cached_property, reduce

import numpy as np

from hicnom_py.acoustics.contract import Engine, MapLayer
from hicnom_py.acoustics.nearest import WorstCasePosition
from hicnom_py.geometry.arrays import Floats, Indices, slices
from hicnom_py.maps.grid import Grid
from hicnom_py.maps.phases import Loudest
from hicnom_py.maps.refine import CELL, LEAST_CELLS, refined
from hicnom_py.runtime.progress import tracked
from hicnom_py.runtime.workers import in_order

_TILE_NODES = 2**13  # for the engine at one time
_BAND_NODES, _ENCODED_NODES = 2**20, 2**16
_BLOCK_CELLS = ((16, 64), (16, 32), (16, 16), (8, 16), (8, 8))  # down and across; the larger, the faster
_LEAST_BLOCKS = 8  # for the workers to share
_PROBES, _MOST_DOUBTFUL = 24, 0.3  # each way; the fraction at which skipping was measured to break even
_FAINTEST = 1e-300  # a layer that rounds to nothing must not be taken for no data
_HEAP_BYTES = 16 * 2**20

Band = tuple[slice, slice]  # rows from the north, and columns


class LevelField:
    def __init__(self, engine: Loudest, grid: Grid, workers: int = 1) -> None:
        self.engine, self.grid = engine, grid
        self._workers = workers

    def encoded(self, encode: Callable[[Band, Floats], bytes]) -> Iterator[bytes]:
        """Yield the levels in file order, encoded a few rows at a time."""
        height, width = self._block_shape()
        rows, columns = self.grid.rows, self.grid.columns
        bands = [(down, across) for down in slices(rows, height) for across in slices(columns, _BAND_NODES)]
        blocks = [(down, part) for down, across in bands for part in _divided(across, width)]
        with closing(in_order(self._block, blocks, self._workers)) as results:
            for down, across in bands:
                levels = np.empty((down.stop - down.start, across.stop - across.start), np.float32)
                for part in slices(levels.shape[1], width):
                    levels[:, part] = np.frombuffer(next(results), np.float32).reshape(len(levels), -1)
                for some in _divided(down, _ENCODED_NODES // levels.shape[1]):
                    for part in _divided(across, _ENCODED_NODES):
                        yield encode((some, part), levels[_within(some, down), _within(part, across)])

    def whole(self) -> Floats:
        """Return every level, north row first, with NaN for no data."""
        data = bytearray()
        for band in self.encoded(lambda _, levels: levels.tobytes()):
            data += band
        return np.frombuffer(data, np.float32).reshape(self.grid.rows, self.grid.columns)

    def _block_shape(self) -> tuple[int, int]:
        """Return the rows and columns in a job. The number of workers must not move them, or the levels."""
        if (large := _shape_for_skipping(self.grid)) and any(self._skipping):
            return large
        rows, columns = self.grid.rows, self.grid.columns
        height = min(
            math.isqrt(_TILE_NODES // 2), _BAND_NODES // columns or 1, math.ceil(rows / _LEAST_BLOCKS)
        )
        return height, math.ceil(columns / math.ceil(columns / (_TILE_NODES // height)))

    @cached_property
    def _skipping(self) -> list[bool]:
        """Whether it pays to skip nodes, in each group of each phase."""
        large = _shape_for_skipping(self.grid) is not None
        return [large and _pays(engine.map_layers, self.grid) for engine in self.engine.engines]

    def _block(self, block: Band) -> bytes:
        # Freeing one large block, never touched, teaches glibc's malloc to keep freed memory. Otherwise it
        # returns each working array to the system, and a quarter of the time goes in page faults.
        np.empty(_HEAP_BYTES, np.uint8)
        # Each engine apart, as samples of the loudest would not show another that is about to overtake it.
        phases = map(
            _Nodes(self.engine, self.grid, block).intensities,
            tracked(self.engine.engines, "Mapping"),
            self._skipping,
        )
        return _levels(reduce(np.maximum, phases)).astype(np.float32).tobytes()


def _shape_for_skipping(grid: Grid) -> tuple[int, int] | None:
    """Return the largest block that leaves enough to share, or None if the grid is too small or too thin."""
    most_cells = (min(_BAND_NODES // grid.columns, grid.rows) - 1) // CELL
    if min(most_cells, (grid.columns - 1) // CELL) >= LEAST_CELLS:
        for down, across in _BLOCK_CELLS:
            height, width = min(down, most_cells) * CELL + 1, min(across * CELL + 1, grid.columns)
            if grid.rows * grid.columns >= _LEAST_BLOCKS * height * width:
                return height, width
    return None


def _pays(layers: Sequence[MapLayer], grid: Grid) -> bool:
    """Whether skipping nodes is faster: few of the smallest cells, of those probed, may hide anything."""
    across, down = np.meshgrid(*(np.linspace(0, count - 1, _PROBES) for count in (grid.columns, grid.rows)))
    probes = _points(grid, grid.x0 + grid.step * across.ravel(), grid.y0 + grid.step * down.ravel())
    doubtful = [layer.interpolation_bound(probes, 2 * grid.step) > 0 for layer in layers]
    return bool(doubtful and np.mean(doubtful) <= _MOST_DOUBTFUL)


def _points(grid: Grid, x: Floats, y: Floats) -> Floats:
    """Return rows of X, Y and Z. A node that follows the ground gets its own Z later."""
    return np.column_stack((x, y, np.full(len(x), grid.z)))


class _Nodes:
    """A block of a grid."""

    def __init__(self, site: Loudest, grid: Grid, block: Band) -> None:
        self._site = site
        self._grid, self._x, self._y = grid, grid.x(block[1]), grid.y(block[0])
        self._shape = len(self._y), len(self._x)

    def intensities(self, engine: Engine | WorstCasePosition, skipping: bool) -> Floats:
        if skipping and min(self._shape) > LEAST_CELLS * CELL:
            return reduce(np.add, map(self._of_layer, tracked(engine.map_layers, "Mapping")))
        columns, rows = np.indices(self._shape[::-1]).reshape(2, -1)
        return self._computed(engine.map_totals, rows, columns).reshape(self._shape[::-1]).T

    def _of_layer(self, layer: MapLayer) -> Floats:
        levels = refined(
            self._shape,
            lambda rows, columns: _levels(np.maximum(self._computed(layer.totals, rows, columns), _FAINTEST)),
            lambda rows, columns, steps: layer.interpolation_bound(
                self._points(rows, columns), steps * self._grid.step
            ),
            layer.tolerance_db,
        )
        return np.exp(levels * np.float64(math.log(10) / 10))

    def _computed(self, totals: Callable[[Floats], Floats], rows: Indices, columns: Indices) -> Floats:
        tiles = np.array_split(self._points(rows, columns), math.ceil(len(rows) / _TILE_NODES))
        return np.concatenate([totals(tile) for tile in tracked(tiles, "Mapping")], dtype=float)

    def _points(self, rows: Indices, columns: Indices) -> Floats:
        return self._site.place(_points(self._grid, self._x[columns], self._y[rows]), self._grid)


def _levels(totals: Floats) -> Floats:
    return 10 * np.log10(np.where(totals > 0, totals, np.nan))


def _divided(whole: slice, size: int) -> Iterator[slice]:
    return (
        slice(whole.start + s.start, whole.start + s.stop) for s in slices(whole.stop - whole.start, size)
    )


def _within(part: slice, whole: slice) -> slice:
    return slice(part.start - whole.start, part.stop - whole.start)

"""The elevation of the ground, from a grid or from lines with Z, in the site's system and units.

terrain = read_terrain(path, task.crs, task.units, (west, south, east, north))
z = terrain.elevations(x, y)                 # NaN in a hole or outside
z = ground(terrain, x, y, lambda k: ...)     # or an error that names the place
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from hicnom_py.common.errors import InputError
from hicnom_py.common.files import FileName, find_file
from hicnom_py.geometry.arrays import Floats
from hicnom_py.gis.features import Layer, all_vertices, fault, length_field
from hicnom_py.gis.projection import Conversion, conversion, metres_in, ratio
from hicnom_py.gis.read.grids import Cells, GridFile, open_ascii, open_geotiff
from hicnom_py.gis.read.layers import in_site, read_layers
from hicnom_py.site.triangles import Triangles

MOST_CELLS = 25_000_000  # in the window that is read
MOST_LINE_VERTICES = 1_000_000
GRIDS = {".asc": open_ascii, ".tif": open_geotiff, ".tiff": open_geotiff}
Bounds = tuple[float, float, float, float]  # west, south, east, north
_EVERYWHERE = (-math.inf, -math.inf, math.inf, math.inf)
_ELEVATION_FIELDS = ("elevation", "elev", "z", "contour")
_RESAMPLING_ERROR_M, _MOST_HALVINGS, _MOST_FINER_CELLS = 0.1, 4, 1_000_000
_LOWEST, _HIGHEST = -9000.0, 30_000.0  # in feet or metres. Beyond these a value is a mark for no data.


@dataclass(frozen=True, eq=False)
class Grid:
    """``z[j, i]`` is the ground at x0 + i dx, y0 + j dy, or NaN in a hole. dx and dy are positive.

    With ``change``, those coordinates are the file's own, and places are brought to them.
    A resampled grid gives the elevations of its ``original``, so a point has one ground in both programs.
    """

    file: str
    x0: float
    y0: float
    dx: float
    dy: float
    z: Cells
    z_scale: float = 1.0  # what the file's elevations were multiplied by
    change: Conversion | None = None
    original: "Grid | None" = None

    def elevations(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """Interpolate bilinearly at places of any one shape. The outer cells are level to their edges."""
        across, up, inside = self._indices(x, y)
        if not self.z.size:
            return np.full(inside.shape, np.nan)
        rows, columns = self.z.shape
        across, up = (
            np.where(inside, across, 0).clip(0, columns - 1),
            np.where(inside, up, 0).clip(0, rows - 1),
        )
        i, j = across.astype(int), up.astype(int)
        total = np.zeros(inside.shape)
        for row, row_weight in ((j, 1 - (up - j)), (np.minimum(j + 1, rows - 1), up - j)):
            for column, weight in ((i, 1 - (across - i)), (np.minimum(i + 1, columns - 1), across - i)):
                both = row_weight * weight
                total += np.where(both > 1e-9, both * self.z[row, column], 0)
        if self.original:
            total = np.where(np.isnan(total), np.nan, self.original.elevations(x, y))
        return np.where(inside, total, np.nan)

    def why_none(self, x: float, y: float) -> str:
        return "is in a hole of the terrain (no data)" if self._indices(x, y)[2] else "is outside the terrain"

    def _indices(self, x: ArrayLike, y: ArrayLike) -> tuple[Floats, Floats, np.ndarray]:
        east, north = np.broadcast_arrays(np.asarray(x, float), np.asarray(y, float))
        if self.change:
            east, north = map(np.asarray, self.change.backward(east, north))
        across, up = (east - self.x0) / self.dx, (north - self.y0) / self.dy
        rows, columns = self.z.shape
        inside = (abs(across - (columns - 1) / 2) <= columns / 2) & (abs(up - (rows - 1) / 2) <= rows / 2)
        return across, up, np.asarray(inside & bool(self.z.size))


Terrain = Grid | Triangles


def read_terrain(
    name: FileName, crs: str, units: str, bounds: Bounds | None = None, *, unnamed_units: str = ""
) -> Terrain:
    """Return the ground, of a grid only the part within ``bounds``.

    A file that names neither a system nor a unit is in the site's units, or in ``unnamed_units``.
    """
    file = find_file(name, "")
    opener = GRIDS.get(Path(file).suffix.lower())
    if not opener:
        layers = [layer._replace(units=layer.units or unnamed_units) for layer in read_layers(file)]
        return _from_lines(file, [in_site(layer, crs, units) for layer in layers], units)
    try:
        source = opener(file)
        try:
            change = conversion(source.crs, crs, units, unnamed_units)
        except InputError as error:
            raise InputError(f"the terrain {error.problem}", file=file) from None
        z_scale = ratio(source.z_metres, units) if source.z_metres else change.z_scale
        grid = _window(file, source, _outline(bounds, change.backward) if bounds else _EVERYWHERE, z_scale)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror or error}", file=file) from None
    if not change.transformer:
        scale = change.scale
        return replace(grid, x0=grid.x0 * scale, y0=grid.y0 * scale, dx=grid.dx * scale, dy=grid.dy * scale)
    return replace(grid, change=change)


def ground(terrain: Terrain, x: ArrayLike, y: ArrayLike, named: Callable[[int], str]) -> Floats:
    """Return the ground at a row of places, or raise for the first that has none, ``named`` by its index."""
    z = terrain.elevations(x, y)
    if len(missing := np.flatnonzero(np.isnan(z))):
        k = int(missing[0])
        east, north = float(np.ravel(x)[k]), float(np.ravel(y)[k])
        others = f"; {len(missing) - 1:,} more have no ground" if len(missing) > 1 else ""
        problem = f"{named(k)}, at {east:.10g}, {north:.10g}, {terrain.why_none(east, north)}{others}"
        raise InputError(problem, file=terrain.file)
    return z


def _outline(bounds: Bounds, convert: Callable[[Floats, Floats], tuple[Floats, Floats]]) -> Bounds:
    """Return the box round a box in another system, where its sides are curved."""
    x, y = convert(*np.meshgrid(np.linspace(bounds[0], bounds[2], 9), np.linspace(bounds[1], bounds[3], 9)))
    return x.min(), y.min(), x.max(), y.max()


def _span(low: float, high: float, first: float, step: float, count: int) -> range:
    """Return the cells from ``low`` to ``high`` along one axis, and one to spare at each end."""
    start, end = sorted(min(max((edge - first) / step, -5.0), count + 5.0) for edge in (low, high))
    return range(max(math.floor(start) - 1, 0), min(math.ceil(end) + 2, count))


def _window(file: str, source: GridFile, bounds: Bounds, z_scale: float) -> Grid:
    across = _span(bounds[0], bounds[2], source.x0, source.dx, source.columns)
    down = _span(bounds[1], bounds[3], source.y0, source.dy, source.rows)
    if (cells := len(across) * len(down)) > MOST_CELLS:
        problem = f"the site covers {cells:,} cells of the terrain, past the limit of {MOST_CELLS:,}"
        raise InputError(f"{problem}; resample it to larger cells", file=file)
    if not cells:
        return Grid(file, source.x0, source.y0, 1.0, 1.0, np.empty((0, 0), np.float32), z_scale)
    z = source.read(down, across)
    z[(z < _LOWEST) | (z > _HIGHEST)] = np.nan
    z *= z_scale
    x0 = source.x0 + source.dx * across[0 if source.dx > 0 else -1]
    y0 = source.y0 + source.dy * down[0 if source.dy > 0 else -1]
    z = z[:: 1 if source.dy > 0 else -1, :: 1 if source.dx > 0 else -1]
    return Grid(file, x0, y0, abs(source.dx), abs(source.dy), z, z_scale)


def on_site_axes(grid: Grid, units: str, bounds: Bounds) -> Grid:
    """Return a grid that paths can be traced across: one in another system is resampled onto square cells.

    Resampling rounds off ridges and fills ditches. So the cells, at first as many as the file has, are halved
    until the file's own nodes are matched or the cells are too many.
    """
    change = grid.change
    if not change or not grid.z.size:
        return replace(grid, change=None)
    rows, columns = grid.z.shape
    own = (grid.x0, grid.y0, grid.x0 + columns * grid.dx, grid.y0 + rows * grid.dy)
    west, south, east, north = _outline(own, change.forward)
    step = math.sqrt((east - west) * (north - south) / grid.z.size)
    west, south = max(west - step, bounds[0]), max(south - step, bounds[1])
    box = west, south, min(east, bounds[2]), min(north, bounds[3])
    resampled = _resampled(grid, box, step)
    for _ in range(_MOST_HALVINGS):
        if 4 * resampled.z.size > _MOST_FINER_CELLS:
            break
        x, y = np.meshgrid(grid.x0 + grid.dx * np.arange(columns), grid.y0 + grid.dy * np.arange(rows))
        x, y = change.forward(x, y)
        within = (box[0] <= x) & (x <= box[2]) & (box[1] <= y) & (y <= box[3])
        errors = np.abs(resampled.elevations(x[within], y[within]) - grid.z[within])
        if not (errors * metres_in(units) > _RESAMPLING_ERROR_M).any():
            break
        resampled = _resampled(grid, box, resampled.dx / 2)
    return replace(resampled, original=grid)


def _resampled(grid: Grid, box: Bounds, step: float) -> Grid:
    west, south, east, north = box
    x, y = np.arange(west, east + step, step), np.arange(south, north + step, step)
    z = np.empty((len(y), len(x)), np.float32)
    for row, northing in zip(z, y, strict=True):
        row[:] = grid.elevations(x, northing)
    return Grid(grid.file, west, south, step, step, z, grid.z_scale)


def _from_lines(file: str, layers: list[Layer], units: str) -> Triangles:
    """A feature with no Z may have its elevation in a field, as contours often do."""
    lines = []
    for layer in layers:
        for feature in layer.features:
            for vertices in all_vertices([feature]):
                line = np.array(vertices).reshape(-1, 3)
                if np.isnan(line[:, 2]).any() or not line[:, 2].any():
                    given = (length_field(layer, feature, key, units) for key in _ELEVATION_FIELDS)
                    line[:, 2] = next((z for z in given if z is not None), line[:, 2])
                if np.isnan(line[:, 2]).any():
                    problem = "expected a Z or an elevation field, found neither (or a Z of 0 throughout)"
                    raise fault(layer, feature, problem)
                lines.append(np.concatenate([line, line[:1]]) if feature.kind == "polygon" else line)
    if not 3 <= (count := sum(map(len, lines))) <= MOST_LINE_VERTICES:
        problem = f"expected from 3 to {MOST_LINE_VERTICES:,} vertices in the terrain, found {count:,}"
        raise InputError(problem, file=file)
    return Triangles(file, tuple(lines))

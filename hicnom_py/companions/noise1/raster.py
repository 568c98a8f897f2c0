"""The sectors' grid of levels, in the map's own coordinates. It needs no shapely."""

import math

import numpy as np

from hicnom_py.companions.noise1.model import bounds_of
from hicnom_py.companions.noise1.results import Results
from hicnom_py.companions.noise1.surface import affordable, inside
from hicnom_py.maps.formats.rasters import KnownField
from hicnom_py.maps.grid import Grid
from hicnom_py.maps.write import write_grid

MEASURE = "Peak-hour L10 in dBA, by NOISE 1."
_GRID_NODES = 250_000


def export_grid(results: Results, name: str, crs: str) -> None:
    write_grid(_map_grid(results), name, crs, f"{results.study.title} {MEASURE}".strip())


def _map_grid(results: Results) -> KnownField:
    """Return the levels inside the sectors, on a grid square to the map however the sheet is turned."""
    frame = results.study.frame
    x0, y0, x1, y1 = bounds_of(
        [frame.to_map(point) for result in results.computed for point in result.vertices]
    )
    nodes = affordable(results, _GRID_NODES)
    step = float(f"{max(math.sqrt((x1 - x0) * (y1 - y0) / nodes), max(x1 - x0, y1 - y0) * 20 / nodes):.2g}")
    # As in ``sample``, the odd offset keeps nodes off the lines of the roads.
    columns, rows = (math.ceil(span / step) + 1 for span in (x1 - x0, y1 - y0))
    grid = Grid(round(x0 - 0.381966 * step, 6), round(y0 - 0.381966 * step, 6), step, columns, rows, 0.0)
    places = np.array([frame.from_map((x, y)) for y in grid.y().tolist() for x in grid.x().tolist()])
    within = np.zeros(len(places), bool)
    for result in results.computed:
        left, bottom, right, top = bounds_of(result.vertices)
        (near,) = np.nonzero(((places >= (left, bottom)) & (places <= (right, top))).all(axis=1))
        within[near] |= inside(result.vertices, *places[near].T)
    levels = np.full(len(places), np.nan)
    if within.any():
        levels[within] = results.levels_at(places[within])
    return KnownField(grid, levels.reshape(rows, columns))

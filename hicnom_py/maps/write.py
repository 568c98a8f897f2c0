"""A noise map in the format that its file name asks for."""

import os
from collections.abc import Sequence
from contextlib import closing, nullcontext

import numpy as np

from hicnom_py.acoustics.levels import chosen_method, input_doubts
from hicnom_py.common.errors import InputError
from hicnom_py.common.files import FileName, check_writable, guarding_inputs, replacing
from hicnom_py.common.text import listed
from hicnom_py.geometry.arrays import Floats
from hicnom_py.gis.write.formats import VECTOR_FORMATS, check_vectors, unplaced_warnings, write_drawing
from hicnom_py.gis.write.placing import with_prj
from hicnom_py.maps.design import GRIDS, PICTURES, Design, checked_design
from hicnom_py.maps.field import LevelField
from hicnom_py.maps.formats.geotiff import geotiff
from hicnom_py.maps.formats.rasters import Raster, ascii_grid, csv_table
from hicnom_py.maps.grid import choose_grid
from hicnom_py.maps.phases import Loudest, mapped_task
from hicnom_py.output.formats import suffix_of
from hicnom_py.task.checks.datum import site_elevations
from hicnom_py.task.dat.layout import NUMERIC_NOTES
from hicnom_py.task.dat.paths import protect_inputs
from hicnom_py.task.methods import METHODS
from hicnom_py.task.model import FEET_PER_UNIT, RECEIVER_HEIGHT, UNIT_SYMBOL, Task
from hicnom_py.task.phases import phase_name

# Contours need the whole grid in memory. The other formats stream.
MOST_NODES = dict.fromkeys(GRIDS, 50_000_000) | dict.fromkeys((*VECTOR_FORMATS, *PICTURES), 4_200_000)
_FAR_OFF_FT = 50.0


@guarding_inputs()
def write_map(
    task: Task,
    output: FileName,
    *,
    bounds: Sequence[float] | None = None,
    step: float | None = None,
    z: float | None = None,
    method: str | None = None,
    phase: str | None = None,
    levels: Sequence[float] | None = None,
    fill: bool = False,
    limit: float | None = None,
    background: FileName | None = None,
    height: float | None = None,
) -> None:
    """Write a map of Leq in the format of the name's suffix. ``bounds`` is (x0, y0, x1, y1).

    Each node has the loudest phase, unless one is named.
    """
    method, suffix = chosen_method(task, method), map_format(output)
    design = checked_design(Design(() if levels is None else levels, fill, limit, background), suffix, output)
    write_field(plan_field(task, method, suffix, bounds, step, z, phase=phase, height=height), output, design)


def map_format(output: FileName) -> str:
    return suffix_of(output, MOST_NODES)


def plan_field(
    task: Task,
    method: str,
    suffix: str,
    bounds: Sequence[float] | None = None,
    step: float | None = None,
    z: float | None = None,
    workers: int = 1,
    phase: str | None = None,
    height: float | None = None,
) -> LevelField:
    """Check a request, and return its field, not yet computed. The grid is the same for every phase."""
    corners = None if bounds is None else tuple(bounds)
    grid = choose_grid(task, corners, step, z, MOST_NODES[suffix], METHODS[method].map_nodes)
    grid = grid._replace(height=_height(task, method, z, height))
    if suffix not in GRIDS and min(grid.columns, grid.rows) < 2:
        raise InputError("contours need at least 2 nodes each way; use a smaller step or wider bounds")
    engine = Loudest(mapped_task(task, phase), method)
    if engine.silence:
        where = "" if phase is None else f" in phase {phase_name(engine.task)}"
        raise InputError(f"there is nothing to map{where}: {engine.silence}")
    engine.prepare(grid, grid.columns * grid.rows)
    return LevelField(engine, grid, workers)


def _height(task: Task, method: str, z: float | None, height: float | None) -> float | None:
    if height is None:
        return RECEIVER_HEIGHT[task.units] if METHODS[method].models_site and z is None else None
    if not METHODS[method].models_site:
        raise InputError(f"the {method} method knows no ground, so a map by it takes --z, not --height")
    if z is not None:
        raise InputError("expected a Z or a height for the map, found both")
    if not NUMERIC_NOTES["HEIGHT"].holds(height):
        raise InputError(f"expected {NUMERIC_NOTES['HEIGHT']} for the map's height, found {height:g}")
    return height


def map_warnings(field: LevelField, suffix: str) -> list[str]:
    """Return the doubts about a task that bear on its map."""
    task, grid = field.engine.task, field.grid
    found = [doubt.text for doubt in input_doubts(task, field.engine.method)]
    if some := field.engine.receivers_to_check:
        found += field.engine.method_warnings(some)
    found += field.engine.site_warnings()
    found += check_vectors(suffix, task.crs, grid.x0, grid.y0)
    found += unplaced_warnings(suffix, task.crs, task.units, "map")
    lowest, highest = site_elevations(task)
    matters = grid.height is None and (task.barriers or field.engine.site_models)
    if matters and max(lowest - grid.z, grid.z - highest) * FEET_PER_UNIT[task.units] > _FAR_OFF_FT:
        found.append(
            f"the map's Z ({grid.z:g}) is far from the site's elevations ({lowest:g} to {highest:g}); "
            "it is an elevation, not a height above the ground"
        )
    return found


def write_field(field: LevelField, output: FileName, design: Design) -> list[str]:
    """Compute and write a map. Return a warning for each contour that was asked for and is not on it."""
    suffix, engine, grid = map_format(output), field.engine, field.grid
    task = engine.task
    # Whatever can fail is tried before the long part.
    check_writable(output)
    protect_inputs(task)
    check_vectors(suffix, task.crs, grid.x0, grid.y0)
    if suffix in GRIDS:
        write_grid(field, output, task.crs, f"{task.title} {_caption(field)}".strip())
        return []
    if suffix in VECTOR_FORMATS:
        return _missing_contours(_write_contours(field, output, design), design)
    from hicnom_py.maps.formats.background import read_background

    image = None if design.background is None else read_background(design.background, task, grid.bounds)
    levels = field.whole()
    from hicnom_py.maps.formats.picture import site_picture

    picture = site_picture(
        task, engine.method, grid, levels, suffix[1:], design.levels, limit=design.limit, background=image
    )
    with replacing(output) as stream:
        stream.write(picture)
    return _missing_contours(levels, design)


def write_grid(field: Raster, output: FileName, crs: str, description: str) -> None:
    suffix = os.path.splitext(output)[1].lower()
    pieces = (
        ascii_grid(field)
        if suffix == ".asc"
        else csv_table(field)
        if suffix == ".csv"
        else geotiff(field, crs, description)
    )
    with (
        with_prj(output, crs) if suffix == ".asc" else nullcontext(),
        replacing(output) as stream,
        closing(pieces),
    ):
        stream.writelines(pieces)


def _caption(field: LevelField) -> str:
    engine = field.engine
    return (
        f"{engine.quantity} in dBA {field.grid.lying(UNIT_SYMBOL[engine.task.units])}, "
        f"by the {engine.method} method{f', for {engine.subject}' if engine.subject else ''}."
    )


def _write_contours(field: LevelField, output: FileName, design: Design) -> Floats:
    """Return the levels that they were traced on."""
    from hicnom_py.gis.write.drawing import Drawing, Value
    from hicnom_py.maps.contours import band_edges, site_contours
    from hicnom_py.maps.formats.contour_layers import band_features, contour_features, limit_features
    from hicnom_py.maps.surface import contour_surface

    engine, task = field.engine, field.engine.task
    surface = contour_surface(engine, field.grid, field.whole())
    edges = design.levels or band_edges(surface.levels)
    fields: dict[str, Value] = {"method": engine.method}
    if engine.subject:
        fields["phase"] = phase_name(task) or engine.subject
    if design.limit is not None:
        fields["limit"] = False
    if design.fill:
        layers = {
            "bands": band_features(surface.x, surface.y, surface.levels, edges, **fields) if edges else []
        }
    else:
        others = [edge for edge in edges if edge != design.limit]
        layers = {"contours": contour_features(site_contours(*surface, others), **fields)}
    if design.limit is not None:
        layers["limit"] = limit_features(site_contours(*surface, [design.limit]), **fields | {"limit": True})
    write_drawing(Drawing(task.title, layers, task.crs, task.units, (_caption(field),)), output)
    return surface.levels


def _missing_contours(levels: Floats, design: Design) -> list[str]:
    known = levels[np.isfinite(levels)]
    if not known.size:
        return []
    low, high = known.min(), known.max()
    absent = [f"{level:g}" for level in design.levels if not low < level < high]
    found = [f"there is no contour at {listed(absent)} dBA"] * bool(absent)
    if design.limit is not None and not low < design.limit < high:
        found.append(f"the limit of {design.limit:g} dBA has no contour")
    return [f"{text}: the map's levels run from {low:.1f} to {high:.1f}" for text in found]

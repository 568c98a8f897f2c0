"""A noise map in the format that its file name asks for."""

import os
from collections.abc import Sequence
from contextlib import closing, nullcontext
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hicnom_py.acoustics.assumptions import level_readings, steady_sources
from hicnom_py.acoustics.levels import chosen_method, input_doubts
from hicnom_py.acoustics.readings import OtherReading, unconfirmed
from hicnom_py.common.errors import InputError
from hicnom_py.common.files import FileName
from hicnom_py.common.guard import guarding_inputs
from hicnom_py.common.text import listed
from hicnom_py.common.writing import check_writable, replacing
from hicnom_py.geometry.arrays import Floats
from hicnom_py.gis.write.formats import VECTOR_FORMATS, check_vectors, unplaced_warnings, write_drawing
from hicnom_py.gis.write.placing import with_prj
from hicnom_py.maps.design import GRIDS, PICTURES, Design, checked_design
from hicnom_py.maps.field import LevelField
from hicnom_py.maps.formats.geotiff import geotiff
from hicnom_py.maps.formats.rasters import Raster, ascii_grid, csv_table
from hicnom_py.maps.grid import DEFAULT_NODES, choose_grid
from hicnom_py.maps.phases import Loudest, mapped_task
from hicnom_py.output.formats import suffix_of
from hicnom_py.task.assumptions import Assumption
from hicnom_py.task.checks.datum import site_elevations
from hicnom_py.task.classes import is_mobile_plant
from hicnom_py.task.dat.layout import NUMERIC_NOTES
from hicnom_py.task.dat.paths import protect_inputs
from hicnom_py.task.methods import METHODS
from hicnom_py.task.model import FEET_PER_UNIT, NEAREST, RECEIVER_HEIGHT, UNIT_SYMBOL, Task, named_sources
from hicnom_py.task.phases import phase_name

# Contours need the whole grid in memory. The other formats stream.
MOST_NODES = dict.fromkeys(GRIDS, 50_000_000) | dict.fromkeys((*VECTOR_FORMATS, *PICTURES), 4_200_000)
_FAR_OFF_FT = 50.0
_LEAST_DEFAULT_NODES = 2_500
# The search for one machine's loudest position costs about as much as a node of a map with the plant spread
# out. A default map at the nearest may take this many times as long as that one.
_LONGER_AT_NEAREST = 3


class Goal(NamedTuple):
    """The period to show, which is None for the working day, and the limit to mark on it."""

    hours: float | None
    limit: float | None
    warnings: Sequence[str] = ()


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
    nearest: bool = False,
    hours: float | None = None,
) -> None:
    """Write a map of Leq in the format of the name's suffix. ``bounds`` is (x0, y0, x1, y1).

    Each node has the loudest group of the loudest phase, or of the phase that is named. ``nearest``,
    ``hours`` and ``limit`` take the place of the task's PLACEMENT, LIMIT_HOURS and CRITERIA.
    """
    if nearest:
        task = replace(task, placement=NEAREST)
    if hours is not None:
        task = replace(task, limit_hours=hours)
    method, suffix = chosen_method(task, method), map_format(output)
    goal = map_goal(task, phase, suffix, limit)
    design = Design(() if levels is None else levels, fill, goal.limit, background)
    design = checked_design(design, suffix)
    field = plan_field(task, method, suffix, bounds, step, z, phase=phase, height=height, hours=goal.hours)
    write_field(field, output, design)


def map_goal(
    task: Task, phase: str | None, suffix: str, limit: float | None, criteria_name: str | None = None
) -> Goal:
    """Return the period and the limit, from the limit or criteria that are given, or else the task's.

    The task's LIMIT_HOURS choose the period. Without them the criteria do, even for a grid, which has no
    contour to mark.
    """
    if limit is not None or (criteria_name is None and not task.criteria):
        return Goal(task.limit_hours, limit)
    from hicnom_py.assessment.criteria import chosen_criteria
    from hicnom_py.maps.limit import limits_period, one_limit

    criteria, shown = chosen_criteria(None, criteria_name, task), mapped_task(task, phase)
    hours = task.limit_hours or limits_period(shown, criteria)
    return Goal(hours, None) if suffix in GRIDS else Goal(hours, *one_limit(shown, criteria, hours))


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
    hours: float | None = None,
) -> LevelField:
    """Check a request, and return its field, not yet computed. The grid is the same for every phase."""
    corners = None if bounds is None else tuple(bounds)
    grid = choose_grid(task, corners, step, z, MOST_NODES[suffix], _default_nodes(task, method))
    grid = grid._replace(height=_height(task, method, z, height))
    if suffix not in GRIDS and min(grid.columns, grid.rows) < 2:
        raise InputError("contours need at least 2 nodes each way; use a smaller step or wider bounds")
    engine = Loudest(mapped_task(task, phase), method, hours)
    if engine.silence:
        where = "" if phase is None else f" in phase {phase_name(engine.task)}"
        raise InputError(f"there is nothing to map{where}: {engine.silence}")
    engine.prepare(grid, grid.columns * grid.rows)
    return LevelField(engine, grid, workers)


def _default_nodes(task: Task, method: str) -> int:
    """Return about how many nodes a map has if no step is given: fewer, if each must search for the plant."""
    nodes = METHODS[method].map_nodes or DEFAULT_NODES
    if task.placement != NEAREST:
        return nodes
    machines = sum(is_mobile_plant(source) for _, source in named_sources(task))
    return max(int(nodes / (1 + machines / _LONGER_AT_NEAREST)), _LEAST_DEFAULT_NODES)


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
    return list(dict.fromkeys(found))


def map_readings(field: LevelField, suffix: str, *, height_given: bool) -> list[OtherReading]:
    """Return what a map takes for granted. What bears only on receivers counts where they are labelled."""
    engine, readings = field.engine, list[OtherReading]()
    for phase in engine.phases:
        readings += level_readings(phase, engine.method)
        readings += steady_sources(phase, judged_over=engine.hours)
    if suffix not in PICTURES:
        readings = [reading for reading in readings if reading.receivers is None]
    if not height_given and (engine.site_models or engine.site.barriers):  # otherwise it changes no level
        assumption = Assumption(
            "map height",
            f"the map's nodes are taken to be {field.grid.lying(UNIT_SYMBOL[engine.task.units])}",
            "an upper floor is less screened, and may be louder",
            "give --height" if engine.site_models else "give --z",
        )
        readings.append(OtherReading(assumption, allowance_db=None))
    return unconfirmed(iter(readings), engine.task)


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
        task,
        engine.method,
        grid,
        levels,
        suffix[1:],
        design.levels,
        limit=design.limit,
        background=image,
        hours=engine.hours,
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
    words = f"{engine.quantity} in dBA {field.grid.lying(UNIT_SYMBOL[engine.task.units])}, "
    words += f"by the {engine.method} method"
    if engine.subject:
        words += f", for {engine.subject}"
    if engine.placement_words:
        words += f", with {engine.placement_words}"
    return " ".join((f"{words}.", *engine.remarks))


def _write_contours(field: LevelField, output: FileName, design: Design) -> Floats:
    """Return the levels that they were traced on."""
    from hicnom_py.gis.write.drawing import Drawing, Value
    from hicnom_py.maps.contours import band_edges, site_contours
    from hicnom_py.maps.formats.contour_layers import band_features, contour_features, limit_features
    from hicnom_py.maps.surface import contour_surface

    engine, task = field.engine, field.engine.task
    surface = contour_surface(engine, field.grid, field.whole())
    edges = design.levels or band_edges(surface.levels)
    fields: dict[str, Value] = {
        "method": engine.method,
        "quantity": engine.quantity,
        "placement": engine.placement,
    }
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
    found = [f"there is no contour at {listed(absent)} dBA"] if absent else []
    if design.limit is not None and not low < design.limit < high:
        found.append(f"the limit of {design.limit:g} dBA has no contour")
    return [f"{text}: the map's levels run from {low:.1f} to {high:.1f}" for text in found]

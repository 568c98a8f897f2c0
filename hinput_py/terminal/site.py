"""Open the files of --site and --terrain, choose the site's system and units, and say what was chosen."""

import math
import os
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from hicnom_py.common.errors import InputError
from hicnom_py.common.text import listed, shorten
from hicnom_py.gis import choice
from hicnom_py.gis.features import WGS84, Layer, bounds
from hicnom_py.gis.projection import conversion, metres_in
from hicnom_py.gis.read.layers import in_degrees, in_site, read_layers
from hicnom_py.gis.systems import plan_system
from hicnom_py.runtime.console import tell, warn
from hicnom_py.task.assumptions import Assumption
from hicnom_py.task.methods import methods_with
from hicnom_py.task.model import other_units
from hinput_py.job.assumed import assumption
from hinput_py.job.drawing import Drawing, TerrainLookup
from hinput_py.job.model import Job
from hinput_py.job.options import Options
from hinput_py.terminal.transcript import Choices

_FAR_METRES = 100_000.0  # no two layers of one site lie so far apart
_WIDEST_SITE_FT = 10_000.0  # a drawing that is wider may well be in inches or millimetres
_INHABITED = (-60.0, 72.0)  # latitudes


class Site(NamedTuple):
    crs: str  # as the task file will name it
    units: str
    drawing: Drawing | None
    assumptions: list[Assumption]


def open_site(choices: Choices, job: Job | None) -> Site:
    """A ``job`` that is being edited keeps its own system and units."""
    layers = [layer for file in choices.site for layer in _layers_of(file)]
    given = choice.checked_system(choices.crs) if choices.crs else ""
    units = job.options.units if job else choices.settings.get("units", "")
    system = _system_of_job(job, given) if job else given
    layers = _second_guess(layers, system)
    _check_prj(layers, bool(system or units))
    if not (system or job) and (first := next((layer for layer in layers if layer.crs), None)):
        system = choice.system_for(first)
        _doubt_latitude(first)
    # Whatever names no system is in the site's, and so in its own units, even if --units asks for others.
    own_units = (choice.units_of(system) or "metres") if system and not job else ""
    assumptions = list(_assumptions(layers, system, bool(units or own_units), bool(choices.crs)))
    units = units or own_units or next((layer.units for layer in layers if layer.units), Options().units)
    crs = choice.in_units(system, units) if own_units else system
    where = f"{choice.system_in_words(system)}" if system and plan_system(system) else "its own coordinates"
    tell(f"the site is in {where}, with lengths in {units}")
    moved = [
        in_site(
            layer if layer.crs or layer.units or crs == system else layer._replace(crs=system), system, units
        )
        for layer in layers
    ]
    _account_for(layers, moved, units)
    if not (job or "units" in choices.settings):
        assumptions += _height_assumptions(layers, units)
    method = job.options.method if job else choices.settings.get("method")
    models_site, terrain = method in methods_with("models_site"), None
    if choices.terrain and layers:
        # A terrain that hicnom is going to read is read just as it will be, by the task file's CRS and units.
        terrain = _terrain(choices.terrain, moved, crs, units, "" if models_site else own_units)
    elif choices.terrain and not models_site:
        warn("--terrain gives elevations only to the features of --site; typed coordinates keep their Z")
    return Site(crs, units, Drawing(moved, units, terrain) if layers else None, assumptions)


def _assumptions(
    layers: Sequence[Layer], system: str, units_known: bool, crs_given: bool
) -> Iterator[Assumption]:
    """Yield the units and the systems that are taken for drawings which do not name theirs."""

    def files(these: Iterable[Layer]) -> str:
        return listed(list(dict.fromkeys(os.path.basename(layer.file) for layer in these)))

    if layers and not units_known and not any(layer.units for layer in layers):
        taken = f"the coordinates of {files(layers)} are taken to be in {Options().units}"
        west, south, east, north = bounds(f for layer in layers for f in layer.features) or (0, 0, 0, 0)
        is_vast = math.hypot(east - west, north - south) > _WIDEST_SITE_FT
        yield assumption(
            "drawing units", taken, "they may be in another unit", "enter the job again with --units"
        )._replace(allowance_db=None if is_vast else 0.0)
    # GeoJSON is in degrees by its standard.
    if guessed := [layer for layer in layers if layer.guessed and not layer.file.lower().endswith("json")]:
        taken = f"{files(guessed)} is taken to be in degrees of WGS 84, to judge by its numbers"
        advice = "save its system with it, and enter the job again"
        yield assumption("drawing system", taken, "it may be in the site's own coordinates", advice)
    if system and not crs_given and (unnamed := [layer for layer in layers if not layer.crs]):
        taken = f"{files(unnamed)} names no system, and is taken to be in the site's"
        yield assumption("drawing system", taken, "it may be in another", "enter the job again with --crs")


def _height_assumptions(layers: Sequence[Layer], units: str) -> Iterator[Assumption]:
    """Yield the layers in degrees that have heights. A wall that is read in metres may be far lower."""
    other = other_units(units)
    for layer in layers:
        kinds = {feature.kind for feature in layer.features if "height" in feature.fields}
        if kinds and in_degrees(layer):
            yield assumption(
                "height unit",
                f"the height field of {os.path.basename(layer.file)} is taken to be in {units}",
                f"it may be in {other}",
                "enter the job again with --units, or with the field named height_ft or height_m",
            )._replace(allowance_db=None if "line" in kinds and units == "metres" else 0.0)


def _layers_of(file: str) -> list[Layer]:
    layers = [layer for layer in read_layers(file) if any(feature.parts for feature in layer.features)]
    if not layers:
        raise InputError("expected points, lines or polygons, found none", file=file)
    return layers


def _system_of_job(job: Job, given: str) -> str:
    if given and job.crs and plan_system(given) != plan_system(job.crs):
        raise InputError(
            f"the task file is in {shorten(job.crs)}, which --crs {shorten(given)} cannot change"
        )
    if given and not job.crs and choice.units_of(given) != job.options.units:
        raise InputError(f"the task file is in {job.options.units}, and --crs {shorten(given)} is not")
    return job.crs or given


def _second_guess(layers: list[Layer], system: str) -> list[Layer]:
    """Let the company that a layer keeps settle whether its small numbers are degrees."""
    declared = system or next((layer.crs for layer in layers if layer.crs and not layer.guessed), "")
    known = plan_system(declared) if declared else None
    area = known.area_of_use.bounds if known and known.is_projected and known.area_of_use else None
    degrees = [choice.middle(layer) for layer in layers if layer.crs == WGS84]
    plain = [choice.middle(layer) for layer in layers if not layer.crs]

    def settled(layer: Layer) -> Layer:
        x, y = place = choice.middle(layer)
        if layer.guessed and not declared and len(layer.features) == 1 and layer.features[0].kind == "point":
            is_local = any(2 < math.dist(place, other) < 10_000 for other in plain)
            return layer._replace(crs="", guessed=False) if is_local else layer
        if layer.crs or layer.units or max(map(abs, bounds(layer.features) or ())) > 180:
            return layer
        inside = area and area[0] <= x <= area[2] and area[1] <= y <= area[3]
        is_degrees = inside or any(math.dist(place, other) < 1 for other in degrees)
        return layer._replace(crs=WGS84, guessed=True) if is_degrees else layer

    return [settled(layer) for layer in layers]


def _check_prj(layers: Sequence[Layer], told: bool) -> None:
    for layer in layers:
        if layer.file.lower().endswith(".shp") and (layer.guessed or not layer.crs):
            problem = f"{layer.name}.prj is missing or unreadable, so its coordinate system is unknown"
            if not told:
                advice = "copy it beside the shapefile, or give --crs; for a site's own coordinates, --units"
                raise InputError(f"{problem}; {advice}", file=layer.file)
            warn(f"{layer.file}: {problem}; {'WGS 84' if layer.crs else 'that of the site'} is taken")


def _doubt_latitude(layer: Layer) -> None:
    if (system := plan_system(layer.crs)) and system.is_geographic:
        latitude = choice.middle(layer)[1]
        if not _INHABITED[0] <= latitude <= _INHABITED[1]:
            warn(f"{layer.file}: layer {layer.name} is at latitude {latitude:.4g}; is that its longitude?")


def _account_for(layers: Sequence[Layer], moved: Sequence[Layer], units: str) -> None:
    """Say once for each file what was done to it, and catch a layer that lies nowhere near the others."""
    told: dict[str, None] = {}
    anchor = next((new for old, new in zip(layers, moved, strict=True) if old.crs), None)
    for old, new in zip(layers, moved, strict=True):
        file = os.path.basename(old.file)
        for said in (_what_was_done(old, new, units), *old.remarks):
            if said:
                told[f"{file}: {said}"] = None
        gap = math.dist(choice.middle(new), choice.middle(anchor)) * metres_in(units) if anchor else 0
        if anchor and gap > _FAR_METRES:
            problem = f"layer {old.name} lies {gap / 1000:,.0f} km from layer {anchor.name}"
            if not old.crs:
                raise InputError(f"{problem}, and names no system; give its system with --crs", file=old.file)
            warn(f"{old.file}: {problem}; is its system right, and are X and Y in order?")
    for line in told:
        tell(line)


def _what_was_done(old: Layer, new: Layer, units: str) -> str:
    if not old.crs:
        scaled = f", converted from {old.units or 'its units'}" if new.field_scale != 1 else ""
        return f"it names no system, so its coordinates are taken as the site's{scaled}"
    change = conversion(old.crs, new.crs, units)
    if change.is_none:
        return ""
    system = plan_system(old.crs)
    assert system
    name = "degrees of WGS 84, to judge by its numbers" if old.guessed else system.name
    other = other_units(units)
    z_units, field_units = (units if scale == 1 else other for scale in (change.z_scale, change.field_scale))
    return f"converted from {name}; any Z is read in {z_units}, and a height field in {field_units}"


def _terrain(file: str, layers: Sequence[Layer], crs: str, units: str, unnamed_units: str) -> TerrainLookup:
    """Return the terrain under some layers, and say which unit a grid's elevations were taken in."""
    from hicnom_py.site.terrain import Grid, read_terrain

    box = bounds(feature for layer in layers for feature in layer.features)
    terrain = read_terrain(file, crs, units, box, unnamed_units=unnamed_units)
    if isinstance(terrain, Grid):
        other = other_units(units)
        tell(
            f"{os.path.basename(file)}: its elevations are read in {units if terrain.z_scale == 1 else other}"
        )
    return TerrainLookup(
        lambda x, y: terrain.elevations(x, y).tolist(), lambda x, y: f"{terrain.why_none(x, y)} ({file})"
    )

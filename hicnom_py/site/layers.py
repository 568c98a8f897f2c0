"""A task's layers as arrays, in its own units. Each is read once, however many engines ask for it."""

import os
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hicnom_py.common.errors import InputError
from hicnom_py.common.files import find_file
from hicnom_py.common.numbers import Range, read_number, split_numbers
from hicnom_py.geometry.arrays import Flags, Floats, Indices
from hicnom_py.gis.features import Feature, Layer, Part, label, length_field
from hicnom_py.gis.projection import conversion, vertical_metres
from hicnom_py.gis.read.layers import in_degrees, in_site, read_layers
from hicnom_py.site.terrain import GRIDS, Bounds, Grid, Terrain, on_site_axes, read_terrain
from hicnom_py.task.dat.layout import FRACTION
from hicnom_py.task.model import FEET_PER_UNIT, OCTAVES_HZ, Task, other_units

_BANDS = len(OCTAVES_HZ)
_HEIGHT = Range(0, 3000, above=True)
_Reader = Callable[[Layer, Feature], list[float]]
_Stamp = tuple[str, int, int, str, str]


class Polygons(NamedTuple):
    """Outlines, each with its holes, whose edges have the outside on their right."""

    edges: Floats  # (edges, 4): X and Y of the start, then of the end
    counts: Indices  # of each polygon's edges
    values: Floats  # (polygons, any)
    labels: np.ndarray
    faults: np.ndarray  # why each cannot be used, or ""
    remarks: tuple[str, ...] = ()
    unit_is_open: bool = False  # some height names no unit, and its layer, being in degrees, suggests none

    @property
    def first(self) -> Indices:
        return np.cumsum(self.counts) - self.counts

    def meeting(self, box: Bounds) -> Flags:
        if not len(self.counts):
            return np.zeros(0, bool)
        low, high = (side.reduceat(self.edges[:, :2], self.first) for side in (np.minimum, np.maximum))
        return np.asarray(((high >= box[:2]) & (low <= box[2:])).all(axis=1))

    def pick(self, which: Flags) -> "Polygons":
        edges = self.edges[np.repeat(which, self.counts)]
        return Polygons(edges, self.counts[which], self.values[which], self.labels[which], self.faults[which])


class HeightsInFeet(str):
    """The path of a metric site's buildings, for the reading in which a height with no unit is in feet."""


def _stamp(task: Task, key: str) -> _Stamp:
    path = find_file(getattr(task, key.lower()), "")
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        problem = f"there is no such file for {key}; its path starts from the task file's folder"
        raise InputError(problem, file=path) from None
    return path, status.st_mtime_ns, status.st_size, task.crs, task.units


def holds(outer: Bounds, inner: Bounds) -> bool:
    return outer[0] <= inner[0] and outer[1] <= inner[1] and outer[2] >= inner[2] and outer[3] >= inner[3]


_last_terrain: list[tuple[_Stamp, Bounds, Terrain]] = []


def terrain_in(task: Task, window: Bounds) -> Terrain | None:
    if not task.terrain:
        return None
    stamp = _stamp(task, "TERRAIN")
    for known, read, terrain in _last_terrain:
        if known == stamp and (holds(read, window) or not isinstance(terrain, Grid)):
            return terrain
    _last_terrain.clear()
    terrain = read_terrain(stamp[0], task.crs, task.units, window)
    if isinstance(terrain, Grid):
        terrain = on_site_axes(terrain, task.units, window)
        terrain = replace(terrain, z=np.ascontiguousarray(terrain.z, np.float32))
    _last_terrain.append((stamp, window, terrain))
    return terrain


def open_terrain_unit(task: Task) -> str:
    """Return the unit that a terrain grid's elevations are taken in, or "" if nothing is left open."""
    return _open_terrain_unit(_stamp(task, "TERRAIN")) if task.terrain else ""


@lru_cache(maxsize=1)
def _open_terrain_unit(stamp: _Stamp) -> str:
    file, _, _, crs, units = stamp
    opener = GRIDS.get(os.path.splitext(file)[1].lower())
    if not opener or (grid := opener(file)).z_metres or (grid.crs and vertical_metres(grid.crs)):
        return ""
    return units if conversion(grid.crs, crs, units).z_scale == 1 else other_units(units)


def buildings_of(task: Task) -> Polygons:
    """The values are the roof's elevation, the height, and the absorption in each band: NaN if not given."""
    read = _building_in_feet if isinstance(task.buildings, HeightsInFeet) else _building
    return _polygons(_stamp(task, "BUILDINGS") if task.buildings else None, read, 2 + _BANDS)


def ground_areas_of(task: Task) -> Polygons:
    """The one value is the ground factor."""
    return _polygons(_stamp(task, "GROUND_AREAS") if task.ground_areas else None, _ground_area, 1)


def _building(layer: Layer, feature: Feature) -> list[float]:
    roof = length_field(layer, feature, "roof", layer.units)
    height = length_field(layer, feature, "height", layer.units, _HEIGHT) if roof is None else None
    if roof is None and height is None:
        raise InputError("expected a height or a roof (an elevation) for the building, found neither")
    words = split_numbers(str(feature.fields.get("absorption", "")))
    if len(words) not in (0, 1, _BANDS):
        raise InputError(f"expected one value or 8 for the absorption, found {len(words)}")
    coefficients = [read_number(word, "the absorption", FRACTION) for word in words] or [np.nan]
    return [
        *(np.nan if z is None else z for z in (roof, height)),
        *coefficients * (_BANDS // len(coefficients)),
    ]


def _building_in_feet(layer: Layer, feature: Feature) -> list[float]:
    return _building(layer._replace(field_scale=1 / FEET_PER_UNIT[layer.units]), feature)


def _has_open_unit(layer: Layer) -> bool:
    values = (str(f.fields[key]) for f in layer.features for key in ("roof", "height") if key in f.fields)
    return in_degrees(layer) and any(not value[-1].isalpha() for value in values)


def _ground_area(_: Layer, feature: Feature) -> list[float]:
    if "g" not in feature.fields:
        raise InputError("expected a field g, the ground factor from 0 to 1, found none")
    return [read_number(str(feature.fields["g"]), "g", FRACTION)]


@lru_cache(maxsize=4)
def _polygons(stamp: _Stamp | None, read: _Reader, width: int) -> Polygons:
    """A feature's fault is kept for later, since it does no harm far from the site."""
    layers = read_layers(stamp[0]) if stamp else []
    unit_is_open = any(map(_has_open_unit, layers))
    layers = [in_site(layer, *stamp[3:]) for layer in layers] if stamp else []
    rows = [[_row(layer, feature, read, width) for feature in layer.features] for layer in layers]
    usable = [any(not fault for _, fault in own) for own in rows]
    edges, values, labels, faults, remarks = [], [], [], [], list[str]()
    for layer, own, is_usable in zip(layers, rows, usable, strict=True):
        if any(usable) and not is_usable:  # a drawing may hold other things too
            remarks += [f"layer {layer.name} is passed over ({fault})" for _, fault in own[:1]]
            continue
        remarks += layer.remarks
        for feature, (row, fault) in zip(layer.features, own, strict=True):
            for part in feature.parts:
                edges.append(np.concatenate(list(_rings(part))))
                values.append(row)
                labels.append(label(layer, feature))
                faults.append(fault)
    return Polygons(
        np.concatenate([np.zeros((0, 4)), *edges]),
        np.array([len(own) for own in edges], np.intp),
        np.reshape(values, (-1, width)),
        np.array(labels, object),
        np.array(faults, object),
        tuple(remarks),
        unit_is_open,
    )


def _row(layer: Layer, feature: Feature, read: _Reader, width: int) -> tuple[list[float], str]:
    """Return a feature's values, and its fault or ""."""
    try:
        if feature.kind != "polygon" and not all(map(_is_closed, feature.parts)):
            raise InputError(f"expected a polygon or a closed line, found a {feature.kind}")
        return read(layer, feature), ""
    except InputError as error:
        name = f"{label(layer, feature)}: "
        return [np.nan] * width, name + error.problem.removeprefix(name)


def _is_closed(part: Part) -> bool:
    """CAD draws an outline as a line that ends where it starts."""
    return len(part.vertices) > 9 and part.vertices[:2] == part.vertices[-3:-1]


def _rings(part: Part) -> Iterator[Floats]:
    for k, vertices in enumerate((part.vertices, *part.holes)):
        ring = list(zip(vertices[0::3], vertices[1::3], strict=True))
        edges = [(*p, *q) for p, q in zip(ring, ring[1:] + ring[:1], strict=True) if p != q]
        area = sum((x0 - x1) * (y0 + y1 - 2 * ring[0][1]) for x0, y0, x1, y1 in edges)
        if (area < 0) == (k == 0):
            edges = [(x1, y1, x0, y0) for x0, y0, x1, y1 in reversed(edges)]
        yield np.reshape(edges or [point * 2 for point in ring[:1]], (-1, 4))

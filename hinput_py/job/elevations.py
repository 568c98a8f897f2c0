"""How high a drawn feature stands: by its Z, its fields or the terrain."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from hicnom_py.common.numbers import ANY, Range
from hicnom_py.gis.features import length_field
from hicnom_py.site.basis import ground_line
from hicnom_py.task.model import FEET_PER_UNIT
from hinput_py.job.drawing import Drawing, Found

Place = tuple[float, float, float]  # Z is NaN if the drawing has none
_ON_THE_GROUND_FT = 1.0  # a Z this near the terrain was draped on it
_TALLEST_FT = 30.0  # of what a Z could be the height of, and the deepest usual cut


class Elevations(NamedTuple):
    """What is known of the elevations along one part of a feature."""

    z: list[float] | None  # as drawn
    ground: list[float] | None  # from a field or a typed note
    terrain: list[float] | None  # NaN where it has none
    height: float | None

    def on_terrain(self, units: str, above: float = 0.0) -> bool:
        """Whether the Z lies this far above the terrain, all along."""
        pairs = zip(self.z or (), self.terrain or (), strict=False)
        near = [abs(z - above - ground) * FEET_PER_UNIT[units] <= _ON_THE_GROUND_FT for z, ground in pairs]
        return bool(near) and all(near)

    def may_be_height(self, units: str) -> bool:
        """Whether the Z is small enough to be a height, and would then lie higher than it does."""
        pairs = list(zip(self.z or (), self.terrain or (), strict=False))
        return bool(pairs) and all(
            0 < z * FEET_PER_UNIT[units] <= _TALLEST_FT and ground > 0 for z, ground in pairs
        )


def terrain_under(parts: Sequence[Sequence[Place]], drawing: Drawing) -> list[list[float] | None]:
    """Look up the places of many parts at once."""
    if not drawing.terrain:
        return [None] * len(parts)
    x, y = ([place[axis] for part in parts for place in part] for axis in (0, 1))
    found = iter(drawing.terrain.elevations(x, y))
    return [[next(found) for _ in part] for part in parts]


def length(
    found: Found, keys: Sequence[str], typed: Mapping[str, Any], units: str, allowed: Range = ANY
) -> float | None:
    """Return the typed note of the first key, or else the first of these fields that the feature has."""
    if keys[0] in typed:
        return typed[keys[0]]
    values = (length_field(*found, key, units, allowed) for key in keys)
    return next((value for value in values if value is not None), None)


def elevations_of(
    found: Found,
    part: Sequence[Place],
    terrain: list[float] | None,
    height: float | None,
    typed: Mapping[str, Any],
    units: str,
) -> Elevations:
    """Return what a part's Z and fields say. An ``elevation`` field is Z, or beside a height the ground."""
    z: list[float] | None = [place[2] for place in part]
    given = [value for value in z or () if not math.isnan(value)]
    if given and len(given) < len(part):
        raise found.error("expected a Z at every vertex or at none, found it at some")
    # CAD gives 0 to whatever was drawn flat.
    if not given or (not any(given) and (terrain or height or found.layer.file.lower().endswith(".dxf"))):
        z = None
    ground = length(found, ("ground", "ground_elevation", "ground_ele"), typed, units)
    if z is None and ground is None:
        level = length(found, ("z", "elevation", "elev"), {}, units)
        if height is not None and length(found, ("z",), {}, units) is None:
            ground = level
        elif level is not None:
            z = [level] * len(part)
    return Elevations(z, None if ground is None else [ground] * len(part), terrain, height)


def ground_of(
    found: Found, part: Sequence[Place], known: Elevations, drawing: Drawing
) -> tuple[list[float], str]:
    """Return the ground under a part, not counting its Z, and where that came from."""
    line = ground_line(len(part), known.ground, known.terrain)
    for (x, y, _), elevation in zip(part, line.elevations, strict=True):
        if drawing.terrain and math.isnan(elevation):
            raise found.error(f"{x:.2f}, {y:.2f} {drawing.terrain.why_none(x, y)}, so it has no elevation")
    return line.elevations, line.basis.value


def buried(found: Found, known: Elevations, units: str, may_dig: bool = False) -> str:
    """Return a doubt about a Z below the terrain, or "". Raise if that Z looks like a height."""
    for z, ground in zip(known.z or (), known.terrain or (), strict=False):
        depth_ft = (ground - z) * FEET_PER_UNIT[units]
        said = f"its Z of {z:.2f} is below the terrain, at {ground:.2f}"
        if depth_ft > _TALLEST_FT and 0 < z * FEET_PER_UNIT[units] <= _TALLEST_FT:
            raise found.error(f"{said}; Z is an elevation, so put a height in a field named height")
        if depth_ft > (_TALLEST_FT if may_dig else _ON_THE_GROUND_FT):
            return f"{found}: {said}; are they in the same units, from one datum?"
    return ""

"""Receivers, routes, areas and barriers from a drawing's features, with what was taken for granted."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any, Generic, NamedTuple, TypeVar

from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import Range
from hicnom_py.common.text import counted, listed, printable, shorten
from hicnom_py.geometry.plane import XY
from hicnom_py.geometry.polygons import polygon_fault
from hicnom_py.gis.features import Feature, places
from hicnom_py.site.basis import USUAL_HEIGHT, Basis
from hicnom_py.task import Barrier, Point, Receiver
from hicnom_py.task.assumptions import Assumption
from hicnom_py.task.dat import layout
from hicnom_py.task.dat.notes import note_fields
from hicnom_py.task.dat.ranges import check_thing
from hicnom_py.task.model import UNIT_SYMBOL
from hinput_py.job import assumed
from hinput_py.job.drawing import Drawing, Fits, Found
from hinput_py.job.elevations import (
    Elevations,
    Place,
    buried,
    elevations_of,
    ground_of,
    length,
    terrain_under,
)
from hinput_py.job.model import Rows

WALL_HEIGHT = Range(0, 1000, above=True)
_SHAPEFILE_NAME = 10  # the most characters in a field's name
_LONGEST_NAME = 200
_SAME_LEVEL = 0.01
_STOREY = {"feet": 10.0, "metres": 3.0}
_BARRIER_GROUND = "barrier ground"
_WORK_FIELDS = ("count", "hours", "group", "phase")
_Thing = TypeVar("_Thing")
Notes = Mapping[str, Any]


class Taken(NamedTuple, Generic[_Thing]):
    things: _Thing
    said: str
    doubts: list[str]
    assumptions: assumed.Assumptions


def _is_ring(feature: Feature) -> bool:
    """CAD has no polygons, but closed lines."""
    vertices = feature.parts[0].vertices
    return len(vertices) > 9 and vertices[:2] == vertices[-3:-1]


def _is_area(feature: Feature) -> bool:
    wide = any(key in feature.fields for key in ("width", "width_m", "width_ft"))
    return feature.kind == "polygon" or (feature.kind == "line" and (wide or _is_ring(feature)))


FITS: dict[str, Fits] = {
    "point": lambda feature: feature.kind == "point",
    "line": lambda feature: feature.kind == "line",
    "area": _is_area,
}
_WANTED = {"point": "a point", "line": "a line", "area": "a polygon, a closed line or a line with a WIDTH"}
_KINDS = {"mixed": "several kinds of geometry", "empty": "no geometry"}


def _features(name: str, shape: str, drawing: Drawing, fits: Fits | None = None) -> list[Found]:
    fits = fits or FITS[shape]
    found = drawing.find(name, fits)
    if any(fits(each.feature) for each in found):  # a drawing's layer also holds its lettering
        found = [f for f in found if fits(f.feature) or not (f.feature.name and _is_cad(f))]
    for each in found:
        if not fits(each.feature):
            kind = each.feature.kind
            raise each.error(f"expected {_WANTED[shape]}, found {_KINDS.get(kind, f'a {kind}')}")
    return found


def _is_cad(found: Found) -> bool:
    return found.layer.file.lower().endswith(".dxf")


def _parts(found: Sequence[Found]) -> list[tuple[Found, list[Place]]]:
    """Return every part to a task file's two decimals. Like lines that run end to start are joined."""
    parts: list[tuple[Found, list[Place]]] = []
    for each in found:
        for part in each.feature.parts:
            rounded = ((round(x, 2), round(y, 2), z) for x, y, z in places(part.vertices))
            line = [next(alike) for _, alike in groupby(rounded, lambda place: place[:2])]
            last, before = parts[-1] if parts else (each, [])
            same = last.layer is each.layer and last.feature.fields == each.feature.fields
            if each.feature.kind == "line" and same and before and before[-1][:2] == line[0][:2]:
                before += line[1:]
            else:
                parts.append((each, line))
    for each, line in parts:
        if each.feature.kind == "line" and len(line) < 2:
            raise each.error("expected a line, found one of zero length")
    return parts


def _tally(ways: Counter[str]) -> str:
    return "; ".join(f"{count:,} with {way}" if len(ways) > 1 else way for way, count in ways.items())


def _first(doubts: Sequence[str]) -> list[str]:
    some = list(filter(None, doubts))
    return [some[0] + (f" ({len(some) - 1:,} more are like it)" if some[1:] else "")] if some else []


def receivers(name: str, typed: Notes, drawing: Drawing) -> Taken[list[Receiver]]:
    """A Z is the receiver's elevation, as at the prompt, unless it lies on the terrain."""
    parts, units = _parts(_features(name, "point", drawing)), drawing.units
    made, doubts, ways = [], [], Counter[str]()
    assumed_at: defaultdict[Assumption, list[XY]] = defaultdict(list)
    usual_height = USUAL_HEIGHT["receiver"][units]
    usual = f"a usual receiver height of {usual_height:g} {UNIT_SYMBOL[units]}"
    for (found, part), terrain in zip(parts, terrain_under([p for _, p in parts], drawing), strict=True):
        height = length(found, ("height",), typed, units, layout.NUMERIC_NOTES["HEIGHT"])
        known = elevations_of(found, part, terrain, height, {}, units)
        if known.z and not known.on_terrain(units):
            z, way = known.z[0], "Z taken as the elevation of the receiver"
            doubts.append(buried(found, known, units))
            assumptions = [_receiver_z(known, units)] if height is None and not known.ground else []
        else:
            (ground,), whence = (known.z, "at Z") if known.z else ground_of(found, part, known, drawing)
            way = f"ground {whence}, plus {usual if height is None else 'the height given'}"
            assumptions = [_usual_height(usual, units)] if height is None else []
            if whence == Basis.ZERO.value:
                assumptions.append(_ground_at_zero(assumed.RECEIVER_GROUND, "a drawn receiver"))
            height = usual_height if height is None else height
            z = ground + height
        notes = _notes(found, layout.RECEIVER, typed)
        notes["height"] = height and round(height, 2)
        made.append(Receiver(part[0][0], part[0][1], round(z, 2), **notes))
        check_thing(made[-1], str(found))
        ways[way] += 1
        for each in assumptions:
            assumed_at[each].append(assumed.position(made[-1]))
    said = f"{counted(len(made), 'receiver')}; {_tally(ways)}"
    placed = tuple(each._replace(receivers=tuple(points)) for each, points in assumed_at.items())
    return Taken(made, said, _first(doubts) + _twins(parts), placed)


def _usual_height(usual: str, units: str) -> Assumption:
    return assumed.assumption(
        assumed.RECEIVER_HEIGHT,
        f"a drawn receiver with no height is given {usual}",
        "it may be on an upper floor",
        "enter it again with HEIGHT= after its @name",
    )._replace(rise=_STOREY[units])


def _receiver_z(known: Elevations, units: str) -> Assumption:
    """With no terrain a Z may be the ground's. Over low terrain a small one may be a height."""
    other, rise = "it may be the ground's, as a survey gives it", USUAL_HEIGHT["receiver"][units]
    if known.terrain and not math.isnan(known.terrain[0]):
        other = "it may be a height above the ground"
        rise = float(math.ceil(known.terrain[0])) if known.may_be_height(units) else 0.0
    taken = "a drawn receiver's Z is taken as its own elevation"
    advice = "enter it again with its elevation typed, or from a layer with ground and height fields"
    return assumed.assumption(assumed.RECEIVER_Z, taken, other, advice)._replace(rise=rise)


def _ground_at_zero(topic: str, thing: str) -> Assumption:
    taken = f"the ground under {thing} is taken to be at 0, since it has no elevation"
    advice = "enter it again with --terrain, or from a layer with a ground field"
    if topic == _BARRIER_GROUND:
        advice = "enter the job again with --terrain, or with GROUND= after the @name"
    return assumed.assumption(topic, taken, "the site may not be level", advice)


def _source_z() -> Assumption:
    taken = "the drawing's Z is taken as the elevation of the ground"
    advice = "enter it again with GROUND= after its @name"
    return assumed.assumption(assumed.SOURCE_Z, taken, "it may be a height above the ground", advice)


def _barrier_z() -> Assumption:
    taken = "a drawn barrier's Z is taken as the elevation of its top"
    advice = "enter the job again with HEIGHT= or TOP= after the @name"
    return assumed.assumption("barrier Z", taken, "it may be a height above the ground", advice)


def _notes(found: Found, record: layout.Record, typed: Notes) -> dict[str, Any]:
    """Return a record's notes, other than its lengths, as they were typed or else from the fields."""
    fields = {**found.feature.fields, "name": shorten(printable(found.feature.name), _LONGEST_NAME)}
    keys = [key.lower() for key in record.notes if key not in ("HEIGHT", "GROUND")]
    values = {key: fields.get(key, fields.get(key[:_SHAPEFILE_NAME])) for key in keys if key not in typed}
    try:
        notes = note_fields({key.upper(): str(value) for key, value in values.items() if value is not None})
    except InputError as error:
        raise found.error(error.problem) from None
    return notes | {key: typed[key] for key in keys if key in typed}


def _twins(parts: Sequence[tuple[Found, list[Place]]]) -> list[str]:
    seen: dict[str, Found] = {}
    twins = []
    for found, _ in parts:
        first = seen.setdefault(found.feature.name.casefold(), found)
        if found.feature.name and first.feature is not found.feature:
            twins.append(f"{found} has a duplicate name, which feature {first.feature.number} has too")
    return _first(twins)


def source_rows(name: str, shape: str, typed: Notes, drawing: Drawing) -> Taken[Rows]:
    """Return the rows of a "point", a "line" or an "area". A Z is the ground's elevation."""
    units, fits = drawing.units, FITS["line"] if "width" in typed else None
    parts = _parts(_features(name, shape, drawing, fits))
    found, part = parts[0]
    if len(parts) > 1:
        if parts[-1][0].feature is found.feature:
            raise found.error(f"expected one {shape}, found {len(parts):,} separate parts; split it")
        names = [f"@{f.layer.name}/{f.feature.name or f'#{f.feature.number}'}" for f, _ in parts[:5]]
        raise InputError(
            f"expected one {shape} in '{shorten(name)}', found {len(parts):,}: {listed(names, 4)}"
        )
    width, what = None, "a point" if shape == "point" else counted(len(part) - 1, "segment")
    if shape == "area":
        if found.feature.kind == "line":
            width = length(found, ("width",), typed, units, layout.WIDTH._replace(above=True))
        if width is None:
            part = _outline(found, part)
            what = f"a polygon of {len(part):,} corners"
    known = elevations_of(found, part, terrain_under([part], drawing)[0], None, typed, units)
    drawn = known.z if not known.ground else None
    if drawn and found.feature.fields.get("role") == "source":  # hicnom export gives the sound's own Z
        own = length(found, ("height",), {}, units, layout.NUMERIC_NOTES["HEIGHT"]) or 0.0
        drawn = [z - own for z in drawn]
    ground, whence = (drawn, "at Z") if drawn else ground_of(found, part, known, drawing)
    rest = (round(width or 0.0, 2),) if shape == "area" else ()
    rows = tuple((x, y, round(z, 2), *rest) for (x, y, _), z in zip(part, ground, strict=True))
    if shape == "line":
        what += f" from {rows[0][0]:.0f}, {rows[0][1]:.0f} to {rows[-1][0]:.0f}, {rows[-1][1]:.0f}"
    doubt = buried(found, known, units, may_dig=True) if drawn else ""
    assumptions = [_source_z()] if drawn and not known.on_terrain(units) else []
    if whence == Basis.ZERO.value:
        assumptions.append(_ground_at_zero(assumed.SOURCE_GROUND, "the drawn work"))
    if unread := [key for key in _WORK_FIELDS if key in found.feature.fields]:
        what += f", whose field {listed(unread)} is not read (the dialogue's answers and notes are)"
    return Taken(rows, f"{what}; ground {whence}", _first([doubt]), tuple(assumptions))


def _outline(found: Found, part: list[Place]) -> list[Place]:
    if holes := len(found.feature.parts[0].holes):
        problem = f"expected a simple polygon, found one with {counted(holes, 'hole')}"
        raise found.error(f"{problem}; split it into polygons that have none")
    corners = part[:-1] if len(part) > 1 and part[0][:2] == part[-1][:2] else part
    if fault := polygon_fault([corner[:2] for corner in corners]):
        raise found.error(f"expected a simple polygon, but {fault}")
    return corners


def barriers(name: str, typed: Notes, drawing: Drawing) -> Taken[list[Barrier]]:
    """With a height, the line is the base. Without one, its Z or its ``top`` is the elevation of the top."""
    parts, units = _parts(_features(name, "line", drawing)), drawing.units
    made, doubts, ways = [], [], Counter[str]()
    assumptions = set()
    for (found, part), terrain in zip(parts, terrain_under([p for _, p in parts], drawing), strict=True):
        height = None if "top" in typed else length(found, ("height",), typed, units, WALL_HEIGHT)
        top = None if "height" in typed else length(found, ("top",), typed, units)
        known = elevations_of(found, part, terrain, height, typed, units)
        if top is not None:
            below = known.z if known.z and max(known.z) < top - _SAME_LEVEL else None
            known = known._replace(z=[top] * len(part), ground=known.ground or below, height=None)
        base = known.ground or terrain
        z_is_top = not known.height or known.ground or known.on_terrain(units, known.height)
        if known.height and not (known.z and z_is_top and "height" not in typed):
            drawn = known.z if not z_is_top else None
            base, whence = (drawn, "at Z") if drawn else ground_of(found, part, known, drawing)
            tops, way = [z + known.height for z in base], f"ground {whence}, plus the height given"
            doubts.append(buried(found, known, units, may_dig=True) if drawn else "")
            if whence == Basis.ZERO.value:
                assumptions.add(_ground_at_zero(_BARRIER_GROUND, "a drawn barrier"))
        elif known.z and any(known.z) and not known.on_terrain(units):
            tops, way = known.z, f"{'Z' if top is None else 'TOP'} taken as the elevation of the top"
            doubts.append(buried(found, known, units))
            if top is None and not known.height:
                assumptions.add(_barrier_z())
        else:
            raise found.error(
                "a barrier needs its height; give it a field named height, or type HEIGHT=n after its name"
            )
        lowest = min((round(z, 2) for z in base or () if not math.isnan(z)), default=None)
        points = tuple(Point(x, y, round(z, 2)) for (x, y, _), z in zip(part, tops, strict=True))
        made.append(Barrier(points, lowest, **_notes(found, layout.BARRIER_HEADER, typed)))
        check_thing(made[-1], str(found))
        ways[way] += 1
    return Taken(
        made, f"{counted(len(made), 'barrier')}; {_tally(ways)}", _first(doubts), tuple(sorted(assumptions))
    )

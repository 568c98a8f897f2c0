"""GeoJSON (RFC 7946), with the ``crs`` member of 2008 that GDAL still writes. Standard library only."""

import json
from pathlib import Path
from typing import Any, NamedTuple

from hicnom_py.common.errors import InputError
from hicnom_py.common.reading import read_text
from hicnom_py.gis.features import (
    MOST_FILE_BYTES,
    WGS84,
    Feature,
    Layer,
    Part,
    feature_of,
    polygon_of,
    vertices_of,
)

_KINDS = {"Point": "point", "LineString": "line", "Polygon": "polygon"}


class _Geometry(NamedTuple):
    shapes: list[tuple[str, Part]]
    crs: Any = None


def read_geojson(file: str) -> list[Layer]:
    features: list[Feature] = []

    def packed(member: dict[str, Any]) -> Any:
        """Pack each object as soon as it is parsed, so that a town's lists are never all held."""
        kind = member.get("type")
        if kind == "Feature" and "geometry" in member:
            features.append(_feature(member, len(features) + 1))
            return {"type": kind, "crs": member["crs"]} if "crs" in member else features[-1]
        if isinstance(kind, str) and ("coordinates" in member or "geometries" in member):
            try:
                return _Geometry(_shapes(member), member.get("crs"))
            except (ValueError, TypeError, KeyError, AttributeError, OverflowError):
                return member  # refused later, if it proves to be a feature's geometry
        return member

    try:
        top = json.loads(read_text(file, MOST_FILE_BYTES), object_hook=packed, strict=False)
    except json.JSONDecodeError as error:
        problem = f"expected GeoJSON, but its syntax is wrong here ({error.msg}); is it cut short or edited?"
        raise InputError(problem, file=file, line=error.lineno, columns=f"column {error.colno}") from None
    except InputError as error:
        raise InputError(error.problem, file=file) from None
    except (RecursionError, ValueError):
        raise InputError("expected GeoJSON, found nesting or a number past all limits", file=file) from None
    if isinstance(top, _Geometry):
        features, top = [feature_of(1, top.shapes, {})], {"crs": top.crs}
    elif isinstance(top, Feature):
        top = {}
    elif not isinstance(top, dict) or top.get("type") not in ("FeatureCollection", "Feature"):
        raise InputError("expected a GeoJSON FeatureCollection, Feature or geometry", file=file)
    elif top["type"] == "FeatureCollection":
        _check_members(top.get("features"), file)
    name = top.get("name")
    name = name.strip() if isinstance(name, str) else ""
    return [Layer(file, name or Path(file).stem, tuple(features), _system(top.get("crs"), file))]


def _check_members(members: Any, file: str) -> None:
    if not isinstance(members, list):
        raise InputError("expected a list of features in the FeatureCollection", file=file)
    for number, member in enumerate(members, 1):
        if not isinstance(member, Feature) and not (isinstance(member, dict) and "crs" in member):
            raise InputError(f'feature {number}: expected "type": "Feature" and a geometry', file=file)


def _feature(member: dict[str, Any], number: int) -> Feature:
    geometry, properties = member["geometry"], member.get("properties")
    fields = {"id": member.get("id"), **(properties if isinstance(properties, dict) else {})}
    feature = feature_of(number, geometry.shapes if isinstance(geometry, _Geometry) else [], fields)
    if geometry is not None and not isinstance(geometry, _Geometry):
        name = f" ({feature.name})" if feature.name else ""
        raise InputError(
            f"feature {number}{name}: expected a point, line or polygon whose positions are each two or "
            "three finite numbers"
        )
    return feature


def _shapes(geometry: dict[str, Any]) -> list[tuple[str, Part]]:
    if geometry["type"] == "GeometryCollection":
        return [shape for member in geometry["geometries"] for shape in member.shapes]
    single = geometry["type"].removeprefix("Multi")
    kind, coordinates = _KINDS[single], geometry["coordinates"]
    members = filter(None, [coordinates] if single == geometry["type"] else coordinates)
    if kind == "polygon":
        return [(kind, polygon_of([vertices_of(ring) for ring in member])) for member in members]
    return [(kind, Part(vertices_of([member] if kind == "point" else member))) for member in members]


def _system(member: Any, file: str) -> str:
    if member is None:
        return ""
    said = member.get("properties") if isinstance(member, dict) else {"name": member}
    name = said.get("name", f"EPSG:{said.get('code', '')}") if isinstance(said, dict) else None
    if not isinstance(name, str) or name == "EPSG:":
        raise InputError("expected the crs member to name a system, such as EPSG:2229", file=file)
    return WGS84 if name.endswith("CRS84") else name

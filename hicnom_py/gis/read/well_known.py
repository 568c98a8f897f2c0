"""Well-known text and binary geometry (OGC Simple Features), as CSV files and GDAL give it.

shapely reads the binary form. The text is read without it, so that a CSV file loads no numpy.
"""

import io
import json
import math
import re
from collections.abc import Iterator
from typing import Any, Literal

from hicnom_py.gis.features import Part, polygon_of, vertices_of

_TEXT = re.compile(r"(MULTI)?(POINT|LINESTRING|POLYGON) ?(ZM|Z|M)? ?(EMPTY|\(.*\))", re.IGNORECASE)
_KINDS = {"POINT": "point", "LINESTRING": "line", "POLYGON": "polygon"}
_POINT, _LINE, _POLYGON, _MULTIPOLYGON = 1, 2, 3, 6
_COLLECTIONS = (4, 5, _MULTIPOLYGON, 7)
_READ_AS = {15: _MULTIPOLYGON, 16: _MULTIPOLYGON, 17: _POLYGON}  # polyhedral surface, TIN and triangle
_PADDING = 2  # vertices


def text_shapes(text: str) -> list[tuple[str, Part]]:
    """Return the parts, each with its kind. Raise ValueError if the text is not a geometry."""
    if not (found := _TEXT.fullmatch(text)):
        raise ValueError(text)
    multi, kind, axes = found[1], _KINDS[found[2].upper()], 2 if found[3] in ("M", "m") else 3
    if found[4].upper() == "EMPTY":
        return []

    def position(numbers: re.Match[str]) -> str:
        return json.dumps([float(word) for word in numbers[0].split()][:axes])

    lists = re.sub(r"[^(),\s][^(),]*+", position, found[4]).replace("(", "[").replace(")", "]")
    try:
        members: Any = json.loads(lists) if multi else [json.loads(lists)]
        if kind == "polygon":
            return [(kind, polygon_of([vertices_of(ring) for ring in member])) for member in members]
        # MULTIPOINT (1 2, 3 4) may leave out the inner brackets.
        return [(kind, Part(vertices_of(m if isinstance(m[0], list) else [m]))) for m in members]
    except (TypeError, IndexError, RecursionError):
        raise ValueError(text) from None


def binary_shapes(data: bytes) -> list[tuple[str, Part]]:
    """Return the parts, each with its kind. Raise ValueError for a curve or a coordinate out of range."""
    import shapely

    try:
        return list(_shapes_of(shapely.from_wkb(data), slice(None)))
    except (shapely.errors.GEOSException, NotImplementedError):
        return list(_shapes_of(shapely.from_wkb(_made_readable(data)), slice(_PADDING, -_PADDING)))


def _shapes_of(geometry: Any, kept: slice) -> Iterator[tuple[str, Part]]:
    """Yield the parts of a shapely geometry, with the ``kept`` vertices of each line and ring."""
    import shapely

    def positions(part: Any) -> list[list[float]]:
        return shapely.get_coordinates(part, include_z=True).tolist()

    kind = shapely.get_type_id(geometry)
    if kind == shapely.GeometryType.POINT:
        yield "point", Part(vertices_of(p for p in positions(geometry) if not math.isnan(p[0])))
    elif kind == shapely.GeometryType.LINESTRING:
        yield "line", Part(vertices_of(positions(geometry)[kept]))
    elif kind != shapely.GeometryType.POLYGON:
        for member in shapely.get_parts(geometry):
            yield from _shapes_of(member, kept)
    elif rings := [vertices_of(positions(ring)[kept]) for ring in shapely.get_rings(geometry)]:
        yield "polygon", polygon_of(rings)


def _made_readable(data: bytes) -> bytes:
    """Return a geometry that shapely refused, in a form that it takes. The coordinates are only copied.

    Surfaces and triangles get the type codes of multipolygons and polygons. Each line and ring is padded
    with vertices at the origin, at both ends, so that none is too short and no ring is open.
    """
    given, copy = io.BytesIO(data), bytearray()

    def copy_count(added: int = 0) -> int:
        count = int.from_bytes(given.read(4), order)
        copy.extend((count + added).to_bytes(4, order))
        return count

    while mark := given.read(1):
        order: Literal["little", "big"] = "little" if mark[0] else "big"
        code = int.from_bytes(given.read(4), order)
        # ISO adds 1000 for Z, 2000 for M and 3000 for both; the older form sets the top bits.
        thousands, written = divmod(code & 0xFFFF, 1000)
        has_z, has_m = bool(code >> 31 or thousands % 2), bool(code >> 30 & 1 or thousands > 1)
        kind, vertex_bytes = _READ_AS.get(written, written), 8 * (2 + has_z + has_m)
        copy += mark + (code - written + kind).to_bytes(4, order)
        if kind in _COLLECTIONS:
            copy_count()  # its members follow, each with a type code
        elif kind == _POINT:
            copy += given.read(vertex_bytes)
        elif kind in (_LINE, _POLYGON):
            padding = bytes(_PADDING * vertex_bytes)
            for _ in range(copy_count() if kind == _POLYGON else 1):
                count = copy_count(added=2 * _PADDING)
                copy += padding + given.read(count * vertex_bytes) + padding
        else:
            raise ValueError(kind)
    return bytes(copy)

"""Well-known text and binary geometry (OGC Simple Features), as CSV files and GDAL give it.

shapely is not used: it cannot read the triangulated surfaces that GDAL gives, or a line of one point.
"""

import json
import re
import struct
from typing import Any

from hicnom_py.gis.features import Part, polygon_of, vertices_of

_TEXT = re.compile(r"(MULTI)?(POINT|LINESTRING|POLYGON) ?(ZM|Z|M)? ?(EMPTY|\(.*\))", re.IGNORECASE)
_KINDS = {"POINT": "point", "LINESTRING": "line", "POLYGON": "polygon"}
_POINT, _LINE, _POLYGON, _TRIANGLE = 1, 2, 3, 17
_COLLECTIONS = (4, 5, 6, 7, 15, 16)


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
    shapes: list[tuple[str, Part]] = []
    at, waiting = 0, 1

    def take(layout: str) -> tuple[Any, ...]:
        nonlocal at
        values = struct.unpack_from(order + layout, data, at)
        at += struct.calcsize(order + layout)
        return values

    def positions(count: int) -> list[tuple[float, ...]]:
        width = 2 + has_z + has_m
        flat = take(f"{count * width}d")
        return [flat[k : k + 2 + has_z] for k in range(0, len(flat), width)]

    while waiting:
        waiting -= 1
        order = "<" if data[at] else ">"
        _, code = take("BI")
        # ISO adds 1000 for Z, 2000 for M and 3000 for both; the older form sets the top bits.
        thousands, kind = divmod(code & 0xFFFF, 1000)
        has_z, has_m = bool(code >> 31 or thousands % 2), bool(code >> 30 & 1 or thousands > 1)
        if kind in _COLLECTIONS:
            waiting += take("I")[0]
        elif kind == _POINT:  # an empty one is NaN
            shapes.append(("point", Part(vertices_of(p for p in positions(1) if p[0] == p[0]))))
        elif kind == _LINE:
            shapes.append(("line", Part(vertices_of(positions(*take("I"))))))
        elif kind not in (_POLYGON, _TRIANGLE):
            raise ValueError(kind)
        elif rings := [vertices_of(positions(*take("I"))) for _ in range(*take("I"))]:
            shapes.append(("polygon", polygon_of(rings)))
    return shapes

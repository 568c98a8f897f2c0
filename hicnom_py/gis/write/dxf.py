"""A drawing as DXF R12, the release that every CAD program reads. It has no fields and no system.

Each layer has two more beside it: one for its names, and one for the other lines of its labels.
"""

import re
from collections.abc import Iterator
from typing import Any

import shapely

from hicnom_py.common.text import printable, shorten
from hicnom_py.gis.write.drawing import Drawing, Feature, Look

_Groups = Iterator[tuple[int, Any]]  # each a code and its value
_INSERTION_UNITS = {"feet": 2, "metres": 6}
_LETTERS_ACROSS = 130
_LONGEST_TEXT = 255
_CODE_PAGES = (1252, 1250, 1251, 1253, 1254, 1257, 1255, 1256, 874, 936, 932, 950, 949)
_BLACK_OR_WHITE = 7
# AutoCAD's colour numbers, by whether there is much red, green and blue. Pure blue is lost on a dark screen.
_COLOURS = {(1, 0, 0): 1, (1, 1, 0): 2, (0, 1, 0): 3, (0, 1, 1): 4, (0, 0, 1): 150, (1, 0, 1): 6}


def pieces(drawing: Drawing) -> Iterator[bytes]:
    """The code page is the one that holds most of the letters, as not every program reads their escapes."""
    labels = (line for layer in drawing.layers.values() for feature in layer for line in feature.label)
    letters = {letter for text in (drawing.title, *drawing.notes, *labels) for letter in text}
    page = max(_CODE_PAGES, key=lambda page: sum(_holds(page, letter) for letter in letters))
    for code, value in _groups(drawing, page):
        text = _escaped(value, page) if isinstance(value, str) else round(value, 6)
        yield f"{code:3d}\r\n{text}\r\n".encode(f"cp{page}")


def _groups(drawing: Drawing, page: int) -> _Groups:
    layers = {name.upper(): features for name, features in drawing.layers.items() if features}
    shapes = [feature.geometry for features in layers.values() for feature in features]
    x0, y0, x1, y1 = map(float, shapely.total_bounds(shapes) if shapes else (0, 0, 0, 0))
    size = max(x1 - x0, y1 - y0, 100.0)
    letter = float(f"{size / _LETTERS_ACROSS:.2g}")
    notes = [drawing.title, *drawing.notes, f"Units: {drawing.units}. System: {drawing.crs or 'not given'}."]

    yield from ((0, "SECTION"), (2, "HEADER"), (9, "$ACADVER"), (1, "AC1009"))
    yield from (
        (9, "$DWGCODEPAGE"),
        (3, f"ANSI_{page}"),
        (9, "$INSUNITS"),
        (70, _INSERTION_UNITS[drawing.units]),
    )
    yield from ((9, "$EXTMIN"), *_place((x0, y0)), (9, "$EXTMAX"), *_place((x1, y1)))
    # A point is otherwise one pixel. This is a circle with a cross.
    yield from ((9, "$PDMODE"), (70, 34), (9, "$PDSIZE"), (40, letter), (0, "ENDSEC"))

    yield from ((0, "SECTION"), (2, "TABLES"))
    window = ((10, 0.0), (20, 0.0), (11, 1.0), (21, 1.0), (12, (x0 + x1) / 2), (22, (y0 + y1) / 2))
    from_above = ((16, 0.0), (26, 0.0), (36, 1.0), (40, 1.2 * size), (41, 1.5))
    yield from _table("VPORT", {"*ACTIVE": (*window, *from_above)})
    yield from _table("LTYPE", {"CONTINUOUS": ((3, "Solid line"), (72, 65), (73, 0), (40, 0.0))})
    names = ["0", "TITLE", *(name + ending for name in layers for ending in ("", "_NAMES", "_NOTES"))]
    yield from _table("LAYER", dict.fromkeys(names, ((62, _BLACK_OR_WHITE), (6, "CONTINUOUS"))))
    yield from _table("STYLE", {"STANDARD": ((40, 0.0), (41, 1.0), (50, 0.0), (71, 0), (3, "txt"))})
    yield from ((0, "ENDSEC"), (0, "SECTION"), (2, "ENTITIES"))
    for name, features in layers.items():
        for feature in features:
            yield from _entities(name, feature, letter)
    for k, note in enumerate(filter(None, notes)):
        yield from _text("TITLE", _BLACK_OR_WHITE, (x0, y0 - (6 + 1.6 * k) * letter), letter, note)
    yield from ((0, "ENDSEC"), (0, "EOF"))


def _table(kind: str, entries: dict[str, tuple[tuple[int, str | float], ...]]) -> _Groups:
    yield from ((0, "TABLE"), (2, kind), (70, len(entries)))
    for name, groups in entries.items():
        yield from ((0, kind), (2, name), (70, 0), *groups)
    yield 0, "ENDTAB"


def _place(point: tuple[float, ...]) -> _Groups:
    return zip((10, 20, 30), (*point, 0.0), strict=False)


def _colour(look: Look) -> int:
    if not isinstance(look.colour, str):
        return _BLACK_OR_WHITE
    parts = bytes.fromhex(look.colour[1:])
    red, green, blue = (int(part > 0.75 * max(parts)) for part in parts)
    return _COLOURS.get((red, green, blue), _BLACK_OR_WHITE)


def _entities(layer: str, feature: Feature, letter: float) -> _Groups:
    colour, parts = _colour(feature.look), shapely.get_parts(feature.geometry)
    for part in parts:
        if part.geom_type == "Point":
            yield from ((0, "POINT"), (8, layer), (62, colour), *_place(part.coords[0]))
        elif part.geom_type == "LineString":
            yield from _polyline(layer, colour, list(part.coords), closed=False)
        else:
            for ring in shapely.get_rings(part):
                yield from _polyline(layer, colour, ring.coords[:-1], closed=True)
    x, y, *z = _anchor(max(parts, key=lambda part: part.length))
    for k, line in enumerate(feature.label):
        ending = "_NOTES" if k else "_NAMES"
        yield from _text(
            layer + ending, colour, (x, y - ((0.4 + 1.6 * k) * letter if k else 0.0), *z), letter, line
        )


def _anchor(part: Any) -> tuple[float, ...]:
    if part.geom_type == "LineString":
        part = part.interpolate(0.5, normalized=True)
    return part.point_on_surface().coords[0] if part.geom_type == "Polygon" else part.coords[0]


def _polyline(layer: str, colour: int, points: list[tuple[float, ...]], *, closed: bool) -> _Groups:
    """Flag 8 makes a polyline three-dimensional, and 32 a vertex of one."""
    yield from ((0, "POLYLINE"), (8, layer), (62, colour), (66, 1), *_place((0.0, 0.0)), (70, 8 + closed))
    for point in points:
        yield from ((0, "VERTEX"), (8, layer), *_place(point), (70, 32))
    yield from ((0, "SEQEND"), (8, layer))


def _text(layer: str, colour: int, point: tuple[float, ...], height: float, text: str) -> _Groups:
    yield from ((0, "TEXT"), (8, layer), (62, colour), *_place(point), (40, height), (1, text))


def _holds(page: int, letter: str) -> bool:
    return letter.encode(f"cp{page}", "ignore").decode(f"cp{page}") == letter


def _escaped(text: str, page: int) -> str:
    r"""Keep ^, %% and \U+ from being read as codes, and give letters outside the code page as \U+XXXX."""

    def spelt(letter: str) -> str:
        units = letter.encode("utf-16-be").hex(" ", 2).upper().split()
        return letter if _holds(page, letter) else "".join(f"\\U+{unit}" for unit in units)

    text = shorten(printable(text), _LONGEST_TEXT)
    safe = re.sub(r"\\(?=[UuMm]\+)", r"\\U+005C", text.replace("^", "^ "))
    safe = re.sub("%{2,}", lambda found: "%%%" * len(found[0]), safe)
    safe = safe if safe.isascii() else "".join(map(spelt, safe))
    fits = len(safe.encode(f"cp{page}")) <= _LONGEST_TEXT
    return safe if fits else _escaped(shorten(text, len(text) * 3 // 4), page)

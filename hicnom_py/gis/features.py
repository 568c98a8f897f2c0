"""The plain records that every kind of drawing is read into. Standard library only."""

import math
import re
from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import ANY, Range, read_number
from hicnom_py.common.sheets import column_name, has_no_value
from hicnom_py.common.text import plain, shorten
from hicnom_py.task.model import FEET_PER_UNIT, units_named

MOST_FEATURES = 500_000
MOST_VERTICES = 5_000_000
MOST_FILE_BYTES = 256 * 2**20  # of a text format
WGS84 = "EPSG:4326"  # longitude is always X here, whatever order a system declares

# x, y, z, x, y, z and so on, with NaN for a Z that is not given: numpy.frombuffer(v).reshape(-1, 3).
Vertices: TypeAlias = "array[float]"
_LENGTH = re.compile(r"(.*[\d.]) ?(m|metres?|meters?|ft|feet|foot)", re.IGNORECASE)


class Part(NamedTuple):
    """One point, line or polygon. A polygon's rings do not repeat their first corner."""

    vertices: Vertices
    holes: tuple[Vertices, ...] = ()


class Feature(NamedTuple):
    """``kind`` is "point", "line" or "polygon"; "mixed" for several of them, or "empty" for none.

    ``fields`` holds text and numbers under lower_case keys, less those that are empty.
    """

    number: int  # in its layer, from 1
    name: str
    kind: str
    parts: tuple[Part, ...]
    fields: dict[str, str | float]


class Layer(NamedTuple):
    """Features in one system. An empty ``crs`` means the site's own coordinates."""

    file: str
    name: str
    features: tuple[Feature, ...]
    crs: str = ""
    guessed: bool = False  # degrees were told from the numbers, and not declared
    units: str = ""  # those that a drawing with no system declares
    field_scale: float = 1.0  # what turns a length in a field into the units of the coordinates
    remarks: tuple[str, ...] = ()  # what its reader took for granted, for the user to see


def places(vertices: Vertices) -> list[tuple[float, float, float]]:
    return list(zip(vertices[0::3], vertices[1::3], vertices[2::3], strict=True))


def all_vertices(features: Iterable[Feature]) -> Iterator[Vertices]:
    for feature in features:
        for part in feature.parts:
            yield part.vertices
            yield from part.holes


def bounds(features: Iterable[Feature]) -> tuple[float, float, float, float] | None:
    """Return west, south, east and north, or None if there is no geometry."""
    joined = array("d")
    for vertices in all_vertices(features):
        joined += vertices
    x, y = joined[0::3], joined[1::3]
    return (min(x), min(y), max(x), max(y)) if joined else None


def label(layer: Layer, feature: Feature) -> str:
    """Return such as "feature 3 (School) of layer homes"."""
    name = f" ({shorten(feature.name)})" if feature.name else ""
    return f"feature {feature.number}{name} of layer {shorten(layer.name)}"


def fault(layer: Layer, feature: Feature, problem: str) -> InputError:
    return InputError(f"{label(layer, feature)}: {problem}", file=layer.file)


def length_field(layer: Layer, feature: Feature, key: str, units: str, allowed: Range = ANY) -> float | None:
    """Return a field's length in the site's ``units``, or None. ``height_m`` and "12 ft" name their own."""
    for suffix in ("", "m", "ft"):
        value = feature.fields.get(f"{key}_{suffix}" if suffix else key)
        if value is None:
            continue
        word, unit = plain(str(value)), suffix
        if measured := _LENGTH.fullmatch(word):
            word, unit = measured.groups()
        scale = FEET_PER_UNIT[units_named(unit)] / FEET_PER_UNIT[units] if unit else layer.field_scale
        try:
            return read_number(word, key, allowed) * scale
        except InputError as error:
            raise fault(layer, feature, error.problem) from None
    return None


def vertices_of(positions: Iterable[Sequence[float]]) -> Vertices:
    """Pack positions of two or more numbers each. Raise ValueError or TypeError for anything else."""
    packed = array("d")
    for x, y, *rest in positions:
        z = rest[0] if rest and rest[0] is not None else math.nan
        if not (abs(x) <= ANY.high and abs(y) <= ANY.high) or abs(z) > ANY.high:
            raise ValueError("a coordinate is out of range")
        packed.extend((x, y, z))
    return packed


def polygon_of(rings: Sequence[Vertices]) -> Part:
    outline, *holes = (ring[:-3] if len(ring) > 3 and ring[:2] == ring[-3:-1] else ring for ring in rings)
    return Part(outline, tuple(holes))


def feature_of(number: int, shapes: Sequence[tuple[str, Part]], fields: Mapping[str, Any]) -> Feature:
    """Make a feature of parts, each with its kind. Its name is its ``name`` field, else its ``id``."""
    if number > MOST_FEATURES:
        raise InputError(f"the layer has more features than the limit of {MOST_FEATURES:,}")
    kept: dict[str, str | float] = {}
    for key, value in fields.items():
        if isinstance(value, str):
            if not has_no_value(value):
                kept[field_name(key)] = " ".join(value.split())
        elif isinstance(value, bool | list):
            kept[field_name(key)] = " ".join(map(str, value)) if isinstance(value, list) else str(value)
        elif isinstance(value, int | float) and value == value:  # NaN is how GDAL gives no value
            kept[field_name(key)] = value
    name = kept.get("name", kept.get("id", ""))
    shapes = [(kind, part) for kind, part in shapes if part.vertices]
    kinds = {kind for kind, _ in shapes} or {"empty"}
    return Feature(
        number,
        name if isinstance(name, str) else str(name).removesuffix(".0"),
        "mixed" if len(kinds) > 1 else kinds.pop(),
        tuple(part for _, part in shapes),
        kept,
    )


@lru_cache(maxsize=1024)
def field_name(heading: str) -> str:
    """Return such as "height_m" for "Height (m)"."""
    name = column_name(re.sub(r"[()\[\]]", " ", heading)).replace("façade", "facade")
    return re.sub(r"_(?:metres|meters)$", "_m", re.sub(r"_feet$", "_ft", name))

"""KML and KMZ (OGC KML 2.2). They are read here, since what a Z means hangs on each altitudeMode."""

import math
import re
import zipfile
import zlib
from array import array
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from hicnom_py.common.errors import InputError
from hicnom_py.common.guard import protect
from hicnom_py.gis.features import (
    MOST_FILE_BYTES,
    WGS84,
    Feature,
    Layer,
    Part,
    Vertices,
    feature_of,
    places,
    polygon_of,
    vertices_of,
)

_KINDS = {"Point": "point", "LineString": "line", "LinearRing": "line", "Polygon": "polygon"}
_CLAMPED = "its altitudes are clamped to the ground (altitudeMode), so they are not used"


def read_kml(file: str) -> list[Layer]:
    """Each folder or document that holds placemarks is a layer."""
    try:
        root = ElementTree.fromstring(_contents(file))
    except (ElementTree.ParseError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, LookupError) as e:
        raise InputError(f"cannot read it as KML: {e}", file=file) from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    layers = []
    for folder in root.iter():
        if marks := folder.findall("Placemark"):
            name = (folder.findtext("name") or "").strip()
            name = re.sub(r"(?i)\.km[lz]$", "", name) or Path(file).stem
            remarks: set[str] = set()
            try:
                features = tuple(_feature(mark, k, remarks) for k, mark in enumerate(marks, 1))
            except InputError as error:
                raise InputError(f"layer {name}: {error.problem}", file=file) from None
            layers.append(Layer(file, name, features, WGS84, remarks=tuple(remarks)))
    return layers


def _contents(file: str) -> bytes:
    protect(file)
    if zipfile.is_zipfile(file):
        with zipfile.ZipFile(file) as archive:
            # GDAL puts each layer in a file of its own, to which the first only links.
            members = [member for member in archive.infolist() if member.filename.lower().endswith(".kml")]
            _check_size(sum(member.file_size for member in members), file)
            roots = [ElementTree.fromstring(archive.read(member)) for member in members]
        return b"<kmz>" + b"".join(map(ElementTree.tostring, roots)) + b"</kmz>"
    _check_size(Path(file).stat().st_size, file)
    return Path(file).read_bytes().lstrip()


def _check_size(size: int, file: str) -> None:
    if size > MOST_FILE_BYTES // 4:
        raise InputError(f"the KML is larger than the limit of {MOST_FILE_BYTES // 2**22} MB", file=file)


def _feature(mark: Element, number: int, remarks: set[str]) -> Feature:
    fields: dict[str, str | float | None] = {e.get("name", ""): e.text for e in mark.iter("SimpleData")}
    fields |= {e.get("name", ""): e.findtext("value") for e in mark.iter("Data")}
    if name := mark.findtext("name"):
        fields["name"] = name
    shapes, heights = [], set()
    rings = {ring for polygon in mark.iter("Polygon") for ring in polygon.iter("LinearRing")}
    for geometry in (element for element in mark.iter() if element.tag in _KINDS and element not in rings):
        paths = [*geometry.findall("coordinates"), *geometry.findall("outerBoundaryIs//coordinates")]
        paths += geometry.findall("innerBoundaryIs//coordinates")
        try:
            lines = [_vertices(path.text or "") for path in paths]
        except ValueError:
            problem = "expected longitude,latitude[,altitude] for each of its coordinates"
            raise InputError(f"feature {number} ({name or 'no name'}): {problem}") from None
        mode = (geometry.findtext("altitudeMode") or "clampToGround").strip()
        for line in lines if mode != "absolute" else ():
            altitudes = {z if z == z else 0.0 for _, _, z in places(line)}
            if mode == "relativeToGround":
                heights |= altitudes
            elif any(altitudes):
                remarks.add(_CLAMPED)
            line[2::3] = array("d", [math.nan]) * (len(line) // 3)
        if lines:
            kind = _KINDS[geometry.tag]
            shapes.append((kind, polygon_of(lines) if kind == "polygon" else Part(lines[0])))
    if any(heights):  # a field named height wins over this one
        fields["height_m"] = heights.pop() if len(heights) == 1 else "altitudes that vary along it"
    return feature_of(number, shapes, fields)


def _vertices(text: str) -> Vertices:
    """Spaces part the positions, and people leave some after the commas too."""
    positions = re.sub(r" ?, ?", ",", " ".join(text.split())).split()
    return vertices_of([float(word) for word in position.split(",")] for position in positions)

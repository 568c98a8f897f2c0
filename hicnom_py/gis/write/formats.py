"""A drawing in the format that its file name asks for."""

import os
from contextlib import nullcontext
from importlib import import_module
from typing import TYPE_CHECKING

from hicnom_py.common.files import FileName
from hicnom_py.common.writing import replacing
from hicnom_py.gis.write.placing import IN_THE_FILE, placing_warnings, usable_system, with_prj
from hicnom_py.runtime.packages import gdal_module

if TYPE_CHECKING:
    from hicnom_py.gis.write.drawing import Drawing

# Each module has pieces(drawing), which yields the file's bytes.
VECTOR_FORMATS = {".geojson": "geojson", ".gpkg": "geopackage", ".kml": "kml", ".dxf": "dxf"}


def check_vectors(suffix: str, crs: str, x: float, y: float, advice: str = IN_THE_FILE) -> list[str]:
    """Raise, before the work is done, if a site at x, y cannot be written so. Return any warnings."""
    if suffix == ".gpkg":
        gdal_module("pyogrio.raw", "a GeoPackage")
    return placing_warnings(crs, x, y, advice) if suffix == ".kml" else []


def unplaced_warnings(suffix: str, crs: str, units: str, what: str) -> list[str]:
    if suffix != ".geojson" or usable_system(crs):
        return []
    return [
        f"no usable coordinate system is written to the {what}, so a GIS will take its {units} "
        f"for degrees; {IN_THE_FILE}, or assign the system in the GIS"
    ]


def write_drawing(drawing: "Drawing", name: FileName) -> None:
    suffix = os.path.splitext(name)[1].lower()
    writer = import_module(f"hicnom_py.gis.write.{VECTOR_FORMATS[suffix]}")
    if not usable_system(drawing.crs):
        drawing = drawing._replace(crs="")
    with with_prj(name, drawing.crs) if suffix == ".dxf" else nullcontext(), replacing(name) as stream:
        stream.writelines(writer.pieces(drawing))

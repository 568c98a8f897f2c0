"""Putting what is written in its place on the earth. pyproj is loaded only if there is a system."""

import math
import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from hicnom_py.common.errors import InputError
from hicnom_py.common.files import FileName, is_stream
from hicnom_py.common.reading import read_text
from hicnom_py.common.text import shorten
from hicnom_py.common.writing import check_writable, write_text
from hicnom_py.gis import projection
from hicnom_py.gis.systems import can_check_systems, plan_system

if TYPE_CHECKING:
    from pyproj import CRS, Transformer

IN_THE_FILE = "put CRS=EPSG:n at the end of the task file"
_SHARING_A_PRJ = (".shp", ".dxf", ".dwg", ".asc")


def usable_system(crs: str) -> "CRS | None":
    """Return the system that a name means, unless it is unknown or in degrees, as X and Y never are."""
    system = plan_system(crs) if crs else None
    return None if system is None or system.is_geographic else system


def transformer(source: "CRS", target: "CRS | str") -> "Transformer":
    """Return a transformer of (east, north), which uses only the grids that are installed."""
    new = projection.known_system(target) if isinstance(target, str) else target
    try:
        return projection.transformer(source, new)
    except InputError:
        raise InputError(f"coordinates in {source.name} cannot be turned into {new.name}") from None


def to_degrees(crs: str, advice: str = IN_THE_FILE) -> "Transformer":
    system = usable_system(crs)
    if system is None or not system.is_projected:
        found = f"{shorten(crs)} is not a known projected one" if crs else "none is given"
        raise InputError(
            f"KML is in longitude and latitude, so it needs the site's coordinate system, but {found}; "
            f"{advice}"
        )
    return transformer(system, "EPSG:4326")


def placing_warnings(crs: str, x: float, y: float, advice: str = IN_THE_FILE) -> list[str]:
    """Check that a point of the site has a longitude and latitude, and a likely one."""
    east, north = to_degrees(crs, advice).transform(x, y)
    if not math.isfinite(east + north):
        raise InputError(f"{shorten(crs)} does not reach the site's coordinates; is it the right system?")
    zone = getattr(usable_system(crs), "area_of_use", None)
    if not zone or projection.covers(zone.bounds, east, north):
        return []
    return [
        f"{shorten(crs)} puts the site at latitude {north:.1f}, longitude {east:.1f}, far outside the area "
        "that it is meant for; are X and Y in that system?"
    ]


def prj_files(name: FileName) -> list[str]:
    """Return the .prj that stands beside a file, under either spelling that GDAL looks for."""
    stem = os.path.splitext(name)[0]
    return [stem + suffix for suffix in (".prj", ".PRJ") if os.path.isfile(stem + suffix)]


@contextmanager
def with_prj(name: FileName, crs: str) -> Iterator[None]:
    """After a block that writes a file, give it a .prj in Esri's WKT, or remove one that no longer holds."""
    if is_stream(name):
        yield
        return
    stem, old = os.path.splitext(name)[0], prj_files(name)
    system = usable_system(crs) if can_check_systems() else None
    text = esri_text(system) if system else ""
    others = [suffix for suffix in _SHARING_A_PRJ if not os.fspath(name).lower().endswith(suffix)]
    owners = [stem + s for suffix in others for s in (suffix, suffix.upper()) if os.path.isfile(stem + s)]
    if owners and (old or text):
        said = usable_system(read_text(old[0]).strip()) if old else None
        if not (said and text and said.equals(text, ignore_axis_order=True)):
            raise InputError(
                f"it would share a .prj with {owners[0]}, which is not known to be in the same system; "
                "give the output another name",
                file=os.fspath(name),
            )
        yield
        return
    files = old or ([stem + ".prj"] if text else [])
    for file in files:
        check_writable(file)
    yield
    for file in files:
        if text:
            write_text(file, text)
        elif os.path.isfile(file):
            os.remove(file)


def esri_text(system: "CRS") -> str:
    """Return a system in Esri's WKT, or "" for the few that it cannot express."""
    from pyproj.exceptions import CRSError

    try:
        return system.to_wkt("WKT1_ESRI") or ""
    except CRSError:
        return ""

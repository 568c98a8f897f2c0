"""A georeferenced image, cut to a picture's ground and turned into the site's coordinates."""

import math
import os
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from hicnom_py.common.errors import InputError
from hicnom_py.common.files import FileName
from hicnom_py.common.reading import read_text
from hicnom_py.geometry.arrays import Floats, slices
from hicnom_py.gis.projection import metres_in, unit_metres
from hicnom_py.gis.systems import plan_system
from hicnom_py.gis.write.placing import IN_THE_FILE, prj_files, transformer, usable_system
from hicnom_py.runtime.packages import gdal_module
from hicnom_py.task.model import Task

if TYPE_CHECKING:
    from pyproj import CRS

Pixels = NDArray[np.uint8]  # (rows from the north, columns, RGBA)

_PIXELS = 1300  # along the longer side, about as many as a picture has
_STRIP_PIXELS = 2**21
# Only these drivers are tried, because some others follow a file to the network.
_DRIVERS = {b"II*": "GTiff", b"II+": "GTiff", b"MM\0": "GTiff", b"\x89PN": "PNG", b"\xff\xd8\xff": "JPEG"}
_SETTINGS = {
    "GDAL_CACHEMAX": 32 * 2**20,
    "GDAL_PNG_WHOLE_IMAGE_OPTIM": "NO",
    "GDAL_ERROR_ON_LIBJPEG_WARNING": "YES",
    "CPL_VSIL_CURL_ALLOWED_FILENAME": "none",
}


def read_background(name: FileName, task: Task, bounds: Sequence[float]) -> Pixels:
    """Return the pixels that fill ``bounds``, clear where the image has none. Only that part is read."""
    rasterio = gdal_module("rasterio", "a background")
    try:
        with open(name, "rb") as stream:
            driver = _DRIVERS.get(stream.read(3))
        if driver is None:
            raise InputError("expected a GeoTIFF, or a PNG or JPEG with a world file")
        with (
            warnings.catch_warnings(action="ignore"),
            rasterio.Env(**_SETTINGS),
            rasterio.open(Path(name).absolute(), driver=driver) as image,
        ):
            return _resampled(image, *_pixel_places(image, _system_of(image, name), task, bounds))
    except InputError as error:
        raise InputError(error.problem, file=error.file or os.fspath(name)) from None
    except (OSError, ValueError, rasterio.errors.RasterioError) as error:
        reason = getattr(error, "strerror", None) or error.__cause__ or error
        raise InputError(f"cannot read it: {reason}", file=os.fspath(name)) from None


def _system_of(image: Any, name: FileName) -> "CRS | None":
    if image.crs:
        return plan_system(image.crs.to_wkt())
    for file in prj_files(name):
        if system := plan_system(read_text(file).strip()):
            return system
        raise InputError("expected a coordinate system in WKT", file=file)
    return None


def _pixel_places(
    image: Any, system: "CRS | None", task: Task, bounds: Sequence[float]
) -> tuple[Floats, Floats]:
    """Return the image's column and row under each pixel of the picture, and NaN beyond its edges."""
    if image.transform.is_identity or image.transform.is_degenerate:
        raise InputError(
            "the image is not georeferenced; put its world file (.pgw, .jgw, .tfw or .wld) beside it, "
            "or export a GeoTIFF from a GIS"
        )
    x0, y0, x1, y1 = bounds
    size = max(x1 - x0, y1 - y0) / _PIXELS
    across, down = ((np.arange(n) + 0.5) / n for n in (math.ceil(span / size) for span in (x1 - x0, y1 - y0)))
    x, y = np.meshgrid(x0 + across * (x1 - x0), y1 - down * (y1 - y0))
    ours = usable_system(task.crs)
    if system and not system.is_engineering and ours and ours.is_projected:
        x, y = transformer(ours, system).transform(x, y, inplace=True)
    elif system and not system.is_engineering and not _in_units(system, task.units):
        raise InputError(
            f"the image is in {system.name}, not in {task.units}, and the site has no system to turn "
            "it into; " + IN_THE_FILE
        )
    a, b, c, d, e, f = (~image.transform)[:6]
    columns, rows = a * x + b * y + c, d * x + e * y + f
    outside = ~((columns >= 0) & (columns < image.width) & (rows >= 0) & (rows < image.height))
    if outside.all():
        left, bottom, right, top = image.bounds
        advice = "" if ours else f"; if they are in different systems, {IN_THE_FILE}"
        raise InputError(
            f"the image misses the site: it covers {left:.10g} {bottom:.10g} to {right:.10g} {top:.10g} "
            f"({f'in {system.name}' if system else 'with no .prj to say in what system'}), "
            f"and the map {x0:.10g} {y0:.10g} to {x1:.10g} {y1:.10g}{advice}"
        )
    columns[outside] = rows[outside] = np.nan
    return columns, rows


def _in_units(system: "CRS", units: str) -> bool:
    return system.is_projected and math.isclose(unit_metres(system), metres_in(units), rel_tol=0.01)


def _resampled(image: Any, columns: Floats, rows: Floats) -> Pixels:
    inside = np.isfinite(columns)
    window, shape, indices = [], [], []
    for found in (rows[inside], columns[inside]):
        first, last = int(found.min()), int(found.max()) + 1
        count = min(last - first, _PIXELS)
        window.append((first, last))
        shape.append(count)
        indices.append(((found - first) * (count / (last - first))).astype(np.int32).clip(0, count - 1))
    pixels = np.zeros((*inside.shape, 4), np.uint8)
    pixels[inside] = _colours(image, tuple(window), tuple(shape))[tuple(indices)]
    if not pixels[..., 3].any():
        raise InputError("the image misses the site: it is blank there")
    return pixels


def _colours(image: Any, window: tuple[tuple[int, int], ...], shape: tuple[int, ...]) -> Pixels:
    """Read a window, reduced to ``shape``. Anything deeper than a byte is stretched over its range."""
    meanings = [meaning.name for meaning in image.colorinterp]
    if meanings[0] == "palette":
        table = np.zeros((2**16, 4), np.uint8)
        for index, colour in image.colormap(1).items():
            table[index] = colour
        return table[image.read(1, window=window, out_shape=shape)]
    named = [meanings.index(name) + 1 for name in ("red", "green", "blue") if name in meanings]
    bands = named if len(named) == 3 else [1, 2, 3] if image.count >= 3 else [1]
    values = np.ma.concatenate(list(_strips(image, bands, window, shape)), axis=1)  # type: ignore[no-untyped-call]
    seen = ~np.ma.getmaskarray(values).all(axis=0) & np.isfinite(values.data).all(axis=0)
    values = np.where(seen, values.data, 0)
    if seen.any() and (values.dtype != np.uint8 or values.max() <= 1):
        low, high = np.percentile(values[:, seen], (0.5, 99.5))
        values = np.interp(values, (low, high), (0, 255)) if high > low else np.full(values.shape, 200)
    return np.dstack([*np.broadcast_to(values, (3, *shape)), 255 * seen]).astype(np.uint8)


def _strips(
    image: Any, bands: list[int], window: tuple[tuple[int, int], ...], shape: tuple[int, ...]
) -> Iterator[Any]:
    """Average strips that fit GDAL's cache. A PNG is decoded from its start whenever a row is read again."""
    average = gdal_module("rasterio.enums", "a background").Resampling.average
    (top, bottom), across = window
    deep = (bottom - top) / shape[0]  # rows of the image to one of ours
    for rows in slices(shape[0], int(_STRIP_PIXELS / image.width / deep)):
        down = top + rows.start * deep, min(top + rows.stop * deep, bottom)
        size = len(bands), rows.stop - rows.start, shape[1]
        yield image.read(bands, window=(down, across), out_shape=size, resampling=average, masked=True)

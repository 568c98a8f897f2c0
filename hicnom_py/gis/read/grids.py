"""Elevation grids as files hold them: Esri ASCII, and GeoTIFF through rasterio. Only a window is read."""

import codecs
import math
import os
import warnings
from collections.abc import Callable, Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hicnom_py.common.errors import InputError
from hicnom_py.common.guard import protect
from hicnom_py.common.numbers import POSITIVE, Range, read_number, with_decimal_point
from hicnom_py.common.text import shorten
from hicnom_py.gis.read.layers import system_beside
from hicnom_py.runtime.packages import missing_extra

Cells = NDArray[np.float32]
_COUNT = Range(1, 1e7, whole=True)
_PIECE = 2**18
_NO_DATA = -9999.0  # Esri's default
_BAND_METRES = {"m": 1.0, "metre": 1.0, "meter": 1.0, "ft": 0.3048, "foot": 0.3048, "feet": 0.3048}
_BAND_METRES |= {"metres": 1.0, "meters": 1.0, "us survey foot": 0.3048, "ftus": 0.3048, "us-ft": 0.3048}


class GridFile(NamedTuple):
    """The cell in row j and column i has its centre at x0 + i dx, y0 + j dy. As a rule dy is negative."""

    x0: float
    y0: float
    dx: float
    dy: float
    columns: int
    rows: int
    crs: str
    z_metres: float | None  # its unit of elevation, if it names one
    read: Callable[[range, range], Cells]  # rows and columns, with NaN for no data


def open_ascii(file: str) -> GridFile:
    protect(file)
    header: dict[str, str] = {}
    words = chain.from_iterable(_words(file))
    for word in words:
        if not word[0].isalpha() or word.lower() == "nan" or len(header) > 10:
            break
        header[word.lower()] = next(words, "")

    def number(*keys: str, allowed: Range = Range()) -> float:  # noqa: B008
        key = next((key for key in keys if key in header), "")
        if not key:
            raise InputError(f"expected {keys[0]} in the header of an Esri ASCII grid", file=file)
        try:
            return read_number(_with_point(header[key]), key, allowed)
        except InputError as error:
            raise InputError(error.problem, file=file) from None

    columns, rows = int(number("ncols", allowed=_COUNT)), int(number("nrows", allowed=_COUNT))
    dx, dy = (number("cellsize", key, allowed=POSITIVE) for key in ("dx", "dy"))
    west = number("xllcorner", "xllcenter") + (dx / 2 if "xllcorner" in header else 0)
    south = number("yllcorner", "yllcenter") + (dy / 2 if "yllcorner" in header else 0)
    no_data = _numbers([header.get("nodata_value", str(_NO_DATA))], file)[0]

    def read(down: range, across: range) -> Cells:
        cells = np.empty((len(down), len(across)), np.float32)
        # Line ends mean nothing in this format, so the values are counted.
        at = -2 * len(header)
        for piece in _words(file):
            first, last = max(at // columns, down.start), min((at + len(piece)) // columns + 1, down.stop)
            for row in range(first, last):
                start = row * columns + across.start - at
                taken = piece[max(start, 0) : max(start + len(across), 0)]
                cells[row - down.start, max(-start, 0) :][: len(taken)] = _numbers(taken, file)
            at += len(piece)
        if at != rows * columns:
            raise InputError(f"expected {rows:,} rows of {columns:,} values, found {at:,} values", file=file)
        cells[cells == no_data] = np.nan
        return cells

    return GridFile(west, south + (rows - 1) * dy, dx, -dy, columns, rows, system_beside(file), None, read)


def _words(file: str) -> Iterator[list[str]]:
    """Yield a file's words, a piece at a time."""
    with open(file, "rb") as raw:
        wide = raw.read(2) in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
    with open(file, encoding="utf-16" if wide else "utf-8-sig", errors="replace") as stream:
        rest = ""
        while piece := stream.read(_PIECE).replace("\x1a", " "):
            words = (rest + piece).split()
            rest = "" if piece[-1].isspace() else words.pop()[:_PIECE]
            yield words
        yield rest.split()


def _with_point(word: str) -> str:
    """A grid has no thousands separators, so a word with two marks is left to be refused."""
    return with_decimal_point(word, ",") if word.count(",") == 1 and "." not in word else word


def _numbers(words: list[str], file: str) -> Cells:
    try:
        values = np.array([float(_with_point(word) if "," in word else word) for word in words])
    except ValueError as error:
        found = shorten(str(error).partition(": ")[2])
        raise InputError(f"expected a number in the grid, found {found}", file=file) from None
    return values.clip(-3e38, 3e38).astype(np.float32)


def open_geotiff(file: str) -> GridFile:
    protect(file)
    try:
        import rasterio
        from rasterio.errors import RasterioError
    except ImportError:
        raise missing_extra("reading this kind of file", file) from None
    path = os.path.abspath(file)  # so that it is never taken for an address

    def unreadable(error: Exception) -> InputError:
        return InputError(f"cannot read it as a GeoTIFF: {shorten(str(error), 200)}", file=file)

    def read(down: range, across: range) -> Cells:
        try:
            with rasterio.Env(GDAL_CACHEMAX=32), rasterio.open(path, driver="GTiff") as source:
                window = ((down.start, down.stop), (across.start, across.stop))
                cells = source.read(1, window=window, out_dtype="float32")
                cells[source.read_masks(1, window=window) == 0] = math.nan
                cells *= source.scales[0]
                cells += source.offsets[0]
                return cells
        except RasterioError as error:
            raise unreadable(error) from None

    try:
        with warnings.catch_warnings(action="ignore"), rasterio.open(path, driver="GTiff") as source:
            to, crs, unit = source.transform, source.crs.to_wkt() if source.crs else "", source.units[0]
            columns, rows, bands = source.width, source.height, source.count
    except RasterioError as error:
        raise unreadable(error) from None
    if bands > 2:
        raise InputError(f"expected one band of elevations, found {bands} (is it a picture?)", file=file)
    if to.is_identity or to.b or to.d or not (to.a and to.e):
        raise InputError("expected a georeferenced grid that is not rotated; warp it first", file=file)
    z_metres = _BAND_METRES.get((unit or "").lower())
    return GridFile(to.c + to.a / 2, to.f + to.e / 2, to.a, to.e, columns, rows, crs, z_metres, read)

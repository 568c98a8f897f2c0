"""A field of levels as a GeoTIFF (TIFF 6.0; OGC 19-008r4): one band of uncompressed 32-bit floats.

Every offset is known beforehand, so the header goes first and the rows follow as they are computed.
That needs neither the whole grid nor GDAL, which alone would take more memory than a map is allowed.
"""

import struct
from collections.abc import Generator, Sequence

import numpy as np

from hicnom_py.common.text import printable
from hicnom_py.geometry.arrays import Floats
from hicnom_py.gis.write.placing import esri_text, usable_system
from hicnom_py.maps.field import Band
from hicnom_py.maps.formats.rasters import NO_DATA, Raster
from hicnom_py.maps.grid import Grid

_ASCII, _SHORT, _LONG, _DOUBLE = "B", "H", "I", "d"
_TYPE_NUMBERS = {_ASCII: 2, _SHORT: 3, _LONG: 4, _DOUBLE: 12}
_STRIP_NODES = 2**13
_STRIP_OFFSETS, _GEO_KEYS, _GEO_TEXT = 273, 34735, 34737
_USER_DEFINED = 32767

_Tags = dict[int, tuple[str, Sequence[float]]]


def geotiff(field: Raster, crs: str, description: str) -> Generator[bytes, None, None]:
    yield _header(field.grid, crs, description)
    yield from field.encoded(_floats)


def _floats(_: Band, levels: Floats) -> bytes:
    return np.where(np.isnan(levels), float(NO_DATA), levels).astype("<f4").tobytes()


def _header(grid: Grid, crs: str, description: str) -> bytes:
    rows = min(max(_STRIP_NODES // grid.columns, 1), grid.rows)
    starts = range(0, grid.rows, rows)
    row_bytes = 4 * grid.columns
    # A node is the centre of its pixel, and the tie point is the outer corner of the first.
    west, north = grid.x0 - grid.step / 2, grid.bounds[3] + grid.step / 2
    tags: _Tags = {
        256: (_LONG, [grid.columns]),
        257: (_LONG, [grid.rows]),
        258: (_SHORT, [32]),  # BitsPerSample
        259: (_SHORT, [1]),  # Compression: none
        262: (_SHORT, [1]),  # PhotometricInterpretation: black is zero
        270: _words(description),
        _STRIP_OFFSETS: (_LONG, [0] * len(starts)),
        277: (_SHORT, [1]),  # SamplesPerPixel
        278: (_LONG, [rows]),  # RowsPerStrip
        279: (_LONG, [min(rows, grid.rows - start) * row_bytes for start in starts]),  # StripByteCounts
        339: (_SHORT, [3]),  # SampleFormat: floating point
        33550: (_DOUBLE, [grid.step, grid.step, 0]),  # ModelPixelScale
        33922: (_DOUBLE, [0, 0, 0, west, north, 0]),  # ModelTiepoint
        42113: _words(NO_DATA),  # GDAL_NODATA
        **_system_tags(crs),
    }
    first = len(_directory(tags))
    tags[_STRIP_OFFSETS] = (_LONG, [first + start * row_bytes for start in starts])
    return _directory(tags)


def _words(text: str) -> tuple[str, bytes]:
    return _ASCII, printable(text).encode() + b"\0"


def _system_tags(crs: str) -> _Tags:
    """Name a system by its EPSG code or, as ArcGIS does and GDAL reads, by its Esri WKT."""
    system, tags = usable_system(crs), {}
    if system is None:
        return {}
    if (code := system.to_epsg()) and code < _USER_DEFINED:
        model, key = 1, (3072, 0, 1, code)  # projected; ProjectedCRSGeoKey
    elif text := esri_text(system):
        tags[_GEO_TEXT] = _words(f"ESRI PE String = {text}|")
        model, key = _USER_DEFINED, (3073, _GEO_TEXT, len(tags[_GEO_TEXT][1]) - 1, 0)  # its citation
    else:
        return {}
    version_and_count, model_type, pixel_is_area = (1, 1, 0, 3), (1024, 0, 1, model), (1025, 0, 1, 1)
    return {**tags, _GEO_KEYS: (_SHORT, [*version_and_count, *model_type, *pixel_is_area, *key])}


def _directory(tags: _Tags) -> bytes:
    """Return the file's mark, its entries in order, and then the values too long to stand in them."""
    head = b"II" + struct.pack("<HIH", 42, 8, len(tags))
    after, rest = len(head) + 12 * len(tags) + 4, b""
    for tag, (kind, values) in sorted(tags.items()):
        data = struct.pack(f"<{len(values)}{kind}", *values)
        if len(data) > 4:
            data, rest = struct.pack("<I", after + len(rest)), rest + data + b"\0" * (len(data) % 2)
        head += struct.pack("<HHI4s", tag, _TYPE_NUMBERS[kind], len(values), data)
    return head + bytes(4) + rest

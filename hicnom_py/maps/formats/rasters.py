"""A field of levels as an Esri ASCII grid or as CSV. Numbers are looked up, not formatted one by one."""

from collections.abc import Callable, Generator, Iterator
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hicnom_py.geometry.arrays import Floats
from hicnom_py.maps.field import Band, LevelField
from hicnom_py.maps.grid import Grid

NO_DATA = "-9999"
_WIDTH = 8  # of a level and the separator after it
_MOST_HUNDREDTHS = 99_999

_Text = NDArray[np.uint8]  # the last axis holds ASCII, padded with NULs


class KnownField(NamedTuple):
    """Levels that are computed already, north row first, to be written as a ``LevelField`` is."""

    grid: Grid
    levels: Floats

    def encoded(self, encode: Callable[[Band, Floats], bytes]) -> Iterator[bytes]:
        yield encode((slice(0, self.grid.rows), slice(0, self.grid.columns)), self.levels)


Raster = LevelField | KnownField


def ascii_grid(field: Raster) -> Generator[bytes, None, None]:
    grid = field.grid
    header = {
        "ncols": grid.columns,
        "nrows": grid.rows,
        "xllcenter": grid.x0,
        "yllcenter": grid.y0,
        "cellsize": grid.step,
    }
    yield "".join(f"{key} {value:z.15g}\n" for key, value in header.items()).encode()
    yield f"NODATA_value {NO_DATA}\n".encode()

    def encode(band: Band, levels: Floats) -> bytes:
        text = _level_text(levels, NO_DATA, " ")
        if band[1].stop == grid.columns:
            text[:, -1, -1] = ord("\n")
        return _squeezed(text)

    yield from field.encoded(encode)


def csv_table(field: Raster) -> Generator[bytes, None, None]:
    grid = field.grid
    yield b"x,y,leq\n"

    def encode(band: Band, levels: Floats) -> bytes:
        x, y = _coordinate_text(grid.x(band[1])), _coordinate_text(grid.y(band[0]))
        rows = zip(y, _level_text(levels, "", "\n"), strict=True)
        return b"".join(_squeezed(np.hstack((x, np.tile(north, (len(x), 1)), row))) for north, row in rows)

    yield from field.encoded(encode)


def _coordinate_text(values: Floats) -> _Text:
    words = np.array([f"{round(value, 6):z.15g},".encode() for value in values.tolist()])
    return words.view(np.uint8).reshape(len(values), -1)


def _level_text(levels: Floats, missing: str, separator: str) -> _Text:
    """Return each level with two decimals and a separator, as its whole part joined to its decimals."""
    wholes, decimals = _digits(separator)
    unknown = np.isnan(levels)
    hundredths = np.rint(np.where(unknown, 0, levels) * 100).astype(np.int32)
    whole, rest = np.divmod(np.minimum(np.abs(hundredths), _MOST_HUNDREDTHS), 100)
    whole[hundredths < 0] += len(wholes) // 2
    text = np.stack((wholes.take(whole), decimals.take(rest)), axis=-1).view(np.uint8)
    text[unknown] = np.frombuffer((missing + separator).rjust(_WIDTH, "\0").encode(), np.uint8)
    return text


@cache
def _digits(separator: str) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]:
    wholes = [f"{sign}{k}" for sign in ("", "-") for k in range(_MOST_HUNDREDTHS // 100 + 1)]
    decimals = [f".{k:02d}{separator}" for k in range(100)]
    return np.array(wholes, "S4").view(np.uint32), np.array(decimals, "S4").view(np.uint32)


def _squeezed(text: _Text) -> bytes:
    return text.tobytes().translate(None, b"\0")

"""What a map is to show beyond its levels: which contours, how, and over what."""

from collections.abc import Sequence
from typing import NamedTuple

from hicnom_py.common.errors import InputError
from hicnom_py.common.files import FileName
from hicnom_py.common.guard import protect
from hicnom_py.common.numbers import Range

PICTURES, GRIDS = (".png", ".svg"), (".asc", ".csv", ".tif", ".tiff")
CONTOUR_LEVEL = Range(-100, 200)
_MOST_LEVELS = 100


class Design(NamedTuple):
    levels: Sequence[float] = ()  # rising; if there are none, every 5 dB
    fill: bool = False
    limit: float | None = None
    background: FileName | None = None


def checked_design(design: Design, suffix: str) -> Design:
    levels = sorted(set(map(float, design.levels)))
    if len(levels) > _MOST_LEVELS:
        raise InputError(f"expected at most {_MOST_LEVELS} contour levels (the limit), found {len(levels):,}")
    for level in (*levels, design.limit or 0):
        if not CONTOUR_LEVEL.holds(level):
            raise InputError(f"expected {CONTOUR_LEVEL} for a contour's level, found {level:g}")
    if suffix in GRIDS and (levels or design.fill or design.limit is not None):
        raise InputError(
            f"levels, fill and a limit are for contours, and a {suffix} holds only the grid; "
            "write a picture, a .geojson or a .kml"
        )
    if design.background is not None:
        if suffix not in PICTURES:
            raise InputError(f"a background goes with a .png or .svg, not a {suffix}")
        protect(design.background)
    return design._replace(levels=levels)

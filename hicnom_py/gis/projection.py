"""From one coordinate system to the site's. pyproj is loaded only if one is named, and is kept offline."""

import math
import warnings
from array import array
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from hicnom_py.common.errors import InputError
from hicnom_py.common.text import shorten
from hicnom_py.gis.systems import plan_system
from hicnom_py.task.model import FEET_PER_UNIT

if TYPE_CHECKING:
    from pyproj import CRS, Transformer

_MARGIN_DEGREES = 6.0  # a system is often used a zone's width beyond its own area


@dataclass(frozen=True)
class Conversion:
    """X and Y go through ``transformer``, if any, and are then multiplied by ``scale``."""

    scale: float = 1.0
    z_scale: float = 1.0
    field_scale: float = 1.0
    transformer: "Transformer | None" = None
    site: str = ""
    area: tuple[float, float, float, float] | None = None  # in degrees, if that is what is converted

    @property
    def is_none(self) -> bool:
        return self.transformer is None and self.scale == self.z_scale == 1

    def forward(self, x: Any, y: Any) -> tuple[Any, Any]:
        """Convert numpy or standard arrays. A place that cannot be converted comes out infinite."""
        if self.transformer:
            x, y = self.transformer.transform(x, y)
        return _times(x, self.scale), _times(y, self.scale)

    def backward(self, x: Any, y: Any) -> tuple[Any, Any]:
        x, y = _times(x, 1 / self.scale), _times(y, 1 / self.scale)
        return self.transformer.transform(x, y, direction="INVERSE") if self.transformer else (x, y)

    def misplaced(self, x: float, y: float, site_x: float, site_y: float) -> str:
        """Say what is wrong with a place that has been converted, or return ""."""
        if self.area and not covers(self.area, x, y):
            swapped = covers(self.area, y, x)
            cause = "longitude and latitude are swapped" if swapped else "is that the right system?"
            return f"longitude {x:.10g}, latitude {y:.10g} is far outside {self.site}; {cause}"
        if not math.isfinite(site_x + site_y):
            return f"{x:.10g}, {y:.10g} cannot be brought into {self.site}; is the layer's system right?"
        return ""


def _times(values: Any, scale: float) -> Any:
    return array("d", (value * scale for value in values)) if isinstance(values, array) else values * scale


def covers(area: tuple[float, float, float, float], longitude: float, latitude: float) -> bool:
    west, south, east, north = area
    width = (east - west) % 360 or 360  # an area may cross the 180th meridian
    along = (longitude - west + _MARGIN_DEGREES) % 360 <= width + 2 * _MARGIN_DEGREES
    return along and abs(latitude) <= 90 and south - _MARGIN_DEGREES <= latitude <= north + _MARGIN_DEGREES


def metres_in(units: str) -> float:
    return 0.3048 * FEET_PER_UNIT[units]


def ratio(metres: float, units: str) -> float:
    """Return a unit in the site's units. A survey foot counts as a foot, so a state plane is left alone."""
    scale = metres / metres_in(units)
    return 1.0 if abs(scale - 1) < 1e-4 else scale


def known_system(name: str) -> "CRS":
    system = plan_system(name)
    if system is None:
        raise InputError(f"names an unknown coordinate system, {shorten(name, 60)}")
    return system


def unit_metres(system: "CRS") -> float:
    return system.axis_info[0].unit_conversion_factor


def vertical_metres(name: str) -> float | None:
    """Return the unit of a known system's vertical axis, if it has one."""
    from pyproj import CRS

    with warnings.catch_warnings(action="ignore"):
        upward = [axis for axis in CRS.from_user_input(name).axis_info if axis.direction == "up"]
    return upward[0].unit_conversion_factor if upward else None


def transformer(old: "CRS", new: "CRS") -> "Transformer":
    from pyproj import Transformer, network
    from pyproj.exceptions import ProjError

    network.set_network_enabled(False)  # type: ignore[attr-defined]
    try:
        return Transformer.from_crs(old.to_2d(), new.to_2d(), always_xy=True)
    except ProjError:
        raise InputError(f"is in {old.name}, from which there is no way to {new.name}") from None


@lru_cache(maxsize=16)
def conversion(source: str, site: str, units: str, source_units: str = "") -> Conversion:
    """Return the way from a layer's system to the site's. Either may be "". Errors follow a layer's name.

    Z is in the unit of the source's vertical axis; lacking one, in that of X, or in metres beside degrees.
    A length in a field is in the same unit, but in the site's beside degrees, which suggest none.
    """
    if not source:
        scale = ratio(metres_in(source_units), units) if source_units else 1.0
        return Conversion(scale, scale, scale)
    old = known_system(source)
    plan_metres = 1.0 if old.is_geographic else unit_metres(old)
    z_scale = ratio(vertical_metres(source) or plan_metres, units)
    field_scale = 1.0 if old.is_geographic else z_scale
    if not site:
        if old.is_geographic or ratio(plan_metres, units) != 1:
            raise InputError(
                f"is in {old.name}, but the site is in {units} and names no system to bring it into; "
                "give the site's CRS (--crs, or CRS= in the task file)"
            )
        return Conversion(1.0, z_scale, field_scale)
    new = plan_system(site)
    if new is None or new.is_geographic:
        raise InputError(f"cannot be brought into {shorten(site)}, which is not a known projected system")
    scale = ratio(unit_metres(new), units)
    if old.equals(new, ignore_axis_order=True):
        return Conversion(scale, z_scale, field_scale)
    area = (
        (new.area_of_use.bounds if new.area_of_use else (-180, -90, 180, 90)) if old.is_geographic else None
    )
    return Conversion(scale, z_scale, field_scale, transformer(old, new), new.name, area)

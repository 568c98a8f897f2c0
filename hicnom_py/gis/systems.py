"""Whether a task's CRS is one in which its distances are true. pyproj is loaded only if it names one."""

import math
import statistics
import warnings
from collections.abc import Iterator
from functools import lru_cache
from importlib.util import find_spec
from typing import TYPE_CHECKING

from hicnom_py.common.text import shorten
from hicnom_py.task.doubts import Doubt
from hicnom_py.task.model import FEET_PER_UNIT, Task, named_sources, source_points

if TYPE_CHECKING:
    from pyproj import CRS

# 2 % of a distance is 0.17 dB. State planes and UTM zones are true to 0.1 %, and national grids to about 1 %.
SCALE_TOLERANCE = 0.02


def can_check_systems() -> bool:
    """Return whether pyproj is there, which a small install leaves out."""
    return find_spec("pyproj") is not None


@lru_cache(maxsize=4)
def plan_system(name: str) -> "CRS | None":
    """Return the system of X and Y that a name means, or None if it means none."""
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    try:
        with warnings.catch_warnings(action="ignore"):
            system = CRS.from_user_input(name)
    except (CRSError, ValueError):
        return None
    if system.is_compound:
        system = system.sub_crs_list[0]
    return system if system.is_projected or system.is_geographic or system.is_engineering else None


def system_doubts(task: Task, slope_db: float = 20.0) -> Iterator[Doubt]:
    """``slope_db`` is the fall in level at ten times the distance."""
    if not task.crs:
        return
    if not can_check_systems():
        yield Doubt(
            f"CRS={shorten(task.crs)} is not checked against the file's units and coordinates, and a grid "
            "gets no .prj, because pyproj is not installed; run: pip install pyproj"
        )
        return
    setting, system = f"CRS={shorten(task.crs)}", plan_system(task.crs)
    if system is None:
        yield Doubt(
            f"{setting} is an unknown coordinate system, so the file's units cannot be checked against it; "
            "give an EPSG code, such as EPSG:2229, or leave it out"
        )
        return
    setting += f" ({system.name})"
    if system.is_geographic:
        yield Doubt(
            f"{setting} is in degrees, but X and Y are read as {task.units}; project the site first, "
            "to a state plane or a UTM zone"
        )
        return
    axis = system.axis_info[0]
    ratio = axis.unit_conversion_factor / (0.3048 * FEET_PER_UNIT[task.units])
    if abs(ratio - 1) > SCALE_TOLERANCE:
        units = "metres" if axis.unit_name == "metre" else "feet" if "foot" in axis.unit_name else ""
        yield Doubt(
            f"{setting} is in {units or f'units of one {axis.unit_name}'}, but the file is read in "
            f"{task.units}, so levels may be about {_off_by(1 / ratio, slope_db)}; correct UNITS or the CRS"
        )
    elif system.is_projected and (scale := _scale_at_site(task, system)) is not None:
        if not math.isfinite(scale):
            yield Doubt(f"{setting} does not reach the site's coordinates; is it the right system?")
        elif abs(scale - 1) > SCALE_TOLERANCE:
            yield Doubt(
                f"{setting} is not true to scale at the site: it multiplies distances by {scale:.2f}, "
                f"so levels may be about {_off_by(scale, slope_db)}; check the CRS, or project the site "
                "to a state plane or a UTM zone"
            )


def _off_by(scale: float, slope_db: float) -> str:
    """Say what a point source's level does when its distance is multiplied: -slope log(scale)."""
    return f"{abs(slope_db * math.log10(scale)):.1f} dB too {'low' if scale > 1 else 'high'}"


def _scale_at_site(task: Task, system: "CRS") -> float | None:
    places = [(r.x, r.y) for r in task.receivers]
    places += [(p.x, p.y) for _, source in named_sources(task) for p in source_points(source)]
    if not places:
        return None
    return scale_at(system, *(statistics.median(axis) for axis in zip(*places, strict=True)))


def scale_at(system: "CRS", x: float, y: float) -> float | None:
    """Return grid distance over true distance at a place, in its worst direction."""
    from pyproj import Proj
    from pyproj.exceptions import ProjError

    try:
        projection = Proj(system)
        factors = projection.get_factors(*projection(x, y, inverse=True))
    except ProjError:
        return None  # one of the few projections that PROJ names but cannot compute
    return max(factors.tissot_semimajor, factors.tissot_semiminor, key=lambda scale: abs(scale - 1))

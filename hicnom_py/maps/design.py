"""What a map is to show beyond its levels: which contours, how, and over what."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from hicnom_py.common.errors import InputError
from hicnom_py.common.files import FileName, protect
from hicnom_py.common.numbers import Range
from hicnom_py.common.text import listed
from hicnom_py.task.model import Receiver, Task
from hicnom_py.task.phases import phase_tasks

if TYPE_CHECKING:
    from hicnom_py.assessment.criteria import Criteria

PICTURES, GRIDS = (".png", ".svg"), (".asc", ".csv", ".tif", ".tiff")
CONTOUR_LEVEL = Range(-100, 200)
_MOST_LEVELS = 100


class Design(NamedTuple):
    levels: Sequence[float] = ()  # rising; if there are none, every 5 dB
    fill: bool = False
    limit: float | None = None
    background: FileName | None = None


def checked_design(design: Design, suffix: str, output: FileName) -> Design:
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


def one_limit(task: Task, criteria: "Criteria") -> tuple[float | None, list[str]]:
    """Return the Leq that the criteria allow at every receiver in every phase, or else a warning."""
    from hicnom_py.assessment.limits import receiver_limits

    task = replace(task, receivers=task.receivers or (Receiver(0, 0, 0),))
    limits = {
        own.leq for each in phase_tasks(task) for own in receiver_limits(each, criteria, own_notes=False)
    }
    if len(limits) == 1 and None not in limits:
        return limits.pop(), []
    found = [f"{limit:.4g}" for limit in sorted(limit for limit in limits if limit is not None)]
    return None, [
        "the limit has no contour, because the criteria are not one Leq for every receiver and phase "
        f"({listed(found + (['none'] if None in limits else []))}); give --limit, --levels or --phase"
    ]

"""The points of a line or an area as typed: which of them count, and whether they go anywhere."""

from collections.abc import Sequence
from itertools import pairwise

from hicnom_py.common.errors import InputError
from hicnom_py.equipment.models import Geometry
from hicnom_py.geometry.plane import plan_length
from hicnom_py.geometry.polygons import polygon_fault
from hinput_py.job.model import Rows

_ROUNDS_TO_ZERO = 0.005  # in the two decimals of a task file


def same_place(first: Sequence[float], second: Sequence[float]) -> bool:
    """Whether two points are one in plan, to the two decimals of a task file."""
    return plan_length(first, second) < _ROUNDS_TO_ZERO or all(
        round(first[k], 2) == round(second[k], 2) for k in (0, 1)
    )


def distinct_positions(rows: Rows) -> list[int]:
    """Return the positions of the points that are left when segments of no length are dropped.

    A point that repeats the one before with another width stays: it is a step in an area's outline.
    """
    kept = [0]
    for k, row in enumerate(rows):
        if not same_place(rows[kept[-1]], row) or rows[kept[-1]][3:] != row[3:]:
            kept.append(k)
    return kept


def distinct_rows(rows: Rows) -> Rows:
    return tuple(rows[k] for k in distinct_positions(rows))


def line_length(rows: Rows) -> float:
    return sum(plan_length(start, end) for start, end in pairwise(rows))


def shape_of(geometry: Geometry) -> str:
    """Return "point", "line" or "area". A haul road is a line."""
    return "line" if geometry == "hauling" else geometry


def check_extent(rows: Rows, geometry: Geometry, outline: bool = False) -> None:
    """Raise if a line has no length, a segment of an area has no width, or an outline is no polygon."""
    if outline:
        # As the task file will have them: rounding may make two sides touch.
        if fault := polygon_fault([(round(row[0], 2), round(row[1], 2)) for row in rows]):
            raise InputError(f"expected the outline of a simple polygon, but {fault}")
        return
    if geometry != "point" and all(same_place(rows[0], row) for row in rows):
        cause = " (are the coordinates degrees?)" if any(row[:2] != rows[0][:2] for row in rows) else ""
        raise InputError(
            f"expected points apart in plan, found that the {shape_of(geometry)} has zero length{cause}"
        )
    if geometry == "area":
        for number, (start, end) in enumerate(pairwise(rows), 1):
            if max(start[3], end[3]) < _ROUNDS_TO_ZERO and not same_place(start, end):
                raise InputError(f"expected a width at one end or both of segment {number}, found zero")

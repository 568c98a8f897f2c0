"""Where a map's nodes are."""

import math
import statistics
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hicnom_py.common.errors import InputError
from hicnom_py.geometry.arrays import Floats
from hicnom_py.task.model import FEET_PER_UNIT, AreaSource, Task, named_sources, source_points

DEFAULT_NODES = 100_000
_LEAST_MARGIN_FT = 150.0
_RECEIVER_HEIGHT_FT = 5.0
_LARGEST_COORDINATE = 2e9


class Grid(NamedTuple):
    """Nodes at x0 + i step, y0 + j step, in the task's units: at a height above the ground, or else at z."""

    x0: float
    y0: float
    step: float
    columns: int
    rows: int
    z: float
    height: float | None = None

    def lying(self, unit: str, word: str = "elevation") -> str:
        """Say how high the nodes are."""
        return (
            f"at {word} {self.z:g} {unit}"
            if self.height is None
            else f"{self.height:g} {unit} above the ground"
        )

    def x(self, columns: slice = slice(None)) -> Floats:
        return self.x0 + self.step * np.arange(*columns.indices(self.columns))

    def y(self, rows: slice = slice(None)) -> Floats:
        """Return the Y of some rows, which are counted from the north as in the files."""
        return self.y0 + self.step * (self.rows - 1 - np.arange(*rows.indices(self.rows)))

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        return (
            self.x0,
            self.y0,
            self.x0 + self.step * (self.columns - 1),
            self.y0 + self.step * (self.rows - 1),
        )


def choose_grid(
    task: Task,
    bounds: Sequence[float] | None,
    step: float | None,
    z: float | None,
    most_nodes: int,
    usual_nodes: int | None = None,
) -> Grid:
    """Return the grid, with whatever is None filled in from the site. Refuse one that is too large."""
    usual_nodes = usual_nodes or DEFAULT_NODES
    if not all(abs(value) <= _LARGEST_COORDINATE for value in (*(bounds or ()), z or 0)):
        raise InputError("expected finite numbers for the bounds and Z")
    if step is not None and not 1e-6 <= step < math.inf:
        raise InputError(f"expected a step of 0.000001 or more, found {step:g}")
    x0, y0, x1, y1 = bounds or _site_bounds(task)
    if x1 < x0 or y1 < y0:
        found = " ".join(f"{value:.12g}" for value in (x0, y0, x1, y1))
        raise InputError(f"expected bounds X0 Y0 X1 Y1, the south-west corner first, found {found}")
    step = step or _step_for(x1 - x0, y1 - y0, usual_nodes)
    if not bounds:
        x0, y0 = (round(math.floor(value / step) * step, 6) for value in (x0, y0))
        x1, y1 = (math.ceil(value / step) * step for value in (x1, y1))
    columns, rows = _count(x1 - x0, step), _count(y1 - y0, step)
    if columns * rows > most_nodes:
        raise InputError(
            f"a grid of {columns:,} by {rows:,} nodes is past this format's limit of {most_nodes:,}; "
            f"--step {_step_for(x1 - x0, y1 - y0, most_nodes):.12g} would fit"
        )
    return Grid(x0, y0, step, columns, rows, _usual_elevation(task) if z is None else z)


def _count(span: float, step: float) -> int:
    return math.floor(span / step + 1e-6) + 1


def _step_for(width: float, height: float, nodes: int) -> float:
    """Return the smallest round step that needs at most this many nodes."""
    steps = (round(digits * 10.0**power, 6) for power in range(-3, 12) for digits in (1, 2, 2.5, 5))
    return next(step for step in steps if (_count(width, step) + 2) * (_count(height, step) + 2) <= nodes)


def _site_bounds(task: Task) -> tuple[float, float, float, float]:
    points = [(receiver.x, receiver.y) for receiver in task.receivers]
    points += [(point.x, point.y) for barrier in task.barriers for point in barrier.points]
    for _, source in named_sources(task):
        if isinstance(source, AreaSource):
            points += [
                (p.x + side * p.width, p.y + side * p.width) for p in source.points for side in (-0.5, 0.5)
            ]
        else:
            points += [(point.x, point.y) for point in source_points(source)]
    x, y = zip(*points or [(0.0, 0.0)], strict=True)
    margin = max(0.15 * max(max(x) - min(x), max(y) - min(y)), _LEAST_MARGIN_FT / FEET_PER_UNIT[task.units])
    return min(x) - margin, min(y) - margin, max(x) + margin, max(y) + margin


def _usual_elevation(task: Task) -> float:
    """Return the median elevation of the receivers, or else of the sources: the file gives no ground."""
    heights = [receiver.z for receiver in task.receivers]
    heights = heights or [point.z for _, source in named_sources(task) for point in source_points(source)]
    return statistics.median_low(heights or [_RECEIVER_HEIGHT_FT / FEET_PER_UNIT[task.units]])

"""A block's L10 on a grid, for contours. Each node is computed as a receiver. Imports numpy."""

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from hicnom_py.common.errors import InputError
from hicnom_py.companions.nchrp174.geometry import line_distance, plan_gap
from hicnom_py.companions.nchrp174.levels import heard_at, levels_of
from hicnom_py.companions.nchrp174.model import DataBlock, Receiver
from hicnom_py.geometry.arrays import Floats
from hicnom_py.maps.contours import band_edges
from hicnom_py.runtime.workers import in_order, usable_cores

_USUAL_NODES, _MOST_NODES = 3000, 250_000
_MOST_BANDS = 12
_ASIDE_FT = 0.1


class ContourMap(NamedTuple):
    x: Floats
    y: Floats
    like: Receiver  # gives every node its Z, height and ground
    l10_dba: Floats  # a row for each y, and NaN for no level
    edges: list[float]  # the contours' levels


def usual_receiver(block: DataBlock, z_ft: float | None) -> Receiver:
    """Return the receiver of median elevation, moved to ``z_ft`` if that is given."""
    like = sorted(block.receivers, key=lambda receiver: receiver.point[2])[(len(block.receivers) - 1) // 2]
    return like if z_ft is None else like._replace(point=(*like.point[:2], z_ft))


def compute_map(
    block: DataBlock, like: Receiver, bounds: Sequence[float], step_ft: float | None, carry_over: bool
) -> ContourMap:
    x, y = _axes(bounds, step_ft)
    row = partial(_row, block, like, x.tolist(), carry_over)
    l10_dba = np.array([np.frombuffer(data) for data in in_order(row, y.tolist(), usable_cores())])
    if np.isnan(l10_dba).all():
        raise InputError(f"there is nothing to map: no node of block {block.number} has a level")
    return ContourMap(x, y, like, l10_dba, _edges(block, x, y, l10_dba))


def _row(block: DataBlock, like: Receiver, x: list[float], carry_over: bool, north: float) -> bytes:
    return np.array([node_l10_dba(block, like, east, north, carry_over) for east in x]).tobytes()


def _edges(block: DataBlock, x: Floats, y: Floats, l10_dba: Floats) -> list[float]:
    """Stop below the levels within a step of a road, where contours would break into beads."""
    gaps_ft = np.array(
        [
            [min(plan_gap((i, j, 0.0), e.start, e.end) for e in block.elements) for i in x.tolist()]
            for j in y.tolist()
        ]
    )
    edges = band_edges(l10_dba[gaps_ft > x[1] - x[0]]) or band_edges(l10_dba)
    return (edges[:-1] if len(edges) > 2 else edges)[-_MOST_BANDS - 1 :]


def _axes(bounds: Sequence[float], step_ft: float | None) -> tuple[Floats, Floats]:
    x0, y0, x1, y1 = bounds
    step_ft = step_ft or max(1.0, math.ceil(math.sqrt((x1 - x0) * (y1 - y0) / _USUAL_NODES)))
    columns, rows = (max(1, math.ceil(span / step_ft - 1e-6)) + 1 for span in (x1 - x0, y1 - y0))
    if columns * rows > _MOST_NODES:
        problem = f"a grid of {columns:,} by {rows:,} nodes is past the limit of {_MOST_NODES:,}"
        raise InputError(f"{problem}; give a larger --step")
    return x0 + step_ft * np.arange(columns), y0 + step_ft * np.arange(rows)


def node_l10_dba(block: DataBlock, like: Receiver, x: float, y: float, carry_over: bool) -> float:
    """Return L10, or NaN where there is none: the method has no level on an element's endless line."""
    point = (x, y, like.point[2])
    if any(line_distance(point, element.start, element.end) < _ASIDE_FT for element in block.elements):
        return math.nan
    l10_dba = levels_of(heard_at(like._replace(point=point), block, carry_over=carry_over)).l10_dba
    return math.nan if l10_dba is None else l10_dba

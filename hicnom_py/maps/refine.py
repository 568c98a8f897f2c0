"""The levels on a block of nodes, from as few of them as will do.

Every eighth node each way is computed. Each cell between them is then halved, three times over. Its five
new nodes are computed if the cell is rough, and else interpolated:

    o---x---o        A cell is rough if the levels across it, or along a side, follow no parabola,
    x   x   x        or if the engine says that it may hide more than they show: a narrow beam,
    o---x---o        a narrow shadow, a source, or a node with no data.
"""

from collections.abc import Callable
from functools import reduce

import numpy as np

from hicnom_py.geometry.arrays import Flags, Floats, Indices

CELL = 8  # in steps
LEAST_CELLS = 6  # each way, to tell a parabola
_ONE_SIDED = 4  # how many times smoother one side must be, to be trusted alone
_DB_PER_FRACTION = 10 / np.log(10)  # what a small fraction of an intensity adds to its level

Compute = Callable[[Indices, Indices], Floats]  # the levels at some rows and columns; NaN for no data
ErrorBound = Callable[[Indices, Indices, int], Floats]  # interpolation_bound, for cells so many steps wide


def refined(shape: tuple[int, int], compute: Compute, error_bound: ErrorBound, tolerance_db: float) -> Floats:
    """Return the levels (rows, columns). What is left over past the last whole cell is computed."""
    levels, wanted = np.empty(shape, np.float32), np.ones(shape, bool)
    down, across = ((count - 1) // CELL for count in shape)
    whole_cells = np.s_[: down * CELL + 1, : across * CELL + 1]
    levels[whole_cells], wanted[whole_cells] = _halvings(down, across, compute, error_bound, tolerance_db)
    _fill(levels, wanted, 1, compute)
    return levels


def _halvings(
    down: int, across: int, compute: Compute, error_bound: ErrorBound, tolerance_db: float
) -> tuple[Floats, Flags]:
    """Return the levels in some whole cells, and which of them are still to be computed."""
    levels, wanted = np.empty((down + 1, across + 1), np.float32), np.ones((down + 1, across + 1), bool)
    doubtful, width = np.ones((down, across), bool), CELL
    while width > 1:
        _fill(levels, wanted, width, compute)
        finer, misfit_db = _interpolated(levels)
        rough = ~(misfit_db <= tolerance_db)  # so is a cell that has no data at a corner
        row, column = np.nonzero(doubtful & ~rough)
        if row.size:
            least = np.minimum.reduce([levels[row + i, column + j] for i in (0, 1) for j in (0, 1)])
            bound = error_bound(row * width + width // 2, column * width + width // 2, width)
            rough[row, column] = _DB_PER_FRACTION * bound > tolerance_db * 10 ** (least.astype(float) / 10)
        levels, wanted = finer, _new_nodes(rough)
        doubtful, width = rough.repeat(2, axis=0).repeat(2, axis=1), width // 2
    return levels, wanted


def _fill(levels: Floats, wanted: Flags, width: int, compute: Compute) -> None:
    """Compute the wanted nodes, which are ``width`` steps apart, from west to east."""
    column, row = np.nonzero(wanted.T)
    if row.size:
        levels[row, column] = compute(row * width, column * width)


def _interpolated(levels: Floats) -> tuple[Floats, Floats]:
    """Return the levels with a node between each two, and the worst misfit of each cell's new nodes [dB]."""
    wider, across = (values.T for values in _with_midpoints(levels.T))
    finer, down = _with_midpoints(wider)
    return finer, reduce(np.maximum, (across[:-1], across[1:], down[:, :-1:2], down[:, 1::2], down[:, 2::2]))


def _with_midpoints(levels: Floats) -> tuple[Floats, Floats]:
    """Return the levels with a row between each two, and the misfits of those rows [dB].

        a   b   c   d   e x f   g   h   i   j

    x is put on the parabola through d, e and f, or through e, f and g, whichever side is the smoother. Its
    misfit is the largest third difference from b to i. One side may vouch for it alone, from a to f or from
    e to j, so that a jump spoils only the cell that it is in. That side must be much smoother, and hardly
    bent, because a run of kinks can pass for a parabola by chance.
    """
    count = len(levels) - 1
    beyond = np.full((4, levels.shape[1]), np.nan, levels.dtype)
    second = np.diff(np.concatenate((beyond, levels, beyond)), 2, axis=0)
    third = np.fmin(np.abs(np.diff(second, axis=0)), np.inf)  # NaN becomes infinite
    threes = np.maximum(np.maximum(third[:-2], third[1:-1]), third[2:])
    left, right, both = threes[:count], threes[4:], np.maximum(threes[1:-3], threes[3:-1])
    bend = np.where(left < right, second[3:-4], second[4:-3])
    alone = np.maximum(_ONE_SIDED * np.minimum(left, right), np.abs(bend) / 2)
    finer = np.empty((2 * count + 1, levels.shape[1]), levels.dtype)
    finer[::2], finer[1::2] = levels, (levels[:-1] + levels[1:]) / 2 - bend / 8
    return finer, np.fmin(both, alone)


def _new_nodes(cells: Flags) -> Flags:
    """Return which nodes are the middles of these cells, or of their sides."""
    nodes = np.zeros((2 * cells.shape[0] + 1, 2 * cells.shape[1] + 1), bool)
    for part in (
        nodes[1::2, 1::2],
        nodes[:-1:2, 1::2],
        nodes[2::2, 1::2],
        nodes[1::2, :-1:2],
        nodes[1::2, 2::2],
    ):
        part |= cells
    return nodes

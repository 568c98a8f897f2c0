"""The level surface that contours are drawn from.

The original interpolated between a sector's few listed points, and its authors redrew the result by hand.
Here the model itself is evaluated on a fine grid.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import ANY, read_number
from hicnom_py.companions.cards import Card, CardField
from hicnom_py.companions.noise1.layout import CONTOUR_INTERVAL, LOWEST_CONTOUR
from hicnom_py.companions.noise1.model import Bounds, Point, pieces_round
from hicnom_py.companions.noise1.results import Results
from hicnom_py.geometry.arrays import Floats
from hicnom_py.runtime.console import warn

_USUAL_LOWEST_DBA, _USUAL_INTERVAL_DB = 45.0, 5.0
_MOST_PAIRS = 200_000_000


class Surface(NamedTuple):
    x: Floats
    y: Floats
    levels: Floats  # a row for each y


def affordable(results: Results, nodes: int) -> int:
    """Return ``nodes``, or fewer where the roads are drawn so finely that they would take minutes."""
    return min(nodes, int(_MOST_PAIRS / max(results.pieces_in_reach, 1.0)))


def sample(results: Results, bounds: Bounds, nodes: int) -> Surface:
    """Return the levels on a grid of about that many nodes, which reaches a little past ``bounds``."""
    x0, y0, x1, y1 = bounds
    step = max(math.sqrt((x1 - x0) * (y1 - y0) / nodes), max(x1 - x0, y1 - y0) * 20 / nodes)
    # The odd offset keeps nodes off the lines of the roads, along which the model skips them.
    x, y = (
        low + step * (np.arange((high - low) // step + 3) - 0.381966) for low, high in ((x0, x1), (y0, y1))
    )
    places = np.stack(np.meshgrid(x, y), axis=-1)
    return Surface(x, y, results.levels_at(places).reshape(len(y), len(x)))


def inside(vertices: list[Point], x: Floats, y: Floats) -> NDArray[np.bool_]:
    """Return which points lie inside an outline. ``x`` and ``y`` broadcast together."""
    found = np.zeros(np.broadcast_shapes(x.shape, y.shape), dtype=bool)
    for (x1, y1), (x2, y2) in pieces_round(vertices):
        if y1 != y2:
            found ^= ((y1 > y) != (y2 > y)) & (x < x1 + (y - y1) * (x2 - x1) / (y2 - y1))
    return found


class Spacing(NamedTuple):
    lowest_dba: float
    interval_db: float

    @classmethod
    def on(cls, card: Card) -> "Spacing":
        """Read the plotter options card, which the original passed on unread and so may hold anything."""
        return cls(
            _option(card, LOWEST_CONTOUR, _USUAL_LOWEST_DBA),
            _option(card, CONTOUR_INTERVAL, _USUAL_INTERVAL_DB),
        )

    def values(self, highest_dba: float) -> list[float]:
        """Return the contour values, two at least, up to the first that is not below ``highest_dba``."""
        steps = max(math.ceil((highest_dba - self.lowest_dba) / self.interval_db), 1)
        return [round(self.lowest_dba + k * self.interval_db, 6) for k in range(steps + 1)]


def _option(card: Card, field: CardField, usual: float) -> float:
    # The whole of any number that reaches into the field: its true width on the plotter is not known.
    image = card.image.ljust(field.last)
    word = image[field.first - 1 : field.last]
    if word[0] != " ":
        word = image[4 : field.first - 1].rpartition(" ")[2] + word
    if word[-1] != " ":
        word += image[field.last :].partition(" ")[0]
    if not word.strip():
        return usual
    try:
        return read_number(word, field.name, field.allowed or ANY)
    except InputError as error:
        place = f"{card.file}, line {card.line}, columns {field.first}-{field.last}"
        warn(f"{place}: {error.problem}; using {usual:g} dB")
        return usual

"""The least wall that keeps a wall model's levels under their targets.

The problem has many local optima. A wall gains most as it cuts the line of sight and nothing far below it,
so a section tends to be either worth building or not. SLSQP therefore runs from several starts, and then
from the best so far with a few points dropped or raised.
"""

import warnings
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Protocol

import numpy as np
from scipy.optimize import Bounds, minimize

from hicnom_py.geometry.arrays import Floats, Indices
from hicnom_py.runtime.progress import progress

# The search stops widening after this many ray crossings, so that its answer does not depend on the clock.
_EFFORT = 6e7
CALL_EFFORT = 4000
_REMEMBERED = 64  # evaluations: different starts are often repaired along the same line
_GAIN = 1e-4  # the fraction of the area that counts as an improvement


class Model(Protocol):
    size: int
    free: Indices  # the heights that matter

    def levels(self, heights: Floats) -> tuple[Floats, Floats]:
        """Return the levels (receivers,) and their slopes (receivers, heights)."""


def least_lift(meets: Callable[[Floats], bool], start: Floats, ceiling: Floats, halvings: int) -> Floats:
    """Return the first point from ``start`` towards ``ceiling`` that meets a test, as ``ceiling`` does."""
    low, high = 0.0, 1.0
    for _ in range(halvings):
        middle = (low + high) / 2
        low, high = (low, middle) if meets(start + middle * (ceiling - start)) else (middle, high)
    return start + high * (ceiling - start)


class Search:
    """Works on heights as fractions of the way from ``lowest`` to ``highest``, at the points that matter."""

    def __init__(
        self, model: Model, lowest: Floats, highest: Floats, widths: Floats, owners: Indices
    ) -> None:
        self._model, self._lowest = model, lowest
        self._free = free = model.free
        self._range, self._owners = (highest - lowest)[free], owners[free]
        self._cost = widths[free] * self._range / (widths[free] @ self._range or 1.0)
        self._targets: Floats = np.zeros(0)
        self._effort = 0.0
        self._evaluate = lru_cache(maxsize=_REMEMBERED)(self._levels)

    def solve(self, targets: Floats, near: Floats | None = None) -> Floats:
        """Return heights for the targets: refined from the heights ``near``, or else searched for afresh."""
        full = np.ones(len(self._free))
        self._targets = np.maximum(targets, self._evaluate(full.tobytes())[0])
        if near is not None:
            start: Floats = (near - self._lowest)[self._free] / np.maximum(self._range, 1e-9)
            return self._heights(self._descend(start))
        self._effort = 0.0
        with progress("Searching for a wall") as advance:
            best = self._descend(full)
            improved, tried = True, {full.tobytes()}
            while improved:
                improved = False
                for start in self._starts(best):
                    if self._effort > _EFFORT:
                        return self._heights(best)
                    if start.tobytes() in tried:
                        continue
                    tried.add(start.tobytes())
                    advance(self._effort / _EFFORT)
                    found = self._descend(start)
                    if self._cost @ found < (1 - _GAIN) * (self._cost @ best):
                        best, improved = found, True
        return self._heights(best)

    def _starts(self, best: Floats) -> Iterator[Floats]:
        points = np.arange(len(best))
        barriers = [self._owners == owner for owner in np.unique(self._owners)]
        yield np.zeros(len(best))
        for barrier in barriers if len(barriers) > 1 else ():
            yield from (1.0 * barrier, 1.0 * ~barrier)
        for width in (2, 1, 3):
            for first in range(len(best) - width + 1):
                group = (points >= first) & (points < first + width)
                if best[group].max() > 1e-3:
                    yield np.where(group, 0.0, best)
                if best[group].min() < 0.999:
                    yield np.where(group, 1.0, best)
        generator = np.random.default_rng(0)
        yield from (generator.random(len(best)) * (generator.random(len(best)) < 0.7) for _ in range(12))

    def _descend(self, start: Floats) -> Floats:
        start = self._repaired(start)
        constraint = {"type": "ineq", "fun": self._margins, "jac": lambda x: -self._evaluate(x.tobytes())[1]}
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Values in x were outside bounds")
            result = minimize(  # type: ignore[call-overload]
                lambda x: 10 * self._cost @ x,
                start,
                jac=lambda _: 10 * self._cost,
                method="SLSQP",
                bounds=Bounds(0, 1),
                constraints=constraint,
                options={"maxiter": 30, "ftol": 1e-5},
            )
        found = self._repaired(np.clip(np.nan_to_num(result.x, nan=1.0), 0, 1))
        return found if self._cost @ found < self._cost @ start else start

    def _repaired(self, x: Floats) -> Floats:
        """Raise a wall until it meets the targets: where it already stands, if that is enough."""
        if self._meets(x):
            return x
        ceilings = (np.minimum(1.01 * x, 1), np.where(x > 1e-6, 1.0, 0.0))
        return least_lift(self._meets, x, next(filter(self._meets, ceilings), np.ones(len(x))), 8)

    def _meets(self, x: Floats) -> bool:
        return bool(self._margins(x).min() >= -1e-4)

    def _margins(self, x: Floats) -> Floats:
        return self._targets - self._evaluate(x.tobytes())[0]

    def _levels(self, key: bytes) -> tuple[Floats, Floats]:
        self._effort += self._model.size + CALL_EFFORT + len(self._free) ** 3 / 100
        levels, slopes = self._model.levels(self._heights(np.frombuffer(key)))
        return levels, slopes[:, self._free] * self._range

    def _heights(self, x: Floats) -> Floats:
        heights = self._lowest.copy()
        heights[self._free] += x * self._range
        return heights

"""The arrays that every engine works in. The first axis of a position is x, y, z."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]

# Elements in one working array: enough to hide Python's overhead, few enough to stay in the cache.
CHUNK = 2**15


def cross(a: Floats, b: Floats) -> Floats:
    """Return the cross product in plan: positive if b points to the left of a."""
    product = a[0] * b[1]
    product -= a[1] * b[0]
    return product


def slices(count: int, step: int) -> Iterator[slice]:
    step = max(step, 1)
    return (slice(first, min(first + step, count)) for first in range(0, count, step))


def halves(positions: Floats) -> tuple[Indices, Indices]:
    """Divide points into two equal groups, across their longer extent."""
    order = np.argsort(positions[int(np.ptp(positions[1]) > np.ptp(positions[0]))], kind="stable")
    return order[: len(order) // 2], order[len(order) // 2 :]

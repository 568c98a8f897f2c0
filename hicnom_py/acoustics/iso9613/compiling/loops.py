"""Loops that run as they stand, or compiled.

A function marked ``@loop`` keeps to numbers, tuples and indexing, and makes no array. Plain Python gives it
memory views, which are quicker to index than numpy's arrays; numba gives it the arrays.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

Array = Any  # a numpy array, or a memory view of one
XYZ = tuple[float, float, float]
_Function = TypeVar("_Function", bound=Callable[..., Any])

LOOPS: list[Callable[..., Any]] = []


def loop(function: _Function) -> _Function:
    LOOPS.append(function)
    return function


def viewed(value: Any) -> Any:
    """Return an array, or a named tuple of them, as plain Python should have it."""
    if isinstance(value, np.ndarray):
        return value.data if value.size else value
    return type(value)(*map(viewed, value)) if hasattr(value, "_fields") else value

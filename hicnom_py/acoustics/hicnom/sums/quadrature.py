"""Many adaptive integrals at once."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from hicnom_py.geometry.arrays import Flags, Floats, Indices


class Precision(NamedTuple):
    """How closely to integrate. See ``integrate`` for ``tolerance`` and ``least_splits``."""

    dtype: type[np.floating[Any]]
    tolerance: float
    least_splits: int


FOR_TABLES = Precision(np.float64, 3e-3, 2)
FOR_MAPS = Precision(np.float32, 2e-2, 0)

# Takes samples of [0, 1], a row for each, and which of the integrals the columns belong to. It returns the
# function's values, and then those of any guides: functions that must be resolved too, but are not summed.
Integrand = Callable[[Floats, Indices | slice], Sequence[Floats]]
_MOST_SPLITS = 18
# A function that is still rough in this many panels is only showing its rounding errors.
_MOST_PANELS = 48
_EIGHTHS = np.arange(9)[:, None] / 8


def integrate(integrand: Integrand, precision: Precision) -> Floats:
    """Return the integrals over [0, 1] of functions that are nowhere negative.

    A panel has five samples, summed by Boole's rule: (7a + 32b + 12c + 32d + 7e) / 90. It is halved
    ``least_splits`` times, and then until it is smooth.
    """
    eighths = _EIGHTHS.astype(precision.dtype)
    samples = integrand(eighths[::2], slice(None))
    count = samples[0].shape[1]
    total = np.zeros(count)
    which, left = np.arange(count), np.zeros(count, precision.dtype)
    for splits in range(_MOST_SPLITS + 1):
        width = 0.5**splits
        a, b, c, d, e = samples[0]
        mean = (a + e) * (7 / 90) + (b + d) * (32 / 90) + c * (12 / 90)
        rough = np.full(len(mean), splits < precision.least_splits)
        for values in samples if precision.least_splits <= splits < _MOST_SPLITS else ():
            rough |= _rough(values, precision.tolerance)
        if 2**splits > _MOST_PANELS:
            rough &= np.bincount(which)[which] <= _MOST_PANELS
        again = np.flatnonzero(rough)
        mean[again] = 0
        total += np.bincount(which, mean, count) * width if splits else mean
        if not again.size:
            break
        which, left = which[again], left[again]
        between = integrand(left + eighths[1::2] * width, which)
        samples = [_halved(old.take(again, axis=1), new) for old, new in zip(samples, between, strict=True)]
        which, left = np.concatenate((which, which)), np.concatenate((left, left + width / 2))
    return total


def _rough(values: Floats, tolerance: float) -> Flags:
    """Whether a third difference is over ``tolerance`` times the middle value.

    The usual fourth difference is blind to a kink at some positions, and the barrier curve is made of kinks.
    """
    third = values[1:3] - values[2:4]
    third *= 3
    third += values[3:]
    third -= values[:2]
    np.abs(third, out=third)
    return np.maximum(third[0], third[1]) > tolerance * values[2]


def _halved(old: Floats, new: Floats) -> Floats:
    """Return the samples of each panel's two halves, side by side: the old and the new interleaved."""
    nine = np.empty((9, old.shape[1]), old.dtype)
    nine[::2], nine[1::2] = old, new
    return np.concatenate((nine[:5], nine[4:]), axis=1)

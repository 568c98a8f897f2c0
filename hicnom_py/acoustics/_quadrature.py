"""Many adaptive integrals at once."""

from collections.abc import Callable

import numpy as np

from hicnom_py.acoustics._arrays import Floats, Indices, Precision

# Takes places in [0, 1], a row for each, and which of the integrals the columns belong to.
Integrand = Callable[[Floats, Indices | slice], Floats]
_MOST_SPLITS = 18
_EIGHTHS = np.arange(9)[:, None] / 8


def integrate(integrand: Integrand, precision: Precision) -> Floats:
    """Return the integrals over [0, 1] of functions that are nowhere negative.

    A panel has five samples. It is halved ``least_splits`` times, and then until its third differences are
    under ``tolerance`` times its mean. The usual fourth difference is blind to a kink in the wrong place,
    and the barrier curve is made of kinks. The error left is about a hundredth of the tolerance.
    """
    dtype = precision.dtype
    values = integrand(_EIGHTHS[::2].astype(dtype), slice(None))
    count = values.shape[1]
    total = np.zeros(count)
    which, left = np.arange(count), np.zeros(count, dtype)
    between = _EIGHTHS[1::2].astype(dtype)
    for splits in range(_MOST_SPLITS + 1):
        width = 0.5**splits
        a, b, c, d, e = values
        mean = (a + e) * (7 / 90) + (b + d) * (32 / 90) + c * (12 / 90)
        roughness = np.maximum(np.abs(d - a + 3 * (b - c)), np.abs(e - b + 3 * (c - d)))
        rough = (roughness > precision.tolerance * mean) | (splits < precision.least_splits)
        again = np.flatnonzero(rough & (splits < _MOST_SPLITS))
        mean[again] = 0
        total += np.bincount(which, mean, count) * width if splits else mean
        if not again.size:
            break
        which, left = which[again], left[again]
        finer = np.empty((9, again.size), values.dtype)
        finer[::2] = values.take(again, axis=1)
        finer[1::2] = integrand(left + between * width, which)
        values = np.concatenate((finer[:5], finer[4:]), axis=1)
        which, left = np.concatenate((which, which)), np.concatenate((left, left + width / 2))
    return total

"""A source's sound power in each octave band, from its A-weighted level at 50 ft."""

import numpy as np

from hicnom_py.geometry.arrays import Floats
from hicnom_py.task.classes import class_of
from hicnom_py.task.model import A_WEIGHTS_DB, POWER_OVER_LEVEL_DB, Source

A_WEIGHTS = 10 ** (np.array(A_WEIGHTS_DB) / 10)
# Means of measured spectra quoted in public filings, of 16 machines and of 3.
_ENGINES_DB = (9, 3, -3, -4, -5, -7, -13, -19)
_BREAKERS_DB = (-11, -4, -8, -10, -9, -7, -5, -6)


def band_powers(source: Source) -> Floats:
    """Return the unweighted power (bands,) in picowatts, were the source's level 0 dBA at 50 ft."""
    assumed = _BREAKERS_DB if class_of(source) == "breaker" else _ENGINES_DB
    shape = 10 ** (np.array(source.spectrum or assumed) / 10)
    return shape / (shape @ A_WEIGHTS) * 10 ** (POWER_OVER_LEVEL_DB / 10)

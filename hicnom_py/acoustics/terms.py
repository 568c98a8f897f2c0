"""Why a receiver has its level: what each source loses on the way, band by band."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hicnom_py.acoustics.contract import BandModel, receiver_points
from hicnom_py.acoustics.levels import Levels
from hicnom_py.task.methods import lacking
from hicnom_py.task.model import A_WEIGHTS_DB, named_sources

BandRow = tuple[float, ...]  # each octave band, unweighted, and then the A-weighted whole


class Terms(NamedTuple):
    """level = power - divergence - air - ground - screening - cmet + reflections - shielding [dB].

    For a line or an area, each is what that term takes from the sum of all its points, in this order.
    ``shielding`` is the receiver's SHIELDING, less its FACADE.
    """

    power: BandRow
    divergence: BandRow
    air: BandRow
    ground: BandRow
    screening: BandRow
    cmet: BandRow
    reflections: BandRow
    shielding: BandRow
    level: BandRow


def band_model(levels: Levels, flag: str) -> BandModel:
    if not isinstance(levels.engine, BandModel):
        raise lacking("octave_bands", flag, levels.method)
    return levels.engine


def source_terms(levels: Levels, k: int) -> Iterator[tuple[str, Terms]]:
    """Yield the terms of each source that makes a sound, if the receiver at this position has a level."""
    if levels.problems[k]:
        return
    receiver = levels.task.receivers[k]
    stages = band_model(levels, "--terms").stages(
        receiver_points(replace(levels.task, receivers=(receiver,)))[0]
    )
    working = set(levels.working_at(k))
    for position, ((name, _), bands) in enumerate(zip(named_sources(levels.task), stages, strict=True)):
        if position in working and bands.any():
            whole = bands @ 10 ** (np.array(A_WEIGHTS_DB) / 10)
            db = 10 * np.log10(np.maximum(np.column_stack((bands, whole)), 1e-300))
            shielding = np.full(db.shape[1], (receiver.shielding or 0.0) - (receiver.facade or 0.0))
            rows = db[0], *(db[:5] - db[1:6]), db[6] - db[5], shielding, db[6] - shielding
            yield name, Terms(*(tuple((row.round(9) + 0.0).tolist()) for row in rows))

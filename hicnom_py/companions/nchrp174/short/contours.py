"""How far from the road each L10 lies, on a line square to it."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from hicnom_py.companions.nchrp174.short.levels import SCALE_FT, SLOPE_DB

_STEP_DB = 5


class LevelAtDistance(NamedTuple):
    distance_ft: float
    l10_dba: float


class Contours(NamedTuple):
    """``distances_ft`` has every crossing of each level: beside a fill, L10 first rises with distance."""

    spots: list[LevelAtDistance]  # the receivers that they rest on, nearest first
    distances_ft: dict[float, list[float]]


def open_contours(spot: LevelAtDistance, levels_dba: Sequence[float]) -> Contours:
    """With no barrier, L lies at D 10^((L10 - L) / 15), for the L10 at any distance D.

    If no levels are given, those on the nomograph's scale of distances are found.
    """
    on_scale = [spot.l10_dba - SLOPE_DB * math.log10(feet / spot.distance_ft) for feet in SCALE_FT]
    found = {
        level_dba: [spot.distance_ft * 10.0 ** ((spot.l10_dba - level_dba) / SLOPE_DB)]
        for level_dba in levels_dba or _round_levels(on_scale)
    }
    return Contours([spot], found)


def shielded_contours(spots: list[LevelAtDistance], levels_dba: Sequence[float]) -> Contours:
    """A barrier's geometry differs at each distance, so interpolate between receivers, in log distance."""
    spots = sorted(spots)
    levels_dba = levels_dba or _round_levels([spot.l10_dba for spot in spots])
    return Contours(spots, {level_dba: sorted(set(_crossings(spots, level_dba))) for level_dba in levels_dba})


def _crossings(spots: list[LevelAtDistance], level_dba: float) -> Iterator[float]:
    yield from (spot.distance_ft for spot in spots if spot.l10_dba == level_dba)
    for near, far in pairwise(spots):
        if (near.l10_dba - level_dba) * (far.l10_dba - level_dba) < 0:
            fraction = (level_dba - near.l10_dba) / (far.l10_dba - near.l10_dba)
            yield near.distance_ft * (far.distance_ft / near.distance_ft) ** fraction


def _round_levels(span_dba: list[float]) -> list[float]:
    """Return the multiples of 5 dB within a span, loudest first; if it has none, those either side."""
    top, bottom = math.floor(max(span_dba) / _STEP_DB), math.ceil(min(span_dba) / _STEP_DB)
    return [float(_STEP_DB * k) for k in range(max(top, bottom), min(top, bottom) - 1, -1)]

"""The ground under a barrier that has no GROUND note, inferred from the sources and receivers beside it."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from hicnom_py.geometry.plane import Point
from hicnom_py.geometry.segments import nearest_fractions
from hicnom_py.task.model import (
    FEET_PER_UNIT,
    RECEIVER_HEIGHT,
    UNIT_SYMBOL,
    Barrier,
    Task,
    named_sources,
    receiver_label,
    source_points,
)

# Taken where there is no HEIGHT note. Most machines of the catalogue are 6 ft high.
_USUAL_HEIGHT = {"source": {"feet": 6.0, "metres": 2.0}, "receiver": RECEIVER_HEIGHT}
_LEVEL_GROUND_FT = 3.0
_AS_NEAR = 1.5
_MOST_SECTIONS = 50


class Foot(NamedTuple):
    elevation: float
    basis: str  # what it was taken from, in words


class _Ground(NamedTuple):
    elevation: float
    distance: float
    known: bool
    words: str


def infer_foot(task: Task, barrier: Barrier) -> Foot:
    """Interpolate, by distance, between the ground of the nearest source and that of the nearest receiver.

    Where the two agree to 3 ft the site is level, and the better known or else the higher is taken as it is.
    """
    sources = (
        (name, p, source.height) for name, source in named_sources(task) for p in source_points(source)
    )
    ears = ((receiver_label(task, k), Point(r.x, r.y, r.z), r.height) for k, r in enumerate(task.receivers))
    nearest = (
        _nearest(barrier, "source", sources, task.units),
        _nearest(barrier, "receiver", ears, task.units),
    )
    grounds = [ground for ground in nearest if ground]
    if not grounds:
        return Foot(min(point.z for point in barrier.points), "its own lowest top")
    first, last = grounds[0], grounds[-1]
    if abs(first.elevation - last.elevation) * FEET_PER_UNIT[task.units] <= _LEVEL_GROUND_FT:
        best = max(grounds, key=lambda ground: (ground.known, ground.elevation))
        return Foot(round(best.elevation, 2), best.words)
    share = first.distance / (first.distance + last.distance or 1)
    between = first.elevation + share * (last.elevation - first.elevation)
    return Foot(round(between, 2), f"a slope from {first.words} to {last.words}")


def _nearest(
    barrier: Barrier, kind: str, things: Iterable[tuple[str, Point, float | None]], units: str
) -> _Ground | None:
    """Of things about as near as the nearest, take the lowest, since the others may be on upper floors."""
    things = list(things)
    if not things:
        return None
    places = np.array([point[:2] for _, point, _ in things]).T
    corners = np.array([point[:2] for point in barrier.points])
    corners = corners[np.unique(np.linspace(0, len(corners) - 1, _MOST_SECTIONS + 1).astype(int))][..., None]
    distances = np.full(len(things), np.inf)
    for first, span in zip(corners[:-1], np.diff(corners, axis=0), strict=True):
        start = first - places
        distances = np.minimum(distances, np.hypot(*(start + span * nearest_fractions(start, span))))

    def ground(k: int) -> _Ground:
        name, point, height = things[k]
        taken = _USUAL_HEIGHT[kind][units] if height is None else height
        less = "its HEIGHT" if height is not None else f"a usual {taken:g} {UNIT_SYMBOL[units]}"
        words = f"the ground at {kind} {name} (Z = {point.z:g}, less {less})"
        return _Ground(point.z - taken, float(distances[k]), height is not None, words)

    near = map(ground, np.flatnonzero(distances <= _AS_NEAR * distances.min() + 1e-6).tolist())
    return min(near, key=lambda found: (not found.known, round(found.elevation, 6)))

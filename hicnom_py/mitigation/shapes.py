"""The shapes that a wall's top may take, and a wall's area."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from hicnom_py.geometry.plane import plan_length
from hicnom_py.task.model import Barrier

SHAPES = {
    "sloped": "tops that run straight from point to point",
    "level": "one level top for each barrier",
    "stepped": "one level top for each section",
}


def shaped(barrier: Barrier, shape: str) -> tuple[Barrier, list[int]]:
    """Return the barrier with the points that a shape needs, and for each the number of the top it shares."""
    sections = [ends for ends in pairwise(barrier.points) if plan_length(*ends)]
    if shape == "stepped" and sections:
        points = tuple(point for ends in sections for point in ends)
        return replace(barrier, points=points), [k // 2 for k in range(len(points))]
    count = len(barrier.points)
    return barrier, list(range(count)) if shape == "sloped" else [0] * count


def without_repeats(barrier: Barrier) -> Barrier:
    """Drop a point that is the same as the one before, as where a step has no rise."""
    points = tuple(point for point, _ in groupby(barrier.points))
    return replace(barrier, points=points) if len(points) > 1 else barrier


def standing_parts(barriers: Sequence[Barrier]) -> Iterator[Barrier]:
    """Yield what is left of some barriers when their sections of no height are taken out."""
    for barrier in barriers:
        base = -math.inf if barrier.ground is None else barrier.ground
        sections = [(max(a.z, b.z) > base, a, b) for a, b in pairwise(barrier.points)]
        for stands, run in groupby(sections, lambda section: section[0]):
            _, starts, ends = zip(*run, strict=True)
            if stands:
                yield replace(barrier, points=(starts[0], *ends))


def face_area(barrier: Barrier, bases: Sequence[float]) -> float:
    """Return the sum, over the sections, of length x mean height. Each point has its own base."""
    heights = [max(point.z - z, 0) for point, z in zip(barrier.points, bases, strict=True)]
    pairs = zip(pairwise(barrier.points), pairwise(heights), strict=True)
    return sum(plan_length(*ends) * sum(both) / 2 for ends, both in pairs)

"""Leq: intensities over the working day at receivers, which must be clear of the sources."""

from collections.abc import Iterator

import numpy as np

from hicnom_py.acoustics.hicnom.layout.scene import PlanScene
from hicnom_py.acoustics.hicnom.paths.shadows import shadows, walls_in_the_way
from hicnom_py.acoustics.hicnom.sums.fans import fans_to, open_means, shield
from hicnom_py.acoustics.hicnom.sums.quadrature import Precision
from hicnom_py.acoustics.hicnom.sums.slabs import slab_means
from hicnom_py.geometry.arrays import CHUNK, Flags, Floats, Indices, halves, slices
from hicnom_py.geometry.segments import Segments
from hicnom_py.runtime.progress import progress, tracked

_MOST_RECEIVERS = 2**13
_MOST_PAIRS = 2 * CHUNK  # of a fan and a wall, at one time


def part_intensities(scene: PlanScene, receivers: Floats, precision: Precision) -> Floats:
    """Return the intensities (parts, receivers): each part's power x its mean spreading."""
    table = np.zeros((len(scene.emitters), receivers.shape[1]))
    for parts, columns, values in _contributions(scene, receivers, precision):
        np.add.at(table, (parts[:, None], columns), values)
    return table


def total_intensities(scene: PlanScene, receivers: Floats, precision: Precision) -> Floats:
    total = np.zeros(receivers.shape[1])
    for _, columns, values in _contributions(scene, receivers, precision):
        total[columns] += values.sum(axis=0)
    return total


def _contributions(
    scene: PlanScene, receivers: Floats, precision: Precision
) -> Iterator[tuple[Indices, Indices, Floats]]:
    """Yield blocks of intensities, with the part of each row and the receiver of each column."""
    propagation = scene.propagation
    for rows, columns, near, possible in blocks(scene.lines, receivers, propagation.walls):
        sources = scene.lines.pick(rows)
        means = open_means(sources, near, propagation.exponent, precision)
        if possible.any():
            means = shield(means, fans_to(sources, near), possible, propagation, precision)
        yield sources.owner, columns, means * scene.line_powers[rows, None]
    for slab, part, power in tracked(scene.slabs, "Summing areas"):
        done = 0
        with progress("Summing an area") as advance:
            for columns, near, possible in _groups(
                slab.sides(), receivers, propagation.walls, np.arange(receivers.shape[1])
            ):
                nearby = propagation._replace(
                    walls=propagation.walls.pick(np.flatnonzero(possible.any(axis=0)))
                )
                means = slab_means(slab, part, near, nearby, precision)
                yield np.array([part]), columns, power * means[None]
                done += len(columns)
                advance(done / receivers.shape[1])


def blocks(
    sources: Segments, receivers: Floats, walls: Segments
) -> Iterator[tuple[Indices, Indices, Floats, Flags]]:
    """Yield blocks of work: sources, receivers, their positions, and the walls that may matter."""
    done = 0
    with progress("Tracing paths") as advance:
        for band in slices(sources.size, 256):
            for columns, near, possible in _groups(
                sources.pick(band), receivers, walls, np.arange(receivers.shape[1])
            ):
                loads = possible.sum(axis=1)
                for rows in (np.flatnonzero(loads == 0), np.flatnonzero(loads)):
                    step = min(CHUNK, _MOST_PAIRS // int(loads[rows].max(initial=1))) // len(columns)
                    for some in slices(len(rows), step):
                        yield band.start + rows[some], columns, near, possible[rows[some]]
                        done += len(rows[some]) * len(columns)
                        advance(done / (sources.size * receivers.shape[1]))


def _groups(
    sources: Segments, receivers: Floats, walls: Segments, columns: Indices
) -> Iterator[tuple[Indices, Floats, Flags]]:
    """Yield groups of neighbouring receivers, with few enough walls between any source and a group."""
    if not len(columns):
        return
    if len(columns) <= _MOST_RECEIVERS:
        possible = (
            walls_in_the_way(sources, receivers, walls) if walls.size else np.zeros((sources.size, 0), bool)
        )
        if possible.sum(axis=1).max() * len(columns) <= _MOST_PAIRS:
            yield columns, receivers, possible
            return
    for half in halves(receivers):
        yield from _groups(sources, receivers.take(half, axis=1), walls, columns[half])


def screening_barriers(scene: PlanScene, receivers: Floats) -> set[int]:
    """Return the barriers, counted from 0, that cross some path from a source to a receiver."""
    walls, sources = scene.propagation.walls, scene.outlines()
    idle = np.ones(walls.size, bool)
    for rows, _, near, possible in blocks(sources, receivers, walls):
        if (possible := possible & idle).any():
            hidden = shadows(fans_to(sources.pick(rows), near), walls, possible)
            busy = np.bincount(
                walls.owner[hidden.wall[hidden.high > hidden.low]], minlength=walls.owner[-1] + 1
            )
            idle &= busy[walls.owner] == 0
        if not idle.any():
            break
    return set(walls.owner[~idle].tolist())

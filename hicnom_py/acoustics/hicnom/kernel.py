"""Intensities at arrays of receivers. Each must be clear of the sources: see ``clearance``."""

from collections.abc import Iterator

import numpy as np

from hicnom_py.acoustics.hicnom.areas import slab_means
from hicnom_py.acoustics.hicnom.fans import fans_to, open_means, shield
from hicnom_py.acoustics.hicnom.quadrature import Precision
from hicnom_py.acoustics.hicnom.scene import Scene
from hicnom_py.acoustics.hicnom.shadows import shadows, walls_in_the_way
from hicnom_py.geometry.arrays import CHUNK, Flags, Floats, Indices, halves, slices
from hicnom_py.geometry.segments import Segments
from hicnom_py.runtime.progress import progress, tracked

_MOST_RECEIVERS = 2**13
_MOST_PAIRS = 2 * CHUNK  # of a fan and a wall, at one time


def part_intensities(scene: Scene, ears: Floats, precision: Precision) -> Floats:
    """Return the intensities (parts, ears): each part's power x its mean spreading."""
    table = np.zeros((len(scene.emitters), ears.shape[1]))
    for parts, columns, values in _contributions(scene, ears, precision):
        np.add.at(table, (parts[:, None], columns), values)
    return table


def total_intensities(scene: Scene, ears: Floats, precision: Precision) -> Floats:
    total = np.zeros(ears.shape[1])
    for _, columns, values in _contributions(scene, ears, precision):
        total[columns] += values.sum(axis=0)
    return total


def _contributions(
    scene: Scene, ears: Floats, precision: Precision
) -> Iterator[tuple[Indices, Indices, Floats]]:
    """Yield blocks of intensities, with the part of each row and the receiver of each column."""
    surroundings = scene.surroundings
    for rows, columns, near, possible in blocks(scene.lines, ears, surroundings.walls):
        sources = scene.lines.pick(rows)
        means = open_means(sources, near, surroundings.exponent, precision)
        if possible.any():
            means = shield(
                means, fans_to(sources, scene.frequencies, near), possible, surroundings, precision
            )
        yield sources.owner, columns, means * scene.line_powers[rows, None]
    for slab, part, power in tracked(scene.sheets, "Summing areas"):
        done = 0
        with progress("Summing an area") as advance:
            for columns, near, possible in _groups(
                slab.sides(), ears, surroundings.walls, np.arange(ears.shape[1])
            ):
                nearby = surroundings._replace(
                    walls=surroundings.walls.pick(np.flatnonzero(possible.any(axis=0)))
                )
                means = slab_means(slab, scene.frequencies[part], near, nearby, precision)
                yield np.array([part]), columns, power * means[None]
                done += len(columns)
                advance(done / ears.shape[1])


def blocks(
    sources: Segments, ears: Floats, walls: Segments
) -> Iterator[tuple[Indices, Indices, Floats, Flags]]:
    """Divide the work: yield some sources, some receivers, their places, and the walls that may matter."""
    done = 0
    with progress("Tracing paths") as advance:
        for band in slices(sources.size, 256):
            for columns, near, possible in _groups(sources.pick(band), ears, walls, np.arange(ears.shape[1])):
                loads = possible.sum(axis=1)
                for rows in (np.flatnonzero(loads == 0), np.flatnonzero(loads)):
                    step = min(CHUNK, _MOST_PAIRS // int(loads[rows].max(initial=1))) // len(columns)
                    for some in slices(len(rows), step):
                        yield band.start + rows[some], columns, near, possible[rows[some]]
                        done += len(rows[some]) * len(columns)
                        advance(done / (sources.size * ears.shape[1]))


def _groups(
    sources: Segments, ears: Floats, walls: Segments, columns: Indices
) -> Iterator[tuple[Indices, Floats, Flags]]:
    """Split receivers into neighbours, until few enough walls stand between any source and a group."""
    if not len(columns):
        return
    if len(columns) <= _MOST_RECEIVERS:
        possible = walls_in_the_way(sources, ears, walls) if walls.size else np.zeros((sources.size, 0), bool)
        if possible.sum(axis=1).max() * len(columns) <= _MOST_PAIRS:
            yield columns, ears, possible
            return
    for half in halves(ears):
        yield from _groups(sources, ears.take(half, axis=1), walls, columns[half])


def screening_barriers(scene: Scene, ears: Floats) -> set[int]:
    """Return the barriers, counted from 0, that cross some path from a source to a receiver."""
    walls, sources = scene.surroundings.walls, scene.outlines()
    idle = np.ones(walls.size, bool)
    for rows, _, near, possible in blocks(sources, ears, walls):
        if (possible := possible & idle).any():
            hidden = shadows(fans_to(sources.pick(rows), scene.frequencies, near), walls, possible)
            busy = np.bincount(
                walls.owner[hidden.wall[hidden.high > hidden.low]], minlength=walls.owner[-1] + 1
            )
            idle &= busy[walls.owner] == 0
        if not idle.any():
            break
    return set(walls.owner[~idle].tolist())

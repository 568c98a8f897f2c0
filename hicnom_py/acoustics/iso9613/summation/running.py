"""Run the kernel: as plain Python while there is little to do, and then compiled, on every core."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hicnom_py.acoustics.iso9613.compiling.loops import viewed
from hicnom_py.acoustics.iso9613.equations import BANDS
from hicnom_py.acoustics.iso9613.model.columns import CORNER_COUNT, FACADE
from hicnom_py.acoustics.iso9613.model.tables import Accuracy, Site, new_work
from hicnom_py.acoustics.iso9613.summation import kernel
from hicnom_py.acoustics.iso9613.summation.kernel import Out, Pieces
from hicnom_py.geometry.arrays import Floats, Indices, slices
from hicnom_py.runtime.cores import usable_cores
from hicnom_py.runtime.progress import progress, tracked

# Plain Python traces this many rays over open ground in a few seconds.
MOST_PLAIN_RAYS = 150_000
_RAYS_A_PIECE = np.array([0, 1, 40, 600])  # by its number of corners
_RAYS_A_BATCH = 100_000
_MOST_THREADS = 8
_plain_rays = 0.0


class Sums(NamedTuple):
    out: Out
    stages: Floats  # summed over the points
    useful: Indices  # the obstacles that screen or reflect anything


def rays_a_point(site: Site, pieces: Pieces) -> float:
    """Estimate the work for one receiver point, in rays over open ground."""
    clutter = 1 + min(len(site.obstacles.boxes), 400) ** 0.5 / 2
    if len(site.terrain.grid):
        clutter += 2
    rays = _RAYS_A_PIECE[pieces.kinds[:, CORNER_COUNT]].sum()
    return float(rays * (clutter + min(len(site.faces), 2000) / 20)) + 1


def _compiled(rays: float) -> Callable[..., None] | None:
    """Small jobs add up, as in a wall design, so they too are compiled in the end."""
    global _plain_rays
    _plain_rays += rays
    if _plain_rays <= MOST_PLAIN_RAYS:
        return None
    from hicnom_py.acoustics.iso9613.compiling.compiled import sum_pieces

    return sum_pieces


def _new_out(points: int, parts: int, clearance: tuple[float, float], only_check: bool) -> Out:
    bands = np.zeros((points, parts, BANDS))
    return Out(
        *clearance, only_check, np.full((points, 2), -1, np.int64), bands, np.zeros(points), np.zeros(points)
    )


def prepare(site: Site, pieces: Pieces, accuracy: Accuracy, points: int) -> None:
    """Load or compile the kernel now, if so many points will need it, so that forked workers share it."""
    if _plain_rays + (rays := points * rays_a_point(site, pieces)) > MOST_PLAIN_RAYS:
        run = _compiled(rays)
        assert run
        with progress("Compiling, for this run and later ones"):
            run(
                site,
                new_work(site, accuracy),
                pieces,
                np.zeros((0, FACADE + 1)),
                _new_out(0, 1, (0.0, 0.0), False),
            )


def sum_at(
    site: Site,
    pieces: Pieces,
    receivers: Floats,
    accuracy: Accuracy,
    *,
    parts: int = 1,
    clearance: tuple[float, float] = (0.0, 0.0),
    only_check: bool = False,
    lmax: bool = False,
    explain: bool = False,
    threads: bool = True,
) -> Sums:
    """Return the sums at some receiver positions.

    With a ``clearance``, the reach and headroom of ``Out``, points on sources and obstacles are found.
    """
    out = _new_out(len(receivers), parts, clearance, only_check)
    each = (1 + len(pieces.kinds)) / 10 if only_check else rays_a_point(site, pieces)
    compiled = _compiled(each * len(receivers))

    def run(some: slice) -> tuple[Floats, Indices]:
        work = new_work(site, accuracy, lmax=lmax, explain=explain)
        own = out._replace(
            blocked=out.blocked[some],
            bands=out.bands[some],
            lmax=out.lmax[some],
            over_hole=out.over_hole[some],
        )
        arguments = site, work, pieces, receivers[some], own
        if compiled:
            compiled(*arguments)
        else:
            kernel.sum_pieces(*map(viewed, arguments))
        return work.stages, np.flatnonzero(work.useful)

    batches = list(slices(len(receivers), int(_RAYS_A_BATCH / each / (1 if compiled else 20))))
    cores = min(usable_cores(), _MOST_THREADS, len(batches)) if compiled and threads else 1
    if cores < 2:
        results = [run(some) for some in tracked(batches, "Computing levels")]
    else:
        from concurrent.futures import ThreadPoolExecutor

        pool = ThreadPoolExecutor(cores)
        try:
            # The first batch runs here, where Ctrl-C can stop any compiling.
            with progress("Computing levels"):
                results = [run(batches[0])]
                results += tracked(pool.map(run, batches[1:]), "Computing levels", len(batches) - 1)
        finally:
            pool.shutdown(cancel_futures=True)
    useful = np.unique(np.concatenate([np.zeros(0, np.intp), *(own for _, own in results)]))
    return Sums(out, np.sum([stages for stages, _ in results], axis=0), useful)

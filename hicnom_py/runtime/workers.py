"""Share jobs among processes, and take the results in order.

Workers get only a few jobs ahead of the results that are taken, so memory stays bounded, and they die with
this process, however that ends. A multiprocessing pool does neither.
"""

import sys
from collections.abc import Callable, Generator, Sequence
from typing import Any, TypeVar

from hicnom_py.runtime.cores import usable_cores
from hicnom_py.runtime.pool import ProcessPool, Work
from hicnom_py.runtime.progress import progress, tracked

__all__ = ["in_order", "usable_cores"]

_Job = TypeVar("_Job")
_FORKING = sys.platform == "linux"  # Windows cannot, and on macOS it is not safe
_JOBS_AHEAD = 3  # for each worker
_DESCRIPTION = "Mapping"


def in_order(work: Callable[[_Job], bytes], jobs: Sequence[_Job], workers: int) -> Generator[bytes]:
    """Yield each job's result. ``work`` and the jobs must survive pickling: no lambda or inner function."""
    workers = min(workers, len(jobs))
    if workers < 2:
        yield from map(work, tracked(jobs, _DESCRIPTION))
        return
    results: dict[int, bytes] = {}
    ahead = _JOBS_AHEAD * workers
    with progress(_DESCRIPTION) as advance, _started(work, jobs, workers) as pool:
        for job in range(min(ahead, len(jobs))):
            pool.submit(job)
        for job in range(len(jobs)):
            while job not in results:
                results.update(pool.finished())
                advance((job + len(results) + pool.under_way()) / len(jobs))
            if job + ahead < len(jobs):
                pool.submit(job + ahead)
            yield results.pop(job)


def _started(work: Work, jobs: Sequence[Any], workers: int) -> ProcessPool:
    if _FORKING:
        from hicnom_py.runtime.forked import Forked

        return Forked(work, jobs, workers)
    from hicnom_py.runtime.spawned import Spawned

    return Spawned(work, jobs, workers)

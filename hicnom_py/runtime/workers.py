"""Share jobs among processes, and take the results in order.

Workers get only a few jobs ahead of the results that are taken, so memory stays bounded, and they die with
this process, however that ends. A multiprocessing pool does neither.
"""

import sys
from collections.abc import Callable, Generator, Sequence
from contextlib import AbstractContextManager
from typing import Any, Protocol, TypeVar

from hicnom_py.runtime.cores import usable_cores
from hicnom_py.runtime.progress import progress, tracked

__all__ = ["in_order", "usable_cores"]

_Job = TypeVar("_Job")
_FORKING = sys.platform == "linux"  # Windows cannot, and on macOS it is not safe
_JOBS_AHEAD = 3  # for each worker
_DESCRIPTION = "Mapping"


class _Crew(Protocol):
    """Workers that know the jobs by number. Whichever is free takes the next."""

    def assign(self, job: int) -> None: ...

    def finished(self) -> list[tuple[int, bytes]]:
        """Wait a moment at most, and return the jobs that have been done since the last call."""

    def under_way(self) -> float:
        """Return the sum of the fractions done of the jobs in hand."""


def in_order(work: Callable[[_Job], bytes], jobs: Sequence[_Job], workers: int) -> Generator[bytes]:
    """Yield each job's result. ``work`` and the jobs must survive pickling: no lambda or inner function."""
    workers = min(workers, len(jobs))
    if workers < 2:
        yield from map(work, tracked(jobs, _DESCRIPTION))
        return
    results: dict[int, bytes] = {}
    ahead = _JOBS_AHEAD * workers
    with progress(_DESCRIPTION) as advance, _hired(work, jobs, workers) as crew:
        for job in range(min(ahead, len(jobs))):
            crew.assign(job)
        for job in range(len(jobs)):
            while job not in results:
                results.update(crew.finished())
                advance((job + len(results) + crew.under_way()) / len(jobs))
            if job + ahead < len(jobs):
                crew.assign(job + ahead)
            yield results.pop(job)


def _hired(work: Callable[[Any], bytes], jobs: Sequence[Any], workers: int) -> AbstractContextManager[_Crew]:
    if _FORKING:
        from hicnom_py.runtime.forked import Forked

        return Forked(work, jobs, workers)
    from hicnom_py.runtime.spawned import Spawned

    return Spawned(work, jobs, workers)

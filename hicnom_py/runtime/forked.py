"""Workers that are copies of this process, and so start at once. Linux only."""

import io
import mmap
import os
import select
import signal
import struct
import traceback
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from typing import Any, NoReturn

from hicnom_py.common.files import GLANCE_SECONDS
from hicnom_py.runtime.progress import listening, position

_TICKET, _HEADER = struct.Struct("q"), struct.Struct("qq")  # a job's number; that and its result's size
_PR_SET_PDEATHSIG = 1


class Forked(ExitStack):
    """A crew for ``workers``. All take their jobs from one pipe, and each answers on its own."""

    def __init__(self, work: Callable[[Any], bytes], jobs: Sequence[Any], workers: int) -> None:
        super().__init__()
        self._work, self._jobs, self._parent = work, jobs, os.getpid()
        # The fraction of its job that each worker has done, in memory that they all see.
        self._fractions = memoryview(mmap.mmap(-1, 8 * workers)).cast("d")
        self._answers: list[io.FileIO] = []
        try:
            self._waiting, self._tickets = os.pipe()
            self.callback(os.close, self._waiting)
            self.callback(os.close, self._tickets)
            for worker in range(workers):
                self._fork(worker)
        except BaseException:
            self.close()
            raise

    def assign(self, job: int) -> None:
        os.write(self._tickets, _TICKET.pack(job))

    def finished(self) -> list[tuple[int, bytes]]:
        found = []
        for pipe in select.select(self._answers, [], [], GLANCE_SECONDS)[0]:
            job, size = _HEADER.unpack(_read(pipe, _HEADER.size))
            found.append((job, _read(pipe, size)))
        return found

    def under_way(self) -> float:
        return sum(self._fractions)

    def _fork(self, worker: int) -> None:
        reading, writing = os.pipe()
        self._answers.append(self.enter_context(io.FileIO(reading)))
        _widen(writing)
        if not (process := os.fork()):
            self._serve(worker, writing)
        self.callback(_stop, process)
        os.close(writing)

    def _serve(self, worker: int, pipe: int) -> NoReturn:
        def report() -> None:
            self._fractions[worker] = position()[1]

        try:
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            _die_with(self._parent)
            with open(pipe, "wb") as stream, listening(report):
                while True:
                    (job,) = _TICKET.unpack(os.read(self._waiting, _TICKET.size))
                    data = self._work(self._jobs[job])
                    self._fractions[worker] = 0.0
                    stream.write(_HEADER.pack(job, len(data)) + data)
                    stream.flush()
        except MemoryError:
            pass
        except Exception:
            # Not through sys.stderr, whose lock another thread may have held at the fork.
            os.write(2, traceback.format_exc().encode())
        finally:
            os._exit(0)


def _read(pipe: io.FileIO, size: int) -> bytes:
    pieces = []
    while size:
        pieces.append(pipe.read(size))
        if not pieces[-1]:
            raise OSError(0, "a worker process ended early")
        size -= len(pieces[-1])
    return b"".join(pieces)


def _widen(pipe: int) -> None:
    """Let a worker go on while its last result is still to be read."""
    import fcntl

    with suppress(OSError):
        fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, 2**20)


def _die_with(parent: int) -> None:
    """Have Linux kill this process when its parent ends."""
    import ctypes

    ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))
    if os.getppid() != parent:
        os._exit(0)


def _stop(process: int) -> None:
    with suppress(OSError):
        os.kill(process, signal.SIGKILL)
        os.waitpid(process, 0)

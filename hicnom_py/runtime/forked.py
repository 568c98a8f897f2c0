"""Starting the pool's workers as copies of this process, which are ready at once. Linux only."""

import io
import os
import select
import signal
import struct
from contextlib import suppress
from typing import Any, NoReturn

from hicnom_py.common.reading import GLANCE_SECONDS
from hicnom_py.runtime.pool import Message, ProcessPool, read_message, serve

_JOB_NUMBER = struct.Struct("q")
_PR_SET_PDEATHSIG = 1


class Forked(ProcessPool):
    """The queue is one pipe that all workers read. It needs no thread, and so less memory."""

    def submit(self, job: int) -> None:
        os.write(self._queue_in, _JOB_NUMBER.pack(job))

    def _start(self, workers: int) -> None:
        self._pipes: list[io.FileIO] = []
        self._queue_out, self._queue_in = os.pipe()
        self.callback(os.close, self._queue_out)
        self.callback(os.close, self._queue_in)
        parent = os.getpid()
        for _ in range(workers):
            reading, writing = os.pipe()
            self._pipes.append(self.enter_context(io.FileIO(reading)))
            _widen(writing)
            if not (process := os.fork()):
                self._be_worker(parent, writing)
            self.callback(_stop, process)
            os.close(writing)

    def _receive(self) -> list[tuple[int, Message | None]]:
        ready = select.select(self._pipes, [], [], GLANCE_SECONDS)[0]
        return [(pipe.fileno(), read_message(pipe)) for pipe in ready]

    def _be_worker(self, parent: int, pipe: int) -> NoReturn:
        try:
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            _die_with(parent)
            with open(pipe, "wb") as stream:
                serve(self._work, self._next_job, stream)
        finally:
            os._exit(0)

    def _next_job(self) -> tuple[int, Any]:
        (number,) = _JOB_NUMBER.unpack(os.read(self._queue_out, _JOB_NUMBER.size))
        return number, self._jobs[number]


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

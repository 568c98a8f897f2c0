"""The process pool: what a worker does, what it sends back, and how the parent keeps count.

Only starting a worker and waiting for its pipe depend on the system: see ``forked`` and ``spawned``.
"""

import os
import struct
import time
import traceback
from abc import abstractmethod
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from typing import IO, Any, NamedTuple, NoReturn

from hicnom_py.common.reading import GLANCE_SECONDS
from hicnom_py.runtime.progress import listening, position

Work = Callable[[Any], bytes]
NO_JOB = -1
_HEADER = struct.Struct("qdq")  # a message's job, its fraction and the size of its result


class Message(NamedTuple):
    """A finished job's number and result; or, with NO_JOB, the fraction done of the job in hand."""

    job: int = NO_JOB
    fraction: float = 0.0
    result: bytes = b""


class ProcessPool(ExitStack):
    """Workers that know the jobs by number. Whichever is free takes the next. Closing it ends them."""

    def __init__(self, work: Work, jobs: Sequence[Any], workers: int) -> None:
        super().__init__()
        self._work, self._jobs = work, jobs
        self._fractions: dict[int, float] = {}
        try:
            self._start(workers)
        except BaseException:
            self.close()
            raise

    @abstractmethod
    def submit(self, job: int) -> None:
        """Put a job in the queue."""

    def finished(self) -> list[tuple[int, bytes]]:
        """Return the jobs that have been done since the last call, after waiting a moment at most."""
        results = []
        for worker, message in self._receive():
            if message is None:
                raise OSError(0, "a worker process ended early")
            self._fractions[worker] = message.fraction
            if message.job != NO_JOB:
                results.append((message.job, message.result))
        return results

    def under_way(self) -> float:
        """Return the sum of the fractions done of the jobs in hand."""
        return sum(self._fractions.values())

    @abstractmethod
    def _start(self, workers: int) -> None:
        """Start the workers, and register what will end them."""

    @abstractmethod
    def _receive(self) -> list[tuple[int, Message | None]]:
        """Return the messages that arrive in a moment, each with its worker. None means that it has ended."""


def serve(work: Work, next_job: Callable[[], tuple[int, Any]], pipe: IO[bytes]) -> NoReturn:
    """Be a worker until the process is ended: do each job, and send its progress and then its result."""
    reported = 0.0

    def report() -> None:
        nonlocal reported
        if time.monotonic() - reported > GLANCE_SECONDS:
            reported = time.monotonic()
            send_message(pipe, Message(fraction=position()[1]))

    try:
        with listening(report):
            while True:
                number, job = next_job()
                send_message(pipe, Message(number, result=work(job)))
    except MemoryError:
        pass
    except Exception:
        # Not through sys.stderr, whose lock another thread may have held at a fork.
        os.write(2, traceback.format_exc().encode())
    finally:
        os._exit(0)


def send_message(pipe: IO[bytes], message: Message) -> None:
    """Send a message to the parent, or end this process if the parent has gone."""
    try:
        pipe.write(_HEADER.pack(message.job, message.fraction, len(message.result)) + message.result)
        pipe.flush()
    except OSError:
        os._exit(0)


def read_message(pipe: IO[bytes]) -> Message | None:
    """Return a worker's next message, or None if it has ended."""
    try:
        job, fraction, size = _HEADER.unpack(_read(pipe, _HEADER.size))
        return Message(job, fraction, _read(pipe, size))
    except EOFError:
        return None


def _read(pipe: IO[bytes], size: int) -> bytes:
    pieces = []
    while size:
        pieces.append(pipe.read(size))
        if not pieces[-1]:
            raise EOFError
        size -= len(pieces[-1])
    return b"".join(pieces)

"""Workers that are new Python processes, for Windows and macOS.

They take a while to start, so this process works alone at first, and a small map never calls for them. It
goes on working until one of them is ready, and for good if none can be started.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from typing import IO, Any, NoReturn

from hicnom_py.common.files import GLANCE_SECONDS
from hicnom_py.runtime.progress import listening, position

_ALONE_SECONDS = 0.5
# -P keeps the current folder's modules out. The worker finds ours where this process does.
_PROGRAM = "import sys; sys.path[:] = sys.argv[1:]; from hicnom_py.runtime.spawned import serve; serve()"


class Spawned(ExitStack):
    """A crew for ``workers``. A thread here looks after each, as Windows cannot wait on several pipes."""

    def __init__(self, work: Callable[[Any], bytes], jobs: Sequence[Any], workers: int) -> None:
        super().__init__()
        self._work, self._jobs, self._pickled = work, jobs, pickle.dumps(work)
        self._waiting: queue.SimpleQueue[int | None] = queue.SimpleQueue()
        self._done: queue.SimpleQueue[tuple[int, bytes | None]] = queue.SimpleQueue()
        self._fractions = [0.0] * workers
        self._processes: list[subprocess.Popen[bytes]] = []
        self._ready, self._dismissed = threading.Event(), threading.Event()
        self.callback(self._dismiss)
        for worker in range(workers):
            threading.Thread(target=self._look_after, args=[worker], daemon=True).start()

    def assign(self, job: int) -> None:
        self._waiting.put(job)

    def finished(self) -> list[tuple[int, bytes]]:
        with suppress(queue.Empty):
            if not self._ready.is_set() and (job := self._waiting.get_nowait()) is not None:
                return [(job, self._work(self._jobs[job]))]
        try:
            job, data = self._done.get(timeout=GLANCE_SECONDS)
        except queue.Empty:
            return []
        if data is None:
            raise OSError(0, "a worker process ended early")
        return [(job, data)]

    def under_way(self) -> float:
        return sum(self._fractions)

    def _dismiss(self) -> None:
        self._dismissed.set()
        for _ in self._fractions:
            self._waiting.put(None)
        for process in self._processes.copy():
            process.kill()
            process.wait()

    def _look_after(self, worker: int) -> None:
        if self._dismissed.wait(_ALONE_SECONDS):
            return
        job = None
        with suppress(OSError, EOFError, pickle.UnpicklingError), _started() as process:
            self._processes.append(process)
            if self._dismissed.is_set():
                return
            assert process.stdin and process.stdout
            _send(process.stdin, self._pickled)
            pickle.load(process.stdout)
            self._ready.set()
            while (job := self._waiting.get()) is not None:
                _send(process.stdin, self._jobs[job])
                while isinstance(answer := pickle.load(process.stdout), float):
                    self._fractions[worker] = answer
                self._fractions[worker] = 0.0
                self._done.put((job, answer))
        if job is not None:
            self._done.put((job, None))


def _started() -> "subprocess.Popen[bytes]":
    """Start a worker in a group of its own, where Ctrl-C does not reach it."""
    return subprocess.Popen(
        [sys.executable, "-P", "-c", _PROGRAM, *sys.path],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


def _send(pipe: IO[bytes], message: object) -> None:
    pickle.dump(message, pipe)
    pipe.flush()


def serve() -> NoReturn:
    """Be a worker: read the work and then its jobs, and answer each with fractions done and a result."""
    # The pipes are moved aside. Nothing else can then print into one, and on Windows a library that looks at
    # standard input as it loads would hang while a thread was reading that.
    with (
        open(os.dup(0), "rb") as orders,
        open(os.dup(1), "wb") as answers,
        open(os.devnull, "r+b") as nothing,
    ):
        os.dup2(nothing.fileno(), 0)
        os.dup2(nothing.fileno(), 1)
        inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        threading.Thread(target=_listen, args=[orders, inbox], daemon=True).start()
        reported = 0.0

        def report() -> None:
            nonlocal reported
            if time.monotonic() - reported > GLANCE_SECONDS:
                reported = time.monotonic()
                answer(float(position()[1]))

        def answer(message: object) -> None:
            try:
                _send(answers, message)
            except OSError:
                os._exit(0)

        try:
            work = pickle.loads(inbox.get())
            answer("ready")
            with listening(report):
                while True:
                    answer(work(inbox.get()))
        except MemoryError:
            pass
        except Exception:
            traceback.print_exc()
        finally:
            os._exit(0)


def _listen(orders: IO[bytes], inbox: "queue.SimpleQueue[Any]") -> None:
    """The pipe ends when the parent does, however that happens, and then so does this process."""
    try:
        while True:
            inbox.put(pickle.load(orders))
    finally:
        os._exit(0)

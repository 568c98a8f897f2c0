"""Starting the pool's workers as new Python processes, for Windows and macOS.

They take a while to start, so this process works alone at first, and a small map never calls for them. It
goes on working until one of them is ready, and for good if none can be started.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
from contextlib import suppress
from typing import IO, Any, NoReturn

from hicnom_py.common.reading import GLANCE_SECONDS
from hicnom_py.runtime.pool import NO_JOB, Message, ProcessPool, read_message, send_message, serve

_ALONE_SECONDS = 0.5
_PARENT = -1  # as a worker
# -P keeps the current folder's modules out. The worker finds ours where this process does.
_PROGRAM = "import sys; sys.path[:] = sys.argv[1:]; from hicnom_py.runtime.spawned import main; main()"


class Spawned(ProcessPool):
    """A thread here looks after each worker, as Windows cannot wait on several pipes."""

    def submit(self, job: int) -> None:
        self._queue.put(job)

    def _start(self, workers: int) -> None:
        self._pickled = pickle.dumps(self._work)
        self._queue: queue.SimpleQueue[int | None] = queue.SimpleQueue()
        self._messages: queue.SimpleQueue[tuple[int, Message | None]] = queue.SimpleQueue()
        self._processes: list[subprocess.Popen[bytes]] = []
        self._ready, self._stopped = threading.Event(), threading.Event()
        self.callback(self._stop, workers)
        for worker in range(workers):
            threading.Thread(target=self._look_after, args=[worker], daemon=True).start()

    def _receive(self) -> list[tuple[int, Message | None]]:
        with suppress(queue.Empty):
            if not self._ready.is_set() and (job := self._queue.get_nowait()) is not None:
                return [(_PARENT, Message(job, result=self._work(self._jobs[job])))]
        try:
            return [self._messages.get(timeout=GLANCE_SECONDS)]
        except queue.Empty:
            return []

    def _stop(self, workers: int) -> None:
        self._stopped.set()
        for _ in range(workers):
            self._queue.put(None)
        for process in self._processes.copy():
            process.kill()
            process.wait()

    def _look_after(self, worker: int) -> None:
        if self._stopped.wait(_ALONE_SECONDS):
            return
        job = None
        with suppress(OSError), _started() as process:
            self._processes.append(process)
            if self._stopped.is_set():
                return
            assert process.stdin and process.stdout
            _send(process.stdin, self._pickled)
            if read_message(process.stdout) is None:
                return
            self._ready.set()
            while (job := self._queue.get()) is not None:
                _send(process.stdin, (job, self._jobs[job]))
                while (message := read_message(process.stdout)) and message.job == NO_JOB:
                    self._messages.put((worker, message))
                if message is None:
                    break
                self._messages.put((worker, message))
        if job is not None:
            self._messages.put((worker, None))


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


def main() -> NoReturn:
    """Be a worker: read the work, say that it is ready, and then take jobs."""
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
        try:
            work = pickle.loads(inbox.get())
            send_message(answers, Message())
            serve(work, inbox.get, answers)
        finally:
            os._exit(0)


def _listen(orders: IO[bytes], inbox: "queue.SimpleQueue[Any]") -> None:
    """The pipe ends when the parent does, however that happens, and then so does this process."""
    try:
        while True:
            inbox.put(pickle.load(orders))
    finally:
        os._exit(0)

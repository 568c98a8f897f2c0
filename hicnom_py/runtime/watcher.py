"""Showing progress on standard error: a line redrawn in place on a terminal, else a few plain lines.

A thread does the watching, so that a run speaks up even in a step that reports nothing. It draws without
rich, which a second thread takes seconds to import, and which would break the memory budgets.
"""

import _thread
import os
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO

from hicnom_py.common.text import counted
from hicnom_py.runtime.progress import Stage, listening, position
from hicnom_py.runtime.streams import is_pipe, is_terminal

_TICK_SECONDS = 0.1
_PATIENCE_SECONDS = {"redrawn": 1.0, "plain": 1.5}
_QUIET_SECONDS = 0.5  # after other text on the terminal
_IDLE_SECONDS = 1.0  # without work, after which the command is waiting for input or for its reader
_BUSY_FRACTION = 0.02  # of a core
_SAMPLE_SECONDS = 3.0  # of a stage, before its end is estimated
_LONGEST_GAP_SECONDS = 3600.0  # between plain lines
_BAR_WIDTH = 20
_ROOM_FOR_A_THREAD = 2**30


@contextmanager
def watching(name: str) -> Iterator[None]:
    """Show the progress of whatever runs long in this block."""
    if os.environ.get("HICNOM_PROGRESS", "").lower() == "off":
        yield
        return
    # The reader of a pipe may print on the same terminal, where it would run into a redrawn line.
    redrawn = is_terminal(sys.stderr) and os.environ.get("TERM") != "dumb" and not is_pipe(sys.stdout)
    watcher = Watcher(name, sys.stderr, redrawn)
    with ExitStack() as stack:
        stack.enter_context(listening(watcher.advanced))
        if redrawn:
            stack.enter_context(redirect_stderr(_Sharing(sys.stderr, watcher)))
            if is_terminal(sys.stdout):
                stack.enter_context(redirect_stdout(_Sharing(sys.stdout, watcher)))
        stack.callback(watcher.stop)
        watcher.start()
        yield


class Watcher:
    def __init__(self, name: str, stream: TextIO, redrawn: bool) -> None:
        self._name, self._stream, self._redrawn = name, stream, redrawn
        self._patience = _PATIENCE_SECONDS["redrawn" if redrawn else "plain"]
        self._lock = _thread.RLock()
        self._threaded = self._stopped = self._advanced = self._mid_line = False
        self._started = self._ticked = self._worked = self._written = time.monotonic()
        self._processor_seconds = time.process_time()
        self._drawn = 0  # the width of the line on the terminal
        self._next_line = 0.0
        self._stage: Stage | None = None
        self._fraction = 0.0
        self._estimated = False

    def start(self) -> None:
        with suppress(RuntimeError):  # the system has no thread to spare
            if _thread_fits():
                _thread.start_new_thread(self._watch, ())
                self._threaded = True

    def stop(self) -> None:
        with self._lock:
            self._stopped = True
            self._draw("")

    def advanced(self) -> None:
        self._advanced = True
        if not self._threaded and time.monotonic() - self._ticked > _TICK_SECONDS:
            self.tick(time.monotonic())

    def write_to(self, stream: TextIO, text: str) -> int:
        """Make way for other text on the terminal."""
        with self._lock:
            self._draw("")
            self._written = time.monotonic()
            self._mid_line = not text.endswith("\n") if text else self._mid_line
            return stream.write(text)

    def _watch(self) -> None:
        while not self._stopped:
            time.sleep(_TICK_SECONDS)
            with self._lock:
                if not self._stopped:
                    self.tick(time.monotonic())

    def tick(self, now: float) -> None:
        stage, fraction = position()
        if stage is not self._stage:
            self._stage, self._fraction, self._estimated = stage, 0.0, False
        self._fraction = max(self._fraction, fraction)
        if not self._working(now) or now - self._started < self._patience:
            if now - self._worked > _QUIET_SECONDS:
                self._draw("")
        elif not self._redrawn:
            self._print_if_due(now)
        elif now - self._written > _QUIET_SECONDS and not self._mid_line:
            filled = int(self._fraction * _BAR_WIDTH)
            bar = f"[{'#' * filled:.<{_BAR_WIDTH}}] " if self._fraction else ""
            self._draw(bar + self._words(now))

    def _working(self, now: float) -> bool:
        """Waiting at a prompt, or for a pager, is not work. The clock starts again after it."""
        used = time.process_time()
        working = self._advanced or used - self._processor_seconds > _BUSY_FRACTION * (now - self._ticked)
        if working:
            self._worked = now
        elif now - self._worked > _IDLE_SECONDS:
            self._started = now
        self._advanced, self._processor_seconds, self._ticked = False, used, now
        return working

    def _seconds_left(self, now: float) -> float:
        """Return an estimate for the stage in hand, or 0 if it is too soon to tell."""
        spent = now - self._stage.started if self._stage else 0.0
        return spent * (1 / self._fraction - 1) if self._fraction and spent >= _SAMPLE_SECONDS else 0.0

    def _words(self, now: float) -> str:
        what = self._stage.description if self._stage else "Working"
        if not self._fraction:
            return f"{what}: {_duration(now - self._started)} so far"
        left = self._seconds_left(now)
        return f"{what}: {int(100 * self._fraction)}%" + (f", about {_duration(left)} left" if left else "")

    def _print_if_due(self, now: float) -> None:
        """Lines come ever further apart, with one more for each stage that proves to need minutes."""
        news = not self._estimated and self._seconds_left(now) >= 60
        if news or now >= self._next_line:
            self._estimated |= news
            self._next_line = now + min(max(2 * (now - self._started), 10), _LONGEST_GAP_SECONDS)
            self._send(f"{self._name}: {self._words(now)}\n")

    def _draw(self, text: str) -> None:
        if text:
            with suppress(OSError):
                text = text[: (os.get_terminal_size(self._stream.fileno()).columns or 80) - 1]
        if text or self._drawn:
            # Spaces, not an escape sequence, which an old Windows console would print.
            earlier, self._drawn = self._drawn, len(text)
            self._send(f"\r{text:{earlier}}\r")

    def _send(self, text: str) -> None:
        with suppress(OSError):
            self._stream.write(text)
            self._stream.flush()


class _Sharing:
    """A stream to the terminal that the progress line is on."""

    def __init__(self, stream: TextIO, watcher: Watcher) -> None:
        self._stream, self._watcher = stream, watcher

    def write(self, text: str) -> int:
        return self._watcher.write_to(self._stream, text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


def _thread_fits() -> bool:
    """glibc reserves 72 MiB of addresses for a thread, which a tight ``ulimit -v`` cannot spare."""
    if sys.platform == "linux":
        import resource

        return not 0 <= resource.getrlimit(resource.RLIMIT_AS)[0] < _ROOM_FOR_A_THREAD
    return True


def _duration(seconds: float) -> str:
    for unit, length in (("day", 86400), ("hour", 3600), ("minute", 60)):
        if seconds >= 2 * length:
            return counted(round(seconds / length), unit)
    return counted(max(round(seconds), 1), "second")

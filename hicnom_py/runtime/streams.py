"""Standard output and error as a command finds them: closed, redirected, or piped to a reader that left."""

import errno
import io
import os
import stat
import sys
from contextlib import suppress
from typing import TextIO


def is_terminal(stream: TextIO | None) -> bool:
    """Use this, not ``isatty``, which on Windows is true of NUL too."""
    return stream is not None and stream.isatty() and (sys.platform != "win32" or _is_console(stream))


def _is_console(stream: TextIO) -> bool:
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        handle = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno()))
        return bool(ctypes.windll.kernel32.GetConsoleMode(handle, ctypes.byref(ctypes.c_ulong())))
    return False


def is_pipe(stream: TextIO) -> bool:
    with suppress(OSError):
        return stat.S_ISFIFO(os.fstat(stream.fileno()).st_mode)
    return False


class _ClosedOutput(io.StringIO):
    def write(self, text: str) -> int:
        raise OSError("cannot print the results: standard output is closed")


def prepare_streams(*, results: bool) -> None:
    """Stand in for closed streams, and write UTF-8 to any that is redirected, whatever the locale.

    Messages and prompts that have nowhere to go are dropped. To lose ``results`` is an error.
    """
    # Otherwise the next file to be opened would take a closed stream's number, and be given its text.
    while (spare := os.open(os.devnull, os.O_RDONLY)) <= 2:
        pass
    os.close(spare)
    if sys.stdout is None:
        sys.stdout = _ClosedOutput() if results else io.StringIO()
    if sys.stderr is None:
        sys.stderr = io.StringIO()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if is_terminal(stream) else "utf-8", errors="backslashreplace")


def reader_left(error: BaseException | None) -> bool:
    """Return whether an error comes of writing to a pipe that is no longer read: EINVAL on Windows."""
    if sys.platform == "win32" and isinstance(error, OSError) and error.errno == errno.EINVAL:
        return error.filename is None and is_pipe(sys.stdout)
    return isinstance(error, BrokenPipeError)


def settle_streams() -> None:
    """Flush both streams. Send one that fails to the null device, or it would fail again as Python exits."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())

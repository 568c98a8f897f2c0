"""A lock that lets one run at a time compare and replace a task file.

The operating system holds it, on a small file beside the task file. So it ends with its process, and a
lock file that a crash has left behind blocks nobody.
"""

import errno
import os
import sys
import time
from binascii import crc32
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from hicnom_py.common.errors import InputError

_LONGEST_WAIT_SECONDS = 30.0
_RETRY_SECONDS = 0.02


@contextmanager
def locked(file: str) -> Iterator[None]:
    """Wait for any other run that is saving a file, and keep the others waiting until the block ends."""
    folder, name = os.path.split(os.path.realpath(file))
    path = os.path.join(folder, f".hinput-{crc32(os.fsencode(name.casefold())):08x}.lock")
    deadline = time.monotonic() + _LONGEST_WAIT_SECONDS
    try:
        while (descriptor := _take(path)) is None:
            if time.monotonic() >= deadline:
                raise InputError("cannot write it: another hinput is still saving it", file=file)
            time.sleep(_RETRY_SECONDS)
    except OSError as error:
        raise InputError(f"cannot write it: {error.strerror}", file=file) from None
    try:
        yield
    finally:
        # Windows removes only a file that nobody has open. Elsewhere it must go while it is still locked.
        if sys.platform == "win32":
            os.close(descriptor)
        with suppress(OSError):
            os.remove(path)
        if sys.platform != "win32":
            os.close(descriptor)


def _take(path: str) -> int | None:
    """Return the descriptor of the locked file, or None if another run has it."""
    descriptor = os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
    with suppress(FileNotFoundError):
        # The last holder may have removed the file since it was opened.
        if _lock(descriptor) and os.path.samestat(os.fstat(descriptor), os.stat(path)):
            return descriptor
    os.close(descriptor)
    return None


def _lock(descriptor: int) -> bool:
    """Return False if another run holds the lock. A file system that has no locks does not stop a save."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return error.errno not in (errno.EACCES, errno.EAGAIN)
    return True

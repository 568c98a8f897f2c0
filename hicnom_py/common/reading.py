"""Reading a text file or standard input, in any common encoding and up to a limit."""

import _thread
import io
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import BinaryIO

from hicnom_py.common.errors import InputError
from hicnom_py.common.files import FileName, display_name, reason_for
from hicnom_py.common.foreign import foreign_format
from hicnom_py.common.guard import note_input
from hicnom_py.common.text import decode

MOST_BYTES = 32 * 2**20
_PIECE_BYTES = 2**16
GLANCE_SECONDS = 0.1  # how often a wait looks for an interrupt


def read_piece() -> bytes:
    """Wait for standard input, and return what has arrived, or b"" at its end. An interrupt ends the wait.

    Python only notes a signal, and acts on it between instructions. One that comes just before a read
    blocks would therefore wait for the next line to be typed. So another thread does the read, and this
    one wakes now and then. That needs no ``select`` or alarm, which Windows lacks for consoles and pipes.
    """
    stream = sys.stdin.buffer
    if not isinstance(stream, io.BufferedReader):
        return stream.read(_PIECE_BYTES)  # a stand-in, held in memory
    outcome: list[bytes | Exception] = []
    # Bare threads and locks, because an interrupt can leave those of ``threading`` half changed.
    reading = _thread.allocate_lock()

    def read() -> None:
        try:
            # Unbuffered: Python cannot exit while a thread holds the buffer's lock.
            outcome.append(stream.raw.read(_PIECE_BYTES) or b"")
        except Exception as error:
            outcome.append(error)
        reading.release()

    reading.acquire()
    try:
        _thread.start_new_thread(read, ())
    except RuntimeError:  # the system has no thread to spare
        read()
    while not reading.acquire(timeout=GLANCE_SECONDS):
        pass
    if isinstance(outcome[0], Exception):
        raise outcome[0]
    return outcome[0]


def read_text(name: FileName, most_bytes: int | None = None) -> str:
    """Return a text file's contents, or standard input's for "-", in any common encoding."""
    file, most = display_name(name), most_bytes or MOST_BYTES
    try:
        if name == "-":
            if sys.stdin is None:
                raise OSError(0, "it is closed")
            data = _read_limited(sys.stdin.buffer, read_piece, file, most)
        else:
            note_input(name)
            with open(name, "rb") as stream:
                # In pieces, because read(n) reserves n bytes however short the file is.
                data = _read_limited(stream, lambda: stream.read(2**16), file, most)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read it: {reason_for(error)}", file=file) from None
    if problem := foreign_format(data):
        raise InputError(problem, file=file)
    text = decode(data)
    if "\0" in text:
        raise InputError("expected plain text, found binary data; save it as text", file=file)
    return text


def _read_limited(stream: BinaryIO, next_piece: Callable[[], bytes], file: str, most: int) -> bytes:
    size = 0
    with suppress(OSError):
        size = os.fstat(stream.fileno()).st_size
    data = bytearray()
    while max(size, len(data)) <= most:
        piece = next_piece()
        if not piece:
            return bytes(data)
        data += piece
    raise InputError(f"the file is larger than the limit of {most // 2**20} MB", file=file)

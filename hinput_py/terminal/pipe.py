"""Answers from standard input, one to a line, taken as they arrive so that another program can converse."""

import codecs
import sys
from collections import deque

from hicnom_py.common.errors import InputError
from hicnom_py.common.foreign import foreign_format
from hicnom_py.common.reading import MOST_BYTES, read_piece
from hicnom_py.common.text import decode, split_lines
from hinput_py.dialogue.prompts import Prompt
from hinput_py.terminal.driver import Answer, Driver, surplus_answer

NAME = "standard input"
# Over twice what the largest task needs at one number to a line. It ends an endless run of blank lines.
_MOST_LINES = 1_000_000


class Pipe(Driver):
    def __init__(self) -> None:
        self.line = 0
        self._waiting: deque[str] = deque()
        self._unfinished = bytearray()
        self._size = 0
        self._ended = sys.stdin is None
        self._after_return = False

    def read(self, prompt: Prompt) -> Answer | None:
        while not self._waiting and not self._ended:
            self._fill()
        if not self._waiting:
            return None
        self.line += 1
        if self.line > _MOST_LINES:
            raise InputError(f"it is longer than the limit of {_MOST_LINES:,} lines", file=NAME)
        return Answer(self._waiting.popleft(), NAME, self.line)

    def finish(self) -> None:
        # Only what has already arrived: waiting for the end would hang a program that keeps the pipe open.
        for line, text in enumerate([*self._waiting, decode(bytes(self._unfinished))], self.line + 1):
            if text.strip():
                raise surplus_answer(Answer(text, NAME, line))

    def _piece(self) -> bytes:
        piece = read_piece()
        self._size += len(piece)
        if self._size > MOST_BYTES:
            raise InputError(f"it is larger than the limit of {MOST_BYTES // 2**20} MB", file=NAME)
        self._ended = not piece
        return piece

    def _fill(self) -> None:
        piece = self._piece()
        if self._size == len(piece) and (problem := foreign_format(piece)):
            raise InputError(problem, file=NAME)
        wide = piece.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in piece[:4]
        if wide and self._size == len(piece):
            # UTF-16 and UTF-32 come from saved files, and cannot be cut into lines as bytes.
            self._queue(decode(piece + b"".join(iter(self._piece, b""))))
            return
        if self._after_return:
            piece = piece.removeprefix(b"\n")
        self._after_return = piece.endswith(b"\r")
        cut = max(piece.rfind(b"\n"), piece.rfind(b"\r")) + 1
        self._unfinished += piece[:cut]
        if cut or self._ended:
            self._queue(decode(bytes(self._unfinished)))
            self._unfinished.clear()
        self._unfinished += piece[cut:]

    def _queue(self, text: str) -> None:
        if "\0" in text:
            raise InputError("expected plain text, found binary data", file=NAME)
        self._waiting += split_lines(text)

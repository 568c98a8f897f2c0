"""Questions on standard error, so that standard output holds the results alone."""

import sys
from collections.abc import Callable
from typing import TypeVar

from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import Range, read_number
from hicnom_py.common.text import decode, shorten
from hicnom_py.runtime.console import tell
from hicnom_py.runtime.streams import is_terminal

_Answer = TypeVar("_Answer")
_LONGEST_BYTES = 4096


class Prompter:
    """Asks again after a bad answer at a terminal. In a pipe that would shift every later answer."""

    def __init__(self) -> None:
        self.asked = 0

    def number(self, question: str, what: str, allowed: Range, blank: float | None = None) -> float:
        """Ask for a number. ``blank`` is what an empty answer means, if it is allowed."""
        return self._ask(
            question,
            what,
            lambda reply: blank if blank is not None and not reply else read_number(reply, what, allowed),
        )

    def yes(self, question: str) -> bool:
        def read(reply: str) -> bool:
            if reply.lower() not in ("y", "yes", "n", "no"):
                raise InputError(f"expected y or n, found '{shorten(reply)}'")
            return reply.lower().startswith("y")

        return self._ask(f"{question} (y or n)", "y or n", read)

    def _ask(self, question: str, what: str, read: Callable[[str], _Answer]) -> _Answer:
        at_terminal = is_terminal(sys.stdin)
        while True:
            self.asked += 1
            print(f"{question}? ", end="", file=sys.stderr, flush=True)
            typed = sys.stdin.buffer.readline(_LONGEST_BYTES) if sys.stdin else b""
            reply = decode(typed).strip()
            if not (at_terminal and typed):
                tell(shorten(reply))
            try:
                if not typed:
                    raise InputError(f"expected {what}, found the end of the input")
                if len(typed) == _LONGEST_BYTES:
                    raise InputError(f"expected {what}, found a line of over 4,000 characters")
                return read(reply)
            except InputError as error:
                if not at_terminal:
                    raise InputError(error.problem, file="standard input", line=self.asked) from None
                if not typed:
                    raise
                tell(f"  {error.problem}")

"""A person at a keyboard: a bad answer is explained and asked again, and every answer is saved."""

import os
import sys
from collections import deque
from collections.abc import Callable
from contextlib import suppress

from hicnom_py.common.reading import read_piece
from hicnom_py.common.text import split_lines
from hicnom_py.runtime.console import tell
from hicnom_py.runtime.streams import is_terminal, reader_left
from hinput_py.dialogue.prompts import Prompt, Remark
from hinput_py.terminal.driver import Answer, Conversation, Driver


class PlainScreen:
    """For a terminal that cannot move its cursor, or when the prompts are sent somewhere else."""

    def __init__(self) -> None:
        tell("(At any prompt: ? for help, BACK to undo, LIST to review.)")

    def ask(self, prompt: Prompt) -> str:
        tell(f"({prompt.hint})")
        print("> ", end="", file=sys.stderr, flush=True)
        typed = b""
        while not typed.endswith(b"\n") and (piece := read_piece()):
            typed += piece
        if not typed:
            raise EOFError
        return typed.decode(sys.stdin.encoding, "replace")

    def say(self, text: str, style: str) -> None:
        tell(text)


class Keyboard(Driver):
    interactive = True

    def __init__(self, save: Callable[[], None]) -> None:
        self._save = save
        self._pasted: deque[str] = deque()
        capable = os.environ.get("TERM", "").lower() not in ("dumb", "unknown")
        if capable and is_terminal(sys.stdout):
            from hinput_py.terminal.screen import Screen

            self._screen: Screen | PlainScreen = Screen()
        else:
            self._screen = PlainScreen()

    def read(self, prompt: Prompt) -> Answer:
        if not self._pasted:
            self._save()
            self._pasted += split_lines(self._screen.ask(prompt).replace("\0", "")) or [""]
        return Answer(self._pasted.popleft())

    def finish(self) -> None:
        self._drop_pasted()

    def remark(self, remark: Remark) -> None:
        if remark.warning:
            self._screen.say(f"warning: {remark.text}", "yellow")
        else:
            self._screen.say(remark.text, "" if remark.news else "dim")

    def refuse(self, problem: str, prompt: Prompt, answer: Answer) -> None:
        self._screen.say(problem, "red")
        self._drop_pasted()

    def _drop_pasted(self) -> None:
        """Lines pasted after a bad one would answer the wrong prompts."""
        if any(line.strip() for line in self._pasted):
            self.remark(Remark(f"the rest of what was pasted is not used, from '{self._pasted[0][:40]}' on"))
        self._pasted.clear()


def converse(conversation: Conversation, save: Callable[[], None]) -> None:
    """Hold the dialogue to its end. Ctrl-D and a closed terminal interrupt it as Ctrl-C does."""
    with suppress(AttributeError):
        sys.stdin.reconfigure(errors="replace")  # type: ignore[union-attr]
    try:
        conversation.run(Keyboard(save))
    except (EOFError, OSError, KeyboardInterrupt) as error:
        if reader_left(error):
            raise
        _leave_terminal()
        raise KeyboardInterrupt from None


def _leave_terminal() -> None:
    """End the line being typed. If the terminal has gone, keep later output from failing on it."""
    for stream, ending in ((sys.stdout, ""), (sys.stderr, "\n")):
        try:
            print(end=ending, file=stream, flush=True)
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())

"""Transcripts: ``>`` starts an answer, ``#`` a comment, and any other line is what the program printed."""

import os
import re
import sys
from binascii import crc32
from collections import deque
from collections.abc import Iterator
from typing import Any, NamedTuple

from hicnom_py.common.errors import InputError
from hicnom_py.common.files import display_name
from hicnom_py.common.quoting import join_words
from hicnom_py.common.reading import read_text
from hicnom_py.common.text import plain, printable, shorten, split_lines
from hicnom_py.equipment.names import COMMANDS
from hicnom_py.runtime.streams import is_terminal
from hinput_py.dialogue.prompts import Prompt
from hinput_py.dialogue.session import Session
from hinput_py.dialogue.wording import FILE_NAME, REENTER
from hinput_py.job.options import Options
from hinput_py.terminal.driver import Answer, Driver, surplus_answer

_OPTIONS = re.compile(r"#\s*options:\s*(?=--)", re.IGNORECASE)
_CHECKSUM = re.compile(r"#\s*task file checksum:\s*([0-9a-f]{8})")
_OUTPUT = re.compile(r"#\s*to be saved as:\s*(.+)")

SITE_LAYERS = ("buildings", "ground_areas")


class Choices(NamedTuple):
    """The flags that shape a dialogue. ``settings`` has any --method, --units and --workday."""

    settings: dict[str, Any]
    equipment: tuple[str, ...] = ()
    edit: str | None = None
    site: tuple[str, ...] = ()
    crs: str | None = None
    terrain: str | None = None
    site_settings: tuple[tuple[str, Any], ...] = ()  # weather, ground and layers, by their fields in a task
    checksum: str = ""  # of the edited task file, as it was opened
    hours: float | None = None
    nearest: bool = False
    output: str | None = None


def task_checksum(lines: list[str]) -> str:
    """Return a checksum of a task file that its encoding and line endings do not change."""
    data = "\n".join(lines).encode("utf-8", "replace")
    return f"{crc32(data):08x}"


def format_transcript(session: Session, choices: Choices, file: str) -> str:
    """Return the answers that stand, and the prompt that is waiting. ``file`` is where this will be kept."""
    words = ["--edit", _seen_from(file, choices.edit)] if choices.edit else []
    for name, usual in Options()._asdict().items():
        overrides = choices.edit or (name == "units" and (choices.site or choices.crs))
        if name in choices.settings and (overrides or choices.settings[name] != usual):
            value = choices.settings[name]
            words += [f"--{name}", f"{value:.15g}" if isinstance(value, float) else str(value)]
    for catalogue in choices.equipment:
        words += ["--equipment", _seen_from(file, catalogue)]
    for drawing in choices.site:
        words += ["--site", _seen_from(file, drawing)]
    words += ["--crs", choices.crs] if choices.crs else []
    words += ["--terrain", _seen_from(file, choices.terrain)] if choices.terrain else []
    for name, value in choices.site_settings:
        word = _seen_from(file, value) if name in SITE_LAYERS else value
        words += ["--" + name.replace("_", "-"), f"{word:.15g}" if isinstance(word, float) else word]
    words += ["--hours", f"{choices.hours:.15g}"] if choices.hours else []
    words += ["--nearest"] if choices.nearest else []
    parts = [f"# options: {join_words(words)}\n"] if words else []
    if choices.checksum:
        parts.append(f"# task file checksum: {choices.checksum}\n")
    if choices.output and not session.result:
        parts.append(f"# to be saved as: {_seen_from(file, choices.output)}\n")
    parts += (f"{prompt.printed}> {answer}".rstrip(" ") + "\n" for prompt, answer, _ in session.history)
    return "".join(parts) + ("" if session.result else session.prompt.printed)


def _seen_from(transcript: str, file: str) -> str:
    if os.path.isabs(file):
        return file
    try:
        return os.path.relpath(os.path.realpath(file), os.path.dirname(os.path.realpath(transcript)))
    except ValueError:  # on another drive
        return os.path.abspath(file)


class _Turn(NamedTuple):
    """What was printed, the line it starts on, and the answer; the last turn has no answer."""

    printed: str
    line: int
    answer: Answer | None


class Transcript(Driver):
    """Gives a transcript's answers, so long as its prompts are the ones being asked."""

    def __init__(self, file: str) -> None:
        self.file = display_name(file)
        self._lines = [line.strip() for line in split_lines(read_text(file))]
        self.last_line = len(self._lines)
        self._turns = deque(self._read_turns())
        self._repeated = self._saving = False

    def option_lines(self) -> Iterator[Answer]:
        """Yield the flags of each ``# options:`` comment."""
        for number, line in enumerate(self._lines, 1):
            if found := _OPTIONS.match(line):
                yield Answer(line[found.end() :], self.file, number)

    def output(self) -> str:
        """Return the --output of a dialogue that was not finished, as seen from the transcript, or ""."""
        return next((found[1] for line in self._lines if (found := _OUTPUT.fullmatch(line))), "")

    def refuse_if_changed(self, task_file: str, checksum: str) -> None:
        """Raise if the answers were given for another state of the task file. Older ones do not say."""
        for number, line in enumerate(self._lines, 1):
            if (found := _CHECKSUM.fullmatch(line)) and found[1] != checksum:
                problem = (
                    f"{task_file} has changed since these answers were given, so a number such as RECEIVER 2 "
                    "may now mean something else; nothing was written. Check the answers against the file, "
                    "delete this line of the transcript, and resume again"
                )
                raise InputError(problem, file=self.file, line=number)

    def read(self, prompt: Prompt) -> Answer | None:
        printed, line, answer = self._next_turn(prompt)
        # A prompt that is asked again, after BACK for instance, may be shown again or not.
        allowed = (prompt.text, "") if self._repeated or (answer is None and not prompt.continued) else ()
        if _squeezed(printed) not in map(_squeezed, (prompt.printed, *allowed)):
            wanted = f"the prompt '{prompt.text}'"
            if prompt.continued:
                wanted = f"more numbers for '{prompt.text}' ({prompt.hint})"
            found = f"'{shorten(printed, 80)}'" if printed else "an answer with no prompt"
            problem = f"the transcript does not match: expected {wanted}, found {found}"
            raise InputError(problem, file=self.file, line=line)
        if answer:
            self._saving = answer.text.upper() == "SAVE"
            self._repeated = answer.text.upper() in COMMANDS or (
                prompt.numeric and not answer.text and prompt.offer is None
            )
            if is_terminal(sys.stdout):
                print(f"> {printable(answer.text)}")
        return answer

    def finish(self) -> None:
        # With --output, SAVE does not ask for the name that it asked for when this was recorded.
        if self._saving and _squeezed(self._turns[0].printed) == _squeezed(FILE_NAME):
            self._turns.popleft()
        for printed, line, answer in self._turns:
            if printed:
                problem = f"the transcript does not match: expected its end, found '{shorten(printed, 80)}'"
                raise InputError(problem, file=self.file, line=line)
            if answer and answer.text:
                raise surplus_answer(answer)

    def _next_turn(self, prompt: Prompt) -> _Turn:
        """Pass over a source type that was refused when this was recorded, though it is known now."""
        turn = self._turns.popleft()
        while (
            prompt.knows
            and turn.answer
            and _squeezed(self._turns[0].printed) == _squeezed(REENTER)
            and prompt.knows(turn.answer.text)
        ):
            turn = turn._replace(answer=self._turns.popleft().answer)
        return turn

    def _read_turns(self) -> Iterator[_Turn]:
        printed: list[str] = []
        first = 0
        for number, line in enumerate(self._lines, 1):
            if line.startswith(">"):
                yield _Turn(" ".join(printed), first or number, Answer(line[1:].strip(), self.file, number))
                printed, first = [], 0
            elif line and not line.startswith("#"):
                printed.append(line)
                first = first or number
        yield _Turn(" ".join(printed), first, None)


def _squeezed(text: str) -> str:
    return "".join(plain(text).upper().split())

"""Keeping the answers in a transcript, so that an interrupted dialogue can be resumed."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from hicnom_py.common.errors import InputError
from hicnom_py.common.files import is_stream
from hicnom_py.common.quoting import join_words
from hicnom_py.common.writing import back_up, write_text
from hicnom_py.runtime.console import tell, warn
from hinput_py.dialogue.session import Session
from hinput_py.terminal.transcript import Choices, format_transcript


class Recorder:
    """Writes the --record file. With ``rescue``, it makes up a name if there is none or that one fails."""

    def __init__(self, session: Session, choices: Choices, file: str | None, rescue: bool) -> None:
        self.session, self.choices, self.file, self.rescue = session, choices, file, rescue
        self.temporary = False
        self.resumed = False  # from a transcript, which a made-up name then puts out of date
        self.save_failed = False  # the edited task file could not be replaced
        self._saved = ""

    def keep_up(self) -> None:
        """Save after an answer, unless to a stream, which would get every answer again each time."""
        if not (self.file and is_stream(self.file)):
            self.save()

    def save(self) -> None:
        if not (self.session.history or self._saved):
            return
        if self.file:
            try:
                return self._write(self.file)
            except InputError as error:
                if not self.rescue:
                    raise
                warn(str(error))
        if self.rescue:
            self._saved = ""
            for name in _spare_names():
                with suppress(InputError):
                    self._write(name)
                    if self.file or self.resumed:
                        warn(f"the answers are kept in {name} instead")
                    self.file, self.temporary = name, self.temporary or not self.file
                    return
            self.file, self.rescue = None, False
            warn("no transcript can be written, so an interruption will lose the answers")

    def advice(self) -> str:
        """Say where the answers are, or "" if none were saved."""
        if not (self._saved and self.file):
            return ""
        command = join_words([*program("hinput"), "--resume", self.file])
        return f"the answers so far are in {self.file}\nto go on: {command}"

    def close(self) -> None:
        """The task file is written: complete the transcript, or remove one that nobody asked for."""
        if self.temporary and self.file:
            with suppress(OSError):
                os.remove(self.file)
        elif self.file:
            self.save()

    def _write(self, file: str) -> None:
        text = format_transcript(self.session, self.choices, file)
        if text != self._saved:
            if not self._saved:
                _keep_old(file, text)
            write_text(file, text)
            self._saved = text


def program(name: str) -> list[str]:
    """On Windows, whoever starts it as a module may not have ``hinput`` on the PATH."""
    as_module = os.path.dirname(sys.argv[0]).endswith("hinput_py")
    return ["py", "-m", f"{name}_py"] if as_module and sys.platform == "win32" else [name]


def _keep_old(file: str, text: str) -> None:
    """Add .BAK to the whole name, since the task file SITE.DAT has a claim on SITE.BAK."""
    if is_stream(file) or not os.path.isfile(file):
        return
    with suppress(OSError):
        if text.encode("utf-8", "replace").startswith(Path(file).read_bytes()):
            return  # a resumed transcript has only grown
    tell(f"hinput: the old {file} is kept as {back_up(file, stem=file)}")


def _spare_names() -> Iterator[str]:
    name = time.strftime("hinput-%Y%m%d-%H%M%S")
    for file in (f"{name}.txt", f"{name}-{os.getpid()}.txt"):
        try:
            Path(file).touch(exist_ok=False)  # claimed first, so that two runs at once cannot share it
        except OSError:
            continue
        yield file
        with suppress(OSError):
            os.remove(file)  # it could not be written
    import tempfile

    with suppress(OSError):
        yield os.path.join(tempfile.mkdtemp(prefix="hinput-"), f"{name}.txt")

"""The loop that joins a session to whoever answers it: a keyboard, a pipe or a transcript."""

from abc import ABC, abstractmethod
from typing import NamedTuple, Protocol

from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import split_numbers
from hicnom_py.common.text import plain, shorten
from hicnom_py.equipment.names import COMMANDS
from hicnom_py.runtime.console import tell, warn
from hinput_py.dialogue.prompts import Prompt, Remark
from hinput_py.dialogue.session import Session
from hinput_py.job.model import Job


class Answer(NamedTuple):
    text: str
    file: str = ""
    line: int = 0


class Driver(ABC):
    """Where answers come from. Unless a person is typing them, a bad one ends the run."""

    interactive = False

    @abstractmethod
    def read(self, prompt: Prompt) -> Answer | None:
        """Return the next line, or None when there are no more."""

    @abstractmethod
    def finish(self) -> None:
        """Raise if answers are left over, which shows that they were out of step with the prompts."""

    def show(self, text: str) -> None:
        for line in text.split("\n"):
            tell(line)

    def remark(self, remark: Remark) -> None:
        if remark.warning:
            warn(remark.text)
        elif remark.news:
            tell(remark.text)

    def refuse(self, problem: str, prompt: Prompt, answer: Answer) -> None:
        problem = f"{problem} (at the prompt {prompt.text})"
        raise InputError(problem, file=answer.file, line=answer.line, text=answer.text)


class Recipient(Protocol):
    def run(self, job: Job) -> None:
        """Show the levels so far."""

    def write(self, job: Job, typed: str, driver: Driver) -> None:
        """Write the task file, given the name that was typed for it."""


class Conversation:
    """Prints the prompts, obeys BACK, LIST and ?, and hands the job on for RUN and after the last answer."""

    def __init__(self, session: Session, recipient: Recipient) -> None:
        self.session, self.recipient = session, recipient
        self._due = session.prompt.printed

    def run(self, driver: Driver) -> bool:
        """Return whether the task was delivered before the driver ran out of answers."""
        while not self.session.result:
            if driver.interactive:
                self.session.catch_up()
            prompt = self.session.prompt
            if self._due:
                print(self._due, end="", flush=True)
            if prompt.offer:
                driver.remark(Remark(f"(an empty answer keeps {prompt.offer})", warning=False, news=True))
            self._due = ""
            answer = driver.read(prompt)
            if answer is None:
                return False
            self._take(answer, prompt, driver)
        return True

    def _take(self, answer: Answer, prompt: Prompt, driver: Driver) -> None:
        session, line = self.session, answer.text.strip()
        # Only a person can be taken to mean BACK, and not a title or a file of that name.
        word = line.upper() if driver.interactive or not prompt.free_text else ""
        if word in COMMANDS:
            self._obey(word, driver)
        elif prompt.numeric and not split_numbers(plain(line)) and (line or prompt.offer is None):
            if not (driver.interactive and not prompt.continued):
                return
            driver.remark(Remark(prompt.hint, warning=False))
        elif problem := self._submit(line, driver):
            driver.refuse(problem, prompt, answer)
        else:
            self._due = session.prompt.printed
            return
        self._due = session.prompt.text + "\n"

    def _submit(self, line: str, driver: Driver) -> str:
        """Return what is wrong with an answer, or "" if it was accepted."""
        try:
            for remark in self.session.answer(line):
                if remark.run:
                    self.recipient.run(remark.run)
                    continue
                driver.remark(remark)
                if remark.table:
                    driver.show(remark.table)
        except InputError as error:
            return error.problem
        if self.session.result:
            try:
                driver.finish()
            except InputError:
                self.session.back()
                raise
            try:
                self.recipient.write(*self.session.result, driver)
            except InputError as error:
                self.session.back()
                return str(error)
        return ""

    def _obey(self, word: str, driver: Driver) -> None:
        if word == "LIST":
            driver.show(self.session.listing())
        elif word == "?":
            prompt = self.session.prompt
            driver.show(f"{prompt.hint}.\n{prompt.help()}")
        else:
            undone = self.session.back()
            said = "nothing to undo" if undone is None else f"undid '{shorten(undone, 60)}'"
            driver.remark(Remark(said, warning=False))


def surplus_answer(answer: Answer) -> InputError:
    problem = "expected nothing after the file name, found another answer; are the answers out of step?"
    return InputError(problem, file=answer.file, line=answer.line, text=answer.text)


def ended_early(prompt: Prompt, file: str, line: int, advice: str = "") -> InputError:
    problem = f"expected an answer to {prompt.text} ({prompt.hint}), found that the input ended early{advice}"
    return InputError(problem, file=file, line=line)

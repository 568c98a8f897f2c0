"""What becomes of a job: its task file is written, or its levels are shown."""

import os

from hicnom_py.common.errors import InputError
from hicnom_py.common.files import is_stream, same_file
from hicnom_py.common.quoting import join_words, unquoted
from hicnom_py.common.writing import write_text
from hicnom_py.runtime.console import tell
from hicnom_py.task import Task
from hicnom_py.task.checks.sources import check_task
from hicnom_py.task.dat.reader import read_document
from hicnom_py.task.model import named_sources
from hinput_py.dialogue.plan import site_plan
from hinput_py.dialogue.prompts import Remark
from hinput_py.job.build import build
from hinput_py.job.model import Job
from hinput_py.job.opening import Opened
from hinput_py.job.saving import job_text
from hinput_py.terminal.driver import Driver
from hinput_py.terminal.levels import has_limits, show_levels
from hinput_py.terminal.locking import locked
from hinput_py.terminal.losses import dropped_notes
from hinput_py.terminal.recorder import Recorder, program

_MOST_SHOWN = 200  # receivers x phases, whose levels are shown without being asked for


def refuse_transcript(name: str, transcript: str | None) -> None:
    """Raise if the task file and the transcript would be written over each other."""
    if transcript and same_file(name, transcript):
        raise InputError("this is the transcript; expected another name", file=name)


class Delivery:
    def __init__(self, recorder: Recorder, output: str | None, opened: Opened | None) -> None:
        self._recorder, self._output, self._opened = recorder, output, opened
        self._written: tuple[str, Job, Task] | None = None

    def run(self, job: Job) -> None:
        task = build(job)
        print(site_plan(task))
        show_levels(job_text(job, self._opened), task)

    def write(self, job: Job, typed: str, driver: Driver) -> None:
        # If --output can no longer be written, the name that is typed next is used.
        name, self._output = self._output or unquoted(typed), None
        if name in ("", "-"):
            raise InputError(
                f"expected the name of the task file, found {f'{name!r}' if name else 'nothing'}"
            )
        refuse_transcript(name, self._recorder.file)
        task, text = build(job), job_text(job, self._opened, name)
        in_place = self._opened and same_file(name, self._opened.document.file)
        if self._opened and in_place and not is_stream(name):
            same, kept = self._write_in_place(name, text, self._opened.document.lines)
        else:
            same, kept = False, write_text(name, text, backup=True)
        self._written = name, job, task
        if not driver.interactive or not _is_small(task):  # otherwise they come with the levels
            for warning in _new_warnings(task):
                driver.remark(Remark(warning))
        if kept:
            tell(f"hinput: the old {name} is kept as {kept}")
            if not in_place and (dropped := dropped_notes(kept, task)):
                driver.remark(Remark(dropped))
        driver.remark(Remark(f"{name} needed no change" if same else f"wrote {name}", warning=False))

    def _write_in_place(self, name: str, text: str, opened_lines: list[str]) -> tuple[bool, str | None]:
        """Return whether the file needed no change, and its backup. Raise rather than undo another's edit."""
        try:
            with locked(name):
                lines = _lines_in(name)
                # A file that says the same is left byte for byte, in whatever encoding it has.
                if lines == text.split("\n")[:-1] == opened_lines:
                    return True, None
                if lines != opened_lines and os.path.exists(name):
                    problem = (
                        "not saved, because something else changed it during this edit; "
                        "SAVE under another name, or edit it afresh"
                    )
                    raise InputError(problem, file=name)
                return False, write_text(name, text, backup=True)
        except InputError:
            self._recorder.save_failed = self._recorder.rescue = True
            raise

    def conclude(self) -> None:
        """Show a person the levels, and what to try next."""
        assert self._written
        name, job, task = self._written
        if _is_small(task):
            print()
            show_levels(job_text(job, self._opened), task)
        if not is_stream(name):
            name = os.path.join(os.curdir, name) if name.startswith("-") else name
            limits = [] if has_limits(task) else ["--criteria", "fta"]
            tell("")
            tell(
                f"Next, to compare with limits:  {join_words([*program('hicnom'), 'assess', name, *limits])}"
            )
            tell(f"To revise the job:             {join_words([*program('hinput'), '--edit', name])}")


def _new_warnings(task: Task) -> list[str]:
    """Return the warnings about a task, less the cautions, which were given at their prompts."""
    cautions = {f"{name}: {text}" for name, text in task.cautions}
    empty = [] if named_sources(task) else ["there are no sources"]
    return [*empty, *(warning for warning in check_task(task) if warning not in cautions)]


def _is_small(task: Task) -> bool:
    return len(task.receivers) * max(len(task.phases), 1) <= _MOST_SHOWN


def _lines_in(name: str) -> list[str] | None:
    try:
        return read_document(name).lines
    except InputError:
        return None

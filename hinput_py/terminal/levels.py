"""Showing a job's levels. hicnom computes them in a process of its own, so the dialogue never loads numpy."""

import os
import sys

import hicnom_py
from hicnom_py.runtime.console import tell
from hicnom_py.runtime.streams import is_terminal
from hicnom_py.task import Task

# The folder is added in case hinput was started from a checkout that is not installed.
_PROGRAM = (
    "import sys; sys.path.append(sys.argv.pop(1)); from hicnom_py.__main__ import main; sys.exit(main())"
)


def has_limits(task: Task) -> bool:
    return bool(task.criteria) or any(
        (r.limit, r.limit_evening, r.limit_night) != (None,) * 3 for r in task.receivers
    )


def show_levels(text: str, task: Task) -> None:
    """Print the levels of a task file's text, with verdicts if it has limits."""
    import subprocess

    folder = os.path.dirname(os.path.dirname(hicnom_py.__file__))
    words = ["assess", "-", "--summary"] if has_limits(task) else ["-", "--summary"]
    sys.stdout.flush()
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-c", _PROGRAM, folder, *words],
            input=text.encode("utf-8", "replace"),
            stdout=None if is_terminal(sys.stdout) else subprocess.PIPE,
            stderr=None if is_terminal(sys.stderr) else subprocess.PIPE,
            check=False,
        )
    except OSError as error:
        tell(f"hinput: the levels cannot be shown, because hicnom would not start: {error}")
        return
    for line in (done.stdout or b"").decode("utf-8", "replace").splitlines():
        print(line)
    sys.stdout.flush()
    for line in (done.stderr or b"").decode("utf-8", "replace").splitlines():
        tell(line)

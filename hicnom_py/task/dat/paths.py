"""The paths of a task's layers. A task holds them whole; its file gives them from its own folder."""

import os

from hicnom_py.common.files import FileName, is_stream
from hicnom_py.common.guard import protect
from hicnom_py.task.model import Task


def folder_of(file: FileName) -> str:
    """Return the folder that a task file's paths start from. For a pipe it is the current one."""
    return os.path.realpath(os.curdir if is_stream(file) else os.path.dirname(file))


def names_a_file(criteria: str) -> bool:
    """Whether a CRITERIA setting is a path, and not a name or a level."""
    return criteria.lower().endswith((".csv", ".tsv", ".txt"))


def whole_path(written: str, folder: str) -> str:
    """A path that was written on Windows is followed on any system."""
    start, name = os.path.split(os.path.join(folder, written.replace("\\", "/")))
    return os.path.join(os.path.realpath(start), name)


def path_from(folder: str, path: str) -> str:
    """Return a path as a file in ``folder`` gives it. One on another drive stays whole."""
    path = whole_path(os.fspath(path), "")
    try:
        return os.path.relpath(path, os.path.realpath(folder)).replace(os.sep, "/")
    except ValueError:
        return path


def protect_inputs(task: Task) -> None:
    """Keep this run from replacing any file that a task names, even one that it does not open."""
    criteria = task.criteria if names_a_file(task.criteria) else ""
    for name in filter(None, (task.terrain, task.buildings, task.ground_areas, criteria)):
        protect(name)

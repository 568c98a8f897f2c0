"""The paths of a task's layers. A task holds them whole; its file gives them from its own folder."""

import os

from hicnom_py.common.files import FileName, is_stream, refuse_overwrite
from hicnom_py.task.model import Task


def folder_of(file: FileName) -> str:
    """Return the folder that a task file's paths start from. For a pipe it is the current one."""
    return os.path.realpath(os.curdir if is_stream(file) else os.path.dirname(file))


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


def spare_layers(output: FileName, task: Task) -> None:
    """Raise if writing the output would destroy one of a task's layers."""
    for layer in filter(None, (task.terrain, task.buildings, task.ground_areas)):
        refuse_overwrite(output, layer)

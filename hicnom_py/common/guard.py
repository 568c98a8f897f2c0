"""The one guard: a run never replaces a file that it has read."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import NamedTuple

from hicnom_py.common.errors import InputError
from hicnom_py.common.files import FileName, is_stream, same_file

_WORLD_FILES = (".wld", ".tfw", ".tifw", ".tiffw", ".pgw", ".pngw", ".jgw", ".jpgw", ".jpegw")
_SIDE_FILES = {
    ".shp": (".prj", ".shx", ".dbf", ".cpg"),
    **dict.fromkeys((".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".dxf", ".asc"), (".prj",)),
    **dict.fromkeys((".tif", ".tiff", ".png", ".jpg", ".jpeg"), (".prj", *_WORLD_FILES)),
}


class _Run(NamedTuple):
    """The files of one command or API call."""

    inputs: set[str]
    outputs: set[str]  # declared, and not yet written
    revised: set[str]  # read, and then replaced on purpose


_run: ContextVar[_Run | None] = ContextVar("run", default=None)


@contextmanager
def guarding_inputs() -> Iterator[None]:
    """Refuse, within this block, to replace a file that it reads. An inner block is part of the outer one."""
    token = _run.set(_run.get() or _Run(set(), set(), set()))
    try:
        yield
    finally:
        _run.reset(token)


def protect(name: FileName) -> None:
    """Count a layer or image, and its side files, as inputs of this run. Raise if one is already an output.

    ``read_text`` protects the file that it reads. This is for other readers, and for files only named.
    """
    if _run.get() is None:
        return
    folder, base = os.path.split(name)
    stem, suffix = os.path.splitext(base.casefold())
    wanted = {stem + ending for ending in (suffix, *_SIDE_FILES.get(suffix, ()))}
    entries = []
    with suppress(OSError, ValueError):
        entries = [entry for entry in os.listdir(folder or ".") if entry.casefold() in wanted]
    for entry in (base, *entries):
        note_input(os.path.join(folder, entry))


def allow_replacing(name: FileName) -> None:
    """Let this run replace a file that it reads, as an editor does."""
    if run := _run.get():
        run.revised.add(os.fspath(name))


def note_input(name: FileName) -> None:
    if (run := _run.get()) and os.fspath(name) not in run.inputs:
        for output in run.outputs:
            _refuse_unless_revised(run, output, name)
        run.inputs.add(os.fspath(name))


def note_output(name: FileName) -> None:
    if (run := _run.get()) and not is_stream(name):
        for source in run.inputs:
            _refuse_unless_revised(run, name, source)
        run.outputs.add(os.fspath(name))


def note_written(name: FileName) -> None:
    if run := _run.get():
        run.outputs.discard(os.fspath(name))


def _refuse_unless_revised(run: _Run, output: FileName, source: FileName) -> None:
    if not any(same_file(output, revised) for revised in run.revised):
        refuse_overwrite(output, source)


def refuse_overwrite(output: FileName, source: FileName) -> None:
    """Raise if writing the output would destroy the input, or hide it from ``find_file`` by letter case."""
    if same_file(output, source) or _in_any_case(output) == _in_any_case(source):
        raise InputError("this is the input file; give the output another name", file=os.fspath(output))


def _in_any_case(name: FileName) -> tuple[str, str]:
    folder, base = os.path.split(name)
    with suppress(OSError, ValueError):
        folder = os.path.realpath(folder)
    return folder, base.casefold()

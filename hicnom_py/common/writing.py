"""Replacing a file only once it is complete, and keeping the old one if asked."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from hicnom_py.common.errors import InputError
from hicnom_py.common.files import FileName, descriptor_of, is_stream, reason_for, same_file
from hicnom_py.common.guard import note_output, note_written

_LONGEST_NAME = 255


def check_writable(name: FileName) -> None:
    """Raise, before the work is done, if a file could not be written or is an input. Nothing is changed."""
    with _writing(name):
        if (descriptor := descriptor_of(name)) is not None:
            os.write(descriptor, b"")
        elif os.path.isdir(os.path.realpath(name)):
            raise OSError(0, "it is a folder")
        elif os.path.exists(name) and not os.access(name, os.W_OK):
            raise OSError(0, "it is read-only")
        elif len(os.path.basename(name)) > _LONGEST_NAME:
            raise OSError(0, "its name is too long")
        elif not is_stream(name):
            target = Path(os.path.realpath(name))
            _check_unlocked(target)
            draft = _draft_beside(target)
            try:
                draft.touch(exist_ok=False)
            finally:
                draft.unlink(missing_ok=True)
    note_output(name)


def _check_unlocked(target: Path) -> None:
    """Windows will not rename a file that is open, even to its own name. Illegal names fail here too."""
    with suppress(FileNotFoundError):
        target.stat()
        try:
            target.open("r+b").close()
            os.rename(target, target)
        except PermissionError:
            raise OSError(0, "it is open in another program, or protected; close it and try again") from None


def _draft_beside(target: Path) -> Path:
    return target.with_name(f".hicnom-{os.urandom(6).hex()}.part")


@contextmanager
def _writing(name: FileName) -> Iterator[None]:
    try:
        if "\0" in os.fspath(name):
            raise OSError(0, "its name holds a NUL character")
        yield
    except BrokenPipeError:
        raise  # the reader has left, which is no fault of the name
    except OSError as error:
        raise InputError(f"cannot write it: {reason_for(error)}", file=os.fspath(name)) from None


@contextmanager
def replacing(name: FileName) -> Iterator[BinaryIO]:
    """Open a file that takes the place of ``name`` only if the block ends well."""
    check_writable(name)
    with _writing(name):
        if is_stream(name):
            descriptor = descriptor_of(name)
            if descriptor == 1:
                sys.stdout.flush()
            with open(name, "ab") if descriptor is None else open(descriptor, "wb", closefd=False) as stream:
                yield stream
            return
        target = Path(os.path.realpath(name))
        draft = _draft_beside(target)
        try:
            with open(draft, "xb") as stream:
                yield stream
            if target.exists():
                draft.chmod(target.stat().st_mode)
            os.replace(draft, target)
            note_written(name)
        finally:
            draft.unlink(missing_ok=True)


def write_text(name: FileName, text: str, *, backup: bool = False) -> str | None:
    """Replace a file. With ``backup``, keep different old contents, and return the name that holds them."""
    data = text.encode("utf-8", "replace")
    kept = None
    with replacing(name) as stream:
        stream.write(data)
        if backup and not is_stream(name) and os.path.isfile(name) and Path(name).read_bytes() != data:
            stem, suffix = os.path.splitext(name)
            kept = back_up(name, stem + (suffix if suffix.upper() == ".BAK" else ""))
    return kept


def back_up(name: FileName, stem: str) -> str:
    """Copy a file to STEM.BAK, else STEM.2.BAK and so on, unless one holds it already. Return that name."""
    folder, base = os.path.split(stem)
    pattern = re.compile(rf"{re.escape(base)}(?:\.([0-9]{{1,9}}))?\.BAK", re.IGNORECASE)
    with _writing(name):
        old, last = Path(name).read_bytes(), 0
        for found in filter(None, map(pattern.fullmatch, sorted(os.listdir(folder or ".")))):
            earlier = Path(folder, found[0])
            with suppress(OSError):
                # A link to the file itself would not outlast it.
                if earlier.is_file() and not same_file(earlier, name) and earlier.read_bytes() == old:
                    return os.path.join(folder, found[0])
            last = max(last, int(found[1] or 1))
    kept = f"{stem}.{last + 1}.BAK" if last else f"{stem}.BAK"
    with _writing(kept):
        # Claimed first, so that two runs at once cannot take the same name. It is as private as the file.
        Path(kept).touch(os.stat(name).st_mode & 0o666 | 0o600, exist_ok=False)
        try:
            with replacing(kept) as copy:
                copy.write(old)
        except BaseException:
            os.remove(kept)
            raise
    return kept

"""What a file's name means: which file, and whether it is a stream."""

import os
import re
from contextlib import suppress
from pathlib import Path

from hicnom_py.common.errors import InputError

FileName = str | os.PathLike[str]
_DESCRIPTOR = re.compile(r"(?:/dev|/proc/(?P<process>[0-9]+)(?:/task/[0-9]+)?)/fd/(?P<number>[0-9]{1,9})")
_MOST_LINKS = 40


def find_file(name: FileName, suffix: str = ".DAT") -> str:
    """Return the file that a name means, allowing another letter case and a missing suffix."""
    name = os.fspath(name)
    if name == "-" or (os.path.exists(name) and not os.path.isdir(name)):
        return name
    folder, base = os.path.split(name)
    wanted = {base.casefold(), (base + suffix).casefold()}
    try:
        entries = [entry for entry in os.listdir(folder or ".") if entry.casefold() in wanted]
    except (OSError, ValueError):
        return name
    found = sorted(path for entry in entries if os.path.isfile(path := os.path.join(folder, entry)))
    if len(found) > 1:
        raise InputError(f"could mean {' or '.join(found)}; give the exact name", file=name)
    return found[0] if found else name


def display_name(name: FileName) -> str:
    return "standard input" if name == "-" else os.fspath(name)


def reason_for(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error)


def same_file(first: FileName, second: FileName) -> bool:
    with suppress(OSError, ValueError):
        return os.path.samefile(first, second)
    return os.path.abspath(first) == os.path.abspath(second)


def is_stream(name: FileName) -> bool:
    """Return whether a name is a device, a pipe or an open descriptor, which is added to and not replaced."""
    return _descriptor_link(name) is not None or (os.path.exists(name) and not os.path.isfile(name))


def _descriptor_link(name: FileName) -> re.Match[str] | None:
    """Follow a name such as /dev/stdout as far as its descriptor, but not on to the file behind that."""
    path = os.path.abspath(name)
    for _ in range(_MOST_LINKS):
        folder = os.path.realpath(os.path.dirname(path))
        found = _DESCRIPTOR.fullmatch(os.path.join(folder, os.path.basename(path)))
        if found or not os.path.islink(path):
            return found
        path = os.path.join(folder, os.readlink(path))
    return None


def descriptor_of(name: FileName) -> int | None:
    """Return the descriptor of this process that a name stands for, if any."""
    link = _descriptor_link(name)
    return int(link["number"]) if link and link["process"] in (None, str(os.getpid())) else None


def equipment_file(name: str) -> Path:
    return data_file("equipment", name)


def data_file(folder: str, name: str) -> Path:
    """Return a table of data/, from the wheel or from a checkout."""
    package = Path(__file__).parent.parent
    shipped = package / "data" / folder / name
    return shipped if shipped.exists() else package.parent / "data" / folder / name

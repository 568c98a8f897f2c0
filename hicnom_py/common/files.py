"""Finding, reading and atomically replacing files, but never one that the run has read."""

import _thread
import io
import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import BinaryIO, NamedTuple

from hicnom_py.common.errors import InputError
from hicnom_py.common.foreign import foreign_format
from hicnom_py.common.text import decode

MOST_BYTES = 32 * 2**20
FileName = str | os.PathLike[str]
_DESCRIPTOR = re.compile(r"(?:/dev|/proc/(?P<process>[0-9]+)(?:/task/[0-9]+)?)/fd/(?P<number>[0-9]{1,9})")
_MOST_LINKS = 40
_LONGEST_NAME = 255
_PIECE_BYTES = 2**16
GLANCE_SECONDS = 0.1  # how often a wait looks for an interrupt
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


def read_piece() -> bytes:
    """Wait for standard input, and return what has arrived, or b"" at its end. An interrupt ends the wait.

    Python only notes a signal, and acts on it between instructions. One that comes just before a read
    blocks would therefore wait for the next line to be typed. So another thread does the read, and this
    one wakes now and then. That needs no ``select`` or alarm, which Windows lacks for consoles and pipes.
    """
    stream = sys.stdin.buffer
    if not isinstance(stream, io.BufferedReader):
        return stream.read(_PIECE_BYTES)  # a stand-in, held in memory
    outcome: list[bytes | Exception] = []
    # Bare threads and locks, because an interrupt can leave those of ``threading`` half changed.
    reading = _thread.allocate_lock()

    def read() -> None:
        try:
            # Unbuffered: Python cannot exit while a thread holds the buffer's lock.
            outcome.append(stream.raw.read(_PIECE_BYTES) or b"")
        except Exception as error:
            outcome.append(error)
        reading.release()

    reading.acquire()
    try:
        _thread.start_new_thread(read, ())
    except RuntimeError:  # the system has no thread to spare
        read()
    while not reading.acquire(timeout=GLANCE_SECONDS):
        pass
    if isinstance(outcome[0], Exception):
        raise outcome[0]
    return outcome[0]


def read_text(name: FileName, most_bytes: int | None = None) -> str:
    """Return a text file's contents, or standard input's for "-", in any common encoding."""
    file, most = display_name(name), most_bytes or MOST_BYTES
    try:
        if name == "-":
            if sys.stdin is None:
                raise OSError(0, "it is closed")
            data = _read_limited(sys.stdin.buffer, read_piece, file, most)
        else:
            _note_input(name)
            with open(name, "rb") as stream:
                # In pieces, because read(n) reserves n bytes however short the file is.
                data = _read_limited(stream, lambda: stream.read(2**16), file, most)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read it: {_reason(error)}", file=file) from None
    if problem := foreign_format(data):
        raise InputError(problem, file=file)
    text = decode(data)
    if "\0" in text:
        raise InputError("expected plain text, found binary data; save it as text", file=file)
    return text


def _read_limited(stream: BinaryIO, next_piece: Callable[[], bytes], file: str, most: int) -> bytes:
    size = 0
    with suppress(OSError):
        size = os.fstat(stream.fileno()).st_size
    data = bytearray()
    while max(size, len(data)) <= most:
        piece = next_piece()
        if not piece:
            return bytes(data)
        data += piece
    raise InputError(f"the file is larger than the limit of {most // 2**20} MB", file=file)


def _reason(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error)


def same_file(first: FileName, second: FileName) -> bool:
    with suppress(OSError, ValueError):
        return os.path.samefile(first, second)
    return os.path.abspath(first) == os.path.abspath(second)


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
        _note_input(os.path.join(folder, entry))


def allow_replacing(name: FileName) -> None:
    """Let this run replace a file that it reads, as an editor does."""
    if run := _run.get():
        run.revised.add(os.fspath(name))


def _note_input(name: FileName) -> None:
    if (run := _run.get()) and os.fspath(name) not in run.inputs:
        for output in run.outputs:
            _refuse_unless_revised(run, output, name)
        run.inputs.add(os.fspath(name))


def _note_output(name: FileName) -> None:
    if (run := _run.get()) and not is_stream(name):
        for source in run.inputs:
            _refuse_unless_revised(run, name, source)
        run.outputs.add(os.fspath(name))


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


def check_writable(name: FileName) -> None:
    """Raise, before the work is done, if a file could not be written or is an input. Nothing is changed."""
    with _writing(name):
        if (descriptor := _descriptor(name)) is not None:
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
    _note_output(name)


def _check_unlocked(target: Path) -> None:
    """Windows will not rename a file that is open, even to its own name. Illegal names fail here too."""
    with suppress(FileNotFoundError):
        target.stat()
        try:
            target.open("r+b").close()
            os.rename(target, target)
        except PermissionError:
            raise OSError(0, "it is open in another program, or protected; close it and try again") from None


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


def _descriptor(name: FileName) -> int | None:
    """Return the descriptor of this process that a name stands for, if any."""
    link = _descriptor_link(name)
    return int(link["number"]) if link and link["process"] in (None, str(os.getpid())) else None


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
        raise InputError(f"cannot write it: {_reason(error)}", file=os.fspath(name)) from None


@contextmanager
def replacing(name: FileName) -> Iterator[BinaryIO]:
    """Open a file that takes the place of ``name`` only if the block ends well."""
    check_writable(name)
    with _writing(name):
        if is_stream(name):
            descriptor = _descriptor(name)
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
            if run := _run.get():
                run.outputs.discard(os.fspath(name))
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


def equipment_file(name: str) -> Path:
    return data_file("equipment", name)


def data_file(folder: str, name: str) -> Path:
    """Return a table of data/, from the wheel or from a checkout."""
    package = Path(__file__).parent.parent
    shipped = package / "data" / folder / name
    return shipped if shipped.exists() else package.parent / "data" / folder / name

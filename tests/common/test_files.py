import io
import os
import sys
from pathlib import Path

import pytest

from hicnom_py.common.errors import InputError
from hicnom_py.common.files import find_file
from hicnom_py.common.guard import refuse_overwrite
from hicnom_py.common.reading import MOST_BYTES, read_text
from hicnom_py.common.writing import check_writable, replacing, write_text

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX links, modes and pipes")


@pytest.mark.parametrize("typed", ["CUT210.DAT", "cut210", "Cut210.dat", "CUT210"])
def test_find_file_allows_another_case_and_no_suffix(typed):
    os.makedirs("jobs/cut210")
    Path("jobs/CUT210.DAT").touch()
    assert os.path.samefile(find_file(Path("jobs", typed)), "jobs/CUT210.DAT")


@pytest.mark.skipif(sys.platform != "linux", reason="needs names that differ only in case")
def test_find_file_does_not_choose_between_two():
    Path("A.DAT").touch()
    Path("a.dat").touch()
    assert find_file("a.dat") == "a.dat"
    with pytest.raises(InputError, match=r"could mean A\.DAT or a\.dat"):
        find_file("a")


@pytest.mark.parametrize(
    "name", ["absent", "no/folder", ".", "", "a\0b", "x" * 5000], ids=lambda n: repr(n[:9])
)
def test_a_file_that_cannot_be_read(name):
    with pytest.raises(InputError, match="cannot read it"):
        read_text(find_file(name))


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO("é\n".encode("utf-16"))))
    assert read_text(find_file("-")) == "é\n"
    monkeypatch.setattr(sys, "stdin", None)
    with pytest.raises(InputError, match="standard input: cannot read it"):
        read_text("-")


def test_binary_data_is_named():
    Path("noise").write_bytes(bytes(range(256)))
    with pytest.raises(InputError, match="binary data"):
        read_text("noise")


def test_the_size_limit_holds_for_files_and_pipes(monkeypatch):
    Path("big").write_bytes(b" " * MOST_BYTES)
    assert len(read_text("big")) == MOST_BYTES
    os.truncate("big", MOST_BYTES + 1)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b" " * (MOST_BYTES + 1))))
    for name in ("big", "-"):
        with pytest.raises(InputError, match="limit of 32 MB"):
            read_text(name)


@pytest.mark.parametrize("failure", [KeyboardInterrupt(), OSError(28, "No space left on device")])
def test_a_failed_write_leaves_the_old_file_and_no_draft(failure):
    Path("A.DAT").write_text("old")
    with pytest.raises((KeyboardInterrupt, InputError)), replacing("A.DAT") as stream:
        stream.write(b"new")
        stream.flush()
        assert Path("A.DAT").read_text() == "old"
        raise failure
    assert (os.listdir(), Path("A.DAT").read_text()) == (["A.DAT"], "old")


@pytest.mark.parametrize("name", ["no/folder/A.DAT", ".", "", "a\0b"], ids=repr)
def test_a_file_that_cannot_be_written(name):
    with pytest.raises(InputError, match="cannot write it"):
        write_text(name, "new")
    assert os.listdir() == []


def test_a_read_only_file_is_not_replaced(monkeypatch):
    Path("A.DAT").write_text("old")
    monkeypatch.setattr(os, "access", lambda *_: False)
    with pytest.raises(InputError, match="read-only"):
        write_text("A.DAT", "new")
    assert Path("A.DAT").read_text() == "old"


def test_a_backup_is_kept_only_of_different_contents():
    assert write_text("A.DAT", "one", backup=True) is None
    assert write_text("A.DAT", "two", backup=True) == "A.BAK"
    assert write_text("A.DAT", "two", backup=True) is None
    assert write_text("A.DAT", "three") is None
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"A.DAT": "three", "A.BAK": "one"}


def test_a_backup_never_takes_the_name_of_its_file():
    Path("A.bak").write_text("old")
    assert write_text("A.bak", "new", backup=True) == "A.bak.BAK"
    assert Path("A.bak.BAK").read_text() == "old"


def contents():
    return {path.name: path.read_text() for path in Path().iterdir() if path.is_file()}


def test_no_backup_is_replaced_or_repeated():
    kept = [write_text("A.DAT", text, backup=True) for text in ("a", "b", "c", "a", "b", "d")]
    assert kept == [None, "A.BAK", "A.2.BAK", "A.3.BAK", "A.BAK", "A.2.BAK"]
    os.remove("A.2.BAK")
    assert write_text("A.DAT", "e", backup=True) == "A.4.BAK"
    assert contents() == {"A.DAT": "e", "A.BAK": "a", "A.3.BAK": "c", "A.4.BAK": "d"}


@pytest.mark.parametrize("make", [os.mkdir, pytest.param(lambda n: os.symlink("A.DAT", n), marks=posix_only)])
def test_a_backup_passes_over_a_name_that_is_taken(make):
    Path("A.DAT").write_text("old")
    make("A.BAK")
    assert write_text("A.DAT", "new", backup=True) == "A.2.BAK"
    assert Path("A.2.BAK").read_text() == "old"


def refuse(*_):
    raise PermissionError(13, "Access is denied")


def test_a_file_stays_if_its_backup_fails(monkeypatch):
    Path("A.DAT").write_text("old")
    monkeypatch.setattr(os, "replace", refuse)
    with pytest.raises(InputError, match=r"A\.BAK: cannot write it"):
        write_text("A.DAT", "new", backup=True)
    assert contents() == {"A.DAT": "old"}


def test_checking_an_output_changes_nothing():
    Path("A.DAT").write_text("old")
    before = os.stat("A.DAT").st_mtime_ns
    for name in ("A.DAT", "B.DAT", os.devnull):
        check_writable(name)
    for name in ("no/A.DAT", "A.DAT/B.DAT", ".", "", "x" * 300):
        with pytest.raises(InputError, match="cannot write it"):
            check_writable(name)
    assert (contents(), os.stat("A.DAT").st_mtime_ns) == ({"A.DAT": "old"}, before)


def test_a_file_that_windows_has_locked(monkeypatch):
    Path("A.csv").write_text("old")
    if sys.platform != "win32":
        monkeypatch.setattr(os, "rename", refuse)
    with open("A.csv"), pytest.raises(InputError, match="open in another program"):
        check_writable("A.csv")


@pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")
@pytest.mark.parametrize("name", ["/dev/fd/{}", "/proc/self/fd/{}", "/proc/thread-self/fd/{}", "link"])
@pytest.mark.parametrize("mode", ["ab", "wb"])
def test_a_descriptor_is_written_where_it_stands(name, mode):
    with open("log", mode, buffering=0) as log:
        os.symlink(f"/dev/fd/{log.fileno()}", "link")
        log.write(b"before ")
        assert write_text(name.format(log.fileno()), "new", backup=True) is None
        log.write(b" after")
    assert contents() == {"log": "before new after"}
    with open("log") as log, pytest.raises(InputError, match="cannot write it"):
        check_writable(name.format(log.fileno()))


@posix_only
def test_links_and_modes_survive():
    Path("real").write_text("old")
    os.chmod("real", 0o640)
    os.symlink("real", "link")
    write_text("link", "new")
    assert (Path("real").read_text(), os.stat("real").st_mode & 0o777) == ("new", 0o640)
    with pytest.raises(InputError, match="this is the input file"):
        refuse_overwrite("link", "./real")
    refuse_overwrite("other", "real")


@posix_only
def test_a_pipe_is_written_not_replaced():
    os.mkfifo("pipe")
    with open(os.open("pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as far_end:
        write_text("pipe", "new")
        assert far_end.read() == b"new"

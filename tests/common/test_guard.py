"""No run replaces a file that it reads, and a full disk leaves the old output whole."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from hicnom_py.common.errors import InputError
from hicnom_py.common.guard import allow_replacing, guarding_inputs, protect
from hicnom_py.common.reading import read_text
from hicnom_py.common.writing import check_writable, write_text
from hicnom_py.gis.read.layers import read_layers
from tests.support import ROOT

TASK = ROOT / "examples/WIDENING.DAT"
POSIX = pytest.mark.skipif(sys.platform == "win32", reason="it needs links or a limit on file size")
FULL_DISK = """
import resource, sys
from hicnom_py.__main__ import main
resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200))
sys.exit(main())
"""


def refused():
    return pytest.raises(InputError, match="this is the input file")


@POSIX
@pytest.mark.parametrize("output", ["in.csv", "IN.CSV", "sub/../in.csv", "soft.csv", "hard.csv"])
def test_an_input_is_kept_under_any_name_whichever_comes_first(output):
    Path("in.csv").write_text("old")
    os.mkdir("sub")
    os.symlink("in.csv", "soft.csv")
    os.link("in.csv", "hard.csv")
    with guarding_inputs():
        read_text("in.csv")
        with refused():
            write_text(output, "new", backup=True)
    with guarding_inputs():
        check_writable(output)
        with refused():
            read_text("in.csv")
    assert Path("in.csv").read_text() == "old"


@pytest.mark.parametrize(("layer", "side"), [("a.shp", "a.DBF"), ("A.CSV", "a.prj"), ("a.png", "a.pgw")])
def test_a_named_layer_keeps_its_side_files(layer, side):
    Path(side).write_text("old")
    with guarding_inputs():
        protect(layer)
        write_text("a.html", "unrelated")
        with refused():
            write_text(side, "new")


def test_a_workbook_that_was_read_is_kept():
    from openpyxl import Workbook

    book = Workbook()
    for row in (["x", "y"], [1000, 2000]):
        book.active.append(row)
    book.save("site.xlsx")
    with guarding_inputs():
        read_layers("site.xlsx")
        with refused():
            check_writable("site.xlsx")


def test_a_file_is_replaced_on_purpose_or_by_a_later_run():
    Path("a.dat").write_text("1")
    with guarding_inputs():
        allow_replacing("a.dat")
        write_text("a.dat", read_text("a.dat") + "2")
    with guarding_inputs():
        text = read_text("a.dat")
    write_text("a.dat", text + "3")
    assert Path("a.dat").read_text() == "123"


def test_a_command_is_guarded(hicnom):
    deck = (ROOT / "examples/noise1.dat").read_bytes()
    Path("deck.asc").write_bytes(deck)
    status, _, err = hicnom("noise1", "DECK.ASC", "--plot", "deck.asc")
    assert status == 2 and "this is the input file" in err
    assert Path("deck.asc").read_bytes() == deck


@POSIX
@pytest.mark.parametrize("name", ["m.asc", "m.csv", "m.tif", "m.geojson", "m.dxf", "m.gpkg", "m.png"])
def test_a_full_disk_leaves_the_old_map(name):
    if name == "m.gpkg":
        pytest.importorskip("pyogrio")
    Path(name).write_text("old")
    command = [sys.executable, "-B", "-c", FULL_DISK, "map", TASK, "--output", name, "--step", "50"]
    done = subprocess.run(
        command, capture_output=True, text=True, env={**os.environ, "PYTHONPATH": str(ROOT)}
    )
    assert done.returncode == 2 and f"{name}: cannot write it" in done.stderr, done.stderr
    assert os.listdir() == [name] and Path(name).read_text() == "old"

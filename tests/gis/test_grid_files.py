"""Opening elevation grids. The expected cells are those that each test writes."""

from pathlib import Path

import pytest

from hicnom_py.common.errors import InputError
from hicnom_py.common.guard import guarding_inputs
from hicnom_py.common.writing import write_text
from hicnom_py.gis.read.grids import open_ascii, open_geotiff


def grid_of(cells):
    Path("dem.asc").write_text(f"ncols 3\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 2,5\n{cells}\n")
    return open_ascii("dem.asc")


def test_a_comma_is_a_decimal_mark():
    grid = grid_of("1,125 -0,5 1.125")
    assert (grid.dx, grid.read(range(1), range(3)).tolist()) == (2.5, [[1.125, -0.5, 1.125]])


def test_a_thousands_separator_is_refused():
    with pytest.raises(InputError, match="expected a number in the grid"):
        grid_of("1,125.5 1,126 999").read(range(1), range(3))


@pytest.mark.parametrize("output", ["dem.asc", "dem.prj"])
def test_an_ascii_grid_is_never_written_over(output):
    Path("dem.prj").touch()
    with guarding_inputs():
        grid_of("1 2 3")
        with pytest.raises(InputError, match="this is the input file"):
            write_text(output, "")


def test_a_geotiff_is_never_written_over():
    Path("dem.tif").write_text("damaged")
    with guarding_inputs():
        with pytest.raises(InputError):
            open_geotiff("dem.tif")
        with pytest.raises(InputError, match="this is the input file"):
            write_text("dem.tif", "")

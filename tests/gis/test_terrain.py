"""The ground is a plane, or is worked by hand."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from hicnom_py.common.errors import InputError
from hicnom_py.gis.read import grids
from hicnom_py.site import terrain
from hicnom_py.site.terrain import ground, on_site_axes, read_terrain
from tests.gis.drawings import EAST, NORTH, PLANE, UTM, at, geojson, slope, write, write_grid

X, Y = np.array([-43.0, 0, 61.5]), np.array([12.0, -70, 33])


@pytest.mark.parametrize("file", ["dem.asc", "dem.tif"])
def test_only_the_window_is_read(file, monkeypatch):
    monkeypatch.setattr(grids, "_PIECE", 101)  # so that pieces end inside numbers and rows
    grid = read_terrain(write_grid(file), UTM, "metres", (EAST - 43, NORTH - 70, EAST + 62, NORTH + 33))
    assert grid.z.size < 16 * 16
    assert grid.elevations(EAST + X, NORTH + Y) == pytest.approx(slope(X, Y), abs=1e-4)


def test_a_grid_in_metres_gives_feet_on_a_state_plane():
    x, y = at(X, Y, PLANE)
    box = (x.min(), y.min(), x.max(), y.max())
    grid = read_terrain(write_grid("dem.tif"), PLANE, "feet", box)
    assert grid.elevations(x, y) == pytest.approx(slope(X, Y) / 0.3048, abs=1e-3)
    nodes = replace(on_site_axes(grid, "feet", box), original=None)
    assert nodes.elevations(x, y) == pytest.approx(slope(X, Y) / 0.3048, abs=1e-3)


@pytest.mark.parametrize(("x", "said"), [(9, "in a hole"), (201, "outside")])
def test_a_place_with_no_ground_is_named(x, said):
    grid = read_terrain(write_grid("dem.asc", None, hole=True), "", "metres")
    assert grid.elevations([15, 200], [5, 5]) == pytest.approx([slope(15, 5), slope(195, 5)])
    with pytest.raises(InputError, match=f"dem.asc: house 1, at {x}, 5, is {said}"):
        ground(grid, [50, x], [5, 5], "house {}".format)


def test_a_grid_that_is_cut_short_or_too_large_is_refused(monkeypatch):
    Path("dem.asc").write_text("ncols 2\nnrows 2\nxllcenter 0\nyllcenter 0\ncellsize 1\n1 2\n3\n")
    with pytest.raises(InputError, match="2 rows of 2 values, found 3"):
        read_terrain("dem.asc", "", "feet")
    monkeypatch.setattr(terrain, "MOST_CELLS", 3)
    with pytest.raises(InputError, match="limit of 3"):
        read_terrain("dem.asc", "", "feet")


def test_triangles_keep_to_a_long_ridge_between_near_points():
    ridge = ("LineString", [(0, 0, 10), (1000, 0, 10)], {})
    feet = [("Point", (500, y, 0), {}) for y in (-20, 20)]
    mesh = read_terrain(geojson("dem.geojson", ridge, *feet), "", "feet")
    assert mesh.elevations([500, 500, 500], [0, 10, 21]) == pytest.approx([10, 5, np.nan], nan_ok=True)


def test_contours_may_have_their_elevation_in_a_field():
    write("dem.shp", ["LINESTRING (0 0, 0 100)", "LINESTRING (40 0, 40 100)"], ELEV=[100.0, 104.0])
    assert read_terrain("dem.shp", UTM, "metres").elevations(EAST + 10, NORTH + 50) == pytest.approx(101)

"""Binary geometry, packed by hand as OGC Simple Features 1.2.1, section 8.2, lays it out."""

import struct

import pytest

from hicnom_py.gis.read.well_known import binary_shapes


def test_a_triangulated_surface_gives_its_triangles():
    corners = [0, 0, 1, 1, 0, 2, 0, 1, 3]
    triangle = struct.pack("<BIII12d", 1, 1017, 1, 4, *corners, *corners[:3])
    [(kind, part)] = binary_shapes(struct.pack("<BII", 1, 1016, 1) + triangle)
    assert (kind, list(part.vertices)) == ("polygon", corners)


def test_a_line_of_one_point_is_kept_beside_its_neighbours():
    short, whole = struct.pack("<BII3d", 1, 1002, 1, 5, 6, 7), struct.pack(">BII6d", 0, 1002, 2, *range(6))
    shapes = binary_shapes(struct.pack("<BII", 1, 1005, 2) + short + whole)
    assert [(kind, list(part.vertices)) for kind, part in shapes] == [
        ("line", [5, 6, 7]),
        ("line", [0, 1, 2, 3, 4, 5]),
    ]


def test_an_open_ring_and_a_hole_of_one_point_are_kept():
    corners = [0, 0, 1, 9, 0, 2, 0, 9, 3]
    [(kind, part)] = binary_shapes(struct.pack("<BIII9dI3d", 1, 1003, 2, 3, *corners, 1, 2, 2, 2))
    assert (kind, list(part.vertices), [list(hole) for hole in part.holes]) == (
        "polygon",
        corners,
        [[2, 2, 2]],
    )


def test_a_curve_is_refused():
    with pytest.raises(ValueError, match="8"):
        binary_shapes(struct.pack("<BII6d", 1, 8, 3, 0, 0, 1, 1, 2, 0))

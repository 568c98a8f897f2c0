"""Binary geometry, packed by hand as OGC Simple Features 1.2.1, section 8.2, lays it out."""

import struct

from hicnom_py.gis.read.well_known import binary_shapes


def test_a_triangulated_surface_gives_its_triangles():
    corners = [0, 0, 1, 1, 0, 2, 0, 1, 3]
    triangle = struct.pack("<BIII12d", 1, 1017, 1, 4, *corners, *corners[:3])
    [(kind, part)] = binary_shapes(struct.pack("<BII", 1, 1016, 1) + triangle)
    assert (kind, list(part.vertices)) == ("polygon", corners)

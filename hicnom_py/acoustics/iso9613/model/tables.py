"""What the loops read, and the arrays that they work in. ``columns`` names their columns."""

from typing import NamedTuple

import numpy as np

from hicnom_py.acoustics.iso9613.compiling.loops import Array
from hicnom_py.acoustics.iso9613.equations import BANDS
from hicnom_py.acoustics.iso9613.model.columns import FIRST_BAND, STAGES, TALLIES, TERMS
from hicnom_py.acoustics.iso9613.model.shapes import Shapes

MOST_CORNERS = 1024  # of one lateral path
MOST_ELEMENTS = 8192  # of one line


class Terrain(NamedTuple):
    """A grid whose first row is its southmost, or triangles, or neither. NaN is a hole."""

    grid: Array
    metres: float  # in one unit of the grid's elevations
    west: float
    south: float
    dx: float
    dy: float
    triangles: Shapes


class Site(NamedTuple):
    terrain: Terrain
    obstacles: Shapes  # the barriers' sections, then the buildings. Z is the top; outside is on the right.
    sections: int
    solids: int  # the sections and buildings. The shapes after them close the gaps between what abuts.
    reflectors: Shapes  # each face that reflects, on its right
    faces: Array  # a row for each of the reflectors
    ground_areas: Shapes  # Z is the ground factor
    ground_factor: float
    alternative: bool
    air_db_per_m: Array
    c0: float
    designing: bool = False  # a barrier then screens no ray that passes above it


class Work(NamedTuple):
    """How closely to work, and room to do it in. Each thread has its own."""

    tolerance: float  # an element is divided no further once that moves the sum by less than this fraction
    negligible: float  # nor if it brings less than this fraction of the sound so far
    narrowest: float  # the least angle between shadow boundaries [rad]
    in_sum: bool  # whether only the sum of all the parts need be right
    lmax: bool  # whether to search for the loudest position of a machine
    explain: bool  # whether to fill ``stages``

    seen: Array  # these two are for searches of the index
    found: Array
    joined_seen: Array  # and these for finding what abuts, which goes on within such a search
    joined_found: Array
    joined: Array
    is_joined: Array
    faces_found: Array
    marks: Array  # the ground and the top edges on a ray's profile
    top: Array  # the path over the top
    corners: Array  # of a lateral path
    borders: Array  # fractions of a leg at which the ground factor may change
    boundaries: Array  # fractions of a line at which shadows and reflections begin and end
    elements: Array  # of a line
    strips: Array  # the elements of a triangle
    terms: Array  # (TERMS, bands): the attenuation factors of the last ray
    spectrum: Array  # (2, bands): the piece's powers, unweighted and A-weighted
    sums: Array  # (3, bands): the intensity from the last point, line and triangle
    stages: Array  # (STAGES, bands)
    tally: Array
    useful: Array  # (obstacles,): whether each has screened or reflected anything


class Accuracy(NamedTuple):
    tolerance: float
    negligible: float
    narrowest: float
    in_sum: bool


FOR_TABLES = Accuracy(0.001, 1e-5, 1e-4, False)
FOR_SEARCHES = Accuracy(0.003, 0.01, 0.001, True)
FOR_MAPS = Accuracy(0.01, 0.03, 0.004, True)


def new_work(site: Site, accuracy: Accuracy, *, lmax: bool = False, explain: bool = False) -> Work:
    """Memory that is never written costs nothing, so each table has room for the worst case."""
    layers = site.obstacles, site.reflectors, site.ground_areas, site.terrain.triangles
    shapes = max(len(layer.boxes) for layer in layers) + 1
    marks = 2 * (len(site.obstacles.edges) + len(site.terrain.triangles.edges) + sum(site.terrain.grid.shape))
    return Work(
        *accuracy,
        lmax,
        explain,
        seen=np.zeros(shapes, np.int64),
        found=np.zeros(shapes, np.int64),
        joined_seen=np.zeros(shapes, np.int64),
        joined_found=np.zeros(shapes, np.int64),
        joined=np.zeros(shapes, np.int64),
        is_joined=np.zeros(shapes, np.int64),
        faces_found=np.zeros(shapes, np.int64),
        marks=np.zeros((2 * marks + 8, 4)),
        top=np.zeros((marks + 8, 2)),
        corners=np.zeros((MOST_CORNERS, 3)),
        borders=np.zeros((len(site.ground_areas.edges) + 2, 1)),
        boundaries=np.zeros((2 * (len(site.obstacles.boxes) + len(site.reflectors.boxes)) + 2, 1)),
        elements=np.zeros((MOST_ELEMENTS, FIRST_BAND + BANDS)),
        strips=np.zeros((MOST_ELEMENTS, FIRST_BAND + BANDS)),
        terms=np.zeros((TERMS, BANDS)),
        spectrum=np.zeros((2, BANDS)),
        sums=np.zeros((3, BANDS)),
        stages=np.zeros((STAGES, BANDS)),
        tally=np.zeros(TALLIES),
        useful=np.zeros(len(site.obstacles.boxes) + 1, np.int64),
    )

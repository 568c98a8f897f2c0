"""The bases that a ground elevation can have, in their order, and the usual heights above the ground.

1. What the user gave: a GROUND note or field, or a Z less its HEIGHT.
2. The terrain.
3. Failing both, what the rest of the site implies: see ``site.ground``. While a job is being typed there is
   no rest of the site yet, and the ground is at 0.

This part needs no numpy, so that hinput can use it.
"""

from enum import Enum
from typing import NamedTuple

from hicnom_py.task.model import RECEIVER_HEIGHT

# Taken where there is no HEIGHT note. Most machines of the catalogue are 6 ft high.
USUAL_HEIGHT = {"source": {"feet": 6.0, "metres": 2.0}, "receiver": RECEIVER_HEIGHT}


class Basis(Enum):
    GIVEN = "as given"
    TERRAIN = "from the terrain"
    INFERRED = "inferred"
    ZERO = "at 0, with no elevation or --terrain given"


class GroundLine(NamedTuple):
    """The ground elevation under each vertex of something. It is NaN where a terrain has none."""

    elevations: list[float]
    basis: Basis
    inferred_from: str = ""


def ground_line(vertices: int, given: list[float] | None, terrain: list[float] | None) -> GroundLine:
    """Return the ground that was given, or else the terrain, or else 0."""
    if given:
        return GroundLine(given, Basis.GIVEN)
    if terrain:
        return GroundLine(terrain, Basis.TERRAIN)
    return GroundLine([0.0] * vertices, Basis.ZERO)

"""Where the acoustics of the two methods differ, and how a report describes them."""

import math
from typing import NamedTuple


class MethodRules(NamedTuple):
    decade_db: float  # barrier loss gained for each tenfold Fresnel number above 1
    most_loss_db: float
    first_barrier_only: bool  # else each ray takes the section with the largest path difference
    compare_each_ray: bool  # else shielded and open sound are compared once for a whole segment
    screens_octaves: bool  # a source with a spectrum is screened band by band, not at its one frequency
    area_strips: int  # 0 integrates over the whole quadrilateral
    description: str
    screens_below_sight_line: bool = True  # as the curve has it, by up to 5 dB. A design takes none of that.


RULES = {
    "1981": MethodRules(
        decade_db=1.0,  # a slip for Maekawa's 10, which the printed barrier run depends on
        most_loss_db=math.inf,
        first_barrier_only=True,
        compare_each_ray=False,
        screens_octaves=False,
        area_strips=11,
        description="The 1981 method reproduces the original program. It uses only the first barrier in the "
        "file that crosses a source's rays, credits a tall barrier with little more than 13 dB, and divides "
        "an area into 11 strips. Each source is screened at one frequency.",
    ),
    "corrected": MethodRules(
        decade_db=10.0,
        most_loss_db=20.0,
        first_barrier_only=False,
        compare_each_ray=True,
        screens_octaves=True,
        area_strips=0,
        description="The corrected method gives each ray the loss of its most effective barrier section, up "
        "to 20 dB, and spreads an area's sound evenly over it. A source with a spectrum is screened band by "
        "band: each octave's fraction of the A-weighted energy takes the loss at its own frequency. Any "
        "other source is screened at its one frequency.",
    ),
}
DESCRIPTION = (
    "Levels follow the highway construction noise model of EPA 550/9-81-314-B (1981): A-weighted Leq over "
    "the working day from point, line and area sources, with spreading in plan, one excess attenuation for "
    "all the ground, and barrier loss from Maekawa's curve."
)
CAVEAT = (
    "The model has no reflections, terrain, buildings, air absorption or wind. Against "
    "the seven field measurements of 1981, five predictions were within 2.5 dB, one was 5.1 dB low and one "
    "was 9.9 dB high."
)

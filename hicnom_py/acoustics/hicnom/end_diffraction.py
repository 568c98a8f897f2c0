"""End diffraction, which the methods leave out: the sound round a wall's ends and through its low sections.

An attenuation factor is the fraction of a ray's intensity that passes. For each wall that a ray crosses, with
G the factor of open ground and T the factor over the top,

    factor = G - c (G - min(T, G)) + E(left flank) + E(right flank),   at most G
    E      = the greatest, over the flank's points V, of S(V) x (c - c(V))

S is the factor round V (see ``paths.flanks``). c, from 0 to 1, is how much of the gap between the wall's
base and the line of sight the wall closes, and it is 0 past a tip. So a wall that breaks the line of sight
passes T + S(left tip) + S(right tip), and one of no height takes nothing. A ray has the least factor of any
wall that it crosses. Each octave of a spectrum is a ray of its own. This rule is ours:
the report has only T.

In a design, c is 0 wherever the top is below the line of sight, at the crossing and along the flanks.
"""

from typing import NamedTuple

import numpy as np

from hicnom_py.acoustics.hicnom.diffraction import path_difference, transmission
from hicnom_py.acoustics.hicnom.layout.scene import PlanScene
from hicnom_py.acoustics.hicnom.paths.crossings import TRACING_RULES, Crossings, Sampling, Tracer
from hicnom_py.acoustics.hicnom.rules import MethodRules
from hicnom_py.geometry.arrays import Floats, Indices
from hicnom_py.task.model import Task

_NUDGE_FT = 1e-4
# Where the base is near the line of sight or above it, a wall must still be this high to count in full.
_LEAST_GAP_FT = 3.0
_KERB_FT = 0.1  # outside a design, any wall higher than this keeps all the credit that the method gives it


class AttenuationFactors(NamedTuple):
    """What passes at each crossing, and how that changes with the heights that it depends on."""

    by_method: Floats
    over_top: Floats  # T
    closed: Floats  # c
    in_all: Floats
    slope: Floats  # with the top at the crossing [1/ft]
    flank_points: Indices  # (2, crossings)
    flank_slopes: Floats  # with the tops of those points


def attenuation_factors(
    scene: PlanScene, crossings: Crossings, tops_ft: Floats, lowest: Indices, designing: bool
) -> AttenuationFactors:
    """Return the factors at each crossing. ``lowest`` is ``Flanks.lowest_points`` for these tops."""
    wall, along, ground, flanks = (
        crossings.wall,
        crossings.along,
        crossings.over_ground,
        crossings.round_flanks,
    )
    to_wall, to_source, fresnel_per_ft = crossings.to_wall, crossings.to_source, crossings.fresnel_per_ft
    receiver_z, source_height = crossings.receiver_z, crossings.source_height
    point, bases = scene.wall_points[wall], scene.barrier_bases
    top = tops_ft[point] + (tops_ft[point + 1] - tops_ft[point]) * along
    over_top, nudged = (
        transmission(
            path_difference(to_wall, z - receiver_z, to_source, source_height) * fresnel_per_ft, TRACING_RULES
        )
        for z in (top, top + _NUDGE_FT)
    )
    by_method = np.minimum(over_top, ground)

    height = top - bases[point]
    to_sight_line = receiver_z + source_height * to_wall / to_source - bases[point]
    gap = np.maximum(to_sight_line, _LEAST_GAP_FT)
    least_height = to_sight_line if designing else np.zeros(len(gap))  # that closes anything
    closed = np.where(height < least_height, 0, np.clip(height / gap, 0, 1))
    credit = closed if designing else np.clip(height / _KERB_FT, 0, 1)

    closed_there = np.zeros(flanks.shape)
    heights_there = np.maximum(tops_ft - bases, 0)[lowest][..., wall]
    np.divide(heights_there, gap, out=closed_there[:, :-1], where=heights_there >= least_height)
    through_slots = np.maximum(closed - closed_there, 0, out=closed_there)
    through_slots *= flanks
    slot = through_slots.argmax(axis=1)[:, None]
    round_ends, round_flank = (
        np.take_along_axis(values, slot, 1)[:, 0] for values in (through_slots, flanks)
    )
    in_all = np.minimum(ground - credit * (ground - by_method) + round_ends.sum(axis=0), ground)

    round_flank = round_flank * (round_ends > 0) * (in_all < ground)
    closing = (
        ((least_height <= height) & (height < gap)) / gap * (round_flank.sum(axis=0) - (ground - by_method))
    )
    slope = closing + closed * (np.minimum(nudged, ground) - by_method) / _NUDGE_FT
    inner = np.minimum(slot[:, 0], lowest.shape[1] - 1)
    flank_points = lowest[np.arange(2)[:, None], inner, wall]
    flank_slopes = np.where(slot[:, 0] == inner, -round_flank / gap, 0)
    return AttenuationFactors(by_method, over_top, closed, in_all, slope, flank_points, flank_slopes)


def end_diffraction_intensities(
    task: Task, rules: MethodRules, points: Floats, sampling: Sampling, *, designing: bool
) -> Floats:
    """Return the intensity (points,) that end diffraction adds to the method's, at the task's tops."""
    tracer = Tracer(task, sampling, rules)
    tops_ft, extra = tracer.scene.barrier_points[2], np.zeros(len(points))
    lowest = tracer.flanks.lowest_points(tops_ft - tracer.scene.barrier_bases)
    for crossings in tracer.trace(points):
        factors = attenuation_factors(tracer.scene, crossings, tops_ft, lowest, designing)
        first = np.flatnonzero(crossings.starts_ray)
        added = np.minimum.reduceat(factors.in_all, first) - np.minimum.reduceat(factors.by_method, first)
        np.add.at(extra, crossings.receiver[first], crossings.weight[first] * added)
    return extra

"""The sound that the methods overlook: round a wall's ends, and through its low places.

For each wall that a ray crosses, with G the share that open ground passes and T the share over the top,

    share = G - c (G - min(T, G)) + the leak of the left arm + the leak of the right arm,   at most G
    leak  = the greatest, over the arm's points V, of S(V) x (c - c(V))

S is the share that passes round V (see ``ends``). c, from 0 to 1, is how much of the gap between the wall's
foot and the line of sight the wall closes, and it is 0 past a tip. So a wall that breaks the line of sight
passes T + S(left tip) + S(right tip), and one of no height takes nothing. A ray has the least share of any
wall that it crosses. This rule is ours: the report has only T.
"""

from typing import NamedTuple

import numpy as np

from hicnom_py.acoustics.hicnom.crossings import TRACING_RULES, Crossings, Sampling, Tracer
from hicnom_py.acoustics.hicnom.diffraction import path_difference, transmission
from hicnom_py.acoustics.hicnom.scene import Scene
from hicnom_py.geometry.arrays import Floats, Indices
from hicnom_py.task.model import Task

_NUDGE_FT = 1e-4
# Where the foot is near the line of sight or above it, a wall must still be this high to count in full.
_LEAST_GAP_FT = 3.0
_KERB_FT = 0.1  # outside a design, any wall higher than this keeps all the credit that the method gives it


class Shares(NamedTuple):
    """What passes at each crossing, and how that changes with the heights that it depends on."""

    by_method: Floats
    over_top: Floats  # T
    closed: Floats  # c
    in_all: Floats
    slope: Floats  # with the top at the crossing [1/ft]
    leak_points: Indices  # (2, crossings)
    leak_slopes: Floats  # with the tops of those points


def passing_shares(
    scene: Scene, crossings: Crossings, tops_ft: Floats, lowest: Indices, designing: bool
) -> Shares:
    """Apply this module's rule. ``lowest`` is what ``Arms.lowest_points`` gives for these tops."""
    _, _, wall, along, _, ground, fresnel_per_ft, ear_z, to_wall, to_source, source_height, arms = crossings
    point, feet = scene.wall_points[wall], scene.barrier_feet
    top = tops_ft[point] + (tops_ft[point + 1] - tops_ft[point]) * along
    over_top, nudged = (
        transmission(
            path_difference(to_wall, z - ear_z, to_source, source_height) * fresnel_per_ft, TRACING_RULES
        )
        for z in (top, top + _NUDGE_FT)
    )
    by_method = np.minimum(over_top, ground)

    height = top - feet[point]
    gap = np.maximum(ear_z + source_height * to_wall / to_source - feet[point], _LEAST_GAP_FT)
    closed = np.clip(height / gap, 0, 1)
    credit = closed if designing else np.clip(height / _KERB_FT, 0, 1)

    closed_there = np.zeros(arms.shape)
    np.divide(np.maximum(tops_ft - feet, 0)[lowest][..., wall], gap, out=closed_there[:, :-1])
    leaks = np.maximum(closed - closed_there, 0, out=closed_there)
    leaks *= arms
    slot = leaks.argmax(axis=1)[:, None]
    leak, round_arm = (np.take_along_axis(values, slot, 1)[:, 0] for values in (leaks, arms))
    in_all = np.minimum(ground - credit * (ground - by_method) + leak.sum(axis=0), ground)

    round_arm = round_arm * (leak > 0) * (in_all < ground)
    closing = (height < gap) / gap * (round_arm.sum(axis=0) - (ground - by_method))
    slope = closing + closed * (np.minimum(nudged, ground) - by_method) / _NUDGE_FT
    inner = np.minimum(slot[:, 0], lowest.shape[1] - 1)
    leak_points = lowest[np.arange(2)[:, None], inner, wall]
    leak_slopes = np.where(slot[:, 0] == inner, -round_arm / gap, 0)
    return Shares(by_method, over_top, closed, in_all, slope, leak_points, leak_slopes)


def overlooked_intensities(task: Task, places: Floats, sampling: Sampling, *, designing: bool) -> Floats:
    """Return the intensity (places,) that this module's rule adds to the method's, at the task's tops."""
    tracer = Tracer(task, sampling)
    tops_ft, extra = tracer.scene.barrier_points[2], np.zeros(len(places))
    lowest = tracer.arms.lowest_points(tops_ft - tracer.scene.barrier_feet)
    for crossings in tracer.trace(places):
        shares = passing_shares(tracer.scene, crossings, tops_ft, lowest, designing)
        first = np.flatnonzero(crossings.starts_ray)
        added = np.minimum.reduceat(shares.in_all, first) - np.minimum.reduceat(shares.by_method, first)
        np.add.at(extra, crossings.receiver[first], crossings.weight[first] * added)
    return extra

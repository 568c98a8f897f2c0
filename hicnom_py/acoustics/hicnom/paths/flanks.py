r"""The paths round a wall's ends and through its low sections, which neither method has.

                 source
                 / : \            From the point where a ray crosses a wall, two *flanks* run along the wall,
        tip o===+==x==+===o tip   and on through any barrier that abuts it. A flank ends at the wall's tip,
                 \ : /            or where it comes back across the ray, as at a corner that the ray clips.
                receiver

A path that passes a flank at one of its points must also clear the points before it. So its path-length
difference is at least

    delta = the greatest |QV| + |VR| - |QR| over the flank's points V so far, in 3-D round a vertical edge

and Maekawa's curve gives its attenuation factor, with no upper limit on the loss.
"""

import math
from itertools import product

import numpy as np

from hicnom_py.acoustics.hicnom.diffraction import transmission
from hicnom_py.acoustics.hicnom.layout.scene import PlanScene
from hicnom_py.acoustics.hicnom.rules import RULES
from hicnom_py.geometry.arrays import Flags, Floats, Indices, cross

_ABUTTING_FT = 1.0
_NO_LIMIT = RULES["corrected"]._replace(most_loss_db=math.inf)
# A flank's first points have a slot each. Further on, a slot stands for several, and has the lowest one's
# height at the nearest one's position, which can only overstate the sound.
_SINGLE_SLOTS, _GROWTH = 8, 1.5


class Flanks:
    """For each wall, its two flanks: arrays (2, slots, walls). The last slot is the open air past the tip."""

    def __init__(self, scene: PlanScene) -> None:
        self._plan = scene.barrier_points[:2]
        chains = _chains(scene)
        longest = max((len(points) for points, _ in chains), default=1)
        offsets = list(range(min(_SINGLE_SLOTS, longest)))
        while offsets[-1] < longest - 1:
            offsets.append(math.ceil(offsets[-1] * _GROWTH))
        steps = np.array([*offsets, longest])[:, None]

        # The chains lie end to end in ``_order``, a ring three times over so that no flank need wrap round.
        self._order = np.array([k for points, ring in chains for k in points * (3 if ring else 1)], np.intp)
        at, first, last, ring_size = np.zeros((4, self._plan.shape[1]), np.intp)
        start = 0
        for points, ring in chains:
            size = len(points)
            at[points] = start + size * ring + np.arange(size)
            first[points], last[points], ring_size[points] = start, start + size - 1, size * ring
            start += size * (3 if ring else 1)
        k = scene.wall_points
        back, ahead = np.minimum(at[k], at[k + 1]), np.maximum(at[k], at[k + 1])
        self._is_ring = ring_size[k] > 0
        first = np.where(self._is_ring, back - ring_size[k] + 1, first[k])
        last = np.where(self._is_ring, ahead + ring_size[k] - 1, last[k])
        self._slots = np.array((np.maximum(back - steps, first), np.minimum(ahead + steps, last)))
        self.slot_count = len(steps)
        self._vertices = self._plan[:, self._order[self._slots]]

    def factors(self, wall: Indices, receiver: Floats, source: Floats, fresnel_per_ft: Floats) -> Floats:
        """Return the attenuation factor (2, slots, rays) past each slot, were the wall open there.

        ``receiver`` is (3, rays), and ``source`` is relative to it.
        """
        x, y = point = self._vertices.take(wall, axis=-1) - receiver[:2, None, None]
        unfolded = np.sqrt(x * x + y * y) + np.sqrt((x - source[0]) ** 2 + (y - source[1]) ** 2)
        direct2 = source[0] ** 2 + source[1] ** 2
        deltas = np.sqrt(unfolded**2 + source[2] ** 2) - np.sqrt(direct2 + source[2] ** 2)

        past = _past_the_ray(point, source)
        deltas[past] = 0
        for slot in range(1, self.slot_count):
            np.maximum(deltas[:, slot], deltas[:, slot - 1], out=deltas[:, slot])
        factors = transmission((np.maximum(deltas, 0) * fresnel_per_ft).astype(np.float32), _NO_LIMIT)
        factors[:, :-1][past[:, :-1]] = 0
        factors[:, -1][self._is_ring[wall] & ~past[:, -1]] = 0  # a ring round either end of a ray has no tip
        return factors

    def lowest_points(self, heights: Floats) -> Indices:
        """Return the lowest point that each slot stands for, given every barrier point's height."""
        slots = self._slots[:, :-1]
        lowest, stops = slots.copy(), self._slots[:, 1:]
        ordered = heights[self._order]
        direction = np.array([-1, 1])[:, None, None]
        for step in range(1, int(np.abs(stops - slots).max(initial=0)) + 1):
            other = np.where(step < np.abs(stops - slots), slots + step * direction, slots)
            lowest = np.where(ordered[other] < ordered[lowest], other, lowest)
        return self._order[lowest]


def _past_the_ray(points: Floats, source: Floats) -> Flags:
    """Return whether a flank has come back across its ray by each slot. Points are from the receiver."""
    side = cross(points, source[:, None, None])
    flank, slot, ray = np.nonzero(side[:, :-1] * side[:, 1:] < 0)
    past = np.zeros(side.shape, bool)
    if ray.size:
        before, after = side[flank, slot, ray], side[flank, slot + 1, ray]
        meeting = (points[:, flank, slot, ray] * after - points[:, flank, slot + 1, ray] * before) / (
            after - before
        )
        along = (meeting * source[:2, ray]).sum(axis=0) / (source[:2, ray] ** 2).sum(axis=0)
        past[flank, slot + 1, ray] = (along > 0) & (along < 1)
        for k in range(1, side.shape[1]):
            past[:, k] |= past[:, k - 1]
    return past


def _chains(scene: PlanScene) -> list[tuple[list[int], bool]]:
    """Return each chain of barriers that meet end to end: its points in order, and whether it is a ring."""
    barriers = scene.barrier_ranges
    tips = [k for points in barriers for k in (points[0], points[-1])]  # barrier b has tips 2b and 2b + 1
    tips_xy = scene.barrier_points[:2, tips].T
    partner: dict[int, int] = {}
    waiting: dict[tuple[int, int], list[int]] = {}
    for tip, (x, y) in enumerate((tips_xy // _ABUTTING_FT).astype(int).tolist()):
        around = (
            other for cell in product((x - 1, x, x + 1), (y - 1, y, y + 1)) for other in waiting.get(cell, ())
        )
        for other in around:
            closes_a_panel = other == tip ^ 1 and len(barriers[tip // 2]) < 4
            if (
                other not in partner
                and not closes_a_panel
                and math.dist(tips_xy[tip], tips_xy[other]) <= _ABUTTING_FT
            ):
                partner[tip], partner[other] = other, tip
                break
        waiting.setdefault((x, y), []).append(tip)

    chains, taken = [], set()
    for first in sorted(range(len(tips)), key=lambda tip: tip in partner):  # free tips first; then only rings
        points: list[int] = []
        entry: int | None = first
        while entry is not None and entry // 2 not in taken:
            taken.add(entry // 2)
            points += barriers[entry // 2][:: -1 if entry % 2 else 1]
            entry = partner.get(entry ^ 1)
        if points:
            chains.append((points, first in partner))
    return chains

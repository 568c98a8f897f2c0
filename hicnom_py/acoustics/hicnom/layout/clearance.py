"""Which receivers stand too close to a source or a barrier to have a level."""

import numpy as np

from hicnom_py.acoustics.hicnom.layout.areas import Patch, PolygonArea
from hicnom_py.acoustics.hicnom.layout.scene import PlanScene
from hicnom_py.geometry.arrays import Flags, Floats, Indices, slices
from hicnom_py.geometry.segments import boxes_near, encloses, first_near
from hicnom_py.runtime.progress import tracked

CLEARANCE_FT = 1.0


class Clearance:
    """Each method returns, for each receiver, the first part or barrier that it is too close to, or -1."""

    def __init__(self, scene: PlanScene) -> None:
        outlines = scene.outlines()
        is_edge = np.array(
            [isinstance(scene.emitters[k].shape, Patch | PolygonArea) for k in outlines.owner], bool
        )
        self._lines, self._edges = outlines.pick(~is_edge), outlines.pick(is_edge)
        self._walls = scene.propagation.walls

    def on_source(self, receivers: Floats, within_ft: float = CLEARANCE_FT) -> Indices:
        return first_near(self._lines, receivers, within_ft)

    def on_barrier(self, receivers: Floats, within_ft: float = CLEARANCE_FT) -> Indices:
        return first_near(self._walls, receivers, within_ft)

    def in_area(self, receivers: Floats, within_ft: float = 0.0) -> Indices:
        found = first_near(self._edges, receivers, within_ft)
        if not self._edges.size:
            return found
        firsts = np.flatnonzero(np.diff(self._edges.owner, prepend=-1))
        stops = [*firsts[1:], self._edges.size]
        low, high = (
            extreme.reduceat(self._edges.start[:2], firsts, axis=1) for extreme in (np.minimum, np.maximum)
        )
        for k in tracked(boxes_near(low, high, receivers, 0.0), "Checking areas"):
            inside = np.zeros(len(found), bool)
            for some in slices(stops[k] - firsts[k], 4):
                sides = self._edges.pick(slice(firsts[k] + some.start, firsts[k] + some.stop))
                a, b = (
                    sides.start[:2, :, None] - receivers[:2, None],
                    sides.end[:2, :, None] - receivers[:2, None],
                )
                inside ^= encloses(a, b)
            found[inside & (found < 0)] = self._edges.owner[firsts[k]]
        return found

    def clear(self, receivers: Floats, within_ft: float, spare_ft: float = 0.0) -> Flags:
        """Return which nodes are off the barriers and more than ``within_ft`` from every source."""
        reach, wall_reach = within_ft + spare_ft, CLEARANCE_FT + spare_ft
        found = (
            self.on_source(receivers, reach),
            self.in_area(receivers, reach),
            self.on_barrier(receivers, wall_reach),
        )
        return np.maximum.reduce(found) < 0

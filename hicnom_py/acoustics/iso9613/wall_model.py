"""The levels as a function of the barriers' tops, with slopes by finite differences."""

from dataclasses import replace

import numpy as np

from hicnom_py.acoustics.iso9613.model.columns import PART
from hicnom_py.acoustics.iso9613.model.scene import Scene
from hicnom_py.acoustics.iso9613.model.tables import FOR_SEARCHES, Site
from hicnom_py.acoustics.iso9613.spectra import A_WEIGHTS
from hicnom_py.acoustics.iso9613.summation.running import rays_a_point, sum_at
from hicnom_py.geometry.arrays import Floats, Indices

_STEP_M = 0.05
_ENDLESS_M = 1000.0
_EFFORT_A_RAY, _EFFORT_A_SITE = 3, 8000  # in the units of the search


class Differences:
    """The ``WallModel`` of the engine contract."""

    def __init__(self, scene: Scene, points: Floats) -> None:
        self._scene, self._receivers = scene, scene.receiver_positions(points)
        count = sum(len(barrier.points) for barrier in scene.task.barriers)
        self.points_that_matter: Indices = np.arange(count)
        rays = len(points) * rays_a_point(scene.site, scene.pieces)
        self.size = int((count + 1) * (_EFFORT_A_RAY * rays + _EFFORT_A_SITE))

    def _site(self, tops: Floats) -> Site:
        z = iter(tops.tolist())
        barriers = self._scene.task.barriers
        return self._scene.site_behind(
            [replace(b, points=tuple(point._replace(z=next(z)) for point in b.points)) for b in barriers]
        )

    def _levels(self, site: Site) -> Floats:
        bands = sum_at(site, self._scene.pieces, self._receivers, FOR_SEARCHES).out.bands
        return 10 * np.log10(bands[:, 0] @ A_WEIGHTS + 1e-300)

    def levels(self, tops: Floats) -> tuple[Floats, Floats]:
        levels, step = self._levels(self._site(tops)), _STEP_M / self._scene.metres
        raised = [self._levels(self._site(tops + change)) for change in step * np.eye(len(tops))]
        return levels, (np.array(raised) - levels).T / step

    def top_losses(self, tops: Floats) -> Floats:
        """The most that the walls take from any one source, which errs towards a heavier wall."""
        walled, bare = (self._by_source(site) for site in (self._site(tops), self._scene.site_behind(())))
        return 10 * np.log10(np.divide(bare, walled, out=np.ones_like(bare), where=walled > 0).max(axis=0))

    @property
    def unscreened(self) -> Floats:
        """What is left behind walls of endless height: all else comes round their ends."""
        count = len(self.points_that_matter)
        tops = np.full(count, max(p.z for b in self._scene.task.barriers for p in b.points))
        walled = self._by_source(self._site(tops + _ENDLESS_M / self._scene.metres))
        bare = self._by_source(self._scene.site_behind(()))
        return np.where(walled > bare / 4, walled, 0.0)

    def _by_source(self, site: Site) -> Floats:
        scene = self._scene
        kinds = scene.pieces.kinds.copy()
        kinds[:, PART] = [emitter.source for emitter in scene.emitters]
        sums = sum_at(
            site, scene.pieces._replace(kinds=kinds), self._receivers, FOR_SEARCHES, parts=len(scene.sources)
        )
        return (sums.out.bands @ A_WEIGHTS).T

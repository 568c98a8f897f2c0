"""Ground between contour lines and spot heights: flat triangles whose edges follow the lines."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hicnom_py.common.errors import InputError
from hicnom_py.geometry.arrays import Floats

if TYPE_CHECKING:
    from scipy.spatial import Delaunay

_MOST_HALVINGS = 8
_SAME_ELEVATION = 0.01


@dataclass(frozen=True, eq=False)
class Triangles:
    """``lines`` are arrays of X, Y, Z rows; a spot height has one row. scipy is loaded at first use."""

    file: str
    lines: tuple[Floats, ...]

    @property
    def vertices(self) -> Floats:
        """[vertex, 3]: those of the lines, and more along them."""
        return self._mesh[0]

    @property
    def triangles(self) -> NDArray[np.int32]:
        """[triangle, 3]: indices of vertices."""
        return self._mesh[1].simplices

    def elevations(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """Return the ground at places of any one shape, with NaN outside the lines' convex hull."""
        vertices, mesh = self._mesh
        places = np.stack(np.broadcast_arrays(x, y), axis=-1) - self.lines[0][0, :2]
        found = mesh.find_simplex(places, tol=1e-9)
        affine = mesh.transform[found]
        weights = np.einsum("...ij,...j->...i", affine[..., :2, :], places - affine[..., 2, :])
        z = vertices[mesh.simplices[found], 2]
        return np.where(found < 0, np.nan, z[..., 2] + (weights * (z[..., :2] - z[..., 2:])).sum(axis=-1))

    def why_none(self, x: float, y: float) -> str:
        return "is outside the terrain's lines"

    @cached_property
    def _mesh(self) -> tuple[Floats, "Delaunay"]:
        """Triangulate, and halve each piece of line that is not yet an edge (a conforming Delaunay mesh)."""
        from scipy.spatial import Delaunay, QhullError

        points = np.concatenate(self.lines)
        starts = np.delete(np.arange(len(points)), np.cumsum([len(line) for line in self.lines]) - 1)
        _, first, index = np.unique(points[:, :2], axis=0, return_index=True, return_inverse=True)
        vertices, index = points[first], index.ravel()
        if (clash := np.abs(vertices[index, 2] - points[:, 2]) > _SAME_ELEVATION).any():
            x, y, _ = points[clash.argmax()]
            raise InputError(f"the terrain has two elevations at {x:.10g}, {y:.10g}", file=self.file)
        pieces = np.column_stack([index[starts], index[starts + 1]])
        pieces = np.unique(np.sort(pieces[pieces[:, 0] != pieces[:, 1]]), axis=0)
        for halvings in range(_MOST_HALVINGS + 1):
            try:
                mesh = Delaunay(vertices[:, :2] - self.lines[0][0, :2])  # near 0, for precision
            except QhullError:
                raise InputError("the terrain's lines enclose no ground", file=self.file) from None
            edges = np.sort(mesh.simplices[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2))
            key = np.array([len(vertices), 1], np.int64)
            missing = ~np.isin(np.sort(pieces) @ key, edges @ key)
            if not missing.any() or halvings == _MOST_HALVINGS or len(vertices) > 4 * len(points) + 10_000:
                break
            cut = pieces[missing]
            middles = len(vertices) + np.arange(len(cut))
            vertices = np.concatenate([vertices, vertices[cut].mean(axis=1)])
            halves = [np.column_stack([cut[:, end], middles]) for end in (0, 1)]
            pieces = np.concatenate([pieces[~missing], *halves])
        return vertices, mesh

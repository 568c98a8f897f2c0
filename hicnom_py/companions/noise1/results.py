"""Running a study: each sector's points and levels, and what the user should be told."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from numpy.typing import ArrayLike

from hicnom_py.common.errors import InputError
from hicnom_py.common.text import counted, listed
from hicnom_py.companions.noise1.levels import CUTOFF_FT, L10ByCutoff, Network
from hicnom_py.companions.noise1.mesh import Mesh
from hicnom_py.companions.noise1.model import BOUNDARY_BASE, MOST_PAIRS, MOST_POINTS, Point, Sector, Study
from hicnom_py.companions.noise1.outline import NoOutline, vertices_of
from hicnom_py.geometry.arrays import Floats
from hicnom_py.runtime.progress import tracked

_ADVISED_PIECE_FT = 1000.0
_ROUNDING_FT = 1.5  # what typing both ends in whole feet can add to a piece


@dataclass
class SectorResult:
    sector: Sector
    skipped: str = ""  # why it has no result
    vertices: list[Point] = field(default_factory=list)  # clockwise
    grid: list[Point] = field(default_factory=list)
    edge: list[Point] = field(default_factory=list)
    levels_dba: list[float] = field(default_factory=list)  # the grid's, then the edge's

    def points(self) -> Iterator[tuple[str, Point, float]]:
        """Yield the kind, place and L10 of each grid and edge point."""
        for k, (point, l10) in enumerate(zip(self.grid + self.edge, self.levels_dba, strict=True)):
            yield "grid" if k < len(self.grid) else "edge", point, l10


class Results:
    """The results of a study. ``cutoff`` is "ends" or "nearest"."""

    def __init__(self, study: Study, cutoff: str = "ends") -> None:
        self.study, self.cutoff = study, cutoff
        self.warnings = list(study.warnings)
        self._network = Network(study.roads.values())
        _limit_corners(study)
        self.sectors = [self._outlined(sector) for sector in tracked(study.sectors, "Outlining sectors")]
        self.computed = [result for result in self.sectors if not result.skipped]
        self._find_points()

        places = [point for result in self.computed for point in result.grid + result.edge]
        vertices = [point for result in self.computed for point in result.vertices]
        self.pieces_in_reach = self._network.pieces_in_reach(places or vertices)
        if (pairs := round(self.pieces_in_reach * len(places))) > MOST_PAIRS:
            raise InputError(
                f"expected no more than the limit of {MOST_PAIRS:,} pairs of a point and a nearby piece "
                f"of road, found about {pairs:,}; use a coarser mesh or fewer road points",
                file=study.plotter_card.file,
            )
        both = self._network.levels(places)
        levels, start = self._chosen(both), 0
        for result in self.computed:
            end = start + len(result.grid) + len(result.edge)
            result.levels_dba, start = levels[start:end].tolist(), end
        if cutoff == "ends":
            self._warn_of_long_pieces(both)

    def levels_at(self, places: ArrayLike) -> Floats:
        return self._chosen(self._network.levels(places))

    def _chosen(self, both: L10ByCutoff) -> Floats:
        return both.nearest if self.cutoff == "nearest" else both.ends

    def _outlined(self, sector: Sector) -> SectorResult:
        place = f"{sector.card.file}, line {sector.card.line}"
        try:
            vertices, doubts = vertices_of(self.study, sector)
        except NoOutline as fault:
            self.warnings.append(f"{place}: SECTOR {sector.number} SKIPPED: {fault}")
            return SectorResult(sector, skipped=str(fault))
        self.warnings += [f"{place}: sector {sector.number}: {doubt}" for doubt in dict.fromkeys(doubts)]
        return SectorResult(sector, vertices=vertices)

    def _find_points(self) -> None:
        meshes, total = [], 0
        for result in self.computed:
            meshes.append(Mesh(result.vertices, self.study.mesh_rows, self.study.mesh_columns))
            total += meshes[-1].most_points()
            if total > MOST_POINTS:
                raise result.sector.card.error(
                    f"expected no more than the limit of {MOST_POINTS:,} grid and edge points in all, "
                    f"found up to {total:,} by this sector; use fewer mesh rows and columns on card 3"
                )
        for result, mesh in zip(self.computed, tracked(meshes, "Placing points"), strict=True):
            result.grid, result.edge = mesh.grid_points(), mesh.edge_points()

    def _warn_of_long_pieces(self, both: L10ByCutoff) -> None:
        longest = {
            number: max((math.dist(a, b) for a, b in pairwise(road.points)), default=0.0)
            for number, road in self.study.roads.items()
            if not road.silent
        }
        roads = [
            str(number) for number, length in longest.items() if length > _ADVISED_PIECE_FT + _ROUNDING_FT
        ]
        if not roads:
            return
        rises = both.nearest - both.ends
        effect = "raise none of the listed levels by 0.1 dB"
        if raised := int((rises >= 0.1).sum()):
            effect = f"raise {raised:,} of the {counted(len(rises), 'level')}, by up to {rises.max():.1f} dB"
        noun = "roads" if len(roads) > 1 else "road"
        self.warnings.append(
            f"straight pieces longer than the advised {_ADVISED_PIECE_FT:,.0f} ft, up to "
            f"{max(longest.values()):,.0f} ft, are on {noun} {listed(roads)}. "
            f"A point over {CUTOFF_FT:,.0f} ft from both ends of a piece does not hear it; "
            f"--cutoff nearest would {effect}"
        )


def _limit_corners(study: Study) -> None:
    total = 0
    for sector in study.sectors:
        roads = [study.roads.get(abs(side)) for side in sector.sides if side < BOUNDARY_BASE]
        total += sum(len(road.points) for road in roads if road)
        if total > MOST_POINTS:
            problem = f"expected no more than the limit of {MOST_POINTS:,} road points on all sectors' sides"
            raise sector.card.error(f"{problem}, found {total:,} by this sector")

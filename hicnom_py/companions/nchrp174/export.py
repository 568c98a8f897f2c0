"""A block's L10 contours, or their grid, for a GIS."""

from hicnom_py.companions.nchrp174.contour_map import ContourMap
from hicnom_py.companions.nchrp174.model import DataBlock
from hicnom_py.gis.write.formats import write_drawing
from hicnom_py.maps.contours import contour_lines
from hicnom_py.maps.design import GRIDS
from hicnom_py.maps.formats.rasters import KnownField
from hicnom_py.maps.grid import Grid
from hicnom_py.maps.write import write_grid


def export_map(found: ContourMap, block: DataBlock, name: str, crs: str) -> None:
    x, y, z = found.x.tolist(), found.y.tolist(), found.like.point[2]
    measure = f"L10 in dBA at Z = {z:g} ft, by NCHRP Report 174."
    if name.lower().endswith(GRIDS):
        grid = Grid(x[0], y[0], round(x[1] - x[0], 6), len(x), len(y), z)
        write_grid(KnownField(grid, found.l10_dba[::-1]), name, crs, f"{block.title} {measure}".strip())
    else:
        # Only here, as a grid needs no shapely.
        from hicnom_py.gis.write.drawing import Drawing
        from hicnom_py.maps.formats.contour_layers import contour_features

        lines = contour_lines(found.x, found.y, found.l10_dba, found.edges)
        layers = {"contours": contour_features(lines, measure="L10", z=z)}
        write_drawing(Drawing(block.title, layers, crs, notes=(measure,)), name)

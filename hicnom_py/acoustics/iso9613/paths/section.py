"""The vertical section from a source to a receiver point."""

import numpy as np

from hicnom_py.acoustics.contract import Section
from hicnom_py.acoustics.iso9613.compiling.loops import viewed
from hicnom_py.acoustics.iso9613.equations import BANDS
from hicnom_py.acoustics.iso9613.model.columns import ALONG, ELEVATION, GROUND, X, Y
from hicnom_py.acoustics.iso9613.model.scene import Scene
from hicnom_py.acoustics.iso9613.model.shapes import encloses, nearest_fraction, sort_rows
from hicnom_py.acoustics.iso9613.model.tables import FOR_TABLES, new_work
from hicnom_py.acoustics.iso9613.paths.profile import mark_ground, mark_obstacles, path_over_top, span
from hicnom_py.acoustics.iso9613.rays import shifted
from hicnom_py.acoustics.iso9613.summation.subdivision import between, on_terrain
from hicnom_py.geometry.arrays import Floats


def section_to(scene: Scene, source: int, point: Floats) -> Section:
    """A line or an area is taken at the point of its edges that is nearest in plan."""
    site, arrays = viewed(scene.site), new_work(scene.site, FOR_TABLES)
    work, (rx, ry, rz, h_r, _) = viewed(arrays), scene.receiver_positions(point[None])[0].tolist()
    positions = []
    for k in (k for k, emitter in enumerate(scene.emitters) if emitter.source == source):
        count, lie, _ = scene.pieces.kinds[k].tolist()
        corners = scene.pieces.corners[k, :count].tolist()
        for a, b in zip(corners, corners[1:] + corners[:1], strict=True):
            positions.append(
                on_terrain(site, between(a, b, nearest_fraction(rx, ry, a[X], a[Y], b[X], b[Y])), lie)
            )
    sx, sy, sz, h_s = min(positions, key=lambda position: span(position[X] - rx, position[Y] - ry))
    (s, r), d_p = shifted(site, (sx, sy, sz), (rx, ry, rz)), max(span(rx - sx, ry - sy), 1e-9)

    count = mark_ground(site.terrain, work, s, r, 0.0, 0, True)
    ground = np.vstack(([0, sz - h_s], arrays.marks[:count, [ALONG, ELEVATION]], [d_p, rz - h_r]))
    count = mark_obstacles(site, work, s, r, 0.0, mark_ground(site.terrain, work, s, r, 0.0, 0, False))
    sort_rows(work.marks, 0, count)
    points, _ = path_over_top(work, count, d_p, sz, rz, BANDS - 1)

    walls, crossings = [], dict[int, list[tuple[float, float]]]()
    for along, z, shape, _ in arrays.marks[:count].tolist():
        if shape >= site.sections:
            crossings.setdefault(int(shape), []).append((along, z))
        elif shape != GROUND:
            walls.append((along, z))
    buildings = []
    for shape, own in crossings.items():
        stops, (_, roof) = [along for along, _ in own] + [d_p], own[0]
        if encloses(site.obstacles, shape, s[X], s[Y]):
            stops.insert(0, 0.0)
        buildings += [(start, stop, roof) for start, stop in zip(stops[::2], stops[1::2], strict=False)]
    x, y, _ = np.array((sx, sy, sz)) / scene.metres + scene.origin
    lengths = ground, arrays.top[:points], np.reshape(walls, (-1, 2)), np.reshape(buildings, (-1, 3))
    return Section((float(x), float(y)), *(own / scene.metres for own in lengths))

"""The vertical section from a source to a place."""

import numpy as np

from hicnom_py.acoustics.contract import Section
from hicnom_py.acoustics.iso9613.cutting import between, placed
from hicnom_py.acoustics.iso9613.equations import BANDS
from hicnom_py.acoustics.iso9613.loops import viewed
from hicnom_py.acoustics.iso9613.profile import mark_ground, mark_obstacles, span, stretch_band
from hicnom_py.acoustics.iso9613.rays import shifted
from hicnom_py.acoustics.iso9613.scene import Scene
from hicnom_py.acoustics.iso9613.shapes import encloses, nearest_fraction, sort_rows
from hicnom_py.acoustics.iso9613.site import FOR_TABLES, GROUND, new_work
from hicnom_py.geometry.arrays import Floats


def section_to(scene: Scene, source: int, place: Floats) -> Section:
    """A line or an area is taken at the point of its edges that is nearest in plan."""
    site, arrays = viewed(scene.site), new_work(scene.site, FOR_TABLES)
    work, (rx, ry, rz, hr) = viewed(arrays), scene.ears(place[None])[0].tolist()
    spots = []
    for k in (k for k, emitter in enumerate(scene.emitters) if emitter.source == source):
        count, lie, _ = scene.pieces.kinds[k].tolist()
        corners = scene.pieces.corners[k, :count].tolist()
        for a, b in zip(corners, corners[1:] + corners[:1], strict=True):
            spots.append(placed(site, between(a, b, nearest_fraction(rx, ry, a[0], a[1], b[0], b[1])), lie))
    sx, sy, sz, hs = min(spots, key=lambda spot: span(spot[0] - rx, spot[1] - ry))
    (s, r), dp = shifted(site, (sx, sy, sz), (rx, ry, rz)), max(span(rx - sx, ry - sy), 1e-9)

    count = mark_ground(site.terrain, work, s, r, 0.0, 0, True)
    ground = np.vstack(([0, sz - hs], arrays.marks[:count, :2], [dp, rz - hr]))
    count = mark_obstacles(site, work, s, r, 0.0, mark_ground(site.terrain, work, s, r, 0.0, 0, False))
    sort_rows(work.marks, 0, count)
    points, _ = stretch_band(work, count, dp, sz, rz, BANDS - 1)

    walls, crossings = [], dict[int, list[tuple[float, float]]]()
    for along, z, shape, _ in arrays.marks[:count].tolist():
        if shape >= site.sections:
            crossings.setdefault(int(shape), []).append((along, z))
        elif shape != GROUND:
            walls.append((along, z))
    buildings = []
    for shape, own in crossings.items():
        stops = [0.0] * encloses(site.obstacles, shape, s[0], s[1]) + [along for along, _ in own] + [dp]
        buildings += [(start, stop, own[0][1]) for start, stop in zip(stops[::2], stops[1::2], strict=False)]
    x, y, _ = np.array((sx, sy, sz)) / scene.metres + scene.origin
    lengths = ground, arrays.top[:points], np.reshape(walls, (-1, 2)), np.reshape(buildings, (-1, 3))
    return Section((float(x), float(y)), *(own / scene.metres for own in lengths))

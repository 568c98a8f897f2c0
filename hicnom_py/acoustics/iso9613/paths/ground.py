"""The mean ground factors along a ray."""

from hicnom_py.acoustics.iso9613.compiling.loops import XYZ, loop
from hicnom_py.acoustics.iso9613.model.columns import FRACTION, Z0, X, Y
from hicnom_py.acoustics.iso9613.model.shapes import crossing, encloses, filed_at, near_line, sort_rows
from hicnom_py.acoustics.iso9613.model.tables import Site, Work
from hicnom_py.acoustics.iso9613.paths.profile import span

_SHORTEST = 1e-3  # a region of no length takes the ground at its end of the ray


@loop
def _factor_at(site: Site, x: float, y: float) -> float:
    """A later area covers an earlier."""
    areas = site.ground_areas
    start, stop = filed_at(areas, x, y)
    for k in range(stop - 1, start - 1, -1):
        if encloses(areas, areas.filed[k], x, y):
            return areas.edges[areas.first[areas.filed[k]], Z0]
    return site.ground_factor


@loop
def region_factors(site: Site, work: Work, s: XYZ, o: XYZ, r: XYZ, h_s: float, h_r: float) -> XYZ:
    """Return G_s, G_m and G_r: over the first 30 h_s of S-O-R, its middle, and its last 30 h_r (7.3.1)."""
    areas, borders = site.ground_areas, work.borders
    if not len(areas.boxes):
        return site.ground_factor, site.ground_factor, site.ground_factor
    d_p = span(o[X] - s[X], o[Y] - s[Y]) + span(r[X] - o[X], r[Y] - o[Y])
    if d_p <= _SHORTEST:
        g = _factor_at(site, s[X], s[Y])
        return g, g, g
    source_end, receiver_start = min(max(30 * h_s, _SHORTEST), d_p), max(d_p - max(30 * h_r, _SHORTEST), 0.0)
    source = middle = receiver = before = 0.0
    for a, b in ((s, o), (o, r)):
        dx, dy = b[X] - a[X], b[Y] - a[Y]
        length, count = span(dx, dy), 2
        if not length:
            continue
        borders[0, FRACTION], borders[1, FRACTION] = 0.0, 1.0
        for k in range(near_line(areas, a[X], a[Y], b[X], b[Y], work.seen, work.found)):
            for edge in range(areas.first[work.found[k]], areas.first[work.found[k] + 1]):
                t, _ = crossing(areas.edges, edge, a[X], a[Y], dx, dy)
                if 0 < t < 1:
                    borders[count, FRACTION] = t
                    count += 1
        sort_rows(borders, 0, count)
        for k in range(count - 1):
            t = (borders[k, FRACTION] + borders[k + 1, FRACTION]) / 2
            g = _factor_at(site, a[X] + t * dx, a[Y] + t * dy)
            start, stop = before + borders[k, FRACTION] * length, before + borders[k + 1, FRACTION] * length
            source += g * max(0.0, min(stop, source_end) - start)
            middle += g * max(0.0, min(stop, receiver_start) - max(start, source_end))
            receiver += g * max(0.0, stop - max(start, receiver_start))
        before += length
    middle /= max(receiver_start - source_end, 1e-9)
    return source / source_end, middle, receiver / (d_p - receiver_start)

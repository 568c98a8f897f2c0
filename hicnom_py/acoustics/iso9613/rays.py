"""The sound from one point to another, straight and by each first-order reflection.

The symbols are those of ``equations``. Terms are kept as attenuation factors, so they multiply (equation 4).
"""

import math

from hicnom_py.acoustics.iso9613 import equations
from hicnom_py.acoustics.iso9613.compiling.loops import XYZ, loop
from hicnom_py.acoustics.iso9613.equations import BANDS, WAVELENGTHS, attenuation_factor, d_z_factor
from hicnom_py.acoustics.iso9613.model.columns import (
    A_ATM,
    A_BAR,
    A_GR,
    A_WEIGHTED,
    AFTER_A_ATM,
    AFTER_A_DIV,
    ALONG,
    AT_SOURCE,
    BASE_IS_GIVEN,
    BASE_Z,
    C_MET,
    ELEVATION,
    FACE_LENGTH,
    FACE_SHAPE,
    LOUDEST,
    OWN_FACE,
    POINT,
    REFLECTANCE,
    SHAPE,
    TERMS,
    UNWEIGHTED,
    WIDEST_IGNORED,
    WITH_REFLECTIONS,
    X0,
    X1,
    Y0,
    Y1,
    Z0,
    Z1,
    X,
    Y,
    Z,
)
from hicnom_py.acoustics.iso9613.model.shapes import ABUTTING, near_box, sort_rows
from hicnom_py.acoustics.iso9613.model.tables import Site, Work
from hicnom_py.acoustics.iso9613.paths.facade import in_same_plane
from hicnom_py.acoustics.iso9613.paths.ground import region_factors
from hicnom_py.acoustics.iso9613.paths.lateral import lateral_path
from hicnom_py.acoustics.iso9613.paths.obstacles import building_at
from hicnom_py.acoustics.iso9613.paths.profile import (
    elevation,
    least_path_difference,
    mark_ground,
    mark_obstacles,
    mean_height,
    path_over_top,
    span,
)

REFLECTION_REACH = 200.0  # [m] faces reflect if they are this near to the box round S and R
_STRAYING = 8  # by the TR, a lateral path may stray this many times as far as that over the top
_AHEAD, _LEFT, _UP = 1e-6 * math.e, 1e-6, 1e-8  # a ray's shift, in a direction that no round numbers give
_OFF_THE_FACE, _SAME_POINT = 1e-8, 1e-6


@loop
def shifted(site: Site, s: XYZ, r: XYZ) -> tuple[XYZ, XYZ]:
    """Return S and R moved together by a hair's breadth, so that their rays exactly touch nothing.

    Round numbers often put corners and edges on a ray, and the paths over, round and off them must agree
    on which side it passes. A shift that would take S indoors, or either off the terrain, is turned.
    """
    terrain, d_p = site.terrain, span(r[X] - s[X], r[Y] - s[Y])
    ux, uy = ((r[X] - s[X]) / d_p, (r[Y] - s[Y]) / d_p) if d_p else (1.0, 0.0)
    dx, dy, z = _AHEAD * ux - _LEFT * uy, _AHEAD * uy + _LEFT * ux, s[Z] + _UP
    has_terrain = len(terrain.grid) + len(terrain.triangles.boxes) > 0
    for _ in range(4):
        off_terrain = has_terrain and math.isnan(
            elevation(terrain, s[X] + dx, s[Y] + dy) + elevation(terrain, r[X] + dx, r[Y] + dy)
        )
        if not off_terrain and building_at(site, s[X] + dx, s[Y] + dy, z) < 0:
            break
        dx, dy = dy, -dx
    return (s[X] + dx, s[Y] + dy, z), (r[X] + dx, r[Y] + dy, r[Z] + _UP)


@loop
def _screen(site: Site, work: Work, s: XYZ, r: XYZ, d_p: float, count: int, straight: bool) -> None:
    """Put A_bar into ``work.terms``, from a ray's marks (7.4).

    It joins the path over the top with the two lateral paths, which have no K_met and no cap (equation 13).
    The paths are found again in a band where more obstacles count.
    """
    top, d = work.top, span(d_p, r[Z] - s[Z])
    z = e = left = left_e = right = right_e = 0.0
    for band in range(BANDS):
        if band == 0 or work.tally[WIDEST_IGNORED] > WAVELENGTHS[band]:
            work.tally[WIDEST_IGNORED] = e = left = right = 0.0
            points, on_ground = path_over_top(work, count, d_p, s[Z], r[Z], band)
            if points == 2:
                difference, mark = least_path_difference(site, work, count, d_p, s[Z], r[Z], band)
                z = -difference if mark >= 0 else -math.inf
                if z > -WAVELENGTHS[band] / 10:
                    work.useful[int(work.marks[mark, SHAPE])] = 1
            else:
                highest = 0.0
                for k in range(1, points - 1):
                    along, edge_z = top[k, ALONG], top[k, ELEVATION]
                    if k > 1:
                        e += span(along - top[k - 1, ALONG], edge_z - top[k - 1, ELEVATION])
                    highest = max(highest, ((edge_z - s[Z]) * d_p - (r[Z] - s[Z]) * along) / d)
                d_ss = span(top[1, ALONG], top[1, ELEVATION] - s[Z])
                d_sr = span(d_p - top[points - 2, ALONG], r[Z] - top[points - 2, ELEVATION])
                z = d_ss + e + d_sr - d  # equations 16 and 17
                z *= equations.k_met(d_ss, d_sr, d, z)
                if straight and not on_ground:
                    left, left_e = lateral_path(site, work, s, r, 1, _STRAYING * highest, band)
                    right, right_e = lateral_path(site, work, s, r, -1, _STRAYING * highest, band)
        d_z = d_z_factor(z, e, WAVELENGTHS[band])
        a_bar = equations.a_bar_top_factor(d_z, e > ABUTTING, work.terms[A_GR, band])
        a_bar += d_z_factor(left - d, left_e, WAVELENGTHS[band]) if left else 0.0
        a_bar += d_z_factor(right - d, right_e, WAVELENGTHS[band]) if right else 0.0
        work.terms[A_BAR, band] = min(a_bar, 1.0)


@loop
def trace(site: Site, work: Work, s: XYZ, o: XYZ, r: XYZ, h_s: float, h_r: float, straight: bool) -> float:
    """Fill ``work.terms`` for the ray S-O-R, and return the factor of A_div. If straight, O is R."""
    terms, bend = work.terms, span(o[X] - s[X], o[Y] - s[Y])
    d_p = max(bend + span(r[X] - o[X], r[Y] - o[Y]), 1e-9)
    d = max(span(d_p, r[Z] - s[Z]), 0.1)
    count = mark_ground(site.terrain, work, s, o, 0.0, 0, site.alternative)
    if not straight:
        count = mark_ground(site.terrain, work, o, r, bend, count, site.alternative)
    if site.alternative:
        h_m = mean_height(work.marks, count, d_p, s[Z], h_s, r[Z], h_r) * d_p / d
        a_gr = attenuation_factor(equations.a_gr_alternative(h_m, d))
        for band in range(BANDS):
            terms[A_GR, band] = a_gr
        count = mark_ground(site.terrain, work, s, o, 0.0, 0, False)
        if not straight:
            count = mark_ground(site.terrain, work, o, r, bend, count, False)
    else:
        g_s, g_m, g_r = region_factors(site, work, s, o, r, h_s, h_r)
        a_s, a_r = equations.a_s_or_a_r(g_s, h_s, d_p), equations.a_s_or_a_r(g_r, h_r, d_p)
        for band in range(BANDS):
            a_m = equations.a_m(band, g_m, h_s, h_r, d_p)
            terms[A_GR, band] = attenuation_factor(a_s[band] + a_m + a_r[band])  # equation 9
    count = mark_obstacles(site, work, s, o, 0.0, count)
    if not straight:
        count = mark_obstacles(site, work, o, r, bend, count)
    sort_rows(work.marks, 0, count)
    _screen(site, work, s, r, d_p, count, straight)
    d_omega = equations.d_omega_factor(h_s, h_r, d_p) if site.alternative else 1.0
    c_met = attenuation_factor(equations.c_met(site.c0, h_s, h_r, d_p))
    for band in range(BANDS):
        terms[A_ATM, band] = attenuation_factor(equations.a_atm(site.air_db_per_m[band], d))
        terms[C_MET, band] = c_met
        terms[A_GR, band] *= d_omega
    return equations.a_div_factor(d)


@loop
def _reflection(site: Site, face: int, s: XYZ, r: XYZ) -> tuple[XYZ, float]:
    """Return where a face reflects S to R, and the longest wave that it does so for: 0 if it does not."""
    edges, faces = site.reflectors.edges, site.faces
    px, py = edges[face, X0], edges[face, Y0]
    dx, dy = edges[face, X1] - px, edges[face, Y1] - py
    s_out, r_out = dy * (s[X] - px) - dx * (s[Y] - py), dy * (r[X] - px) - dx * (r[Y] - py)
    if s_out <= 0 or r_out <= 0:
        return s, 0.0
    way, length = s_out / (s_out + r_out), span(dx, dy)
    s_along, r_along = dx * (s[X] - px) + dy * (s[Y] - py), dx * (r[X] - px) + dy * (r[Y] - py)
    t = (s_along + way * (r_along - s_along)) / length**2
    if not 0 <= t < 1:
        return s, 0.0
    nx, ny = dy / length, -dx / length
    x, y, z = px + t * dx + _OFF_THE_FACE * nx, py + t * dy + _OFF_THE_FACE * ny, s[Z] + way * (r[Z] - s[Z])
    top = edges[face, Z0] + t * (edges[face, Z1] - edges[face, Z0])
    base = elevation(site.terrain, x, y)
    if faces[face, BASE_IS_GIVEN] or math.isnan(base):
        base = faces[face, BASE_Z]
    if not base <= z <= top or building_at(site, x + ABUTTING * nx, y + ABUTTING * ny, z) >= 0:
        return s, 0.0
    square, along, rise = (s_out + r_out) / length, (r_along - s_along) / length, r[Z] - s[Z]
    l_min = square * min(faces[face, FACE_LENGTH] / span(square, along), (top - base) / span(square, rise))
    d = math.sqrt(square * square + along * along + rise * rise)
    return (x, y, z), equations.longest_reflected_wavelength(l_min, way * d, (1 - way) * d)


@loop
def _reflecting(site: Site, work: Work, s: XYZ, r: XYZ) -> int:
    """List in ``work.faces_found`` the faces that reflect S to R, less R's own wall. Return their number."""
    west, south = min(s[X], r[X]) - REFLECTION_REACH, min(s[Y], r[Y]) - REFLECTION_REACH
    east, north = max(s[X], r[X]) + REFLECTION_REACH, max(s[Y], r[Y]) + REFLECTION_REACH
    found, count, own = work.faces_found, 0, int(work.tally[OWN_FACE])
    for k in range(near_box(site.reflectors, west, south, east, north, work.seen, found)):
        _, longest = _reflection(site, found[k], s, r)
        if longest > WAVELENGTHS[BANDS - 1] and not (
            own >= 0 and in_same_plane(site, found[k], own, r[X], r[Y])
        ):
            found[count] = found[k]
            count += 1
    return count


@loop
def _gives_way(site: Site, work: Work, faces: int, face: int, s: XYZ, o: XYZ, r: XYZ, longest: float) -> bool:
    """Of faces that overlap at O, only one reflects: the largest, or of equals the first."""
    for k in range(faces):
        other = work.faces_found[k]
        if other != face:
            its_o, its_longest = _reflection(site, other, s, r)
            if span(its_o[X] - o[X], its_o[Y] - o[Y]) < _SAME_POINT and (
                other < face if abs(its_longest / longest - 1) < 1e-6 else its_longest > longest
            ):
                return True
    return False


@loop
def from_point(site: Site, work: Work, s: XYZ, h_s: float, r: XYZ, h_r: float, weight: float) -> float:
    """Return the A-weighted intensity at R from the piece's power at S, and keep its bands in ``work.sums``.

    With a ``weight``, also add that much of each stage to ``work.stages``.
    """
    s, r = shifted(site, s, r)
    terms, sums, faces = work.terms, work.sums, _reflecting(site, work, s, r) if len(site.faces) else 0
    for band in range(BANDS):
        sums[POINT, band] = 0.0
    for k in range(faces):
        face = work.faces_found[k]
        o, longest = _reflection(site, face, s, r)
        if not _gives_way(site, work, faces, face, s, o, r, longest):
            a_div = trace(site, work, s, o, r, h_s, h_r, False)
            work.useful[int(site.faces[face, FACE_SHAPE])] = 1
            for band in range(BANDS):
                if WAVELENGTHS[band] < longest:
                    kept = terms[A_ATM, band] * terms[A_GR, band] * terms[A_BAR, band] * terms[C_MET, band]
                    sums[POINT, band] += site.faces[face, REFLECTANCE + band] * a_div * kept
    a_div, total = trace(site, work, s, r, r, h_s, h_r, True), 0.0
    for band in range(BANDS):
        direct = a_div * terms[A_ATM, band] * terms[A_GR, band] * terms[A_BAR, band] * terms[C_MET, band]
        factor = sums[POINT, band] + direct
        sums[POINT, band] = factor * work.spectrum[UNWEIGHTED, band]
        total += factor * work.spectrum[A_WEIGHTED, band]
        if weight:
            sound = weight * work.spectrum[UNWEIGHTED, band]
            work.stages[AT_SOURCE, band] += sound
            sound *= a_div
            work.stages[AFTER_A_DIV, band] += sound
            for term in range(TERMS):
                sound *= terms[term, band]
                work.stages[AFTER_A_ATM + term, band] += sound
            work.stages[WITH_REFLECTIONS, band] += weight * sums[POINT, band]
    work.tally[LOUDEST] = max(work.tally[LOUDEST], total)
    return total

"""Both methods by brute force, from the equations in docs/method.md. It shares no code with the engine.

Every source is cut into many points, and every ray is tested against every barrier section. Feet only.
"""

from itertools import pairwise

import numpy as np

FRESNEL = [-0.3, -0.2, -0.1, -0.05, -0.01, 0, 0.01, 0.05, 0.1, 0.2, 0.4, 0.6, 0.8, 1]
LOSS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10.5, 11.5, 12.4, 13]
A_WEIGHTING = {63: -26.2, 125: -16.1, 250: -8.6, 500: -3.2, 1000: 0, 2000: 1.2, 4000: 1, 8000: -1.1}


def bands(source, method="corrected"):
    """Return the frequencies at which a source is screened, each with its fraction of the energy."""
    if method != "corrected" or not source.spectrum:
        return [(source.frequency, 1.0)]
    energies = 10 ** ((np.array(source.spectrum) + list(A_WEIGHTING.values())) / 10)
    return list(zip(A_WEIGHTING, energies / energies.sum(), strict=True))


def path_differences(position, points, barrier):
    """Return the largest signed path difference of each ray, or -infinity if it misses the barrier."""
    best = np.full(len(points), -np.inf)
    ray = points - position
    for a, b in pairwise(np.array(barrier.points)):
        run, offset = b - a, a - position
        with np.errstate(divide="ignore", invalid="ignore"):
            determinant = ray[:, 0] * run[1] - ray[:, 1] * run[0]
            t = (offset[0] * run[1] - offset[1] * run[0]) / determinant
            u = (offset[0] * ray[:, 1] - offset[1] * ray[:, 0]) / determinant
        hit = (t >= 0) & (t <= 1) & (u >= 0) & (u <= 1)
        top = a + u[hit, None] * run
        legs = [np.linalg.norm(leg, axis=1) for leg in (top - position, points[hit] - top, ray[hit])]
        sign = np.sign(top[:, 2] - position[2] - t[hit] * ray[hit, 2])
        best[hit] = np.maximum(best[hit], sign * (legs[0] + legs[1] - legs[2]))
    return best


def spreading(task, method, position, points, frequency, each_alone=False):
    """Return each point's relative intensity. Unless ``each_alone``, they are one segment or strip."""
    hard = 2500 / ((points - position)[:, :2] ** 2).sum(axis=1)
    soft = hard ** (1 + task.excess_attenuation / 6)
    delta = np.full(len(points), -np.inf)
    for barrier in task.barriers:
        found = path_differences(position, points, barrier)
        if method == "corrected":
            delta = np.maximum(delta, found)
        elif each_alone:
            delta = np.where(np.isfinite(delta), delta, found)
        elif not np.isfinite(delta).any():
            delta = found
    n = delta * frequency / 580
    loss = np.interp(n, FRESNEL, LOSS) + (10 if method == "corrected" else 1) * np.log10(np.maximum(n, 1))
    if method == "corrected":
        loss = np.minimum(loss, 20)
    behind = np.where(np.isfinite(delta), hard * 10 ** (-loss / 10), soft)
    if method == "corrected" or each_alone:
        return np.minimum(behind, soft)
    return min(behind, soft, key=np.sum)


def in_bands(task, method, position, points, source, each_alone=False):
    """Return ``spreading``, summed over the source's frequencies."""
    return sum(
        w * spreading(task, method, position, points, hz, each_alone) for hz, w in bands(source, method)
    )


def along(a, b, count):
    a, b = np.array(a[:3], float), np.array(b[:3], float)
    return a + (np.arange(count)[:, None] + 0.5) / count * (b - a)


def area_frames(source):
    """Yield each segment's level, its corners along and across the centreline, and a map back to x, y, z."""
    rows = np.array(source.points, float)
    units = np.diff(rows[:, :2], axis=0)
    units /= np.linalg.norm(units, axis=1)[:, None]
    normals = units[:, ::-1] * [-1, 1]
    bisectors = np.vstack((normals[:1], normals[:-1] + normals[1:], normals[-1:]))
    half = bisectors / np.linalg.norm(bisectors, axis=1)[:, None] * rows[:, 3:4] / 2
    for k, (a, b) in enumerate(pairwise(rows)):
        corners = (
            np.array([a[:2] + half[k], b[:2] + half[k + 1], b[:2] - half[k + 1], a[:2] - half[k]]) - a[:2]
        )
        axes = np.array([(b - a)[:3] / np.linalg.norm((b - a)[:2]), [*normals[k], 0]])
        yield a[4], corners @ axes[:, :2].T, lambda local, a=a, axes=axes: a[:3] + local @ axes


def area_points(corners, count):
    """Return points over a quadrilateral, and the area that each stands for.

    They lie on a Fibonacci lattice, so that no shadow's edge runs along a row of them.
    """
    k = np.arange(count)[:, None]
    u, v = (k + 0.5) / count, (k * 0.6180339887498949 + 0.5) % 1
    a, b, c, d = corners
    du, dv = (b - a) * (1 - v) + (c - d) * v, (d - a) * (1 - u) + (c - b) * u
    points = (a * (1 - u) + b * u) * (1 - v) + (d * (1 - u) + c * u) * v
    return points, np.abs(du[:, 0] * dv[:, 1] - du[:, 1] * dv[:, 0])


def strips(corners):
    import shapely

    shape = shapely.Polygon(corners)
    for k in range(-5, 6):
        y = k * np.abs(corners[:, 1]).max() / 5.5
        cut = shape.intersection(shapely.LineString([(-1e5, y), (1e5, y)]))
        if cut.length:
            yield np.array(cut.coords), cut.length


def intensities(task, method, receiver, count=20_000):
    """Return the intensity of every component at a receiver, in file order."""
    position = np.array([receiver.x, receiver.y, receiver.z], float)

    def heard(points, source):
        return in_bands(task, method, position, points, source)

    found = [10 ** (s.level / 10) * heard(np.array([[s.x, s.y, s.z]]), s)[0] for s in task.point_sources]
    for source in task.line_sources:
        for a, b in pairwise(source.points):
            total = 10 ** (a.level / 10) * a.density * np.hypot(b.x - a.x, b.y - a.y)
            found.append(total * heard(along(a, b, count), source).mean())
    for source in task.area_sources:
        for level, corners, to_site in area_frames(source):
            if method == "corrected":
                local, weights = area_points(corners, 5 * count)
                means = heard(to_site(local), source)
            else:
                cuts, weights = zip(*strips(corners), strict=True)
                means = [heard(along(*to_site(ends), count // 2), source).mean() for ends in cuts]
            found.append(10 ** (level / 10) * np.average(means, weights=weights))
    return np.array(found)


def lmax(task, method, receiver, count=20_000):
    """Return Lmax for a task whose lines have one level all along."""
    position = np.array([receiver.x, receiver.y, receiver.z], float)
    clouds = [(s, np.array([[s.x, s.y, s.z]])) for s in task.point_sources]
    clouds += [(s, along(a, b, count)) for s in task.line_sources for a, b in pairwise(s.points)]
    for source in task.area_sources:
        for _, corners, to_site in area_frames(source):
            clouds.append((source, to_site(area_points(corners, count)[0])))
            clouds += [(source, along(*to_site(corners[[k - 1, k]]), count)) for k in range(4)]
    return max(
        source.lmax + 10 * np.log10(in_bands(task, method, position, points, source, True).max())
        for source, points in clouds
    )


def attenuation_factor(fresnel, most_loss_db=np.inf):
    loss = np.interp(fresnel, FRESNEL, LOSS) + 10 * np.log10(np.maximum(fresnel, 1))
    return 10 ** (-np.minimum(loss, most_loss_db) / 10)


def with_ends(task, receiver, count=4000):
    """Return the corrected Leq with the paths round the two tips of one straight wall, over hard ground.

    The wall must break every line of sight, at all its points. Sources are points and lines.
    """
    position = np.array([receiver.x, receiver.y, receiver.z], float)
    (barrier,) = task.barriers
    clouds = [(s, np.array([[s.x, s.y, s.z]]), 10 ** (s.level / 10)) for s in task.point_sources]
    for s in task.line_sources:
        for a, b in pairwise(s.points):
            clouds.append(
                (s, along(a, b, count), 10 ** (a.level / 10) * a.density * np.hypot(b.x - a.x, b.y - a.y))
            )
    total = 0
    for source, points, power in clouds:
        over = path_differences(position, points, barrier)
        hard = 2500 / ((points - position)[:, :2] ** 2).sum(axis=1)
        for hz, fraction in bands(source):
            passing = attenuation_factor(np.where(np.isfinite(over), over, -1e9) * hz / 580, 20)
            for tip in (barrier.points[0], barrier.points[-1]):
                in_plan = np.hypot(*(tip[:2] - position[:2])) + np.hypot(*(points[:, :2] - tip[:2]).T)
                direct = np.linalg.norm(points - position, axis=1)
                passing += attenuation_factor(
                    (np.hypot(in_plan, points[:, 2] - position[2]) - direct) * hz / 580
                )
            total += fraction * power * (np.minimum(passing, 1) * hard).mean()
    return 10 * np.log10(total)

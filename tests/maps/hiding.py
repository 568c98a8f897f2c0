"""Seeded sites that try to hide something between a map's samples, and how far their maps miss."""

import math
import random
from dataclasses import replace

import numpy as np

from hicnom_py.acoustics.contract import engine_for
from hicnom_py.maps.write import plan_field
from hicnom_py.task.model import named_sources, with_sources
from hicnom_py.task.phases import phase_tasks
from tests.sites import area, in_metres, machine, moved, road, site, wall


def misses(task, bounds, step, z=5):
    """Return each node's level, as written, less a receiver's there. The same nodes must have no data."""
    field = plan_field(task, task.method, ".asc", bounds, step, z)
    levels = field.whole().ravel().astype(float).round(2)
    x, y = np.meshgrid(field.grid.x(), field.grid.y())
    points = np.column_stack((x.ravel(), y.ravel(), np.full(x.size, z)))
    known = np.isfinite(levels)
    assert (known == np.isfinite(field.engine.map_totals(points))).all()
    totals = np.max(
        [engine_for(each, task.method).totals(points[known]) for each in phase_tasks(task)], axis=0
    )
    return levels[known] - 10 * np.log10(totals)


def hiding_site(seed, nodes):
    """Return a task, with the bounds, step and Z of a map about so many nodes wide."""
    rng = random.Random(seed)
    digits = rng.choice([-1, 0, 2, 2])  # round numbers put nodes exactly on shadows' edges

    def spread(low, high):
        return math.exp(rng.uniform(math.log(low), math.log(high)))

    def path(count, stride, low, high):
        x, y = rng.uniform(-300, 300), rng.uniform(-300, 300)
        heading = rng.choice([rng.uniform(0, 7), rng.randrange(4) * math.pi / 2])
        for _ in range(count):
            yield (
                round(x, digits if stride > 20 else 2),
                round(y, digits if stride > 20 else 2),
                rng.uniform(low, high),
            )
            x, y = x + stride * math.cos(heading), y + stride * math.sin(heading)
            heading += rng.choice([0, rng.uniform(-1.5, 1.5)])

    def source():
        kind, level = rng.choice("pppllla"), rng.uniform(60, 90)
        if kind == "p":
            return replace(machine(*next(path(1, 99, 1, 15)), level), frequency=rng.choice([125, 500, 4000]))
        stride = spread(1, 600)
        if kind == "l":
            return road(*path(rng.randint(2, 4), stride, 1, 15), level=level, density=1 / stride)
        return area(*((*point, spread(2, 100)) for point in path(2, stride, 1, 15)), level=level)

    def barriers():
        kind, (low, high) = (
            rng.choice(["wall", "gap", "notch", "panel"]),
            rng.choice([(3, 9), (12, 12), (2, 30)]),
        )
        if kind == "wall":
            return [wall(*path(rng.randint(2, 4), spread(30, 400), low, high))]
        if kind == "panel":
            return [wall(*path(2, spread(0.2, 20), low, high))]
        a, b = np.array(list(path(2, spread(100, 900), low, high)))
        c, d = (a + (b - a) * (0.5 + side * spread(2e-4, 2e-2)) for side in (-1, 1))
        if kind == "gap":
            return [wall(a, c), wall(d, b)]
        return [wall(a, c, (*(c + d)[:2] / 2, rng.choice([0, 40])), d, b)]

    things = [source() for _ in range(rng.randint(1, 4))]
    things += [each for _ in range(rng.randint(0, 3)) for each in barriers()]
    rng.shuffle(things)
    task = site(
        [], *things, method=rng.choice(["1981", "corrected"]), excess_attenuation=rng.choice([0, 1, 3, 6])
    )
    step, z = rng.choice([0.5, 1, 2, 2, 5, 5, 10, 40]), rng.choice([0, 5, 5, 20])
    x, y = (round(rng.uniform(-400, 400) - step * nodes / 2, -1) for _ in range(2))
    if rng.random() < 0.2:
        task = moved(task, lambda east, north, up: (east + 6_500_000, north + 1_850_000, up + 800))
        x, y, z = x + 6_500_000, y + 1_850_000, z + 800
    if rng.random() < 0.2:
        task, (x, y, z, step) = in_metres(task), (0.3048 * length for length in (x, y, z, step))
    return task, (x, y, x + step * (nodes + rng.randrange(8)), y + step * (nodes + rng.randrange(8))), step, z


def grazing_site(seed, nodes):
    """The same for a wall near the line of sight, where the barrier curve's kinks are a step or so apart."""
    rng = random.Random(seed)
    back, z = rng.choice([10, 30, 100, 300]) * rng.uniform(0.5, 2), rng.uniform(0, 30)
    source = replace(machine(rng.uniform(-99, 99), -back, z), frequency=rng.choice([125, 500, 2000, 8000]))
    half, top, tilt = rng.choice([100, 300, 3000]), rng.uniform(0, 20), rng.choice([0, rng.uniform(-99, 99)])
    things = [
        rng.choice([source, source, source, road((-200, -back, z), (200, -back, z))]),
        wall((-half, -tilt, top), (half, tilt, rng.choice([top, rng.uniform(0, 40)]))),
        machine(rng.uniform(-2000, 2000), 3000, 6, rng.uniform(50, 110)),
    ]
    task = site(
        [], *things, method=rng.choice(["1981", "corrected"]), excess_attenuation=rng.choice([0, 1.5])
    )
    step = rng.choice([1, 2, 5, 10, 20]) * rng.uniform(0.7, 1.4)
    x, y = -step * nodes / 2, -step * rng.uniform(0, 20)
    return task, (x, y, -x, y + step * nodes), step, rng.uniform(0, 30)


def in_octaves(task, seed):
    """Return a task whose sources have random spectra, some flat and some with one or two loud octaves."""
    rng = random.Random(seed)

    def spectrum():
        spread_db = rng.choice([10, 60])
        return tuple(90 - rng.uniform(0, spread_db) for _ in range(8))

    return with_sources(task, [replace(source, spectrum=spectrum()) for _, source in named_sources(task)])

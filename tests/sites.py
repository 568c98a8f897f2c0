"""Small tasks, built by hand or at random."""

import math
import random
from dataclasses import replace
from datetime import date
from itertools import pairwise
from pathlib import Path

from hicnom_py import compute_levels
from hicnom_py.task import (
    AreaPoint,
    AreaSource,
    Barrier,
    LinePoint,
    LineSource,
    Phase,
    Point,
    PointSource,
    Receiver,
    Task,
)
from hicnom_py.task.dat.writer import format_task


def road(*points, level=86.0, density=0.0003, name="", lmax=None):
    rows = [LinePoint(*point, level, density) for point in points[:-1]]
    return LineSource((*rows, LinePoint(*points[-1], 0, 0)), 500, name, lmax)


def area(*points, level=83.0, name="", lmax=None):
    rows = [AreaPoint(*point, level) for point in points[:-1]]
    return AreaSource((*rows, AreaPoint(*points[-1], 0)), 500, name, lmax)


def machine(x, y, z=6, level=80.0, name="", lmax=None):
    return PointSource(x, y, z, level, 500, name, lmax)


def wall(*points, ground=None):
    return Barrier(tuple(Point(*point) for point in points), ground)


def site(receivers, *things, **settings):
    def of(kind):
        return tuple(thing for thing in things if isinstance(thing, kind))

    return Task(
        receivers=tuple(r if isinstance(r, Receiver) else Receiver(*r) for r in receivers),
        point_sources=of(PointSource),
        line_sources=of(LineSource),
        area_sources=of(AreaSource),
        barriers=of(Barrier),
        **{"title": "TEST SITE", **settings},
    )


def during(phases, thing):
    return replace(thing, phase=phases)


def dated(name, first, last, period="day"):
    """Return a phase between two days of March 2027."""
    return Phase(name, period, None, date(2027, 3, first), date(2027, 3, last))


def leq(task, method=None):
    return list(compute_levels(task, method=method).leq)


def saved(task, name="SITE.DAT"):
    Path(name).write_text(format_task(task), encoding="utf-8")
    return name


def random_site(seed, receivers=4):
    """Return one source of each kind among three barriers, which may cross the sources and each other."""
    rng = random.Random(seed)

    def path(count, stride, low, high):
        x, y, heading = rng.uniform(-300, 300), rng.uniform(-300, 300), rng.uniform(0, 7)
        for _ in range(count):
            yield round(x, 2), round(y, 2), round(rng.uniform(low, high), 2)
            heading += rng.uniform(-0.9, 0.9)
            length = stride * rng.uniform(0.6, 1.4)
            x, y = x + length * math.cos(heading), y + length * math.sin(heading)

    return site(
        [(rng.randint(-500, 500), rng.randint(-500, 500), rng.randint(0, 20)) for _ in range(receivers)],
        replace(machine(*next(path(1, 0, 2, 20)), lmax=85), frequency=1500),
        road(*path(4, 250, 2, 12), lmax=86),
        area(*((*point, rng.randint(30, 120)) for point in path(3, 200, 2, 12)), lmax=88),
        *(wall(*path(rng.randint(2, 4), 250, 2, 25)) for _ in range(3)),
        excess_attenuation=rng.choice([0, 1, 1.5, 3, 6]),
    )


def moved(task, place, scale=1.0):
    """Return a task with ``place(x, y, z)`` applied to every point, and its other lengths scaled."""

    def point(p):
        changes = dict(zip("xyz", place(p.x, p.y, p.z), strict=True))
        if isinstance(p, LinePoint):
            changes["density"] = p.density / scale
        if isinstance(p, AreaPoint):
            changes["width"] = p.width * scale
        return p._replace(**changes) if isinstance(p, tuple) else replace(p, **changes)

    def paths(items):
        return tuple(replace(item, points=tuple(map(point, item.points))) for item in items)

    return replace(
        task,
        receivers=tuple(map(point, task.receivers)),
        point_sources=tuple(map(point, task.point_sources)),
        line_sources=paths(task.line_sources),
        area_sources=paths(task.area_sources),
        barriers=paths(task.barriers),
    )


def in_metres(task):
    return replace(moved(task, lambda *xyz: [0.3048 * value for value in xyz], 0.3048), units="metres")


def wall_area(task):
    return sum(
        math.dist(a[:2], b[:2]) * ((a.z + b.z) / 2 - (barrier.ground or 0))
        for barrier in task.barriers
        for a, b in pairwise(barrier.points)
    )

"""Tiny task files, typed as a user would type them, and the arithmetic that their tests share."""

import json
from math import log10
from pathlib import Path

import pytest

from hicnom_py import assess, compute_levels, read_task


def typed(receivers, points=(), lines=(), areas=(), barriers=(), excess=0, settings=""):
    """Write SITE.DAT and return its task. Each list is one item or several, with | between an item's rows."""
    rows = ["SITE"]
    for items in (receivers, points, lines, areas, barriers):
        items = [items] if isinstance(items, str) else items
        rows += [str(len(items)), *items]
    text = "|".join([*rows, str(excess), settings]).replace("|", "\n")
    Path("SITE.DAT").write_text(text + "\n", encoding="utf-8")
    return read_task("SITE.DAT")


def leq(task, **options):
    return compute_levels(task, **options).leq[0]


def verdict(task, **options):
    return assess(task, **options).verdicts[0]


def db(expected, within=0.01):
    return pytest.approx(expected, abs=within)


def energy_sum(*levels):
    return 10 * log10(sum(10 ** (level / 10) for level in levels))


def rectangle(west, south, east, north, **fields):
    ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]
    return {"type": "Feature", "properties": fields, "geometry": {"type": "Polygon", "coordinates": [ring]}}


def layer(name, *features):
    Path(name).write_text(json.dumps({"type": "FeatureCollection", "features": features}), encoding="utf-8")
    return name

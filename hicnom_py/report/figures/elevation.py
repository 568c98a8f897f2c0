"""A barrier unrolled, seen from the side."""

from itertools import accumulate, pairwise

import numpy as np
from matplotlib.figure import Figure

from hicnom_py.geometry.plane import plan_length
from hicnom_py.mitigation.shapes import face_area
from hicnom_py.output.figures.canvas import picture_bytes, style
from hicnom_py.output.figures.labels import Placer, Spot
from hicnom_py.site.basis import Basis, GroundLine
from hicnom_py.task.model import Barrier

_MOST_LABELS = 80
_SPOTS = (Spot(0, 3), Spot(3, 3), Spot(-3, 3))


def wall_elevation(number: int, barrier: Barrier, base: GroundLine, unit: str) -> bytes:
    """Return an SVG of the barrier on its base."""
    along = list(accumulate((plan_length(a, b) for a, b in pairwise(barrier.points)), initial=0.0))
    tops = [point.z for point in barrier.points]
    bases, inferred = base.elevations, base.basis is Basis.INFERRED
    low, high = min(*bases, *tops), max(max(bases) + 1, *tops)
    datum = "the terrain" if base.basis is Basis.TERRAIN else f"its base at {bases[0]:g} {unit}"
    if inferred:
        datum += " (inferred)"
    with style():
        figure = Figure(figsize=(8.5, 2.5), layout="constrained")
        axes = figure.add_subplot()
        axes.fill_between(along, bases, np.maximum(tops, bases), color="#c9d3de", linewidth=0)
        axes.vlines(along, bases, tops, color="#6b7785", linewidth=0.5)
        axes.plot(along, tops, color="black", linewidth=1.4)
        axes.plot(along, bases, color="#7a5c3a", linewidth=1.4, linestyle="--" if inferred else "-")
        axes.set(xlabel=f"Distance along it from its first point ({unit})", ylabel=f"Elevation ({unit})")
        axes.set_ylim(low - 0.1 * (high - low), high + 0.3 * (high - low))
        axes.ticklabel_format(style="plain", useOffset=False)
        axes.set_title(
            f"Barrier {number}: {along[-1]:,.0f} {unit} long, {face_area(barrier, bases):,.0f} sq {unit}. "
            f"Labels are heights above {datum}.",
            fontsize=9.5,
        )
        figure.draw_without_rendering()
        placer = Placer()
        for distance, top in _label_places(along, tops)[:_MOST_LABELS]:
            placer.write(
                axes, f"{top - np.interp(distance, along, bases):z.1f}", (distance, top), _SPOTS, fontsize=8.5
            )
        return picture_bytes(figure, "svg")


def _label_places(along: list[float], tops: list[float]) -> list[tuple[float, float]]:
    """Return the middle of each run of points that have one top."""
    runs: list[list[float]] = []
    for distance, top in zip(along, tops, strict=True):
        if runs and runs[-1][2] == top:
            runs[-1][1] = distance
        else:
            runs.append([distance, distance, top])
    return [((start + end) / 2, top) for start, end, top in runs]

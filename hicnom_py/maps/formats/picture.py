"""A site drawn over its noise contours."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from hicnom_py.common.text import printable, shorten
from hicnom_py.geometry.arrays import Floats
from hicnom_py.geometry.plane import XY
from hicnom_py.geometry.segments import Segments, first_near
from hicnom_py.gis.write.colours import BARRIER_COLOUR, SOURCE_COLOUR
from hicnom_py.maps.contours import band_edges, contour_lines
from hicnom_py.maps.formats.background import Pixels
from hicnom_py.maps.grid import Grid
from hicnom_py.maps.phases import Loudest
from hicnom_py.maps.surface import SOURCE_CLEARANCE_FT, contour_surface, source_edges
from hicnom_py.output.figures.canvas import (
    add_legend,
    draw_bands,
    draw_limit,
    picture_bytes,
    plan_sheet,
    style,
)
from hicnom_py.output.figures.labels import Placer, Spot, box_round
from hicnom_py.task.areas import area_outlines
from hicnom_py.task.model import FEET_PER_UNIT, UNIT_SYMBOL, Barrier, LineSource, Task

_MOST_LABELS = 40
_MOST_BANDS = 12
_LABEL_BOX = {"boxstyle": "round,pad=0.15", "facecolor": "white", "linewidth": 0, "alpha": 0.85}
_SPOTS = [Spot(*offset) for offset in ((6, 5), (-6, 5), (6, -5), (-6, -5), (0, 5), (0, -5), (6, 0), (-6, 0))]
_NO_LEVEL_COLOUR = "#e8e8e8"
_OPACITY_OVER_AN_IMAGE = 0.5


def picture_edges(levels: Floats) -> list[float]:
    """Return the edges of the bands that a picture of these levels would have."""
    return band_edges(levels)[-_MOST_BANDS - 1 :]


def site_picture(
    task: Task,
    method: str,
    grid: Grid,
    levels: Floats,
    kind: str,
    edges: Sequence[float] = (),
    *,
    limit: float | None = None,
    background: Pixels | None = None,
    hours: float | None = None,
) -> bytes:
    """Return a "png" or "svg" of the levels, which run from the north row down.

    ``task`` is the one phase that they are of, or else the whole. Pictures with the same ``edges`` to their
    bands have one colour scale. A ``background`` fills the grid's bounds. ``hours`` is the levels' period.
    """
    loudest, unit = Loudest(task, method, hours), UNIT_SYMBOL[task.units]
    task, subject = loudest.site, printable(loudest.subject)
    caption = f"{loudest.quantity} {grid.lying(unit)}, {method} method"
    if loudest.placement_words:
        caption += f", {loudest.placement_words}"
    if loudest.remarks:
        caption += f"\n{' '.join(loudest.remarks)}"
    if subject:
        caption = f"{subject[0].upper()}{subject[1:]}\n{caption}"
    loudest.prepare(grid)
    footprints = loudest.site_models[0].footprints() if loudest.site_models else np.zeros((0, 2, 2))
    with style():
        figure, axes = plan_sheet(f"{printable(task.title)}\n{caption}".strip(), unit, grid.bounds)
        axes.set_facecolor(_NO_LEVEL_COLOUR)
        if background is not None:
            x0, y0, x1, y1 = grid.bounds
            axes.imshow(background, extent=(x0, x1, y0, y1), zorder=0, interpolation="none")
        if np.isfinite(levels).any():
            surface = contour_surface(loudest, grid, levels)
            if len(footprints):
                surface = surface._replace(levels=_up_to_the_walls(surface.levels))
            opacity = 1.0 if background is None else _OPACITY_OVER_AN_IMAGE
            scale = "\n".join(filter(None, (f"{loudest.quantity} (dBA)", loudest.placement_words)))
            draw_bands(axes, *surface, edges or picture_edges(surface.levels), scale, opacity)
            if limit is not None:
                draw_limit(axes, contour_lines(*surface, [limit]).get(limit, []), limit)
        _draw_buildings(axes, footprints)
        _draw_sources(axes, task)
        labels = _draw_receivers(axes, task, loudest, grid.bounds)
        if np.isnan(levels).any():
            if not loudest.site_models:  # whose nodes may pass over a source
                _draw_clearances(axes, task)
            axes.fill(
                [],
                [],
                color=_NO_LEVEL_COLOUR,
                label="No level" if loudest.site_models else "Too close: no level",
            )
        add_legend(figure, axes)
        # A level falls so steeply at a wall or a road that its contours, and their labels, pile up on it.
        width = grid.bounds[2] - grid.bounds[0]
        _unlabel_near(axes, _sections(task.barriers), width / 70 + grid.step)
        _unlabel_near(axes, _sections(task.line_sources), width / 200)
        _unlabel_near(axes, footprints, width / 30)
        figure.draw_without_rendering()
        _label_receivers(axes, labels)
        return picture_bytes(figure, kind)


def _sections(paths: Sequence[Barrier | LineSource]) -> Floats:
    return np.reshape([(a[:2], b[:2]) for path in paths for a, b in pairwise(path.points)], (-1, 2, 2))


def _unlabel_near(axes: Axes, edges: Floats, reach: float) -> None:
    pieces = Segments(edges[:, 0].T, edges[:, 1].T, np.zeros(len(edges), np.intp))
    positions = np.reshape([text.get_position() for text in axes.texts], (-1, 2)).T
    for text, piece in zip(axes.texts, first_near(pieces, positions, reach), strict=True):
        if piece >= 0:
            text.set_visible(False)


def _draw_clearances(axes: Axes, task: Task) -> None:
    """Cover the ground that is too close to a source, which the bands run across."""
    radius = SOURCE_CLEARANCE_FT / FEET_PER_UNIT[task.units]
    half_circle = radius * np.exp(1j * np.radians(np.linspace(90, 270, 13)))
    outlines = []
    for start, end in source_edges(task):
        cap = half_circle * np.exp(1j * np.angle(end - start))
        outline = np.concatenate([start + cap, end - cap])
        outlines.append(np.column_stack([outline.real, outline.imag]))
    axes.add_collection(PolyCollection(outlines, color=_NO_LEVEL_COLOUR, lw=0, zorder=2.5), autolim=False)


def _up_to_the_walls(levels: Floats) -> Floats:
    """Give a node with no level the mean of its neighbours', or the cells round a building would be blank."""
    padded = np.pad(levels, 1, constant_values=np.nan)
    total, count = np.zeros(levels.shape), np.zeros(levels.shape)
    for i, j in np.ndindex(3, 3):
        beside = padded[i : i + levels.shape[0], j : j + levels.shape[1]]
        total += np.nan_to_num(beside)
        count += np.isfinite(beside)
    return np.where(np.isnan(levels), total / np.where(count, count, np.nan), levels)


def _draw_buildings(axes: Axes, edges: Floats) -> None:
    if len(edges):
        starts = np.flatnonzero((edges[1:, 0] != edges[:-1, 1]).any(axis=1)) + 1
        rings = (Path(np.vstack((ring[:, 0], ring[-1, 1])), closed=True) for ring in np.split(edges, starts))
        look: dict[str, Any] = {"facecolor": "#8c96a0", "edgecolor": "#3d444b", "linewidth": 0.4}
        axes.add_artist(PathPatch(Path.make_compound_path(*rings), zorder=3.5, **look))
        axes.fill([], [], label="Building", **look)


def _draw_sources(axes: Axes, task: Task) -> None:
    if shapes := [shape for area in task.area_sources for shape in area_outlines(area)]:
        look = {"facecolor": "#c6dbef", "edgecolor": SOURCE_COLOUR, "hatch": "///", "linewidth": 0.8}
        axes.add_collection(PolyCollection(shapes, label="Work area", zorder=3, **look), autolim=False)  # type: ignore[arg-type]
    for paths, label, colour, width in (
        (task.line_sources, "Haul road or line source", SOURCE_COLOUR, 1.3),
        (task.barriers, "Barrier", BARRIER_COLOUR, 3.2),
    ):
        if paths:
            lines = [[(point.x, point.y) for point in path.points] for path in paths]
            drawn = LineCollection(lines, colors=colour, linewidths=width, label=label, zorder=4)
            axes.add_collection(drawn, autolim=False)
    if task.point_sources:
        x, y = zip(*((source.x, source.y) for source in task.point_sources), strict=True)
        axes.scatter(x, y, 60, SOURCE_COLOUR, marker="^", edgecolors="white", label="Point source", zorder=5)


def _draw_receivers(
    axes: Axes, task: Task, loudest: Loudest, bounds: Sequence[float]
) -> list[tuple[XY, str]]:
    """Mark the receivers on the sheet, and return the labels that they need."""
    x0, y0, x1, y1 = bounds
    shown = {k: r for k, r in enumerate(task.receivers, 1) if x0 <= r.x <= x1 and y0 <= r.y <= y1}
    x, y = [receiver.x for receiver in shown.values()], [receiver.y for receiver in shown.values()]
    if len(shown) > _MOST_LABELS:
        axes.scatter(x, y, 6, "white", edgecolors="black", label="Receiver (too many to label)", zorder=6)
        return []
    if shown:
        axes.scatter(x, y, 36, "white", edgecolors="black", label="Receiver: Leq", zorder=6)
    levels = loudest.leq(tuple(shown.values()))
    labels = []
    for (number, receiver), leq in zip(shown.items(), levels, strict=True):
        name = shorten(printable(receiver.name), 28) or f"R{number}"
        labels.append(((receiver.x, receiver.y), f"{name}: {'no level' if leq is None else f'{leq:.1f}'}"))
    return labels


def _label_receivers(axes: Axes, labels: list[tuple[XY, str]]) -> None:
    """Label every receiver, on the side where it is most clear of the frame, the marks and other labels."""
    taken = [box_round(axes.transData.transform(position), 4, 4) for position, _ in labels]
    taken += (text.get_window_extent() for text in axes.texts if text.get_visible())
    placer = Placer(taken, axes.bbox)
    for position, text in labels:
        placer.write(
            axes, text, position, _SPOTS, insist=True, size=8.5, weight="bold", bbox=_LABEL_BOX, zorder=7
        )

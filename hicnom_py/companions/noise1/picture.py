"""The contour sheet as a picture, reduced to the width of a page."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.path import Path

from hicnom_py.companions.noise1.lettering import INK, Lettering
from hicnom_py.companions.noise1.model import Bounds, bounds_of
from hicnom_py.companions.noise1.results import Results, SectorResult
from hicnom_py.companions.noise1.surface import Spacing, Surface, affordable, inside, sample
from hicnom_py.companions.noise1.text import CUTOFF_NOTES
from hicnom_py.output.figures.canvas import add_legend, draw_bands, plan_sheet, save_picture, style
from hicnom_py.runtime.console import warn

_NODES = 250_000
_POINTS_ON_A_PAGE = 2500
_ROAD = "#1f4e79"


def draw_sheet(results: Results, name: str) -> None:
    study = results.study
    ground = bounds_of([point for result in results.computed for point in result.vertices])
    view, scale_note = _view(results, ground)
    spacing = Spacing.on(study.plotter_card)
    surface = sample(results, ground, affordable(results, _NODES))
    with style():
        figure, axes = plan_sheet(study.title, "ft", view)
        if any(study.frame.origin) or study.frame.angle_degrees:
            (east, north), angle = study.frame
            turned = f", map turned {angle:g}\N{DEGREE SIGN}" if angle else ""
            axes.set(xlabel=f"x (ft from map point {east:.10g}, {north:.10g}{turned})", ylabel="y (ft)")
        axes.set_xlabel(f"{axes.get_xlabel()}\n\n{scale_note}NOISE 1, {CUTOFF_NOTES[results.cutoff]}.")
        _draw_contours(axes, results, surface, spacing)
        _draw_lines(axes, results)
        marked = [result for result in results.computed if _has_room(result, view)]
        if points := [point for result in marked for point in result.grid + result.edge]:
            axes.plot(*np.transpose(points), ".", color=INK, markersize=2.5, label="Listed point and its L10")
        add_legend(figure, axes)
        # Lettering is thinned by its size on the page, so the layout must be settled first.
        figure.draw_without_rendering()
        lettering = Lettering(axes)
        lettering.write_numbers(results.computed)
        lettering.thin_contour_labels(surface, spacing.interval_db)
        lettering.write_levels(marked)
        save_picture(figure, name)


def _view(results: Results, ground: Bounds) -> tuple[Bounds, str]:
    """Return the ground to show, which is the sheet's if the sectors fit on it, and a note of its scale."""
    paper = results.study.paper
    x0, y0, x1, y1 = ground
    margin = 0.02 * max(x1 - x0, y1 - y0)
    if window := paper.window:
        left, bottom, right, top = window
        if max(left - x0, bottom - y0, x1 - right, y1 - top) <= margin / 10:
            width, height = paper.size_in
            scale = f"1 in = {paper.feet_per_inch:,.10g} ft"
            return window, f"Sheet of {width:g} by {height:g} in at {scale}, fitted to the page. "
        warn("the sectors do not fit on the sheet of card 4, so the picture is framed round them instead")
    return (x0 - margin, y0 - margin, x1 + margin, y1 + margin), ""


def _has_room(result: SectorResult, view: Bounds) -> bool:
    """Say whether a sector's points would be far enough apart on the page to be read."""
    x0, y0, x1, y1 = bounds_of(result.vertices)
    page_fraction = (x1 - x0) * (y1 - y0) / max(view[2] - view[0], view[3] - view[1]) ** 2
    return len(result.levels_dba) <= page_fraction * _POINTS_ON_A_PAGE


def _nodes_in(result: SectorResult, surface: Surface) -> tuple[slice, slice]:
    x0, y0, x1, y1 = bounds_of(result.vertices)
    return slice(*np.searchsorted(surface.y, (y0, y1))), slice(*np.searchsorted(surface.x, (x0, x1)))


def _draw_contours(axes: Axes, results: Results, surface: Surface, spacing: Spacing) -> None:
    x, y, levels = surface
    within = np.zeros(levels.shape, dtype=bool)
    for result in results.computed:
        rows, columns = _nodes_in(result, surface)
        within[rows, columns] |= inside(result.vertices, x[columns], y[rows, None])
    known = [l10 for result in results.computed for l10 in result.levels_dba] + levels[within].tolist()
    highest = max(known or [levels.max()])
    edges = spacing.values(highest)
    # Nodes on the roads are louder than any in a sector, and would only stretch the scale.
    draw_bands(axes, x, y, np.minimum(levels, highest), edges, "Peak-hour L10 (dBA)")

    outlines = [Path([*result.vertices, result.vertices[0]], closed=True) for result in results.computed]
    for contours in axes.collections:
        contours.set_clip_path(Path.make_compound_path(*outlines), axes.transData)
    for label in axes.texts:
        if not any(outline.contains_point(label.get_position()) for outline in outlines):
            label.set_visible(False)


def _draw_lines(axes: Axes, results: Results) -> None:
    roads = results.study.roads.values()
    outlines = [[*result.vertices, result.vertices[0]] for result in results.computed]
    for lines, label, colour, width, dashes in (
        (outlines, "Sector outline", INK, 0.6, "-"),
        ([road.points for road in roads if not road.silent], "Road", _ROAD, 1.3, "-"),
        ([road.points for road in roads if road.silent], "Silent road", _ROAD, 1.0, "--"),
    ):
        if lines:
            drawn = LineCollection(lines, colors=colour, linewidths=width, linestyles=dashes, label=label)
            axes.add_collection(drawn, autolim=False)

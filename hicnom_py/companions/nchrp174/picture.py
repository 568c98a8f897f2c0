"""A plan of one block: roads, barriers, receivers and the noisy stretches. Imports matplotlib."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from hicnom_py.companions.nchrp174.contour_map import ContourMap
from hicnom_py.companions.nchrp174.geometry import Point
from hicnom_py.companions.nchrp174.levels import ReceiverLevels
from hicnom_py.companions.nchrp174.model import HOUSES, WOODS, DataBlock
from hicnom_py.companions.nchrp174.results import Result
from hicnom_py.companions.nchrp174.sources import nearest_half
from hicnom_py.output.figures.canvas import add_legend, draw_bands, plan_sheet, save_picture, style
from hicnom_py.output.figures.labels import Placer, Spot, box_round

_RED, _AMBER, _BLUE, _GREEN = "#b2182b", "#f0a020", "#0072b2", "#009e73"
_GREY = "#e8e8e8"
_MOST_LABELS = 300
_BACKING = {"facecolor": "white", "edgecolor": "none", "alpha": 0.7, "pad": 0.3}
_SPOTS = (Spot(4, 0), Spot(-4, 0), Spot(0, 5), Spot(0, -5))


def draw_block(
    block: DataBlock, results: list[Result], name: str, bounds: Sequence[float], contours: ContourMap | None
) -> None:
    heading = "labels give receiver: L10 in dBA" if block.run else "checked, not run"
    results = results or [
        Result(receiver, ReceiverLevels(None, None), None, []) for receiver in block.receivers
    ]
    with style():
        title = f"{block.title}\nNCHRP Report 174, block {block.number} ({heading})".lstrip()
        figure, axes = plan_sheet(title, "ft", bounds)
        if contours:
            _draw_contours(axes, contours)
        _draw_site(axes, block, results, over_bands=contours is not None)
        _draw_receivers(axes, results, block.run)
        add_legend(figure, axes)
        figure.draw_without_rendering()
        _label_receivers(axes, results)
        save_picture(figure, name)


def _draw_contours(axes: Axes, found: ContourMap) -> None:
    axes.set_facecolor(_GREY)
    draw_bands(
        axes, found.x, found.y, found.l10_dba, found.edges, f"L10 (dBA) at Z = {found.like.point[2]:g} ft"
    )
    if np.isnan(found.l10_dba).any():
        axes.fill([], [], color=_GREY, label="Ground with no level")


def _plan(points: Sequence[Point]) -> tuple[list[float], list[float]]:
    return [point[0] for point in points], [point[1] for point in points]


def _draw_site(axes: Axes, block: DataBlock, results: list[Result], over_bands: bool) -> None:
    """Over contour bands nothing is tinted, since a tint would pass for another band."""
    for element in block.elements:
        ends = _plan((element.start, element.end))
        axes.plot(*ends, color="#444444", linewidth=3, solid_capstyle="round", label="Roadway")
    noisy = {(r.part.start, r.part.end) for result in results for r in result.mitigations}
    for stretch in [] if over_bands else sorted(noisy):
        band: dict[str, Any] = {"linewidth": 9, "solid_capstyle": "round", "zorder": 1.5}
        axes.plot(*_plan(stretch), color=_AMBER, label="Noisy stretch", **band)
    for barrier in block.barriers:
        outline = _plan(barrier.points)
        if barrier.kind == WOODS:
            look: dict[str, Any] = {"fill": False, "hatch": ".."} if over_bands else {"fc": (_GREEN, 0.2)}
            axes.fill(*outline, edgecolor=_GREEN, linewidth=0.8, label="Woods", **look)
        elif barrier.kind == HOUSES:
            axes.plot(
                *outline, color="#b8a58c", linewidth=3, dashes=(1, 0.7), zorder=1.4, label="Row of houses"
            )
        else:
            axes.plot(*outline, color=_BLUE, linewidth=1.8, label="Solid barrier")


def _draw_receivers(axes: Axes, results: list[Result], run: bool) -> None:
    exceeding = [result for result in results if result.excess_db is not None]
    unknown = [result for result in results if result.levels.l10_dba is None]
    within = [result for result in results if result.excess_db is None and result.levels.l10_dba is not None]
    for group, marker, size, fill, label in (
        (within, "o", 18, "white", "Meets design level"),
        (unknown, "X", 30, "white", "No level" if run else "Receiver"),
        (exceeding, "^", 50, _RED, "Exceeds design level"),
    ):
        if group:
            x, y = _plan([result.receiver.point for result in group])
            axes.scatter(
                x, y, size, fill, marker=marker, edgecolors="black", linewidths=0.8, zorder=3, label=label
            )


def _label_receivers(axes: Axes, results: list[Result]) -> None:
    """Label the worst receivers first, each in the first place that is free, if any is."""
    results = sorted(
        results, key=lambda result: -1.0 if result.excess_db is None else result.excess_db, reverse=True
    )
    placer = Placer(box_round(axes.transData.transform(r.receiver.point[:2]), 3, 3) for r in results)
    contour_labels = list(axes.texts)
    for receiver, levels, excess_db, _ in results[:_MOST_LABELS]:
        words = f"{receiver.number}" + (
            "" if levels.l10_dba is None else f": {nearest_half(levels.l10_dba):.1f}"
        )
        look: dict[str, Any] = {"fontsize": 6, "bbox": _BACKING, "zorder": 2.5}
        if excess_db is not None:
            look |= {"color": _RED, "weight": "bold"}
        placer.write(axes, words, receiver.point[:2], _SPOTS, **look)
    for label in contour_labels:
        label.set_visible(not placer.clashes(label.get_window_extent()))

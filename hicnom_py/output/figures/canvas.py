"""The plan-view sheet that every picture is drawn on. Importing this module imports matplotlib."""

import io
import logging
import math
import os
import textwrap
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure
from matplotlib.offsetbox import AnchoredOffsetbox, AuxTransformBox, HPacker, TextArea
from matplotlib.patches import Rectangle
from matplotlib.patheffects import AbstractPathEffect, withStroke
from matplotlib.transforms import Affine2D, blended_transform_factory

from hicnom_py.common.files import FileName
from hicnom_py.common.text import listed, printable, shorten
from hicnom_py.common.writing import replacing
from hicnom_py.geometry.arrays import Floats
from hicnom_py.gis.write.colours import LIMIT_COLOUR, level_colour
from hicnom_py.output.figures.fonts import fit_fonts
from hicnom_py.runtime.console import warn

HALO: list[AbstractPathEffect] = [withStroke(linewidth=2.5, foreground="white")]
_WIDTH_INCHES = 10.0
_MOST_TICKS = 25


@contextmanager
def style() -> Iterator[None]:
    """Draw and save inside this block. It keeps users' ``$`` from being read as mathematics."""
    with matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(
            {"text.parse_math": False, "font.size": 9, "svg.fonttype": "none", "svg.hashsalt": "hicnom"}
        )
        # picture_bytes tells of missing letters, once. That a font has no bold is not worth telling.
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not support")
        log = logging.getLogger("matplotlib.font_manager")
        level = log.level
        log.setLevel(logging.ERROR)
        try:
            yield
        finally:
            log.setLevel(level)


def plan_sheet(title: str, unit: str, bounds: Sequence[float]) -> tuple[Figure, Axes]:
    """Return a titled sheet with equal axes and a scale bar, showing ``bounds`` (x0, y0, x1, y1)."""
    x0, y0, x1, y1 = bounds
    height = min(max(8.2 * (y1 - y0) / (x1 - x0), 2.5), 9.0) + 1.7
    figure = Figure(figsize=(_WIDTH_INCHES, height), layout="compressed")
    axes = figure.add_subplot()
    axes.set(xlim=(x0, x1), ylim=(y0, y1), aspect="equal", xlabel=f"X ({unit})", ylabel=f"Y ({unit})")
    axes.ticklabel_format(style="plain", useOffset=False)
    axes.locator_params(nbins=8 if x1 - x0 > (y1 - y0) / 2 else 2, axis="x")
    lines = [textwrap.fill(shorten(printable(line), 200), 80) for line in title.split("\n")]
    axes.set_title("\n".join(lines), fontsize=11, pad=20)
    _add_scale_bar(axes, unit, (x1 - x0) / 4)
    return figure, axes


def _add_scale_bar(axes: Axes, unit: str, most: float) -> None:
    """Draw a bar of a round length above the frame, where it hides nothing."""
    power = 10.0 ** math.floor(math.log10(most))
    digit = next((digit for digit in (5, 2) if digit * power <= most), 1)
    length, parts = digit * power, 4 if digit == 2 else 5
    # Its length is in the plan's units, and its thickness in inches.
    bar = AuxTransformBox(blended_transform_factory(axes.transData, Affine2D() + axes.figure.dpi_scale_trans))
    for k in range(parts):
        fill = "white" if k % 2 else "black"
        bar.add_artist(Rectangle((k * length / parts, 0), length / parts, 0.05, fc=fill, ec="black", lw=0.6))
    row = HPacker(children=[TextArea(f"{length:,.10g} {unit}"), bar], align="center", pad=0, sep=4)
    place: dict[str, Any] = {"bbox_to_anchor": (1, 1), "bbox_transform": axes.transAxes}
    axes.add_artist(AnchoredOffsetbox("lower right", child=row, pad=0.2, borderpad=0, frameon=False, **place))


def draw_bands(
    axes: Axes, x: Floats, y: Floats, levels: Floats, edges: Sequence[float], label: str, opacity: float = 1.0
) -> None:
    """Fill the bands between ``edges`` and label their contours. The grid is as in ``contour_lines``."""
    known = np.ma.masked_invalid(levels)
    if len(edges) == 1:
        edges = [edges[0], max(math.ceil(known.max()), edges[0] + 1)]
    count = len(edges) - 1
    colours = ListedColormap([level_colour((k + 0.5) / count) for k in range(count)])
    below, above = known.min() < edges[0], known.max() > edges[-1]
    extend = "both" if below and above else "min" if below else "max" if above else "neither"
    scale: dict[str, Any] = {
        "cmap": colours.with_extremes(under=level_colour(0), over=level_colour(1)),
        "norm": BoundaryNorm(edges, count),
        "alpha": opacity,
    }
    bands = axes.contourf(x, y, known, levels=edges, extend=extend, **scale)
    ticks = list(edges[:: math.ceil(len(edges) / _MOST_TICKS)])
    axes.figure.colorbar(bands, ax=axes, label=label, ticks=ticks, format="%g", shrink=0.9, aspect=28)
    if inner := [edge for edge in edges if known.min() < edge < known.max()]:
        lines = axes.contour(x, y, known, levels=inner, colors="#333333", linewidths=0.5, linestyles="solid")
        for text in axes.clabel(lines, fmt="%g", fontsize=7.5, inline_spacing=2):
            text.set_path_effects(HALO)


def draw_limit(axes: Axes, lines: Sequence[Floats], limit: float) -> None:
    """Draw the contour of a limit, in dashes so that it stands out in grey too."""
    label = f"Limit, {limit:g} dBA" + ("" if lines else " (no contour here)")
    halo = [withStroke(linewidth=3.6, foreground="white")]
    look = {"colors": LIMIT_COLOUR, "linewidths": 2, "linestyles": "--", "path_effects": halo, "zorder": 2.6}
    axes.add_collection(LineCollection(lines, label=label, **look), autolim=False)  # type: ignore[arg-type]


def add_legend(figure: Figure, axes: Axes) -> None:
    """List the labelled artists, once for each label, under the plan."""
    handles, labels = axes.get_legend_handles_labels()
    if once := dict(zip(labels, handles, strict=True)):
        figure.legend(
            once.values(),
            once,
            loc="outside lower center",
            ncols=min(len(once), 6),
            frameon=False,
            scatteryoffsets=[0.5],
        )


def picture_bytes(figure: Figure, kind: str) -> bytes:
    """Return the figure as "png" or "svg", the same on every run.

    An SVG holds its text as text, so whatever shows it finds the fonts.
    """
    if kind == "png" and (texts := fit_fonts(figure)):
        named = listed([f"'{shorten(text.splitlines()[0])}'" for text in texts])
        warn(
            f"the picture has boxes for some letters of {named}, because no installed font has them; "
            "install one that does, such as Noto Sans for that script, or write an .svg"
        )
    buffer = io.BytesIO()
    blank = dict.fromkeys(("Date", "Creator", "Format", "Type") if kind == "svg" else ("Software",))
    figure.savefig(buffer, format=kind, dpi=150, metadata=blank, bbox_inches="tight")
    return buffer.getvalue()


def save_picture(figure: Figure, name: FileName) -> None:
    """Write the PNG or SVG that the name's suffix asks for."""
    data = picture_bytes(figure, os.path.splitext(name)[1][1:].lower())
    with replacing(name) as stream:
        stream.write(data)

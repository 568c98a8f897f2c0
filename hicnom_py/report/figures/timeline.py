"""A bar for the dates of each phase, and of each set of phases that run together."""

from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

from matplotlib.dates import AutoDateLocator, ConciseDateFormatter, date2num
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from hicnom_py.common.text import printable, shorten
from hicnom_py.output.figures.canvas import picture_bytes, style

_OVER: dict[str, Any] = {"facecolor": "#f0a58f", "edgecolor": "#7a1500", "hatch": "////"}
_OTHER: dict[str, Any] = {"facecolor": "#c9d3de", "edgecolor": "#44505c"}
_LEAST_DAYS = 8  # across the chart, so that its ticks are days and not hours


class Bar(NamedTuple):
    label: str
    spans: Sequence[tuple[date, date]]  # both ends included
    exceeded: bool


def timeline_chart(bars: Sequence[Bar]) -> bytes:
    """Return an SVG."""
    with style():
        figure = Figure(figsize=(8.5, 0.8 + 0.26 * len(bars)), layout="constrained")
        axes = figure.add_subplot()
        for row, bar in enumerate(bars):
            spans = [(date2num(start), (end - start).days + 1) for start, end in bar.spans]  # type: ignore[no-untyped-call]
            axes.broken_barh(spans, (row - 0.3, 0.6), **(_OVER if bar.exceeded else _OTHER))
        first, last = axes.get_xlim()
        axes.set(xlim=(first, max(last, first + _LEAST_DAYS)), ylim=(len(bars) - 0.4, -0.6), axisbelow=True)
        axes.set_yticks(range(len(bars)), [shorten(printable(bar.label), 44) for bar in bars])
        axes.xaxis.set_major_locator(locator := AutoDateLocator(minticks=4))  # type: ignore[no-untyped-call]
        axes.xaxis.set_major_formatter(ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
        axes.grid(axis="x", color="#dddddd")
        if any(bar.exceeded for bar in bars):
            key = Patch(label="A noise limit is exceeded", **_OVER)
            figure.legend(handles=[key], loc="outside lower center", frameon=False)
        return picture_bytes(figure, "svg")

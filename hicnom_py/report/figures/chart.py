"""A bar for each receiver, divided among the sources by their share of its sound energy."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from hicnom_py.assessment.reductions import Share
from hicnom_py.common.text import printable, shorten
from hicnom_py.output.figures.canvas import picture_bytes, style

# Okabe and Ito's colours, which stay apart with any colour blindness. Grey is for the other sources.
_COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442")
_OTHER_COLOUR = "#cccccc"


def share_chart(shares: Mapping[str, Sequence[Share]]) -> bytes:
    """Return an SVG, given the shares under each receiver's label."""
    totals: dict[str, float] = defaultdict(float)
    for share in (share for row in shares.values() for share in row):
        totals[share.source] += share.share
    leading = sorted(totals, key=lambda name: -totals[name])[: len(_COLOURS)]
    series = [(name, {name}, colour) for name, colour in zip(leading, _COLOURS, strict=False)]
    if others := set(totals).difference(leading):
        series.append(("Other sources", others, _OTHER_COLOUR))

    with style():
        figure = Figure(figsize=(8.5, 1.3 + 0.3 * len(shares)), layout="constrained")
        axes = figure.add_subplot()
        starts, handles = [0.0] * len(shares), []
        for _, names, colour in series:
            widths = [sum(share.share for share in row if share.source in names) for row in shares.values()]
            bars = axes.barh(range(len(shares)), widths, left=starts, color=colour, edgecolor="white")
            labels = [f"{width:.0%}" if width >= 0.06 else "" for width in widths]
            axes.bar_label(
                bars, labels, label_type="center", color="white" if colour == _COLOURS[0] else "black"
            )
            starts = [start + width for start, width in zip(starts, widths, strict=True)]
            handles.append(bars[0])
        axes.set_yticks(range(len(shares)), [shorten(printable(label), 32) for label in shares])
        axes.set(
            xlim=(0, 1), ylim=(len(shares) - 0.5, -0.5), xlabel="Share of the sound energy", ylabel="Receiver"
        )
        axes.xaxis.set_major_formatter(PercentFormatter(1))
        labels = [shorten(printable(name), 24) for name, _, _ in series]
        figure.legend(
            handles, labels, loc="outside lower center", ncols=5 if len(series) == 5 else 4, frameon=False
        )
        return picture_bytes(figure, "svg")

"""Draws loops.png from the code that hinput uses. Run it after changing a loop's shape."""

from itertools import pairwise
from pathlib import Path

from matplotlib.figure import Figure

from hicnom_py.output.figures.canvas import save_picture, style
from hicnom_py.task import Point
from hinput_py.job.loops import LOOP_NAMES, return_loop

_ROAD, _STOP = "#1f4e79", "#c0392b"


def main() -> None:
    start, stop = Point(-3.6, 0, 0), Point(0, 0, 0)
    with style():
        figure = Figure(figsize=(10, 4.6), layout="constrained")
        panels = figure.subplots(2, 4).T.flatten()
        for axes in panels:
            axes.set(xlim=(-4.6, 1.4), ylim=(-2.3, 2.3), aspect="equal")
            axes.set_axis_off()
        for axes, (kind, name) in zip(panels, LOOP_NAMES.items(), strict=False):
            points = return_loop(kind, 1.0, start, stop).points
            branch = points[0]
            axes.plot([-4.5, branch.x], [0, 0], color=_ROAD, linewidth=4, solid_capstyle="butt")
            arrow = {"arrowstyle": "-|>", "color": _ROAD, "shrinkA": 0, "shrinkB": 1}
            for near, far in pairwise(points):
                axes.annotate("", far[:2], near[:2], arrowprops=arrow)
            for letter, point, colour, shift in (("B", branch, "black", -7), ("S", stop, _STOP, 7)):
                axes.plot(point.x, point.y, "o", color=colour)
                axes.annotate(
                    letter, point[:2], (shift, 8), textcoords="offset points", ha="center", color=colour
                )
            axes.set_title(f"{kind}: {name}", fontsize=9)
        key = "Thick: two-way road\nThin: one-way path\nB: branch point\nS: stop, the last point typed"
        panels[-1].text(-3.6, 0, key, va="center", linespacing=1.6)
        save_picture(figure, Path(__file__).with_suffix(".png"))


if __name__ == "__main__":
    main()

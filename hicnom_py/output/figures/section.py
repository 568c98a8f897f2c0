"""A picture of the section from a source to a receiver. Importing this module imports matplotlib."""

import textwrap

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hicnom_py.acoustics.contract import Section, SiteModel, receiver_points
from hicnom_py.acoustics.levels import Levels
from hicnom_py.common.errors import InputError, suggestion
from hicnom_py.common.files import FileName
from hicnom_py.common.text import listed, printable, shorten
from hicnom_py.output.figures.canvas import add_legend, save_picture, style
from hicnom_py.task.methods import lacking
from hicnom_py.task.model import UNIT_SYMBOL, PointSource, named_sources, receiver_label


def write_section(levels: Levels, receiver: int, source: str | None, output: FileName) -> str:
    """Draw from the source that is named, or else the loudest there. Return what is shown, in words."""
    if not isinstance(levels.engine, SiteModel):
        raise lacking("models_site", "--section", levels.method)
    task, engine = levels.task, levels.engine
    if problem := levels.problems[receiver]:
        raise InputError(
            f"receiver {receiver_label(task, receiver)} has no level, and so no section: {problem}"
        )
    place, sources = receiver_points(task)[receiver], named_sources(task)
    heard = np.bincount(
        [part.source for part in engine.parts], engine.by_part(place[None])[:, 0], len(sources)
    )
    if source is None:
        number = max(levels.working_at(receiver), key=lambda k: heard[k])
    else:
        number = _source_named(source, [name for name, _ in sources])
    name, chosen = sources[number]
    if not heard[number]:
        raise InputError(f"{name} makes no sound, and so has no section")
    section = engine.section(number, place)
    nearest = (
        ""
        if isinstance(chosen, PointSource)
        else f", at its nearest ({section.start[0]:.1f}, {section.start[1]:.1f}),"
    )
    subject = f"from {name}{nearest} to receiver {receiver_label(task, receiver)}"
    with style():
        figure = Figure(figsize=(10, 4.5), layout="constrained")
        axes, unit = figure.add_subplot(), UNIT_SYMBOL[task.units]
        lines = (
            textwrap.fill(shorten(printable(line), 200), 90) for line in (task.title, f"Section {subject}")
        )
        axes.set_title("\n".join(lines).strip(), fontsize=11)
        axes.set(xlabel=f"Distance in plan ({unit})", ylabel=f"Elevation ({unit}), not to the same scale")
        axes.ticklabel_format(style="plain", useOffset=False)
        _draw(axes, section)
        add_legend(figure, axes)
        save_picture(figure, output)
    return subject


def _source_named(name: str, names: list[str]) -> int:
    keys = [known.casefold().split() for known in names]
    if name.casefold().split() not in keys:
        advice = suggestion(name, names) or f"; the sources are {listed(names)}"
        raise InputError(f"expected the name of a source, found '{shorten(name)}'{advice}")
    return keys.index(name.casefold().split())


def _draw(axes: Axes, section: Section) -> None:
    ground, path = section.ground, section.path
    every = np.concatenate((ground[:, 1], path[:, 1], section.walls[:, 1], section.buildings[:, 2]))
    margin, length = 0.15 * max(np.ptp(every), 1.0), max(path[-1, 0], 1.0)
    floor = every.min() - margin
    axes.set(xlim=(-0.03 * length, 1.03 * length), ylim=(floor, every.max() + margin))
    axes.fill_between(
        ground[:, 0], ground[:, 1], floor, facecolor="#d9cba8", edgecolor="#6b5d3a", label="Ground", zorder=3
    )
    for start, stop, roof in section.buildings:
        axes.fill_between(
            [start, stop], floor, roof, facecolor="#b5b5b5", edgecolor="#555555", label="Building"
        )
    for along, top in section.walls:
        axes.plot(
            [along, along], [floor, top], color="#1a1a1a", linewidth=3, solid_capstyle="butt", label="Barrier"
        )
    if len(path) > 2:
        axes.plot(
            *path[[0, -1]].T, color="#444444", linestyle="--", linewidth=1, label="Sight line", zorder=4
        )
    axes.plot(*path.T, color="#c2361b", label="Path over the top" if len(path) > 2 else "Path", zorder=5)
    axes.plot(*path[0], "*", color="#c2361b", markersize=13, label="Source", zorder=6)
    axes.plot(*path[-1], "o", color="#1f5fa8", markersize=7, label="Receiver", zorder=6)

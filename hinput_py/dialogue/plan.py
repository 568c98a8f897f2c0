"""A small plan of a site, in characters."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from string import ascii_uppercase

from hicnom_py.common.text import printable, shorten
from hicnom_py.geometry.plane import XY
from hicnom_py.task import AreaSource, Task
from hicnom_py.task.areas import area_outlines
from hicnom_py.task.model import UNIT_SYMBOL, Source, named_sources, source_points
from hinput_py.dialogue.help import paragraph

_COLUMNS, _ROWS = 74, 11
_TALL = 2  # a character's height over its width
_MOST_NAMED = 12


def site_plan(task: Task) -> str:
    """North is up, and the scale is the same both ways. Receivers are drawn last, so nothing hides them."""
    sources = named_sources(task)
    letters = [*ascii_uppercase[:_MOST_NAMED], *"*" * len(sources)]
    marks = [
        (letter, path)
        for letter, (_, source) in zip(letters, sources, strict=False)
        for path in _paths(source)
    ]
    marks.sort(key=lambda mark: len(mark[1]) == 1)  # points over lines
    marks += [("#", [point[:2] for point in barrier.points]) for barrier in task.barriers]
    marks += [
        (str(k) if k < 10 else "o", [(r.x, r.y)]) for k, r in reversed(list(enumerate(task.receivers, 1)))
    ]
    if not marks:
        return ""
    xs, ys = zip(*(place for _, path in marks for place in path), strict=True)
    west, north = min(xs), max(ys)
    step = max((max(xs) - west) / (_COLUMNS - 1), (north - min(ys)) / (_ROWS - 1) / _TALL) or 1.0
    cells = {}
    for mark, path in marks:
        places = [((x - west) / step, (north - y) / step / _TALL) for x, y in path]
        cells.update(dict.fromkeys(_cells(places), mark))
    columns, rows = (max(axis) + 1 for axis in zip(*cells, strict=True))
    lines = ["| " + "".join(cells.get((x, y), " ") for x in range(columns)) + " |" for y in range(rows)]
    edge = "+" + "-" * (columns + 2) + "+"
    return "\n".join([edge, *lines, edge, _key(task, max(xs) - west, north - min(ys))])


def _paths(source: Source) -> list[Sequence[XY]]:
    shapes = area_outlines(source) if isinstance(source, AreaSource) else ()
    outlines: list[Sequence[XY]] = [[*shape, shape[0]] for shape in shapes]
    return outlines or [[point[:2] for point in source_points(source)]]


def _cells(path: Sequence[XY]) -> Iterator[tuple[int, int]]:
    for (x0, y0), (x1, y1) in pairwise([path[0], *path]):
        steps = max(math.ceil(abs(x1 - x0)), math.ceil(abs(y1 - y0)), 1)
        yield from (
            (round(x0 + (x1 - x0) * k / steps), round(y0 + (y1 - y0) * k / steps)) for k in range(steps + 1)
        )


def _key(task: Task, wide: float, high: float) -> str:
    sources = named_sources(task)
    parts = [
        f"{letter} {shorten(name, 24)}"
        for letter, (name, _) in zip(ascii_uppercase[:_MOST_NAMED], sources, strict=False)
    ]
    if len(sources) > _MOST_NAMED:
        parts.append("* other sources")
    if task.barriers:
        parts.append("# barrier")
    if task.receivers:
        parts.append("numbers are receivers, as is o" if len(task.receivers) > 9 else "numbers are receivers")
    size = f"{wide:,.0f} by {high:,.0f} {UNIT_SYMBOL[task.units]}, Y up: "
    # A part's own spaces are hidden while the lines are filled, so that no letter is parted from its name.
    return paragraph(size + ", ".join(printable(part).replace(" ", "\0") for part in parts)).replace(
        "\0", " "
    )

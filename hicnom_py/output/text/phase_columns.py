"""The main table for a terminal. Where it is too wide it is split, and each part has all that it needs."""

import textwrap
from collections.abc import Iterator, Sequence
from string import ascii_uppercase
from typing import NamedTuple

from rich.cells import cell_len

from hicnom_py.assessment.main_table import Cell, Column, MainTable, Period
from hicnom_py.assessment.study import DaysOver
from hicnom_py.common.text import printable, shorten
from hicnom_py.output.formats import Passage, Styled
from hicnom_py.output.table import Marked, Stacked, Table
from hicnom_py.output.wording import decibels, limit_text
from hicnom_py.task.model import Task, receiver_label

_GAP = 3  # between two columns
_HEADING_WIDTH, _LONGEST_WORD = 10, 16
_NARROW = 120
_MOST_LETTERS = 3
_MARKS = {"*": "over the limit", "!": "over the limit on Lmax", "?": "no verdict"}


class _Strip(NamedTuple):
    """A column of text."""

    heading: list[str]
    cells: list[str]

    @property
    def width(self) -> int:
        return max(cell_len(printable(text)) for text in (*self.heading, *self.cells))


def main_tables(task: Task, table: MainTable, receivers: Sequence[int], width: int) -> list[Passage]:
    """Return these receivers' rows, in as few tables as fit the width. A period stays whole if it can."""
    names = _Strip(["Receiver"], [shorten(receiver_label(task, k), max(width // 3, 12)) for k in receivers])

    def fits(strips: list[_Strip]) -> bool:
        return names.width + sum(_GAP + strip.width for strip in strips) <= width

    parts: list[list[_Strip]] = [[]]
    for period in table.periods:
        limits = list(_limit_strips(period, receivers))
        phases = [_phase_strip(column, period, receivers, width > _NARROW) for column in period.columns]
        if parts[-1] and not fits(parts[-1] + limits + phases):
            parts.append([])
        parts[-1] += [*limits, phases[0]]
        for phase in phases[1:]:
            if not fits([*parts[-1], phase]):
                parts.append([*limits])
            parts[-1].append(phase)
    rest: list[Passage] = []
    if table.days_over is not None:
        days = _days_strip([table.days_over[k] for k in receivers])
        if roomy := [part for part in parts if fits([*part, days])]:
            roomy[-1].append(days)
        else:
            rest.append(_days_sentence(receivers, days))
    return [*(_table(names, part) for part in parts), *rest]


def _table(names: _Strip, part: list[_Strip]) -> Table:
    """The figures are set right here, since rich would drop the spaces that keep their points in line."""

    def set_right(texts: list[str], width: int) -> list[str]:
        return [type(text)(" " * (width - cell_len(text)) + text) for text in texts]

    headings = [Stacked("\n".join(set_right(strip.heading, strip.width))) for strip in part]
    rows = zip(names.cells, *(set_right(strip.cells, strip.width) for strip in part), strict=True)
    return Table([*names.heading, *headings], rows, words=range(len(part) + 1))


def key(table: MainTable) -> Iterator[str]:
    """Yield the meaning of the marks that the table has."""
    cells = [cell for period in table.periods for column in period.columns for cell in column.cells]
    used = {mark for cell in cells for mark in _marks(cell)}
    meanings = [f"{mark} {meaning}" for mark, meaning in _MARKS.items() if mark in used]
    if any(cell.verdict.leq is None for cell in cells):
        meanings.append("- no level")
    if any(days.at_least for days in table.days_over or ()):
        meanings.append("+ at least, since some days are not judged")
    if meanings:
        yield "; ".join(meanings) + "."


def _limit_strips(period: Period, receivers: Sequence[int]) -> Iterator[_Strip]:
    for heading, values, text in (
        (["ambient"], period.ambient, decibels),
        (["limit"], period.limit, limit_text),
        (["Lmax", "limit"], period.lmax_limit, limit_text),
    ):
        if any(value is not None for value in values):
            yield _Strip([period.name.capitalize(), *heading], [text(values[k]) for k in receivers])


def _phase_strip(column: Column, period: Period, receivers: Sequence[int], wide: bool) -> _Strip:
    """The marks hang to the right of the levels, so that the points stay in line."""
    cells = [column.cells[k] for k in receivers]
    tails = [_marks(cell) + _letters(cell) for cell in cells]
    room = max(map(len, tails), default=0)
    texts = [
        f"{decibels(cell.verdict.leq)}{tail:{room or ''}}" for cell, tail in zip(cells, tails, strict=True)
    ]
    first, *others = printable(column.name).split(" + ")
    names = [first, *(f"+\u00a0{name}" for name in others)]
    longest = max(len(word) for name in names for word in name.split(" "))
    across = _LONGEST_WORD if wide else min(max(longest, _HEADING_WIDTH), _LONGEST_WORD)
    heading = [line.replace("\u00a0", " ") for name in names for line in textwrap.wrap(name, across)]
    if all(value is None for value in (*period.ambient, *period.limit, *period.lmax_limit)):
        heading.append(f"({period.name})")
    return _Strip(
        heading, [Marked(text) if _marks(cell) else text for text, cell in zip(texts, cells, strict=True)]
    )


def _marks(cell: Cell) -> str:
    verdict = cell.verdict
    return "*" * verdict.leq_exceeded + "!" * verdict.lmax_exceeded + "?" * bool(verdict.unjudged)


def _letters(cell: Cell) -> str:
    letters = "".join(ascii_uppercase[k] for k in cell.doubts[:_MOST_LETTERS] if k < len(ascii_uppercase))
    return f" {letters}{'..' * (len(letters) < len(cell.doubts))}" if cell.doubts else ""


def _days_strip(days_over: list[DaysOver]) -> _Strip:
    room = any(over.at_least for over in days_over)
    cells = []
    for days, at_least in days_over:
        text = ("-" if days is None else f"{days:,}") + ("+" if at_least else " " * room)
        cells.append(Marked(text) if days else text)
    return _Strip(["Days", "over"], cells)


def _days_sentence(receivers: Sequence[int], days: _Strip) -> Styled:
    """Give the days over the limit in words, where no table has room for them."""
    alike: dict[str, list[str]] = {}
    for k, text in zip(receivers, days.cells, strict=True):
        alike.setdefault(text.strip(), []).append(str(k + 1))
    ranked = sorted(alike, key=lambda text: (len(text.strip("+-")), text), reverse=True)
    counts = (
        f"{'not judged' if text == '-' else text} at receiver {', '.join(alike[text])}" for text in ranked
    )
    return Styled(f"Days over: {'; '.join(counts)}.", "bold")

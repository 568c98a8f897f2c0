"""Tables with a row for each receiver and a column for each phase, cut into parts that fit the paper."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from string import ascii_uppercase
from typing import NamedTuple

from hicnom_py.assessment.main_table import Cell, MainTable, Period
from hicnom_py.output.table import Table
from hicnom_py.output.text import phase_columns
from hicnom_py.output.wording import decibels, limit_text
from hicnom_py.task.model import Task, receiver_label

_ACROSS = 10  # columns of figures
_MOST_LETTERS = 3


class Level(NamedTuple):
    """A figure, with the marks that hang after it."""

    text: str
    marks: str = ""
    over: bool = False


class Part(NamedTuple):
    periods: list[tuple[str, int]]  # each with the number of columns that it spans
    table: Table


class _Strip(NamedTuple):
    period: str
    heading: str
    cells: Sequence[Level]
    beside: bool = False  # an ambient level or a limit, and not a phase


def key(table: MainTable) -> Iterator[str]:
    yield from phase_columns.key(table)
    if any(" + " in column.name for period in table.periods for column in period.columns):
        yield "A + B is the two phases together, on the days when both run."


def leq_tables(task: Task, table: MainTable, shown: Sequence[int]) -> list[Part]:
    def level(cell: Cell) -> Level:
        v = cell.verdict
        letters = "".join(ascii_uppercase[k : k + 1] or "…" for k in cell.doubts[:_MOST_LETTERS])
        marks = "*" * v.leq_exceeded + "!" * v.lmax_exceeded + "?" * bool(v.unjudged)
        return Level(decibels(v.leq), marks + letters + "…" * (len(cell.doubts) > _MOST_LETTERS), v.exceeded)

    def beside(period: Period) -> list[_Strip]:
        ambient = _strips(period, "Ambient", period.ambient, decibels, shown)
        return ambient + _strips(period, "Limit", period.limit, limit_text, shown)

    parts = _cut(table, shown, beside, level)
    if table.days_over is not None:
        counts = (table.days_over[k] for k in shown)
        cells = [Level("-" if days is None else f"{days:,}", "+" * more, bool(days)) for days, more in counts]
        parts[-1].append(_Strip("", "Days over", cells))
    return [_part(task, shown, strips) for strips in parts]


def lmax_tables(task: Task, table: MainTable, shown: Sequence[int]) -> list[Part]:
    def level(cell: Cell) -> Level:
        return Level(
            decibels(cell.verdict.lmax), "!" * cell.verdict.lmax_exceeded, cell.verdict.lmax_exceeded
        )

    def beside(period: Period) -> list[_Strip]:
        return _strips(period, "Limit", period.lmax_limit, limit_text, shown)

    return _if_known(task, shown, _cut(table, shown, beside, level))


def increase_tables(task: Task, table: MainTable, shown: Sequence[int]) -> list[Part]:
    def level(cell: Cell) -> Level:
        total, increase = cell.verdict.total, cell.verdict.increase
        return Level("-" if increase is None else f"{total:.1f}\u00a0(+{increase:z.1f})")

    return _if_known(task, shown, _cut(table, shown, lambda _: [], level, _ACROSS // 2 + 1))


def _strips(
    period: Period,
    heading: str,
    values: Sequence[float | None],
    text: Callable[[float | None], str],
    shown: Sequence[int],
) -> list[_Strip]:
    """Return one column, or none if it would be empty."""
    cells = [Level(text(values[k])) for k in shown]
    return [_Strip(period.name, heading, cells, beside=True)] * any(value is not None for value in values)


def _cut(
    table: MainTable,
    shown: Sequence[int],
    beside: Callable[[Period], list[_Strip]],
    level: Callable[[Cell], Level],
    across: int = _ACROSS,
) -> list[list[_Strip]]:
    """Keep each period whole if it fits. Each part repeats the columns that stand ``beside`` its phases."""
    parts: list[list[_Strip]] = [[]]
    for period in table.periods:
        fixed = beside(period)
        phases = [_Strip(period.name, c.name, [level(c.cells[k]) for k in shown]) for c in period.columns]
        room = across - len(fixed)
        for start in range(0, len(phases), room):
            strips = fixed + phases[start : start + room]
            if sum(map(_width, parts[-1] + strips)) > across and parts[-1]:
                parts.append([])
            parts[-1] += strips
    return parts


def _width(strip: _Strip) -> float:
    """A heading with a long word needs more than one column's room."""
    return max(1, *(len(word) / 10 for word in strip.heading.split()))


def _if_known(task: Task, shown: Sequence[int], parts: list[list[_Strip]]) -> list[Part]:
    def known(strip: _Strip) -> bool:
        return not strip.beside and any(cell.text != "-" for cell in strip.cells)

    return [_part(task, shown, strips) for strips in parts if any(map(known, strips))]


def _part(task: Task, shown: Sequence[int], strips: list[_Strip]) -> Part:
    periods = [(name.capitalize(), len(list(some))) for name, some in groupby(s.period for s in strips)]
    rows = zip((receiver_label(task, k) for k in shown), *(strip.cells for strip in strips), strict=True)
    return Part(periods, Table(("Receiver", *(strip.heading for strip in strips)), rows))

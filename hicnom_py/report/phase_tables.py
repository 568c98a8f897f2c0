"""The phase table, laid out in parts that fit the paper."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from hicnom_py.assessment.study import Study
from hicnom_py.output.phase_table import Block, PhaseTable, Strip, in_parts
from hicnom_py.output.table import Table
from hicnom_py.task.model import Task, receiver_label
from hicnom_py.task.phases import members_of

_ACROSS = 10  # columns of figures


class Part(NamedTuple):
    periods: list[tuple[str, int]]  # each with the number of columns that it spans
    table: Table


def key(study: Study, table: PhaseTable) -> Iterator[str]:
    yield from table.key()
    if any(members_of(task)[1:] for task in study.tasks):
        yield "A + B is the two phases together, on the days when both run."


def leq_tables(task: Task, table: PhaseTable) -> list[Part]:
    parts = _on_paper(table.leq())
    if days := table.days_over():
        parts[-1].append(days)
    return [_part(task, table, strips) for strips in parts]


def lmax_tables(task: Task, table: PhaseTable) -> list[Part]:
    return _if_known(task, table, _on_paper(table.lmax()))


def increase_tables(task: Task, table: PhaseTable) -> list[Part]:
    return _if_known(task, table, _on_paper(table.increase(), _ACROSS // 2 + 1))


def _on_paper(blocks: list[Block], across: int = _ACROSS) -> list[list[Strip]]:
    def width(strip: Strip) -> float:
        """A heading with a long word needs more than one column's room."""
        return max(1, *(len(word) / 10 for word in strip.heading.split()))

    return in_parts(blocks, lambda strips: sum(map(width, strips)) <= across)


def _if_known(task: Task, table: PhaseTable, parts: list[list[Strip]]) -> list[Part]:
    return [_part(task, table, strips) for strips in parts if any(s.is_phase and s.known for s in strips)]


def _part(task: Task, table: PhaseTable, strips: list[Strip]) -> Part:
    periods = [(name, len(list(some))) for name, some in groupby(strip.block for strip in strips)]
    headings = (strip.heading if strip.is_phase else strip.heading.capitalize() for strip in strips)
    rows = zip((receiver_label(task, k) for k in table.receivers), *(s.figures for s in strips), strict=True)
    return Part(periods, Table(("Receiver", *headings), rows))

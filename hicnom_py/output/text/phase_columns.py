"""The phase table, laid out for a terminal."""

import textwrap
from typing import NamedTuple

from rich.cells import cell_len

from hicnom_py.common.text import printable, shorten
from hicnom_py.output.formats import Passage, Styled
from hicnom_py.output.phase_table import PhaseTable, Strip, in_parts
from hicnom_py.output.table import Marked, Stacked, Table
from hicnom_py.output.wording import NARROW
from hicnom_py.task.model import Task, receiver_label

_GAP = 3  # between two columns
_HEADING_WIDTH, _LONGEST_WORD = 10, 16
_WIDE = 120


class _Text(NamedTuple):
    """A column, as it is printed."""

    heading: list[str]
    cells: list[str]

    @property
    def width(self) -> int:
        return max(cell_len(printable(text)) for text in (*self.heading, *self.cells))


def main_tables(task: Task, table: PhaseTable, width: int) -> list[Passage]:
    """Return the table in as few parts as fit the width."""
    names = _Text(
        ["Receiver"], [shorten(receiver_label(task, k), max(width // 3, 12)) for k in table.receivers]
    )
    blocks, texts = table.leq(with_lmax_limit=True), dict[int, _Text]()
    for block in blocks:
        alone = not any(strip.known for strip in block.beside)
        texts |= {
            id(strip): _Text([*strip.block.split(), *strip.heading.split()], _cells(strip))
            for strip in block.beside
        }
        texts |= {
            id(strip): _Text(_phase_heading(strip, alone, width > _WIDE), _cells(strip))
            for strip in block.phases
        }

    def fits(strips: list[Strip]) -> bool:
        return names.width + sum(_GAP + texts[id(strip)].width for strip in strips) <= width

    parts, rest = in_parts(blocks, fits), list[Passage]()
    if days := table.days_over():
        texts[id(days)] = _Text(days.heading.split(), _cells(days))
        if roomy := [part for part in parts if fits([*part, days])]:
            roomy[-1].append(days)
        else:
            rest.append(_days_sentence(table, days))
    return [*(_table(names, [texts[id(strip)] for strip in part]) for part in parts), *rest]


def _table(names: _Text, part: list[_Text]) -> Table:
    """The figures are set right here, since rich would drop the spaces that keep their points in line."""

    def set_right(texts: list[str], width: int) -> list[str]:
        return [type(text)(" " * (width - cell_len(text)) + text) for text in texts]

    headings = [Stacked("\n".join(set_right(column.heading, column.width))) for column in part]
    rows = zip(names.cells, *(set_right(column.cells, column.width) for column in part), strict=True)
    return Table([*names.heading, *headings], rows, words=range(len(part) + 1))


def _cells(strip: Strip) -> list[str]:
    """The marks hang to the right of the figures, so that the points stay in line."""
    tails = [f"{figure.marks} {figure.letters}".rstrip() for figure in strip.figures]
    room = max(map(len, tails), default=0)
    texts = (figure.text + tail.ljust(room) for figure, tail in zip(strip.figures, tails, strict=True))
    pairs = zip(texts, strip.figures, strict=True)
    return [
        Marked(text) if figure.over or figure.marks.strip(NARROW + "+") else text for text, figure in pairs
    ]


def _phase_heading(strip: Strip, alone: bool, wide: bool) -> list[str]:
    """A phase that stands ``alone``, with no limit beside it, names its own period."""
    first, *others = printable(strip.heading).split(" + ")
    names = [first, *(f"+\u00a0{name}" for name in others)]
    longest = max(len(word) for name in names for word in name.split(" "))
    across = _LONGEST_WORD if wide else min(max(longest, _HEADING_WIDTH), _LONGEST_WORD)
    heading = [line.replace("\u00a0", " ") for name in names for line in textwrap.wrap(name, across)]
    return [*heading, f"({strip.block.lower()})"] if alone else heading


def _days_sentence(table: PhaseTable, days: Strip) -> Styled:
    """Give the days over the limit in words, where no table has room for them."""
    alike: dict[str, list[str]] = {}
    for k, figure in zip(table.receivers, days.figures, strict=True):
        alike.setdefault(figure.text + figure.marks, []).append(str(k + 1))
    ranked = sorted(alike, key=lambda text: (len(text.strip("+-")), text), reverse=True)
    counts = (
        f"{'not judged' if text == '-' else text} at receiver {', '.join(alike[text])}" for text in ranked
    )
    return Styled(f"Days over: {'; '.join(counts)}.", "bold")

"""The table with a row for each receiver and a column for each phase. The terminal, the report and the
workbook all take their columns from here, and only lay them out.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from string import ascii_uppercase
from typing import NamedTuple

from hicnom_py.assessment.assess import Assessment
from hicnom_py.assessment.study import Study
from hicnom_py.assessment.verdicts import Verdict
from hicnom_py.output.wording import NARROW, NARROW_MEANS, decibels, limit_days, limit_text
from hicnom_py.task.model import PERIODS
from hicnom_py.task.phases import period_of, phase_name

_MOST_LETTERS = 3
_MARKS = {"*": "over the limit", "!": "over the limit on Lmax", "?": "no verdict", NARROW: NARROW_MEANS}


class Figure(NamedTuple):
    """One cell: its value, that value as text, and the marks and doubts' letters that follow it."""

    value: float | None
    text: str
    marks: str = ""
    letters: str = ""
    over: bool = False
    doubtful: bool = False


class Strip(NamedTuple):
    """One column. ``block`` names the period whose limits it is judged by."""

    block: str
    heading: str
    figures: list[Figure]
    is_phase: bool = False  # and not an ambient level, a limit or its hours

    @property
    def known(self) -> bool:
        return any(figure.value is not None for figure in self.figures)


class Block(NamedTuple):
    """The phases that have the same limits, and the columns that stand beside them."""

    beside: list[Strip]
    phases: list[Strip]


class PhaseTable:
    """The rows of some ``receivers``. ``doubts`` has the text of each letter."""

    def __init__(self, study: Study, receivers: Sequence[int]) -> None:
        self._study, self.receivers = study, receivers
        alike: dict[object, list[Assessment]] = {}
        for assessment in sorted(study.assessments, key=lambda a: PERIODS.index(period_of(a.levels.task))):
            task = assessment.levels.task
            limits = tuple(
                (v.limit, v.shorter_hours, v.lmax_limit, limit_days(task, v)) for v in assessment.verdicts
            )
            alike.setdefault((period_of(task), limits), []).append(assessment)
        self._blocks = list(alike.values())
        texts = (text for some in self._blocks for each in some for v in each.verdicts for text in v.doubts)
        self.doubts = list(dict.fromkeys(map(study.warning_for, texts)))
        self._letters = dict(zip(self.doubts, ascii_uppercase, strict=False))

    def _strip(self, some: Sequence[Assessment], heading: str, figure: Callable[[Verdict], Figure]) -> Strip:
        task, verdicts = some[0].levels.task, some[0].verdicts
        days = dict.fromkeys(filter(None, (limit_days(task, verdict) for verdict in verdicts)))
        name = " ".join([period_of(task).capitalize(), *days])
        return Strip(name, heading, [figure(verdicts[k]) for k in self.receivers])

    def _phases(self, some: Sequence[Assessment], figure: Callable[[Verdict], Figure]) -> list[Strip]:
        return [
            self._strip([each], phase_name(each.levels.task), figure)._replace(is_phase=True) for each in some
        ]

    def _hours(self, some: Sequence[Assessment]) -> list[Strip]:
        strip = self._strip(
            some,
            "hours",
            lambda v: Figure(v.shorter_hours, f"{v.shorter_hours:g}" if v.shorter_hours else "all"),
        )
        return [strip] if strip.known else []

    def leq(self, with_lmax_limit: bool = False) -> list[Block]:
        """Return the levels that are judged, beside the ambient level, the limit and its hours."""
        blocks = []
        for some in self._blocks:
            ambient = self._strip(some, "ambient", lambda v: Figure(v.ambient, decibels(v.ambient)))
            limit = self._strip(some, "limit", lambda v: Figure(v.limit, limit_text(v.limit)))
            on_lmax = [self._strip(some, "Lmax limit", _lmax_limit)] if with_lmax_limit else []
            blocks.append(
                Block([ambient, limit, *self._hours(some), *on_lmax], self._phases(some, self._judged))
            )
        return blocks

    def _judged(self, verdict: Verdict) -> Figure:
        letters = sorted({self._letters.get(self._study.warning_for(text), "") for text in verdict.doubts})
        shown = "".join(letters[:_MOST_LETTERS]) + (".." if letters[_MOST_LETTERS:] or "" in letters else "")
        leq, doubtful = verdict.period_leq, bool(verdict.doubts or verdict.unjudged)
        return Figure(leq, decibels(leq), _marks(verdict), shown, verdict.leq_exceeded, doubtful)

    def lmax(self) -> list[Block]:
        def figure(verdict: Verdict) -> Figure:
            over = verdict.lmax_exceeded
            return Figure(verdict.lmax, decibels(verdict.lmax), "!" if over else "", over=over)

        return [
            Block([self._strip(some, "limit", _lmax_limit)], self._phases(some, figure))
            for some in self._blocks
        ]

    def increase(self) -> list[Block]:
        def figure(verdict: Verdict) -> Figure:
            total, increase = verdict.total, verdict.increase
            return Figure(increase, "-" if increase is None else f"{total:.1f}\u00a0(+{increase:z.1f})")

        return [Block(self._hours(some), self._phases(some, figure)) for some in self._blocks]

    def days_over(self) -> Strip | None:
        if self._study.days_over is None:
            return None
        figures = [
            Figure(days, "-" if days is None else f"{days:,}", "+" if more else "", "", bool(days), more)
            for days, more in (self._study.days_over[k] for k in self.receivers)
        ]
        return Strip("", "Days over", figures)

    def key(self) -> Iterator[str]:
        """Yield the meaning of the marks that the table has."""
        verdicts = [verdict for row in self._study.rows for verdict in row]
        used = {mark for verdict in verdicts for mark in _marks(verdict)}
        meanings = [f"{mark} {meaning}" for mark, meaning in _MARKS.items() if mark in used]
        if any(verdict.leq is None for verdict in verdicts):
            meanings.append("- no level")
        if any(days.at_least for days in self._study.days_over or ()):
            meanings.append("+ at least, since some days are not judged")
        if meanings:
            yield "; ".join(meanings) + "."


def _lmax_limit(verdict: Verdict) -> Figure:
    return Figure(verdict.lmax_limit, limit_text(verdict.lmax_limit))


def _marks(verdict: Verdict) -> str:
    flags = verdict.leq_exceeded, verdict.lmax_exceeded, bool(verdict.unjudged), verdict.within_error
    return "".join(mark for mark, applies in zip(_MARKS, flags, strict=True) if applies)


def in_parts(blocks: Iterable[Block], fits: Callable[[list[Strip]], bool]) -> list[list[Strip]]:
    """Divide a table into as few parts as fit.

    A block stays whole if it can, and each part has its limits.
    """
    parts: list[list[Strip]] = [[]]
    for block in blocks:
        beside = [strip for strip in block.beside if strip.known]
        if parts[-1] and not fits(parts[-1] + beside + block.phases):
            parts.append([])
        parts[-1] += [*beside, block.phases[0]]
        for phase in block.phases[1:]:
            if not fits([*parts[-1], phase]):
                parts.append([*beside])
            parts[-1].append(phase)
    return parts

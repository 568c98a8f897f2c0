"""An assessment in words and table cells, for the terminal and the report alike."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from string import ascii_uppercase

from hicnom_py.acoustics.levels import Levels
from hicnom_py.assessment.assess import Assessment
from hicnom_py.assessment.reductions import Advice, Breakdown, Share
from hicnom_py.assessment.verdicts import (
    L10_ABOVE_LEQ_DB,
    L10_ABOVE_LMAX,
    LEQ_ABOVE_LMAX,
    LMAX_AT_LEAST,
    NO_VERDICT,
    USUAL_ERROR_DB,
    Verdict,
)
from hicnom_py.common.text import counted, listed
from hicnom_py.output.table import Marked, Stacked, Table
from hicnom_py.task.model import UNIT_SYMBOL, Task, receiver_label
from hicnom_py.task.phases import weekdays_worked
from hicnom_py.task.weekdays import weekday_words

LMAX_LIMIT, BARRIERS_SAVE = Stacked("Lmax\nlimit"), Stacked("Barriers\nsave")
SETBACK = "At the setback, the machines together, with no barrier or haul road, just meet the limit."
NARROW = "~"
NARROW_MEANS = f"the margin is under {USUAL_ERROR_DB:g} dB, and so within the model's usual error"
_LEADING_SOURCES = 8


def decibels(value: float | None, missing: str = "-") -> str:
    return missing if value is None else f"{value:z.1f}"


def limit_text(limit: float | None) -> str:
    """A limit that was typed keeps its digits. One that was worked out is rounded as a level is."""
    if limit is None:
        return "-"
    return f"{limit:g}" if round(limit, 6) == limit else decibels(limit)


def limit_days(task: Task, verdict: Verdict) -> str:
    """Name the days of the week that a verdict's limit is for, if the phase works on others too."""
    limit = verdict.governing
    return weekday_words(limit.weekdays) if limit and limit.weekdays != weekdays_worked(task) else ""


def hours_text(hours: float) -> str:
    if hours < 1 and round(hours * 60, 2).is_integer():
        return counted(round(hours * 60), "minute")
    return "1 hour" if hours == 1 else f"{hours:g} hours"


def setback_text(setback: float | None) -> str:
    """Setbacks are rounded up, so that the printed one is enough."""
    return "-" if setback is None else f"{math.ceil(round(setback, 9)):,}"


def margin_text(margin: float | None) -> str:
    """A margin keeps its sign, and is not rounded to nothing."""
    if margin is None:
        return "-"
    return (
        f"{math.copysign(max(abs(margin), 0.01), margin):+.2f}"
        if 0 < abs(margin) < 0.05
        else f"{margin:+.1f}"
    )


def sentence(message: str) -> str:
    return f"{message[:1].upper()}{message[1:]}."


def method_words(levels: Levels) -> str:
    rules = f", from sources derived by the {levels.other_rules} rules" if levels.other_rules else ""
    return f"{levels.method} method{rules}"


class DoubtList:
    """The doubts beside some verdicts, each lettered once, in the order that the receivers meet them."""

    def __init__(self, by_receiver: Sequence[Sequence[str]]) -> None:
        self._by_receiver = by_receiver
        texts = dict.fromkeys(text for doubts in by_receiver for text in doubts)
        self._letters = dict(zip(texts, ascii_uppercase, strict=False))
        self._unlettered = len(texts) - len(self._letters)

    def result(self, k: int, verdict: Verdict) -> str:
        """Return a receiver's verdict, with whatever qualifies it."""
        if (margin := verdict.least_margin) is None:
            word = Marked(f"{NO_VERDICT}: {verdict.unjudged}") if verdict.unjudged else verdict.verdict
            return self.qualified(k, word, exceeded=bool(verdict.unjudged))
        word = "EXCEEDED" if margin < 0 else "met"
        if verdict.lmax_exceeded:
            word += " (Leq and Lmax)" if verdict.leq_exceeded else " (Lmax)"
        tail = f"; also {verdict.unjudged}" if verdict.unjudged else ""
        return self.qualified(k, word, margin < 0, f"{tail} {NARROW}" if verdict.within_error else tail)

    def qualified(self, k: int, word: str, exceeded: bool, tail: str = "") -> str:
        """Return a verdict's word with the letters of a receiver's doubts."""
        if doubts := self._by_receiver[k]:
            letters = [self._letters[text] for text in doubts if text in self._letters]
            word += f", in doubt: {listed(letters, 4) or 'see below'}"
        return Marked(word + tail) if exceeded or doubts else word + tail

    def lines(self) -> Iterator[str]:
        yield from (f"Doubt {letter}: {text}" for text, letter in self._letters.items())
        if self._unlettered:
            yield f"{counted(self._unlettered, 'more doubt')} could also reverse a verdict."

    def summary(self) -> str:
        """Return a sentence to follow a conclusion, or "" if there is no doubt."""
        count = sum(map(bool, self._by_receiver))
        return f" But a doubt could reverse the verdict at {counted(count, 'receiver')}." if count else ""


def doubt_list(assessment: Assessment) -> DoubtList:
    return DoubtList([verdict.doubts for verdict in assessment.verdicts])


def verdict_table(assessment: Assessment, receivers: Iterable[int]) -> Table:
    """Return the verdicts. A limit on Lmax or on part of the day has a column only if there is one."""
    task, doubts = assessment.levels.task, doubt_list(assessment)
    verdicts = {k: assessment.verdicts[k] for k in receivers}
    periods = {verdict.shorter_hours for verdict in assessment.verdicts}
    columns: dict[str, Callable[[int, Verdict], str]] = {
        "Receiver": lambda k, _: receiver_label(task, k),
        Stacked("Day's\nLeq") if any(periods) else "Leq": lambda _, v: decibels(v.leq),
        "Lmax": lambda _, v: decibels(v.lmax, "-" if v.leq is None else "unknown"),
        "L10": lambda _, v: decibels(v.l10) + ("*" if _brief(v) else ""),
    }
    if len(periods) > 1:
        columns["Hours"] = lambda _, v: f"{v.period_hours:g}"
        columns[Stacked("Their\nLeq")] = lambda _, v: decibels(v.period_leq)
    elif hours := next(iter(periods), None):
        columns[Stacked(f"Loudest\n{hours:g} h")] = lambda _, v: decibels(v.period_leq)
    columns["Limit"] = lambda _, v: f"{limit_days(task, v)} {limit_text(v.limit)}".strip()
    columns["Margin"] = lambda _, v: margin_text(v.margin)
    if any(verdict.lmax_limit is not None for verdict in assessment.verdicts):
        columns[LMAX_LIMIT] = lambda _, v: limit_text(v.lmax_limit)
    columns["Result"] = doubts.result
    rows = ([cell(k, verdict) for cell in columns.values()] for k, verdict in verdicts.items())
    return Table(tuple(columns), rows, words=(0, len(columns) - 1))


def surroundings_table(assessment: Assessment, receivers: Sequence[int]) -> Table | None:
    """Return the figures that go beyond the verdict, less any column that no receiver has."""
    task = assessment.levels.task
    verdicts = [assessment.verdicts[k] for k in receivers]
    columns = {
        "Ambient": [decibels(verdict.ambient) for verdict in verdicts],
        "Total": [decibels(verdict.total) for verdict in verdicts],
        "Increase": [decibels(verdict.increase) for verdict in verdicts],
        "Shielding": [decibels(task.receivers[k].shielding) for k in receivers],
        "Facade": [decibels(task.receivers[k].facade) for k in receivers],
        BARRIERS_SAVE: [decibels(verdict.barrier_saving if task.barriers else None) for verdict in verdicts],
        setback_heading(task.units): [setback_text(verdict.setback) for verdict in verdicts],
    }
    filled = {name: cells for name, cells in columns.items() if set(cells) - {"-"}}
    labels = [receiver_label(task, k) for k in receivers]
    return Table(("Receiver", *filled), zip(labels, *filled.values(), strict=True)) if filled else None


def setback_heading(units: str) -> str:
    return Stacked(f"Setback\n({UNIT_SYMBOL[units]})")


def _brief(verdict: Verdict) -> bool:
    """Whether the loudest source must be at its Lmax for under a tenth of the time."""
    return verdict.lmax is not None and verdict.leq is not None and verdict.lmax - verdict.leq > 10


def share_heading(assessment: Assessment, k: int) -> str:
    verdict = assessment.verdicts[k]
    over = f", {margin_text(verdict.margin)[1:]} dB over its limit" if verdict.leq_exceeded else ""
    period = f" in the loudest {hours_text(verdict.shorter_hours)}" if verdict.shorter_hours else ""
    return f"Sources at receiver {receiver_label(assessment.levels.task, k)}{period}{over}"


def share_table(shares: Sequence[Share]) -> Table:
    """Return the leading sources and one row for the rest."""
    rows = [
        [share.source, decibels(share.level), f"{share.share:.1%}"] for share in shares[:_LEADING_SOURCES]
    ]
    if rest := shares[_LEADING_SOURCES:]:
        together = math.fsum(share.share for share in rest)
        leq = rest[0].level + 10 * math.log10(together / rest[0].share)
        rows.append([counted(len(rest), "other source"), decibels(leq), f"{together:.1%}"])
    return Table(("Source", "Leq", "Share"), rows)


def cut_text(cut_db: float) -> str:
    """Cuts are rounded up, so that the printed one is enough."""
    return f"{max(math.ceil(cut_db * 10), 1) / 10:.1f}"


def advised_sources(advice: Advice, most: int = _LEADING_SOURCES) -> str:
    rest = len(advice.sources) - most
    more = f" and the next {rest:,} loudest" if rest > 1 else ""
    return ", ".join(advice.sources[:most] if more else advice.sources) + more


def advice_sentences(verdict: Verdict, advice: Advice | None) -> Iterator[str]:
    if advice:
        each, their = (" each", "their") if advice.sources[1:] else ("", "its")
        text = f"To meet the limit, cut {advised_sources(advice)} by {cut_text(advice.cut_db)} dB{each}"
        if advice.cut_share is not None:
            text += f", or {max(math.ceil(advice.cut_share * 100), 1)}% of {their} hours or traffic"
        yield f"{text}."
    if verdict.lmax_exceeded:
        yield (
            "To meet the limit on Lmax, the loudest machine must be "
            f"{cut_text(-(verdict.lmax_margin or 0))} dB "
            "quieter. Fewer hours will not do."
        )


def footnotes(assessment: Assessment) -> Iterator[str]:
    verdicts = assessment.verdicts
    judged = "the Leq of the loudest period" if any(verdict.shorter_hours for verdict in verdicts) else "Leq"
    yield f"Levels are dBA. Margin is limit - {judged}. L10 is estimated as Leq + {L10_ABOVE_LEQ_DB:g}."
    if any(verdict.within_error for verdict in verdicts):
        yield f"{NARROW} {sentence(NARROW_MEANS)}"
    if any(map(_brief, verdicts)):
        yield "* The loudest source is at its Lmax for under a tenth of the time, so L10 may be well off."
    for note in (LEQ_ABOVE_LMAX, L10_ABOVE_LMAX, LMAX_AT_LEAST):
        if numbers := [str(k) for k, verdict in enumerate(verdicts, 1) if verdict.note == note]:
            yield f"At receiver {listed(numbers)}, {note}."
    if any(verdict.leq is not None and verdict.lmax is None for verdict in verdicts):
        yield "Lmax is unknown unless every source has an LMAX note."


def breakdowns_at(assessment: Assessment, receivers: Sequence[int]) -> dict[int, Breakdown]:
    """Return the sources and advice at those of some receivers that have a level."""
    wanted = set(receivers)
    return {k: each for k, each in enumerate(assessment.breakdowns()) if k in wanted and each.shares}

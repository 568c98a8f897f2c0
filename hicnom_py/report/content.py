"""What a study finds, and what to be careful of, in sentences for the report and the workbook."""

import os
from collections.abc import Iterator, Sequence

from hicnom_py import __version__
from hicnom_py.assessment.ranking import urgency
from hicnom_py.assessment.study import Study
from hicnom_py.assessment.verdicts import MET, Verdict
from hicnom_py.assessment.vibration.rules import EVENTS, FTA_EXPONENT
from hicnom_py.assessment.vibration.verdicts import Vibration, phase_vibrations
from hicnom_py.common.text import capped, counted, listed
from hicnom_py.output import summary, vibration_tables, wording
from hicnom_py.report.equipment import equipment_list
from hicnom_py.task.dat.reader import Document
from hicnom_py.task.model import Task, named_sources, receiver_label
from hicnom_py.task.phases import PhaseTask, members_of, period_of, phase_name, spans_of
from hicnom_py.task.remarks import in_phases
from hicnom_py.task.weekdays import weekday_words

_MOST_FINDINGS, _MOST_PHASES, _MOST_PROBLEMS, _MOST_NAMES = 10, 4, 50, 100


class ReportContent:
    """A study, with all else that its report and workbook hold. They travel, so it names no folders.

    ``vibration`` is each phase's by FTA's defaults, and is empty if no working source has a figure.
    """

    def __init__(self, study: Study, document: Document) -> None:
        self.study, file = study, os.path.basename(document.file)
        self.title = study.task.title or "Construction noise study"
        method = max(map(wording.method_words, study.levels), key=len)
        self.origin = f"Construction noise predicted from {file} by HICNOM {__version__}, {method}."
        phase = None if study.by_phase else phase_name(study.tasks[0]) or None
        if phase:
            self.origin += f" This is phase {phase} ({period_of(study.tasks[0])}) alone."
        results = phase_vibrations(study.task, FTA_EXPONENT, EVENTS[0], phase)
        self.vibration = vibration_tables.single_phases(results) if any(r.machines for r in results) else []
        of_vibration = (each for result in self.vibration for each in result.assumptions)
        self.assumptions = list(dict.fromkeys((*study.assumptions, *of_vibration)))
        self.equipment = equipment_list(study.scope, document.lines)
        warnings = [message.replace(document.file, file, 1) for message in document.warnings]
        self.cautions = list(_cautions(study, self.vibration, warnings))


def basis(study: Study) -> str:
    nearest = " Each machine stands at its loudest place for each receiver." if study.nearest else ""
    return (
        f"Levels are the Leq of the work alone, in dBA, over {summary.period_words(study)}. "
        f"{study.basis}{nearest}"
    )


def noise_findings(study: Study) -> list[str]:
    """Return a sentence for each receiver over a limit, the worst first, and one for those in doubt."""
    over = sorted(
        (min(map(urgency, row)), k) for k, row in enumerate(study.rows) if any(v.exceeded for v in row)
    )
    sentences = [_noise_finding(study, k) for _, k in over[:_MOST_FINDINGS]]
    return [*sentences, *_others(len(over)), *_met_in_doubt(study)]


def _met_in_doubt(study: Study) -> Iterator[str]:
    receivers, doubts = set[int](), dict[str, None]()
    for assessment in study.assessments:
        for k, verdict in enumerate(assessment.verdicts):
            if verdict.doubts and verdict.verdict == MET:
                receivers.add(k)
                doubts |= dict.fromkeys(map(study.warning_for, verdict.doubts))
    if receivers:
        labels = listed([receiver_label(study.task, k) for k in sorted(receivers)])
        yield f"A limit seems to be met at receiver {labels}.{_in_doubt(list(doubts))}"


def _others(count: int) -> list[str]:
    rest = count - _MOST_FINDINGS
    return [f"A limit is also exceeded, by less, at {counted(rest, 'other receiver')}."] if rest > 0 else []


def _noise_finding(study: Study, k: int) -> str:
    over = [(phase_name(a.levels.task), a.verdicts[k]) for a in study.assessments if a.verdicts[k].exceeded]
    over.sort(key=lambda pair: urgency(pair[1]))
    parts = [text for name, verdict in over for text in _excesses(verdict, name)]
    parts = capped(parts, _MOST_PHASES, lambda rest: f"by less in {counted(rest, 'other case')}")
    text = f"Receiver {receiver_label(study.task, k)} is over its limit {', and '.join(parts)}."
    if study.days_over and (days := study.days_over[k]).days:
        text += f" It is over on {'at least ' if days.at_least else ''}{counted(days.days, 'working day')}."
    doubts = dict.fromkeys(study.warning_for(doubt) for _, verdict in over for doubt in verdict.doubts)
    return text + _in_doubt(list(doubts))


def _in_doubt(doubts: list[str]) -> str:
    more = f" The cautions give {counted(len(doubts) - 1, 'more doubt')}." if doubts[1:] else ""
    return f" This is in doubt: {doubts[0]}.{more}" if doubts else ""


def _excesses(verdict: Verdict, phase: str) -> Iterator[str]:
    where = f" in {phase}" if phase else ""
    for margin, value, limit, metric in (
        (verdict.margin, verdict.period_leq, verdict.limit, ""),
        (verdict.lmax_margin, verdict.lmax, verdict.lmax_limit, "Lmax "),
    ):
        if margin is not None and margin < 0:
            figures = f"{metric}{wording.decibels(value)} dBA against {wording.limit_text(limit)}"
            yield f"by {wording.margin_text(margin)[1:]} dB{where} ({figures})"


def vibration_findings(results: Sequence[Vibration]) -> list[str]:
    if not results:
        return []
    margins = vibration_tables.least_margins(results)
    over = sorted((margins < 0).nonzero()[0].tolist(), key=margins.item)
    return [_vibration_finding(results, k) for k in over[:_MOST_FINDINGS]] + _others(len(over))


def _vibration_finding(results: Sequence[Vibration], k: int) -> str:
    damage, annoyance, doubts = [], [], dict[str, None]()
    for result in results:
        v, where = result.verdict(k), in_phases([result.task], [each.task for each in results])
        if v.damage_exceeded:
            figures = f"{v.ppv_in_s:.3f} in/s against {v.damage_limit:g}, from {v.source}"
            damage.append(f"for damage{where} ({figures})")
        if v.annoyance_exceeded:
            figures = f"{v.lv_vdb:.1f} VdB against {v.annoyance_limit:g}, from {v.lv_source}"
            annoyance.append(f"for annoyance{where} ({figures})")
        doubts |= dict.fromkeys(v.doubts if v.exceeded else ())
    parts = capped([*damage, *annoyance], _MOST_PHASES, lambda rest: f"in {counted(rest, 'other case')}")
    label = receiver_label(results[0].task, k)
    return f"Receiver {label} is over the limit {', and '.join(parts)}.{_in_doubt(list(doubts))}"


def vibration_conclusion(results: Sequence[Vibration]) -> str:
    if not results:
        return "Vibration is not assessed: no working source has a PPV or VDB note."
    return vibration_tables.conclusion(results, vibration_tables.doubt_list(results))


def phase_sentences(study: Study) -> Iterator[str]:
    for task in study.tasks:
        if isinstance(task, PhaseTask):
            yield (
                f"{task.name}: {task.period}, {task.workday:g} hours a day, {dates_text(task) or 'no dates'}."
            )


def dates_text(task: Task) -> str:
    """Return a phase's own dates, or those on which just these phases run together."""
    members = members_of(task)
    if not (spans := spans_of(task)):
        return members[0].days if members else ""
    limited = any(phase.days for phase in members)
    return "; ".join(
        f"{first} to {last}" + (f" ({weekday_words(days)})" if limited else "") for first, last, days in spans
    )


def scope_notes(study: Study) -> Iterator[str]:
    """Yield what a reader of the main table must know."""
    if study.nearest:
        yield summary.nearest_sentence(study)
    if study.days_over is not None:
        yield "Days over are the days that are worked, each counted once."
    yield from summary.scope_notes(study)


def _cautions(study: Study, vibration: Sequence[Vibration], file_warnings: Sequence[str]) -> Iterator[str]:
    task = study.scope
    of_vibration = (text for result in vibration for text in result.warnings if text != result.note)
    warnings = dict.fromkeys(
        (*_problems(study), *study.unjudged, *file_warnings, *study.warnings, *of_vibration)
    )
    alike: dict[str, list[str]] = {}
    for name, doubt in task.cautions:
        if f"{name}: {doubt}" not in warnings:
            alike.setdefault(doubt, []).append(name)
    yield from (wording.sentence(text.rstrip(".")) for text in warnings)
    yield from (f"{listed(names, _MOST_NAMES)}: {doubt.rstrip('.')}." for doubt, names in alike.items())
    if not task.cautions and any(source.lmax is None for _, source in named_sources(task)):
        yield "The file does not say which catalogue rows gave its levels. Some 1981 rows are doubtful."
    yield study.levels[0].engine.caveat


def _problems(study: Study) -> list[str]:
    found: dict[tuple[int, str], list[int]] = {}
    for position, levels in enumerate(study.levels):
        for k, problem in enumerate(levels.problems):
            if problem:
                found.setdefault((k, problem), []).append(position)
    alike: dict[tuple[str, tuple[int, ...]], list[str]] = {}
    for (k, problem), positions in found.items():
        alike.setdefault((problem, tuple(positions)), []).append(receiver_label(study.task, k))
    texts = [
        f"receiver {listed(labels)} has no level"
        f"{in_phases([study.tasks[k] for k in positions], study.tasks)}: {problem}"
        for (problem, positions), labels in alike.items()
    ]
    return capped(texts, _MOST_PROBLEMS, "other receivers have no level, for {:,} more reasons".format)

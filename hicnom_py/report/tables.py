"""The report's other tables: reductions, source shares, phases, vibration setbacks and equipment."""

import math
from collections.abc import Sequence
from dataclasses import replace

from hicnom_py.assessment.ranking import most_pressing, urgency, worst_phase
from hicnom_py.assessment.reductions import Breakdown, Share
from hicnom_py.assessment.study import Study, days_in
from hicnom_py.assessment.vibration import rules
from hicnom_py.assessment.vibration.verdicts import Vibration
from hicnom_py.output import wording
from hicnom_py.output.table import Table
from hicnom_py.report.content import dates_text
from hicnom_py.report.equipment import Equipment
from hicnom_py.task.assumptions import Assumption
from hicnom_py.task.model import named_sources, receiver_label
from hicnom_py.task.phases import PhaseTask, phase_name, spans_of

MOST_SHARES, MOST_REDUCTIONS = 25, 100
_LEADING_SOURCES = 3


def filled(columns: Sequence[str], rows: Sequence[Sequence[str]], words: Sequence[str]) -> Table | None:
    """Return a table less its empty columns, or None if it has no rows."""
    kept = [k for k in range(len(columns)) if any(row[k] for row in rows)]
    left = [position for position, k in enumerate(kept) if columns[k] in words]
    return Table([columns[k] for k in kept], [[row[k] for k in kept] for row in rows], left) if rows else None


def reductions(study: Study) -> tuple[Table | None, int]:
    """Return a row for each of the worst exceedances, and the number of the rest."""
    over = sorted(
        (urgency(verdict), k, position)
        for position, assessment in enumerate(study.assessments)
        for k, verdict in enumerate(assessment.verdicts)
        if verdict.exceeded
    )
    chosen = sorted((k, position) for _, k, position in over[:MOST_REDUCTIONS])
    rows = []
    for (k, position), (_, advice) in zip(chosen, _breakdowns_of(study, chosen), strict=True):
        task, verdict = study.tasks[position], study.assessments[position].verdicts[k]
        rows.append(
            [
                receiver_label(task, k),
                phase_name(task),
                wording.margin_text(verdict.least_margin)[1:],
                " ".join(wording.advice_sentences(verdict, advice)).replace("To meet the limit, cut", "Cut"),
                wording.setback_text(verdict.setback),
                wording.decibels(verdict.barrier_saving) if study.scope.barriers else "",
            ]
        )
    setback = wording.setback_heading(study.task.units)
    columns = "Receiver", "Phase", "Over by (dB)", "To meet the limit", setback, "Barriers save (dB)"
    return filled(columns, rows, ("Receiver", "Phase", "To meet the limit")), len(over) - len(chosen)


def _breakdowns_of(study: Study, chosen: Sequence[tuple[int, int]]) -> list[Breakdown]:
    """Return the sources and advice for each pair of a receiver and a position among the phases."""
    found = {
        position: wording.breakdowns_at(study.assessments[position], [k for k, p in chosen if p == position])
        for position in {position for _, position in chosen}
    }
    return [found[position].get(k, Breakdown((), None)) for k, position in chosen]


def worst_shares(study: Study) -> list[tuple[int, int, tuple[Share, ...]]]:
    """Return the most pressing receivers, each with the position of its worst phase and its shares then."""
    rows = list(study.rows)
    heard = [k for k, row in enumerate(rows) if any(verdict.leq is not None for verdict in row)]
    pressing = [heard[k] for k in most_pressing((rows[k] for k in heard), MOST_SHARES)]
    chosen = [
        (k, worst_phase([v if v.leq is not None else replace(v, idle=True) for v in rows[k]]))
        for k in pressing
    ]
    return [
        (*pair, shares)
        for pair, (shares, _) in zip(chosen, _breakdowns_of(study, chosen), strict=True)
        if shares
    ]


def shares(study: Study, worst: Sequence[tuple[int, int, tuple[Share, ...]]]) -> Table | None:
    rows = []
    for k, position, own in worst:
        task, verdict = study.tasks[position], study.assessments[position].verdicts[k]
        leading = [f"{share.source}:\u00a0{share.share:.0%}" for share in own[:_LEADING_SOURCES]]
        rest = own[_LEADING_SOURCES:]
        rows.append(
            [
                receiver_label(task, k),
                phase_name(task) if study.by_phase else "",
                wording.decibels(verdict.period_leq),
                wording.decibels(verdict.barrier_saving) if study.by_phase and study.task.barriers else "",
                "; ".join(leading),
                f"{math.fsum(share.share for share in rest):.0%}" if rest else "",
            ]
        )
    columns = "Receiver", "Phase", "Leq", "Barriers save (dB)", "Loudest sources", "The rest"
    return filled(columns, rows, ("Receiver", "Phase", "Loudest sources"))


def phases(study: Study) -> Table | None:
    rows = [
        [
            task.name,
            task.period,
            f"{task.workday:g}",
            dates_text(task),
            f"{days_in(spans_of(task)) or ''}",
            f"{len(named_sources(task)):,}",
            f"{sum(verdict.exceeded for verdict in assessment.verdicts):,}"
            if any(verdict.least_margin is not None for verdict in assessment.verdicts)
            else "",
        ]
        for task, assessment in zip(study.tasks, study.assessments, strict=True)
        if isinstance(task, PhaseTask)
    ]
    columns = "Phase", "Period", "Hours a day", "Dates", "Days worked", "Sources", "Receivers over"
    return filled(columns, rows, ("Phase", "Period", "Dates"))


def assumptions(taken: Sequence[Assumption]) -> Table | None:
    columns = "Taken", "Other reading", "To settle it"
    return filled(
        columns,
        [[wording.sentence(text) for text in (a.taken, a.other, a.state_with)] for a in taken],
        columns,
    )


def vibration_setbacks(results: Sequence[Vibration]) -> Table | None:
    """Return a row for each phase, and a column for each limit that some receiver has."""
    task, events = results[0].task, results[0].events
    damage = sorted({rules.damage_limit(receiver) for receiver in task.receivers})
    annoyance = sorted(filter(None, {rules.annoyance_limit(receiver, events) for receiver in task.receivers}))
    rows = [
        [
            phase_name(result.task),
            "; ".join(dict.fromkeys((result.strongest_ppv.name, result.strongest_lv.name))),
            *(wording.setback_text(result.damage_setback(limit)) for limit in damage),
            *(wording.setback_text(result.annoyance_setback(limit)) for limit in annoyance),
        ]
        for result in results
        if result.strongest_ppv and result.strongest_lv and damage
    ]
    limits = [*(f"{limit:g} in/s" for limit in damage), *(f"{limit:g} VdB" for limit in annoyance)]
    return filled(["Phase", "Strongest machine", *limits], rows, ("Phase", "Strongest machine"))


def equipment(sources: Sequence[Equipment]) -> Table | None:
    rows = [
        [
            each.phases,
            each.name,
            "; ".join(filter(None, (each.model, each.remark))),
            each.place,
            f"{each.machines or ''}",
            "" if each.hours is None else f"{each.hours:.3g}",
            "" if each.usage is None else f"{each.usage:.0%}",
            wording.decibels(each.lmax, ""),
            wording.decibels(each.leq, ""),
            each.origin,
        ]
        for each in sources
    ]
    columns = "Phase", "Source", "Equipment", "Works on", "No.", "Hours", "Usage", "Lmax", "Leq", "Level from"
    return filled(columns, rows, ("Phase", "Source", "Equipment", "Works on", "Level from"))

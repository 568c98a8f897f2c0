"""Vibration in words and table cells, for the terminal and the report alike.

``results`` are those of one task, or of each of its phases.
"""

import math
from collections.abc import Iterator, Sequence
from functools import reduce

import numpy as np

from hicnom_py.assessment.vibration import rules
from hicnom_py.assessment.vibration.verdicts import Vibration, VibrationVerdict, unassessed, unassessed_note
from hicnom_py.common.text import counted, listed
from hicnom_py.geometry.arrays import Floats
from hicnom_py.output.table import Marked, Table
from hicnom_py.output.wording import DoubtList, decibels
from hicnom_py.task.model import UNIT_SYMBOL, receiver_label
from hicnom_py.task.phases import members_of, phase_name

_MOST_MACHINES = 100


def single_phases(results: Sequence[Vibration]) -> list[Vibration]:
    """Leave out the phases that run together. One machine governs, so they are as the worst of their own."""
    alone = [r for r in results if len(members_of(r.task)) <= 1]
    return alone or list(results)


def least_margins(results: Sequence[Vibration]) -> Floats:
    return reduce(np.fmin, (result.margins_db() for result in results))


def most_pressing(results: Sequence[Vibration], most: int) -> list[int]:
    """Return, in file order, the receivers that stand on the work, and then those with the least margin."""
    margins = least_margins(results)
    for result in results:
        if not result.problem:
            margins[~result.judged] = -math.inf
    return sorted(np.argsort(margins, kind="stable")[:most].tolist())


def doubt_list(results: Sequence[Vibration]) -> DoubtList:
    return DoubtList(
        [
            tuple(dict.fromkeys(text for result in results for text in result.doubts_at(k)))
            for k in range(len(results[0].task.receivers))
        ]
    )


def basis(result: Vibration) -> str:
    return (
        f"Vibration by FTA's equations (n = {result.exponent:g}), from the worst single machine at its "
        "nearest. "
        f"Annoyance limits are for {result.events} events."
    )


def verdict_table(result: Vibration, receivers: Sequence[int], doubts: DoubtList) -> Table:
    def cells(k: int) -> list[str]:
        verdict = result.verdict(k)
        machines = dict.fromkeys(
            [(verdict.source, verdict.distance), (verdict.lv_source, verdict.lv_distance)]
        )
        return [
            receiver_label(result.task, k),
            _ppv_cell(verdict),
            f"{verdict.damage_limit:g}",
            _lv_cell(verdict),
            "none" if verdict.annoyance_limit is None else f"{verdict.annoyance_limit:g}",
            "; VdB: ".join(f"{name}, {distance:,.0f} {unit}" for name, distance in machines if name) or "-",
            _result_cell([result], k, doubts, verdict.exceeded),
        ]

    unit = UNIT_SYMBOL[result.task.units]
    columns = ("Receiver", "PPV", "Limit", "VdB", "Limit", "Machine", "Result")
    return Table(columns, map(cells, receivers), words=(0, 5, 6))


def phase_table(
    results: Sequence[Vibration], receivers: Sequence[int], doubts: DoubtList, headings: Sequence[str] = ()
) -> Table:
    """Return two rows for each receiver, damage above annoyance, and a column for each phase."""

    def rows() -> Iterator[list[str]]:
        for k in receivers:
            verdicts = [result.verdict(k) for result in results]
            damage, annoyance = verdicts[0].damage_limit, verdicts[0].annoyance_limit
            over = any(verdict.damage_exceeded for verdict in verdicts)
            word = _result_cell(results, k, doubts, over)
            yield [receiver_label(results[0].task, k), f"{damage:g} in/s", *map(_ppv_cell, verdicts), word]
            over = any(verdict.annoyance_exceeded for verdict in verdicts)
            word = "no limit" if annoyance is None else _result_cell(results, k, doubts, over)
            yield ["", "VdB" if annoyance is None else f"{annoyance:g} VdB", *map(_lv_cell, verdicts), word]

    headings = headings or [phase_name(result.task) for result in results]
    return Table(("Receiver", "Limit", *headings, "Result"), rows(), words=(0, len(results) + 2))


def _ppv_cell(verdict: VibrationVerdict) -> str:
    ppv = verdict.ppv_in_s
    text = "-" if ppv is None else "<0.001" if 0 < ppv < 0.0005 else f"{ppv:.3f}"
    return Marked(f"!{text}") if verdict.damage_exceeded else text


def _lv_cell(verdict: VibrationVerdict) -> str:
    text = decibels(verdict.lv_vdb)
    return Marked(f"!{text}") if verdict.annoyance_exceeded else text


def _result_cell(results: Sequence[Vibration], k: int, doubts: DoubtList, exceeded: bool) -> str:
    """A limit is not met where the receiver stands on the work of any phase, or where none has figures."""
    if exceeded:
        return doubts.qualified(k, "EXCEEDED", exceeded=True)
    measured = [result for result in results if not result.problem]
    if not measured:
        return Marked("not assessed")
    if any(result.problem_at(k) for result in measured):
        return Marked("ON THE WORK")
    return doubts.qualified(k, "met*" if any(r.not_assessed for r in results) else "met", exceeded=False)


def unassessed_lines(results: Sequence[Vibration]) -> Iterator[str]:
    """Yield what the star on a verdict stands for."""
    if note := unassessed_note(unassessed(results)):
        yield f"* Machines {note}."
    if len(results) > 1:
        yield from (f"{phase_name(r.task)} has no figures: {r.problem}." for r in results if r.problem)


def setback_table(results: Sequence[Vibration]) -> Table:
    """Return the setback for each limit that some receiver has, rounded up so that it is enough."""
    task, events = results[0].task, results[0].events
    damage = sorted({rules.damage_limit(receiver) for receiver in task.receivers})
    annoyance = sorted(filter(None, {rules.annoyance_limit(receiver, events) for receiver in task.receivers}))
    rows = []
    for result in results:
        if (ppv := result.strongest_ppv) and (lv := result.strongest_lv):
            found = [(f"{limit:g} in/s", result.damage_setback(limit), ppv.name) for limit in damage]
            found += [(f"{limit:g} VdB", result.annoyance_setback(limit), lv.name) for limit in annoyance]
            for k, (limit, setback, name) in enumerate(found):
                distance = f"{math.ceil(round(setback or 0, 6)):,} {UNIT_SYMBOL[task.units]}"
                rows.append(["" if k else phase_name(result.task), limit, distance, name])
    if len(results) > 1:
        return Table(("Phase", "Limit", "Setback", "Machine"), rows, words=(0, 3))
    return Table(("Limit", "Setback", "Machine"), [row[1:] for row in rows], words=(2,))


def machine_table(results: Sequence[Vibration]) -> Table:
    """Return each pair of figures that is used, the strongest first, with the machines that have it."""
    alike: dict[tuple[float, float, str], dict[str, None]] = {}
    for name, ppv, lv, row, source in (machine for result in results for machine in result.machines):
        derived = (
            "PPV from the VDB" if source.ppv is None else "VdB from the PPV" if source.vdb is None else ""
        )
        alike.setdefault((ppv, lv, f"FTA: {row}" if row else derived or "as given"), {})[name] = None
    rows = [
        [listed(list(names)), f"{ppv:.4g}", decibels(lv if math.isfinite(lv) else None), origin]
        for (ppv, lv, origin), names in sorted(alike.items(), key=lambda pair: pair[0], reverse=True)
    ]
    if rest := rows[_MOST_MACHINES:]:
        rows[_MOST_MACHINES:] = [[counted(len(rest), "weaker kind"), "", "", ""]]
    return Table(("Machines, at 25 ft", "PPV", "VdB", "Figures"), rows, words=(0, 3))


def conclusion(results: Sequence[Vibration], doubts: DoubtList) -> str:
    margins, measured = least_margins(results), [result for result in results if not result.problem]
    over = margins < 0
    judged = over | np.logical_and.reduce([~np.isnan(margins), *(r.judged for r in measured)])
    count, exceeded = int(judged.sum()), int(over.sum())
    if exceeded:
        finding = f"A vibration limit is exceeded at {exceeded:,} of {counted(count, 'receiver')}."
    elif count:
        finding = f"The vibration limits are met at {counted(count, 'receiver')}."
    else:
        finding = "No receiver has a vibration figure, so none is judged."
    finding += doubts.summary()
    if 0 < count < len(judged):
        finding += f" {counted(len(judged) - count, 'receiver')} could not be judged."
    if names := unassessed(results):
        finding += f" This leaves out {counted(len(names), 'machine')} with no figure: {listed(names, 3)}."
    return finding

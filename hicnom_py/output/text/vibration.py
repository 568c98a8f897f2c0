"""Vibration as text, JSON or CSV."""

from collections.abc import Iterator, Sequence
from dataclasses import fields
from operator import attrgetter

from hicnom_py.assessment.vibration.verdicts import Vibration, VibrationVerdict
from hicnom_py.common.text import listed, shorten
from hicnom_py.output import vibration_tables as tables
from hicnom_py.output.formats import Passage, Styled, or_none, show
from hicnom_py.output.summary import assumed_lines
from hicnom_py.output.table import Table
from hicnom_py.output.wording import DoubtList
from hicnom_py.runtime.progress import tracked
from hicnom_py.task.assumptions import assumption_objects
from hicnom_py.task.phases import period_of, phase_name

_MOST_ROWS = 2000
_PHASES_ACROSS = 4  # in 80 columns
_HEADINGS_WIDTH = 30  # what the other columns leave for the phases' names
_NARROWEST = 6  # a PPV with its mark
_FIGURES = tuple(field.name for field in fields(VibrationVerdict) if field.name not in ("problem", "doubts"))
_figures = attrgetter(*_FIGURES)


def print_vibration(results: Sequence[Vibration], form: str, *, phased: bool) -> None:
    show(
        form,
        text=lambda: _text(results, phased),
        table=lambda: vibration_records(results, phased),
        members=lambda: _members(results, phased),
    )


def _verdicts(result: Vibration) -> Iterator[VibrationVerdict]:
    return map(result.verdict, tracked(range(len(result.task.receivers)), "Listing receivers"))


def _word(verdict: VibrationVerdict) -> str | None:
    return None if verdict.problem else "exceeded" if verdict.exceeded else "met"


def _members(results: Sequence[Vibration], phased: bool) -> dict[str, object]:
    first = results[0]
    head: dict[str, object] = {
        "title": first.task.title,
        "units": first.task.units,
        "exponent": first.exponent,
    }
    head["assumptions"] = assumption_objects(each for result in results for each in result.assumptions)
    if not phased:
        return {**head, "events": first.events, **_phase_members(first)}
    phases = (
        {"name": phase_name(result.task), "period": period_of(result.task), **_phase_members(result)}
        for result in tracked(results, "Listing receivers")
    )
    return {**head, "events": first.events, "phases": phases}


def _phase_members(result: Vibration) -> dict[str, object]:
    machines = [
        {"source": name, "ppv_25ft_in_s": ppv, "lv_25ft_vdb": or_none(lv), "fta_row": row or None}
        for name, ppv, lv, row, _ in result.machines
    ]
    return {"machines": machines, "not_assessed": result.not_assessed, "receivers": _receiver_objects(result)}


def _receiver_objects(result: Vibration) -> Iterator[dict[str, object]]:
    for number, (receiver, verdict) in enumerate(
        zip(result.task.receivers, _verdicts(result), strict=True), 1
    ):
        remarks = {"problem": verdict.problem, "note": result.note, "doubts": verdict.doubts}
        yield {
            "number": number,
            **({"name": receiver.name} if receiver.name else {}),
            **{"x": receiver.x, "y": receiver.y, "z": receiver.z},
            **dict(zip(_FIGURES, _figures(verdict), strict=True)),
            "verdict": _word(verdict),
            **{name: value for name, value in remarks.items() if value},
        }


def vibration_records(results: Sequence[Vibration], phased: bool) -> Table:
    """Return a row for each phase and receiver, unrounded."""

    def rows() -> Iterator[tuple[object, ...]]:
        for result in tracked(results, "Listing receivers"):
            phase = [phase_name(result.task)] if phased else []
            for number, (r, verdict) in enumerate(
                zip(result.task.receivers, _verdicts(result), strict=True), 1
            ):
                remarks = _word(verdict), verdict.problem, result.note, " | ".join(verdict.doubts)
                yield number, r.name, r.x, r.y, r.z, *_figures(verdict), *remarks, *phase

    columns = ("receiver", "name", "x", "y", "z", *_FIGURES, "verdict", "problem", "note", "doubts")
    return Table((*columns, "phase") if phased else columns, rows())


def _text(every: Sequence[Vibration], phased: bool) -> Iterator[Passage]:
    results = tables.single_phases(every)
    first, doubts = results[0], tables.doubt_list(results)
    shown = tables.most_pressing(results, _MOST_ROWS // len(results))
    yield Styled(first.task.title, "bold")
    if not phased and phase_name(first.task):
        yield Styled(f"Phase {phase_name(first.task)}", "bold")
    yield from (Styled(tables.basis(first)), "")
    if phased:
        yield from _phase_tables(results, shown, doubts)
    else:
        yield from (tables.verdict_table(first, shown, doubts), "")
    yield from (Styled(line, "bold") for line in (*tables.unassessed_lines(results), *doubts.lines()))
    yield Styled("PPV [in/s] is judged for damage, and VdB for annoyance. ! is over the limit.", "dim")
    if together := [phase_name(result.task) for result in every if result not in results]:
        yield Styled(f"Where phases overlap ({listed(together)}), the worst of them holds.", "dim")
    if phased:
        yield Styled("--phase NAME gives the machine and its distance at each receiver.", "dim")
    if any(result.machines for result in results):
        yield from ("", tables.setback_table(results)) if shown else ()
        yield from ("", tables.machine_table(results))
    yield ""
    if len(shown) < len(first.task.receivers):
        yield Styled(
            f"Text lists the {len(shown):,} receivers with the least margin; --format csv or json "
            "gives them all."
        )
    assumptions = dict.fromkeys(each for result in results for each in result.assumptions)
    yield from map(Styled, assumed_lines(assumptions))
    yield Styled(tables.conclusion(results, doubts), "bold")


def _phase_tables(results: Sequence[Vibration], shown: list[int], doubts: DoubtList) -> Iterator[Passage]:
    """Fit the phases into 80 columns: a few at a time, and by number where their names are too long."""
    for start in range(0, len(results), _PHASES_ACROSS):
        some = results[start : start + _PHASES_ACROSS]
        headings = [phase_name(result.task) for result in some]
        if sum(max(len(name), _NARROWEST) for name in headings) > _HEADINGS_WIDTH:
            yield Styled(", ".join(f"({k}) {shorten(name)}" for k, name in enumerate(headings, start + 1)))
            headings = [f"({k})" for k in range(start + 1, start + 1 + len(some))]
        yield from (tables.phase_table(some, shown, doubts, headings), "")

"""The levels of a task as the 1981 listing, as JSON and as CSV. All three stream, receiver by receiver."""

from collections.abc import Iterable, Iterator, Sequence
from operator import attrgetter

from hicnom_py.acoustics.contract import RUN_OVER
from hicnom_py.acoustics.levels import Component, Levels
from hicnom_py.output.formats import show
from hicnom_py.output.table import Table, json_objects
from hicnom_py.task.assumptions import Assumption, assumption_objects
from hicnom_py.task.methods import METHODS
from hicnom_py.task.phases import period_of, phase_name

_RECEIVER_COLUMNS = ("receiver", "name", "x", "y", "z", "leq")
_COMPONENT_COLUMNS = ("index", "source", "intensity", "level")
_component_row = attrgetter(*_COMPONENT_COLUMNS)


def print_levels(phases: Sequence[Levels], form: str, *, summary: bool, by_phase: bool) -> None:
    """Unless ``by_phase``, there is one set of levels, and no phase is named."""
    columns = (*_RECEIVER_COLUMNS, *(() if summary else _COMPONENT_COLUMNS), "method")
    show(
        form,
        text=lambda: _text(phases, summary, by_phase),
        table=lambda: result_table(phases, columns, (_rows(levels, summary) for levels in phases), by_phase),
        members=lambda: result_members(
            phases, (_receiver_objects(levels, summary) for levels in phases), by_phase
        ),
    )


def _receiver_objects(levels: Levels, summary: bool) -> Iterator[dict[str, object]]:
    receivers = (receiver_object(levels, k) for k in range(len(levels.leq)))
    if summary:
        return receivers
    pairs = zip(receivers, levels.components(), strict=True)
    return (receiver | {"components": component_objects(parts)} for receiver, parts in pairs)


def fortran_e(value: float) -> str:
    """Return a number as FORTRAN's E15.6 does, less the padding: 0.472863E+06."""
    digits, _, exponent = f"{value:.5E}".partition("E")
    return f"0.{digits[0]}{digits[2:]}E{int(exponent) + (value > 0):+03d}"


def _text(phases: Sequence[Levels], summary: bool, by_phase: bool) -> Iterator[str]:
    yield phases[0].task.title
    for levels in phases:
        if by_phase:
            yield from ("", f"PHASE: {phase_name(levels.task)} ({period_of(levels.task)})")
        yield from _listing(levels, summary)


def _listing(levels: Levels, summary: bool) -> Iterator[str]:
    yield from ("", "RECEIVER NUMBER             LEQ")
    for k, (receiver, leq) in enumerate(zip(levels.task.receivers, levels.leq, strict=True)):
        result = _no_level(levels.problems[k]) if leq is None else f"{leq:z6.1f}"
        yield f"{k + 1:12d}{'':13}{result}  {receiver.name}"
    if summary:
        return
    for k, components in enumerate(levels.components()):
        name = levels.task.receivers[k].name
        yield from ("", f"COMPONENT CONTRIBUTIONS FOR RECEIVER NUMBER: {k + 1:2d}  {name}", "")
        if not components:
            yield _no_level(levels.problems[k])
            continue
        width = max(6, len(str(max(part.index for part in components))))
        yield f"{'INDEX':>{width}}      INTENSITY LEVEL"
        for part in components:
            heard = "SILENT" if part.level is None else f"{part.level:z5.1f}"
            yield f"{part.index:{width}d}{fortran_e(part.intensity):>15} {heard}"


def _no_level(problem: str | None) -> str:
    return RUN_OVER if RUN_OVER in str(problem) else f"NO LEVEL: {problem}"


def receiver_object(levels: Levels, k: int) -> dict[str, object]:
    """Return the JSON members that every command gives a receiver."""
    receiver = levels.task.receivers[k]
    members: dict[str, object] = {"number": k + 1}
    if receiver.name:
        members["name"] = receiver.name
    members |= {"x": receiver.x, "y": receiver.y, "z": receiver.z, "leq": levels.leq[k]}
    if METHODS[levels.method].octave_bands and not levels.nearest:
        members["bands"] = levels.bands[k]
    if levels.problems[k]:
        members["problem"] = levels.problems[k]
    return members


def component_objects(components: Iterable[Component]) -> list[dict[str, object]]:
    return list(json_objects(Table(_COMPONENT_COLUMNS, map(_component_row, components))))


def result_members(
    phases: Sequence[Levels],
    receivers: Iterator[Iterator[dict[str, object]]],
    by_phase: bool,
    assumptions: Sequence[Assumption] | None = None,
) -> dict[str, object]:
    """Return the members of a JSON result, given each phase's receivers.

    The assumptions are the levels' by default.
    """
    task = phases[0].task
    other = max(levels.other_rules for levels in phases)
    rules = {"source_rules": other} if other else {}
    head: dict[str, object] = {"title": task.title, "method": phases[0].method, **rules, "units": task.units}
    if assumptions is None:
        assumptions = [each for levels in phases for each in levels.assumptions]
    head["assumptions"] = assumption_objects(assumptions)
    if not by_phase:
        return {**head, "receivers": next(receivers)}
    listed = (
        {"name": phase_name(levels.task), "period": period_of(levels.task), "receivers": own}
        for levels, own in zip(phases, receivers, strict=True)
    )
    return {**head, "phases": listed}


def result_table(
    phases: Sequence[Levels],
    columns: Sequence[str],
    rows: Iterator[Iterator[tuple[object, ...]]],
    by_phase: bool,
) -> Table:
    """Return the table for CSV, given each phase's rows."""
    if not by_phase:
        return Table(columns, next(rows))
    pairs = zip(phases, rows, strict=True)
    return Table(
        (*columns, "phase"), ((*row, phase_name(levels.task)) for levels, own in pairs for row in own)
    )


def _rows(levels: Levels, summary: bool) -> Iterator[tuple[object, ...]]:
    tables = None if summary else levels.components()
    for k, receiver in enumerate(levels.task.receivers):
        head = (k + 1, receiver.name, receiver.x, receiver.y, receiver.z, levels.leq[k])
        details = (list(map(_component_row, next(tables))) or [(None,) * 4]) if tables else [()]
        yield from ((*head, *detail, levels.method) for detail in details)

"""The period that some criteria ask a map to show, and the limit that it can mark."""

from dataclasses import replace

from hicnom_py.assessment.criteria import Criteria
from hicnom_py.assessment.limits import Limit, receiver_limits
from hicnom_py.common.text import listed
from hicnom_py.output.wording import hours_text
from hicnom_py.task.model import Receiver, Task
from hicnom_py.task.phases import phase_tasks


def _limits(task: Task, criteria: Criteria) -> set[tuple[float, tuple[Limit, ...]]]:
    """Return each phase's working day [h], with the limits on Leq at each receiver in it."""
    task = replace(task, receivers=task.receivers or (Receiver(0, 0, 0),))
    return {
        (phase.workday, own.on_leq)
        for phase in phase_tasks(task)
        for own in receiver_limits(phase, criteria, own_notes=False)
    }


def _is_over(limit: Limit, hours: float | None, workday: float) -> bool:
    """Whether a limit is on a map's period. A period that is no shorter than the working day is that day."""
    return (limit.hours or workday) == min(hours or workday, workday)


def limits_period(task: Task, criteria: Criteria) -> float | None:
    """Return the hours that every limit on Leq is over: None for the working day, or if they differ."""
    limits = [(workday, limit) for workday, own in _limits(task, criteria) for limit in own]
    hours = next((limit.hours for _, limit in limits if limit.hours), None)
    return hours if all(_is_over(limit, hours, workday) for workday, limit in limits) else None


def one_limit(task: Task, criteria: Criteria, hours: float | None) -> tuple[float | None, list[str]]:
    """Return the Leq over ``hours`` allowed at every receiver in every phase, or None, and any warnings."""
    allowed: set[float | None] = set()
    other_hours: set[float] = set()
    for workday, own in _limits(task, criteria):
        allowed.add(min((limit.dba for limit in own if _is_over(limit, hours, workday)), default=None))
        other_hours.update(limit.hours or workday for limit in own if not _is_over(limit, hours, workday))
    warnings = [
        f"the limit over {hours_text(each)} has no contour, because the map shows another period; "
        f"give --hours {each:g}"
        for each in sorted(other_hours)
    ]
    if len(allowed) == 1 and (None not in allowed or warnings):
        return allowed.pop(), warnings
    found = [f"{limit:.4g}" for limit in sorted(limit for limit in allowed if limit is not None)]
    if None in allowed:
        found.append("none")
    return None, [
        "the limit has no contour, because the criteria are not one Leq for every receiver and phase "
        f"({listed(found)}); give --limit, --levels or --phase",
        *warnings,
    ]

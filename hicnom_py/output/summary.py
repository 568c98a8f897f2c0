"""What a whole study shows, assumes and concludes, in sentences for the terminal and the report alike."""

from collections.abc import Iterable, Iterator, Sequence

from hicnom_py.acoustics.assumptions import PLACEMENT
from hicnom_py.assessment.ranking import overall
from hicnom_py.assessment.study import Study
from hicnom_py.assessment.verdicts import MET, NO_LIMIT
from hicnom_py.assessment.vibration.assumptions import SOIL
from hicnom_py.common.text import counted, listed
from hicnom_py.output.wording import DoubtList, hours_text
from hicnom_py.task.assumptions import Assumption
from hicnom_py.task.groups import group_names
from hicnom_py.task.phases import phase_name

_MOST_NAMED = 40


def period_words(study: Study) -> str:
    """Say what the levels that are judged are averaged over, to follow "over"."""
    days = {task.workday for task in study.tasks}
    day = f"a working day of {hours_text(days.pop())}" if len(days) == 1 else "each phase's working day"
    periods = {v.shorter_hours for each in study.sounding for v in each.verdicts}
    shorter = sorted(filter(None, periods))
    if not shorter:
        return day
    if len(periods) == 1:
        return f"the loudest {hours_text(shorter[0])}"
    return f"the loudest {' or '.join(map(hours_text, shorter))} where the limit says so, and otherwise {day}"


def nearest_sentence(study: Study) -> str:
    machines, roads = listed(study.mobile_plant, _MOST_NAMED), listed(study.haul_roads, _MOST_NAMED)
    moved = f"Taken as machines, each at its loudest place for each receiver: {machines}."
    return (moved if machines else "No machine works along a line or over an area, so none is moved.") + (
        f" Taken as haul roads, and left as they are: {roads}." if roads else ""
    )


def scope_notes(study: Study) -> Iterator[str]:
    """Yield what a reader of the main table must know."""
    task = study.task
    undated = [phase.name for phase in task.phases if not phase.start]
    if study.days_over is not None and undated:
        yield f"The days over leave out phase {listed(undated)}, which has no dates."
    if shielded := [str(k) for k, receiver in enumerate(task.receivers, 1) if receiver.shielding]:
        yield f"Levels at receiver {listed(shielded, _MOST_NAMED)} are less their SHIELDING."
    if at_walls := [str(k) for k, receiver in enumerate(task.receivers, 1) if receiver.facade]:
        yield f"Levels at receiver {listed(at_walls, _MOST_NAMED)} include their FACADE correction."
    if groups := group_names(study.scope):
        yield f"The plant works in groups ({listed(groups, _MOST_NAMED)}), and each receiver has its loudest."
    if task.confirmed:
        yield f"The file confirms what is assumed about: {task.confirmed}."


def assumed_lines(assumptions: Iterable[Assumption], doubts: Sequence[str] = ()) -> Iterator[str]:
    """Yield a line for each assumption that is not already told among some doubts."""
    for each in {(each.taken, each.state_with): each for each in assumptions}.values():
        if not any(doubt.startswith(each.taken) for doubt in doubts):
            other = f"; {each.other}" if each.topic in (PLACEMENT, SOIL) else ""
            yield f"Assumed: {each.taken}{other} ({each.state_with})."


def conclusion(study: Study) -> str:
    """Sum up a study. A receiver meets the limit only if it does so in every phase that works."""
    rows = list(study.rows)
    results = [overall(row)[1] for row in rows]
    exceeded, met = sum(v.exceeded for v in results), sum(v.verdict == MET for v in results)
    judged = sum(any(verdict.least_margin is not None for verdict in row) for row in rows)
    rest = DoubtList([[text for verdict in row for text in verdict.doubts] for row in rows]).summary()
    every = " in every phase" if study.by_phase else ""
    if (left := len(rows) - exceeded - met) and (exceeded or met):
        rest += f" {counted(left, 'receiver')} could not be judged{every if judged > exceeded + met else ''}."
    rest += "".join(_without_limits(study))
    if exceeded:
        names = [phase_name(a.levels.task) for a in study.assessments if any(v.exceeded for v in a.verdicts)]
        where = f", in phase {listed(names)}" if study.by_phase else ""
        return f"The limit is exceeded at {exceeded:,} of {counted(judged, 'receiver')}{where}.{rest}"
    if met:
        return f"The limit is met{every} at {counted(met, 'receiver')}.{rest}"
    if study.by_phase or any(verdict.unjudged for verdict in results):
        return f"No receiver could be judged{every}.{rest}"
    return f"No receiver has both a level and a limit, so none is judged.{rest}"


def _without_limits(study: Study) -> Iterator[str]:
    """Name the phases that have no limit at receivers which have one in other phases."""
    limited = [any(verdict.least_margin is not None for verdict in row) for row in study.rows]
    names, loudest = [], []
    for assessment in study.assessments:
        pairs = zip(assessment.verdicts, limited, strict=True)
        if leqs := [
            v.leq for v, elsewhere in pairs if elsewhere and v.verdict == NO_LIMIT and v.leq is not None
        ]:
            names.append(phase_name(assessment.levels.task))
            loudest.append(max(leqs))
    if names:
        yield f" Phase {listed(names)} has no limit, and reaches {max(loudest):.1f} dBA."

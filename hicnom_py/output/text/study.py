"""A study with phases, as text: the main table, and then only what exceeds a limit."""

from collections.abc import Iterator, Sequence

from hicnom_py.assessment.main_table import main_table
from hicnom_py.assessment.ranking import most_pressing
from hicnom_py.assessment.study import Study
from hicnom_py.assessment.verdicts import EXCEEDED, NO_LEVEL, NO_VERDICT, Assessment, advice_on
from hicnom_py.common.text import counted, listed
from hicnom_py.output import wording
from hicnom_py.output.formats import Passage, Styled
from hicnom_py.output.table import Table
from hicnom_py.task.model import receiver_label
from hicnom_py.task.phases import phase_name

MOST_ROWS = 2000
_MOST_REMEDIES, _LEAST_A_PHASE = 24, 3
_MOST_NAMED, _MOST_ADVISED = 40, 3


def study_text(study: Study, summary: bool) -> Iterator[Passage]:
    from hicnom_py.output.terminal import console
    from hicnom_py.output.text.phase_columns import key, main_tables

    table = main_table(study)
    method = max(map(wording.method_words, study.levels), key=len)
    yield Styled(study.task.title, "bold")
    yield Styled(f"Leq in dBA over each phase's working day, by the {method}. {study.basis}")
    if study.nearest:
        yield Styled(nearest_sentence(study))
    for part in main_tables(study.task, table, most_pressing(study.rows, MOST_ROWS), console().width):
        yield from ("", part)
    yield ""
    yield from (Styled(note, "dim") for note in (*key(table), *_footnotes(study)))
    yield from (Styled(wording.sentence(text), "bold") for text in study.unjudged)
    yield from (Styled(line, "bold") for line in wording.DoubtList([table.doubts]).lines())
    if study.exceeded and not summary:
        yield from _remedies(study)
    yield ""
    yield Styled(conclusion(study), "bold")


def nearest_sentence(study: Study) -> str:
    machines, roads = listed(study.mobile_plant, _MOST_NAMED), listed(study.haul_roads, _MOST_NAMED)
    moved = f"Taken as machines, each at its loudest place for each receiver: {machines}."
    return (moved if machines else "No machine works along a line or over an area, so none is moved.") + (
        f" Taken as haul roads, and left as they are: {roads}." if roads else ""
    )


def _footnotes(study: Study) -> Iterator[str]:
    task = study.task
    undated = [phase.name for phase in task.phases if not phase.start]
    if study.days_over is not None and undated:
        yield f"The days over leave out phase {listed(undated)}, which has no dates."
    if shielded := [str(k) for k, receiver in enumerate(task.receivers, 1) if receiver.shielding]:
        yield f"Levels at receiver {listed(shielded, _MOST_NAMED)} are less their SHIELDING."
    if len(task.receivers) > MOST_ROWS:
        yield f"These are the {MOST_ROWS:,} receivers with the least margin; CSV and JSON give them all."


def _remedies(study: Study) -> Iterator[Passage]:
    over = [
        (assessment, receivers)
        for assessment in study.assessments
        if (receivers := [k for k, verdict in enumerate(assessment.verdicts) if verdict.exceeded])
    ]
    room = sum(len(receivers) for _, receivers in over) <= _MOST_REMEDIES
    for assessment, receivers in over:
        most = len(receivers) if room else max(_MOST_REMEDIES // len(over), _LEAST_A_PHASE)
        shown = most_pressing(zip(assessment.verdicts), min(most, len(receivers)))
        worst = f"; the worst {len(shown)} follow" if len(shown) < len(receivers) else ""
        name = phase_name(assessment.levels.task)
        yield from ("", Styled(f"{name}: over at {counted(len(receivers), 'receiver')}{worst}", "bold"))
        yield _remedy_table(assessment, shown)
    yield ""
    yield Styled(
        f"A cut is in dB, from each of the fewest sources that can meet the limit. {wording.SETBACK} "
        "--phase NAME lists every receiver, with its Lmax, total and sources.",
        "dim",
    )


def _remedy_table(assessment: Assessment, receivers: Sequence[int]) -> Table:
    task = assessment.levels.task
    walled = bool(task.barriers)
    rows = []
    for k, shares in wording.shares_at(assessment, receivers).items():
        verdict, cuts = assessment.verdicts[k], []
        if advice := advice_on(verdict, shares):
            cuts.append(
                f"{wording.cut_text(advice.cut_db)} from {wording.advised_sources(advice, _MOST_ADVISED)}"
            )
        if verdict.lmax_exceeded:
            cuts.append(f"{wording.cut_text(-(verdict.lmax_margin or 0))} from the Lmax")
        figures = [
            wording.setback_text(verdict.setback),
            *[wording.decibels(verdict.barrier_saving)] * walled,
        ]
        rows.append([receiver_label(task, k), *figures, "; ".join(cuts)])
    columns = ("Receiver", wording.setback_heading(task.units), *[wording.BARRIERS_SAVE] * walled, "Cut")
    return Table(columns, rows, words=(0, len(columns) - 1))


def conclusion(study: Study) -> str:
    """A receiver meets the limit only if it does so in every phase."""
    rows = list(zip(*(assessment.verdicts for assessment in study.sounding), strict=True))
    exceeded = sum(any(verdict.exceeded for verdict in row) for row in rows)
    judged = [row for row in rows if any(verdict.least_margin is not None for verdict in row)]
    words = [{verdict.verdict for verdict in row} for row in judged]
    partly = sum(EXCEEDED not in row and not row.isdisjoint((NO_LEVEL, NO_VERDICT)) for row in words)
    whole, left = len(judged) - partly, len(rows) - len(judged) + partly
    rest = wording.DoubtList([[text for verdict in row for text in verdict.doubts] for row in rows]).summary()
    rest += f" {counted(left, 'receiver')} could not be judged{' in every phase' * bool(partly)}." * bool(
        left
    )
    if exceeded:
        names = [phase_name(a.levels.task) for a in study.assessments if any(v.exceeded for v in a.verdicts)]
        count = f"{exceeded:,} of {counted(len(judged), 'receiver')}"
        return f"The limit is exceeded at {count}, in phase {listed(names)}.{rest}"
    if not whole:
        return "No receiver could be judged in every phase."
    return f"The limit is met in every phase at {counted(whole, 'receiver')}.{rest}"

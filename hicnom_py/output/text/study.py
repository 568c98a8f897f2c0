"""A study with phases, as text: the main table, and then only what exceeds a limit."""

from collections.abc import Iterator, Sequence

from hicnom_py.assessment.assess import Assessment
from hicnom_py.assessment.ranking import most_pressing
from hicnom_py.assessment.study import Study
from hicnom_py.common.text import counted
from hicnom_py.output import wording
from hicnom_py.output.formats import Passage, Styled
from hicnom_py.output.phase_table import PhaseTable
from hicnom_py.output.summary import assumed_lines, conclusion, nearest_sentence, period_words, scope_notes
from hicnom_py.output.table import Table
from hicnom_py.task.model import receiver_label
from hicnom_py.task.phases import phase_name

MOST_ROWS = 2000
_MOST_REDUCTIONS, _LEAST_A_PHASE = 24, 3
_MOST_ADVISED = 3


def study_text(study: Study, summary: bool) -> Iterator[Passage]:
    from hicnom_py.output.terminal import console
    from hicnom_py.output.text.phase_columns import main_tables

    table = PhaseTable(study, most_pressing(study.rows, MOST_ROWS))
    method = max(map(wording.method_words, study.levels), key=len)
    yield Styled(study.task.title, "bold")
    yield Styled(f"Leq in dBA over {period_words(study)}, by the {method}. {study.basis}")
    if study.nearest:
        yield Styled(nearest_sentence(study))
    for part in main_tables(study.task, table, console().width):
        yield from ("", part)
    yield ""
    yield from (Styled(note, "dim") for note in (*table.key(), *scope_notes(study)))
    if len(study.task.receivers) > MOST_ROWS:
        yield Styled(
            f"These are the {MOST_ROWS:,} receivers with the least margin; CSV and JSON give them all.", "dim"
        )
    yield from (Styled(wording.sentence(text), "bold") for text in study.unjudged)
    yield from (Styled(line, "bold") for line in wording.DoubtList([table.doubts]).lines())
    if study.exceeded and not summary:
        yield from _reductions(study)
    yield ""
    yield from map(Styled, assumed_lines(study.assumptions, study.warnings))
    yield Styled(conclusion(study), "bold")


def _reductions(study: Study) -> Iterator[Passage]:
    over = [
        (assessment, receivers)
        for assessment in study.assessments
        if (receivers := [k for k, verdict in enumerate(assessment.verdicts) if verdict.exceeded])
    ]
    room = sum(len(receivers) for _, receivers in over) <= _MOST_REDUCTIONS
    for assessment, receivers in over:
        most = len(receivers) if room else max(_MOST_REDUCTIONS // len(over), _LEAST_A_PHASE)
        shown = most_pressing(zip(assessment.verdicts), min(most, len(receivers)))
        worst = f"; the worst {len(shown)} follow" if len(shown) < len(receivers) else ""
        name = phase_name(assessment.levels.task)
        yield from ("", Styled(f"{name}: over at {counted(len(receivers), 'receiver')}{worst}", "bold"))
        yield _reduction_table(assessment, shown)
    yield ""
    yield Styled(
        f"A cut is in dB, from each of the fewest sources that can meet the limit. {wording.SETBACK} "
        "--phase NAME lists every receiver, with its Lmax, total and sources.",
        "dim",
    )


def _reduction_table(assessment: Assessment, receivers: Sequence[int]) -> Table:
    task = assessment.levels.task
    rows = []
    for k, (_, advice) in wording.breakdowns_at(assessment, receivers).items():
        verdict, cuts = assessment.verdicts[k], []
        if advice:
            cuts.append(
                f"{wording.cut_text(advice.cut_db)} from {wording.advised_sources(advice, _MOST_ADVISED)}"
            )
        if verdict.lmax_exceeded:
            cuts.append(f"{wording.cut_text(-(verdict.lmax_margin or 0))} from the Lmax")
        losses = [wording.decibels(verdict.barrier_saving)] if task.barriers else []
        rows.append(
            [receiver_label(task, k), wording.setback_text(verdict.setback), *losses, "; ".join(cuts)]
        )
    walls = [wording.BARRIERS_SAVE] if task.barriers else []
    columns = ("Receiver", wording.setback_heading(task.units), *walls, "Cut")
    return Table(columns, rows, words=(0, len(columns) - 1))

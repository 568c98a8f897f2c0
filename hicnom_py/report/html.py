"""Gather what the report says, and fill its templates. They escape whatever they are given."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from hicnom_py.assessment.ranking import most_pressing
from hicnom_py.assessment.study import Study
from hicnom_py.common.text import printable
from hicnom_py.output import summary, vibration_tables, wording
from hicnom_py.output.phase_table import Figure, PhaseTable
from hicnom_py.output.table import Marked, Stacked
from hicnom_py.report import content as findings
from hicnom_py.report import equipment, inputs, phase_tables, tables
from hicnom_py.report.content import ReportContent
from hicnom_py.report.figures import images as figures

_MOST_ROWS = 2000
_VIBRATION_ACROSS = 5  # phases
_BRIEF = 20  # characters that stay on one line
_LONGEST_WORD = 14  # a longer one may be broken, so that its table fits


def report_page(content: ReportContent) -> str:
    study = content.study
    shown = most_pressing(study.rows, _MOST_ROWS // min(len(study.tasks), 10))
    worst = tables.worst_shares(study)
    return (
        _environment()
        .get_template("report.html")
        .render(
            content=content,
            study=study,
            left_out=len(study.task.receivers) - len(shown),
            noise=_noise(study, shown),
            reductions=tables.reductions(study),
            setback_key=wording.SETBACK,
            most_shares=tables.MOST_SHARES,
            shares=tables.shares(study, worst),
            share_chart=figures.shares(study, worst),
            phases=tables.phases(study),
            timeline=figures.timeline(study),
            maps=figures.maps(study, shown),
            walls=figures.walls(study.scope, study.method),
            vibration=_vibration(content),
            equipment=tables.equipment(content.equipment),
            equipment_notes=[equipment.KEY, *equipment.origin_notes(content.equipment)],
            assumptions=tables.assumptions(content.assumptions),
            method=study.levels[0].engine.description,
            inputs=inputs.input_tables(study.scope, shown),
        )
    )


def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("hicnom_py.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        finalize=_printable,
    )
    environment.tests["marked"] = lambda cell: isinstance(cell, Marked)
    environment.tests["level"] = lambda cell: isinstance(cell, Figure)
    environment.tests["long"] = lambda text: any(len(word) > _LONGEST_WORD for word in text.split())
    environment.tests["brief"] = lambda text: len(text) <= _BRIEF
    return environment


def _printable(value: object) -> object:
    """Spell out control characters in everything but the templates' own markup."""
    if hasattr(value, "__html__") or not isinstance(value, str):
        return value
    return printable(value.replace("\n", " ") if isinstance(value, Stacked) else value)


def _noise(study: Study, shown: list[int]) -> dict[str, object]:
    verdicts = [verdict for assessment in study.assessments for verdict in assessment.verdicts]
    words: dict[str, object] = {
        "conclusion": summary.conclusion(study),
        "alarming": any(verdict.exceeded or verdict.doubts for verdict in verdicts),
        "findings": [*findings.noise_findings(study), *map(wording.sentence, study.unjudged)],
        "basis": findings.basis(study),
    }
    if study.by_phase:
        table = PhaseTable(study, shown)
        return words | {
            "main": phase_tables.leq_tables(study.task, table),
            "doubts": list(wording.DoubtList([table.doubts]).lines()),
            "notes": [*phase_tables.key(study, table), *findings.scope_notes(study)],
            "lmax": phase_tables.lmax_tables(study.task, table),
            "increase": phase_tables.increase_tables(study.task, table),
        }
    (assessment,) = study.assessments
    return words | {
        "verdicts": wording.verdict_table(assessment, shown),
        "doubts": list(wording.doubt_list(assessment).lines()),
        "notes": [*wording.footnotes(assessment), *findings.scope_notes(study)],
        "surroundings": wording.surroundings_table(assessment, shown),
    }


def _vibration(content: ReportContent) -> dict[str, object]:
    results = content.vibration
    words: dict[str, object] = {
        "conclusion": findings.vibration_conclusion(results),
        "findings": findings.vibration_findings(results),
    }
    if not results:
        return words
    doubts = vibration_tables.doubt_list(results)
    shown = vibration_tables.most_pressing(results, _MOST_ROWS // len(results))
    if content.study.by_phase or results[1:]:
        parts = [results[k : k + _VIBRATION_ACROSS] for k in range(0, len(results), _VIBRATION_ACROSS)]
        words["paired"] = [vibration_tables.phase_table(some, shown, doubts) for some in parts]
    else:
        words["single"] = vibration_tables.verdict_table(results[0], shown, doubts)
    return words | {
        "basis": vibration_tables.basis(results[0]),
        "listed": len(shown),
        "remarks": [*vibration_tables.unassessed_lines(results), *doubts.lines()],
        "setbacks": tables.vibration_setbacks(results),
        "machines": vibration_tables.machine_table(results),
    }

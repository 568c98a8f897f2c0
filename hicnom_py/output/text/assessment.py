"""An assessment as text, JSON or CSV."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, astuple, fields

from hicnom_py.assessment.assess import Assessment
from hicnom_py.assessment.ranking import most_pressing
from hicnom_py.assessment.reductions import Share
from hicnom_py.assessment.study import Study
from hicnom_py.assessment.verdicts import Verdict
from hicnom_py.output import wording
from hicnom_py.output.formats import Passage, Styled, show
from hicnom_py.output.summary import assumed_lines, conclusion, nearest_sentence, scope_notes
from hicnom_py.output.table import Table
from hicnom_py.output.text.levels import component_objects, receiver_object, result_members, result_table
from hicnom_py.output.text.study import MOST_ROWS, study_text
from hicnom_py.task.phases import period_of, phase_name

_MOST_SOURCE_TABLES = 200
_PLACE = ("receiver", "name", "x", "y", "z")
_FIGURES = ("leq", "lmax", "l10", "limit", "margin")
_SURROUNDINGS = ("ambient", "total", "increase", "barrier_saving", "setback")
_PERIOD = ("period_hours", "period_leq")
_SHARE = tuple(field.name for field in fields(Share))
_REMARKS = ("note", "doubts")
_FINDINGS = (*_SURROUNDINGS, "lmax_limit", "verdict", "unjudged")


def print_study(study: Study, form: str, *, summary: bool) -> None:
    show(
        form,
        text=lambda: (study_text if study.by_phase else _text)(study, summary),
        table=lambda: _table(study, summary),
        members=lambda: _members(study, summary),
    )


def _is_plain(study: Study) -> bool:
    """Whether there is nothing to tell beyond each level and one limit."""
    receivers = study.task.receivers
    noted = any(r.ambient is not None or r.shielding is not None or r.facade is not None for r in receivers)
    return study.criteria.one_level and not (study.task.phases or study.nearest or noted)


def _members(study: Study, summary: bool) -> dict[str, object]:
    receivers = (_receiver_objects(assessment, summary) for assessment in study.assessments)
    members = result_members(study.levels, receivers, study.by_phase, study.assumptions)
    if study.days_over is not None:
        members["days_over"] = [over.days for over in study.days_over]
    if study.nearest:
        members["nearest"] = {"machines": study.mobile_plant, "haul_roads": study.haul_roads}
    return members


def _receiver_objects(assessment: Assessment, summary: bool) -> Iterator[dict[str, object]]:
    levels = assessment.levels
    components = levels.components()
    for k, (verdict, (shares, advice)) in enumerate(
        zip(assessment.verdicts, assessment.breakdowns(), strict=True)
    ):
        members = receiver_object(levels, k)
        members |= {
            name: getattr(verdict, name)
            for name in (*_FIGURES, *_PERIOD, *_SURROUNDINGS, "verdict", "exceeded", "within_error")
        }
        if verdict.lmax_limit is not None:
            members |= {"lmax_limit": verdict.lmax_limit, "lmax_margin": verdict.lmax_margin}
        members |= {name: value for name in ("unjudged", *_REMARKS) if (value := getattr(verdict, name))}
        if advice:
            members["advice"] = asdict(advice)
        if not summary:
            members["sources"] = [asdict(share) for share in shares]
            members["components"] = component_objects(next(components))
        yield members


def _table(study: Study, summary: bool) -> Table:
    """A summary has all the usual columns. Otherwise the last are there only if they tell something."""
    verdicts = [verdict for assessment in study.assessments for verdict in assessment.verdicts]
    last: tuple[str, ...] = (*_FINDINGS, *_REMARKS)
    if not summary:
        last = _REMARKS if any(verdict.note or verdict.doubts for verdict in verdicts) else ()
        last += () if _is_plain(study) else _FINDINGS
    if any(verdict.shorter_hours for verdict in verdicts):
        last += _PERIOD
    rows = (_rows(assessment, last, summary) for assessment in study.assessments)
    columns = (*_PLACE, *_FIGURES, *(() if summary else _SHARE), "method", *last)
    return result_table(study.levels, columns, rows, study.by_phase)


def _rows(assessment: Assessment, last: Sequence[str], summary: bool) -> Iterator[tuple[object, ...]]:
    levels, shares = assessment.levels, assessment.shares()
    for number, (r, verdict) in enumerate(zip(levels.task.receivers, assessment.verdicts, strict=True), 1):
        head, tail = (number, r.name, r.x, r.y, r.z, *_cells(verdict, _FIGURES)), _cells(verdict, last)
        details = [()] if summary else list(map(astuple, next(shares))) or [(None,) * len(_SHARE)]
        yield from ((*head, *detail, levels.method, *tail) for detail in details)


def _cells(verdict: Verdict, names: Sequence[str]) -> list[object]:
    return [" | ".join(verdict.doubts) if name == "doubts" else getattr(verdict, name) for name in names]


def _text(study: Study, summary: bool) -> Iterator[Passage]:
    """The text for one phase, or for a task with none."""
    (task,), (assessment,) = study.tasks, study.assessments
    yield Styled(task.title, "bold")
    if phase_name(task):
        yield Styled(f"Phase {phase_name(task)} ({period_of(task)})", "bold")
    shorter = ", and that of the loudest period," if any(v.shorter_hours for v in assessment.verdicts) else ""
    method = wording.method_words(assessment.levels)
    yield Styled(f"{task.workday:g}-hour Leq{shorter} by the {method}. {study.basis}")
    if study.nearest:
        yield Styled(nearest_sentence(study))
    yield ""
    shown = most_pressing(zip(assessment.verdicts), MOST_ROWS)
    yield wording.verdict_table(assessment, shown)
    yield ""
    yield from (Styled(line, "bold") for line in wording.doubt_list(assessment).lines())
    yield from (Styled(note, "dim") for note in (*wording.footnotes(assessment), *scope_notes(study)))
    if not _is_plain(study) and (surroundings := wording.surroundings_table(assessment, shown)):
        yield from ("", surroundings)
        if any(verdict.setback is not None for verdict in assessment.verdicts):
            yield from ("", Styled(wording.SETBACK, "dim"))
    if not summary:
        yield from _sources_text(assessment)
    yield ""
    if len(task.receivers) > (MOST_ROWS if summary else _MOST_SOURCE_TABLES):
        sources = "" if summary else f", and sources for {_MOST_SOURCE_TABLES}"
        yield Styled(
            f"Text lists the {MOST_ROWS:,} receivers with the least margin{sources}; "
            "--format csv or json gives them all."
        )
    yield from map(Styled, assumed_lines(study.assumptions, study.warnings))
    yield Styled(conclusion(study), "bold")


def _sources_text(assessment: Assessment) -> Iterator[Passage]:
    pressing = most_pressing(zip(assessment.verdicts), _MOST_SOURCE_TABLES)
    for k, (shares, advice) in wording.breakdowns_at(assessment, pressing).items():
        yield ""
        yield Styled(wording.share_heading(assessment, k), "bold")
        yield wording.share_table(shares)
        yield from map(Styled, wording.advice_sentences(assessment.verdicts[k], advice))

"""``hicnom --terms`` as text, JSON and CSV."""

from collections.abc import Iterator, Sequence

from hicnom_py.acoustics.levels import Levels
from hicnom_py.acoustics.terms import Terms, source_terms
from hicnom_py.output.formats import show
from hicnom_py.output.text.levels import receiver_object, result_members, result_table
from hicnom_py.task.model import OCTAVES_HZ, receiver_label
from hicnom_py.task.phases import period_of, phase_name

_LABELS = (
    "  Sound power",
    "- Divergence",
    "- Air",
    "- Ground",
    "- Screening",
    "- Cmet",
    "+ Reflections",
    "- Shielding",
    "= Level",
)
_ONLY_IF_ANY = ("cmet", "reflections", "shielding")
_BANDS = (*OCTAVES_HZ, "A")


def print_terms(phases: Sequence[Levels], form: str, receivers: Sequence[int], *, by_phase: bool) -> None:
    """``receivers`` are positions, counted from 0."""
    columns = ("receiver", "name", "source", "band", *Terms._fields)
    show(
        form,
        text=lambda: _text(phases, receivers, by_phase),
        table=lambda: result_table(
            phases, columns, (_rows(levels, receivers) for levels in phases), by_phase
        ),
        members=lambda: result_members(phases, (_objects(levels, receivers) for levels in phases), by_phase),
    )


def _text(phases: Sequence[Levels], receivers: Sequence[int], by_phase: bool) -> Iterator[str]:
    yield phases[0].task.title
    yield "Decibels in each octave band (Hz), unweighted, and then A-weighted."
    for levels in phases:
        if by_phase:
            yield from ("", f"PHASE: {phase_name(levels.task)} ({period_of(levels.task)})")
        for k in receivers:
            leq = levels.leq[k]
            result = f"NO LEVEL: {levels.problems[k]}" if leq is None else f"LEQ {leq:z.1f}"
            yield from ("", f"RECEIVER {receiver_label(levels.task, k)}: {result}")
            for name, terms in source_terms(levels, k):
                yield from ("", name, " " * 14 + "".join(f"{band:>7}" for band in _BANDS))
                for field, label, row in zip(Terms._fields, _LABELS, terms, strict=True):
                    if any(row) or field not in _ONLY_IF_ANY:
                        yield f"{label:<14}" + "".join(f"{value:z7.1f}" for value in row)


def _objects(levels: Levels, receivers: Sequence[int]) -> Iterator[dict[str, object]]:
    for k in receivers:
        sources = [
            {
                "source": name,
                **{field: row[:-1] for field, row in terms._asdict().items()},
                "leq": terms.level[-1],
            }
            for name, terms in source_terms(levels, k)
        ]
        yield receiver_object(levels, k) | {"terms": sources}


def _rows(levels: Levels, receivers: Sequence[int]) -> Iterator[tuple[object, ...]]:
    for k in receivers:
        head = k + 1, levels.task.receivers[k].name
        if levels.problems[k]:
            yield *head, *[None] * (2 + len(Terms._fields))
        for name, terms in source_terms(levels, k):
            yield from ((*head, name, *row) for row in zip(_BANDS, *terms, strict=True))

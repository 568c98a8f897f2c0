"""The word PHASE: later sources belong to the phase that it names."""

from collections.abc import Generator

from hicnom_py.common.errors import InputError, suggestion
from hicnom_py.common.quoting import unquoted
from hicnom_py.common.text import counted, listed, printable, shorten
from hicnom_py.equipment.names import LONGEST_NAME, split_notes
from hicnom_py.task import Phase
from hicnom_py.task.dat import layout
from hicnom_py.task.dat.notes import phase_from
from hicnom_py.task.dat.writer import phase_line
from hicnom_py.task.model import EVERY_PHASE, phase_key, phases_named
from hicnom_py.task.phases import check_declared
from hinput_py.dialogue.draft import Draft
from hinput_py.dialogue.listing import knock_on, phase_in_words
from hinput_py.dialogue.notes import raw_notes
from hinput_py.dialogue.prompts import Remark
from hinput_py.job import assumed


def choose_phase(typed: str, draft: Draft) -> Generator[Remark, object, None]:
    """Declare a phase, or go back to one. Settings that are typed with it replace its own."""
    words, text = split_notes(typed.removeprefix("=").strip())
    name = " ".join(printable(unquoted(words)).split())
    settings = raw_notes(text, layout.PHASE_SETTINGS[1:], "after a phase's name")
    if not name or len(name) > LONGEST_NAME:
        raise InputError(
            f"expected a phase's name of up to {LONGEST_NAME} characters, as in PHASE Piling PERIOD=night "
            f"WORKDAY=6 FROM=2027-03-01 TO=2027-04-30, found {f'{len(name):,}' if name else 'none'}"
        )
    job, before = draft.job, draft.derived
    all_were_meant, draft.phase_is_stated = draft.phase_is_stated, True
    if len(phases_named(name)) != 1:
        check_declared(name, job.phases)
        if settings:
            raise InputError(f"expected settings for one phase at a time, found them for '{shorten(name)}'")
        draft.phase = ";".join(phases_named(name))
        yield Remark(f"later sources belong to {draft.phase or 'every phase'}", warning=False, news=True)
        return
    old = next((phase for phase in job.phases if phase_key(phase.name) == phase_key(name)), None)
    others = [phase for phase in job.phases if phase is not old]
    known = raw_notes(phase_line(old), layout.PHASE_SETTINGS, "") if old else {"PHASE": name}
    new = phase_from(known | settings, others)
    draft.revise(
        phases=tuple(new if phase is old else phase for phase in job.phases) if old else (*others, new)
    )
    draft.phase = new.name
    said = (
        f"{'' if old else 'new '}phase {phase_in_words(new, job.options.workday)}; later sources belong to it"
    )
    yield Remark("; ".join([said, *knock_on(before, draft)]), warning=False, news=True)
    if not (job.phases or all_were_meant) and job.activities:
        draft.assume([assumed.in_every_phase()], *(item.name for item in job.activities))
    if not old:
        yield from _warnings_about_new(new, others, len(job.activities))


def _warnings_about_new(phase: Phase, others: list[Phase], sources: int) -> Generator[Remark, object, None]:
    if sources and not others:
        yield Remark(
            f"every phase has the {counted(sources, 'source')} typed before this; CHANGE NAME PHASE=x "
            "moves one"
        )
    # Phases 1 and 2 are meant to be alike.
    unnumbered = [other.name for other in others if other.name[:-1] != phase.name[:-1]]
    if advice := suggestion(phase.name, unnumbered, cutoff=0.9):
        yield Remark(f"{phase.name} is a new phase{advice} (BACK undoes it)")


def delete_phase(typed: str, draft: Draft) -> str:
    job, key = draft.job, phase_key(unquoted(typed))
    if key == phase_key(EVERY_PHASE) or len(phases_named(typed)) != 1:
        raise InputError(f"expected the name of one phase, found '{shorten(typed)}'")
    check_declared(unquoted(typed), job.phases)
    notes = [(item.name, item.phase) for item in job.activities]
    notes += [(f"BARRIER {k}", barrier.phase) for k, barrier in enumerate(job.barriers, 1)]
    if members := [name for name, note in notes if key in map(phase_key, phases_named(note))]:
        raise InputError(
            f"expected an empty phase, found {listed(members)} in it; delete or move those first"
        )
    draft.revise(phases=tuple(phase for phase in job.phases if phase_key(phase.name) != key))
    draft.phase = ";".join(name for name in phases_named(draft.phase) if phase_key(name) != key)
    draft.phase_is_stated &= bool(draft.phase)
    if not draft.job.phases:
        draft.assumptions = tuple(each for each in draft.assumptions if each.topic != assumed.EVERY_PHASE)
    return f"deleted phase {unquoted(typed)}"

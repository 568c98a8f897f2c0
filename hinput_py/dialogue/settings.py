"""The words LIMIT, SET and CONFIRM, which change a job's settings. Each returns a line that says how."""

from collections.abc import Generator, Iterable
from typing import Any

from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import read_number
from hicnom_py.common.quoting import unquoted
from hicnom_py.common.text import printable, shorten
from hicnom_py.equipment.names import split_notes
from hicnom_py.task import Task
from hicnom_py.task.assumptions import TOPICS, confirmed_topics, unknown_topics
from hicnom_py.task.dat import layout
from hicnom_py.task.dat.lines import Line
from hicnom_py.task.dat.settings import add_settings
from hicnom_py.task.dat.writer import format_note, setting_notes
from hicnom_py.task.methods import METHODS
from hinput_py.dialogue.draft import Draft
from hinput_py.dialogue.notes import raw_notes
from hinput_py.dialogue.prompts import Remark
from hinput_py.job.assumed import DROPPED, dropped_source, without
from hinput_py.job.model import Job
from hinput_py.job.options import Options

# Layers are given by flags, which a transcript can follow from another folder.
_SITE = tuple(key for key in layout.SITE_SETTINGS if key not in layout.LAYERS)


def stated_settings(options: Options) -> list[str]:
    """Return the site's and the study's settings that are stated, as KEY=value."""
    stated = setting_notes(Task(**dict(options.site_settings + options.study_settings)), "")
    usual = setting_notes(Task(), "")
    return [note for key, note in stated.items() if note != usual[key]]


def _limit(typed: str, draft: Draft) -> str:
    criteria, text = split_notes(typed.removeprefix("=").strip())
    if not criteria:
        raise InputError(
            "expected a level or criteria, as in LIMIT 60, LIMIT 75 HOURS=1 or LIMIT fta, found none"
        )
    notes = {"CRITERIA": printable(unquoted(criteria))}
    if hours := raw_notes(text, ("HOURS",), "after a limit").get("HOURS"):
        read_number(hours, "HOURS", layout.WORKDAY)
        notes["LIMIT_HOURS"] = hours
    return _apply(notes, draft)


def _set(typed: str, draft: Draft) -> str:
    notes = raw_notes(typed, (*layout.STUDY_SETTINGS, *_SITE), "after SET")
    if not notes:
        raise InputError(
            "expected KEY=value, as in SET LIMIT_HOURS=1 or SET PLACEMENT=nearest, found nothing"
        )
    for key in notes:
        if key in _SITE and not METHODS[draft.job.options.method].models_site:
            raise InputError(f"{key} goes with --method iso9613")
    return _apply(notes, draft)


def _confirm(typed: str, draft: Draft) -> str:
    topics = confirmed_topics(printable(unquoted(typed)))
    if not topics or "=" in typed:
        raise InputError("expected the topic of an assumption, as in CONFIRM dates; RUN and LIST show them")
    if unknown := unknown_topics(topics):
        raise InputError(f"expected the topic of an assumption, found {unknown[0]}")
    draft.confirmed_earlier -= topics
    return _set_confirmed(_confirmed(draft) | topics, draft)


def _confirmed(draft: Draft) -> set[str]:
    return confirmed_topics(dict(draft.job.options.study_settings).get("confirmed", ""))


def _set_confirmed(topics: Iterable[str], draft: Draft) -> str:
    return _apply({"CONFIRMED": "; ".join(sorted(topics)) or "none"}, draft)


def note_dropped(answers: Iterable[str], draft: Draft) -> Generator[Remark, object, None]:
    """Record the answers that were left out. Having confirmed an earlier one does not cover these."""
    for typed in answers:
        if DROPPED in _confirmed(draft):
            _set_confirmed(_confirmed(draft) - {DROPPED}, draft)
            draft.assumptions = tuple(each for each in draft.assumptions if each.topic != DROPPED)
        draft.assume([dropped_source(printable(typed))])
        yield Remark(
            f"'{shorten(typed)}' is left out, which puts the verdicts in doubt until you CONFIRM {DROPPED}"
        )


def _things(job: Job) -> dict[str, tuple[object, ...]]:
    """Return a job's things, under the kinds that TOPICS has."""
    settings = dict(job.options.study_settings)
    return {
        "phase": job.phases,
        "receiver": job.receivers,
        "source": job.activities,
        "barrier": job.barriers,
        "limit": (settings.get("criteria", ""), settings.get("limit_hours")),
    }


def reopen_topics(before: Job, draft: Draft) -> Generator[Remark, object, None]:
    """What was confirmed when the file was last saved does not cover a thing that is new, or has changed."""
    earlier = _things(before)
    for kind, now in _things(draft.job).items():
        topics = draft.confirmed_earlier & _confirmed(draft) & set(TOPICS[kind])
        then = earlier[kind]
        if not topics or len(now) < len(then) or now == then:
            continue
        _set_confirmed(_confirmed(draft) - topics, draft)
        for old in before.assumptions:
            if old.topic.casefold() in topics:
                draft.assumptions = without(draft.assumptions, old)
        which = "new" if len(now) > len(then) else "changed"
        yield Remark(
            f"what was confirmed earlier may not hold for the {which} {kind}; "
            f"if it does, type CONFIRM {'; '.join(sorted(topics))}"
        )


def _apply(notes: dict[str, str], draft: Draft) -> str:
    """Set some settings, which are read as a task file's are. The value "none" takes one away."""
    fields: dict[str, Any] = {}
    for key, word in notes.items():
        if word.casefold() == "none":
            fields[key.lower()] = getattr(Task(), key.lower())
        else:
            text = format_note(key, word)
            add_settings(Line(0, text, "", "", text), fields, "")
    if fields.get("criteria"):
        from hicnom_py.assessment.criteria import chosen_criteria

        chosen_criteria(None, None, Task(criteria=fields["criteria"]))
    options = draft.job.options
    site, study = dict(options.site_settings), dict(options.study_settings)
    for name, value in fields.items():
        (site if name.upper() in _SITE else study)[name] = value
    draft.revise(
        options=options._replace(site_settings=tuple(site.items()), study_settings=tuple(study.items()))
    )
    return "set " + " ".join(format_note(key, word) for key, word in notes.items())


SETTING_WORDS = {"LIMIT": _limit, "SET": _set, "CONFIRM": _confirm}

"""The words LIMIT, SET and CONFIRM, which change a job's settings. Each returns a line that says how."""

from collections.abc import Iterable
from typing import Any

from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import read_number
from hicnom_py.common.quoting import unquoted
from hicnom_py.common.text import printable
from hicnom_py.equipment.names import split_notes
from hicnom_py.task import Task
from hicnom_py.task.assumptions import confirmed_topics
from hicnom_py.task.dat import layout
from hicnom_py.task.dat.lines import Line
from hicnom_py.task.dat.settings import add_settings
from hicnom_py.task.dat.writer import format_note, setting_notes
from hicnom_py.task.methods import METHODS
from hinput_py.dialogue.draft import Draft
from hinput_py.dialogue.notes import raw_notes
from hinput_py.job.assumed import DROPPED, dropped_source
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
    topics = confirmed_topics(printable(unquoted(typed))) - {""}
    if not topics or "=" in typed:
        raise InputError("expected the topic of an assumption, as in CONFIRM dates; RUN and LIST show them")
    return _set_confirmed(_confirmed(draft) | topics, draft)


def _confirmed(draft: Draft) -> set[str]:
    return confirmed_topics(dict(draft.job.options.study_settings).get("confirmed", "")) - {""}


def _set_confirmed(topics: Iterable[str], draft: Draft) -> str:
    return _apply({"CONFIRMED": "; ".join(sorted(topics)) or "none"}, draft)


def note_dropped(types: Iterable[str], draft: Draft) -> None:
    """Record the sources that were left out. Having confirmed an earlier one does not cover these."""
    if DROPPED in _confirmed(draft):
        _set_confirmed(_confirmed(draft) - {DROPPED}, draft)
        draft.assumptions = tuple(each for each in draft.assumptions if each.topic != DROPPED)
    draft.assume(dropped_source(printable(typed)) for typed in types)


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

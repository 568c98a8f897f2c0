"""One run of ``hinput``: choose who answers, hold the dialogue, and write the task file."""

import argparse
import os
import sys
from contextlib import nullcontext, suppress
from dataclasses import replace

from hicnom_py.common.errors import InputError
from hicnom_py.common.files import find_file, same_file
from hicnom_py.common.guard import allow_replacing, protect
from hicnom_py.common.text import listed
from hicnom_py.common.writing import check_writable
from hicnom_py.equipment.catalogue import Catalogue
from hicnom_py.runtime.console import DONE, tell, warn
from hicnom_py.runtime.streams import is_terminal
from hicnom_py.runtime.watcher import watching
from hicnom_py.task.assumptions import TOPICS, Assumption, confirmed_topics
from hicnom_py.task.dat.paths import whole_path
from hicnom_py.task.dat.reader import read_document
from hicnom_py.task.methods import METHODS
from hicnom_py.task.model import NEAREST
from hinput_py.dialogue.ask_job import dialogue
from hinput_py.dialogue.help import catalogue_listing
from hinput_py.dialogue.session import Session
from hinput_py.job.model import Job, Kept
from hinput_py.job.opening import Opened, derived_afresh, open_job
from hinput_py.job.options import Options
from hinput_py.terminal import pipe
from hinput_py.terminal.delivery import Delivery, refuse_transcript
from hinput_py.terminal.driver import Conversation, ended_early
from hinput_py.terminal.flags import choose_options
from hinput_py.terminal.recorder import Recorder
from hinput_py.terminal.transcript import SITE_LAYERS, Choices, Transcript, task_checksum


def run(flags: argparse.Namespace) -> int:
    typing = not flags.replay and is_terminal(sys.stdin)
    with nullcontext() if typing else watching("hinput"):
        return _run(flags, typing)


def _run(flags: argparse.Namespace, typing: bool) -> int:
    earlier = flags.replay or flags.resume
    transcript = Transcript(earlier) if earlier else None
    choices = choose_options(flags, transcript)
    catalogue = Catalogue(choices.equipment)
    if flags.list_equipment:
        print("\n".join(catalogue_listing(catalogue)))
        return DONE

    opened = open_job(read_document(choices.edit)) if choices.edit else None
    edited = opened.document.file if opened else None
    if opened:
        choices = choices._replace(checksum=task_checksum(opened.document.lines))
        if transcript and flags.resume:
            transcript.refuse_if_changed(opened.document.file, choices.checksum)
    _guard_files(flags, choices, edited)
    file = choices.output or edited
    job = _job_to_edit(opened, choices) if opened else None
    options = job.options if job else Options(**choices.settings)
    options = _with_study_settings(_with_site_settings(options, choices), choices)
    job = job and replace(job, options=options)
    crs, drawing, assumptions = "", None, list[Assumption]()
    if choices.site or choices.crs or choices.terrain:
        from hinput_py.terminal.site import open_site

        crs, units, drawing, assumptions = open_site(choices, job)
        options, job = options._replace(units=units), job and replace(job, crs=crs)
    session = Session(lambda: dialogue(options, catalogue, file or "", job, drawing, crs, assumptions))
    if opened:
        for line in session.listing().split("\n"):
            tell(line)
    recorder = Recorder(session, choices, flags.record, rescue=typing)
    recorder.resumed = bool(flags.resume)
    delivery = Delivery(recorder, choices.output, opened)
    conversation = Conversation(session, delivery)
    # A transcript that stops matching is left as it is, even if it is also the --record file.
    if transcript and _replay(conversation, transcript, recorder):
        recorder.close()
        return DONE
    try:
        if transcript and flags.replay:
            advice = "; --resume goes on from an unfinished transcript"
            raise ended_early(session.prompt, transcript.file, transcript.last_line, advice)
        _go_on(conversation, recorder, typing)
    except BaseException:
        with suppress(InputError):
            recorder.save()
        for line in recorder.advice().splitlines():
            tell(f"hinput: {line}")
        raise
    recorder.close()
    if typing:
        delivery.conclude()
    return DONE


def _guard_files(flags: argparse.Namespace, choices: Choices, edited: str | None) -> None:
    """Let only the edited file and a resumed transcript be replaced, and refuse a bad output at once."""
    layers = [file for name, file in choices.site_settings if name in SITE_LAYERS]
    for layer in filter(None, (*choices.site, choices.terrain, *layers)):
        protect(layer)
    if flags.record and flags.resume and same_file(flags.record, flags.resume):
        allow_replacing(flags.record)
    if flags.record:
        check_writable(flags.record)
    if edited:
        allow_replacing(edited)
    if file := choices.output or edited:
        refuse_transcript(file, flags.record)
        check_writable(file)


def _with_study_settings(options: Options, choices: Choices) -> Options:
    settings = dict(options.study_settings)
    if choices.hours:
        settings["limit_hours"] = choices.hours
    if choices.nearest:
        settings["placement"] = NEAREST
    return options._replace(study_settings=tuple(settings.items()))


def _with_site_settings(options: Options, choices: Choices) -> Options:
    """Return the options with the site's settings from the flags added to the job's own."""
    given = dict(choices.site_settings)
    if not METHODS[options.method].models_site:
        if given:
            raise InputError(f"--{next(iter(given)).replace('_', '-')} goes with --method iso9613")
        return options
    given |= {"terrain": choices.terrain} if choices.terrain else {}
    for name in given.keys() & {"terrain", *SITE_LAYERS}:
        if not os.path.isfile(file := find_file(given[name], "")):
            raise InputError("cannot read it: there is no such file", file=file)
        given[name] = whole_path(file, "")
    return options._replace(site_settings=tuple((dict(options.site_settings) | given).items()))


def _replay(conversation: Conversation, transcript: Transcript, recorder: Recorder) -> bool:
    """Return whether the transcript finished the task. If it cannot be saved, say where the answers are."""
    try:
        return conversation.run(transcript)
    except InputError:
        if recorder.save_failed:
            tell(f"hinput: the answers are still in {transcript.file}")
        raise


def _go_on(conversation: Conversation, recorder: Recorder, typing: bool) -> None:
    if typing:
        from hinput_py.terminal.keyboard import converse

        converse(conversation, recorder.keep_up)
    elif not conversation.run(piped := pipe.Pipe()):
        raise ended_early(conversation.session.prompt, pipe.NAME, piped.line)


def _job_to_edit(opened: Opened, choices: Choices) -> Job:
    """Tell of what was found on opening, and apply any settings that were given."""
    job, settings = opened.job, choices.settings
    if settings.get("units", job.options.units) != job.options.units:
        problem = f"it is in {job.options.units}, which --units {settings['units']} cannot change"
        raise InputError(problem, file=opened.document.file)
    afresh = bool(settings.keys() & {"method", "workday"})
    for message in (*opened.document.warnings, *opened.unbalanced, *(() if afresh else opened.outdated)):
        warn(message)
    if not afresh:
        return job
    job = derived_afresh(job, settings.get("method"), settings.get("workday"))
    other_rules = job.options.source_rules != opened.job.options.source_rules
    other_day = job.options.workday != opened.job.options.workday
    kept = (item for item in job.activities if isinstance(item, Kept))
    if names := [item.name for item in kept if other_rules or (other_day and item.source.hours is None)]:
        warn(f"{listed(names)} is kept as it stands, so its level does not follow the new settings")
    return _less_confirmed(job, TOPICS["phase"] + TOPICS["source"]) if other_rules or other_day else job


def _less_confirmed(job: Job, topics: tuple[str, ...]) -> Job:
    settings = dict(job.options.study_settings)
    confirmed = confirmed_topics(settings.get("confirmed", ""))
    if reopened := sorted(confirmed.intersection(topics)):
        warn(f"what was confirmed earlier may not hold now; if it does, type CONFIRM {'; '.join(reopened)}")
        settings["confirmed"] = "; ".join(sorted(confirmed.difference(topics)))
    return replace(job, options=job.options._replace(study_settings=tuple(settings.items())))

"""A task file as a job again. Its records are the truth: an activity counts only if it gives them."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import count
from typing import Any, NamedTuple

from hicnom_py.common.errors import InputError
from hicnom_py.common.text import listed
from hicnom_py.task.checks.sources import source_rules_of
from hicnom_py.task.dat.assumed import assumption_on
from hicnom_py.task.dat.layout import SITE_SETTINGS, STUDY_SETTINGS
from hicnom_py.task.dat.reader import Document
from hicnom_py.task.dat.writer import as_written
from hicnom_py.task.model import LineSource, Source, named_sources
from hicnom_py.task.stale import likeness
from hinput_py.job.assumed import as_kept, no_longer_balanced
from hinput_py.job.build import Tally, derive, derive_all, sound_alike
from hinput_py.job.memory import Remembered, remembered, under_name
from hinput_py.job.model import Activity, Item, Job, Kept
from hinput_py.job.options import Options
from hinput_py.job.production import has_rate
from hinput_py.job.revise import unbalanced

_BY_HAND, _UNKNOWN, _DAMAGED = "edited by hand", "no remembered job", "its JOB lines are damaged"
# No number follows from these notes, so a source still has its job when they are changed.
_FREE_NOTES = ("spectrum", "ppv", "vdb", "kind", "source_class", "hours", "group")
_MOST_TRIED = 20


class Opened(NamedTuple):
    document: Document
    job: Job
    unbalanced: list[str]  # sentences about what hand edits have done to the job
    outdated: list[str]


def open_job(document: Document) -> Opened:
    task = document.task
    rules = source_rules_of(task)
    site, study = (
        tuple((key.lower(), getattr(task, key.lower())) for key in keys)
        for keys in (SITE_SETTINGS, STUDY_SETTINGS)
    )
    assumed = filter(None, map(assumption_on, document.lines[document.title_line :]))
    job = Job(
        options=Options(
            task.method, task.units, task.workday, rules=rules, site_settings=site, study_settings=study
        ),
        title=task.title,
        receivers=task.receivers,
        excess_attenuation=task.excess_attenuation,
        barriers=task.barriers,
        phases=task.phases,
        crs=task.crs,
        assumptions=tuple(map(as_kept, assumed)),
        kept_rules=rules,
        receiver_origins=tuple(range(len(task.receivers))),
        barrier_origins=tuple(range(len(task.barriers))),
    )
    matcher = _Matcher(document, job)
    items = tuple(matcher.items(list(remembered(document.lines[document.title_line :]))))
    orphans = [no_longer_balanced()._replace(sources=tuple(matcher.unbalanced))] if matcher.unbalanced else []
    job = replace(job, activities=items, assumptions=(*job.assumptions, *orphans))
    return Opened(document, job, list(_unbalanced_remarks(matcher.unbalanced)), list(_outdated_remarks(job)))


class _Matcher:
    """Pairs each remembered activity with its source in the file, by name or, if renamed, by its numbers."""

    def __init__(self, document: Document, job: Job) -> None:
        self._job, self._tally = job, Tally()
        self._free = dict(enumerate(named_sources(document.task)))
        self._by_name: defaultdict[str, list[int]] = defaultdict(list)
        for origin, (name, _) in self._free.items():
            self._by_name[name].append(origin)
        self._cautions: defaultdict[str, list[str]] = defaultdict(list)
        for name, text in document.task.cautions:
            self._cautions[name].append(text)
        self._names: set[str] = set()
        self._in_file = {name.casefold() for name in self._by_name}
        self.unbalanced: list[str] = []

    def items(self, entries: list[Remembered]) -> Iterator[Item]:
        known = {entry.name: entry for entry in entries}
        originals = {likeness(source): known[name] for name, source in self._free.values() if name in known}
        originals.pop(None, None)
        strangers = [k for k, (name, source) in self._free.items() if source.name and name not in known]
        for entry in entries:
            named = [k for k in self._by_name[entry.name][:_MOST_TRIED] if k in self._free]
            for origin in named or [k for k in strangers[:_MOST_TRIED] if k in self._free]:
                if activity := self._giving(entry, origin):
                    yield self._take(activity, origin)
                    break
            else:
                if named:
                    yield self._take(self._kept(named[0], entry), named[0])
        for origin in list(self._free):
            kept = self._kept(origin, None)
            if (original := originals.get(likeness(kept.source))) and kept.name == kept.source.name:
                # Copied by hand, it remembers the same job, whatever becomes of its original.
                kept = replace(
                    kept, why=f"a copy of {original.name}", memory=under_name(original.lines, kept.name)
                )
            yield self._take(kept, origin)

    def _giving(self, entry: Remembered, origin: int) -> Activity | None:
        """Return the remembered activity if it gives this source: as it was, or else with its day fixed."""
        name, source = self._free[origin]
        if not (entry.activity and entry.activity.basis and entry.work) or name.casefold() in self._names:
            return None
        if entry.edited_answers:
            return None
        activity = replace(entry.activity, name=name, phase=source.phase)
        basis, options = entry.activity.basis, self._job.options_for(activity)
        if basis.units != options.units:
            return None
        trials = (
            [activity, unbalanced(activity, entry.work, basis.workday)] if activity.balanced else [activity]
        )
        for trial in trials:
            with suppress(InputError, ArithmeticError, ValueError):  # the figures may have been typed over
                derived = as_written(derive(trial, self._tally, options).source)
                notes = _other_notes(source, derived)
                if replace(derived, **notes) == source:
                    if trial is not activity:
                        self.unbalanced.append(name)
                    return replace(
                        trial, notes=tuple(notes.items()), basis=None if basis == options.basis else basis
                    )
        return None

    def _kept(self, origin: int, entry: Remembered | None) -> Kept:
        name, source = self._free[origin]
        if name.casefold() in self._names:
            others = (f"{name} ({k})" for k in count(2))
            name = next(other for other in others if other.casefold() not in self._names | self._in_file)
        day = self._job.options.in_phases(source.phase, self._job.phases, source.hours).workday
        if entry and entry.activity and entry.work:
            production = entry.work.production_yd3 if has_rate(entry.activity.model) else None
            return Kept(
                name=name,
                source=source,
                why=_BY_HAND,
                day=day,
                memory=entry.lines,
                production_yd3=production,
                balanced=entry.activity.balanced,
            )
        return Kept(
            name=name,
            source=source,
            why=_DAMAGED if entry else _UNKNOWN,
            day=day,
            memory=entry.lines if entry else (),
        )

    def _take(self, item: Item, origin: int) -> Item:
        name, _ = self._free.pop(origin)
        self._names.add(item.name.casefold())
        options = self._job.options_for(item)
        self._tally = self._tally.after(item.name, derive(item, self._tally, options))
        return replace(item, origin=origin, cautions=tuple(self._cautions.pop(name, ())))


def _unbalanced_remarks(names: list[str]) -> Iterator[str]:
    if names:
        yield f"{listed(names)} no longer balances to an earlier source, and keeps its hours or traffic"


def _outdated_remarks(job: Job) -> Iterator[str]:
    if not any(isinstance(item, Activity) and item.basis for item in job.activities):
        return  # all follow the file's settings already
    if names := _changed_by(job, derived_afresh(job, None, None)):
        yield (
            f"{listed(names)} was derived before the file's settings were changed, and stays as it is "
            f"unless you CHANGE it; --method {job.options.method} derives all afresh"
        )


def _changed_by(job: Job, other: Job) -> list[str]:
    """Return the names of the sources that the other job derives differently."""
    try:
        results = zip(job.activities, derive_all(job), derive_all(other), strict=True)
    except InputError:
        return [item.name for item in job.activities if isinstance(item, Activity) and item.basis]
    return [item.name for item, old, new in results if not sound_alike(old, new)]


def _other_notes(source: Source, derived: Source) -> dict[str, Any]:
    names = (name for name in _FREE_NOTES if hasattr(source, name) and hasattr(derived, name))
    differing = [name for name in names if getattr(source, name) != getattr(derived, name)]
    if "ppv" in differing or "vdb" in differing:
        differing += ["ppv", "vdb"]  # so that another model cannot supply half of the pair
    if "source_class" in differing and isinstance(source, LineSource):
        differing.append("kind")  # or one would be added, to undo what the class says
    return {name: getattr(source, name) for name in differing}


def derived_afresh(job: Job, method: str | None, workday: float | None) -> Job:
    """Return a job whose activities all follow the settings that are given."""
    options = job.options
    if method:
        options = options._replace(method=method, rules="")
    options = options._replace(workday=workday or options.workday)
    items = (replace(item, basis=None) if isinstance(item, Activity) else item for item in job.activities)
    return replace(job, options=options, activities=tuple(items))

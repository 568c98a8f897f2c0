"""What was added to a task file by hand, and is missing from the one that replaces it."""

from dataclasses import replace

from hicnom_py.common.errors import InputError
from hicnom_py.common.text import counted, listed, shorten
from hicnom_py.task.dat.layout import SITE_SETTINGS, STUDY_SETTINGS
from hicnom_py.task.dat.reader import parse_document, read_document
from hicnom_py.task.dat.writer import format_task, setting_notes
from hicnom_py.task.model import Source, Task, named_sources


def dropped_notes(backup: str, new: Task) -> str:
    """Say what the new task lacks of the old one in ``backup``, or return "" if it lacks nothing."""
    try:
        old = read_document(backup).task
    except InputError:
        return ""
    names = _dropped_names(old, new)
    losses = [f"{counted(len(names), 'name')} ({listed(names, 3)})"] if names else []
    for what, before in _note_counts(old).items():
        if (fewer := before - _note_counts(new)[what]) > 0:
            losses.append(counted(fewer, what))
    losses += _changed_notes(old, new)
    if (fewer := len(old.phases) - len(new.phases)) > 0:
        losses.append(counted(fewer, "phase"))
    if old.crs and not new.crs:
        losses.append("the CRS")
    was, now, usual = (setting_notes(task, "") for task in (old, new, Task()))
    losses += (key for key in (*SITE_SETTINGS, *STUDY_SETTINGS) if was[key] != now[key] == usual[key])
    return (
        f"the new file drops {', '.join(losses)}; {backup} has them, and --edit revises a file without loss"
        if losses
        else ""
    )


def _note_counts(task: Task) -> dict[str, int]:
    receivers = task.receivers
    return {
        "limit": sum(x is not None for r in receivers for x in (r.limit, r.limit_evening, r.limit_night)),
        "ambient level": sum(
            x is not None for r in receivers for x in (r.ambient, r.ambient_evening, r.ambient_night)
        ),
        "USE, SHIELDING or STRUCTURE note": sum(
            bool(x) for r in receivers for x in (r.use, r.shielding, r.structure)
        ),
        "receiver height": sum(receiver.height is not None for receiver in task.receivers),
        "FACADE note": sum(receiver.facade is not None for receiver in receivers),
        "GROUP note": sum(bool(source.group) for _, source in named_sources(task)),
        "DAYS note": sum(bool(phase.days) for phase in task.phases),
        "GROUND note": sum(barrier.ground is not None for barrier in task.barriers),
        "ABSORPTION note": sum(barrier.absorption is not None for barrier in task.barriers),
    }


def _dropped_names(old: Task, new: Task) -> list[str]:
    """A source counts only if it is still there under another name, and not if it was changed or removed."""
    kept = {"", *(receiver.name for receiver in new.receivers), *(name for name, _ in named_sources(new))}
    written = parse_document(format_task(new), "").task  # rounded, as the old one is
    unnamed = {_numbers_of(source) for _, source in named_sources(written)}
    names = [receiver.name for receiver in old.receivers]
    names += [source.name for _, source in named_sources(old) if _numbers_of(source) in unnamed]
    return [shorten(name) for name in names if name not in kept]


def _numbers_of(source: Source) -> Source:
    return replace(source, name="", source_class="", hours=None, group="")


def _changed_notes(old: Task, new: Task) -> list[str]:
    """Count the CLASS and HOURS notes that differ on a source that is otherwise the same."""
    now = {
        _numbers_of(source): source for _, source in named_sources(parse_document(format_task(new), "").task)
    }
    pairs = [
        (source, now[_numbers_of(source)]) for _, source in named_sources(old) if _numbers_of(source) in now
    ]
    counts = {
        "CLASS note": sum(was.source_class not in ("", source.source_class) for was, source in pairs),
        "HOURS note": sum(was.hours not in (None, source.hours) for was, source in pairs),
    }
    return [counted(count, what) for what, count in counts.items() if count]

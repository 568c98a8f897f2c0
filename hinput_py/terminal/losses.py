"""What was added to a task file by hand, and is missing from the one that replaces it."""

from dataclasses import replace

from hicnom_py.common.errors import InputError
from hicnom_py.common.text import counted, listed, shorten
from hicnom_py.task.dat.layout import SITE_SETTINGS
from hicnom_py.task.dat.reader import parse_document, read_document
from hicnom_py.task.dat.writer import format_task
from hicnom_py.task.model import Task, named_sources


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
    if (fewer := len(old.phases) - len(new.phases)) > 0:
        losses.append(counted(fewer, "phase"))
    if old.crs and not new.crs:
        losses.append("the CRS")
    for key in SITE_SETTINGS:
        if getattr(old, key.lower()) != getattr(new, key.lower()) == getattr(Task(), key.lower()):
            losses.append(key)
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
        "GROUND note": sum(barrier.ground is not None for barrier in task.barriers),
        "ABSORPTION note": sum(barrier.absorption is not None for barrier in task.barriers),
    }


def _dropped_names(old: Task, new: Task) -> list[str]:
    """A source counts only if it is still there under another name, and not if it was changed or removed."""
    kept = {"", *(receiver.name for receiver in new.receivers), *(name for name, _ in named_sources(new))}
    written = parse_document(format_task(new), "").task  # rounded, as the old one is
    unnamed = {replace(source, name="") for _, source in named_sources(written)}
    names = [receiver.name for receiver in old.receivers]
    names += [source.name for _, source in named_sources(old) if replace(source, name="") in unnamed]
    return [shorten(name) for name in names if name not in kept]

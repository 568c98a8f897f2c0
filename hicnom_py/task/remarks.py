"""What is found in several phases of a file, said once."""

from collections.abc import Iterable, Sequence

from hicnom_py.common.text import listed
from hicnom_py.task.doubts import Doubt
from hicnom_py.task.model import Task
from hicnom_py.task.phases import members_of, phase_name


def where(some: Sequence[Task], tasks: Sequence[Task]) -> list[str]:
    """Name some of the phases: none if they are all. An overlap goes without saying if a member is named."""
    alone = {members_of(task)[0] for task in some if len(members_of(task)) == 1}
    named = (task for task in some if len(members_of(task)) == 1 or alone.isdisjoint(members_of(task)))
    names = list(filter(None, map(phase_name, named)))
    return names if len(some) < len(tasks) else []


def in_phases(some: Sequence[Task], tasks: Sequence[Task]) -> str:
    """Return " in phase A, B", or "" if they are all."""
    names = where(some, tasks)
    return f" in phase {listed(names)}" if names else ""


def said_once(tasks: Sequence[Task], doubts: Sequence[Iterable[Doubt]]) -> dict[str, str]:
    """Return, under the text of each phase's doubts, the warning that stands for it in the whole study."""
    found: dict[str, list[tuple[int, Doubt]]] = {}
    for k, own in enumerate(doubts):
        for doubt in own:
            found.setdefault(doubt.topic or doubt.text, []).append((k, doubt))
    said: dict[str, str] = {}
    for alike in found.values():
        some = [tasks[k] for k in dict.fromkeys(k for k, _ in alike)]
        k, worst = max(alike, key=lambda pair: pair[1].size)
        task, names, warning = tasks[k], where(some, tasks), worst.text
        if phase_name(task) and len({doubt.text for _, doubt in alike}) > 1:
            warning += f" (at its largest, in phase {phase_name(task)})"
        elif len(names) == 1:
            warning += f" (phase {names[0]})"
        said |= {doubt.text: warning for _, doubt in alike}
    return said

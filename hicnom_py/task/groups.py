"""Plant that never runs together. Groups of one phase take turns, and a source with none works with each."""

import math
import re
from collections.abc import Iterable
from itertools import product

from hicnom_py.common.errors import InputError
from hicnom_py.task.model import Source, Task, belongs, named_sources, phase_key, phases_named
from hicnom_py.task.phases import members_of, phase_name, with_only

_AND = re.compile(r"[,+&/]|\sand\s", re.IGNORECASE)
_TAGS = re.compile(r"\d+|\b(?:\w\w?|[ivx]+)\b")
MOST_COMBINATIONS = 256  # in one phase or overlap
MOST_CASES = 2_000  # in one run


def groups_of(source: Source) -> list[str]:
    """Return the groups that a source works with, as a PHASE note names phases: none if it works with all."""
    names = phases_named(_AND.sub(";", source.group))
    return [] if [phase_key(name) for name in names] == ["none"] else names


def group_names(task: Task) -> list[str]:
    """Return each group once, as it is first spelt."""
    names: dict[str, str] = {}
    for _, source in named_sources(task):
        for name in groups_of(source):
            names.setdefault(phase_key(name), name)
    return list(names.values())


def differ_by_a_slip(one: str, other: str) -> bool:
    """Whether two names differ only by spacing, or by a letter that is left out or out of place.

    Numbers and one-letter tags, as in "Crew 1", "Crew B" and "Stage II", tell groups apart.
    """
    short, long = sorted((re.sub(r"[\W_]", "", name.casefold()) for name in (one, other)), key=len)
    if short == long:
        return True
    if len(short) < 4 or _TAGS.findall(one.casefold()) != _TAGS.findall(other.casefold()):
        return False
    with_one_less = {long[:k] + long[k + 1 :] for k in range(len(long))}
    return short in with_one_less or sorted(short) == sorted(long)


def working_together(task: Task) -> list[tuple[int, ...]]:
    """Return each set of sources that can work at once, as positions in ``named_sources``.

    Where phases run together, each has one of its own groups at work. A source that they share works only
    if all of them have one of its groups.
    """
    sources = [source for _, source in named_sources(task)]
    if not any(source.group for source in sources):
        return [tuple(range(len(sources)))]
    phases = [[phase] for phase in members_of(task)] or [[]]

    def within(source: Source) -> list[int]:
        return [k for k, phase in enumerate(phases) if belongs(source.phase, phase)]

    grouped = [([*map(phase_key, groups_of(source))], within(source)) for source in sources]
    choices = [
        list(dict.fromkeys(group for groups, own in grouped if k in own for group in groups)) or [""]
        for k in range(len(phases))
    ]
    if (count := math.prod(map(len, choices))) > MOST_COMBINATIONS:
        where = f" in phase {phase_name(task)}" if phase_name(task) else ""
        raise InputError(
            f"expected at most {MOST_COMBINATIONS} groups (the limit), or combinations of them where phases "
            f"overlap, found {count:,}{where}"
        )
    sets = (
        tuple(
            k
            for k, (groups, own) in enumerate(grouped)
            if not groups or all(chosen[p] in groups for p in own)
        )
        for chosen in product(*choices)
    )
    return list(dict.fromkeys(sets))


def group_tasks(task: Task) -> list[Task]:
    """Return a phase with each set of its sources that can work at once."""
    sets = working_together(task)
    return [with_only(task, positions) for positions in sets] if sets[1:] else [task]


def counted_cases(phases: Iterable[Task]) -> int:
    """Return how many sets of sources some phases have in all, or refuse more than one run may take."""
    cases = sum(len(working_together(phase)) for phase in phases)
    if cases > MOST_CASES:
        raise InputError(
            f"expected at most {MOST_CASES:,} groups in all the phases and overlaps (the limit), "
            f"found {cases:,}; take one phase at a time, with --phase"
        )
    return cases

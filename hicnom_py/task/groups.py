"""Plant that never runs together. Groups of one phase take turns, and a source with none works with each."""

import math
from itertools import product

from hicnom_py.common.errors import InputError
from hicnom_py.task.model import Source, Task, belongs, named_sources, phase_key
from hicnom_py.task.phases import members_of, phase_name

MOST_COMBINATIONS = 256  # in one phase or overlap


def working_together(task: Task) -> list[tuple[int, ...]]:
    """Return each set of sources that can work at once, as positions in ``named_sources``.

    Where phases run together, each has one of its own groups at work. A source that they share works only
    if all of them have its group.
    """
    sources = [source for _, source in named_sources(task)]
    if not any(source.group for source in sources):
        return [tuple(range(len(sources)))]
    phases = [[phase] for phase in members_of(task)] or [[]]

    def within(source: Source) -> list[int]:
        return [k for k, phase in enumerate(phases) if belongs(source.phase, phase)]

    grouped = [(phase_key(source.group), within(source)) for source in sources]
    choices = [
        list(dict.fromkeys(group for group, own in grouped if group and k in own)) or [""]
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
            k for k, (group, own) in enumerate(grouped) if not group or all(chosen[p] == group for p in own)
        )
        for chosen in product(*choices)
    )
    return list(dict.fromkeys(sets))

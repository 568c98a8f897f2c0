"""Which verdict is the worst: the one order for every table, map and design."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from hicnom_py.assessment.verdicts import MET, NO_LEVEL, NO_LIMIT, NO_VERDICT, Verdict


def urgency(verdict: Verdict) -> tuple[bool, bool, float, float]:
    """Return a key that sorts the worst verdict first.

    A limit that is exceeded comes first. Next is one that could not be judged, since it may be exceeded too.
    Then come the least margin, and the highest level.
    """
    margin, leq = verdict.least_margin, verdict.leq
    return (
        not verdict.exceeded,
        verdict.idle or verdict.verdict not in (NO_LEVEL, NO_VERDICT),
        math.inf if margin is None else margin,
        math.inf if leq is None else -leq,
    )


def worst_phase(verdicts: Sequence[Verdict]) -> int:
    """Return the position of the worst of one receiver's verdicts."""
    return min(range(len(verdicts)), key=lambda k: urgency(verdicts[k]))


def overall(verdicts: Sequence[Verdict]) -> tuple[int, Verdict]:
    """Return the phase that decides a receiver's result over all of them, and its verdict there.

    A limit is met only if it is met in every phase that works. So a phase with no limit decides before one
    that meets its own, and a doubt in any of them is a doubt about the whole.
    """
    phase = worst_phase(verdicts)
    if verdicts[phase].exceeded:
        return phase, verdicts[phase]
    if verdicts[phase].verdict == MET and (
        open_ := [k for k, v in enumerate(verdicts) if v.verdict == NO_LIMIT]
    ):
        phase = min(open_, key=lambda k: urgency(verdicts[k]))
    doubts = dict.fromkeys(text for verdict in verdicts for text in verdict.doubts)
    return phase, replace(verdicts[phase], doubts=tuple(doubts))


def most_pressing(rows: Iterable[Sequence[Verdict]], most: int) -> list[int]:
    """Return the positions of the worst receivers, in file order, given each one's verdict in each phase."""
    worst = [min(map(urgency, row)) for row in rows]
    return sorted(sorted(range(len(worst)), key=worst.__getitem__)[:most])

"""A doubt about a result, and whether it could reverse a verdict."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

UNKNOWN = math.nan  # a shift that may be of any size, either way


class Doubt(NamedTuple):
    """A warning, with how far the true level may lie above the computed one [dB].

    ``shift`` is one figure for all receivers, or a figure for each that is affected, by its position.
    With 0 the warning bears on no level. Infinity says that a limit which is not applied would be exceeded.
    """

    text: str
    shift: float | Mapping[int, float] = UNKNOWN
    designed_for: bool = False  # a wall design counts this already
    topic: str = ""  # doubts on one topic differ only in their figures, so the largest can speak for all
    may_be_lower: bool = False  # where it has a shift, the true level may also lie any amount below

    def only_at(self, receivers: Iterable[int]) -> "Doubt":
        """Return the same warning, bearing on no other receivers."""
        return self._replace(shift={k: shift for k in receivers if (shift := self.shift_at(k))})

    @property
    def size(self) -> float:
        shifts = self.shift.values() if isinstance(self.shift, Mapping) else [self.shift]
        return max(map(abs, shifts), default=0.0)

    def shift_at(self, receiver: int) -> float:
        return self.shift.get(receiver, 0.0) if isinstance(self.shift, Mapping) else self.shift

    def fall_at(self, receiver: int) -> float:
        shift = self.shift_at(receiver)
        return math.inf if shift and self.may_be_lower else -shift


def reversing(doubts: Sequence[Doubt], receiver: int, margin: float | None) -> list[Doubt]:
    """Return the doubts that could take a receiver's margin across zero: each alone, or the rest together."""
    if margin is None:
        return [doubt for doubt in doubts if doubt.shift_at(receiver) == math.inf]
    towards_limit = [doubt.shift_at(receiver) if margin >= 0 else doubt.fall_at(receiver) for doubt in doubts]
    together = sum(shift for shift in towards_limit if 0 < shift <= abs(margin)) > abs(margin)
    least = 0 if together else abs(margin)
    pairs = zip(doubts, towards_limit, strict=True)
    return [doubt for doubt, shift in pairs if math.isnan(shift) or shift > least]


def joined(alike: Sequence[Doubt]) -> Doubt:
    """Return one doubt for several on a topic, in the words of the largest."""
    worst, shifts = max(alike, key=lambda doubt: doubt.size), dict[int, float]()
    for doubt in alike:
        for k, shift in doubt.shift.items() if isinstance(doubt.shift, Mapping) else ():
            shifts[k] = max(shift, shifts.get(k, shift))
    others = ", and others by up to as much" if alike[1:] else ""
    return worst._replace(text=worst.text + others, shift=shifts or worst.shift)

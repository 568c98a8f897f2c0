"""A receiver's levels against its limits."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from hicnom_py.acoustics.levels import Levels
from hicnom_py.assessment.limits import Limit, Limits
from hicnom_py.common.decibels import energy_sum
from hicnom_py.task.doubts import Doubt, reversing
from hicnom_py.task.weekdays import Weekdays

MET, EXCEEDED, NO_VERDICT, NO_LIMIT, NO_LEVEL = "met", "exceeded", "no verdict", "no limit", "no level"
L10_ABOVE_LEQ_DB = 3.0  # as in FHWA's Roadway Construction Noise Model
USUAL_ERROR_DB = 3.0  # of predictions against measurements: see docs/validation.md
_NO_DAYS: Weekdays = frozenset()
_ONE_MACHINE = "because Lmax is one machine alone, while"
LEQ_ABOVE_LMAX = f"Leq and L10 are above Lmax {_ONE_MACHINE} they sum all the machines and traffic"
L10_ABOVE_LMAX = f"L10 is above Lmax {_ONE_MACHINE} L10 is only an estimate: the Leq of all, plus 3"
LMAX_AT_LEAST = "Lmax may be higher still, because some sources have no LMAX note"


@dataclass(frozen=True, slots=True)
class Verdict:
    """One receiver's levels [dBA]. Whatever is not known is None.

    ``leq`` is the working day's. ``period_leq`` is that of the loudest ``period_hours``, on which the limit
    is judged, so ``margin`` is limit - period_leq. Of several limits, it has the one with the least margin.
    ``doubts`` could reverse this verdict, and ``unjudged`` says why some criterion cannot be applied.
    ``setback`` is in the task's units.
    """

    leq: float | None
    lmax: float | None
    l10: float | None
    limit: float | None
    margin: float | None
    doubts: tuple[str, ...] = ()
    lmax_limit: float | None = None
    unjudged: str = ""
    ambient: float | None = None
    barrier_saving: float | None = None
    setback: float | None = None
    idle: bool = False  # no source works in its phase
    period_hours: float | None = None
    period_leq: float | None = None
    governing: Limit | None = None  # the limit on Leq that it shows
    over_on: Weekdays = _NO_DAYS  # the days of the week on which some limit is exceeded
    unjudged_on: Weekdays = _NO_DAYS
    lmax_is_least: bool = False  # some sources have no LMAX, but the others already exceed its limit

    @property
    def total(self) -> float | None:
        leq, ambient = self.period_leq, self.ambient
        return None if leq is None or ambient is None else energy_sum((leq, ambient))

    @property
    def increase(self) -> float | None:
        total = self.total
        return None if total is None or self.ambient is None else total - self.ambient

    @property
    def lmax_margin(self) -> float | None:
        return margin_of(self.lmax, self.lmax_limit)

    @property
    def leq_exceeded(self) -> bool:
        return (self.margin or 0) < 0

    @property
    def lmax_exceeded(self) -> bool:
        return (self.lmax_margin or 0) < 0

    @property
    def exceeded(self) -> bool:
        return self.leq_exceeded or self.lmax_exceeded

    @property
    def least_margin(self) -> float | None:
        """The margin that decides the verdict, or None if there is no verdict."""
        least = min((each for each in (self.margin, self.lmax_margin) if each is not None), default=None)
        return None if self.unjudged and not self.exceeded else least

    @property
    def within_error(self) -> bool:
        """Whether the margin, either way, is less than the model's usual error."""
        return self.least_margin is not None and abs(self.least_margin) < USUAL_ERROR_DB

    @property
    def shorter_hours(self) -> float | None:
        """The hours that the limit is averaged over, if they are fewer than the working day's."""
        return self.governing.hours if self.governing else None

    @property
    def settled(self) -> bool:
        """Whether it was judged, and is in no doubt. A phase in which nothing works needs no verdict."""
        return self.idle or (self.verdict in (MET, EXCEEDED) and not self.doubts)

    @property
    def verdict(self) -> str:
        if self.leq is None:
            return NO_LEVEL
        if self.least_margin is None:
            return NO_VERDICT if self.unjudged else NO_LIMIT
        return EXCEEDED if self.exceeded else MET

    @property
    def note(self) -> str:
        """What must be said of Lmax, such as why the Leq or the L10 is above it, or ""."""
        if self.lmax_is_least:
            return LMAX_AT_LEAST
        if (
            self.lmax is None
            or self.leq is None
            or self.l10 is None
            or round(self.l10, 1) <= round(self.lmax, 1)
        ):
            return ""
        return LEQ_ABOVE_LMAX if round(self.leq, 1) > round(self.lmax, 1) else L10_ABOVE_LMAX


def margin_of(leq: float | None, limit: float | None) -> float | None:
    return None if leq is None or limit is None else limit - leq


def verdict_on(
    leq_over: Callable[[float | None], float | None], lmax: float | None, limits: Limits, workday: float
) -> Verdict:
    """Judge one receiver.

    ``leq_over`` gives its Leq over the loudest so many hours, or the day's for None.
    """
    leq = leq_over(None)
    if leq is None:
        first = limits.on_leq[0] if limits.on_leq else None
        hours = (first and first.hours) or workday
        return Verdict(
            None, lmax, None, limits.leq, None, (), limits.lmax, period_hours=hours, governing=first
        )
    judged = [(limit, value) for limit in limits.on_leq if (value := leq_over(limit.hours)) is not None]
    governing, period_leq = min(judged, key=lambda pair: pair[0].dba - pair[1], default=(None, leq))
    over = [limit for limit, value in judged if value > limit.dba]
    unjudged, unjudged_on = [limits.unjudged], limits.unjudged_on
    if lmax is not None:
        over += [limit for limit in limits.on_lmax if lmax > limit.dba]
    elif limits.on_lmax:
        unjudged.append("Lmax is unknown")
        unjudged_on = unjudged_on.union(*(limit.weekdays for limit in limits.on_lmax))
    return Verdict(
        leq=leq,
        lmax=lmax,
        l10=leq + L10_ABOVE_LEQ_DB,
        limit=governing.dba if governing else None,
        margin=governing.dba - period_leq if governing else None,
        lmax_limit=limits.lmax,
        unjudged=", and ".join(filter(None, unjudged)),
        period_hours=(governing and governing.hours) or workday,
        period_leq=period_leq,
        governing=governing,
        over_on=_NO_DAYS.union(*(limit.weekdays for limit in over)) if over else _NO_DAYS,
        unjudged_on=unjudged_on,
    )


def judged(levels: Levels, limits: Sequence[Limits], *, every_lmax: bool = True) -> list[Verdict]:
    """Return each receiver's verdict, with no doubts yet. Lmax can be left out where no limit needs it."""
    needs_lmax = every_lmax or any(own.on_lmax for own in limits)
    lmax = levels.lmax if needs_lmax else [None] * len(limits)

    def at(k: int) -> Verdict:
        def given(lmax: float | None) -> Verdict:
            return verdict_on(lambda hours: levels.over(hours).leq[k], lmax, limits[k], levels.task.workday)

        if lmax[k] is None and limits[k].on_lmax and (bound := given(levels.least_lmax[k])).lmax_exceeded:
            return replace(bound, lmax_is_least=True)
        return given(lmax[k])

    verdicts = list(map(at, range(len(limits))))
    return [replace(verdict, idle=True) for verdict in verdicts] if levels.engine.silent else verdicts


def with_doubts(verdicts: Sequence[Verdict], doubts: Sequence[Doubt]) -> tuple[Verdict, ...]:
    """Put beside each verdict the doubts that could reverse it."""
    doubts = [doubt for doubt in doubts if doubt.shift]

    def beside(k: int, verdict: Verdict) -> Verdict:
        found = reversing(doubts, k, verdict.least_margin)
        return (
            replace(verdict, doubts=tuple(dict.fromkeys(doubt.text for doubt in found))) if found else verdict
        )

    return tuple(map(beside, range(len(verdicts)), verdicts)) if doubts else tuple(verdicts)

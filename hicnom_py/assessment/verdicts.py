"""Levels against limits: who exceeds them, which sources are to blame, and what cut would do."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from hicnom_py.acoustics.levels import Levels, chosen_method
from hicnom_py.assessment.criteria import Criteria, chosen_criteria
from hicnom_py.assessment.limits import Limits, ambient_in, limit_doubts, receiver_limits
from hicnom_py.assessment.reductions import Advice, common_cut, setbacks
from hicnom_py.common.decibels import energy_sum, intensity, level
from hicnom_py.common.files import FileName
from hicnom_py.common.text import listed
from hicnom_py.task.doubts import Doubt, reversing
from hicnom_py.task.model import Task, named_sources
from hicnom_py.task.phases import one_phase, period_of

MET, EXCEEDED, NO_VERDICT, NO_LIMIT, NO_LEVEL = "met", "exceeded", "no verdict", "no limit", "no level"
L10_ABOVE_LEQ_DB = 3.0  # as in FHWA's Roadway Construction Noise Model
_ONE_MACHINE = "because Lmax is one machine alone, while"
LEQ_ABOVE_LMAX = f"Leq and L10 are above Lmax {_ONE_MACHINE} they sum all the machines and traffic"
L10_ABOVE_LMAX = f"L10 is above Lmax {_ONE_MACHINE} L10 is only an estimate: the Leq of all, plus 3"


@dataclass(frozen=True, slots=True)
class Verdict:
    """One receiver's levels [dBA]. ``margin`` is limit - leq. Whatever is not known is None.

    ``doubts`` are the warnings that could reverse this verdict, and ``unjudged`` says why some criterion
    cannot be applied. ``setback`` is in the task's units.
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

    @property
    def total(self) -> float | None:
        return None if self.leq is None or self.ambient is None else energy_sum((self.leq, self.ambient))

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
    def verdict(self) -> str:
        if self.leq is None:
            return NO_LEVEL
        if self.least_margin is None:
            return NO_VERDICT if self.unjudged else NO_LIMIT
        return EXCEEDED if self.exceeded else MET

    @property
    def note(self) -> str:
        """Why the Leq or the L10 is above Lmax, or "" if neither is."""
        if (
            self.lmax is None
            or self.leq is None
            or self.l10 is None
            or round(self.l10, 1) <= round(self.lmax, 1)
        ):
            return ""
        return LEQ_ABOVE_LMAX if round(self.leq, 1) > round(self.lmax, 1) else L10_ABOVE_LMAX


@dataclass(frozen=True, slots=True)
class Share:
    """One source at one receiver, its segments summed. ``share`` is its fraction of the sound energy.

    Where the limit is exceeded and a cut in this source alone could meet it, the cut is ``cut_db``, or the
    fraction ``cut_share`` of its hours or traffic. Otherwise both are None.
    """

    source: str
    level: float
    share: float
    cut_db: float | None
    cut_share: float | None


def assess(
    task: Task,
    *,
    limit: float | None = None,
    criteria: FileName | None = None,
    method: str | None = None,
    phase: str | None = None,
    nearest: bool = False,
) -> "Assessment":
    """Judge each receiver by its own limit, else by ``limit`` [dBA] or the ``criteria``, in one phase."""
    chosen, method = chosen_criteria(limit, criteria), chosen_method(task, method)
    return Assessment(Levels(one_phase(task, phase), method, nearest=nearest), chosen)


class Assessment:
    """One phase, or a task with none. ``verdicts`` has an entry for each receiver, in file order."""

    def __init__(self, levels: Levels, criteria: Criteria, told: Sequence[Doubt] = ()) -> None:
        """The doubts that were ``told`` already stand beside verdicts, but not among the warnings."""
        task = levels.task
        self.levels = levels
        self.doubts = (*levels.doubts, *limit_doubts(task, criteria))
        limits = receiver_limits(task, criteria)
        ambients = [ambient_in(receiver, period_of(task)) for receiver in task.receivers]
        figures = ambients, levels.insertion_losses(), setbacks(task, limits, levels.method)
        verdicts = list(map(verdict_on, levels.leq, levels.lmax, limits, *figures))
        if levels.engine.silent:
            verdicts = [replace(verdict, idle=True) for verdict in verdicts]
        self.verdicts = with_doubts(verdicts, (*told, *self.doubts))

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*(doubt.text for doubt in self.doubts), *lmax_warnings(self.levels.task))

    def advice(self) -> Iterator[Advice | None]:
        """Yield the cut that would meet each receiver's limit on Leq, or None if none is needed."""
        return map(advice_on, self.verdicts, self.shares())

    def shares(self) -> Iterator[tuple[Share, ...]]:
        """Yield the sources heard at each receiver, the loudest first."""
        names = [name for name, _ in named_sources(self.levels.task)]
        for verdict, energies in zip(self.verdicts, self.levels.source_intensities(), strict=True):
            total = math.fsum(energies)
            surplus = total - intensity(verdict.limit or 0) if verdict.leq_exceeded else math.inf
            ranked = sorted(zip(names, energies, strict=False), key=lambda pair: -pair[1])
            yield tuple(_share(name, energy, total, surplus) for name, energy in ranked if energy > 0)


def margin_of(leq: float | None, limit: float | None) -> float | None:
    return None if leq is None or limit is None else limit - leq


def verdict_on(
    leq: float | None,
    lmax: float | None,
    limits: Limits,
    ambient: float | None = None,
    barrier_saving: float | None = None,
    setback: float | None = None,
) -> Verdict:
    l10 = None if leq is None else leq + L10_ABOVE_LEQ_DB
    reasons = limits.unjudged, "Lmax is unknown" * (lmax is None and limits.lmax is not None)
    margin, unjudged = margin_of(leq, limits.leq), "" if leq is None else ", and ".join(filter(None, reasons))
    return Verdict(
        leq, lmax, l10, limits.leq, margin, (), limits.lmax, unjudged, ambient, barrier_saving, setback
    )


def with_doubts(verdicts: Sequence[Verdict], doubts: Sequence[Doubt]) -> tuple[Verdict, ...]:
    """Put beside each verdict the doubts that could reverse it."""
    beside = reversing(doubts, [verdict.least_margin for verdict in verdicts])
    pairs = zip(verdicts, beside, strict=True)
    return tuple(replace(verdict, doubts=own) if own else verdict for verdict, own in pairs)


def lmax_warnings(task: Task) -> Iterator[str]:
    sources = named_sources(task)
    lacking = [name for name, source in sources if source.lmax is None]
    if 0 < len(lacking) < len(sources):
        yield f"Lmax is unknown, because there is no LMAX note on {listed(lacking)}"


def advice_on(verdict: Verdict, shares: Sequence[Share]) -> Advice | None:
    if verdict.limit is None or not verdict.leq_exceeded:
        return None
    return common_cut([(share.source, share.level) for share in shares], verdict.limit)


def _share(name: str, energy: float, total: float, surplus: float) -> Share:
    cut = max(surplus / energy, 0.0)
    if cut >= 1:
        return Share(name, level(energy), energy / total, None, None)
    return Share(name, level(energy), energy / total, 0.0 - level(1 - cut), cut)

"""Areas summed into yards, and yards into types that are projected to the nation (EPA 550/9-82-203-C)."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import reduce
from typing import NamedTuple

from hicnom_py.companions.rynem.areas import AreaResult, CaseTotal, assess_area
from hicnom_py.companions.rynem.model import CASES, SHOW_YARDS, YARD_TYPES, Settings, Study, Yard
from hicnom_py.companions.rynem.walls import Outcome, combine
from hicnom_py.runtime.progress import tracked

_NATIONAL_YARDS = dict(zip(YARD_TYPES, (44, 51, 29, 476, 346, 130, 838, 1779), strict=True))
_POOLS: dict[tuple[int, ...], str] = {
    (1, 2, 3): "HUMP YARDS--ALL VOLUMES",
    (4, 5, 6): "FLAT YARDS--ALL VOLUMES",
}
_REPORT_ORDER = ((1,), (2,), (3,), (1, 2, 3), (4,), (5,), (6,), (4, 5, 6), (7,), (8,))


CaseTotals = tuple[CaseTotal, ...]  # in the order of CASES
_NOTHING: CaseTotals = (CaseTotal(),) * len(CASES)


class YardResult(NamedTuple):
    yard: Yard
    areas: tuple[AreaResult, ...]
    totals: CaseTotals
    areas_meeting: tuple[int, ...]  # NA
    needs_no_wall: tuple[int | None, ...]  # IC: 1 or 0 for each limit; None for the first and last case
    local_walls: Outcome


class YardSet(NamedTuple):
    """The yards of a type, either in the sample or in the nation."""

    yards: int
    totals: CaseTotals


class GrandTotal(NamedTuple):
    name: str
    yard_types: tuple[int, ...]
    sample: YardSet
    projected: YardSet
    local_walls: tuple[int, ...]  # the yards sampled, by Outcome

    @property
    def ic(self) -> tuple[int | None, ...]:
        """The counts of local walls, which the original prints in the rows of the first three limits."""
        return (None, *self.local_walls, 0, 0, None)


def _add(first: CaseTotals, second: CaseTotals) -> CaseTotals:
    return tuple(map(CaseTotal.plus, first, second))


def assess_yard(yard: Yard, settings: Settings) -> YardResult:
    areas = tuple(assess_area(area, yard, settings) for area in yard.areas)
    each = (tuple(case.total for case in area.cases) for area in areas)
    by_case = [[area.cases[k] for area in areas] for k in range(len(CASES))]
    return YardResult(
        yard,
        areas,
        totals=reduce(_add, each, _NOTHING),
        areas_meeting=tuple(sum(case.met for case in cases) for cases in by_case),
        needs_no_wall=(None, *(int(not any(c.wall_ft for c in cases)) for cases in by_case[1:-1]), None),
        local_walls=combine(area.local_wall for area in areas).outcome,
    )


class Survey:
    """A run through a study's yards. It keeps only their sums, so a long report is not held in memory."""

    def __init__(self, study: Study) -> None:
        self.settings = study.settings
        self._sums = dict.fromkeys(YARD_TYPES, _NOTHING)
        self._outcomes: Counter[tuple[int, Outcome]] = Counter()
        self._pending = map(self._assess, tracked(study.yards, "Assessing yards"))

    def _assess(self, yard: Yard) -> YardResult:
        result = assess_yard(yard, self.settings)
        self._sums[yard.yard_type] = _add(self._sums[yard.yard_type], result.totals)
        self._outcomes[yard.yard_type, result.local_walls] += 1
        return result

    def shown_yards(self) -> Iterator[YardResult]:
        """Yield each yard once, if the print switch shows yards."""
        if self.settings.print_switch >= SHOW_YARDS:
            yield from self._pending

    def grand_totals(self) -> list[GrandTotal]:
        """Return the eight types and the two pools, over every yard, whether shown or not."""
        for _ in self._pending:
            pass
        return [
            self._project(_POOLS.get(types) or self.settings.type_names[types[0] - 1], types)
            for types in _REPORT_ORDER
        ]

    def _project(self, name: str, types: Sequence[int]) -> GrandTotal:
        """Pool the types, and scale the sums by (yards in the nation) / (yards sampled), or by 0 if none."""
        outcomes = tuple(sum(self._outcomes[t, outcome] for t in types) for outcome in Outcome)
        sample = YardSet(sum(outcomes), reduce(_add, (self._sums[t] for t in types)))
        national = sum(_NATIONAL_YARDS[t] for t in types)
        factor = national / sample.yards if sample.yards else 0.0
        projected = YardSet(national, tuple(CaseTotal().plus(total, factor) for total in sample.totals))
        return GrandTotal(name, tuple(types), sample, projected, outcomes)

"""Barrier tops that meet every limit with the least wall area."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import compress, pairwise
from typing import NamedTuple

import numpy as np

from hicnom_py.acoustics.contract import WallModel, engine_for, receiver_points
from hicnom_py.acoustics.levels import Levels, phase_levels
from hicnom_py.assessment.criteria import Criteria
from hicnom_py.assessment.limits import Limits, receiver_limits
from hicnom_py.common.errors import InputError
from hicnom_py.geometry.arrays import Flags, Floats, Indices
from hicnom_py.geometry.plane import plan_length
from hicnom_py.mitigation.goals import NoiseGoal, behind, goals_of, no_worse
from hicnom_py.mitigation.placement import Positions, WorstCaseModel, more_positions
from hicnom_py.mitigation.search import CALL_EFFORT, Search, least_lift
from hicnom_py.mitigation.shapes import shaped, without_repeats
from hicnom_py.runtime.progress import tracked
from hicnom_py.site.basis import Basis
from hicnom_py.site.ground import barrier_base
from hicnom_py.task.checks.datum import site_elevations
from hicnom_py.task.doubts import Doubt
from hicnom_py.task.methods import METHODS
from hicnom_py.task.model import FEET_PER_UNIT, UNIT_SYMBOL, Barrier, Task
from hicnom_py.task.phases import barrier_numbers, phase_name, phase_tasks

MOST_POINTS = 400
_SPARE_DB = 1e-6  # keeps a designed level under its limit on any machine's arithmetic
_RECEIVERS_A_ROUND = 24
_MOST_ROUNDS = 30
_FAR_GROUND_FT = 25.0  # a pile driver's acoustic height is 20 ft
_RECEIVERS_FOR_WEIGHT = 50
_A_LITTLE_LOWER_FT = 0.25


class Constraints(NamedTuple):
    """What is asked of a design. Heights are above each barrier's base, in the task's units."""

    max_height: float
    min_height: float = 0.0
    shape: str = "sloped"
    margin_db: float = 0.0
    method: str = "corrected"


class Designer:
    """*Heights* are an array with one entry for each top that the shape leaves free, in file order.

    A *row* is one noise goal at one receiver: rows run through the receivers of each goal in turn.
    Only the barriers that stand in the phases designed for, ``numbers``, are changed. No other phase that
    they stand in, of ``sharing``, is made to fail, or made worse where it fails already.
    """

    def __init__(
        self, task: Task, criteria: Criteria, constraints: Constraints, phase: str | None = None
    ) -> None:
        self.constraints, self.phases = constraints, phase_tasks(task, phase)
        self.limits = [receiver_limits(each, criteria) for each in self.phases]
        self.numbers = sorted({number for each in self.phases for number in barrier_numbers(each)})
        chosen = {number: task.barriers[number - 1] for number in self.numbers}
        _check(list(chosen.values()), self.limits, constraints)
        self.before = phase_levels(self.phases, constraints.method)
        bases = {n: barrier_base(task, barrier, constraints.method) for n, barrier in chosen.items()}
        self.on_terrain = [n for n, base in bases.items() if base.basis is Basis.TERRAIN]
        self.inferred = {n: base for n, base in bases.items() if base.basis is Basis.INFERRED}
        shared: list[int] = []
        self._points: dict[int, range] = {}  # of each barrier, among all that are designed
        for n, barrier in chosen.items():
            ground = self.inferred[n].elevations[0] if n in self.inferred else barrier.ground
            ground = None if n in self.on_terrain else ground
            chosen[n], tops = shaped(replace(barrier, ground=ground), constraints.shape)
            self._points[n] = range(len(shared), len(shared) + len(tops))
            first = shared[-1] + 1 if shared else 0
            shared += [first + top for top in tops]
        barriers = list(chosen.values())
        self.task = _with_barriers(replace(task, method=constraints.method), chosen)
        self._shared = np.array(shared)  # for each point, its entry in the heights
        self._bases = np.concatenate([self.bases(barrier) for barrier in barriers])
        self._owners = np.zeros(shared[-1] + 1, np.intp)
        self._owners[self._shared] = [k for k, barrier in enumerate(barriers) for _ in barrier.points]
        widths = np.concatenate([_widths(barrier) for barrier in barriers])
        self._widths = np.bincount(self._shared, widths).astype(float)
        self.lowest = np.full(len(self._widths), _rounded_up(np.array(constraints.min_height)))
        self.highest = np.maximum(-_rounded_up(np.array(-constraints.max_height)), self.lowest)

        _check_lmax(self.before, self.limits)
        self.goals = [
            goal
            for k, (levels, limits) in enumerate(zip(self.before, self.limits, strict=True))
            for goal in goals_of(k, levels, limits, constraints.margin_db)
        ]
        names = set(map(phase_name, self.phases))
        self.sharing = [
            each
            for each in phase_tasks(task)
            if phase_name(each) not in names and chosen.keys() & set(barrier_numbers(each))
        ]
        old = replace(task, method=constraints.method)
        for k, levels in enumerate(
            phase_levels(self.sharing, old.method) if self.sharing else (), len(self.phases)
        ):
            goals = goals_of(k, levels, receiver_limits(levels.task, criteria), margin_db=0.0)
            self.goals += no_worse(list(goals), old, self.task)
        self._targets = np.concatenate([goal.targets for goal in self.goals])
        self._known: dict[bytes, Floats] = {}
        self._positions: dict[int, Positions] = {}  # that the search has met so far, for each goal

    def bases(self, barrier: Barrier) -> Floats:
        """Return the ground at each point. The terrain is rounded down, so a wall of no height is buried."""
        base = barrier_base(self.task, barrier, self.constraints.method)
        bases = np.array(base.elevations, float)
        if base.basis is Basis.TERRAIN:
            bases = -_rounded_up(-bases)
        if np.isnan(bases).any():
            x, y, _ = barrier.points[int(np.isnan(bases).argmax())]
            raise InputError(f"there is no terrain under the barrier at {x:.10g}, {y:.10g}; give it a GROUND")
        return bases

    def tops(self, heights: Floats) -> Floats:
        """Return the elevation of every point's top."""
        return np.round(self._bases + heights[self._shared], 6) + 0.0

    def with_heights(self, heights: Floats) -> Task:
        tops = iter(self.tops(heights).tolist())
        changed = {}
        for number in self.numbers:
            barrier = self.task.barriers[number - 1]
            barrier = replace(barrier, points=tuple(point._replace(z=next(tops)) for point in barrier.points))
            changed[number] = without_repeats(barrier) if self.constraints.shape == "stepped" else barrier
        return _with_barriers(self.task, changed)

    def area(self, heights: Floats) -> float:
        return float(self._widths @ heights)

    def levels(self, heights: Floats) -> Floats:
        """Return each row's level behind the walls that stand, ends and all; -infinity for none."""
        if (key := heights.tobytes()) not in self._known:
            task = self.with_heights(heights)
            self._known[key] = np.concatenate([goal.levels(task) for goal in self.goals])
        return self._known[key]

    def excess(self, heights: Floats) -> Floats:
        """Return how far each row is over its limit less the margin: -infinity if it lacks either."""
        return self.levels(heights) - self._targets

    def meets(self, heights: Floats) -> bool:
        return bool(self.excess(heights).max() <= -_SPARE_DB)

    def wall_model(self, goal: int, receivers: Indices, heights: Floats | None = None) -> WallModel:
        """Return a model of one of the goals.

        At the nearest, it knows where the machines are loudest behind these ``heights`` and all earlier ones.
        """
        task = behind(self.goals[goal].task, self.task)
        points = receiver_points(task)[receivers]
        if not self.goals[goal].at_nearest:
            return engine_for(task, task.method).wall_model(points)
        walled = task if heights is None else behind(task, self.with_heights(heights))
        self._positions[goal] = more_positions(self._positions.get(goal, {}), walled, points)
        return WorstCaseModel(task, points, self._positions[goal])

    def _screens(self, rows: Indices, heights: Floats) -> Iterator["_Screen"]:
        """Yield a wall model for each goal among some sorted rows, if a designed barrier is in its phase."""
        goals, receivers = np.divmod(rows, len(self.task.receivers))
        for k in np.unique(goals).tolist():
            goal = self.goals[k]
            barriers = {number: self.task.barriers[number - 1] for number in barrier_numbers(goal.task)}
            if points := [point for number in barriers for point in self._points.get(number, ())]:
                old_tops = np.array(
                    [point.z for barrier in barriers.values() for point in barrier.points], float
                )
                designed = np.array(
                    [n in self._points for n, barrier in barriers.items() for _ in barrier.points]
                )
                model = self.wall_model(k, receivers[goals == k], heights)
                yield _Screen(model, old_tops, designed, np.array(points))

    def single_height(self) -> Floats | None:
        """Return the least wall that has one height everywhere, or None if even the highest fails."""
        if not self.meets(self.highest):
            return None
        failing, meeting = round(self.lowest[0] * 100) - 1, round(self.highest[0] * 100)
        for _ in tracked(range((meeting - failing - 1).bit_length()), "Finding the least single height"):
            if meeting - failing == 1:
                break
            middle = (failing + meeting) // 2
            meets = self.meets(np.full(len(self.lowest), middle / 100))
            failing, meeting = (failing, middle) if meets else (middle, meeting)
        return np.full(len(self.lowest), meeting / 100)

    def least_wall(self, single: Floats) -> Floats:
        """Return the least wall found, given the least of a single height."""
        if len(single) == 1 or np.array_equal(single, self.lowest):
            return single
        heights, best = self.lowest, single
        watched = np.zeros(0, np.intp)
        search = None
        for _ in range(_MOST_ROUNDS):
            excess = self.excess(heights)
            if self.meets(heights) and self.area(heights) <= self.area(best):
                best = heights
                if excess.max() > -0.002:
                    return best
            new = _worst_unwatched(excess, watched)
            if search is None or new.size or self._positions:
                watched = np.union1d(watched, new)
                model = _ByHeights(list(self._screens(watched, heights)), self._bases, self._shared)
                search = Search(model, self.lowest, self.highest, self._widths, self._owners)
            # Aim off by whatever the wall model missed at the last heights, as it does shielding and Lmax.
            targets = model.levels(heights)[0] - excess[watched] - 2e-4
            following = _rounded_up(search.solve(targets, None if new.size else heights))
            if following.tobytes() in self._known and not np.array_equal(following, single):
                heights = following
                break
            heights = following
        if not self.meets(heights):
            standing = np.where(heights > self.lowest, self.highest, heights)
            ceiling = standing if self.meets(standing) else self.highest
            heights = _rounded_up(
                least_lift(lambda trial: self.meets(_rounded_up(trial)), heights, ceiling, 12)
            )
        return heights if self.area(heights) < self.area(best) else best

    def is_shared(self, goal: NoiseGoal) -> bool:
        """Return whether a goal is that of a phase which only shares the barriers."""
        return goal.phase >= len(self.phases)

    def holding_phases(self, heights: Floats) -> list[str]:
        """Return the names of the phases that only share the barriers, and would suffer from lower ones."""
        if not self.sharing:
            return []
        lower = np.maximum(heights - _A_LITTLE_LOWER_FT / FEET_PER_UNIT[self.task.units], self.lowest)
        over = self.excess(lower).reshape(len(self.goals), -1).max(axis=1) > -_SPARE_DB
        goals = (goal for goal in compress(self.goals, over) if self.is_shared(goal))
        return list(dict.fromkeys(phase_name(goal.task) for goal in goals))

    def top_insertion_loss_db(self, heights: Floats) -> float:
        """Return the greatest insertion loss over the tops, at the receivers nearest their limits."""
        excess = self.excess(heights)
        judged = np.flatnonzero(np.isfinite(excess))
        closest = np.sort(judged[np.argsort(-excess[judged], kind="stable")[:_RECEIVERS_FOR_WEIGHT]])
        losses = (
            each.model.top_losses(each.own_tops(self.tops(heights)))
            for each in self._screens(closest, heights)
        )
        return round(max((float(loss.max(initial=0)) for loss in losses), default=0.0), 2)

    def ground_doubts(self) -> Iterator[Doubt]:
        task, unit = self.task, UNIT_SYMBOL[self.task.units]
        lowest, highest = site_elevations(task)
        if task.terrain and METHODS[task.method].models_site:
            return
        for number in self.numbers:
            ground = task.barriers[number - 1].ground or 0.0
            if max(lowest - ground, ground - highest) * FEET_PER_UNIT[task.units] > _FAR_GROUND_FT:
                yield Doubt(
                    f"barrier {number}: its GROUND ({ground:g} {unit}) is far from the site's elevations "
                    f"({lowest:g} to {highest:g} {unit}); GROUND is the elevation of its base"
                )


class _Screen(NamedTuple):
    model: WallModel
    old_tops: Floats  # of every point of its barriers
    designed: Flags  # which of those points are being designed
    points: Indices  # where they are, among all that are designed

    def own_tops(self, tops: Floats) -> Floats:
        """Return the tops that its model takes, given those of all the designed points."""
        own = self.old_tops.copy()
        own[self.designed] = tops[self.points]
        return own

    def points_that_matter(self) -> Indices:
        matters = np.zeros(len(self.designed), bool)
        matters[self.model.points_that_matter] = True
        return self.points[matters[self.designed]]


class _ByHeights:
    """The wall models as the search sees them: as one, and by the free heights, not by the points' tops."""

    def __init__(self, screens: list[_Screen], bases: Floats, shared: Indices) -> None:
        self._screens, self._bases, self._shared = screens, bases, shared
        self._firsts = np.flatnonzero(np.diff(shared, prepend=-1))
        self.size = sum(screen.model.size for screen in screens) + CALL_EFFORT * (len(screens) - 1)
        self.free = np.unique(np.concatenate([shared[screen.points_that_matter()] for screen in screens]))

    def levels(self, heights: Floats) -> tuple[Floats, Floats]:
        tops, levels, slopes = self._bases + heights[self._shared], [], []
        for screen in self._screens:
            own_levels, own_slopes = screen.model.levels(screen.own_tops(tops))
            levels.append(own_levels)
            slopes.append(np.zeros((len(own_levels), len(tops))))
            slopes[-1][:, screen.points] = own_slopes[:, screen.designed]
        return np.concatenate(levels), np.add.reduceat(np.concatenate(slopes), self._firsts, axis=1)


def _with_barriers(task: Task, changed: dict[int, Barrier]) -> Task:
    return replace(task, barriers=tuple(changed.get(n, old) for n, old in enumerate(task.barriers, 1)))


def _check(barriers: list[Barrier], limits: list[list[Limits]], constraints: Constraints) -> None:
    points = sum(len(barrier.points) for barrier in barriers)
    if not points:
        raise InputError("expected a barrier to design, found none; add one where a wall could stand")
    if points > MOST_POINTS:
        raise InputError(f"expected at most {MOST_POINTS} barrier points to design, found {points:,}")
    every = [own for phase in limits for own in phase]
    if all(own.leq is None and own.lmax is None for own in every):
        reason = next((f"there is {own.unjudged}" for own in every if own.unjudged), "")
        raise InputError(
            f"expected a limit, found none; {reason or 'give --limit, --criteria or LIMIT notes'}"
        )
    if constraints.min_height > constraints.max_height:
        raise InputError(
            f"expected a --min-height of at most the --max-height, {constraints.max_height:g}, "
            f"found {constraints.min_height:g}"
        )


def _check_lmax(before: list[Levels], limits: list[list[Limits]]) -> None:
    only_lmax = all(own.leq is None for phase in limits for own in phase)
    if only_lmax and all(lmax is None for levels in before for lmax in levels.lmax):
        raise InputError("expected an LMAX note on every source, since the only limits are on Lmax")


def _worst_unwatched(excess: Floats, watched: Indices) -> Indices:
    """Only receivers that have gone over their limit become constraints, a few at a time."""
    over = np.setdiff1d(np.flatnonzero(excess > -_SPARE_DB), watched)
    return over[np.argsort(-excess[over], kind="stable")[:_RECEIVERS_A_ROUND]]


def _widths(barrier: Barrier) -> Floats:
    """Return the wall area that each point adds for a unit of height."""
    lengths = np.array([0.0, *(plan_length(a, b) for a, b in pairwise(barrier.points)), 0.0])
    return (lengths[:-1] + lengths[1:]) / 2


def _rounded_up(heights: Floats) -> Floats:
    """Round to the file's two decimals."""
    return np.ceil(heights * 100 - 1e-4) / 100 + 0.0

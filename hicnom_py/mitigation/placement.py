"""Design levels with the work at its nearest. Behind a wall, the loudest position moves as the tops do."""

from dataclasses import replace

import numpy as np

from hicnom_py.acoustics.contract import Engine, WallModel, engine_for
from hicnom_py.acoustics.nearest import WorstCasePosition, at_corners, at_day_level, loudest_positions
from hicnom_py.geometry.arrays import Floats, Indices
from hicnom_py.mitigation.search import CALL_EFFORT
from hicnom_py.mitigation.shapes import standing_parts
from hicnom_py.task.classes import is_mobile_plant
from hicnom_py.task.methods import METHODS
from hicnom_py.task.model import PointSource, Source, Task, named_sources, with_sources
from hicnom_py.task.subsources import gathered_intensity

_MOST_PLACED = 50  # receivers, of those nearest their targets, that have a site of their own
_SHARPNESS = 20  # two positions that are equally loud count as 10 log(2) / 20 = 0.15 dB more than one
Positions = dict[int, list[PointSource]]  # where each machine may stand, by its position in named_sources


def _engine(task: Task, sources: list[Source]) -> Engine:
    return engine_for(with_sources(task, sources), task.method)


def _machines_and_rest(task: Task) -> tuple[dict[int, Source], dict[int, Source]]:
    sources = {k: replace(source, name=name) for k, (name, source) in enumerate(named_sources(task))}
    machines = {k: source for k, source in sources.items() if is_mobile_plant(source)}
    return machines, {k: s for k, s in sources.items() if k not in machines and gathered_intensity(s)}


def worst_case_intensities(task: Task, points: Floats, allowed: Floats) -> Floats:
    """Return ``design_totals`` with each machine at its loudest position for each point.

    Where the method leaves out end diffraction, a machine's design Lmax has only its average. So the machine
    is also tried at its corners, where most comes round the ends. And at the points nearest their ``allowed``
    intensities, the level is at least that of ``assess`` plus the end diffraction from where it stands there.
    """
    machines, rest = _machines_and_rest(task)
    standing, bare = replace(task, barriers=tuple(standing_parts(task.barriers))), replace(task, barriers=())
    adds_ends = bool(task.barriers) and not METHODS[task.method].end_diffraction
    totals = _engine(standing, [*rest.values()]).design_totals(points) if rest else np.zeros(len(points))
    for machine in machines.values():
        alone = [at_day_level(machine)]
        loudest = _engine(standing, alone).design_lmax_intensities(points)
        if adds_ends:
            corners = (_engine(standing, [corner]).design_totals(points) for corner in at_corners(machine))
            in_the_open = _engine(bare, alone).lmax_intensities(points)
            loudest = np.minimum(np.max([loudest, *corners], axis=0), in_the_open)
        totals = totals + loudest
    if adds_ends:
        closest = np.argsort(-totals / allowed, kind="stable")[:_MOST_PLACED]
        totals[closest] = np.maximum(totals[closest], _assessed_with_ends(task, points[closest]))
    return totals


def _assessed_with_ends(task: Task, points: Floats) -> Floats:
    machines, rest = _machines_and_rest(task)
    totals = WorstCasePosition(task, task.method, engine_for(task, task.method)).totals(points)
    positions = (loudest_positions(task, task.method, machine, points) for machine in machines.values())
    sites: dict[tuple[PointSource, ...], list[int]] = {}
    for k, placed in enumerate(zip(*positions, strict=True)):
        sites.setdefault(placed, []).append(k)
    for placed, some in sites.items():
        engine = _engine(task, [*rest.values(), *placed])
        totals[some] *= engine.design_totals(points[some]) / engine.totals(points[some])
    return totals


def more_positions(known: Positions, task: Task, points: Floats) -> Positions:
    """Return the known positions, each machine's corners, and where it is loudest behind the task's walls."""
    found = {}
    for k, machine in _machines_and_rest(task)[0].items():
        loudest = loudest_positions(task, task.method, machine, points)
        found[k] = list(dict.fromkeys([*known.get(k, at_corners(machine)), *loudest]))
    return found


class WorstCaseModel:
    """A ``WallModel`` in which each machine stands at the loudest of some positions.

    The maximum is rounded off a little, so that the search has slopes to follow where two are equal.
    """

    def __init__(self, task: Task, points: Floats, positions: Positions) -> None:
        def model(sources: list[Source]) -> WallModel:
            return _engine(task, sources).wall_model(points)

        rest = _machines_and_rest(task)[1]
        self._shape = len(named_sources(task)), len(points)
        # The rows of some sources among named_sources, and a model for each position that they may take.
        self._choices = [([k], [model([each]) for each in own]) for k, own in positions.items()]
        if rest:
            self._choices.append((list(rest), [model([*rest.values()])]))
        self._models = [each for _, own in self._choices for each in own]
        self.size = sum(each.size for each in self._models) + CALL_EFFORT * (len(self._models) - 1)
        self.points_that_matter: Indices = np.unique(
            np.concatenate([each.points_that_matter for each in self._models])
        )

    @property
    def unscreened(self) -> Floats:
        intensities = np.zeros(self._shape)
        for rows, models in self._choices:
            intensities[rows] = np.max([each.unscreened for each in models], axis=0)
        return intensities

    def levels(self, tops: Floats) -> tuple[Floats, Floats]:
        loudest = [_energy_norm([each.levels(tops) for each in own], _SHARPNESS) for _, own in self._choices]
        return _energy_norm(loudest, 1)

    def top_losses(self, tops: Floats) -> Floats:
        """The most that the walls take from any one position, which errs towards a heavier wall."""
        return np.max([each.top_losses(tops) for each in self._models], axis=0)


def _energy_norm(parts: list[tuple[Floats, Floats]], p: float) -> tuple[Floats, Floats]:
    """Return L = (10 / p) log(sum of 10^(p Li / 10)) and its slopes, given each Li and its slopes.

    With p = 1 it is the energy sum, and as p grows it tends to the greatest.
    """
    levels, slopes = (np.array(each) for each in zip(*parts, strict=True))
    greatest = levels.max(axis=0)
    weights = 10 ** (p * (levels - greatest) / 10)
    total = weights.sum(axis=0)
    return greatest + 10 / p * np.log10(total), (slopes * (weights / total)[..., None]).sum(axis=0)

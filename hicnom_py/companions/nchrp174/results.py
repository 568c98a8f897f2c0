"""Running a block: each receiver's levels, and its mitigation if it is too noisy."""

from typing import NamedTuple

from hicnom_py.companions.nchrp174.design import Mitigation, mitigations
from hicnom_py.companions.nchrp174.geometry import plan_distance, plan_nearest
from hicnom_py.companions.nchrp174.levels import ReceiverLevels, heard_at, levels_of
from hicnom_py.companions.nchrp174.model import DataBlock, Receiver
from hicnom_py.runtime.progress import tracked


class Result(NamedTuple):
    """``excess_db`` is None, and ``mitigations`` is empty, unless L10 is above the design level."""

    receiver: Receiver
    levels: ReceiverLevels
    excess_db: float | None
    mitigations: list[Mitigation]


def evaluate(block: DataBlock, *, carry_over: bool = False) -> list[Result]:
    """Return a result for each receiver, or none for a block that is only to be checked."""
    results = []
    for receiver in tracked(block.receivers, "Computing levels") if block.run else ():
        heard = heard_at(receiver, block, carry_over=carry_over)
        levels = levels_of(heard)
        if levels.l10_dba is not None and levels.l10_dba > receiver.design_dba:
            excess_db = levels.l10_dba - receiver.design_dba
            results.append(Result(receiver, levels, excess_db, mitigations(heard, receiver.design_dba)))
        else:
            results.append(Result(receiver, levels, None, []))
    return results


Run = tuple[DataBlock, list[Result]]  # a block, and a result for each receiver if it was run


def frame(block: DataBlock, results: list[Result]) -> tuple[float, float, float, float]:
    """Return a plan's bounds: the receivers and the road that matters, as roadways may run for miles."""
    points = [receiver.point for receiver in block.receivers]
    if points and block.elements:
        for receiver in block.receivers:
            nearest = [plan_nearest(receiver.point, e.start, e.end) for e in block.elements]
            points.append(min((plan_distance(point, receiver.point), point) for point in nearest)[1])
        points += [
            end for result in results for part, _, _ in result.mitigations for end in (part.start, part.end)
        ]
    else:
        points += [end for element in block.elements for end in (element.start, element.end)]
        points += [point for barrier in block.barriers for point in barrier.points]
    xs, ys, _ = zip(*points, strict=True)
    width, height = max(xs) - min(xs), max(ys) - min(ys)
    margin = max(0.1 * width, 0.1 * height, 25.0)
    wider, taller = margin + max(0.0, 1.3 * height - width) / 2, margin + max(0.0, 0.2 * width - height) / 2
    return min(xs) - wider, min(ys) - taller, max(xs) + wider, max(ys) + taller

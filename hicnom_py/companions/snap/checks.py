"""SNAP's warnings and the faults that end a run. Words in capitals are the original's."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from hicnom_py.common.text import counted, listed
from hicnom_py.companions.snap.geometry import ROUNDING_M, angle_deg, length_m, view
from hicnom_py.companions.snap.levels import REFERENCE_M
from hicnom_py.companions.snap.model import Highway, Receiver, Study
from hicnom_py.companions.snap.results import densities
from hicnom_py.runtime.progress import tracked

_LEAST_TO_BARRIER_M = 0.5


class Findings(NamedTuple):
    """``usable`` are the receivers before the first fault, which ``error`` describes."""

    usable: list[Receiver]
    warnings: list[str]
    error: str | None


def check(study: Study) -> Findings:
    usable, error = _until_fault(study)
    warnings = [*study.warnings, *_speed_warnings(study.highway)]
    for number, receiver in enumerate(tracked(usable, "Checking traffic"), 1):
        if sparse := _sparse_traffic(study.highway, receiver):
            reason = "N D / (S T) is below 1, outside the range of its curve"
            warnings.append(f"receiver {number}: L10 is unreliable for {listed(sparse)}: {reason}")
    return Findings(usable, warnings, error)


def _speed_warnings(highway: Highway) -> Iterator[str]:
    for number, lane in enumerate(highway.lanes, 1):
        entered, used = lane.entered_speed_kmh, lane.speed_kmh
        if entered != used:
            side = "LESS" if entered < used else "GREATER"
            yield f"LANE {number:3d} SPEED {entered:6.1f} IS {side} THAN {used:g} AND IS SET TO {used:g}"


def _sparse_traffic(highway: Highway, receiver: Receiver) -> list[str]:
    return [
        f"lane {number} {vehicle.name.replace('_', ' ')}"
        for number, lane in enumerate(highway.lanes, 1)
        for vehicle, density in zip(highway.vehicles, densities(highway, lane, receiver), strict=True)
        if 0 < density < 1
    ]


def _until_fault(study: Study) -> tuple[list[Receiver], str | None]:
    if skew := _skew_lane(study.highway):
        return [], f"{study.file}, {skew}; no receiver has a result"
    for done, receiver in enumerate(tracked(study.receivers, "Checking receivers")):
        if fault := _too_close(study.highway, receiver, f"receiver {done + 1}"):
            later = len(study.receivers) - done - 1
            lost = f"it and {counted(later, 'later receiver')} have" if later else "it has"
            return study.receivers[:done], f"{study.file}, line {receiver.line}: {fault}; {lost} no result"
    return study.receivers, None


def _skew_lane(highway: Highway) -> str | None:
    reference, name = (
        (highway.barrier, "the barrier") if highway.barrier else (highway.lanes[0].segment, "lane 1")
    )
    for number, lane in enumerate(highway.lanes, 1):
        angle = angle_deg(lane.segment, reference)
        # Rounding coordinates to the millimetre can move one end of a line 1.5 mm against the other.
        rounding = math.degrees(0.0015 / length_m(lane.segment) + 0.0015 / length_m(reference))
        if angle > highway.tolerance_deg + min(rounding, 0.01):
            return (
                f"line {lane.line}: LANE {number:3d} IS NOT PARALLEL: it lies at {angle:.4g} degrees "
                f"to {name}, and the tolerance is {highway.tolerance_deg:g}"
            )
    return None


def _too_close(highway: Highway, receiver: Receiver, name: str) -> str | None:
    for number, lane in enumerate(highway.lanes, 1):
        distance = view(lane.segment, receiver).nearest_m
        if distance < REFERENCE_M - ROUNDING_M:
            return f"LANE {number:3d} IS TOO CLOSE: {name} is {distance:g} m from it, under {REFERENCE_M} m"
    if highway.barrier:
        distance = math.hypot(*view(highway.barrier, receiver)[:3])
        if distance < _LEAST_TO_BARRIER_M - ROUNDING_M:
            return (
                f"OBSERVER TOO CLOSE TO BARRIER: {name} is {round(distance, 6):g} m "
                f"from the line of its top, under {_LEAST_TO_BARRIER_M} m"
            )
    return None

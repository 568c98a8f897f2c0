"""Doubts about plan positions: a site too small to be real, or a part of it too far from the rest."""

import math
from collections.abc import Iterable, Iterator, Sequence

from hicnom_py.common.text import listed
from hicnom_py.task.doubts import UNKNOWN, Doubt
from hicnom_py.task.model import FEET_PER_UNIT, Task, named_sources, receiver_label, source_points
from hicnom_py.task.phases import PhaseTask

_MILE_FT = 5280.0
_FAR_FT = 5 * _MILE_FT  # no machine is heard this far, so nobody would ask
_OFF_THE_PROJECT_FT = 100 * _MILE_FT
_MOST_BOXES = 40
_ADVICE = "are X and Y swapped, or is a digit wrong?"

_Box = tuple[float, float, float, float]  # west, south, east, north


def extent_doubts(task: Task) -> Iterator[Doubt]:
    """One phase of a long project may well be far from some receivers, so the whole file must agree."""
    found = list(_extent_doubts(task))
    if found and (not isinstance(task, PhaseTask) or any(_extent_doubts(task.whole))):
        yield from found


def _extent_doubts(task: Task) -> Iterator[Doubt]:
    feet_per_unit = FEET_PER_UNIT[task.units]
    sources = [(name, source_points(source)) for name, source in named_sources(task)]
    receivers = [(receiver.x, receiver.y) for receiver in task.receivers]
    positions = [*receivers, *(point for _, points in sources for point in points)]
    west, south, east, north = _box([*positions, *(p for b in task.barriers for p in b.points)] or [(0, 0)])
    across_ft = math.hypot(east - west, north - south) * feet_per_unit
    if 0 < max(east - west, north - south) * feet_per_unit < 1:
        yield Doubt(f"the whole site is under a foot across; are its coordinates degrees, not {task.units}?")
    if across_ft < _FAR_FT or not (sources and receivers):
        return

    work, homes = (
        _few([_box(points) for _, points in sources]),
        _few([_box([receiver]) for receiver in receivers]),
    )
    gaps = {
        k: gap
        for k, receiver in enumerate(receivers)
        if (gap := _gap(_box([receiver]), work) * feet_per_unit) > _FAR_FT
    }
    if gaps:
        yield Doubt(
            f"receiver {listed([receiver_label(task, k) for k in gaps])} is "
            f"{_far(min(gaps.values()), task.units)} from the nearest source; {_ADVICE}",
            dict.fromkeys(gaps, UNKNOWN),
        )
    if len(gaps) == len(receivers):
        return
    # A source far down a long project is in order, so long as other work links it to the receivers.
    site = _linked(homes, work, _FAR_FT / feet_per_unit)
    lost = {}
    for name, points in sources:
        whole_ft = _gap(_box(points), site) * feet_per_unit
        farthest_ft = max(_gap(_box([point]), homes) for point in points) * feet_per_unit
        if whole_ft > _FAR_FT or farthest_ft > _OFF_THE_PROJECT_FT:
            lost[name] = farthest_ft
    if lost:
        far = _far(min(lost.values()), task.units)
        yield Doubt(f"source {listed(list(lost))} lies up to {far} from the nearest receiver; {_ADVICE}")


def _box(points: Sequence[Sequence[float]]) -> _Box:
    xs, ys = [point[0] for point in points], [point[1] for point in points]
    return min(xs), min(ys), max(xs), max(ys)


def _few(boxes: list[_Box]) -> list[_Box]:
    """Join neighbours until few are left, by parting the boxes where they lie farthest apart."""
    groups = [boxes]
    while len(groups) < _MOST_BOXES:
        widest = max(groups, key=_spread)
        west, south, east, north = _box(widest)
        axis, middle = (0, (west + east) / 2) if east - west > north - south else (1, (south + north) / 2)
        halves = [[box for box in widest if (box[axis] <= middle) == low] for low in (True, False)]
        if not all(halves):
            break
        groups = [group for group in groups if group is not widest] + halves
    return [_box([corner for box in group for corner in (box[:2], box[2:])]) for group in groups]


def _spread(boxes: list[_Box]) -> float:
    west, south, east, north = _box(boxes)
    return max(east - west, north - south)


def _gap(box: _Box, others: Iterable[_Box]) -> float:
    west, south, east, north = box
    return min(math.hypot(max(w - east, west - e, 0), max(s - north, south - n, 0)) for w, s, e, n in others)


def _linked(start: list[_Box], others: list[_Box], reach: float) -> list[_Box]:
    """Return the first boxes, and those of the others that a chain of short gaps joins to them."""
    linked = list(start)
    while near := [box for box in others if box not in linked and _gap(box, linked) <= reach]:
        linked += near
    return linked


def _far(distance_ft: float, units: str) -> str:
    return (
        f"{distance_ft / _MILE_FT:,.0f} miles"
        if units == "feet"
        else f"{distance_ft * 0.3048 / 1000:,.0f} km"
    )

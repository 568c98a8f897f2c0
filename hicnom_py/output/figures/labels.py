"""Placing labels so that none hides another. Importing this module imports matplotlib.

Boxes are in pixels, so a figure's layout must be settled (``draw_without_rendering``) before any is placed.
"""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeVar

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import Bbox

_Place = TypeVar("_Place")


class Spot(NamedTuple):
    """A label's offset from its point, in printer's points. The label runs on away from the point."""

    east: float
    north: float

    @property
    def alignment(self) -> dict[str, str]:
        return {
            "ha": "left" if self.east > 0 else "right" if self.east < 0 else "center",
            "va": "bottom" if self.north > 0 else "top" if self.north < 0 else "center",
        }


def box_round(centre: Iterable[float], half_width: float, half_height: float) -> Bbox:
    x, y = centre
    return Bbox.from_extents(x - half_width, y - half_height, x + half_width, y + half_height)


class Placer:
    """The boxes taken on one picture. If there is a ``frame``, labels are to stay inside it."""

    def __init__(self, taken: Iterable[Bbox] = (), frame: Bbox | None = None) -> None:
        self._taken = np.reshape([box.extents for box in taken], (-1, 4))  # x0, y0, x1, y1 of each
        self._frame = frame

    def clashes(self, box: Bbox) -> int:
        """Count one for each taken box that this overlaps, and two for each corner outside the frame."""
        x0, y0, x1, y1 = self._taken.T
        overlaps = (x0 < box.xmax) & (box.xmin < x1) & (y0 < box.ymax) & (box.ymin < y1)
        outside = 0 if self._frame is None else 4 - self._frame.count_contains(box.corners())
        return int(overlaps.sum() + 2 * outside)

    def take(self, box: Bbox) -> None:
        self._taken = np.vstack([self._taken, box.extents])

    def choose(
        self, places: Iterable[_Place], box_at: Callable[[_Place], Bbox], *, insist: bool = False
    ) -> _Place | None:
        """Take and return the first free place. If none is: None, or with ``insist`` the least crowded."""
        tried = []
        for place in places:
            box = box_at(place)
            if not (clashes := self.clashes(box)):
                self.take(box)
                return place
            tried.append((clashes, place, box))
        if not (insist and tried):
            return None
        _, place, box = min(tried, key=lambda trial: trial[0])
        self.take(box)
        return place

    def write(
        self,
        axes: Axes,
        text: str,
        point: tuple[float, float],
        spots: Iterable[Spot],
        *,
        insist: bool = False,
        **look: Any,
    ) -> None:
        """Write beside a point of the plan, at the spot that ``choose`` gives, if it gives one."""
        label = axes.annotate(text, point, (0, 0), textcoords="offset points", in_layout=False, **look)

        def move(spot: Spot) -> Bbox:
            label.set(position=spot, **spot.alignment)
            return label.get_window_extent()

        if (spot := self.choose(spots, move, insist=insist)) is None:
            label.remove()
        else:
            move(spot)

"""What levels, maps, assessment and wall design ask of an acoustic engine. They know nothing else of it.

An engine is a folder beside this file, named in ``task.methods.METHODS``. Its module ``engine`` has
``make_engine(task, method)``, which returns an ``Engine``.

*Points* are receiver points: an array (points, 5) of X, Y, Z, the height above their own ground and the
FACADE note, in the task's coordinates and units. The last two are NaN if not given, and a map's nodes leave
them out. At a point with a FACADE an engine leaves out that wall's reflection, and does not add the note.
An *intensity* is 10^(L/10) for an A-weighted level L.
"""

from collections.abc import Iterator, Sequence
from importlib import import_module
from typing import NamedTuple, Protocol, runtime_checkable

import numpy as np

from hicnom_py.geometry.arrays import Floats, Indices
from hicnom_py.task.doubts import Doubt
from hicnom_py.task.methods import METHODS
from hicnom_py.task.model import Task

RUN_OVER = "ERROR - RECEIVER WILL GET RUN OVER"  # the words of 1981, for a receiver on a line source


class Part(NamedTuple):
    """A point source, or one segment of a line or an area: one row of the component table."""

    source: int  # its position in named_sources
    segment: int  # from 1; 0 for a point source


class WallModel(Protocol):
    """A fast model of how the levels at some points depend on the barriers' tops.

    The barriers' vertices are numbered through the file, and their tops are elevations in the task's units.
    Every barrier has its ``ground``, and the levels are those of ``design_totals``.
    """

    @property
    def size(self) -> int:
        """A measure of the work that one call of ``levels`` does."""

    @property
    def points_that_matter(self) -> Indices: ...

    @property
    def unscreened(self) -> Floats:
        """The intensities (sources, points) that pass every barrier by."""

    def levels(self, tops: Floats) -> tuple[Floats, Floats]:
        """Return the Leq (points,), and its slope with each top (points, vertices)."""

    def top_losses(self, tops: Floats) -> Floats:
        """Return what the walls take from the sound that meets them (points,), were they endless [dB]."""


class MapLayer(Protocol):
    """The sound of some sources, which a map interpolates wherever it is smooth."""

    @property
    def tolerance_db(self) -> float:
        """About the most that interpolation may add to a node's error."""

    def totals(self, points: Floats) -> Floats:
        """Return this layer's share of ``map_totals``. Where that is NaN, some layer's must be."""

    def interpolation_bound(self, centres: Floats, width: float) -> Floats:
        """Return the intensity (cells,) by which interpolation across square cells may be in error.

        It is the sum of what each jump or kink that crosses a cell can do there, such as a shadow's edge.
        It is infinite where a cell may hold a source, or a node with no data.
        """


class Engine(Protocol):
    """One task under one method. Except in ``problems`` and ``map_totals``, no point may have a problem."""

    @property
    def parts(self) -> Sequence[Part]: ...

    @property
    def silent(self) -> bool:
        """Whether no source makes any sound."""

    @property
    def description(self) -> Sequence[str]:
        """The method, as paragraphs for a report."""

    @property
    def caveat(self) -> str:
        """What the method leaves out, and how far it can be trusted."""

    def problems(self, points: Floats) -> list[str | None]:
        """Say why each point can have no level, or give None for it."""

    def totals(self, points: Floats) -> Floats:
        """Return the intensity (points,) over the working day."""

    def by_part(self, points: Floats) -> Floats:
        """Return the same intensity, divided among the parts (parts, points)."""

    def lmax_intensities(self, points: Floats, long_term: bool = False) -> Floats:
        """Return the intensity (points,) of the loudest single source at full power; NaN if not known.

        With ``long_term`` it is less any correction for the weather's average, as an Leq is.
        """

    def map_totals(self, points: Floats) -> Floats:
        """Return ``totals`` to 0.05 dB for a tile of a map's nodes, with NaN where a map has no data."""

    @property
    def map_layers(self) -> Sequence[MapLayer]:
        """Layers that add up to ``map_totals``, so a map can skip nodes. With none, it computes them all."""

    def site_doubts(self, receivers: Indices) -> Iterator[Doubt]:
        """Yield the likely mistakes that only paths to these of the task's receivers show."""

    def idle_barriers(self, points: Floats) -> list[int]:
        """Return the barriers, counted from 0, that make no difference on any path to these points."""

    def method_doubts(self, receivers: Indices, totals: Floats) -> Iterator[Doubt]:
        """Yield what the method gets wrong at these of the task's receivers, given their ``totals``.

        Each doubt has a ``topic``.
        """

    def design_totals(self, points: Floats) -> Floats:
        """Return ``totals`` as a barrier design counts them.

        The sound round the ends is included, and a top below a path's line of sight takes nothing from it.
        """

    def design_lmax_intensities(self, points: Floats) -> Floats:
        """Return ``lmax_intensities`` on the same basis, for a task with one source."""

    def wall_model(self, points: Floats) -> WallModel: ...


class Section(NamedTuple):
    """The vertical plane from a source to a point. Rows are a distance in plan and an elevation."""

    start: tuple[float, float]  # the source's X and Y
    ground: Floats
    path: Floats  # from the source, over the top of whatever is in the way, to the point
    walls: Floats  # their tops
    buildings: Floats  # each row has two distances, and the roof


@runtime_checkable
class BandModel(Protocol):
    """What an engine adds if its method has ``octave_bands``."""

    def bands(self, points: Floats) -> Floats:
        """Return the unweighted intensities (points, bands)."""

    def stages(self, point: Floats) -> Floats:
        """Return each source's unweighted sound at one point (sources, 7, bands).

        First comes its power; then what is left after divergence, air, ground, screening and Cmet in turn;
        and last the same with the reflections.
        """


@runtime_checkable
class SiteModel(Protocol):
    """What an engine adds if its method ``models_site``: the ground and the buildings."""

    def section(self, source: int, point: Floats) -> Section: ...

    def ground(self, points: Floats) -> Floats:
        """Return the ground's elevation under some points, whose Z is not needed; NaN if there is none."""

    def footprints(self) -> Floats:
        """Return the buildings' edges in plan (edges, 2, 2), ring by ring, with the outside on the right."""

    def prepare_map(self, bounds: Sequence[float], nodes: int) -> None:
        """Read and load all that a map will need, before its work is shared out."""


def engine_for(task: Task, method: str) -> Engine:
    """Only the method's own engine is imported, so none pays for another's libraries."""
    return import_module(f"hicnom_py.acoustics.{METHODS[method].engine}.engine").make_engine(task, method)


def receiver_points(task: Task) -> Floats:
    return np.reshape(np.array([(r.x, r.y, r.z, r.height, r.facade) for r in task.receivers], float), (-1, 5))

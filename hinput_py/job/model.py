"""A job: the work as the user described it. Nothing here needs a catalogue.

Lengths and speeds are in the job's own units, as typed. A model's figures are in the catalogue's units.
"""

from dataclasses import dataclass, field
from typing import Any

from hicnom_py.common.numbers import Range
from hicnom_py.equipment.models import Geometry, Model
from hicnom_py.task import Barrier, Phase, Receiver
from hicnom_py.task.assumptions import Assumption
from hicnom_py.task.model import WORKDAY_HOURS, Source
from hinput_py.job.options import Options

# X, Y and the ground's Z of each point, then the width in an area.
Rows = tuple[tuple[float, ...], ...]
HOURS, TRAFFIC, MACHINES = Range(high=10_000), Range(0, 1e6), Range(1, 10_000, whole=True)


@dataclass(frozen=True, slots=True)
class Loop:
    """The end of a two-way haul road. ``type`` is 1 or more; from 7 up the radius is not used."""

    type: int
    radius: float


@dataclass(frozen=True, slots=True)
class Stop:
    """A stop on a one-way haul road, at a ``point`` counted from 1 along the rows as typed.

    With ``braking_from``, an earlier point, the typed speeds are already means. With 0 they are computed.
    """

    point: int
    braking_from: int = 0


@dataclass(frozen=True, slots=True, kw_only=True)
class Activity:
    """What was said about one source. The acoustic source that it gives has the same name."""

    name: str
    type: str
    model_number: int  # 0 for a model that was defined in the dialogue, whether here or earlier
    model: Model
    geometry: Geometry
    hours: float  # negative to balance; 0 for a source that is idle
    percent: float = 0.0  # if the hours were typed as a share of the day
    typed_for: float = WORKDAY_HOURS  # the working day that the hours were typed for
    rows: Rows  # with any point that was typed twice
    count: int = 1  # like machines
    outline: bool = False  # its rows are the corners of a polygon, with a width of 0
    has_choice: bool = False  # its type may work at a point, on a line or over an area
    phase: str = ""  # as in a PHASE note
    notes: tuple[tuple[str, Any], ...] = ()  # fields of the source that win over the model's

    # Only a haul road has these.
    speeds: tuple[float, ...] = ()  # cruising, from each row to the next
    vehicles_per_hour: float = 0.0  # one way; not used when balancing
    ending: Loop | Stop | None = None  # None for one-way traffic that never stops

    # Only one that was read from a task file has these.
    origin: int | None = None  # its position there, among the sources of all kinds
    basis: Options | None = None  # what it was derived by, if the file's settings have since been changed
    cautions: tuple[str, ...] | None = None  # as the file has them, in place of the model's

    @property
    def balanced(self) -> bool:
        return self.hours < 0

    @property
    def means_more_machines(self) -> bool:
        return self.hours > self.typed_for and not self.percent

    def hours_in(self, day: float) -> float:
        """Return the typed hours in a working day, which may not be the one that they were typed for.

        A share stays a share, and so do hours that mean more machines. Any others stop when the day does.
        """
        if self.percent:
            return self.percent * day / 100
        if self.means_more_machines:
            return self.hours * (day / self.typed_for)
        return min(self.hours, day)


@dataclass(frozen=True, slots=True, kw_only=True)
class Kept:
    """A source of a task file that no activity gives. Only other hours or another day change its level."""

    name: str  # the source's own, unless it has none or shares it
    source: Source
    why: str
    day: float  # the hours that the source's level is averaged over
    origin: int | None = None
    cautions: tuple[str, ...] = ()
    memory: tuple[str, ...] = ()  # the lines that remember its job from before it was edited
    production_yd3: float | None = None  # as remembered; others may still balance to it
    balanced: bool = False
    times_hours: float = 1.0  # how the hours that it works have been multiplied since the file was opened
    times_day: float = 1.0  # the same for ``day``

    @property
    def phase(self) -> str:
        return self.source.phase


Item = Activity | Kept


@dataclass(frozen=True, slots=True, kw_only=True)
class Job:
    """The order of ``activities`` matters: each balances to the last one before it that has a production."""

    options: Options = field(default_factory=Options)
    title: str = ""
    receivers: tuple[Receiver, ...] = ()
    excess_attenuation: float = 0.0
    activities: tuple[Item, ...] = ()
    barriers: tuple[Barrier, ...] = ()
    phases: tuple[Phase, ...] = ()
    crs: str = ""
    assumptions: tuple[Assumption, ...] = ()

    # Only one that was read from a task file has these.
    kept_rules: str = ""  # the rules that derived its kept sources
    receiver_origins: tuple[int | None, ...] = ()  # each one's position in the file, or None if it is new
    barrier_origins: tuple[int | None, ...] = ()

    def options_for(self, item: Item) -> Options:
        """Return the options with the working day that a source's record is averaged over."""
        hours: float | str | None
        if isinstance(item, Kept):
            hours = item.source.hours
        elif (
            item.percent
            or item.means_more_machines
            or (item.geometry == "hauling" and not self.options.corrected)
        ):
            hours = None  # it works all day, or a share of it
        else:
            hours = min(item.hours, self.options.in_phases(item.phase, self.phases).longest_day)
        return self.options.in_phases(item.phase, self.phases, hours)

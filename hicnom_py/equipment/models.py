"""A machine or a vehicle, in the catalogue's units: feet, mph, cubic yards, hours, and dBA at 50 ft.

Citations are of EPA 550/9-81-314-B.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from hicnom_py.common.numbers import Range
from hicnom_py.task.classes import class_by_name, other_class
from hicnom_py.task.model import PointSource

Geometry = Literal["point", "line", "area", "hauling"]  # vehicles haul, and machines do the rest

LOUDNESS = Range(0, 200)
DELTA = Range(0, 100)
CAPACITY = Range(0, 1e6)
CYCLE = Range(0, 1000)
HEIGHT = Range(0, 1000)
SPEED = Range(0.1, 300)
SPEED_OR_ZERO = Range(0, SPEED.high)
SLOPE = Range(-100, 100)

# What a task file's CAUTION says of a catalogue row, by its `reading`.
CAUTIONS = {
    "doubtful": "is doubtful: a damaged digit in its source was repaired",
    "estimated": "is estimated: its level is a guess",
    "assumed": "has an assumed acoustic height and frequency",
    "second-hand": "is second-hand: its level is from a quotation, and its height and frequency are assumed",
}


@dataclass(frozen=True, slots=True, kw_only=True)
class _Model:
    capacity_yd3: float
    height_ft: float
    frequency_hz: float
    source_class: str = ""  # the CLASS of its sources; none if it is remembered by a file that has none
    class_is_guessed: bool = False
    description: str = ""
    reading: str = ""
    remark: str = ""  # what to know before choosing it, such as another reading of a damaged figure
    implausible: str = ""  # which figure looks like a mistake, and what was probably meant
    spectrum: tuple[float, ...] | None = None  # unweighted octave levels; only their shape is used
    ppv_in_s: float | None = None  # the ground's peak particle velocity at 25 ft
    lv_vdb: float | None = None  # its velocity level there
    inherits_vibration: bool = False  # those two figures are from another model of the same machine

    @property
    def has_vibration(self) -> bool:
        return self.ppv_in_s is not None or self.lv_vdb is not None


@dataclass(frozen=True, slots=True, kw_only=True)
class Machine(_Model):
    """Equipment that does not haul.

    Only a new model defined on a line has a speed, from which its cycle on any line follows.
    """

    lmax_dba: float
    delta_db: float
    cycle_hours: float
    speed_mph: float = 0.0
    is_average: bool = False  # ``lmax_dba`` is an average, and the machine's Lmax is not known

    def working_dba(self) -> float:
        """Return the level at 50 ft, averaged over a work cycle [dBA].

            L = Lmax - delta

        Section 2.2.1 (from page 9), equation 13; see also Table 1 (page 10).
        """
        return self.lmax_dba - self.delta_db


@dataclass(frozen=True, slots=True, kw_only=True)
class Vehicle(_Model):
    """Equipment that hauls (REFSPD, SLOPE and VCRIT in 1981)."""

    level_dba: float
    reference_mph: float
    slope_db: float
    critical_mph: float
    from_1981: bool = False

    def pass_by_dba(self, speed_mph: float, braking: bool) -> float:
        """Return the level at 50 ft of one vehicle going by [dBA].

            L = level + slope x log(speed / reference speed)

        Except while braking, a speed below the critical speed is first raised to it.
        Section 2.2.1 (from page 9), equation 12; section 5.2.8 (ELVEH).
        """
        if not braking:
            speed_mph = max(speed_mph, self.critical_mph)
        return self.level_dba + self.slope_db * math.log10(speed_mph / self.reference_mph)


Model = Machine | Vehicle


class Classing(NamedTuple):
    """A model's class, under the names of its fields."""

    source_class: str
    class_is_guessed: bool = False


def likely_class(hauls: bool, others: Iterable[Model], called: str) -> Classing:
    """Return the class of a model that states none.

    That is the one which the ``others`` of its type agree on, or else a guess from what it is ``called``:
    its type and description, never the name of a source.
    """
    known = {other.source_class for other in others if other.source_class and not other.class_is_guessed}
    if len(known) == 1:
        return Classing(known.pop())
    if hauls:
        return Classing("haul")
    return Classing(class_by_name(called), bool(other_class(PointSource(0, 0, 0, 0, 0, called))))


def with_vibration_of(others: Iterable[Model], model: Model) -> Model:
    """Return a model that, if it has no vibration of its own, has the strongest of the others'."""
    known = [other for other in others if other.has_vibration]
    if model.has_vibration or not known:
        return model
    strongest = max(known, key=lambda other: (other.ppv_in_s or 0, other.lv_vdb or 0))
    return replace(model, ppv_in_s=strongest.ppv_in_s, lv_vdb=strongest.lv_vdb, inherits_vibration=True)


def caution(number: int, model: Model) -> str:
    """Return what a task file's CAUTION says of a catalogue model, or "" if nothing is in doubt."""
    return f"model {number} {CAUTIONS[model.reading]}" if model.reading in CAUTIONS else ""

"""The choices that flags make for a whole dialogue, and the units that follow from them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from hicnom_py.task.hours import averaged_over, days_in
from hicnom_py.task.model import FEET_PER_UNIT, UNIT_SYMBOL, WORKDAY_HOURS, Phase

FPS_PER_MPH = 1.47  # as rounded in 1981; the printed densities depend on it


class Units(NamedTuple):
    """What the user types in: each unit's size in the catalogue's units, and its symbol."""

    feet: float
    mph: float
    cubic_yards: float
    length: str
    speed: str
    volume: str

    def length_per_second(self, speed_mph: float) -> float:
        """Return a speed in the task's units of length a second."""
        return speed_mph * FPS_PER_MPH / self.feet


_UNITS = {
    "feet": Units(FEET_PER_UNIT["feet"], 1.0, 1.0, UNIT_SYMBOL["feet"], "mph", "yd3"),
    "metres": Units(
        FEET_PER_UNIT["metres"], 1 / 1.609344, 1 / 0.9144**3, UNIT_SYMBOL["metres"], "km/h", "m3"
    ),
}


class Options(NamedTuple):
    method: str = "1981"
    units: str = "feet"
    workday: float = WORKDAY_HOURS
    equipment: tuple[str, ...] = ()
    rules: str = ""  # how to derive sources, where a task file says that it is not by its method's rules
    site_settings: tuple[tuple[str, Any], ...] = ()  # weather, ground and layers, by their fields in a task
    study_settings: tuple[tuple[str, Any], ...] = ()  # likewise the criteria, and how they are judged
    longest_day: float = 0.0  # among the phases of the source that these are for

    @property
    def corrected(self) -> bool:
        return (self.rules or self.method) != "1981"

    @property
    def source_rules(self) -> str:
        return "corrected" if self.corrected else "1981"

    @property
    def basis(self) -> "Options":
        """Only what a source's derivation depends on."""
        return Options(self.source_rules, self.units, self.workday)

    def in_phases(
        self, phase_note: str, phases: Sequence[Phase], hours: float | str | None = None
    ) -> "Options":
        """Return the options for a source, with the working day that its record is averaged over."""
        days = days_in(phase_note, self.workday, phases)
        return self._replace(
            workday=averaged_over(phase_note, hours, self.workday, days), longest_day=days[-1]
        )

    @property
    def scale(self) -> Units:
        return _UNITS[self.units]

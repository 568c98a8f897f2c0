"""The figures of a new model."""

from hicnom_py.common.errors import InputError
from hicnom_py.equipment import models as equipment
from hicnom_py.equipment.models import Geometry, Machine, Model, Vehicle
from hicnom_py.task.dat.layout import FREQUENCY
from hinput_py.dialogue.forms import Figures
from hinput_py.dialogue.prompts import Asking, Field, Prompt, Remark, ask_rows, typed_row
from hinput_py.dialogue.wording import Wording
from hinput_py.job import production
from hinput_py.job.model import Rows
from hinput_py.job.options import Units
from hinput_py.job.rows import line_length

_CAPACITY = Field("CAPACITY", equipment.CAPACITY)
_HEIGHT_AND_FREQUENCY = Field("ACOUSTIC HEIGHT", equipment.HEIGHT), Field("FREQUENCY", FREQUENCY)
# The catalogue's cycles are half a minute. One this long was probably typed in seconds or minutes.
_LONG_CYCLE_HOURS = 1.0


def ask_new_model(
    source_class: str, geometry: Geometry, rows: Rows, words: Wording, old: Model | None = None
) -> Asking[Model]:
    """Ask for a model's figures. Its class tells whether it may be as loud as a pile driver."""
    typed = Figures(source_class)
    asking: Asking[Model]
    if geometry == "hauling":
        asking = _ask_new_vehicle(typed, words)
    elif geometry == "line":
        asking = _ask_new_line_machine(line_length(rows), typed, words)
    else:
        asking = _ask_new_machine(typed, words)
    step = next(asking)
    if old and isinstance(step, Prompt):
        step = step._replace(offer=typed_row(_as_typed(old, geometry, words.units)))
    line = yield step
    if old and not line:
        return old
    try:
        while True:
            line = yield asking.send(line)
    except StopIteration as end:
        return end.value


def _as_typed(model: Model, geometry: Geometry, units: Units) -> list[float]:
    """Return a model's figures in the order and the units of its prompt."""
    capacity = model.capacity_yd3 / units.cubic_yards
    if isinstance(model, Vehicle):
        first = [
            model.level_dba,
            model.reference_mph / units.mph,
            model.slope_db,
            model.critical_mph / units.mph,
            capacity,
        ]
    else:
        pace = model.speed_mph / units.mph if geometry == "line" else model.cycle_hours
        first = [model.lmax_dba, model.delta_db, capacity, pace]
    return [float(f"{value:.6g}") for value in (*first, model.height_ft / units.feet, model.frequency_hz)]


def _ask_figures(prompt: Prompt, typed: Figures, *between: Field) -> Asking[tuple[float, ...]]:
    fields = typed.lmax, *between, *_HEIGHT_AND_FREQUENCY
    return (yield from ask_rows(prompt, fields, numbers_in=typed.numbers_in))[0]


def _ask_new_machine(typed: Figures, words: Wording) -> Asking[Machine]:
    fields = typed.delta, _CAPACITY, Field("CYCLE TIME", equipment.CYCLE)
    lmax, delta, capacity, cycle_hours, height, frequency = yield from _ask_figures(
        words.new_machine, typed, *fields
    )
    if capacity and cycle_hours >= _LONG_CYCLE_HOURS:
        yield Remark(f"the cycle time is read as {cycle_hours:g} hours; 30 seconds would be 0.00833")
    return Machine(
        lmax_dba=lmax,
        delta_db=delta,
        is_average=typed.is_converted and not delta,
        capacity_yd3=capacity * words.units.cubic_yards,
        cycle_hours=cycle_hours,
        height_ft=height * words.units.feet,
        frequency_hz=frequency,
        **typed.extras(),
    )


def _ask_new_line_machine(length: float, typed: Figures, words: Wording) -> Asking[Machine]:
    """The round trip of this first line is kept as the cycle time, for reuse at a point or in an area."""
    fields = typed.delta, _CAPACITY, Field("SPEED", equipment.SPEED_OR_ZERO)
    lmax, delta, capacity, speed, height, frequency = yield from _ask_figures(
        words.new_line_machine, typed, *fields
    )
    if capacity and not equipment.SPEED.holds(speed):
        raise InputError(
            f"expected {equipment.SPEED} for the SPEED of a machine with a capacity, found {speed:g}"
        )
    speed_mph = speed * words.units.mph if capacity else 0.0
    return Machine(
        lmax_dba=lmax,
        delta_db=delta,
        capacity_yd3=capacity * words.units.cubic_yards,
        cycle_hours=production.round_trip_hours(length, speed_mph, words.units) if speed_mph else 0.0,
        speed_mph=speed_mph,
        is_average=typed.is_converted and not delta,
        height_ft=height * words.units.feet,
        frequency_hz=frequency,
        **typed.extras(),
    )


def _ask_new_vehicle(typed: Figures, words: Wording) -> Asking[Vehicle]:
    level, reference, slope, critical, capacity, height, frequency = yield from _ask_figures(
        words.new_vehicle,
        typed,
        Field("REFSPD", equipment.SPEED),
        Field("SLOPE", equipment.SLOPE),
        Field("VCRIT", equipment.SPEED_OR_ZERO),
        _CAPACITY,
    )
    return Vehicle(
        level_dba=level,
        reference_mph=reference * words.units.mph,
        slope_db=slope,
        critical_mph=critical * words.units.mph,
        capacity_yd3=capacity * words.units.cubic_yards,
        height_ft=height * words.units.feet,
        frequency_hz=frequency,
        **typed.extras(),
    )

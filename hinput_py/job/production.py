"""Hours, traffic and the day's production, which each source passes on to the next.

The equations are those of production balancing in EPA 550/9-81-314-B, where none has a number:
section 2.2.2 (from page 11), with sections 4.3.1 and 5.2.2.
"""

from typing import NamedTuple

from hicnom_py.common.errors import InputError
from hicnom_py.equipment.models import Machine, Model, Vehicle
from hicnom_py.task.hours import ALL_DAY, hours_as_note
from hinput_py.job.model import Activity
from hinput_py.job.options import Options, Units
from hinput_py.job.rows import distinct_rows, line_length


class Work(NamedTuple):
    """What a source does in a day. ``hours`` are each machine's, and a production of 0 means none."""

    hours: float
    production_yd3: float
    vehicles_per_hour: float = 0.0

    def is_idle(self, model: Model) -> bool:
        return not self.hours or (isinstance(model, Vehicle) and not self.vehicles_per_hour)


def round_trip_hours(length: float, speed_mph: float, units: Units) -> float:
    """Return the cycle time of a machine that works up and down a line, in the job's units of length [h].

    cycle time = 2 x length / speed
    """
    return 2 * length / units.length_per_second(speed_mph) / 3600


def rate_yd3_per_hour(machines: int, capacity_yd3: float, cycle_hours: float) -> float:
    """Return how fast like machines move material [yd3/h]. Section 2.2.2.

    rate = machines x capacity / cycle time
    """
    return machines * capacity_yd3 / cycle_hours


def given_hours(rate: float, hours: float) -> Work:
    """Return the day of machines with a ``rate`` in yd3/h. Section 2.2.2.

    production [yd3] = rate x hours
    """
    return Work(hours, rate * hours)


def balanced_hours(rate: float, production_yd3: float) -> Work:
    """Return the day in which machines with a ``rate`` in yd3/h match a production. Section 2.2.2.

    hours = production / rate
    """
    return Work(production_yd3 / rate, production_yd3)


def given_traffic(capacity_yd3: float, hours: float, vehicles_per_hour: float) -> Work:
    """Return the day of a haul road with a known flow. Section 2.2.2.

    production [yd3] = flow x capacity x hours
    """
    return Work(hours, vehicles_per_hour * capacity_yd3 * hours, vehicles_per_hour)


def balanced_traffic(capacity_yd3: float, production_yd3: float, workday_hours: float) -> Work:
    """Return the steady flow that carries a production away over the whole day. Section 2.2.2.

    flow [vehicles/h] = production / (capacity x workday)
    """
    return Work(workday_hours, production_yd3, production_yd3 / capacity_yd3 / workday_hours)


def days_work(activity: Activity, earlier_yd3: float, options: Options) -> Work:
    """Return an activity's day. ``earlier_yd3`` is the production that negative hours balance to.

    If that is 0, because its source is idle, there is nothing to move and this source is idle too.
    """
    model, hours = activity.model, activity.hours_in(options.workday)
    if activity.balanced:
        require_rate(model)
    if isinstance(model, Vehicle):
        if activity.balanced:
            return balanced_traffic(model.capacity_yd3, earlier_yd3, options.workday)
        return given_traffic(model.capacity_yd3, hours, activity.vehicles_per_hour)
    rate = _machine_rate(activity, model, options)
    return balanced_hours(rate, earlier_yd3) if activity.balanced else given_hours(rate, hours)


def hours_note(activity: Activity, work: Work, options: Options) -> float | str:
    """Return the HOURS note of a source that works.

    Balanced traffic runs all day, as does all traffic by the 1981 rules.
    """
    if isinstance(activity.model, Vehicle) and (activity.balanced or not options.corrected):
        return ALL_DAY
    if activity.percent:
        return f"{activity.percent:.12g}%"
    return hours_as_note(float(f"{work.hours:.10g}"), options.workday, activity.balanced, options.longest_day)


def _machine_rate(activity: Activity, machine: Machine, options: Options) -> float:
    if not has_rate(machine):
        return 0.0
    cycle_hours = machine.cycle_hours
    if activity.geometry == "line" and machine.speed_mph:
        length = line_length(distinct_rows(activity.rows))
        cycle_hours = round_trip_hours(length, machine.speed_mph, options.scale)
    # By the 1981 method, several machines produce as one.
    return rate_yd3_per_hour(activity.count if options.corrected else 1, machine.capacity_yd3, cycle_hours)


def has_rate(model: Model) -> bool:
    return model.capacity_yd3 > 0 and (isinstance(model, Vehicle) or model.cycle_hours + model.speed_mph > 0)


def require_producer(producer: object, phased: bool) -> None:
    if producer is None:
        raise InputError(
            "expected positive hours, found negative ones, which ask for balancing; "
            "no earlier source has a production to balance to" + (" in this phase" if phased else "")
        )


def require_rate(model: Model) -> None:
    if not has_rate(model):
        needs = "a capacity" if isinstance(model, Vehicle) else "a capacity and a cycle time"
        raise InputError(
            f"negative hours ask for balancing, but this model has no production rate of its own; "
            f"expected positive hours, or a model with {needs}"
        )

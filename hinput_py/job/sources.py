"""Equipment, work and geometry to the acoustic sources of a task file.

Levels are dBA at 50 ft, and lengths are in plan, in the job's units. Citations are of EPA 550/9-81-314-B.
"""

from collections.abc import Sequence
from itertools import pairwise

from hicnom_py.common.decibels import level
from hicnom_py.equipment.models import Machine, Vehicle
from hicnom_py.geometry.plane import plan_length
from hicnom_py.task import AreaPoint, AreaSource, LinePoint, LineSource, Point, PointSource
from hicnom_py.task.model import POLYGON, SILENT_DBA, VEHICLE_HEIGHT_1981_FT, Source
from hinput_py.job.haul import Leg
from hinput_py.job.model import Activity, Rows
from hinput_py.job.options import Options
from hinput_py.job.production import Work
from hinput_py.job.rows import distinct_rows, line_length, same_place


def day_level_dba(working_dba: float, count: int, hours: float, workday_hours: float) -> float:
    """Return the level of ``count`` like machines, averaged over the working day [dBA].

        L = working level + 10 log(count x hours / workday)

    Section 4.3.1 (from page 22), HOURS WORKED, and section 5.2.2 (PTTASK); the equation has no number.
    The report's day is 8 hours (section 6.1, page 52).
    """
    return working_dba + level(count * hours / workday_hours)


def machine_density(rows: Rows) -> float:
    """Return the density of one machine that spends its time evenly along a line [1 / length].

        density = 1 / total length

    A line is then computed by section 2.1.2 (from page 2), equations 2 and 3.
    """
    return 1 / line_length(rows)


def area_levels_dba(day_dba: float, rows: Rows) -> list[float]:
    """Return the level of each segment of an area [dBA]. One of no size gets 0.

        size = length x (width at the start + width at the end) / 2
        L = day level + 10 log(size / sum of the sizes)

    An area is then computed by section 2.1.3 (from page 5).
    """
    sizes = [0.0 if same_place(a, b) else plan_length(a, b) * (a[3] + b[3]) / 2 for a, b in pairwise(rows)]
    total = sum(sizes)
    return [day_dba + level(size / total) if size else 0.0 for size in sizes]


def traffic_density(passes: int, vehicles_per_second: float, length_per_second: float) -> float:
    """Return the mean number of vehicles on a unit length of road [1 / length].

        density = passes x flow / speed

    The flow is one way, and ``passes`` is 2 where the road carries both directions.
    A line is then computed by section 2.1.2 (from page 2), equations 2 and 3.
    """
    return passes * vehicles_per_second / length_per_second


def machine_source(activity: Activity, machine: Machine, work: Work, options: Options) -> Source:
    rows = distinct_rows(activity.rows)
    idle, height = work.is_idle(machine), machine.height_ft / options.scale.feet
    day_dba = SILENT_DBA
    lmax_dba: float | None = SILENT_DBA
    if not idle:
        day_dba = day_level_dba(machine.working_dba(), activity.count, work.hours, options.workday)
        lmax_dba = None if machine.is_average else machine.lmax_dba
    points = [Point(row[0], row[1], row[2] + height) for row in rows]
    labels = (machine.frequency_hz, activity.name, lmax_dba, round(height, 2), machine.spectrum)
    if activity.geometry == "point":
        x, y, z = points[0]
        return PointSource(x, y, z, day_dba, *labels)
    if activity.geometry == "line":
        density = 0.0 if idle else machine_density(rows)
        line = [LinePoint(*point, day_dba, density) for point in points[:-1]]
        return LineSource((*line, LinePoint(*points[-1], 0.0, 0.0)), *labels)
    if activity.outline:
        corners = (AreaPoint(*point, 0.0, 0.0 if k else day_dba) for k, point in enumerate(points))
        return AreaSource(tuple(corners), *labels, shape=POLYGON)
    levels = [*([SILENT_DBA] * (len(rows) - 1) if idle else area_levels_dba(day_dba, rows)), 0.0]
    area = (AreaPoint(*point, row[3], dba) for point, row, dba in zip(points, rows, levels, strict=True))
    return AreaSource(tuple(area), *labels)


def haul_source(name: str, vehicle: Vehicle, legs: Sequence[Leg], work: Work, options: Options) -> LineSource:
    height_ft = VEHICLE_HEIGHT_1981_FT if vehicle.from_1981 and not options.corrected else vehicle.height_ft
    idle, height = work.is_idle(vehicle), height_ft / options.scale.feet
    # The 1981 method runs the traffic all day, whatever its hours, unless they are 0.
    share_of_day = work.hours / options.workday if options.corrected else 1
    vehicles_per_second = 0.0 if idle else work.vehicles_per_hour / 3600 * share_of_day

    def vertex(ground: Point, level_dba: float, density: float) -> LinePoint:
        return LinePoint(ground.x, ground.y, ground.z + height, level_dba, density)

    points = [
        vertex(
            leg.start,
            SILENT_DBA if idle else vehicle.pass_by_dba(leg.speed_mph, leg.braking),
            traffic_density(leg.passes, vehicles_per_second, options.scale.length_per_second(leg.speed_mph)),
        )
        for leg in legs
    ]
    loudest = round(max(point.level for point in points), 2)
    labels = (vehicle.frequency_hz, name, loudest, round(height, 2), vehicle.spectrum)
    return LineSource((*points, vertex(legs[-1].end, 0.0, 0.0)), *labels)

"""A study's equipment, with its hours and where each level comes from, for the report and the workbook."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from hicnom_py.common.decibels import intensity, level
from hicnom_py.equipment.catalogue import built_in_model
from hicnom_py.equipment.models import Machine
from hicnom_py.task.classes import hauls
from hicnom_py.task.dat.jobs import SourceJob, source_jobs
from hicnom_py.task.hours import days_of_work, record_day
from hicnom_py.task.model import AreaSource, LineSource, Source, Task, named_sources, phases_named
from hicnom_py.task.phases import whole_file
from hicnom_py.task.subsources import gathered_intensity

TYPED, FILED = "Own figures", "Task file"
ORIGINS = {
    "EPA 1981": "the equipment tables of EPA 550/9-81-314-B (1981), which describe machines of that time",
    "FTA 2006": "Table 12-1 of FTA's Transit Noise and Vibration Impact Assessment (2006)",
    "RCNM": "FHWA's Roadway Construction Noise Model (FHWA-HEP-05-054), as other documents quote it",
    TYPED: "typed in, or from the author's own catalogue",
    FILED: "the file does not say what work gives this level, or its numbers or working day have been "
    "changed since",
}
KEY = (
    "Levels are dBA at 50 ft (15.24 m). Lmax is one machine at full power, and usage is the share of its "
    "hours at full power. Leq is all of a source's machines at one spot, over the working day."
)
_TABLES = {"machines": "EPA 1981", "vehicles": "EPA 1981", "fta2006": "FTA 2006", "rcnm": "RCNM"}


class Equipment(NamedTuple):
    """One source. Whatever the file does not bear out is None or ""."""

    name: str
    phases: str
    model: str
    place: str
    machines: int | None
    hours: float | None
    usage: float | None  # a fraction
    lmax: float | None
    leq: float | None  # None for a haul road, and for a source that is idle
    origin: str  # one of ORIGINS
    remark: str


def equipment_list(task: Task, lines: Iterable[str]) -> list[Equipment]:
    """Return the sources of a task or of one phase, by phase, given the lines of its file."""
    whole = whole_file(task)
    jobs = source_jobs(whole, lines)
    order = {phase.name.casefold(): k for k, phase in enumerate(whole.phases)}

    def first_phase(pair: tuple[str, Source]) -> int:
        return min((order.get(name.casefold(), 0) for name in phases_named(pair[1].phase)), default=-1)

    sources = sorted(named_sources(task), key=first_phase)
    return [_equipment(name, source, jobs.get(name), whole) for name, source in sources]


def origin_notes(equipment: Iterable[Equipment]) -> list[str]:
    used = {each.origin for each in equipment}
    return [f"{name}: {meaning}." for name, meaning in ORIGINS.items() if name in used]


def _equipment(name: str, source: Source, job: SourceJob | None, task: Task) -> Equipment:
    energy = gathered_intensity(source)
    hauling = job.delta_db is None if job else hauls(source)
    shape = (
        "area" if isinstance(source, AreaSource) else "line" if isinstance(source, LineSource) else "point"
    )
    day = record_day(source, task)
    noted_hours = source.hours and day * days_of_work(source.hours, day)
    remarks = [] if energy else ["idle"]
    if job and energy:
        remarks += _job_remarks(job, task)
        if source.lmax is None and not hauling:
            remarks.append(f"from an average level of {job.level_dba:g} dBA, with no Lmax known")
    elif energy and not hauling and source.lmax is not None:
        remarks.append(f"as loud as {day * energy / intensity(source.lmax):.3g} hours at Lmax")
    return Equipment(
        name,
        "; ".join(phases_named(source.phase)) or ("All" if task.phases else ""),
        _model_words(job) if job else "",
        "haul road" if hauling else shape,
        job.machines if job and not hauling else None,
        job.hours if job else noted_hours or None,
        intensity(-job.delta_db)
        if job and job.delta_db is not None and (job.delta_db or source.lmax is not None)
        else None,
        source.lmax if energy else None,
        level(energy) if energy and not hauling else None,
        _origin(job) if job else FILED,
        ", ".join(remarks),
    )


def _model_words(job: SourceJob) -> str:
    if _origin(job) == TYPED:
        return f"{job.type}: {job.description}" if job.description else job.type
    return f"{job.description} ({job.type} {job.model})"


def _job_remarks(job: SourceJob, task: Task) -> Iterator[str]:
    if job.vehicles_per_hour:
        yield f"{round(job.vehicles_per_hour, 1) or job.vehicles_per_hour:g} vehicles an hour"
    if job.all_day and job.hours != job.workday:
        yield "taken to run all day by the 1981 rules"
    if job.balanced_to:
        yield f"balanced to {job.balanced_to}"
    if {phase.workday or task.workday for phase in task.phases} - {job.workday}:
        yield f"in a day of {job.workday:g} hours"


def _origin(job: SourceJob) -> str:
    """Name a built-in table only if its row has the very figures that were used."""
    found = built_in_model(job.type, job.model, job.description)
    if not found:
        return TYPED
    file, model = found
    figures = (model.lmax_dba, model.delta_db) if isinstance(model, Machine) else (model.level_dba, 0)
    same = math.dist(figures, (job.level_dba, job.delta_db or 0)) < 1e-6
    return _TABLES[file.removesuffix(".csv")] if same else TYPED

"""The job as a task file remembers it: comment lines below the last record, which hicnom passes over.

    # JOB SOURCE="TRUCKS 1" TYPE=TRUCKS MODEL=1 GEOMETRY=hauling HOURS=-1 LOOP=1 RADIUS=40
    # JOB   LEVEL_DBA=86 REFERENCE_MPH=35 ...                    the model, in the catalogue's units
    # JOB   X=-600 Y=-40 Z=100 SPEED=25                          each row as it was typed
    # JOB   DERIVED_HOURS=8 PRODUCTION_YD3=4800 FLOW=60 ...      what followed

Every value has a key, so that a spreadsheet leaves it alone, and all its digits, so that it gives the same
source again. A later release may add keys, but must read these.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import fields
from typing import Any, NamedTuple, get_args

from hicnom_py.common.decibels import level
from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import ANY, Range, read_number
from hicnom_py.common.text import printable
from hicnom_py.equipment import models
from hicnom_py.equipment.models import Geometry, Machine, Model, Vehicle
from hicnom_py.task.dat import layout
from hicnom_py.task.dat.jobs import (
    JobBlock,
    answers_check,
    has_edited_answers,
    is_job_line,
    job_blocks,
    job_number,
    road_check,
    with_values,
)
from hicnom_py.task.dat.notes import read_word
from hicnom_py.task.dat.writer import as_written, format_note
from hicnom_py.task.model import FEET_PER_UNIT, SOURCE_RULES, WORKDAY_HOURS, LineSource
from hicnom_py.task.subsources import gathered_intensity
from hinput_py.job.build import Derived
from hinput_py.job.kept import over_day
from hinput_py.job.model import HOURS, MACHINES, TRAFFIC, Activity, Kept, Loop, Stop
from hinput_py.job.options import Options
from hinput_py.job.production import Work

HEADING = "# The JOB lines remember the work for hinput --edit. Only the records above set the levels."
_MARK = "# JOB "
_SOURCE = re.compile(r'SOURCE=(?:"(?:[^"]|"")*+"|\S*+)')
_WHOLE = Range(0, ANY.high, whole=True)
# A model's figures, each under the name of its field.
_FIGURES = {
    "lmax_dba": models.LOUDNESS,
    "delta_db": models.DELTA,
    "level_dba": models.LOUDNESS,
    "reference_mph": Range(0, above=True),
    "slope_db": models.SLOPE,
    "critical_mph": Range(0),
    "capacity_yd3": Range(0),
    "cycle_hours": Range(0),
    "speed_mph": Range(0),
    "height_ft": Range(0),
    "frequency_hz": layout.FREQUENCY,
    "ppv_in_s": layout.NUMERIC_NOTES["PPV"],
    "lv_vdb": layout.NUMERIC_NOTES["VDB"],
}
_ROW = {"X": ANY, "Y": ANY, "Z": ANY, "WIDTH": layout.WIDTH}


class Remembered(NamedTuple):
    """One source's lines. ``activity`` and ``work`` are None if they are damaged."""

    name: str
    lines: tuple[str, ...]
    activity: Activity | None
    work: Work | None
    edited_answers: bool


def is_memory(line: str) -> bool:
    return line.strip() == HEADING or is_job_line(line)


def memory_lines(activity: Activity, derived: Derived, options: Options) -> Iterator[str]:
    model, work, loudness = activity.model, derived.work, gathered_intensity(derived.source)
    head = _MARK + _notes(_head(activity, (activity.basis or options).basis))
    yield head
    figures = {name.upper(): getattr(model, name, None) for name in _FIGURES}
    figures["CLASS"] = model.source_class or None
    figures["AVERAGE"] = "yes" if isinstance(model, Machine) and model.is_average else None
    groups: list[dict[str, Any]] = [figures]
    if model.description or model.spectrum:
        groups.append({"DESCRIPTION": printable(model.description) or "-", "OCTAVES": model.spectrum})
    speeds = [*activity.speeds, *[None] * len(activity.rows)]
    groups += (
        {**dict(zip(_ROW, row, strict=False)), "SPEED": v}
        for row, v in zip(activity.rows, speeds, strict=False)
    )
    groups.append(
        {
            "DERIVED_HOURS": _short(work.hours),
            "DERIVED_DBA": round(level(loudness), 2) if loudness and isinstance(model, Machine) else None,
            "FLOW": _short(work.vehicles_per_hour) or None,
            "PRODUCTION_YD3": _short(work.production_yd3) if derived.produces else None,
            "BALANCED_TO": derived.balanced_to and derived.balanced_to.name,
            "ANSWERS": answers_check(next(job_blocks([head])).notes),
            "CHECK": _check(derived) if activity.geometry == "hauling" else None,
        }
    )
    yield from (f"{_MARK}  {_notes(group)}" for group in groups)


def kept_lines(item: Kept, derived: Derived) -> Iterator[str]:
    """Yield a kept source's lines, moved on by what hinput has done to it.

    They then differ from its record only by what was done by hand, which is how hicnom finds that.
    """
    item = over_day(item, derived.workday)
    notes = next((block.notes for block in job_blocks(item.memory)), {})
    producer = derived.balanced_to
    words = {"BALANCED_TO": format_note("BALANCED_TO", producer.name) if producer else ""}
    with suppress(InputError, KeyError):  # damaged lines stay as they are
        for key in ("DERIVED_HOURS", "PRODUCTION_YD3") if item.times_hours != 1 else ():
            words[key] = format_note(key, job_number(notes, key) * item.times_hours)
    with suppress(InputError, KeyError):
        if item.times_hours != item.times_day:
            dba = job_number(notes, "DERIVED_DBA") + level(item.times_hours / item.times_day)
            words["DERIVED_DBA"] = format_note("DERIVED_DBA", round(dba, 2))
    with suppress(InputError, KeyError):
        if item.times_day != 1:
            day = format_note(
                "DAY_HOURS", job_number(notes, "DAY_HOURS", ANY, WORKDAY_HOURS) * item.times_day
            )
            words |= {"DAY_HOURS": "", "GEOMETRY": f"{format_note('GEOMETRY', notes['GEOMETRY'])} {day}"}
    return with_values(item.memory, words)


def _head(activity: Activity, basis: Options) -> dict[str, Any]:
    ending, usual = activity.ending, Options()
    return {
        "SOURCE": activity.name,
        "TYPE": activity.type,
        "MODEL": activity.model_number,
        "GEOMETRY": activity.geometry,
        "OUTLINE": "yes" if activity.outline else None,
        "CHOICE": "yes" if activity.has_choice else None,
        "HOURS": activity.hours,
        "PERCENT": activity.percent or None,
        "TYPED_FOR": activity.typed_for if activity.typed_for != basis.workday else None,
        "MACHINES": activity.count if activity.count > 1 else None,
        "VEHICLES": activity.vehicles_per_hour or None,
        **({"LOOP": ending.type, "RADIUS": ending.radius} if isinstance(ending, Loop) else {}),
        **({"STOP": ending.point, "BRAKING": ending.braking_from} if isinstance(ending, Stop) else {}),
        "TABLE": "1981" if getattr(activity.model, "from_1981", False) else None,
        "RULES": basis.method if basis.method != usual.method else None,
        "LENGTHS": basis.units if basis.units != usual.units else None,
        "DAY_HOURS": basis.workday if basis.workday != usual.workday else None,
    }


def _check(derived: Derived) -> str:
    """Return the checksum that lets a report trust a road's traffic without deriving the road again."""
    road = as_written(derived.source)
    assert isinstance(road, LineSource)
    return road_check(road, derived.work.hours, derived.work.vehicles_per_hour)


def _short(value: float) -> float:
    return float(f"{value:.10g}")


def _notes(values: Mapping[str, Any]) -> str:
    return " ".join(format_note(key, value, exact=True) for key, value in values.items() if value is not None)


def under_name(lines: tuple[str, ...], name: str) -> tuple[str, ...]:
    """Return one source's lines for a source of another name."""
    renamed = (_SOURCE.sub(lambda _: format_note("SOURCE", name), line, 1) for line in lines[:1])
    return (*renamed, *lines[1:])


def remembered(lines: Iterable[str]) -> Iterator[Remembered]:
    """Yield each source's job from the lines of a task file, in the order that the work was described."""
    for block in job_blocks(lines):
        entry = Remembered(block.name, block.lines, None, None, has_edited_answers(block.notes))
        with suppress(InputError, KeyError):
            entry = entry._replace(activity=_activity(block), work=_work(block.notes))
        yield entry


def _activity(block: JobBlock) -> Activity:
    notes, typed = block.notes, block.rows
    geometry: Any = read_word(notes["GEOMETRY"], "GEOMETRY", get_args(Geometry))
    if not typed or (len(typed) == 1) != (geometry == "point"):
        raise InputError("the rows do not suit the geometry")
    columns = list(_ROW.items())[: 4 if geometry == "area" else 3]
    hauling = geometry == "hauling"
    workday = job_number(notes, "DAY_HOURS", layout.WORKDAY, Options().workday)
    return Activity(
        name=block.name,
        type=notes["TYPE"],
        model_number=int(job_number(notes, "MODEL", _WHOLE)),
        model=_model(notes, Vehicle if hauling else Machine),
        geometry=geometry,
        outline="OUTLINE" in notes and geometry == "area",
        has_choice="CHOICE" in notes,
        hours=job_number(notes, "HOURS", HOURS),
        percent=job_number(notes, "PERCENT", layout.SHARE_OF_DAY, 0.0),
        typed_for=job_number(notes, "TYPED_FOR", layout.WORKDAY, workday),
        rows=tuple(tuple(job_number(row, key, allowed) for key, allowed in columns) for row in typed),
        count=int(job_number(notes, "MACHINES", MACHINES, 1)),
        speeds=tuple(job_number(row, "SPEED", models.SPEED) for row in typed[:-1] if hauling),
        vehicles_per_hour=job_number(notes, "VEHICLES", TRAFFIC, 0.0),
        ending=_ending(notes),
        basis=Options(
            read_word(notes.get("RULES", Options().method), "RULES", SOURCE_RULES),
            read_word(notes.get("LENGTHS", Options().units), "LENGTHS", tuple(FEET_PER_UNIT)),
            workday,
        ),
    )


def _model(notes: Mapping[str, str], kind: type[Machine] | type[Vehicle]) -> Model:
    names = [field.name for field in fields(kind) if field.name in _FIGURES and field.name.upper() in notes]
    values: dict[str, Any] = {name: job_number(notes, name.upper(), _FIGURES[name]) for name in names}
    values["description"] = notes.get("DESCRIPTION", "").strip("-")
    if "OCTAVES" in notes:
        values["spectrum"] = tuple(
            read_number(word, "OCTAVES", layout.LEVEL) for word in notes["OCTAVES"].split()
        )
    if "CLASS" in notes:
        values["source_class"] = read_word(notes["CLASS"], "CLASS", layout.WORD_NOTES["CLASS"])
    if "AVERAGE" in notes:
        values["is_average"] = True
    if "TABLE" in notes:
        values["from_1981"] = True
    try:
        return kind(**values)
    except TypeError:
        raise InputError("a figure of the model is missing") from None


def _ending(notes: Mapping[str, str]) -> Loop | Stop | None:
    if "LOOP" in notes:
        return Loop(int(job_number(notes, "LOOP", _WHOLE._replace(low=1))), job_number(notes, "RADIUS", ANY))
    if "STOP" in notes:
        return Stop(int(job_number(notes, "STOP", _WHOLE)), int(job_number(notes, "BRAKING", _WHOLE)))
    return None


def _work(notes: Mapping[str, str]) -> Work:
    anything = Range(0, 1e300)
    return Work(
        job_number(notes, "DERIVED_HOURS", anything),
        job_number(notes, "PRODUCTION_YD3", anything, 0.0),
        job_number(notes, "FLOW", anything, 0.0),
    )

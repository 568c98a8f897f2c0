"""Hold a task that a program built to the ranges that a file is held to."""

from collections.abc import Collection
from datetime import date

from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import Range
from hicnom_py.geometry.polygons import polygon_fault
from hicnom_py.task.dat import layout
from hicnom_py.task.dat.notes import read_hours
from hicnom_py.task.dat.records import Entry, Thing, entries
from hicnom_py.task.model import (
    FEET_PER_UNIT,
    GROUND_METHODS,
    MOST_SECTIONS,
    MOST_SEGMENTS,
    OCTAVES_HZ,
    PERIODS,
    PLACEMENTS,
    SOURCE_RULES,
    AreaSource,
    Barrier,
    Source,
    Task,
    named_sources,
    segment_count,
)
from hicnom_py.task.phases import PhaseTask, check_declared, check_phase


def check_ranges(task: Task) -> None:
    _check_word(task.units, FEET_PER_UNIT, "the units")
    if task.source_rules:
        _check_word(task.source_rules, SOURCE_RULES, "the source rules")
    if task.placement:
        _check_word(task.placement, PLACEMENTS, "the placement")
    sources = named_sources(task)
    segments = sum(segment_count(source) for _, source in sources)
    sections = sum(len(barrier.points[1:]) for barrier in task.barriers)
    _check_word(task.ground_method, GROUND_METHODS, "the ground method")
    for key, allowed in layout.NUMERIC_SETTINGS.items():
        if (value := getattr(task, key.lower())) is not None:
            _check(value, allowed, key.lower(), "the site")
    _check_entry(Entry(layout.LAST, [task.excess_attenuation]), "the site")
    _check_entry(Entry(layout.RECEIVER_COUNT, [len(task.receivers)]), "the site")
    for number, receiver in enumerate(task.receivers, 1):
        check_thing(receiver, f"receiver {number}")
    for name, source in sources:
        check_source_ranges(source, name)
    for number, barrier in enumerate(task.barriers, 1):
        check_thing(barrier, f"barrier {number}")
        if barrier.absorption is not None:
            if len(barrier.absorption) not in (1, len(OCTAVES_HZ)):
                raise InputError(f"expected 1 or 8 values for the absorption of barrier {number}")
            for coefficient in barrier.absorption:
                _check(coefficient, layout.FRACTION, "absorption", f"barrier {number}")
    _check_phases(task)
    _check(segments, Range(0, MOST_SEGMENTS, whole=True), "number of source segments", "the site")
    _check(sections, Range(0, MOST_SECTIONS, whole=True), "number of barrier sections", "the site")


def _check_phases(task: Task) -> None:
    for k, phase in enumerate(task.phases):
        if not all(day is None or type(day) is date for day in (phase.start, phase.end)):
            raise InputError(f"expected a datetime.date or None for the start and end of phase {phase.name}")
        check_phase(phase, task.phases[:k])
        _check_word(phase.period, PERIODS, f"the period of phase {phase.name}")
        if phase.workday is not None:
            _check(phase.workday, layout.WORKDAY, "workday", f"phase {phase.name}")
    if not isinstance(task, PhaseTask):
        things: list[Source | Barrier] = [*(source for _, source in named_sources(task)), *task.barriers]
        for note in dict.fromkeys(thing.phase for thing in things):
            check_declared(note, task.phases)


def check_source_ranges(source: Source, name: str = "") -> None:
    name = name or source.name
    check_thing(source, name)
    if isinstance(source, AreaSource) and source.shape:
        check_polygon(source, name)
    if source.spectrum is not None:
        if len(source.spectrum) != len(OCTAVES_HZ):
            raise InputError(
                f"expected 8 octave levels for the spectrum of {name}, found {len(source.spectrum)}"
            )
        for band in source.spectrum:
            _check(band, layout.LEVEL, "spectrum", name)


def check_polygon(area: AreaSource, name: str) -> None:
    name, first = name or "this area", area.points[0]
    for k, point in enumerate(area.points, 1):
        if point.width:
            raise InputError(
                f"expected a width of 0 at every corner of {name}, a polygon, found {point.width:g} at "
                f"corner {k}"
            )
        if point.level not in (0, first.level):
            raise InputError(
                f"expected the level of {name}, a polygon, on its first row alone, found "
                f"{point.level:g} at corner {k}"
            )
    if fault := polygon_fault(area.points):
        raise InputError(f"expected a simple polygon for {name}, but {fault}")


def check_thing(thing: Thing, name: str) -> None:
    for entry in entries(thing):
        _check_entry(entry, name)


def _check_entry(entry: Entry, name: str) -> None:
    for column, value in zip(entry.record.columns, entry.values, strict=True):
        _check(value, column.allowed, column.name.removeprefix("the "), name)
    for key, note in entry.notes.items():
        if key in layout.NUMERIC_NOTES:
            _check(note, layout.NUMERIC_NOTES[key], key.lower(), name)
        elif key == "HOURS":
            _check_hours(note, name)
        elif key in layout.WORD_NOTES:
            _check_word(note, layout.WORD_NOTES[key], f"the {key.lower()} of {name}")


def _check_hours(hours: float | str, name: str) -> None:
    if not isinstance(hours, str):
        _check(hours, layout.HOURS, "hours", name)
    elif not isinstance(read_hours(hours), str):
        raise InputError(
            f'expected a number, or a share such as "50%", for the hours of {name}, found {hours!r}'
        )


def _check(value: float, allowed: Range, what: str, name: str) -> None:
    if not allowed.holds(value):
        raise InputError(f"expected {allowed} for the {what} of {name}, but it comes to {value:.12g}")


def _check_word(word: str, choices: Collection[str], what: str) -> None:
    if word not in choices:
        raise InputError(f"expected {' or '.join(choices)} for {what}, found {word!r}")

"""A task as the text of a .DAT file, in the 1981 columns."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from hicnom_py.common.files import FileName
from hicnom_py.common.writing import write_text
from hicnom_py.task.assumptions import Assumption, is_stated
from hicnom_py.task.dat import assumed, layout
from hicnom_py.task.dat.lines import split_line
from hicnom_py.task.dat.paths import folder_of, names_a_file, path_from
from hicnom_py.task.dat.ranges import check_ranges
from hicnom_py.task.dat.reader import parse_document
from hicnom_py.task.dat.records import LISTS, Entry, entries
from hicnom_py.task.model import (
    AreaPoint,
    LinePoint,
    LineSource,
    Phase,
    PointSource,
    Source,
    Task,
    crs_named,
    named_sources,
)
from hicnom_py.task.stale import changed_since_read

# What would end a line or the file, or cannot be saved as text.
_BREAKS = re.compile("[\0\n\r\x1a\u2028\u2029\u200b\ufeff\ud800-\udfff]+")


def write_task(task: Task, path: FileName) -> None:
    """Write a task file that reads back with every number as it is. A different old file is kept as .BAK."""
    check_ranges(task)
    task = replace(task, assumptions=(*task.assumptions, *changed_since_read(task)))
    text = format_task(task, exact=True, folder=folder_of(path))
    parse_document(text, os.fspath(path))  # a title can be such that the file would not open
    write_text(path, text, backup=True)


def format_task(task: Task, *, exact: bool = False, folder: str = "") -> str:
    """``folder`` is where the file will be: by default, the current one."""
    return "".join(line + "\n" for line in _lines(task, exact, folder))


def _lines(task: Task, exact: bool, folder: str) -> Iterator[str]:
    yield _one_line(task.title)
    for field, count in LISTS.items():
        things = getattr(task, field)
        yield format_entry(Entry(count, [len(things)]))
        yield from (format_entry(entry, exact=exact) for thing in things for entry in entries(thing))
    yield format_numbers(layout.LAST, [task.excess_attenuation], exact=exact) + layout.LAST.label
    usual = setting_notes(Task(), folder)
    yield from (note for key, note in setting_notes(task, folder).items() if note != usual[key])
    yield from map(phase_line, task.phases)
    yield from caution_lines(task)
    yield from map(assumed_line, task.assumptions)


def setting_notes(task: Task, folder: str) -> dict[str, str]:
    """Return each setting as KEY=value, or "" if it is not stated."""
    values: dict[str, str | float | None] = {
        "METHOD": task.method,
        "SOURCE_RULES": task.source_rules,
        "UNITS": task.units,
        "WORKDAY": task.workday,
        "CRS": crs_named(_one_line(task.crs)),
        **{key: getattr(task, key.lower()) for key in (*layout.SITE_SETTINGS, *layout.STUDY_SETTINGS)},
    }
    if names_a_file(task.criteria):
        values["CRITERIA"] = path_from(folder, task.criteria)
    values |= {key: path_from(folder, path) for key in layout.LAYERS if (path := getattr(task, key.lower()))}
    return {
        key: format_note(key, value, exact=True) if value is not None and is_stated(value) else ""
        for key, value in values.items()
    }


def phase_line(phase: Phase) -> str:
    notes = [format_note("PHASE", _source_name(phase.name))]
    if is_stated(phase.period):
        notes.append(f"PERIOD={phase.period}")
    if phase.workday is not None:
        notes.append(format_note("WORKDAY", phase.workday, exact=True))
    if phase.start is not None:
        notes += [f"FROM={phase.start}", f"TO={phase.end}"]
    if phase.days:
        notes.append(format_note("DAYS", phase.days))
    return "  ".join(notes)


def caution_lines(task: Task) -> Iterator[str]:
    names = {name for name, _ in named_sources(task)}
    for name, doubt in task.cautions:
        if name in names and _source_name(name):
            yield f"{layout.CAUTION_MARK}{_source_name(name)}: {_one_line(doubt)}".rstrip()


def assumed_line(assumption: Assumption) -> str:
    notes = assumed.assumed_notes(assumption).items()
    return assumed.MARK + " ".join(
        format_note(key, _one_line(value) if isinstance(value, str) else value) for key, value in notes
    )


def _one_line(text: str) -> str:
    return _BREAKS.sub(" ", text).replace("\u00a0", " ").strip()


def _source_name(name: str) -> str:
    return " ".join(_one_line(name).split())


def format_entry(entry: Entry, *, exact: bool = False) -> str:
    """With ``exact``, a number keeps any digits that its field would round away."""
    text = format_numbers(entry.record, entry.values, exact=exact)
    if label := entry.record.label or _name_field(_source_name(entry.name)):
        text += layout.LABEL_GAP + label
    for key, value in entry.notes.items():
        value = _one_line(value) if isinstance(value, str) else value
        text += "" if value == "" else "  " + format_note(key, value, exact=exact)
    return text


def _name_field(name: str) -> str:
    """Set a name as in 1981: the type in 12 columns, then its running number.

    A name that could be taken for numbers, a note or a comment goes in quotes instead.
    """
    kind, _, number = name.rpartition(" ")
    field = f"{kind:<12} {number:>2}" if kind and number.isdigit() else name
    doubtful = re.search(r"""^\W|[="\u201c\u201d\u201e]|LMAX""", name, re.IGNORECASE)
    return _quoted(name) if doubtful or split_line(0, f"0{layout.LABEL_GAP}{field}").name != name else field


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def format_numbers(record: layout.Record, values: Sequence[float], *, exact: bool = False) -> str:
    """Right-justify each number in its field, widening the field rather than letting two touch."""
    text = ""
    for column, value in zip(record.columns, values, strict=True):
        word = _number(column, value)
        word = repr(float(value)) if exact and float(word) != value else word
        text += ((" " if text else "") + word).rjust(column.width)
    return text


def as_written(source: Source) -> Source:
    """Return a source with its numbers rounded as a task file has them."""
    head, *rows = (
        [
            float(_number(column, value))
            for column, value in zip(entry.record.columns, entry.values, strict=True)
        ]
        for entry in entries(source)
    )
    if isinstance(source, PointSource):
        x, y, z, level, frequency = head
        return replace(source, x=x, y=y, z=z, level=level, frequency=frequency)
    if isinstance(source, LineSource):
        return replace(source, frequency=head[1], points=tuple(LinePoint(*row) for row in rows))
    return replace(source, frequency=head[1], points=tuple(AreaPoint(*row) for row in rows))


def _number(column: layout.Column, value: float) -> str:
    if not column.decimals:
        return f"{value:.10g}"
    if column.name == "density" and 0 < float(f"{value:.3E}") < 0.0001:
        return f"{value:.3E}"
    return f"{value:z.{column.decimals}f}"


def format_note(key: str, value: str | float | tuple[float, ...], *, exact: bool = False) -> str:
    def number(figure: float) -> str:
        word = f"{figure:z.10g}"
        return repr(float(figure)) if exact and float(word) != figure else word

    if isinstance(value, tuple):
        value = " ".join(map(number, value))
    if not isinstance(value, str):
        return f"{key}={number(value)}"
    bare = all(letter.isalnum() or letter in "-_.:/%" for letter in value)
    return f"{key}={value if bare else _quoted(value)}"

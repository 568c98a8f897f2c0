"""Put a changed task into the text of its file. Every line that says the same as before stays as it is."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from hicnom_py.common.errors import InputError
from hicnom_py.task.dat import layout
from hicnom_py.task.dat.assumed import assumption_on
from hicnom_py.task.dat.lines import read_notes, split_line
from hicnom_py.task.dat.paths import folder_of
from hicnom_py.task.dat.reader import Document, cautions_in, parse_document
from hicnom_py.task.dat.records import LISTS, Entry, entries
from hicnom_py.task.dat.writer import (
    assumed_line,
    caution_lines,
    format_entry,
    format_note,
    format_numbers,
    phase_line,
    setting_notes,
)
from hicnom_py.task.model import Task

# Under a list's field name: each thing's position in the document's list, or None if it is new.
Origins = Mapping[str, Sequence[int | None]]


class _Written(NamedTuple):
    """A record's line, what it says, and the comments and blank lines above it."""

    above: list[str]
    text: str
    entry: Entry


def revised_text(
    document: Document, task: Task, origins: Origins | None = None, file: str | None = None
) -> str:
    """Return the document's text, changed to say ``task``. A list with no ``origins`` keeps its order.

    ``file`` is where the text will be kept, if not where it came from. The paths of layers start from there.
    """
    old, file = document.task, file or document.file
    lines = [*document.lines[: document.title_line]]
    if task.title != old.title:
        lines[-1] = task.title
    starts = [document.title_line, *document.record_lines]
    spans = zip(starts, document.record_lines, strict=False)

    def take(entry: Entry) -> _Written:
        start, end = next(spans)
        return _Written(document.lines[start : end - 1], document.lines[end - 1], entry)

    counts, blocks, kept = {}, {}, {}
    for field, count in LISTS.items():
        counts[field] = take(Entry(count, [len(getattr(old, field))]))
        blocks[field] = [[take(entry) for entry in entries(thing)] for thing in getattr(old, field)]
        kept[field] = (origins or {}).get(field, range(len(getattr(task, field))))
    remarks = dict(pair for field in LISTS for pair in _loose_remarks(blocks[field], kept[field]))
    for field, count in LISTS.items():
        things = [list(entries(thing)) for thing in getattr(task, field)]
        lines += _revised([counts[field]], [Entry(count, [len(things)])])
        lines += _revised_list(blocks[field], things, kept[field], remarks)
    last = take(Entry(layout.LAST, [old.excess_attenuation]))
    lines += _revised([last], [Entry(layout.LAST, [task.excess_attenuation])])
    lines += _revised_settings(
        document.lines[starts[-1] :],
        setting_notes(old, folder_of(document.file)),
        setting_notes(task, folder_of(file)),
        old,
        task,
    )
    lines = _revised_assumptions(_revised_cautions(lines, old, task), old, task)
    text = "".join(line + "\n" for line in lines)
    _check_reads_back(text, task, file)
    return text


def _loose_remarks(
    blocks: list[list[_Written]], origins: Sequence[int | None]
) -> Iterator[tuple[str, list[str]]]:
    """Yield the name and remarks of each source that leaves a list. In a new shape, it joins another."""
    for k in set(range(len(blocks))).difference(origins):
        if name := blocks[k][0].entry.name:
            yield name, [remark for _, text, entry in blocks[k] if (remark := _remark(text, entry.record))]


def _revised_list(
    blocks: list[list[_Written]],
    things: list[list[Entry]],
    origins: Sequence[int | None],
    remarks: Mapping[str, list[str]],
) -> Iterator[str]:
    """A comment on a line of its own outlives the thing below it, since it may be about others too."""
    gone = sorted(set(range(len(blocks))).difference(origins), reverse=True)
    for thing, origin in zip(things, origins, strict=True):
        while gone and (origin is None or gone[-1] < origin):
            yield from _revised(blocks[gone.pop()], [])
        if origin is None:
            yield from remarks.get(thing[0].name, ())
        yield from _revised([] if origin is None else blocks[origin], thing)
    for k in reversed(gone):
        yield from _revised(blocks[k], [])


def _revised(block: list[_Written], wanted: list[Entry]) -> Iterator[str]:
    """Yield one thing's lines. If its points are not as many as before, each is known by its X and Y."""
    if not (block and wanted):
        yield from (line for written in block for line in written.above)
        yield from (format_entry(entry, exact=True) for entry in wanted)
        return
    partners: list[int | None] = list(range(len(wanted)))
    if len(block) != len(wanted):
        places = {tuple(written.entry.values[:2]): k for k, written in reversed(list(enumerate(block))) if k}
        partners = [0, *(places.pop(tuple(entry.values[:2]), None) for entry in wanted[1:])]
    for k, entry in zip(partners, wanted, strict=True):
        yield from () if k is None else block[k].above
        yield format_entry(entry, exact=True) if k is None else _revised_line(block[k], entry)
    for k in sorted(set(range(len(block))).difference(partners)):
        yield from block[k].above
        yield from filter(None, [_remark(block[k].text, block[k].entry.record)])


def _revised_line(written: _Written, entry: Entry) -> str:
    _, text, was = written
    has_empty_note = len(_meaning(text)[1]) > len(was.notes) and was.notes != entry.notes
    if was.name != entry.name or not was.notes.items() <= entry.notes.items() or has_empty_note:
        return f"{format_entry(entry, exact=True)}  {_remark(text, entry.record)}".rstrip()
    if added := [
        format_note(key, entry.notes[key], exact=True) for key in entry.notes if key not in was.notes
    ]:
        end = _comment_start(text)
        text = "  ".join([text[:end].rstrip(" ,;\t"), *added, text[end:]]).rstrip()
    if tuple(was.values) == tuple(entry.values):
        return text
    rest = text[len(split_line(0, text).figures) :]
    if rest[:1] in ",;\t" or entry.record.named:
        rest = layout.LABEL_GAP + rest.lstrip(" ,;\t")
    return (format_numbers(entry.record, entry.values, exact=True) + rest).rstrip()


def _remark(text: str, record: layout.Record) -> str:
    """Return, as a comment, all that a line says to people alone."""
    line, comment = split_line(0, text), text[_comment_start(text) :]
    stray = "" if record.named else line.after_label if record.label else line.label
    return f"# {stray} {comment}".rstrip() if stray else comment


def _comment_start(text: str) -> int:
    """A # may also stand in a name. The comment starts at the first that the line can do without."""
    whole = _meaning(text)
    for mark in re.finditer("#", text):
        with suppress(InputError):
            if _meaning(text[: mark.start()]) == whole:
                return mark.start()
    return len(text)


def _meaning(text: str) -> tuple[str, dict[str, str]]:
    line = split_line(0, text)
    return line.label, read_notes(line, layout.KEYS, "")


def _revised_settings(
    tail: list[str], before: dict[str, str], after: dict[str, str], old: Task, task: Task
) -> list[str]:
    """Return the lines below the last record. A new setting goes below the others."""
    changed = {key: note for key, note in after.items() if note != before[key]}
    added = {phase.name: phase for phase in task.phases}
    declared = iter([(phase, added.pop(phase.name, None)) for phase in old.phases])
    lines: list[str] = []
    end = 0
    for text in tail:
        if split_line(0, text).is_setting:
            notes, end = _meaning(text)[1], len(lines) + 1
            if "PHASE" in notes:
                was, phase = next(declared)
                if not phase or phase_line(phase) != phase_line(was):
                    text = f"{phase_line(phase) if phase else ''}  {text[_comment_start(text) :]}".strip()
            elif notes.keys() & changed.keys():
                words = [changed.get(key, format_note(key, value)) for key, value in notes.items()]
                changed |= dict.fromkeys(notes.keys() & changed.keys(), "")  # CONFIRMED may be repeated
                text = "  ".join(filter(None, [*words, text[_comment_start(text) :]]))
            if not text:
                end -= 1
                continue
        lines.append(text)
    return [*lines[:end], *filter(None, changed.values()), *map(phase_line, added.values()), *lines[end:]]


def _revised_cautions(lines: list[str], old: Task, task: Task) -> list[str]:
    wanted = Counter(task.cautions)
    if wanted == Counter(old.cautions):
        return lines
    kept = lines[:1]
    for text in lines[1:]:
        found = list(cautions_in("\n" + text, old)) if text.lstrip().startswith("#") else []
        if not found or wanted[found[0]] > 0:
            kept.append(text)
            wanted.subtract(found)
    return [*kept, *caution_lines(replace(task, cautions=tuple(wanted.elements())))]


def _revised_assumptions(lines: list[str], old: Task, task: Task) -> list[str]:
    """Drop the lines of those that are gone, and add the new. One that reading makes needs no line."""
    gone = set(old.assumptions).difference(task.assumptions)
    kept = [lines[0], *(text for text in lines[1:] if not gone or assumption_on(text) not in gone)]
    return [*kept, *(assumed_line(each) for each in task.assumptions if each not in old.assumptions)]


def _check_reads_back(text: str, task: Task, file: str) -> None:
    """A file that said something else would be a silent wrong answer."""
    with suppress(InputError):
        if replace(parse_document(text, file).task, cautions=()) == replace(task, cautions=()):
            return
    raise InputError("cannot change it so that it reads back as meant, so it is left as it was", file=file)

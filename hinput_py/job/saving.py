"""A job as the text of its task file: a new one, or the one that it was opened from."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from hicnom_py.task import AreaSource, LineSource, PointSource, Task
from hicnom_py.task.dat.editing import revised_text
from hicnom_py.task.dat.paths import folder_of
from hicnom_py.task.dat.reader import Document, parse_document
from hicnom_py.task.dat.writer import as_written, format_task
from hicnom_py.task.model import named_sources
from hinput_py.job.build import Derived, build, derive_all, in_file_order
from hinput_py.job.memory import HEADING, is_memory, kept_lines, memory_lines
from hinput_py.job.model import Job, Kept
from hinput_py.job.opening import Opened

_KINDS = {"point_sources": PointSource, "line_sources": LineSource, "area_sources": AreaSource}


def job_text(job: Job, opened: Opened | None, file: str = "-") -> str:
    """``file`` is where the text will be kept, or "-" for a pipe."""
    results = derive_all(job)
    memory = _memory(job, results)
    if not opened:
        return format_task(build(job), folder=folder_of(file)) + memory
    lines = _revised(job, results, opened, file).split("\n")[:-1]
    if memory == _memory(opened.job, derive_all(opened.job)):
        return "".join(line + "\n" for line in lines)
    title = opened.document.title_line
    return "".join(line + "\n" for k, line in enumerate(lines) if k < title or not is_memory(line)) + memory


def _memory(job: Job, results: Sequence[Derived]) -> str:
    def lines() -> Iterator[str]:
        for item, derived in zip(job.activities, results, strict=True):
            if isinstance(item, Kept):
                yield from kept_lines(item, derived)
            else:
                yield from memory_lines(item, derived, job.options_for(item))

    text = "".join(line + "\n" for line in lines())
    return text and f"{HEADING}\n{text}"


def _revised(job: Job, results: Sequence[Derived], opened: Opened, file: str) -> str:
    old, task = opened.document.task, build(job)
    if task.method == old.method and task.source_rules == build(opened.job).source_rules:
        task = replace(task, source_rules=old.source_rules)  # even if it was changed or deleted by hand
    origins = {"receivers": job.receiver_origins, "barriers": job.barrier_origins}
    pairs = in_file_order(job.activities, results)
    for field, kind in _KINDS.items():
        mine = [(item, derived.source) for item, derived in pairs if isinstance(derived.source, kind)]
        sources = tuple(source if isinstance(item, Kept) else as_written(source) for item, source in mine)
        task = replace(task, **{field: sources})  # type: ignore[arg-type]
        positions = _positions(old, kind)
        origins[field] = tuple(positions.get(item.origin) for item, _ in mine)
    if job == opened.job:
        return revised_text(opened.document, replace(task, assumptions=old.assumptions), origins, file)
    return revised_text(_less_remembered_hours(opened.document), task, origins, file)


def _less_remembered_hours(document: Document) -> Document:
    """Return a document whose sources have only the HOURS on their own lines, so that all get theirs."""
    title = document.title_line
    lines = (line for k, line in enumerate(document.lines) if k < title or not is_memory(line))
    bare = parse_document("".join(line + "\n" for line in lines), document.file).task
    return replace(document, task=replace(bare, assumptions=document.task.assumptions))


def _positions(task: Task, kind: type) -> dict[int | None, int]:
    """Return where each source of one kind stands in its own list, under its place among all the sources."""
    origins = (k for k, (_, source) in enumerate(named_sources(task)) if isinstance(source, kind))
    return {origin: position for position, origin in enumerate(origins)}

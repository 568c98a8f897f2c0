"""The flags and messages that the commands on a task file have in common."""

import argparse
import os
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from hicnom_py.common.files import refuse_overwrite
from hicnom_py.common.text import capped
from hicnom_py.runtime.console import DONE, INCOMPLETE, number_flag, tell, warn
from hicnom_py.task.dat.layout import NUMERIC_NOTES
from hicnom_py.task.dat.reader import Document, read_document
from hicnom_py.task.doubts import Doubt
from hicnom_py.task.methods import METHODS
from hicnom_py.task.model import Task, receiver_label
from hicnom_py.task.phases import phase_name
from hicnom_py.task.remarks import in_phases

if TYPE_CHECKING:
    from hicnom_py.assessment.criteria import Criteria

_MOST_MESSAGES = 50


def add_file_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a task file, or - for standard input")


def add_method_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--method", type=str.lower, choices=METHODS, help="the default is the file's, else 1981"
    )


def add_phase_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--phase", metavar="NAME", help='one phase only, or "A + B" for two that overlap')


def open_task(name: str) -> Document:
    document = read_document(name)
    warn_of(document.warnings)
    return document


def open_criteria(arguments: argparse.Namespace) -> "Criteria":
    from hicnom_py.assessment.criteria import chosen_criteria

    if (
        arguments.criteria
        and (output := getattr(arguments, "output", None))
        and os.path.isfile(arguments.criteria)
    ):
        refuse_overwrite(output, arguments.criteria)
    return chosen_criteria(arguments.limit, arguments.criteria)


def file_doubts(document: Document) -> list[Doubt]:
    """Return the doubts about a file's text, to stand beside verdicts. They leave out its folders."""
    name = os.path.basename(document.file)
    return [Doubt(text.replace(document.file, name, 1)) for text in document.doubts]


def warn_of(messages: Iterable[str]) -> None:
    for message in capped(list(messages), _MOST_MESSAGES, "there are {:,} more warnings".format):
        warn(message)


def name_problems(tasks: Sequence[Task], problems: Sequence[Sequence[str | None]]) -> int:
    """Name each receiver that has no level in some of these phases, and return the exit status."""
    found: dict[tuple[int, str], list[Task]] = {}
    for task, own in zip(tasks, problems, strict=True):
        if len(tasks) > 1 and len(own) > 1 and own[0] and len(set(own)) == 1:
            tell(f"hicnom: no receiver has a level in phase {phase_name(task)}: {own[0]}")
            continue
        for k, problem in enumerate(own):
            if problem:
                found.setdefault((k, problem), []).append(task)
    for (k, problem), some in sorted(found.items()):
        tell(
            f"hicnom: receiver {receiver_label(tasks[0], k)} has no level{in_phases(some, tasks)}: {problem}"
        )
    return INCOMPLETE if any(map(any, problems)) else DONE


def name_unjudged(sentences: Sequence[str]) -> int:
    """Say where the criteria give no verdict, and return the exit status."""
    for sentence in sentences:
        tell(f"hicnom: {sentence}")
    return INCOMPLETE if sentences else DONE


def add_limit_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_mutually_exclusive_group()
    group.add_argument(
        "--limit",
        metavar="DBA",
        type=number_flag(NUMERIC_NOTES["LIMIT"]),
        help="the highest Leq allowed at each receiver that has no LIMIT note",
    )
    group.add_argument(
        "--criteria",
        metavar="NAME",
        help="take those limits from fta (FTA's 8-hour guidelines, by USE and PERIOD), ambient+N, increase+N "
        "or FILE.csv; or one of FTA's levels for all: residential-day, residential-night, commercial, "
        "industrial",
    )

"""The flags and messages that the commands on a task file have in common."""

import argparse
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from hicnom_py.common.text import capped
from hicnom_py.runtime.console import DONE, INCOMPLETE, number_flag, tell, warn
from hicnom_py.task.dat.layout import NUMERIC_NOTES, WORKDAY
from hicnom_py.task.dat.reader import Document, read_document
from hicnom_py.task.methods import METHODS
from hicnom_py.task.model import NEAREST, SPREAD, Task, named_sources, receiver_label
from hicnom_py.task.phases import phase_name
from hicnom_py.task.remarks import in_phases
from hicnom_py.task.subsources import sounding

if TYPE_CHECKING:
    from hicnom_py.acoustics.readings import OtherReading
    from hicnom_py.assessment.criteria import Criteria
    from hicnom_py.assessment.study import Study

_MOST_MESSAGES = 50


def add_file_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a task file, or - for standard input")


def add_method_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--method", type=str.lower, choices=METHODS, help="the default is the file's, else 1981"
    )


def add_phase_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--phase", metavar="NAME", help='one phase only, or "A + B" for two that overlap')


def add_placement_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_mutually_exclusive_group()
    for placement, meaning in (
        (NEAREST, "stand each machine at its loudest place for each receiver, for all its hours"),
        (
            SPREAD,
            "spread each machine over its line or area; the default, unless the file's PLACEMENT says "
            "otherwise",
        ),
    ):
        group.add_argument(
            f"--{placement}", dest="placement", action="store_const", const=placement, help=meaning
        )


def add_hours_flag(parser: argparse.ArgumentParser, meaning: str) -> None:
    parser.add_argument(
        "--hours",
        dest="limit_hours",
        metavar="T",
        type=number_flag(WORKDAY),
        help=f"{meaning}; the default is the file's LIMIT_HOURS, else the working day",
    )


def add_strict_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--strict", action="store_true", help="give status 1 if a verdict is in doubt or missing"
    )


def open_task(name: str) -> Document:
    document = read_document(name)
    warn_of(document.warnings)
    return document


def with_flags(task: Task, arguments: argparse.Namespace) -> Task:
    """Return a task with the flags that take the place of its settings."""
    flags = {name: getattr(arguments, name, None) for name in ("placement", "limit_hours")}
    return replace(task, **{name: value for name, value in flags.items() if value is not None})


def open_criteria(arguments: argparse.Namespace, task: Task) -> "Criteria":
    from hicnom_py.assessment.criteria import chosen_criteria

    return chosen_criteria(arguments.limit, arguments.criteria, task)


def open_study(document: Document, arguments: argparse.Namespace) -> "Study":
    from hicnom_py.assessment.study import Study

    task = with_flags(document.task, arguments)
    return Study(task, open_criteria(arguments, task), method=arguments.method, phase=arguments.phase)


def tell_assumptions(readings: Iterable["OtherReading"]) -> None:
    """Tell, on standard error, of the assumptions that could raise a level.

    JSON and the report have them all.
    """
    sentences = dict.fromkeys(reading.assumption.sentence for reading in readings if reading.moves_levels)
    for sentence in capped(list(sentences), _MOST_MESSAGES, "there are {:,} more".format):
        tell(f"assumed: {sentence}")


def study_status(study: "Study") -> int:
    """Name the receivers that have no level or no verdict, and return the exit status."""
    status = name_problems(study.tasks, [levels.problems for levels in study.levels])
    return status | name_unjudged(study.unjudged)


def strict_status(status: int, settled: bool, arguments: argparse.Namespace) -> int:
    if arguments.strict and status == DONE and not settled:
        tell("hicnom: a verdict is in doubt or missing, which --strict does not allow")
        return INCOMPLETE
    return status


def warn_of(messages: Iterable[str]) -> None:
    for message in capped(list(messages), _MOST_MESSAGES, "there are {:,} more warnings".format):
        warn(message)


def name_problems(tasks: Sequence[Task], problems: Sequence[Sequence[str | None]]) -> int:
    """Name each receiver that has no level in some of these phases, and return the exit status.

    A phase in which nothing works yet is only remarked on, so long as some other phase has work.
    """
    found: dict[tuple[int, str], list[Task]] = {}
    working, status = [any(sounding(source) for _, source in named_sources(task)) for task in tasks], DONE
    for task, own, works in zip(tasks, problems, working, strict=True):
        if any(working) and not works:
            tell(f"hicnom: no source works in phase {phase_name(task)}, so it has no levels")
            continue
        status = INCOMPLETE if any(own) else status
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
    return status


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
    add_hours_flag(parser, "judge the loudest T hours, unless the criteria give their own")

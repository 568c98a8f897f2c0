"""``hicnom FILE``: the Leq at each receiver, and its components."""

import argparse
import os
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

from hicnom_py.commands.shared import (
    add_method_flag,
    add_phase_flag,
    add_placement_flags,
    name_problems,
    open_task,
    tell_assumptions,
    warn_of,
    with_flags,
)
from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import Range
from hicnom_py.common.quoting import unquoted
from hicnom_py.common.text import decode, listed
from hicnom_py.common.writing import check_writable
from hicnom_py.output.formats import add_format_flag
from hicnom_py.runtime.console import number_flag, tell
from hicnom_py.task.model import MOST_RECEIVERS, NEAREST
from hicnom_py.task.phases import phase_name, phase_tasks
from hicnom_py.task.remarks import said_once

if TYPE_CHECKING:
    from hicnom_py.acoustics.levels import Levels


def add_arguments(parser: argparse.ArgumentParser) -> None:
    meaning = "a task file, or - for standard input; asked for if it is left out"
    parser.add_argument("file", metavar="FILE", nargs="?", help=meaning)
    add_method_flag(parser)
    add_phase_flag(parser)
    add_placement_flags(parser)
    add_format_flag(parser)
    parser.add_argument("--summary", action="store_true", help="leave out the component tables")
    why = parser.add_argument_group("seeing why, by the iso9613 method")
    why.add_argument(
        "--terms", action="store_true", help="give divergence, air, ground and screening by band"
    )
    why.add_argument("--section", metavar="OUT.png", help="draw the section to a receiver, as .png or .svg")
    why.add_argument(
        "--receiver",
        metavar="N",
        type=number_flag(Range(1, MOST_RECEIVERS, whole=True)),
        help="the one to explain; the default is all for --terms, and the loudest for --section",
    )
    why.add_argument("--source", metavar="NAME", help="where the section starts; the default is the loudest")


def run(arguments: argparse.Namespace) -> int:
    _check_flags(arguments)
    task = with_flags(open_task(arguments.file or _ask_file_name(arguments.format)).task, arguments)
    if task.placement == NEAREST and (arguments.terms or arguments.section):
        raise InputError(
            "--terms and --section explain the work spread over its place, not at its nearest; add --spread"
        )
    if (arguments.receiver or 0) > len(task.receivers):
        raise InputError(
            f"expected a --receiver of at most {len(task.receivers)}, found {arguments.receiver:g}"
        )

    from hicnom_py.acoustics.levels import chosen_method, phase_levels
    from hicnom_py.output.text.levels import print_levels

    tasks = phase_tasks(task, arguments.phase)
    phases = phase_levels(tasks, chosen_method(task, arguments.method))
    by_phase = bool(task.phases) and arguments.phase is None
    chosen = [int(arguments.receiver) - 1] if arguments.receiver else range(len(task.receivers))
    if arguments.section:
        _draw_section(phases, chosen, arguments)
    if arguments.terms:
        from hicnom_py.acoustics.terms import band_model
        from hicnom_py.output.text.terms import print_terms

        band_model(phases[0], "--terms")
        print_terms(phases, arguments.format, chosen, by_phase=by_phase)
    else:
        print_levels(phases, arguments.format, summary=arguments.summary, by_phase=by_phase)
    sys.stdout.flush()
    warn_of(dict.fromkeys(said_once(tasks, [levels.doubts for levels in phases]).values()))
    if arguments.format != "json":
        tell_assumptions(reading for levels in phases for reading in levels.readings)
    return name_problems(tasks, [levels.problems for levels in phases])


def _check_flags(arguments: argparse.Namespace) -> None:
    if arguments.section is not None:
        if not arguments.section.lower().endswith((".png", ".svg")):
            raise InputError(
                "expected a name that ends in .png or .svg for --section", file=arguments.section
            )
        check_writable(arguments.section)
    elif arguments.source is not None:
        raise InputError("--source goes with --section")
    elif arguments.receiver and not arguments.terms:
        raise InputError("--receiver goes with --terms or --section")


def _draw_section(
    phases: Sequence["Levels"], receivers: Sequence[int], arguments: argparse.Namespace
) -> None:
    from hicnom_py.output.figures.section import write_section

    if phases[1:]:
        raise InputError(
            f"expected --phase with --section; the phases are {listed([phase_name(p.task) for p in phases])}"
        )
    if not receivers:
        raise InputError("expected a receiver for --section, found none")
    leq = phases[0].leq
    loudest = max(receivers, key=lambda k: (leq[k] is not None, leq[k] or 0.0))
    subject = write_section(phases[0], loudest, arguments.source, arguments.section)
    tell(f"Wrote {arguments.section}: the section {subject}.")


def _ask_file_name(form: str) -> str:
    print("FILE NAME - FILNAM.DAT", file=sys.stdout if form == "text" else sys.stderr, flush=True)
    typed = sys.stdin.buffer.readline(4096) if sys.stdin else b""
    # A POSIX file's name is bytes, which need not be text in any encoding.
    exact = os.name == "posix" and os.path.exists(typed.strip())
    name = os.fsdecode(typed.strip()) if exact else unquoted(decode(typed))
    if not name:
        raise InputError("expected the name of a task file, found nothing")
    return name

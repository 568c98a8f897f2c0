"""``hicnom vibration``: ground vibration against the limits for damage and annoyance."""

import argparse
import sys
from collections.abc import Iterator, Sequence

from hicnom_py.assessment.vibration import rules
from hicnom_py.assessment.vibration.verdicts import Vibration, phase_vibrations, unassessed, unassessed_note
from hicnom_py.commands import shared
from hicnom_py.output.formats import add_format_flag
from hicnom_py.output.text.vibration import print_vibration
from hicnom_py.output.vibration_tables import least_margins, single_phases
from hicnom_py.runtime.console import DONE, INCOMPLETE, OVER_LIMIT, number_flag, tell
from hicnom_py.task.model import receiver_label
from hicnom_py.task.phases import phase_name


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_file_argument(parser)
    parser.add_argument(
        "--exponent",
        metavar="N",
        type=number_flag(rules.EXPONENT),
        default=rules.FTA_EXPONENT,
        help="how fast vibration falls with distance: FTA's 1.5 (the default), or Caltrans's 1.1, "
        "which runs from 1.4 in soft soil to 1.0 in hard rock",
    )
    parser.add_argument(
        "--events",
        type=str.lower,
        choices=rules.EVENTS,
        default=rules.EVENTS[0],
        help="for the annoyance limits: over 70 a day (the default), 30 to 70, or under 30",
    )
    shared.add_phase_flag(parser)
    shared.add_strict_flag(parser)
    add_format_flag(parser)


def run(arguments: argparse.Namespace) -> int:
    task = shared.open_task(arguments.file).task
    results = phase_vibrations(task, arguments.exponent, arguments.events, arguments.phase)
    print_vibration(results, arguments.format, phased=bool(task.phases) and arguments.phase is None)
    sys.stdout.flush()
    results = single_phases(results)
    shared.warn_of(_warnings(results))
    status = DONE
    for problem in _problems(results):
        tell(f"hicnom: {problem}")
        status = INCOMPLETE
    receivers = range(len(task.receivers))
    doubtful = any(result.not_assessed or any(map(result.doubts_at, receivers)) for result in results)
    status = OVER_LIMIT if (least_margins(results) < 0).any() else status
    return shared.strict_status(status, bool(receivers) and not doubtful, arguments)


def _warnings(results: Sequence[Vibration]) -> Iterator[str]:
    """Yield each doubt once, and then all the machines that are left out, whatever their phases."""
    yield from dict.fromkeys(text for result in results for text in result.warnings if text != result.note)
    yield from filter(None, [unassessed_note(unassessed(results))])


def _problems(results: Sequence[Vibration]) -> Iterator[str]:
    for result in results:
        where = f" in phase {phase_name(result.task)}" if phase_name(result.task) else ""
        if result.problem and not result.not_assessed and any(other.machines for other in results):
            continue  # nothing works in this phase yet
        if result.problem:
            yield f"no vibration is assessed{where}: {result.problem}"
            continue
        for k in (~result.judged).nonzero()[0].tolist():
            yield f"receiver {receiver_label(result.task, k)} is not judged{where}: {result.problem_at(k)}"

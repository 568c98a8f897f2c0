"""``hicnom barrier``: the least wall that meets the limits."""

import argparse
import sys

from hicnom_py.commands import shared
from hicnom_py.common.numbers import Range
from hicnom_py.common.writing import check_writable, write_text
from hicnom_py.mitigation.shapes import SHAPES
from hicnom_py.output.formats import print_passages
from hicnom_py.runtime.console import OVER_LIMIT, number_flag, tell
from hicnom_py.task.dat.editing import revised_text
from hicnom_py.task.methods import METHODS, methods_with

_MAX_HEIGHT = {"feet": 30.0, "metres": 9.0}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_file_argument(parser)
    parser.add_argument("--output", metavar="NEW.DAT", required=True, help="the task file to write")
    shared.add_limit_flags(parser)
    shared.add_phase_flag(parser)
    shared.add_placement_flags(parser)
    shared.add_strict_flag(parser)
    parser.add_argument(
        "--method",
        type=str.lower,
        choices=methods_with("designs_barriers"),
        help="the default is corrected, unless the file says iso9613",
    )
    parser.add_argument(
        "--max-height",
        metavar="H",
        type=number_flag(Range(0, 1000, above=True)),
        help="the greatest height above each barrier's GROUND; the default is 30 ft, or 9 m",
    )
    parser.add_argument(
        "--min-height",
        metavar="H",
        type=number_flag(Range(0, 1000)),
        default=0.0,
        help="the least height anywhere",
    )
    shapes = "; ".join(f"{name}: {meaning}" for name, meaning in SHAPES.items())
    parser.add_argument(
        "--shape", type=str.lower, choices=SHAPES, default="sloped", help=f"{shapes} (default: sloped)"
    )
    parser.add_argument(
        "--margin",
        metavar="DB",
        type=number_flag(Range(0, 50)),
        default=0.0,
        help="stay this far under every limit",
    )


def run(arguments: argparse.Namespace) -> int:
    check_writable(arguments.output)
    document = shared.open_task(arguments.file)
    task = shared.with_flags(document.task, arguments)
    criteria = shared.open_criteria(arguments, task)

    from hicnom_py.assessment.limits import limit_basis
    from hicnom_py.mitigation.design import Constraints, Designer
    from hicnom_py.mitigation.result import DesignResult
    from hicnom_py.output.text.design import changes_text, constraints_text, failure_text, wall_text

    max_height = arguments.max_height or _MAX_HEIGHT[task.units]
    method = arguments.method or (task.method if METHODS[task.method].designs_barriers else "corrected")
    constraints = Constraints(max_height, arguments.min_height, arguments.shape, arguments.margin, method)
    designer = Designer(task, criteria, constraints, arguments.phase)
    single = designer.single_height()
    heights = designer.highest if single is None else designer.least_wall(single)
    design = DesignResult(designer, document.task, heights, criteria)

    text = list(constraints_text(designer, limit_basis(designer.phases, criteria)))
    changes = changes_text(designer, design, designer.meets(heights))
    if single is None:
        text += (*changes, *failure_text(designer))
    else:
        text += (*wall_text(designer, task, heights, single), *changes)
        kept = write_text(
            arguments.output, revised_text(document, design.task, file=arguments.output), backup=True
        )
    print_passages(text)
    sys.stdout.flush()
    shared.warn_of(design.warnings)
    status = shared.name_problems(designer.phases, [levels.problems for levels in designer.before])
    status |= shared.name_unjudged(design.unjudged)
    if single is None:
        tell(f"hicnom: no height meets every limit, so {arguments.output} was not written")
        return OVER_LIMIT
    tell(f"Wrote {arguments.output}." + (f" The old one is kept as {kept}." if kept else ""))
    return shared.strict_status(status, design.settled, arguments)

"""``hicnom nchrp174 DECK``: run the complete method on every block of a deck."""

import argparse
import os

from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import ANY, Range
from hicnom_py.common.text import listed
from hicnom_py.common.writing import check_writable
from hicnom_py.companions.cards import Deck
from hicnom_py.companions.nchrp174.deck import MOST_BLOCKS, read_blocks
from hicnom_py.companions.nchrp174.levels import SILENT, SPARSE
from hicnom_py.companions.nchrp174.model import DataBlock
from hicnom_py.companions.nchrp174.records import csv_table, json_members
from hicnom_py.companions.nchrp174.results import Result, Run, evaluate, frame
from hicnom_py.companions.nchrp174.text import text_lines
from hicnom_py.companions.plots import PLOT_SUFFIXES, add_crs_flag, check_plot
from hicnom_py.maps.design import PICTURES
from hicnom_py.output.formats import add_format_flag, show
from hicnom_py.runtime.console import DONE, INCOMPLETE, number_flag, tell, warn
from hicnom_py.runtime.progress import tracked

DECK_HELP = "a file of cards, or - for standard input"


def add_flags(parser: argparse.ArgumentParser) -> None:
    add_format_flag(parser)
    parser.add_argument(
        "--carry-over",
        action="store_true",
        help="reproduce the 1976 defect: an element with no barrier keeps the previous one's attenuation",
    )
    parser.add_argument("--plot", metavar="FILE", type=_picture_name, help="draw the site, as .png or .svg")
    add_crs_flag(parser)
    parser.add_argument(
        "--plot-block",
        metavar="N",
        type=number_flag(Range(1, MOST_BLOCKS, whole=True)),
        help="the block to draw (default: the first that is run)",
    )
    parser.add_argument(
        "--bounds",
        nargs=4,
        type=number_flag(ANY),
        metavar=("X0", "Y0", "X1", "Y1"),
        help="the south-west and north-east corners to draw (default: round the receivers)",
    )
    parser.add_argument(
        "--contours",
        action="store_true",
        help="add L10 contours to the plot, which may then be .geojson, .gpkg, .kml or .dxf, "
        "or their grid, .asc or .tif",
    )
    parser.add_argument(
        "--step",
        metavar="FT",
        type=number_flag(Range(0.1)),
        help="between their nodes (default: 3,000 nodes)",
    )
    parser.add_argument(
        "--z", metavar="FT", type=number_flag(ANY), help="their elevation (default: the receivers' median)"
    )


def any_flag_given(arguments: argparse.Namespace) -> bool:
    """Whether a flag is present that only a deck takes."""
    switches = (
        arguments.carry_over,
        arguments.plot,
        arguments.plot_block,
        arguments.bounds,
        arguments.contours,
        arguments.crs,
    )
    return any(switches) or (arguments.step, arguments.z) != (None, None)


def _picture_name(name: str) -> str:
    if os.path.splitext(name)[1].lower() not in PLOT_SUFFIXES:
        raise argparse.ArgumentTypeError(
            f"expected a name that ends in .png or .svg, or one of {', '.join(PLOT_SUFFIXES[2:])}, "
            f"found '{name}'"
        )
    return name


def run(arguments: argparse.Namespace) -> int:
    deck = Deck.read(arguments.deck)
    blocks, cautions = read_blocks(deck)
    drawn = _block_to_draw(arguments, blocks, deck.file)
    for caution in cautions:
        warn(caution)
    runs = [
        (block, evaluate(block, carry_over=arguments.carry_over))
        for block in tracked(blocks, "Computing levels")
    ]

    if drawn:
        _plot(arguments, *runs[drawn.number - 1])
        if len(blocks) > 1 and not arguments.plot_block:
            tell(f"{arguments.plot} shows block {drawn.number} of {len(blocks)}; --plot-block picks another")
    show(
        arguments.format,
        text=lambda: text_lines(runs, arguments.carry_over),
        table=lambda: csv_table(runs),
        members=lambda: json_members(runs, arguments.carry_over),
    )
    return _name_missing_levels(runs)


def _block_to_draw(arguments: argparse.Namespace, blocks: list[DataBlock], file: str) -> DataBlock | None:
    if not arguments.contours and ((arguments.step, arguments.z) != (None, None) or _exported(arguments)):
        raise InputError("--step, --z and a plot for a GIS go with --contours")
    if not arguments.plot:
        for flag in ("plot-block", "bounds", "contours", "crs"):
            if getattr(arguments, flag.replace("-", "_")):
                raise InputError(f"--{flag} goes with --plot FILE")
        return None
    if (bounds := arguments.bounds) and min(bounds[2] - bounds[0], bounds[3] - bounds[1]) < 1:
        raise InputError("expected --bounds X0 Y0 X1 Y1, the south-west corner first and 1 ft or more apart")
    check_writable(arguments.plot)
    number = int(arguments.plot_block or next((block.number for block in blocks if block.run), 1))
    if number > len(blocks):
        raise InputError(f"expected --plot-block from 1 to {len(blocks)}, found {number}", file=file)
    block = blocks[number - 1]
    if not (block.elements or block.barriers or block.receivers):
        raise InputError(f"block {number} has nothing to draw", file=file)
    if arguments.contours and not (block.run and block.receivers):
        raise InputError(f"block {number} has no contours, because it is not run for any receiver", file=file)
    check_plot(arguments.plot, arguments.crs, *(arguments.bounds or frame(block, []))[:2])
    return block


def _exported(arguments: argparse.Namespace) -> bool:
    return bool(arguments.plot and not arguments.plot.lower().endswith(PICTURES))


def _plot(arguments: argparse.Namespace, block: DataBlock, results: list[Result]) -> None:
    from hicnom_py.companions.nchrp174.contour_map import compute_map, usual_receiver

    bounds, contours = arguments.bounds or frame(block, results), None
    if arguments.contours:
        like = usual_receiver(block, arguments.z)
        contours = compute_map(block, like, bounds, arguments.step, arguments.carry_over)
    if contours and _exported(arguments):
        from hicnom_py.companions.nchrp174.export import export_map

        export_map(contours, block, arguments.plot, arguments.crs)
    else:
        from hicnom_py.companions.nchrp174.picture import draw_block

        draw_block(block, results, arguments.plot, bounds, contours)


def _name_missing_levels(runs: list[Run]) -> int:
    status = DONE
    for block, results in runs:
        for problem in (SPARSE, SILENT):
            if names := [f"receiver {r.receiver.number}" for r in results if r.levels.problem == problem]:
                warn(f"block {block.number}, {listed(names)}: no level, because {problem}")
                status = INCOMPLETE
    return status

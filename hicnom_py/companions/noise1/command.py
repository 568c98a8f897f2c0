"""The ``hicnom noise1`` command."""

import argparse
import os

from hicnom_py.common.errors import InputError
from hicnom_py.common.writing import check_writable
from hicnom_py.companions.cards import Deck
from hicnom_py.companions.plots import PLOT_SUFFIXES, add_crs_flag, check_plot
from hicnom_py.maps.design import GRIDS, PICTURES
from hicnom_py.output.formats import add_format_flag, show
from hicnom_py.runtime.console import DONE, INCOMPLETE, warn


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("deck", metavar="DECK", help="the card deck, or - for standard input")
    add_format_flag(parser)
    parser.add_argument(
        "--cutoff",
        type=str.lower,
        choices=("ends", "nearest"),
        default="ends",
        help="measure the 2,500 ft cut-off to a straight piece's ends, as in 1975 (the default), "
        "or to its nearest point, which is right beside long pieces too",
    )
    parser.add_argument(
        "--plot",
        metavar="FILE",
        help="also draw the contour sheet (.png, .svg), or export it in map coordinates "
        "(.geojson, .gpkg, .kml, .dxf; or its grid, .asc or .tif)",
    )
    add_crs_flag(parser)
    parser.add_argument(
        "--roads", metavar="FILE", help="the type 5 cards, in any order, if card 0 says they are kept apart"
    )


def run(arguments: argparse.Namespace) -> int:
    from hicnom_py.companions.noise1.deck import read_study

    plot = arguments.plot
    suffix = os.path.splitext(plot or "")[1].lower()
    if plot is not None and suffix not in PLOT_SUFFIXES:
        raise InputError(
            f"expected a name ending in one of {', '.join(PLOT_SUFFIXES)} for --plot, found '{plot}'"
        )
    if arguments.crs and not plot:
        raise InputError("--crs goes with --plot FILE")
    if arguments.deck == arguments.roads == "-":
        raise InputError("only one of the deck and --roads can be standard input")
    decks = [Deck.read(name) for name in (arguments.deck, arguments.roads) if name is not None]
    if plot:
        check_writable(plot)
    study = read_study(*decks)
    if plot and not study.sectors:
        raise InputError("expected sector cards (type 8) to plot, found none", file=decks[0].file)
    if plot:
        check_plot(plot, arguments.crs, *study.frame.origin)

    # After reading, so that --help and a bad deck do not wait for numpy.
    from hicnom_py.companions.noise1.records import csv_table, json_members
    from hicnom_py.companions.noise1.results import Results
    from hicnom_py.companions.noise1.text import text_lines

    results = Results(study, arguments.cutoff)
    for message in results.warnings:
        warn(message)
    if plot and not results.computed:
        warn(f"{plot} is not written, because no sector has a result")
    elif plot and suffix in GRIDS:
        from hicnom_py.companions.noise1.raster import export_grid

        export_grid(results, plot, arguments.crs)
    elif plot and suffix not in PICTURES:
        from hicnom_py.companions.noise1.export import export_sheet

        export_sheet(results, plot, arguments.crs)
    elif plot:
        from hicnom_py.companions.noise1.picture import draw_sheet

        draw_sheet(results, plot)

    show(
        arguments.format,
        text=lambda: text_lines(results),
        table=lambda: csv_table(results),
        members=lambda: json_members(results),
    )
    return INCOMPLETE if len(results.computed) < len(results.sectors) else DONE

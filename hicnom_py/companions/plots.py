"""The --plot and --crs of the companion models, whose decks are in feet and name no system."""

import argparse
import os

from hicnom_py.common.errors import InputError
from hicnom_py.common.text import shorten
from hicnom_py.gis.write.formats import VECTOR_FORMATS, check_vectors
from hicnom_py.gis.write.placing import usable_system
from hicnom_py.maps.design import PICTURES
from hicnom_py.runtime.console import warn

PLOT_SUFFIXES = (*PICTURES, *VECTOR_FORMATS, ".asc", ".tif", ".tiff")


def add_crs_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--crs",
        metavar="EPSG:N",
        default="",
        help="the system of the deck's X and Y, for a plot that goes to a GIS",
    )


def check_plot(name: str, crs: str, x: float, y: float) -> None:
    """Raise, before the work is done, if the plot of a site at x, y cannot be placed."""
    system = usable_system(crs)
    if crs and system is None:
        raise InputError(f"expected a projected system for --crs, such as EPSG:2229, found '{shorten(crs)}'")
    if system and "foot" not in (unit := system.axis_info[0].unit_name).lower():
        raise InputError(
            f"expected a system in feet for --crs, as the deck is, but {system.name} is in the {unit}"
        )
    for message in check_vectors(os.path.splitext(name)[1].lower(), crs, x, y, "give --crs EPSG:n"):
        warn(message)

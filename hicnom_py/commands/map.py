"""``hicnom map``: levels on a grid."""

import argparse

from hicnom_py.commands import shared
from hicnom_py.common.numbers import ANY, POSITIVE
from hicnom_py.common.writing import check_writable
from hicnom_py.maps.design import CONTOUR_LEVEL, Design, checked_design
from hicnom_py.runtime.console import DONE, number_flag, tell
from hicnom_py.task.model import UNIT_SYMBOL


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_file_argument(parser)
    formats = "a grid (.asc, .csv, .tif), contours (.geojson, .gpkg, .kml, .dxf) or a picture (.png, .svg)"
    parser.add_argument("--output", metavar="OUT", required=True, help=f"the file to write: {formats}")
    parser.add_argument(
        "--bounds",
        nargs=4,
        type=number_flag(ANY),
        metavar=("X0", "Y0", "X1", "Y1"),
        help="the south-west and north-east corners; the default is the site and a margin",
    )
    parser.add_argument("--step", metavar="S", type=number_flag(POSITIVE), help="the spacing of the nodes")
    parser.add_argument(
        "--z", type=number_flag(ANY), help="their elevation; the default is the receivers' median"
    )
    parser.add_argument(
        "--height",
        metavar="H",
        type=number_flag(ANY),
        help="by iso9613, their height above the ground, in place of --z; the default is 5 ft, or 1.5 m",
    )
    parser.add_argument(
        "--levels",
        nargs="+",
        default=(),
        type=number_flag(CONTOUR_LEVEL),
        metavar="L",
        help="the contours' levels; the default is every 5 dB",
    )
    parser.add_argument("--fill", action="store_true", help="write the bands between contours, as polygons")
    parser.add_argument(
        "--background", metavar="IMAGE", help="a GeoTIFF, or a PNG or JPEG with a world file, to draw over"
    )
    limit = parser.add_mutually_exclusive_group()
    limit.add_argument("--limit", metavar="DBA", type=number_flag(CONTOUR_LEVEL), help="mark this contour")
    limit.add_argument(
        "--criteria",
        metavar="NAME",
        help="show the period of these, as in assess, and mark their limit if they have one; the default is "
        "the file's CRITERIA",
    )
    shared.add_hours_flag(parser, "show the loudest T hours")
    shared.add_placement_flags(parser)
    shared.add_method_flag(parser)
    shared.add_phase_flag(parser)


def run(arguments: argparse.Namespace) -> int:
    from hicnom_py.acoustics.levels import chosen_method
    from hicnom_py.maps.write import map_format, map_goal, map_readings, map_warnings, plan_field, write_field
    from hicnom_py.runtime.workers import usable_cores

    suffix = map_format(arguments.output)
    check_writable(arguments.output)
    task = shared.with_flags(shared.open_task(arguments.file).task, arguments)
    method, phase, height = chosen_method(task, arguments.method), arguments.phase, arguments.height
    goal = map_goal(task, phase, suffix, arguments.limit, arguments.criteria)
    place = arguments.bounds, arguments.step, arguments.z
    field = plan_field(task, method, suffix, *place, usable_cores(), phase, height, goal.hours)
    design = Design(arguments.levels, arguments.fill, goal.limit, arguments.background)
    design = checked_design(design, suffix)
    shared.warn_of([*map_warnings(field, suffix), *goal.warnings])
    shared.warn_of(write_field(field, arguments.output, design))
    shared.tell_assumptions(map_readings(field, suffix, height_given=(height, arguments.z) != (None, None)))
    grid, unit, engine = field.grid, UNIT_SYMBOL[task.units], field.engine
    shows = f"the {engine.case}, for {engine.subject}" if engine.subject else f"the {engine.case}"
    wrote = (
        f"Wrote {arguments.output}: {grid.columns:,} by {grid.rows:,} nodes, {grid.step:g} {unit} apart, "
        f"{grid.lying(unit, 'Z =')}, by the {method} method. It shows {shows}."
    )
    tell(" ".join((wrote, *engine.remarks)))
    return DONE

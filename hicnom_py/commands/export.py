"""``hicnom export``: the site and its results, for a GIS, CAD or Google Earth."""

import argparse

from hicnom_py.commands import shared
from hicnom_py.common.errors import InputError
from hicnom_py.common.text import counted
from hicnom_py.common.writing import check_writable
from hicnom_py.gis.write.formats import VECTOR_FORMATS, check_vectors, unplaced_warnings, write_drawing
from hicnom_py.output.formats import suffix_of
from hicnom_py.runtime.console import tell, warn
from hicnom_py.task.model import named_sources, source_points


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_file_argument(parser)
    formats = f"its suffix picks the format: {', '.join(VECTOR_FORMATS)}"
    parser.add_argument("--output", metavar="OUT", required=True, help=f"the file to write; {formats}")
    shared.add_limit_flags(parser)
    shared.add_method_flag(parser)
    shared.add_phase_flag(parser)
    shared.add_placement_flags(parser)


def run(arguments: argparse.Namespace) -> int:
    suffix = suffix_of(arguments.output, VECTOR_FORMATS)
    check_writable(arguments.output)
    document = shared.open_task(arguments.file)
    task = document.task
    points = [(receiver.x, receiver.y) for receiver in task.receivers]
    points += [source_points(source)[0][:2] for _, source in named_sources(task)]
    points += [barrier.points[0][:2] for barrier in task.barriers]
    if not points:
        raise InputError("there is nothing to export: no receiver, source or barrier", file=document.file)
    shared.warn_of(check_vectors(suffix, task.crs, *points[0]))

    from hicnom_py.output.site_layers import site_drawing

    study = shared.open_study(document, arguments)
    shared.warn_of([*study.warnings, *unplaced_warnings(suffix, task.crs, task.units, "file")])
    if suffix == ".dxf":
        warn("a DXF has no fields, so it keeps no notes; to keep them, write a .gpkg, .geojson or .kml")
    write_drawing(site_drawing(study), arguments.output)
    site = study.scope
    tell(
        f"Wrote {arguments.output}: {counted(len(site.receivers), 'receiver')}, "
        f"{counted(len(named_sources(site)), 'source')} and {counted(len(site.barriers), 'barrier')}."
    )
    return shared.study_status(study)

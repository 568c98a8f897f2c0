"""The command line, and the same flags as a transcript records them."""

import argparse
import os
import shlex
from typing import NoReturn

from hicnom_py import __version__
from hicnom_py.common.errors import InputError
from hicnom_py.common.files import same_file
from hicnom_py.common.quoting import split_words
from hicnom_py.runtime.console import Parser, number_flag
from hicnom_py.task.dat.layout import NUMERIC_SETTINGS, WORKDAY
from hicnom_py.task.methods import METHODS
from hicnom_py.task.model import FEET_PER_UNIT, GROUND_METHODS, crs_named, units_named
from hinput_py.terminal.transcript import SITE_LAYERS, Choices, Transcript

_SITE_NUMBERS = {
    "ground_factor": ("G", "0 for hard ground, 1 for porous (default: the excess attenuation / 1.5)"),
    "temperature": ("CELSIUS", "of the air (default: 10)"),
    "humidity": ("PERCENT", "(default: 70)"),
    "c0": ("DB", "for a long-term average, in place of the level downwind (default: 0)"),
    "building_absorption": ("ALPHA", "of buildings with none of their own; 1 if they do not reflect"),
}
_SETTINGS = ("method", "units", "workday", "crs", "ground_method", *_SITE_NUMBERS, "hours", "nearest")


def _add_options(parser: Parser) -> None:
    add = parser.add_argument
    add(
        "--edit",
        metavar="FILE.DAT",
        help="revise a task file; --method or --workday derives its sources afresh",
    )
    add("--method", type=str.lower, choices=METHODS, help="recorded in the task file (default: 1981)")
    add(
        "--units",
        type=units_named,
        choices=tuple(FEET_PER_UNIT),
        help="feet, mph and cubic yards (the default), or metres, km/h and cubic metres",
    )
    add(
        "--workday", type=number_flag(WORKDAY), metavar="HOURS", help="length of the working day (default: 8)"
    )
    add("--hours", type=number_flag(WORKDAY), metavar="T", help="judge limits on the loudest T hours")
    add(
        "--nearest",
        action="store_const",
        const=True,
        help="judge mobile plant at its nearest to each receiver",
    )
    add(
        "--equipment",
        action="append",
        default=[],
        metavar="FILE.csv",
        help="add your own machines or vehicles; may be repeated",
    )
    add(
        "--site",
        action="append",
        default=[],
        metavar="FILE",
        help="a GIS layer, drawing or spreadsheet, whose features @name gives at a prompt; may be repeated",
    )
    add("--crs", type=crs_named, metavar="EPSG:N", help="the site's coordinate system (default: from --site)")
    add("--terrain", metavar="FILE", help="a grid or contours, for iso9613 and the Z that --site lacks")
    add = parser.add_argument_group("with --method iso9613").add_argument
    add("--buildings", metavar="FILE", help="polygons, each with a height or a roof, and any absorption")
    add("--ground-areas", metavar="FILE", help="polygons, each with its ground factor g")
    add("--ground-method", type=str.lower, choices=GROUND_METHODS, help="(default: general)")
    for name, (word, meaning) in _SITE_NUMBERS.items():
        allowed = NUMERIC_SETTINGS[name.upper()]
        add("--" + name.replace("_", "-"), type=number_flag(allowed), metavar=word, help=meaning)


def parse_flags(words: list[str]) -> argparse.Namespace:
    parser = Parser(
        prog="hinput",
        description="Answer the 1981 prompts about construction work, and get a task file for hicnom.",
        epilog="At any prompt, ? gives help, BACK undoes the last answer and LIST shows the answers so far. "
        "At SOURCE TYPE?, CHANGE, MOVE, DELETE, COPY, ADD, PHASE, LIMIT, SET, CONFIRM, RUN and SAVE "
        "revise the job. "
        "Answers may also be piped in, one to a line.",
    )
    add = parser.add_argument
    add("--output", metavar="FILE", help="write this task file, whatever name the last prompt is given")
    earlier = parser.add_mutually_exclusive_group()
    earlier.add_argument("--replay", metavar="FILE", help="take every answer from a transcript")
    earlier.add_argument(
        "--resume", metavar="FILE", help="replay an unfinished transcript, then go on asking"
    )
    add("--record", metavar="FILE", help="keep a transcript of the dialogue")
    _add_options(parser)
    add("--list-equipment", action="store_true", help="print the catalogues of equipment, and stop")
    add("--version", action="version", version=f"hinput {__version__}")
    flags = parser.parse_args(words)
    for flag in ("edit", "output", "replay", "resume", "record", "terrain", *SITE_LAYERS):
        if getattr(flags, flag) == "" or (getattr(flags, flag) == "-" and flag != "replay"):
            parser.error(f"argument --{flag.replace('_', '-')}: expected the name of a file")
    return flags


class _CommentParser(Parser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(message)


def _recorded_flags(text: str) -> argparse.Namespace:
    parser = _CommentParser(add_help=False)
    _add_options(parser)
    try:
        return parser.parse_args(split_words(text))
    except ValueError:
        return parser.parse_args(shlex.split(text))  # a backslash may be a POSIX shell's, before a space


def _path_from(folder: str, file: str) -> str:
    """A path that was recorded on Windows is followed on any system."""
    path = os.path.join(folder, file)
    return path if os.path.exists(path) else os.path.join(folder, file.replace("\\", os.sep))


def choose_options(flags: argparse.Namespace, transcript: Transcript | None) -> Choices:
    """Join the flags to those that the transcript was recorded with."""
    chosen = {name: value for name in _SETTINGS if (value := getattr(flags, name)) is not None}
    edit: str | None = flags.edit
    terrain: str | None = flags.terrain
    layers = {name: file for name in SITE_LAYERS if (file := getattr(flags, name))}
    drawings: list[str] = []
    files: list[str] = list(flags.equipment)
    # A catalogue named on the command line stands in for a recorded one of that name, which may have moved.
    given = {os.path.basename(file) for file in files}
    for text, place, line in transcript.option_lines() if transcript else ():
        try:
            recorded = _recorded_flags(text)
        except ValueError as error:
            raise InputError(f"cannot use these options: {error}", file=place, line=line, text=text) from None
        for name in _SETTINGS:
            if (value := getattr(recorded, name)) is not None and chosen.setdefault(name, value) != value:
                flag = "--" + name.replace("_", "-")
                problem = f"it was recorded with {flag} {value}, which conflicts with {flag} {chosen[name]}"
                raise InputError(problem, file=place, line=line)
        folder = os.path.dirname(os.path.realpath(place) if os.path.islink(place) else place)
        edit = edit or (recorded.edit and _path_from(folder, recorded.edit))
        terrain = terrain or (recorded.terrain and _path_from(folder, recorded.terrain))
        for name in SITE_LAYERS:
            if file := getattr(recorded, name):
                layers.setdefault(name, _path_from(folder, file))
        drawings += (_path_from(folder, file) for file in recorded.site)
        paths = (_path_from(folder, file) for file in recorded.equipment)
        files += (path for path in paths if os.path.basename(path) not in given)
    output: str | None = flags.output
    if transcript and flags.resume and not output and (kept := transcript.output()):
        output = os.path.join(os.path.dirname(flags.resume), kept)
    crs, hours, nearest = (chosen.pop(name, None) for name in ("crs", "hours", "nearest"))
    site_settings = {
        name: chosen.pop(name) for name in ("ground_method", *_SITE_NUMBERS) if name in chosen
    } | layers
    return Choices(
        chosen,
        _once(files),
        edit,
        _once(_drawings(flags.site, drawings)),
        crs,
        terrain,
        tuple(site_settings.items()),
        hours=hours,
        nearest=bool(nearest),
        output=output,
    )


def _drawings(given: list[str], recorded: list[str]) -> list[str]:
    """A drawing stands in for the recorded one of its name. One of a new name replaces them all."""
    moved = {os.path.basename(file): file for file in given}
    if moved.keys() <= set(map(os.path.basename, recorded)) and len(moved) == len(given):
        return [moved.get(os.path.basename(file), file) for file in recorded]
    return given


def _once(files: list[str]) -> tuple[str, ...]:
    return tuple(file for k, file in enumerate(files) if not any(same_file(file, f) for f in files[:k]))

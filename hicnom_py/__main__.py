"""The ``hicnom`` command: picks the subcommand, and imports only that one."""

import argparse
import os
import sys
from importlib import import_module

from hicnom_py import __version__
from hicnom_py.common.errors import suggestion
from hicnom_py.runtime.console import Parser, run_command
from hicnom_py.runtime.packages import check_packages

__all__: list[str] = []

# Each module has add_arguments(parser) and run(arguments), which returns the exit status.
_COMMANDS = {
    "map": ("commands.map", "draw or export a noise map"),
    "assess": ("commands.assess", "compare levels with limits and rank the sources"),
    "barrier": ("commands.barrier", "find the least wall that meets the limits"),
    "vibration": ("commands.vibration", "judge ground vibration for damage and annoyance"),
    "report": ("commands.report", "write a self-contained HTML report"),
    "export": ("commands.export", "write the site and its results for a GIS, CAD or Google Earth"),
    "snap": ("companions.snap.command", "SNAP 1.0: traffic Leq and L10 beside straight lanes"),
    "noise1": ("companions.noise1.command", "NOISE 1: traffic L10 contours over a road network"),
    "rynem": ("companions.rynem.command", "RYNEM-S: people exposed to railyard noise"),
    "nchrp174": ("companions.nchrp174.command", "NCHRP Report 174: the highway noise design guide"),
}
_OUTPUT_FLAGS = ("output", "plot", "section")


def _dispatch(words: list[str]) -> int:
    if words and words[0] in _COMMANDS:
        module, purpose = _COMMANDS[words[0]]
        parser = Parser(prog=f"hicnom {words[0]}", description=purpose)
        words = words[1:]
    else:
        module = "commands.levels"
        listing = "\n".join(f"  hicnom {name:<10}{purpose}" for name, (_, purpose) in _COMMANDS.items())
        parser = Parser(
            prog="hicnom",
            description="Print the Leq at each receiver of a task file, and what each source adds.",
            epilog=f"other commands, each with its own --help:\n{listing}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
    parser.add_argument("--version", action="version", version=f"hicnom {__version__}")
    command = import_module(f"hicnom_py.{module}")
    command.add_arguments(parser)
    arguments, surplus = parser.parse_known_args(words)
    if surplus:
        first = getattr(arguments, "file", None) if module == "commands.levels" else None
        advice = f"; put {first} first" if first in _COMMANDS else suggestion(first or "", _COMMANDS)
        parser.error(f"unrecognized arguments: {' '.join(surplus)}{advice}")
    for flag in _OUTPUT_FLAGS:
        check_packages(getattr(arguments, flag, None) or "")
    return command.run(arguments)


def main(words: list[str] | None = None) -> int:
    # OpenBLAS reserves memory for a thread on every core when numpy is imported. Nothing here needs them.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    return run_command("hicnom", lambda: _dispatch(sys.argv[1:] if words is None else words))


_main = main  # the name in the scripts of a checkout that was installed as release 1.0

if __name__ == "__main__":
    sys.exit(main())

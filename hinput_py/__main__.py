"""The ``hinput`` command."""

import sys

from hicnom_py.runtime.console import run_command
from hinput_py.terminal.command import run
from hinput_py.terminal.flags import parse_flags

__all__: list[str] = []


def main(words: list[str] | None = None) -> int:
    given = sys.argv[1:] if words is None else words
    return run_command("hinput", lambda: run(parse_flags(given)), dialogue=True)


_main = main  # the name in the scripts of a checkout that was installed as release 1.0

if __name__ == "__main__":
    sys.exit(main())

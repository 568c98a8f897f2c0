"""The ``hinput`` command."""

import sys

from hicnom_py._common.console import run_command
from hinput_py._command import run
from hinput_py._flags import parse_flags

__all__: list[str] = []


def _main(words: list[str] | None = None) -> int:
    return run_command("hinput", lambda: run(parse_flags(sys.argv[1:] if words is None else words)))


if __name__ == "__main__":
    sys.exit(_main())

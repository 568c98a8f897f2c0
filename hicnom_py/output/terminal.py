"""Text for people, through rich. Users' text never goes through its markup."""

import sys

from rich.console import Console
from rich.text import Text

from hicnom_py.common.text import printable
from hicnom_py.runtime.streams import is_terminal

_PIPED_WIDTH = 240


def console() -> Console:
    terminal = is_terminal(sys.stdout)
    return Console(width=None if terminal else _PIPED_WIDTH, force_terminal=terminal, highlight=False)


def say(text: str = "", style: str = "") -> None:
    console().print(Text(printable(text), style))

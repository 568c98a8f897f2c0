"""What a source type may be called: a name that can be typed at a prompt, and kept in a task file."""

import re

from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import NUMBER
from hicnom_py.common.sheets import Row
from hicnom_py.common.text import printable, shorten
from hicnom_py.task import PointSource, Task
from hicnom_py.task.dat.reader import parse_document
from hicnom_py.task.dat.writer import format_task

COMMANDS = ("BACK", "LIST", "?")  # obeyed at every prompt, so no type can have these names

_SPELLINGS = {"COMPACTOR": "COMPACTER", "MISCELLANEOUS": "MISCELLAN"}
LONGEST_NAME = 60
_NOTE = re.compile(r"(?<![^\s,;])[^\W\d]\w*+\s*+=")


def type_name(typed: str) -> str:
    name = " ".join(typed.upper().split())
    return _SPELLINGS.get(name, name)


def split_notes(typed: str) -> tuple[str, str]:
    """Part an answer where its KEY=value notes begin."""
    found = _NOTE.search(typed) if "=" in typed else None
    return (typed[: found.start()].rstrip(",; \t"), typed[found.start() :]) if found else (typed, "")


def check_type_name(name: str, row: Row) -> None:
    if name in COMMANDS:
        raise row.error(f"expected another name for the type, found {name}, which is a command")
    worded = any(map(str.isalpha, name)) and not NUMBER.fullmatch(name) and not split_notes(name)[1]
    if not (worded and len(name) <= LONGEST_NAME and can_name_a_source(f"{name} 1")):
        found = f"'{shorten(name)}'" if name else "nothing"
        raise row.error(
            f"expected a type of at most {LONGEST_NAME} printable characters, with a letter and "
            f"nothing like KEY=value, found {found}"
        )


def can_name_a_source(name: str) -> bool:
    trial = Task(point_sources=(PointSource(0, 0, 0, 80, 500, name, 80),), cautions=((name, "trial"),))
    return printable(name) == name and reads_back(trial)


def reads_back(task: Task) -> bool:
    """Whether a small task's title and names come back unchanged from its file."""
    try:
        return parse_document(format_task(task), "").task == task
    except InputError:
        return False

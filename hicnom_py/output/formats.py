"""The --format flag, and the one place where it picks text, CSV or JSON."""

import argparse
import json
import math
import os
import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from typing import NamedTuple

from hicnom_py.common.errors import InputError
from hicnom_py.common.text import json_text, printable
from hicnom_py.output.table import Table, print_csv, print_text


class Styled(NamedTuple):
    """A sentence that is wrapped to the terminal, and may be "bold" or "dim" there."""

    text: str
    style: str = ""


Passage = str | Styled | Table  # a plain string is one line, printed as it stands


def add_format_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--format",
        type=str.lower,
        choices=("text", "json", "csv"),
        default="text",
        help="text for reading (the default); json or csv for programs, unrounded",
    )


def suffix_of(output: str | os.PathLike[str], known: Collection[str]) -> str:
    """Return the suffix that picks an output file's format, in lower case."""
    suffix = os.path.splitext(output)[1].lower()
    if suffix not in known:
        problem = f"expected a name that ends in one of {', '.join(known)}, found {suffix or 'no suffix'}"
        raise InputError(problem, file=os.fspath(output))
    return suffix


def or_none(value: float) -> float | None:
    """Return a level, or None for the NaN or infinity that stands for no level."""
    return float(value) if math.isfinite(value) else None


def print_json(value: object) -> None:
    json.dump(value, sys.stdout, allow_nan=False, indent=1)
    print()


def stream_json(members: Mapping[str, object]) -> None:
    """Print an object. An iterator, at any depth, becomes a list, written an item to a line as it comes."""
    sys.stdout.writelines(_json_pieces(members))
    print()


def _json_pieces(value: object) -> Iterator[str]:
    if isinstance(value, Iterator):
        yield "["
        for k, item in enumerate(value):
            yield ",\n " if k else "\n "
            yield from _json_pieces(item)
        yield "\n]"
    elif isinstance(value, Mapping) and _streamed(value):
        for k, (name, member) in enumerate(value.items()):
            yield f"{', ' if k else '{'}{json_text(name)}: "
            yield from _json_pieces(member)
        yield "}"
    else:
        yield json_text(value)


def _streamed(members: Mapping[str, object]) -> bool:
    return any(isinstance(value, Iterator) for value in members.values())


def print_passages(passages: Iterable[Passage]) -> None:
    """Print a result for people. Control characters in users' text are spelt out."""
    for passage in passages:
        if isinstance(passage, str):
            sys.stdout.write(printable(passage).rstrip() + "\n")
        elif isinstance(passage, Table):
            print_text(passage)
        else:
            from hicnom_py.output.terminal import say

            say(*passage)


def show(
    form: str,
    *,
    text: Callable[[], Iterable[Passage]],
    table: Callable[[], Table],
    members: Callable[[], Mapping[str, object]],
) -> None:
    """Print a result as --format asks: its passages of text, its table as CSV, or its members as JSON.

    Only the form that is wanted is made. JSON is indented unless one of its members is streamed.
    """
    if form == "text":
        print_passages(text())
    elif form == "csv":
        print_csv(table())
    else:
        made = members()
        (stream_json if _streamed(made) else print_json)(made)

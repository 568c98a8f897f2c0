"""@name in place of coordinates. The code that reads features is loaded only when one is named."""

import re
from collections.abc import Callable
from dataclasses import fields, replace
from typing import TYPE_CHECKING, Any, TypeVar

from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import ANY, read_number
from hicnom_py.common.text import listed, plain, printable, shorten
from hicnom_py.equipment.names import split_notes
from hicnom_py.task import Barrier, Receiver
from hicnom_py.task.dat import layout
from hicnom_py.task.phases import check_declared
from hinput_py.dialogue.help import paragraph
from hinput_py.dialogue.notes import changed_notes
from hinput_py.dialogue.prompts import Asking, Prompt, Remark
from hinput_py.job.model import Job, Rows

if TYPE_CHECKING:
    from hinput_py.job.drawing import Drawing
    from hinput_py.job.drawn import Taken

_MOST_LISTED = 30
_Typed = TypeVar("_Typed")
_Drawn = TypeVar("_Drawn")
_Noted = TypeVar("_Noted", Receiver, Barrier)


def offering(prompt: Prompt, drawing: "Drawing | None", shape: str, several: bool = False) -> Prompt:
    """Add to a prompt's hint, help and completions the names of the features that suit it."""
    if not drawing:
        return prompt
    from hinput_py.job.drawn import FITS

    def names(typed: str = "") -> list[str]:
        start = typed.upper().removeprefix("@")
        return [name for name in drawing.names(FITS[shape], several) if name[1:].upper().startswith(start)]

    def explained() -> str:
        # A name's own spaces are hidden while the lines are filled, so that none is broken.
        fitting = listed([printable(name).replace(" ", "\0") for name in names()], _MOST_LISTED)
        said = f"From the site: {fitting}" if fitting else f"The site has no {shape} with a name of its own."
        return f"{prompt.help()}\n" + paragraph(said, "  ").replace("\0", " ")

    return prompt._replace(hint=f"{prompt.hint}; or @name", help=explained, related=names)


def or_drawn(asking: Asking[_Typed], take: Callable[[str], Asking[_Drawn]]) -> Asking[_Typed | _Drawn]:
    """Ask as usual, unless the first answer is an @name, which then stands for all that would be asked."""
    line = yield next(asking)
    if line.startswith("@"):
        return (yield from take(line))
    try:
        while True:
            line = yield asking.send(line)
    except StopIteration as end:
        return end.value


def drawn_receivers(line: str, drawing: "Drawing | None") -> Asking[list[Receiver]]:
    from hinput_py.job import drawn

    name, text = _name_and_notes(line)
    notes = changed_notes(text, layout.RECEIVER.notes, "on a receiver")
    return (yield from _told(name, drawn.receivers(name, notes, _needed(drawing, name))))


def drawn_rows(line: str, shape: str, drawing: "Drawing | None") -> Asking[Rows]:
    from hinput_py.job import drawn

    name, text = _name_and_notes(line)
    lengths = {"GROUND": ANY} | ({"WIDTH": layout.WIDTH._replace(above=True)} if shape == "area" else {})
    notes, rest = _lengths(text, lengths)
    if rest:
        raise InputError(f"expected only {' or '.join(lengths)} after the name, found '{shorten(rest)}'")
    return (yield from _told(name, drawn.source_rows(name, shape, notes, _needed(drawing, name))))


def drawn_barriers(
    line: str, drawing: "Drawing | None", job: Job, most_sections: int
) -> Asking[list[Barrier]]:
    from hinput_py.job import drawn

    name, text = _name_and_notes(line)
    notes, rest = _lengths(text, {"HEIGHT": drawn.WALL_HEIGHT, "TOP": ANY})
    if len(notes) > 1:
        raise InputError("expected HEIGHT or TOP, found both")
    notes |= changed_notes(rest, layout.BARRIER_HEADER.notes, "on a barrier")
    taken = drawn.barriers(name, notes, _needed(drawing, name))
    if (sections := sum(len(barrier.points) - 1 for barrier in taken.things)) > most_sections:
        raise InputError(
            f"{shorten(name)} has {sections:,} barrier sections, and the limit leaves room for "
            f"{most_sections:,}; simplify it"
        )
    for barrier in taken.things:
        check_declared(barrier.phase, job.phases)
    return (yield from _told(name, taken))


def only_one(things: list[_Drawn], noun: str, line: str) -> _Drawn:
    if len(things) > 1:
        raise InputError(f"expected one {noun} here, found {len(things):,} in '{shorten(line)}'")
    return things[0]


def in_place_of(old: _Noted, new: _Noted) -> _Noted:
    """Return a drawn receiver or barrier, with those notes of the old one that it lacks."""
    given = {key.name: getattr(new, key.name) for key in fields(new)}
    return replace(old, **{key: value for key, value in given.items() if value not in (None, "")})


def _needed(drawing: "Drawing | None", name: str) -> "Drawing":
    if not drawing:
        raise InputError(f"expected numbers, found '{shorten(name)}'; a name needs hinput --site FILE")
    return drawing


def _name_and_notes(line: str) -> tuple[str, str]:
    quoted = re.match(r'@"[^"]*+"(?![\s,;]*@)', plain(line))
    return (quoted[0], line[quoted.end() :].strip()) if quoted else split_notes(line)


def _lengths(text: str, allowed: dict[str, Any]) -> tuple[dict[str, Any], str]:
    """Take out the notes that only a drawn feature has, and return them with the rest."""
    notes = {}
    for key, numbers in allowed.items():
        if found := re.search(rf"(?<!\S){key}\s*+=\s*+(\S*)", text, re.IGNORECASE):
            notes[key.lower()] = read_number(found[1].rstrip(",;"), key, numbers)
            text = text[: found.start()] + text[found.end() :]
    return notes, text.strip()


def _told(name: str, taken: "Taken[_Drawn]") -> Asking[_Drawn]:
    yield Remark(
        f"{shorten(name, 60)}: {taken.said}", warning=False, news=True, assumptions=taken.assumptions
    )
    for doubt in taken.doubts:
        yield Remark(doubt)
    return taken.things

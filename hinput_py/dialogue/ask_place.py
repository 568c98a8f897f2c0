"""The questions about where a source works: its point, line or area, and a haul road's speeds and ending."""

import re
from collections.abc import Sequence

from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import ANY
from hicnom_py.common.text import listed
from hicnom_py.equipment.models import SPEED, Geometry
from hicnom_py.task.dat import layout
from hinput_py.dialogue.ask_drawn import drawn_rows, offering, or_drawn
from hinput_py.dialogue.draft import Draft
from hinput_py.dialogue.prompts import Asking, Field, Prompt, Remark, ask_numbers, ask_rows, ask_whole
from hinput_py.dialogue.wording import Wording
from hinput_py.job.assumed import PLACE_TOPICS
from hinput_py.job.build import Tally
from hinput_py.job.model import Activity, Loop, Rows, Stop
from hinput_py.job.rows import check_extent, distinct_positions, shape_of

XYZ = tuple(Field(column.name, column.allowed) for column in layout.XYZ)
_WHOLE = ANY._replace(whole=True)


def ask_place(
    name: str,
    geometry: Geometry,
    draft: Draft,
    tally: Tally,
    words: Wording,
    old: Rows = (),
    outline: bool = False,
) -> Asking[Rows]:
    """Return the points as they were typed or drawn, now or for the last source of this shape."""
    shape = shape_of(geometry)

    def drawn(line: str) -> Asking[Rows]:
        nonlocal outline
        outline = True  # if its rows are those of one
        draft.settle(name, *PLACE_TOPICS)
        return (yield from drawn_rows(line, shape, words.drawing))

    def typed(prompt: Prompt, fields: Sequence[Field], count: int = 1, noun: str = "") -> Asking[Rows]:
        asking = ask_rows(offering(prompt, words.drawing, shape), fields, count, noun, old=old)
        return tuple((yield from or_drawn(asking, drawn)))

    if geometry == "point":
        return (yield from typed(words.location, XYZ))
    how_many, prompt, fields = words.line_count, words.line, XYZ
    if shape == "area":
        how_many, prompt, fields = words.area_count, words.area, (*XYZ, Field("the width", layout.WIDTH))
    asking = ask_whole(offering(how_many, words.drawing, shape), "the number of points", old=len(old) or None)
    answer = yield from or_drawn(asking, drawn)
    if not isinstance(answer, int):
        rows = answer
    elif answer == 1:
        raise InputError(f"expected 2 or more points, or 0 to reuse the last {shape}, found 1")
    elif answer > 0:
        tally.check_room(answer - 1)
        rows = yield from typed(prompt, fields, answer, "point")
    elif shape in draft.last_typed:
        rows, outline = draft.last_typed[shape], True  # an outline may be reused like any other area
    else:
        raise InputError(f"expected 2 or more points, found {answer}; there is no earlier {shape} to reuse")
    tally.check_room(len(rows) - 1)
    draft.last_typed[shape] = rows
    check_extent(rows, geometry, outline and is_outline(rows))
    if repeats := sorted(set(range(len(rows))).difference(distinct_positions(rows))):
        numbers = listed([str(k) for k in repeats])
        yield Remark(f"{name}: segment {numbers} has zero length (a point typed twice?) and is dropped")
    return rows


def is_outline(rows: Rows) -> bool:
    """Whether an area's rows have no width anywhere, as the corners of a polygon have."""
    return all(len(row) == 4 and not row[3] for row in rows)


def ask_speeds(segments: int, words: Wording, old: Sequence[float] = ()) -> Asking[tuple[float, ...]]:
    field, before = Field("the speed", SPEED), [[speed] for speed in old]

    def numbers_in(line: str, typed: int) -> str:
        same = re.fullmatch(r"ALL\s++(\S+)", line, re.IGNORECASE)
        return " ".join([same[1]] * (segments - typed)) if same else line

    rows = yield from ask_rows(words.speeds, [field], segments, "segment", numbers_in, before)
    return tuple(speed for (speed,) in rows)


def ask_ending(words: Wording, old: Activity | None) -> Asking[Loop | Stop | None]:
    ending, nothing = old and old.ending, (0, 0) if old else None
    fields = Field("the loop type", _WHOLE), Field("the radius")
    before = (ending.type, ending.radius) if isinstance(ending, Loop) else nothing
    loop_type, radius = yield from ask_numbers(words.loop, *fields, old=before)
    if loop_type > 0:
        return Loop(int(loop_type), radius)
    fields = Field("the stopping point", _WHOLE), Field("the deceleration point", _WHOLE)
    before = (ending.point, ending.braking_from) if isinstance(ending, Stop) else nothing
    point, braking_from = yield from ask_numbers(words.stop, *fields, old=before)
    return Stop(int(point), max(int(braking_from), 0)) if point > 0 else None

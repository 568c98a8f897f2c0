"""The editing words, typed at SOURCE TYPE?. Each ends with one line that says what changed."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import read_number, refuse_doubtful_commas, split_numbers, surplus_hint
from hicnom_py.common.text import listed, plain, shorten
from hicnom_py.equipment.names import split_notes
from hicnom_py.task import Barrier, Receiver
from hicnom_py.task.dat import layout
from hicnom_py.task.dat.ranges import check_thing
from hicnom_py.task.model import EVERY_PHASE, MOST_RECEIVERS
from hicnom_py.task.phases import check_declared
from hinput_py.dialogue.ask_barrier import ask_barrier, check_room, spare_sections
from hinput_py.dialogue.ask_change import ask_excess, ask_title, change, with_class, with_notes
from hinput_py.dialogue.ask_drawn import drawn_barriers, drawn_receivers, offering
from hinput_py.dialogue.ask_phase import choose_phase, delete_phase
from hinput_py.dialogue.draft import Draft
from hinput_py.dialogue.listing import item_in_words, knock_on, place_in_words, receiver_in_words
from hinput_py.dialogue.notes import changed_notes, parse_receiver
from hinput_py.dialogue.prompts import Asking, Remark, typed_row
from hinput_py.dialogue.settings import SETTING_WORDS
from hinput_py.dialogue.targets import find_target, offered_names
from hinput_py.dialogue.wording import Wording
from hinput_py.job import assumed
from hinput_py.job.memory import under_name
from hinput_py.job.model import Activity, Kept
from hinput_py.job.revise import moved_item, moved_thing, with_one

WORDS = ("CHANGE", "MOVE", "DELETE", "COPY", "ADD", "PHASE", "LIMIT", "SET", "CONFIRM", "RUN", "SAVE")
_WORD = re.compile(rf"({'|'.join(WORDS)})(?:\s++|$|(?<=PHASE|LIMIT)(?==))(.*)", re.IGNORECASE)
_MOVE = re.compile(r"(.*\S)\s++BY(?![^\W\d])\s*+(.*)", re.IGNORECASE)
_KIND_AND_REST = re.compile(r"(RECEIVER|BARRIER|PHASE)(?:\s++|$)(.*)", re.IGNORECASE)
_ORIGINS = {"receivers": "receiver_origins", "barriers": "barrier_origins"}


def editing_word(typed: str) -> tuple[str, str]:
    """Return the word that an answer starts with, in capitals, and the rest; or "" if it has none."""
    found = _WORD.fullmatch(typed)
    return (found[1].upper(), found[2].strip()) if found else ("", typed)


def completions(typed: str, draft: Draft, words: Wording) -> Iterator[str]:
    word, rest = editing_word(typed)
    if word in ("CHANGE", "MOVE", "DELETE", "COPY"):
        names = offered_names(draft.job, rest)
        names += [
            name for name in ("TITLE", "ATTENUATION") if word == "CHANGE" and name.startswith(rest.upper())
        ]
        yield from (f"{word} {name}{' BY ' if word == 'MOVE' else ''}" for name in names)
    elif word == "ADD" and (drawn := re.fullmatch(r"(RECEIVER|BARRIER) +(@.*)", rest.upper())):
        prompt = offering(words.receivers, words.drawing, "point" if drawn[1] == "RECEIVER" else "line", True)
        yield from (f"ADD {drawn[1]} {name}" for name in (prompt.related(drawn[2]) if prompt.related else ()))
    elif word in ("ADD", "PHASE"):
        names = (
            ["RECEIVER ", "BARRIER"] if word == "ADD" else [*(p.name for p in draft.job.phases), EVERY_PHASE]
        )
        yield from (f"{word} {name}" for name in names if name.upper().startswith(rest.upper()))


def edit(word: str, rest: str, draft: Draft, words: Wording) -> Asking[None]:
    if word == "PHASE":
        yield from choose_phase(rest, draft)
        return
    before = draft.derived.copy()
    edited = ""
    if word == "CHANGE":
        edited, said = yield from _change(rest, draft, words)
    elif word in SETTING_WORDS:
        said = SETTING_WORDS[word](rest, draft)
    elif word == "ADD":
        said = yield from _add(rest, draft, words)
    else:
        said = {"MOVE": _move, "DELETE": _delete, "COPY": _copy}[word](rest, draft)
    yield Remark("; ".join([said, *knock_on(before, draft, edited)]), warning=False, news=True)


def _change(typed: str, draft: Draft, words: Wording) -> Asking[tuple[str, str]]:
    job = draft.job
    own_names = {item.name.upper() for item in job.activities}
    if typed.upper() == "TITLE" and "TITLE" not in own_names:
        draft.revise(title=(yield from ask_title(words, job.title)))
        return "", f"the title is now {draft.job.title}"
    if typed.upper() in {"ATTENUATION", "EXCESS ATTENUATION"} - own_names:
        draft.revise(excess_attenuation=(yield from ask_excess(words, job.excess_attenuation)))
        return "", f"the excess attenuation is now {draft.job.excess_attenuation:g}"
    name, notes = (typed, "") if typed.upper() in own_names else split_notes(typed)
    target = find_target(name, job)
    return target.name, (yield from change(target, notes, draft, words))


def _move(typed: str, draft: Draft) -> str:
    job, found = draft.job, _MOVE.fullmatch(typed)
    if not found:
        example = find_target(re.split(r"(?i)\s+(?:TO\b|\S*,)", typed)[0], job).name
        raise InputError(f"expected BY and a shift, as in MOVE {example} BY 50,-20, found '{shorten(typed)}'")
    target, numbers = find_target(found[1], job), plain(found[2])
    refuse_doubtful_commas(numbers)
    if len(steps := split_numbers(numbers)) not in (2, 3):
        hint = surplus_hint(numbers) if len(steps) > 3 else ""
        raise InputError(f"expected dx,dy or dx,dy,dz after BY, found '{shorten(numbers)}'{hint}")
    dx, dy, dz = (read_number(step, f"d{axis}") for step, axis in zip([*steps, "0"], "xyz", strict=False))
    things, k = getattr(job, target.field), target.position
    if target.field == "activities":
        draft.revise(activities=with_one(things, k, moved_item(things[k], (dx, dy, dz))))
    else:
        check_thing(moved := moved_thing(things[k], (dx, dy, dz)), target.name)
        draft.revise(**{target.field: with_one(things, k, moved)})
        if target.field == "receivers":
            draft.move_receiver(things[k], moved)
    return f"moved {target.name} by {typed_row((dx, dy, dz)[: len(steps)])} {draft.options('').scale.length}"


def _delete(typed: str, draft: Draft) -> str:
    job, found = draft.job, _KIND_AND_REST.fullmatch(typed)
    if found and found[1].upper() == "PHASE" and not offered_names(job, typed):
        return delete_phase(found[2], draft)
    field, k, name = find_target(typed, job)
    fields = [field, *([_ORIGINS[field]] if field in _ORIGINS else [])]
    draft.revise(**{each: with_one(getattr(job, each), k) for each in fields})
    if field == "receivers":
        draft.move_receiver(job.receivers[k])
    elif field == "activities":
        draft.assumptions = assumed.source_replaced(draft.assumptions, name)
    if field in _ORIGINS and k < len(getattr(job, field)) - 1:
        return f"deleted {name}; the {field} after it are numbered one lower"
    return f"deleted {name}"


def _copy(typed: str, draft: Draft) -> str:
    job = draft.job
    name, notes = (typed, "") if offered_names(job, typed) else split_notes(typed)
    field, k, name = find_target(name, job)
    if field == "receivers":
        return f"copied {name} as {_append_receivers([parse_receiver(notes, job.receivers[k])], draft)}"
    if field == "barriers":
        check_room(len(job.barriers[k].points) - 1, job)
        own: dict[str, Any] = {"phase": draft.phase} | changed_notes(
            notes, layout.BARRIER_HEADER.notes, "on a barrier"
        )
        if not (draft.phase_is_stated or own["phase"] or "PHASE" in notes.upper()):
            del own["phase"]  # in every phase, it would screen work that its original does not
        return f"copied {name} as {_append_barrier(replace(job.barriers[k], **own), draft)}"
    item = with_class(job.activities[k], draft)
    new_name = draft.name_for(item.type if isinstance(item, Activity) else re.sub(r" \(?\d+\)?$", "", name))
    if isinstance(item, Kept):
        source = replace(item.source, name=new_name, phase=draft.phase)
        memory = under_name(item.memory, new_name)
        item = replace(
            item, name=new_name, source=source, why=f"a copy of {name}", origin=None, memory=memory
        )
    else:
        basis = item.basis if item.phase == draft.phase else None
        item = replace(item, name=new_name, phase=draft.phase, origin=None, basis=basis)
    draft.rename(name, name, new_name)
    if not draft.derived[name].source.source_class:
        draft.settle(name, assumed.CLASS)  # only the copy has a CLASS
    draft.settle(new_name, assumed.EVERY_PHASE)
    if job.phases and not draft.phase_is_stated:
        draft.assume([assumed.in_every_phase()], new_name)
    item = with_notes(item, notes, draft)
    draft.revise(activities=(*job.activities, item))
    return f"copied {name} as {item.name}: {item_in_words(draft.items[-1], draft)}"


def _add(typed: str, draft: Draft, words: Wording) -> Asking[str]:
    job, found = draft.job, _KIND_AND_REST.fullmatch(typed)
    kind, rest = (found[1].upper(), found[2]) if found else ("", "")
    if kind == "RECEIVER":
        rest = rest or (yield offering(words.receivers._replace(numeric=True), words.drawing, "point", True))
        new = (yield from drawn_receivers(rest, words.drawing)) if rest[:1] == "@" else [parse_receiver(rest)]
        return f"added {_append_receivers(new, draft)}"
    if kind != "BARRIER":
        raise InputError(
            f"expected RECEIVER x,y,z or BARRIER after ADD, found '{shorten(typed)}'; to add a source, "
            "type its type"
        )
    check_room(1, job)
    if rest.startswith("@"):
        walls = yield from drawn_barriers(rest, words.drawing, job, spare_sections(job))
        return f"added {listed([_append_barrier(wall, draft) for wall in walls], 2)}"
    notes = changed_notes(rest, layout.BARRIER_HEADER.notes, "on a barrier")
    check_declared(notes.get("phase", ""), job.phases)
    barrier = yield from ask_barrier(
        str(len(job.barriers) + 1), spare_sections(job), job, words, Barrier((), **notes)
    )
    return f"added {_append_barrier(barrier, draft)}"


def _append_receivers(new: list[Receiver], draft: Draft) -> str:
    job = draft.job
    if len(job.receivers) + len(new) > MOST_RECEIVERS:
        raise InputError(f"expected at most the limit of {MOST_RECEIVERS:,} receivers, found more")
    draft.revise(receivers=(*job.receivers, *new), receiver_origins=job.receiver_origins + (None,) * len(new))
    rest = f", and {len(new) - 1:,} more" if new[1:] else ""
    return f"RECEIVER {len(job.receivers) + 1}: {receiver_in_words(new[0])}{rest}"


def _append_barrier(barrier: Barrier, draft: Draft) -> str:
    job = draft.job
    check_declared(barrier.phase, job.phases)
    draft.revise(barriers=(*job.barriers, barrier), barrier_origins=(*job.barrier_origins, None))
    phase = f", in {barrier.phase or 'every phase'}" if job.phases else ""
    return f"BARRIER {len(job.barriers) + 1}: {place_in_words(barrier.points)}{phase}"

"""The word CHANGE: ask a thing's prompts again, or set its notes."""

from dataclasses import replace
from typing import Any

from hicnom_py.common.errors import InputError
from hicnom_py.common.text import printable, shorten
from hicnom_py.equipment.catalogue import SourceType
from hicnom_py.equipment.names import reads_back
from hicnom_py.task import Receiver, Task
from hicnom_py.task.dat import layout
from hicnom_py.task.model import CONFIRMED, IMPLAUSIBLE
from hicnom_py.task.phases import check_declared
from hinput_py.dialogue.ask_barrier import ask_barrier, spare_sections
from hinput_py.dialogue.ask_drawn import drawn_receivers, in_place_of, offering, only_one
from hinput_py.dialogue.ask_source import ask_activity
from hinput_py.dialogue.draft import Draft
from hinput_py.dialogue.listing import item_in_words, place_in_words, receiver_in_words
from hinput_py.dialogue.notes import Request, changed_notes, parse_receiver, source_notes
from hinput_py.dialogue.prompts import Asking, Field, ask_numbers
from hinput_py.dialogue.remarks import work_remarks
from hinput_py.dialogue.targets import Target
from hinput_py.dialogue.wording import LONGEST_TITLE, Wording
from hinput_py.job.build import model_cautions
from hinput_py.job.model import Activity, Item, Kept
from hinput_py.job.revise import with_one


def ask_title(words: Wording, old: str | None) -> Asking[str]:
    typed = yield words.title._replace(offer=old)
    if old is not None and not typed:
        return old
    if len(typed) > LONGEST_TITLE:
        raise InputError(f"expected a title of at most {LONGEST_TITLE} characters, found {len(typed):,}")
    title = printable(typed.lstrip("\ufeff ")).strip()
    if not reads_back(Task(title=title, receivers=(Receiver(0, 0, 0),))):
        raise InputError(f"expected a title, found '{shorten(title)}', which a task file would take for data")
    return title


def ask_excess(words: Wording, old: float | None) -> Asking[float]:
    field = Field("the excess attenuation", layout.EXCESS)
    return (yield from ask_numbers(words.excess, field, old=None if old is None else [old]))[0]


def ask_receiver(words: Wording, old: Receiver | None) -> Asking[Receiver]:
    prompt = words.receivers._replace(numeric=True, offer=receiver_in_words(old) if old else None)
    line = yield offering(prompt, words.drawing, "point")
    if not line.startswith("@"):
        return parse_receiver(line, old)
    new = only_one((yield from drawn_receivers(line, words.drawing)), "receiver", line)
    return in_place_of(replace(old, height=None), new) if old else new


def change(target: Target, notes: str, draft: Draft, words: Wording) -> Asking[str]:
    """With notes, only they are changed and nothing is asked. Return what the thing now is."""
    job, k = draft.job, target.position
    if target.field == "receivers":
        old = job.receivers[k]
        receiver = parse_receiver(notes, old) if notes else (yield from ask_receiver(words, old))
        draft.revise(receivers=with_one(job.receivers, k, receiver))
        return f"{target.name} is now {receiver_in_words(receiver)}"
    if target.field == "barriers":
        barrier = job.barriers[k]
        if notes:
            barrier = replace(barrier, **changed_notes(notes, layout.BARRIER_HEADER.notes, "on a barrier"))
            check_declared(barrier.phase, job.phases)
        else:
            room = spare_sections(job) + len(barrier.points) - 1
            barrier = yield from ask_barrier(str(k + 1), room, job, words, barrier)
        draft.revise(barriers=with_one(job.barriers, k, barrier))
        return f"{target.name} is now {place_in_words(barrier.points)}{f' with {notes}' if notes else ''}"
    item = job.activities[k]
    if notes:
        item = with_notes(item, notes, draft)
    elif isinstance(item, Kept):
        raise InputError(
            f"expected a source whose job is remembered, found {item.name} ({item.why}), which is kept as it "
            "stands; you can MOVE, COPY or DELETE it, or enter it afresh"
        )
    else:
        item = yield from _ask_again(item, k, draft, words)
    draft.rename(target.name, item.name)
    draft.revise(activities=with_one(job.activities, k, item))
    item = draft.items[k]
    if isinstance(item, Activity):
        yield from work_remarks(
            item, draft.derived[item.name], item.basis or draft.options(item.phase), day=False
        )
    new_name = f"{item.name}, " if item.name != target.name else ""
    return f"{target.name} is now {new_name}{item_in_words(item, draft)}"


def with_notes(item: Item, text: str, draft: Draft) -> Item:
    notes: dict[str, Any] = source_notes(
        text, item.name, isinstance(item, Activity) and item.geometry == "hauling"
    )
    if "shape" in notes:
        raise InputError(
            f"expected no SHAPE for {item.name}, whose points would mean something else; enter it afresh"
        )
    check_declared(notes.get("phase", ""), draft.job.phases)
    if "name" in notes and notes["name"].casefold() != item.name.casefold():
        draft.name_for("", notes["name"])
    if isinstance(item, Kept):
        if "count" in notes:
            raise InputError(
                f"expected no COUNT for {item.name}, which is kept as it stands; COPY makes another"
            )
        # Its JOB lines go by the old name.
        memory = () if "name" in notes else item.memory
        return replace(
            item, name=notes.get("name", item.name), source=replace(item.source, **notes), memory=memory
        )
    own = {key: notes.pop(key) for key in ("name", "count", "phase") if key in notes}
    return replace(
        item,
        **own,
        notes=tuple((dict(item.notes) | notes).items()),
        basis=None if "phase" in own else item.basis,
    )


def _ask_again(old: Activity, position: int, draft: Draft, words: Wording) -> Asking[Activity]:
    """The type's other models are offered if the catalogue has them. The old model needs no catalogue."""
    listed = words.catalogue.types.get(old.type)
    suits = listed and (listed.geometry == "hauling") == (old.geometry == "hauling")
    models = {old.model_number: old.model, **(listed.models if listed and suits else {})}
    models.pop(0, None)
    kind = SourceType(old.type, "choice" if old.has_choice else old.geometry, models)
    request, tally = Request(kind, dict(old.notes)), draft.tally_before(position)
    new = yield from ask_activity(request, old.name, old.phase, draft, tally, words, old)
    cautions = old.cautions
    if cautions is not None and new.model is not old.model:
        by_hand = (
            text
            for text in cautions
            if not text.startswith((f"model {old.model_number} ", IMPLAUSIBLE, CONFIRMED))
        )
        cautions = (*model_cautions(new, idle=not new.hours), *by_hand)
    return replace(new, origin=old.origin if new.geometry == old.geometry else None, cautions=cautions)

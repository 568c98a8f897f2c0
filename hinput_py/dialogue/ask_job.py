"""The dialogue from first prompt to last. It does no input or output of its own."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, TypeVar

from hicnom_py.common.errors import InputError
from hicnom_py.common.text import shorten
from hicnom_py.equipment.catalogue import Catalogue
from hicnom_py.equipment.names import split_notes, type_name
from hicnom_py.task import Receiver
from hicnom_py.task.assumptions import Assumption
from hicnom_py.task.dat import layout
from hicnom_py.task.model import MOST_RECEIVERS
from hinput_py.dialogue.ask_barrier import ask_barriers
from hinput_py.dialogue.ask_change import ask_excess, ask_title
from hinput_py.dialogue.ask_drawn import drawn_receivers, offering, or_drawn
from hinput_py.dialogue.ask_place import XYZ
from hinput_py.dialogue.ask_source import ask_source
from hinput_py.dialogue.draft import Draft
from hinput_py.dialogue.editing import WORDS, completions, edit, editing_word
from hinput_py.dialogue.listing import job_listing
from hinput_py.dialogue.notes import ask_noted_rows, parse_request
from hinput_py.dialogue.prompts import Asking, Old, Prompt, Remark, ask_whole, gathering
from hinput_py.dialogue.refused import is_numbers, left_out, not_a_type
from hinput_py.dialogue.settings import note_dropped, reopen_topics
from hinput_py.dialogue.wording import REENTER, Wording
from hinput_py.job.model import Job
from hinput_py.job.options import Options

if TYPE_CHECKING:
    from hinput_py.job.drawing import Drawing

_MOST_TRIES = 100
_Result = TypeVar("_Result")


def dialogue(
    options: Options,
    catalogue: Catalogue,
    file: str = "",
    opened: Job | None = None,
    drawing: "Drawing | None" = None,
    crs: str = "",
    assumptions: Iterable[Assumption] = (),
) -> Asking[tuple[Job, str]]:
    """Ask everything, and return the job with the name of its task file.

    ``file`` is the name that SAVE uses, if one is known. An ``opened`` job starts at SOURCE TYPE?.
    ``drawing`` has the features that an @name may mean, and ``crs`` is the system of a new job.
    ``assumptions`` are those that were made in opening the drawing.
    """
    words = Wording(options, catalogue, drawing)
    made = list(assumptions)
    job = opened or (yield from gathering(_ask_site(options, words, crs), made))
    draft = Draft(job, revised=bool(opened))
    draft.assume(made)
    saved_as = yield from _ask_sources(draft, words)
    if saved_as is not None:
        return draft.job, saved_as or file or (yield words.file_name)
    job = draft.job
    barriers = yield from _assuming(ask_barriers(job, words, editing=bool(opened)), draft)
    draft.extend(
        barriers=job.barriers + barriers, barrier_origins=job.barrier_origins + (None,) * len(barriers)
    )
    yield from reopen_topics(job, draft)
    draft.extend(title=(yield from ask_title(words, job.title if opened or job.title else None)))
    typed = yield words.file_name._replace(offer=file if opened else None)
    return draft.job, typed or (file if opened else "")


def _assuming(asking: Asking[_Result], draft: Draft) -> Asking[_Result]:
    """Ask, and then give the draft whatever was taken for granted about drawn receivers and barriers."""
    made: list[Assumption] = []
    result = yield from gathering(asking, made)
    draft.assume(made)
    return result


def _ask_site(options: Options, words: Wording, crs: str) -> Asking[Job]:
    receivers = tuple((yield from _ask_receivers(words)))
    if len(receivers) > MOST_RECEIVERS:
        raise InputError(f"expected at most the limit of {MOST_RECEIVERS:,} receivers, found more")
    return Job(
        options=options,
        crs=crs,
        receivers=receivers,
        receiver_origins=(None,) * len(receivers),
        excess_attenuation=(yield from ask_excess(words, None)),
    )


def _ask_receivers(words: Wording) -> Asking[list[Receiver]]:
    prompt = offering(words.receiver_count, words.drawing, "point", several=True)
    asking = ask_whole(prompt, "the number of receivers", 1, MOST_RECEIVERS)
    count = yield from or_drawn(asking, lambda line: drawn_receivers(line, words.drawing))
    if not isinstance(count, int):
        return count
    drawn: dict[int, Receiver] = {}

    def drawn_rows(line: str, before: int) -> Asking[Old]:
        found = yield from drawn_receivers(line, words.drawing)
        drawn.update(enumerate(found, before))
        return [(receiver.x, receiver.y, receiver.z) for receiver in found]

    prompt = offering(words.receivers, words.drawing, "point", several=True)
    rows, notes = yield from ask_noted_rows(prompt, XYZ, layout.RECEIVER, count, "receiver", drawn=drawn_rows)
    return [drawn.get(k) or Receiver(x, y, z, **notes.get(k, {})) for k, (x, y, z) in enumerate(rows)]


def _ask_sources(draft: Draft, words: Wording) -> Asking[str | None]:
    """Take sources and editing words. Return None at an empty answer, and for SAVE whatever follows it."""
    catalogue, usual = words.catalogue, _source_prompt(draft, words)
    again = usual._replace(text=REENTER, label="reentered as", after_blank_line=False, starts_group=False)
    refused: list[str] = []  # since the last answer that was taken
    while True:
        typed = yield again if refused else usual
        word, rest = (
            ("", typed) if type_name(split_notes(typed)[0]) in catalogue.types else editing_word(typed)
        )
        if word == "RUN":
            if rest:
                raise InputError(f"expected nothing after RUN, found '{shorten(rest)}'")
            yield Remark("", warning=False, run=draft.job)
            continue
        request = parse_request(rest, catalogue) if typed and word in ("", "ADD") else None
        if typed and not (word or request):
            if len(refused) >= _MOST_TRIES:
                raise InputError(
                    f"expected a source type, found more than {_MOST_TRIES} unknown ones in a row"
                )
            refused.append(typed)
            yield not_a_type(typed, catalogue)
            continue
        is_last = word == "SAVE" or not typed
        if is_last and any(map(is_numbers, refused)):
            # Piped answers about a misspelt type all land here. Going on would leave that source out.
            raise InputError(
                f"expected a source type, found {'SAVE' if typed else 'nothing'}; the numbers before this "
                "belong to no source (BACK undoes them)"
            )
        yield from note_dropped(left_out(refused, typed, request, draft, catalogue), draft)
        if is_last:
            return rest if typed else None
        before, refused = draft.job, []
        if request:
            yield from ask_source(request, draft, words)
        else:
            yield from _assuming(edit(word, rest, draft, words), draft)
        yield from reopen_topics(before, draft)


def _source_prompt(draft: Draft, words: Wording) -> Prompt:
    catalogue = words.catalogue

    def related(typed: str) -> list[str]:
        return [*completions(typed, draft, words)] or [kind.name for kind, _ in catalogue.offers(typed)]

    return words.source_type._replace(
        choices=(*catalogue.types, *WORDS),
        related=related,
        knows=lambda typed: bool(editing_word(typed)[0] or catalogue.find(split_notes(typed)[0])),
        review=lambda: job_listing(draft) if draft.revised else "",
    )

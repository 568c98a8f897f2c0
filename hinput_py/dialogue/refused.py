"""Answers that SOURCE TYPE? refused. From a pipe nobody sees that, so what they said may be lost."""

import re
from difflib import get_close_matches

from hicnom_py.common.errors import suggestion
from hicnom_py.common.numbers import NUMBER, split_numbers
from hicnom_py.common.text import shorten
from hicnom_py.equipment.catalogue import Catalogue
from hicnom_py.equipment.names import split_notes
from hinput_py.dialogue.draft import Draft
from hinput_py.dialogue.editing import WORDS, editing_word
from hinput_py.dialogue.help import offers
from hinput_py.dialogue.notes import Request
from hinput_py.dialogue.prompts import Remark
from hinput_py.dialogue.targets import offered_names

_ALIKE = 0.75  # of a word and its misspelling
_FIGURE_OR_NOTE = re.compile(r"[=@]|(?<!\w)\d[\d.]*(?!\w)")
_UNDOING = re.compile(r"(?:UNDO|REVERT|CANCEL|RESTORE|GO BACK)\b.*|BACK \d+|BAKC|BCAK", re.IGNORECASE)


def not_a_type(typed: str, catalogue: Catalogue) -> Remark:
    if _means_back(typed, catalogue):
        return Remark(
            f"'{shorten(typed)}' undoes nothing; type BACK once for this line, and again for each before it"
        )
    word, notes = split_notes(typed)
    again = ", with your notes" if notes else ""
    if found := catalogue.offers(word):
        return Remark(
            f"'{shorten(word)}' is not a type's name; enter one of these{again}", table=offers(found)
        )
    advice = suggestion(word, catalogue.types) or suggestion(f"FTA {word}", catalogue.types, cutoff=0.8)
    advice = advice or suggestion(word.partition(" ")[0], WORDS, cutoff=_ALIKE)
    return Remark(f"'{shorten(word or typed)}' is not a source type{advice or '; ? lists them'}")


def _means_back(typed: str, catalogue: Catalogue) -> bool:
    return bool(_UNDOING.fullmatch(typed)) and not catalogue.offers(typed)


def is_numbers(typed: str) -> bool:
    return any(map(NUMBER.fullmatch, split_numbers(typed)[:1]))


def left_out(
    refused: list[str], taken: str, request: Request | None, draft: Draft, catalogue: Catalogue
) -> list[str]:
    """Return the refused answers that the one now ``taken`` does not repeat. It is a ``request`` or an edit.

    Words alone, with no numbers after them, were only a search for a type.
    """
    lost, last = [], ""
    for typed in refused:
        if typed.upper().startswith(("@", "ALL ")):  # a place, or speeds
            continue
        if is_numbers(typed) and last:
            lost.append(last)
        if any(map(str.isalpha, typed)):
            last = "" if is_numbers(typed) else typed
            again = _names_type(typed, request, catalogue) if request else _same_edit(typed, taken)
            if _means_back(typed, catalogue) or (_says_more(typed, draft) and not again):
                lost.append(typed)
    return list(dict.fromkeys(lost))


def _word_meant(typed: str) -> str:
    first, _, rest = typed.upper().partition(" ")
    return "".join(get_close_matches(first, WORDS, 1, _ALIKE)) if rest else ""


def _says_more(typed: str, draft: Draft) -> bool:
    """Whether an answer is more than a name for a type: it has a figure, a note, or something to edit."""
    rest = typed.partition(" ")[2].strip()
    return bool(
        _FIGURE_OR_NOTE.search(typed) or _word_meant(typed) or (rest and offered_names(draft.job, rest))
    )


def _names_type(typed: str, request: Request, catalogue: Catalogue) -> bool:
    called = " ".join(each for each in split_notes(typed)[0].upper().split() if not is_numbers(each))
    if not called:  # notes alone
        return False
    name, offered = request.kind.name, (kind for kind, _ in catalogue.offers(called))
    return name in called or bool(get_close_matches(called, [name], cutoff=_ALIKE)) or request.kind in offered


def _same_edit(typed: str, taken: str) -> bool:
    word, rest = editing_word(taken)
    words, after = typed.upper().split(), rest.upper().split()
    return bool(word) and (_word_meant(typed) == word or (bool(after) and after in (words, words[1:])))

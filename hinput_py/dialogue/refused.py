"""Answers that SOURCE TYPE? refused. From a pipe nobody sees that, so what they said may be lost."""

import re
from difflib import get_close_matches

from hicnom_py.common.errors import suggestion
from hicnom_py.common.numbers import NUMBER, split_numbers
from hicnom_py.common.text import shorten
from hicnom_py.equipment.catalogue import Catalogue
from hicnom_py.equipment.names import split_notes
from hinput_py.dialogue.editing import WORDS
from hinput_py.dialogue.help import offers
from hinput_py.dialogue.notes import Request
from hinput_py.dialogue.prompts import Remark

_ALIKE = 0.75  # of a word and its misspelling
_MORE_THAN_A_TYPE = re.compile(r"=|@|\d\s*,\s*-?\d|^\d+\s+[^\W\d]{2}")  # a note, a place or a count


def not_a_type(typed: str, catalogue: Catalogue) -> Remark:
    word, notes = split_notes(typed)
    again = ", with your notes" if notes else ""
    if found := catalogue.offers(word):
        return Remark(
            f"'{shorten(word)}' is not a type's name; enter one of these{again}", table=offers(found)
        )
    advice = suggestion(word, catalogue.types) or suggestion(f"FTA {word}", catalogue.types, cutoff=0.8)
    advice = advice or suggestion(word.partition(" ")[0], WORDS, cutoff=_ALIKE)
    return Remark(f"'{shorten(word or typed)}' is not a source type{advice or '; ? lists them'}")


def is_numbers(typed: str) -> bool:
    return any(map(NUMBER.fullmatch, split_numbers(typed)[:1]))


def left_out(refused: list[str], word: str, request: Request | None, catalogue: Catalogue) -> list[str]:
    """Return the refused answers that were not typed again as the editing ``word`` or the ``request``.

    A bare word with no numbers after it was only a search for a type.
    """
    lost, last = [], ""
    for typed in refused:
        if typed.upper().startswith(("@", "ALL ")):  # a place, or speeds
            continue
        if is_numbers(typed) and last:
            lost.append(last)
        if any(map(str.isalpha, typed)):
            last = "" if is_numbers(typed) else typed
            if _is_lost(typed, word, request, catalogue):
                lost.append(typed)
    return list(dict.fromkeys(lost))


def _is_lost(typed: str, word: str, request: Request | None, catalogue: Catalogue) -> bool:
    words = [each for each in split_notes(typed)[0].upper().split() if not is_numbers(each)]
    if request:
        called, name = " ".join(words), request.kind.name
        offered = any(kind is request.kind for kind, _ in catalogue.offers(called))
        if offered or name in called or get_close_matches(called, [name], cutoff=_ALIKE):
            return False
    if words[1:] and (meant := get_close_matches(words[0], WORDS, 1, _ALIKE)):
        return meant[0] != word
    return bool(_MORE_THAN_A_TYPE.search(typed))

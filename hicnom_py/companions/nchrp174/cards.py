"""Checking each card against its columns, and chaining cards into statements."""

from collections.abc import Iterator
from typing import NamedTuple

from hicnom_py.common.errors import InputError, suggestion
from hicnom_py.common.text import plain
from hicnom_py.companions.cards import Card, Deck
from hicnom_py.companions.nchrp174.layout import FIELDS, FLAG, KEYWORD, MARK, SEQUENCE, TITLE

_CHAINED = ("RDWY", "TPAR", "BARR", "RCVR")


class KeywordCard(NamedTuple):
    """A card whose columns have been checked. A continuation has the keyword of the card that it follows."""

    keyword: str
    card: Card
    values: list[float]

    def error(self, problem: str, field: int | None = None) -> InputError:
        """Return an error that points at a numeric field, counted from 0."""
        return self.card.error(problem, None if field is None else FIELDS[self.keyword][field])


def statements(deck: Deck, longest: int) -> Iterator[list[KeywordCard]]:
    """Yield each card with its continuations, up to and including END."""
    while True:
        card = _next_card(deck, "another card, or END")
        keyword = _keyword(card)
        if keyword not in FIELDS:
            raise card.error(_unknown(keyword), KEYWORD)
        chain = [_checked(keyword, card)]
        while keyword in _CHAINED and card.text(MARK):
            wanted = f"a continuation of the {keyword} card, since line {card.line} has a mark in column 72"
            card = _next_card(deck, wanted)
            if found := _keyword(card):
                raise card.error(f"expected {wanted}, found the keyword '{found}'", KEYWORD)
            if len(chain) > longest:
                raise card.error(f"the {keyword} card has more continuations than the limit of {longest:,}")
            chain.append(_checked(keyword, card))
        yield chain
        if keyword == "END":
            return


def _keyword(card: Card) -> str:
    return plain(card.text(KEYWORD)).strip().upper()


def _next_card(deck: Deck, what: str) -> Card:
    while True:
        card = deck.take(what)
        if card.image.strip() and _keyword(card) != "COMM":
            return card


def _unknown(keyword: str) -> str:
    if not keyword:
        return (
            "expected a keyword, found blanks (a continuation needs a mark in column 72 of the card before)"
        )
    known = [*FIELDS, "COMM"]
    return f"expected one of {', '.join(known)}, found '{keyword}'{suggestion(keyword, known)}"


def _checked(keyword: str, card: Card) -> KeywordCard:
    layout = [KEYWORD, *FIELDS[keyword], SEQUENCE]
    if keyword == "LABL":
        layout += [FLAG, TITLE]
    elif keyword in _CHAINED:
        layout += [FLAG, MARK] if keyword == "BARR" else [MARK]
    return KeywordCard(keyword, card, card.numbers(layout))

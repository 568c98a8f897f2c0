"""Taking a deck's cards group by group, and keeping the echo and the warnings."""

from collections.abc import Iterator

from hicnom_py.common.text import plain
from hicnom_py.companions.cards import Card, Deck
from hicnom_py.companions.noise1.layout import TYPE

FLAG = "*****"


def closes_group(card: Card) -> bool:
    return plain(card.image).lstrip().startswith("/*")


class CardGroups:
    """The cards of a deck, less its blank lines."""

    def __init__(self, deck: Deck) -> None:
        self.deck = deck
        self.echo: list[tuple[str, bool]] = []
        self.warnings: list[str] = []

    def peek(self, what: str) -> Card:
        while not (card := self.deck.peek(what)).image.strip():
            self.deck.take(what)
        return card

    def take(self, what: str) -> Card:
        self.echo.append((self.peek(what).image, False))
        return self.deck.take(what)

    def single(self, kind: str, what: str) -> Card:
        """Take the one card of a type."""
        card = self.take(f"the {what} card (type {kind})")
        self.check_type(card, kind, f"the {what} card")
        return card

    def title(self) -> str:
        """Take the title card. A blank line stands for it if the next card is of type 2."""
        first = self.deck.peek("the title card (type 1)")
        if not first.image.strip() and self.peek("the title card (type 1)").text(TYPE) == "2":
            self.echo.append(("", False))
            self.check_type(first, "1", "the title card")
            return ""
        return self.single("1", "title").image[4:].strip()

    def group(self, kind: str, what: str, *, open_ended: bool = False) -> Iterator[Card]:
        """Yield the cards up to the next /*. With ``open_ended`` the end of the file will do instead."""
        while not (open_ended and self.deck.finished):
            card = self.take(f"a {what} card or the /* that closes them")
            if closes_group(card):
                return
            if kind:
                self.check_type(card, kind, f"a {what} card, or the /* that closes them")
            yield card

    def echoed_again(self, ordered: list[Card]) -> Iterator[Card]:
        """Yield the one group taken so far in a new order, which is then its order in the echo."""
        closing = self.echo[len(ordered) :]
        self.echo = []
        for card in ordered:
            self.echo.append((card.image, False))
            yield card
        self.echo += closing

    def check_type(self, card: Card, kind: str, what: str) -> None:
        found = "/*" if closes_group(card) else card.text(TYPE)
        if found == kind:
            return
        problem = f"expected card type {kind} ({what}), found {repr(found) if found else 'a blank'}"
        # The original goes on past a title or a sector of the wrong type.
        if kind not in ("1", "8") or found == "/*":
            raise card.error(f"{problem} {FLAG}", TYPE)
        self.flag(card, problem)

    def warn(self, card: Card, problem: str) -> None:
        self.warnings.append(card.warning(problem))

    def flag(self, card: Card, problem: str) -> None:
        """Warn of the card just taken, and mark it in the echo."""
        self.echo[-1] = (card.image, True)
        self.warn(card, f"{problem} {FLAG}")

    def finish(self) -> None:
        """Refuse cards after the last group, other than the /* and // that ended an IBM job."""
        while not self.deck.finished:
            card = self.deck.take("")
            if plain(card.image).strip() not in ("", "/*", "//"):
                raise card.error("expected nothing after the last /*, found a card (is there a /* too many?)")

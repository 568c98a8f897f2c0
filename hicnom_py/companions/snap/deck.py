"""Read a SNAP deck. The cards are numbered as in docs/snap.md."""

from collections.abc import Sequence
from itertools import pairwise

from hicnom_py.common.errors import InputError
from hicnom_py.common.files import FileName
from hicnom_py.common.numbers import NUMBER, Range
from hicnom_py.common.text import counted, plain
from hicnom_py.companions.cards import Card, CardField, Deck, run_of
from hicnom_py.companions.snap.geometry import LEAST_DISTANCE_M, length_m
from hicnom_py.companions.snap.model import (
    EMISSIONS,
    VEHICLES,
    Highway,
    Lane,
    Receiver,
    Segment,
    Study,
    VehicleType,
)

MOST_RECEIVERS = 100_000
_ORIGINAL_LANES = 12
_DECIBELS = Range(-300, 300)


def _each_type(what: str, first: int, allowed: Range) -> tuple[CardField, ...]:
    names = ("cars", "medium trucks", "heavy trucks", "other vehicles")
    return run_of([f"the {what} of {name}" for name in names], first, 6, allowed)


_OPTIONS = (
    CardField("the period T in hours", 1, 6, Range(0.0001, 1e6)),
    CardField("epsilon (0 for a thin screen, 1 for a berm)", 7, 12, Range(0, 1)),
    CardField("the parallelism tolerance in degrees", 13, 18, Range(0, 90)),
)
_NOP = CardField("NOP (0 for all the tables)", 1, 2, Range(-9, 99, whole=True))
_NI = CardField("NI (the number of vehicle types)", 1, 2, Range(1, 4, whole=True))
_HEIGHTS = _each_type("source height", 1, Range(0, 1000))
_EMISSION = run_of(("the other vehicle's A", "the other vehicle's B"), 1, 6, _DECIBELS)
_IBAR = CardField("IBAR (1 for no barrier, 2 for a barrier)", 1, 2, Range(1, 2, whole=True))
_NJ = CardField("NJ (the number of lanes, plus 1 for a barrier)", 1, 2, Range(1, 99, whole=True))
_TRAFFIC = (CardField("the speed", 1, 6, Range(0)), *_each_type("count", 7, Range(0, whole=True)))
_ADJUSTMENTS = _each_type("level adjustment", 1, _DECIBELS)
_POSITION = run_of([f"the receiver's {axis}" for axis in "xyz"], 1, 10)
_ALPHA = Range(-1, 10, above=True)


def read_study(name: FileName) -> Study:
    reader = _Reader(Deck.read(name))
    highway = reader.highway()
    receivers = reader.receivers(len(highway.lanes))
    return Study(reader.deck.file, highway, receivers, reader.warnings)


class _Reader:
    def __init__(self, deck: Deck) -> None:
        self.deck = deck
        self.warnings: list[str] = []
        self._warned_of: set[CardField] = set()

    def highway(self) -> Highway:
        period, epsilon, tolerance = self.deck.take("the period, epsilon and tolerance").numbers(_OPTIONS)
        all_tables = self._whole(_NOP) == 0
        vehicles = self._vehicles()
        has_barrier = self._whole(_IBAR) == 2
        lane_count = self._whole(_NJ._replace(allowed=Range(1 + has_barrier, 99, whole=True))) - has_barrier
        barrier = _segment(self.deck.take("the barrier's ends"), "the barrier") if has_barrier else None
        lanes = tuple(self._lane(f"lane {k + 1}", len(vehicles)) for k in range(lane_count))
        return Highway(period, epsilon, tolerance, all_tables, vehicles, barrier, lanes)

    def _whole(self, field: CardField) -> int:
        return int(self.deck.take(field.name).numbers([field])[0])

    def _vehicles(self) -> tuple[VehicleType, ...]:
        types = self._whole(_NI)
        heights = self._leading(self.deck.take("the source heights"), _HEIGHTS, types, f"NI is {types}")
        emissions = list(EMISSIONS)
        if types > len(emissions):
            a, b = self.deck.take("the other vehicle's A and B").numbers(_EMISSION)
            emissions.append((a, b))
        return tuple(VehicleType(VEHICLES[k], heights[k], *emissions[k]) for k in range(types))

    def _lane(self, name: str, types: int) -> Lane:
        ends = self.deck.take(f"the ends of {name}")
        segment, reason = _segment(ends, name), f"NI is {types}"
        traffic = self.deck.take(f"the speed and counts of {name}")
        if not traffic.image.strip():
            raise traffic.error(f"expected the speed and counts of {name}, found a blank line")
        speed, *counts = self._leading(traffic, _TRAFFIC, 1 + types, reason)
        for before, field in pairwise(_TRAFFIC[: 1 + types]):
            # A count that fills its field may be two numbers run together, if the one before has slipped.
            count, touching = traffic.text(field), traffic.image[before.last - 1 : before.last].isdigit()
            if len(count) == 6 and count.isdigit() and (touching or not traffic.text(before)):
                self._warn(traffic, f"{field.name} is read as {count} (is a number out of its columns?)")
        adjustments = self._leading(self.deck.take(f"the adjustments of {name}"), _ADJUSTMENTS, types, reason)
        return Lane(segment, speed, tuple(map(int, counts)), tuple(adjustments), ends.line)

    def _leading(self, card: Card, layout: Sequence[CardField], used: int, reason: str) -> list[float]:
        """Return a card's first fields. SNAP ignores the rest, but a number there may have strayed."""
        values = card.numbers(layout)
        for field, value in zip(layout[used:], values[used:], strict=True):
            if not value:
                continue
            found = f"'{card.text(field)}'"
            if not all(map(card.text, layout[:used])):
                problem = f"expected blanks, as {reason}, found {found} (is a number out of its columns?)"
                raise card.error(problem, field)
            if field not in self._warned_of:
                self._warned_of.add(field)
                self._warn(card, f"{field.name}, {found}, is ignored here and on later cards, as {reason}")
        return values[:used]

    def _warn(self, card: Card, problem: str) -> None:
        self.warnings.append(card.warning(problem))

    def receivers(self, lanes: int) -> list[Receiver]:
        names = [f"alpha for lane {k + 1}" for k in range(max(lanes, _ORIGINAL_LANES))]
        layout = (*_POSITION, *run_of(names, 31, 4, _ALPHA))
        used, reason = len(_POSITION) + lanes, f"the deck has {counted(lanes, 'lane')}"
        pairs = self._receiver_cards()
        if self.deck.unended:
            self._check_ending(pairs[-1][1], layout[:used])
        receivers = []
        for title, card in pairs:
            x, y, z, *alphas = self._leading(card, layout, used, reason)
            receivers.append(Receiver(title.image.strip(), x, y, z, tuple(alphas), card.line))
        return receivers

    def _receiver_cards(self) -> list[tuple[Card, Card]]:
        """Take every title and position card, so that too long a deck is refused before they are read."""
        pairs: list[tuple[Card, Card]] = []
        while not (pairs and self.deck.finished):
            name = f"receiver {len(pairs) + 1}"
            title = self.deck.take(f"the title of {name}")
            if len(pairs) == MOST_RECEIVERS:
                raise title.error(f"expected at most {MOST_RECEIVERS:,} receivers, found more")
            if _holds_position(title):
                cause = "is a title missing, or NJ too small?"
                raise title.error(f"expected the title of {name}, found coordinates ({cause})")
            card = self.deck.take(f"the position of {name}")
            if not card.image.strip() and (self.deck.finished or not title.image.strip()):
                raise card.error(f"expected the position of {name}, found a blank line")
            pairs.append((title, card))
        return pairs

    def _check_ending(self, card: Card, layout: Sequence[CardField]) -> None:
        """Blank fields are legal, so only its missing line end shows that the last card was cut short."""
        end = len(card.image)
        lost = next((field for field in layout if field.last > end), None)
        if not lost:
            return
        advice = "is the deck cut short? if not, end the last line with a line break"
        if lost in _POSITION or lost.first <= end:
            raise card.error(f"expected all of {lost.name}, found the end of the file ({advice})", lost)
        self._warn(card, f"the file ends before {lost.name}, which is taken as 0 ({advice})")


def _segment(card: Card, name: str) -> Segment:
    segment = Segment(*card.numbers(run_of([f"{axis} of {name}" for axis in Segment._fields], 1, 10)))
    if length_m(segment) < LEAST_DISTANCE_M:
        found = "zero length" if card.image.strip() else "a blank line"
        raise card.error(f"expected two different ends for {name}, found {found}", CardField("", 1, 40))
    return segment


def _holds_position(card: Card) -> bool:
    """Whether a card that should be a title starts with an x and a y in their columns."""
    if not all(NUMBER.fullmatch(plain(card.text(field))) for field in _POSITION[:2]):
        return False
    try:
        card._replace(image=card.image[: _POSITION[-1].last]).numbers(_POSITION)
    except InputError:
        return False
    return True

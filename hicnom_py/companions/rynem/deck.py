"""Reading and checking a deck."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from hicnom_py.common.errors import InputError
from hicnom_py.common.files import FileName
from hicnom_py.common.text import plain
from hicnom_py.companions.cards import Card, CardField, Deck
from hicnom_py.companions.rynem import layout
from hicnom_py.companions.rynem.catalogue import IDLING_LOCOMOTIVE, REFRIGERATOR_CAR, read_catalogue
from hicnom_py.companions.rynem.model import (
    BAND_COUNT,
    CASES,
    YARD_TYPES,
    Area,
    Settings,
    Source,
    Study,
    Yard,
)
from hicnom_py.companions.rynem.walls import LOCAL_WALL_SETBACK_FT

_GROUP_NAMES = {True: "moving", False: "fixed"}
_GROUP_CODES = {True: "1 to 7", False: "8 to 15"}


def read_study(name: FileName, quieten: Mapping[int, float] | None = None) -> Study:
    """``quieten`` has the decibels to take off each source code that it names."""
    return _Reader(Deck.read(name), quieten).study()


class _Reader:
    def __init__(self, deck: Deck, quieten: Mapping[int, float] | None = None) -> None:
        if deck.size > layout.MOST_CARDS:
            problem = f"expected at most {layout.MOST_CARDS:,} cards, found {deck.size:,}"
            raise InputError(f"{problem}, which is past the limit", file=deck.file)
        self._deck = deck
        self._quieten = quieten or {}
        self._catalogue = read_catalogue(quieten)
        self._warnings: list[str] = []

    def study(self) -> Study:
        settings = self._settings()
        yards = [self._yard(settings)]
        while not self._deck.finished:
            yards.append(self._yard(settings))
        present = {source.kind.code for yard in yards for area in yard.areas for source in area.sources}
        for code in sorted(self._quieten.keys() - present):
            name = self._catalogue[code].name
            self._warnings.insert(0, f"--quieten {code} changes nothing: the deck has no {name}")
        return Study(settings, tuple(yards), tuple(self._warnings))

    def _filled_card(self, what: str) -> Card:
        """Take the next card that is not blank, where a blank one could mean nothing."""
        card = self._deck.take(what)
        while not card.image.strip():
            card = self._deck.take(what)
        return card

    def _warn(self, card: Card, doubt: str) -> None:
        self._warnings.append(card.warning(doubt))

    def _settings(self) -> Settings:
        (regulated,) = self._filled_card(layout.REGULATED.name).numbers([layout.REGULATED])
        (trigger_db,) = self._deck.take(layout.TRIGGER.name).numbers([layout.TRIGGER])
        type_names = [self._label(layout.TYPE_NAME) or f"TYPE {number}" for number in YARD_TYPES]
        floors = self._band_floors()
        band_labels = [self._label(layout.BAND_LABEL) or f"BAND {k + 1}" for k in range(BAND_COUNT)]
        card = self._deck.take("the labels of the first and last case")
        card.numbers(layout.CASE_LABELS)
        first, last = map(card.text, layout.CASE_LABELS)
        limits = self._limits()
        (switch,) = self._deck.take(layout.PRINT_SWITCH.name).numbers([layout.PRINT_SWITCH])
        return Settings(
            regulated=self._catalogue[IDLING_LOCOMOTIVE if regulated == 1 else REFRIGERATOR_CAR],
            trigger_db=trigger_db,
            type_names=tuple(type_names),
            band_floors_db=tuple(floors),
            band_labels=tuple(band_labels),
            case_labels=(first or CASES[0], *map(str, limits), last or CASES[-1]),
            limits_db=limits,
            print_switch=int(switch),
            quietened_db={
                self._catalogue[code].abbreviation: db for code, db in sorted(self._quieten.items())
            },
        )

    def _label(self, field: CardField) -> str:
        card = self._deck.take(field.name)
        if plain(card.image)[field.last :].strip():
            problem = f"expected {field.name} of at most {field.last} characters, found a longer line"
            raise card.error(f"{problem} (or is a card missing above?)", field)
        return plain(card.text(field))

    def _band_floors(self) -> list[float]:
        card = self._deck.take("the band floors")
        floors = card.numbers(layout.BAND_FLOORS)
        for field, (lower, upper) in zip(layout.BAND_FLOORS[1:], pairwise(floors), strict=True):
            if upper <= lower:
                problem = f"expected {field.name} to be above {lower:g}, since floors ascend, found {upper:g}"
                raise card.error(problem, field)
        return floors

    def _limits(self) -> tuple[int, ...]:
        card = self._deck.take("the five limits")
        limits = tuple(map(int, card.numbers(layout.LIMITS)))
        for field, (earlier, later) in zip(layout.LIMITS[1:], pairwise(limits), strict=True):
            # A limit that slips to the right lends its last digit to the next.
            if later > max(earlier, 99):
                problem = (
                    f"expected {field.name} to be at most {earlier}, since limits descend, found {later}"
                )
                raise card.error(f"{problem} (is a number out of its columns?)", field)
        if list(limits) != sorted(limits, reverse=True):
            self._warn(card, "the limits do not descend; cases L1 to L5 take them in the order given")
        return limits

    def _yard(self, settings: Settings) -> Yard:
        card = self._filled_card("a yard card")
        if _is_source_card(card) or len(card.image.rstrip()) == layout.AREA[-1].last:
            found = "a source card" if _is_source_card(card) else "one as long as an area card"
            problem = f"expected a yard card, found {found} (is a count of areas or sources too small?)"
            raise card.error(problem, CardField("", 1, layout.YARD[-1].last))
        yard_type, density, usage, count = card.numbers(layout.YARD)
        _check_whole(card, layout.YARD[-1])
        if count and not density:
            raise card.error(f"expected a number above 0 for {layout.DENSITY.name}, found 0", layout.DENSITY)
        if (count or usage) and usage < layout.LEAST_USAGE:
            expected = f"a number from {layout.LEAST_USAGE:f} to 1 for {layout.USAGE.name}"
            raise card.error(f"expected {expected}, found {usage:g}", layout.USAGE)
        areas = tuple(
            self._area(f"area {k + 1} of {count:g} of the yard on line {card.line}", settings)
            for k in range(int(count))
        )
        return Yard(card.text(layout.YARD_NAME), int(yard_type), density, usage, areas)

    def _area(self, what: str, settings: Settings) -> Area:
        card = self._filled_card(what)
        if _is_source_card(card):
            problem = f"expected {what}, found a source card (is NMS or NFS too small?)"
            raise card.error(problem, layout.AREA_NAME)
        length, width, wall, industrial, residential, moving_ft, fixed_ft, *counts = card.numbers(layout.AREA)
        _check_whole(card, layout.AREA[-1])
        area = Area(
            card.text(layout.AREA_NAME), length, width, wall, industrial, residential, moving_ft, fixed_ft, ()
        )
        sources: list[Source] = []
        for moving, count in zip((True, False), map(int, counts), strict=True):
            self._check_group(card, area, moving, count)
            for k in range(count):
                place = f"{_GROUP_NAMES[moving]} source {k + 1} of {count} of the area on line {card.line}"
                sources.append(self._source(place, moving))
        if not sources:
            self._warn(card, "the area has no sources")
        elif not (length and width):
            self._warn(card, f"the area's {'width' if length else 'length'} is 0")
        if fixed_ft < LOCAL_WALL_SETBACK_FT and any(source.kind == settings.regulated for source in sources):
            self._warn(
                card, f"DNF is under {LOCAL_WALL_SETBACK_FT:g} ft, so a local wall is outside the yard"
            )
        return area._replace(sources=tuple(sources))

    def _check_group(self, card: Card, area: Area, moving: bool, count: int) -> None:
        if not count:
            return
        distance_ft, group = area.distance_ft(moving), _GROUP_NAMES[moving]
        field = layout.MOVING_DISTANCE if moving else layout.FIXED_DISTANCE
        if distance_ft < layout.LEAST_DISTANCE_FT:
            expected = f"at least {layout.LEAST_DISTANCE_FT:g} ft for {field.name}"
            raise card.error(f"expected {expected}, since the area has some, found {distance_ft:g}", field)
        if area.wall_ft >= distance_ft:
            self._warn(
                card,
                f"in area {area.name} the boundary wall (DB = {area.wall_ft:g} ft) is at or beyond the "
                f"{group} sources ({field.name[:3]} = {distance_ft:g} ft), so it gives them no loss",
            )

    def _source(self, what: str, moving: bool) -> Source:
        card = self._filled_card(what)
        if not card.text(layout.CODE)[-1:].isdecimal() and card.image[layout.SOURCE[-1].last :].strip():
            problem = f"expected {what}, found a yard or area card (is NMS or NFS too large?)"
            raise card.error(problem, layout.CODE)
        code, *values = card.numbers(layout.SOURCE)
        kind = self._catalogue[int(code)]
        if kind.moving != moving:
            found = f"{kind.code}, which is {_GROUP_NAMES[kind.moving]}"
            raise card.error(
                f"expected a code from {_GROUP_CODES[moving]} for {what}, found {found}", layout.CODE
            )
        events, shifts = values[:2], values[2:]
        if kind.steady:
            _check_unused(card, layout.EVENTS, events, f"source {kind.code} takes hours and units")
        else:
            _check_unused(card, layout.SHIFTS, shifts, f"source {kind.code} takes day and night events")
        _check_whole(card, (layout.SHIFTS if kind.steady else layout.EVENTS)[-1])
        hours, units = tuple(shifts[:3]), tuple(shifts[3:])
        if sum(hours) > 24 + 1e-9:
            self._warn(card, f"the three shifts add to {sum(hours):g} hours, more than a day")
        return Source(kind, events[0], events[1], hours, units)


def _is_source_card(card: Card) -> bool:
    """Tell a source card that a wrong count has put in the place of a yard or an area."""
    return card.text(layout.CODE).isdecimal() and len(card.image.rstrip()) <= layout.SOURCE[-1].last


def _check_whole(card: Card, last: CardField) -> None:
    """Refuse a file that stops before a card's last field ends: what is missing would be read as zeros."""
    if card.unended and len(card.image) < last.last:
        raise card.error(
            f"expected the card to reach column {last.last}, found the end of the file "
            "(is the deck cut short? If it is whole, press Enter after its last line)",
            last,
        )


def _check_unused(card: Card, fields: Sequence[CardField], values: Sequence[float], reason: str) -> None:
    for field, value in zip(fields, values, strict=True):
        if value:
            problem = f"expected blanks or 0 for {field.name}, found {card.text(field)}"
            raise card.error(f"{problem} ({reason}; is a number out of its columns?)", field)

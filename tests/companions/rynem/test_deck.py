"""Decks as people save them, and decks that must be refused."""

import re
from contextlib import suppress

import pytest

from hicnom_py.common.errors import InputError
from hicnom_py.companions.cards import Deck
from hicnom_py.companions.rynem.deck import _Reader
from tests.companions.rynem.decks import AIRLINE, area, deck, events, results, shifts, yard

TEXT = AIRLINE.read_text()
CARDS = TEXT.splitlines()


def parse_study(text, file):
    return _Reader(Deck(text, file)).study()


def edited(line, old, new):
    assert old in CARDS[line - 1]
    return "\n".join([*CARDS[: line - 1], CARDS[line - 1].replace(old, new, 1), *CARDS[line:]]) + "\n"


SAVED = {
    "UTF-16 and CRLF": TEXT.replace("\n", "\r\n").encode("utf-16"),
    "no last line end": TEXT.rstrip(),
    "blank ends": f"\n{TEXT}\n\n\x1a",
    "blank lines between areas": TEXT.replace("\nR", "\n\nR"),
    "80 columns": "".join(card.ljust(80) + "\n" for card in CARDS),
}


@pytest.mark.parametrize("way", SAVED)
def test_other_ways_of_saving(hicnom, way):
    assert hicnom("rynem", "-", stdin=SAVED[way]) == hicnom("rynem", AIRLINE)


@pytest.mark.parametrize(
    ("line", "old", "new", "message"),
    [
        (1, "1", "3", "line 1, column 1: expected a whole number from 1 to 2"),
        (2, "65.", "nan", "line 2, columns 1-4: expected a number for the trigger"),
        (3, "VOL", "VOLUME, ANY", "line 3, columns 1-16: expected the name of a yard type of at most 16"),
        (11, "61.", "58.", "line 11, columns 7-9: expected the floor of band 3 to be above 58"),
        (23, " 99 99", "", "line 23, columns 10-12: expected a whole number from 1 to 999 for limit 4"),
        (24, "3", "4", "line 24, columns 1-3: expected a whole number from 1 to 3"),
        (25, "1    1", "9    1", "line 25, columns 41-45: expected a whole number from 1 to 8"),
        (25, "10152.", "    0.", "line 25, columns 46-55: expected a number above 0"),
        (25, "0.43", "0.00", "line 25, columns 56-65: expected a number from 0.000001 to 1"),
        (25, "0.43", " 43.", "line 25, columns 56-65: expected a number from 0 to 1"),
        (25, "0.43", "0,43", "decimal comma"),
        (25, "    5", "    6", "line 48: expected area 6 of 6 of the yard on line 25, found the end"),
        (25, "    5", "    4", "line 43, columns 1-70: expected a yard card"),
        (25, "    5", "10001", "past the limit"),
        (26, " 1500.", "-1500.", "line 26, columns 6-15: expected a number from 0"),
        (26, "250.", "  0.", "line 26, columns 46-55: expected at least 1 ft for DNM"),
        (26, "R1        ", "R1\t", "line 26, column 3: expected spaces, found a tab"),
        (26, "    3", "    2", "line 29, columns 1-5: expected area 2 of 5"),
        (26, "    3", "    4", "line 30, columns 1-5: expected moving source 4 of 4"),
        (27, "    1", "   16", "line 27, columns 1-5: expected a whole number from 1 to 15"),
        (27, "    1", "    8", "line 27, columns 1-5: expected a code from 1 to 7"),
        (27, "     7.", "            7.", "line 27, columns 20-26: expected blanks or 0"),
        (33, "    9", "    7", "line 33, columns 1-5: expected a code from 8 to 15"),
        (33, "    9", "   13", "line 33, columns 6-12: expected blanks or 0 for the day events"),
        (43, "    4", "    3", "line 47, columns 1-70: expected a yard card"),
    ],
)
def test_a_bad_card_is_named(hicnom, line, old, new, message):
    status, out, err = hicnom("rynem", "-", stdin=edited(line, old, new))
    assert (status, out) == (2, "")
    assert message in err


def test_a_deck_cut_anywhere_is_refused():
    for end in range(len(TEXT) - 1):
        with pytest.raises(InputError):
            parse_study(TEXT[:end], "deck")


def test_a_lost_or_repeated_card_is_refused():
    for k in range(len(CARDS)):
        for cards in (CARDS[:k] + CARDS[k + 1 :], CARDS[: k + 1] + CARDS[k:]):
            with pytest.raises(InputError):
                parse_study("\n".join(cards) + "\n", "deck")


def test_a_shifted_number_is_refused_or_read_as_meant():
    clean, tried = parse_study(TEXT, "deck"), 0
    for line in (1, 2, 11, *range(23, 34)):
        card = CARDS[line - 1]
        for found in re.finditer(r"(?<!\S)[\d.]+", card):
            before, number, after = card[: found.start()], found[0], card[found.end() :]
            shifted = []
            for n in (1, 2, 3):
                shifted += [
                    before + " " * n + number + after,
                    before + " " * n + number + after.removeprefix(" " * n),
                ]
                if before.endswith(" " * n):
                    shifted += [before[:-n] + number + after, before[:-n] + number + " " * n + after]
            for text in shifted:
                tried += 1
                with suppress(InputError):
                    assert parse_study(edited(line, card, text), "deck") == clean, text
    assert tried > 400


def test_a_length_run_into_the_name_is_refused():
    with pytest.raises(InputError, match="across the edge"):
        parse_study(edited(30, "C1/R      1000.", "C1/R1500.      "), "deck")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (deck(yard(area(events(1, 5))), limits=(60, 99, 99, 99, 99)), "line 23: the limits do not descend"),
        (deck(yard(area())), "line 26: the area has no sources"),
        (deck(yard(area(events(1, 5), width=0))), "line 26: the area's width is 0"),
        (deck(yard(area(shifts(13, 1), dnf=5))), "line 26: DNF is under 6 ft"),
        (deck(yard(area(shifts(15, 1, (9, 9, 9))))), "line 27: the three shifts add to 27 hours"),
        (deck(yard(*[area()] * 103)), "and 3 more warnings"),
    ],
    ids=["limits", "no sources", "width", "local wall", "hours", "many"],
)
def test_doubtful_values_are_warned_of(hicnom, text, warning):
    status, _, err = hicnom("rynem", "-", stdin=text)
    assert status == 0
    assert warning in err


def test_more_sources_than_the_original_allowed(hicnom):
    many = results(hicnom, deck(yard(area(*[events(1, 1)] * 40, *[events(8, 10)] * 40))))
    two = results(hicnom, deck(yard(area(events(1, 40), events(8, 400)))))
    for quantity in ("LEVEL", "PE", "ENI"):
        assert many["Y", "A", "BL", "", quantity] == pytest.approx(two["Y", "A", "BL", "", quantity])


def test_too_many_cards_are_refused(hicnom):
    status, _, err = hicnom("rynem", "-", stdin=TEXT + "1\n" * 500_000)
    assert status == 2
    assert "at most 500,000 cards" in err

import random
from pathlib import Path

import pytest

from hicnom_py.common.errors import InputError
from hicnom_py.common.numbers import Range
from hicnom_py.companions.cards import CardField, Deck, run_of

NAME = CardField("the name", 1, 4, None)
LAYOUT = (NAME, CardField("the count", 6, 10, Range(1, 99, whole=True)), *run_of("XYZ", 11, 10))


def numbers(image, end="\n"):
    return Deck(image + end, "DECK").take("a card").numbers(LAYOUT)


@pytest.mark.parametrize(
    ("image", "values"),
    [
        ("ROAD    12      12.5       -30     1.5D2", [12, 12.5, -30, 150]),
        ("ROAD    126500200.251850000.75", [12, 6500200.25, 1850000.75, 0]),
        ("         1          2.5       -3.5", [1, 0, 2.5, -3.5]),
        ("ROAD     1-2.5", [1, -2.5, 0, 0]),
        ("CAFÉ\u00a0    1      \u22122.5" + " " * 70, [1, -2.5, 0, 0]),
    ],
)
def test_cards_as_typed(image, values):
    assert numbers(image) == numbers(image, end="") == values


@pytest.mark.parametrize(
    ("image", "message"),
    [
        ("ROAD    12\t12.5", "column 11: expected spaces, found a tab"),
        ("ROAD1   12", "column 5: expected blanks, found '1'"),
        ("ROAD    12" + " " * 30 + "7", "expected blanks, found '7'"),
        ("ROAD   12       12.5", "columns 6-10: expected the count to end in column 10"),
        ("ROAD    12  1.5  2.5", "columns 11-20: expected one number for X"),
        ("ROAD    12        12.5", "found '12.5' across the edge"),
        ("ROAD    12      1.530.5", "found '1.530.5' across the edge"),
        ("ROAD    12      12,5", "decimal comma"),
        ("ROAD    12      1O.5", "letter O"),
        ("ROAD", "from 1 to 99 for the count, found blanks"),
        ("ROAD   100", "past the limit"),
    ],
)
def test_bad_cards(image, message):
    with pytest.raises(InputError, match=r"^DECK, line 1, column") as caught:
        numbers(image)
    assert message in str(caught.value)
    assert image.expandtabs() in str(caught.value)


def test_a_shift_that_splits_a_number_is_never_misread():
    chance, refused = random.Random(0), 0
    for _ in range(400):
        words = [f"{chance.uniform(-999, 999):.{chance.choice([0, 1, 2])}f}" for _ in range(3)]
        words = [word if len(word) > 2 else "100" for word in words[: chance.randint(1, 3)]]
        image = "ROAD    12" + "".join(word.rjust(10) for word in words)
        clean, at = numbers(image), 10 * chance.randint(1, len(words))
        for shifted in (image[:at] + typed + image[at + 1 :] for typed in ("", "  ", "   ", "\t")):
            try:
                assert numbers(shifted) == clean, shifted
            except InputError:
                refused += 1
    assert refused > 1200


@pytest.mark.parametrize("kept", range(1, 5))
def test_a_deck_cut_inside_a_number(kept):
    with pytest.raises(InputError, match="cut short"):
        numbers("ROAD    12     " + "12.75"[:kept], end="")


def test_blank_lines_are_cards_except_at_the_end():
    Path("DECK.DAT").write_bytes("ROAD\r\n\r\nWALL\r\n  \r\n\r\n".encode("utf-16"))
    deck, taken = Deck.read("deck"), []
    while not deck.finished:
        card = deck.peek("a card")
        assert deck.take("a card") == card
        taken.append((card.file, card.line, card.text(NAME)))
    assert taken == [("DECK.DAT", 1, "ROAD"), ("DECK.DAT", 2, ""), ("DECK.DAT", 3, "WALL")]
    assert Deck("", "DECK").finished


def test_a_deck_cut_between_cards_names_the_missing_one():
    deck = Deck("ROAD\n", "DECK")
    deck.take("the road")
    with pytest.raises(InputError, match="DECK, line 2: expected the traffic, found the end of the file"):
        deck.take("the traffic")

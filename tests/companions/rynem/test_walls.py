"""Walls, which no printed run has. Values are derived by hand from the listing's equations."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hicnom_py.companions.rynem.catalogue import read_catalogue
from hicnom_py.companions.rynem.walls import HEIGHTS_FT, wall_loss_db
from tests.companions.rynem.decks import CASES, area, deck, events, one_area, shifts, yard

KINDS = read_catalogue()
R1 = area(events(1, 19, 7), events(5, 5.2, 2.4), events(6, 5.2, 2.4), length=1500, db=100, dr=8, dnm=250)


@pytest.mark.parametrize(
    ("code", "height", "to_wall", "to_source", "loss"),
    [
        # delta 150.1200 + 100.6032 - 250.0500 = 0.6732 ft; at 550 Hz q = 2.0409; 5 + 10 log(q / 0.96680)
        (1, 16, 100, 250, 8.245),
        (1, 7, 100, 250, 5),  # the wall grazes the sight line, which is 5 + 5 x 100 / 250 ft high
        (1, 6, 100, 250, 0),
        (1, 30, 250, 250, 0),
        (1, 30, 300, 250, 0),
        # delta 30.6757 + 55.9017 - 60.1332 = 26.444 ft; at 2500 Hz q = 27.272; 5 + 10 log q
        (9, 30, 50, 60, 19.357),
    ],
)
def test_loss(code, height, to_wall, to_source, loss):
    assert wall_loss_db(KINDS[code], height, to_wall, to_source) == pytest.approx(loss, abs=1e-3)


@given(st.sampled_from(sorted(KINDS)), st.floats(50, 2000), st.floats(1, 2000))
def test_a_taller_wall_above_the_source_takes_off_more(code, to_wall, beyond):
    kind = KINDS[code]
    losses = [wall_loss_db(kind, h, to_wall, to_wall + beyond) for h in HEIGHTS_FT if h >= kind.height_ft]
    assert losses == sorted(losses)
    assert losses[0] >= 5


# At DNF = 100 ft the wall is 94 ft from the receiver. Two locomotives have an Leq of 69.010, and the sight
# line is 9.7 ft high, so walls under 10 ft earn nothing.
@pytest.mark.parametrize(
    ("card", "settings", "height", "cost", "leq", "row"),
    [
        (shifts(13, 2), {"trigger": 70}, 0, 0, 69.010, "L1"),
        # The trigger needs 4.01 dB; 10 ft has a delta of 0.008 ft and 5.016 dB; length 100 + 2 x 70
        (shifts(13, 2), {"trigger": 65}, 10, 24_000, 69.010 - 5.016, "L2"),
        # The standard needs 9.01 dB, or a delta of 4.39 ft; 17 ft has 3.86 ft, and 18 ft has 4.77 ft
        (shifts(13, 2), {"trigger": 50}, 18, 43_200, 69.010 - 9.182, "L2"),
        # Exactly at the trigger: the lowest wall with any loss; length 100 + 70
        (shifts(13, 1), {"trigger": 66}, 10, 17_000, 66 - 5.016, "L2"),
        # 16 dB is needed; 30 ft has a delta of 18.02 ft and 12.020 dB; length 100 + 10 x 70
        (shifts(13, 10), {"trigger": 50}, 30, 240_000, 76 - 12.020, "L3"),
        # The trigger needs 8.02 dB; 9 ft gives 6.82, 10 ft (delta 0.412 ft) 8.888; length 4 x 21
        (shifts(14, 4), {"regulated": 2}, 10, 8_400, 73.021 - 8.888, "L2"),
        (shifts(14, 4), {"regulated": 1}, 0, 0, 73.021, "L1"),
        (shifts(14, 0.3), {"regulated": 2, "trigger": 50}, 0, 0, 61.771, "L1"),  # within the standard of 63
    ],
)
def test_local_wall(hicnom, card, settings, height, cost, leq, row):
    value = one_area(hicnom, area(card), **settings)
    assert (value("WALL"), value("COST")) == (height, cost)
    source = KINDS[int(card[:5])].abbreviation
    assert [value("LEQ", case, source) for case in CASES] == pytest.approx([leq] * 7, abs=2e-3)
    assert {value(quantity, case) for quantity in ("WALL", "COST") for case in CASES[1:]} == {0}
    counts = hicnom("rynem", "-", "--format", "csv", stdin=deck(yard(area(card)), **settings)).out
    assert f"LOW VOL HUMP,SAMPLE,{row},,IC,1," in counts


def test_two_regulated_sources_add_their_costs(hicnom):
    cards = area(shifts(13, 10), shifts(13, 2))
    value = one_area(hicnom, cards, trigger=50)
    assert (value("WALL"), value("COST")) == (30, 240_000 + 43_200)
    assert "NO LOCAL WALL OF UP TO 30 FT" in hicnom("rynem", "-", stdin=deck(yard(cards), trigger=50)).out


def test_a_quiet_area_keeps_its_local_wall_and_is_counted(hicnom):
    # Ldn 66 - 13.8 - 5.016 = 47.2 behind the wall, and 48.3 with a background of 42.
    value = one_area(hicnom, area(shifts(13, 1, (1, 0, 0))), density=100, limits=(65, 60, 55, 50, 45))
    assert value("LEVEL") == pytest.approx(48.33, abs=0.01)
    assert value("COST", place="TOTAL") == 17_000
    assert [value("NA", case, place="TOTAL") for case in CASES] == [1] * 7
    assert [value("WALL", case) for case in CASES[1:]] == [0] * 6


def test_each_limit_gets_its_own_lowest_wall(hicnom):
    # LEVEL is 67.1. The lowest wall that blocks, 7 ft, takes 5 dB off each source and gives 62.5.
    value = one_area(hicnom, R1, limits=(68, 66, 65, 60, 55))
    heights = [0, 0, 7, 7, 16, 30, 30]
    assert [value("WALL", case) for case in CASES] == heights
    assert [value("COST", case) for case in CASES] == [10 * 1500 * height for height in heights]
    assert value("LDN", "L4", "HS") == pytest.approx(value("LDN", "BL", "HS") - 8.245, abs=1e-3)
    assert value("DENI", "L4") == pytest.approx(value("ENI") - value("ENI", "L4"))
    assert [value("NA", case, place="TOTAL") for case in CASES] == [1, 1, 1, 1, 1, 0, 1]
    assert [value("IC", case, place="TOTAL") for case in CASES[1:6]] == [1, 0, 0, 0, 0]


def test_a_wall_at_the_line_is_judged_50_ft_behind_it(hicnom):
    # x = 50, y = 150: delta 101.9804 + 55.9017 - 150.0833 = 7.7988 ft; q = 6.9466; 5 + 10 log q
    value = one_area(hicnom, area(events(1, 500)), limits=(55,) * 5)
    assert value("LMAX", "MW", "HS") == pytest.approx(90 - 13.418, abs=1e-3)


@pytest.mark.parametrize("db", [100, 150])
def test_a_wall_beyond_the_sources_earns_nothing_and_is_warned_of(hicnom, db):
    cards = area(events(1, 50), events(8, 500), db=db, dnf=300)
    value = one_area(hicnom, cards, limits=(55,) * 5)
    assert value("LDN", "MW", "HS") == value("LDN", "BL", "HS")
    assert value("LDN", "MW", "CI") < value("LDN", "BL", "CI") - 5
    (warning,) = hicnom("rynem", "-", stdin=deck(yard(cards))).err.splitlines()
    assert "line 26" in warning
    assert "beyond the moving sources (DNM = 100 ft)" in warning

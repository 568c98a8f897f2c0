import json
from pathlib import Path

import pytest

from hicnom_py.common.errors import InputError
from hicnom_py.companions.cards import Deck
from hicnom_py.companions.noise1.deck import read_study
from tests.companions.noise1.decks import (
    ACROSS,
    DANSVILLE,
    EXAMPLE,
    WHOLE_BOX,
    deck,
    overtyped,
    places,
    rows_of,
    saved,
    traffic,
)

# Lines of the usual deck: 6-7 road, 9 traffic, 11-14 boundaries, 16 closes the corrections, 17 sector.
USUAL = deck()


@pytest.fixture
def run(hicnom):
    return lambda lines, *flags: hicnom("noise1", saved(lines), "--format", "csv", *flags)


def meaning(lines):
    study = read_study(Deck("\n".join(lines), "deck"))
    sectors = [sector[:3] for sector in study.sectors]
    return (
        study.mesh_rows,
        study.mesh_columns,
        study.frame,
        study.paper,
        study.roads,
        study.boundaries,
        sectors,
    )


@pytest.mark.parametrize(
    ("line", "column", "typed", "message"),
    [
        (1, 7, "3", "line 1, columns 5-7: expected 5"),
        (1, 7, "1", "name it with --roads FILE"),
        (3, 1, "9", "line 3, column 1: expected card type 2 (the plotter options card), found '9' *****"),
        (4, 10, "0", "line 4, columns 6-10: expected a whole number from 1"),
        (4, 6, "9999999999", "limit of 2,000,000 mesh cells"),
        (6, 1, "6", "line 6, column 1: expected card type 5"),
        (6, 21, "       nan", "line 6, columns 21-30: expected a number for the first X"),
        (6, 16, "\t", "found a tab"),
        (9, 41, "       10.", "line 9, columns 41-50: expected a number from 0 to 1 for the truck fraction"),
        (9, 51, "    1e-300", "line 9, columns 51-60: expected 0 or at least 0.01"),
        (9, 71, "      -20.", "which is negative"),
        (11, 61, "    1000.0", "two different ends for boundary 1"),
        (12, 15, "1", "one card for boundary 1"),
        (17, 26, "     ", "line 17, columns 26-30: expected a road or a boundary"),
    ],
)
def test_a_bad_card_is_refused(run, line, column, typed, message):
    outcome = run(overtyped(USUAL, line, column, typed))
    assert (outcome.status, outcome.out) == (2, "")
    assert "deck.dat, line" in outcome.err
    assert message in outcome.err


def test_conflicting_traffic_cards_are_refused(run):
    other = overtyped(USUAL, 9, 31, "      500.")[8]
    assert "line 10: expected one traffic card for road 1" in run([*USUAL[:9], other, *USUAL[9:]]).err


def test_a_deck_cut_anywhere_is_refused():
    text = "\n".join(USUAL)
    for length in range(len(text)):
        with pytest.raises(InputError):
            read_study(Deck(text[:length], "deck"))


@pytest.mark.parametrize("line", [k for k, image in enumerate(USUAL) if image == "/*"][:-1])
def test_a_missing_or_doubled_group_end_is_refused(run, line):
    assert run(USUAL[:line] + USUAL[line + 1 :]).status == 2
    assert run(USUAL[: line + 1] + USUAL[line:]).status == 2


@pytest.mark.parametrize("path", [DANSVILLE, EXAMPLE])
def test_a_slipped_card_is_refused_or_means_the_same(path):
    lines = path.read_text().splitlines()
    clean = meaning(lines)
    first_of_each_type = {image[0]: k for k, image in reversed(list(enumerate(lines)))}
    for k in first_of_each_type.values():
        image = lines[k]
        slips = {image[:at] + " " * n + image[at:] for at in range(len(image)) for n in (1, 2, 3)}
        slips |= {
            image[:at] + image[at + n :]
            for at in range(80)
            for n in (1, 2, 3)
            if image[at : at + n] == " " * n
        }
        for slipped in slips:
            try:
                found = meaning([*lines[:k], slipped, *lines[k + 1 :]])
            except InputError:
                continue
            assert found == clean, slipped


@pytest.mark.parametrize(("encoding", "end"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r")])
def test_encodings_padding_and_blank_lines(hicnom, run, encoding, end):
    lines = overtyped(USUAL, 2, 5, "CAF\N{LATIN CAPITAL LETTER E WITH ACUTE} ROAD")
    Path("other.dat").write_bytes((end * 2).join(line.ljust(80) for line in lines).encode(encoding))
    assert hicnom("noise1", "OTHER", "--format", "csv") == run(USUAL)


def test_standard_input_and_a_title_that_would_drive_a_terminal(hicnom):
    outcome = hicnom("noise1", "-", stdin="\n".join(overtyped(USUAL, 2, 5, "\x1b[2J TEST")))
    assert outcome.status == 0
    assert "\x1b" not in outcome.out
    assert "\\x1b[2J TEST" in outcome.out


@pytest.mark.parametrize("line", [2, 17])
def test_a_title_or_sector_of_the_wrong_type_is_only_flagged(hicnom, run, line):
    lines = overtyped(USUAL, line, 1, "9")
    outcome = run(lines)
    assert (outcome.status, outcome.out) == (0, run(USUAL).out)
    assert f"line {line}: expected card type" in outcome.err
    assert f"{lines[line - 1]:<80} *****" in hicnom("noise1", saved(lines)).out


def test_a_blank_title_card_is_only_flagged(run):
    outcome = run([USUAL[0], "", *USUAL[2:]])
    assert (outcome.status, outcome.out) == (0, run(USUAL).out)
    assert "line 2: expected card type 1" in outcome.err


@pytest.mark.parametrize("line", [6, 7])
def test_a_road_out_of_sequence_is_dropped(run, line):
    outcome = run(overtyped(deck(sectors=[WHOLE_BOX, (90001, 90002, 90003, -1)]), line, 10, "3"))
    assert outcome.status == 1
    assert "found 3; road 1 is dropped *****" in outcome.err
    assert "SECTOR 2 SKIPPED" in outcome.err
    assert {row["l10"] for row in rows_of(outcome)} == {"45.0", ""}


def test_gaps_in_the_road_numbers(run):
    outcome = run(deck({1: ACROSS, 4: ACROSS}))
    assert outcome.status == 0
    assert outcome.err.splitlines() == [f"warning: HIGHWAY DATA FOR SEGMENT {n} IS MISSING" for n in (2, 3)]
    last = run(deck({1: ACROSS, 80000: ACROSS})).err.splitlines()[-1]
    assert last.endswith("SEGMENT 201 IS MISSING, and so is that of each up to 79999")


def test_a_road_without_traffic_is_silent_and_has_no_width(run):
    outcome = run(deck(flows={}))
    assert (outcome.status, outcome.err) == (0, "warning: TRAFFIC DATA FOR SEGMENT 1 IS MISSING\n")
    assert places(outcome, "vertex")[0] == (1000, 1500)
    assert {row["l10"] for row in rows_of(outcome)} == {"45.0", ""}


def test_a_road_silenced_by_a_speed_keeps_its_width_and_is_warned_of(run):
    outcome = run(deck(flows={1: traffic(trucks=0, truck_mph=0)}))
    assert "road 1 has traffic but is silent" in outcome.err
    assert places(outcome, "vertex")[0] == (1000, 1520)


def test_a_point_lost_to_a_second_x_of_zero_is_warned_of(run):
    assert "its Y of 1500 is ignored" in run(deck({1: [*ACROSS, (0, 1500)]})).err


def test_corrections_come_before_the_turn_and_go_on_past_a_bad_one(run):
    fixes = [(9, 1, 1, 5, 5), (1, 2, 2, 5, 5), (1, 1, 2, 1500, 1600), (1, 2, 1, 2200, 1400)]
    outcome = run(deck(fixes=fixes, frame=(100, 200, 30)))
    assert outcome.out == run(deck({1: [ACROSS[0], (1500, 1600), (2200, 1400)]}, frame=(100, 200, 30))).out
    assert "line 16: the correction is ignored: there is no road 9" in outcome.err
    assert "line 17: the correction is ignored: road 1 has no point 2 on card 2" in outcome.err


@pytest.mark.parametrize("road_end", [[], ["/*"]])
@pytest.mark.parametrize("spare_end", [[], ["/*"]])
def test_roads_in_a_separate_file(run, road_end, spare_end):
    roads = saved(USUAL[5:7] + road_end, "roads.dat")
    assert run(["0  1  1", *USUAL[1:5], *spare_end, *USUAL[8:]], "--roads", roads) == run(USUAL)
    assert run(USUAL, "--roads", roads).status == 2


def test_a_separate_road_file_is_sorted(hicnom):
    lines = EXAMPLE.read_text().splitlines()
    roads = [line for line in lines if line.startswith("5")]
    rest = saved(["0  1  1", *(line for line in lines[1:] if line not in roads)])
    ordered = hicnom("noise1", rest, "--roads", saved(roads, "roads.dat"))
    assert ordered.status == 0 and len({line[10:15] for line in roads}) < len(roads)
    for shuffled in (roads[::-1], roads[1::2] + roads[::2]):
        assert hicnom("noise1", rest, "--roads", saved(shuffled, "roads.dat")) == ordered


@pytest.mark.parametrize(("cards", "line"), [([6], 1), ([6, 5, 5], 3)], ids=["gap", "duplicate"])
def test_sorting_does_not_mend_a_sequence(run, cards, line):
    outcome = run(["0  1  1", *USUAL[1:5], *USUAL[8:]], "--roads", saved([USUAL[k] for k in cards], "r.dat"))
    assert (
        f"r.dat, line {line}: expected sequence number" in outcome.err and "road 1 is dropped" in outcome.err
    )


def test_a_skipped_sector_is_named_in_json(hicnom):
    outcome = hicnom("noise1", saved(deck(sectors=[(7,)])), "--format", "json")
    (sector,) = json.loads(outcome.out)["sectors"]
    assert (outcome.status, sector["skipped"], sector["points"]) == (1, "there is no road 7", [])


def test_the_original_size_limits_are_gone(run):
    road = [(900 + k * 0.25, 1500) for k in range(4800)]
    outcome = run(deck({1: road}, mesh=(1, 1)))
    assert (outcome.status, len(places(outcome, "vertex"))) == (0, 4003)
    assert len(places(run(deck(mesh=(50, 50))), "grid")) == 49 * 49


def test_work_past_the_limit_is_refused(run):
    dense = [(1000 + k * 0.125, 1100) for k in range(10_000)]
    outcome = run(deck({1: ACROSS, 2: dense}, mesh=(500, 500)))
    assert outcome.status == 2
    assert "limit of 2,000,000,000 pairs" in outcome.err

"""The Dansville run printed in report 75-R32."""

import json
from collections import Counter

import pytest

from hicnom_py.companions.cards import Deck
from hicnom_py.companions.noise1.deck import read_study
from hicnom_py.companions.noise1.results import Results
from tests.companions.noise1.decks import DANSVILLE, rows_of
from tests.support import ROOT, published_rows

PRINTED = published_rows("noise1/dansville_results.csv")
# The original's truncating single precision added a mesh line and misplaced one corner.
REPRODUCIBLE = [row for row in PRINTED if not row["note"].startswith("single precision")]


@pytest.fixture
def rows(hicnom):
    outcome = hicnom("noise1", DANSVILLE, "--format", "csv")
    assert outcome.status == 0
    assert outcome.out.startswith("sector,kind,x,y,l10")
    return rows_of(outcome)


def gap_ft(one, other):
    return max(abs(float(one[axis]) - float(other[axis])) for axis in "xy")


def partner(printed, rows):
    alike = [row for row in rows if (row["sector"], row["kind"]) == (printed["sector"], printed["kind"])]
    return min(alike, key=lambda row: gap_ft(row, printed))


def test_level_at_each_printed_point():
    printed = [row for row in PRINTED if row["l10"]]
    results = Results(read_study(Deck.read(DANSVILLE)))
    levels = results.levels_at([(float(row["x"]), float(row["y"])) for row in printed])
    assert len(printed) == 96
    assert levels.tolist() == pytest.approx([float(row["l10"]) for row in printed], abs=0.01)


def test_generated_points_match_in_the_printed_order(rows):
    assert len(REPRODUCIBLE) == 97
    order = []
    for printed in REPRODUCIBLE:
        row = partner(printed, rows)
        assert gap_ft(row, printed) <= (0.6 if row["kind"] == "vertex" else 0.2)
        if printed["l10"]:
            assert float(row["l10"]) == pytest.approx(float(printed["l10"]), abs=0.01)
        else:
            assert row["l10"] == ""
        order.append(rows.index(row))
    assert order == sorted(set(order))


def test_counts(rows):
    counts = Counter((row["sector"], row["kind"]) for row in rows)
    found = [[counts[sector, kind] for kind in ("grid", "edge", "vertex")] for sector in "123"]
    assert found == [[16, 16, 5], [16, 16, 4], [16, 16, 5]]


def test_text_and_json_hold_the_numbers_of_the_csv(hicnom, rows):
    text = hicnom("noise1", DANSVILLE).out
    assert DANSVILLE.read_text() in text
    listed = [line.split() for line in text.splitlines() if line.startswith(("  GRID", "  EDGE", "  VERTEX"))]
    sectors = json.loads(hicnom("noise1", DANSVILLE, "--format", "json").out)["sectors"]
    points = [point for sector in sectors for point in sector["points"] + sector["vertices"]]
    for row, words, point in zip(rows, listed, points, strict=True):
        keys = ("x", "y", "l10") if row["l10"] else ("x", "y")
        assert [point[key] for key in keys] == [float(row[key]) for key in keys]
        assert words == [row["kind"].upper(), *(f"{point[key]:.{3 if row['l10'] else 0}f}" for key in keys)]
    assert [list(sector["contouring"].values()) for sector in sectors] == [[3, 3, 4], [3, 3, 3], [3, 3, 4]]


def test_long_pieces_are_warned_of_and_the_switch_mends_them(hicnom):
    assert "30,000 ft, are on roads 1, 2, 3, 4, 5, 6, 7, 8" in hicnom("noise1", DANSVILLE).err
    mended = hicnom("noise1", DANSVILLE, "--cutoff", "nearest", "--format", "csv")
    assert mended.err == ""
    # Printed as 45 dB, though 25 ft from road 1. Other points 25 ft from such a road are printed as 91.72.
    row = partner({"sector": "1", "kind": "edge", "x": 12005.059, "y": 15024.629}, rows_of(mended))
    assert float(row["l10"]) == pytest.approx(91.72, abs=0.02)


def test_the_example_is_the_published_deck():
    assert (ROOT / "examples" / "noise1_dansville.dat").read_bytes() == DANSVILLE.read_bytes()

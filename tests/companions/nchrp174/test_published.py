"""Every value printed in NCHRP Report 174 that we hold. Its figures are given for odd-numbered receivers."""

import csv
import json
import math
from functools import cache

import pytest
from pytest import approx

from hicnom_py.companions.nchrp174.ambient.levels import count_interval, sample_ranks
from hicnom_py.companions.nchrp174.design import mitigations
from hicnom_py.companions.nchrp174.impact.levels import highway_ldn_dba
from hicnom_py.companions.nchrp174.impact.model import LAND_USES
from hicnom_py.companions.nchrp174.levels import heard_at
from hicnom_py.companions.nchrp174.results import evaluate
from hicnom_py.companions.nchrp174.short.levels import FHWA_L10_DBA, Wall, cautions, unshielded_l10_dba
from hicnom_py.companions.nchrp174.sources import AUTO, HEAVY, MEDIUM, Flow, nearest_half
from tests.companions.nchrp174.decks import EXAMPLE, blocks_of
from tests.support import PUBLISHED, ROOT, published_rows

BLOCKS = blocks_of(EXAMPLE.read_text())


def rows(name):
    return published_rows(f"nchrp174/{name}.csv")


def numbers(row, *columns):
    return [float(row[column]) for column in columns]


@cache
def results(block, carry_over):
    return evaluate(BLOCKS[block], carry_over=carry_over)


@pytest.mark.parametrize(
    ("figure", "block", "carry_over", "most_db", "rms_db"),
    [
        ("fig41", 0, True, 0.3, 0.3),
        ("fig41", 0, False, 2.0, 2.0),
        ("fig55", 1, True, 1.25, 0.4),
        ("fig55", 1, False, 1.25, 0.4),
    ],
)
def test_l10_figures(figure, block, carry_over, most_db, rms_db):
    misses = []
    for row in rows(f"{figure}_l10"):
        receiver, levels, _, _ = results(block, carry_over)[int(row["receiver"]) - 1]
        printed = numbers(row, "x_ft", "y_ft", "z_ft", "height_ft", "ground", "design_l10_dba")
        assert [*receiver.point, *receiver[2:]] == printed
        misses.append(levels.l10_dba - float(row["l10_dba"]))
    assert len(misses) == 33
    assert max(map(abs, misses)) <= most_db
    assert math.sqrt(sum(miss**2 for miss in misses) / 33) <= rms_db


def test_figure_41_as_printed(hicnom):
    text = hicnom("nchrp174", EXAMPLE, "--carry-over").out
    lines = text.partition("EXCEEDS BY\n")[2].splitlines()
    for row in rows("fig41_l10"):
        cells = lines[int(row["receiver"]) - 1].split()
        assert (cells[0], cells[7], "".join(cells[9:])) == (
            row["receiver"],
            row["l10_dba"],
            row["exceeds_by_db"],
        )


def test_carry_over_is_off_unless_asked_for(hicnom):
    for flags, carry_over in (((), False), (("--carry-over",), True)):
        table = list(csv.DictReader(hicnom("nchrp174", EXAMPLE, "--format", "csv", *flags).out.splitlines()))
        expected = [result.levels.l10_dba for block in (0, 1) for result in results(block, carry_over)]
        assert [float(row["l10"]) for row in table] == expected
    assert results(0, False)[32].levels.l10_dba > results(0, True)[32].levels.l10_dba + 1


@pytest.mark.parametrize("number", [5, 23, 41, 45])
def test_figure_43(number):
    """Receiver 41 has rows although it does not exceed, so it is evaluated regardless."""
    receiver = BLOCKS[0].receivers[number - 1]
    found = mitigations(heard_at(receiver, BLOCKS[0], carry_over=True), receiver.design_dba)
    if number != 41:
        assert results(0, True)[number - 1].mitigations == found
    printed = [row for row in rows("fig43_design_evaluation") if row["receiver"] == str(number)]
    for row, (part, *added) in zip(printed, found, strict=True):
        assert list(part.element[:2]) == numbers(row, "roadway", "element")
        ends = numbers(row, "x1_ft", "y1_ft", "z1_ft", "x2_ft", "y2_ft", "z2_ft")
        assert [*part.start, *part.end] == approx(ends, abs=1)
        acting = [str(cell) for cell in (part.shield.section or ("", "", ""))[:3]]
        assert acting == [row["barrier_type"], row["barrier"], row["barrier_element"]]
        assert part.shield[1:3] == approx(numbers(row, "tire_reduction_db", "exhaust_reduction_db"), abs=0.1)
        assert [nearest_half(each) for each in added] == numbers(row, "tire_added_db", "exhaust_added_db")


def test_the_example_deck_is_the_published_one():
    assert (ROOT / "examples" / "nchrp174.cards").read_text() == EXAMPLE.read_text()


@pytest.mark.parametrize("row", rows("short_unshielded_l10"))
def test_short_unshielded(row):
    vehicle = {"auto": AUTO, "medium": MEDIUM, "heavy": HEAVY}[row["vehicle"]]
    flow = Flow(vehicle, *numbers(row, "volume_vph", "speed_mph"))
    assert unshielded_l10_dba(flow, float(row["distance_ft"])) == approx(float(row["l10_dba"]), abs=0.6)


@pytest.mark.parametrize("row", rows("short_barrier"))
def test_short_barrier(row):
    sight, position, height, angle = numbers(row, "line_of_sight_ft", "position_ft", "break_ft", "angle_deg")
    wall = Wall(sight, position, height, height, angle / 180)
    assert wall.attenuation_db(AUTO) == approx(float(row["attenuation_db"]), abs=1.5)
    assert not list(cautions(200, [Flow(AUTO, 1000, 50)], wall))


@pytest.mark.parametrize("row", rows("short_totals"))
def test_short_totals(hicnom, row):
    flags = "--distance {distance_ft} --autos {auto_vph} {auto_mph} --medium {medium_vph} {medium_mph} "
    flags += "--heavy {heavy_vph} {heavy_mph} --format json "
    if row["angle_deg"]:
        flags += "--line-of-sight {line_of_sight_ft} --position {position_ft} --angle {angle_deg} "
        flags += "--breaks {low_break_ft} {high_break_ft}"
    found = json.loads(hicnom("nchrp174", "short", *flags.format(**row).split()).out)
    assert found["l10"] == approx(float(row["total_l10_dba"]), abs=1.5)


def _sound_rows(name):
    for row in rows(name):
        if "misprint" not in row["note"]:
            yield row, [int(row[key]) for key in ("samples", "percent_exceeded", "confidence_percent")]


def test_tables_c1_to_c4():
    table = list(_sound_rows("appc_test_samples"))
    assert 3 * len(table) == 117
    for row, test in table:
        assert list(sample_ranks(*test)) == numbers(row, "upper_limit_rank", "level_rank", "lower_limit_rank")


def test_tables_c5_to_c8():
    table = list(_sound_rows("appc_intervals"))
    assert 2 * len(table) == 92
    for row, test in table:
        tenths = [round(10 * count) for count in numbers(row, "low_count", "high_count")]
        assert [round(10 * count) for count in count_interval(*test)] == approx(tenths, abs=1)


def _impact(hicnom, name):
    outcome = hicnom("nchrp174", "impact", PUBLISHED / "nchrp174" / f"{name}.csv", "--format", "json")
    assert (outcome.status, outcome.err) == (0, "")
    found = json.loads(outcome.out)
    return found["groups"], {(total["land_use"], total["case"]): total for total in found["totals"]}


def test_table_d2(hicnom):
    groups, totals = _impact(hicnom, "appd_table_d2_bands")
    printed = [float(row["fractional_impact"]) for row in rows("appd_table_d2_bands")]
    assert [group["fractional_impact"] for group in groups] == approx(printed)
    for row in rows("appd_table_d2_totals"):
        total = totals["all", f"{row['reduction_db']} dB less"]
        assert total["impacted"] / 1e6 == approx(float(row["impacted_millions"]), abs=0.1)
        assert total["nii"] == approx(float(row["nii"]), abs=0.005)


def test_appendix_d_example(hicnom):
    _, totals = _impact(hicnom, "appd_example_groups")
    for row in rows("appd_example_results"):
        for case in ("before", "after"):
            total = totals[row["scope"], case]
            assert total["population"] == float(row["population"])
            assert total["impacted"] == approx(float(row[f"impacted_{case}"]), abs=1)
            # The report divides whole people: 383 / 901 = 0.43, where 382.5 / 901 = 0.42.
            assert total["nii"] == approx(float(row[f"nii_{case}"]), abs=0.005 + 0.5 / total["population"])
        assert total["change_percent"] == approx(float(row["change_percent"]), abs=0.5)


def test_day_night_offsets():
    for row in rows("appd_day_night"):
        assert highway_ldn_dba(60, float(row["night_percent"])) == 60 + float(row["ldn_minus_leq_db"])


def test_table_d1_and_table_1():
    for row in rows("appd_table_d1_criteria")[:9]:
        assert LAND_USES[row["land_use"]][1:] == (row["measure"], float(row["outdoor_criterion_dba"]))
    limits = {row["category"]: float(row["l10_dba"] or 0) or None for row in rows("table1_fhwa_limits")}
    assert limits == FHWA_L10_DBA

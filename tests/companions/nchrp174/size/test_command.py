"""Chapter 7's worked examples and tables, and hand-derived values as the comments show."""

import json

import pytest
from pytest import approx

from tests.support import published_rows

SITE = "--line-of-sight 200 --position 75"


@pytest.fixture
def size(hicnom):
    return lambda flags: hicnom("nchrp174", "size", *flags.split())


@pytest.fixture
def sized(size):
    return lambda flags: json.loads(size(f"{flags} --format json").out)


@pytest.mark.parametrize("row", published_rows("nchrp174/design_examples.csv"))
def test_the_printed_designs(sized, row):
    given = f"--angle {row['angle_deg']}" if row["angle_deg"] else f"--break {row['break_ft']}"
    site = f"--line-of-sight {row['line_of_sight_ft']} --position {row['position_ft']}"
    found = sized(f"--reduction {row['wanted_db']} {site} {given.replace('any', '1000')}")[row["solve_for"]]
    if row["printed"] == "none":
        assert found is None
    else:
        assert found == approx(float(row["printed"]), abs=float(row["tolerance"]))
        assert found == approx(float(row["calculated"]), abs=0.05)


def test_example_3_s_height(sized):
    """The report has 14.5 ft. The sight line falls from an 8 ft exhaust to a 5 ft receiver."""
    site = f"--line-of-sight 280 --position 110 --sight-height {8 - 3 * 110 / 280} --rise 3"
    assert sized(f"--reduction 10 {site} --angle 180")["height_ft"] == approx(14.5, abs=1)


def test_height_and_length(sized):
    # A slope of 120 in 200 has a cosine of 0.8. 2 x 75 x tan 60 = 259.81.
    found = sized(f"--reduction 4 {SITE} --angle 120 --sight-height 6 --rise 120 --setback 75")
    assert found["height_ft"] == approx(6 + found["break_ft"] / 0.8)
    assert found["length_ft"] == approx(259.81, abs=0.01)
    assert sized(f"--reduction 4 {SITE} --angle 180 --setback 75")["length_ft"] is None


@pytest.mark.parametrize("wanted", [3, 5, 7.3, 10, 12])
@pytest.mark.parametrize("given", ["--angle 170", "--break 15"])
def test_the_wall_as_printed_gives_the_reduction_in_the_short_method(hicnom, size, wanted, given):
    lines = size(f"--reduction {wanted} {SITE} {given}").out.splitlines()
    feet, degrees = (line.split()[1] for line in lines if line.startswith(("Break", "Angle")))
    flags = f"--distance 200 --autos 900 50 {SITE} --breaks {feet} {feet} --angle {degrees} --format json"
    gives = json.loads(hicnom("nchrp174", "short", *flags.split()).out)["vehicles"][0]["attenuation"]
    assert gives >= wanted and (gives < wanted + 0.1 or feet == "0.1")  # any break at all gives nearly 5


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--reduction 10 --angle 140", "NO HEIGHT IS ENOUGH at 140 degrees: the most is 7.6 dB"),
        ("--reduction 21 --angle 180", "the most is 20.0 dB"),
        ("--reduction 15 --break 3", "NO LENGTH IS ENOUGH"),
    ],
)
def test_no_wall_is_enough(size, flags, words):
    status, out, _ = size(f"{SITE} {flags}")
    assert status == 3 and words in out
    assert size(f"{SITE} {flags} --format csv").out.splitlines()[1].split(",")[1] == "no"


@pytest.mark.parametrize("row", published_rows("nchrp174/wall_surface_weight.csv")[1:7])
def test_table_6(sized, row):
    found = sized(f"--reduction {row['attenuation_at_180_deg_db']} {SITE} --angle 180")
    assert found["surface_weight_lb_ft2"] == float(row["min_surface_weight_lb_ft2"])


def test_the_weight_is_that_of_the_same_wall_were_it_endless(sized):
    # delta = 76.485 + 125.897 - 200 = 2.382, and A(1.906) = 15.8 dB.
    found = sized(f"--reduction 10 {SITE} --break 15")
    assert (found["endless_db"], found["surface_weight_lb_ft2"]) == (approx(15.8, abs=0.05), 4.0)


@pytest.mark.parametrize("row", published_rows("nchrp174/wall_holes.csv"))
def test_table_8(sized, row):
    for flag, column in (("", "max_tl_bare_db"), ("--absorptive", "max_tl_absorptive_db")):
        found = sized(f"--reduction 10 {SITE} --angle 180 --holes {row['open_percent']} {flag}")
        assert found["net_transmission_loss_db"] == approx(float(row[column]), abs=0.05)


def test_leaks_reach_the_verdict(size, sized):
    wall = f"--reduction 10 {SITE} --angle 180"
    assert sized(f"{wall} --transmission-loss 30 --holes 10")["net_transmission_loss_db"] == approx(
        4, abs=0.05
    )
    # -10 log(0.1 + 0.0251) = 9.03
    assert "a reduction of 9.0 dB, 1.0 dB SHORT" in size(f"{wall} --transmission-loss 16").out
    assert "SHORT" not in size(f"{wall} --transmission-loss 40").out


def test_a_wall_outside_the_fitted_readings_is_doubted(size, sized):
    assert size(f"--reduction 10 {SITE} --angle 180").err == ""
    assert "outside 0.1 to 3" in sized(f"--reduction 19 {SITE} --angle 180")["warnings"][0]
    assert "under 5 ft" in size(f"--reduction 7 {SITE} --angle 180 --sight-height 0").err


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("", "--angle --break is required"),
        ("--angle 170 --break 5", "not allowed with"),
        ("--angle 0", "cannot be zero"),
        ("--angle 170 --position 250", "--position under the line of sight"),
        ("--angle 170 --rise -200", "--rise under the line of sight"),
        ("--angle 170 --absorptive", "goes with --holes"),
    ],
)
def test_bad_flags(size, flags, words):
    status, out, err = size(f"--reduction 10 {SITE} {flags}")
    assert (status, out) == (2, "") and words in err

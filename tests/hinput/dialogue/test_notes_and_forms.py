"""Notes and figures with units, typed at the prompts. Expected values are worked by hand, as shown."""

from math import log10
from pathlib import Path

import pytest
from pytest import approx

from hicnom_py.common.errors import InputError
from hicnom_py.task import Receiver, read_task
from hinput_py.dialogue.notes import parse_receiver
from tests.hinput.answers import LOADER, site
from tests.sites import leq

FLAT = 'SPECTRUM="70 70 70 70 70 70 70 70"'  # A-weighted by hand, 6.99 dB over one band
AT_10_M = 20 * log10(10 / 15.24)
NEW = "USER DEFINED|0|1|8|0,0,0"
SCHOOL = Receiver(0, 100, 5, "Elm School", 67, 5)


@pytest.mark.parametrize(
    "row",
    [
        '0,100,5 NAME="Elm School" LIMIT=67 HEIGHT=5',
        "0 100 5, limit = 67, name=\u201cElm School\u201d, height=5",
        '0,100|5 NAME="Elm School" LIMIT=67 HEIGHT=5',
    ],
)
def test_a_receivers_notes(build, row):
    assert build(LOADER, receivers=f"3|1,2,3|{row}|4,5,6|0").receivers == (
        Receiver(1, 2, 3),
        SCHOOL,
        Receiver(4, 5, 6),
    )
    assert parse_receiver(row.replace("|", ",")) == SCHOOL


@pytest.mark.parametrize("row", ["", "0,100", "0,100,5,6", "0,1,050", "0,100,5 School", "0,100,5 GROUND=1"])
def test_a_lone_receiver_row_must_be_whole(row):
    with pytest.raises(InputError, match="expected"):
        parse_receiver(row)


def test_a_barriers_ground(build):
    task = build(LOADER, barriers="2|2|0,9,9|9,9,9|2 ground=-1.5|0,20,9|9,20,9")
    assert [barrier.ground for barrier in task.barriers] == [None, -1.5]


@pytest.mark.parametrize("place", ["1|8|0,0,0", "2|8|2|0,0,0|90,0,0", "3|8|2|0,0,0,9|90,0,0,9"])
def test_a_count_multiplies_the_sound_in_every_geometry(build, place):
    one, three = (leq(build(f"excavator COUNT={count}|1|{place}"))[0] for count in (1, 3))
    assert three - one == approx(10 * log10(3), abs=0.01)  # two levels, each rounded in the file


def test_a_count_that_does_not_multiply_production_is_remarked(build):
    build("LOADER COUNT=2|2|1|8|0,0,0")
    assert "2 machines produce as one" in build.err
    build("LOADER COUNT=2|2|1|8|0,0,0", "--method", "corrected")
    assert "warning" not in build.err


def test_running_numbers_pass_over_names_in_use(build):
    answers = ('PUMP NAME="pump  2"', "PUMP", "PUMP", "PUMP NAME='3: \"big\" = #1'")
    task = build("|".join(f"{each}|1|8|0,0,0" for each in answers))
    assert [source.name for source in task.point_sources] == ["pump 2", "PUMP 1", "PUMP 3", '3: "big" = #1']


@pytest.mark.parametrize("share", ["40%", "40 %"])
def test_hours_as_a_share_of_the_day(build, share):
    (typed,), (plain,) = (
        build(f"PUMP|1|{hours}|0,0,0", "--workday", "10").point_sources for hours in (share, 4)
    )
    assert (typed.level, typed.hours, plain.hours) == (plain.level, "40%", 4)


def test_a_usage_counted_twice_is_remarked(build):
    build("EXCAVATOR|1|1|50%|0,0,0|FTA DOZER|1|1|100%|0,0,0")
    assert "already" not in build.err
    build("EXCAVATOR|1|1|40%|0,0,0")
    assert "already has a usage of 40 %" in build.err


@pytest.mark.parametrize(
    ("figures", "level"),
    [
        ("105LW,0,0,0,6,500", 105 - 31.66),
        ("105 dB LwA, 0, 0, 0, 6, 500", 105 - 31.66),
        ("78@10m,0,0,0,6,500", 78 + AT_10_M),
        ("78 dBA @ 10 m 0 0 0 6 500", 78 + AT_10_M),
        ("80@25FT,0,0,0,6,500", 80 + 20 * log10(0.5)),
        ("105@50ft,0,0,0,6,500", 105),
        ("85,40%,0,0,6,500", 85 + 10 * log10(0.4)),
        ("85|2 %|0,0,6,500", 85 + 10 * log10(0.02)),
        (f"{FLAT},0,0,0,6,500", 76.99),
        (f"{FLAT}@10m,0,0,0,6,500", 76.99 + AT_10_M),
        (f"{FLAT} LW|0,0,0,6,500", 76.99 - 31.66),
        (f"85,0,0,0,6,500 {FLAT}", 85),
    ],
)
def test_levels_and_usage_in_other_forms(build, figures, level):
    task = build(f"{NEW}|{figures}")
    assert task.point_sources[0].level == approx(level, abs=0.005)
    assert task.point_sources[0].spectrum == ((70,) * 8 if "SPECTRUM" in figures else None)
    if level == 45.33:  # a sound power of 77 dB
        assert "implausible sound power" in build.err
    else:
        assert build.err == ""
        assert all(text.startswith("confirmed") for _, text in task.cautions)


def test_the_forms_serve_lines_vehicles_and_catalogue_models(build):
    line = "GRADER|0|2|8|2|0,0,0|90,0,0|105LW,50%,0,0,6,500"
    road = f"TRUCKS|0|8|0|105LW,30,0,30,10,8,500 {FLAT}|30|9|0,0|0,0"
    task = build(f"{line}|{road}|PUMP {FLAT}|1|8|0,0,0")
    assert [source.points[0].level for source in task.line_sources] == [70.33, 73.34]
    assert (task.line_sources[1].spectrum, task.point_sources[0].spectrum) == ((70,) * 8,) * 2
    assert task.point_sources[0].level == 63


@pytest.mark.parametrize(
    ("sources", "advice", "cautions"),
    [
        (f"{NEW}|105,0,0,0,2,500", "type 105LW", 1),
        (f"{NEW}|85,40,0,0,2,500|USER DEFINED|-1|1|8|9,0,0", "type 40%", 2),
        ("TRUCKS|0|8|2|0,0,0|90,0,0|108,30,0,30,10,8,500|30|9|7,0", "type 108LW", 1),
        ("PILE DRIVER|0|8|0,0,0|125,7,0,0,20,1500", "type 125LW", 1),
        ("PILE DRIVER|0|8|0,0,0|105,7,0,0,20,1500", "", 0),
        ("USER DEFINED CLASS=impact|0|1|8|0,0,0|105,7,0,0,20,1500", "", 0),
    ],
)
def test_implausible_figures(build, sources, advice, cautions):
    assert [text.split()[0] for _, text in build(sources).cautions] == ["implausible"] * cautions
    assert advice in build.err if advice else "warning" not in build.err


@pytest.mark.parametrize(
    ("answers", "message"),
    [
        (site(LOADER, receivers="2|1,2,3,4,5,6 NAME=A|0"), "expected 3 numbers on the line before 'NAME=A'"),
        (site(LOADER, receivers="2|1,2,3|LIMIT=60|4,5,6|0"), "before 'LIMIT=60', found 0"),
        (site(LOADER, receivers="1|1,2,3 LIMT=60|0"), "did you mean LIMIT?"),
        (site(LOADER, receivers="1|1,2,3 NAME=Elm School|0"), "in quotes"),
        (site(LOADER, receivers=f"1|1,2,3 NAME={'x' * 2000}|0"), "at most 1,000 characters"),
        (site(LOADER, barriers="1|2 HEIGHT=9"), "expected GROUND"),
        (site("PUMP|1|8|0,0,0|CRANE NAME='pump 1'"), "another source has"),
        (site("PUMP NAME='Receiver 1'"), "expected another NAME"),
        (site("PUMP NAME= COUNT=2"), "a value for NAME"),
        (site("PUMP COUT=2"), "did you mean COUNT?"),
        (site("PUMP COUNT=1.5"), "a whole number"),
        (site("TRUCKS COUNT=3"), "VEHICLES PER HOUR"),
        (site("PUMP|1|140%"), "from 0 to 100"),
        (site(f"{NEW}|78@10,0,0,0,6,500"), "78@10m"),
        (site(f"{NEW}|78@0m,0,0,0,6,500"), "the distance of LMAX"),
        (site(f"{NEW}|20LW,0,0,0,6,500"), "comes to -11.66"),
        (site(f"{NEW}|85,0%,0,0,6,500"), "the usage in percent"),
        (site(f'{NEW}|SPECTRUM="70 70",0,0,0,6,500'), "expected 8 octave levels"),
        (site(f"{NEW}|{FLAT} 85,0,0,0,6,500"), "expected 6 numbers, found 7"),
    ],
    ids=lambda value: value if "\n" not in value else "",
)
def test_a_bad_note_or_form_is_refused(hinput, answers, message):
    outcome = hinput(stdin=answers)
    assert outcome.status == 2
    assert message in outcome.err


@pytest.mark.parametrize(
    "words", ["EXCAVATOR", "dozer", "tractor|BAKHOE|scarifier", "PUMP MODEL=2", "PUMP COUNT=2"]
)
def test_a_type_that_a_saved_transcript_shows_as_refused_stays_so(hinput, words):
    """Release 1 recorded these words, none of which it knew, in just this way."""
    hinput("--record", "t.txt", stdin=site(LOADER))
    refused = "".join(f"> {word}\nINVALID SOURCE TYPE. REENTER:\n" for word in words.split("|"))
    text = Path("t.txt").read_text()
    Path("t.txt").write_text(text.replace("> LOADER", f"{refused}> LOADER").replace(">\n", f"{refused}>\n"))
    assert hinput("--replay", "t.txt", "--output", "AGAIN.DAT").status == 0
    assert read_task("AGAIN.DAT") == read_task("OUT.DAT")

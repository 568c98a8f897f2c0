"""A known KEY= that sets nothing is a doubt, unless it plainly stands in a comment or in a quoted name."""

import pytest

from hicnom_py.task.dat.reader import parse_document
from tests.task.samples import SITE, task_of, with_line


@pytest.mark.parametrize(
    ("number", "line", "key"),
    [
        (3, "0 100 4 (LIMIT=62)", "LIMIT"),
        (3, "0 100 4 Clinic (limit = 62)", "LIMIT"),
        (3, "0 100 4 'LIMIT=62'", "LIMIT"),
        (3, "0 100 4 \u201cNAME=Clinic LIMIT=62\u201d", "NAME"),
        (3, '0 100 4 "Clinic LIMIT=62"', "LIMIT"),
        (3, '0 100 4 "HOURS=7 to 5"', "HOURS"),
        (3, '0 100 4 "height=tall"', "HEIGHT"),
        (3, "0 100 4 [HEIGHT=5]", "HEIGHT"),
        (3, "0 100 4 NAME=Clinic/LIMIT=62", "LIMIT"),
        (3, "0 100 4 NAME=ClinicLIMIT=62", "LIMIT"),
        (3, "0 100 4 NAME=Lot #5 LIMIT=62", "LIMIT"),
        (3, "0 100 4 NAME=Lot # 5 LIMIT=62", "LIMIT"),
        (3, "0 100 4 NAME=Unit #B LIMIT=62", "LIMIT"),
        (3, "0 100 4 #12 Elm St LIMIT=62", "LIMIT"),
        (6, "10 20 6 76 500 PUMP 1 #2 LMAX=90", "LMAX"),
        (6, "10 20 6 76 500 PUMP #A LMAX=90", "LMAX"),
        (6, "10 20 6 76 500 PUMP (HEIGHT=5)", "HEIGHT"),
        (25, "2 POINTS (GROUND=5)", "GROUND"),
        (25, "2 WALL #2 (GROUND=5)", "GROUND"),
        (32, "1.25 dB per doubling (UNITS=m)", "UNITS"),
    ],
)
def test_a_note_that_does_not_count_opens_with_a_doubt(number, line, key):
    """Release 1.0 opened such files."""
    document = parse_document(with_line(number, line), "F")
    (assumption,) = document.task.assumptions
    assert assumption.taken.startswith(f"on line {number}, {key} sets nothing")
    assert assumption.allowance_db is None
    assert assumption.receivers == (((0, 100),) if number == 3 else ())
    assert [warning for warning in document.warnings if f"line {number}: {key}" in warning]


@pytest.mark.parametrize(
    ("notes", "limit"),
    [
        ('"LIMIT=62"', 62),
        ('NAME=A "LIMIT=62" # "LIMIT=70"', 62),
        ("NAME=A # LIMIT=62", None),
        ("NAME=A #LIMIT=62", None),
        ("NAME=A #was LIMIT=62", None),
        ("NAME=A # 2019 rule was LIMIT=62", None),
        ("NAME=A ##5 LIMIT=62", None),
        ("LIMIT=62 #2 had LIMIT=70", 62),
        ('NAME="A LIMIT=62"', None),
    ],
)
def test_comments_and_names_stay_what_they_are(notes, limit):
    task = task_of(with_line(3, f"0 100 4 {notes}"))
    assert (task.receivers[0].limit, task.assumptions) == (limit, ())


def test_a_setting_after_a_comma():
    assert task_of(SITE + "CRS=EPSG:2229,SOURCE_RULES=1981\n").source_rules == "1981"

"""However a task file is retyped or saved, it gives the clean file's task."""

import itertools
from dataclasses import replace
from pathlib import Path

import pytest

from hicnom_py.task import AreaPoint, Barrier, LinePoint, Point, PointSource, Receiver, read_task
from hicnom_py.task.checks.sources import check_task
from hicnom_py.task.dat.reader import parse_document
from hicnom_py.task.dat.writer import format_task
from tests.support import ROOT
from tests.task.samples import PRINTED, RETYPINGS, SITE, no_labels, task_of, task_saved_as, with_line

CLEAN = task_of(SITE)


def test_every_field_lands_in_its_place():
    assert CLEAN.title == "RAMP B, STAGE 2"
    assert CLEAN.receivers == (Receiver(0, 100, 4), Receiver(-50, 340, 5))
    assert CLEAN.point_sources[1] == PointSource(100, 200, 8, 81.5, 1250, "PUMP 1")
    assert [(s.name, s.frequency, len(s.points)) for s in CLEAN.line_sources + CLEAN.area_sources] == [
        ("TRUCKS 1", 500, 3),
        ("GRADER 1", 630, 2),
        ("BULLDOZER 1", 500, 3),
        ("COMPACTER 1", 800, 2),
    ]
    assert CLEAN.line_sources[0].points[1] == LinePoint(0, -10, 6, level=81, density=0.0004)
    assert CLEAN.area_sources[0].points[1] == AreaPoint(450, -440, 6, width=90, level=82)
    assert CLEAN.barriers[0] == Barrier((Point(-100, 50, 15), Point(50, 50, 15)))
    assert (CLEAN.excess_attenuation, CLEAN.method, CLEAN.units, CLEAN.workday) == (1.25, "1981", "feet", 8)


@pytest.mark.parametrize("form", RETYPINGS)
def test_retyped_file(form):
    assert RETYPINGS[form](SITE) != SITE
    for text in (SITE, *PRINTED.values()):
        assert task_of(RETYPINGS[form](text)) == task_of(text)


@pytest.mark.parametrize("separator", ["", "single spaces", "tabs", "commas", "commas and spaces"])
def test_retypings_in_combination(separator):
    choices = (
        ("", "no labels"),
        ("", "integers", "D exponents"),
        ("", "typographic minus"),
        (separator,),
        ("", "blank lines", "comments"),
        ("", "CRLF", "no final newline"),
    )
    for clean in (SITE, PRINTED["FIL210"]):
        expected = task_of(clean)
        for forms in itertools.product(*choices):
            text = clean
            for form in filter(None, forms):
                text = RETYPINGS[form](text)
            assert task_of(text) == expected, forms


@pytest.mark.parametrize("ending", ["", "\x1a", "\x1a\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings_and_the_dos_end_mark(encoding, ending):
    title = "CAÑON ROAD \u2013 5°"
    text = with_line(1, title).replace("\n", "\r\n") + ending
    assert task_saved_as(text.encode(encoding)) == replace(CLEAN, title=title)


def test_lower_case():
    text = with_line(3, "0 100 4 LIMIT=65") + "METHOD=CORRECTED\nUNITS=METERS\nCRS=EPSG:2229\n"
    assert repr(task_of(text.lower())).lower() == repr(task_of(text)).lower()
    assert task_of(text.lower()).crs == "EPSG:2229"


@pytest.mark.parametrize(
    ("row", "place"),
    [
        ("0,100,4", (0, 100, 4)),
        ("-50,340,4", (-50, 340, 4)),
        ("100,200,300", (100, 200, 300)),
        ("1.5,250.25,4", (1.5, 250.25, 4)),
        ("0 , 100 , 4", (0, 100, 4)),
        ("6500200.001850000.00    504.00", (6500200, 1850000, 504)),
        ("-650020.25-185000.75      4.00", (-650020.25, -185000.75, 4)),
        ("-6500200.25-1850000.75      4.00", (-6500200.25, -1850000.75, 4)),
        ("   -200.251850000.751000000.50", (-200.25, 1850000.75, 1000000.5)),
        ("6500200.001850000.00 4", (6500200, 1850000, 4)),
        ("   6500200.001850000.00      4.00", (6500200, 1850000, 4)),
        ("16500200.511850000.5       4.0", (16500200.5, 11850000.5, 4)),
        ("12345678.125 1850000.00      4.00", (12345678.125, 1850000, 4)),
    ],
)
def test_receiver_rows(row, place):
    for text in (SITE, no_labels(SITE)):
        assert task_of(with_line(3, row, text=text)).receivers[0] == Receiver(*place)


def test_touching_columns_in_every_kind_of_row():
    text = SITE
    for number, line in enumerate(SITE.splitlines(), 1):
        if line.count(".") > 2:
            text = with_line(number, "6500200.251850000.75" + line[20:], text=text)
    task = task_of(with_line(10, "6500200.251850000.75      6.00     75.390.00037105", text=text))
    lists = [task.receivers, task.point_sources]
    lists += [item.points for item in (*task.line_sources, *task.area_sources, *task.barriers)]
    assert {(point.x, point.y) for points in lists for point in points} == {(6500200.25, 1850000.75)}
    assert task.line_sources[0].points[0][2:] == (6, 75.39, 0.00037105)


@pytest.mark.parametrize("count", [100, 999, 1000])
def test_counts_that_fill_their_field(count):
    rows = [f"{k:10.2f}      0.00      6.00     80.00 0.0010000" for k in range(count)]
    text = f"T\n{count}RECEIVERS\n" + "0 1 2\n" * count + f"0\n1\n{count} 100000\n" + "\n".join(rows)
    task = task_of(text + "\n0\n0\n0\n")
    assert len(task.receivers) == len(task.line_sources[0].points) == count


@pytest.mark.parametrize("above", ["", "\n", "# a comment\n\n"])
@pytest.mark.parametrize(
    "title", ["210 FREEWAY", "2024", "3 RECEIVERS, NO WALL", "1,250 FT OF WALL", "0 0 0", "A=B", "LOT #5"]
)
def test_titles_that_look_like_data(title, above):
    assert task_of(above + with_line(1, title)) == replace(CLEAN, title=title)


@pytest.mark.parametrize(
    ("top", "title"), [("", ""), ("# 5 WALL", "# 5 WALL"), ("2024", "2024"), ("\n210 FREEWAY", "210 FREEWAY")]
)
def test_titles_of_unlabelled_files(top, title):
    assert task_of(with_line(1, top, text=no_labels(SITE))) == replace(CLEAN, title=title)


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("", ""),
        (" D9 DOZER", "D9 DOZER"),
        (" 966D LOADER 2", "966D LOADER 2"),
        (" 12-INCH PUMP", "12-INCH PUMP"),
        (" CAT 631", "CAT 631"),
        ("          631 SCRAPER   1", "631 SCRAPER 1"),
        (' "631"', "631"),
        (' "A = B # C"  # a comment', "A = B # C"),
        (" PUMP #2", "PUMP #2"),
        (" PUMP 1 #2 is idle", "PUMP 1"),
        (" POINTS", "POINTS"),
        (" BARRIER CREW", "BARRIER CREW"),
        (" =SUM(A1)", "=SUM(A1)"),
        (" 'DOZER", "'DOZER"),
    ],
)
def test_source_names(typed, name):
    text = with_line(6, "10 20 6 76 500" + typed, text=with_line(13, "2 630" + typed))
    task = task_of(with_line(21, "2 800" + typed, text=text))
    assert task.point_sources[0] == replace(CLEAN.point_sources[0], name=name)
    assert task.line_sources[1] == replace(CLEAN.line_sources[1], name=name)
    assert task.area_sources[1] == replace(CLEAN.area_sources[1], name=name)


@pytest.mark.parametrize(
    ("notes", "name", "limit"),
    [
        (" NAME=School LIMIT=65", "School", 65),
        (",name=School,limit=65.5,,", "School", 65.5),
        ("\tLimit = 65\tName = R-1", "R-1", 65),
        (' NAME="St. Anne\'s, ""B"" wing #2" # upstairs', 'St. Anne\'s, "B" wing #2', None),
        (" NAME='12 Elm St' LIMIT=65", "12 Elm St", 65),
        (" NAME=\u201cOld Mill\u201d", "Old Mill", None),
        (' NAME="the \u201cold\u201d mill"', "the \u201cold\u201d mill", None),
        (" NAME=O'Hara", "O'Hara", None),
        (" NAME=#5", "#5", None),
        (" NAME==1+2", "=1+2", None),
        (' NAME=""', "", None),
        ("#LIMIT=65", "", None),
    ],
)
def test_receiver_notes(notes, name, limit):
    assert task_of(with_line(3, "0 100 4" + notes)).receivers[0] == Receiver(0, 100, 4, name, limit)


def test_notes_on_sources_and_barriers_and_the_settings():
    text = SITE.replace("PUMP          1", "PUMP 1 LMAX=90").replace("GRADER        1", "lmax=91")
    text = with_line(25, "2 GROUND=\u22123.5", text=text.replace("COMPACTER     1", '"C" LMAX=92'))
    task = task_of(text + "\nMETHOD=corrected UNITS=m\n# long days\nworkday = 10\nCRS=EPSG:2229")
    sources = (task.point_sources[1], task.line_sources[1], task.area_sources[1])
    assert [(source.name, source.lmax) for source in sources] == [("PUMP 1", 90), ("", 91), ("C", 92)]
    assert [barrier.ground for barrier in task.barriers] == [-3.5, None]
    assert (task.method, task.units, task.workday, task.crs) == ("corrected", "metres", 10, "EPSG:2229")


@pytest.mark.parametrize(
    ("number", "line"),
    [
        (2, "2 Receivers:"),
        (2, "2.0 RECIEVERS"),
        (2, "2 RECEIVERS #1 is the school"),
        (12, "    500.00      0.00      6.00"),
        (25, "2 barrier points"),
        (32, "1.25 dB/DD"),
        (32, "1.25 dB per doubling"),
    ],
)
def test_lines_reworded(number, line):
    assert task_of(with_line(number, line)) == CLEAN


def test_cautions_follow_the_sources_that_they_name():
    comments = "# CAUTION PUMP 1: a guess: 3 dB\n #caution loader   1:old\n# CAUTION CRANE 1: deleted\n"
    assert task_of(SITE + comments).cautions == (("PUMP 1", "a guess: 3 dB"), ("LOADER 1", "old"))


def test_text_that_is_passed_over_is_told():
    Path("SITE.DAT").write_text(with_line(3, "0 100 4 School", text=with_line(25, "2 POINTS in metres")))
    with pytest.warns(UserWarning) as told:
        assert read_task("site") == CLEAN
    assert [str(warning.message).partition(";")[0] for warning in told] == [
        "SITE.DAT, line 3: 'School' is ignored",
        "SITE.DAT, line 25: 'in metres' is ignored",
    ]


def test_many_such_warnings_are_summed_up():
    warnings = parse_document("T\n50\n" + "0 1 2 house\n" * 50 + "0\n" * 5, "F").warnings
    assert len(warnings) == 11
    assert warnings[-1].endswith("13, 14, 15, 16, 17, 18, 19, 20 and 32 more")


def test_a_setting_typed_in_the_title_is_told():
    text = with_line(1, "RAMP B  UNITS=metres")
    assert "UNITS is part of the title" in parse_document(text, "F").warnings[0]
    assert task_of(text + "UNITS=metres\n").units == "metres"


def test_the_document_keeps_its_lines_for_editing():
    document = parse_document("\n# top\n" + SITE + "METHOD=1981 # old\n", "F")
    assert (document.title_line, document.record_lines) == (3, list(range(4, 35)))
    assert document.lines[33].endswith("EXCESS ATTENUATION")


def test_the_example_in_the_manual():
    example = (ROOT / "docs" / "task-file.md").read_text(encoding="utf-8").split("```\n")[1]
    assert format_task(task_of(example)) == example
    assert check_task(task_of(example)) == []

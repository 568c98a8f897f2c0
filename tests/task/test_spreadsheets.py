"""A task file that went through a spreadsheet gives the clean file's task. The csv module plays Excel."""

import csv
import io
import re
from dataclasses import replace

import pytest

from hicnom_py.task import read_task
from hicnom_py.task.dat.reader import parse_document
from tests.support import ROOT
from tests.task.samples import PRINTED, SITE, refusal, separated_by, task_of, with_line

SAVED = ROOT / "tests" / "task" / "saved"
REMARKS = ['# JOB TYPE=LOADER NAME="Big dig, east" HOURS=7.5', "# 1,250 ft; 0.5 in"]
NOTED = (
    with_line(3, '      0.00    100.00      4.00  NAME="St. Anne\'s, 6"" wing #2"  LIMIT=62.5')
    .replace("PUMP          1", '"631 SCRAPER"  LMAX=90  SPECTRUM="1 2 3 4 5 6 7 8"  # hired, by the day')
    .replace("  3          POINTS", "# the fence, as built\n  3          POINTS  GROUND=1.5")
    + 'METHOD=corrected\n# CAUTION LOADER 1: a guess, from the 1,250 lb ("B") table; see notes\n'
    + "".join(line + "\n" for line in REMARKS)
)


def whole(line, _):
    return [line]


def at_separators(line, separator):
    """As when a file is opened as CSV."""
    return next(csv.reader([line], delimiter=separator), [])


def at_spaces(line, _):
    """As Text to Columns does, with runs of spaces taken as one. A leading run gives an empty cell."""
    return [""] * line.startswith(" ") + next(
        csv.reader([line.strip()], delimiter=" ", skipinitialspace=True)
    )


def by_field(line, _):
    """As someone would lay it out: a cell for each number, name, note and comment."""
    if not re.match(r" *-?\d", line):
        return [line]
    cells = re.split(r" {2,}|(?<=\d) (?=[-\d]+\.)", line.strip())
    return [cell.strip('"') if cell.startswith('"') else cell for cell in cells]


def through_a_spreadsheet(text, cut, separator, mark=".", quoting=csv.QUOTE_MINIMAL):
    def shown(cell):
        return f"{float(cell):.10g}".replace(".", mark) if re.fullmatch(r"-?\d+\.\d+", cell) else cell

    rows = [[shown(cell) for cell in cut(line, separator)] for line in text.splitlines()]
    width, saved = max(map(len, rows)), io.StringIO()
    csv.writer(saved, delimiter=separator, quoting=quoting).writerows(
        r + [""] * (width - len(r)) for r in rows
    )
    return saved.getvalue()


@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL], ids=["some quoted", "all quoted"])
@pytest.mark.parametrize("mark", ".,")
@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("cut", [whole, at_separators, at_spaces, by_field])
def test_every_way_through_a_spreadsheet(cut, separator, mark, quoting):
    for clean in (*PRINTED.values(), NOTED):
        document = parse_document(through_a_spreadsheet(clean, cut, separator, mark, quoting), "F")
        # Where a quoted title is the only mark, it cannot be told from one that was typed so.
        title = document.task.title.strip('"' if cut is whole and clean != NOTED else "")
        assert (replace(document.task, title=title), document.warnings) == (task_of(clean), [])
        assert len(document.lines) == clean.count("\n")
        again = parse_document("\n".join(document.lines) + "\n", "F")
        assert (again.task, again.lines) == (document.task, document.lines)
        assert document.record_lines == again.record_lines
    assert "METHOD=corrected" in document.lines
    # A number that had a cell to itself takes the spreadsheet's decimal mark.
    assert document.lines[-2:] == [REMARKS[0], REMARKS[1].replace(".", mark if cut is at_spaces else ".")]


def test_files_that_were_misread():
    clean = read_task(SAVED / "clean.DAT")
    assert read_task(SAVED / "spreadsheet-commas.DAT") == clean
    homes = tuple(replace(home, name=home.name.replace(" ", "")) for home in clean.receivers)
    assert read_task(SAVED / "spreadsheet-semicolons.DAT") == replace(
        clean, title=clean.title.replace(",", ""), receivers=homes
    )
    assert read_task(SAVED / "quoted-cell.DAT").receivers[3] == replace(clean.receivers[3], name="The Clinic")


def test_a_limit_in_a_quoted_cell_reaches_the_verdict(hicnom):
    assert hicnom("assess", SAVED / "quoted-cell.DAT", "--limit", 75).status == 3


@pytest.mark.parametrize("separator", ",;\t")
def test_rows_that_are_not_padded(separator):
    text = through_a_spreadsheet(NOTED, by_field, separator, ",")
    assert task_of(re.sub(f"{separator}+\r", "", text)) == task_of(NOTED)


def test_a_line_that_names_the_separator_and_spaces_after_separators():
    text = through_a_spreadsheet(SITE, at_spaces, ";")
    assert task_of("sep=;\n" + text.replace("LOADER;", "LOADER; ")) == task_of(SITE)


def sheet_with(number, line, separator=",", mark="."):
    return with_line(number, line, text=through_a_spreadsheet(SITE, by_field, separator, mark))


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("0,100,4,NAME=Elm School,,LIMIT=62,", (0, "Elm School", 62)),
        ('0,100,4,"NAME=Smith, J.",,,', (0, "Smith, J.", None)),
        ("0,100,4,NAME=Lot #5,LIMIT=62,,", (0, "Lot #5", 62)),
        ('0,100,4,NAME="A,B",,,', (0, "A,B", None)),
        ("0,100,4,NAME=A,B,,", (0, "A,B", None)),
        ('"6,500,200.25",100,4,,,,', (6500200.25, "", None)),
    ],
)
def test_cells_as_people_fill_them(row, expected):
    receiver = task_of(sheet_with(3, row)).receivers[0]
    assert (receiver.x, receiver.name, receiver.limit) == expected


@pytest.mark.parametrize(
    ("number", "row", "marks", "words"),
    [
        (3, "0,,4,,,,", ",.", "a number for Y, found nothing"),
        (3, ",100,4,,,,", ",.", "a number for X, found nothing"),
        (3, "12,5 100,,,,,", ",.", "decimal comma"),
        (3, "1,050,4,,,,", ",.", "thousands separator"),
        (3, '"1,250",100,4,,,,', ",.", "thousands separator"),
        (3, "1.250;100;4;;;;", ";,", "thousands separator"),
        (3, "0;100;04. Mai;;;;", ";,", "a date"),
        (3, "0,100,4,#N/A,LIMIT=62,,", ",.", "error #N/A"),
        (3, "0,100,4,LIMIT=62,5,,", ",.", "decimal comma"),
        (3, "0,100,4,# the clinic,LIMIT=62,,", ",.", "the comment last"),
        (3, '0,100,4,"NAME=Elm', ",.", "a line break inside a cell"),
        (32, "1,5DB/DD EXCESS ATTENUATION,,,,,", ",.", "decimal comma"),
    ],
)
def test_cells_that_could_be_read_in_two_ways(number, row, marks, words):
    error = refusal(sheet_with(number, row, *marks))
    assert (error.line, words in error.problem) == (number, True), error


@pytest.mark.parametrize("separator", [" ", ",", ";", "\t"])
def test_a_typed_file_keeps_its_own_quotes_and_separators(separator):
    text = with_line(1, '"THE CUT"', text=separated_by(separator)(SITE)) + '# a,b;"c",,\n'
    text = text.replace("LOADER        1", '"631 A # B"').replace("PUMP          1", "PUMP,BIG;OLD")
    task = task_of(text)
    assert [task.title, *(pump.name for pump in task.point_sources)] == [
        '"THE CUT"',
        "631 A # B",
        "PUMP,BIG;OLD",
    ]
    assert parse_document(text, "F").lines[-1] == '# a,b;"c",,'

"""A damaged task file is refused with its line, or reads as it did before. It never reads as another."""

import re
import tracemalloc

import pytest

from hicnom_py import InputError
from tests.task.samples import PRINTED, RETYPINGS, SITE, integers, no_labels, refusal, task_of, with_line

LINES = SITE.splitlines()
FORMS = {
    "as written": lambda text: text,
    "no labels": no_labels,
    "terse": lambda text: RETYPINGS["commas"](integers(no_labels(text))),
    "nameless": lambda text: re.sub(r"(?m) {10}[A-Z]+ +1$", "", integers(no_labels(text))),
}
# What is counted, the line of the count, and the first and last line of each item.
LISTS = [
    ("receivers", 2, [(3, 3), (4, 4)]),
    ("point sources", 5, [(6, 6), (7, 7)]),
    ("line sources", 8, [(9, 12), (13, 15)]),
    ("points", 9, [(10, 10), (11, 11), (12, 12)]),
    ("points", 13, [(14, 14), (15, 15)]),
    ("area sources", 16, [(17, 20), (21, 23)]),
    ("points", 17, [(18, 18), (19, 19), (20, 20)]),
    ("points", 21, [(22, 22), (23, 23)]),
    ("barriers", 24, [(25, 27), (28, 31)]),
    ("points", 25, [(26, 26), (27, 27)]),
    ("points", 28, [(29, 29), (30, 30), (31, 31)]),
]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("copies", [0, 2, 5])
def test_an_item_added_or_removed_gives_both_numbers(form, copies):
    lines = FORMS[form](SITE).splitlines(keepends=True)
    for noun, count_line, items in LISTS:
        for first, last in items:
            edited = lines[: first - 1] + lines[first - 1 : last] * copies + lines[last:]
            error = refusal("".join(edited))
            declared, found = len(items), len(items) - 1 + copies
            assert f"{declared} {noun} declared on line {count_line}, but {found} found" in error.problem
            assert edited[error.line - 1].rstrip() in str(error)


@pytest.mark.parametrize("form", FORMS)
def test_rows_under_a_count_of_zero(form):
    lines = FORMS[form](SITE).splitlines(keepends=True)
    for noun, count_line, _ in LISTS:
        if noun != "points":
            edited = [*lines[: count_line - 1], lines[count_line - 1].replace("2", "0"), *lines[count_line:]]
            assert f"0 {noun} declared on line {count_line}, but 2 found" in refusal("".join(edited)).problem


def test_the_whole_message():
    assert str(refusal(with_line(4))) == (
        "SITE.DAT, line 4: expected the 2 receivers declared on line 2, but 1 found; "
        "correct the count or the rows\n      2          POINT SOURCES"
    )


@pytest.mark.parametrize("form", FORMS)
def test_no_line_can_be_lost_doubled_or_joined_unnoticed(form):
    for clean in (SITE, *PRINTED.values()):
        text = FORMS[form](clean)
        lines = text.splitlines()
        for number, line in enumerate(lines, 1):
            refusal(with_line(number, text=text))
            refusal(with_line(number, line, line, text=text))
            if 1 < number < len(lines):
                refusal(with_line(number, f"{line} {lines[number]}", text=with_line(number + 1, text=text)))


@pytest.mark.parametrize("form", FORMS)
def test_no_number_can_be_lost_added_or_mistyped_unnoticed(form):
    text = FORMS[form](SITE)
    for number, line in enumerate(text.splitlines()[1:], 2):
        for word in re.finditer(r"-?[\d.]+", re.match("[^A-Z]*", line)[0]):
            for typed in ("", "7 7", "7,5", "1,250", "1 250", "1'250", "1O0", "NaN", "inf", "1e999", "7..5"):
                edited = line[: word.start()] + typed + line[word.end() :]
                error = refusal(with_line(number, edited, text=text))
                if typed in ("1O0", "NaN", "inf", "1e999", "1'250"):
                    assert error.line == number, edited
                    assert typed in error.problem, edited


@pytest.mark.parametrize(
    ("number", "line", "words"),
    [
        (3, "      0.00    100.00", "3 numbers for a receiver (X, Y, Z), found 2"),
        (3, "      0.00                4.00", "3 numbers for a receiver (X, Y, Z), found 2"),
        (3, "0,,4", "a number for Y, found nothing"),
        (3, "0 100 4 5", "found 4"),
        (3, "0 100 4ft", "'4ft' in place of Z"),
        (3, "0 100 4 House 12", "found 'House 12'"),
        (3, "0 1O0.00 4", "a letter O for a zero"),
        (3, "O.00 100 4", "a letter O for a zero"),
        (3, "0 100 nan", "NaN and infinity"),
        (3, "0 -Infinity 4", "NaN and infinity"),
        (3, "0 1e400 4", "infinite"),
        (3, "12,5 100 4", "decimal comma"),
        (3, "12,5 100", "decimal comma"),
        (3, "0,00;100,00;4,00", "decimal comma"),
        (3, "12,5,100,4", "decimal comma"),
        (3, "0 100 ,5", "decimal comma"),
        (3, "0 100 4,5ft", "decimal comma"),
        (3, "1,250 100", "thousands separator"),
        (3, "1,250.00 100.00 4.00", "thousands separator"),
        (3, "1,050,4", "thousands separator"),
        (3, "1,250,100,4", "thousands separator"),
        (3, "1.250,5 100 4", "decimal comma"),
        (3, "1\u202f250 100 4", "thousands separator"),
        (3, "1.250.000 100 4", "thousands separator"),
        (3, "6500200.25850000.00      4.00", "put spaces between them"),
        (3, "650020.0011850000.00      4.00", "put spaces between them"),
        (3, "6500200.1251850000.00      4.00", "put spaces between them"),
        (3, "0 100 4 LIMT=65", "unknown key LIMT; did you mean LIMIT?"),
        (3, "0 100 4 LIMIT=65,5", "decimal comma"),
        (3, "0 100 4 LIMIT=65 5", "KEY=value, found '5'"),
        (3, "0 100 4 LIMIT 65", "KEY=value"),
        (3, "0 100 4 LIMIT=", "a value for LIMIT"),
        (3, "0 100 4 NAME= LIMIT=65", "a value for NAME"),
        (3, "0 100 4 NAME= # later", "a value for NAME"),
        (3, "0 100 4 NAME=Old Mill", "in quotes"),
        (3, '0 100 4 NAME="Old Mill', "a closing quote"),
        (3, "0 100 4 NAME=A name=B", "NAME once"),
        (3, "0 100 4 LMAX=90", "found LMAX, which belongs on a point source's line"),
        (2, "UNITS=metres", "UNITS, which belongs on a line of its own"),
        (2, "2.5 RECEIVERS", "a whole number"),
        (2, "-2 RECEIVERS", "negative"),
        (2, "1,250 RECEIVERS", "thousands separator"),
        (2, "RECEIVERS 2", "found 'RECEIVERS'"),
        (5, "2 LINE SOURCES", "(POINT SOURCES), found the label LINE SOURCES"),
        (6, "10 20 76 500 LOADER 1", "5 numbers for a point source"),
        (6, "10 20 76 125          631 SCRAPER", "5 numbers for a point source"),
        (6, "10 20 6 76 500 631 SCRAPER", "put the name in quotes"),
        (6, "10 20 6 76 1,250Hz", "thousands separator"),
        (6, "10 20 6 76 0 LOADER 1", "cannot be zero"),
        (6, "10 20 6 76 500 LOADER 1 LMAX 85", "LMAX=value"),
        (6, "10 20 6 76 500 LOADER 1LMAX=85", "LMAX=value"),
        (6, "10 20 6 76 5#00 LOADER 1", "'5#00' in place of frequency"),
        (13, "2 GRADER 1", "'GRADER' in place of frequency"),
        (9, "1 500 TRUCKS 1", "from 2 to"),
        (10, "-500 0 6 75.39 -0.000371", "density, found -0.000371, which is negative"),
        (10, "-500 0 6", "5 numbers for a line point"),
        (10, "   -500.00      0.00      6.00     75.390.0003710", "put spaces between them"),
        (12, "500 0 0 0", "5 numbers for a line point"),
        (18, "-290 -440 6 -80 83", "width, found -80, which is negative"),
        (25, "2 POINTS GROUND 5", "KEY=value"),
        (32, "1,5DB/DD EXCESS ATTENUATION", "decimal comma"),
        (32, "1,5x", "decimal comma"),
        (32, "7 DB/DD", "from 0 to 6"),
        (32, "1 DB/DD EXCESS ATTENUATION METHOD corrected", "KEY=value"),
        (32, "1 DB/DD METHOD=corrected", "on a line of its own"),
        (33, "METOD=corrected", "did you mean METHOD?"),
        (33, "METHOD=2020", "1981 or corrected"),
        (33, "UNITS=yards", "feet or metres"),
        (33, "UNITS=feet UNITS=metres", "once"),
        (33, "WORKDAY=7,5", "decimal comma"),
        (33, "WORKDAY=25", "to 24"),
        (33, "UNITS metres", "only KEY=value lines"),
        (33, "0 100 4", "only KEY=value lines"),
        (3, "0 100 4 " + "x" * 10_000, "at most 10,000 characters"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_bad_line(number, line, words):
    error = refusal(with_line(number, line))
    assert error.line == number
    assert words in error.problem
    assert line[:100] in str(error)


def test_an_empty_file_is_named():
    assert "an empty file" in refusal("").problem


def test_line_numbers_count_blank_lines_and_comments():
    assert refusal(with_line(3, "", "# new", "", "0 100").replace("\n", "\r\n")).line == 6


@pytest.mark.parametrize("form", FORMS)
def test_a_missing_title_is_named(form):
    assert "expected a title" in refusal(with_line(1, text=FORMS[form](SITE))).problem


@pytest.mark.parametrize("form", ["as written", "no labels", "CRLF", "commas"])
@pytest.mark.parametrize("name", ["SITE", "FIL210"])
def test_a_file_cut_at_any_byte(name, form):
    text = (FORMS | RETYPINGS)[form](PRINTED.get(name, SITE))
    clean, whole_from = task_of(text), re.search(r"1\.\d\d(?=DB|\s*\Z)", text).end()
    for length in range(len(text)):
        try:
            assert task_of(text[:length]) == clean
            assert length >= whole_from
        except InputError as error:
            assert error.line >= 1


@pytest.mark.parametrize("kept", range(len(LINES)))
def test_a_file_cut_between_lines_says_so(kept):
    assert "cut short" in refusal("\n".join(LINES[:kept]) + "\n").problem


@pytest.mark.parametrize(
    ("number", "line", "limit"),
    [
        (2, "100001 RECEIVERS", "100,000"),
        (2, "999999999999999999999", "100,000"),
        (5, "10001", "10,000"),
        (8, "1e9", "10,000"),
        (9, "10001 500", "10,000 source segments"),
        (17, "2000000000 500", "10,001"),
        (24, "2001", "2,000"),
        (28, "2001 POINTS", "2,000 barrier sections"),
    ],
)
def test_a_count_past_its_limit_is_refused_on_its_own_line(number, line, limit):
    tracemalloc.start()
    try:
        error = refusal(with_line(number, line))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert (error.line, limit in error.problem, "limit" in error.problem) == (number, True, True)
    assert peak < 200_000


def test_a_file_at_every_limit_reads():
    text = "T\n100000\n" + "0 1 2\n" * 100_000 + "0\n1\n10001 500\n" + "0 0 6 80 1\n" * 10_001
    task = task_of(text + "0\n1\n2001\n" + "0 0 9\n" * 2001 + "1\n")
    sizes = (len(task.receivers), len(task.line_sources[0].points), len(task.barriers[0].points))
    assert sizes == (100_000, 10_001, 2001)


def test_terminal_escapes_in_a_bad_line_are_spelled_out():
    assert "\x1b" not in str(refusal(with_line(3, "0 \x1b[2J 4")))

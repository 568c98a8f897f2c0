"""A task file with every kind of record, and the ways in which people retype and save such files."""

import re
from pathlib import Path

import pytest

from hicnom_py import InputError
from hicnom_py.task.dat.reader import parse_document, read_document
from tests.support import PUBLISHED

PRINTED = {path.stem: path.read_text() for path in sorted((PUBLISHED / "hicnom").glob("*.DAT"))}
SITE = """\
RAMP B, STAGE 2
  2          RECEIVERS
      0.00    100.00      4.00
    -50.00    340.00      5.00
  2          POINT SOURCES
     10.00     20.00      6.00     76.00       500          LOADER        1
    100.00    200.00      8.00     81.50      1250          PUMP          1
  2          LINE SOURCES
  3    500          TRUCKS        1
   -500.00      0.00      6.00     75.39 0.0003710
      0.00    -10.00      6.00     81.00 0.0004000
    500.00      0.00      6.00      0.00 0.0000000
  2    630          GRADER        1
   -300.00    -80.00      7.00     83.00 0.0078027
    315.00   -200.00      7.00      0.00 0.0000000
  2          AREA SOURCES
  3    500          BULLDOZER     1
   -290.00   -440.00      6.00     80.00     83.00
    450.00   -440.00      6.00     90.00     82.00
    650.00   -640.00      6.00     80.00      0.00
  2    800          COMPACTER     1
    700.00    700.00      9.00     40.00     78.00
    900.00    700.00      9.00     40.00      0.00
  2          BARRIERS
  2          POINTS
   -100.00     50.00     15.00
     50.00     50.00     15.00
  3          POINTS
   -100.00    -50.00     14.00
      0.00    -55.00     14.00
     50.00    -50.00     14.00
      1.25DB/DD EXCESS ATTENUATION
"""


def task_of(text):
    document = parse_document(text, "SITE.DAT")
    assert document.warnings == []
    return document.task


def task_saved_as(data):
    Path("SITE.DAT").write_bytes(data)
    document = read_document("SITE.DAT")
    assert document.warnings == []
    return document.task


def refusal(text):
    with pytest.raises(InputError) as caught:
        parse_document(text, "SITE.DAT")
    assert str(caught.value).startswith(f"SITE.DAT, line {caught.value.line}: expected ")
    return caught.value


def with_line(number, *replacements, text=SITE):
    """Return a file with one line, counted from 1, replaced by any number of others."""
    lines = text.splitlines()
    lines[number - 1 : number] = replacements
    return "\n".join(lines) + "\n"


def _below_title(pattern, replacement):
    def retype(text):
        title, _, body = text.partition("\n")
        return title + "\n" + re.sub(pattern, replacement, body, flags=re.MULTILINE)

    return retype


def separated_by(separator):
    """Join each line's numbers, and its label, with a separator."""
    return _below_title(r"^ +|(?<=\d)( +)", lambda found: separator if found[1] else "")


no_labels = _below_title(r" +(RECEIVERS|\w+ SOURCES|BARRIERS|POINTS)$|DB/DD.*", "")
integers = _below_title(r"\.0+(?!\d)", "")
blank_lines = _below_title(r"\n", "\n\n \t\n")
comments = _below_title(r"\n", "  # as surveyed, 12 May; LIMIT=3\n  # 1 2 3\n")


def exponents(letter):
    return _below_title(r"\d+\.\d+", lambda found: f"{float(found[0]):.6E}".replace("E", letter))


RETYPINGS = {
    "no labels": no_labels,
    "integers": integers,
    "bare points": _below_title(r"\.0+(?!\d)", "."),
    "no leading zero": _below_title(r" 0\.(?=\d)", "  ."),
    "plus signs": _below_title(r" (?=\d+\.)", " +"),
    "E exponents": exponents("E"),
    "D exponents": exponents("d"),
    "typographic minus": _below_title("-", "\u2212"),
    "en dash": _below_title("-", "\u2013"),
    "wide fields": _below_title(r"(\d\.\d+)(?=[ \n])", r"\g<1>000000000"),
    "single spaces": separated_by(" "),
    "ten spaces": separated_by(" " * 10),
    "tabs": separated_by("\t"),
    "commas": separated_by(","),
    "commas and spaces": separated_by(", "),
    "semicolons": separated_by(";"),
    "non-breaking spaces": lambda text: text.replace(" ", "\u00a0"),
    "indented": _below_title("^", "   "),
    "trailing spaces": _below_title("$", "   "),
    "spreadsheet padding": _below_title("$", ",,,"),
    "blank lines": blank_lines,
    "comments": comments,
    "blank lines above the title": lambda text: "\n\n" + text,
    "comment above the title": lambda text: "# checked 12 May\n" + text,
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "CR CR LF": lambda text: text.replace("\n", "\r\r\n"),
    "no final newline": str.rstrip,
}

"""``assess --output``, read back by openpyxl. Figures are compared with the JSON of the same run."""

import json
import os
from pathlib import Path

import pytest
from openpyxl import load_workbook

from hicnom_py.task import Receiver
from tests.sites import machine, saved, site
from tests.support import ROOT

EXAMPLE = ROOT / "examples" / "STUDY.DAT"


def records(sheet):
    """Return each row below the frozen headings, as cells by heading."""
    headings, *rows = sheet.iter_rows(min_row=sheet[sheet.freeze_panes].row - 1)
    return [{heading.value: cell for heading, cell in zip(headings, row, strict=True)} for row in rows]


def test_workbook_holds_the_study(hicnom):
    done = hicnom("assess", EXAMPLE, "--criteria", "fta", "--format", "json", "--output", "s.xlsx")
    assert (done.status, done.err) == (3, "Wrote s.xlsx.\n")
    result, book = json.loads(done.out), load_workbook("s.xlsx")
    assert book.sheetnames == ["Levels", "Verdicts", "Vibration", "Equipment", "Notes"]
    main, verdicts = records(book["Levels"]), iter(records(book["Verdicts"]))
    assert [row["Days over"].value for row in main] == result["days_over"]
    for phase in result["phases"]:
        for row, found in zip(main, phase["receivers"], strict=True):
            cell, period = row[phase["name"]], phase["period"].capitalize()
            assert (cell.value, cell.number_format) == (pytest.approx(found["leq"]), "0.0")
            assert cell.font.bold == bool(cell.fill.fill_type) == found["exceeded"]
            assert row[f"{period} limit"].value == found["limit"]
            assert row[f"{period} ambient"].value == found["ambient"]
            line = next(verdicts)
            assert (line["Phase"].value, line["Verdict"].value) == (phase["name"], found["verdict"])

    # By hand: the catalogue's 101 dBA at 20 % for 4 hours of 8 is 91 dBA.
    sources = {row["Source"].value: row for row in records(book["Equipment"])}
    figures = [sources["Pile driver"][key].value for key in ("Hours", "Usage", "Lmax", "Leq", "Level from")]
    assert figures == [4, pytest.approx(0.2), 101, pytest.approx(91), "RCNM"]
    assert sources["Spoil trucks"]["Remark"].value == "22.5 vehicles an hour, balanced to Loader"


@pytest.mark.parametrize(
    "text", ["=1+1", "{=1+1}", "http://example.org", "007", "<r><t>a</t></r>", "<r>&</r>"]
)
def test_users_text_stays_text(hicnom, text):
    task = site([Receiver(0, 100, 5, text)], machine(0, 0, name=text), title=text)
    assert hicnom("assess", saved(task), "--output", "s.xlsx").status == 0
    book = load_workbook("s.xlsx")
    cells = (
        book["Levels"]["A1"],
        records(book["Levels"])[0]["Receiver"],
        records(book["Equipment"])[0]["Source"],
    )
    assert [(cell.value, cell.data_type, cell.hyperlink) for cell in cells] == [(text, "s", None)] * 3


def test_levels_that_no_catalogue_gives_are_not_put_down_to_one(hicnom):
    text = EXAMPLE.read_text(encoding="utf-8").replace("91.00      1500", "87.99      1500")
    text = text.replace("Crane, measured", "Our own crane")
    Path("S.DAT").write_text(text, encoding="utf-8")
    hicnom("assess", "S.DAT", "--phase", "Bridge", "--output", "s.xlsx")
    rows = {row["Source"].value: row for row in records(load_workbook("s.xlsx")["Equipment"])}
    assert (len(rows), rows["Crane"]["Level from"].value) == (8, "Own figures")
    # By hand: 8 hours x 10^((87.99 - 101) / 10)
    found = [rows["Pile driver"][key].value for key in ("Hours", "Level from", "Remark")]
    assert found == [4, "Task file", "as loud as 0.4 hours at Lmax"]


@pytest.mark.parametrize(
    ("name", "words"), [("s.csv", "ends in .xlsx"), ("", ".xlsx"), ("no/s.xlsx", "s.xlsx")]
)
def test_the_output_is_checked_first(hicnom, name, words):
    done = hicnom("assess", "MISSING.DAT", "--output", name)
    assert (done.status, done.out, os.listdir()) == (2, "", [])
    assert words in done.err

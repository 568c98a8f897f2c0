"""Documents and workbooks that are given in place of text."""

import gzip
import io
import sys
import zipfile
from pathlib import Path

import pytest

from hicnom_py.common import reading


def archive(part, text=""):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as stream:
        stream.writestr(part, text)
    return data.getvalue()


def old_office(stream):
    return bytes.fromhex("d0cf11e0a1b11ae1").ljust(512, b"\0") + stream.encode("utf-16-le")


FORMATS = {
    "(RTF); save it as plain text": b"{\\rtf1\\ansi\n\\f0\\fs24 HOW MANY RECEIVERS?\\\n> 5}",
    "PDF; give the file that it was made from": b"%PDF-1.7\n1 0 obj\n",
    "(.xlsx); save the sheet as CSV": archive("xl/workbook.xml"),
    "(.ods); save the sheet as CSV": archive("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
    "(.xls); save the sheet as CSV": old_office("Workbook"),
    "(.docx); save it as plain text": archive("word/document.xml"),
    "(.doc); save it as plain text": old_office("WordDocument"),
    "ZIP archive; unpack": archive("SITE.DAT"),
    "gzip archive; unpack": gzip.compress(b"TITLE"),
    "(HTML); save": b"\n<!DOCTYPE html>\n<html>",
}


@pytest.mark.parametrize("words", FORMATS)
def test_every_reader_names_the_format_and_the_way_out(words, hicnom, hinput):
    Path("given").write_bytes(FORMATS[words])
    for outcome in (
        hicnom("given"),
        hicnom("-", stdin=FORMATS[words]),
        hicnom("snap", "given"),
        hinput("--replay", "given"),
        hinput("--equipment", "given"),
    ):
        assert outcome.status == 2
        assert words in outcome.err


@pytest.mark.parametrize("title", ["PK ROAD", "%PDF export", "{rtf}", "<html> & co"])
def test_text_that_only_starts_alike(title):
    Path("given").write_text(title)
    assert reading.read_text("given") == title


def test_standard_input_is_read_by_the_wait_that_an_interrupt_ends(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO()))
    monkeypatch.setattr(reading, "read_piece", iter([b"TI", b"TLE", b""]).__next__)
    assert reading.read_text("-") == "TITLE"

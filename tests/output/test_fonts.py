"""Letters that matplotlib's own font lacks."""

import warnings

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib import font_manager

from hicnom_py.output.figures.canvas import picture_bytes, plan_sheet, style

SCHOOL = "学校"


@pytest.fixture
def system_fonts(monkeypatch):
    """Leave only matplotlib's own fonts, and give the list of the system's files."""
    files, manager = [], font_manager.fontManager
    monkeypatch.setattr(manager, "ttflist", [font for font in manager.ttflist if "mpl-data" in font.fname])
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: files)
    return files


def font_with(letters, path):
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.lineTo((400, 700))
    pen.lineTo((800, 0))
    pen.closePath()
    shapes = dict.fromkeys([".notdef", "wedge"], pen.glyph())
    font = FontBuilder(1000)
    font.setupGlyphOrder(list(shapes))
    font.setupCharacterMap(dict.fromkeys(map(ord, letters), "wedge"))
    font.setupGlyf(shapes)
    font.setupHorizontalMetrics(dict.fromkeys(shapes, (800, 0)))
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "Wedges", "styleName": "Regular"})
    font.setupOS2()
    font.setupPost()
    font.save(path)
    return str(path)


def drawn(title, kind="png"):
    with warnings.catch_warnings(action="error"), style():
        figure, axes = plan_sheet(title, "ft", (0, 0, 9, 1))
        axes.text(0, 0, title, weight="bold")
        figure.draw_without_rendering()
        return picture_bytes(figure, kind)


def test_missing_letters_are_told_once_and_a_font_installed_since_is_used(
    system_fonts, tmp_path, capsys, caplog
):
    boxes = drawn(SCHOOL)
    (told,) = capsys.readouterr().err.splitlines()
    assert told.startswith(f"warning: the picture has boxes for some letters of '{SCHOOL}', because")
    (tmp_path / "damaged.ttf").write_text("no font")
    system_fonts += [str(tmp_path / "damaged.ttf"), font_with(SCHOOL, tmp_path / "wedges.ttf")]
    assert drawn(SCHOOL) != boxes
    assert (capsys.readouterr().err, caplog.text) == ("", "")


def test_an_svg_keeps_the_text_for_its_viewer(system_fonts, capsys):
    assert SCHOOL in drawn(SCHOOL, "svg").decode()
    assert capsys.readouterr().err == ""


def test_no_font_is_looked_for_while_the_usual_one_will_do(monkeypatch, capsys):
    monkeypatch.delattr(font_manager, "findSystemFonts")
    drawn("Nguyễn, Cañon \u2212 5° Школа")
    assert capsys.readouterr().err == ""

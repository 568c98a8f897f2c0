"""The complete method's reports and plot, and the routing of the command's words."""

import csv
import json
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

from tests.companions.nchrp174.decks import (
    AT_ORIGIN,
    AUTOS,
    AUTOS_LEQ,
    EXAMPLE,
    ROAD,
    barrier,
    block,
    deck,
    receiver,
    road,
    traffic,
)
from tests.support import ROOT

OPEN = deck(ROAD, AUTOS, AT_ORIGIN)


def test_csv_counts_a_block_that_is_only_checked(hicnom):
    text = block(ROAD, AUTOS, AT_ORIGIN).replace("LABL 1", "LABL  ") + deck()
    header, row = csv.reader(hicnom("nchrp174", "--format", "csv", "-", stdin=text).out.splitlines())
    assert header[:4] == ["block", "receiver", "l10", "leq"]
    assert [float(cell) for cell in row[:4]] == approx([2, 1, AUTOS_LEQ + 3, AUTOS_LEQ], abs=1e-3)


@pytest.mark.parametrize("form", ["text", "json", "csv"])
def test_sparse_traffic_is_named_and_the_rest_is_computed(hicnom, form):
    text = deck(ROAD, traffic(1, 4, 50), AT_ORIGIN, receiver(0, -900, 0, number=2))
    status, out, err = hicnom("nchrp174", "-", "--format", form, stdin=text)
    assert status == 1 and "too sparse" in out
    assert "block 1, receiver 1: no level, because traffic is too sparse" in err
    if form == "json":
        assert [each["l10"] is None for each in json.loads(out)["blocks"][0]["receivers"]] == [True, False]


def test_the_evaluation_lists_each_row_and_wood_before_their_limit(hicnom):
    rows = [barrier("S", (-99, y, 20), (99, y, 20), number=y) for y in (10, 20)]
    trees = barrier("V", (-99, 200, 30), (99, 200, 30), (99, 500, 30), (-99, 500, 30), number=3)
    text = deck(road((-20, 1000, 0), (20, 1000, 0)), AUTOS, *rows, trees, receiver(0, 0, 0, 5, 1, 10))
    out = hicnom("nchrp174", "-", stdin=text).out
    for line in (
        "row of houses 10: tire 4.5, exhaust 4.5",
        "row of houses 20: tire 1.5",
        "woods 3: tire 10.0",
    ):
        assert out.count(line) == 2
    found = json.loads(hicnom("nchrp174", "-", "--format", "json", stdin=text).out)
    stretch = found["blocks"][0]["receivers"][0]["noisy_stretches"][0]
    assert [screen["db"] for screen in stretch["tire"]["houses_and_woods"]] == [4.5, 1.5, 10]
    assert (stretch["barrier"], stretch["exhaust"]["leq"]) == (None, None)


def test_an_excess_may_round_to_zero_and_need_no_remedy(hicnom):
    # Leq = 60.969 + 10 log(1/2) = 57.96 and L10 = 60.96. Each of 100 elements gives at most 39.0 < C - 18.
    chopped = road(*[(2 * k - 100, 100, 0) for k in range(101)])
    text = deck(chopped, traffic(1, 500, 50, last=100), receiver(0, 0, 0, 5, 2, 60.9))
    out = hicnom("nchrp174", "-", stdin=text).out
    assert "61.0  58.0         0.0" in out and "No remedy is needed on an Leq basis." in out


def test_a_title_stays_text(hicnom):
    text = deck(ROAD, AUTOS, AT_ORIGIN, title="\x1b[31m $x^$ <b>")
    status, out, _ = hicnom("nchrp174", "-", "--plot", "site.svg", stdin=text)
    assert status == 0 and "\x1b" not in out
    picture = Path("site.svg").read_text()
    assert "$x^$ &lt;b&gt;" in picture and "1: 63.5" in picture and "Exceeds" not in picture


def test_the_plot_marks_what_exceeds(hicnom):
    assert "block 1 of 2" in hicnom("nchrp174", EXAMPLE, "--plot", "site.svg").err
    picture = Path("site.svg").read_text()
    for words in (
        "Exceeds design level",
        "Noisy stretch",
        "Woods",
        "Row of houses",
        "Solid barrier",
        "23: 76.5",
    ):
        assert words in picture


def test_any_block_can_be_drawn(hicnom):
    text = block(ROAD, AUTOS, AT_ORIGIN) + deck(title="SECOND").replace("LABL 1", "LABL  ")
    assert hicnom("nchrp174", "-", "--plot", "a.svg", "--plot-block", 2, stdin=text).status == 0
    assert "SECOND" in Path("a.svg").read_text()
    assert hicnom("nchrp174", "-", "--plot", "a.PNG", stdin=text).status == 0
    assert Path("a.PNG").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "DECK"),
        ("- --plot site.pdf", ".png or .svg"),
        ("- --plot site.png --plot-block 2", "from 1 to 1"),
        ("- --plot-block 1", "goes with --plot"),
        ("- --plot nowhere/site.png", "cannot write it"),
        ("- extra", "unrecognized"),
        ("--carry-over short", "go with a DECK"),
        ("absent.cards", "cannot read it"),
    ],
)
def test_bad_usage(hicnom, words, message):
    status, out, err = hicnom("nchrp174", *words.split(), stdin=OPEN)
    assert (status, out) == (2, "") and message in err


@pytest.mark.parametrize(
    ("word", "flag"),
    [
        ("deck", "--carry-over"),
        ("short", "--distance"),
        ("ambient", "--confidence"),
        ("impact", "--whole-decibels"),
    ],
)
def test_each_procedure_has_its_own_help(hicnom, word, flag):
    status, out, _ = hicnom("nchrp174", word, "--help")
    assert status == 0 and flag in out


def test_no_heavy_library_is_imported_without_a_plot():
    script = (
        "import sys; from hicnom_py.__main__ import main; main(sys.argv[1:]); exit('numpy' in sys.modules)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, "nchrp174", "-"], input=OPEN, text=True, capture_output=True
    )
    assert done.returncode == 0 and "LEVELS" in done.stdout


def test_the_manual_s_commands_run(hicnom):
    shutil.copytree(ROOT / "examples", "examples")
    page = (ROOT / "docs" / "nchrp174.md").read_text().replace("\\\n", "")
    lines = [line.removeprefix("$ ") for line in page.splitlines()]
    commands = [line for line in lines if line.startswith("hicnom nchrp174 ")]
    assert len(commands) >= 4
    for command in commands:
        assert hicnom(*shlex.split(command)[1:]).status == 0, command
    sample = page.partition("```text\nLABL")[2].partition("```")[0]
    assert hicnom("nchrp174", "-", stdin="LABL" + sample)[::2] == (0, "")

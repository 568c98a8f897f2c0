"""``hicnom report``, opened in Chromium."""

import json
import os
import re
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from hicnom_py import __version__
from hicnom_py.task import Phase, Receiver
from hicnom_py.task.model import PERIODS
from tests.sites import area, machine, road, saved, site, wall
from tests.support import ROOT

MARKUP = '<script>window.ran=1</script><img src=x onerror="window.ran=1"> $\\x$ &amp;'
TASK = site(
    [Receiver(0, 150, 5, MARKUP, 60), Receiver(400, 300, 5), Receiver(0, 0, 5, "Gate")],
    machine(0, 0, name="<b>PUMP</b> 1", lmax=83),
    road((-300, -40, 6), (312.25, -40, 6), name="TRUCKS 1", lmax=86),
    area((0, -150, 6, 77), (200, -150, 6, 77), name="GRADER 1", lmax=85),
    wall((-100, 60, 12.5), (100, 60, 12.5), ground=1),
    title="</title>" + MARKUP,
    cautions=(("GRADER 1", "its catalogue row is doubtful"),),
)


@pytest.fixture(scope="module")
def browser():
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not program:
        pytest.skip("needs Chromium or Chrome on the PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=["--disable-background-networking"])


def test_report_in_a_browser(hicnom, browser):
    assert hicnom("report", Path(saved(TASK)).resolve(), "--output", "r.html", "--limit", 80).status == 1
    page, requests = browser.new_page(viewport={"width": 700, "height": 900}), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(Path("r.html").resolve().as_uri())

    assert [url for url in requests if not url.startswith("data:")] == [page.url]
    assert page.evaluate("window.ran") is None
    assert page.locator("script, b").count() == 0
    assert page.title() == page.inner_text("h1") == TASK.title
    assert page.evaluate("[...document.images].map(image => image.naturalWidth > 300)") == [True] * 3
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")

    results = [row.split("\t") for row in page.locator("table").first.locator("tbody tr").all_inner_texts()]
    assert [(row[4], row[6]) for row in results] == [("60", "EXCEEDED"), ("80", "met"), ("80", "no level")]
    assert results[0][0] == f"1 ({MARKUP})"
    text = page.inner_text("body")
    inputs = "312.25", "77.00", "12.50", "0.0003", "<b>PUMP</b> 1"
    cautions = "GRADER 1: its catalogue row is doubtful", "Receiver 3 (Gate) has no level"
    for words in (f"HICNOM {__version__}, 1981 method", *inputs, *cautions):
        assert words in text
    assert "Barriers in elevation" in text
    assert os.getcwd() not in text
    assert page.pdf().startswith(b"%PDF")


def test_doubtful_catalogue_row_reaches_the_report(hinput, hicnom):
    answers = ["1", "0,100,5", "1", "PILE DRIVER", "1", "4", "0,0,0", "", "0", "PILING", "P.DAT", ""]
    hinput(stdin="\n".join(answers))
    assert hicnom("report", "P.DAT", "--output", "r.html").status == 0
    cautions = Path("r.html").read_text(encoding="utf-8").partition("Cautions")[2].partition("</ul>")[0]
    assert "PILE DRIVER 1" in cautions
    assert "doubtful" in cautions


@pytest.mark.parametrize(
    ("task", "words"), [(site([(0, 0, 5)]), "nothing to map"), (replace(TASK, receivers=()), "no receivers")]
)
def test_empty_sites_are_put_in_words(hicnom, task, words):
    hicnom("report", saved(task), "--output", "r.html")
    assert words in Path("r.html").read_text(encoding="utf-8")


def test_example_study_from_its_transcript(hinput, hicnom, browser):
    assert hinput("--replay", ROOT / "examples" / "study.txt").status == 0
    assert Path("STUDY.DAT").read_text() == (ROOT / "examples" / "STUDY.DAT").read_text()
    done = hicnom("assess", "STUDY.DAT", "--criteria", "fta", "--format", "json", "--output", "s.xlsx")
    assert (done.status, done.err) == (3, "Wrote s.xlsx.\n")
    assert hicnom("report", "STUDY.DAT", "--criteria", "fta", "--output", "r.html").status == 0
    page = opened(browser)

    table, phases = page.locator("table").first, json.loads(done.out)["phases"]
    headings = table.locator("thead tr").last.locator("th").all_inner_texts()
    rows = [row.split("\t") for row in table.locator("tbody tr").all_inner_texts()]
    for phase in phases:
        column = [row[headings.index(phase["name"])] for row in rows]
        assert column == [
            f"{r['leq']:.1f}" + "*" * r["exceeded"] + "~" * r["within_error"] for r in phase["receivers"]
        ]

    # The phases overlap from 7 to 25 June, and only then is the care home over.
    findings = page.locator("ul").first.inner_text()
    assert re.search(
        r"Care home\) is over its limit by \S+ dB in Earthworks \+ Bridge .* 19 working", findings
    )
    assert page.locator("img.map").count() == len(phases) == 5
    assert (
        "Mobile plant is taken as spread" in page.locator("h2:text('Assumptions') ~ div").first.inner_text()
    )
    assert "Machines not assessed" in page.inner_text("body")


def test_many_phases_with_long_names_fit_the_paper(hicnom, browser):
    names = [f"Reconstruction{'x' * 3 * k} of part {k}" for k in range(11)]
    phases = tuple(Phase(name, PERIODS[k % 8 % 3]) for k, name in enumerate(names))
    homes = [Receiver(0, 90, 5, name, 60, ambient=50, ambient_night=40) for name in ("W" * 16, "W" * 70)]
    task = site(homes, replace(machine(0, 0, name="M" * 60, lmax=90), ppv=0.2, phase=names[0]), phases=phases)
    hicnom("report", saved(task), "--output", "r.html")
    headings = opened(browser).locator("table.phases th").all_inner_texts()
    assert set(names) <= set(headings)


def test_a_large_site_keeps_its_worst_receivers(hicnom):
    homes = [Receiver(3000 - k, 100, 5) for k in range(2100)]
    hicnom("report", saved(site(homes, machine(900, 0))), "--limit", 70, "--output", "r.html")
    text = Path("r.html").read_text(encoding="utf-8")
    assert "leave out 100 more" in text
    assert "Receiver 2100 is over its limit" in text


def opened(browser):
    """Return the report as printed across Letter paper, less its margins. Every table must fit."""
    page = browser.new_page(viewport={"width": 695, "height": 900})
    page.emulate_media(media="print")
    page.goto(Path("r.html").resolve().as_uri())
    assert page.evaluate("[...document.querySelectorAll('table')].every(t => t.offsetWidth <= innerWidth)")
    return page

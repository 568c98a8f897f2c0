import json
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from matplotlib.image import imread

from hicnom_py.companions.cards import Deck
from hicnom_py.companions.noise1 import picture
from hicnom_py.companions.noise1.deck import read_study
from hicnom_py.companions.noise1.export import clipped
from hicnom_py.companions.noise1.model import Paper
from hicnom_py.companions.noise1.results import Results
from tests.companions.noise1.decks import EXAMPLE, WHOLE_BOX, deck, overtyped, saved


def features(name, role):
    return [
        item for item in json.loads(Path(name).read_text())["features"] if item["properties"]["role"] == role
    ]


def test_sheet_size_and_the_ground_inside_its_border():
    assert Paper((0, 0), 1000, (60, 30)).size_in == (61, 33.5)
    # Capped at 85 by 52 in, so the border is 84 by 48.5 in and starts 2 and 1 in before the origin.
    assert Paper((2, 1), 100, (200, 200)).window == (-200, -100, 8200, 4750)
    assert Paper((0, 0), 0, (60, 30)).window is None


def test_png_is_drawn_beside_the_same_listing(hicnom):
    assert hicnom("noise1", EXAMPLE, "--plot", "sheet.PNG") == hicnom("noise1", EXAMPLE)
    picture = imread("sheet.PNG")
    assert picture.shape[1] > 1200
    assert (np.ptp(picture[..., :3], axis=2) > 0.2).mean() > 0.4  # mostly coloured bands


def test_svg_holds_the_title_as_text_and_the_scale(hicnom):
    title = "$5 <b> & $6"
    outcome = hicnom(
        "noise1", saved(overtyped(deck(), 2, 5, title)), "--plot", "sheet.svg", "--format", "json"
    )
    assert outcome.status == 0
    words = "|".join(ElementTree.parse("sheet.svg").getroot().itertext())
    assert title in words
    assert "Sheet of 26 by 28.5 in at 1 in = 100 ft" in words


@pytest.mark.parametrize(("mesh", "written"), [((2, 2), True), ((60, 60), False)])
def test_levels_are_written_at_the_points_if_there_is_room(monkeypatch, mesh, written):
    figures = []
    monkeypatch.setattr(picture, "save_picture", lambda figure, name: figures.append(figure))
    results = Results(read_study(Deck.read(saved(deck(mesh=mesh, frame=(1100, 0, 0))))))
    picture.draw_sheet(results, "sheet.png")
    notes = {text.xy: text.get_text() for text in figures[0].axes[0].texts if hasattr(text, "xy")}
    levels = [notes.get(point) == f"{l10:.0f}" for _, point, l10 in results.sectors[0].points()]
    assert "Sector 1" in notes.values()
    assert any(levels) == written


def test_a_silent_study_off_its_sheet_is_still_drawn(hicnom):
    lines = deck({}, {}, [WHOLE_BOX], mesh=(1, 1), frame=(9000, 0, 0))
    outcome = hicnom("noise1", saved(lines), "--plot", "sheet.svg")
    assert outcome.status == 0
    assert "do not fit on the sheet" in outcome.err
    assert "<svg" in Path("sheet.svg").read_text()


def test_geojson_contours_are_on_the_map_inside_their_sector_and_at_their_level(hicnom):
    name = saved(deck(frame=(500, 700, 40)))
    assert hicnom("noise1", name, "--plot", "out.geojson").status == 0
    (outline,) = (shapely.geometry.shape(item["geometry"]) for item in features("out.geojson", "outline"))
    assert outline.bounds == (1000, 1520, 2000, 2000)
    assert outline.exterior.is_ccw
    results = Results(read_study(Deck.read(name)))
    contours = features("out.geojson", "contour")
    assert [item["properties"]["level"] for item in contours] == [60, 65, 70, 75, 80]
    for item in contours:
        lines = shapely.geometry.shape(item["geometry"])
        assert outline.buffer(0.001).contains(lines)
        assert outline.exterior.buffer(0.001).contains(lines.boundary)
        levels = results.levels_at([results.study.frame.from_map(p) for p in shapely.get_coordinates(lines)])
        assert np.abs(levels - item["properties"]["level"]).max() < 0.05
    assert len(features("out.geojson", "grid")) == len(results.sectors[0].grid)


# The road's edge is loudest: (1.81e7 from cars + 4.49e7 from trucks) x G of 4.9 is 84.9 dB.
@pytest.mark.parametrize(
    ("options", "levels", "warned"),
    [
        ("      72.           4.", [72, 76, 80, 84], False),
        ("      72.5         10.", [72.5, 82.5], False),
        ("", [60, 65, 70, 75, 80], False),
        ("      ???           0.", [60, 65, 70, 75, 80], True),
    ],
)
def test_card_2_sets_the_contours(hicnom, options, levels, warned):
    outcome = hicnom("noise1", saved(overtyped(deck(), 3, 5, options.ljust(30))), "--plot", "out.geojson")
    assert [item["properties"]["level"] for item in features("out.geojson", "contour")] == levels
    assert ("line 3, columns 25-26" in outcome.err) == warned


def test_clipping_to_a_notched_outline():
    notched = [(0, 0), (0, 4), (2, 1), (4, 4), (4, 0)]
    parts = clipped(np.array([(-1, 2.5), (7, 2.5)]), notched)
    assert parts == [[(0, 2.5), (1, 2.5)], [(3, 2.5), (4, 2.5)]]


def test_bad_plots_lose_nothing(hicnom):
    name = saved(deck(), "deck.svg")
    before = Path(name).read_text()
    for plot, message in [
        ("a.pdf", ".png, .svg, .geojson"),
        (name, "input file"),
        ("no/a.geojson", "cannot write"),
    ]:
        outcome = hicnom("noise1", name, "--plot", plot)
        assert (outcome.status, outcome.out) == (2, "")
        assert message in outcome.err
    assert hicnom("noise1", saved(deck(sectors=[(7,)])), "--plot", name).status == 1
    assert hicnom("noise1", saved(deck(sectors=[])), "--plot", name).status == 2
    assert Path(name).read_text() == before


def test_plotting_libraries_load_only_for_a_plot():
    script = (
        "import sys; from hicnom_py.__main__ import main; main(['noise1', sys.argv[1]]);"
        "assert not {'matplotlib', 'contourpy', 'scipy'} & set(sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", script, EXAMPLE], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")

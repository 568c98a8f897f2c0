"""``hicnom assess``. Expected values are by hand unless they name a source."""

import csv
import io
import json
import math
from dataclasses import replace

import pytest

from hicnom_py import InputError, assess
from hicnom_py.task import LinePoint, LineSource, Receiver
from tests.sites import area, leq, machine, road, saved, site, wall
from tests.support import PUBLISHED, published_rows

# At 50 ft the three give 80, 77 and 70 dBA: 1e8 + 5.0119e7 + 1e7, or 82.044 dBA.
THREE = site(
    [Receiver(0, 0, 5, "School")],
    machine(50, 0, level=77, name="B", lmax=90),
    machine(0, 50, level=80, name="A", lmax=85),
    machine(-50, 0, level=70, name="C", lmax=70),
)


@pytest.mark.parametrize("row", published_rows("assessment/point_sources.csv"), ids=lambda row: row["case"])
def test_published_point_sources_from_dialogue_to_assessment(hinput, hicnom, row):
    machines = list(
        zip(*(row[key].split(";") for key in ("level_dba", "usage_pct", "distance")), strict=True)
    )
    answers = ["1", "0,0,5", "0"]
    for level, usage, distance in machines:
        hours = 8 * float(usage) / 100
        answers += ["USER DEFINED", "0", "1", str(hours), f"{distance} 0 0", f"{level} 0 0 0 5 500"]
    assert hinput(stdin="\n".join([*answers, "", "0", "CASE", "CASE.DAT", ""])).status == 0
    (found,) = json.loads(hicnom("assess", "CASE.DAT", "--format", "json").out)["receivers"]
    assert found["leq"] == pytest.approx(float(row["printed"]), abs=float(row["tolerance"]))
    assert found["lmax"] == pytest.approx(
        max(float(m[0]) - 20 * math.log10(float(m[2]) / 50) for m in machines)
    )


def test_levels_shares_and_cuts():
    assessment = assess(THREE, limit=80)
    (verdict,), (shares,) = assessment.verdicts, assessment.shares()
    figures = (verdict.leq, verdict.lmax, verdict.l10, verdict.limit, verdict.margin)
    assert figures == pytest.approx((82.044, 90, 85.044, 80, -2.044), abs=5e-4)
    assert [share.source for share in shares] == ["A", "B", "C"]
    assert [share.share for share in shares] == pytest.approx([0.6245, 0.3130, 0.0625], abs=5e-5)
    # The surplus is 6.0119e7: 60.1 % of A, and more than all of B or C.
    assert (shares[0].cut_share, shares[0].cut_db) == pytest.approx((0.6012, 3.992), abs=5e-4)
    assert [share.cut_db for share in shares[1:]] == [None, None]


def test_the_printed_cut_is_enough(hicnom):
    status, out, _ = hicnom("assess", saved(THREE), "--limit", 80)
    assert status == 3
    assert "cut A by 4.0 dB, or 61% of its hours or traffic" in out
    b, a, c = THREE.point_sources
    assert 79.9 < leq(replace(THREE, point_sources=(b, replace(a, level=76), c)))[0] <= 80


def test_segments_are_summed_by_source():
    (shares,) = assess(site([(0, 50, 5)], road((-99, 0, 6), (0, 0, 6), (99, 0, 6), name="TRUCKS 1"))).shares()
    assert [(share.source, share.share) for share in shares] == [("TRUCKS 1", 1)]


def test_lmax_is_from_the_loudest_position():
    def lmax(*things):
        return assess(site([(0, 100, 5)], *things)).verdicts[0].lmax

    assert lmax(road((-500, 0, 6), (300, 0, 6), lmax=86)) == pytest.approx(86 - 6.0206)
    assert lmax(area((-99, 0, 6, 100), (99, 0, 6, 100), lmax=85)) == pytest.approx(85)
    # The near segment passes by at 76, 100 ft away, and the far one at 86, 1,005 ft away.
    points = LinePoint(0, 0, 6, 76, 1e-3), LinePoint(1000, 0, 6, 86, 1e-3), LinePoint(2000, 0, 6, 0, 0)
    assert lmax(LineSource(points, 500, lmax=86)) == pytest.approx(76 - 6.0206)
    # Past the wall's end at (50, 50), the road is first seen at (100, 0): 141.4 ft away.
    screen = wall((-999, 50, 30), (50, 50, 30))
    assert lmax(road((-500, 0, 6), (500, 0, 6), lmax=86), screen) == pytest.approx(86 - 9.0309)


def test_lmax_is_never_guessed(hicnom):
    file = PUBLISHED / "hicnom" / "BAREX.DAT"
    assert "unknown" in hicnom("assess", file).out
    assert {r["lmax"] for r in json.loads(hicnom("assess", file, "--format", "json").out)["receivers"]} == {
        None
    }
    partly = assess(replace(THREE, point_sources=(*THREE.point_sources, machine(900, 0, name="D"))))
    assert partly.verdicts[0].lmax is None
    assert "no LMAX note on D" in partly.warnings[-1]


@pytest.mark.parametrize(
    ("criteria", "limit"),
    [("residential-day", 80), ("Residential Night", 70), ("commercial", 85), ("fta-industrial-night", 90)],
)
def test_criteria_are_ftas_and_a_receivers_own_limit_wins(criteria, limit):
    task = replace(THREE, receivers=(Receiver(0, 0, 5), Receiver(0, 0, 5, limit=55)))
    assert [verdict.limit for verdict in assess(task, criteria=criteria).verdicts] == [limit, 55]


@pytest.mark.parametrize(
    "options", [{"criteria": "residential"}, {"criteria": "commercial", "limit": 70}, {"limit": math.nan}]
)
def test_unclear_limits_are_refused(options):
    with pytest.raises(InputError, match="expected"):
        assess(THREE, **options)


def test_criteria_warn_of_a_shorter_working_day(hicnom):
    file = saved(replace(THREE, workday=6))
    assert "8-hour" in hicnom("assess", file, "--criteria", "commercial-day").err
    assert hicnom("assess", file, "--limit", 85).err == ""


def test_statuses(hicnom):
    file = saved(THREE)
    limits = [], ["--limit", 82.05], ["--limit", 82.04]
    assert [hicnom("assess", file, *limit).status for limit in limits] == [0, 0, 3]
    assert "-0.01" in hicnom("assess", file, *limits[2]).out
    file = saved(replace(THREE, receivers=(*THREE.receivers, Receiver(50, 0, 5))))
    assert [hicnom("assess", file, *limit).status for limit in limits] == [1, 1, 3]


def test_formats_agree(hicnom):
    words = "assess", saved(THREE), "--limit", 80, "--format"
    (receiver,) = json.loads(hicnom(*words, "json").out)["receivers"]
    rows = list(csv.DictReader(io.StringIO(hicnom(*words, "csv").out)))
    for row, source in zip(rows, receiver["sources"], strict=True):
        expected = {key: receiver[key] for key in ("name", "leq", "lmax", "l10", "limit", "margin")} | source
        assert {key: row[key] for key in expected} == {
            k: "" if v is None else str(v) for k, v in expected.items()
        }
    assert "1 (School) 82.0 90.0 85.0 80 -2.0 EXCEEDED" in " ".join(hicnom(*words, "text").out.split())

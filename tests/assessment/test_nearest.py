"""``assess --nearest``, against a fine scan of each machine as a point source."""

import json
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from hicnom_py import assess, compute_levels
from hicnom_py.common.decibels import energy_sum
from hicnom_py.geometry.plane import plan_length
from hicnom_py.task import Receiver
from hicnom_py.task.areas import quadrilaterals
from tests.sites import area, in_metres, leq, machine, random_site, road, saved, site, wall

GRADER = road((-200, 0, 6), (0, 0, 6), (200, 0, 6), level=80, density=1 / 400, name="GRADER", lmax=85)
TRUCKS = road((-900, -50, 6), (900, -50, 6), name="TRUCKS 1", lmax=86)


def loudest(task, spots, level):
    points = tuple(machine(*spot, level=level) for spot in np.array(spots).tolist())
    scan = replace(task, point_sources=points, line_sources=(), area_sources=())
    return [max(part.level for part in parts) for parts in compute_levels(scan).components()]


@pytest.mark.parametrize("convert", [lambda task: task, in_metres])
def test_by_hand(convert):
    # The grader is 100 ft away, and so is the edge of the bulldozer's area, whose two halves make 83 dBA.
    dozer = area((-99, 250, 6, 100), (0, 250, 6, 100), (99, 250, 6, 100), level=80, name="DOZER", lmax=88)
    task = convert(site([Receiver(50, 100, 5, shielding=1)], TRUCKS, GRADER, dozer))
    near, usual = assess(task, nearest=True), assess(task)
    (shares,), (usual_shares,) = near.shares(), usual.shares()
    trucks = next(share.level for share in usual_shares if share.source == "TRUCKS 1")
    expected = {"DOZER": 83.0103 - 7.0206, "GRADER": 80 - 7.0206, "TRUCKS 1": trucks}
    assert {share.source: share.level for share in shares} == pytest.approx(expected, abs=1e-3)
    assert near.verdicts[0].leq == pytest.approx(energy_sum(expected.values()), abs=1e-3)
    assert near.verdicts[0].lmax == usual.verdicts[0].lmax


@pytest.mark.parametrize("method", ["1981", "corrected"])
@pytest.mark.parametrize("seed", range(4))
def test_against_a_scan_among_barriers(seed, method):
    task = replace(random_site(seed), method=method, point_sources=())
    (line,), (field,) = task.line_sources, task.area_sources
    density = 1 / sum(plan_length(a, b) for a, b in pairwise(line.points))
    line = replace(line, points=tuple(point._replace(density=density) for point in line.points))
    task = replace(task, line_sources=(line,))
    near = assess(task, nearest=True)
    heard = [k for k, verdict in enumerate(near.verdicts) if verdict.leq is not None]
    task = replace(task, receivers=tuple(task.receivers[k] for k in heard))

    along = [spot for a, b in pairwise(line.points) for spot in np.linspace(a[:3], b[:3], 2000)]
    over = [
        spot
        for (a, b), (p, q, r, s) in zip(pairwise(field.points), quadrilaterals(field.points), strict=True)
        for start, end in zip(
            np.linspace((*p, a.z), (*s, a.z), 21), np.linspace((*q, b.z), (*r, b.z), 21), strict=True
        )
        for spot in np.linspace(start, end, 230)
    ]
    scans = zip(loudest(task, along, 86), loudest(task, over, 86.0103), strict=True)
    # The scan's steps are up to 1.2 ft long, so it falls a little short.
    assert [near.verdicts[k].leq for k in heard] == pytest.approx(list(map(energy_sum, scans)), abs=0.1)


def test_the_saving_and_the_doubts_are_those_of_the_machine_in_its_place():
    screen = wall((-3000, 10, 14), (3000, 10, 14), ground=0)
    long_line = road((-2000, 0, 6), (2000, 0, 6), level=80, density=1 / 4000)
    homes = [Receiver(0, 20, 5), Receiver(0, 40, 60, height=60)]
    (near, point) = (
        assess(site(homes, source, screen), limit=80, nearest=True) for source in (long_line, machine(0, 0))
    )
    for found, expected in zip(near.verdicts, point.verdicts, strict=True):
        assert (found.leq, found.barrier_saving) == pytest.approx(
            (expected.leq, expected.barrier_saving), abs=0.01
        )
        assert found.doubts == expected.doubts
    assert "slant distance would move receiver 2 by -4.5 dB" in near.verdicts[1].doubts[0]


def test_a_receiver_at_the_edge_of_an_area_has_no_level():
    task = site([(0, 50.5, 5), (0, 99, 5)], area((-99, 0, 6, 100), (99, 0, 6, 100)))
    assert None not in leq(task)
    assert [verdict.verdict for verdict in assess(task, nearest=True).verdicts] == ["no level", "no limit"]


def test_every_form_says_how_the_lines_were_taken(hicnom):
    words = "assess", saved(site([(0, 100, 5)], GRADER, TRUCKS)), "--nearest", "--format"
    for text in (hicnom(*words, "text").out, hicnom(*words, "csv").err):
        assert "each receiver: GRADER. Taken as haul roads, and left as they are: TRUCKS 1." in text
    result = json.loads(hicnom(*words, "json").out)
    assert result["nearest"] == {"machines": ["GRADER"], "haul_roads": ["TRUCKS 1"]}
    assert [part["index"] for part in result["receivers"][0]["components"]] == [101, 102]

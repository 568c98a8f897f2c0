"""Expected values are published, or worked by hand from FTA's equations; distances are shapely's."""

import csv
import json
import math
import random
from dataclasses import replace
from datetime import date

import pytest
import shapely
from pytest import approx

from hicnom_py import InputError, assess_vibration, read_task
from hicnom_py.assessment.vibration import distances
from hicnom_py.task import Phase, Receiver
from hicnom_py.task.areas import quadrilaterals
from tests.sites import area, in_metres, machine, moved, random_site, road, saved, site
from tests.support import FAULTS, published_rows


def rig(x=0, y=0, name="RIG", ppv=0.089, vdb=87, **notes):
    return replace(machine(x, y, name=name), ppv=ppv, vdb=vdb, **notes)


def first(task, **options):
    return assess_vibration(task, **options).verdicts[0]


def every_format(hicnom, task, *flags):
    return [hicnom("vibration", saved(task), *flags, "--format", form) for form in ("text", "json", "csv")]


HOME = [(0, 100, 5)]
STUDY = site(
    [Receiver(0, 100, 5, "Home"), Receiver(0, -400, 5, use="industrial")],
    rig(name="DOZER", phase="Dig"),
    rig(name="HAMMER", ppv=0.644, vdb=104, phase="Pile"),
    replace(machine(9, 9, name="PUMP"), phase="Dig"),
    phases=(
        Phase("Dig", start=date(2027, 1, 1), end=date(2027, 2, 1)),
        Phase("Pile", start=date(2027, 2, 1), end=date(2027, 3, 1)),
    ),
)


@pytest.mark.parametrize("row", published_rows("assessment/vibration_cases.csv"))
def test_published_cases(hicnom, row):
    source = rig(ppv=float(row["ppv_25ft_in_s"]), vdb=float(row["lv_25ft_vdb"] or 0) or None)
    file = saved(site([(float(row["distance_ft"] or 100), 0, 5)], source))
    flags = "--exponent", row["exponent"], "--events", "infrequent", "--format", "json"
    (receiver,) = json.loads(hicnom("vibration", file, *flags).out)["receivers"]
    names = {"setback_ft_for_0.2_in_s": "damage_setback", "setback_ft_for_80_vdb": "annoyance_setback"}
    found = receiver[names.get(row["quantity"], row["quantity"])]
    assert found == approx(float(row["printed"]), abs=float(row["tolerance"]))


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("chunk", [7, 2**15])
def test_distances_are_shapelys(monkeypatch, seed, chunk):
    monkeypatch.setattr(distances, "CHUNK", chunk)
    task = moved(random_site(seed, receivers=150), lambda x, y, z: (x + 6.5e6, y + 1.8e6, z))
    point, line, strip = *task.point_sources, *task.line_sources, *task.area_sources
    shapes = {
        point: [shapely.Point(point.x, point.y)],
        line: [shapely.LineString([p[:2] for p in line.points])],
        strip: list(map(shapely.Polygon, quadrilaterals(strip.points))),
    }
    for source, pieces in shapes.items():
        verdicts = assess_vibration(site(task.receivers, replace(source, ppv=0.1))).verdicts
        for receiver, verdict in zip(task.receivers, verdicts, strict=True):
            feet = shapely.distance(pieces, shapely.Point(receiver.x, receiver.y)).min()
            assert verdict.distance == (approx(feet, abs=1e-6) if feet > 1 else None)


def test_metres_give_the_same_vibration_and_their_own_lengths():
    task = site([(50, 120, 5)], replace(area((0, 0, 6, 40), (100, 0, 6, 40)), ppv=0.4, vdb=100))
    for scale, verdict in ((1, first(task)), (0.3048, first(in_metres(task)))):
        assert (verdict.ppv_in_s, verdict.lv_vdb) == approx((0.4 / 8, 100 - 30 * math.log10(4)))
        assert (verdict.distance, verdict.damage_setback) == approx((100 * scale, 25 * 2 ** (2 / 3) * scale))


def test_each_quantity_has_its_own_worst_machine_and_setback(hicnom):
    task = site([(0, 25, 5)], rig(name="KNOCK", ppv=0.2, vdb=87), rig(name="HUM", ppv=0.1, vdb=92))
    verdict = first(task, exponent=1)
    assert (verdict.ppv_in_s, verdict.source, verdict.lv_vdb, verdict.lv_source) == (0.2, "KNOCK", 92, "HUM")
    assert (verdict.damage_setback, verdict.annoyance_setback) == approx((25, 250))
    assert (verdict.damage_exceeded, verdict.annoyance_exceeded) == (False, True)
    assert "KNOCK, 25 ft; VdB: HUM, 25 ft" in hicnom("vibration", saved(task)).out


def test_a_missing_figure_follows_from_the_other():
    assert first(site([(25, 0, 5)], rig(ppv=0.4, vdb=None))).lv_vdb == approx(100)
    assert first(site([(25, 0, 5)], rig(ppv=None, vdb=100))).ppv_in_s == approx(0.4)


def test_limits_by_structure_use_and_events():
    kinds = ("I", "sensitive"), ("II", "institutional"), ("", ""), ("IV", "commercial")
    task = site([Receiver(0, 99, 5, structure=structure, use=use) for structure, use in kinds], rig())
    for events, limits in {"frequent": (75, 72), "Occasional": (78, 75), "infrequent": (83, 80)}.items():
        verdicts = assess_vibration(task, events=events).verdicts
        assert [v.annoyance_limit for v in verdicts] == [65, *limits, None]
        assert [v.damage_limit for v in verdicts] == [0.5, 0.3, 0.2, 0.12]


def test_a_machine_with_no_figure_is_named_in_every_format(hicnom):
    for outcome in every_format(hicnom, site(HOME, rig(), machine(0, 90, name="MYSTERY"))):
        assert outcome.status == 0
        assert "not assessed, for want of a PPV or VDB note: MYSTERY" in outcome.out


@pytest.mark.parametrize(
    "sources",
    [
        [],
        [machine(0, 0)],
        [rig(level=-100)],
        [rig(0, 100)],
        [replace(road((-50, 100, 6), (50, 100, 6)), ppv=0.076)],
        [replace(area((-50, 90, 6, 80), (50, 90, 6, 80)), ppv=0.003), rig(0, -900)],
    ],
)
def test_nothing_is_met_without_a_figure_or_on_the_work(hicnom, sources):
    task = site(HOME, *sources)
    assert first(task).problem
    assert (first(task).ppv_in_s, first(task).damage_exceeded) == (None, None)
    for outcome in every_format(hicnom, task):
        assert outcome.status == 1
        assert first(task).problem in outcome.err
        assert "met" not in outcome.out


def test_idle_sources_and_segments_do_not_vibrate():
    line = road((0, 0, 6), (9, 0, 6), (0, 100, 6))
    line = replace(line, points=(line.points[0], line.points[1]._replace(density=0), line.points[2]), ppv=0.1)
    idle = replace(area((-9, 100, 6, 9), (9, 100, 6, 9), level=-100), ppv=1)
    result = assess_vibration(site(HOME, line, idle, machine(0, 99, level=-100)))
    assert (result.verdicts[0].distance, result.not_assessed) == (100, ())


def test_a_machine_may_be_declared_still(hicnom):
    task = site(HOME, rig(0, 100, ppv=0, vdb=None))
    assert (first(task).ppv_in_s, first(task).lv_vdb, first(task).annoyance_exceeded) == (0, None, False)
    assert [(outcome.status, outcome.err) for outcome in every_format(hicnom, task)] == [(0, "")] * 3


@pytest.mark.parametrize(
    ("task", "words"),
    [
        (site(HOME, rig(ppv=2.26)), "more than any machine"),  # in mm/s
        (site(HOME, rig(ppv=0.89, vdb=79)), "do not fit one machine"),
        (site([(0, 1e6, 5)], rig()), "from the nearest source"),
        (site(HOME, rig(), crs="EPSG:26911"), "15.5 dB too high"),  # 30 log(1 / 0.3048)
    ],
)
def test_doubts_stand_beside_the_verdict(hicnom, task, words):
    outcomes = every_format(hicnom, task)
    assert all(words in outcome.out and outcome.err.count(words) == 1 for outcome in outcomes)
    assert "in doubt: A" in outcomes[0].out


def test_doubts_about_sound_and_elevations_do_not():
    task = read_task(FAULTS / "mixed-datum.DAT")
    task = replace(task, point_sources=(rig(level=199),), line_sources=(), area_sources=())
    assert assess_vibration(task).warnings == ()


def test_phases(hicnom):
    text, as_json, as_csv = every_format(hicnom, STUDY)
    assert {text.status, as_json.status, as_csv.status} == {3}
    phases = json.loads(as_json.out)["phases"]
    assert [(p["name"], p["receivers"][0]["source"], p["not_assessed"]) for p in phases] == [
        ("Dig", "DOZER", ["PUMP"]),
        ("Pile", "HAMMER", []),
        ("Dig + Pile", "HAMMER", ["PUMP"]),
    ]
    assert [row[-1] for row in csv.reader(as_csv.out.splitlines())][::2] == [
        "phase",
        "Dig",
        "Pile",
        "Dig + Pile",
    ]
    assert ["72", "VdB", "68.9", "!85.9", "EXCEEDED"] in [line.split() for line in text.out.splitlines()]
    assert text.err.count("PUMP") == 1

    status, out, _ = hicnom("vibration", "SITE.DAT", "--phase", "dig", "--format", "json")
    assert (status, json.loads(out)["receivers"]) == (0, phases[0]["receivers"])
    assert json.loads(out)["machines"][0]["fta_row"] == "Large bulldozer"
    assert first(STUDY, phase="Pile").ppv_in_s == approx(0.644 / 8)


def test_many_phases_with_long_names_fit_80_columns(hicnom):
    phases = tuple(Phase(f"The long stage number {k}") for k in range(9))
    out = hicnom(
        "vibration", saved(site([Receiver(0, 30, 5, "Elm School")], rig(ppv=0.3), phases=phases))
    ).out
    rows = [line for line in out.splitlines() if "EXCEEDED" in line]
    assert len(rows) == 6
    assert max(map(len, rows)) <= 80


def test_on_the_work_of_one_phase_is_not_met_by_another(hicnom):
    task = replace(STUDY, point_sources=(rig(0, 100, phase="Dig"), rig(0, 900, phase="Pile")))
    status, out, err = hicnom("vibration", saved(task))
    assert (status, out.count("ON THE WORK")) == (1, 2)
    assert "met at 1 receiver. 1 receiver could not be judged" in out
    assert "receiver 1 (Home) is not judged in phase Dig" in err


@pytest.mark.parametrize(
    "options",
    [{"exponent": 0}, {"exponent": math.nan}, {"events": "daily"}, {"phase": "Pil"}, {"phase": None}],
)
def test_bad_options(options):
    with pytest.raises(InputError, match="expected"):
        assess_vibration(STUDY, **{"phase": "Dig"} | options)


def test_a_task_built_by_a_program_is_checked():
    with pytest.raises(InputError, match="ppv of RIG"):
        assess_vibration(site(HOME, rig(ppv=-1)))


@pytest.mark.parametrize("seed", range(10))
def test_extreme_figures_give_numbers_or_words(hicnom, seed):
    pick = random.Random(seed).choice
    sources = [rig(pick([0, 9e8]), ppv=pick([None, 0, 1e-300, 100]), vdb=pick([None, 0, 200])) for _ in "ab"]
    task = site([(pick([0, 1.01, -9e8]), 0, 5) for _ in range(seed % 4)], *sources)
    for outcome in every_format(hicnom, task, "--exponent", pick([0.5, 3])):
        assert outcome.status in (0, 1, 3)
        assert not {"nan", "inf", "-inf"} & set(outcome.out.lower().replace(",", " ").split())

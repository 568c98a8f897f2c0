"""Jobs made by hand, with no dialogue and no catalogue. Expected values are worked by hand, as shown."""

from copy import deepcopy
from dataclasses import FrozenInstanceError, replace
from math import log10

import pytest
from pytest import approx

from hicnom_py.common.errors import InputError
from hicnom_py.equipment.models import Machine, Vehicle
from hicnom_py.task import Barrier, Point, PointSource, Receiver, Task
from hinput_py.job.build import build, derive_all
from hinput_py.job.model import Activity, Job, Loop, Stop
from hinput_py.job.options import Options

DIGGER = Machine(lmax_dba=85, delta_db=5, capacity_yd3=2, cycle_hours=0.01, height_ft=6, frequency_hz=500)
TRUCK = Vehicle(
    level_dba=80,
    reference_mph=30,
    slope_db=20,
    critical_mph=10,
    capacity_yd3=10,
    height_ft=9,
    frequency_hz=400,
)
DIG = Activity(
    name="DIG", type="LOADER", model_number=0, model=DIGGER, geometry="point", hours=4, rows=((1, 2, 100),)
)
PUMP = replace(DIG, name="PUMP", model=replace(DIGGER, capacity_yd3=0))
ROAD = ((0, 0, 0), (1000, 0, 0))
HAUL = replace(
    DIG, name="HAUL", type="TRUCKS", model=TRUCK, geometry="hauling", hours=-1, rows=ROAD, speeds=(30,)
)
SPREAD = replace(DIG, name="SPREAD", geometry="area", hours=-1, rows=((0, 0, 0, 10), (50, 0, 0, 10)), count=2)
CHAIN = Job(activities=(DIG, PUMP, replace(HAUL, ending=Loop(1, 50)), SPREAD))


def test_every_part_of_a_job_reaches_its_task():
    doubtful = replace(DIG, model_number=3, model=replace(DIGGER, reading="estimated"))
    site = {
        "title": "RAMP",
        "receivers": (Receiver(0, 90, 5, "School", 67),),
        "barriers": (Barrier((Point(0, 9, 9), Point(9, 9, 9)), ground=1),),
        "excess_attenuation": 1.5,
    }
    assert build(Job(options=Options("corrected", "metres", 4), activities=(doubtful,), **site)) == Task(
        point_sources=(PointSource(1, 2, approx(100 + 6 * 0.3048), 85 - 5, 500, "DIG", 85, 1.83, hours=4),),
        method="corrected",
        units="metres",
        workday=4,
        cautions=(("DIG", "model 3 is estimated: its level is a guess"),),
        **site,
    )


def test_what_each_source_derived():
    # 2 yd3 in 0.01 h for 4 h is 800 yd3, or 10 loads an hour for 8. In 1981 two machines produce as one.
    assert [
        (each.source.name, each.work, each.balanced_to and each.balanced_to.name)
        for each in derive_all(CHAIN)
    ] == [
        ("DIG", (4, 800, 0), None),
        ("PUMP", (4, 0, 0), None),
        ("HAUL", (8, 800, 10), "DIG"),
        ("SPREAD", (4, 800, 0), "HAUL"),
    ]
    assert derive_all(replace(CHAIN, options=Options("corrected")))[-1].work.hours == 2


def test_changing_one_activity_rebalances_those_after_it():
    task = build(Job(activities=(replace(DIG, hours=8), HAUL, SPREAD)))
    assert task.line_sources[0].points[0] == (0, 0, 9, 80, approx(20 / 3600 / (30 * 1.47)))
    assert task.area_sources[0].points[0].level == approx(80 + 10 * log10(2 * 8 / 8))


def test_building_is_pure(capsys, tmp_path):
    before, first = deepcopy(CHAIN), build(CHAIN)
    assert build(replace(CHAIN, options=Options("corrected", "metres", 10))) != first
    with pytest.raises(InputError):
        build(Job(activities=(HAUL,)))  # no production is left over from an earlier build
    assert build(CHAIN) == build(before) == first
    assert before == CHAIN
    assert (capsys.readouterr(), list(tmp_path.iterdir())) == (("", ""), [])


def test_a_job_cannot_be_changed():
    assert hash(CHAIN) == hash(deepcopy(CHAIN))  # so it holds no list or dictionary
    with pytest.raises(FrozenInstanceError):
        DIG.hours = 8


@pytest.mark.parametrize(
    ("activities", "message"),
    [
        ((PUMP, HAUL), "HAUL: .* no earlier source has a production"),
        ((DIG, replace(PUMP, hours=-1)), "PUMP: .* no production rate of its own"),
        ((DIG, replace(HAUL, rows=(ROAD[0], ROAD[0]))), "HAUL: .* the line has zero length"),
        ((DIG, replace(HAUL, ending=Loop(1, 500))), "HAUL: LAST SEGMENT TOO SHORT"),
        ((DIG, replace(HAUL, ending=Loop(1, 0))), "HAUL: expected a radius"),
        ((DIG, replace(HAUL, ending=Stop(3))), "HAUL: expected a stopping point on the line"),
        ((DIG, replace(HAUL, ending=Stop(2, 2))), "HAUL: expected a deceleration point"),
        ((replace(DIG, hours=1e-40),), "DIG: .* for the level"),
        ((DIG,) * 10_000 + (PUMP,), "PUMP: .* limit of 10,000"),
    ],
)
def test_a_job_that_cannot_be_done_names_the_source(activities, message):
    with pytest.raises(InputError, match=message):
        build(Job(activities=activities))

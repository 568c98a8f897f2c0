"""The public Python surface. A release may add to what is pinned here, and never change it."""

import inspect
import math
from dataclasses import replace

import pytest

import hicnom_py
import hicnom_py.task
from hicnom_py.task import Phase, Receiver
from tests.sites import machine, road, site, wall

PARAMETERS = {
    "read_task": "path",
    "compute_levels": "task method phase",
    "assess": "task limit criteria method phase nearest hours",
    "write_map": "task output bounds step z method phase levels fill limit background height nearest hours",
    "assess_vibration": "task exponent events phase",
    "Task": "title receivers point_sources line_sources area_sources barriers excess_attenuation "
    "method units workday crs cautions source_rules phases ground_factor ground_method temperature humidity "
    "c0 terrain buildings ground_areas building_absorption criteria limit_hours placement confirmed "
    "assumptions",
    "Receiver": "x y z name limit height limit_evening limit_night ambient ambient_evening ambient_night "
    "use shielding structure facade",
    "PointSource": "x y z level frequency name lmax height spectrum phase ppv vdb source_class hours group",
    "LineSource": "points frequency name lmax height spectrum phase ppv vdb kind source_class hours group",
    "AreaSource": "points frequency name lmax height spectrum phase ppv vdb shape source_class hours group",
    "Barrier": "points ground phase absorption",
    "Phase": "name period workday start end days",
    "write_task": "task path",
    "LinePoint": "x y z level density",
    "AreaPoint": "x y z width level",
    "Point": "x y z",
}
GOOD = site([(0, 100, 5)], machine(0, 0))


def test_names_and_parameters():
    assert {*hicnom_py.__all__, *hicnom_py.task.__all__} == {"InputError", *PARAMETERS}
    for name, parameters in PARAMETERS.items():
        thing = getattr(hicnom_py if name in hicnom_py.__all__ else hicnom_py.task, name)
        public = [each for each in inspect.signature(thing).parameters if not each.startswith("_")]
        assert public == parameters.split()


def test_dir_lists_the_api():
    assert dir(hicnom_py) == sorted([*hicnom_py.__all__, "__version__"])


@pytest.mark.parametrize(
    "task",
    [
        site([(math.nan, 0, 5)], machine(0, 0)),
        site([(0, 100, 5)], road((0, 0, 6), (9, 0, 6), density=-1)),
        site([(0, 100, 5)], road((0, 0, 6))),
        site([(0, 100, 5)], machine(0, 0), wall((0, 50, 9))),
        replace(GOOD, excess_attenuation=-3),
        site([Receiver(0, 100, 5, limit=math.nan)], machine(0, 0)),
        site([Receiver(0, 100, 5, height=-1)], machine(0, 0)),
        site([(0, 100, 5)], machine(0, 0, lmax=math.inf)),
        site([(0, 100, 5)], replace(machine(0, 0), spectrum=(80,) * 7)),
        site([(0, 100, 5)], replace(machine(0, 0), spectrum=(math.nan,) * 8)),
        site([(0, 100, 5)], machine(0, 0), wall((0, 50, 9), (9, 50, 9), ground=math.nan)),
        replace(GOOD, receivers=GOOD.receivers * 100_001),
        replace(GOOD, point_sources=GOOD.point_sources * 10_001),
        replace(GOOD, barriers=(wall((0, 50, 9), (9, 50, 9)),) * 2_001),
        replace(GOOD, workday=0),
        replace(GOOD, limit_hours=0),
        replace(GOOD, placement="closest"),
        replace(GOOD, phases=(Phase("A", days="Mon-Fry"),)),
        site([(0, 100, 5)], replace(machine(0, 0), hours=-1)),
        site([(0, 100, 5)], replace(machine(0, 0), hours="4")),
        site([(0, 100, 5)], replace(machine(0, 0), hours="120%")),
        site([(0, 100, 5)], replace(machine(0, 0), source_class="ram")),
        replace(GOOD, source_rules="1982"),
        replace(GOOD, units="yards"),
        replace(GOOD, method="1982"),
    ],
)
def test_a_task_built_by_a_program_is_checked_too(task):
    for call in (hicnom_py.compute_levels, hicnom_py.assess, lambda task: hicnom_py.write_map(task, "m.asc")):
        with pytest.raises(hicnom_py.InputError, match="expected"):
            call(task)

"""A receiver's own wall, and the absorption of buildings that have none, against sites with no such wall."""

from dataclasses import replace

import pytest
from pytest import approx

from hicnom_py import compute_levels
from hicnom_py.acoustics.contract import engine_for
from hicnom_py.acoustics.iso9613.summation import running
from hicnom_py.acoustics.terms import source_terms
from hicnom_py.task import Receiver
from tests.acoustics.iso9613.towns import box, machine, polygons, site, wall

PUMP = replace(machine(0, 0, 2), lmax=90)


def hard(*corners):
    return wall(30, *corners, ground=0, absorption=(0,))


BEHIND, BESIDE = hard((41, -50), (41, 50)), hard((-50, 10), (40, 10))


def levels(facade, x=40, **settings):
    return compute_levels(site([PUMP], [Receiver(x, 0, 2, height=2, facade=facade)], **settings))


def leq(facade, x=40, **settings):
    return levels(facade, x, **settings).leq[0]


@pytest.mark.parametrize("facade", [0, 3])
@pytest.mark.parametrize("kind", ["barriers", "buildings"])
def test_the_note_takes_the_place_of_the_walls_reflection(kind, facade):
    """With no note the image, 42 m off, adds 10 lg(1 + (40 / 42)^2) = 2.8 dB."""
    house = polygons((box(41, -50, 60, 50), {"height": 30, "absorption": 0}))
    settings = {kind: (BEHIND,) if kind == "barriers" else house}
    free, at_wall = levels(None), levels(facade, **settings)
    assert leq(None, **settings) - free.leq[0] == approx(2.8, abs=0.05)
    assert (at_wall.leq[0], at_wall.lmax[0]) == approx((free.leq[0] + facade, free.lmax[0] + facade))
    ((_, terms),) = source_terms(at_wall, 0)
    assert (terms.reflections[-1], terms.level[-1]) == approx((0, at_wall.leq[0]))


def test_other_walls_still_reflect():
    assert leq(0, barriers=(BEHIND, BESIDE)) == approx(leq(None, barriers=(BESIDE,)))
    assert leq(0, barriers=(BESIDE,)) > leq(0) + 2


def test_a_wall_is_the_receivers_own_only_within_3_m():
    assert leq(0, 38.1, barriers=(BEHIND,)) == approx(leq(None, 38.1))
    assert leq(0, 37.9, barriers=(BEHIND,)) == approx(leq(None, 37.9, barriers=(BEHIND,)))


def test_a_face_that_continues_the_wall_is_left_out_too_but_not_one_set_back():
    """Sound from the south-west reflects at Y = -1, beyond the end of the nearest face."""

    def gain(x, facade):
        walls = hard((41, -0.5), (41, 50)), hard((x, -50), (x, -0.5))
        task = site([machine(0, -40, 2)], [Receiver(40, 0, 2, height=2, facade=facade)])
        return compute_levels(replace(task, barriers=walls)).leq[0] - compute_levels(task).leq[0]

    assert gain(41, None) > 2
    assert gain(41, 0) == approx(0, abs=1e-9)
    assert gain(42, 0) == approx(gain(42, None))


def test_each_receiver_has_its_own_wall_when_compiled(monkeypatch):
    expected = [leq(facade, barriers=(BEHIND,)) for facade in (0, None)]
    monkeypatch.setattr(running, "MOST_PLAIN_RAYS", 0)
    both = [Receiver(40, 0, 2, height=2, facade=facade) for facade in (0, None)]
    assert compute_levels(site([PUMP], both, barriers=(BEHIND,))).leq == approx(expected)


def test_building_absorption_is_for_buildings_with_none_of_their_own():
    def house(**fields):
        return polygons((box(41, -50, 60, 50), {"height": 30, **fields}))

    bare, own = house(), house(absorption=0.2)
    assert leq(None, buildings=bare, building_absorption=0.2) == approx(leq(None, buildings=own))
    assert leq(None, buildings=own, building_absorption=1) == approx(leq(None, buildings=own))
    assert leq(None, buildings=own) - leq(None) == approx(2.37, abs=0.05)  # 10 lg(1 + 0.8 (40 / 42)^2)
    for absorption, faces in ((None, 0), (1, 0), (0.2, 4)):
        engine = engine_for(site([PUMP], [], buildings=bare, building_absorption=absorption), "iso9613")
        assert len(engine._scene.site.faces) == faces
        assert ("No reflections are counted" in engine.description[0]) == (not faces)

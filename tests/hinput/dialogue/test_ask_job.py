"""The job that the dialogue fills in holds the answers as they were typed."""

from hicnom_py.equipment.catalogue import Catalogue
from hinput_py.dialogue import draft
from hinput_py.dialogue.ask_job import dialogue
from hinput_py.dialogue.session import Session
from hinput_py.job.model import Loop, Stop
from hinput_py.job.options import Options
from tests.hinput.answers import LOADER, site


def activities(sources, **options):
    session = Session(lambda: dialogue(Options(**options), Catalogue()))
    for answer in site(sources).splitlines():
        session.answer(answer)
    return session.result[0].activities


def test_a_haul_road_is_kept_as_typed():
    sources = f"{LOADER}|trucks|2|-1|3|0,0,1|0,0,1|500,0,2|9,30|3,20|TRUCKS|2|6|0|40,50|12|0,0|3,-1"
    _, looped, stopping = activities(sources, units="metres")
    assert (looped.name, looped.type, looped.model_number, looped.hours) == ("TRUCKS 1", "TRUCKS", 2, -1)
    assert looped.model == Catalogue().types["TRUCKS"].models[2]
    assert looped.rows == stopping.rows == ((0, 0, 1), (0, 0, 1), (500, 0, 2))
    assert (looped.speeds, looped.vehicles_per_hour, looped.ending) == ((9, 30), 0, Loop(3, 20))
    assert (stopping.speeds, stopping.vehicles_per_hour, stopping.ending) == ((40, 50), 12, Stop(3))


def test_a_reused_model_does_not_depend_on_the_source_that_defined_it():
    first, second = activities("GRADER|0|1|8|0,0,0|80,2,0,0,6,500|GRADER|-1|3|4|2|0,0,0,5|9,0,0,5|3")
    assert (second.model_number, second.model, second.geometry, second.count) == (0, first.model, "area", 3)
    assert len({first, second}) == 2  # both can be hashed, so neither holds a list


def test_each_source_is_checked_once_however_many_follow(monkeypatch):
    checked, derive = [], draft.derive
    monkeypatch.setattr(draft, "derive", lambda each, *rest: checked.append(each) or derive(each, *rest))
    assert activities("|".join([LOADER] * 20)) == tuple(checked)

"""Hours, classes, settings and assumptions, from the answers to the file. Levels are worked by hand."""

import json
from math import log10
from pathlib import Path

import pytest
from pytest import approx

from hicnom_py import assess, compute_levels, read_task
from hicnom_py.task.assumptions import is_stated
from hicnom_py.task.dat.jobs import source_jobs
from tests.hinput.dialogue.support import AT_100_FT, HOUSE, LOADER, PUMP, TRUCKS, by_hand, leq, topics

MARCH = "FROM=2027-03-01 TO=2027-03-31"


def strip_notes(*notes):
    text = Path("OUT.DAT").read_text()
    for note in notes:
        assert note in text
        text = text.replace(note, "")
    Path("OUT.DAT").write_text(text)


@pytest.mark.parametrize(
    ("hours", "days"), [(4, (8, 4)), (10, (12, 4)), (10, (12, 10)), (6, (12, 4)), (10, (12, 12))]
)
def test_a_shared_source_is_averaged_over_each_phases_day(saved, hours, days):
    phases = f"PHASE A WORKDAY={days[0]}|PHASE B WORKDAY={days[1]}|PHASE A;B"
    task = saved(f"{HOUSE}|{phases}|{PUMP.format(hours)}")
    expected = [AT_100_FT + 10 * log10(min(hours, day) / day) for day in days]
    assert [leq(task, "A"), leq(task, "B")] == approx(expected, abs=0.01)
    assert len(source_jobs(task, Path("OUT.DAT").read_text().splitlines())) == len(task.point_sources)


@pytest.mark.parametrize(
    ("typed", "day", "note", "machines"),
    [("100%", 12, "100%", 1), ("50%", 2, "50%", 0.5), (8, 1, 1, 1), (6, 12, 6, 0.5), (16, 4, "100%", 2)],
)
def test_hours_keep_their_meaning_in_another_day(saved, edited, typed, day, note, machines):
    saved(f"{HOUSE}|{PUMP.format(typed)}")
    tasks = [
        edited("", "--workday", day),
        saved(f"{HOUSE}|PHASE A|{PUMP.format(typed)}|PHASE A WORKDAY={day}"),
    ]
    for task in tasks:
        assert task.point_sources[0].hours == note
        assert leq(task) == approx(AT_100_FT + 10 * log10(machines), abs=0.01)


def test_capped_hours_come_back_with_the_day(saved, edited):
    saved(f"{HOUSE}|{PUMP.format(6)}")
    edited("", "--workday", 1)
    assert edited("", "--workday", 8).point_sources[0].hours == 6


def test_hand_edited_notes_survive_and_change_sets_the_hours(saved, edited):
    saved(f"{HOUSE}|{PUMP.format(4)}")
    text = Path("OUT.DAT").read_text().replace("CLASS=engine  HOURS=4", "CLASS=impact  HOURS=2  GROUP=a")
    Path("OUT.DAT").write_text(text)
    (pump,) = edited("MOVE FTA PUMP 1 BY 1,0").point_sources
    assert (pump.source_class, pump.hours, pump.group) == ("impact", 2, "a")
    (pump,) = edited("CHANGE FTA PUMP 1 HOURS=100% GROUP=none CLASS=none").point_sources
    assert (pump.level, pump.source_class, pump.hours, pump.group) == (76, "engine", "100%", "")


@pytest.mark.parametrize("has_class", [True, False])
def test_a_name_changes_no_number(saved, edited, has_class):
    wall = "ADD BARRIER GROUND=0|2|-600,30,16|600,30,16"
    before = leq(saved(f"1|0,300,5 HEIGHT=5|1|GENERATOR NAME=Set|1|8|0,0,0|{wall}", "--method", "iso9613"))
    if not has_class:
        strip_notes("  CLASS=engine  HOURS=8", " CLASS=engine")
    assert leq(edited('CHANGE Set NAME="Saw Mill Road set"')) == before


def test_settings_reach_the_file_and_survive_an_edit(saved, edited):
    words = "PHASE A|PHASE A PERIOD=day DAYS=Mon-Fri|LIMIT 60 HOURS=1|SET TEMPERATURE=10|CONFIRM dates"
    saved(f"{HOUSE}|{words}|{PUMP.format(1)}|RUN", "--method", "iso9613", "--nearest", "--record", "t.txt")
    assert "exceeded" in saved.out.lower()
    assert "--nearest" in Path("t.txt").read_text()
    task = edited("CHANGE RECEIVER 1 FACADE=3", "--building-absorption", 0.2)
    assert (task.criteria, task.limit_hours, task.placement, task.confirmed) == ("60", 1, "nearest", "dates")
    assert (task.building_absorption, task.receivers[0].facade, task.phases[0].days) == (0.2, 3, "Mon-Fri")
    assert is_stated(task.temperature)
    assert is_stated(task.phases[0].period)


def test_a_dropped_source_is_a_doubt_until_it_is_confirmed(saved, edited, hicnom):
    task = saved(f"{HOUSE}|LIMIT 90|EXCAVTOR|1|1|8|0,0,0|{PUMP.format(8)}")
    assert topics(task)["dropped source"].allowance_db is None
    assert hicnom("assess", "OUT.DAT", "--strict").status == 1
    edited("CONFIRM dropped source")
    assert hicnom("assess", "OUT.DAT", "--strict").status == 0


def test_confirming_joins_the_topics_of_several_lines(saved, edited):
    saved(f"{HOUSE}|{PUMP.format(8)}")
    with Path("OUT.DAT").open("a") as file:
        file.write("CONFIRMED=dates\nCONFIRMED=use  # seen on site\n")
    assert edited("CONFIRM usage").confirmed == "dates; usage; use"
    assert "# seen on site" in Path("OUT.DAT").read_text()


def test_an_assumption_follows_its_source(saved, edited):
    saved(f"{HOUSE}|PHASE A")
    assert topics(edited(PUMP.format(8)))["every phase"].sources == ("FTA PUMP 1",)
    found = topics(edited("CHANGE FTA PUMP 1 NAME=Sump PHASE=A|PHASE A|COPY Sump NAME=Spare"))
    assert {topic: each.sources for topic, each in found.items()} == {"usage": ("Sump", "Spare")}
    assert found["usage"].taken.startswith("for Sump")
    assert not edited("DELETE Sump|DELETE Spare").assumptions


def test_an_assumption_follows_its_receiver(saved, edited):
    Path("homes.csv").write_text("name,x,y,facade\nA,1000,2000,3\nB,1500,2000,\n")
    task = saved("@homes|0", "--site", "homes.csv")
    assert (topics(task)["receiver height"].rise, task.receivers[0].facade) == (10, 3)
    task = edited("MOVE A BY 10,0|CHANGE B|1500,2000,15")
    assert topics(task)["receiver height"].receivers == ((1010, 2000),)
    assert "receiver height" not in topics(edited("DELETE A"))


@pytest.mark.parametrize(
    ("figures", "lmax"), [("105LW,0", None), ("78@10m,0", None), ("105LW,3", 73.34), ("80,0", 80)]
)
def test_a_typed_average_has_no_lmax(saved, edited, figures, lmax):
    saved(f"{HOUSE}|PUMP|0|8|0,0,0|{figures},0,0,4,500")
    assert edited("", "--workday", 4).point_sources[0].lmax == lmax


def test_a_catalogue_gives_an_average_and_a_class(saved):
    Path("own.csv").write_text("type,model,leq_dba,class,height_ft,frequency_hz\nRIG,1,76,breaker,5,500\n")
    (rig,) = saved(f"{HOUSE}|RIG|1|1|8|0,0,0", "--equipment", "own.csv").point_sources
    assert (rig.level, rig.lmax, rig.source_class) == (76, None, "breaker")


@pytest.mark.parametrize(("far", "allowance"), [(1500, 0), (30_000, None)])
def test_the_unit_of_a_vast_drawing_is_in_doubt_until_it_is_given(saved, far, allowance):
    Path("homes.csv").write_text(f"name,x,y\nA,1000,2000\nB,{far},2000\n")
    assert topics(saved("@homes|0", "--site", "homes.csv"))["drawing units"].allowance_db == allowance
    assert "drawing units" not in topics(saved("@homes|0", "--site", "homes.csv", "--units", "feet"))


def test_a_walls_height_in_a_layer_in_degrees_is_in_doubt_until_its_unit_is_named(saved):
    for field, doubted in (("height", True), ("height_ft", False)):
        line = {"type": "LineString", "coordinates": [[-118.25, 34.05], [-118.249, 34.05]]}
        wall = {"type": "Feature", "properties": {field: 14}, "geometry": line}
        Path("wall.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [wall]}))
        task = saved(f"{HOUSE}|ADD BARRIER @wall", "--site", "wall.geojson")
        assert ("height unit" in topics(task)) == doubted


def test_a_source_with_no_hours_is_in_doubt_in_a_shorter_day(edited):
    Path("OUT.DAT").write_text("T\n1\n0 100 5\n1\n0 0 5 70 500 Set\n0\n0\n0\n0\n")
    assert topics(edited("", "--workday", 2))["working day"].allowance_db == approx(6.02)


@pytest.mark.parametrize(
    ("answers", "lost"),
    [
        ("CHNAGE RECEIVER 1 LIMIT=55", True),
        ("CHNAGE RECEIVER 1 LIMIT=55|CHANGE RECEIVER 1 LIMIT=55", False),
        ("LIMT 50", True),
        ("LIMIT_HOURS=1", True),
        ("FACADE=3|RUN", True),
        (f"PLACEMENT=nearest|{PUMP.format(8)}", True),
        ("LIMIT_HOURS=1|SET LIMIT_HOURS=1", False),
        (f"WORKDAY 4|{PUMP.format(8)}", True),
        ("DUPLICATE FTA PUMP", True),
        ("ERASE RECEIVER 1|ADD RECEIVER 0,90,5", True),
        ("DUPLICATE FTA PUMP 1|COPY FTA PUMP 1", False),
        (f"PHAZE Night|{PUMP.format(8)}", True),
        (f"IMPACT PILER NAME=Rig|{PUMP.format(8)}", True),
        (f"2 PILE DRIVER AT 0,0|{PUMP.format(8)}", True),
        (f"2 FTA PUMP|{PUMP.format(8)}", False),
        (f"FTA PUMO NAME=Set|{PUMP.format(8)}", False),
        (f"dozer|{PUMP.format(8)}", False),
    ],
)
def test_a_refused_answer_is_recorded_unless_it_is_typed_again(saved, answers, lost):
    assert ("dropped source" in topics(saved(f"{HOUSE}|{PUMP.format(8)}|{answers}"))) == lost


def test_a_new_height_leaves_a_receiver_on_its_own_ground(saved, edited):
    saved(f"1|0,100,105 HEIGHT=5|0|{PUMP.format(8)}")
    assert edited("CHANGE RECEIVER 1 HEIGHT=25").receivers[0].z == 125


def test_what_was_confirmed_does_not_cover_a_later_addition(saved, edited):
    assert saved(f"{HOUSE}|CONFIRM period; use|PHASE Day|{PUMP.format(8)}").confirmed == "period; use"
    assert edited("PHASE Night paving").confirmed == "use"
    assert edited("CONFIRM use; night limit|ADD RECEIVER 0,200,5").confirmed == "night limit; use"
    assert edited("ADD RECEIVER 0,300,5").confirmed == ""


def test_what_was_confirmed_is_shown_and_does_not_cover_a_later_change(saved, edited, hicnom):
    saved(f"{HOUSE}|CONFIRM shielding; receiver Z; usage|{PUMP.format(8)}")
    assert "confirms what is assumed about: receiver z; " in hicnom("assess", "OUT.DAT", "--limit", 80).out
    task = edited("CHANGE RECEIVER 1 HEIGHT=25")
    assert (task.confirmed, topics(task)["receiver Z"].rise) == ("usage", 20)


def test_a_machine_that_works_24_hours_may_be_one_that_runs_all_night(saved):
    """Three pumps are 80.8 dBA at 50 ft, and one is 76. At 80 ft they are 76.7 and 71.9."""
    (found,) = assess(saved(f"1|0,80,5|0|{PUMP.format(24)}"), criteria="fta").verdicts
    assert found.verdict == "met"
    assert "takes 5.2 dB off the margin" in found.doubts[0]


def test_trucks_that_fall_behind_in_a_shorter_day_are_in_doubt_there(saved):
    task = saved(f"{HOUSE}|{LOADER.format(4)}|{TRUCKS}|PHASE Long|PHASE Short WORKDAY=4")
    limit = compute_levels(task, phase="Long").leq[0] + 1
    assert not assess(task, limit=limit, phase="Long").verdicts[0].doubts
    (doubt,) = assess(task, limit=limit, phase="Short").verdicts[0].doubts
    assert "takes 3.0 dB off the margin" in doubt  # the same loads in half the time


def test_trucks_balance_to_a_share_of_their_own_phases_day(saved):
    shared = saved(f"{HOUSE}|{LOADER.format('100%')}|PHASE Long WORKDAY=12|{TRUCKS}")
    own = saved(f"{HOUSE}|PHASE Long WORKDAY=12|{LOADER.format('100%')}|{TRUCKS}")
    assert shared.line_sources == own.line_sources
    assert "balance" not in topics(shared)


def test_a_copied_wall_does_not_join_other_phases_unasked(saved, edited):
    saved(f"{HOUSE}|PHASE A|PHASE B|{PUMP.format(8)}|ADD BARRIER PHASE=B|2|-90,50,9|90,50,9")
    task = edited("COPY BARRIER 1|PHASE ALL|COPY BARRIER 1")
    assert [barrier.phase for barrier in task.barriers] == ["B", "B", ""]
    assert any("barrier 3 is taken to stand in every" in a.taken for a in assess(task, phase="B").assumptions)


@pytest.mark.parametrize(
    ("edit", "doubted"), [("COPY House NAME=Up HEIGHT=15", [0, 1]), ("CHANGE House HEIGHT=15", [1])]
)
def test_an_upper_floor_on_a_hill_is_in_doubt_until_it_has_its_own_z(saved, edited, edit, doubted):
    """The line from the pump to Z = 25 passes 10 ft under the wall's top, and that to 35 only 3 ft."""
    wall = "ADD BARRIER GROUND=16|2|-400,70,28|400,70,28"
    limit = leq(saved(f"1|0,100,25 NAME=House|0|{PUMP.format(8)}|{wall}")) + 2
    assert [len(v.doubts) for v in assess(edited(edit), limit=limit).verdicts] == doubted
    last = assess(edited(f"CHANGE RECEIVER {len(doubted)}|0,100,35"), limit=limit).verdicts[-1]
    assert last.exceeded
    assert "receiver Z" not in topics(read_task("OUT.DAT"))


def test_an_undo_that_undid_nothing_is_recorded(saved, edited):
    saved(f"{HOUSE}|FTA PUMP NAME=P|1|1|8|0,0,0")
    task = edited("CHANGE P HOURS=1|UNDO|BACK|BACK")
    assert task.point_sources[0].hours == 8
    assert "dropped source" not in topics(task)
    assert "dropped source" in topics(edited("CHANGE P HOURS=1|UNDO"))


def test_a_models_figure_is_no_note(saved, hinput):
    saved(f"{HOUSE}|FTA PUMP NAME=P|1|1|8|0,0,0")
    outcome = hinput("--edit", "OUT.DAT", stdin="CHANGE P LMAX=98\nSAVE\n")
    assert "LMAX here, since it is a figure of the model" in outcome.err


@pytest.mark.parametrize(("criteria", "is_listed"), [("fta", True), ("fta-commercial", False)])
def test_work_with_no_period_is_listed_as_day_work_where_that_picks_the_limit(saved, criteria, is_listed):
    result = assess(saved(f"{HOUSE}|{PUMP.format(8)}"), criteria=criteria)
    assert ("period" in {each.topic for each in result.assumptions}) == is_listed
    assert not result.verdicts[0].doubts


@pytest.mark.parametrize(("hours", "doubted"), [(8, False), (24, True)])
def test_traffic_that_is_typed_for_24_hours_may_run_all_night(saved, hours, doubted):
    task = saved(f"{HOUSE}|TRUCKS|3|{hours}|2|-2000,0,0|2000,0,0|30|10|7,0")
    Path("c.csv").write_text(f"period,limit_dba\nday,{leq(task) + 5}\nnight,{leq(task) - 5}\n")
    (found,) = assess(task, criteria="c.csv").verdicts
    assert (found.verdict, bool(found.doubts)) == ("met", doubted)


@pytest.mark.parametrize(("hours", "doubted"), [(4, False), (10, True)])
def test_long_hours_in_an_evening_may_run_into_the_night(saved, hours, doubted):
    Path("c.csv").write_text("period,limit_dba\nevening,80\nnight,60\n")
    task = saved(f"{HOUSE}|PHASE Late PERIOD=evening WORKDAY=4|{PUMP.format(hours)}")
    (found,) = assess(task, criteria="c.csv").verdicts
    assert (found.verdict, bool(found.doubts)) == ("met", doubted)


@pytest.mark.parametrize("by_hand_too", [False, True])
def test_long_hours_in_every_phase_stay_one_source_in_overlaps_and_later_phases(saved, edited, by_hand_too):
    dates = "FROM=2027-03-01 TO=2027-03-31"
    saved(f"{HOUSE}|PHASE A WORKDAY=12 {dates}|PHASE B {dates}|PHASE ALL|{PUMP.format(4)}")
    if by_hand_too:
        by_hand("      0.00      0.00", "      0.00    200.00")
    edited("CHANGE FTA PUMP 1 HOURS=10")
    task = edited("PHASE N PERIOD=night WORKDAY=6|PHASE L WORKDAY=20")
    shares = {"A": 10 / 12, "B": 1, "A + B": 1, "N": 1, "L": 10 / 20}
    expected = [AT_100_FT + 10 * log10(share) for share in shares.values()]
    assert [leq(task, phase) for phase in shares] == approx(expected, abs=0.015)
    assert (len(task.point_sources), topics(task).keys()) == (1, {"usage"})


def test_hours_beyond_every_phases_day_stay_more_machines(saved, edited):
    saved(f"{HOUSE}|PHASE A WORKDAY=12|PHASE B|PHASE ALL|{PUMP.format(15)}")
    task = edited("PHASE L WORKDAY=20")
    assert [leq(task, phase) for phase in "ABL"] == approx([AT_100_FT + 10 * log10(15 / 12)] * 3, abs=0.01)


@pytest.mark.parametrize(
    ("notes", "ppv", "vdb"),
    [
        ("PPV=0.3", 0.3, None),
        ("PPV=0.3|VDB=94", 0.3, 94),
        ("VDB=94|PPV=0.3", 0.3, 94),
        ("PPV=0.3 VDB=104|VDB=94", 0.3, 94),
        ("PPV=0.3 VDB=94|PPV=0.5", 0.5, None),
    ],
)
def test_a_typed_vibration_figure_stays_unless_its_partner_is_raised(saved, edited, notes, ppv, vdb):
    saved(f"{HOUSE}|FTA DOZER NAME=D|1|1|8|0,0,0")
    for note in notes.split("|"):
        (dozer,) = edited(f"CHANGE D {note}").point_sources
    assert (dozer.ppv, dozer.vdb) == (ppv, vdb)
    assert f"D now has PPV={ppv}" in saved.err


@pytest.mark.parametrize(
    ("words", "times"),
    [
        ("", None),
        ("COPY LOADER 1", 2),
        (f"COPY LOADER 1|{TRUCKS}", None),
        ("CHANGE TRUCKS 1 GROUP=cut|COPY LOADER 1 GROUP=fill", None),
        ("PHASE A|CHANGE TRUCKS 1 PHASE=A|PHASE B|COPY LOADER 1", None),
        (f"DELETE LOADER 1|{LOADER.format(8)}", 4),
        (f"DELETE LOADER 1|{LOADER.format(2)}", None),
        ("CHANGE TRUCKS 1 HOURS=8", None),
        ("CHANGE TRUCKS 1 HOURS=8|CHANGE TRUCKS 1 HOURS=4", 2),
        ("CHANGE TRUCKS 1 HOURS=8|CHANGE LOADER 1 HOURS=6", 3),
        ("PHASE A|CHANGE LOADER 1 PHASE=A|PHASE B|COPY LOADER 1", None),
        (f"PHASE A {MARCH}|CHANGE LOADER 1 PHASE=A|PHASE B {MARCH}|COPY LOADER 1", 2),
    ],
)
def test_balanced_trucks_may_carry_what_no_others_do(saved, edited, words, times):
    saved(f"{HOUSE}|{LOADER.format(2)}|{TRUCKS}")
    found = [each.allowance_db for each in edited(words).assumptions if each.topic == "balance"]
    assert list(filter(None, found)) == approx([10 * log10(times)] if times else [])


def test_the_1981_rules_put_no_phase_in_doubt_that_has_no_hauling(saved):
    task = saved(f"{HOUSE}|PHASE A|{PUMP.format(8)}|PHASE B|{LOADER.format(8)}|{TRUCKS}")
    results = [assess(task, method="corrected", limit=80, phase=phase) for phase in "AB"]
    assert [bool(result.verdicts[0].doubts) for result in results] == [False, True]


@pytest.mark.parametrize(("method", "allowances"), [("1981", [10 * log10(3)]), ("corrected", [])])
def test_loaders_that_produce_as_one_by_the_1981_rules_may_each_fill_trucks(saved, method, allowances):
    task = saved(f"{HOUSE}|LOADER COUNT=3|5|1|8|9000,0,0|{TRUCKS}", "--method", method)
    assert [each.allowance_db for each in task.assumptions if each.topic == "balance"] == approx(allowances)


@pytest.mark.parametrize(("typed", "ppv"), [("", 0.9), ("PPV=0.5", 0.5)])
def test_a_model_that_is_reused_keeps_the_vibration_typed_for_it(saved, typed, ppv):
    task = saved(f"{HOUSE}|HOE RAM PPV=0.9|0|1|4|0,200,0|95,20%,0,0,2,500|HOE RAM {typed}|-1|1|4|0,0,0")
    assert [(source.ppv, source.vdb) for source in task.point_sources] == [(0.9, None), (ppv, None)]


def test_vibration_lists_a_figure_that_was_taken_from_another_model(saved, hicnom):
    saved(f"{HOUSE}|HOE RAM|0|1|4|0,200,0|95,20%,0,0,2,500")
    assert "taken from another model" in " ".join(hicnom("vibration", "OUT.DAT").out.split())


@pytest.mark.parametrize("percent", [100, 40])
def test_a_share_that_only_the_job_lines_give_stays_a_share(saved, edited, percent):
    saved(f"{HOUSE}|{PUMP.format(f'{percent}%')}|PHASE Long WORKDAY=12")
    strip_notes(f"  HOURS={percent}%")
    for task in (read_task("OUT.DAT"), edited("PHASE Short WORKDAY=2")):
        assert task.point_sources[0].hours == f"{percent}%"
        assert leq(task, "Long") == approx(AT_100_FT + 10 * log10(percent / 100), abs=0.01)


def test_another_working_day_reopens_a_long_day_that_was_confirmed(saved, edited):
    saved(f"{HOUSE}|{PUMP.format('100%')}|CONFIRM long day; use", "--workday", 13)
    assert edited("", "--workday", 13).confirmed == "long day; use"
    assert edited("", "--workday", 24).confirmed == "use"
    assert "CONFIRM long day" in saved.err


def test_new_criteria_reopen_what_was_confirmed_about_limits(saved, edited):
    saved(f"{HOUSE}|{PUMP.format(8)}|LIMIT 80|CONFIRM night limit; averaging time; usage")
    assert edited("LIMIT 80").confirmed == "averaging time; night limit; usage"
    assert edited("LIMIT fta").confirmed == "usage"
    edited("CONFIRM averaging time")
    assert edited("SET LIMIT_HOURS=1").confirmed == "usage"

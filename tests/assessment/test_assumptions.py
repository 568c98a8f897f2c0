"""What is taken and not told is listed, and is a doubt only where it could reverse a "met"."""

import json
import re
from dataclasses import replace
from math import log10
from pathlib import Path

import pytest

from hicnom_py import assess, assess_vibration, compute_levels, read_task, write_task
from hicnom_py.task import LinePoint, LineSource
from hicnom_py.task.assumptions import TOPICS, Assumption
from tests.settings.typed import db, layer, leq, rectangle, typed, verdict
from tests.sites import machine, site
from tests.support import FAULTS, ROOT


def edited(name, old="", new=""):
    text = (FAULTS / f"{name}.DAT").read_text()
    Path("SITE.DAT").write_text(text.replace(old, new) if old else text + new)
    return "SITE.DAT"


def receivers(hicnom, *words):
    result = json.loads(hicnom("assess", *words, "--format", "json").out)
    return [each for phase in result.get("phases", [result]) for each in phase["receivers"]]


# Each size is the difference between two levels that were calculated apart from this program.
FALSE_PASSES = [
    ("ground", (), "ground factor", 72.9 - 68.4, ("", "GROUND_FACTOR=1"), ("", "GROUND_FACTOR=0")),
    (
        *("night-name", ("--criteria", "fta"), "period", 80 - 55),
        *(('paving"', 'paving" PERIOD=day'), ('paving"', 'paving" PERIOD=night')),
    ),
    (
        *("day-limit", ("--criteria", "fta"), "night limit", 78 - 70),
        *(("LIMIT=78", "LIMIT=78 LIMIT_NIGHT=78"), ("LIMIT=78", "LIMIT=78 LIMIT_NIGHT=70")),
    ),
    (
        *("undated", (), "dates", 71.0 - 68.0),
        ("\nPHASE=Yard", "\nPHASE=Yard FROM=2027-01-01 TO=2027-02-01"),
        ("\nPHASE=Yard", "\nPHASE=Yard FROM=2027-01-01 TO=2027-04-01"),
    ),
    ("shielding", (), "shielding", 10, ("", "CONFIRMED=shielding"), (" SHIELDING=10", "")),
    (
        "saw-mill",
        (),
        "spectrum",
        53.3 - 48.6,
        ("LMAX=88", "LMAX=88 CLASS=breaker"),
        ("LMAX=88", "LMAX=88 CLASS=engine"),
    ),
]


@pytest.mark.parametrize(("name", "flags", "topic", "size", "as_taken", "otherwise"), FALSE_PASSES)
def test_a_false_pass_is_in_doubt_until_the_fact_is_stated(
    hicnom, name, flags, topic, size, as_taken, otherwise
):
    result = json.loads(hicnom("assess", edited(name), *flags, "--format", "json").out)
    (taken,) = (each["taken"] for each in result["assumptions"] if each["topic"] == topic)

    def doubts():
        found = receivers(hicnom, "SITE.DAT", *flags)
        return [doubt for each in found for doubt in each.get("doubts", ()) if doubt.startswith(taken)]

    assert f"takes {size:.1f} dB off the margin" in doubts()[0]
    assert [hicnom("assess", "SITE.DAT", *flags, *strict).status for strict in ((), ("--strict",))] == [0, 1]
    edited(name, *as_taken)
    assert (doubts(), hicnom("assess", "SITE.DAT", *flags).status) == ([], 0)
    assert hicnom("assess", edited(name, *otherwise), *flags, "--strict").status == 3


def test_room_to_spare_is_clean_but_the_assumption_is_still_told(hicnom):
    file = edited("ground", "LIMIT=70", "LIMIT=74")
    status, out, err = hicnom("assess", file, "--strict")
    assert (status, err, "doubt" in out, "~" in out) == (0, "", False, False)
    assert "Assumed: the ground factor is taken as 1" in out
    assert "assumed: the ground factor" in hicnom(file).err
    topics = [each["topic"] for each in json.loads(hicnom(file, "--format", "json").out)["assumptions"]]
    assert topics == ["ground factor", "air", "spectrum"]


def test_stating_a_default_ends_its_assumption_and_is_written_back(hicnom):
    task = read_task(
        edited("ground", "", "GROUND_FACTOR=1\nTEMPERATURE=10\nHUMIDITY=70\nPHASE=Night PERIOD=day")
    )
    write_task(task, "NEW.DAT")
    assert [each.topic for each in assess(read_task("NEW.DAT")).assumptions] == ["spectrum"]


def test_a_doubt_reaches_only_the_receivers_that_it_can_affect():
    wall = "2 GROUND=0|-900 50 14|900 50 14"
    task = typed(
        ["0 150 5 SHIELDING=10 LIMIT=62", "9 150 5 LIMIT=71"],
        "0 0 6 92 500",
        barriers=wall,
        settings="METHOD=corrected",
    )
    assert [bool(each.doubts) for each in assess(task).verdicts] == [True, False]


def test_small_doubts_add_up_but_do_not_crowd_a_large_one():
    def doubts(limit, *sizes):
        taken = tuple(Assumption(f"t{db}", f"{db}", "o", "s", allowance_db=db) for db in sizes)
        task = site([(0, 500, 5)], machine(0, 0), assumptions=taken)  # 60 dBA
        return sorted(text.partition(";")[0] for text in verdict(task, limit=limit).doubts)

    assert doubts(62.5, 1, 2) == ["1", "2"]
    assert doubts(62.5, 1, 4) == ["4"]
    assert doubts(63.5, 1, 2) == doubts(59, 1, 2) == []


def test_the_files_assumptions_travel_and_bear_on_their_own_things():
    on_b = Assumption("level", 'B is "quiet"', "it is not", "say", sources=("B",), allowance_db=10)
    dropped = Assumption("dropped", "x", "y", "z", receivers=((0, -500),), allowance_db=None)
    sources = machine(0, 0, name="A"), machine(0, 0, level=70, name="B")  # 60 and 50 dBA; B may be 60
    write_task(site([(0, 500, 5), (0, -500, 5)], *sources, assumptions=(on_b, dropped)), "SITE.DAT")
    task = read_task("SITE.DAT")
    assert task.assumptions == (on_b, dropped)
    assert [len(each.doubts) for each in assess(task, limit=62.9).verdicts] == [1, 2]
    assert [len(each.doubts) for each in assess(task, limit=63.1).verdicts] == [0, 1]
    Path("SITE.DAT").write_text(Path("SITE.DAT").read_text().replace("TAKEN=x", "TAKEN x"))
    assert all(each.doubts for each in assess(read_task("SITE.DAT"), limit=99).verdicts)


@pytest.mark.parametrize("command", [("assess", "--criteria", "fta"), ("vibration",)])
def test_the_example_study_has_assumptions_and_no_doubt(hicnom, command):
    out = hicnom(*command, ROOT / "examples" / "STUDY.DAT", "--format", "json").out
    assert json.loads(out)["assumptions"]
    assert '"doubts"' not in out


def test_a_phase_with_no_limit_is_never_said_to_meet_one(hicnom):
    status, out, _ = hicnom("assess", edited("every-phase"))
    assert (status, re.search(r"\bmet\b", out)) == (0, None)
    assert "Phase Demo has no limit, and reaches 87.0 dBA" in out  # 99 - 20 log 4
    assert hicnom("assess", "SITE.DAT", "--strict").status == 1
    hicnom("export", "SITE.DAT", "--output", "s.geojson")
    fields = json.loads(Path("s.geojson").read_text())["features"][0]["properties"]
    assert (fields["verdict"], fields["worst_phase"]) == ("no limit", "Demo")


def test_a_phase_with_no_sources_is_only_a_remark(hicnom):
    status, _, err = hicnom("assess", edited("empty-phase"), "--limit", 80, "--strict")
    assert (status, err) == (0, "hicnom: no source works in phase Curing, so it has no levels\n")
    assert hicnom("assess", "SITE.DAT", "--phase", "Curing").status == 1


def test_a_ramp_is_not_a_ram(hicnom):
    assert "is it a sound power?" in hicnom(edited("ramp")).err
    assert hicnom(edited("ramp", "LMAX=108", "LMAX=108 CLASS=impact")).err == ""


@pytest.mark.parametrize("name", ["hash", "bracket"])
def test_a_hidden_note_opens_with_a_doubt(hicnom, name):
    (found,) = receivers(hicnom, edited(name), "--limit", 70)
    assert (round(found["leq"], 1), found["verdict"], "sets nothing" in found["doubts"][0]) == (
        68.0,
        "met",
        True,
    )


@pytest.mark.parametrize(("limit", "status", "marked"), [(62.9, 0, True), (63.1, 0, False), (57.1, 3, True)])
def test_a_narrow_margin_is_marked_and_changes_no_status(hicnom, limit, status, marked):
    typed("0 500 5", "0 0 6 80 500")
    done = hicnom("assess", "SITE.DAT", "--limit", limit, "--strict")
    assert (done.status, "within the model's usual error" in done.out) == (status, marked)


def test_a_stricter_use_is_a_doubt_where_none_is_stated():
    Path("limits.csv").write_text("use,limit_dba\nany,70\nsensitive,55")
    task = typed(["0 500 5", "0 -500 5 USE=residential"], "0 0 6 80 500")
    assert [bool(each.doubts) for each in assess(task, criteria="limits.csv").verdicts] == [True, False]


def test_machines_on_a_line_may_be_taken_for_a_haul_road():
    """Two machines at their nearest give 63 dBA, and spread out 60.4."""
    task = typed("0 500 5", lines="2 500|-1000 0 6 80 0.001|1000 0 6 0 0", settings="PLACEMENT=nearest")
    assert "takes 2.6 dB" in verdict(task, limit=62).doubts[0]
    assert not verdict(
        replace(task, line_sources=(replace(task.line_sources[0], kind="haul"),)), limit=62
    ).doubts


def test_vibration_doubts_a_fragile_building_and_a_clinic(hicnom):
    """0.644 in/s at 25 ft is 0.155 at 65 ft, and 104 VdB is 69.6 at 350 ft."""
    places = [
        "0 65 5 USE=commercial",
        "0 -65 5 USE=commercial STRUCTURE=III",
        "0 350 5 NAME=Clinic",
        "350 0 5",
    ]
    task = typed(places, "0 0 6 90 500 PPV=0.644 VDB=104")
    assert [bool(each.doubts) for each in assess_vibration(task).verdicts] == [True, False, True, False]
    assert [hicnom("vibration", "SITE.DAT", *strict).status for strict in ((), ("--strict",))] == [0, 1]


def test_vibration_keeps_to_the_limit_on_results(hicnom, monkeypatch):
    monkeypatch.setattr("hicnom_py.acoustics.levels.MOST_LEVELS", 3)
    typed(["0 65 5", "0 99 5"], "0 0 6 90 500 PPV=0.1", settings="PHASE=A|PHASE=B")
    status, _, err = hicnom("vibration", "SITE.DAT")
    assert (status, "at most 3 levels" in err) == (2, True)


@pytest.mark.parametrize(
    ("hours", "period", "shift"),
    [(4, 8, 3.0), (2, 8, 3.0), (6, 8, 1.2), (8, 8, None), (4, 1, None), (0.5, 1, 3.0)],
)
def test_groups_may_take_turns_within_the_period(hours, period, shift):
    """Two like groups. After 6 hours of one, 2 of the other's 6 still fit: 10 log(4 / 3)."""
    task = typed("0 500 5", [f"0 0 6 80 500 GROUP={group} HOURS={hours}" for group in "ab"])
    limit = verdict(task, limit=99, hours=period).period_leq + 1
    doubts = verdict(task, limit=limit, hours=period).doubts
    assert [f"takes {shift} dB" in doubt for doubt in doubts] == ([True] if shift else [])
    assert not verdict(replace(task, confirmed="groups"), limit=limit, hours=period).doubts


@pytest.mark.parametrize(("notes", "period"), [("", "day"), ("LIMIT=64", "any")])
def test_a_replaced_limit_over_other_hours_is_a_doubt(notes, period):
    """The day's Leq is 60, and the loudest hour's 69.0."""
    Path("limits.csv").write_text(f"period,limit_dba,hours\nany,68,1\n{period},65,8")
    task = typed(f"0 500 5 {notes}", "0 0 6 80 500 HOURS=1", settings="LIMIT_HOURS=8")
    assert "both may hold" in verdict(task, criteria="limits.csv").doubts[0]


@pytest.mark.parametrize(
    ("phase", "doubtful"),
    [
        ("A PERIOD=day WORKDAY=24", True),
        ("A WORKDAY=12", False),
        ('"Paving 10pm-6am"', True),
        ('"Paving 22:00 to 05:00"', True),
        ('"Paving 1pm-6pm"', False),
    ],
)
def test_work_that_runs_into_the_night_is_a_doubt(phase, doubtful):
    task = typed("0 100 5", "0 0 6 77 500 HOURS=100%", settings=f"PHASE={phase}")  # 71.0 dBA
    assert bool(verdict(task, criteria="fta").doubts) == doubtful


def test_phases_with_no_day_in_common_cannot_run_together():
    phases = "PHASE=A DAYS=Sat|PHASE=B DAYS=Mon-Fri FROM=2027-03-01 TO=2027-03-05"
    task = typed("0 500 5", ["0 0 6 80 500 PHASE=A", "0 0 6 80 500 PHASE=B"], settings=phases)
    assert [verdict(task, limit=62, phase=name).doubts for name in "AB"] == [(), ()]


def shed_site(**height):
    """A metric site on UTM zone 31's meridian, with a long shed between the machine and the house."""
    layer("shed.geojson", rectangle(2.999, 0.00027, 3.001, 0.00036, **height))
    settings = "METHOD=iso9613|UNITS=metres|CRS=EPSG:32631|GROUND_FACTOR=0|BUILDINGS=shed.geojson"
    return typed("500000 80 7 HEIGHT=7", "500000 0 2 85 500 DOZER HEIGHT=2 CLASS=engine", settings=settings)


def test_a_building_in_degrees_may_be_as_many_feet_high_as_it_is_taken_to_be_metres():
    in_metres, in_feet = leq(shed_site(height_m=14)), leq(shed_site(height_ft=14))
    limit = in_feet - 3
    assert not verdict(shed_site(height="14 m"), limit=limit).doubts
    (doubt,) = verdict(shed_site(height=14), limit=limit).doubts
    assert f"may be in feet, which takes {in_feet - in_metres:.1f} dB off" in doubt
    assert not verdict(shed_site(height=14), limit=in_feet + 3).doubts


def test_the_unit_of_a_grids_elevations_is_listed():
    Path("dem.asc").write_text("ncols 2\nnrows 2\nxllcorner -200\nyllcorner -200\ncellsize 200\n9 9\n9 9\n")
    task = typed("0 80 14", "0 0 15 85 500", settings="METHOD=iso9613|TERRAIN=dem.asc")
    taken = {each.topic: each.taken for each in assess(task, limit=99).assumptions}
    assert taken["terrain unit"] == "the elevations in dem.asc are taken to be in feet"


@pytest.mark.parametrize(
    ("middle", "machines"),
    [('"dig; pave"', 2), ("Dig,pave", 2), ("dig+pave", 2), ("ALL", 2), ("none", 2), ("c", 1)],
)
def test_a_source_may_work_with_several_groups(middle, machines):
    sources = [f"0 0 5 70 500 GROUP={group}" for group in ("dig", middle, "pave")]
    assert leq(typed("0 50 5", sources)) == db(70 + 10 * log10(machines))


@pytest.mark.parametrize(("day", "hours", "doubtful"), [(24, "100%", True), (8, "24", True), (8, "8", False)])
def test_long_hours_meet_the_nights_own_work(day, hours, doubtful):
    """One pump gives 68 dBA, and so does the paver. That is 71 against FTA's 70 at night."""
    pump = 68 + 10 * log10(3) if hours == "24" else 68
    sources = [f"0 0 5 {pump} 500 PHASE=Wells HOURS={hours}", "0 0 5 68 500 PHASE=Paving HOURS=100%"]
    dates = "FROM=2027-03-01 TO=2027-03-31"
    phases = f"PHASE=Wells PERIOD=day WORKDAY={day} {dates}|PHASE=Paving PERIOD=night {dates}"
    found = verdict(typed("0 50 5", sources, settings=phases), criteria="fta", phase="Wells")
    assert (found.verdict, bool(found.doubts)) == ("met", doubtful)


@pytest.mark.parametrize(("hours", "doubtful"), [(8, False), (12, True)])
def test_a_long_evening_reaches_the_night(hours, doubtful):
    task = typed("0 50 5", "0 0 5 74 500 HOURS=100%", settings=f"PHASE=P PERIOD=evening WORKDAY={hours}")
    assert bool(verdict(task, criteria="fta").doubts) == doubtful


def test_limit_hours_that_the_criteria_do_not_take_are_a_doubt():
    """Two hours in eight: 76 over the day is 82 in the loudest hour."""
    task = typed("0 50 5", "0 0 5 76 500 HOURS=2", settings="LIMIT_HOURS=1")
    (doubt,) = verdict(task, criteria="fta").doubts
    assert "takes 6.0 dB off" in doubt


def test_an_lmax_that_is_known_to_be_over_is_exceeded_whatever_the_others():
    Path("c.csv").write_text("metric,limit_dba\nLmax,85\n")
    task = typed(["0 50 5", "0 500 5"], ["0 0 5 74 500 LMAX=94", "0 0 5 60 500"])
    near, far = assess(task, criteria="c.csv").verdicts
    assert (near.verdict, near.lmax, far.verdict, far.lmax) == ("exceeded", db(94), "no verdict", None)
    assert "higher still" in near.note


def test_one_phase_alone_names_those_that_run_beside_it():
    dates = "FROM=2027-03-01 TO=2027-03-31"
    task = typed("0 50 5", "0 0 5 74 500", settings=f"PHASE=A {dates}|PHASE=B {dates}")
    taken = [{a.topic: a.taken for a in assess(task, phase=name).assumptions} for name in ("A", "A + B")]
    assert "phase A is judged without B" in taken[0]["overlap"]
    assert "overlap" not in taken[1]


def test_a_height_that_the_z_does_not_include_is_a_doubt():
    def flats(row):
        wall = "2|-900 50 12|900 50 12"
        return typed(row, "0 0 6 80 500 HEIGHT=6", barriers=wall, settings="METHOD=corrected")

    limit = leq(flats("0 100 25 HEIGHT=25")) - 1
    assert any(
        "may not yet include" in each for each in verdict(flats("0 100 5 HEIGHT=25"), limit=limit).doubts
    )
    assert not verdict(flats("0 100 5 HEIGHT=5"), limit=limit).doubts


def test_a_receiver_that_is_moved_by_hand_keeps_its_doubt():
    unknown = Assumption("ignored note", "x", "y", "z", receivers=((0, 100),), allowance_db=None)
    task = replace(site([(2, 100, 5)], machine(0, 0)), assumptions=(unknown,))
    assert verdict(task, limit=99).doubts


@pytest.mark.parametrize(("vdb", "doubtful"), [(104, True), (112, False)])
def test_a_vdb_that_is_left_over_from_another_ppv_is_a_doubt(vdb, doubtful):
    """At 300 ft, 104 VdB is 71.6 and meets 72. A PPV of 1.518 implies 111.6, which does not."""
    task = typed("0 300 5 USE=residential STRUCTURE=III", f"0 0 5 80 500 PPV=1.518 VDB={vdb}")
    assert bool(assess_vibration(task).verdicts[0].doubts) == doubtful


def test_reflections_in_a_town_are_allowed_more_where_the_buildings_screen():
    """Sixty houses have too many walls to compute. The open receiver is allowed 4 dB, the screened one 10."""
    layer("b.geojson", *(rectangle(20 * k, 80, 20 * k + 20, 110, height=30) for k in range(-30, 30)))
    settings = "METHOD=iso9613|GROUND_FACTOR=0|TEMPERATURE=10|HUMIDITY=70|BUILDINGS=b.geojson"
    for y, room, doubtful in ((-200, 3, True), (-200, 5, False), (200, 9, True), (200, 11, False)):
        task = typed(f"5 {y} 5 HEIGHT=5", "0 0 6 80 500 HEIGHT=6 CLASS=engine", settings=settings)
        assert bool(verdict(task, limit=leq(task) + room).doubts) == doubtful


def test_a_source_in_a_building_is_a_doubt_only_where_it_could_matter():
    layer("b.geojson", rectangle(-20, -20, 20, 20, height=20, absorption=1))
    settings = "METHOD=iso9613|GROUND_FACTOR=0|BUILDINGS=b.geojson"
    task = typed("0 500 5 HEIGHT=5", "0 0 6 80 500 HEIGHT=6 CLASS=engine", settings=settings)
    # In the open it gives at most 80 - 20 + 3 = 63 dBA.
    assert any("inside" in each for each in verdict(task, limit=58).doubts)
    assert not verdict(task, limit=70).doubts


def test_the_manual_has_every_topic_and_a_misspelt_one_is_named():
    manual = (ROOT / "docs" / "assumptions.md").read_text(encoding="utf-8").lower()
    assert [topic for own in TOPICS.values() for topic in own if f"`{topic}`" not in manual] == []
    task = typed("0 50 5", "0 0 5 74 500", settings="CONFIRMED=shelding")
    assert any("did you mean shielding?" in warning for warning in assess(task).warnings)


def test_a_limit_on_lmax_does_not_stand_in_for_saturdays_leq():
    Path("c.csv").write_text("days,metric,limit_dba\nweekday,Leq,80\n,Lmax,90\n")
    task = typed("0 50 5", "0 0 5 74 500 LMAX=80", settings="PHASE=P DAYS=Mon-Sat")
    assert verdict(task, criteria="c.csv").verdict == "no verdict"


def test_a_long_day_is_in_doubt_if_the_night_has_no_ambient_level():
    task = typed("0 50 5 AMBIENT=70", "0 0 5 60 500", settings="WORKDAY=24")
    assert verdict(task, criteria="ambient+10").doubts


@pytest.mark.parametrize(
    ("title", "phases", "doubtful"),
    [
        ("AT NIGHT", "PHASE=P", True),
        ("DAY AND NIGHT", "PHASE=P|PHASE=Q PERIOD=night", False),
        ("KNIGHT STREET AND NIGHTINGALE ROAD", "PHASE=P", False),
    ],
)
def test_a_title_speaks_for_phases_that_have_no_period(title, phases, doubtful):
    task = replace(typed("0 50 5", "0 0 5 74 500", settings=phases), title=title)
    assert bool(verdict(task, criteria="fta", phase="P").doubts) == doubtful


def test_two_readings_of_one_limits_hours_do_not_add_up():
    """The loudest hour is 60 + 6 dBA, which meets both 75 and 68."""
    Path("c.csv").write_text("hours,limit_dba\n1,68\n")
    assert not verdict(typed("0 50 5 LIMIT=75", "0 0 5 60 500 HOURS=2"), criteria="c.csv").doubts


@pytest.mark.parametrize(("day", "doubtful"), [(24, True), (10, False)])
def test_a_long_night_meets_the_days_own_work(day, doubtful):
    """The pump gives 66 dBA and the digger 69.7. Together they are 71.2."""
    sources = ["0 0 5 66 500 PHASE=Wells HOURS=100%", "0 0 5 69.7 500 PHASE=Dig HOURS=100%"]
    dates = "FROM=2027-03-01 TO=2027-03-31"
    phases = f"PHASE=Wells PERIOD=night WORKDAY={day} {dates}|PHASE=Dig PERIOD=day {dates}"
    found = verdict(typed("0 50 5", sources, settings=phases), limit=70, phase="Wells")
    assert ["takes 5.2 dB" in doubt for doubt in found.doubts] == ([True] if doubtful else [])


def test_a_long_night_meets_the_days_limit():
    Path("limits.csv").write_text("period,days,limit_dba\nday,,75\nnight,,70\nday,weekend,60")
    task = typed("0 50 5", "0 0 5 68 500 HOURS=100%", settings="PHASE=P PERIOD=night WORKDAY=24 DAYS=Sat")
    assert "takes 10.0 dB" in verdict(task, criteria="limits.csv").doubts[0]


@pytest.mark.parametrize(("own_phases", "doubtful"), [(("P", "Q"), True), (("ALL", "ALL"), False)])
def test_a_grouped_source_of_two_phases_may_work_on_for_one(own_phases, doubtful):
    """Two machines of 68 dBA give 71.0, and three 72.8."""
    notes = f"PHASE={own_phases[0]} GROUP=dig", f"PHASE={own_phases[1]} GROUP=pave", "GROUP=dig"
    phases = "|".join(f"PHASE={name} FROM=2027-03-01 TO=2027-03-31" for name in "PQ")
    task = typed("0 50 5", [f"0 0 5 68 500 HOURS=100% {each}" for each in notes], settings=phases)
    found = verdict(task, limit=72, phase="P + Q")
    assert found.leq == db(71.01)
    assert ["takes 1.8 dB" in doubt for doubt in found.doubts] == ([True] if doubtful else [])


@pytest.mark.parametrize(
    ("own", "whole", "size"),
    [
        ({}, {"workday": 4}, "3.0"),
        ({"hours": 6}, {}, "4.8"),
        ({"lmax": 96}, {}, "6.0"),
        ({"hours": 1}, {}, ""),
    ],
)
def test_what_a_program_changes_is_in_doubt_as_a_hand_edit_is(own, whole, size):
    """The sizes are 10 log(8 / 4), 10 log(6 / 2) and 96 - 90."""
    write_task(typed("0 50 5", "0 0 5 77 500 LMAX=90 HOURS=2"), "A.DAT")
    task = read_task("A.DAT")
    task = replace(task, point_sources=(replace(task.point_sources[0], **own),), **whole)
    write_task(task, "B.DAT")
    for each in (task, read_task("B.DAT")):
        doubts = verdict(each, limit=78).doubts
        assert [f"takes {size} dB" in doubt for doubt in doubts] == ([True] if size else [])


def test_only_the_part_of_a_road_that_is_in_a_building_is_in_doubt():
    """The last 30 ft hold 0.03 trucks of 80 dBA, 3,000 ft away: at most 80 - 15.2 - 35.6 + 3 = 32 dBA."""
    layer("b.geojson", rectangle(2990, -20, 3030, 20, height=20, absorption=1))
    settings = "METHOD=iso9613|GROUND_FACTOR=0|TEMPERATURE=10|HUMIDITY=70|BUILDINGS=b.geojson"
    task = typed("0 100 5 HEIGHT=5", "0 0 6 40 500 HEIGHT=6 CLASS=engine", settings=settings)
    points = tuple(LinePoint(x, 0, 6, 80, 0.001) for x in (0, 2970, 3000))
    task = replace(task, line_sources=(LineSource(points, 500, "Road", height=6, source_class="haul"),))
    assert any("Road is partly inside" in each for each in compute_levels(task).warnings)
    assert not verdict(task, limit=leq(task) + 0.1).doubts


@pytest.mark.parametrize(
    ("one", "other", "doubted"),
    [
        ("Earthworks", "Earthwork", True),
        ("crew 1", "Crew-1", True),
        ("Paving", "Pavign", True),
        ("Crew 1", "Crew 11", False),
        ("Crew", "Crew B", False),
        ("Stage II", "Stage III", False),
        ("Abutment east", "Abutment west", False),
    ],
)
def test_groups_whose_names_differ_by_a_slip_may_be_one(one, other, doubted):
    """Two equal machines together are 3 dB louder than one."""
    task = typed("0 100 5", [f'0 0 5 76 500 HOURS=8 GROUP="{name}"' for name in (one, other)])
    assert bool(verdict(task, limit=leq(task) + 2.9).doubts) == doubted
    assert not verdict(task, limit=leq(task) + 3.1).doubts


@pytest.mark.parametrize(("room", "doubted"), [(14, True), (-14, True), (16, False), (-16, True)])
def test_sources_derived_by_the_1981_rules_are_allowed_15_db_by_another_method(room, doubted):
    task = typed("0 100 5", "0 0 5 76 500", settings="METHOD=corrected|SOURCE_RULES=1981")
    assert bool(verdict(task, limit=leq(task) + room).doubts) == doubted


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (",70,1|weekday,80,1|saturday,75,8", "replace a more general one"),
        (",75,1|saturday,70,", "no hours of its own"),
        (",75,1|,70,", None),
    ],
)
def test_a_saturday_row_over_other_hours_is_in_doubt(rows, words):
    """The day's Leq is 68.0, and the loudest hour 74.0."""
    Path("c.csv").write_text("\n".join(["days,limit_dba,hours", *rows.split("|")]))
    task = typed("0 100 5", "0 0 5 74 500 HOURS=2", settings="PHASE=W PERIOD=day DAYS=Mon-Sat")
    found = verdict(task, criteria="c.csv")
    assert not found.exceeded
    assert [words in doubt for doubt in found.doubts] == ([True] if words else [])

"""Hours, groups, days and placement, worked by hand. With no excess attenuation, 500 ft takes 20 dB."""

import json
from math import log10
from pathlib import Path

import pytest

from hicnom_py import InputError, assess, compute_levels, read_task, write_task
from tests.settings.typed import db, energy_sum, leq, typed, verdict
from tests.support import FAULTS

HOUSE = "0 500 5"


def pump(notes="", level=80, y=0):
    return f"0 {y} 6 {level} 500 {notes}"


def sheet(*rows):
    Path("limits.csv").write_text("\n".join(rows))
    return "limits.csv"


@pytest.mark.parametrize(
    ("hours", "by_night", "by_long_day"),
    [
        (4, 10 * log10(2), 10 * log10(8 / 12)),  # half of 8 hours, all of 4, and a third of 12
        (1, 10 * log10(2), 10 * log10(8 / 12)),
        (8, 0, 10 * log10(8 / 12)),
        ("50%", 0, 0),
        (16, 0, 0),  # two machines, all day
    ],
)
def test_a_shared_source_is_averaged_over_each_phases_own_day(hours, by_night, by_long_day):
    phases = "PHASE=Day|PHASE=Night PERIOD=night WORKDAY=4|PHASE=Long WORKDAY=12"
    task = typed(HOUSE, pump(f"HOURS={hours}"), settings=phases)
    levels = [leq(task, phase=name) for name in ("Day", "Night", "Long")]
    assert levels == db([60, 60 + by_night, 60 + by_long_day])


@pytest.mark.parametrize(
    ("hours", "period", "rise"),
    [(1, 1, 8), (2, 1, 4), (0.5, 1, 8), (0.5, 0.25, 16), ("100%", 1, 1), (1, 12, 1)],
)
def test_a_limit_is_judged_on_its_loudest_period(hours, period, rise):
    task = typed(f"{HOUSE} LIMIT=65", pump(f"HOURS={hours}"), settings=f"LIMIT_HOURS={period}")
    found, judged = verdict(task), 60 + 10 * log10(rise)
    assert (found.leq, found.period_leq, found.margin) == db((60, judged, 65 - judged))
    assert found.period_hours == min(period, 8)
    assert found.setback == pytest.approx(500 * 10 ** ((judged - 65) / 20))


def test_a_file_of_the_last_release_has_its_hours_from_its_job_lines(hicnom):
    """88 dBA at 50 ft is 76.0 at 200 ft, for one hour in eight."""
    words = "assess", FAULTS / "one-hour.DAT", "--criteria", FAULTS / "one-hour.csv"
    status, out, _ = hicnom(*words, "--format", "json")
    (found,) = json.loads(out)["receivers"]
    assert (found["leq"], found["period_leq"]) == db((66.93, 75.96))
    assert (status, found["period_hours"], found["verdict"], "doubts" in found) == (3, 1, "exceeded", False)
    assert (found["advice"]["cut_db"], found["advice"]["cut_share"]) == (db(0.96), None)
    assert "hours or traffic" not in hicnom(*words).out
    write_task(read_task(FAULTS / "one-hour.DAT"), "NEW.DAT")
    assert "HOURS=1" in Path("NEW.DAT").read_text()


def test_a_day_that_is_shortened_by_hand_is_a_doubt():
    """The level is of one hour in eight. Over a day of 4 hours it would be 3 dB more."""
    Path("SITE.DAT").write_text((FAULTS / "one-hour.DAT").read_text() + "WORKDAY=4\n")
    (doubt,) = verdict(read_task("SITE.DAT"), limit=69).doubts
    assert "takes 3.0 dB" in doubt


def test_a_source_with_no_hours_is_steady_but_may_not_be():
    task = typed(HOUSE, pump())
    found = verdict(task, limit=68, hours=1)
    assert (found.period_leq, found.verdict) == (db(60), "met")
    assert "takes 9.0 dB" in found.doubts[0]
    assert verdict(task, limit=69.1, hours=1).doubts == verdict(task, limit=61).doubts == ()
    assert verdict(typed(HOUSE, pump("HOURS=100%")), limit=61, hours=1).doubts == ()


@pytest.mark.parametrize(("on_an_hour", "period", "margin"), [(75, 8, 2), (70, 1, 70 - 60 - 10 * log10(8))])
def test_the_least_margin_of_several_limits_decides(on_an_hour, period, margin):
    criteria = sheet("limit_dba,hours", "62,8", f"{on_an_hour},1")
    found = verdict(typed(HOUSE, pump("HOURS=1")), criteria=criteria)
    assert (found.period_hours, found.margin) == (period, db(margin))


def test_each_receiver_takes_its_loudest_group():
    """The groups stand 1,500 ft apart, and each receiver is 500 ft from one and 1,000 from the other."""
    sources = [pump("A GROUP=a LMAX=90"), pump("B GROUP=b LMAX=80", y=1500), pump("C LMAX=70", level=70)]
    result = assess(typed([HOUSE, "0 1000 5"], sources))
    far = 20 * log10(2)
    assert [v.leq for v in result.verdicts] == db([energy_sum(60, 50), energy_sum(60, 50 - far)])
    assert [v.lmax for v in result.verdicts] == db([70, 70 - far])
    assert [[share.source for share in own] for own in result.shares()] == [["A", "C"], ["B", "C"]]
    assert [part.level for part in next(result.levels.components())] == [db(60), None, db(50)]


def test_advice_meets_the_limit_in_every_group():
    result = assess(typed(HOUSE, [pump("A GROUP=a"), pump("B GROUP=b", level=79)]), limit=55)
    advice = next(result.advice())
    assert (advice.sources, advice.cut_db) == (("A", "B"), db(5))
    assert next(result.shares())[0].cut_db is None  # B would still be over


def test_phases_that_overlap_each_have_a_group_at_work():
    sources = [pump(f"PHASE={phase} GROUP={group}") for phase in "AB" for group in "xy"]
    dates = "FROM=2027-03-01 TO=2027-03-05"
    task = typed(HOUSE, sources, settings=f"PHASE=A {dates}|PHASE=B {dates}")
    assert (leq(task, phase="A"), leq(task, phase="A + B")) == db((60, energy_sum(60, 60)))


def test_too_many_combinations_of_groups_are_refused(hicnom):
    sources = [pump(f"PHASE=P{phase} GROUP=g{group}") for phase in range(30) for group in range(3)]
    typed(HOUSE, sources, settings="|".join(f"PHASE=P{k} FROM=2027-03-01 TO=2027-03-05" for k in range(30)))
    status, _, err = hicnom("assess", "SITE.DAT")
    assert (status, "at most 256 groups" in err) == (2, True)


@pytest.mark.parametrize(
    ("days", "names", "over"), [("Sat;Sun", ["A", "B"], 0), ("Fri-Sun", ["A", "B", "A + B"], 4)]
)
def test_only_the_days_worked_overlap_and_count(hicnom, days, names, over):
    """1 March 2027 is a Monday, and four weeks have 20 weekdays, of which four are Fridays."""
    dates = "FROM=2027-03-01 TO=2027-03-28"
    phases = f'PHASE=A {dates} DAYS=Mon-Fri|PHASE=B {dates} DAYS="{days}"'
    typed(HOUSE, [pump("PHASE=A"), pump("PHASE=B", level=78)], settings=phases)

    def result(limit):
        return json.loads(hicnom("assess", "SITE.DAT", "--limit", limit, "--format", "json").out)

    assert ([phase["name"] for phase in result(61)["phases"]], result(61)["days_over"]) == (names, [over])
    assert result(59)["days_over"] == [20]


@pytest.mark.parametrize(
    ("rows", "phase", "limit", "over"),
    [
        (("period,limit_dba", "day,70", "sunday,55"), "", 55, 2),
        (("period,limit_dba", "day,70", "sunday,55"), "DAYS=Mon-Sat", 70, 0),
        (("period,limit_dba", "weekday,70", "weekend,59", "Sunday,65"), "", 59, 2),
        (("period,days,limit_dba", "day,,55", "day,saturday,65"), "DAYS=Sat", 65, 0),
        (("period,limit_dba", "night,45", "sunday,55"), "PERIOD=night DAYS=Sun", 45, 2),
        (("use,period,limit_dba", "residential,day,70", "any,sunday,55"), "", 55, 2),
    ],
)
def test_criteria_differ_at_weekends(hicnom, rows, phase, limit, over):
    typed(HOUSE, pump(), settings=f"PHASE=A FROM=2027-03-01 TO=2027-03-14 {phase}")
    result = json.loads(hicnom("assess", "SITE.DAT", "--criteria", sheet(*rows), "--format", "json").out)
    assert (result["phases"][0]["receivers"][0]["limit"], result["days_over"]) == (limit, [over])


def test_a_day_with_no_criterion_has_no_verdict():
    found = verdict(typed(HOUSE, pump()), criteria=sheet("days,limit_dba", "weekday,70"))
    assert (found.verdict, "Sat;Sun" in found.unjudged) == ("no verdict", True)


@pytest.mark.parametrize(
    ("notes", "settings", "line"),
    [
        *((f"HOURS={hours}", "", 5) for hours in (0, -1, 25, "101%", "all", "%")),
        *(("", f"LIMIT_HOURS={hours}", 10) for hours in (0, 25, "1h")),
        *(("", f"PHASE=A DAYS={days}", 10) for days in ("Mo", "Mon-Fry", "Mon-Wed-Fri", "8", '""')),
        ("", "PHASE=A FROM=2027-03-06 TO=2027-03-07 DAYS=Mon-Fri", 10),
        ("", "PLACEMENT=closest", 10),
    ],
)
def test_an_impossible_time_or_day_is_refused_with_its_line(notes, settings, line):
    with pytest.raises(InputError) as refusal:
        typed(HOUSE, pump(notes), settings=settings)
    assert refusal.value.line == line


def test_the_file_places_the_work_at_its_nearest(hicnom):
    """Spread over 2,000 ft, the mean of 1 / r^2 is 2 atan(2) / (500 x 2000)."""
    line = "2 500|-1000 0 6 80 0.0005|1000 0 6 0 0"
    spread = 80 + 10 * log10(2500 * 2 * 1.107149 / 1e6)
    typed(HOUSE, lines=line)
    assert "(--nearest), 1 of 1 receiver would exceed" in hicnom("assess", "SITE.DAT", "--limit", 59).out
    assert leq(typed(HOUSE, lines=line, settings="PLACEMENT=spread")) == db(spread)
    assert "nearest" not in hicnom("assess", "SITE.DAT", "--limit", 59).out
    assert leq(typed(HOUSE, lines=line, settings="PLACEMENT=nearest")) == db(60)
    assert json.loads(hicnom("SITE.DAT", "--spread", "--format", "json").out)["receivers"][0]["leq"] == db(
        spread
    )


def test_a_facade_adds_its_correction():
    found = verdict(typed(f"{HOUSE} FACADE=3", pump("LMAX=85")), limit=63)
    assert (found.leq, found.lmax, found.setback) == db((63, 68, 500))
    assert compute_levels(typed(f"{HOUSE} FACADE=0", pump())).leq == db((60,))


def test_the_file_keeps_its_criteria():
    sheet("limit_dba", "58")
    limits = [
        verdict(typed(HOUSE, pump(), settings=f"CRITERIA={word}")).limit for word in ("fta", 66, "limits.csv")
    ]
    assert limits == [80, 66, 58]
    assert verdict(typed(HOUSE, pump(), settings="CRITERIA=fta"), limit=50).limit == 50


def test_confirming_an_assumption_ends_its_doubt():
    sources, phases = [pump("PHASE=A"), pump("PHASE=B")], "PHASE=A|PHASE=B FROM=2027-03-01 TO=2027-03-05"
    assert verdict(typed(HOUSE, sources, settings=phases), limit=62, phase="A").doubts
    assert not verdict(
        typed(HOUSE, sources, settings=f"{phases}|CONFIRMED=dates"), limit=62, phase="A"
    ).doubts

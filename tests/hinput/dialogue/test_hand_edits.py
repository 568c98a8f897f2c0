"""Files that are edited by hand, and then read or edited again. Levels are worked by hand."""

from dataclasses import replace
from math import log10
from pathlib import Path

import pytest
from pytest import approx

from hicnom_py import assess, read_task
from tests.hinput.dialogue.support import AT_100_FT, HOUSE, LOADER, PUMP, TRUCKS, by_hand, leq, topics


@pytest.mark.parametrize(
    ("words", "flags", "share"),
    [
        ("CHANGE Set HOURS=8", (), 1),
        ("CHANGE Set HOURS=50%", (), 1 / 2),
        ("CHANGE Set HOURS=16", (), 2),
        ("PHASE N WORKDAY=2|CHANGE Set PHASE=N", (), 1 / 2),
        ("PHASE N WORKDAY=2|CHANGE Set PHASE=N HOURS=2", (), 1),
        ("PHASE N WORKDAY=4|COPY Set|DELETE Set", (), 1 / 4),
        ("", ("--workday", 2), 1 / 2),
    ],
)
def test_a_source_edited_by_hand_is_averaged_again(saved, edited, words, flags, share):
    """It is made 1 dB louder than the pump's 76 - 9.03, for one hour in eight."""
    saved(f"{HOUSE}|{PUMP.format(1)}|CHANGE FTA PUMP 1 NAME=Set")
    by_hand("66.97", "67.97")
    task = edited(words, *flags)
    assert leq(task) == approx(AT_100_FT + 1 + 10 * log10(share), abs=0.02)
    assert topics(task).keys().isdisjoint({"working day", "edited hours"})


@pytest.mark.parametrize(
    ("old", "new", "topic"),
    [("HOURS=1\n", "HOURS=4\n", "edited hours"), ("ION\n", "ION\nWORKDAY=2\n", "working day")],
)
@pytest.mark.parametrize(("level", "size"), [("66.97", 6.02), ("67.97", 5.02), ("72.99", None)])
def test_hours_or_a_day_edited_by_hand_are_in_doubt_until_the_level_follows(
    saved, old, new, topic, level, size
):
    saved(f"{HOUSE}|{PUMP.format(1)}")
    by_hand("66.97", level)
    found = topics(by_hand(old, new)).get(topic)
    assert (found and found.allowance_db) == approx(size, abs=0.01)


@pytest.mark.parametrize("renamed", ["", "LOADER        1", "TRUCKS        1"])
def test_balanced_trucks_may_all_pass_while_their_loader_works(saved, renamed):
    task = saved(f"{HOUSE}|{LOADER.format(2)}|{TRUCKS}", "--method", "corrected")
    if renamed:
        task = by_hand(renamed, "Mine")
    assert not assess(task, limit=leq(task) + 5).verdicts[0].doubts
    (doubt,) = assess(task, limit=leq(task) + 5, hours=1).verdicts[0].doubts
    assert "takes 6.0 dB off the margin" in doubt  # 10 log(8 / 2)


def test_a_level_raised_by_hand_puts_its_lmax_in_doubt(saved):
    saved(f"{HOUSE}|{PUMP.format(8)}")
    Path("c.csv").write_text("metric,limit_dba\nLmax,75\n")
    (doubt,) = assess(by_hand("76.00", "86.00"), criteria="c.csv").verdicts[0].doubts
    assert "takes 10.0 dB off the margin" in doubt
    assert assess(by_hand("LMAX=76", "LMAX=86"), criteria="c.csv").verdicts[0].exceeded
    assert "edited level" not in topics(read_task("OUT.DAT"))


def test_an_lmax_raised_by_hand_puts_its_level_in_doubt(saved):
    saved(f"{HOUSE}|{PUMP.format(8)}")
    (doubt,) = assess(by_hand("LMAX=76", "LMAX=82"), limit=74).verdicts[0].doubts
    assert "takes 6.0 dB off the margin" in doubt
    assert not assess(read_task("OUT.DAT"), limit=77).verdicts[0].doubts


@pytest.mark.parametrize("edit", ['CHANGE P NAME="Big pump"', "COPY P NAME=Q|DELETE P"])
def test_a_hand_edit_stays_in_doubt_under_another_name(saved, edited, edit):
    saved(f"{HOUSE}|FTA PUMP NAME=P|1|1|8|0,0,0")
    by_hand("76.00", "86.00")
    task = edited(edit)
    assert topics(task)["edited level"].sources == (task.point_sources[0].name,)
    assert topics(task)["edited level"].allowance_db == approx(10)


def test_a_source_keeps_its_comment_in_a_new_shape(saved, edited):
    saved(f"{HOUSE}|FTA PUMP NAME=P|1|1|8|0,0,0")
    by_hand("HOURS=8\n", "HOURS=8  # muffled\n")
    assert edited("CHANGE P||2||2|0,0,0|50,0,0").line_sources
    assert "# muffled\n" in Path("OUT.DAT").read_text()


def test_a_copy_of_a_source_typed_by_hand_joins_the_current_phase(edited):
    """92 dBA at 50 ft is 72.0 at 500."""
    Path("OUT.DAT").write_text("T\n1\n0 500 5\n1\n0 0 5 92 500 Breaker\n0\n0\n0\n0\n")
    task = edited("PHASE Day|CHANGE Breaker PHASE=Day|PHASE Closure PERIOD=night|COPY Breaker")
    assert leq(task, "Closure") == approx(72.0, abs=0.01)


def test_trucks_follow_the_hours_of_a_loader_that_was_moved_by_hand(saved, edited):
    full_day = saved(f"{HOUSE}|{LOADER.format(8)}|{TRUCKS}").line_sources
    saved(f"{HOUSE}|{LOADER.format(4)}|{TRUCKS}")
    by_hand("9000.00", "9100.00")
    task = edited("CHANGE LOADER 1 HOURS=8")
    assert task.line_sources == full_day
    assert topics(task).keys().isdisjoint({"balance", "edited hours"})


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("  2000.00", "  2100.00", "CHANGE LOADER 1 HOURS=8"),
        ("engine  HOURS=4", "engine  HOURS=8", ""),
    ],
)
def test_trucks_that_an_edit_leaves_behind_are_in_doubt(saved, edited, old, new, words):
    saved(f"{HOUSE}|{LOADER.format(4)}|{TRUCKS}")
    task = by_hand(old, new)
    task = edited(words) if words else task
    assert topics(task)["balance"].allowance_db == approx(10 * log10(8 / 4), abs=0.01)


def test_a_level_raised_by_hand_stays_in_doubt_through_a_change_of_hours(saved, edited):
    saved(f"{HOUSE}|FTA PUMP NAME=P|1|1|8|0,0,0")
    by_hand("76.00", "86.00")
    found = topics(edited("CHANGE P HOURS=2"))
    assert found["edited level"].allowance_db == approx(10, abs=0.02)
    assert found.keys().isdisjoint({"edited hours", "working day"})


@pytest.mark.parametrize("source", ["FTA DOZER|1|1|8|0,0,0", "TRUCKS|3|8|2|-200,0,0|200,0,0|30|10|7,0"])
def test_a_height_raised_by_hand_puts_the_sources_z_in_doubt(saved, source):
    """From 13 ft up, the line to the house passes over the wall."""
    limit = leq(saved(f"{HOUSE}|{source}|ADD BARRIER|2|-900,30,10|900,30,10")) + 2
    assert not assess(read_task("OUT.DAT"), limit=limit).verdicts[0].doubts
    task = by_hand("HEIGHT=6", "HEIGHT=13")
    assert topics(task)["source Z"].rise == 7
    assert "HEIGHT has been raised by hand" in assess(task, limit=limit).verdicts[0].doubts[0]


def test_a_ppv_raised_by_hand_puts_its_vdb_in_doubt(saved, hicnom):
    """At 82 ft, 87 VdB at 25 ft is 71.5. A PPV of 0.13 in/s stands for 90.2 VdB, which is 74.8 there."""
    saved("1|0,82,5|0|FTA DOZER|1|1|8|0,0,0")
    assert hicnom("vibration", "OUT.DAT", "--strict").status == 0
    by_hand("PPV=0.089", "PPV=0.13")
    outcome = hicnom("vibration", "OUT.DAT", "--strict")
    assert outcome.status == 1
    assert "they do not agree" in " ".join(outcome.out.split())


@pytest.mark.parametrize("words", ["", "CHANGE P HOURS=8", "COPY P NAME=Q|DELETE P"])
@pytest.mark.parametrize("flags", [(), ("--nearest",)])
def test_a_line_cut_short_by_hand_may_still_hold_its_whole_machine(saved, edited, words, flags):
    """Its density is still that of 2,000 ft, and it is 300 ft long."""
    saved(f"{HOUSE}|FTA PAVER NAME=P|1|2|8|2|-1000,0,0|1000,0,0", *flags)
    by_hand("-1000.00", " -150.00")
    task = by_hand(" 1000.00", "  150.00")
    task = edited(words) if words else task
    assert topics(task)["edited shape"].allowance_db == approx(10 * log10(2000 / 300), abs=0.01)
    (doubt,) = assess(task, limit=leq(task) + 8).verdicts[0].doubts
    assert "only 15% of its work" in doubt
    assert not assess(task, limit=leq(task) + 9).verdicts[0].doubts


def test_a_line_with_its_density_put_right_and_a_shortened_road_are_in_no_doubt(saved):
    saved(f"{HOUSE}|FTA PAVER|1|2|8|2|0,0,0|1000,0,0|TRUCKS|3|8|2|0,0,0|3000,0,0|30|10|7,0")
    by_hand("3000.00", " 300.00")
    by_hand("1000.00", " 500.00")
    assert "edited shape" not in topics(by_hand("0.0010000", "0.0020000"))


def test_a_strip_or_a_line_that_a_program_cuts_short_is_in_doubt(saved):
    line, strip = "FTA PAVER|1|2|8|3|0,0,0|60,0,0|80,0,0", "FTA DOZER|1|3|8|3|0,0,0,9|60,0,0,9|80,0,0,9|1"
    task = saved(f"{HOUSE}|{line}|{strip}")
    for field in ("line_sources", "area_sources"):
        (source,) = getattr(task, field)
        cut = replace(task, **{field: (replace(source, points=source.points[1:]),)})
        (doubt,) = assess(cut, limit=leq(cut) + 0.5).verdicts[0].doubts
        assert "only 25% of its work" in doubt


@pytest.mark.parametrize("name", ["P", "Q"])
@pytest.mark.parametrize(
    ("old", "new", "sizes"), [("", "", []), ("HOURS=1", "HOURS=8", [9.03]), ("LMAX=76", "LMAX=80", [4])]
)
def test_a_line_copied_by_hand_has_the_doubts_of_its_original(saved, name, old, new, sizes):
    saved(f"{HOUSE}|FTA PUMP NAME=P|1|1|1|0,0,0")
    line = next(each for each in Path("OUT.DAT").read_text().splitlines(True) if " P  LMAX" in each)
    copy = line.replace(" P ", f" {name} ").replace(old, new)
    task = by_hand(f"1          POINT SOURCES\n{line}", f"2          POINT SOURCES\n{line}{copy}")
    assert [each.allowance_db for each in task.assumptions if each.allowance_db] == approx(sizes, abs=0.01)


def test_a_copy_put_in_a_shorter_day_by_hand_or_by_a_program_is_in_doubt(saved):
    """Two hours in 12 would be two in 4."""
    task = saved(f"{HOUSE}|PHASE N WORKDAY=4|PHASE D WORKDAY=12|FTA PUMP NAME=P|1|1|2|0,0,0")
    (pump,) = task.point_sources
    line = next(each for each in Path("OUT.DAT").read_text().splitlines(True) if " P  LMAX" in each)
    copy = line.replace(" P ", " Q ").replace("PHASE=D", "PHASE=N")
    for each in (
        replace(task, point_sources=(pump, replace(pump, name="Q", phase="N"))),
        by_hand(f"1          POINT SOURCES\n{line}", f"2          POINT SOURCES\n{line}{copy}"),
    ):
        (doubt,) = assess(each, phase="N", limit=leq(each, "N") + 4).verdicts[0].doubts
        assert "takes 4.8 dB off the margin" in doubt


@pytest.mark.parametrize("words", ["CHANGE P HOURS=2", "DELETE P", "CHANGE P COUNT=2", "MOVE Q BY 1,0"])
def test_a_copy_made_by_hand_stays_in_doubt_whatever_becomes_of_its_original(saved, edited, words):
    saved(f"{HOUSE}|FTA PUMP NAME=P|1|1|1|0,0,0")
    line = next(each for each in Path("OUT.DAT").read_text().splitlines(True) if " P  LMAX" in each)
    copy = line.replace(" P ", " Q ").replace("HOURS=1", "HOURS=8")
    by_hand(f"1          POINT SOURCES\n{line}", f"2          POINT SOURCES\n{line}{copy}")
    found = topics(edited(words))["edited hours"]
    assert (found.sources, found.allowance_db) == (("Q",), approx(10 * log10(8), abs=0.01))


@pytest.mark.parametrize("words", ["", "CHANGE P HOURS=8"])
@pytest.mark.parametrize(
    ("old", "new", "size"),
    [
        ("HOURS=2", "HOURS=4", 3.01),
        ("=76", "=81", 5),
        ("MACHINES=3", "MACHINES=6", 3.01),
        (" 74.75", " 70", None),
    ],
)
def test_replacing_a_figure_in_the_job_lines_too_is_in_doubt(saved, edited, words, old, new, size):
    """Three pumps for 2 hours in 8 are 74.75 dBA. A level that is only lowered is taken as meant."""
    saved(f"{HOUSE}|FTA PUMP NAME=P COUNT=3|1|1|2|0,0,0")
    text = Path("OUT.DAT").read_text()
    assert old in text
    Path("OUT.DAT").write_text(text.replace(old, new))
    found = topics(edited(words)).get("edited job")
    assert (found and found.allowance_db) == approx(size, abs=0.015)


@pytest.mark.parametrize(("old", "new"), [("MODEL=5", "MODEL=2"), ("VEHICLES=10", "VEHICLES=20")])
def test_an_answer_changed_in_the_job_lines_alone_is_in_doubt(saved, edited, old, new):
    saved(f"{HOUSE}|{LOADER.format(4)}|TRUCKS|3|8|2|0,0,0|3000,0,0|30|10|7,0")
    for task in (by_hand(old, new), edited(PUMP.format(8), "--method", "corrected")):
        assert topics(task)["edited job"].allowance_db is None

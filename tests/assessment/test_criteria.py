"""Criteria, ambient levels, setbacks and advice. Expected values are by hand unless they name a source."""

import csv
import itertools
import json
import math
import random
import re
from dataclasses import replace
from pathlib import Path

import pytest

from hicnom_py import InputError, assess, compute_levels
from hicnom_py.task import Phase, Receiver
from hicnom_py.task.model import PERIODS, USES
from tests.sites import in_metres, leq, machine, road, saved, site, wall

HEADER = "use,period,metric,limit_dba,above_ambient_db,take\n"
EACH_PERIOD = tuple(Phase(period, period) for period in PERIODS)


def one(phases=(), lmax=85, **notes):
    """Return a receiver that hears 80 dBA."""
    return site([Receiver(0, 50, 5, **notes)], machine(0, 0, lmax=lmax), phases=phases)


def sheet(*rows):
    Path("town.csv").write_text(HEADER + "\n".join(rows), encoding="utf-8")
    return "town.csv"


def limits(task, criteria):
    return [assess(task, criteria=criteria, phase=period).verdicts[0].limit for period in PERIODS]


def test_fta_by_use_and_period():
    # FTA (2006), chapter 12, 8-hour Leq.
    found = {use: limits(one(EACH_PERIOD, use=use), "FTA") for use in ("", *USES)}
    homes = {use: [80, 80, 70] for use in ("", "residential", "institutional", "sensitive")}
    assert found == homes | {"commercial": [85] * 3, "industrial": [90] * 3}
    assert limits(one(EACH_PERIOD, use="industrial"), "residential-night") == [70] * 3


def test_own_limits_win_in_their_period():
    assert limits(one(EACH_PERIOD, limit=66, limit_night=55), "fta") == [66, 66, 55]
    assert limits(one(EACH_PERIOD, limit_evening=61), "fta") == [80, 61, 70]


def test_total_increase_and_the_limits_that_rise_with_the_ambient():
    (verdict,) = assess(one(ambient=77), criteria="Ambient + 5 dB").verdicts
    assert (verdict.limit, verdict.total, verdict.increase) == pytest.approx((82, 81.764, 4.764), abs=5e-4)
    # At its limit, the work raises the total by just that much.
    (at_limit,) = assess(one(ambient=77), criteria=f"increase+{verdict.increase}").verdicts
    assert at_limit.limit == pytest.approx(80)
    assert limits(one(EACH_PERIOD, ambient=60, ambient_night=50), "ambient+10") == [70, None, 60]


def test_the_most_specific_row_wins():
    file = sheet(
        ",,,75,,", "any,night,leq,55,5,greater", "commercial,ALL,,85,,", "Commercial,night,Leq,70,5,lesser"
    )
    assert limits(one(EACH_PERIOD, ambient_night=48), file) == [75, 75, 55]
    assert limits(one(EACH_PERIOD, ambient_night=58), Path(file)) == [75, 75, 63]
    assert limits(one(EACH_PERIOD, ambient_night=58, use="commercial"), file) == [85, 85, 63]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (
            ["commercial,,,85,,", ",night,,60,,"],
            "line 3: .* line 2 are equally specific; add a row for commercial",
        ),
        (["any,day,,85,,", ",day,Leq,60,,"], "line 3: .* equally specific"),
        (["resident,,,85,,"], "line 2: .*did you mean residential"),
        ([",,L10,85,,"], "Leq, Lmax"),
        ([",,,85,5,"], "greater or lesser"),
        ([",,,85,,greater"], "found one"),
        (["any,day,,,,"], "found neither"),
        ([",,,850,,"], "0 to 200"),
        ([], "found none"),
    ],
)
def test_unclear_sheets_are_refused(rows, words):
    with pytest.raises(InputError, match=words):
        assess(one(), criteria=sheet(*rows))


@pytest.mark.parametrize(
    "name", ["ambient", "ambient+", "ambient+5,5", "increase+0", "increase-3", "no.csv", ""]
)
def test_unclear_names_are_refused(hicnom, name):
    assert hicnom("assess", saved(one()), "--criteria", name)[:2] == (2, "")


@pytest.mark.parametrize(
    ("task", "row", "reason"),
    [
        (one(ambient_night=50), ",,,90,5,greater", "no AMBIENT note"),
        (one((Phase("Paving", "night"),), ambient=99), ",,,,5,", "no AMBIENT_NIGHT note"),
        (one(lmax=None, limit=90), ",,Lmax,99,,", "Lmax is unknown"),
        (one(use="sensitive"), "residential,,,90,,", "no criterion for sensitive use, day"),
    ],
)
def test_what_cannot_be_judged_is_never_met(hicnom, task, row, reason):
    for flags in ([], ["--format", "json"], ["--format", "csv"], ["--format", "csv", "--summary"]):
        status, out, err = hicnom("assess", saved(task), "--criteria", sheet(row), *flags)
        assert (status, reason in out, reason in err, "no verdict" in out) == (1, True, True, True)
        assert not re.search(r"\bmet\b", out)


def test_a_limit_on_lmax(hicnom):
    words = "assess", saved(one(limit=90)), "--criteria", sheet(",,Leq,60,,", ",,Lmax,83,,")
    status, out, _ = hicnom(*words)
    assert (status, "EXCEEDED (Lmax)" in out, "2.0 dB quieter" in out) == (3, True, True)
    (found,) = json.loads(hicnom(*words, "--format", "json").out)["receivers"]
    assert (found["exceeded"], found["limit"], found["lmax_limit"], "advice" in found) == (
        True,
        90,
        83,
        False,
    )
    assert found["setback"] == pytest.approx(50 * 10 ** (2 / 20))
    assert next(csv.DictReader(hicnom(*words, "--format", "csv").out.splitlines()))["verdict"] == "exceeded"


def test_notes_for_the_night_need_a_phase():
    assert "LIMIT_NIGHT can never apply" in assess(one(limit_night=50)).warnings[0]
    assert assess(one(EACH_PERIOD, limit_night=50), phase="day").warnings == ()


def test_ftas_eight_hours_are_compared_with_the_phases_day():
    task = one((Phase("Long", workday=10), Phase("Usual")), shielding=0.5)  # 79.5, or 80.5 over 8 hours
    assert "takes 1.0 dB off the margin" in assess(task, criteria="fta", phase="Long").verdicts[0].doubts[0]
    assert assess(task, criteria="fta", phase="Usual").warnings == ()


def test_shielding_comes_off_everything():
    (verdict,) = (assessment := assess(one(shielding=8), limit=60)).verdicts
    ((component,),), ((share,),) = compute_levels(one(shielding=8)).components(), assessment.shares()
    assert (verdict.leq, verdict.lmax, component.level, share.level) == pytest.approx((72, 77, 72, 72))
    assert verdict.setback == pytest.approx(50 * 10 ** (12 / 20))


def test_published_setbacks(hicnom):
    # 79.3 dBA at 50 ft meets 90 at 15 ft, and 100 at 5 ft, rounded up.
    homes = [Receiver(0, 99, 5, limit=limit, ambient=60) for limit in (90, 100)]
    out = hicnom("assess", saved(site(homes, machine(0, 0, level=79.3))), "--summary").out
    assert re.findall(r"^\d +60\.0 .* (\d+) *$", out, re.MULTILINE) == ["15", "5"]


@pytest.mark.parametrize("convert", [lambda task: task, in_metres])
def test_the_machines_meet_the_limit_at_the_setback(convert):
    ends = (0, 0, 6), (400, 0, 6)
    things = machine(0, 0, level=83), road(*ends, level=81, density=1 / 400), road(*ends, name="TRUCKS 1")
    task = convert(site([(0, 90, 5)], *things, wall((-99, 50, 20), (99, 50, 20)), excess_attenuation=1.5))
    (verdict,) = assess(task, limit=65).verdicts
    gathered = site([(0, verdict.setback, 5)], machine(0, 0, level=83), machine(0, 0, level=81))
    assert leq(replace(gathered, excess_attenuation=1.5, units=task.units)) == pytest.approx([65])
    assert verdict.barrier_saving == pytest.approx(leq(replace(task, barriers=()))[0] - verdict.leq)
    assert assess(task).verdicts[0].setback is None
    (hauling,) = assess(site([(0, 90, 5)], things[2]), limit=65).verdicts
    assert (hauling.setback, hauling.barrier_saving) == (None, 0.0)


@pytest.mark.parametrize("seed", range(10))
def test_the_advice_is_the_fewest_sources_and_just_enough(seed):
    rng = random.Random(seed)
    levels = {f"M{k}": rng.uniform(70, 80) for k in range(7)}
    limit = rng.uniform(68, 78)

    def cut(names, cut_db):
        sources = (
            machine(0, 0, level=level - cut_db * (name in names), name=name) for name, level in levels.items()
        )
        return site([(0, 50, 5)], *sources)

    (advice,) = assess(cut((), 0), limit=limit).advice()
    assert leq(cut(advice.sources, advice.cut_db)) == pytest.approx([limit])
    assert advice.cut_db == pytest.approx(-10 * math.log10(1 - advice.cut_share))
    assert all(
        leq(cut(fewer, 150))[0] > limit for fewer in itertools.combinations(levels, len(advice.sources) - 1)
    )

"""Levels and verdicts by phase, against the same sites in files of their own."""

import csv
import json
import random
import re
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest

from benchmarks.study import EXAMPLE
from hicnom_py import InputError, assess, compute_levels
from hicnom_py.task import Phase, Receiver
from tests.sites import area, dated, during, leq, machine, road, saved, site, wall

EARS = [Receiver(0, 200, 5, "House", ambient=55), Receiver(300, 400, 5, shielding=3)]
PUMP, SAW = machine(0, 0, level=75, name="PUMP", lmax=78), machine(90, 0, level=84, name="SAW", lmax=90)
TRUCKS = road((-400, -40, 6), (400, -40, 6), name="HAUL", lmax=86)
DOZER = area((-99, 20, 6, 40), (199, 20, 6, 40), name="DOZER", lmax=88)
FENCE = wall((-2000, 90, 12), (2000, 90, 12), ground=0)
STUDY = site(
    EARS,
    *(during("Cut", SAW), PUMP, during("Dig;Cut", TRUCKS), during("Dig", DOZER), during("Dig", FENCE)),
    phases=(dated("Dig", 1, 10), dated("Cut", 8, 20), dated("Pump", 5, 25, "night")),
    method="corrected",
)
ALONE = {
    "Dig": (PUMP, TRUCKS, DOZER, FENCE),
    "Cut": (SAW, PUMP, TRUCKS),
    "Pump": (PUMP,),
    "Dig + Cut": (SAW, PUMP, TRUCKS, DOZER, FENCE),
}


def result(hicnom, *words):
    return json.loads(hicnom(*words, "--format", "json").out)


@pytest.mark.parametrize("command", [[], ["assess", "--limit", 62], ["assess", "--limit", 62, "--nearest"]])
def test_each_phase_is_the_same_site_in_a_file_of_its_own(hicnom, command):
    def figures(receivers):
        return [
            {
                **r,
                "components": [part["level"] for part in r["components"]],
                "ambient": 0,
                "total": 0,
                "increase": 0,
            }
            for r in receivers
        ]

    phases = result(hicnom, *command, saved(STUDY))["phases"]
    assert [(p["name"], p["period"]) for p in phases] == [
        (n, "night" if n == "Pump" else "day") for n in ALONE
    ]
    for phase in phases:
        own = result(
            hicnom, *command, saved(site(EARS, *ALONE[phase["name"]], method="corrected"), "OWN.DAT")
        )
        picked = result(hicnom, *command, "SITE.DAT", "--phase", phase["name"])
        assert figures(phase["receivers"]) == figures(own["receivers"])
        assert (picked.keys(), picked["receivers"]) == (own.keys(), phase["receivers"])


def test_the_listing_and_csv_name_each_phase(hicnom):
    file = saved(STUDY)
    assert re.findall("PHASE: (.*) ", hicnom(file).out) == list(ALONE)
    rows = list(csv.reader(hicnom(file, "--format", "csv").out.splitlines()))
    assert rows[0][-2:] == ["method", "phase"]
    assert {row[6] for row in rows if row[-1] == "Dig"} == {"2", "101", "10101"}
    own = saved(site(EARS, *ALONE["Cut"], method="corrected"), "OWN.DAT")
    for form in ("text", "csv", "json"):
        assert hicnom(file, "--phase", "cut", "--format", form) == hicnom(own, "--format", form)


def test_python_needs_a_phase():
    for call in (compute_levels, assess):
        with pytest.raises(InputError, match="phase="):
            call(STUDY)
    assert list(compute_levels(STUDY, phase="Pump").leq) == leq(site(EARS, PUMP))


def test_summary_has_a_row_for_each_receiver_and_phase(hicnom):
    status, out, _ = hicnom(
        "assess", saved(STUDY), "--criteria", "ambient+10", "--summary", "--format", "csv"
    )
    rows = list(csv.DictReader(out.splitlines()))
    assert (status, list(rows[0])[-1]) == (3, "phase")
    assert [(row["phase"], row["receiver"]) for row in rows] == [(name, k) for name in ALONE for k in "12"]
    assert [row["verdict"] for row in rows[:6:2]] == ["met", "exceeded", "no verdict"]


@pytest.mark.parametrize("seed", range(8))
def test_days_over_against_a_loop_over_the_days(hicnom, seed):
    rng = random.Random(seed)
    phases = [
        dated(n, *sorted(rng.choices(range(1, 32), k=2)), rng.choice(["day", "night"])) for n in "ABCDE"
    ]
    machines = [during(phase.name, machine(0, 0, level=rng.randint(74, 80))) for phase in phases]
    homes = [Receiver(0, 50, 5, limit=limit + 0.1, limit_night=limit - 0.9) for limit in range(76, 85)]
    expected = [0] * len(homes)
    for day in (date(2027, 3, k) for k in range(1, 32)):
        over = set()
        for period, below in (("day", 0), ("night", 1)):
            pairs = zip(phases, machines, strict=True)
            energy = sum(
                10 ** (m.level / 10) for p, m in pairs if p.period == period and p.start <= day <= p.end
            )
            over |= {k for k, home in enumerate(homes) if energy > 10 ** ((home.limit - below) / 10)}
        expected = [days + (k in over) for k, days in enumerate(expected)]
    assert (
        result(hicnom, "assess", saved(site(homes, *machines, phases=tuple(phases))))["days_over"] == expected
    )


def test_days_that_are_not_judged_are_not_counted_as_met(hicnom):
    words = "assess", saved(STUDY), "--criteria", "ambient+10"
    assert result(hicnom, *words)["days_over"] == [10, None]
    assert "10+" in hicnom(*words).out
    undated = replace(STUDY, phases=tuple(Phase(phase.name) for phase in STUDY.phases))
    assert "days_over" not in result(hicnom, "assess", saved(undated))


def test_warnings_are_said_once_under_the_files_numbers(hicnom):
    aside = wall((0, -900, 9), (99, -900, 9))
    local = wall((8000, 90, 12), (60_000, 90, 12))  # it screens the far phase only
    twice = during("Far", wall((39_000, 200, 9), (39_000, 200, 9), (41_000, 200, 9)))
    task = site(
        [(0, 200, 5), (40_000, 200, 5), (40_000, 300, 5)],
        *(during("Near", PUMP), during("Far", machine(40_000, 0)), during("Near", aside), local, twice),
        phases=(dated("Near", 1, 9), dated("Far", 5, 20)),
        method="corrected",
        crs="EPSG:4326",
    )
    status, _, err = hicnom(saved(task))
    lines = err.splitlines()
    assert (status, len(lines), "phase" in lines[0]) == (1, 5, False)
    assert "round a wall's ends" in lines[2]
    assert "barrier 1 screens no path from a source to a receiver; check its X and Y (phase Near)" in err
    assert re.search(r"barrier 3: section 1 has zero length .* \(phase Far\)", err)
    assert "receiver 2 has no level in phase Far: it is within 1 ft of barrier 3" in err


def test_one_warning_speaks_for_those_that_differ_only_in_their_figures(hicnom):
    task = replace(STUDY, method="1981", barriers=(wall((-2000, 90, 40), (2000, 90, 40)),))
    _, out, err = hicnom("assess", saved(task), "--limit", 50)
    assert (err.count("1981 levels"), out.count("1981 levels"), "at its largest" in err) == (1, 1, True)


def test_a_phase_with_no_work_is_named_once(hicnom):
    task = site(EARS, during("A", PUMP), phases=(dated("A", 1, 2), dated("B", 3, 4)))
    status, out, err = hicnom("assess", saved(task), "--limit", 80)
    assert (status, err) == (0, "hicnom: no source works in phase B, so it has no levels\n")
    assert "met in every phase at 2 receivers" in out


def test_a_wide_table_is_split_and_the_text_stays_short(hicnom, monkeypatch):
    monkeypatch.setattr("hicnom_py.output.terminal._PIPED_WIDTH", 80)
    words = "assess", EXAMPLE, "--criteria", "ambient+10"
    lines = hicnom(*words).out.splitlines()
    assert (max(map(len, lines)), len(lines) < 110) == (80, True)
    table = "\n".join(lines).partition("* over the limit")[0]
    row = " ".join(re.findall(r"^11 \(Library\)(.*)", table, re.MULTILINE)).split()
    for phase in result(hicnom, *words)["phases"]:
        found = phase["receivers"][10]
        assert f"{found['leq']:.1f}" + "*" * found["exceeded"] + "~" * found["within_error"] in row


def test_a_report_takes_one_phase(hicnom):
    words = "report", saved(STUDY), "--output", "r.html"
    assert hicnom(*words, "--phase", "Pump").status == 0
    page = Path("r.html").read_text(encoding="utf-8")
    assert ("phase Pump" in page, "SAW" in page) == (True, False)

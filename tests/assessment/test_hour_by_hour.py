"""Every command agrees, on one file, with a plain calculation that walks through each quarter of an hour."""

import csv
import json
import random
from dataclasses import replace
from datetime import date, timedelta
from itertools import product
from math import log10
from pathlib import Path

import pytest
from openpyxl import load_workbook

from hicnom_py import assess, compute_levels, read_task, write_task
from hicnom_py.task import Phase, Receiver
from hicnom_py.task.weekdays import read_weekdays
from tests.sites import machine, road, site, wall

START = date(2027, 3, 1)
WORKING_DBA = 85


def random_study(rng, method):
    """Return a task, and for each source the quarters of an hour that it works in a day of any length."""
    phases = []
    for name in "ABC":
        first = START + timedelta(rng.randrange(14))
        days = rng.choice(["", "Mon-Fri", "Sat;Sun", "Fri-Mon"])
        phases.append(
            Phase(name, "day", rng.choice([4, 8, 12]), first, first + timedelta(rng.randint(7, 14)), days)
        )
    sources, quarters = [], []
    for k in range(5):
        own = "ABC"[k] if k < 3 else rng.choice(["", "A;B", "B;C", "C"])
        lengths = {phase.workday for phase in phases if phase.name in own}
        typed_for = lengths.pop() if len(lengths) == 1 else 8
        hours = rng.choice([0.25, 1, 3, 4, "50%", "100%"])

        def worked(day, hours=hours):
            return round(4 * (day * float(hours[:-1]) / 100 if isinstance(hours, str) else min(hours, day)))

        level, x = WORKING_DBA + 10 * log10(worked(typed_for) / 4 / typed_for), rng.randint(-200, 200)
        source = (
            machine(x, 0, level=level)
            if k < 4
            else road((x, 0, 6), (x + 200, 0, 6), level=level, density=0.005)
        )
        notes = {"hours": hours, "phase": own, "group": rng.choice(["", "", "dig", "pour"])}
        sources.append(replace(source, name=f"S{k}", height=6, source_class="engine", **notes))
        quarters.append(worked)
    task = site(
        [Receiver(-100, 200, 5, height=5), Receiver(300, -300, 5, height=5, facade=2.5)],
        *sources,
        wall((-500, 80, 10), (0, 80, 10), ground=0),
        method=method,
        phases=tuple(phases),
        limit_hours=rng.choice([0.25, 1, 2]),
        placement=rng.choice(["spread", "nearest"]),
    )
    return task, quarters


def while_working(task):
    """Return the intensity of each source alone at each receiver, with nothing of time in the task."""
    plain = replace(task, phases=(), limit_hours=None, point_sources=(), line_sources=())
    timeless = {"hours": None, "phase": "", "group": ""}
    alone = [
        replace(plain, point_sources=(replace(s, level=WORKING_DBA, **timeless),)) for s in task.point_sources
    ]
    (line,) = task.line_sources
    points = (line.points[0]._replace(level=WORKING_DBA), line.points[1])
    alone.append(replace(plain, line_sources=(replace(line, points=points, **timeless),)))
    return [[10 ** (leq / 10) for leq in compute_levels(each).leq] for each in alone]


def loudest(task, quarters, intensities, phases, receiver, hours):
    """Return the Leq of the loudest window, over every choice of one group in each phase."""
    sources, highest = [*task.point_sources, *task.line_sources], 0
    for chosen in product(("dig", "pour"), repeat=len(phases)):
        total = 0
        for source, worked, heard in zip(sources, quarters, intensities, strict=True):
            own = [
                (p, g)
                for p, g in zip(phases, chosen, strict=True)
                if not source.phase or p.name in source.phase
            ]
            if own and all(source.group in ("", group) for _, group in own):
                means = []
                for phase, _ in own:
                    day = [heard[receiver] * (k < worked(phase.workday)) for k in range(4 * phase.workday)]
                    width = min(round(4 * hours), len(day))
                    means += [sum(day[k : k + width]) / width for k in range(len(day) - width + 1)]
                total += max(means)
        highest = max(highest, total)
    return 10 * log10(highest)


def calendar(task):
    for day in (START + timedelta(k) for k in range(30)):
        running = (p for p in task.phases if p.start <= day <= p.end)
        yield tuple(p for p in running if not p.days or day.weekday() in read_weekdays(p.days, ""))


@pytest.mark.parametrize(
    ("seed", "method"), [*product(range(6), ("1981", "corrected")), (6, "iso9613"), (7, "iso9613")]
)
def test_every_command_agrees_with_the_hours_one_by_one(hicnom, seed, method):
    task, quarters = random_study(random.Random(seed), method)
    intensities, close = while_working(task), lambda value: pytest.approx(value, abs=0.01)
    sets = {
        " + ".join(p.name for p in some): some for some in (*zip(task.phases), *filter(None, calendar(task)))
    }

    def expected(hours):
        return {
            n: [loudest(task, quarters, intensities, some, k, hours) for k in (0, 1)]
            for n, some in sets.items()
        }

    by_day, by_period = expected(24), expected(task.limit_hours)
    limit = round(sorted(levels[0] for levels in by_period.values())[1] - 0.1, 2)
    write_task(replace(task, criteria=str(limit)), "SITE.DAT")

    def column(result, member):
        return {
            phase["name"]: close([each[member] for each in phase["receivers"]]) for phase in result["phases"]
        }

    assert by_day == column(json.loads(hicnom("SITE.DAT", "--format", "json").out), "leq")
    result = json.loads(hicnom("assess", "SITE.DAT", "--format", "json", "--output", "s.xlsx").out)
    assert (by_day, by_period) == (column(result, "leq"), column(result, "period_leq"))
    names = [" + ".join(p.name for p in some) for some in calendar(task) if some]
    assert result["days_over"] == [sum(by_period[name][k] > limit for name in names) for k in (0, 1)]
    for name, levels in by_period.items():
        assert [v.period_leq for v in assess(read_task("SITE.DAT"), phase=name).verdicts] == close(levels)

    rows = [row for row in load_workbook("s.xlsx")["Levels"].values if row[0] in ("No.", 1)]
    assert {name: rows[1][rows[0].index(name)] for name in sets} == close(
        {n: v[0] for n, v in by_period.items()}
    )
    highest = max(levels[0] for levels in by_period.values())
    hicnom("export", "SITE.DAT", "--output", "s.geojson")
    assert json.loads(Path("s.geojson").read_text())["features"][0]["properties"]["period_leq"] == close(
        highest
    )
    hicnom("map", "SITE.DAT", "--output", "m.csv", "--bounds", -100, 200, -100, 200, "--step", 1, "--z", 5)
    (node,) = list(csv.reader(Path("m.csv").read_text().splitlines()))[1:]
    assert float(node[2]) == pytest.approx(
        highest, abs=0.3 if method == "iso9613" else 0.05
    )  # a map's accuracy

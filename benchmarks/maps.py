"""``hicnom map`` against the compiled 1981 method, and how time and memory grow. Needs a C compiler."""

import os
import subprocess
import tempfile
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from benchmarks.measure import HICNOM, ROOT, ResourceUse, measure, report
from hicnom_py.task import LinePoint, LineSource, Receiver, read_task
from hicnom_py.task.dat.writer import format_task

_SITES = ROOT / "benchmarks"
_BOUNDS = ("-1500", "-1200", "498", "798")
_TARGETS = {"OPEN.DAT": {"1981": 10, "corrected": 6}, "WALLED.DAT": {"1981": 8, "corrected": 5}}


def _map(folder: Path, file: Path, step: str, *flags: str, repeats: int = 3, cores: str = "") -> ResourceUse:
    pinned = ("taskset", "--cpu-list", cores) if cores else ()
    place = ("--bounds", *_BOUNDS, "--step", step, "--z", "5")
    return measure(
        [*pinned, HICNOM, "map", file, "--output", folder / "map.asc", *place, *flags], repeats=repeats
    )


def _against_baseline(folder: Path) -> None:
    subprocess.run(["cc", "-O2", _SITES / "scalar.c", "-o", folder / "scalar", "-lm"], check=True)
    one_core = str(min(os.sched_getaffinity(0)))
    for name, targets in _TARGETS.items():
        file = _SITES / name
        baseline = measure([folder / "scalar", *_BOUNDS, "2", "5"], stdin=file.read_text(), repeats=2)
        report(f"{name}: baseline", baseline.seconds, "s")
        for method, target in targets.items():
            what, flags = f"{name}, {method}", ("--method", method)
            ours, alone = _map(folder, file, "2", *flags), _map(folder, file, "2", *flags, cores=one_core)
            larger = _map(folder, file, "0.632", *flags, repeats=1)
            report(f"{what}: speed against the baseline", baseline.seconds / ours.seconds, "x", least=target)
            report(f"{what}: the same on one core", baseline.seconds / alone.seconds, "x")
            report(f"{what}: memory, a million nodes", max(ours.mebibytes, alone.mebibytes), "MiB", most=64)
            report(f"{what}: memory, ten million nodes", larger.mebibytes, "MiB", most=64)
            report(f"{what}: time for ten times the nodes", larger.seconds / ours.seconds, "x")


def _divided(source: LineSource, pieces: int) -> LineSource:
    points = [
        LinePoint(a.x + (b.x - a.x) * k / pieces, a.y + (b.y - a.y) * k / pieces, a.z, a.level, a.density)
        for a, b in pairwise(source.points)
        for k in range(pieces)
    ]
    return replace(source, points=(*points, source.points[-1]))


def _growth(folder: Path) -> None:
    task, file = read_task(_SITES / "WALLED.DAT"), folder / "SITE.DAT"
    runs = []
    for pieces in (10, 100):
        lines = tuple(_divided(source, pieces) for source in task.line_sources)
        file.write_text(format_task(replace(task, line_sources=lines)))
        runs.append(_map(folder, file, "8", repeats=1))
    report("Time for ten times the segments (230 to 2,300)", runs[1].seconds / runs[0].seconds, "x")
    report("Peak memory with 2,300 segments", runs[1].mebibytes, "MiB", most=64)
    runs = []
    for count in (10_000, 100_000):
        receivers = tuple(Receiver(k * 7919 % 1999 - 1500, k * 1999 / count - 1200, 5) for k in range(count))
        file.write_text(format_task(replace(task, receivers=receivers)))
        runs.append(measure([HICNOM, file, "--summary"], repeats=1))
    report("Time for ten times the receivers (10,000 to 100,000)", runs[1].seconds / runs[0].seconds, "x")
    report("Peak memory with 100,000 receivers", runs[1].mebibytes, "MiB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        _against_baseline(Path(scratch))
        _growth(Path(scratch))

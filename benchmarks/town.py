"""The iso9613 method on a town of 400 houses: its table, its map, and how a ray's cost grows."""

import json
import subprocess
import tempfile
import time
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np

from benchmarks.measure import HICNOM, ROOT, measure, report
from hicnom_py import compute_levels, read_task
from hicnom_py.acoustics.contract import SiteModel, engine_for
from hicnom_py.task import Receiver, Task

_SITES = ROOT / "benchmarks"
_TOWN = _SITES / "TOWN.DAT"
_SAMPLES = 2000
_TOWN_M = 660


def _receivers(task: Task, x: np.ndarray, y: np.ndarray) -> Task:
    engine = engine_for(task, task.method)
    assert isinstance(engine, SiteModel)
    positions = np.column_stack((x, y, engine.ground(np.column_stack((x, y))) + 1.5))
    return replace(task, receivers=tuple(Receiver(*position, height=1.5) for position in positions.tolist()))  # type: ignore[misc]


def _table_and_map(folder: Path) -> None:
    table = measure([HICNOM, _TOWN])
    report("The table", table.seconds, "s")
    report("Its peak memory", table.mebibytes, "MiB", most=64)
    subprocess.run(["cc", "-O2", _SITES / "scalar.c", "-o", folder / "scalar", "-lm"], check=True)
    walled = (_SITES / "WALLED.DAT").read_text()
    baseline = measure([folder / "scalar", "-1500", "-1200", "498", "798", "2", "5"], stdin=walled, repeats=1)
    command = [HICNOM, "map", str(_TOWN), "--output", str(folder / "map.asc"), "--height", "1.5"]
    command += ["--bounds", "-316", "-316", "316", "316", "--step"]
    fresh = ["env", f"NUMBA_CACHE_DIR={folder}"]
    first, later = (measure([*fresh, *command, step], repeats=1) for step in ("32", "2"))
    report("Compiling, once", first.seconds, "s")
    report("Its peak memory", first.mebibytes, "MiB", most=300)
    report("The map", later.seconds, "s")
    report("Its time against the baseline's WALLED million", later.seconds / baseline.seconds, "x", most=3)
    report("Its peak memory", later.mebibytes, "MiB", most=300)
    row, column = np.random.default_rng(0).integers(0, 317, (2, _SAMPLES))
    nodes = np.loadtxt(folder / "map.asc", skiprows=6)[row, column]
    leq = np.array(
        compute_levels(_receivers(read_task(_TOWN), 2.0 * column - 316, 316 - 2.0 * row)).leq, float
    )
    errors = np.abs(nodes - leq)[nodes > -999]
    report("Nodes within 0.3 dB of a receiver there", 100 * float((errors <= 0.3).mean()), "%", least=99)


def _growth(folder: Path) -> None:
    """The same rays, among the same houses, with the town repeated round them."""
    task, seconds = replace(read_task(_TOWN), terrain="", line_sources=(), barriers=()), []
    houses = json.loads(Path(task.buildings).read_text())["features"]
    for towns in ([(0, 0)], list(product(range(-1, 3), range(-1, 2)))):
        features = [
            house
            | {
                "geometry": {
                    "type": "Polygon",
                    "coordinates": (
                        np.array(house["geometry"]["coordinates"]) + np.multiply(town, _TOWN_M)
                    ).tolist(),
                }
            }
            for town in towns
            for house in houses
        ]
        file = folder / f"towns{len(towns)}.geojson"
        file.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
        engine = engine_for(replace(task, buildings=str(file)), task.method)
        assert isinstance(engine, SiteModel)
        engine.prepare_map((-9999, -9999, 9999, 9999), 10**6)
        positions = np.random.default_rng(0).uniform(-316, 316, (20_000, 3))
        positions[:, 2] = engine.ground(positions) + 1.5
        start = time.process_time()
        engine.map_totals(positions)
        seconds.append(time.process_time() - start)
    report("Time for 12 times the houses over 12 times the ground", seconds[1] / seconds[0], "x", most=2)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        _table_and_map(Path(scratch))
        _growth(Path(scratch))

"""With only numpy, rich and prompt_toolkit, a command works or names the package that it needs."""

import os
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from hicnom_py.runtime.packages import OPTIONAL
from tests.support import ROOT

EXAMPLES = ROOT / "examples"
TASK = EXAMPLES / "WIDENING.DAT"
# None in sys.modules makes an import fail as if the package were not there.
BLOCKED = f"""
import runpy, sys
sys.modules.update(dict.fromkeys({(*OPTIONAL, "PIL", "pyogrio", "rasterio")}))
runpy.run_module(sys.argv.pop(1), run_name="__main__")
"""


def small(*words, program="hicnom_py"):
    command = [sys.executable, "-c", BLOCKED, program, *map(str, words)]
    return subprocess.run(
        command, capture_output=True, encoding="utf-8", env={**os.environ, "PYTHONPATH": str(ROOT)}
    )


def test_every_other_dependency_is_known_to_be_optional():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    assert {line.split(">")[0] for line in listed} == {*OPTIONAL, "numpy", "rich", "prompt_toolkit"}


@pytest.mark.parametrize(
    "words",
    [
        [TASK],
        ["assess", EXAMPLES / "STUDY.DAT", "--criteria", "fta"],
        ["vibration", EXAMPLES / "STUDY.DAT"],
        ["snap", EXAMPLES / "snap.dat"],
        ["noise1", EXAMPLES / "noise1.dat"],
        ["rynem", EXAMPLES / "rynem.dat"],
        ["nchrp174", EXAMPLES / "nchrp174.cards"],
    ],
)
def test_results_are_those_of_the_whole_install(hicnom, words):
    done, whole = small(*words), hicnom(*words)
    assert done.stdout
    assert (done.returncode, done.stdout) == (whole.status, whole.out)


@pytest.mark.parametrize(
    "words", [["noise1", EXAMPLES / "noise1.dat"], ["nchrp174", EXAMPLES / "nchrp174.cards", "--contours"]]
)
def test_a_companion_writes_the_same_grid(hicnom, words):
    done, whole = small(*words, "--plot", "small.asc"), hicnom(*words, "--plot", "whole.asc")
    assert done.returncode == whole.status, done.stderr
    assert Path("small.asc").read_bytes() == Path("whole.asc").read_bytes()


def test_hinput_writes_a_task():
    done = small("--replay", EXAMPLES / "widening.txt", "--output", "W.DAT", program="hinput_py")
    assert done.returncode == 0 and Path("W.DAT").exists(), done.stderr


@pytest.mark.parametrize("name", ["m.asc", "m.csv"])
def test_a_system_that_cannot_be_checked_is_told_and_stops_nothing(hicnom, name):
    Path("S.DAT").write_text(TASK.read_text() + "CRS=EPSG:2229\n")
    assessed, mapped = small("assess", "S.DAT"), small("map", "S.DAT", "--output", name, "--step", 200)
    assert (assessed.returncode, mapped.returncode) == (hicnom("assess", TASK).status, 0)
    assert "pip install pyproj" in assessed.stderr and "pip install pyproj" in mapped.stderr
    assert set(os.listdir()) == {"S.DAT", name}


@pytest.mark.parametrize(
    ("words", "package"),
    [
        (["map", TASK, "--output", "m.png"], "matplotlib"),
        (["export", TASK, "--output", "m.dxf"], "shapely"),
        (["report", TASK, "--output", "r.html"], "jinja2 matplotlib"),
        (["assess", TASK, "--limit", 70, "--output", "a.xlsx"], "xlsxwriter"),
        (["barrier", TASK, "--limit", 70, "--output", "B.DAT"], "scipy"),
        (["noise1", EXAMPLES / "noise1.dat", "--plot", "n.svg"], "matplotlib"),
    ],
)
def test_other_commands_name_their_package(words, package):
    done = small(*words)
    assert done.returncode == 2 and done.stderr.endswith(f"pip install {package}\n"), done.stderr
    assert "Traceback" not in done.stderr and not os.listdir()

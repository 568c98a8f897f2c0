"""FTA's typical impact pile driver has 0.644 in/s and 104 VdB, and its upper range 1.518 in/s."""

from pathlib import Path

import pytest

from hicnom_py.task.checks.sources import check_task
from hicnom_py.task.dat.reader import read_task

DRIVER = "FTA IMPACT PILE DRIVER{}|1|1|8|0,0,0"
HEADER = "type,model,lmax_dba,lwa_db,delta_db,height_ft,frequency_hz,ppv_in_s\n"


def vibration(task):
    return task.point_sources[0].ppv, task.point_sources[0].vdb


@pytest.mark.parametrize(
    ("notes", "pair"),
    [("PPV=1.518", (1.518, None)), ("VDB=112", (None, 112)), ("PPV=1.518 VDB=112", (1.518, 112))],
)
def test_a_typed_figure_displaces_both_of_the_catalogue(build, notes, pair):
    assert vibration(build(DRIVER.format(f" {notes}"))) == pair
    assert vibration(build(DRIVER.format(" NAME=Rig") + f"|CHANGE Rig {notes}")) == pair


def test_a_typed_figure_stands_alone_after_a_change_of_model(build, hinput):
    build("PAVING NAME=Rig PPV=0.3|0|1|8|0,0,0|90,0,0,0,6,500")
    assert hinput("--edit", "OUT.DAT", stdin="CHANGE Rig\n2\n\n\n\nSAVE\n").status == 0
    assert vibration(read_task("OUT.DAT")) == (0.3, None)


def test_a_new_level_keeps_the_vibration(build):
    assert vibration(build("FTA IMPACT PILE DRIVER|0|1|8|0,0,0|95,0,0,0,6,500")) == (0.644, 104)
    assert "keeps this machine's vibration, PPV=0.644 VDB=104" in build.err


@pytest.mark.parametrize(("ppv", "pair"), [("", (0.089, 87)), ("0.2", (0.2, None))])
def test_a_row_that_replaces_a_built_in_one(build, ppv, pair):
    Path("own.csv").write_text(f"{HEADER}AUGER DRILL RIG,1,80,,0,6,500,{ppv}\n")
    assert vibration(build("AUGER DRILL RIG|1|1|8|0,0,0", "--equipment", "own.csv")) == pair
    assert ("keeps this machine's vibration" in build.err) == (not ppv)


@pytest.mark.parametrize(("power", "doubted"), [(75.4, True), (92.4, True), (93, False)])
def test_a_sound_power_under_every_limit(build, power, doubted):
    Path("own.csv").write_text(f"{HEADER}RIG,1,,{power},0,6,500,\n")
    for sources in ("RIG|1|1|8|0,0,0", f"RIG|0|1|8|0,0,0|{power}LW,0,0,0,6,500"):
        task = build(sources, "--equipment", "own.csv")
        assert ("level at 10 m" in build.err) == doubted
        assert any("level at 10 m" in doubt for doubt in check_task(task)) == doubted

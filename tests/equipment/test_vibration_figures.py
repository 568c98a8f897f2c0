"""Figures are FTA's (2006, chapter 12), as data/equipment/fta_vibration.csv holds them."""

from pathlib import Path

import pytest

from hicnom_py.equipment.catalogue import Catalogue
from hicnom_py.equipment.vibration import fta_row
from hicnom_py.task.model import named_sources
from tests.hinput.answers import LOADER, site
from tests.support import ROOT

HEADER = "type,model,lmax_dba,delta_db,height_ft,frequency_hz,ppv_in_s,lv_vdb\n"


def figures(task):
    return [(source.ppv, source.vdb) for _, source in named_sources(task)]


def test_each_built_in_figure_is_the_row_that_the_manual_names():
    taken = {}
    for kind in Catalogue().types.values():
        for model in kind.models.values():
            if (model.ppv_in_s, model.lv_vdb) != (None, None):
                taken.setdefault(fta_row(model.ppv_in_s, model.lv_vdb, kind.name), set()).add(kind.name)
    manual = (ROOT / "docs" / "equipment.md").read_text(encoding="utf-8")
    assert len(taken) == 8
    for row, names in taken.items():
        listed = manual.split(f"| {row} | ")[1].split(" |")[0].replace(" 2 and 3", "")
        assert set(listed.split(", ")) == names


def test_a_row_is_named_only_by_both_its_figures():
    assert fta_row(0.089, 87, "Big dig") == "Hoe ram or Large bulldozer or Caisson drilling"
    assert fta_row(0.089, 88, "DOZER") == fta_row(0.089, None, "DOZER") == ""


def test_working_sources_get_the_notes_and_others_none(build):
    task = build(f"PILE DRIVER|1|8|0,0,0|PILE DRIVER|1|0|0,9,0|{LOADER}")
    assert figures(task) == [(0.644, 104), (None, None), (None, None)]


@pytest.mark.parametrize(
    ("cells", "read"), [("0.4,99", (0.4, 99)), ("0.4,", (0.4, None)), (",99", (None, 99))]
)
def test_own_figures(build, cells, read):
    Path("own.csv").write_text(f"{HEADER}RIG,1,85,0,6,500,{cells}\n")
    assert figures(build("RIG|1|1|8|0,0,0", "--equipment", "own.csv")) == [read]


def test_a_bad_figure_is_refused_with_its_line(hinput):
    Path("own.csv").write_text(f"{HEADER}RIG,1,85,0,6,500,-1,\n")
    outcome = hinput("--equipment", "own.csv", "--list-equipment")
    assert outcome.status == 2
    assert "ppv_in_s" in outcome.err and "line 2" in outcome.err


def test_help_names_the_row(hinput):
    outcome = hinput(stdin=site("BREAKER|?|2|1|8|0,0,0"))
    assert "of model 2, 3 at 25 ft: 0.035 in/s, 79 VdB, FTA's jackhammer." in outcome.out + outcome.err

"""A source's remembered hours count only while they give its level."""

import pytest

from hicnom_py.task.dat.jobs import source_jobs
from hicnom_py.task.dat.reader import parse_document, read_document
from hicnom_py.task.model import named_sources
from tests.support import ROOT

EXAMPLE = ROOT / "examples" / "STUDY.DAT"


def without_jobs(document):
    jobs = source_jobs(document.task, document.lines)
    return [name for name, _ in named_sources(document.task) if name not in jobs]


@pytest.mark.parametrize(
    "file", [EXAMPLE, *sorted((ROOT / "transcripts").glob("*.DAT"))], ids=lambda f: f.name
)
def test_every_source_that_hinput_wrote_has_its_job(file):
    assert without_jobs(read_document(file)) == []


@pytest.mark.parametrize(
    ("old", "new", "name"),
    [
        ("91.00      1500", "88.00      1500", "Pile driver"),
        ("Pile driver  LMAX=101", "Pile driver  LMAX=95", "Pile driver"),
        ("79.77 0.0007407", "79.77 0.0014814", "Grader"),
        ("60.00     80.03", "60.00     77.03", "Excavators"),
        ("81.00 0.0003403", "78.00 0.0003403", "Spoil trucks"),
        ("81.00 0.0003403", "81.00 0.0006806", "Spoil trucks"),
        ("81.00 0.0003403", "81.00 0.0001701", "Spoil trucks"),
        ("DERIVED_HOURS=8 FLOW=6", "DERIVED_HOURS=4 FLOW=6", "Debris trucks"),
        ("LMAX_DBA=101", "LMAX_DBA=nan", "Pile driver"),
        ("LMAX_DBA=101", "LMAX_DBA=", "Pile driver"),
        ("FLOW=6", "FLOW=-6", "Debris trucks"),
    ],
)
def test_an_edited_source_loses_its_job(old, new, name):
    text = EXAMPLE.read_text(encoding="utf-8")
    assert text.count(old) == 1
    assert without_jobs(parse_document(text.replace(old, new), "S.DAT")) == [name]


def test_a_changed_working_day_voids_that_phases_hours():
    text = EXAMPLE.read_text(encoding="utf-8").replace("PERIOD=night", "PERIOD=night WORKDAY=6")
    document = parse_document(text, "S.DAT")
    assert without_jobs(document) == [n for n, s in named_sources(document.task) if s.phase == "Paving"]

"""A study's outputs never cost it an input, or an earlier output."""

import os
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from tests.sites import machine, saved, site
from tests.support import run_process

PLAIN = site([(0, 200, 5)], machine(0, 0))


@pytest.mark.parametrize("name", ["site.xlsx", "SITE.XLSX"])
def test_a_workbook_does_not_replace_a_layer(hicnom, name):
    Path("site.xlsx").write_text("the buildings")
    status, _, err = hicnom("assess", saved(replace(PLAIN, buildings="site.xlsx")), "--output", name)
    assert (status, "input file" in err, Path("site.xlsx").read_text()) == (2, True, "the buildings")


def test_a_map_does_not_replace_the_files_criteria(hicnom):
    Path("limits.csv").write_text("limit_dba\n70")
    assert hicnom("map", saved(replace(PLAIN, criteria="limits.csv")), "--output", "limits.csv").status == 2
    assert Path("limits.csv").read_text() == "limit_dba\n70"


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on file sizes")
def test_a_full_disk_leaves_the_old_workbook_whole():
    import resource

    Path("s.xlsx").write_text("old")
    os.mkdir("temporary")
    done = run_process(
        *("hicnom", "assess", saved(PLAIN), "--output", "s.xlsx"),
        env={**os.environ, "TMPDIR": "temporary", "PYTHONDONTWRITEBYTECODE": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)),
    )
    assert (done.status, "cannot write it" in done.err, "Traceback" in done.err) == (2, True, False)
    assert (Path("s.xlsx").read_text(), os.listdir("temporary")) == ("old", [])

"""The second format: phases, notes, polygons, the settings of iso9613 and the remembered job.

NEVER REGENERATE OR EDIT THE FILES IN 2/. Release 1.1 recorded site.txt with the user's catalogue plant.csv,
and wrote site.DAT. The levels are what it computed, by the corrected method.
"""

from dataclasses import replace
from datetime import date
from hashlib import sha256
from pathlib import Path

import pytest

from hicnom_py import compute_levels, read_task
from hicnom_py.task import Phase
from hicnom_py.task.model import named_sources, with_sources

SECOND = Path(__file__).parent / "2"
DIGESTS = {
    "plant.csv": "4a8ede00543d8a30a576f90d39a8c5707de0a80359e693a68aaff4d02cfe5382",
    "site.DAT": "800d271d09df9b02cc61edfc29286ed9f9d091b7a9582d690a4bf3141107eb84",
    "site.txt": "24fa8ae5a14fd094554f7c65e539661c87e2a024ad8db2c8cb9c6853047d8a18",
}
LEVELS = {"Digging": [65.0053, 60.5961], "Piling": [50.2602, 48.4792]}

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def check_the_site(task):
    # Release 1.1 screened every source at its one frequency, as one with no spectrum still is.
    plain = with_sources(task, [replace(source, spectrum=None) for _, source in named_sources(task)])
    for phase, levels in LEVELS.items():
        assert compute_levels(plain, method="corrected", phase=phase).leq == pytest.approx(levels, abs=0.01)
    assert (task.method, task.units, task.ground_factor) == ("iso9613", "metres", 0.4)
    assert task.phases[1] == Phase("Piling", "night", 6, date(2027, 3, 20), date(2027, 4, 2))
    school, house = task.receivers
    assert (school.name, school.use, school.ambient, school.limit) == ("Elm School", "institutional", 55, 67)
    assert (house.ambient_night, house.limit_night, house.shielding, house.structure) == (45, 55, 3, "IV")
    rig = task.line_sources[1]
    assert (rig.name, rig.ppv, len(rig.spectrum), task.area_sources[0].shape) == (
        "Big rig",
        0.089,
        8,
        "polygon",
    )


def test_the_files_are_as_the_release_left_them():
    assert {name: sha256((SECOND / name).read_bytes()).hexdigest() for name in DIGESTS} == DIGESTS


def test_the_task_file_opens_whole():
    check_the_site(read_task(SECOND / "site.DAT"))


def test_its_job_is_still_remembered(hinput):
    status, _, err = hinput("--edit", SECOND / "site.DAT", "--output", "AGAIN.DAT", stdin="SAVE\n")
    listing = " ".join(err.split())
    assert (status, "kept as it stands" in listing, "(balanced to LOADER 1)" in listing) == (0, False, True)
    check_the_site(read_task("AGAIN.DAT"))


def test_the_transcript_and_catalogue_open_whole(hinput):
    assert hinput("--replay", SECOND / "site.txt", "--output", "AGAIN.DAT").status == 0
    check_the_site(read_task("AGAIN.DAT"))

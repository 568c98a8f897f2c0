"""Nothing is lost: an export keeps every note, and a map replaces none of the task's layers."""

from dataclasses import replace
from pathlib import Path

import pytest

from hicnom_py import InputError, read_task, write_map
from hicnom_py.task import Phase, Receiver
from hicnom_py.task.dat import layout
from tests.maps.placed import EAST, NORTH, features
from tests.sites import area, machine, moved, road, saved, site, wall

# A note that is neither a plain number nor one of some words needs a value here, and the text that it gives.
OTHER_NOTES = {
    "NAME": ("Mill", "Mill"),
    "SPECTRUM": ((9, 3, -3, -4, -5, -7, -13, -19), "9 3 -3 -4 -5 -7 -13 -19"),
    "ABSORPTION": ((0.25,), "0.25"),
    "HOURS": ("50%", "50%"),
    "GROUP": ("Crew", "Crew"),
    "PHASE": ("Dig", "Dig"),
    "LMAX": (95, 95),
    "GROUND": (0, 0),
    "FACADE": (0, 0),
}


def note(key):
    if key in layout.WORD_NOTES:
        return (layout.WORD_NOTES[key][-1],) * 2
    if key in layout.NUMERIC_NOTES and key not in OTHER_NOTES:
        return 2.5, 2.5
    return OTHER_NOTES[key]


def noted(thing, record):
    return replace(thing, **{layout.field_of(key): note(key)[0] for key in record.notes})


@pytest.mark.parametrize("file", ["s.geojson", "s.gpkg", "s.kml"])
def test_an_export_keeps_every_note(hicnom, file):
    things = {
        "Mill": (Receiver(0, 200, 5), layout.RECEIVER),
        "Drill": (machine(0, 0, name="Drill"), layout.POINT_SOURCE),
        "Road": (road((-400, -80, 8), (0, -60, 8), name="Road"), layout.LINE_HEADER),
        "Cut": (area((150, 20, 6, 0), (250, 20, 6, 0), (250, 80, 6, 0), name="Cut"), layout.AREA_HEADER),
        "BARRIER 1": (wall((-200, 100, 12), (200, 100, 12)), layout.BARRIER_HEADER),
    }
    receiver, *others = (noted(*pair) for pair in things.values())
    task = site([receiver], *others, crs="EPSG:2229", phases=(Phase("Dig"),))
    result = hicnom("export", saved(moved(task, lambda x, y, z: (x + EAST, y + NORTH, z))), "--output", file)
    assert result.status == 0, result.err
    found = {feature["name"]: feature for feature in features(file)}
    for name, (_, record) in things.items():
        assert {key: found[name].get(key.lower()) for key in record.notes} == {
            key: note(key)[1] for key in record.notes
        }


@pytest.mark.parametrize("method", ["1981", "iso9613"])
@pytest.mark.parametrize(
    ("terrain", "output"),
    [("Ground.ASC", "ground.asc"), ("ground.asc", "GROUND.asc"), ("spots.csv", "spots.asc")],
)
def test_a_map_replaces_no_terrain_in_another_letter_case_nor_a_sheets_prj(hicnom, method, terrain, output):
    if terrain.endswith(".csv"):
        Path(terrain).write_text("x,y,z\n-500,-500,0\n500,-500,0\n500,500,0\n-500,500,0\n")
        Path("spots.prj").write_text('LOCAL_CS["Site",UNIT["foot",0.3048]]')
    else:
        Path(terrain).write_text(
            "ncols 2\nnrows 2\nxllcenter -500\nyllcenter -500\ncellsize 1000\n0 0\n0 0\n"
        )
    file = saved(site([(0, 100, 5)], machine(0, 0), terrain=terrain, method=method))
    before = {path: path.read_bytes() for path in Path().iterdir()}
    refusal = "give the output another name"
    assert refusal in hicnom("map", file, "--output", output, "--step", 100).err
    with pytest.raises(InputError, match=refusal):
        write_map(read_task(file), output, step=100)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before

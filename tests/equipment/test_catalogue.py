from math import log10
from pathlib import Path

import pytest
from pytest import approx

from hicnom_py.equipment.catalogue import Catalogue
from tests.hinput.answers import LOADER, site
from tests.support import ROOT, published_rows

MACHINES = "type,model,description,lmax_dba,delta_db,capacity_yd3,cycle_hours,"
MACHINES += "height_ft,frequency_hz,origin,reading\n"
VEHICLES = "type,model,level_dba,reference_mph,slope_db,critical_mph,capacity_yd3,height_ft,frequency_hz\n"
DRILL = "Drill rig,1,,84.5,2,,,7.5,800,,\n"


def test_the_fta_table_is_shipped_as_published():
    types = {name: kind for name, kind in Catalogue().types.items() if name.startswith("FTA ")}
    published = published_rows("hinput/fta2006_equipment.csv")
    assert {name: kind.models[1].lmax_dba for name, kind in types.items()} == {
        f"FTA {row['machine'].upper()}": float(row["level_50ft_dba"]) for row in published
    }
    facts = {(kind.geometry, kind.models[1].delta_db, kind.models[1].reading) for kind in types.values()}
    assert facts == {("choice", 0, "assumed")}


def test_every_built_in_model_gives_a_source_under_its_own_name(build):
    endings = {"point": "8|0,0,0", "choice": "1|8|0,0,0", "area": "8|2|0,0,0,9|9,0,0,9|1"}
    endings["hauling"] = "8|2|0,0,0|90,0,0|30|9|7,0"
    models = [(kind, number) for kind in Catalogue().types.values() for number in kind.models]
    task = build("|".join(f"{kind.name}|{number}|{endings[kind.geometry]}" for kind, number in models))
    names = {source.name for source in (*task.point_sources, *task.line_sources, *task.area_sources)}
    assert names == {f"{kind.name} {number}" for kind, number in models}
    assert len(names) == 45 + 8 + 33 + 32


def test_the_example_catalogue(replayed):
    task = replayed("own_equipment")
    excavator, loader = task.point_sources
    assert (excavator.name, excavator.level, excavator.z) == ("EXCAVATOR 1", 81 - 3, 8)
    # 2 yd3 a cycle fills 25-yard trucks; the 3-yard loader needs two thirds of the day.
    road = task.line_sources[0]
    assert road.points[0][2:] == (9, 84, approx(2 / 0.00833 / 25 / 3600 / (25 * 1.47), rel=1e-3))
    assert loader.level == approx(70 + 10 * log10(2 / 3), abs=0.005)
    assert task.cautions == (("LOADER 1", "model 10 is estimated: its level is a guess"),)


def test_a_spreadsheets_csv_and_several_files(build):
    sheet = "Our plant;;\r\n\r\n" + (MACHINES.upper() + ",,,\n" + DRILL).replace(",", ";").replace(".", ",")
    Path("a.csv").write_text(sheet, encoding="utf-8-sig")
    Path("b.csv").write_text(VEHICLES + "TRUCKS,5,80,30,0,30,12,11,400\n")
    sources = "drill rig|1|1|8|0,0,0|TRUCKS|5|8|2|0,0,0|90,0,0|30|9|7,0"
    task = build(sources, "--equipment", "a.csv", "--equipment", "b.csv", "--equipment", "./a.csv")
    assert (task.point_sources[0].level, task.point_sources[0].z) == (82.5, 7.5)
    assert task.line_sources[0].points[0].z == 11  # only built-in vehicles are put at 6 ft
    assert build.err.startswith("TRUCKS 1 keeps this machine's vibration") and "warning" not in build.err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (MACHINES.replace("lmax_dba", "lmax_db") + DRILL, "did you mean lmax_dba?"),
        (MACHINES, "found none"),
        (MACHINES + DRILL + DRILL, "line 3: expected a new type or model number"),
        (MACHINES + DRILL.replace("Drill rig", "compactor"), "already built in; 4 is free"),
        (MACHINES + DRILL.replace("Drill rig,1", "TRUCKS,9"), "the columns of a vehicle"),
        (VEHICLES + "LOADER,9,80,30,0,30,12,11,400\n", "the columns of a machine"),
        (VEHICLES + "VAN,1,80,0,0,30,12,11,400\n", "reference_mph"),
        (MACHINES + DRILL.replace("7.5", ""), "the column height_ft"),
        (MACHINES + DRILL.replace(",1,", ",0,"), "for model"),
        (MACHINES + DRILL.rstrip() + "estimted\n", "did you mean estimated?"),
        ("type,model,lmax_dba,level_dba\nX,1,80,80\n", "expected no lmax_dba"),
        *(
            (MACHINES + DRILL.replace("Drill rig", name), "expected a type")
            for name in ("", "320", "1E3", "A=B", "PUMP Q=5", "X\x1b", "X" * 61)
        ),
        (MACHINES + DRILL.replace("Drill rig", "back"), "a command"),
    ],
    ids=lambda value: value if "\n" not in value else "",
)
def test_a_bad_catalogue_is_refused_before_the_first_prompt(hinput, text, message):
    Path("own.csv").write_text(text)
    outcome = hinput("--equipment", "own.csv", stdin=site(LOADER))
    assert (outcome.status, outcome.out) == (2, "")
    assert "own.csv" in outcome.err
    assert message in outcome.err


def test_a_transcript_finds_its_catalogue_from_any_folder(hinput, monkeypatch):
    Path("logs").mkdir()
    Path("my plant.csv").write_text(MACHINES + DRILL)
    hinput("--equipment", "my plant.csv", "--record", "logs/t.txt", stdin=site("DRILL RIG|1|1|8|0,0,0"))
    monkeypatch.chdir("logs")
    assert hinput("--replay", "t.txt").status == 0
    Path("../my plant.csv").rename("my plant.csv")
    assert hinput("--replay", "t.txt").status == 2
    assert hinput("--replay", "t.txt", "--equipment", "my plant.csv").status == 0


def test_listing_the_catalogues(hinput):
    outcome = hinput("--list-equipment", "--equipment", ROOT / "examples" / "my_equipment.csv")
    assert outcome.status == 0
    lines = [" ".join(line.split()) for line in outcome.out.splitlines()]
    assert "LOADER 5 85 confirmed 10 cubic yards" in lines
    assert "FTA ROCK DRILL 1 98 assumed Rock drill" in lines
    assert "EXCAVATOR 1 81 clear 30-tonne tracked" in lines
    assert "(2006)" in outcome.out

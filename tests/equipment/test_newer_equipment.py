"""RCNM's machines, the words that find them, and the catalogue columns that studies need."""

from math import log10
from pathlib import Path

import pytest
from pytest import approx

from hicnom_py.equipment.catalogue import Catalogue
from hinput_py.dialogue import help
from hinput_py.job.options import Options
from tests.hinput.answers import LOADER, site
from tests.sites import leq
from tests.support import published_rows

CATALOGUE = Catalogue()
OCTAVES = "hz63,hz125,hz250,hz500,hz1000,hz2000,hz4000,hz8000"
FLAT = ",".join(["70"] * 8)  # A-weighted by hand, a flat spectrum is 6.99 dB over one band


def own(build, columns, cells, kind="RIG"):
    Path("own.csv").write_text(f"type,model,height_ft,{columns}\n{kind},1,6,{cells}\n")
    return build(f"{kind}|1|1|8|0,0,0", "--equipment", "own.csv")


@pytest.mark.parametrize(
    "row", published_rows("hinput/rcnm_equipment.csv"), ids=lambda row: row["description"]
)
def test_each_rcnm_machine_obeys_rcnms_equation(build, row):
    """Leq = Lmax - 20 log(D / 50) + 10 log(usage), at 300 ft."""
    columns = ("measured_lmax_dba", "quoted_lmax_dba_basis_unstated", "specified_lmax_dba")
    levels = [float(row[column]) for column in columns if row[column]]
    kind = CATALOGUE.find(f"RCNM {row['description'].removesuffix(' (hoe ram)')}")
    assert (kind.geometry, [model.lmax_dba for model in kind.models.values()]) == ("choice", levels)
    task = build(f"{kind.name}|1|1|8|0,0,0")
    expected = levels[0] - 20 * log10(300 / 50) + 10 * log10(float(row["usage_percent"]) / 100)
    assert leq(task)[0] == approx(expected, abs=0.005)  # half the file's last digit
    assert "second-hand" in task.cautions[0][1]


@pytest.mark.parametrize(
    ("word", "name"),
    [
        ("excavator", "EXCAVATOR"),
        ("Excavators", "EXCAVATOR"),
        ("rcnm excavator", "EXCAVATOR"),
        ("scarifier", "FTA SCARIFIER"),
        ("backhoe", "BACKHOE"),
        ("compactor", "COMPACTER"),
        ("shovel", "SHOVEL"),
        *(
            (word, None)
            for word in ("dozer", "dump truck", "fan", "tamper", "welder", "8", "", "rcnm ", "...")
        ),
    ],
)
def test_a_word_is_taken_only_if_it_means_one_thing(word, name):
    assert getattr(CATALOGUE.find(word), "name", None) == name


@pytest.mark.parametrize(
    ("word", "rows"),
    [
        ("dozer", ["BULLDOZER 3 85 no", "FTA DOZER 1 85 no", "RCNM DOZER 1 82 no"]),
        ("dump trucks", ["TRUCKS 1 76 yes", "RCNM DUMP TRUCK 2 84 no"]),
        ("jack hammer", ["BREAKER 2 87 no", "FTA JACKHAMMER 1 88 no", "RCNM JACKHAMMER 1 89 no"]),
        ("digger", ["BACKHOE 1 86.5 no", "EXCAVATOR 1 81 no"]),
    ],
)
def test_all_that_a_word_could_mean_is_offered(build, word, rows):
    assert build(f"{word}|{LOADER}").point_sources[0].name == "LOADER 1"
    assert all(row in " ".join(build.err.split()) for row in rows)


def test_every_table_fits_the_screen():
    units = Options().scale
    texts = [help.models(kind, [], units, CATALOGUE) for kind in CATALOGUE.types.values()]
    texts += [help.offers(CATALOGUE.offers(word)) for word in ("fta", "concrete", "truck")]
    assert max(len(text.splitlines()) for text in texts) <= 19
    assert max(map(len, "\n".join([*texts, *help.catalogue_listing(CATALOGUE)]).splitlines())) < 80
    assert "and more" not in help.source_types(CATALOGUE)


def test_help_explains_its_terms_and_the_other_readings(build):
    build("BULLDOZER|?|3|1|8|0,0,0|GRADER|1|1|8|0,0,0")
    said = " ".join(build.err.split())
    assert all(text in said for text in ("Delta is", "Nominal is", "80.1 or 70.1", "the scan reads 93 dBA"))
    assert said.count("the other way round") == 2
    models = [model for kind in CATALOGUE.types.values() for model in kind.models.values()]
    assert all(model.remark for model in models if model.reading in ("doubtful", "estimated"))
    assert not any(model.implausible for model in models)


def test_a_users_type_wins_over_a_newer_built_in_one(build):
    rows = "".join(f"{name},1,70,0,6,500\n" for name in ("Excavator", "RCNM dozer"))
    Path("own.csv").write_text(f"type,model,lmax_dba,delta_db,height_ft,frequency_hz\n{rows}")
    sources = "|".join(f"{name}|1|1|8|0,0,0" for name in ("excavator", "rcnm dozer", "rcnm excavator"))
    assert [source.lmax for source in build(sources, "--equipment", "own.csv").point_sources] == [70, 70, 81]


@pytest.mark.parametrize(
    "name",
    ["Compressor (air, <= 350 cfm)", "30t Excavator", '6" pump', "No #1", "Crane: 50 t", "631 scraper"],
)
def test_types_named_as_data_sheets_name_them(build, name):
    cell = name.replace('"', '""')
    header = "type,model,lmax_dba,delta_db,height_ft,frequency_hz,reading"
    Path("own.csv").write_text(f'{header}\n"{cell}",1,75,0,4,1000,estimated\n')
    task = build(f"{name}|1|1|8|0,0,0|{name} NAME=Two COUNT=2|1|1|4|0,0,0", "--equipment", "own.csv")
    names = [f"{name.upper()} 1", "Two"]
    assert [(source.name, source.level) for source in task.point_sources] == [(each, 75) for each in names]
    assert [each for each, _ in task.cautions] == names


@pytest.mark.parametrize(
    ("columns", "cells", "level"),
    [
        ("lmax_dba,usage_percent", "85,40", 85 + 10 * log10(0.4)),
        ("lmax_dba,usage_percent", "85,2 %", 85 + 10 * log10(0.02)),
        ("lwa_db,delta_db", "105,0", 105 - 31.66),
        ("lmax_dba,distance_m,delta_db", "78,10,0", 78 + 20 * log10(10 / 15.24)),
        ("lmax_dba,distance_m,delta_db", "105,15.24,0", 105),
        (f"delta_db,{OCTAVES}", f"0,{FLAT}", 76.99),
        (f"distance_m,delta_db,{OCTAVES}", f"10,0,{FLAT}", 76.99 + 20 * log10(10 / 15.24)),
        (f"lwa_db,delta_db,{OCTAVES}", f"105,0,{FLAT}", 105 - 31.66),
    ],
)
def test_levels_as_studies_give_them(build, columns, cells, level):
    task = own(build, f"frequency_hz,{columns}", f"500,{cells}")
    assert task.point_sources[0].level == approx(level, abs=0.005)
    assert task.point_sources[0].spectrum == ((70,) * 8 if "hz63" in columns else None)
    assert build.err == ""
    assert all(text.startswith("confirmed") for _, text in task.cautions)


def test_octaves_give_a_missing_frequency_and_serve_a_vehicle(build):
    assert own(build, f"delta_db,{OCTAVES}", f"0,{FLAT}").point_sources[0].frequency == 2000
    columns = f"type,model,reference_mph,slope_db,critical_mph,height_ft,{OCTAVES}"
    Path("own.csv").write_text(f"{columns}\nVAN,1,30,0,30,5,{FLAT}\n")
    road = build("VAN|1|8|2|0,0,0|90,0,0|30|9|0,0|0,0", "--equipment", "own.csv").line_sources[0]
    assert (road.lmax, road.spectrum) == (76.99, (70,) * 8)


@pytest.mark.parametrize(
    ("kind", "columns", "cells", "advice"),
    [
        ("RIG", "lmax_dba,delta_db", "85,40", "the column usage_percent"),
        ("RIG", "lmax_dba,delta_db", "85,15", "the column usage_percent"),
        ("RIG", "lmax_dba,usage_percent", "85,0.4", "give 40 %"),
        ("RIG", "lmax_dba,delta_db", "105,0", "the column lwa_db"),
        ("STOCKPILE LOADER", "lmax_dba,delta_db", "105,0", "the column lwa_db"),
        ("PILING RIG", "lmax_dba,delta_db", "130,0", "the column lwa_db"),
        ("PILING RIG", "lmax_dba,delta_db", "105,7", ""),
        ("RIG", "lmax_dba,delta_db", "100,14", ""),
    ],
)
def test_implausible_figures_bring_a_warning_and_a_caution(build, kind, columns, cells, advice):
    task = own(build, f"frequency_hz,{columns}", f"500,{cells}", kind)
    assert [text.split()[0] for _, text in task.cautions] == ["implausible"] * bool(advice)
    assert advice in build.err if advice else not build.err


@pytest.mark.parametrize(
    ("columns", "cells", "message"),
    [
        ("lmax_dba,delta_db,usage_percent", "85,3,40", "delta_db or usage_percent, found both"),
        ("lmax_dba,lwa_db,delta_db", "85,105,0", "lmax_dba or lwa_db, found both"),
        ("lwa_db,distance_m,delta_db", "105,10,0", "distance_m or lwa_db, found both"),
        ("lmax_dba,usage_percent", "85,0", "for usage_percent"),
        ("lmax_dba,usage_percent", "85,140", "for usage_percent"),
        ("lmax_dba,distance_m,delta_db", "85,0,0", "for distance_m"),
        ("lwa_db,delta_db", "20,0", "comes to -11.66"),
        ("delta_db,hz63,hz125", "0,70,70", "found no hz250"),
        ("delta_db", "0", "lmax_dba (or lwa_db"),
    ],
)
def test_figures_that_clash_or_are_missing_are_refused(hinput, columns, cells, message):
    Path("own.csv").write_text(f"type,model,height_ft,frequency_hz,{columns}\nRIG,1,6,500,{cells}\n")
    outcome = hinput("--equipment", "own.csv", stdin=site(LOADER))
    assert outcome.status == 2
    assert "own.csv, line 2" in outcome.err
    assert message in outcome.err

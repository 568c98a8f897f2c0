"""--site, --crs and --terrain. A drawn job must be the one that typing its coordinates gives."""

from dataclasses import replace
from pathlib import Path

import pytest
from pyproj import Transformer

from hicnom_py import compute_levels, read_task
from hicnom_py.task import Receiver
from tests.gis.drawings import EAST, NORTH, PLANE, UTM, at, geojson, write, write_grid
from tests.hinput.answers import site

pytestmark = pytest.mark.filterwarnings("ignore:'crs' was not provided")
SQUARE = [(0, 0), (90, 0), (90, 60), (0, 60), (0, 0)]
AREA = "LOADER|2|3|8|{}|1"


@pytest.fixture
def plan():
    Path("homes.csv").write_text("Name,X,Y,Limit,Use,Owner\nElm School,0,150,67,Sensitive,A\nB,50,150,,,C\n")
    geojson(
        "plan.geojson",
        ("Point", (10, -20), {"name": "pit"}),
        ("MultiLineString", [[(-190, 0), (-100, 0)], [(-100, 0), (0, -30)]], {"name": "haul road"}),
        ("Polygon", [SQUARE], {"name": "yard"}),
        ("LineString", [(-50, 100), (80, 100)], {"name": "wall", "height": 12}),
        ("LineString", [(-50, 110), (80, 110)], {"name": "fence"}),
        ("Polygon", [[(0, 0), (9, 9), (9, 0), (0, 9), (0, 0)]], {"name": "bow"}),
        ("Polygon", [SQUARE, [(5, 5), (5, 9), (9, 9), (5, 5)]], {"name": "ring"}),
        ("Point", (1, 1), {"name": "twin"}),
        ("Point", (2, 2), {"name": "twin"}),
        ("Point", (5, 7, 4), {"name": "low"}),
        ("Point", (900, 0), {"name": "far", "use": "barn"}),
    )
    return "--site", "homes.csv", "--site", "plan.geojson"


@pytest.fixture
def made(hinput):
    def run(answers, *flags):
        outcome = hinput(*flags, stdin=answers)
        assert outcome.status == 0, outcome.err
        return read_task("OUT.DAT"), outcome.err

    return run


def test_names_give_the_file_that_typing_gives(made, plan):
    sources = "LOADER|2|1|8|{}|TRUCKS|1|-1|{}|7,0|LOADER{}|2|3|8|{}|1"
    drawn = site(sources.format("@PIT", "@haul road|ALL 25", "", '@"yard"'), "@homes|0", "@wall")
    _, said = made(drawn, *plan)
    lines = Path("OUT.DAT").read_text().splitlines(keepends=True)
    text = "".join(line for line in lines if not line.startswith("# ASSUMED"))
    road, yard = "3|-190,0,0,-100,0,0,0,-30,0|25,25", "4|0,0,0,0|90,0,0,0|90,60,0,0|0,60,0,0"
    receivers = '2|0,150,5 NAME="Elm School" LIMIT=67 USE=sensitive HEIGHT=5|50,150,5 NAME=B HEIGHT=5|0'
    wall = "1|2 GROUND=0|-50,100,12|80,100,12"
    made(site(sources.format("10,-20,0", road, " SHAPE=polygon", yard), receivers, wall))
    assert text == Path("OUT.DAT").read_text()
    assert "usual receiver height of 5 ft" in said and "warning" not in said


def test_names_mix_with_typed_rows_and_take_typed_notes(made, plan):
    task, _ = made(site("", "3|@B LIMIT=60 HEIGHT=15|1,2,3|@plan/#9|0", "1|@fence HEIGHT=8 GROUND=2"), *plan)
    assert task.receivers[:2] == (Receiver(50, 150, 15, "B", 60, 15), Receiver(1, 2, 3))
    assert (task.receivers[2].x, task.barriers[0].points[0].z, task.barriers[0].ground) == (2, 10, 2)


def test_elevations_come_from_the_terrain(made, plan):
    flags = *plan, "--terrain", write_grid("dem.asc", None), "--units", "metres"
    task, said = made(site(AREA.format("@yard"), "@B|0", "@wall"), *flags)
    # The ground is 100 + 0.1 x + 0.02 y.
    assert (task.receivers[0].z, task.receivers[0].height) == (109.5, 1.5)
    assert ([p.z for p in task.barriers[0].points], task.barriers[0].ground) == ([109, 122], 97)
    area = task.area_sources[0]
    assert [p.z - area.height for p in area.points] == pytest.approx([100, 109, 110.2, 101.2], abs=0.011)
    assert "from the terrain" in said


@pytest.mark.parametrize(
    ("shape", "fields", "top", "ground"),
    [
        ("LINESTRING Z (0 0 50, 9 0 50)", {"height": [3]}, 53, 50),
        ("LINESTRING Z (0 0 50, 9 0 50)", {}, 50, None),
        ("LINESTRING Z (0 0 50, 9 0 50)", {"height": [3], "ground": [47]}, 50, 47),
        ("LINESTRING (0 0, 9 0)", {"height_ft": [10], "elevation": [20]}, 23.05, 20),
        ("LINESTRING (0 0, 9 0)", {"top": [25]}, 25, None),
        ("LINESTRING Z (0 0 25, 9 0 25)", {"top": [25]}, 25, None),
    ],
)
def test_the_top_of_a_barrier(made, shape, fields, top, ground):
    task, _ = made(site("", barriers="@wall"), "--site", write("wall.gpkg", [shape], **fields))
    assert (task.barriers[0].points[0].z, task.barriers[0].ground) == (top, ground)


@pytest.mark.parametrize(
    ("crs", "flags", "chosen", "units"),
    [
        (PLANE, (), PLANE, "feet"),
        ("EPSG:4326", (), UTM, "metres"),
        ("EPSG:3857", (), UTM, "metres"),
        ("EPSG:4326", ("--crs", "epsg:2229"), PLANE, "feet"),
    ],
)
def test_the_system_and_units_are_chosen_and_said(made, crs, flags, chosen, units):
    task, said = made(site("", "@homes|0"), "--site", write("homes.shp", ["POINT (0 0)"], crs), *flags)
    assert (task.crs, task.units) == (chosen, units)
    assert (task.receivers[0].x, task.receivers[0].y) == pytest.approx(at(0, 0, chosen), abs=0.006)
    assert chosen in said and units in said


@pytest.mark.parametrize(("crs", "units"), [(UTM, "feet"), (PLANE, "metres"), ("EPSG:27700", "feet")])
def test_other_units_get_a_system_that_is_true_for_them(made, crs, units):
    x, y = (530_000, 180_000) if crs == "EPSG:27700" else at(0, 0, crs)
    Path("homes.csv").write_text(f"x,y\n{x},{y}\n{x + 100},{y}\n")
    answers = site("LOADER|2|1|8|@homes/2", "@homes/1|0")
    task, said = made(answers, "--site", "homes.csv", "--crs", crs, "--units", units, "--record", "t.txt")
    back = Transformer.from_crs(task.crs, crs, always_xy=True).transform(
        task.receivers[0].x, task.receivers[0].y
    )
    assert task.units == units and back == pytest.approx((x, y), abs=0.03)
    assert "warning" not in said
    assert made("", "--replay", "t.txt")[0] == task


def test_a_changed_drawing_replays(made, plan):
    first, _ = made(site("", "@homes|0"), *plan, "--record", "t.txt")
    assert "> @homes" in Path("t.txt").read_text()
    Path("homes.csv").write_text(Path("homes.csv").read_text() + "C,7,8,,,\n")
    assert made("", "--replay", "t.txt")[0].receivers == (*first.receivers, Receiver(7, 8, 5, "C", height=5))
    Path("v2").mkdir()
    Path("v2/homes.csv").write_text("x,y,z\n1,2,0\n")
    assert made("", "--replay", "t.txt", "--site", "v2/homes.csv")[0].receivers == (Receiver(1, 2, 0),)


def test_an_edit_keeps_the_files_system(made, hinput):
    x, y = at(0, 0, PLANE)
    old, _ = made(site(f"LOADER|2|1|8|{x},{y},0", f"1|{x},{y + 99},5 LIMIT=60|0"), "--crs", PLANE)
    shapes = ["POINT (30 40)", "POINT (5 5)", "LINESTRING (0 20, 50 20)"]
    write("new.gpkg", shapes, name=["home", "pit", "wall"], height=[float("nan"), 0, 3.048])
    words = "ADD RECEIVER @home|CHANGE RECEIVER 1|@home|CHANGE LOADER 1||||@pit|ADD BARRIER @wall|SAVE|"
    task, _ = made(words.replace("|", "\n"), "--edit", "OUT.DAT", "--site", "new.gpkg")
    assert (task.crs, task.units) == (old.crs, old.units) == (PLANE, "feet")
    assert task.receivers[0] == replace(task.receivers[1], limit=60)
    assert (task.point_sources[0].x, task.point_sources[0].y) == pytest.approx(at(5, 5, PLANE), abs=0.006)
    assert task.barriers[0].points[0].z == 10
    assert "cannot change" in hinput("--edit", "OUT.DAT", "--crs", UTM).err


def test_an_edit_may_name_the_system(made):
    made(site("", f"1|{EAST},{NORTH},5|0"), "--units", "metres")
    assert made("SAVE\n", "--edit", "OUT.DAT", "--crs", UTM)[0].crs == UTM


def test_a_closed_cad_line_is_an_area(made):
    write("plan.dxf", ["LINESTRING (0 0, 90 0, 90 60, 0 0)"], None, Layer=["Cut"])
    task, _ = made(site(AREA.format("@cut")), "--site", "plan.dxf")
    assert (task.area_sources[0].shape, len(task.area_sources[0].points)) == ("polygon", 3)


@pytest.mark.parametrize(
    ("answers", "said"),
    [
        (site("", "@hoems|0"), "did you mean homes?"),
        (site("", "@yard|0"), "(yard) of layer plan in plan.geojson: expected a point, found a polygon"),
        (site("", "@twin|0"), "duplicate name; it could mean feature 8 (twin)"),
        (site("", "1|@homes|0"), "at most 1 receiver, found 2"),
        (site("", "@far|0"), "(far) of layer plan in plan.geojson: 900.00, 0.00 is outside the terrain"),
        (site("", "@low|0"), "put a height in a field named height"),
        (site("LOADER|2|1|8|@homes"), "expected one point in '@homes', found 2"),
        (
            site(AREA.format("@bow")),
            "(bow) of layer plan in plan.geojson: expected a simple polygon, but it cr",
        ),
        (
            site(AREA.format("@ring")),
            "(ring) of layer plan in plan.geojson: expected a simple polygon, found o",
        ),
        (site("", barriers="@fence"), "(fence) of layer plan in plan.geojson: a barrier needs its height"),
    ],
)
def test_a_fault_is_named_with_its_feature(hinput, plan, answers, said):
    outcome = hinput(*plan, "--terrain", write_grid("dem.asc", None), stdin=answers)
    assert outcome.status == 2 and said in outcome.err
    assert not Path("OUT.DAT").exists()


def test_a_missing_prj_is_named(hinput, made):
    write("homes.shp", ["POINT (0 0)"])
    Path("homes.prj").unlink()
    outcome = hinput("--site", "homes.shp", stdin=site("", "@homes|0"))
    assert outcome.status == 2 and "homes.prj is missing" in outcome.err
    assert made(site("", "@homes|0"), "--site", "homes.shp", "--crs", UTM)[0].receivers[0].x == EAST


def test_layers_that_cannot_be_one_site_are_refused(hinput, plan):
    outcome = hinput(*plan, "--site", write("more.gpkg", ["POINT (0 0)"]))
    assert outcome.status == 2 and "layer homes lies 3,7" in outcome.err


def test_help_lists_the_names_that_fit(hinput, plan):
    said = hinput(*plan, stdin=site("", barriers="?|0")).err
    assert "From the site: @haul road, @wall, @fence\n" in said


def test_a_name_needs_a_site_and_a_site_is_never_overwritten(hinput, plan):
    assert "--site FILE" in hinput(stdin="@homes\n").err
    assert "this is the input file" in hinput(*plan, "--output", "homes.csv").err


DOZER = '@House\n0\nFTA DOZER SPECTRUM="0 0 0 90 0 0 0 0"\n1\n1\n8\n@Dig\nSAVE\nOUT.DAT\n'
BY_ISO = "--site", "site.csv", "--method", "iso9613", "--ground-factor", "0"


def test_both_programs_read_contours_in_the_same_unit(made):
    # Contours in degrees, with a ridge 20 ft high. On a state plane in feet there is only one reading.
    Path("site.csv").write_text(
        "name,lon,lat\nHouse,-78.63933262,35.77998635\nDig,-78.64065925,35.78001239\n"
    )
    contours = {-78.64442: 100, -78.64033: 100, -78.64: 120, -78.63966: 100, -78.63557: 100}
    lines = [("LineString", [(x, 35.776), (x, 35.784)], {"elevation": z}) for x, z in contours.items()]
    flags = *BY_ISO, "--terrain", geojson("contours.geojson", *lines)
    in_utm, on_plane = (made(DOZER, *flags, *own)[0] for own in (("--units", "feet"), ("--crs", "EPSG:2264")))
    assert (in_utm.receivers[0].z, in_utm.point_sources[0].z) == (105, 106)
    assert compute_levels(in_utm).leq == pytest.approx(compute_levels(on_plane).leq, abs=0.05)
    assert compute_levels(in_utm).leq[0] == pytest.approx(57.6, abs=0.05)  # a snapshot, on the state plane


def test_a_source_in_a_ditch_keeps_its_ground_when_the_grid_is_resampled(made):
    # The ditch is one cell wide and 6 m deep. The same ground, as contours, needs no resampling.
    Path("site.csv").write_text("name,lon,lat\nHouse,-78.63925926,35.78\nDig,-78.64,35.78\n")
    cell, row = 1 / 10800, "100 " * 20 + "94 " + "100 " * 20 + "\n"
    corner = f"xllcenter {-78.64 - 20 * cell}\nyllcenter {35.78 - 20 * cell}"
    Path("dem.asc").write_text(f"ncols 41\nnrows 41\n{corner}\ncellsize {cell}\n" + row * 41)
    Path("dem.prj").write_text("EPSG:4326")
    across = {-20: 100, -1: 100, 0: 94, 1: 100, 20: 100}
    lines = [
        ("LineString", [(-78.64 + k * cell, y, z) for y in (35.778, 35.782)], {}) for k, z in across.items()
    ]
    files = "dem.asc", geojson("dem.geojson", *lines)
    by_grid, by_lines = (made(DOZER, *BY_ISO, "--terrain", file)[0] for file in files)
    assert by_grid.point_sources[0].z == pytest.approx(94 + 1.83, abs=0.011)
    assert compute_levels(by_grid).leq == pytest.approx(compute_levels(by_lines).leq, abs=0.3)


def test_a_terrain_with_no_system_is_in_that_of_the_crs_flag(made):
    Path("homes.csv").write_text(f"x,y\n{EAST + 50},{NORTH}\n")
    write_grid("dem.asc")
    Path("dem.prj").unlink()
    flags = "--site", "homes.csv", "--terrain", "dem.asc", "--crs", UTM, "--units", "feet"
    # The ground is 100 + 0.1 x, in metres.
    assert made(site("", "@homes|0"), *flags)[0].receivers[0].z == pytest.approx(105 / 0.3048 + 5, abs=0.011)

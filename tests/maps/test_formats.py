"""Maps for a GIS, read back by GDAL, and the levels, bands, limit and background that they can show."""

import os
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
import rasterio
import shapely
from PIL import Image
from pyproj import CRS, Transformer

from hicnom_py import InputError, write_map
from hicnom_py.maps.formats.background import read_background
from hicnom_py.task import Receiver
from tests.companions.nchrp174 import decks as nchrp174
from tests.companions.noise1 import decks as noise1
from tests.maps.placed import BOUNDS, EAST, NORTH, SITE, features, on_site
from tests.sites import leq, machine, moved, random_site, saved, site

PLACE = {"bounds": BOUNDS, "step": 20}
FLAGS = ("--bounds", *BOUNDS, "--step", 20)
# 80 dBA at 50 ft, falling by 20 log: 74 dBA is 99.8 ft away, and 68 dBA 199.1 ft.
ONE = site([], machine(EAST, NORTH), crs="EPSG:2229")


def radius(level):
    return 50 * 10 ** ((80 - level) / 20)


@pytest.mark.parametrize("crs", ["EPSG:2229", "EPSG:2229+6360", "ESRI:102645", "ESRI:102003", ""])
@pytest.mark.parametrize("file", ["m.tif", "m.asc"])
def test_a_grid_has_its_system_and_a_node_at_each_pixels_centre(file, crs):
    write_map(replace(SITE, crs=crs), file, bounds=BOUNDS, step=5)
    with rasterio.open(file) as grid:
        assert grid.xy(0, 0) == (BOUNDS[0], BOUNDS[3]) and grid.shape == (161, 201)
        if crs:
            same = Transformer.from_crs(crs, grid.crs.to_wkt(), always_xy=True).transform(EAST, NORTH)
            assert same == pytest.approx((EAST, NORTH), abs=0.01)
        else:
            assert grid.crs is None
        *levels, on_source = (
            value for (value,) in grid.sample([*((r.x, r.y) for r in SITE.receivers), (EAST, NORTH)])
        )
        assert levels == pytest.approx(leq(SITE), abs=0.05)
        assert on_source == grid.nodata == -9999


def test_a_prj_never_contradicts_its_grid_or_takes_a_shapefiles():
    write_map(SITE, "m.asc", **PLACE)
    assert Path("m.prj").read_text().startswith('PROJCS["NAD_1983_StatePlane_California_V')
    write_map(replace(SITE, crs="EPSG:2230"), "m.asc", **PLACE)
    assert CRS(Path("m.prj").read_text()).to_epsg() == 2230
    Path("m.shp").touch()
    write_map(replace(SITE, crs="EPSG:2230"), "m.asc", **PLACE)
    for crs in ("", "EPSG:2229"):
        with pytest.raises(InputError, match=r"share a \.prj with m\.shp"):
            write_map(replace(SITE, crs=crs), "m.asc", **PLACE)
    os.remove("m.shp")
    write_map(replace(SITE, crs=""), "m.asc", **PLACE)
    assert os.listdir() == ["m.asc"]


@pytest.mark.parametrize("file", ["m.geojson", "m.kml", "m.gpkg"])
def test_chosen_contours_the_limit_and_bands_are_circles_round_a_machine(hicnom, file):
    assert (
        hicnom("map", saved(ONE), "--output", file, *FLAGS, "--levels", 74, 68, 70, "--limit", 70).status == 0
    )
    found = features(file)
    assert [(each["level"], each["limit"]) for each in found] == [(68, False), (74, False), (70, True)]
    for each in found:
        points = shapely.get_coordinates(on_site(file, each["geometry"]))
        assert np.hypot(*(points - (EAST, NORTH)).T) == pytest.approx(radius(each["level"]), rel=0.01)
    hicnom("map", "SITE.DAT", "--output", file, *FLAGS, "--levels", 74, 68, "--fill")
    ring, disc = features(file)
    assert (ring["lower"], ring["upper"], disc["lower"], disc.get("upper")) == (68, 74, 74, None)
    areas = [on_site(file, each["geometry"]).area / np.pi for each in (ring, disc)]
    assert areas == pytest.approx([radius(68) ** 2 - radius(74) ** 2, radius(74) ** 2], rel=0.02)


@pytest.mark.parametrize("file", ["m.geojson", "m.kml"])
@pytest.mark.parametrize("seed", range(3))
def test_bands_are_valid_and_share_no_ground(file, seed):
    task = replace(moved(random_site(seed), lambda x, y, z: (x + EAST, y + NORTH, z)), crs="EPSG:2229")
    write_map(task, file, fill=True, **PLACE)
    assert all(each["geometry"].is_valid for each in features(file))
    bands = [shapely.make_valid(on_site(file, each["geometry"])) for each in features(file)]
    assert len(bands) > 3
    assert sum(a.intersection(b).area for a, b in combinations(bands, 2)) < 1
    work = (
        sum(a.width for a in task.area_sources[0].points[:2]) * 400
    )  # more than the area, which has no level
    assert 800_000 - work < sum(band.area for band in bands) < 800_001


def test_a_picture_has_its_levels_its_limit_and_a_scale_bar(hicnom):
    flags = ("--levels", 72.5, "--criteria", "residential-night")
    assert hicnom("map", saved(SITE), "--output", "m.svg", *FLAGS, *flags).status == 0
    svg = Path("m.svg").read_text(encoding="utf-8")
    assert all(f">{words}<" in svg for words in ("72.5", "Limit, 70 dBA", "200 ft"))


@pytest.mark.parametrize(
    ("flags", "status", "words"),
    [
        ("m.geojson --criteria fta", 0, "not one Leq for every receiver and phase (80, 85)"),
        ("m.geojson --limit 20", 0, "the limit of 20 dBA has no contour"),
        ("m.gpkg --levels 150 --fill", 0, "no contour at 150 dBA"),
        ("m.tif --fill", 2, "holds only the grid"),
        ("m.kml --background a.png", 2, "goes with a .png or .svg"),
        ("m.png --background m.png", 2, "this is the input file"),
        ("m.png --background a.png", 2, "a.png: cannot read it"),
        ("m.png --background SITE.DAT", 2, "expected a GeoTIFF"),
    ],
)
def test_what_cannot_be_shown_is_named(hicnom, flags, status, words):
    task = replace(SITE, receivers=(*SITE.receivers, Receiver(EAST, NORTH + 300, 105, use="commercial")))
    outcome = hicnom("map", saved(task), *FLAGS, "--output", *flags.split())
    assert outcome.status == status and words in outcome.err
    assert os.path.exists(flags.split()[0]) == (status == 0)


def marked_image(crs, size):
    """Write a grey GeoTIFF with a red spot 300 ft east and 200 ft north of the site's middle."""
    x, y = Transformer.from_crs("EPSG:2229", crs, always_xy=True).transform(EAST + 300, NORTH + 200)
    pixels = np.full((3, 200, 200), 128, np.uint8)
    pixels[:, 49:51, 139:141] = [[[255]], [[0]], [[0]]]
    transform = rasterio.Affine(size, 0, x - 140 * size, 0, -size, y + 50 * size)
    with rasterio.open("a.tif", "w", "GTiff", 200, 200, 3, crs, transform, "uint8") as image:
        image.write(pixels)


def spot(pixels):
    rows, columns = np.nonzero((pixels[..., 0] > 200) & (pixels[..., 1] < 50))
    return (columns.mean() + 0.5) / pixels.shape[1] * 1000 - 500, 400 - (rows.mean() + 0.5) / len(
        pixels
    ) * 800


@pytest.mark.parametrize(("crs", "size"), [("EPSG:2229", 5), ("EPSG:32611", 2), ("EPSG:4326", 2e-5)])
def test_a_background_is_turned_into_the_sites_system(crs, size):
    marked_image(crs, size)
    assert spot(read_background("a.tif", SITE, BOUNDS)) == pytest.approx((300, 200), abs=0.5)
    with pytest.raises(InputError, match=r"a\.tif: the image misses the site"):
        read_background("a.tif", SITE, [side + 9000 for side in BOUNDS])
    if crs != "EPSG:2229":
        with pytest.raises(InputError, match="the site has no system"):
            read_background("a.tif", replace(SITE, crs=""), BOUNDS)


@pytest.mark.parametrize(
    ("file", "world", "mode"),
    [("a.png", "a.pgw", "P"), ("a.png", "a.wld", "RGBA"), ("a.jpg", "a.jgw", "RGB")],
)
def test_a_world_file_places_the_centre_of_the_first_pixel(file, world, mode):
    image = Image.new("RGB", (160, 160), "grey")
    image.paste("red", (112, 32, 128, 48))
    image.convert(mode).save(file)
    with pytest.raises(InputError, match="not georeferenced"):
        read_background(file, SITE, BOUNDS)
    Path(world).write_text(f"5\r\n0\r\n0\r\n-5\r\n{EAST - 297.5}\r\n{NORTH + 397.5}\r\n")
    pixels = read_background(file, replace(SITE, crs=""), BOUNDS)
    assert spot(pixels) == pytest.approx((300, 200), abs=0.5)
    assert (pixels[0, 0, 3], pixels[0, -1, 3]) == (0, 255)


def test_a_large_image_is_reduced_a_strip_at_a_time():
    image = Image.new("RGB", (2500, 2000), "grey")
    image.paste("red", (1990, 1490, 2010, 1510))
    image.save("a.png", compress_level=1)
    Path("a.pgw").write_text(f"0.4\n0\n0\n-0.4\n{EAST - 499.8}\n{NORTH + 399.8}\n")
    assert spot(read_background("a.png", SITE, BOUNDS)) == pytest.approx((300, -200), abs=0.5)


def test_the_background_shows_through_the_bands():
    Image.new("RGB", (10, 8), "lime").save("a.png")
    Path("a.pgw").write_text(f"100\n0\n0\n-100\n{EAST - 450}\n{NORTH + 350}\n")
    write_map(ONE, "m.png", background="a.png", **PLACE)
    red, green, _ = np.array(Image.open("m.png").convert("RGB"), int).T
    assert ((green - red > 40) & (red > 60)).mean() > 0.3


@pytest.mark.parametrize("model", ["noise1", "nchrp174"])
def test_the_companions_grids_and_kml_agree_with_their_contours(hicnom, model):
    command = [model, noise1.saved(noise1.deck(frame=(500, 700, 40)))]
    if model == "nchrp174":
        road = nchrp174.road((-900, 0, 0), (900, 300, 0))
        Path("deck").write_text(nchrp174.deck(road, nchrp174.AUTOS, nchrp174.receiver(0, -50, 5)))
        command = [model, "deck", "--contours", "--step", 20, "--bounds", 0, -400, 500, 0]
    assert "give --crs" in hicnom(*command, "--plot", "a.kml").err
    assert "in feet" in hicnom(*command, "--plot", "a.tif", "--crs", "EPSG:32611").err
    for file in ("a.geojson", "a.kml", "a.tif"):
        assert hicnom(*command, "--plot", file, "--crs", "EPSG:2229").status == 0
    plain, placed = ([each for each in features(file) if "level" in each] for file in ("a.geojson", "a.kml"))
    with rasterio.open("a.tif") as grid:
        assert grid.crs.to_epsg() == 2229
        levels, misses = grid.read(1, masked=True), []
        for line, other in zip(plain, placed, strict=True):
            points = shapely.get_coordinates(line["geometry"])
            assert shapely.get_coordinates(on_site("a.kml", other["geometry"])) == pytest.approx(
                points, abs=0.001
            )
            rows, columns = rasterio.transform.rowcol(grid.transform, *points.T)
            misses += list((levels[rows, columns] - line["level"]).compressed())
    # Half a cell changes the level by less than 1 dB at these distances from the roads.
    assert np.abs(misses).max() < 1

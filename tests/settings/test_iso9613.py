"""The settings of ISO 9613-2, each against the standard's equations worked by hand. Lengths are metres.

L = Lw - Adiv - Aatm - Agr - Abar - Cmet. Most sources sound in one octave, so that one band's sum is the Leq.
"""

from math import exp, hypot, log10, sqrt
from pathlib import Path

import pytest

from hicnom_py import compute_levels
from tests.settings.typed import db, energy_sum, layer, leq, rectangle, typed, verdict

OCTAVES = (63, 125, 250, 500, 1000, 2000, 4000, 8000)
A_WEIGHTS = (-26.2, -16.1, -8.6, -3.2, 0, 1.2, 1.0, -1.1)
AIR = dict(zip(OCTAVES, (0.1, 0.4, 1.0, 1.9, 3.7, 9.7, 32.8, 117), strict=True))  # Table 2: 10 °C, 70 %
POWER = 80 + 20 * log10(15.24) + 11 - 3  # of 80 dBA at 50 ft over hard ground
ISO = "METHOD=iso9613|UNITS=metres|"
ROUNDED = 0.02  # Table 2 gives the air's absorption to 0.05 dB/km, and the paths are up to 400 m


def tone(hz):
    return 'SPECTRUM="' + " ".join("120" if band == hz else "0" for band in OCTAVES) + '"'


def pair(dp, hz, settings="", hs=2, hr=2, **others):
    """Return a source at the origin and a receiver dp along X, over level ground at elevation 0."""
    source = f"0 0 {hs} 80 500 HEIGHT={hs} {tone(hz)}"
    return typed(f"{dp} 0 {hr} HEIGHT={hr}", source, settings=ISO + settings, **others)


def free_field(d, hz):
    """Lw - Adiv - Aatm (7.1, 7.2)."""
    return POWER - (20 * log10(d) + 11) - AIR[hz] * d / 1000


def over_hard_ground(dp, hz, hs=2, hr=2):
    """As = Ar = -1.5, and Am = -3 q (Table 3)."""
    return free_field(hypot(dp, hs - hr), hz) + 3 + 3 * max(0, 1 - 30 * (hs + hr) / dp)


def porous_end_at_500_hz(h, dp):
    """c'(h) of Table 3: what an end region loses as its G goes from 0 to 1."""
    return 1.5 + 14 * exp(-0.46 * h * h) * (1 - exp(-dp / 50))


def screening(dss, e, dsr, d, hz):
    """Dz = 10 lg(3 + 20 C3 z Kmet / wavelength) (7.4)."""
    wavelength, z = 340 / hz, dss + e + dsr - d
    c3 = (1 + (5 * wavelength / e) ** 2) / (1 / 3 + (5 * wavelength / e) ** 2) if e else 1
    k_met = exp(-sqrt(dss * dsr * d / (2 * z)) / 2000)
    return 10 * log10(3 + 20 * c3 * z * k_met / wavelength)


def terrain(middle):
    """Write a grid whose ground runs straight from 0 at X = 0 to ``middle`` at 100, and to 0 at 200."""
    header = "ncols 5\nnrows 3\nxllcenter -100\nyllcenter -100\ncellsize 100\n"
    Path("ground.asc").write_text(header + f"0 0 {middle} 0 0\n" * 3)
    return "ground.asc"


@pytest.mark.parametrize(
    ("temperature", "humidity", "db_per_km"),
    [(10, 70, 32.8), (20, 70, 22.9), (15, 20, 88.8), (15, 80, 23.7)],  # Table 2, at 4 kHz
)
def test_the_air_absorbs_by_its_temperature_and_humidity(temperature, humidity, db_per_km):
    task = pair(100, 4000, f"TEMPERATURE={temperature}|HUMIDITY={humidity}")
    assert leq(task) == db(POWER - 51 + 3 - db_per_km / 10)


@pytest.mark.parametrize(("dp", "c_met"), [(200, 3 * (1 - 50 / 200)), (40, 0)])
def test_c0_lowers_a_distant_level(dp, c_met):
    """Cmet = C0 (1 - 10 (hs + hr) / dp), and at least 0 (8)."""
    assert leq(pair(dp, 500, "C0=3", 1, 4)) == db(over_hard_ground(dp, 500, 1, 4) - c_met, ROUNDED)


@pytest.mark.parametrize(
    ("settings", "excess", "g"),
    [("GROUND_FACTOR=0.6", 0, 0.6), ("GROUND_FACTOR=0", 1.5, 0), ("", 0.75, 0.5), ("", 3, 1)],
)
def test_porous_ground_absorbs(settings, excess, g):
    """Without the setting, G is the excess attenuation / 1.5, and at most 1. Here q = 1 - 90 / 200."""
    loss = g * (porous_end_at_500_hz(1, 200) + porous_end_at_500_hz(2, 200) + 3 * 0.55)
    task = pair(200, 500, settings, 1, 2, excess=excess)
    assert leq(task) == db(over_hard_ground(200, 500, 1, 2) - loss, ROUNDED)


@pytest.mark.parametrize(("hs", "hr"), [(1, 1), (3, 1), (1, 2)])
def test_heights_set_the_ground_effect(hs, hr):
    """The elevations stay at 10, so only the notes move the ground."""
    source = f"0 0 10 80 500 HEIGHT={hs} {tone(500)}"
    task = typed(f"200 0 10 HEIGHT={hr}", source, settings=ISO + "GROUND_FACTOR=1")
    ground = porous_end_at_500_hz(hs, 200) + porous_end_at_500_hz(hr, 200) - 3
    assert leq(task) == db(free_field(200, 500) - ground, ROUNDED)


@pytest.mark.parametrize(
    ("west", "east", "loss"),
    [
        (-10, 30, porous_end_at_500_hz(1, 200)),  # the source region is the first 30 hs
        (-10, 15, porous_end_at_500_hz(1, 200) / 2),
        (30, 140, 3 * (1 - 90 / 200)),
        (140, 210, porous_end_at_500_hz(2, 200)),  # the receiver region is the last 30 hr
        (185, 210, porous_end_at_500_hz(2, 200) / 4),
    ],
)
def test_each_ground_region_has_its_own_factor(west, east, loss):
    grass = layer("grass.geojson", rectangle(west, -50, east, 50, g=1))
    task = pair(200, 500, f"GROUND_AREAS={grass}", 1, 2)
    assert leq(task) == db(over_hard_ground(200, 500, 1, 2) - loss, ROUNDED)


@pytest.mark.parametrize("middle", [None, 0, -8, 2])
def test_the_alternative_ground_method(middle):
    """Agr = 4.8 - (2 hm / d) (17 + 300 / d) (7.3.2). A V-shaped valley adds half its depth to hm."""
    ground = "" if middle is None else f"TERRAIN={terrain(middle)}"
    mean_height = 4 - (middle or 0) / 2
    a_gr = 4.8 - 2 * mean_height / 200 * (17 + 300 / 200)
    d_omega = 10 * log10(1 + 200**2 / (200**2 + 8**2))
    task = pair(200, 500, f"GROUND_METHOD=alternative|{ground}", 4, 4)
    assert leq(task) == db(free_field(200, 500) + d_omega - a_gr, ROUNDED)


def test_a_ridge_screens():
    leg = hypot(100, 10 - 2)
    expected = over_hard_ground(200, 500) - screening(leg, 0, leg, 200, 500)
    assert leq(pair(200, 500, f"TERRAIN={terrain(10)}")) == db(expected, ROUNDED)


@pytest.mark.parametrize("field", ["roof", "height"])
def test_a_building_screens_by_both_edges_of_its_roof(field):
    """Its ends are over 8 times as far from the sight line as its roof, so no sound goes round them."""
    block = layer("block.geojson", rectangle(30, -200, 50, 200, **{field: 6}))
    expected = over_hard_ground(100, 500) - screening(hypot(30, 4), 20, hypot(50, 4), 100, 500)
    assert leq(pair(100, 500, f"BUILDINGS={block}")) == db(expected)


@pytest.mark.parametrize(
    ("offset", "absorption", "kept"),
    [(20, "0.2", 0.8), (20, '"1 1 1 1 0.5 1 1 1"', 0.5), (20, "1", 0), (190, "0", 1), (210, "0", 0)],
)
def test_a_wall_reflects_what_it_does_not_absorb(offset, absorption, kept):
    """The image is twice the offset to one side (7.5). A face over 200 m away is left out."""
    wall = f"2 GROUND=0 ABSORPTION={absorption}|-100 {offset} 40|300 {offset} 40"
    direct, image = over_hard_ground(200, 1000), over_hard_ground(hypot(200, 2 * offset), 1000)
    expected = energy_sum(direct, image + 10 * log10(kept)) if kept else direct
    assert leq(pair(200, 1000, barriers=wall)) == db(expected, ROUNDED)


def test_a_wall_reflects_only_above_its_ground():
    """The ray meets the wall's plane at elevation 2, which is under a wall that stands on a bank at 3."""
    on_a_bank = "2 GROUND=3 ABSORPTION=0|-100 20 40|300 20 40"
    assert leq(pair(200, 1000, barriers=on_a_bank)) == db(over_hard_ground(200, 1000), ROUNDED)


@pytest.mark.parametrize(
    ("words", "shape"),
    [
        ('PUMP SPECTRUM="70 72 74 76 78 80 82 84"', (70, 72, 74, 76, 78, 80, 82, 84)),
        ("LOADER", (9, 3, -3, -4, -5, -7, -13, -19)),  # the assumed shapes of engines, and of breakers
        ("BREAKER", (-11, -4, -8, -10, -9, -7, -5, -6)),
        ("CONCRETE SAW", (-11, -4, -8, -10, -9, -7, -5, -6)),
    ],
)
def test_a_spectrum_shares_the_power_among_the_bands(words, shape):
    """The shape is shifted until its A-weighted sum is the power."""
    shift = -energy_sum(*(level + weight for level, weight in zip(shape, A_WEIGHTS, strict=True)))
    bands = [over_hard_ground(50, hz) + level + shift for hz, level in zip(OCTAVES, shape, strict=True)]
    levels = compute_levels(typed("50 0 2 HEIGHT=2", f"0 0 2 80 500 {words} HEIGHT=2", settings=ISO))
    assert list(levels.bands[0]) == db(bands)
    assert levels.leq[0] == db(energy_sum(*map(sum, zip(bands, A_WEIGHTS, strict=True))))


def test_all_ground_is_hard_at_63_hz():
    assert leq(pair(400, 63, "GROUND_FACTOR=1")) == db(over_hard_ground(400, 63), ROUNDED)


def test_a_steep_ray_loses_to_the_air_along_its_whole_length():
    assert leq(pair(30, 4000, hr=42)) == db(free_field(50, 4000) + 3)


def test_the_alternative_method_high_above_the_ground():
    """4.8 - (20 / 20) (17 + 15) is negative, so Agr = 0. D-omega = 10 lg(1 + 20² / (20² + 20²))."""
    task = pair(20, 500, "GROUND_METHOD=alternative", 10, 10)
    assert leq(task) == db(free_field(20, 500) + 10 * log10(1.5))


def test_two_edges_screen_by_25_db_at_most_and_a_height_is_above_the_ground():
    """The ground is at elevation 100."""
    assert screening(hypot(30, 18), 20, hypot(50, 18), 100, 2000) > 25
    block = layer("block.geojson", rectangle(30, -200, 50, 200, height=20))
    source = f"0 0 102 80 500 HEIGHT=2 {tone(2000)}"
    task = typed("100 0 102 HEIGHT=2", source, settings=f"{ISO}BUILDINGS={block}")
    assert leq(task) == db(over_hard_ground(100, 2000) - 25)


def test_a_ridge_in_feet():
    source = f"0 0 5 80 500 HEIGHT=5 {tone(500)}"
    task = typed("200 0 5 HEIGHT=5", source, settings=f"METHOD=iso9613|TERRAIN={terrain(15)}")
    d, leg, h = 200 * 0.3048, hypot(100, 10) * 0.3048, 5 * 0.3048
    assert leq(task) == db(over_hard_ground(d, 500, h, h) - screening(leg, 0, leg, d, 500))


def test_c0_lowers_a_reflection_too():
    wall = "2 GROUND=0 ABSORPTION=0|-100 20 40|300 20 40"
    rays = [over_hard_ground(dp, 1000) - 3 * (1 - 40 / dp) for dp in (200, hypot(200, 40))]
    assert leq(pair(200, 1000, "C0=3", barriers=wall)) == db(energy_sum(*rays), ROUNDED)


def test_shielding_comes_off_the_bands():
    task = typed("50 0 2 HEIGHT=2 SHIELDING=7", f"0 0 2 80 500 HEIGHT=2 {tone(1000)}", settings=ISO)
    assert compute_levels(task).bands[0][4] == db(over_hard_ground(50, 1000) - 7)


def test_a_setback_is_for_the_height_of_its_receiver():
    """The limit is the level at 300 m, 10 m up. The setback is interpolated, to about 1 %."""
    found = verdict(pair(50, 500, hr=10), limit=over_hard_ground(300, 500, 2, 10))
    assert found.setback == pytest.approx(300, rel=0.01)


def test_the_class_and_not_the_name_picks_the_spectrum():
    def level(words):
        return leq(typed("300 0 2 HEIGHT=2", f"0 0 2 80 500 {words} HEIGHT=2", settings=ISO))

    def by_hand(shape):
        weighted = [level + weight for level, weight in zip(shape, A_WEIGHTS, strict=True)]
        bands = (over_hard_ground(300, hz) + level for hz, level in zip(OCTAVES, weighted, strict=True))
        return db(energy_sum(*bands) - energy_sum(*weighted), ROUNDED)

    assert level("SAW MILL SET CLASS=engine") == by_hand((9, 3, -3, -4, -5, -7, -13, -19))
    assert level("LOADER CLASS=breaker") == by_hand((-11, -4, -8, -10, -9, -7, -5, -6))


def test_buildings_reflect_by_the_files_absorption():
    """The image is 40 m to one side."""
    block = layer("block.geojson", rectangle(-100, 20, 300, 40, height=40))
    expected = energy_sum(
        over_hard_ground(200, 1000), over_hard_ground(hypot(200, 40), 1000) + 10 * log10(0.8)
    )
    assert leq(pair(200, 1000, f"BUILDINGS={block}|BUILDING_ABSORPTION=0.2")) == db(expected, ROUNDED)

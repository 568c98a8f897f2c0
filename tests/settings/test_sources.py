"""Sources and the settings of the 1981 and corrected methods, against docs/method.md worked by hand."""

from math import atan, hypot, log10

import pytest

from tests.settings.typed import db, leq, typed, verdict

each_method = pytest.mark.parametrize("method", ["1981", "corrected"])


def behind_a_wall(top, frequency=500, settings=""):
    """Return a machine and a receiver 100 ft apart at elevation 5, with a long wall halfway."""
    wall = f"2|50 -5000 {top}|50 5000 {top}"
    return typed("100 0 5", f"0 0 5 80 {frequency}", barriers=wall, settings=settings)


def fresnel_number(top, frequency=500):
    return (2 * hypot(50, top - 5) - 100) * frequency / 580


@each_method
@pytest.mark.parametrize("excess", [0, 1.5, 6])
def test_the_excess_attenuation_comes_off_at_each_doubling(method, excess):
    """I = I0 (2500 / r²)^(1 + excess / 6), and 200 ft is two doublings."""
    task = typed("200 0 5", "0 0 5 80 500", excess=excess)
    assert leq(task, method=method) == db(80 - 20 * log10(4) * (1 + excess / 6))


@pytest.mark.parametrize(("units", "feet"), [("feet", 100), ("metres", 100 / 0.3048)])
def test_the_reference_distance_is_50_ft_in_either_unit(units, feet):
    task = typed("100 0 5", "0 0 5 80 500", settings=f"UNITS={units}")
    assert leq(task) == db(80 - 20 * log10(feet / 50))


@pytest.mark.parametrize(("method", "slope"), [("1981", 1), ("corrected", 10)])
def test_the_method_chooses_the_barrier_curve(method, slope):
    """Above N = 1 the loss is 13 + log N, or Maekawa's 13 + 10 log N."""
    loss = 13 + slope * log10(fresnel_number(20))
    assert leq(behind_a_wall(20, settings=f"METHOD={method}")) == db(80 - 20 * log10(2) - loss)


@each_method
@pytest.mark.parametrize(("frequency", "loss"), [(58, 8), (116, 9), (232, 10.5), (464, 12.4)])
def test_a_higher_frequency_is_screened_more(method, frequency, loss):
    """The path is 1 ft longer over the wall, so N = frequency / 580 falls on the table's entries."""
    top = 5 + (50.5**2 - 50**2) ** 0.5
    assert leq(behind_a_wall(top, frequency), method=method) == db(80 - 20 * log10(2) - loss)


def test_lmax_is_the_loudest_single_machine():
    """The nearer machine has the higher Leq, and the farther the higher Lmax."""
    task = typed("0 0 5", ["100 0 5 80 500 LMAX=82", "0 200 5 80 500 LMAX=95"])
    assert verdict(task).lmax == db(95 - 20 * log10(4))


@pytest.mark.parametrize("count", [1, 3])
def test_a_machine_on_a_line_stands_at_its_nearest_with_its_count(count):
    """A haul road stays spread: I0 x density x 2500 x the angle that it fills / its distance."""
    rows = f"|-100 100 5 80 {count / 200}|100 100 5 0 0"
    machine = typed("0 0 5", lines="2 500 KIND=machine" + rows)
    assert verdict(machine, nearest=True).leq == db(80 + 10 * log10(count) - 20 * log10(2))
    road = typed("0 0 5", lines="2 500 KIND=haul" + rows)
    assert verdict(road, nearest=True).leq == db(80 + 10 * log10(count / 200 * 2500 * 2 * atan(1) / 100))


@each_method
def test_a_polygon_is_its_outline(method):
    """The mean of 1 / r² over a square, by the midpoint rule. Read as a centreline, the rows are 3 sides."""
    square = "4 500 SHAPE=polygon|50 -50 5 0 80|150 -50 5 0 0|150 50 5 0 0|50 50 5 0 0"
    mean = sum(1 / ((50.5 + i) ** 2 + (j - 49.5) ** 2) for i in range(100) for j in range(100)) / 100**2
    assert leq(typed("0 0 5", areas=square), method=method) == db(80 + 10 * log10(2500 * mean))


@each_method
def test_a_wall_never_raises_lmax(method):
    """At 400 ft the soft ground takes 18 dB, and the wall that would replace it only 5."""
    task = typed("400 0 5", "0 0 5 80 500 LMAX=86", barriers="2|200 -500 5|200 500 5", excess=6)
    assert verdict(task, method=method).lmax == db(86 - 40 * log10(8))


def test_a_wall_saves_as_much_with_the_machine_at_its_nearest():
    """Its top touches every sight line, so N = 0 and it takes 5 dB wherever the machine stands."""
    line = "2 500 KIND=machine|-100 100 5 80 0.005|100 100 5 0 0"
    task = typed("0 0 5", lines=line, barriers="2|-500 50 5|500 50 5")
    assert verdict(task, nearest=True).barrier_saving == db(5)


def test_the_strips_of_a_tapering_area_have_one_density():
    """The 11 strips lie 10 ft apart, and run from X = 0 until they meet the sides of the triangle."""
    strips = [(100 - 10 * k, 100 * (1 - abs(k) / 5.5)) for k in range(-5, 6)]  # distance, length
    spreading = sum(2500 * atan(length / d) / d for d, length in strips) / sum(each for _, each in strips)
    task = typed("0 100 5", areas="2 500|0 0 5 110 80|100 0 5 0 0")
    assert leq(task, method="1981") == db(80 + 10 * log10(spreading))

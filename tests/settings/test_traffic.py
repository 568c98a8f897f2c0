"""The traffic that hinput derives: density = vehicles an hour / 3600 / speed, with 1.47 ft/s to the mph."""

from itertools import pairwise

from pytest import approx

TRUCK = "80,35,0,35,10,8,500"  # it carries 10 yd3


def test_balanced_trucks_run_for_the_whole_working_day(build):
    """5 hours at 2 yd3 every 0.01 hours are 1,000 yd3. That is 100 loads, or 10 an hour for 10 hours."""
    loader = "LOADER|0|1|5|0,0,0|83,3,2,0.01,6,500"
    task = build(f"{loader}|TRUCKS|0|-1|2|0,0,0|1000,0,0|{TRUCK}|20|0,0|0,0", "--workday", 10)
    assert task.line_sources[0].points[0].density == approx(10 / 3600 / (20 * 1.47), rel=1e-3)


def test_a_loop_is_driven_at_the_last_speed_typed(build):
    """The last 2,000 ft are driven in and out at 10 mph, and all but 34 ft of each way at that cruise."""
    road = f"TRUCKS|0|8|3|-500,0,0|0,0,0|2000,0,0|{TRUCK}|40,10|36|7,0"
    points = build(road, "--method", "corrected").line_sources[0].points
    cruising = [a.density for a, b in pairwise(points) if abs(a.x - b.x) > 1900]
    assert cruising == approx([36 / 3600 / (10 * 1.47)] * 2, rel=1e-3)

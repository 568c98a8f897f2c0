"""Which verdicts are in doubt. Doubts are counted against those of a like case, and never read."""

from math import log10

from tests.settings.typed import db, typed, verdict


def test_doubts_add_up():
    """Two doubts, each too small alone, could together bring a level that is 2.5 dB over within its limit.

    Averaged over FTA's 8 hours, a 6-hour day is 10 log(6 / 8) = -1.25 dB.
    At the slant distance of 125 ft, and not 100 in plan, the level is 20 log(100 / 125) = -1.94 dB.
    """

    def over_by(excess_db):
        machine = f"0 0 5 {80 + excess_db + 20 * log10(2)} 500 HEIGHT=5"
        found = verdict(typed("100 0 80 HEIGHT=80", machine, settings="WORKDAY=6"), criteria="fta")
        assert found.margin == db(-excess_db)
        return len(found.doubts)

    assert over_by(2.5) >= over_by(12) + 2


def test_a_system_in_other_units_puts_any_verdict_in_doubt():
    """UTM is in metres. Read as feet, its distances would give levels 10.3 dB too high."""

    def doubts(units):
        task = typed("500100 3760000 2", "500000 3760000 2 80 500", settings=f"UNITS={units}|CRS=EPSG:32611")
        return len(verdict(task, limit=120).doubts)

    assert doubts("feet") == doubts("metres") + 1


def test_sources_by_the_1981_rules_put_a_corrected_verdict_in_doubt():
    """Their trucks run all day whatever their hours, so the level may be too high by any amount."""

    def doubts(rules):
        road = "2 500 TRUCKS|-500 100 6 80 0.001|500 100 6 0 0"
        task = typed("0 0 5", lines=road, settings=f"METHOD=corrected|SOURCE_RULES={rules}")
        return len(verdict(task, limit=30).doubts)

    assert doubts("1981") == doubts("corrected") + 1


def test_a_wall_of_no_height_in_metres_puts_all_its_loss_in_doubt():
    """Its top is its GROUND, so the true level may be that of open ground: 80 - 20 log(30.48 / 15.24)."""
    wall = "2 GROUND=5|15 -2000 5|15 2000 5"
    task = typed("30.48 0 2", "0 0 2 80 500", barriers=wall, settings="UNITS=metres|METHOD=corrected")
    near, far = (verdict(task, limit=80 - 20 * log10(2) + offset) for offset in (-0.5, 12))
    assert not near.exceeded
    assert len(near.doubts) > len(far.doubts)

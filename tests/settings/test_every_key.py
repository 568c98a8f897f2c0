"""Each key of the task file has a test in which it moves a level, a limit or a verdict by a known amount."""

import inspect
from importlib import import_module

import pytest

from hicnom_py.task.dat.layout import KEYS

TESTS = {
    "ABSORPTION": "iso9613.test_a_wall_reflects_what_it_does_not_absorb",
    "AMBIENT": "receivers.test_each_period_has_its_own_ambient_level",
    "AMBIENT_EVENING": "receivers.test_each_period_has_its_own_ambient_level",
    "AMBIENT_NIGHT": "receivers.test_each_period_has_its_own_ambient_level",
    "BUILDINGS": "iso9613.test_a_building_screens_by_both_edges_of_its_roof",
    "BUILDING_ABSORPTION": "iso9613.test_buildings_reflect_by_the_files_absorption",
    "CLASS": "iso9613.test_the_class_and_not_the_name_picks_the_spectrum",
    "CONFIRMED": "time.test_confirming_an_assumption_ends_its_doubt",
    "CRITERIA": "time.test_the_file_keeps_its_criteria",
    "DAYS": "time.test_only_the_days_worked_overlap_and_count",
    "FACADE": "time.test_a_facade_adds_its_correction",
    "GROUP": "time.test_each_receiver_takes_its_loudest_group",
    "HOURS": "time.test_a_shared_source_is_averaged_over_each_phases_own_day",
    "LIMIT_HOURS": "time.test_a_limit_is_judged_on_its_loudest_period",
    "PLACEMENT": "time.test_the_file_places_the_work_at_its_nearest",
    "C0": "iso9613.test_c0_lowers_a_distant_level",
    "CRS": "doubts.test_a_system_in_other_units_puts_any_verdict_in_doubt",
    "FROM": "phases.test_dates_decide_the_overlaps_and_the_days_over",
    "GROUND": "iso9613.test_a_wall_reflects_only_above_its_ground",
    "GROUND_AREAS": "iso9613.test_each_ground_region_has_its_own_factor",
    "GROUND_FACTOR": "iso9613.test_porous_ground_absorbs",
    "GROUND_METHOD": "iso9613.test_the_alternative_ground_method",
    "HEIGHT": "iso9613.test_heights_set_the_ground_effect",
    "HUMIDITY": "iso9613.test_the_air_absorbs_by_its_temperature_and_humidity",
    "KIND": "sources.test_a_machine_on_a_line_stands_at_its_nearest_with_its_count",
    "LIMIT": "receivers.test_each_period_has_its_own_limit",
    "LIMIT_EVENING": "receivers.test_each_period_has_its_own_limit",
    "LIMIT_NIGHT": "receivers.test_each_period_has_its_own_limit",
    "LMAX": "sources.test_lmax_is_the_loudest_single_machine",
    "METHOD": "sources.test_the_method_chooses_the_barrier_curve",
    "NAME": "receivers.test_a_name_picks_the_receiver_to_move",
    "PERIOD": "receivers.test_use_and_period_choose_the_guideline",
    "PHASE": "phases.test_a_phase_has_its_own_sources_and_barriers",
    "PPV": "vibration.test_either_figure_gives_both_results",
    "SHAPE": "sources.test_a_polygon_is_its_outline",
    "SHIELDING": "receivers.test_shielding_comes_off_leq_and_lmax",
    "SOURCE_RULES": "doubts.test_sources_by_the_1981_rules_put_a_corrected_verdict_in_doubt",
    "SPECTRUM": "iso9613.test_a_spectrum_shares_the_power_among_the_bands",
    "STRUCTURE": "vibration.test_the_structure_sets_the_damage_limit",
    "TEMPERATURE": "iso9613.test_the_air_absorbs_by_its_temperature_and_humidity",
    "TERRAIN": "iso9613.test_a_ridge_screens",
    "TO": "phases.test_dates_decide_the_overlaps_and_the_days_over",
    "UNITS": "sources.test_the_reference_distance_is_50_ft_in_either_unit",
    "USE": "receivers.test_use_and_period_choose_the_guideline",
    "VDB": "vibration.test_either_figure_gives_both_results",
    "WORKDAY": "phases.test_a_new_machine_is_averaged_over_the_working_day",
}


@pytest.mark.parametrize("key", KEYS)
def test_a_key_has_a_test_that_types_it(key):
    assert key in TESTS, f"give {key} a test with a result worked by hand, and list it in TESTS"
    module, name = TESTS[key].split(".")
    assert f"{key}=" in inspect.getsource(getattr(import_module(f"tests.settings.test_{module}"), name))

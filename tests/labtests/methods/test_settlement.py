import math

import pytest
from scipy.integrate import quad

from labtests.methods import all_methods, results_for
from tests.labtests.helpers import codes, refusal, run, shifted_by_typos

CLAY = {"thickness_m": 8, "unit_weight_kn_m3": 17.81, "void_ratio": 1, "compression_index": 0.3}
SAND = {"thickness_m": 2, "unit_weight_kn_m3": 19.81, "no_consolidation": True}
LINEAR = {"thickness_m": 4, "mv_m2_mn": 0.5}
DRAINS = {"pattern": "square", "spacing_m": 2, "diameter_mm": 200, "ch_m2_yr": 2}


def settle(*layers, **readings):
    return run("settlement", layers=list(layers), **{"water_table_m": 0, "pressure_kpa": 100} | readings)


def test_slices_follow_the_logarithm_right_up_to_the_surface():
    exact = quad(lambda z: 150 * math.log10(1 + 100 / (8 * z)), 0, 8)[0]
    assert settle(CLAY).results["primary_settlement_mm"] == pytest.approx(exact, rel=0.005)


def test_slices_follow_a_small_footings_stress_through_a_thick_layer():
    def strain(z):
        return 150 * math.log10(1 + 100 * (1 - (1 + (0.5 / z) ** 2) ** -1.5) / (20 + 8 * (z + 1)))

    evaluation = settle(SAND, CLAY | {"thickness_m": 30}, shape="circle", diameter_m=1, foundation_depth_m=3)
    assert evaluation.results["primary_settlement_mm"] == pytest.approx(quad(strain, 0, 29)[0], rel=0.005)
    assert not evaluation.warnings


def test_one_slice_is_the_hand_calculation_by_the_two_to_one_spread():
    footing = {"shape": "rectangle", "width_m": 4, "length_m": 6, "foundation_depth_m": 2, "theory": "two-to-one"}
    results = settle(SAND, CLAY, slices=1, **footing).results
    assert results["primary_settlement_mm"] == pytest.approx(1200 * math.log10((52 + 30) / 52))


def test_an_oedometer_tests_results_and_a_load_are_enough():
    example = all_methods()["oedometer"].examples[0]
    tested = run("oedometer", example.standard, **example.readings).results
    columns = all_methods()["settlement"].reading_fields["layers"].children
    taken = {name: results_for(column.source).get("oedometer") for name, column in columns.items() if column.source}
    layer = {name: tested[result] for name, result in taken.items() if result in tested}
    evaluation = settle(layer | {"thickness_m": 4}, slices=1)
    before = 2 * 9.81 * (tested["bulk_density_g_cm3"] - 1)
    assert before + 100 < tested["preconsolidation_casagrande_kpa"]
    expected = 4000 / (1 + tested["initial_void_ratio"]) * tested["swelling_index"] * math.log10(1 + 100 / before)
    assert evaluation.results["primary_settlement_mm"] == pytest.approx(expected)
    assert not evaluation.warnings


def test_an_overconsolidation_ratio_scales_with_depth():
    layer = CLAY | {"recompression_index": 0.03, "overconsolidation_ratio": 2}
    slices = settle(layer, slices=2).results["slices"]
    assert [part["preconsolidation_kpa"] for part in slices] == pytest.approx([32, 96])


@pytest.mark.parametrize(
    ("layers", "readings", "field"),
    [
        ([CLAY, {"name": "Peat", "thickness_m": 1}], {}, "layers.1.compression_index"),
        ([CLAY, {"name": "Peat"}], {}, "layers.1.thickness_m"),
        ([SAND | {"unit_weight_kn_m3": None}, CLAY], {}, "layers.0.unit_weight_kn_m3"),
        ([CLAY], {"water_table_m": None}, "water_table_m"),
        ([CLAY], {"shape": "rectangle", "width_m": 2}, "length_m"),
        ([CLAY | {"void_ratio": None}], {}, "layers.0.void_ratio"),
        ([CLAY | {"preconsolidation_kpa": 90}], {}, "layers.0"),
    ],
)
def test_a_gap_is_named_and_holds_back_the_settlement(layers, readings, field):
    evaluation = settle(*layers, **readings)
    assert evaluation.results["primary_settlement_mm"] is None
    assert evaluation.results["total_settlement_mm"] is None
    assert ("incomplete", field) in {(warning["code"], warning["field"]) for warning in evaluation.warnings}


@pytest.mark.parametrize("part", [{"modulus_mpa": 10}, {"secondary_compression_index": 0.01}])
def test_an_unfinished_part_holds_back_only_the_total(part):
    results = settle(LINEAR | part).results
    assert (results["primary_settlement_mm"], results["total_settlement_mm"]) == (200, None)


@pytest.mark.parametrize(
    ("layer", "code"),
    [
        (CLAY | {"preconsolidation_kpa": 20, "recompression_index": 0.03}, "underconsolidated"),
        (CLAY | {"recompression_index": 0.03}, "assumed"),
        (CLAY | {"mv_m2_mn": 0.3}, "not-used"),
        (CLAY | {"no_consolidation": True}, "not-used"),
    ],
)
def test_what_is_assumed_or_passed_over_is_said(layer, code):
    assert codes(settle(layer)) == {code}


@pytest.mark.parametrize(
    ("layers", "drainage", "path"),
    [
        ([LINEAR], "double", 2),
        ([LINEAR], "single", 4),
        ([SAND, LINEAR, LINEAR, SAND], "double", 4),
        ([LINEAR, SAND, LINEAR], "double", 2),
        ([LINEAR, LINEAR | {"cv_m2_yr": 4}], "double", 3),
    ],
)
def test_the_drainage_path_runs_through_touching_clay_only(layers, drainage, path):
    assert settle(*layers, cv_m2_yr=1, drainage=drainage).results["t90_yr"] == pytest.approx(0.8481 * path**2, rel=1e-4)


def test_separate_clays_count_by_their_settlement():
    # Early on U = √(4Tv/π). The upper clay has a path of 2 m and a quarter of the settlement, the lower 4 m.
    results = settle(LINEAR, SAND, LINEAR | {"mv_m2_mn": 1.5}, cv_m2_yr=1, drainage="single", time_yr=0.04).results
    assert results["settlement_at_time_mm"] == pytest.approx(math.sqrt(0.16 / math.pi) * (200 / 2 + 600 / 4))


def test_drains_without_smear_follow_barron():
    # De = 2.257 m, n = 11.28, F(n) = 1.6945, Uh = 1 − exp(−8 × 0.3927 / 1.6945), and Uv is next to nothing.
    results = settle(LINEAR, cv_m2_yr=1e-9, time_yr=1, drains=DRAINS).results
    assert results["degree_of_consolidation_pct"] == pytest.approx(84.34, abs=0.01)


@pytest.mark.parametrize("change", [{"ch_m2_yr": None}, {"smear_diameter_ratio": 2}])
def test_unfinished_drains_give_no_time_at_all(change):
    evaluation = settle(LINEAR, cv_m2_yr=1, drains=DRAINS | change)
    assert (evaluation.results["t90_yr"], codes(evaluation)) == (None, {"incomplete"})


@pytest.mark.parametrize(("time", "creep"), [(1, 0), (11.29, 20)])
def test_creep_starts_at_95_per_cent_consolidation(time, creep):
    layer = LINEAR | {"void_ratio": 1, "secondary_compression_index": 0.01}
    assert settle(layer, cv_m2_yr=4, time_yr=time).results["secondary_settlement_mm"] == pytest.approx(creep, abs=0.01)


def test_immediate_settlement_is_unchanged_by_splitting_a_layer():
    elastic = SAND | {"modulus_mpa": 30, "poisson_ratio": 0.3}
    footing = {"shape": "strip", "width_m": 2, "foundation_depth_m": 1}
    whole, split = settle(elastic | {"thickness_m": 4}, **footing), settle(elastic, elastic, **footing)
    assert whole.results["total_settlement_mm"] == pytest.approx(split.results["immediate_settlement_mm"])


@pytest.mark.parametrize(
    ("readings", "field"),
    [
        ({"layers": [LINEAR | {"mv_m2_mn": 15}]}, "layers.0"),
        ({"layers": [CLAY | {"unit_weight_kn_m3": 1.8}]}, "layers.0"),
        ({"foundation_depth_m": 4}, "foundation_depth_m"),
        (
            {"drains": DRAINS | {"smear_diameter_ratio": 20, "smear_permeability_ratio": 2}},
            "drains.smear_diameter_ratio",
        ),
    ],
)
def test_the_impossible_is_refused(readings, field):
    sheet = {"layers": [LINEAR], "water_table_m": 0, "pressure_kpa": 100, "cv_m2_yr": 1} | readings
    assert refusal("settlement", **sheet)["field"] == field


def test_a_typo_in_the_weight_of_one_layer_does_not_shift_those_below():
    layer = {"thickness_m": 3, "unit_weight_kn_m3": 16, "void_ratio": 1, "compression_index": 0.3}
    layers = [layer | {"saturated_unit_weight_kn_m3": 20}, layer]
    readings = {"layers": layers, "water_table_m": 0, "pressure_kpa": 50}
    assert shifted_by_typos("settlement", "bs", readings, ["layers.0.saturated_unit_weight_kn_m3"]) == []


def test_no_time_is_given_while_a_layer_may_still_be_sand():
    clay = {"thickness_m": 3, "mv_m2_mn": 0.5, "stress_increase_kpa": 40}
    sheet = {"drainage": "double", "cv_m2_yr": 1}
    assert run("settlement", **sheet, layers=[clay, {"thickness_m": 5}]).results["t90_yr"] is None
    decided = run("settlement", **sheet, layers=[clay, {"thickness_m": 5, "no_consolidation": True}])
    assert decided.results["t90_yr"] == pytest.approx(0.848 * 1.5**2, rel=1e-3)

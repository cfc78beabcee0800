import math

import pytest

from analysis import liquid_limit, phase, plasticity, shrinkage, specific_gravity, volume, water_content
from analysis.errors import ImpossibleValue, Indeterminate
from analysis.phase_solver import solve_phases
from analysis.plasticity import modified_plasticity_index_pct, toughness_index
from analysis.shrinkage import specific_gravity_of_pat, volumetric_shrinkage_pct
from analysis.water_content import dry_mass_g


def test_chart_lines_are_exact_where_they_meet_whole_numbers():
    assert plasticity.a_line_pct(120) == 73
    assert [plasticity.u_line_pct(limit) for limit in (18, 38, 78)] == [9, 27, 63]


def test_flow_curve_recovers_the_line_that_made_its_points():
    blows = [12, 20, 31, 44]
    water = [50 - 14 * math.log10(count / 25) for count in blows]
    curve = liquid_limit.flow_curve(blows, water, read_at=25, logarithmic=True)
    assert (curve.liquid_limit_pct, curve.line.slope) == pytest.approx((50, -14), abs=1e-9)
    assert curve.water_content_pct(250) == pytest.approx(36, abs=1e-9)


def test_phase_relations_of_a_block_with_known_parts():
    # 100 cm³ that hold 60 cm³ (162 g) of solids and 32.4 g of water.
    assert phase.dry_density_g_cm3(1.944, 20) == pytest.approx(1.62)
    assert phase.void_ratio(1.62, 2.7) == pytest.approx(40 / 60)
    assert phase.porosity_pct(40 / 60) == pytest.approx(40)
    assert phase.saturation_pct(20, 2.7, 40 / 60) == pytest.approx(81)
    assert phase.air_voids_pct(40, 81) == pytest.approx(7.6)


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (plasticity.a_line_pct, [math.nan]),
        (liquid_limit.one_point_factor_power, [0, 0.121]),
        (liquid_limit.one_point_factor_is_cup, [1e6]),
        (phase.void_ratio, [2.7, 2.7]),
        (shrinkage.shrinkage_limit_pct, [40, 30, 25, 10]),
        (specific_gravity.specific_gravity_bottle, [10, 90, 80]),
        (volume.volume_under_wax_cm3, [10, 1, 9, 0.9]),
        (water_content.water_content_pycnometer, [300, 165, 1]),
        (solve_phases, [{"voids": 0.5}]),
    ],
)
def test_impossible_input_is_refused(function, arguments):
    with pytest.raises(ImpossibleValue):
        function(*arguments)


@pytest.mark.parametrize(
    ("function", "arguments"), [(plasticity.liquidity_index, [20, 25, 25]), (plasticity.activity, [20, 0])]
)
def test_an_index_that_would_divide_by_zero_is_indeterminate(function, arguments):
    with pytest.raises(Indeterminate):
        function(*arguments)


def test_dry_mass():
    assert dry_mass_g(250, 25) == pytest.approx(200, rel=1e-12)
    with pytest.raises(ImpossibleValue):
        dry_mass_g(250, -1)


def test_modified_plasticity_index():
    assert modified_plasticity_index_pct(30, 60) == pytest.approx(18, rel=1e-12)
    with pytest.raises(ImpossibleValue):
        modified_plasticity_index_pct(-1, 60)


def test_toughness_index():
    assert toughness_index(30, 12) == pytest.approx(2.5, rel=1e-12)
    with pytest.raises(ImpossibleValue):
        toughness_index(30, 0)


def test_volumetric_shrinkage_is_of_the_dry_volume():
    assert volumetric_shrinkage_pct(20, 16) == pytest.approx(25, rel=1e-12)
    with pytest.raises(ImpossibleValue):
        volumetric_shrinkage_pct(16, 20)


def test_specific_gravity_of_a_saturated_pat():
    # 13 g of water leaves 10 of the 23 cm³ to 27 g of solids.
    assert specific_gravity_of_pat(40, 27, 23) == pytest.approx(2.7, rel=1e-12)
    with pytest.raises(ImpossibleValue):
        specific_gravity_of_pat(40, 27, 13)

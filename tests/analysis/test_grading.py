import pytest

from analysis.errors import ImpossibleValue, Indeterminate
from analysis.grading import GradingCurve, curvature_coefficient, hold_level, join_sedimentation, uniformity_coefficient

CURVE = GradingCurve([(10, 80), (0.1, 20), (1, 40)])


def test_the_curve_is_straight_against_log_size():
    assert CURVE.passing_pct(10**0.5) == pytest.approx(60)
    assert CURVE.size_mm(30) == pytest.approx(0.1**0.5)


def test_nothing_is_extrapolated():
    assert [CURVE.size_mm(10), CURVE.size_mm(90), CURVE.passing_pct(0.05), CURVE.passing_pct(11)] == [None] * 4


def test_a_closed_end_holds_beyond_itself():
    closed = GradingCurve([(2, 100), (0.1, 0)])
    assert (closed.passing_pct(75), closed.passing_pct(0.002)) == (100, 0)


def test_a_level_stretch_gives_the_size_at_which_it_starts():
    assert GradingCurve([(0.1, 5), (0.5, 30), (2, 30), (5, 100)]).size_mm(30) == 0.5


def test_noise_does_not_hide_a_d_value_at_the_last_sieve():
    assert GradingCurve([(0.075, 10.000000000000014), (2, 100)]).size_mm(10) == 0.075


def test_the_part_finer_than_a_size_is_its_own_whole():
    assert CURVE.finer_than(10).points == [(0.1, 25), (1, 50), (10, 100)]
    with pytest.raises(Indeterminate):
        CURVE.finer_than(20)


@pytest.mark.parametrize("points", [[(1, 50), (2, 40)], [(1, 50), (1, 50)], [(0, 5)], [(1, 101)]])
def test_impossible_curves_are_refused(points):
    with pytest.raises(ImpossibleValue):
        GradingCurve(points)


def test_coefficients_land_exactly_on_their_boundaries():
    assert uniformity_coefficient(0.1, 0.6) == 6
    assert curvature_coefficient(0.1, 0.3, 0.9) == 1


def test_a_rise_towards_the_fine_end_is_held_level():
    points = [(0.01, 33), (0.02, 30), (0.002, 12), (0.02, 28), (0.005, 31)]
    assert hold_level(points) == [(0.02, 30), (0.01, 30), (0.005, 30), (0.002, 12)]
    with pytest.raises(ImpossibleValue):
        hold_level([(0.02, -1)])


def test_sedimentation_continues_the_sieves_and_yields_to_them():
    sieved = GradingCurve([(2, 100), (0.063, 40)])
    joined = join_sedimentation(sieved, [(0.002, 10), (0.07, 35), (0.063, 45), (0.05, 42), (0.02, 30)])
    assert joined.points == [(0.002, 10), (0.02, 30), (0.05, 40), (0.063, 40), (2, 100)]
    with pytest.raises(Indeterminate):
        join_sedimentation(GradingCurve([]), [(0.02, 30)])

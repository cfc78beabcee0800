import numpy as np
import pytest

from analysis.cbr import OriginCorrection, penetration_curve, swell_pct
from analysis.errors import ImpossibleValue, Indeterminate

HALVES = np.arange(16) / 2


def bedded(depth):
    """A parabolic toe to 1 mm, then 1000 N/mm on a line from 0.5 mm, which bends over from 2 mm."""
    return np.select(
        [depth < 1, depth < 2], [500 * depth**2, 1000 * (depth - 0.5)], 4500 - 3000 * np.exp((2 - depth) / 3)
    )


def shift(depths, loads):
    return penetration_curve(depths, loads).origin_correction().shift_mm


@pytest.mark.parametrize(
    ("loads", "expected"),
    [
        (1000 * np.sqrt(HALVES), 0),
        (333.3 * HALVES, 0),
        (0 * HALVES, 0),
        (bedded(HALVES), 0.5),
        (np.maximum(400 * (HALVES - 1), 0), 1),
    ],
    ids=["convex", "straight", "no load", "concave", "slack then straight"],
)
def test_only_a_concave_start_moves_the_origin(loads, expected):
    assert shift(HALVES, loads) == pytest.approx(expected, abs=1e-9)


def test_a_stone_under_the_plunger_is_no_concave_start():
    assert shift(HALVES[:8], [0, 400, 600, 700, 1400, 1500, 1550, 1580]) == 0


def test_a_loggers_noise_does_not_move_the_tangent():
    depths = np.linspace(0, 7.5, 3000)
    noisy = np.abs(bedded(depths) + np.random.default_rng(1).normal(0, 10, len(depths)))
    assert shift(depths, noisy) == pytest.approx(0.5, abs=0.03)


@pytest.mark.parametrize("depths", [HALVES, HALVES[:11], np.linspace(0, 7.5, 3000), np.linspace(0, 5.1, 3000)])
def test_a_curve_that_never_turns_has_no_tangent(depths):
    with pytest.raises(Indeterminate, match="steepening"):
        shift(depths, 100 * depths**2)


def test_the_tangent_replaces_a_long_toe():
    curve = penetration_curve([0, 1, 2, 3, 4, 5, 6, 8], [0, 200, 450, 750, 1100, 1500, 1700, 1900])
    # 400 N/mm from 1.25 mm. The measured curve has 1012.5 N at 3.75 mm.
    assert curve.load_at(2.5, curve.origin_correction()) == pytest.approx(1000)


def test_loads_are_interpolated_but_never_extrapolated():
    curve = penetration_curve([4, 2, 2], [500, 290, 310])
    assert [curve.load_at(depth, OriginCorrection()) for depth in (1, 2.5, 4)] == [150, 350, 500]
    with pytest.raises(Indeterminate, match=r"4\.01 mm"):
        curve.load_at(4.01, OriginCorrection())


def test_a_negative_load_is_refused():
    with pytest.raises(ImpossibleValue):
        penetration_curve([1, 2], [5, -5])


def test_one_step_of_a_coarse_dial_is_no_concave_start():
    assert shift(HALVES[:9], [0, 20, 40, 60, 90, 110, 130, 150, 170]) == 0


def test_swell_is_of_the_height_before_soaking():
    assert swell_pct(1, 3.5, 125) == pytest.approx(2, rel=1e-12)
    assert swell_pct(1, -0.25, 125) == pytest.approx(-1, rel=1e-12)
    with pytest.raises(ImpossibleValue):
        swell_pct(0, 250, 125)

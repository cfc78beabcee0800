import math

import pytest

from analysis.errors import ImpossibleValue
from analysis.sieving import is_impossible_gain, mass_loss_pct, riffling_factor, sieve_analysis


def test_percentages_are_of_the_dry_mass_and_what_is_not_retained_passes():
    sieves = sieve_analysis(500, [0, 50, 125, 200])
    assert [sieve.retained_pct for sieve in sieves] == pytest.approx([0, 10, 25, 40], abs=1e-12)
    assert [sieve.passing_pct for sieve in sieves] == pytest.approx([100, 90, 65, 25], abs=1e-12)


def test_each_riffling_scales_the_sieves_below_it():
    # 80 % passes the first sieve. A quarter of the riffled part stays on the second, and half of the next on the third.
    sieves = sieve_analysis(10_000, [2000, 500, 150], {0: (8000, 2000), 1: (1500, 300)})
    assert [sieve.passing_pct for sieve in sieves] == pytest.approx([80, 60, 30], abs=1e-12)
    assert [sieve.equivalent_mass_g for sieve in sieves] == pytest.approx([10_000, 2500, 500], rel=1e-12)


def test_a_small_gain_leaves_nothing_passing_rather_than_less():
    assert sieve_analysis(100, [60, 41])[-1].passing_pct == 0


@pytest.mark.parametrize(
    ("dry_mass_g", "retained_g", "riffled_g"),
    [
        (0, [1], None),
        (100, [-1], None),
        (100, [math.nan], None),
        (100, [60, 43], None),
        (100, [20, 30], {0: (80, 20)}),
        (100, [20, 5], {0: (80, 90)}),
    ],
)
def test_impossible_masses_are_refused(dry_mass_g, retained_g, riffled_g):
    with pytest.raises(ImpossibleValue):
        sieve_analysis(dry_mass_g, retained_g, riffled_g)


def test_riffling_factor():
    assert riffling_factor(8000, 2000) == 4


def test_mass_balance():
    assert (mass_loss_pct(200, 199), mass_loss_pct(200, 201)) == (0.5, -0.5)
    assert (is_impossible_gain(200, 204), is_impossible_gain(200, 204.01)) == (False, True)

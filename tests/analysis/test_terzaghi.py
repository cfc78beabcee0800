import math

import numpy as np
import pytest
from scipy.integrate import quad, simpson
from scipy.linalg import expm

from analysis import terzaghi
from analysis.errors import ImpossibleValue
from analysis.terzaghi import equivalent_thickness


@pytest.mark.parametrize(
    ("degree", "time_factor"), [(0.1, 0.008), (0.5, 0.197), (0.6, 0.286), (0.9, 0.848), (0.95, 1.129)]
)
def test_time_factors_are_the_tabulated_ones(degree, time_factor):
    assert terzaghi.time_factor_for(degree) == pytest.approx(time_factor, abs=0.0005)


@pytest.mark.parametrize("time_factor", [0.003, 0.02, 0.3, 1.5])
def test_isochrones_match_finite_differences(time_factor):
    depths, step = np.linspace(0, 2, 201, retstep=True)
    diffusion = (np.eye(199, k=1) + np.eye(199, k=-1) - 2 * np.eye(199)) / step**2
    expected = expm(diffusion * time_factor).sum(axis=1)
    assert terzaghi.excess_pressure_ratio(depths[1:-1], time_factor) == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize("time_factor", [1e-4, 0.00499, 0.005, 0.2, 2])
def test_average_degree_is_the_area_above_the_isochrone(time_factor):
    depths = np.linspace(0, 1, 2001)
    left = simpson(terzaghi.excess_pressure_ratio(depths, time_factor), x=depths)
    assert terzaghi.average_degree(time_factor) == pytest.approx(1 - left, abs=1e-8)


def test_without_smear_the_drain_factor_is_barrons():
    assert terzaghi.drain_factor(10) == pytest.approx(100 / 99 * math.log(10) - 299 / 400)


def test_the_drain_factor_is_the_mean_of_the_radial_pressure_profile():
    n, s, kappa = 12, 3, 4

    def pressure(radius):
        return quad(lambda r: (kappa if r < s else 1) * (1 / r - r / n**2), 1, radius, points=[min(s, radius)])[0]

    mean = quad(lambda r: 2 * r * pressure(r), 1, n, points=[s])[0] / (n**2 - 1)
    assert terzaghi.drain_factor(n, s, kappa) == pytest.approx(mean, rel=1e-6)


def test_consolidation_never_quite_ends():
    with pytest.raises(ImpossibleValue):
        terzaghi.time_factor_for(1)


def test_equivalent_thickness():
    assert equivalent_thickness(6, 4) == pytest.approx(3, rel=1e-12)
    with pytest.raises(ImpossibleValue):
        equivalent_thickness(6, 0)

import math

import numpy as np
import pytest
from scipy.integrate import dblquad, quad

from analysis import settlement
from analysis.errors import ImpossibleValue, Indeterminate
from analysis.settlement import immediate_settlement


def compression_under_point_load(r, depth, poisson):
    """Boussinesq's displacement at the surface less that at depth, for unit load and modulus."""
    reach = math.hypot(r, depth)
    return (1 + poisson) / (2 * math.pi) * (2 * (1 - poisson) * (1 / r - 1 / reach) - depth**2 / reach**3)


@pytest.mark.parametrize("poisson", [0.2, 0.5])
@pytest.mark.parametrize("depth", [0.8, 6])
def test_influence_depths_match_the_integrated_point_load(poisson, depth):
    def kernel(r):
        return compression_under_point_load(r, depth, poisson)

    def edge(turn):
        return min(1 / math.cos(turn), 2.5 / math.sin(turn))

    corner = math.atan(2.5)
    sectors = ((0, corner), (corner, math.pi / 2))
    rectangle = 4 * sum(dblquad(lambda r, _: r * kernel(r), *sector, 0, edge)[0] for sector in sectors)
    circle = quad(lambda r: 2 * math.pi * r * kernel(r), 0, 1.5)[0]
    assert settlement.influence_depth_rectangle(2, 5, depth, poisson) == pytest.approx(rectangle)
    assert settlement.influence_depth_rectangle(5, 2, depth, poisson) == pytest.approx(rectangle)
    assert settlement.influence_depth_circle(3, depth, poisson) == pytest.approx(circle)


def test_a_strip_is_a_very_long_rectangle():
    assert settlement.influence_depth_strip(2, 5, 0.3) == pytest.approx(
        settlement.influence_depth_rectangle(2, 1e5, 5, 0.3)
    )


def test_a_wide_fill_follows_hookes_law_with_no_sideways_strain():
    at_rest = 0.3 / (1 - 0.3)
    assert settlement.influence_depth_wide(5, 0.3) == pytest.approx(5 * (1 - 2 * 0.3 * at_rest))


def test_a_square_on_deep_soil_has_the_classical_factor():
    assert settlement.influence_depth_rectangle(1, 1, 1e7, 0) == pytest.approx(1.122, abs=0.001)


@pytest.mark.parametrize(("past", "change"), [(None, 0.8), (5, 0.8), (10, 0.8), (100, 0.45), (1000, 0.1), (5000, 0.1)])
def test_each_index_acts_on_its_own_side_of_the_preconsolidation_pressure(past, change):
    # From 10 to 1000 kPa is two log cycles, and a metre at e = 1 holds 500 mm of solids.
    assert settlement.settlement_from_indices(1, 1, 10, 990, 0.4, 0.05, past) == pytest.approx(500 * change)


def test_an_index_is_needed_only_where_the_stresses_reach_it():
    assert settlement.settlement_from_indices(1, 1, 10, 90, None, 0.05, 100) == pytest.approx(25)
    with pytest.raises(Indeterminate, match="recompression"):
        settlement.settlement_from_indices(1, 1, 10, 990, 0.4, None, 100)


def test_slices_fill_their_layer_and_thicken_downward():
    edges = settlement.graded_slices(1, 20, 0.5)
    assert (edges[0], edges[-1]) == (1, 20)
    assert np.all(np.diff(edges, n=2) > 0)


def test_immediate_settlement():
    # 100 kPa on 10 MPa is a strain of 1 %, over 2 m.
    assert immediate_settlement(100, 2, 10) == pytest.approx(20, rel=1e-12)
    with pytest.raises(ImpossibleValue):
        immediate_settlement(100, 2, 0)

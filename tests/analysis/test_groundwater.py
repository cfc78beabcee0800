import pytest

from analysis.effective_stress import critical_gradient
from analysis.errors import ImpossibleValue
from analysis.groundwater import equivalent_permeability


def test_equivalent_permeability_is_the_geometric_mean():
    assert equivalent_permeability(9e-5, 1e-5) == pytest.approx(3e-5, abs=1e-17)
    with pytest.raises(ImpossibleValue):
        equivalent_permeability(9e-5, 0)


def test_critical_gradient_is_one_for_soil_twice_as_heavy_as_water():
    assert critical_gradient(19.62) == pytest.approx(1, rel=1e-12)
    with pytest.raises(ImpossibleValue):
        critical_gradient(9.81)

import math

import pytest

from analysis.errors import ImpossibleValue
from analysis.volume import circle_area_mm2, cylinder_volume_cm3


def test_a_cylinder_of_radius_5_cm_and_height_2_cm():
    assert circle_area_mm2(100) == pytest.approx(2500 * math.pi, rel=1e-12)
    assert cylinder_volume_cm3(100, 20) == pytest.approx(50 * math.pi, rel=1e-12)


@pytest.mark.parametrize("size", [(0, 20), (-100, 20), (100, 0), (math.nan, 20)])
def test_a_cylinder_needs_a_size(size):
    with pytest.raises(ImpossibleValue):
        cylinder_volume_cm3(*size)

import pytest

from analysis.errors import ImpossibleValue
from analysis.sand_replacement import hole_volume_cm3, sand_density_g_cm3


def test_sand_density_leaves_out_the_cone():
    # 2140 g ran out, of which 1740 g is in the container.
    assert sand_density_g_cm3(7000, 4860, 400, 1200) == pytest.approx(1.45, rel=1e-12)


def test_hole_volume_leaves_out_the_cone():
    # 2285 g ran out, of which 1885 g is in the hole.
    assert hole_volume_cm3(7000, 4715, 400, 1.45) == pytest.approx(1300, rel=1e-12)


@pytest.mark.parametrize("function", [sand_density_g_cm3, hole_volume_cm3])
@pytest.mark.parametrize(
    "values", [(4000, 7000, 400, 1), (7000, 6600, 400, 1), (7000, 4000, -1, 1), (7000, 4000, 400, 0)]
)
def test_impossible_pours_are_refused(function, values):
    with pytest.raises(ImpossibleValue):
        function(*values)

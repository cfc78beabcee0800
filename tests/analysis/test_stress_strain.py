import math

import numpy as np
import pytest

from analysis.errors import ImpossibleValue, Indeterminate
from analysis.stress_strain import (
    Cylinder,
    failure_point,
    point_at,
    secant_modulus_mpa,
    shear_box_area_mm2,
    side_drain_stress_kpa,
)


@pytest.mark.parametrize(
    ("x", "y", "expected"),
    [
        ([0, 5, 10], [0, 80, 70], (5, 80, "peak")),
        ([0, 5, 10], [0, 80, 80], (5, 80, "peak")),
        ([0, 5, 10], [0, 80, 90], (10, 90, "end")),
        ([0, 10, 20], [0, 80, 100], (15, 90, "limit")),
        ([0, 10, 15, 20], [0, 80, 90, 50], (15, 90, "limit")),
        ([0, 5, 10, 20], [0, 80, 40, 100], (5, 80, "peak")),
        pytest.param([0, 9.9, 10], [0, 90, 89.9], (9.9, 90, "end"), id="noise is no peak"),
        pytest.param([0, 5, 10, 9.8], [0, 80, 90, 0], (10, 90, "end"), id="unloading is no peak"),
        pytest.param([0, 2, 2.01], [0, 90, 20], (2, 90, "peak"), id="brittle"),
    ],
)
def test_failure_is_the_peak_or_the_limit(x, y, expected):
    x, y = np.array(x, dtype=float), np.array(y, dtype=float)
    point = failure_point(x, y, 15)
    assert (point.of(x), point.of(y), point.basis) == pytest.approx(expected)


@pytest.mark.parametrize("value", [0.5, 3.5])
def test_a_curve_is_never_extrapolated(value):
    with pytest.raises(Indeterminate):
        point_at(np.array([1.0, 2, 3]), value)


def test_round_box_overlaps_in_a_lens():
    # Two circles one radius apart share r² (2π/3 − √3/2).
    lens = 900 * (2 * math.pi / 3 - math.sqrt(3) / 2)
    assert shear_box_area_mm2(60, [0, 30], round_box=True) == pytest.approx([900 * math.pi, lens])


def test_side_drains_take_up_their_load_by_two_per_cent():
    # 0.19 N/mm on 78.54 mm of strips, over 1963.5 mm².
    assert side_drain_stress_kpa(0.19, 50, 50, np.array([0.0, 1, 2, 9])) == pytest.approx([0, 3.8, 7.6, 7.6])


def test_either_measure_of_isotropic_consolidation_gives_the_other():
    size = Cylinder(50, 100)
    assert size.compressed(0.03 * size.volume_cm3, None).height_mm == pytest.approx(99)
    assert size.compressed(None, 1).volume_cm3 == pytest.approx(0.97 * size.volume_cm3)
    with pytest.raises(ImpossibleValue):
        size.compressed(200, 1)


def test_secant_modulus():
    # 100 kPa over a strain of 0.005.
    assert secant_modulus_mpa(200, 0.5) == pytest.approx(20, rel=1e-12)
    with pytest.raises(ImpossibleValue):
        secant_modulus_mpa(200, 0)

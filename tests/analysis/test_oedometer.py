import pytest

from analysis.errors import ImpossibleValue, Indeterminate
from analysis.oedometer import (
    consolidation_coefficient_m2_yr,
    initial_void_ratio_from_final,
    permeability_from_consolidation_m_s,
    sample_quality_lunne,
    settlement_at_void_ratio_mm,
    void_ratio_after,
    volume_compressibility_m2_mn,
)


def test_the_arithmetic_by_hand():
    assert void_ratio_after(1, 20, 2) == pytest.approx(0.8)
    assert volume_compressibility_m2_mn(2.1, 1.9, 125) == pytest.approx(0.7619, abs=1e-4)
    assert consolidation_coefficient_m2_yr(0.848, 10, 20) == pytest.approx(2.230, abs=1e-3)
    assert permeability_from_consolidation_m_s(2, 0.5) == pytest.approx(3.109e-10, abs=1e-13)


def test_a_specimen_cannot_lose_all_its_voids():
    with pytest.raises(ImpossibleValue):
        void_ratio_after(1, 20, 10)


@pytest.mark.parametrize(
    ("change", "ratio", "quality"),
    [
        (0.039, 1.5, "Very good to excellent"),
        (0.04, 0.9, "Good to fair"),
        (0.07, 2, "Good to fair"),
        (0.07, 2.1, "Poor"),
        (0.14, 1, "Poor"),
        (0.141, 1, "Very poor"),
        (0.035, 4, "Good to fair"),
        (0.11, 3, "Very poor"),
    ],
)
def test_sample_quality(change, ratio, quality):
    assert sample_quality_lunne(change, ratio) == quality


@pytest.mark.parametrize(("change", "ratio"), [(0.02, 4.1), (-0.01, 2)])
def test_sample_quality_has_limits(change, ratio):
    with pytest.raises(Indeterminate):
        sample_quality_lunne(change, ratio)


def test_settlement_at_a_void_ratio():
    # The solids stand 10 mm high, so each 0.1 of void ratio is 1 mm.
    assert settlement_at_void_ratio_mm(1, 20, 0.8) == pytest.approx(2, rel=1e-12)
    assert settlement_at_void_ratio_mm(1, 20, 1.1) == pytest.approx(-1, rel=1e-12)
    with pytest.raises(ImpossibleValue):
        settlement_at_void_ratio_mm(1, 20, 0)


def test_initial_void_ratio_from_the_final_water_content():
    # It ends 18 mm high at e = 0.8, so 10 of its first 20 mm were solids.
    assert initial_void_ratio_from_final(32, 2.5, 20, 2) == pytest.approx(1, rel=1e-12)
    with pytest.raises(ImpossibleValue):
        initial_void_ratio_from_final(32, 2.5, 20, 20)
    with pytest.raises(ImpossibleValue):
        initial_void_ratio_from_final(32, 2.5, 20, -20)

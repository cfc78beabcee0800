"""The arithmetic of the oedometer test. Its constructions are in `compression_curve`, `preconsolidation` and `time_curves`."""

from analysis.errors import ImpossibleValue, Indeterminate, require_not_negative, require_positive
from analysis.rounding import denoise
from analysis.water import MINUTES_PER_YEAR, WATER_UNIT_WEIGHT_KN_M3

_QUALITIES = ("Very good to excellent", "Good to fair", "Poor", "Very poor")
# The Δe/e₀ at which each class but the last ends, by the greatest overconsolidation ratio that the row covers.
_QUALITY_LIMITS = {2: (0.04, 0.07, 0.14), 4: (0.03, 0.05, 0.10)}


def void_ratio_after(initial_void_ratio: float, height_mm: float, settlement_mm: float) -> float:
    """The void ratio once a specimen of initial height `height_mm` has settled."""
    require_positive(initial_void_ratio=initial_void_ratio, height_mm=height_mm)
    void_ratio = initial_void_ratio - (1 + initial_void_ratio) * settlement_mm / height_mm
    if not denoise(void_ratio) > 0:
        raise ImpossibleValue("That settlement is more than all the voids in the specimen.")
    return void_ratio


def settlement_at_void_ratio_mm(initial_void_ratio: float, height_mm: float, void_ratio: float) -> float:
    """The inverse of `void_ratio_after`: ΔH = H₀ (e₀ − e) / (1 + e₀). Swelling is negative."""
    require_positive(initial_void_ratio=initial_void_ratio, height_mm=height_mm, void_ratio=void_ratio)
    return height_mm * (initial_void_ratio - void_ratio) / (1 + initial_void_ratio)


def initial_void_ratio_from_final(
    final_water_content_pct: float, specific_gravity: float, height_mm: float, settlement_mm: float
) -> float:
    """e₀ of a specimen that ended the test saturated, and so with a void ratio of w Gs."""
    require_positive(
        final_water_content_pct=final_water_content_pct, specific_gravity=specific_gravity, height_mm=height_mm
    )
    if settlement_mm >= height_mm:
        raise ImpossibleValue("A specimen cannot settle by its whole height.")
    void_ratio = (1 + final_water_content_pct * specific_gravity / 100) * height_mm / (height_mm - settlement_mm) - 1
    if not void_ratio > 0:
        raise ImpossibleValue("The specimen swelled by more than all its final voids.")
    return void_ratio


def volume_compressibility_m2_mn(start: float, end: float, stress_change_kpa: float) -> float:
    """mv over an increment, from the specimen's height, or its 1 + e, at the start and the end."""
    require_positive(start=start, end=end)
    if stress_change_kpa == 0:
        raise Indeterminate("The stress did not change.")
    return 1000 * denoise((start - end) / start) / stress_change_kpa + 0.0


def consolidation_coefficient_m2_yr(time_factor: float, drainage_path_mm: float, time_min: float) -> float:
    """cv = T·H²/t, from the time at which the time factor T was reached."""
    require_positive(time_factor=time_factor, drainage_path_mm=drainage_path_mm, time_min=time_min)
    return time_factor * (drainage_path_mm / 1000) ** 2 / time_min * MINUTES_PER_YEAR


def permeability_from_consolidation_m_s(cv_m2_yr: float, mv_m2_mn: float) -> float:
    """k = cv·mv·γw."""
    require_not_negative(cv_m2_yr=cv_m2_yr, mv_m2_mn=mv_m2_mn)
    return cv_m2_yr / (MINUTES_PER_YEAR * 60) * mv_m2_mn / 1000 * WATER_UNIT_WEIGHT_KN_M3


def sample_quality_lunne(void_ratio_change: float, overconsolidation_ratio: float) -> str:
    """The class of Lunne, Berre and Strandvik (1997) for Δe/e₀ on loading to the in-situ effective stress.

    Disturbance lowers the apparent overconsolidation ratio, so one below 1 is judged as 1.
    """
    require_positive(overconsolidation_ratio=overconsolidation_ratio)
    change = denoise(void_ratio_change)
    if change < 0:
        raise Indeterminate("There is no class for a specimen that had swelled at the in-situ stress.")
    for greatest_ratio, (best, fair, poor) in _QUALITY_LIMITS.items():
        if denoise(overconsolidation_ratio) <= greatest_ratio:
            return _QUALITIES[(change >= best) + (change > fair) + (change > poor)]
    raise Indeterminate("There is no class for an overconsolidation ratio above 4.")

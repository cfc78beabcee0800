"""Triaxial tests with known answers. The curves are constructed backwards, from stresses to loads."""

import math
from typing import Any

from labtests.declaration import Example, near

# One shape for every curve: strain in %, and the shares of the failure values that have built up by then.
_STRAIN = (0, 0.25, 0.5, 1, 2, 3, 4, 5.5, 7, 8.5, 10, 12, 14)
_STRESS = (0, 0.2, 0.34, 0.5, 0.71, 0.84, 0.92, 0.98, 1, 0.992, 0.975, 0.95, 0.93)
_WATER = (0, 0.12, 0.22, 0.36, 0.58, 0.74, 0.86, 0.96, 1, 1.015, 1.02, 1.02, 1.02)


def _load_n(deviator_kpa: float, strain_pct: float, volumetric_pct: float = 0) -> float:
    """The load on a specimen of 50 mm diameter."""
    return round(deviator_kpa * math.pi * 0.625 * (100 - volumetric_pct) / (100 - strain_pct), 1)


def _consolidated(effective_kpa: float, readings: list[dict[str, float]]) -> dict[str, Any]:
    return {
        "diameter_mm": 50,
        "height_mm": 100,
        "mass_g": 385,
        "water_content_pct": 26.5,
        "cell_pressure_kpa": 300 + effective_kpa,
        "back_pressure_kpa": 300,
        "saturation": [{"cell_increase_kpa": 50, "pore_increase_kpa": rise} for rise in (36, 45, 49)],
        "readings": readings,
    }


def _undrained(effective_kpa: float, deviator_kpa: float) -> dict[str, Any]:
    readings = [
        {
            "displacement_mm": strain,
            "load_n": _load_n(deviator_kpa * stress, strain),
            "pore_pressure_kpa": round(300 + deviator_kpa / 2 * water, 1),
        }
        for strain, stress, water in zip(_STRAIN, _STRESS, _WATER, strict=True)
    ]
    return _consolidated(effective_kpa, readings)


def _drained(effective_kpa: float, deviator_kpa: float, volumetric_pct: float) -> dict[str, Any]:
    readings = [
        {
            "displacement_mm": strain,
            "load_n": _load_n(deviator_kpa * stress, strain, volumetric_pct * water),
            "volume_change_cm3": round(math.pi * 0.625 * volumetric_pct * water, 2),
        }
        for strain, stress, water in zip(_STRAIN, _STRESS, _WATER, strict=True)
    ]
    return _consolidated(effective_kpa, readings)


def _stage(cell_kpa: float, curve: dict[float, float]) -> dict[str, Any]:
    readings = [{"displacement_mm": strain, "load_n": _load_n(stress, strain)} for strain, stress in curve.items()]
    return {"cell_pressure_kpa": cell_kpa, "readings": readings}


EXAMPLES = [
    Example(
        title="CU test on three specimens of a firm clay",
        origin="Constructed with c′ = 8 kPa, φ′ = 28° and A = 0.5, so that s′ is the consolidation pressure and "
        "q = 2 (8 cos 28° + s′ sin 28°). Half of q is reached at 1 % strain.",
        standard="astm",
        readings={
            "test_type": "CU",
            "rate_mm_min": 0.02,
            "specific_gravity": 2.7,
            "specimens": [_undrained(100, 108.02), _undrained(200, 201.92), _undrained(400, 389.70)],
        },
        expected={
            "effective_cohesion_kpa": near(8, 0.05),
            "effective_friction_angle_deg": near(28, 0.02),
            "specimens.0.skempton_a": near(0.5, 0.002),
            "specimens.0.skempton_b": near(0.98, 1e-9),
            "specimens.0.secant_modulus_mpa": near(5.4, 0.01),
            "undrained_strength_kpa": None,
        },
    ),
    Example(
        title="CD test on three specimens of a silty clay",
        origin="Constructed with c′ = 5 kPa and φ′ = 30°, so that q = 2 σ′3 + 10 √3.",
        standard="bs",
        readings={
            "test_type": "CD",
            "specimens": [_drained(50, 117.32, 1.6), _drained(100, 217.32, 2.5), _drained(200, 417.32, 3.4)],
        },
        expected={
            "effective_cohesion_kpa": near(5, 0.05),
            "effective_friction_angle_deg": near(30, 0.02),
            "specimens.1.volumetric_strain_pct": near(2.5, 0.005),
        },
    ),
    Example(
        title="UU test on one specimen in three stages, corrected for its membrane",
        origin="Constructed. By arithmetic: the membrane carries 4 × 1400 × 0.25 / 50 = 0.28 kPa for each 1 % of strain, so "
        "the deviator stresses are 150 − 1.68, 158 − 2.52 and 164 − 3.64 kPa, and cu is 464.16 / 6.",
        standard="bs",
        readings={
            "test_type": "UU",
            "multistage": True,
            "membrane_thickness_mm": 0.25,
            "specimens": [
                {"diameter_mm": 50, "height_mm": 100, "mass_g": 398, "water_content_pct": 23}
                | _stage(100, {0: 0, 0.5: 48, 1: 79, 2: 115, 3: 134, 4: 144, 5: 148.5, 6: 150}),
                _stage(200, {6.5: 153, 7: 155.5, 8: 157.4, 9: 158}),
                _stage(400, {9.5: 160, 10: 161.5, 11.5: 163.3, 13: 164, 14.5: 162, 16: 158}),
            ],
        },
        expected={"undrained_strength_kpa": near(77.36, 0.02), "effective_friction_angle_deg": None},
    ),
    Example(
        title="One CU failure typed in",
        origin="After a teaching example. By arithmetic: sin φ = 31.37 / 114.11 and sin φ′ = 31.37 / 67.23.",
        standard="is",
        readings={
            "test_type": "CU",
            "through_origin": True,
            "specimens": [{"cell_pressure_kpa": 82.74, "deviator_kpa": 62.74, "pore_pressure_kpa": 46.88}],
        },
        expected={"friction_angle_deg": near(15.957, 0.002), "effective_friction_angle_deg": near(27.814, 0.002)},
    ),
]

"""Whole tests whose answers are known."""

from typing import Any

from labtests.declaration import Example, near
from labtests.methods.oedometer.readings import DOUBLING_TIMES_MIN


def _timed(stress_kpa: float, settlements_mm: str) -> dict[str, Any]:
    readings = zip(DOUBLING_TIMES_MIN, map(float, settlements_mm.split()), strict=True)
    return {"stress_kpa": stress_kpa, "readings": [{"time_min": t, "settlement_mm": s} for t, s in readings]}


_FIRM_CLAY = Example(
    title="A firm clay, with time readings",
    origin=(
        "Constructed. The time readings follow Terzaghi's series with bedding and creep, for cv of 6, 2.5, 1.2 and "
        "1.5 m²/yr, and 4 m²/yr in swelling. By arithmetic: e0 = 2.70 × 88.357 / 113.60 − 1 = 1.100; each doubling of stress "
        "from 200 kPa takes 0.120 from e, so Cc = 0.120 / log 2 = 0.399; Cs = 0.036 / log 4 = 0.060; from 200 to 400 kPa "
        "mv = 0.120 / 1.962 / 0.2 = 0.306 m²/MN, and creep of 0.06 mm per cycle is Cα = 0.0063. Pacheco Silva: the "
        "virgin line reaches e0 at 90 kPa, where the curve has e = 1.045, which the line reaches at 124 kPa."
    ),
    standard="astm",
    readings={
        "height_mm": 20,
        "diameter_mm": 75,
        "specific_gravity": 2.7,
        "wet_mass_g": 159.4,
        "final_wet_mass_g": 143.4,
        "dry_mass_g": 113.6,
        "water_content_pct": 40.8,
        "in_situ_stress_kpa": 70,
        "increments": [
            {"stress_kpa": 12.5, "settlement_mm": 0.076},
            {"stress_kpa": 25, "settlement_mm": 0.181},
            {"stress_kpa": 50, "settlement_mm": 0.324},
            _timed(100, "0.324 0.362 0.378 0.396 0.421 0.457 0.502 0.541 0.557 0.561 0.563 0.565 0.566 0.568 0.571"),
            _timed(200, "0.571 0.644 0.675 0.710 0.759 0.828 0.926 1.053 1.165 1.236 1.259 1.271 1.283 1.295 1.314"),
            _timed(400, "1.314 1.395 1.431 1.471 1.527 1.608 1.721 1.880 2.065 2.257 2.360 2.392 2.410 2.428 2.457"),
            _timed(800, "2.457 2.550 2.592 2.640 2.708 2.803 2.938 3.123 3.313 3.462 3.522 3.541 3.557 3.574 3.600"),
            {"stress_kpa": 1600, "settlement_mm": 4.743},
            _timed(400, "4.743 4.684 4.661 4.636 4.600 4.550 4.488 4.438 4.418 4.413 4.411 4.409 4.406 4.404 4.400"),
            {"stress_kpa": 100, "settlement_mm": 4.057},
            {"stress_kpa": 25, "settlement_mm": 3.714},
        ],
    },
    expected={
        "initial_void_ratio": near(1.100, 0.0005),
        "compression_index": near(0.399, 0.001),
        "swelling_index": near(0.060, 0.0005),
        "preconsolidation_pacheco_silva_kpa": near(124, 3),
        "increments.5.mv_m2_mn": near(0.306, 0.001),
        "increments.5.cv_root_m2_yr": near(1.2, 0.06),
        "increments.5.cv_log_m2_yr": near(1.2, 0.06),
        "increments.5.secondary_compression_index": near(0.0063, 0.0003),
        "increments.8.cv_root_m2_yr": near(4, 0.2),
        "increments.8.cv_log_m2_yr": near(4, 0.2),
    },
)

_TWO_LOOPS_POINTS = (
    (6.18, 0.7597), (12.36, 0.7468), (24.81, 0.7305), (49.52, 0.7092), (99.05, 0.6847), (198.19, 0.6564),
    (396.38, 0.6168), (792.77, 0.5739), (1585.43, 0.5128), (792.77, 0.5199), (396.38, 0.5322), (198.19, 0.5483),
    (99.05, 0.5661), (49.52, 0.5861), (99.05, 0.5797), (198.19, 0.567), (396.38, 0.5487), (792.77, 0.5286),
    (1585.43, 0.4999), (3170.87, 0.4418), (6341.83, 0.3758), (3170.87, 0.3788), (1585.43, 0.3914), (792.77, 0.4072),
    (396.38, 0.426), (198.19, 0.4468),
)  # fmt: skip

_TWO_LOOPS = Example(
    title="A stiff clay with two unloadings, the virgin line chosen",
    origin=(
        "Readings published in eamontoyaa/data4testing (BSD-2-Clause). By arithmetic, least squares through the last four "
        "first loadings gives Cc = 0.221, and through the first unloading Cs = 0.0495."
    ),
    standard="is",
    readings={
        "initial_void_ratio": 0.7752,
        "in_situ_stress_kpa": 75,
        "increments": [{"stress_kpa": stress, "void_ratio": void_ratio} for stress, void_ratio in _TWO_LOOPS_POINTS],
        "virgin_line_kpa": [790, 6400],
    },
    expected={"compression_index": near(0.221, 0.001), "swelling_index": near(0.0495, 0.0002)},
)

_SWELLING_CLAY = Example(
    title="A swelling clay, read on a falling dial",
    origin=(
        "Constructed. By arithmetic: 141.37 g of dry soil in 88.357 cm³ at Gs = 2.72 is e0 = 0.700. Net of deflection the "
        "specimen stands 0.10 mm above its initial height at 50 kPa and 0.10 mm below at 100 kPa, so the swelling "
        "pressure is √(50 × 100) = 70.7 kPa. Each doubling from 400 kPa settles it 0.64 mm: Cc = 0.64 × 0.085 / log 2."
    ),
    standard="bs",
    readings={
        "height_mm": 20,
        "diameter_mm": 75,
        "specific_gravity": 2.72,
        "ring_g": 98.5,
        "ring_wet_g": 274.5,
        "ring_final_wet_g": 271.5,
        "ring_dry_g": 239.87,
        "gauge_direction": "falls",
        "initial_gauge_div": 4000,
        "dial_factor_mm_div": 0.002,
        "increments": [
            {"stress_kpa": stress, "gauge_div": gauge, "deflection_mm": deflection}
            for stress, gauge, deflection in (
                (50, 4040, 0.02),
                (100, 3935, 0.03),
                (200, 3790, 0.04),
                (400, 3540, 0.06),
                (800, 3210, 0.08),
                (1600, 2875, 0.11),
                (400, 3075, 0.07),
                (100, 3270, 0.04),
                (25, 3460, 0.02),
            )
        ],
    },
    expected={
        "initial_void_ratio": near(0.700, 0.0005),
        "swelling_pressure_kpa": near(70.7, 0.1),
        "compression_index": near(0.1807, 0.0005),
        "increments.0.mv_m2_mn": None,
    },
)

EXAMPLES = [_FIRM_CLAY, _TWO_LOOPS, _SWELLING_CLAY]

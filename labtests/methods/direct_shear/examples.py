"""Direct shear tests with known answers."""

from typing import Any

from labtests.declaration import Example, near

_DISPLACEMENT_MM = (0, 0.25, 0.5, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8)


def _specimen(normal_kpa: float, loads_n: list[float], settlements_um: list[int]) -> dict[str, Any]:
    readings = [
        {"displacement_mm": displacement, "load_n": load, "settlement_mm": settlement / 1000}
        for displacement, load, settlement in zip(_DISPLACEMENT_MM, loads_n, settlements_um, strict=True)
    ]
    state = {"height_mm": 25, "mass_g": 171, "water_content_pct": 12}
    return {"normal_stress_kpa": normal_kpa, **state, "readings": readings}


EXAMPLES = [
    Example(
        title="Dense silty sand in a 60 mm box, sheared to residual",
        origin="Constructed. By arithmetic: the peaks over 3600 mm² are 40, 75 and 145 kPa, on τ = 5 + 0.7 σ; the last "
        "readings are 30, 60 and 120 kPa, on τ = 0.6 σ.",
        standard="astm",
        readings={
            "width_mm": 60,
            "rate_mm_min": 0.05,
            "residual_from_readings": True,
            "specimens": [
                _specimen(
                    50,
                    [0, 52, 86, 126, 144, 141, 134, 126, 116, 111, 109, 108, 108],
                    [0, 10, 10, -20, -80, -150, -220, -280, -360, -400, -420, -430, -430],
                ),
                _specimen(
                    100,
                    [0, 88, 148, 222, 258, 270, 265, 254, 234, 223, 218, 217, 216],
                    [0, 20, 30, 20, -20, -70, -130, -180, -250, -290, -310, -320, -320],
                ),
                _specimen(
                    200,
                    [0, 150, 258, 398, 474, 511, 522, 513, 478, 452, 439, 434, 432],
                    [0, 30, 50, 60, 50, 20, -20, -60, -120, -160, -180, -190, -190],
                ),
            ],
        },
        expected={
            "cohesion_kpa": near(5, 0.001),
            "friction_angle_deg": near(34.992, 0.001),
            "residual_cohesion_kpa": near(0, 0.001),
            "residual_friction_angle_deg": near(30.964, 0.001),
            "specimens.0.bulk_density_g_cm3": near(1.9, 0.001),
        },
    ),
    Example(
        title="Three peaks typed in",
        origin="Readings published in maxgav13/GMisc; least squares recomputed.",
        standard="bs",
        readings={
            "specimens": [
                {"normal_stress_kpa": 80, "peak_shear_kpa": 127},
                {"normal_stress_kpa": 237, "peak_shear_kpa": 345},
                {"normal_stress_kpa": 395, "peak_shear_kpa": 475},
            ]
        },
        expected={"cohesion_kpa": near(53.54, 0.01), "friction_angle_deg": near(47.84, 0.01)},
    ),
    Example(
        title="One specimen of sand, read in divisions, with the area corrected",
        origin="Constructed. By arithmetic: 114 divisions of 2 N on 60 × 57 mm are 66.67 kPa, under 100 × 60/57 = 105.26 kPa.",
        standard="is",
        readings={
            "width_mm": 60,
            "area_correction": True,
            "through_origin": True,
            "gauges": {"ring_factor_n_div": 2, "dial_factor_mm_div": 0.01},
            "specimens": [
                {
                    "normal_stress_kpa": 100,
                    "readings": [
                        {"displacement_div": 100 * step, "load_div": load}
                        for step, load in enumerate([0, 72, 103, 114, 108, 101, 96])
                    ],
                }
            ],
        },
        expected={
            "specimens.0.peak_shear_kpa": near(66.667, 0.001),
            "specimens.0.failure_normal_kpa": near(105.263, 0.001),
            "friction_angle_deg": near(32.347, 0.001),
        },
    ),
]

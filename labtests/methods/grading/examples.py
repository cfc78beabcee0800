"""Gradings whose answers were worked out independently."""

from typing import Any

from labtests.declaration import Example, near


def _rows(names: str, *values: tuple[float | None, ...]) -> list[dict[str, Any]]:
    return [
        {name: value for name, value in zip(names.split(), row, strict=False) if value is not None} for row in values
    ]


# fmt: off
EXAMPLES = [
    Example(
        title="A gravelly sand, sieved dry",
        origin="Readings published in ppizarror/clasificacion-suelos-gruesos, recomputed. The empty top sieve is added.",
        standard="astm",
        readings={
            "dry_mass_g": 2777,
            "sieves": _rows(
                "size_mm retained_g",
                (50, 0), (25.4, 294), (4.75, 225), (2, 750), (0.85, 405), (0.425, 165), (0.25, 189), (0.15, 174),
                (0.075, 336),
            ),
            "pan_g": 239,
        },
        expected={
            "gravel_pct": near(18.689, 0.001),
            "sand_pct": near(72.704, 0.001),
            "fines_pct": near(8.606, 0.001),
            "d10_mm": near(0.081233, 1e-5),
            "d30_mm": near(0.31658, 1e-4),
            "d60_mm": near(2.4003, 1e-3),
            "uniformity_coefficient": near(29.549, 0.01),
            "curvature_coefficient": near(0.514, 0.001),
        },
    ),
    Example(
        title="A sandy clay, washed, with a 152H hydrometer",
        origin=(
            "Constructed. By arithmetic: 144/200 = 72 % passes 0.075 mm and 95 % passes 2 mm, so each division of the "
            "hydrometer is 2 × 0.95 = 1.9 %. "
            "At 60 min L = 12.52 cm, and with K = 0.01365 from the table in ASTM D422, D = 0.00624 mm. "
            "The clay fraction lies between 26.6 % at 0.00320 mm and 19.0 % at 0.00134 mm."
        ),
        standard="astm",
        readings={
            "dry_mass_g": 200,
            "washed": True,
            "washed_dry_mass_g": 57.2,
            "sieves": _rows(
                "size_mm retained_g",
                (9.5, 0), (4.75, 4), (2, 6), (0.85, 7), (0.425, 8), (0.25, 9), (0.15, 10), (0.075, 12),
            ),
            "pan_g": 1.1,
            "hydrometer": {
                "type": "152H",
                "dry_mass_g": 50,
                "specific_gravity": 2.65,
                "separation_sieve_mm": 2,
                "meniscus_correction": 1,
                "readings": _rows(
                    "time_min reading blank_reading temperature_c",
                    (1, 38, 4, 20), (2, 35.5, 4, 20), (4, 32.5, 4, 20), (15, 27, 4, 20), (30, 24.5, 4, 20),
                    (60, 22, 4, 20), (240, 18, 4, 20), (1440, 14, 4, 20),
                ),
            },
        },
        expected={
            "fines_pct": near(72, 1e-6),
            "hydrometer.5.size_mm": near(0.00624, 3e-5),
            "hydrometer.5.passing_pct": near(34.2, 0.01),
            "clay_pct": near(22.5, 0.05),
            "d10_mm": None,
        },
    ),
    Example(
        title="A sub-base, washed and riffled twice, against a specification",
        origin=(
            "Constructed, as is the specification. By arithmetic: a gram is 1/150 % above 20 mm, 5/150 % down to 6.3 mm "
            "and 20/150 % below, so 65 %, 45 % and 45 − 270 × 20/150 = 9 % pass 20, 6.3 and 0.063 mm."
        ),
        standard="bs",
        readings={
            "dry_mass_g": 15_000,
            "washed": True,
            "washed_dry_mass_g": 1692,
            "sieves": _rows(
                "size_mm retained_g before_riffling_g after_riffling_g",
                (63, 0), (37.5, 1800), (20, 3450, 9750, 1950), (10, 390), (6.3, 210, 1092, 273), (2, 90), (0.6, 75),
                (0.212, 60), (0.063, 45),
            ),
            "pan_g": 2.5,
            "specification_name": "Granular sub-base",
            "specification": _rows(
                "size_mm min_passing_pct max_passing_pct",
                (63, 100, 100), (37.5, 80, 100), (10, 35, 65), (2, 15, 42), (0.6, 6, 28), (0.063, 0, 7),
            ),
        },
        expected={
            "gravel_pct": near(67, 1e-6),
            "sand_pct": near(24, 1e-6),
            "fines_pct": near(9, 1e-6),
            "specification.4.verdict": "Pass",
            "specification_verdict": "Fail",
        },
    ),
    Example(
        title="A silt, weighed air-dry, with cumulative masses and a pipette",
        origin=(
            "Constructed. By arithmetic: 204/1.02 = 200 g dry, of which 80 % passes 0.075 mm. The last sample holds "
            "(0.070 − 0.020) × 50 = 2.5 g of the 20 g dispersed, which is 10 % of the whole."
        ),
        standard="is",
        readings={
            "air_dry_mass_g": 204,
            "water_content_pct": 2,
            "washed": True,
            "cumulative": True,
            "sieves": _rows("size_mm retained_g", (4.75, 0), (2, 2), (0.425, 10), (0.212, 20), (0.075, 40)),
            "pipette": {
                "dry_mass_g": 20,
                "specific_gravity": 2.68,
                "separation_sieve_mm": 0.075,
                "temperature_c": 27,
                "suspension_volume_cm3": 500,
                "pipette_volume_cm3": 10,
                "dispersant_g": 0.02,
                "readings": _rows(
                    "time_min bottle_g bottle_dry_g", (4, 15.2, 15.47), (44, 15.4, 15.54), (420, 15.1, 15.17)
                ),
            },
        },
        expected={"dry_mass_g": near(200, 1e-6), "fines_pct": near(80, 1e-6), "pipette.2.passing_pct": near(10, 1e-6)},
    ),
    Example(
        title="Percentages passing, typed in",
        origin="Constructed, with a point on each boundary, so that the fractions are plain differences.",
        standard="bs",
        readings={
            "sieves": _rows(
                "size_mm passing_pct",
                (125, 100), (63, 94), (20, 83), (6.3, 74), (2, 67), (0.6, 60), (0.212, 49), (0.063, 36), (0.02, 26),
                (0.006, 17), (0.002, 10),
            ),
        },
        expected={
            "cobbles_pct": near(6, 1e-9),
            "gravel_pct": near(27, 1e-9),
            "silt_pct": near(26, 1e-9),
            "clay_pct": near(10, 1e-9),
            "uniformity_coefficient": near(300, 1e-6),
        },
    ),
]
# fmt: on

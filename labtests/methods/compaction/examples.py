"""Compaction tests with known answers."""

from labtests.declaration import Example, near


def _weighed(*rows: tuple[float, float, float, float]) -> list[dict[str, float]]:
    return [dict(zip(("mould_soil_g", "tin_g", "tin_wet_g", "tin_dry_g"), row, strict=True)) for row in rows]


def _typed(*rows: tuple[float, float]) -> list[dict[str, float]]:
    return [{"water_content_pct": w, "dry_density_g_cm3": density} for w, density in rows]


EXAMPLES = [
    Example(
        title="Light compaction of a sandy clay",
        origin=(
            "Constructed to be symmetrical about its third point, which is therefore the peak. By arithmetic: w = 14 %,"
            " 2052 / 1000 / 1.14 = 1.800 g/cm³, and E = 2.5 × 9.81 × 300 × 3 × 27 / 1000 = 596 kJ/m³."
        ),
        standard="bs",
        readings={
            "mould_g": 4250,
            "mould_volume_cm3": 1000,
            "specific_gravity": 2.68,
            "points": _weighed(
                (6053.6, 21.4, 151.0, 141.4),
                (6192.5, 20.8, 142.9, 130.8),
                (6302.0, 21.1, 135.1, 121.1),
                (6297.5, 20.6, 149.3, 130.6),
                (6254.0, 21.3, 165.3, 141.3),
            ),
        },
        expected={
            "max_dry_density_g_cm3": near(1.8, 0.0005),
            "optimum_water_content_pct": near(14, 0.01),
            "air_voids_pct": near(7.64, 0.01),
            "energy_kj_m3": near(596, 0.1),
        },
    ),
    Example(
        title="Standard Proctor test",
        origin="Readings published in evanmascitti/soiltestr (MIT licence), with the peak recomputed independently.",
        standard="astm",
        readings={
            "mould_g": 1484.5,
            "mould_volume_cm3": 937.4,
            "specific_gravity": 2.71,
            "points": _weighed(
                (3325.0, 1.282, 31.61, 29.712),
                (3439.926, 1.54, 21.557, 20.04),
                (3541.0, 1.0, 39.793, 36.261),
                (3583.5, 0.282, 41.866, 37.619),
                (3534.5, 1.288, 49.359, 43.626),
            ),
        },
        expected={"max_dry_density_g_cm3": near(2.0115, 0.001), "optimum_water_content_pct": near(11.15, 0.05)},
    ),
    Example(
        title="Heavy compaction with oversize, and a point left out",
        origin=(
            "Constructed on the parabola 2.05 − 0.006 (w − 9)². By arithmetic: 1 / (0.8 / 2.05 + 0.2 / 2.6) = 2.141 g/cm³"
            " and 0.8 × 9 + 0.2 × 1.5 = 7.5 %."
        ),
        standard="is",
        readings={
            "effort": "heavy",
            "mould_size": "large",
            "specific_gravity": 2.72,
            "points": [
                *_typed((4, 1.9), (6, 1.996), (8, 2.044), (10, 2.044), (12, 1.996), (14, 1.9)),
                {"water_content_pct": 9.1, "dry_density_g_cm3": 1.97, "exclusion_reason": "The collar worked loose."},
            ],
            "oversize": {"sieve_mm": 19, "fraction_pct": 20, "bulk_specific_gravity": 2.6, "water_content_pct": 1.5},
        },
        expected={
            "max_dry_density_g_cm3": near(2.05, 0.001),
            "optimum_water_content_pct": near(9, 0.01),
            "corrected_max_dry_density_g_cm3": near(2.141, 0.001),
            "corrected_optimum_water_content_pct": near(7.5, 0.01),
        },
    ),
]

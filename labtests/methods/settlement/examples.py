"""Settlements whose answers follow by arithmetic."""

from labtests.declaration import Example, near

EXAMPLES = [
    Example(
        title="A fill on lightly overconsolidated clay, worked at mid-layer",
        origin="Constructed. By arithmetic: σ′0 = 19 × 2 + 7.19 × 2 = 52.38 kPa; 4000/2.1 × (0.05 × log(80/52.38) + 0.4 ×"
        " log(112.38/80)) = 129.97 mm; t90 = 0.848 × 2² / 1.5 yr; at 1 yr Tv = 0.375 and U = 67.9 %.",
        standard="bs",
        readings={
            "layers": [
                {"name": "Sand", "thickness_m": 2, "unit_weight_kn_m3": 19, "no_consolidation": True},
                {
                    "name": "Soft clay",
                    "thickness_m": 4,
                    "unit_weight_kn_m3": 17,
                    "void_ratio": 1.1,
                    "compression_index": 0.4,
                    "recompression_index": 0.05,
                    "preconsolidation_kpa": 80,
                },
            ],
            "water_table_m": 2,
            "pressure_kpa": 60,
            "slices": 1,
            "cv_m2_yr": 1.5,
            "time_yr": 1,
        },
        expected={
            "layers.1.effective_stress_kpa": near(52.38, 0.001),
            "primary_settlement_mm": near(129.97, 0.01),
            "t90_yr": near(2.262, 0.001),
            "degree_of_consolidation_pct": near(67.9, 0.05),
        },
    ),
    Example(
        title="A tank on clay, with immediate and secondary settlement",
        origin="Constructed. By arithmetic, with radius 5 m and depth 12 m:"
        " primary 0.2 × 100 × (12 − 13 − 25/13 + 10) = 141.5 mm,"
        " immediate 100 × 1.5 × (5 − 25/13) / 15 = 30.77 mm, secondary 12 000 / 1.9 × 0.008 × log(50/10) = 35.32 mm.",
        standard="bs",
        readings={
            "layers": [
                {
                    "name": "Firm clay",
                    "thickness_m": 12,
                    "void_ratio": 0.9,
                    "mv_m2_mn": 0.2,
                    "modulus_mpa": 15,
                    "poisson_ratio": 0.5,
                    "secondary_compression_index": 0.008,
                }
            ],
            "shape": "circle",
            "pressure_kpa": 100,
            "diameter_m": 10,
            "cv_m2_yr": 4,
            "time_yr": 50,
            "end_of_primary_yr": 10,
        },
        expected={
            "primary_settlement_mm": near(141.54, 0.3),
            "immediate_settlement_mm": near(30.77, 0.01),
            "secondary_settlement_mm": near(35.32, 0.01),
        },
    ),
    Example(
        title="Band drains under an embankment",
        origin="Constructed. By arithmetic, with Hansbo's short form: De = 1.575 m, μ = ln(23.86/2) + 3 × ln 2 − 0.75 = 3.81;"
        " at half a year Uh = 71.9 % and Uv = 9.8 %, so U = 74.7 %.",
        standard="bs",
        readings={
            "layers": [{"name": "Soft clay", "thickness_m": 10, "mv_m2_mn": 0.9}],
            "pressure_kpa": 70,
            "cv_m2_yr": 1.5,
            "drainage": "single",
            "time_yr": 0.5,
            "drains": {
                "spacing_m": 1.5,
                "diameter_mm": 66,
                "ch_m2_yr": 3,
                "smear_diameter_ratio": 2,
                "smear_permeability_ratio": 3,
            },
        },
        expected={
            "primary_settlement_mm": near(630, 0.001),
            "drain_factor": near(3.81, 0.01),
            "degree_of_consolidation_pct": near(74.7, 0.1),
        },
    ),
    Example(
        title="Normally consolidated clay, with its stresses given",
        origin="After a teaching example. By arithmetic: 6000 × 0.28 / 3.05 × log(21.6/12) = 140.61 mm.",
        standard="astm",
        readings={
            "layers": [
                {
                    "thickness_m": 6,
                    "void_ratio": 2.05,
                    "compression_index": 0.28,
                    "effective_stress_kpa": 12,
                    "stress_increase_kpa": 9.6,
                }
            ]
        },
        expected={"primary_settlement_mm": near(140.61, 0.01), "t90_yr": None},
    ),
]

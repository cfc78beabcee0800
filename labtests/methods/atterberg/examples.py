"""Worked Atterberg tests."""

from labtests.declaration import Example, near


def _tin(empty: float, wet: float, dry: float) -> dict[str, float]:
    return {"tin_g": empty, "tin_wet_g": wet, "tin_dry_g": dry}


EXAMPLES = [
    Example(
        title="A lean clay in the cup, four points",
        origin="Readings published in evanmascitti/soiltestr (MIT licence), recomputed independently.",
        standard="astm",
        readings={
            "apparatus": "casagrande",
            "liquid_limit_points": [
                {"blows": 32, **_tin(1.103, 8.497, 6.258)},
                {"blows": 21, **_tin(1.094, 9.297, 6.754)},
                {"blows": 16, **_tin(1.096, 9.946, 7.184)},
                {"blows": 20, **_tin(1.091, 8.738, 6.375)},
            ],
            "plastic_limit_tins": [_tin(1.098, 2.868, 2.628), _tin(1.083, 3.488, 3.166), _tin(1.093, 2.598, 2.402)],
        },
        expected={
            "liquid_limit_pct": near(44.193, 0.002),
            "plastic_limit_pct": near(15.373, 0.002),
            "flow_index_pct": near(6.4825, 0.002),
            "non_plastic": False,
        },
    ),
    Example(
        title="A clay of high plasticity under the 80 g cone",
        origin=(
            "Constructed. By arithmetic: 50, 53, 57 and 60 % at 16, 18, 22 and 24 mm centre on 55 % at 20 mm; PL = 24.1 %;"
            " w = 27/0.9 = 30 %, so the liquidity index is 5.9/30.9; the activity is 30.9/(36/0.9)."
        ),
        standard="bs",
        readings={
            "apparatus": "cone-80g",
            "preparation": "wet-sieved",
            "liquid_limit_points": [
                {"penetration_mm": 15.9, "second_penetration_mm": 16.1, **_tin(14.2, 35.2, 28.2)},
                {"penetration_mm": 18.2, "second_penetration_mm": 17.8, **_tin(13.85, 36.8, 28.85)},
                {"penetration_mm": 21.9, "second_penetration_mm": 22.1, **_tin(14.06, 39.18, 30.06)},
                {"penetration_mm": 24.1, "second_penetration_mm": 23.9, **_tin(14.31, 37.51, 28.81)},
            ],
            "plastic_limit_tins": [_tin(8.12, 17.42, 15.62), _tin(8.3, 20.72, 18.3)],
            "natural_water_content_pct": 27,
            "passing_425um_pct": 90,
            "clay_pct": 36,
        },
        expected={
            "liquid_limit_pct": near(55, 0.001),
            "plasticity_index_pct": near(30.9, 0.001),
            "liquidity_index": near(0.1909, 0.0001),
            "activity": near(0.7725, 0.0001),
        },
    ),
    Example(
        title="One point under the cone",
        origin="Constructed. By arithmetic: 42/(0.65 + 0.0175 × 22) = 40.580 %; PL = 21 %.",
        standard="is",
        readings={
            "apparatus": "cone-80g",
            "liquid_limit_points": [{"penetration_mm": 22, **_tin(15, 43.4, 35)}],
            "plastic_limit_tins": [_tin(10, 22.1, 20)],
        },
        expected={"liquid_limit_pct": near(40.580, 0.001), "plasticity_index_pct": near(19.580, 0.001)},
    ),
    Example(
        title="An organic silt, with its oven-dried liquid limit",
        origin="Constructed. By arithmetic: 72 × (23/25)^0.121 = 71.277 % and 71.6 × (24/25)^0.121 = 71.247 %; 48/71 = 0.676.",
        standard="astm",
        readings={
            "liquid_limit_points": [{"blows": 23, **_tin(14, 31.2, 24)}, {"blows": 24, **_tin(14.5, 31.66, 24.5)}],
            "plastic_limit_tins": [_tin(11, 19.52, 17), _tin(11.2, 18.32, 16.2)],
            "oven_dried_points": [{"blows": 25, **_tin(14, 28.8, 24)}],
        },
        expected={"liquid_limit_pct": near(71.262, 0.001), "liquid_limit_ratio": near(0.676, 0.001)},
    ),
    Example(
        title="A non-plastic silt under the 60 g cone",
        origin="Constructed. By arithmetic: 8 and 12.5 mm, and 9 and 11.11 mm, pair off about 10 mm on a log axis, at 26 %.",
        standard="bs",
        readings={
            "apparatus": "cone-60g",
            "liquid_limit_points": [
                {"penetration_mm": 8, "water_content_pct": 24.1},
                {"penetration_mm": 9, "water_content_pct": 25.2},
                {"penetration_mm": 11.11, "water_content_pct": 26.8},
                {"penetration_mm": 12.5, "water_content_pct": 27.9},
            ],
            "non_plastic": True,
        },
        expected={"liquid_limit_pct": near(26, 0.001), "plasticity_index_pct": None, "non_plastic": True},
    ),
]

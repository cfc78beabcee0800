"""Soils whose classes are known."""

from labtests.declaration import Example, near

_CURVE = ((19, 100), (4.75, 94), (2, 90), (0.425, 80), (0.075, 62), (0.063, 59), (0.05, 54), (0.01, 38), (0.002, 27))

EXAMPLES = [
    Example(
        title="A sandy clay, from its grading curve",
        origin=(
            "Constructed. By arithmetic: PI = 22 is above the A-line (16.06), GI = 27 × 0.21 + 0.01 × 47 × 12 = 11.3, "
            "and the part finer than 2 mm is 40 % sand and 30 % clay."
        ),
        standard="astm",
        readings={
            "curve": [{"size_mm": size, "passing_pct": passing} for size, passing in _CURVE],
            "liquid_limit_pct": 42,
            "plastic_limit_pct": 20,
        },
        expected={
            "uscs_symbol": "CL",
            "uscs_name": "Sandy lean clay",
            "aashto_group": "A-7-6",
            "aashto_group_index": near(11, 0),
            "is_symbol": "CI",
            "bs_symbol": "CI",
            "iso_symbol": "ClM",
            "usda_texture": "Clay loam",
        },
    ),
    Example(
        title="A non-plastic gravel, from its fractions",
        origin="Classified by a Chilean laboratory in a public report.",
        standard="astm",
        readings={
            "gravel_pct": 57,
            "sand_pct": 36,
            "fines_pct": 7,
            "passing_2mm_pct": 34,
            "passing_425um_pct": 15,
            "uniformity_coefficient": 106.72,
            "curvature_coefficient": 0.965,
            "non_plastic": True,
        },
        expected={"uscs_symbol": "GP-GM", "aashto_group": "A-1-a", "aashto_group_index": near(0, 0)},
    ),
    Example(
        title="A gravel on which USCS and IS 1498 differ",
        origin="Constructed. By arithmetic: Cc = 4/1.2 = 3.33, and PI = 6 at a liquid limit of 22 is between silt and clay.",
        standard="is",
        readings={
            "gravel_pct": 60,
            "sand_pct": 32,
            "fines_pct": 8,
            "d10_mm": 0.1,
            "d30_mm": 2,
            "d60_mm": 12,
            "liquid_limit_pct": 22,
            "plastic_limit_pct": 16,
        },
        expected={"uscs_symbol": "GP-GC", "is_symbol": "GP-GM", "aashto_group": None},
    ),
]

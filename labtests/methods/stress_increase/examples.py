"""Loads with closed-form answers."""

from labtests.declaration import Example, near

_L_SHAPE = [(0, 0), (8, 0), (8, 4), (4, 4), (4, 8), (0, 8)]

EXAMPLES = [
    Example(
        title="Under the centre of a pad footing",
        origin="Constructed. Four corners of Newmark's formula with m = 0.5 and n = 1: 4 × 0.12018 × 150 kPa.",
        standard="bs",
        readings={
            "loads": [{"shape": "rectangle", "pressure_kpa": 150, "width_m": 2, "length_m": 4}],
            "depth_m": 2,
        },
        expected={"vertical_stress_kpa": near(72.11, 0.01)},
    ),
    Example(
        title="Between two columns",
        origin="Constructed. By arithmetic: 3Qz³ / 2πR⁵ is 7.031 kPa for R² = 14 and 24.460 kPa for R² = 10.",
        standard="bs",
        readings={
            "loads": [
                {"shape": "point", "force_kn": 400, "x_m": 2, "y_m": 1},
                {"shape": "point", "force_kn": 600, "x_m": -1},
            ],
            "depth_m": 3,
        },
        expected={"vertical_stress_kpa": near(31.491, 0.001)},
    ),
    Example(
        title="An embankment, and a wall beside it",
        origin="Constructed. Osterberg's formula gives 2 × (2 × arctan 2 − π/4) / π × 95 = 86.418 kPa, and the wall"
        " 2 × 120 × 125 / (π × 250²) = 0.153 kPa.",
        standard="bs",
        readings={
            "loads": [
                {"shape": "embankment", "pressure_kpa": 95, "crest_width_m": 10, "slope_width_m": 5},
                {"shape": "line", "force_kn_m": 120, "x_m": 15},
            ],
            "depth_m": 5,
        },
        expected={"vertical_stress_kpa": near(86.571, 0.001)},
    ),
    Example(
        title="The inner corner of an L-shaped raft",
        origin="Constructed. Three corners of Newmark's formula with m = n = 1: 3 × 0.17522 × 80 kPa.",
        standard="bs",
        readings={
            "loads": [{"shape": "polygon", "pressure_kpa": 80, "corners": [{"x_m": x, "y_m": y} for x, y in _L_SHAPE]}],
            "x_m": 4,
            "y_m": 4,
            "depth_m": 4,
        },
        expected={"vertical_stress_kpa": near(42.053, 0.002)},
    ),
    Example(
        title="A ring foundation on varved clay",
        origin="Constructed. By arithmetic, with η² = 0.5: 50 × (1/√1.5 − 1/√3) = 11.957 kPa.",
        standard="is",
        readings={
            "theory": "westergaard",
            "loads": [{"shape": "ring", "pressure_kpa": 50, "diameter_m": 20, "inner_diameter_m": 10}],
            "depth_m": 10,
        },
        expected={"vertical_stress_kpa": near(11.957, 0.001)},
    ),
    Example(
        title="A footing by the 2:1 spread",
        origin="After a teaching example. By arithmetic: 180 × 2 × 4 / (5 × 7) = 41.143 kPa.",
        standard="astm",
        readings={
            "theory": "two-to-one",
            "loads": [{"shape": "rectangle", "pressure_kpa": 180, "width_m": 2, "length_m": 4}],
            "depth_m": 3,
        },
        expected={"vertical_stress_kpa": near(41.143, 0.001)},
    ),
]

"""Constructed sections that fill every limit of their sheets."""

import math

SLOPE = {
    "surface": [{"x_m": 3 * n, "y_m": 25 + n / 4 + math.sin(n) / 5} for n in range(40)],
    "layers": [
        {"base_m": 33 - 2 * n, "unit_weight_kn_m3": 19, "cohesion_kpa": 5 + n, "friction_angle_deg": 25}
        for n in range(12)
    ],
    "water_table": [{"x_m": 3 * n, "y_m": 22 + n / 5} for n in range(40)],
    "surcharges": [{"from_m": 60 + 8 * n, "to_m": 64 + 8 * n, "pressure_kpa": 20} for n in range(5)],
}
FLOW_NET = {
    "layer_thickness_m": 10,
    "base_width_m": 20,
    "base_depth_m": 1,
    "sheet_piles": [{"x_m": 0, "depth_m": 5}],
    "k_horizontal_m_s": 1e-5,
    "head_difference_m": 3,
}

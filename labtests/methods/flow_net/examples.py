"""Sections with closed-form answers. K is the complete elliptic integral, by its modulus."""

from labtests.declaration import Example, near

EXAMPLES = [
    Example(
        title="A sheet pile wall half way through a sand layer",
        origin="Closed form, with m = sin(π·d / 2T): Nf/Nd = K(√(1 − m²)) / 2K(m) = 0.5, and ie = π·H / (4·T·m·K(m)) "
        "= 0.17972. By arithmetic, ic = 10.19 / 9.81 and Fp = 5.780.",
        standard="bs",
        readings={
            "layer_thickness_m": 10,
            "k_horizontal_m_s": 2e-5,
            "k_vertical_m_s": 2e-5,
            "saturated_unit_weight_kn_m3": 20,
            "head_difference_m": 3,
            "tailwater_depth_m": 0.5,
            "sheet_piles": [{"x_m": 0, "depth_m": 5}],
        },
        expected={
            "discharge_m3_s_m": near(3e-5, 1e-7),
            "exit_gradient": near(0.17972, 0.0005),
            "piping_factor": near(5.78, 0.02),
        },
    ),
    Example(
        title="A flat weir on anisotropic soil",
        origin="Closed form, with the base shortened to B′ = 20 / √4 m and m = tanh(π·B′ / 4T): Nf/Nd = K(√(1 − m²)) / 2K(m) "
        "= 0.5332. By symmetry the mean head is H / 2, so U = 9.81 × 20 × (2 + 1) = 588.6 kN/m.",
        standard="astm",
        readings={
            "layer_thickness_m": 10,
            "k_horizontal_m_s": 4e-5,
            "k_vertical_m_s": 1e-5,
            "head_difference_m": 4,
            "tailwater_depth_m": 1,
            "base_width_m": 20,
        },
        expected={"shape_factor": near(0.5332, 0.002), "uplift_kn_m": near(588.6, 0.1), "exit_gradient": None},
    ),
    Example(
        title="A weir with a downstream cut-off on deep alluvium",
        origin="Khosla's closed form for endless depth, with λ = (1 + √(1 + (B/d)²)) / 2 = 3.0495: ie = H / (π·d·√λ) = 0.1823, "
        "φE = arccos((λ − 2) / λ) / π = 38.8 % and φD = arccos((λ − 1) / λ) / π = 26.5 %.",
        standard="is",
        readings={
            "layer_thickness_m": 200,
            "k_horizontal_m_s": 1e-4,
            "k_vertical_m_s": 1e-4,
            "saturated_unit_weight_kn_m3": 19.5,
            "head_difference_m": 4,
            "base_width_m": 20,
            "sheet_piles": [{"x_m": 20, "depth_m": 4}],
        },
        expected={
            "exit_gradient": near(0.1823, 0.001),
            "sheet_piles.0.upstream_head_pct": near(38.8, 0.2),
            "sheet_piles.0.tip_head_pct": near(26.5, 0.2),
        },
    ),
]

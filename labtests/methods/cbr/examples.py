"""CBR tests with known answers."""

from collections.abc import Sequence

from labtests.declaration import Example, near


def _rows(depths: Sequence[float], loads: Sequence[float], load_field: str = "load_n") -> list[dict[str, float]]:
    return [{"penetration_mm": depth, load_field: load} for depth, load in zip(depths, loads, strict=True)]


_HALF_MILLIMETRES = [step / 2 for step in range(16)]

EXAMPLES = [
    Example(
        title="A curve that starts concave",
        origin=(
            "Readings published in virtual-labs/exp-california-bearing-ratio-test-nitk. By arithmetic: the chord from 1.5 to"
            " 2 mm meets zero load at 0.740 mm, and the 1146.4 N at 3.240 mm is 8.53 % of 1370 kgf."
        ),
        standard="is",
        readings={
            "readings": _rows(
                (0, 0.5, 1, 1.5, 2, 2.5, 3, 4, 5, 7, 10, 12.5),
                (0, 111.7, 265.7, 444.7, 737.3, 977.9, 1112.7, 1253.2, 1370.6, 1505.4, 1582.4, 1699.8),
            )
        },
        expected={"origin_shift_mm": near(0.74, 0.001), "cbr_pct": near(8.53, 0.005)},
    ),
    Example(
        title="Both ends of a soaked clay, on a proving ring",
        origin=(
            "Constructed. By arithmetic: the top gives 660 / 13 200 = 5.0 % at 2.5 mm and the bottom 1080 / 20 000 = 5.4 % at"
            " 5 mm, with a mean of 5.2 %. The swell is 1.905 / 127 = 1.5 %, and 4771 / 2305 / 1.15 = 1.800 g/cm³."
        ),
        standard="bs",
        readings={
            "preparation": "light",
            "surcharge_kg": 4,
            "soaked": True,
            "mould_g": 6200,
            "mould_volume_cm3": 2305,
            "mould_soil_g": 10_971,
            "tins": [{"tin_g": 20, "tin_wet_g": 135, "tin_dry_g": 120}],
            "max_dry_density_g_cm3": 1.84,
            "height_mm": 127,
            "swell": [{"time_h": 24 * day, "dial_mm": dial} for day, dial in enumerate((2, 3.1, 3.6, 3.83, 3.905))],
            "gauges": {"ring_factor_n_div": 4},
            "readings": _rows(
                _HALF_MILLIMETRES,
                (0, 52, 90, 120, 145, 165, 182, 197, 210, 221, 231, 240, 248, 255, 261, 266),
                "load_div",
            ),
            "bottom_readings": _rows(
                _HALF_MILLIMETRES,
                (0, 46, 84, 117, 146, 172, 196, 218, 237, 254, 270, 284, 296, 307, 317, 326),
                "load_div",
            ),
            "top_water_content_pct": 19.2,
            "bottom_water_content_pct": 17.8,
        },
        expected={"cbr_pct": near(5.2, 0.001), "swell_pct": near(1.5, 0.001), "dry_density_g_cm3": near(1.8, 0.0005)},
    ),
    Example(
        title="A gravel whose deeper ratio a retest confirmed",
        origin="Constructed. By arithmetic: 5338 N is 400 psi, or 40 %, at 0.1 in, and 9008 N is 675 psi, or 45 %, at 0.2 in.",
        standard="astm",
        readings={
            "preparation": "heavy",
            "surcharge_kg": 4.54,
            "confirmed_by_retest": True,
            "readings": _rows(
                (0, 0.635, 1.27, 1.905, 2.54, 3.175, 3.81, 4.445, 5.08, 7.62, 10.16, 12.7),
                (0, 1520, 2900, 4170, 5338, 6400, 7360, 8230, 9008, 11_400, 13_050, 14_200),
            ),
        },
        expected={"cbr_shallow_pct": near(40, 0.01), "cbr_pct": near(45, 0.01), "origin_shift_mm": near(0, 0)},
    ),
]

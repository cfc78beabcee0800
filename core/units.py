"""The size of every unit that Soillab converts, from the exact definitions in NIST SP 811."""

import math

_INCH, _FOOT, _POUND, _GRAVITY = 0.0254, 0.3048, 0.45359237, 9.80665
_LBF = _POUND * _GRAVITY
_YEAR = 365.25 * 86_400

# Sizes compare only within a dimension.
SIZES: dict[str, dict[str, float]] = {
    "length": {"µm": 1e-6, "mm": 1e-3, "cm": 0.01, "m": 1, "in": _INCH, "ft": _FOOT},
    "area": {"mm²": 1e-6, "cm²": 1e-4, "m²": 1, "in²": _INCH**2, "ft²": _FOOT**2},
    "volume": {"mm³": 1e-9, "cm³": 1e-6, "l": 1e-3, "m³": 1, "in³": _INCH**3, "ft³": _FOOT**3},
    "mass": {"g": 1e-3, "kg": 1, "lb": _POUND},
    "time": {"ms": 1e-3, "s": 1, "min": 60, "h": 3600, "days": 86_400},
    "angle": {"°": 1, "rad": 180 / math.pi},
    "ratio": {"%": 1, "fraction": 100},
    "force": {"N": 1, "daN": 10, "kN": 1000, "kgf": _GRAVITY, "tf": 1000 * _GRAVITY, "lbf": _LBF, "kip": 1000 * _LBF},
    "force per length": {"kN/m": 1, "tf/m": _GRAVITY, "kip/ft": _LBF / _FOOT},
    "torque": {"N·m": 1, "N·mm": 1e-3, "kgf·cm": _GRAVITY / 100, "lbf·in": _LBF * _INCH},
    "stress": {
        "Pa": 1, "kPa": 1000, "MPa": 1e6, "GPa": 1e9, "bar": 1e5, "kg/cm²": _GRAVITY * 1e4,
        "psi": _LBF / _INCH**2, "ksi": 1000 * _LBF / _INCH**2,
        "psf": _LBF / _FOOT**2, "ksf": 1000 * _LBF / _FOOT**2, "tsf": 2000 * _LBF / _FOOT**2,
    },
    "compressibility": {"m²/MN": 1, "m²/kN": 1000, "cm²/kg": 100 / _GRAVITY, "ft²/ton": 500 * _FOOT**2 / _LBF},
    "density": {"g/cm³": 1000, "kg/m³": 1, "pcf": _POUND / _FOOT**3},
    "energy per volume": {"kJ/m³": 1, "kgf·cm/cm³": _GRAVITY * 10, "ft·lbf/ft³": _LBF / _FOOT**2 / 1000},
    "speed": {"m/s": 1, "cm/s": 0.01, "mm/s": 1e-3, "m/day": 1 / 86_400},
    "area per time": {
        "m²/yr": 1, "m²/day": 365.25, "m²/s": _YEAR, "cm²/s": _YEAR / 1e4, "mm²/s": _YEAR / 1e6,
        "cm²/min": _YEAR / 6e5, "mm²/min": _YEAR / 6e7,
    },
}  # fmt: skip


def factor(given: str, wanted: str) -> float:
    """How many of `wanted` make one of `given`. Raises ValueError unless both are units of one dimension."""
    for sizes in SIZES.values():
        if given in sizes and wanted in sizes:
            return sizes[given] / sizes[wanted]
    raise ValueError(f"“{given}” cannot be converted to “{wanted}”.")

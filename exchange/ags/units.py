"""Numbers and units as AGS files spell them."""

import math
import re
import unicodedata
from decimal import Decimal
from functools import lru_cache

from analysis.water import GRAVITY_M_S2
from core import units
from core.numbers import parse_number

# The units that are converted, each with its other spellings.
_SPELLINGS = {
    "m": "metres mbgl mod maod", "cm": "", "mm": "", "µm": "um", "ft": "feet", "in": "",
    # "kN/m" and "Mg/m" have lost a superscript on their way through plain ASCII.
    "kPa": "kn/m2 kn/m", "Pa": "", "MPa": "mn/m2 n/mm2", "GPa": "", "bar": "", "kg/cm²": "kgf/cm2",
    "psi": "", "psf": "", "ksf": "", "tsf": "", "g/cm³": "mg/m3 mg/m g/cc t/m3 kn/m3", "kg/m³": "", "pcf": "lb/ft3",
    "m²/MN": "1/mpa mpa-1", "m²/kN": "1/kpa kpa-1", "m²/yr": "m2/year m2/y m2/a", "m²/day": "", "m²/s": "",
    "cm²/s": "", "mm²/s": "", "cm²/min": "", "mm²/min": "", "m/s": "m/sec ms-1", "cm/s": "", "mm/s": "", "m/day": "",
    "°": "deg degree degrees", "rad": "", "%": "percent",
}  # fmt: skip
# A unit weight given for a density is in Mg/m3 times gravity.
_WEIGHTS = {"kn/m3": GRAVITY_M_S2}
# How Soillab's field names end, and AGS's name for that unit.
_ENDINGS = {
    "_pct": "%",
    "_kpa": "kPa",
    "_mpa": "MPa",
    "_g_cm3": "Mg/m3",
    "_m2_mn": "m2/MN",
    "_m2_yr": "m2/yr",
    "_m_s": "m/s",
    "_mm": "mm",
    "_m": "m",
    "_kg": "kg",
    "_c": "DegC",
    "_deg": "deg",
}
_PLAIN = re.compile(r"[+-]?(\d{1,15}\.?\d*|\.\d+)([eE][+-]?0*\d{1,2})?", re.ASCII)
_THOUSANDS_OR_DECIMALS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


def number(text: str) -> float | None:
    """None for anything but a number, and for `1,250`, which could be either of two."""
    if _PLAIN.fullmatch(text):
        return float(text)
    value = None if not text or _THOUSANDS_OR_DECIMALS.fullmatch(text) else parse_number(text)
    return value if value is not None and math.isfinite(value) else None


@lru_cache(maxsize=1000)
def unit_of(field: str) -> str:
    return next((unit for ending, unit in _ENDINGS.items() if field.endswith(ending)), "")


def _plain(unit: str) -> str:
    return re.sub(r"[\s^]", "", unicodedata.normalize("NFKC", unit)).lower().strip("-.")


_SYMBOLS = {_plain(one): symbol for symbol, others in _SPELLINGS.items() for one in (symbol, *others.split())}


@lru_cache(maxsize=1000)
def factor(given: str, wanted: str) -> float | None:
    """What turns a value in one unit into the other. No unit means the one wanted; an unknown one gives None."""
    given, wanted = _plain(given), _plain(wanted)
    if not given or not wanted or given == wanted:
        return 1
    try:
        return units.factor(_SYMBOLS[given], _SYMBOLS[wanted]) / _WEIGHTS.get(given, 1) * _WEIGHTS.get(wanted, 1)
    except (KeyError, ValueError):
        return None


def scaled(text: str, by: float) -> str:
    """A value in another unit, with any `<` or `#` before it. Text that is no number stays as it is."""
    digits = text.lstrip("<>=#~ ")
    value = number(digits)
    if by == 1 or value is None:
        return text
    return f"{text.removesuffix(digits)}{Decimal(f'{value * by:.7g}'):f}"


def last_place(text: str) -> float:
    """The size of the last digit written: 0.01 for "2.60"."""
    digits = text.lstrip("<>=#~ ").replace(",", ".")
    return 10.0 ** int(Decimal(digits).as_tuple().exponent) if _PLAIN.fullmatch(digits) else 1

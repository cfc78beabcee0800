"""Units. A value is stored in the unit that ends its field's name, and shown in the project's system."""

import re
from dataclasses import dataclass, field
from functools import cache

from analysis.rounding import denoise
from core.numbers import parse_number
from core.units import factor

SI, US, KGF = "si", "us", "kgf"


@dataclass(frozen=True)
class Unit:
    """A unit on a page. `factor` is how many of it make one stored unit."""

    symbol: str
    factor: float = 1.0

    def shown(self, stored: float) -> float:
        return stored * self.factor

    def stored(self, shown: float) -> float:
        return shown if self.factor == 1 else float(f"{shown / self.factor:.15g}")

    def write(self, stored: float) -> str:
        """A reading as it stands in its cell: in full if it needs no conversion, else to six figures."""
        return f"{stored:.15g}" if self.factor == 1 else f"{float(f'{self.shown(stored):.6g}'):.15g}"

    def read(self, typed: str) -> float | None:
        """The stored value of what was typed, or None if it is no number."""
        number = parse_number(typed)
        return None if number is None else self.stored(number)


# ASTM E11 designations, by opening in mm.
US_SIEVES = {
    125: "5 in", 100: "4 in", 75: "3 in", 63: "2 1/2 in", 50: "2 in", 37.5: "1 1/2 in", 25: "1 in", 19: "3/4 in",
    16: "5/8 in", 12.5: "1/2 in", 9.5: "3/8 in", 6.3: "1/4 in", 4.75: "No. 4", 4: "No. 5", 3.35: "No. 6", 2.8: "No. 7",
    2.36: "No. 8", 2: "No. 10", 1.7: "No. 12", 1.4: "No. 14", 1.18: "No. 16", 1: "No. 18", 0.85: "No. 20",
    0.71: "No. 25", 0.6: "No. 30", 0.5: "No. 35", 0.425: "No. 40", 0.355: "No. 45", 0.3: "No. 50", 0.25: "No. 60",
    0.212: "No. 70", 0.18: "No. 80", 0.15: "No. 100", 0.125: "No. 120", 0.106: "No. 140", 0.09: "No. 170",
    0.075: "No. 200", 0.063: "No. 230", 0.053: "No. 270", 0.045: "No. 325", 0.038: "No. 400",
}  # fmt: skip

# The nominal openings in mm of the coarse sieves, by their size in inches. They are not exact conversions.
_BY_INCHES: dict[float, float] = {
    6: 150, 5: 125, 4: 100, 3.5: 90, 3: 75, 2.5: 63, 2: 50, 1.75: 45, 1.5: 37.5, 1.25: 31.5, 1: 25, 0.875: 22.4,
    0.75: 19, 0.625: 16, 0.5: 12.5, 0.4375: 11.2, 0.375: 9.5, 0.3125: 8, 0.25: 6.3, 0.187: 4.75,
}  # fmt: skip


def _inch_size(number: float) -> float:
    """The size in inches that a number is, perhaps rounded as 0.38 is. Zero if no sieve has it."""
    return next((size for size in _BY_INCHES if abs(number - size) < 0.006), 0)


def _sieve_key(name: str) -> str:
    return re.sub(r"[\s-]|(?<=[a-z])\.", "", name.lower().replace("#", "no").replace('"', "in"))


class SieveNumber(Unit):
    """Sieves by their US names. Any other opening is written in mm."""

    _openings = {_sieve_key(name): float(size) for size, name in US_SIEVES.items()}

    def write(self, stored: float) -> str:
        return US_SIEVES.get(denoise(stored), f"{stored:.6g} mm")

    def read(self, typed: str) -> float | None:
        key = _sieve_key(typed)
        if key in self._openings:
            return self._openings[key]
        if inches := re.fullmatch(r'(.*?)\s*(?:in\.?|")', typed.lower()):
            size = parse_number(inches[1])
            return None if size is None else _BY_INCHES.get(_inch_size(size), denoise(size * factor("in", "mm")))
        return None if self.meanings(typed) else parse_number(typed.lower().removesuffix("mm"))

    @classmethod
    def meanings(cls, typed: str) -> list[str]:
        """The sieves that a bare number may stand for, as "4" for No. 4, 4 in or 4 mm. None if it is plainly in mm."""
        number = parse_number(typed)
        if number is None:
            return [f"{typed} in"] if "/" in typed and f"{_sieve_key(typed)}in" in cls._openings else []
        names = [f"No. {number:g}"] * (f"no{number:g}" in cls._openings) + [f"{number:g} in"] * bool(_inch_size(number))
        return [*names, f"{number:g} mm"] if names else []


@dataclass(frozen=True)
class StoredUnit:
    """A unit, the size beyond which a value in it is absurd, and what other systems show instead."""

    symbol: str
    absurd: float
    others: dict[str, Unit] = field(default_factory=dict)


def _converted(symbol: str, absurd: float, us: str, kgf: str = "", per: str = "") -> StoredUnit:
    """A stored_unit that other systems show in other units. `per` ends each symbol and is not converted."""
    others = {system: Unit(one + per, factor(symbol, one)) for system, one in ((US, us), (KGF, kgf)) if one}
    return StoredUnit(symbol + per, absurd, others)


# These, and the factors for mm² and cm², are composed so as to keep their last bit: it decides how a tie prints.
_PCF = Unit("pcf", factor("kPa", "psf") * factor("ft", "m"))
_KG_CM2 = Unit("kg/cm²", 0.1 / factor("kgf", "N"))

STORED_UNITS = {
    "": StoredUnit("", 1e9),
    "pct": StoredUnit("%", 1e6),
    "deg": StoredUnit("°", 360),
    "c": StoredUnit("°C", 1000),
    "g": StoredUnit("g", 1e7),
    "kg": _converted("kg", 1e6, "lb"),
    "mm": _converted("mm", 1e6, "in"),
    "m": _converted("m", 1e7, "ft"),
    "mm2": StoredUnit("mm²", 1e9, {US: Unit("in²", factor("in", "mm") ** -2)}),
    "cm2": StoredUnit("cm²", 1e7, {US: Unit("in²", 1 / factor("in²", "cm²"))}),
    "m2": _converted("m²", 1e10, "ft²"),
    "cm3": StoredUnit("cm³", 1e8),
    "s": StoredUnit("s", 1e9),
    "min": StoredUnit("min", 1e8),
    "h": StoredUnit("h", 1e6),
    "days": StoredUnit("days", 1e7),
    "yr": StoredUnit("yr", 1e6),
    "g_cm3": _converted("g/cm³", 25, "pcf"),
    "kn_m3": StoredUnit("kN/m³", 250, {US: _PCF, KGF: Unit("t/m³", factor("kN", "tf"))}),
    "kpa": StoredUnit("kPa", 1e7, {US: Unit("psi", factor("kPa", "psi")), KGF: _KG_CM2}),
    "mpa": _converted("MPa", 1e6, "ksi", "kg/cm²"),
    "n": _converted("N", 1e8, "lbf", "kgf"),
    "kn": _converted("kN", 1e9, "kip", "tf"),
    "kn_m": _converted("kN/m", 1e8, "kip/ft", "tf/m"),
    "n_m": _converted("N·m", 1e6, "lbf·in", "kgf·cm"),
    "n_m_deg": _converted("N·m", 1e4, "lbf·in", "kgf·cm", per="/°"),
    "kj_m3": _converted("kJ/m³", 1e7, "ft·lbf/ft³", "kgf·cm/cm³"),
    "m_s": _converted("m/s", 100, "cm/s", "cm/s"),
    "mm_min": _converted("mm", 1e5, "in", per="/min"),
    "m2_s": _converted("m²", 1e4, "ft²", per="/s"),
    "m2_yr": _converted("m²", 1e9, "ft²", per="/yr"),
    "m2_mn": _converted("m²/MN", 1e5, "ft²/ton", "cm²/kg"),
    "m3_s": _converted("m³", 1e4, "ft³", per="/s"),
    "m3_s_m": StoredUnit("m³/s per m", 1e4, {US: Unit("ft³/s per ft", factor("m²", "ft²"))}),
    "div": StoredUnit("div", 1e7),
    "n_div": _converted("N", 1e5, "lbf", "kgf", per="/div"),
    "mm_div": _converted("mm", 100, "in", per="/div"),
}

# Where US benches use another unit than the usual one, a field names it as `customary`.
CUSTOMARY = {
    "lb": Unit("lb", factor("g", "lb")),
    "ft3": Unit("ft³", factor("cm³", "ft³")),
    "psf": Unit("psf", factor("kPa", "psf")),
    "tsf": Unit("tsf", factor("kPa", "tsf")),
    "mm": Unit("mm"),
    "sieve": SieveNumber(""),
}


@cache
def stored_unit_of(name: str) -> StoredUnit:
    """The unit that the longest known ending of a field's name stands for."""
    words = name.split("_")
    endings = ("_".join(words[start:]) for start in range(len(words)))
    return next((STORED_UNITS[ending] for ending in endings if ending in STORED_UNITS), STORED_UNITS[""])


@cache
def unit_of(name: str, system: str = SI, customary: str = "") -> Unit:
    """The unit in which a system shows the field `name`. A bare ending such as "kpa" will do for a name."""
    if system == US and customary:
        return CUSTOMARY[customary]
    stored_unit = stored_unit_of(name)
    return stored_unit.others.get(system, Unit(stored_unit.symbol))


def with_unit(text: str, unit: Unit) -> str:
    return f"{text}{unit.symbol}" if unit.symbol in ("", "°") else f"{text} {unit.symbol}"


def stem_of(name: str) -> str:
    """The name without the unit that ends it."""
    return min((name.removesuffix(f"_{ending}") for ending in STORED_UNITS), key=len)

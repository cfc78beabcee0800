"""Units as headings spell them, and which of them a column may be in."""

import re
import unicodedata
from typing import NamedTuple

from core.tables.cells import is_missing
from core.units import factor


class Scale(NamedTuple):
    """What turns a value into the unit that is wanted."""

    factor: float = 1
    offset: float = 0


# The units that a column may be in, as they are offered. Not every known unit: a heading's word could pass for one.
_OFFERED = (
    "µm mm cm m in ft", "mm² cm² m² in² ft²", "mm³ cm³ l m³ in³ ft³", "g kg lb", "N daN kN kgf tf lbf kip",
    "Pa kPa MPa bar kg/cm² psi psf ksf tsf", "ms s min h days", "g/cm³ kg/m³ pcf", "m/s cm/s mm/s m/day",
    "N·m N·mm kgf·cm lbf·in", "% fraction",
)  # fmt: skip
_SPELLINGS = {
    "µm": "um micron microns", "mm": "millimetres millimeters", "m": "metres meters mbgl mod maod mad",
    "in": "inch inches", "ft": "feet foot", "cm³": "cc ml", "l": "litres liters", "g": "gm gr grams", "lb": "lbs",
    "N": "newtons", "kip": "kips", "kPa": "kn/m2", "MPa": "n/mm2 mn/m2", "kg/cm²": "kgf/cm2 ksc", "psf": "lb/ft2",
    "psi": "lb/in2", "s": "sec secs second seconds", "min": "mins minute minutes", "h": "hr hrs hour hours",
    "days": "day", "g/cm³": "mg/m3 g/cc g/ml t/m3", "pcf": "lb/ft3", "N·m": "nm", "%": "pct percent",
    "fraction": "mm/mm in/in", "°C": "c degc oc celsius", "°F": "f degf", "°": "deg degrees",
    "div": "divs division divisions", "kN/m³": "", "V": "volts", "mV": "", "mV/V": "", "hh:mm:ss": "h:mm:ss hms",
}  # fmt: skip
# Balances and proving rings are often marked with a mass where a force is meant.
_AS_FORCE = {"kg": "kgf", "lb": "lbf"}


def _key(spelling: str) -> str:
    plain = unicodedata.normalize("NFKC", spelling).casefold()
    return re.sub(r"[\s^.·*()\[\]]", "", plain).replace("_", "/")


_SYMBOLS = {_key(symbol): symbol for symbol in (*" ".join(_OFFERED).split(), *_SPELLINGS)} | {
    _key(spelling): symbol for symbol, spellings in _SPELLINGS.items() for spelling in spellings.split()
}


def is_unit(text: str) -> bool:
    return _key(text) in _SYMBOLS


def among(spelling: str, symbols: dict[str, Scale]) -> str | None:
    """Which of these units is meant, if any."""
    symbol = _SYMBOLS.get(_key(spelling), spelling)
    return next((one for one in symbols if _key(one) in (_key(symbol), _key(_AS_FORCE.get(symbol, symbol)))), None)


def convertible_to(symbol: str) -> dict[str, Scale]:
    if symbol == "°C":
        return {"°C": Scale(), "°F": Scale(5 / 9, -160 / 9)}
    offered = next((units for units in map(str.split, _OFFERED) if symbol in units), [])
    return {one: Scale(factor(one, symbol)) for one in offered} or {symbol: Scale()}


def split_heading(heading: str) -> tuple[str, str]:
    """The name and the unit in "Load (kN)", "Load [kN] ch 2", "load_kN", "Load, kN" or "Load / kN"."""
    brackets = list(re.finditer(r"[(\[{]([^()\[\]{}]{1,30})[)\]}]", heading))
    if found := next((one for one in brackets if is_unit(one[1])), None):
        return f"{heading[: found.start()]} {heading[found.end() :]}".strip(), found[1].strip()
    if brackets and brackets[-1].start() and not is_missing(inside := brackets[-1][1].strip()):
        return heading[: brackets[-1].start()].strip(), inside
    for gap in re.finditer(r"[\s_,/.-]+|(?=%$)|(?<=[a-z]{3})(?=(?:KN|Kn|kN|Mm|Kpa|KPa|kPa|MPa)$)", heading):
        ending = heading[gap.end() :]
        # The end of "mm/min" is not a time.
        if gap.start() and (is_unit(ending) or all(map(is_unit, re.split("[/_]", ending)))):
            return heading[: gap.start()].removesuffix(" in"), ending
    return heading, ""

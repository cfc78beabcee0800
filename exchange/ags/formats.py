"""AGS data types: writing a number as one, and finding one that a column's values truly have."""

import math
import re
from collections.abc import Collection
from datetime import datetime, time
from decimal import ROUND_HALF_UP, Decimal

from analysis.rounding import round_to_figures, round_to_step

_PRECISION = re.compile(r"(\d{1,2})(DP|SF|SCI)")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?", re.ASCII)
_PATTERNS = {"U": _NUMBER.pattern, "YN": "[YNyn]", "DMS": r"-?\d+:[0-5]\d:[0-5]\d\.?\d*"}
_ELAPSED = {"hh:mm": r"\d{2,}:[0-5]\d", "hh:mm:ss": r"\d+:[0-5]\d:[0-5]\d", "mm:ss": r"[0-5]\d:[0-5]\d"}
_DATE_FORMATS = (
    "yyyy-mm-dd",
    "yyyy-mm-ddThh:mm",
    "yyyy-mm-ddThh:mm:ss",
    "yyyy-mm-ddThh:mm:ss.sss",
    "hh:mm",
    "hh:mm:ss",
)
_PRECISION_NAMES = {"DP": "decimal places", "SF": "significant figures", "SCI": "decimal places and an exponent"}
_NAMES = {
    "ID": "An identifier",
    "PA": "A code that ABBR explains",
    "PT": "A type that TYPE explains",
    "PU": "A unit that UNIT explains",
    "X": "Any text",
    "XN": "A number, or text in its place",
    "MC": "A water content",
    "U": "A number of any precision",
    "T": "A length of time",
    "DT": "A date or a time of day, as its unit shows",
    "YN": "Y for yes, N for no",
    "DMS": "An angle as degrees:minutes:seconds",
}


def describe(data_type: str) -> str:
    found = _PRECISION.fullmatch(data_type)
    return f"A number with {found[1]} {_PRECISION_NAMES[found[2]]}" if found else _NAMES[data_type]


def write_number(value: float, data_type: str) -> str:
    """Rounded as the type asks: 9.96 as 2SF is 10, not 10.0."""
    found = _PRECISION.fullmatch(data_type)
    if not found:
        return f"{Decimal(f'{value:.12g}'):f}"
    digits = int(found[1])
    if found[2] == "DP":
        return f"{round_to_step(value, f'1e-{digits}', ROUND_HALF_UP):f}"
    if found[2] == "SF":
        return f"{round_to_figures(value, digits, ROUND_HALF_UP):f}"
    return f"{float(round_to_figures(value, digits + 1, ROUND_HALF_UP)):.{digits}E}"


def write_exactly(value: float, data_type: str) -> str:
    """As the type asks, unless that would drop a digit that somebody typed."""
    text = write_number(value, data_type)
    return text if math.isclose(float(text), value, rel_tol=1e-12) else write_number(value, "U")


def fitting(values: Collection[str], wanted: str, unit: str) -> tuple[str, str]:
    """The type and unit to declare. Values are never bent to a type: it is the type that gives way."""
    if wanted == "DT":
        units = [unit] * (unit in _DATE_FORMATS) + list(_DATE_FORMATS)
        return next((("DT", form) for form in units if all(_is_date(value, form) for value in values)), ("X", unit))
    if wanted and _all_fit(values, wanted, unit):
        return wanted, unit
    if not values or not (wanted in ("", "U") or _PRECISION.fullmatch(wanted)):
        return "X", unit
    if not _all_fit(values, "U", unit):
        return "XN" if wanted else "X", unit
    mantissa, _, exponent = next(iter(values)).upper().partition("E")
    places = f"{len(mantissa.partition('.')[2])}{'SCI' if exponent else 'DP'}"
    return next((kind for kind in (places, "2SF", "3SF") if _all_fit(values, kind, unit)), "U"), unit


def _all_fit(values: Collection[str], data_type: str, unit: str) -> bool:
    if found := _PRECISION.fullmatch(data_type):
        digits = int(found[1])
        if found[2] == "SF":
            return 0 < digits < 12 and all(_has_figures(value, data_type) for value in values)
        decimals = rf"\.\d{{{digits}}}"
        pattern = rf"-?\d{decimals}[eE][+-]?\d+" if found[2] == "SCI" else rf"-?\d+{decimals if digits else ''}"
    elif data_type == "T":
        pattern = _ELAPSED.get(unit, "")
    elif data_type in _PATTERNS:
        pattern = _PATTERNS[data_type]
    else:
        return data_type in _NAMES
    return all(map(re.compile(pattern, re.ASCII).fullmatch, values))


def _has_figures(text: str, data_type: str) -> bool:
    return (
        bool(_NUMBER.fullmatch(text))
        and len(text) < 16
        and (not float(text) or write_number(float(text), data_type) == text)
    )


def _is_date(text: str, form: str) -> bool:
    if not re.fullmatch(re.sub("[ymdhs]", "[0-9]", re.escape(form)), text):
        return False
    try:
        # Years outside this span are placeholders, which other software cannot hold as dates.
        return bool(time.fromisoformat(text)) if form[0] == "h" else 1700 < datetime.fromisoformat(text).year < 2200
    except ValueError:
        return False

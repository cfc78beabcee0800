"""A grid's readings as the fields that a file's columns can fill, and what benches and loggers call them."""

from collections.abc import Mapping

from core.errors import Invalid
from core.tables.mapping import NUMBERED, Target
from core.tables.units import Scale, convertible_to
from labtests import symbols
from labtests.declaration.readings import Reading
from labtests.units import CUSTOMARY, stem_of, stored_unit_of

# Starts the key of a reading that stands beside the grid, such as a mould's mass repeated on every row of a file.
BESIDE = "../"
# A column whose heading has one of these may divide a file among several tests or grids.
SET_WORDS = {"sample", "specimen", "borehole", "test", "stage", "increment", "step"}

_SAME = {
    "": "mass weight wt value",
    "tin": "can container dish pan",
    "mould": "mold cylinder",
    "dry": "od dried",
    "wet": "moist",
    "soil": "sample",
    "no": "number num nr id",
    "blows": "blow",
    "time": "elapsed duration timestamp clock datetime",
    "temperature": "temp",
    "volume": "vol",
    "water": "moisture",
    "load": "force",
    "displacement": "disp displ deformation travel",
    "deviator": "deviatoric",
    "passing": "finer",
    "horizontal": "horiz hor",
    "vertical": "vert",
}
SYNONYMS = {word: same for same, spellings in _SAME.items() for word in spellings.split()}
_ALSO_CALLED = {
    "blows": ["blow count", "no of blows"],
    "tin_g": ["tare", "tin tare", "empty tin"],
    "mould_g": ["empty mould"],
    "mould_soil_g": ["filled mould", "mould and wet soil"],
    "water_content_pct": ["moisture", "mc", "wc"],
    "specific_gravity": ["gs"],
    "size_mm": ["sieve size", "sieve no", "aperture", "opening", "particle size"],
    "passing_pct": ["percent passing"],
    "stress_kpa": ["effective vertical stress", "applied stress", "pressure"],
    "void_ratio": ["e"],
    "strain_pct": ["axial strain"],
    "displacement_mm": ["axial displacement", "horizontal displacement", "shear displacement"],
    "settlement_mm": ["vertical displacement", "displacement", "compression"],
    "penetration_mm": ["displacement"],
    "gauge_mm": ["dial", "dial gauge", "dial reading", "gauge reading"],
    "gauge_div": ["dial", "dial gauge", "dial reading", "gauge reading"],
    "load_n": ["load cell", "horizontal load"],
    "pore_pressure_kpa": ["pwp", "pore water pressure"],
    "time_min": ["date time"],
}


def grid_at(fields: Mapping[str, Reading], path: str) -> tuple[Reading, Mapping[str, Reading]]:
    """The grid at a path such as `specimens.0.readings`, and the readings that it stands among."""
    keys = path.split(".")
    while reading := fields.get(keys.pop(0)):
        if not keys:
            if reading.kind == "grid":
                return reading, fields
            break
        if reading.kind == "grid":
            index = keys.pop(0)
            if not keys or index not in map(str, range(min(reading.max_rows, 1000))):
                break
        fields = reading.children
    raise Invalid([{"field": "grid", "message": f"This sheet has no grid at “{path[:100]}”."}])


def columns_of(grid: Reading) -> list[Reading]:
    return [one for one in grid.children.values() if _is_plain(one)]


def _is_plain(reading: Reading) -> bool:
    return reading.kind in ("number", "text", "choice", "flag") and not reading.adjusts


def targets_of(grid: Reading, beside: Mapping[str, Reading], units: str) -> list[Target]:
    singles = [one for one in beside.values() if _is_plain(one) and one.kind == "number"]
    return [_target(one, units, False) for one in columns_of(grid)] + [_target(one, units, True) for one in singles]


def _target(reading: Reading, units: str, single: bool) -> Target:
    label, shown = symbols.plain(reading.label), reading.unit(units)
    is_sieve = reading.customary == "sieve"
    scales = _scales(reading) if reading.kind == "number" else {}
    usual = shown.symbol or reading.unit().symbol
    # "Tin no." is called `tin`, which as a heading means its mass just as often.
    names = [label, *_ALSO_CALLED.get(reading.name, []), *([stem_of(reading.name)] if reading.kind != "text" else [])]
    return Target(
        key=BESIDE * single + reading.name,
        label=label + (f" ({usual})" if usual else "") + (", for all rows" if single else ""),
        names=names,
        kind="number" if reading.kind == "number" else "text" if reading.kind == "text" else "choice",
        units=scales | {NUMBERED: Scale()} if is_sieve else scales,
        usual_unit=usual,
        options={key: symbols.plain(text) for key, text in reading.options.items()},
        by_name=CUSTOMARY["sieve"].read if is_sieve else None,
        single=single,
    )


def _scales(reading: Reading) -> dict[str, Scale]:
    stored_unit = stored_unit_of(reading.name)
    if not stored_unit.symbol:
        return {}
    others = [*stored_unit.others.values(), *([CUSTOMARY[reading.customary]] if reading.customary else [])]
    scales = convertible_to(stored_unit.symbol)
    return scales | {unit.symbol: Scale(1 / unit.factor) for unit in others if unit.symbol not in ("", *scales)}

"""Typed numbers that can be read two ways, such as `1,250`, and whether the cells around them settle it.

One that they do not settle is kept as text. That is an error, so nothing is calculated from it or submitted with it.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from core.numbers import decimal_mark, parse_number, two_meanings
from labtests.declaration.readings import Reading, reading_at
from labtests.declaration.walking import column_of
from labtests.units import CUSTOMARY, SieveNumber, with_unit


@dataclass
class _Neighbours:
    """The sizes and decimal marks of numbers that can be read only one way."""

    sizes: list[float] = field(default_factory=list)
    marks: set[str] = field(default_factory=set)


def doubted(fields: Mapping[str, Reading], cells: Mapping[str, str], units: str, certain: Collection[str]) -> set[str]:
    """The paths of the cells to ask about. Those that are `certain` were written by Soillab, and not by a person."""
    unclear = {path: both for path, text in cells.items() if (both := two_meanings(text)) and path not in certain}
    if not unclear:
        return set()
    numbers = {path: one for path in cells if (one := reading_at(fields, path)) and one.kind in ("number", "pair")}
    by_column: dict[str, _Neighbours] = defaultdict(_Neighbours)
    by_unit: dict[str, _Neighbours] = defaultdict(_Neighbours)
    for path, reading in numbers.items():
        if path not in unclear and (number := parse_number(cells[path])):
            for group in (by_column[column_of(path)], by_unit[reading.unit(units).symbol]):
                group.sizes.append(abs(number))
                group.marks.add(decimal_mark(cells[path]))
    # Soillab writes points, so a decimal comma anywhere is the person's own habit, and a point need not be.
    uses_commas = any("," in column.marks for column in by_column.values())

    def is_doubted(path: str) -> bool:
        reading, unit = numbers[path], numbers[path].unit(units)
        small, large = (float(text.replace(",", ".").replace("−", "-")) for text in unclear[path])
        mark, column = "," if "," in cells[path] else ".", by_column[column_of(path)]
        low, high = reading.usual or reading.limits
        if not reading.limits[0] <= unit.stored(large) <= reading.limits[1]:
            return False
        if mark == "," and uses_commas and "." not in column.marks:
            return False
        if mark == "." and uses_commas:
            return True
        if reading.usual and (fits := low <= unit.stored(small) <= high) != (low <= unit.stored(large) <= high):
            return not fits
        near = column if column.sizes or not unit.symbol else by_unit[unit.symbol]
        if not near.sizes or near.marks - {""} == {mark} or "," in near.marks:
            return False
        return abs(small) <= max(near.sizes) / 10 or (near is column and abs(small) < min(near.sizes) / 2)

    return {path for path in unclear if path in numbers and is_doubted(path)}


def meanings(reading: Reading, text: str, units: str) -> list[dict[str, str]]:
    """What the text in a cell may stand for: each `label` as it is offered, with the `text` that says only that."""
    if reading.kind not in ("number", "pair"):
        return []
    unit, sieve = reading.unit(units), CUSTOMARY["sieve"]
    if reading.customary == "sieve" and (names := SieveNumber.meanings(text)):
        return [{"label": name, "text": unit.write(sieve.read(name) or 0)} for name in names]
    return [
        {"label": with_unit(f"{parse_number(one):g}", unit), "text": one} for one in reversed(two_meanings(text) or ())
    ]

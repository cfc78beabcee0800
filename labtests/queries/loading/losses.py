"""What a sheet would lose if other readings took the place of its own, in sentences."""

import math
from collections.abc import Iterator, Mapping
from itertools import zip_longest
from typing import Any

from labtests import symbols
from labtests.declaration.paths import join
from labtests.declaration.readings import Reading, describe
from labtests.models import LabTest, Sheet
from labtests.models.series import is_reference, with_rows
from labtests.queries.cells import value_in_words
from labtests.queries.equipment import filled


def lost_by_loading(sheet: Sheet, readings: Any) -> list[str]:
    if isinstance(sheet, LabTest):  # a tare that the file leaves out comes back from the register
        readings = filled(sheet, readings, sheet.tested_on)
    return losses(sheet, sheet.current_readings, readings)


def losses(sheet: Sheet, before: Any, after: Any) -> list[str]:
    """What `before` holds and `after` does not: a sentence to each single reading, and to each grid at any depth."""
    fields = sheet.declaration.reading_fields
    return [f"{describe(fields, path)}: {loss}." for path, loss in _in_part(sheet, fields, before, after, "")]


def _in_part(
    sheet: Sheet, fields: Mapping[str, Reading], before: Any, after: Any, at: str
) -> Iterator[tuple[str, str]]:
    for name, reading in fields.items():
        path, old, new = join(at, name), _part(before).get(name), _part(after).get(name)
        if not _is_lost(reading, old, new):
            continue
        if reading.kind == "grid":
            yield from _in_grid(sheet, reading, _rows(old), _rows(new), path)
        elif reading.kind == "group":
            yield from _in_part(sheet, reading.children, old, new, path)
        else:
            was, now = (_in_words(sheet, reading, path, value) for value in (old, new))
            yield path, f"{was} is removed" if new is None else f"{was} becomes {now}"


def _in_grid(sheet: Sheet, grid: Reading, before: list[Any], after: list[Any], at: str) -> Iterator[tuple[str, str]]:
    if any(before == list(rows) for rows in grid.presets.values()):  # set out, with nothing read yet
        return
    nested = {name: one for name, one in grid.children.items() if one.children}
    columns = [one for one in grid.children.values() if not one.children]
    told = []
    if removed := sum(map(bool, before[len(after) :])):
        told.append(f"{_count(removed)} {'is' if removed == 1 else 'are'} removed")
    for column in columns:
        pairs = ((old.get(column.name), new.get(column.name)) for old, new in zip(before, after, strict=False))
        instead = [new for old, new in pairs if _is_lost(column, old, new)]
        emptied = instead.count(None)
        for verb, count in (("emptied", emptied), ("overwritten", len(instead) - emptied)):
            if count:
                told.append(f"“{symbols.plain(column.label)}” is {verb} in {_count(count)}")
    if told:
        yield at, "; ".join(told)
    if nested:
        for index, (old, new) in enumerate(zip_longest(before, after)):
            yield from _in_part(sheet, nested, old, new, join(at, index))


def _is_lost(reading: Reading, old: Any, new: Any) -> bool:
    if old in (None, "", new) or (new is None and old == reading.default):
        return False
    # A number that went out to a workbook in other units comes back with other last digits.
    return not (isinstance(old, int | float) and isinstance(new, int | float) and math.isclose(old, new))


def _in_words(sheet: Sheet, reading: Reading, path: str, value: Any) -> str:
    if reading.kind == "choice" and isinstance(value, str):
        return f"“{symbols.plain(reading.options.get(value, value))}”"
    if isinstance(value, bool):
        return "“yes”" if value else "“no”"
    if isinstance(value, list | dict):
        return "what is entered"
    return f"“{value}”" if isinstance(value, str) else value_in_words(sheet, path, value)


def _part(value: Any) -> dict[str, Any]:
    """A draft's readings may be of any shape."""
    return value if isinstance(value, dict) else {}


def _rows(value: Any) -> list[dict[str, Any]]:
    rows = with_rows(value) if is_reference(value) else value
    return [_part(row) for row in rows] if isinstance(rows, list) else []


def _count(rows: int) -> str:
    return f"{rows:,} row{'s' * (rows != 1)}"

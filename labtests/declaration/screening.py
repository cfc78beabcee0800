"""Checking raw readings, cell by cell, against their declaration."""

import difflib
import math
from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np

from core.numbers import parse_number, two_meanings
from labtests.declaration.logged import Columns, as_model, columns_of
from labtests.declaration.notes import Problem, SheetWarning
from labtests.declaration.paths import join, leaves
from labtests.declaration.readings import MAX_TEXT_LENGTH, Reading, Readings, describe
from labtests.units import SI, SieveNumber, with_unit

# Dividing by anything smaller overflows, and no instrument reads it.
SMALLEST_READING = 1e-20
LARGEST_READING = 1e15
SHORT_GRID = 50

# The choices and flags in force, by name.
Choices = Mapping[str, Any]


class Screening:
    """Sorts what was typed into `sound` readings and what is wrong with the rest.

    `errors` are cells that a draft may hold, and are left out of `sound`. `faults` are what no sheet can hold: unknown
    fields and wrong shapes.
    """

    def __init__(self, fields: Mapping[str, Reading], raw: Any, units: str = SI) -> None:
        self._fields, self._units = fields, units
        self.errors: list[Problem] = []
        self.faults: list[Problem] = []
        self.warnings: list[SheetWarning] = []
        self.adjusted: dict[str, str] = {}
        self._holds_columns = False
        self.sound = self._part(fields, raw, "", {})

    def as_model(self, model: type[Readings]) -> Readings:
        return as_model(model, self.sound) if self._holds_columns else model.model_validate(self.sound)

    def _say(self, path: str, message: str) -> Problem:
        return Problem(field=path, message=f"{describe(self._fields, path) or 'Readings'}: {message}")

    def _part(self, fields: Mapping[str, Reading], raw: Any, at: str, above: Choices) -> dict[str, Any]:
        if raw is None:
            return {}
        if not isinstance(raw, dict):
            self.faults.append(self._say(at, "expected an object with named fields."))
            return {}
        sound = {}
        scope = choices_in_force(fields, raw, above)
        for name, value in raw.items():
            reading = fields.get(name)
            if reading is None:
                self.faults.append(_unknown(fields, at, name))
            elif value is not None and value != "":
                low, high = _beyond_remark(reading)
                if type(value) is float and low <= value <= high and (not reading.when or applies(reading, scope)):
                    sound[name] = value
                elif (checked := self._field(reading, value, join(at, name), scope)) is not None:
                    sound[name] = checked
        return sound

    def _field(self, reading: Reading, value: Any, path: str, scope: Choices) -> Any:
        warnings_before = len(self.warnings)
        checked: Any
        if reading.kind == "group":
            checked = self._part(reading.children, value, path, scope)
        elif reading.kind == "grid":
            checked = self._grid(reading, value, path, scope)
        elif reading.kind == "pair":
            checked = self._pair(reading, value, path)
        else:
            checked = self._cell(reading, value, path)
        if reading.when and not applies(reading, scope):
            del self.warnings[warnings_before:]
            if has_entry(reading, checked):
                unused = self._say(path, "does not apply to the options chosen, so it is not used.")
                self.warnings.append(SheetWarning(code="not-used", **unused))
            return None
        if reading.adjusts and has_entry(reading, checked):
            self.adjusted[path] = reading.adjusts
        return checked

    def _grid(self, reading: Reading, value: Any, path: str, scope: Choices) -> list[Any] | Columns | None:
        if not isinstance(value, list | Columns):
            self.faults.append(self._say(path, "expected a list of rows."))
        elif len(value) > reading.max_rows:
            self.faults.append(self._say(path, f"{len(value):,} rows are too many. The limit is {reading.max_rows:,}."))
        else:
            return self._rows(reading.children, value, path, scope)
        return None

    def _rows(
        self, fields: Mapping[str, Reading], rows: list[Any] | Columns, path: str, scope: Choices
    ) -> list[Any] | Columns:
        if isinstance(rows, Columns):
            if _call_for_no_remark(fields, rows, scope):
                self._holds_columns = True
                return rows
            rows = rows.rows()
        elif len(rows) > SHORT_GRID and (columns := columns_of(rows)) and _call_for_no_remark(fields, columns, scope):
            return [dict(row) for row in rows]
        return [self._part(fields, row, f"{path}.{index}", scope) for index, row in enumerate(rows)]

    def _pair(self, reading: Reading, value: Any, path: str) -> list[Any] | None:
        if not isinstance(value, list) or len(value) != 2:
            self.faults.append(self._say(path, "expected a list of two numbers."))
            return None
        ends = [None if end in (None, "") else self._cell(reading, end, join(path, i)) for i, end in enumerate(value)]
        return None if ends == [None, None] else ends

    def _cell(self, reading: Reading, value: Any, path: str) -> Any:
        if isinstance(value, dict | list):
            self.faults.append(self._say(path, "expected a single value."))
        elif isinstance(value, str) and not _storable(value):
            self.faults.append(self._say(path, f"expected plain text of at most {MAX_TEXT_LENGTH} characters."))
        elif isinstance(value, float) and not math.isfinite(value):
            self.faults.append(self._say(path, "expected a finite number."))
        elif complaint := self._complaint(reading, value):
            self.errors.append(self._say(path, complaint))
        elif reading.kind in ("number", "pair"):
            if reading.usual and not reading.usual[0] <= value <= reading.usual[1]:
                low, high = (self._show(reading, limit) for limit in reading.usual)
                unusual = self._say(path, f"{self._show(reading, value)} is outside the usual {low} to {high}.")
                self.warnings.append(SheetWarning(code="outside-range", **unusual))
            return float(value)
        else:
            return value
        return None

    def _complaint(self, reading: Reading, value: Any) -> str:
        if reading.kind == "flag":
            return "" if isinstance(value, bool) else "must be true or false."
        if reading.kind == "text":
            return "" if isinstance(value, str) else "must be text."
        if reading.kind == "choice":
            return "" if value in reading.options else f"“{value}” is not one of {', '.join(reading.options)}."
        is_us_sieve = isinstance(reading.unit(self._units), SieveNumber)
        if isinstance(value, str) and is_us_sieve and (sieves := SieveNumber.meanings(value)):
            return f"“{value}” is ambiguous. Write it as {' or '.join(sieves)}."
        if isinstance(value, str) and (number := parse_number(value)) is not None:
            if both := two_meanings(value):
                return f"“{value}” could be {both[1]} or {number:g}. Say which number it is."
            return f"“{value}” is text. Send it as a number."
        if isinstance(value, str | bool):
            return f"“{value}” is not a number."
        return self._impossibility(reading, value)

    def _impossibility(self, reading: Reading, value: float) -> str:
        low, high = reading.limits
        if abs(value) > LARGEST_READING:
            return "that number is far too large."
        if reading.positive and value <= 0:
            return "must be greater than zero."
        if value < 0 and low == 0:
            return "cannot be negative."
        if not low <= value <= high:
            side, limit = ("less", low) if value < low else ("more", high)
            return (
                f"{self._show(reading, value)} is not possible. It cannot be {side} than {self._show(reading, limit)}."
            )
        if 0 < abs(value) < SMALLEST_READING:
            return "that number is far too small."
        return "must be a whole number." if reading.whole and value != int(value) else ""

    def _show(self, reading: Reading, value: float) -> str:
        unit = reading.unit(self._units)
        return with_unit(unit.write(value), unit)


@cache
def _beyond_remark(reading: Reading) -> tuple[float, float]:
    """Positive numbers between these two pass every check, and so are spared them. Most cells hold one."""
    if reading.kind != "number" or reading.whole or reading.adjusts:
        return math.inf, -math.inf
    lows, highs = zip(reading.limits, reading.usual or reading.limits, (SMALLEST_READING, LARGEST_READING), strict=True)
    return max(lows), min(highs)


def _call_for_no_remark(fields: Mapping[str, Reading], columns: Columns, choices: Choices) -> bool:
    """For a logger's rows this is far quicker than asking each cell."""
    for name, column in columns.values.items():
        reading = fields.get(name)
        if not reading or reading.kind != "number" or reading.whole or reading.adjusts or not applies(reading, choices):
            return False
        least, most = np.nanmin(column), np.nanmax(column)
        if not all(low <= least and most <= high for low, high in (reading.limits, reading.usual or reading.limits)):
            return False
        if (reading.positive and least <= 0) or ((column != 0) & (abs(column) < SMALLEST_READING)).any():
            return False
    return True


def choices_in_force(fields: Mapping[str, Reading], values: Mapping[str, Any], above: Choices) -> Choices:
    """The choices and flags that a `when` hint in this part of the sheet can see."""
    here = {
        name: reading.default if values.get(name) in (None, "") else values[name]
        for name, reading in fields.items()
        if reading.kind in ("choice", "flag")
    }
    return {**above, **here} if here else above


def applies(reading: Reading, choices: Choices) -> bool:
    return all(choices.get(name) in allowed for name, allowed in reading.when.items())


def has_entry(reading: Reading, value: Any) -> bool:
    """True if the value holds more than defaults and prefilled cells."""
    if reading.kind == "grid" and isinstance(value, list):
        return any(row_has_entry(reading.children, row) for row in value)
    if reading.kind == "group":
        return row_has_entry(reading.children, value)
    return not reading.planned and any(leaf not in (None, "", reading.default) for _, leaf in leaves(value))


def row_has_entry(fields: Mapping[str, Reading], row: Any) -> bool:
    return isinstance(row, dict) and any(has_entry(fields[name], row[name]) for name in row if name in fields)


def _storable(value: str) -> bool:
    # PostgreSQL refuses NULs and lone surrogates in JSON.
    return len(value) <= MAX_TEXT_LENGTH and not any(char == "\0" or "\ud800" <= char <= "\udfff" for char in value)


def _unknown(fields: Mapping[str, Reading], at: str, name: str) -> Problem:
    name = name[:100].encode(errors="replace").decode()
    close = difflib.get_close_matches(name, list(fields), n=1)
    hint = f"Did you mean “{close[0]}”?" if close else f"The fields here are {', '.join(fields)}."
    return Problem(field=join(at, name), message=f"“{name}” is not a known field. {hint}")

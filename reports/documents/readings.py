"""A sheet's readings with their derived values, from its method's declaration. Only what was used is printed."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from core.numbers import parse_number
from labtests import symbols
from labtests.declaration.paths import is_within, join
from labtests.declaration.readings import Reading, lower_first
from labtests.declaration.results import Result
from labtests.declaration.screening import Choices, applies, choices_in_force, has_entry, row_has_entry
from labtests.declaration.sizes import LONGEST_INLINE_GRID
from labtests.models import Sheet, State
from labtests.pages.worksheet.layout import derived_columns
from labtests.queries import display, series
from labtests.queries.provenance import source_lines
from labtests.units import SieveNumber, Unit
from reports.documents.blocks import Block, measure, share_of, styled, typed, values
from reports.documents.tables import ROW_NUMBER, Column, Table, lay_out

# A grid that a logger may fill is summarised once it is longer than this.
LONGEST_SERIES = 60
_SERIES_ROWS_SHOWN = 24
_MOST_TRANSPOSED = 8


def write_numbers(column: Sequence[Any], unit: Unit) -> list[str]:
    """A column of readings, all to the same decimals: as many as were typed, within six figures of the largest."""
    numbers = [unit.shown(value) for value in column if _is_number(value)]
    sizes = [math.floor(math.log10(abs(number))) for number in numbers if number] or [0]
    if isinstance(unit, SieveNumber):
        write = unit.write
    elif max(sizes) < -4 or max(sizes) > 8 or min(sizes) < -7:

        def write(stored: float) -> str:
            return symbols.powers_of_ten(np.format_float_scientific(unit.shown(stored), precision=5, trim="-"))
    else:
        most = max(0, (6 if unit.factor == 1 else 4) - max(sizes), 2 - min(sizes))
        decimals = max((len(f"{number:.{most}f}".partition(".")[2].rstrip("0")) for number in numbers), default=0)

        def write(stored: float) -> str:
            text = f"{unit.shown(stored):z.{decimals}f}"
            # Beside a clay particle of 0.00155 mm, a sieve of 125.00000 mm would look absurd.
            return re.sub(r"(\.\d{3}\d*?)0+$", r"\1", text) if max(sizes) - min(sizes) > 3 else text

    return [
        write(value).replace("-", "−") if _is_number(value) else "" if value is None else typed(value)
        for value in column
    ]


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e300


def write_reading(reading: Reading, column: Sequence[Any], units: str) -> list[str]:
    if reading.kind == "number":
        return write_numbers(column, reading.unit(units))
    if reading.kind == "pair":
        ends = (write_numbers(pair, reading.unit(units)) if isinstance(pair, list) else [] for pair in column)
        return [" to ".join(end or "automatic" for end in pair) for pair in ends]
    if reading.kind == "flag":
        return ["Yes" if value else "" for value in column]
    return ["" if value is None else reading.options.get(str(value)) or typed(value) for value in column]


def name_of(field: Reading | Result) -> str:
    return f"{field.label}, {field.symbol}" if field.symbol and field.symbol != field.label else field.label


def column_heading(field: Reading | Result, units: str) -> str:
    """The label, and below it the symbol and the unit."""
    unit = field.unit(units).symbol
    below = " ".join(filter(None, [field.symbol if field.symbol != field.label else "", unit and f"({unit})"]))
    return f"{field.label}\n{below}".strip()


def reading_blocks(sheet: Sheet, width: float) -> tuple[list[Block], list[Block]]:
    """The readings, and apart from them the grids within grids, such as each increment's time readings."""
    printer = _Printer(sheet, width)
    fields = sheet.declaration.reading_fields
    printer.part(fields, series.expand(sheet, sheet.current_readings), "", "", {})
    longest = max((measure(f"{name}  {value} {unit}") for name, value, unit in printer.values), default=0)
    across = 3 if len(printer.values) > 4 and longest + 25 < share_of(width, 3) else 2
    entries = [(styled(name, "quiet"), styled(value), unit) for name, value, unit in printer.values]
    loose = [values(entries, width, across)] if entries else []
    return loose + lay_out(printer.tables, width), lay_out(printer.inner_tables, width)


class _Printer:
    def __init__(self, sheet: Sheet, width: float) -> None:
        self.sheet, self.units, self.width = sheet, sheet.units, width
        # Another laboratory did not choose Soillab's defaults.
        self.is_own = getattr(sheet, "state", "") != State.EXTERNAL
        self.derived_cells = display.derived_cells(sheet)
        self.derived_columns = derived_columns(sheet.declaration.result_fields, "")
        self.marks = {line.path: line.mark for line in source_lines(sheet)}
        self.values: list[tuple[str, str, str]] = []
        self.tables: list[Table] = []
        self.inner_tables: list[Table] = []

    def part(self, fields: Mapping[str, Reading], part: Any, at: str, name: str, above: Choices) -> None:
        scope = choices_in_force(fields, part, above)
        used = _used(fields, part, scope, self.is_own)
        labels = [fields[key].label for key in used]
        section = ""
        for reading in fields.values():
            section = reading.section or section
            if reading.name not in used:
                continue
            value, path = used[reading.name], join(at, reading.name)
            if reading.kind == "group":
                self.part(reading.children, value, path, _within(name, reading.label), scope)
            elif reading.kind == "grid":
                self.grid(reading, value, path, _within(name, reading.label), scope, self.tables)
            else:
                text = write_reading(reading, [value], self.units)[0]
                place = name or (section if labels.count(reading.label) > 1 else "")
                mark = f" ({self.marks[path]})" if path in self.marks else ""
                self.values.append((_within(place, name_of(reading)) + mark, text, reading.unit(self.units).symbol))

    def grid(self, grid: Reading, stored: list[Any], path: str, title: str, above: Choices, into: list[Table]) -> None:
        indices = [
            index
            for index, row in enumerate(stored)
            if row_has_entry(grid.children, row) or self._has_derived(path, index)
        ]
        note = ""
        if grid.max_rows > LONGEST_INLINE_GRID and len(indices) > LONGEST_SERIES:
            total, indices = len(indices), _telling_rows(stored, indices)
            note = (
                f"{len(indices)} of {total:,} readings, with the highest of each column. The laboratory holds them all."
            )
        if not indices:
            return
        scopes = [choices_in_force(grid.children, stored[index], above) for index in indices]
        rows = [
            _used(grid.children, stored[index], scope, self.is_own)
            for index, scope in zip(indices, scopes, strict=True)
        ]
        lines = self._lines(list(self._entered(grid, rows)), list(self._derived(path, indices)))
        numbers = [str(index + 1) for index in indices]
        # Warnings name a row by its number. A logger's rows are better known by their first column.
        named = [] if into is self.inner_tables and grid.max_rows > LONGEST_INLINE_GRID else numbers
        table = Table(title, [Column(ROW_NUMBER, named, numeric=False)] * bool(named) + lines, note=note)
        if len(rows) <= _MOST_TRANSPOSED and (grid.transposed or table.width > self.width):
            names = Column(
                grid.row, [line.heading.replace("\n(", " (").replace("\n", ", ") for line in lines], numeric=False
            )
            turned = [Column(no, [line.cells[i] for line in lines], aligned=False) for i, no in enumerate(numbers)]
            table = Table(title, [names, *turned])
        if lines:
            into.append(table)
        for name, inner in grid.children.items():
            for index, row, scope in zip(indices, rows, scopes, strict=True):
                if not inner.children or name not in row:
                    continue
                value, at = row[name], join(path, index, name)
                inner_title = _within(f"{grid.row} {index + 1}", inner.label)
                if inner.kind == "grid":
                    self.grid(inner, value, at, inner_title, scope, self.inner_tables)
                else:
                    self.part(inner.children, value, at, inner_title, scope)

    def _lines(self, entered: list[tuple[Reading, list[str]]], derived: list[tuple[Result, list[str]]]) -> list[Column]:
        """A quantity that is both entered and derived gets one column, unless the two differ."""
        columns = {
            one.name: Column(column_heading(one, self.units), cells, one.kind == "number") for one, cells in entered
        }
        for declared, cells in derived:
            heading, twin = column_heading(declared, self.units), columns.get(declared.name)
            if twin and all(map(_agree, twin.cells, cells)):
                if any(other and not own for own, other in zip(twin.cells, cells, strict=True)):
                    columns[declared.name] = Column(heading, cells, twin.numeric)
                continue
            if twin and twin.heading == heading:
                heading = heading.replace(declared.label, f"{declared.label}, as used", 1)
            columns[f"derived {declared.name}"] = Column(heading, cells, bool(declared.precision))
        return list(columns.values())

    def _entered(self, grid: Reading, rows: list[dict[str, Any]]) -> Iterator[tuple[Reading, list[str]]]:
        for name, reading in grid.children.items():
            if not reading.children and any(name in row for row in rows):
                yield reading, write_reading(reading, [row.get(name) for row in rows], self.units)

    def _columns_of(self, path: str) -> list[Result]:
        return self.derived_columns.get(".".join(key for key in path.split(".") if not key.isdecimal()), [])

    def _has_derived(self, path: str, index: int) -> bool:
        return any((join(path, index), declared.name) in self.derived_cells for declared in self._columns_of(path))

    def _derived(self, path: str, indices: list[int]) -> Iterator[tuple[Result, list[str]]]:
        rows = [join(path, index) for index in indices]
        adjusted = [row for row in rows if any(is_within(at, row) for at in self.sheet.current.adjustments)]
        for declared in self._columns_of(path):
            cells = [self.derived_cells.get((row, declared.name), "") for row in rows]
            for row in adjusted:
                if cells[rows.index(row)] and display.construction_status(self.sheet, declared, row) == "adjusted":
                    cells[rows.index(row)] += "^adj^"
            if any(cells):
                yield declared, cells


def _agree(entered: str, derived: str) -> bool:
    """True if the derived value only repeats what was entered, rounded or not."""
    own, other = parse_number(entered), parse_number(derived)
    if own is None or other is None:
        return entered in ("", derived)
    return bool(abs(own - other) <= 0.51 * 10 ** -len(derived.partition(".")[2]))


def _within(place: str, label: str) -> str:
    return label if label.startswith(place) else f"{place}: {lower_first(label)}"


def _used(
    fields: Mapping[str, Reading], part: Mapping[str, Any], scope: Choices, with_defaults: bool
) -> dict[str, Any]:
    """What was entered and applies, with the defaults that played a part. Adjustments are told elsewhere."""
    used = {}
    for name, reading in fields.items():
        value = part.get(name)
        if reading.adjusts or not applies(reading, scope):
            continue
        if reading.children:
            if value and has_entry(reading, value):
                used[name] = value
        elif (
            value is not None
            and value != ""
            and value is not False
            and not (with_defaults and value == reading.default)
        ):
            used[name] = value
        elif with_defaults and reading.default and _default_plays_a_part(reading, fields, part):
            used[name] = reading.default
    return used


def _default_plays_a_part(reading: Reading, fields: Mapping[str, Reading], part: Mapping[str, Any]) -> bool:
    """A default in an optional part of the sheet, such as a membrane's modulus, counts only if that part is filled in."""
    companions = [one for one in fields.values() if reading.extra and one.extra == reading.extra and not one.default]
    return not companions or any(part.get(one.name) not in (None, "", False) for one in companions)


def _telling_rows(rows: list[Any], indices: list[int]) -> list[int]:
    """Evenly spaced rows, with the ends and the row at which each column peaks."""
    kept = {indices[round(at)] for at in np.linspace(0, len(indices) - 1, _SERIES_ROWS_SHOWN).tolist()}
    for name in {name for index in kept for name in rows[index]}:
        numbers = [(value, -index) for index in indices if isinstance(value := rows[index].get(name), int | float)]
        kept |= {-max(numbers)[1]} if numbers else set()
    return sorted(kept)

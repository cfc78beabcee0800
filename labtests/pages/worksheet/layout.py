"""The parts of a worksheet, ready for its templates."""

import json
from collections import ChainMap
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from labtests import symbols
from labtests.declaration.method import AnyMethod
from labtests.declaration.paths import join, look_up
from labtests.declaration.readings import Reading, describe, lower_first
from labtests.declaration.results import Result
from labtests.models.series import is_reference
from labtests.queries.cells import first_preset, to_cells, write_cell
from labtests.units import US

ADJUSTMENTS = "Adjust constructions"


@dataclass(frozen=True)
class Input:
    reading: Reading
    path: str
    text: str
    default: str
    keypad: str
    label: str  # in full, for those who cannot see the grid around it
    when: str  # JSON: for the path of each choice, the values under which this applies


@dataclass(frozen=True)
class Field:
    """A reading outside a grid, or one cell of a grid. A pair has two inputs."""

    reading: Reading
    unit: str
    extra: str
    inputs: list[Input]


@dataclass(frozen=True)
class Row:
    path: str
    number: str
    cells: list[Field]
    # What does not fit in a line of the grid, such as an increment's time readings.
    details: list["Section"]


@dataclass(frozen=True)
class Grid:
    reading: Reading
    path: str
    # Stands for the row's index in `blank_row`, which the page copies when it needs another.
    placeholder: str
    blank_row: Row
    rows: list[Row]
    derived: list[tuple[Result, str]]  # each with its unit
    presets: dict[str, str]  # JSON: the cells of each, by path within the grid
    late_preset: str  # the one that fills it when it comes into view, if a new sheet keeps it hidden
    series: str
    series_rows: int


@dataclass
class Section:
    title: str
    help: str = ""
    extra: str = ""
    when: str = ""
    fields: list[Field] = field(default_factory=list)
    grid: Grid | None = None
    sections: list["Section"] = field(default_factory=list)


class Layout:
    def __init__(self, method: AnyMethod, readings: Any, standard: str, units: str) -> None:
        self._method, self._readings, self._standard, self._units = method, readings, standard, units
        self._cells = to_cells(method.reading_fields, readings, units)
        self._derived = derived_columns(method.result_fields, "")
        self.extras: list[str] = []
        self.sections = self._sections(method.reading_fields, "", ChainMap())
        self.extras.sort(key=lambda extra: extra == ADJUSTMENTS)

    def _sections(self, fields: Mapping[str, Reading], at: str, above: ChainMap[str, str]) -> list[Section]:
        choices = _with_choices(above, fields, at)
        sections: list[Section] = []
        adjustments = Section("Adjusted constructions", help="Leave a value blank to have it found automatically.")
        heading = ""
        for reading in fields.values():
            path = join(at, reading.name)
            if reading.children:
                section = Section(reading.label, reading.help, self._extra(reading), _when(reading, choices))
                if reading.kind == "grid":
                    section.grid = self._grid(reading, path, choices)
                else:
                    section.sections = self._sections(reading.children, path, choices)
                sections.append(section)
                heading = ""
            elif reading.adjusts:
                adjustments.fields.append(self._field(reading, path, choices))
            else:
                heading = reading.section or heading
                if reading.section or not sections or not sections[-1].fields:
                    sections.append(Section(heading))
                sections[-1].fields.append(self._field(reading, path, choices))
        return [*sections, adjustments] if adjustments.fields else sections

    def _extra(self, reading: Reading) -> str:
        extra = ADJUSTMENTS if reading.adjusts else reading.extra
        if extra and extra not in self.extras:
            self.extras.append(extra)
        return extra

    def _field(self, reading: Reading, path: str, choices: ChainMap[str, str], row: str = "") -> Field:
        unit = reading.unit(self._units).symbol
        name = symbols.plain(reading.label)
        label = (f"{row}, {lower_first(name)}" if row else name) + (f" ({unit})" if unit else "")
        ends = {join(path, 0): ", from", join(path, 1): ", to"} if reading.kind == "pair" else {path: ""}
        when = _when(reading, choices)
        default = write_cell(reading, reading.default, self._units)
        # A tablet's decimal keypad cannot type "No. 200" or "2e-5".
        needs_letters = reading.customary == "sieve" and self._units == US
        keypad = "text" if needs_letters or reading.name.endswith("_m_s") else "decimal"
        inputs = [
            Input(reading, at, self._cells.get(at, ""), default, keypad, label + end, when) for at, end in ends.items()
        ]
        return Field(reading, unit, self._extra(reading), inputs)

    def _grid(self, reading: Reading, path: str, choices: ChainMap[str, str]) -> Grid:
        stored: Any = look_up(self._readings, path) or []
        is_series = is_reference(stored)
        count = 0 if is_series else min(max(len(stored), reading.start_rows), reading.max_rows)
        depth = sum(1 for key in path.split(".") if key.isdecimal() or key.startswith("["))
        placeholder = f"[{depth}]"
        column = ".".join(key for key in path.split(".") if key.isidentifier())
        starts_hidden = bool(reading.extra or reading.when or "." in path)
        return Grid(
            reading=reading,
            path=path,
            placeholder=placeholder,
            blank_row=self._row(reading, join(path, placeholder), f"[{depth}+1]", choices),
            rows=[self._row(reading, join(path, index), str(index + 1), choices) for index in range(count)],
            derived=[(one, one.unit(self._units).symbol) for one in self._derived.get(column, []) if not one.apart],
            presets={
                name: json.dumps([to_cells(reading.children, row, self._units) for row in rows])
                for name, rows in reading.presets.items()
            },
            late_preset=first_preset(reading, self._standard, self._units) if starts_hidden else "",
            series=self._cells.get(path, ""),
            series_rows=stored["rows"] if is_series else 0,
        )

    def _row(self, grid: Reading, path: str, number: str, above: ChainMap[str, str]) -> Row:
        choices = _with_choices(above, grid.children, path)
        apart = {name: child for name, child in grid.children.items() if child.children or child.adjusts}
        name = f"{grid.row} {number}"
        if "[" not in path:
            name = describe(self._method.reading_fields, path)
        cells = [
            self._field(child, join(path, child.name), choices, name)
            for child in grid.children.values()
            if child.name not in apart
        ]
        return Row(path, number, cells, self._sections(apart, path, choices))


def _with_choices(above: ChainMap[str, str], fields: Mapping[str, Reading], at: str) -> ChainMap[str, str]:
    return above.new_child({name: join(at, name) for name, one in fields.items() if one.kind in ("choice", "flag")})


def _when(reading: Reading, choices: Mapping[str, str]) -> str:
    return json.dumps({choices[name]: list(allowed) for name, allowed in reading.when.items()}) if reading.when else ""


def derived_columns(fields: Mapping[str, Result], at: str) -> dict[str, list[Result]]:
    """The derived columns of each grid, by the grid's path without its row numbers."""
    found: dict[str, list[Result]] = {}
    for declared in fields.values():
        if declared.kind == "rows":
            grid = join(at, declared.of)
            found.setdefault(grid, []).extend(one for one in declared.children.values() if one.kind == "value")
            found |= derived_columns(declared.children, grid)
    return found

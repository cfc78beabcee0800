"""The readings in a filled-in workbook."""

import re
from typing import Any

from openpyxl.utils import get_column_letter

from core.tables.cells import Exact, Row, is_missing
from core.tables.files import read_sheets
from core.tables.mapping import read_option
from core.tables.questions import Questions, Unreadable
from exchange.spreadsheets.template_layout import MARK, ROW_NUMBER, Slot, Tab, slots, tabs
from labtests import symbols
from labtests.declaration.method import AnyMethod
from labtests.declaration.paths import join
from labtests.methods import all_methods
from labtests.queries.cells import TICKED, from_cells
from projects.models import Project

_DOWNLOAD = "Download a new one from the worksheet."


def read_template(method: AnyMethod, data: bytes) -> dict[str, Any]:
    """A cell that is not what its reading needs comes back as text, for the worksheet to point out."""
    sheets = read_sheets(data, Questions())
    units = _units(method, sheets)
    grids = {tab.key: tab for tab in tabs(method.reading_fields)}
    cells: dict[str, str] = {}
    seen = set()
    for name, rows in sheets.items():
        keyed = (i for i, row in enumerate(rows[:20]) if row.cells[0] == MARK or _tab_key(row) in grids)
        if (start := next(keyed, None)) is None:
            if any(isinstance(cell, Exact) for row in rows for cell in row.cells):
                raise Unreadable(f"The tab “{name}” is not part of the workbook as it was given. Delete or hide it.")
            continue
        key = _tab_key(rows[start]) or MARK
        if key in seen:
            raise Unreadable(f"The tab “{name}” is a copy of another. Keep one of them.")
        seen.add(key)
        if key == MARK:
            cells |= _singles(method, rows[start + 2 :], units)
        else:
            cells |= _grid(name, grids[key], rows[start:], units)
    return from_cells(method.reading_fields, cells, units, {})


def _tab_key(row: Row) -> str:
    path, colon, _ = next(filter(None, row.cells)).partition(":")
    return path if colon else ""


def _units(method: AnyMethod, sheets: dict[str, list[Row]]) -> str:
    marks = (row for rows in sheets.values() for row in rows[:20] if row.cells[0] == MARK)
    if (mark := next(marks, None)) is None:
        raise Unreadable(
            f"This is not one of Soillab's workbooks. {_DOWNLOAD} For any other file, use a grid's own button."
        )
    if mark.at(1) != method.key:
        other = all_methods().get(mark.at(1))
        raise Unreadable(f"This workbook is for {other.title if other else 'another method'}, not {method.title}.")
    if mark.at(2) not in Project.Units.values or mark.at(3) != str(method.schema_version):
        raise Unreadable(f"This workbook is from another version of the sheet. {_DOWNLOAD}")
    return mark.at(2)


def _singles(method: AnyMethod, rows: list[Row], units: str) -> dict[str, str]:
    known = {slot.key: slot for slot in slots(method.reading_fields)}
    cells = {}
    for row in rows:
        if row.at(1):
            slot = known.pop(row.at(3), None)
            if slot is None:
                raise Unreadable(f"Row {row.line} of the first tab has a value, but is not a row that it came with.")
            _require_unit(slot, row.at(0), units)
            cells[slot.key] = _text(slot, row.at(1), units)
    return cells


def _grid(name: str, tab: Tab, rows: list[Row], units: str) -> dict[str, str]:
    known = {slot.key: slot for slot in slots(tab.grid.children)}
    keys = [cell.partition(":")[2] for cell in rows[0].cells]
    body = rows[2:]
    columns = {}
    for index in {index for row in body for index, cell in enumerate(row.cells) if cell}:
        key = keys[index] if index < len(keys) else ""
        if key in known:
            columns[index] = known.pop(key)
            _require_unit(columns[index], rows[1].at(index), units)
        elif key != ROW_NUMBER:
            letter = get_column_letter(index + 1)
            raise Unreadable(f"Column {letter} of “{name}” has values, but is not a column that the tab came with.")
    cells: dict[str, str] = {}
    for row, path in zip(body, _paths(name, tab, body, keys), strict=True):
        cells |= {
            join(path, slot.key): _text(slot, row.at(index), units) for index, slot in columns.items() if row.at(index)
        }
    return cells


def _paths(name: str, tab: Tab, rows: list[Row], keys: list[str]) -> list[str]:
    """Where each row belongs. An outer row's number need be written only where it changes."""
    numbers = [row.at(keys.index(ROW_NUMBER)) if ROW_NUMBER in keys else "" for row in rows]
    paths, number = [], 0
    counts: dict[int, int] = {}
    for row, written in zip(rows, numbers, strict=True):
        if (written and not re.fullmatch("[1-9][0-9]{0,3}", written)) or (tab.outer and not written and not number):
            raise Unreadable(
                f"Row {row.line} of “{name}” needs the number of its {(tab.outer or tab).grid.row.lower()}."
            )
        number = int(written) if written else number if tab.outer else number + 1
        count = counts[number] = counts.get(number, 0) + 1
        if count > 1 and not tab.outer:
            raise Unreadable(f"Row {row.line} of “{name}” repeats {tab.grid.row.lower()} {number}.")
        paths.append(join(tab.outer.path, number - 1, tab.path, count - 1) if tab.outer else join(tab.path, number - 1))
    return paths


def _require_unit(slot: Slot, heading: str, units: str) -> None:
    """Someone who rewrites a heading's unit expects it to be heeded."""
    if (unit := slot.reading.unit(units).symbol) and not heading.endswith(f"({unit})"):
        raise Unreadable(
            f"The heading “{heading[:60]}” was “{slot.heading(units)}”. Put it back, with values in {unit}."
        )


def _text(slot: Slot, cell: str, units: str) -> str:
    """The cell as it would be typed on the worksheet."""
    reading = slot.reading
    if reading.kind == "text":
        return str(cell)
    if reading.kind == "choice":
        return str(read_option(cell, {key: symbols.plain(text) for key, text in reading.options.items()}) or cell)
    if is_missing(cell):
        return ""
    if reading.kind == "flag":
        if (ticked := read_option(cell, {})) is None:
            raise Unreadable(f"{slot.label}: “{cell[:40]}” is neither yes nor no.")
        return TICKED if ticked else ""
    return cell.removesuffix("%") if reading.unit(units).symbol == "%" else str(cell)

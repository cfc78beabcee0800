"""What loading a file into a grid would do. A preview shows the plan, and loading carries it out."""

import copy
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise, zip_longest
from typing import Any

from core.errors import Invalid
from core.tables.mapping import Pick, Record, pick_columns, read_records
from core.tables.questions import Questions, name_lines
from core.tables.selection import choose_rows
from core.tables.table import Table, read_table
from labtests.declaration.paths import look_up
from labtests.declaration.readings import Reading, describe
from labtests.declaration.screening import row_has_entry
from labtests.declaration.sizes import LONGEST_INLINE_GRID
from labtests.models import Sheet
from labtests.queries import series
from labtests.queries.cells import prefilled
from labtests.queries.loading.mappings import apply_saved_answers
from labtests.queries.loading.targets import BESIDE, SET_WORDS, SYNONYMS, grid_at, targets_of


@dataclass(frozen=True)
class Plan:
    table: Table
    picks: list[Pick]
    instruments: list[str]
    place: str
    grid: Reading
    # The file's rows in stored units, and the values that go beside the grid.
    records: list[Record]
    singles: dict[Reading, Any]
    # The sheet's readings afterwards.
    readings: dict[str, Any]
    # Why it cannot be loaded as it stands, if there is a reason besides an open question.
    obstacle: str


def starting_readings(sheet: Sheet) -> dict[str, Any]:
    """A sheet that was never typed into shows rows and choices that are not stored yet."""
    return sheet.current_readings or prefilled(sheet.declaration.reading_fields, sheet.standard, sheet.units)


def plan_grid(sheet: Sheet, path: str, data: bytes, questions: Questions) -> Plan:
    fields = sheet.declaration.reading_fields
    grid, beside = grid_at(fields, path)
    whole = read_table(data, questions)
    instruments = apply_saved_answers(sheet.declaration, path, whole, questions)
    table = choose_rows(whole, questions, SET_WORDS)
    picks = pick_columns(table, targets_of(grid, beside, sheet.units), questions, SYNONYMS)
    records = read_records(table, picks, questions)
    singles = _take_singles(records, picks, beside)
    readings = copy.deepcopy(starting_readings(sheet))
    part = _part_holding(readings, path)
    present = look_up(series.expand(sheet, readings), path) or []
    mode = _mode(grid, present, questions)
    records = _sound_records(records, picks, questions, keep_places=mode == "fill")
    part[grid.name] = _combine(mode, grid, present, records)
    part.update({reading.name: value for reading, value in singles.items()})
    obstacle = ""
    if not any(record.values for record in records):
        obstacle = "Choose what at least one column of the file is."
    elif len(part[grid.name]) > grid.max_rows:
        obstacle = f"That makes {len(part[grid.name]):,} rows, and this grid takes {grid.max_rows:,}. Choose fewer."
    return Plan(whole, picks, instruments, describe(fields, path), grid, records, singles, readings, obstacle)


def _take_singles(records: list[Record], picks: list[Pick], beside: Mapping[str, Reading]) -> dict[Reading, Any]:
    singles = {}
    for pick in picks:
        if pick.target and pick.target.single:
            key = pick.target.key
            found = {record.values.pop(key, record.unread.pop(key, None)) for record in records} - {None}
            if len(found) > 1:
                message = f"“{pick.column.title}” changes from row to row, so it cannot be {pick.target.label}."
                raise Invalid([{"field": f"answers.{pick.field.key}", "message": message}])
            if found:
                singles[beside[key.removeprefix(BESIDE)]] = found.pop()
    return singles


def _part_holding(readings: dict[str, Any], path: str) -> dict[str, Any]:
    """The object in which the grid stands, after adding the rows and groups that lead to it."""
    part: Any = readings
    keys = path.split(".")
    for key, following in pairwise(keys):
        if isinstance(part, list):
            part.extend({} for _ in range(int(key) + 1 - len(part)))
            part[int(key)] = part[int(key)] or {}
            part = part[int(key)]
        else:
            part[key] = part.get(key) or ([] if following.isdecimal() else {})
            part = part[key]
    assert isinstance(part, dict)
    return part


def _mode(grid: Reading, present: list[Any], questions: Questions) -> str:
    has_entries = any(row_has_entry(grid.children, row) for row in present)
    if not has_entries and not any(present):
        return "replace"
    options = {
        "replace": "Replace them",
        "append": "Add the file's rows below them",
        "fill": "Fill these columns from the first row down, and keep the rest",
    }
    question = f"The grid has {len(present):,} row{'s' * (len(present) > 1)} already."
    return questions.ask("mode", question, options, None if has_entries else "replace")


def _sound_records(records: list[Record], picks: list[Pick], questions: Questions, keep_places: bool) -> list[Record]:
    """Without the rows that give nothing. Where the file's rows must stay in step with the grid's, those are emptied."""
    if faulty := [record for record in records if record.unread]:
        key, cell = next(iter(faulty[0].unread.items()))
        column = next(pick.column.title for pick in picks if pick.target and pick.target.key == key)
        others = f", nor can a cell in {len(faulty) - 1:,} more rows" if faulty[1:] else ""
        options = {"leave-out": "Leave such rows out"}
        if len(records) <= LONGEST_INLINE_GRID:
            options = {"keep": "Load it as it is, to correct on the sheet"} | options
        question = f"“{cell[:40]}” under “{column}” on line {faulty[0].line} cannot be read{others}."
        if questions.ask("unreadable", question, options) == "leave-out":
            questions.note(
                f"{name_lines([record.line for record in faulty])}: left out, for a cell that cannot be read."
            )
            records = [Record(one.line, {}, {}) if one.unread else one for one in records]
    skipped = {record.line for record in faulty}
    empty = [one.line for one in records if not one.values and not one.unread and one.line not in skipped]
    if 0 < len(empty) < len(records):
        questions.note(f"{name_lines(empty)}: nothing in the chosen columns.")
    return records if keep_places else [record for record in records if record.values or record.unread]


def _combine(mode: str, grid: Reading, present: list[Any], records: list[Record]) -> list[Any]:
    rows = [record.values | record.unread for record in records]
    if mode == "append":
        used = max((i + 1 for i, row in enumerate(present) if row_has_entry(grid.children, row)), default=0)
        return [*present[:used], *rows]
    if mode == "fill":
        return [(old or {}) | (new or {}) for old, new in zip_longest(present, rows)]
    return rows

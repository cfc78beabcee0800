"""Fitting a table's columns to the fields that a caller wants, and reading its rows as those fields."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from core.errors import Invalid
from core.tables import units
from core.tables.cells import is_missing
from core.tables.clocks import elapsed_seconds, is_clock
from core.tables.questions import Question, Questions
from core.tables.table import Column, Table
from core.tables.units import Scale
from core.tables.values import Values, is_number, split_unit

# The unit of a column whose 4 and 200 stand for "No. 4" and "No. 200".
NUMBERED = "No."
_SAMPLE_ROWS = 200
_LEAST_LIKENESS = 0.5
_FILLERS = {"of", "the", "or", "and", "with", "at", "in"}
_ADJUSTMENTS = {
    "": "As it is",
    "reverse": "Sign reversed",
    "zero": "From the first row",
    "zero-reverse": "From the first row, reversed",
}
_YES, _NO = ("yes", "y", "true", "1", "x", "on"), ("no", "n", "false", "0", "off")


@dataclass(frozen=True)
class Target:
    """A field that a column can fill. `names` are what a heading might call it."""

    key: str
    label: str
    names: Sequence[str]
    kind: Literal["number", "text", "date", "choice", "flag"] = "number"
    # What a file may give it in, and what is proposed when the file does not say.
    units: dict[str, Scale] = field(default_factory=dict)
    usual_unit: str = ""
    options: Mapping[str, str] = field(default_factory=dict)
    # Reads what is not a number but stands for one, such as the name of a size.
    by_name: Callable[[str], float | None] | None = None
    # It takes one value, so it is proposed only for a column that has no other.
    single: bool = False


@dataclass(frozen=True)
class Pick:
    """What becomes of one column. The questions are those of its field, its unit and its zero and sign."""

    column: Column
    first_cells: list[str]
    target: Target | None
    field: Question
    unit: Question | None = None
    adjust: Question | None = None
    unit_is_assumed: bool = False


@dataclass(frozen=True)
class Record:
    """One row. `unread` has the cells that could not be read, as they were written."""

    line: int
    values: dict[str, Any]
    unread: dict[str, str]


def words(text: str, synonyms: Mapping[str, str]) -> frozenset[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKC", text)).casefold()
    found = frozenset(re.findall(r"[^\W_]+", spaced)) - _FILLERS
    return frozenset(synonyms.get(word, word) for word in found) - {""} or found


def propose(table: Table, targets: Sequence[Target], synonyms: Mapping[str, str]) -> dict[int, Target]:
    """The likeliest field for each column whose heading, unit and cells suit one. Of two alike, neither is proposed."""
    names = {target.key: [words(name, synonyms) for name in target.names] for target in targets}
    scored = []
    for column in table.columns:
        cells = [cell for row in table.rows[:_SAMPLE_ROWS] if not is_missing(cell := row.at(column.index))]
        spellings = [one for text in (column.name, column.heading) if (one := words(text, synonyms))]
        for order, target in enumerate(targets):
            likeness = max((len(a & b) / len(a | b) for a in spellings for b in names[target.key]), default=0)
            if likeness > _LEAST_LIKENESS and _suits(table, column, cells, target):
                scored.append((-likeness if cells else 0, order, column.index))
    proposed: dict[int, Target] = {}
    taken = set()
    for likeness, order, index in sorted(scored):
        if index not in proposed and order not in taken:
            taken.add(order)
            if sum(other[:2] == (likeness, order) and other[2] not in proposed for other in scored) == 1:
                proposed[index] = targets[order]
    return proposed


def _suits(table: Table, column: Column, cells: list[str], target: Target) -> bool:
    if target.single and len({cell for cell in table.cells(column) if not is_missing(cell)}) != 1:
        return False
    if target.kind != "number":
        return True
    if "s" in target.units and 2 * sum(map(is_clock, cells)) > len(cells):
        return True
    if target.units and units.is_unit(column.unit) and not units.among(column.unit, target.units):
        return False
    return 2 * sum(is_number(cell) or bool(target.by_name and target.by_name(cell)) for cell in cells) >= len(cells)


def pick_columns(
    table: Table, targets: Sequence[Target], questions: Questions, synonyms: Mapping[str, str]
) -> list[Pick]:
    answered = {column.index: questions.answers.get(f"column.{column.index + 1}") for column in table.columns}
    proposed = {i: one.key for i, one in propose(table, targets, synonyms).items() if one.key not in answered.values()}
    by_key = {target.key: target for target in targets}
    options = {"": "Not used"} | {target.key: target.label for target in targets}
    for key, answer in questions.answers.items():
        if key.startswith("column.") and answer and int(key[7:]) - 1 not in answered:
            raise Invalid([{"field": f"answers.{key}", "message": f"The table has no column {key[7:]}."}])
    picks: list[Pick] = []
    for column in table.columns:
        key = f"column.{column.index + 1}"
        target = by_key.get(questions.ask(key, f"What is “{column.title}”?", options, proposed.get(column.index, "")))
        if target and (twin := next((pick for pick in picks if pick.target is target), None)):
            message = f"“{twin.column.title}” and “{column.title}” cannot both be {target.label}."
            raise Invalid([{"field": f"answers.{key}", "message": message}])
        picks.append(_pick(table, column, target, questions))
    return picks


def _pick(table: Table, column: Column, target: Target | None, questions: Questions) -> Pick:
    number, first_cells = column.index + 1, [row.at(column.index)[:40] for row in table.rows[:4]]
    asked = questions.asked
    if not target or target.kind != "number" or _is_timed(table, column, target):
        return Pick(column, first_cells, target, asked[f"column.{number}"])
    in_cells = (split_unit(cell)[1] for cell in table.cells(column) if not target.by_name)
    stated = column.unit or next(filter(None, in_cells), "")
    if target.units:
        text, proposed = _unit_question(table, column, target, stated)
        questions.ask(f"unit.{number}", text, {symbol: symbol for symbol in target.units}, proposed)
    questions.ask(f"adjust.{number}", f"Zero and sign of “{column.title}”", _ADJUSTMENTS, "")
    unit = asked.get(f"unit.{number}")
    assumed = bool(unit and unit.answer and not stated and unit.key not in questions.answers and len(target.units) > 1)
    return Pick(column, first_cells, target, asked[f"column.{number}"], unit, asked[f"adjust.{number}"], assumed)


def _unit_question(table: Table, column: Column, target: Target, stated: str) -> tuple[str, str | None]:
    if stated:
        known = units.among(stated, target.units)
        doubt = "" if known else f"“{stated}” is not a unit that {target.label} can take. "
        return f"{doubt}What unit is “{column.title}” in?", known
    bare = (
        [cell for cell in table.cells(column) if is_number(cell) and not split_unit(cell)[1]] if target.by_name else []
    )
    if (
        target.by_name
        and any(target.by_name(f"{NUMBERED} {cell}") for cell in bare)
        and not any(map(target.by_name, bare))
    ):
        return f"Is “{bare[0]}” under “{column.title}” a number in a series, or a size?", None
    if "s" in target.units and re.match(r"[2-6]\d{4}[.,]\d|\d{10}", table.rows[0].at(column.index)):
        return (
            f"“{column.title}” looks like dates. Choose its unit, and count it from the first row.",
            None,
        )
    if "fraction" in target.units and all(
        re.match(r"-?(0?[.,]|0$|1([.,]0*)?$)", cell) or is_missing(cell) for cell in table.cells(column)
    ):
        return f"No value of “{column.title}” is above 1. Is it in per cent, or a fraction?", None
    return f"What unit is “{column.title}” in?", target.usual_unit


def _is_timed(table: Table, column: Column, target: Target) -> bool:
    cells = [cell for row in table.rows[:_SAMPLE_ROWS] if (cell := row.at(column.index))]
    return "s" in target.units and 2 * sum(map(is_clock, cells)) > len(cells)


def read_records(table: Table, picks: Sequence[Pick], questions: Questions) -> list[Record]:
    records = [Record(row.line, {}, {}) for row in table.rows]
    values = Values(table, questions)
    for pick in picks:
        if target := pick.target:
            cells = table.cells(pick.column)
            for record, cell, value in zip(records, cells, _read(table, pick, target, values, questions), strict=True):
                if value is not None:
                    record.values[target.key] = value
                elif not is_missing(cell):
                    record.unread[target.key] = str(cell)
    return records


def _read(table: Table, pick: Pick, target: Target, values: Values, questions: Questions) -> Sequence[Any]:
    cells = table.cells(pick.column)
    if target.kind == "text":
        return [str(cell) or None for cell in cells]
    if target.kind == "date":
        return [values.date(cell, row.line) for cell, row in zip(cells, table.rows, strict=True)]
    if target.kind != "number":
        return [read_option(cell, target.options) for cell in cells]
    if not pick.adjust:
        seconds = elapsed_seconds(table, pick.column, values, questions)
        return [None if one is None else _tidy(one * target.units["s"].factor) for one in seconds]
    if pick.unit and pick.unit.answer == NUMBERED and (by_name := target.by_name):
        return [
            by_name(f"{NUMBERED} {cell}" if is_number(cell) and not split_unit(cell)[1] else cell) for cell in cells
        ]
    scale = target.units.get(pick.unit.answer or target.usual_unit, Scale()) if pick.unit else Scale()
    numbers = [
        _number(cell, row.line, pick.column, target, scale, values) for cell, row in zip(cells, table.rows, strict=True)
    ]
    if adjust := pick.adjust.answer:
        zero = next((one for one in numbers if one is not None), 0) if "zero" in adjust else 0
        sign = -1 if "reverse" in adjust else 1
        return [None if one is None else round(sign * (one - zero), 10) + 0.0 for one in numbers]
    return numbers


def _number(cell: str, line: int, column: Column, target: Target, scale: Scale, values: Values) -> float | None:
    bare, unit = split_unit(cell)
    if target.by_name and (unit or not is_number(cell)) and (named := target.by_name(cell)):
        return named
    if unit:
        own = units.among(unit, target.units)
        if not own:
            return None
        scale = target.units[own]
    number = values.number(bare, column, line)
    return number if number is None or scale == (1, 0) else _tidy(number * scale.factor + scale.offset)


def _tidy(number: float) -> float:
    """Without the noise that converting leaves in the last places."""
    return float(f"{number:.13g}")


def read_option(cell: str, options: Mapping[str, str]) -> str | bool | None:
    """The key of the option that a cell names. Without options, yes or no."""
    wanted = cell.casefold()
    if not options:
        return True if wanted in _YES else False if wanted in _NO else None
    return next((key for key, label in options.items() if wanted in (key.casefold(), label.casefold())), None)

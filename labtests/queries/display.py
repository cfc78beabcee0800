"""A sheet's stored results as people read them, in its project's units. Pages and PDFs share this."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from analysis.standards import STANDARDS
from labtests import symbols
from labtests.charts import Chart
from labtests.declaration.evaluation import charts_of
from labtests.declaration.notes import Step
from labtests.declaration.paths import is_within, join, look_up
from labtests.declaration.results import Result
from labtests.models import Sheet
from labtests.queries import series
from labtests.queries.cells import prefilled
from labtests.units import SI


@dataclass(frozen=True)
class ResultLine:
    """`label`, `symbol` and `value` may hold sub- and superscript marks."""

    name: str
    label: str
    symbol: str
    value: str | None
    unit: str
    headline: bool
    construction: str
    working: list[Step]


@dataclass(frozen=True)
class Table:
    title: str
    columns: list[tuple[Result, str]]  # each with its unit
    rows: list[list[tuple[str, bool]]]  # each cell's text, and whether its column is of numbers


def printed(sheet: Sheet, declared: Result, path: str = "") -> str | None:
    """The result at `path` (by default the top-level one), as it was reported unless it needs another unit."""
    path = path or declared.name
    value, reported = look_up(sheet.results, path), look_up(sheet.reported, path)
    return _printed(sheet, declared, path, value, reported)


def _printed(sheet: Sheet, declared: Result, path: str, value: Any, reported: str | None) -> str | None:
    if isinstance(value, str):
        return symbols.literal(reported or value)
    if value is not None and (
        reported is None or ((units := sheet.units) != SI and declared.unit(units) != declared.unit())
    ):
        as_approved = getattr(sheet, "reported_in", {}).get(sheet.units, {}).get(path)
        reported = as_approved or declared.write(value, STANDARDS[sheet.standard], sheet.units)
    return None if reported is None else symbols.powers_of_ten(symbols.literal(reported)).replace("-", "−")


def construction_status(sheet: Sheet, declared: Result, row: str = "") -> str:
    """For a result that rests on a construction, "automatic" or "adjusted". `row` is its grid row, if it has one."""
    if not declared.constructions:
        return ""
    grid = row.rpartition(".")[0]
    adjusted = any(
        adjustment["construction"] in declared.constructions and (is_within(path, row) or not is_within(path, grid))
        for path, adjustment in sheet.current.adjustments.items()
    )
    return "adjusted" if adjusted else "automatic"


def _applies(sheet: Sheet, declared: Result) -> bool:
    fields = sheet.declaration.reading_fields
    return all(
        (sheet.current_readings.get(name) or fields[name].default) in allowed for name, allowed in declared.when.items()
    )


def result_lines(sheet: Sheet, *, headlines_only: bool = False) -> list[ResultLine]:
    """The headline results that apply, found or not, and every other top-level result that has a value."""
    lines = []
    is_own = getattr(sheet, "state", "") != "external"
    for name, declared in sheet.declaration.result_fields.items():
        if declared.kind != "value" or (headlines_only and not declared.headline):
            continue
        value = printed(sheet, declared)
        # A list, which wants headlines only, does not load the readings.
        if value is not None or (declared.headline and (headlines_only or _applies(sheet, declared))):
            is_number = value is None or any(character.isdigit() for character in value)
            lines.append(
                ResultLine(
                    name=name,
                    label=declared.label,
                    symbol=declared.symbol,
                    value=value,
                    unit=declared.unit(sheet.units).symbol if is_number else "",
                    headline=declared.headline,
                    construction=construction_status(sheet, declared) if value and is_own else "",
                    working=[] if headlines_only else [step for step in sheet.working if step["result"] == name],
                )
            )
    return lines


def row_lines(sheet: Sheet, row: str) -> list[ResultLine]:
    """The results of one row of a top-level grid that stand apart from its columns."""
    grid, _, index = row.rpartition(".")
    return [
        ResultLine(
            name=join(name, index, one.name),
            label=one.label,
            symbol=one.symbol,
            value=value,
            unit=one.unit(sheet.units).symbol,
            headline=False,
            construction=construction_status(sheet, one, row),
            working=[],
        )
        for name, declared in sheet.declaration.result_fields.items()
        if declared.kind == "rows" and declared.of == grid
        for one in declared.children.values()
        if one.apart and (value := printed(sheet, one, join(name, index, one.name)))
    ]


def tables(sheet: Sheet) -> list[Table]:
    """The results that are tables of their own, without their empty columns."""
    found = []
    for name, declared in sheet.declaration.result_fields.items():
        count = len(sheet.results.get(name) or []) if declared.kind == "table" else 0
        columns = {
            column: [printed(sheet, column, join(name, index, column.name)) or "" for index in range(count)]
            for column in declared.children.values()
            if column.kind == "value"
        }
        filled = {column: values for column, values in columns.items() if any(values)}
        if filled:
            headers = [(column, column.unit(sheet.units).symbol) for column in filled]
            rows = [[(texts[i], column.is_number) for column, texts in filled.items()] for i in range(count)]
            found.append(Table(declared.label, headers, rows))
    return found


def derived_cells(sheet: Sheet) -> dict[tuple[str, str], str]:
    """Every derived value of a grid, by the path of its row of readings and the result's name."""

    cells = {}

    def gather(fields: Mapping[str, Result], results: Any, reported: Any, at: str, row: str) -> None:
        for name, declared in fields.items():
            value, text = results.get(name), reported.get(name)
            if declared.kind == "rows":
                for index, inner in enumerate(value or []):
                    # Another laboratory's rows may come with nothing reported.
                    texts = text[index] if text and index < len(text) else None
                    gather(declared.children, inner, texts or {}, join(at, name, index), join(row, declared.of, index))
            elif declared.kind == "value" and row and (text := _printed(sheet, declared, f"{at}.{name}", value, text)):
                cells[row, name] = text

    gather(sheet.declaration.result_fields, sheet.results, sheet.reported, "", "")
    return cells


def charts(sheet: Sheet) -> list[Chart]:
    method = sheet.declaration
    readings = sheet.current_readings or prefilled(method.reading_fields, sheet.standard, sheet.units)
    readings = series.for_calculation(sheet, readings)
    found = charts_of(method, sheet.standard, readings, sheet.results)
    if getattr(sheet, "is_under_review", False):  # a chart can be taken away on its own
        return [replace(chart, title=f"{chart.title} (under review)") for chart in found]
    return found

"""A method's reference page and its validation, both from its declaration. Pages and the manual share this."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from analysis.standards import STANDARDS
from labtests import symbols
from labtests.declaration.evaluation import Evaluation, calculate
from labtests.declaration.method import AnyMethod, Example, Near
from labtests.declaration.paths import join, look_up
from labtests.declaration.readings import Reading
from labtests.declaration.results import Result, result_at
from labtests.queries.cells import write_cell
from labtests.units import with_unit


@dataclass(frozen=True)
class FieldLine:
    path: str
    label: str
    unit: str
    note: str


@dataclass(frozen=True)
class Comparison:
    label: str
    expected: str
    computed: str
    agrees: bool


@dataclass(frozen=True)
class Trial:
    """An example, run."""

    example: Example
    evaluation: Evaluation
    comparisons: list[Comparison]


@dataclass(frozen=True)
class ReadingsTable:
    title: str
    headers: list[str]
    rows: list[list[str]]


def trials(method: AnyMethod) -> list[Trial]:
    found = []
    for example in method.examples:
        evaluation = calculate(method, example.standard, example.readings)
        comparisons = [_compare(method, path, expected, evaluation) for path, expected in example.expected.items()]
        found.append(Trial(example, evaluation, comparisons))
    return found


def _compare(method: AnyMethod, path: str, expected: Any, evaluation: Evaluation) -> Comparison:
    declared, computed = result_at(method.result_fields, path), look_up(evaluation.results, path)
    assert declared, path
    rows = [str(int(key) + 1) for key in path.split(".") if key.isdecimal()]
    label = _named(declared) + (f", row {'.'.join(rows)}" if rows else "")
    if not isinstance(expected, Near):
        return Comparison(label, _word(expected), _word(computed), computed == expected)
    wanted = with_unit(symbols.powers_of_ten(f"{expected.value:g} ± {expected.within:g}"), declared.unit())
    if computed is None:
        return Comparison(label, wanted, _word(None), agrees=False)
    # One figure finer than the tolerance: enough to judge by, and the same on every machine.
    decimals = 1 - math.floor(math.log10(expected.within or 1e-6))
    shown = symbols.powers_of_ten(f"{round(computed, decimals):z.7g}")
    return Comparison(
        label, wanted, with_unit(shown, declared.unit()), abs(computed - expected.value) <= expected.within
    )


def _word(value: Any) -> str:
    return "not determined" if value is None else ("yes" if value else "no") if isinstance(value, bool) else str(value)


def _named(declared: Reading | Result) -> str:
    return f"{declared.label} {declared.symbol}".strip()


def reference(method: AnyMethod) -> dict[str, Any]:
    """Everything on a method's page."""
    run = trials(method)
    formulas: dict[str, str] = {}
    for step in (
        step for trial in run for step in trial.evaluation.working if step["formula"] and step["text"] != "Mean"
    ):
        declared = result_at(method.result_fields, step["result"])
        formulas.setdefault(step["formula"], declared.label if declared else "")
    return {
        "method": method,
        "designations": {standard.name: method.designation_for(standard) for standard in STANDARDS.values()},
        "formulas": formulas,
        "worked": run[0],
        "worked_readings": list(_readings_tables(method.reading_fields, run[0].example.readings, "")),
        "worked_steps": [step for step in run[0].evaluation.working if "." not in step["result"]],
        "readings": list(_reading_lines(method.reading_fields, "")),
        "results": list(_result_lines(method.result_fields, "")),
    }


def _readings_tables(fields: Mapping[str, Reading], values: Mapping[str, Any], title: str) -> Iterator[ReadingsTable]:
    def header(reading: Reading) -> str:
        return _named(reading) + (f" ({reading.unit().symbol})" if reading.unit().symbol else "")

    def text(reading: Reading, value: Any) -> str:
        if isinstance(value, list):
            return " to ".join(text(reading, end) for end in value)
        return reading.options.get(value) or (_word(value) if value is True else write_cell(reading, value, "si"))

    given = [reading for reading in fields.values() if reading.name in values]
    if single := [[header(one), text(one, values[one.name])] for one in given if not one.children]:
        yield ReadingsTable(title, ["Reading", "Value"], single)
    for reading in given:
        inner_title = ", ".join(filter(None, [title, reading.label]))
        if reading.kind == "group":
            yield from _readings_tables(reading.children, values[reading.name], inner_title)
        elif reading.kind == "grid":
            rows = values[reading.name]
            columns = [
                one for one in reading.children.values() if not one.children and any(one.name in row for row in rows)
            ]
            cells = [
                [str(count), *(text(one, row.get(one.name)) for one in columns)] for count, row in enumerate(rows, 1)
            ]
            yield ReadingsTable(inner_title, [reading.row, *map(header, columns)], cells)
            for count, row in enumerate(rows, 1):
                nested = {name: child for name, child in reading.children.items() if child.children}
                yield from _readings_tables(nested, row, f"{reading.row} {count}")


def _reading_lines(fields: Mapping[str, Reading], at: str) -> Iterator[FieldLine]:
    for name, reading in fields.items():
        path = join(at, name)
        if reading.children:
            yield from _reading_lines(reading.children, join(path, "N" if reading.kind == "grid" else ""))
            continue
        notes = [
            reading.help,
            f"One of {', '.join(reading.options)}." if reading.options else "",
            {"flag": "True or false.", "pair": "Two numbers, from and to.", "text": "Text."}.get(reading.kind, ""),
            f"By default {write_cell(reading, reading.default, 'si')}." if reading.default not in (None, False) else "",
            f"Warns outside {reading.usual[0]:g} to {reading.usual[1]:g}." if reading.usual else "",
        ]
        yield FieldLine(path, _named(reading), reading.unit().symbol, " ".join(filter(None, notes)))


def _result_lines(fields: Mapping[str, Result], at: str) -> Iterator[FieldLine]:
    for name, declared in fields.items():
        if declared.children:
            yield from _result_lines(declared.children, join(at, name, "N"))
        elif declared.kind == "value":
            note = "Headline." if declared.headline else ""
            yield FieldLine(join(at, name), _named(declared), declared.unit().symbol, note)

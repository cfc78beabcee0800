"""Tests, calculations and results as the columns of a download."""

from core.downloads import Columns
from core.numbers import parse_number
from labtests import symbols
from labtests.declaration.results import Result
from labtests.models import Sheet
from labtests.queries import display
from projects.columns import lengths, sample_identity


def result_heading(declared: Result, units: str) -> str:
    label, unit = symbols.plain(declared.label), declared.unit(units).symbol
    return f"{label} ({unit})" if unit else label


def reported_value(sheet: Sheet, declared: Result, path: str = "") -> float | str | None:
    """As on the certificate, but as a number where it is one. "NP" and "<0.01" stay text."""
    printed = display.printed(sheet, declared, path)
    if printed is None:
        return None
    number = parse_number(printed.replace(" × 10^", "e").removesuffix("^")) if declared.precision else None
    return symbols.plain(printed) if number is None else number


def _headlines(sheet: Sheet) -> str:
    lines = display.result_lines(sheet, headlines_only=True)
    return "; ".join(symbols.plain(f"{line.label} {line.value} {line.unit}".strip()) for line in lines if line.value)


def columns_of_tests(units: str) -> Columns:
    return {
        "Test": "pk",
        **sample_identity(units, "sample."),
        "Specimen": "specimen",
        **lengths(units, {"Specimen depth": "specimen_depth_m"}),
        "Standard": "designation",
        "State": "status",
        "External laboratory": "external_laboratory",
        "Tested on": "tested_on",
    }


# For tests from any project, by any method.
TEST_COLUMNS: Columns = {
    "Project": "project.code",
    "Method": "declaration.title",
    **columns_of_tests("si"),
    "Results": _headlines,
}
STAFF_TEST_COLUMNS: Columns = {**TEST_COLUMNS, "Assigned to": "assignee", "Due": "due_on"}
CALCULATION_COLUMNS: Columns = {
    "Calculation": "pk",
    "Title": "title",
    "Method": "declaration.title",
    "Results": _headlines,
    "Changed": "updated_at",
}

"""A project as a tidy workbook: one row for each thing, one column for each fact, and units in the headings."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.db.models import F
from openpyxl import Workbook

from accounts.models import User
from core.downloads import Columns, values_of
from core.errors import Invalid
from core.tables.writing import add_row, add_table, saved
from labtests import symbols
from labtests.declaration.paths import join, look_up
from labtests.declaration.readings import describe
from labtests.declaration.results import Result
from labtests.methods import all_methods
from labtests.models import LabTest
from labtests.queries.approvals import as_approved, note_in_words
from labtests.queries.columns import columns_of_tests, reported_value, result_heading
from projects.columns import PROJECT_COLUMNS, borehole_columns, sample_columns, stratum_columns
from projects.models import Project, Sample, Stratum

MAX_TESTS = 10_000
_MOST_EXCEL_ROWS = 1_048_575
_DETAIL_HEADINGS = ["Test", "Method", "Part", "Result", "Key", "Value", "Unit", "Reported", "State"]


def write_project(project: Project, *, user: User) -> bytes:
    """With the tests that this user may see. A client's is final, and only names those that are under review."""
    tests = LabTest.objects.visible_to(user).in_project(project).live()
    left_out, tests = (tests.none(), tests) if user.is_staff else (tests.under_review(), tests.deliverable())
    if (count := tests.count()) > MAX_TESTS:
        raise _too_large(f"{count:,} tests, and a workbook takes {MAX_TESTS:,}")
    down_hole = ("borehole__name", F("top_m").asc(nulls_last=True), "id")
    site = {"borehole__project": project}
    book, units = Workbook(write_only=True), project.units
    _add(book, "Project", PROJECT_COLUMNS, [project])
    _add(book, "Boreholes", borehole_columns(units), project.boreholes.all())
    for title, model, columns in (("Strata", Stratum, stratum_columns), ("Samples", Sample, sample_columns)):
        _add(book, title, columns(units), model.objects.filter(**site).select_related("borehole").order_by(*down_hole))
    if names := [[test.pk, str(test), "Under review"] for test in left_out.for_lists().order_by("id")]:
        add_table(book, "Left out", ["Test", "Name", "Reason"], names)
    ordered = tests.for_lists().order_by("sample__borehole__name", F("sample__top_m").asc(nulls_last=True), "id")
    present = set(tests.values_list("method", flat=True).distinct())
    identity = columns_of_tests(units)
    summaries = {}
    missing = {key: ordered.filter(method=key)[0].declaration for key in sorted(present - all_methods().keys())}
    for key, method in {**all_methods(), **missing}.items():
        if key in present:
            declared = [one for one in method.result_fields.values() if one.kind == "value"]
            declared.sort(key=lambda one: not one.headline)
            headings = [*identity, *(result_heading(one, units) for one in declared), "Warnings", "Remarks"]
            summaries[key] = add_table(book, method.title, headings), declared
    details, written = add_table(book, "All results", _DETAIL_HEADINGS), 0
    for test in map(as_approved, ordered.prefetch_related("approvals").iterator(chunk_size=200)):
        sheet, declared = summaries[test.method]
        warnings = " ".join(warning["message"] for warning in test.warnings)
        reported = (reported_value(test, one, one.name) for one in declared)
        add_row(
            sheet,
            [
                *values_of(test, identity),
                *reported,
                warnings,
                " ".join(filter(None, [test.remarks, *map(note_in_words, test.approval_notes)])),
            ],
        )
        for row in _details(test, test.declaration.result_fields, "", "", ""):
            add_row(details, [test.pk, test.declaration.title, *row, test.status])
            if (written := written + 1) >= _MOST_EXCEL_ROWS:
                raise _too_large("more results than a sheet has rows")
    return saved(book)


def _too_large(what: str) -> Invalid:
    return Invalid([{"field": "", "message": f"This project has {what}. Download its lists as CSV, or use the API."}])


def _add(book: Any, title: str, columns: Columns, records: Any) -> None:
    add_table(book, title, list(columns), (values_of(record, columns) for record in records))


def _details(test: LabTest, fields: Mapping[str, Result], at: str, row: str, part: str) -> Iterator[list[Any]]:
    """Every result, unrounded. `row` is the path of the readings that those at `at` belong to."""
    for name, declared in fields.items():
        path = join(at, name)
        value = look_up(test.results, path)
        if declared.kind == "value" and (reported := reported_value(test, declared, path)) is not None:
            unit = declared.unit(test.units)
            is_number = isinstance(value, int | float) and not isinstance(value, bool)
            shown = unit.shown(value) if is_number else value
            yield [part, symbols.plain(declared.label), path, shown, unit.symbol, reported]
        elif declared.children:
            for index in range(len(value or [])):
                inner = join(row, declared.of, index)
                named = (
                    describe(test.declaration.reading_fields, inner) if declared.of else f"{declared.label} {index + 1}"
                )
                yield from _details(test, declared.children, join(path, index), inner, symbols.plain(named))

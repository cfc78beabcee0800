"""What a worksheet shows of its sources and equipment."""

from typing import Any

from django.template.loader import render_to_string

from labtests.declaration.readings import Source
from labtests.declaration.walking import declared
from labtests.models import Sheet
from labtests.queries import provenance
from labtests.queries.cells import value_in_words
from labtests.queries.offers import candidates_for, chief_method, first_candidates, is_by_row, offers, sourced_cells

# Beyond this, a page of their own lists the tests.
MOST_BESIDE_A_CELL = 3


def marks(sheet: Sheet, *, editable: bool, for_staff: bool) -> dict[str, Any]:
    """`beside` holds the markup that goes under single readings, by path. A grid's cells are listed `below` the sheet."""
    if sheet.pk is None:
        return {"above": "", "below": "", "beside": {}, "measured": {}, "columns": []}
    fields = sheet.declaration.reading_fields
    columns = dict(declared(fields, lambda reading: reading.source))
    cells, lines = sourced_cells(sheet), {line.path: line for line in provenance.source_lines(sheet)}
    single = {path: source for path, source in cells.items() if path in columns}
    wanted = set(single.values()) if editable else set()
    tests = first_candidates(sheet, wanted, MOST_BESIDE_A_CELL + 1)
    context = {"sheet": sheet, "editable": editable, "for_staff": for_staff}

    def beside(path: str, source: Source) -> str:
        link, candidates = sheet.sources.get(path), tests.get(source, [])
        are_many = len(candidates) > MOST_BESIDE_A_CELL or (bool(candidates) and is_by_row(source))
        offered = [] if are_many else offers(sheet, source, candidates)
        others = [
            (one, value_in_words(sheet, path, one.value)) for one in offered if not link or link["test"] != one.test.pk
        ]
        here = {"path": path, "line": lines.get(path), "link": link, "offers": others, "are_many": are_many}
        return render_to_string("labtests/sources/beside.html", context | here).strip()

    below = {
        "lines": [line for line in lines.values() if line.path not in single and (line.test or sheet.sources)],
        "equipment": provenance.equipment_lines(sheet),
    }
    return {
        "above": _tests_to_fill_from(sheet, cells) if editable else "",
        "below": render_to_string("labtests/sources/below.html", context | below),
        "beside": {path: beside(path, source) for path, source in single.items()},
        "measured": {path: f"Measured: test {line.test}. {line.origin}" for path, line in lines.items() if line.test},
        "columns": sorted(set(columns) - set(single)) if editable else [],
    }


def _tests_to_fill_from(sheet: Sheet, cells: dict[str, Source]) -> str:
    """For a sheet that sums up other tests, a button for each. It takes one cell, and the others come with that."""
    if not (from_tests := sheet.declaration.from_tests):
        return ""
    first_cells: dict[str, str] = {}
    for path in from_tests.quantities:
        first_cells.setdefault(chief_method(cells[path]), path)
    taken = {link["test"] for link in sheet.sources.values()}
    unused = [
        (path, test)
        for path in first_cells.values()
        for test in candidates_for(sheet, cells[path]).order_by("id")
        if test.pk not in taken and any(offers(sheet, source, [test]) for source in cells.values())
    ]
    return render_to_string("labtests/sources/fill_from.html", {"unused": unused})

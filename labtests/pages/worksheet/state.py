"""What the page is told when it opens, after each save and in a preview: everything that follows from the readings."""

from typing import Any

from django.template.loader import render_to_string
from django.utils.safestring import mark_safe

from labtests.charts import Chart
from labtests.charts.svg import render
from labtests.declaration.paths import is_within
from labtests.models import Sheet
from labtests.pages.markup import marked
from labtests.pages.worksheet.sources import marks
from labtests.queries import display
from labtests.queries.cells import questions, to_cells

MOST_LINES_ABOVE_A_CHART = 8


def live_state(sheet: Sheet, *, row: str = "", editable: bool = True, for_staff: bool = False) -> dict[str, Any]:
    """`row` is the grid row whose own charts are on show. Drawing those of every row would slow each save."""
    sheet = sheet.current
    charts = display.charts(sheet)
    state = _outcome(sheet, row, editable=editable)
    state["html"]["charts"] = mark_safe("".join(_figure(sheet, chart, editable) for chart in charts if not chart.row))
    row_html = "".join(_figure(sheet, chart, editable) for chart in charts if chart.row and chart.row == row)
    row_html += state.pop("row_working")
    return state | {
        "version": sheet.version,
        "cells": to_cells(sheet.declaration.reading_fields, sheet.current_readings, sheet.units),
        "sources": marks(sheet, editable=editable, for_staff=for_staff),
        "row_html": row_html,
    }


def preview_state(sheet: Sheet, charts: list[Chart], *, row: str) -> dict[str, Any]:
    """The part of `live_state` that is worth having at every keystroke."""
    drawings = {chart.key: render(chart, units=sheet.units, handles=True) for chart in charts}
    return _outcome(sheet, row, editable=True) | {"drawings": drawings}


def _figure(sheet: Sheet, chart: Chart, editable: bool) -> str:
    svg = render(chart, units=sheet.units, handles=editable)
    return render_to_string("labtests/parts/figure.html", {"chart": chart, "svg": svg})


def _outcome(sheet: Sheet, row: str, *, editable: bool) -> dict[str, Any]:
    lines = display.result_lines(sheet)
    if not editable and any(line.headline and line.value for line in lines):
        lines = [line for line in lines if line.value]
    is_crowded = len(lines) > MOST_LINES_ABOVE_A_CHART and sheet.declaration.charts is not None
    results = {
        "sheet": sheet,
        "lines": [line for line in lines if line.headline or not is_crowded],
        "further_lines": [line for line in lines if is_crowded and not line.headline],
        "tables": display.tables(sheet),
        "editable": editable,
        "row_lines": display.row_lines(sheet, row),
        "row_working": [
            step for step in sheet.working if row and "." in step["result"] and is_within(step["result"], row)
        ],
    }
    # A calculation's tables are long and wide. They go under the sheet, so that its chart stays in view.
    is_calculation = sheet.declaration.kind == "calculation"
    return {
        "derived": {f"{path}:{name}": marked(text) for (path, name), text in display.derived_cells(sheet).items()},
        "errors": sheet.errors,
        "questions": questions(sheet.declaration.reading_fields, sheet.readings, sheet.units) if sheet.errors else {},
        "warnings": [warning for warning in sheet.warnings if warning["code"] != "incomplete"],
        "adjusted": bool(sheet.adjustments),
        # Each is the new content of the element with that `data-live`.
        "html": {
            "results": render_to_string("labtests/worksheet/results.html", results),
            "tables": render_to_string("labtests/worksheet/tables.html", results) if is_calculation else "",
            "headlines": render_to_string("labtests/parts/headlines.html", {"sheet": sheet}),
        },
        "row": row,
        "row_working": render_to_string("labtests/worksheet/row_working.html", results) if row else "",
    }

"""The dialog that loads a file into a grid, the files kept with a sheet, undoing a load, and the rows of a long series."""

from collections.abc import Iterable
from typing import Any

from django.contrib import messages
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, staff_only
from core.downloads import as_uploaded
from core.errors import Invalid
from core.forms import errors_as_messages
from core.lists import whole_number
from core.tables.pages import preview_or_load
from core.tables.questions import Questions
from labtests.declaration.logged import Columns
from labtests.declaration.paths import look_up
from labtests.declaration.readings import Reading, describe
from labtests.models import Calculation, LabTest, SourceFile
from labtests.pages.worksheet.views import visible_test
from labtests.queries import series
from labtests.queries.cells import write_cell
from labtests.queries.loading.losses import lost_by_loading
from labtests.queries.loading.plan import Plan, plan_grid
from labtests.queries.loading.targets import columns_of, grid_at
from labtests.queries.loading.undoing import plan_undo
from labtests.services.loading import load_grid, undo_load

_FIRST_ROWS, _LAST_ROWS, _SERIES_PAGE = 6, 2, 10


def visible_sheet(request: SignedInRequest, kind: str, pk: int) -> LabTest | Calculation:
    """For views that only staff reach."""
    return visible_test(request, pk) if kind == "test" else get_object_or_404(Calculation, pk=pk)


@staff_only
@require_POST
def load_file(request: SignedInRequest, kind: str, pk: int) -> HttpResponse:
    sheet, grid = visible_sheet(request, kind, pk), request.POST.get("grid", "")

    def preview(data: bytes, questions: Questions) -> dict[str, Any]:
        plan = plan_grid(sheet, grid, data, questions)
        shown = {"losses": lost_by_loading(sheet, plan.readings), **_excerpt(plan, sheet.units)}
        return {"plan": plan, "picks": plan.picks, "obstacle": plan.obstacle, **shown}

    def load(**upload: Any) -> None:
        version = whole_number(request.POST.get("version", ""))
        source = load_grid(sheet, by=request.user, grid=grid, version=version, **upload)
        announce_load(request, source, f"{source.place}: loaded {source.rows:,} rows from {source.name}.")

    return preview_or_load(request, "labtests/loading/preview.html", preview, load)


def announce_load(request: SignedInRequest, source: SourceFile, text: str) -> None:
    way_back = " To get back what it replaced, undo it under Files, at the foot of the sheet."
    messages.success(request, text + way_back * bool(source.removed))


@staff_only
def undo(request: SignedInRequest, pk: int) -> HttpResponse:
    source = get_object_or_404(SourceFile, pk=pk)
    sheet = source.sheet
    with errors_as_messages(request):
        if request.method != "POST":
            undoing, fields = plan_undo(sheet, source), sheet.declaration.reading_fields
            parts = [describe(fields, name) for name in fields if name in undoing.names]
            context = {"sheet": sheet, "source": source, "undoing": undoing, "parts": parts}
            return render(request, "labtests/loading/undo.html", context)
        version = whole_number(request.POST.get("version", ""))
        undo_load(source, by=request.user, version=version, discard_later="discard_later" in request.POST)
        messages.success(request, f"Undid the loading of {source.name}.")
    return redirect(sheet)


def _excerpt(plan: Plan, units: str) -> dict[str, Any]:
    records = plan.records
    shown = records if len(records) <= _FIRST_ROWS + _LAST_ROWS + 1 else records[:_FIRST_ROWS] + records[-_LAST_ROWS:]
    used = {pick.target.key for pick in plan.picks if pick.target}
    columns = [reading for reading in columns_of(plan.grid) if reading.name in used]
    return {
        **_shown(columns, ((one.line, one.values | one.unread) for one in shown), units),
        "gap_after": _FIRST_ROWS if len(shown) < len(records) else 0,
        "singles": [
            (one, write_cell(one, value, units), one.unit(units).symbol) for one, value in plan.singles.items()
        ],
    }


def _shown(columns: list[Reading], rows: Iterable[tuple[int, Any]], units: str) -> dict[str, Any]:
    return {
        "columns": [(reading, reading.unit(units).symbol) for reading in columns],
        "rows": [(n, [write_cell(one, (row or {}).get(one.name), units) for one in columns]) for n, row in rows],
    }


def series_rows(request: SignedInRequest, pk: int) -> HttpResponse:
    sheet, path = visible_test(request, pk), request.GET.get("grid", "")
    fields = sheet.declaration.reading_fields
    try:
        grid, _ = grid_at(fields, path)
    except Invalid:
        raise Http404 from None
    rows = look_up(series.for_calculation(sheet, sheet.current_readings), path) or []
    some = rows.rows if isinstance(rows, Columns) else rows.__getitem__
    last = max(1, len(rows) - _SERIES_PAGE + 1)
    first = min(whole_number(request.GET.get("from", "")) or 1, last)
    page = some(slice(first - 1, first - 1 + _SERIES_PAGE))
    used = {name for row in (*some(slice(_SERIES_PAGE)), *page) for name in row or ()}
    steps = {
        "First": 1,
        "Earlier": max(1, first - _SERIES_PAGE),
        "Later": min(last, first + _SERIES_PAGE),
        "Last": last,
    }
    context = _shown([one for one in columns_of(grid) if one.name in used], enumerate(page, first), sheet.units)
    return render(request, "labtests/loading/series.html", {**context, "grid": grid, "first": first, "steps": steps})


@staff_only
def download_file(request: SignedInRequest, pk: int) -> FileResponse:
    source = get_object_or_404(SourceFile, pk=pk)
    return as_uploaded(source.content, source.name)

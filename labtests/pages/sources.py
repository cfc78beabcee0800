"""Choosing the test that a reading comes from."""

from django.contrib import messages
from django.db.models import F
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import SignedInRequest, staff_only
from core.forms import errors_as_messages
from core.lists import page_of, search, whole_number
from labtests.declaration.paths import join, look_up
from labtests.declaration.readings import describe, reading_at
from labtests.models import Calculation, LabTest, Sheet
from labtests.queries.cells import value_in_words
from labtests.queries.offers import Offer, candidates_for, companions, offers, sourced_cells
from labtests.services import sheets
from labtests.services.source_links import Choice


@staff_only
def choose_source(request: SignedInRequest, pk: int, model: type[LabTest | Calculation]) -> HttpResponse:
    """GET lists what is on offer for one `field`. POST takes the `offer`, which is "field test result"."""
    sheet: LabTest | Calculation = get_object_or_404(model, pk=pk)  # type: ignore[assignment]
    path, test, result, *_ = [*request.POST.get("offer", request.GET.get("field", "")).split(" "), "", ""]
    source = sourced_cells(sheet).get(path)
    if source is None:
        messages.error(request, "That cell cannot be taken from a test. If its row is empty, start the row first.")
        return redirect(sheet)
    if request.method == "POST":
        with errors_as_messages(request):
            update = sheets.update_test if isinstance(sheet, LabTest) else sheets.update_calculation
            choices = _choices(sheet, path, whole_number(test), result)
            version = whole_number(request.POST.get("version", ""))
            update(sheet, by=request.user, version=version, take_from=choices)  # type: ignore[arg-type]
            return redirect(f"{sheet.get_absolute_url()}#{path}")
        return redirect(sheet)
    tests = candidates_for(sheet, source).order_by(
        "sample__borehole__name", F("sample__top_m").asc(nulls_last=True), "id"
    )
    words = request.GET.get("q", "")
    page = page_of(
        request, search(tests, words, "sample__borehole__name", "sample__reference", "sample__description"), 50
    )
    context = {
        "sheet": sheet,
        "path": path,
        "place": describe(sheet.declaration.reading_fields, path),
        "link": sheet.current.sources.get(path),
        "page": page,
        "offers": [
            (one, _row(one), value_in_words(sheet, path, one.value)) for one in offers(sheet, source, page.rows)
        ],
    }
    return render(request, "labtests/sources/choose.html", context)


def _choices(sheet: Sheet, path: str, test_id: int | None, result: str) -> dict[str, Choice | None]:
    if test_id is None:
        return {path: None}
    others = companions(sheet, path, get_object_or_404(LabTest, pk=test_id))
    return {path: Choice(test=test_id, result=result), **{other: Choice(test=test_id) for other in others}}


def _row(offer: Offer) -> str:
    """For a result of one row, that row with its first reading: "Increment 4, 100 kPa"."""
    row, fields = offer.result.rpartition(".")[0], offer.test.declaration.reading_fields
    grid = reading_at(fields, row)
    if grid is None:
        return ""
    first = join(row, next(iter(grid.children)))
    return f"{describe(fields, row)}, {value_in_words(offer.test, first, look_up(offer.test.current_readings, first))}"

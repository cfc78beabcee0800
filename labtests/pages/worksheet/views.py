"""The worksheet of a test, of a saved calculation, and of a scratch calculation that is stored nowhere."""

from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.cache import never_cache

from accounts.access import SignedInRequest, staff_only
from accounts.models import Laboratory
from labtests.methods import methods_of_kind
from labtests.models import Calculation, LabTest, Sheet
from labtests.pages.worksheet.forms import CalculationDetailsForm, TestDetailsForm
from labtests.pages.worksheet.layout import Layout
from labtests.pages.worksheet.state import live_state
from labtests.pages.worksheet.units import show_in
from labtests.queries.cells import prefilled
from labtests.services import sheets
from projects.models import Project

PROJECTS_SUGGESTED = 200


def visible_test(request: SignedInRequest, pk: int) -> LabTest:
    tests = LabTest.objects.visible_to(request.user).select_related("sample__borehole__project")
    return get_object_or_404(tests, pk=pk)


def worksheet_context(request: SignedInRequest, sheet: Sheet, live_address: str) -> dict[str, Any]:
    editable, sheet = sheet.is_editable and request.user.is_staff, sheet.current
    # A page asks for earlier units when its browser holds unsaved work in them.
    units = show_in(sheet, request.GET.get("units") if editable else None)
    readings = sheet.readings
    if editable and not readings:
        readings = prefilled(sheet.declaration.reading_fields, sheet.standard, sheet.units)
    return {
        "sheet": sheet,
        "method": sheet.declaration,
        "editable": editable,
        "layout": Layout(sheet.declaration, readings, sheet.standard, sheet.units),
        "live": live_state(sheet, editable=editable, for_staff=request.user.is_staff) | units,
        "live_address": live_address,
    }


def test_context(request: SignedInRequest, test: LabTest) -> dict[str, Any]:
    context = worksheet_context(request, test, reverse("test-live", args=[test.pk]))
    details = TestDetailsForm(instance=test, project=test.project, lists_equipment=context["editable"])
    preview = reverse("test-preview", args=[test.pk])
    context["has_new_identity"] = any(change["field"].startswith("sample.") for change in test.source_changes)
    return {**context, "test": test, "project": test.project, "details": details, "preview_address": preview}


@never_cache
def test_page(request: SignedInRequest, pk: int) -> HttpResponse:
    return render(request, "labtests/test.html", test_context(request, visible_test(request, pk)))


@never_cache
@staff_only
def calculation_page(request: SignedInRequest, pk: int) -> HttpResponse:
    calculation = get_object_or_404(Calculation, pk=pk)
    context = worksheet_context(request, calculation, reverse("calculation-live", args=[pk]))
    context |= {
        "project": calculation.project,
        "details": CalculationDetailsForm(instance=calculation, project=calculation.project),
        "preview_address": reverse("calculation-preview", args=[pk]),
    }
    return render(request, "labtests/calculation.html", context)


def scratch_sheet(request: SignedInRequest, key: str) -> Calculation:
    if key not in methods_of_kind("calculation"):
        raise Http404
    units = request.GET.get("units", "")
    project = Project(units=units if units in Project.Units.values else Project.Units.SI)
    version = methods_of_kind("calculation")[key].schema_version
    return Calculation(project=project, method=key, schema_version=version, standard=Laboratory.current().standard)


def scratch_page(request: SignedInRequest, key: str) -> HttpResponse:
    sheet = scratch_sheet(request, key)
    sheets.recalculate(sheet, by=request.user)
    context = worksheet_context(request, sheet, f"{reverse('scratch-live', args=[key])}?units={sheet.units}")
    codes = Project.objects.visible_to(request.user).order_by("-id").values_list("code", "name")[:PROJECTS_SUGGESTED]
    return render(request, "labtests/scratch.html", {**context, "systems": Project.Units.choices, "projects": codes})

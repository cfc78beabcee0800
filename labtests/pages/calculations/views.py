from itertools import groupby
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, staff_only
from core.forms import errors_as_messages, errors_into
from core.lists import list_page, search, whole_number
from labtests.declaration.method import AnyMethod
from labtests.declaration.paths import join
from labtests.declaration.readings import describe
from labtests.methods import all_methods, methods_of_kind
from labtests.models import Calculation, LabTest
from labtests.pages.calculations.forms import BoreholeChoiceForm, SaveScratchForm
from labtests.pages.worksheet.live import Save, answers_in_json
from labtests.pages.worksheet.views import scratch_sheet
from labtests.queries.borehole_layers import Layer, Parameters
from labtests.queries.cells import questions, to_cells, value_in_words
from labtests.queries.columns import CALCULATION_COLUMNS
from labtests.queries.earlier_fills import has_typed_water_table
from labtests.queries.offers import offers
from labtests.services import layers, sheets
from labtests.symbols import plain
from projects.models import Project
from projects.views import visible_project


def _families() -> list[tuple[str, list[AnyMethod]]]:
    methods = methods_of_kind("calculation").values()
    return [(family, list(members)) for family, members in groupby(methods, lambda method: method.family)]


def calculators(request: SignedInRequest) -> HttpResponse:
    return render(request, "labtests/calculations/calculators.html", {"families": _families()})


def _scratch_readings(sheet: Calculation, save: Save) -> dict[str, Any]:
    return save.readings(sheet, sheet.units, {})


@require_POST
@answers_in_json
def convert_scratch(request: SignedInRequest, key: str) -> dict[str, Any]:
    """The cells of a scratch sheet, as they read in the units `to`."""
    sheet, units = scratch_sheet(request, key), request.GET.get("to", "")
    if units not in Project.Units.values:
        raise ValidationError(f"The units must be one of {', '.join(Project.Units.values)}.")
    readings = _scratch_readings(sheet, Save.model_validate_json(request.body))
    if unanswered := list(questions(sheet.declaration.reading_fields, readings, sheet.units)):
        place = describe(sheet.declaration.reading_fields, unanswered[0])
        raise ValidationError(f"{place} can be read two ways. Say which is meant before changing the units.")
    return {"cells": to_cells(sheet.declaration.reading_fields, readings, units)}


@staff_only
@require_POST
@answers_in_json
def save_scratch(request: SignedInRequest, key: str) -> dict[str, Any]:
    sheet, save = scratch_sheet(request, key), Save.model_validate_json(request.body)
    form = SaveScratchForm(save.details)
    if not form.is_valid():
        raise ValidationError(form.errors.as_data())
    saved = sheets.create_calculation(
        by=request.user, method=key, readings=_scratch_readings(sheet, save), **form.cleaned_data
    )
    return {"address": saved.get_absolute_url()}


@staff_only
def calculation_list(request: SignedInRequest, pk: int) -> HttpResponse:
    project = visible_project(request, pk)
    if request.method == "POST":
        with errors_as_messages(request):
            method = request.POST.get("method", "")
            return redirect(sheets.create_calculation(by=request.user, project=project, method=method))
    calculations = project.calculations.defer("readings", "working").order_by("-id")
    found = search(calculations, request.GET.get("q", ""), "title", "method")
    return list_page(
        request, "labtests/calculations/list.html", found, CALCULATION_COLUMNS, project=project, families=_families()
    )


@staff_only
@require_POST
def delete_calculation(request: SignedInRequest, pk: int) -> HttpResponse:
    calculation = get_object_or_404(Calculation, pk=pk)
    with errors_as_messages(request):
        sheets.delete_calculation(calculation, by=request.user)
        messages.success(request, f"Deleted {calculation}.")
    return redirect("calculations", calculation.project_id)


@staff_only
def fill_calculation(request: SignedInRequest, pk: int) -> HttpResponse:
    """The query string chooses the borehole; the page then shows its layers, and a POST chooses their tests."""
    calculation = get_object_or_404(Calculation, pk=pk)
    project, chosen = calculation.project, _chosen_tests(request.POST)
    logged = list(project.boreholes.exclude(strata=None).values_list("pk", flat=True)[:2])
    form = BoreholeChoiceForm(request.GET or ({"borehole": logged[0]} if len(logged) == 1 else None), project=project)
    context: dict[str, Any] = {"sheet": calculation, "project": project, "form": form, "has_logs": bool(logged)}
    if has_typed_water_table(calculation):
        typed = calculation.current_readings["water_table_m"]
        context["typed_water_table"] = value_in_words(calculation, "water_table_m", typed)
    if form.is_valid():
        with errors_into(form):
            found = layers.layers_for(calculation, **form.cleaned_data)
            context["headings"] = [all_methods()[group.method].title for group in found[0].parameters] if found else []
            context["rows"] = [(layer, _menus(calculation, layer, chosen)) for layer in found]
            if request.method == "POST":
                version = whole_number(request.POST.get("version", ""))
                asked = {"tests": chosen, "keep_water_table": "keep_water_table" in request.POST, **form.cleaned_data}
                layers.fill(calculation, by=request.user, version=version, **asked)
                return redirect(calculation)
    return render(request, "labtests/calculations/fill.html", context)


def _chosen_tests(data: QueryDict) -> dict[str, list[int]]:
    return {
        name.removeprefix("stratum-"): [pk for text in data.getlist(name) if (pk := whole_number(text))]
        for name in data
        if name.startswith("stratum-")
    }


def _menus(calculation: Calculation, layer: Layer, chosen: dict[str, list[int]]) -> list[dict[str, Any]]:
    wanted = chosen.get(str(layer.stratum.pk)) if layer.stratum else None
    return [
        {
            "title": all_methods()[group.method].title,
            "selected": [test.pk for test in group.here[:1]] if wanted is None else wanted,
            "groups": [
                (label, [(test.pk, _summary(calculation, group, test)) for test in tests])
                for label, tests in (("In this layer", group.here), (f"Elsewhere in {layer.name}", group.elsewhere))
                if tests
            ],
        }
        for group in layer.parameters
    ]


def _summary(calculation: Calculation, group: Parameters, test: LabTest) -> str:
    columns = calculation.declaration.reading_fields["layers"].children
    values = [
        f"{plain(columns[name].symbol)} {value_in_words(calculation, join('layers', name), float(f'{offer.value:.3g}'))}"
        for name, source in group.columns.items()
        for offer in offers(calculation, source, [test])
    ]
    return f"{test.sample} (test {test.pk}): {', '.join(values)}"

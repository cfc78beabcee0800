from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, staff_only
from core.forms import errors_as_messages
from core.lists import whole_number
from core.tables.pages import preview_or_load
from core.tables.questions import Questions
from exchange import downloads
from exchange.services import spreadsheets as services
from exchange.spreadsheets.site_plan import CHANGED, NEW, OUTCOMES, SET_ASIDE, UNCHANGED, plan_site
from exchange.spreadsheets.template_reading import read_template
from labtests.declaration.evaluation import evaluate
from labtests.declaration.paths import leaves
from labtests.pages.loading import announce_load, visible_sheet
from labtests.queries.loading.losses import lost_by_loading
from projects.views import visible_project

_MOST_LINES_SHOWN = 500


@staff_only
def import_site(request: SignedInRequest, pk: int) -> HttpResponse:
    project = visible_project(request, pk)
    if request.method != "POST":
        return render(request, "exchange/spreadsheets/import.html", {"project": project})

    def preview(data: bytes, questions: Questions) -> dict[str, Any]:
        plan = plan_site(project, data, questions)
        lines = sorted(plan.lines, key=lambda line: (SET_ASIDE, CHANGED, NEW, UNCHANGED).index(line.outcome))
        shown = max(_MOST_LINES_SHOWN, plan.counts[SET_ASIDE] + plan.counts[CHANGED])
        return {"plan": plan, "picks": plan.picks, "obstacle": plan.obstacle, "lines": lines[:shown]}

    def load(name: str, **upload: Any) -> None:
        counts = services.import_site(project, by=request.user, **upload).counts
        told = ", ".join(f"{counts[outcome]:,} {outcome.replace('-', ' ')}" for outcome in OUTCOMES)
        messages.success(request, f"Imported {name}: {told}.")

    return preview_or_load(request, "exchange/spreadsheets/site_preview.html", preview, load)


def project_workbook(request: SignedInRequest, pk: int) -> HttpResponse:
    project = visible_project(request, pk)
    with errors_as_messages(request):
        return downloads.workbook_of_project(project, request.user)
    return redirect("exchange", pk)


@staff_only
def method_workbook(request: SignedInRequest, pk: int) -> HttpResponse:
    project = visible_project(request, pk)
    return downloads.blank_workbook(request.GET.get("method", ""), project.standard, project.units)


@staff_only
def sheet_workbook(request: SignedInRequest, kind: str, pk: int) -> HttpResponse:
    return downloads.workbook_of_sheet(visible_sheet(request, kind, pk))


@staff_only
@require_POST
def load_workbook(request: SignedInRequest, kind: str, pk: int) -> HttpResponse:
    sheet = visible_sheet(request, kind, pk)
    method = sheet.declaration

    def preview(data: bytes, questions: Questions) -> dict[str, Any]:
        readings = read_template(method, data)
        return {
            "count": sum(value is not None for _, value in leaves(readings)),
            "faults": evaluate(method, sheet.standard, readings, sheet.units).errors[:20],
            "losses": lost_by_loading(sheet, readings),
        }

    def load(name: str, data: bytes, answers: dict[str, str]) -> None:
        version = whole_number(request.POST.get("version", ""))
        source = services.load_workbook(sheet, by=request.user, name=name, data=data, version=version)
        announce_load(request, source, f"Loaded the sheet from {name}.")

    return preview_or_load(request, "exchange/spreadsheets/workbook_preview.html", preview, load)

from collections.abc import Iterator
from contextlib import closing
from functools import partial

from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, staff_only
from core.downloads import Columns, as_uploaded, list_as_csv, wants_csv
from core.forms import errors_as_messages
from core.lists import page_of, words_of
from core.numbers import parse_number
from exchange import downloads
from exchange.ags import log, reading, store
from exchange.ags.findings import Finding, second_opinion
from exchange.models import AgsGroup, AgsImport
from exchange.pages.forms import ExportForm
from exchange.services import ags as services
from labtests.charts.svg import render as draw
from labtests.declaration import Quantity
from labtests.models import LabTest
from labtests.queries import display
from projects.views import visible_project

LATEST_IMPORTS = 50


def exchange_tab(request: SignedInRequest, pk: int) -> HttpResponse:
    project = visible_project(request, pk)
    imports = project.ags_imports.select_related("job", "created_by").order_by("-pk")
    context = {
        "project": project,
        "ags_export": ExportForm(project=project),
        "ags_imports": imports[:LATEST_IMPORTS] if request.user.is_staff else [],
        "ags_groups": project.ags_groups.filter(row_count__gt=0).only("project", "name", "row_count").order_by("name"),
        "under_review": LabTest.objects.under_review().in_project(project).count(),
        "ags_most_mb": reading.MOST_BYTES >> 20,
    }
    return render(request, "exchange/tab.html", context)


def export(request: SignedInRequest, pk: int) -> HttpResponseBase:
    project = visible_project(request, pk)
    form = ExportForm(request.GET, project=project)
    if form.is_valid():
        with errors_as_messages(request):
            return downloads.ags_file(project, form.selection, request.user)
    for name, complaints in form.errors.items():
        messages.error(request, f"{form[name].label}: {' '.join(map(str, complaints))}")
    return redirect("exchange", pk)


@staff_only
@require_POST
def upload(request: SignedInRequest, pk: int) -> HttpResponse:
    project = visible_project(request, pk)
    if file := request.FILES.get("file"):
        with errors_as_messages(request):
            return redirect(services.start_import(by=request.user, project=project, name=file.name or "", file=file))
    else:
        messages.error(request, "Choose an AGS file first.")
    return redirect("exchange", pk)


@staff_only
def import_page(request: SignedInRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(AgsImport.objects.select_related("project", "job", "committed_by"), pk=pk)
    entries = [] if record.job and record.job.is_pending else record.entries
    by_kind = {kind: [entry for entry in entries if entry["kind"] == kind] for kind in (*log.OUTCOMES, "remark")}
    context = {
        "record": record,
        "project": record.project,
        "tallies": [(tally["kind"], [tally[outcome] for outcome in log.OUTCOMES[:-1]]) for tally in record.records],
        "groups": [
            (name, [counts[outcome] for outcome in log.OUTCOMES]) for name, counts in log.by_group(entries).items()
        ],
        "set_aside": by_kind["set-aside"],
        "set_aside_count": sum(entry["count"] for entry in by_kind["set-aside"]),
        **by_kind,
    }
    return render(request, "exchange/ags/import.html", context)


@staff_only
def received_file(request: SignedInRequest, pk: int) -> FileResponse:
    record = get_object_or_404(AgsImport, pk=pk)
    return as_uploaded(record.file, record.name)


@staff_only
@require_POST
def commit(request: SignedInRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(AgsImport, pk=pk)
    with errors_as_messages(request):
        services.commit_import(record, by=request.user)
    return redirect(record)


@staff_only
@require_POST
def discard(request: SignedInRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(AgsImport, pk=pk)
    with errors_as_messages(request):
        services.discard_import(record, by=request.user)
        messages.success(request, f"Discarded {record.name}.")
    return redirect("exchange", record.project_id)


def _group_columns(group: AgsGroup) -> Columns:
    def value(index: int, row: list[str]) -> float | str:
        is_numeric = group.columns[index][2].endswith(("DP", "SF", "SCI")) and "," not in row[index]
        number = parse_number(row[index]) if is_numeric else None
        return row[index] if number is None else number

    return {f"{name} ({unit})" if unit else name: partial(value, i) for i, (name, unit, *_) in enumerate(group.columns)}


def group_page(request: SignedInRequest, pk: int) -> HttpResponse:
    group = get_object_or_404(AgsGroup.objects.visible_to(request.user).select_related("project"), pk=pk)
    filled = [index for index, (heading, *_) in enumerate(group.columns) if heading in group.filled]
    words = words_of(request.GET.get("q", "").casefold())

    def matching(rows: Iterator[list[str]]) -> Iterator[list[str]]:
        return (row for row in rows if all(word in " ".join(row).casefold() for word in words))

    if wants_csv(request):
        return list_as_csv(request, group.name, matching(store.texts_of(group)), _group_columns(group))
    with closing(store.texts_of(group)) as rows:
        page = page_of(request, matching(rows), 200)
    context = {
        "downloadable": True,
        "group": group,
        "project": group.project,
        "columns": [group.columns[index] for index in filled],
        "page": page,
        "rows": [[row[index] for index in filled] for row in page.rows],
    }
    return render(request, "exchange/ags/group.html", context)


@staff_only
def opinion_page(request: SignedInRequest, pk: int) -> HttpResponse:
    project = visible_project(request, pk)
    opinion = second_opinion(project, project.units)
    if wants_csv(request):
        names = ("group", "place", "test", "result", "reported", "recomputed", "allowed", "message")
        return list_as_csv(request, "second opinion", opinion.findings, {name.capitalize(): name for name in names})
    # A test stands once, in the place of its worst finding.
    together: dict[object, list[Finding]] = {}
    for finding in opinion.findings:
        together.setdefault(finding.test or (finding.group, finding.place), []).append(finding)
    page = page_of(request, list(together.values()), 12)
    tests = LabTest.objects.select_related("sample__borehole__project").in_bulk(
        [found[0].test for found in page.rows if found[0].test]
    )
    cards = [(found, test := tests.get(found[0].test), _chart(test) if test else "") for found in page.rows]
    context = {"project": project, "opinion": opinion, "page": page, "cards": cards, "card_count": len(together)}
    context["downloadable"] = True
    context["compared"] = sum(tally.compared for tally in opinion.tallies)
    context["disagree"] = sum(tally.disagree for tally in opinion.tallies)
    context["impossible"] = sum(not finding.result for finding in opinion.findings)
    return render(request, "exchange/ags/opinion.html", context)


def _chart(test: LabTest) -> str:
    has_limits = Quantity.LIQUID_LIMIT in test.declaration.quantities  # which are a point on the plasticity chart
    has_points = has_limits or any(isinstance(part, list) for part in test.readings.values())
    return next((draw(chart, units=test.units, width=420) for chart in display.charts(test)), "") if has_points else ""

import io
from collections.abc import Callable
from itertools import groupby
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, role_required, staff_only
from accounts.models import Laboratory, Role
from core.downloads import Columns
from core.errors import Stale
from core.forms import errors_as_messages, errors_into
from core.lists import list_page, page_of, whole_number
from labtests.models import Calculation, LabTest
from projects.models import Project
from projects.views import visible_project
from reports import entries, files, freshness, services
from reports.documents.labels import MOST_LABELS, labels_pdf, samples_to_label
from reports.forms import AmendmentForm, ReportForm
from reports.models import Certificate, Entry, Report
from reports.typesetting import CannotTypeset

_MOST_OUTDATED_SHOWN = 50
_REPORT_COLUMNS: Columns = {
    "Report": str,
    "Title": "title",
    "Issued": "issued_at",
    "Issued by": "issued_by",
    "Superseded": lambda report: report.superseded_by_id is not None,
    "Status": lambda report: "Under review" if report.needs_amending else "",
}


def _visible_report(request: SignedInRequest, pk: int) -> Report:
    report: Report = get_object_or_404(Report.objects.visible_to(request.user).for_lists(), pk=pk)
    return report


def report_list(request: SignedInRequest, pk: int) -> HttpResponse:
    project = visible_project(request, pk)
    reports = Report.objects.visible_to(request.user).filter(project=project).for_lists().order_by("-pk")
    return list_page(request, "reports/list.html", reports, _REPORT_COLUMNS, project=project)


@never_cache
def report_page(request: SignedInRequest, pk: int) -> HttpResponse:
    report = _visible_report(request, pk)
    if request.htmx and report.job and report.job.is_pending:  # type: ignore[attr-defined]
        return render(request, "reports/progress.html", {"job": report.job, "address": request.path})
    if request.htmx:  # type: ignore[attr-defined]
        return HttpResponse(headers={"HX-Refresh": "true"})
    held = report.entries.select_related("test__sample__borehole__project").defer("test__readings", "test__working")
    context: dict[str, Any] = {
        "report": report,
        "project": report.project,
        "page": page_of(request, held.order_by("test")),
    }
    if report.needs_amending:
        context["outdated"] = (
            Entry.objects.filter(report=report).outdated().select_related("test")[:_MOST_OUTDATED_SHOWN]
        )
    if not report.is_issued:
        context["count"] = report.entries.count()
        context["is_stale"] = freshness.is_stale(report)
        context["released"] = entries.tests_in(report).deliverable().count()
    return render(request, "reports/report.html", context)


@staff_only
def new_report(request: SignedInRequest, pk: int) -> HttpResponse:
    project = visible_project(request, pk)
    form = ReportForm(request.POST or None)
    if form.is_valid():
        with errors_into(form):
            return redirect(services.create_report(by=request.user, project=project, **form.cleaned_data))
    return _chooser(request, project, form, None)


@role_required(Role.CHECKER)
def amend_report(request: SignedInRequest, pk: int) -> HttpResponse:
    report = _visible_report(request, pk)
    if request.method == "GET" and not report.is_issued:
        return redirect(report)
    tests = " ".join(map(str, entries.carried_over(report)))
    form = AmendmentForm(
        request.POST or None, initial={"title": report.title, "remarks": report.remarks, "tests": tests}
    )
    if form.is_valid():
        with errors_into(form):
            return redirect(services.amend(report, by=request.user, **form.cleaned_data))
    return _chooser(request, report.project, form, report)


def _chooser(request: SignedInRequest, project: Project, form: ReportForm, amended: Report | None) -> HttpResponse:
    offered = entries.with_results(project)
    tests = entries.reportable(project).select_related("sample__borehole__project")
    tests = tests.defer("readings", "results", "reported", "working")
    tests = tests.order_by("sample__borehole__name", F("sample__top_m").asc(nulls_last=True), "sample_id", "pk")
    shown = [test for test in tests[: entries.MOST_TESTS] if test.pk in offered]
    issued = Entry.objects.filter(
        report__project=project, report__stage=Report.Stage.ISSUED, report__superseded_by=None
    )
    context = {
        "project": project,
        "form": form,
        "amended": amended,
        "samples": [(sample, list(own)) for sample, own in groupby(shown, lambda test: test.sample)],
        "ticked": form.ticked if form.is_bound or amended else set(offered),
        "issued": set(issued.filter(revision=F("test__revision")).values_list("test", flat=True)),
        "left_off": len(offered) - len(shown),
    }
    return render(request, "reports/choose.html", context)


def _act(request: SignedInRequest, pk: int, service: Callable[..., Report]) -> HttpResponse:
    report = _visible_report(request, pk)
    with errors_as_messages(request):
        try:
            service(
                report,
                by=request.user,
                base_url=files.base_url(request),
                shown=request.POST.get("shown", report.made_from),
            )
        except Stale as error:
            if freshness.is_stale(report):
                services.refresh(report, by=request.user)
            messages.warning(request, f"{error} Read the new draft, and then issue it.")
    return redirect(report)


@staff_only
@require_POST
def refresh_report(request: SignedInRequest, pk: int) -> HttpResponse:
    report = _visible_report(request, pk)
    with errors_as_messages(request):
        services.refresh(report, by=request.user)
    return redirect(report)


@role_required(Role.CHECKER)
@require_POST
def issue_report(request: SignedInRequest, pk: int) -> HttpResponse:
    return _act(request, pk, services.issue)


@staff_only
@require_POST
def retry_report(request: SignedInRequest, pk: int) -> HttpResponse:
    return _act(request, pk, services.retry)


@staff_only
@require_POST
def delete_report(request: SignedInRequest, pk: int) -> HttpResponse:
    report = _visible_report(request, pk)
    with errors_as_messages(request):
        services.delete_report(report, by=request.user)
        return redirect("reports", report.project_id)
    return redirect(report)


def report_pdf(request: SignedInRequest, pk: int) -> HttpResponseBase:
    report = _visible_report(request, pk)
    with errors_as_messages(request):
        return files.report_response(report, request.GET.get("volume", ""))
    return redirect(report)


@never_cache
@login_not_required
def verify_report(request: HttpRequest, token: str) -> HttpResponse:
    """Whether a report is current, for anyone who holds it. It names neither the project nor a result."""
    report = get_object_or_404(Report, token=token, stage=Report.Stage.ISSUED)
    latest = Report.objects.get(number=report.number, stage=Report.Stage.ISSUED, superseded_by=None)
    context = {
        "report": report,
        "latest": latest,
        "is_withdrawn": not latest.entries.exists(),
        "laboratory": Laboratory.current(),
    }
    return render(request, "reports/verify.html", context)


@require_POST
def test_certificate(request: SignedInRequest, pk: int) -> HttpResponse:
    test = get_object_or_404(LabTest.objects.visible_to(request.user), pk=pk)
    return redirect("certificate", services.request_certificate(test, by=request.user).pk)


@staff_only
@require_POST
def calculation_certificate(request: SignedInRequest, pk: int) -> HttpResponse:
    calculation = get_object_or_404(Calculation, pk=pk)
    return redirect("certificate", services.request_certificate(calculation, by=request.user).pk)


def _visible_certificate(request: SignedInRequest, pk: int) -> Certificate:
    return get_object_or_404(Certificate.objects.visible_to(request.user).select_related("job"), pk=pk)


@never_cache
def certificate_progress(request: SignedInRequest, pk: int) -> HttpResponse:
    return render(request, "reports/certificate.html", {"certificate": _visible_certificate(request, pk)})


def certificate_pdf(request: SignedInRequest, pk: int) -> HttpResponseBase:
    certificate = _visible_certificate(request, pk)
    with errors_as_messages(request):
        return files.certificate_response(certificate)
    return redirect(certificate.test or certificate.calculation or "home")


@staff_only
def sample_labels(request: SignedInRequest, pk: int) -> HttpResponseBase:
    """Labels for the project's samples, or for those that `?sample=` names. Many are offered in batches."""
    project = visible_project(request, pk)
    samples = samples_to_label(project, [whole_number(text) or 0 for text in request.GET.getlist("sample")])
    page = page_of(request, samples, MOST_LABELS)
    if page.next and "page" not in request.GET:
        total = samples.count()
        batches = [(start + 1, min(start + MOST_LABELS, total)) for start in range(0, total, MOST_LABELS)]
        return render(request, "reports/labels.html", {"project": project, "batches": batches})
    if not page.rows:
        messages.error(request, "There are no samples to label.")
        return redirect(project)
    try:
        pdf = labels_pdf(page.rows, files.base_url(request))
    except CannotTypeset as error:
        messages.error(request, str(error))
        return redirect(project)
    return files.pdf_response(io.BytesIO(pdf.content), f"{project.code} labels", download=False)

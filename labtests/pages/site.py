"""The pages of one project, borehole and sample."""

from django.db.models import F, Prefetch, QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, staff_only
from core.forms import errors_as_messages
from core.lists import list_page, search
from labtests.methods import methods_of_kind
from labtests.models import LabTest
from labtests.services.sheets import create_test
from projects.columns import sample_columns
from projects.models import Borehole, Sample
from projects.views import visible_project


def _with_tests(request: SignedInRequest, samples: QuerySet[Sample]) -> QuerySet[Sample]:
    tests = (
        LabTest.objects.visible_to(request.user)
        .live()
        .only("sample", "method", "state", "superseded_by", "flagged")
        .order_by("id")
    )
    ordered = samples.order_by("borehole__name", F("top_m").asc(nulls_last=True), "id")
    return ordered.select_related("borehole__project").prefetch_related(Prefetch("tests", tests, "live_tests"))


def project_page(request: SignedInRequest, pk: int) -> HttpResponse:
    project = visible_project(request, pk)
    samples = Sample.objects.filter(borehole__project=project)
    found = search(samples, request.GET.get("q", ""), "borehole__name", "reference", "identifier", "description")
    columns = sample_columns(project.units)
    return list_page(request, "labtests/project.html", _with_tests(request, found), columns, project=project)


def borehole_page(request: SignedInRequest, pk: int) -> HttpResponse:
    borehole = get_object_or_404(Borehole.objects.visible_to(request.user).select_related("project"), pk=pk)
    samples, project = _with_tests(request, borehole.samples.all()), borehole.project
    columns = sample_columns(project.units)
    return list_page(request, "labtests/borehole.html", samples, columns, size=300, borehole=borehole, project=project)


def sample_page(request: SignedInRequest, pk: int) -> HttpResponse:
    sample = get_object_or_404(Sample.objects.visible_to(request.user).select_related("borehole__project"), pk=pk)
    tests = LabTest.objects.visible_to(request.user).filter(sample=sample).for_lists().order_by("id")
    context = {"sample": sample, "project": sample.project, "tests": tests, "methods": methods_of_kind("test").values()}
    return render(request, "labtests/sample.html", context)


@staff_only
@require_POST
def add_test(request: SignedInRequest, pk: int) -> HttpResponse:
    sample = get_object_or_404(Sample, pk=pk)
    with errors_as_messages(request):
        method = request.POST.get("method", "")
        return redirect(create_test(by=request.user, sample=sample, method=method, assignee=request.user))
    return redirect(sample)

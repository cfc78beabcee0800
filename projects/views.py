"""Listing, adding and editing. The pages of one project, borehole or sample show results, so they are in `labtests`."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.contrib import messages
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, staff_only
from accounts.models import Laboratory
from core.forms import RecordForm, errors_as_messages, errors_into
from core.lists import list_page, search, words_of
from projects import identity, services
from projects.columns import PROJECT_COLUMNS, borehole_columns, sample_columns
from projects.forms import BoreholeForm, ProjectForm, SampleForm, StratumForm
from projects.models import Borehole, Project, Sample, Stratum
from projects.searching import find_samples

_UNDER_REVIEW: dict[type, str] = {
    Project: "Changing the code puts results under review, until a checker has seen it.",
    Borehole: "Changing the name puts results under review, until a checker has seen it.",
    Sample: "Changing the borehole, depths, type, reference or ID puts results under review, until a checker has seen it.",
}


def visible_project(request: SignedInRequest, pk: int) -> Project:
    project: Project = get_object_or_404(Project.objects.visible_to(request.user), pk=pk)
    return project


def project_list(request: SignedInRequest) -> HttpResponse:
    projects = Project.objects.visible_to(request.user).order_by("-id")
    found = search(projects, request.GET.get("q", ""), "code", "name", "client", "location")
    return list_page(request, "projects/project_list.html", found, PROJECT_COLUMNS)


def borehole_list(request: SignedInRequest, pk: int) -> HttpResponse:
    project = visible_project(request, pk)
    boreholes = project.boreholes.annotate(sample_count=Count("samples")).order_by("name")
    found = search(boreholes, request.GET.get("q", ""), "name", "type")
    columns = {**borehole_columns(project.units), "Samples": "sample_count"}
    return list_page(request, "projects/borehole_list.html", found, columns, size=200, project=project)


def sample_list(request: SignedInRequest) -> HttpResponse:
    samples = Sample.objects.visible_to(request.user).select_related("borehole__project").order_by("-id")
    found = find_samples(samples, words_of(request.GET.get("q", "")), by_project_code=True)
    columns = {"Project": "borehole.project.code", **sample_columns(Project.Units.SI)}
    return list_page(request, "projects/sample_list.html", found, columns)


def _form_page(request: SignedInRequest, form: RecordForm, service: Callable[..., Any], **context: Any) -> HttpResponse:
    """Show the form, and hand what it gathers to the service."""
    form.ask_why(identity.results_on(form.instance), _UNDER_REVIEW.get(type(form.instance), ""))
    if form.is_valid():
        with errors_into(form):
            record = service(by=request.user, **(form.changes | form.reason if form.instance.pk else form.cleaned_data))
            messages.success(request, f"Saved {record}.")
            if "another" in request.POST:
                return redirect(request.get_full_path())
            return redirect(record.borehole if isinstance(record, Stratum) else record)
    return render(request, "projects/form.html", {"form": form, **context})


@staff_only
def add_project(request: SignedInRequest) -> HttpResponse:
    form = ProjectForm(request.POST or None, initial={"standard": Laboratory.current().standard})
    return _form_page(request, form, services.create_project, title="New project")


@staff_only
def edit_project(request: SignedInRequest, pk: int) -> HttpResponse:
    project = visible_project(request, pk)
    form = ProjectForm(request.POST or None, instance=project)
    return _form_page(request, form, partial(services.update, project), title="Edit project", project=project)


@staff_only
def add_borehole(request: SignedInRequest, pk: int) -> HttpResponse:
    project = visible_project(request, pk)
    form = BoreholeForm(request.POST or None, project=project)
    create = partial(services.create_borehole, project=project)
    return _form_page(request, form, create, title="New borehole", project=project)


@staff_only
def add_stratum(request: SignedInRequest, pk: int) -> HttpResponse:
    borehole = get_object_or_404(Borehole, pk=pk)
    deepest = borehole.strata.last()
    form = StratumForm(
        request.POST or None, project=borehole.project, initial={"top_m": deepest.base_m if deepest else 0}
    )
    create = partial(services.create_stratum, borehole=borehole)
    return _form_page(request, form, create, title=f"New stratum in {borehole}", project=borehole.project)


@staff_only
def add_sample(request: SignedInRequest, pk: int) -> HttpResponse:
    project = visible_project(request, pk)
    if not project.boreholes.exists():
        messages.info(request, "A sample comes from a borehole, pit or other place. Add that first.")
        return redirect("add-borehole", pk)
    initial = {"borehole": request.GET.get("borehole"), "received_on": timezone.localdate()}
    form = SampleForm(request.POST or None, project=project, initial=initial)
    return _form_page(request, form, services.create_sample, title="New sample", project=project)


@staff_only
def edit_record(
    request: SignedInRequest, pk: int, form_class: type[BoreholeForm | StratumForm | SampleForm]
) -> HttpResponse:
    record: Any = get_object_or_404(form_class.Meta.model, pk=pk)
    project, kind = _project_of(record), record._meta.model_name
    form = form_class(request.POST or None, project=project, instance=record)
    update = partial(services.update, record)
    return _form_page(
        request, form, update, title=f"Edit {kind} {record}", project=project, delete_route=f"delete-{kind}"
    )


@staff_only
@require_POST
def delete_record(request: SignedInRequest, pk: int, model: type[Borehole | Stratum | Sample]) -> HttpResponse:
    record: Any = get_object_or_404(model, pk=pk)
    with errors_as_messages(request):
        services.delete(record, by=request.user)
        messages.success(request, f"Deleted {record}.")
    return redirect(record.borehole if isinstance(record, Stratum) else _project_of(record))


def _project_of(record: Borehole | Stratum | Sample) -> Project:
    return record.project if isinstance(record, Borehole) else record.borehole.project

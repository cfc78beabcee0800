"""A project's samples × tests matrix."""

from functools import partial

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import F, Prefetch
from django.http import HttpResponse
from django.shortcuts import redirect, render

from accounts.access import SignedInRequest, staff_only
from core.downloads import list_as_csv, wants_csv
from core.forms import errors_into
from core.lists import page_of, search, whole_number
from labtests.methods import methods_of_kind
from labtests.models import LabTest, State
from labtests.pages.work.forms import PlanForm
from labtests.services.scheduling import MOST_TESTS_AT_ONCE, schedule_tests
from projects.columns import sample_identity
from projects.models import Project, Sample
from projects.views import visible_project

# Every box of a page can be ticked, with room left for the form's other fields.
_SAMPLES_ON_A_PAGE = min(50, (MOST_TESTS_AT_ONCE - 10) // len(methods_of_kind("test")))


@staff_only
def schedule(request: SignedInRequest, pk: int) -> HttpResponse:
    project, form = visible_project(request, pk), PlanForm(request.POST or None)
    ticked = request.POST.getlist("cell")
    if form.is_valid():
        with errors_into(form):
            made = schedule_tests(_wanted(project, ticked), by=request.user, **form.cleaned_data)
            passed_over = " The others were scheduled already." * (len(made) < len(ticked))
            messages.success(request, f"Scheduled {len(made)} test{'s' * (len(made) != 1)}.{passed_over}")
            return redirect(request.get_full_path())

    samples = Sample.objects.filter(borehole__project=project, pk__gte=whole_number(request.GET.get("since", "")) or 0)
    searched = ("borehole__name", "type", "reference", "identifier", "description")
    found = search(samples, request.GET.get("q", ""), *searched)
    tests = LabTest.objects.live().select_related("assignee").order_by("id")
    tests = tests.only("sample", "method", "state", "assignee", "due_on", "superseded_by", "return_reason", "flagged")
    found = found.select_related("borehole__project").prefetch_related(Prefetch("tests", tests))
    found = found.order_by("borehole__name", F("top_m").asc(nulls_last=True), "id")
    methods = methods_of_kind("test").values()
    if wants_csv(request):
        states = {method.title: partial(_states, method.key) for method in methods}
        return list_as_csv(request, "schedule", found, {**sample_identity(project.units), **states})
    page = page_of(request, found, _SAMPLES_ON_A_PAGE)
    rows = [(sample, [(method, *_cell(sample, method.key)) for method in methods]) for sample in page.rows]
    context = {"project": project, "form": form, "page": page, "methods": methods, "rows": rows, "ticked": set(ticked)}
    unseen = set(ticked) - {box for _, cells in rows for _, _, box in cells}
    context |= {"ticked_elsewhere": _still_there(project, unseen), "downloadable": True}
    return render(request, "labtests/work/schedule.html", context)


def _still_there(project: Project, ticked: set[str]) -> list[str]:
    """Without the ticks of a deleted sample, which has no box left to untick."""
    ids = {cell: whole_number(cell.partition(":")[0]) or 0 for cell in ticked}
    found = Sample.objects.filter(borehole__project=project).only("id").in_bulk(set(ids.values()))
    return sorted(cell for cell, pk in ids.items() if pk in found)


def _states(method: str, sample: Sample) -> str:
    return "; ".join(test.status for test in _cell(sample, method)[0])


def _cell(sample: Sample, method: str) -> tuple[list[LabTest], str]:
    """The sample's tests of this kind, and the value of the box that schedules one if there is room for it."""
    tests = [test for test in sample.tests.all() if test.method == method]
    return tests, f"{sample.pk}:{method}" if all(test.state == State.EXTERNAL for test in tests) else ""


def _wanted(project: Project, ticked: list[str]) -> list[tuple[Sample, str]]:
    cells = [(whole_number(pk) or 0, method) for pk, _, method in (cell.partition(":") for cell in ticked)]
    samples = Sample.objects.filter(borehole__project=project).select_related("borehole__project")
    found = samples.in_bulk({pk for pk, _ in cells})
    if any(pk not in found for pk, _ in cells):
        raise ValidationError("One of those samples is no longer in this project. Look again, and send the rest.")
    return [(found[pk], method) for pk, method in cells]

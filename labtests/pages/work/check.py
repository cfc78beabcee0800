"""The checker's queue."""

from dataclasses import dataclass
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache

from accounts.access import SignedInRequest, role_required
from accounts.models import Role
from core.downloads import list_as_csv, wants_csv
from core.errors import Invalid
from core.lists import page_of, whole_number
from labtests.methods import methods_of_kind
from labtests.models import LabTest, State
from labtests.models.sheets import LabTests
from labtests.pages.work.forms import StepForm, complaints
from labtests.pages.worksheet.views import test_context, visible_test
from labtests.queries.columns import TEST_COLUMNS
from labtests.queries.sample.summary import Check, checks_on_each
from labtests.queries.work_lists import waiting_for
from labtests.services import workflow
from projects.models import Project


@dataclass(frozen=True)
class QueueRow:
    test: LabTest
    comment: str
    error: str
    is_ticked: bool
    checks: list[Check]
    # The id of a retest that was ordered.
    retest: int | None


class QueueFilters(forms.Form):
    project = forms.ModelChoiceField(Project.objects.all(), required=False)
    method = forms.ChoiceField(label="Test", required=False)

    def __init__(self, query: Any, waiting: LabTests) -> None:
        super().__init__(query, auto_id="filter-%s")
        fields: dict[str, Any] = self.fields
        projects = Project.objects.filter(pk__in=waiting.values("sample__borehole__project")).order_by("code")
        fields["project"].widget.choices = [("", "All"), *projects.values_list("pk", "code")]
        fields["method"].choices = [("", "All"), *((key, one.title) for key, one in methods_of_kind("test").items())]
        self.tests = waiting if self.is_valid() else waiting.none()
        if project := self.cleaned_data.get("project"):
            self.tests = self.tests.in_project(project)
        if method := self.cleaned_data.get("method"):
            self.tests = self.tests.filter(method=method)


def _waiting(request: SignedInRequest) -> QueueFilters:
    return QueueFilters(request.GET, waiting_for(request.user))


@never_cache
@role_required(Role.CHECKER)
def queue(request: SignedInRequest) -> HttpResponse:
    ticked = LabTest.objects.filter(pk__in=[whole_number(pk) or 0 for pk in request.POST.getlist("test")])
    chosen, errors = list(ticked.only("sample").order_by("id")), {}
    if request.method == "POST":
        errors = _approve(request, chosen)
        if not errors:
            messages.success(request, f"Approved {len(chosen)} test{'s' * (len(chosen) != 1)}.")
            return redirect(request.get_full_path())
    filters = _waiting(request)
    waiting = filters.tests.for_lists().select_related("submitted_by")
    if wants_csv(request):
        return list_as_csv(request, "queue", waiting, {**TEST_COLUMNS, "Submitted by": "submitted_by"})
    page = page_of(request, waiting, workflow.MOST_APPROVED_AT_ONCE)
    checks = checks_on_each(page.rows, request.user)
    retests = dict(LabTest.objects.live().filter(retest_of__in=page.rows).values_list("retest_of", "pk"))
    rows = [
        QueueRow(
            test,
            comment=request.POST.get(f"{test.pk}-words", ""),
            error=errors.pop(test.pk, ""),
            # A test that has changed must be looked at, and ticked, again.
            is_ticked=test in chosen and request.POST.get(f"{test.pk}-version") == str(test.version),
            checks=checks[test.pk],
            retest=retests.get(test.pk),
        )
        for test in page.rows
    ]
    unplaced = [f"Test {pk}: {message}" if pk else message for pk, message in errors.items()]
    context = {"page": page, "rows": rows, "filters": filters, "unplaced": unplaced, "downloadable": True}
    return render(request, "labtests/work/queue.html", context)


def _approve(request: SignedInRequest, tests: list[LabTest]) -> dict[int, str]:
    """Approve them all, or say by id what stands in the way of each. Id 0 is for the choice as a whole."""
    if len(tests) > workflow.MOST_APPROVED_AT_ONCE:
        return {0: f"Choose between 1 and {workflow.MOST_APPROVED_AT_ONCE} tests."}
    sent = {test: StepForm(request.POST, prefix=str(test.pk)) for test in tests}
    if unsound := {test.pk: complaints(form) for test, form in sent.items() if not form.is_valid()}:
        return unsound
    approvals = [(test, form.cleaned_data["version"], form.cleaned_data["words"]) for test, form in sent.items()]
    try:
        workflow.approve_several(approvals, by=request.user)
    except Invalid as refusal:
        ids = {str(index): test.pk for index, test in enumerate(tests)}
        return {ids.get(f"{error['field']}.".split(".")[1], 0): str(error["message"]) for error in refusal.errors}
    return {}


@never_cache
@role_required(Role.CHECKER)
def check_test(request: SignedInRequest, pk: int) -> HttpResponse:
    test, waiting = visible_test(request, pk), _waiting(request).tests.values_list("id", flat=True)
    if test.state != State.SUBMITTED:
        return redirect(test)
    neighbours = {"previous": waiting.filter(pk__lt=pk).last(), "next": waiting.filter(pk__gt=pk).first()}
    return render(request, "labtests/work/check.html", {**test_context(request, test), **neighbours, "in_queue": True})


@role_required(Role.CHECKER)
def check_next(request: SignedInRequest, pk: int) -> HttpResponse:
    """Lead to the test after this one, or at the end of the queue to its list."""
    following = _waiting(request).tests.filter(pk__gt=pk).values_list("id", flat=True).first()
    address = reverse("check-test", args=[following]) if following else reverse("check")
    return redirect(f"{address}?{request.GET.urlencode()}".removesuffix("?"))

"""The checker's queue."""

from dataclasses import dataclass

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from accounts.access import SignedInRequest, role_required
from accounts.models import Role
from core.downloads import list_as_csv, wants_csv
from core.errors import Invalid
from core.lists import page_of, whole_number
from labtests.models import LabTest, State
from labtests.pages.work.forms import StepForm, complaints
from labtests.pages.worksheet.views import test_context, visible_test
from labtests.queries.columns import TEST_COLUMNS
from labtests.queries.work_lists import waiting_for
from labtests.services import workflow


@dataclass(frozen=True)
class QueueRow:
    test: LabTest
    comment: str
    error: str
    is_ticked: bool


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
    waiting = waiting_for(request.user).for_lists().select_related("submitted_by")
    if wants_csv(request):
        return list_as_csv(request, "queue", waiting, {**TEST_COLUMNS, "Submitted by": "submitted_by"})
    page = page_of(request, waiting, workflow.MOST_APPROVED_AT_ONCE)
    rows = [
        QueueRow(
            test,
            comment=request.POST.get(f"{test.pk}-words", ""),
            error=errors.pop(test.pk, ""),
            # A test that has changed must be looked at, and ticked, again.
            is_ticked=test in chosen and request.POST.get(f"{test.pk}-version") == str(test.version),
        )
        for test in page.rows
    ]
    unplaced = [f"Test {pk}: {message}" if pk else message for pk, message in errors.items()]
    context = {"page": page, "rows": rows, "unplaced": unplaced, "downloadable": True}
    return render(request, "labtests/work/queue.html", context)


def _approve(request: SignedInRequest, tests: list[LabTest]) -> dict[int, str]:
    """Approve them all, or say by id what stands in the way of each. Id 0 is for the choice as a whole."""
    if len(tests) > workflow.MOST_APPROVED_AT_ONCE:
        return {0: f"Choose between 1 and {workflow.MOST_APPROVED_AT_ONCE} tests."}
    forms = {test: StepForm(request.POST, prefix=str(test.pk)) for test in tests}
    if unsound := {test.pk: complaints(form) for test, form in forms.items() if not form.is_valid()}:
        return unsound
    approvals = [(test, form.cleaned_data["version"], form.cleaned_data["words"]) for test, form in forms.items()]
    try:
        workflow.approve_several(approvals, by=request.user)
    except Invalid as refusal:
        ids = {str(index): test.pk for index, test in enumerate(tests)}
        return {ids.get(f"{error['field']}.".split(".")[1], 0): str(error["message"]) for error in refusal.errors}
    return {}


@never_cache
@role_required(Role.CHECKER)
def check_test(request: SignedInRequest, pk: int) -> HttpResponse:
    test, waiting = visible_test(request, pk), waiting_for(request.user).values_list("id", flat=True)
    if test.state != State.SUBMITTED:
        return redirect(test)
    neighbours = {"previous": waiting.filter(pk__lt=pk).last(), "next": waiting.filter(pk__gt=pk).first()}
    return render(request, "labtests/work/check.html", {**test_context(request, test), **neighbours, "in_queue": True})


@role_required(Role.CHECKER)
def check_next(request: SignedInRequest, pk: int) -> HttpResponse:
    """Lead to the test after this one, or at the end of the queue to its list."""
    following = waiting_for(request.user).filter(pk__gt=pk).values_list("id", flat=True).first()
    return redirect("check-test", following) if following else redirect("check")

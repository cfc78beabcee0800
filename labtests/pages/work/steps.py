"""What the buttons on a test's page do."""

from collections.abc import Callable
from dataclasses import dataclass

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, require, staff_only
from accounts.models import Role
from core.forms import errors_as_messages
from labtests.models import LabTest
from labtests.pages.work.forms import PlanForm, StepForm, complaints
from labtests.services import sheets, workflow

# Where the session keeps a comment or reason that was refused, until the test's page shows it again.
UNSENT = "unsent words"


@dataclass(frozen=True)
class Step:
    service: Callable[..., LabTest]
    least: Role
    button: str
    done: str
    asks_for: str = ""  # the service's argument that takes the person's words
    explanation: str = ""


STEPS = {
    "submit": Step(workflow.submit, Role.TECHNICIAN, "Submit for checking", "Submitted"),
    "approve": Step(
        workflow.approve, Role.CHECKER, "Approve", "Approved", "comment",
        "Approval seals the readings and results, and lets the client see them. A comment is printed on the certificate.",
    ),
    "return": Step(
        workflow.send_back, Role.CHECKER, "Return", "Returned", "reason",
        "It goes back to whoever submitted it. Say what needs another look.",
    ),
    "retest": Step(
        workflow.retest, Role.CHECKER, "Order a retest", "Scheduled a retest of", "reason",
        "A new test is scheduled on this sample. This one stands until the new one is approved.",
    ),
    "reopen": Step(
        workflow.reopen, Role.CHECKER, "Reopen", "Reopened", "reason",
        "If it was approved, a new revision begins, whose certificate gives your reason. The history keeps the old one.",
    ),
    "cancel": Step(
        workflow.cancel, Role.TECHNICIAN, "Cancel the test", "Cancelled", "reason",
        "It leaves the work lists and the results. Its readings are kept, and a checker can reopen it.",
    ),
}  # fmt: skip


@staff_only
@require_POST
def take_step(request: SignedInRequest, pk: int, name: str) -> HttpResponse:
    step, form = STEPS[name], StepForm(request.POST)
    require(request.user, step.least)
    test = get_object_or_404(LabTest, pk=pk)
    with errors_as_messages(request):
        if not form.is_valid():
            raise ValidationError(complaints(form))
        words = {step.asks_for: form.cleaned_data["words"]} if step.asks_for else {}
        outcome = step.service(test, by=request.user, version=form.cleaned_data["version"], **words)
        messages.success(request, f"{step.done} {test}.")
        return _in_queue(request, "check-next", pk) or redirect(outcome)
    request.session[UNSENT] = {"test": pk, "step": name, "words": request.POST.get("words", "")[:10_000]}
    return _in_queue(request, "check-test", pk) or redirect("test", pk)


def _in_queue(request: SignedInRequest, route: str, pk: int) -> HttpResponse | None:
    """A step that was taken in the queue leads on within it. The form carries the queue's filters."""
    if "in_queue" not in request.POST:
        return None
    filters = QueryDict(request.POST["in_queue"]).urlencode()
    return redirect(f"{reverse(route, args=[pk])}?{filters}".removesuffix("?"))


@staff_only
@require_POST
def assign(request: SignedInRequest, pk: int) -> HttpResponse:
    test, form = get_object_or_404(LabTest, pk=pk), PlanForm(request.POST)
    with errors_as_messages(request):
        if not form.is_valid():
            raise ValidationError(complaints(form))
        sheets.update_test(test, by=request.user, **form.cleaned_data)
    return redirect(test)

"""Flagged tests, and what a checker decides about them."""

from django import forms
from django.contrib import messages
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, require, role_required, staff_only
from accounts.models import Role
from core.downloads import list_as_csv, wants_csv
from core.errors import Invalid
from core.forms import errors_as_messages
from core.lists import page_of, whole_number
from labtests.models import LabTest
from labtests.pages.work.forms import complaints
from labtests.queries.columns import STAFF_TEST_COLUMNS
from labtests.services import review

_DONE = {
    "reopen": "Sent back to the bench:",
    "keep": "Kept as approved:",
    "accept": "Accepted the corrected identity of",
}


class DecisionForm(forms.Form):
    decision = forms.ChoiceField(choices=[(key, key) for key in review.DECISIONS])
    reason = forms.CharField(max_length=2000, error_messages={"required": "Give a reason."})


@never_cache
@staff_only
def flagged_tests(request: SignedInRequest) -> HttpResponse:
    form, errors = DecisionForm(request.POST or None), dict[int, str]()
    ticked = LabTest.objects.filter(pk__in=[whole_number(pk) or 0 for pk in request.POST.getlist("test")])
    chosen = [(test, whole_number(request.POST.get(f"{test.pk}-version", ""))) for test in ticked.only("sample")]
    if request.method == "POST":
        require(request.user, Role.CHECKER)
        errors = _decide(request, form, chosen)
        if not errors:
            messages.success(
                request, f"{_DONE[form.cleaned_data['decision']]} {len(chosen)} test{'s' * (len(chosen) != 1)}."
            )
            return redirect(request.get_full_path())
    waiting = LabTest.objects.live().filter(Q(flagged=True) | ~Q(earlier_changes="")).for_lists().order_by("id")
    if wants_csv(request):
        return list_as_csv(request, "flagged tests", waiting, STAFF_TEST_COLUMNS)
    page = page_of(request, waiting, review.MOST_AT_ONCE)
    # A test that has changed must be looked at, and ticked, again.
    rows = [(test, (test, test.version) in chosen, errors.pop(test.pk, "")) for test in page.rows]
    unplaced = [f"Test {pk}: {message}" if pk else message for pk, message in errors.items()]
    context = {"page": page, "rows": rows, "form": form, "unplaced": unplaced, "downloadable": True}
    return render(request, "labtests/work/flagged.html", context)


def _decide(request: SignedInRequest, form: DecisionForm, chosen: list[tuple[LabTest, int | None]]) -> dict[int, str]:
    """By id, what stands in the way of each test. Id 0 is for the choice as a whole."""
    if not form.is_valid():
        return {0: complaints(form)}
    try:
        review.decide(chosen, by=request.user, **form.cleaned_data)
    except Invalid as refusal:
        ids = {f"tests.{index}.id": test.pk for index, (test, _) in enumerate(chosen)}
        return {ids.get(str(error["field"]), 0): str(error["message"]) for error in refusal.errors}
    return {}


@role_required(Role.CHECKER)
@require_POST
def decide_on_test(request: SignedInRequest, pk: int, decision: str) -> HttpResponse:
    test, version = get_object_or_404(LabTest, pk=pk), whole_number(request.POST.get("version", ""))
    with errors_as_messages(request):
        review.DECISIONS[decision](test, by=request.user, reason=request.POST.get("reason", "")[:2000], version=version)
        messages.success(request, f"{_DONE[decision]} {test}.")
    return redirect(test)

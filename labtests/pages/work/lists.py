"""The list of every test, of which each work list is a filtered view."""

from collections.abc import Callable, Mapping
from operator import methodcaller
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import redirect, render

from accounts.access import SignedInRequest, require
from accounts.models import Role, User
from core.downloads import list_as_csv, wants_csv
from core.forms import errors_into
from core.lists import search, whole_number
from labtests.methods import methods_of_kind
from labtests.models import LabTest, State
from labtests.models.sheets import AT_THE_BENCH, OPEN, LabTests
from labtests.pages.work.forms import PlanForm
from labtests.queries.columns import STAFF_TEST_COLUMNS, TEST_COLUMNS
from labtests.queries.work_lists import NEWEST_FIRST, first_tests, former_staff
from labtests.services.scheduling import plan_tests
from projects.models import Project

NOBODY, FORMER_STAFF = "nobody", "former-staff"
_PROJECTS_OFFERED, _ROWS_ON_A_PAGE = 300, 100


_STATES: dict[str, tuple[str, Callable[[LabTests], LabTests]]] = {
    "open": ("Not yet approved", lambda tests: tests.in_state(*OPEN)),
    "to-do": ("To do", lambda tests: tests.in_state(*AT_THE_BENCH)),
    "late": ("Late", LabTests.late),
    "returned": ("Returned", LabTests.returned),
    "flagged": ("Flagged", lambda tests: tests.filter(flagged=True)),
    **{state.value: (state.label.capitalize(), methodcaller("in_state", state)) for state in State},
    "superseded": ("Superseded", lambda tests: tests.filter(superseded_by__isnull=False)),
}
_OF_SEVERAL_STATES = {"open": OPEN, "late": OPEN, "to-do": AT_THE_BENCH}


class TestFilterForm(forms.Form):
    project = forms.ModelChoiceField(Project.objects.none(), required=False)
    q = forms.CharField(label="Sample", required=False, widget=forms.SearchInput)
    method = forms.ChoiceField(label="Test", required=False)
    state = forms.ChoiceField(
        required=False, choices=[("", "Any"), *((key, label) for key, (label, _) in _STATES.items())]
    )
    assignee = forms.ChoiceField(label="Assigned to", required=False)

    def __init__(self, query: Mapping[str, Any], user: User) -> None:
        super().__init__(query, auto_id="filter-%s")
        self.user = user
        fields: dict[str, Any] = self.fields
        chosen = whole_number(query.get("project", ""))
        fields["project"].queryset = projects = Project.objects.visible_to(user)
        latest = dict(projects.order_by("-id").values_list("id", "code")[:_PROJECTS_OFFERED])
        latest |= dict(projects.filter(pk=chosen).values_list("id", "code"))
        fields["project"].widget.choices = [("", "All"), *latest.items()]
        fields["method"].choices = [("", "All"), *((key, one.title) for key, one in methods_of_kind("test").items())]
        # Searching the samples of every project would read them all.
        if chosen is None:
            del fields["q"]
        if user.is_staff:
            staff = [(person.pk, str(person)) for person in User.objects.exclude(role=Role.CLIENT)]
            fields["assignee"].choices = [("", "Anyone"), (NOBODY, "Nobody"), *staff, (FORMER_STAFF, "Former staff")]
        else:
            del fields["state"], fields["assignee"]

    def tests(self) -> LabTests:
        tests = LabTest.objects.visible_to(self.user)
        if not self.is_valid():
            return tests.none()
        wanted = self.cleaned_data
        if wanted["project"]:
            tests = tests.within(wanted["project"].pk)
            fields = (f"sample__{name}" for name in ("borehole__name", "type", "reference", "identifier"))
            tests = search(tests, wanted.get("q", ""), *fields)  # type: ignore[assignment]
        if wanted["method"]:
            tests = tests.filter(method=wanted["method"])
        if state := wanted.get("state"):
            tests = _STATES[state][1](tests)
        if (assignee := wanted.get("assignee")) == FORMER_STAFF:
            tests = tests.filter(assignee__in=former_staff())
        elif assignee:
            tests = tests.filter(assignee=None if assignee == NOBODY else assignee)
        return tests


def test_list(request: SignedInRequest) -> HttpResponse:
    filters = TestFilterForm(request.GET, request.user)
    plan, ticked = PlanForm(request.POST or None), {whole_number(pk) or 0 for pk in request.POST.getlist("test")}
    plan.fields["assignee"].empty_label = "Leave as it is"  # type: ignore[attr-defined]
    if request.method == "POST":
        require(request.user, Role.TECHNICIAN)
    if plan.is_valid():
        with errors_into(plan):
            changes = {name: value for name, value in plan.cleaned_data.items() if value}
            if not changes:
                raise ValidationError("Choose a person, a date or both.")
            tests = list(LabTest.objects.filter(pk__in=ticked).only("id"))
            plan_tests(tests, by=request.user, **changes)
            messages.success(request, f"Assigned {len(tests)} test{'s' * (len(tests) != 1)}.")
            return redirect(request.get_full_path())
    found = filters.tests()
    if wants_csv(request):
        columns = STAFF_TEST_COLUMNS if request.user.is_staff else TEST_COLUMNS
        return list_as_csv(request, "tests", found.for_lists().order_by("-id"), columns)
    if before := whole_number(request.GET.get("before", "")):
        found = found.filter(pk__lt=before)
    states = _OF_SEVERAL_STATES.get(filters.cleaned_data.get("state", ""), ())
    rows = list(first_tests(found, NEWEST_FIRST, _ROWS_ON_A_PAGE + 1, states))
    earlier = rows[-2].pk if len(rows) > _ROWS_ON_A_PAGE else None
    context = {"filters": filters, "plan": plan, "ticked": ticked, "rows": rows[:_ROWS_ON_A_PAGE], "earlier": earlier}
    elsewhere = ticked - {test.pk for test in rows[:_ROWS_ON_A_PAGE] if test.is_open}
    return render(request, "labtests/work/tests.html", context | {"ticked_elsewhere": elsewhere, "downloadable": True})

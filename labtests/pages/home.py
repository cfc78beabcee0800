"""Each role's own work."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from urllib.parse import urlencode

from django.db.models import F
from django.db.models.expressions import OrderBy
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone

from accounts.access import SignedInRequest
from accounts.models import User
from labtests.models import LabTest, State
from labtests.models.sheets import AT_THE_BENCH, OPEN, LabTests
from labtests.pages.work.lists import FORMER_STAFF, NOBODY
from labtests.queries.work_lists import OLDEST_FIRST, SOONEST_FIRST, first_tests, former_staff, waiting_for
from projects.models import Project

_ROWS_SHOWN, _PROJECTS_SHOWN, _COUNTED_UP_TO = 15, 12, 99
_URGENT = {"returned", "overdue", "late", "flagged", "stranded"}


@dataclass(frozen=True)
class WorkList:
    key: str
    title: str
    address: str
    count: str
    rows: list[LabTest]
    has_more: bool

    @property
    def is_urgent(self) -> bool:
        return self.key in _URGENT


def _work_list(
    key: str, title: str, address: str, tests: LabTests, states: Sequence[str], order: Sequence[OrderBy] = SOONEST_FIRST
) -> WorkList:
    first = first_tests(tests, order, _COUNTED_UP_TO + 1, states)
    count = first.count()
    shown = f"{_COUNTED_UP_TO}+" if count > _COUNTED_UP_TO else str(count)
    return WorkList(key, title, address, shown, list(first[:_ROWS_SHOWN]), count > _ROWS_SHOWN)


def _listed(**filters: object) -> str:
    return f"{reverse('tests')}?{urlencode(filters)}"


def _work_lists(user: User) -> Iterator[WorkList]:
    tests, today = LabTest.objects.filter(superseded_by=None), timezone.localdate()
    mine, me = tests.filter(assignee=user), user.pk
    yield _work_list("returned", "Returned to me", _listed(state="returned", assignee=me), mine.returned(), ())
    yield _work_list("overdue", "Mine, overdue", _listed(state="late", assignee=me), mine.late(), AT_THE_BENCH)
    if user.is_manager:
        yield _work_list("late", "Late in the laboratory", _listed(state="late"), tests.late(), OPEN)
    if user.is_checker:
        yield _work_list("check", "Waiting for my check", reverse("check"), waiting_for(user), (), OLDEST_FIRST)
    flagged = tests.filter(flagged=True)
    yield _work_list("flagged", "Flagged", reverse("flagged-tests"), flagged, (), OLDEST_FIRST)
    if user.is_checker:
        earlier = tests.exclude(earlier_changes="").filter(state=State.APPROVED)
        yield _work_list("earlier", "Changed before sealing", reverse("flagged-tests"), earlier, (), OLDEST_FIRST)
    to_do = mine.filter(return_reason="").exclude(due_on__lt=today)
    yield _work_list("to-do", "Mine to do", _listed(state="to-do", assignee=me), to_do, AT_THE_BENCH)
    address = _listed(state="to-do", assignee=NOBODY)
    yield _work_list("unassigned", "Not assigned", address, tests.filter(assignee=None), AT_THE_BENCH)
    if user.is_manager:
        address = _listed(state="to-do", assignee=FORMER_STAFF)
        stranded = tests.filter(assignee__in=former_staff())
        yield _work_list("stranded", "Left by former staff", address, stranded, AT_THE_BENCH, OLDEST_FIRST)


def home(request: SignedInRequest) -> HttpResponse:
    projects = Project.objects.visible_to(request.user).order_by("-id")[:_PROJECTS_SHOWN]
    if request.user.is_staff:
        lists = [
            one for one in _work_lists(request.user) if one.rows or one.key not in ("flagged", "earlier", "stranded")
        ]
        context = {"lists": lists, "has_work": any(one.rows for one in lists), "projects": projects}
        return render(request, "labtests/work/home.html", context)
    latest_first = (F("approved_at").desc(nulls_last=True), F("id").desc())
    context = {
        "projects": projects,
        "tests": first_tests(LabTest.objects.visible_to(request.user), latest_first, 2 * _ROWS_SHOWN),
    }
    return render(request, "labtests/work/client_home.html", context)

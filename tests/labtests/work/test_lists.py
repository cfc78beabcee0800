"""The schedule, the work lists, the queue and a project's progress."""

from datetime import date, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from labtests.models import LabTest
from labtests.pages.work import lists
from labtests.services import sheets, workflow
from projects import services
from tests.conftest import TINS

LONG_AGO, FAR_AHEAD = date(2020, 1, 1), date.today() + timedelta(days=30)
DOUBTFUL = {"tins": [*TINS["tins"], {"tin_g": 20, "tin_wet_g": 50, "tin_dry_g": 48}]}  # the tins disagree


@pytest.fixture
def make(sample, technician):
    def made(readings=None, submit_as=None, sample=sample, **details):
        by = submit_as or technician
        test = sheets.create_test(by=by, sample=sample, method="water-content", readings=readings, **details)
        return workflow.submit(test, by=by) if submit_as else test

    return made


@pytest.fixture
def day(make, approved_test, technician, checker):
    return {
        "to do": make(assignee=technician, due_on=FAR_AHEAD),
        "undated": make(assignee=technician),
        "overdue": make(assignee=technician, due_on=LONG_AGO),
        "unassigned": make(),
        "returned": workflow.send_back(make(TINS, technician), by=checker, reason="Again"),
        "submitted": make(TINS, technician, due_on=LONG_AGO),
        "checker's own": make(TINS, checker),
        "approved": approved_test(due_on=LONG_AGO),
        "cancelled": workflow.cancel(make(due_on=LONG_AGO), by=technician, reason="Spilt"),
    }


def names(day, tests):
    return [next(name for name in day if day[name] == test) for test in tests]


def test_each_role_sees_its_own_work(pages, day, technician, checker, manager, customer, outsider):
    def home(user):
        return {one.key: names(day, one.rows) for one in pages(user).get("/").context["lists"] if one.rows}

    anyones = {"unassigned": ["unassigned"]}
    assert home(technician) == {
        "returned": ["returned"],
        "overdue": ["overdue"],
        "to-do": ["to do", "undated"],
        **anyones,
    }
    assert home(checker) == {"check": ["submitted"], **anyones}
    assert home(manager) == {"late": ["overdue", "submitted"], "check": ["submitted", "checker's own"], **anyones}
    assert names(day, pages(customer).get("/").context["tests"]) == ["approved"]
    assert "No project has been shared" in pages(outsider).get("/").text
    technician.is_active = False
    technician.save()
    assert home(manager)["stranded"] == ["to do", "undated", "overdue", "returned"]


def test_the_list_of_tests_filters(pages, api, day, project, technician, customer, outsider):
    def listed(query, user=technician):
        return names(day, pages(user).get(f"/tests/?{query}").context["rows"])

    assert listed("state=late") == ["submitted", "overdue"]
    assert listed("state=to-do&assignee=nobody") == ["unassigned"]
    assert listed(f"state=returned&project={project.pk}&q=bh1+007&method=water-content") == ["returned"]
    assert listed(f"project={project.pk}&q=BH2") == listed("method=atterberg") == listed("project=x&state=y") == []
    assert listed("state=submitted", customer) == ["approved"]
    assert listed(f"project={project.pk}", outsider) == []
    assert project.code not in pages(outsider).get(f"/tests/?project={project.pk}").text
    late = api(technician).get("/api/v1/tests/?only=late").json()["results"]
    assert [test["id"] for test in late] == [day["overdue"].pk, day["submitted"].pk]


def test_pages_of_the_list_lose_no_test(pages, day, technician, monkeypatch):
    monkeypatch.setattr(lists, "_ROWS_ON_A_PAGE", 2)
    client, found, before = pages(technician), [], ""
    while before is not None:
        shown = client.get(f"/tests/?state=open&before={before}").context
        found, before = found + shown["rows"], shown["earlier"]
    assert names(day, reversed(found)) == list(day)[:7]


def test_assigning_several_leaves_alone_what_was_not_given(pages, day, checker, customer):
    ticked = [day["overdue"].pk, day["unassigned"].pk]
    assert pages(customer).post("/tests/", {"test": ticked, "assignee": checker.pk}).status_code == 403
    pages(checker).post("/tests/", {"test": ticked, "assignee": checker.pk})
    assert [test.due_on for test in LabTest.objects.filter(assignee=checker).order_by("id")] == [LONG_AGO, None]


def test_progress_is_for_staff(pages, api, day, project, technician, customer):
    address = f"/api/v1/projects/{project.pk}/progress/"
    counts = {"scheduled": 4, "in_progress": 1, "submitted": 2, "approved": 1, "total": 8, "late": 2, "external": 0}
    assert api(technician).get(address).json() == counts
    assert "1 of 8 tests approved" in pages(technician).get(project.get_absolute_url()).text
    assert api(customer).get(address).status_code == 403
    assert "of 8" not in pages(customer).get(project.get_absolute_url()).text


def test_the_matrix_schedules_each_test_once_and_a_cancelled_one_blocks_nothing(pages, technician, project, sample):
    client, address = pages(technician), f"/projects/{project.pk}/schedule/"
    cells = [f"{sample.pk}:atterberg", f"{sample.pk}:grading"]
    for _ in range(2):
        client.post(address, {"cell": cells, "assignee": technician.pk, "due_on": "2020-01-01"})
    assert list(sample.tests.values_list("state", "assignee", "due_on")) == [("scheduled", technician.pk, LONG_AGO)] * 2
    workflow.cancel(sample.tests.get(method="grading"), by=technician, reason="Not wanted")
    page = client.get(address).text
    assert [cell in page for cell in cells] == [False, True]


@pytest.mark.parametrize("bad", ["{}:phase", "999999:grading", "x"])
def test_a_refused_matrix_schedules_nothing_and_keeps_its_ticks(pages, technician, project, sample, bad):
    cells = [f"{sample.pk}:atterberg", bad.format(sample.pk)]
    page = pages(technician).post(f"/projects/{project.pk}/schedule/", {"cell": cells}).text
    assert f'aria-label="Atterberg limits on {sample}" checked' in page
    assert not LabTest.objects.exists()


def test_the_api_schedules(api, technician, customer, sample, draft):
    wanted = [{"sample": sample.pk, "method": method} for method in ("water-content", "grading", "grading")]
    refused = api(technician).post("/api/v1/tests/schedule/", {"tests": wanted, "assignee": customer.pk})
    assert refused.json()["errors"][0]["field"] == "assignee"
    made = api(technician).post("/api/v1/tests/schedule/", {"tests": wanted, "due_on": "2020-01-01"})
    assert [(test["method"], test["due_on"]) for test in made.json()["results"]] == [("grading", "2020-01-01")]


def test_several_are_approved_together_or_not_at_all(pages, make, technician, checker):
    plain, doubtful, changed = make(TINS, technician), make(DOUBTFUL, technician), make(TINS, technician)
    fields = {f"{test.pk}-version": test.version for test in (plain, doubtful, changed)}
    sheets.update_test(changed, by=technician, due_on=LONG_AGO)
    rows = pages(checker).post("/check/", {**fields, "test": [plain.pk, doubtful.pk, changed.pk]}).context["rows"]
    assert [(row.is_ticked, row.error[:22]) for row in rows] == [
        (True, ""),
        (True, "This test has warnings"),
        (False, "technician changed thi"),
    ]
    assert not LabTest.objects.released().exists()
    pages(checker).post("/check/", {**fields, "test": [plain.pk, doubtful.pk], f"{doubtful.pk}-words": "Peat"})
    assert [test.approval_comment for test in LabTest.objects.released().order_by("id")] == ["", "Peat"]
    assert "Choose between 1 and 100" in pages(checker).post("/check/").text


def test_the_api_approves_several(api, day, technician, checker):
    chosen = [{"id": day[name].pk} for name in ("submitted", "checker's own", "to do")]
    assert api(technician).post("/api/v1/tests/approve/", {"tests": chosen}).status_code == 403
    refused = api(checker).post("/api/v1/tests/approve/", {"tests": chosen}).json()
    assert {error["field"] for error in refused["errors"]} == {"tests.1.id", "tests.2.id"}
    assert (
        api(checker).post("/api/v1/tests/approve/", {"tests": chosen[:1]}).json()["results"][0]["state"] == "approved"
    )


def test_queries_do_not_grow_with_rows(pages, day, make, approved_test, project, technician, manager, customer):
    addresses = ["/", "/tests/", "/check/", f"/projects/{project.pk}/schedule/"]
    visits = [(pages(manager), address) for address in addresses] + [(pages(customer), "/"), (pages(technician), "/")]

    def queries():
        with CaptureQueriesContext(connection) as seen:
            assert {client.get(address).status_code for client, address in visits} == {200}
        return len(seen)

    queries()
    before = queries()
    for name in ("TP1", "TP2"):
        other = services.create_sample(
            by=None, borehole=services.create_borehole(by=None, project=project, name=name), top_m=1
        )
        make(TINS, technician, other, assignee=technician, due_on=LONG_AGO)
        make(sample=other, assignee=technician)
        approved_test(sample=other)
    assert queries() == before

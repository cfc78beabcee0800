"""Two changes at the same moment: one stands, and the other is told why it does not."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from threading import Barrier, BrokenBarrierError

import pytest
from django.db import connection

from core import records
from labtests.models import LabTest
from labtests.services import equipment, scheduling, sheets, workflow
from projects import services
from projects.models import Sample
from tests.conftest import TINS

pytestmark = pytest.mark.django_db(transaction=True)
postgres_only = pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite's writers take turns.")


def elsewhere(work):
    try:
        return work()
    finally:
        connection.close()


def just_before(statement, work):
    """Has another connection do the work just before this one runs a statement that holds these words."""
    pending = [work]

    def interrupt(execute, sql, *arguments):
        if pending and statement in sql:
            with ThreadPoolExecutor(1) as thread:
                thread.submit(elsewhere, pending.pop()).result()
        return execute(sql, *arguments)

    return connection.execute_wrapper(interrupt)


def the_write(table):
    """The last moment at which another writer can get in."""
    return "BEGIN" if connection.vendor == "sqlite" else f'INSERT INTO "{table}"'


def test_a_test_started_on_a_sample_that_is_being_deleted(sample, technician, pages):
    browser = pages(technician)
    with just_before(the_write("labtests_labtest"), lambda: services.delete(Sample.objects.get(), by=None)):
        page = browser.post(f"/samples/{sample.pk}/tests/new/", {"method": "water-content"})
    assert (page.status_code, "Nothing was saved" in page.text, LabTest.objects.count()) == (409, True, 0)


@pytest.mark.parametrize("kind", ["tests", "samples", "strata", "calibrations"])
def test_a_record_added_to_a_parent_that_is_being_deleted(borehole, technician, api, kind):
    script, parent, delete = api(technician), borehole, services.delete
    body, table = {"borehole": borehole.pk, "top_m": 1, "base_m": 2, "description": "Clay"}, "projects_sample"
    if kind == "tests":
        parent = services.create_sample(by=None, borehole=borehole, top_m=1)
        body, table = {"sample": parent.pk, "method": "water-content"}, "labtests_labtest"
    elif kind == "strata":
        body, table = body | {"name": "Clay"}, "projects_stratum"
    elif kind == "calibrations":
        parent, delete = equipment.register(by=None, kind="balance", number="B1"), equipment.delete_item
        body, table = {"equipment": parent.pk, "calibrated_on": "2020-01-01"}, "labtests_calibration"
    with just_before(the_write(table), lambda: delete(parent, by=None)):
        answer = script.post(f"/api/v1/{kind}/", body)
    # Where the service looks again before it writes, it finds the parent gone, and names the field.
    (error,) = answer.json()["errors"]
    assert (answer.status_code, error["field"]) in [(409, ""), (400, next(iter(body)))]


@postgres_only
@pytest.mark.parametrize("headers", [{}, {"Idempotency-Key": "k"}])
def test_the_same_with_an_idempotency_key(sample, technician, api, headers):
    script, body = api(technician), {"sample": sample.pk, "method": "water-content"}
    with just_before(the_write("labtests_labtest"), lambda: services.delete(sample, by=None)):
        assert script.post("/api/v1/tests/", body, headers=headers).status_code == 409


@postgres_only
def test_a_sample_deleted_while_a_test_starts_on_it(sample, technician, api):
    script = api(technician)
    with just_before("FOR UPDATE", lambda: sheets.create_test(by=None, sample=sample, method="water-content")):
        assert script.delete(f"/api/v1/samples/{sample.pk}/").status_code == 409
    assert sample.tests.count() == 1


def test_a_record_changed_while_it_is_being_deleted(sample, technician, api, monkeypatch):
    script, locked = api(technician), records.locked
    monkeypatch.setattr(records, "locked", lambda record: (Sample.objects.all().delete(), locked(record)))
    assert script.patch(f"/api/v1/samples/{sample.pk}/", {"type": "B"}).status_code == 409


@postgres_only
def test_approving_in_descending_order_does_not_deadlock_with_assigning(borehole, technician, checker, monkeypatch):
    samples = [services.create_sample(by=None, borehole=borehole, top_m=top) for top in (1, 2)]
    drafts = [sheets.create_test(by=technician, sample=one, method="water-content", readings=TINS) for one in samples]
    tests = [workflow.submit(draft, by=technician) for draft in drafts]
    each_holds_a_test, lock = Barrier(2, timeout=1), records.locked

    def lock_and_meet(record, *related):
        held = lock(record, *related)
        if isinstance(record, LabTest):
            with suppress(BrokenBarrierError):  # under one lock order, the two never get here together
                each_holds_a_test.wait()
        return held

    monkeypatch.setattr(records, "locked", lock_and_meet)
    jobs = [
        lambda: workflow.approve_several([(test, None, "Checked.") for test in reversed(tests)], by=checker),
        lambda: scheduling.plan_tests(tests, by=technician, assignee=checker),
    ]
    with ThreadPoolExecutor(2) as threads:
        list(threads.map(elsewhere, jobs))
    assert list(LabTest.objects.values_list("state", "assignee")) == [("approved", checker.pk)] * 2

"""An import while other people work on the same records, each on a connection of their own."""

import time
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from functools import partial

import pytest
from django.db import connection, transaction
from django.utils import timezone

from core import records
from core.errors import Stale, WrongState
from exchange.ags import partition
from exchange.ags.planning import Plan
from exchange.batches import Batch
from exchange.services import spreadsheets
from labtests.models import LabTest
from labtests.services import equipment, sheets, workflow
from projects import services
from projects.models import Borehole, Project, Sample, Stratum
from tests.conftest import TINS
from tests.exchange.ags.files import SAMPLE, SPECIMEN, give_out, group, rows_of, said, take_in, tally

pytestmark = pytest.mark.django_db(transaction=True)
on_postgresql = pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has only one writer at a time.")


@pytest.fixture(autouse=True)
def small_parts(monkeypatch):
    monkeypatch.setattr(partition, "ROWS_IN_A_PART", 1)


@pytest.fixture
def elsewhere():
    """`elsewhere(work)` starts it on another connection, and returns once it has ended or waits for a row."""

    def run(work):
        try:
            return work()
        finally:
            connection.close()

    def is_waiting():
        if connection.vendor != "postgresql":
            return False
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1 FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))")
            return bool(cursor.fetchone())

    def start(work):
        future = threads.submit(run, work)
        while not (future.done() or is_waiting()):
            time.sleep(0.01)
        return future

    with ThreadPoolExecutor() as threads:
        yield start


@pytest.fixture(params=["after planning", pytest.param("in an open transaction", marks=on_postgresql)])
def race(request, monkeypatch, elsewhere):
    """`race(importing, work)`: the work commits when the import has read the project, but has not yet written."""

    def after_planning(importing, work):
        changes, to_do = Plan.changes, [work]

        def plan_and_let_others_in(planner, *arguments, **options):
            planned = planner(*arguments, **options)
            # The first part of a file may hold no more than its common rows.
            if to_do and getattr(planned, "places", None) != [partition.COMMON]:
                elsewhere(to_do.pop()).result()
            return planned

        monkeypatch.setattr(Plan, "changes", lambda plan: plan_and_let_others_in(changes, plan))
        monkeypatch.setattr(spreadsheets, "plan_site", partial(plan_and_let_others_in, spreadsheets.plan_site))
        return importing()

    def in_an_open_transaction(importing, work):
        with transaction.atomic():
            work()
            future = elsewhere(importing)
        return future.result()

    return after_planning if request.param == "after planning" else in_an_open_transaction


def schedule(*, a=None, b=None, samples=({}, {})):
    """A water content on one sample in each of boreholes A and B."""
    keys = [SAMPLE | {"LOCA_ID": name} for name in "AB"]
    orders = [key | {"LBST_TEST": "Water content"} | (more or {}) for key, more in zip(keys, (a, b), strict=True)]
    return group("SAMP", *(key | more for key, more in zip(keys, samples, strict=True))) + group("LBST", *orders)


def sample_in(name):
    return Sample.objects.get(borehole__name=name)


def ordered_in(name):
    return LabTest.objects.get(sample__borehole__name=name)


def submit(test, by):
    return workflow.submit(sheets.update_test(test, by=by, readings=TINS), by=by)


def water(**by_borehole):
    return group("LNMC", *(SPECIMEN | {"LOCA_ID": name, "LNMC_MC": value} for name, value in by_borehole.items()))


def test_an_edit_outlives_an_import_that_changes_other_fields(race, monkeypatch):
    monkeypatch.setattr(partition, "ROWS_IN_A_PART", 100)
    take_in(schedule())
    revised = schedule(samples=({"SAMP_COND": "Sealed"}, {"SAMP_DESC": "Sand"}))
    race(lambda: take_in(revised), lambda: services.update(sample_in("A"), by=None, description="Stiff clay"))
    assert list(Sample.objects.order_by("pk").values_list("description", "condition")) == [
        ("Stiff clay", "Sealed"),
        ("Sand", ""),
    ]
    history = sample_in("A").history.order_by("history_id").values_list("description", "condition")
    assert list(history) == [("", ""), ("Stiff clay", ""), ("Stiff clay", "Sealed")]


def test_a_test_that_has_been_submitted_is_not_cancelled(race, technician):
    take_in(schedule())
    cancelled = {"LBST_STAT": "Cancelled"}
    record = race(lambda: take_in(schedule(a=cancelled, b=cancelled)), lambda: submit(ordered_in("A"), technician))
    assert [(test.state, test.version) for test in map(ordered_in, "AB")] == [("submitted", 3), ("cancelled", 2)]
    assert tally(record, "scheduled tests") == {"changed": 1, "unchanged": 1}


def test_a_test_that_has_been_started_gets_its_new_date_and_keeps_its_readings(race, technician):
    take_in(schedule())
    race(
        lambda: take_in(schedule(a={"LBST_DUE": "2031-05-06"})),
        lambda: sheets.update_test(ordered_in("A"), by=technician, readings=TINS),
    )
    test = ordered_in("A")
    assert (test.state, test.due_on, test.readings, test.version) == ("in-progress", date(2031, 5, 6), TINS, 3)
    history = test.history.order_by("history_id").values_list("version", "state", "readings")
    assert list(history) == [(1, "scheduled", {}), (2, "in-progress", TINS), (3, "in-progress", TINS)]


def test_the_account_says_what_was_done_and_not_what_was_first_planned(race, technician):
    take_in(schedule())
    record = race(
        lambda: take_in(schedule(a={"LBST_STAT": "Cancelled"})),
        lambda: sheets.update_test(ordered_in("A"), by=technician, readings=TINS),
    )
    remarks = [reason for _, _, reason in said(record, "remark") if "cancelled" in reason]
    assert remarks == [
        f"The schedule gives it as cancelled. Test {ordered_in('A').pk} has begun, so it is left as it is."
    ]


def test_a_stratum_that_the_file_drops_goes_into_the_history_as_it_last_was(race):
    strata = [{"LOCA_ID": "A", "GEOL_TOP": top, "GEOL_BASE": base} for top, base in (("0", "1"), ("1", "2"))]
    take_in(group("GEOL", *strata))
    race(
        lambda: take_in(group("GEOL", strata[0])),
        lambda: services.update(Stratum.objects.get(top_m=1), by=None, name="Till"),
    )
    assert list(Stratum.history.filter(history_type="-").values_list("top_m", "name")) == [(1, "Till")]


def test_a_spreadsheet_leaves_an_edit_and_tells_the_truth_of_it(race, project, sample):
    data = b"Borehole,Top (m),Reference,Description\nBH1,1.5,007,Soft clay\n"
    race(
        lambda: spreadsheets.import_site(project, by=None, data=data, answers={}),
        lambda: services.update(sample, by=None, condition="Wet"),
    )
    for found in (Sample.objects.get(), sample.history.first()):
        assert (found.description, found.condition) == ("Soft clay", "Wet")


@on_postgresql
def test_work_that_comes_while_the_import_writes_waits_and_follows_it(monkeypatch, elsewhere, technician):
    take_in(schedule())
    write, others = Batch.write, []

    def write_beside_others(batch, *arguments):
        if batch.changed and not others:
            others.append(elsewhere(lambda: submit(ordered_in("B"), technician)))
        write(batch, *arguments)

    monkeypatch.setattr(Batch, "write", write_beside_others)
    take_in(schedule(a={"LBST_DUE": "2031-05-06"}, b={"LBST_STAT": "Cancelled"}))
    with pytest.raises(WrongState, match="cancelled"):
        others[0].result()
    assert ordered_in("B").state == "cancelled"


@on_postgresql
def test_samples_are_locked_in_the_workflows_order_whatever_the_files(elsewhere):
    take_in(water(A="20", B="21"))
    with transaction.atomic():
        records.locked(sample_in("A"))
        importing = elsewhere(lambda: take_in(water(B="31", A="30")))
        Sample.objects.select_for_update(nowait=True).get(pk=sample_in("B").pk)
        list(LabTest.objects.select_for_update(nowait=True))
    assert tally(importing.result(), "external results") == {"changed": 2}


@pytest.mark.parametrize("before", [group("LOCA", {"LOCA_ID": "A"}), water(A="10")], ids=["new group", "known group"])
def test_another_file_that_comes_in_meanwhile_is_built_on(race, before):
    take_in(before)
    record = race(lambda: take_in(water(A="30", B="21")), lambda: take_in(water(A="20", C="22")))
    assert tally(record, "external results") == {"changed": 1, "new": 1}
    found = {row["LOCA_ID"]: row["LNMC_MC"] for row in rows_of(give_out(Project.objects.get()))["LNMC"]}
    assert found == {"A": "30", "B": "21", "C": "22"}
    assert Borehole.objects.count() == LabTest.objects.count() == 3


def test_nothing_is_planned_under_the_lock_but_the_part_that_has_changed(monkeypatch, elsewhere):
    take_in(water(A="20", B="21", C="22"))
    changes, under_lock = Plan.changes, []

    def noted(plan):
        planned = changes(plan)
        if connection.in_atomic_block:
            under_lock.append(planned.places)
        elif "c" in planned.places:
            elsewhere(lambda: services.update(sample_in("B"), by=None, description="Peat")).result()
        return planned

    monkeypatch.setattr(Plan, "changes", noted)
    assert tally(take_in(water(A="30", B="31", C="32")), "external results") == {"changed": 3}
    assert under_lock == [["", "b"]]


def test_nothing_is_planned_under_the_lock_for_a_new_project_or_a_preview(monkeypatch):
    changes, under_lock = Plan.changes, set()
    monkeypatch.setattr(Plan, "changes", lambda plan: under_lock.add(connection.in_atomic_block) or changes(plan))
    take_in(schedule() + water(C="20"), preview=True)
    take_in(schedule() + water(C="20"))
    assert (under_lock, LabTest.objects.count()) == ({False}, 3)


def test_the_history_has_each_row_whole_and_signed(technician):
    take_in(water(A="20"))
    test, batch = LabTest.objects.get(), Batch("tests", LabTest)
    batch.change(test, {"remarks": "Łódź"})
    batch.change(test, {"due_on": date(2031, 5, 6)})
    batch.write(technician, "From a file.")
    latest, first = test.history.all()
    assert [
        (one.history_type, one.history_user, one.history_change_reason, one.version) for one in (first, latest)
    ] == [
        ("+", None, "Imported from site.ags.", 1),
        ("~", technician, "From a file.", 2),
    ]
    assert test.updated_at <= latest.history_date <= timezone.now()
    assert all(getattr(latest, one.attname) == getattr(test, one.attname) for one in latest.tracked_fields)


@on_postgresql
def test_equipment_that_a_test_is_just_taking_up_is_not_deleted(elsewhere, sample):
    oven = equipment.register(by=None, kind="oven", number="1")
    with transaction.atomic():
        sheets.create_test(by=None, sample=sample, method="water-content").items_used.add(oven)
        connection.check_constraints()  # as its commit does
        deleting = elsewhere(lambda: equipment.delete_item(oven, by=None))
    with pytest.raises(WrongState, match="has been used"):
        deleting.result()


def test_an_open_worksheet_does_not_take_an_import_for_its_own_save(technician):
    take_in(schedule())
    saved = sheets.update_test(ordered_in("A"), by=technician, readings=TINS, edited_in="page:1")
    take_in(schedule(a={"LBST_DUE": "2031-05-06"}))
    with pytest.raises(Stale):
        sheets.update_test(ordered_in("A"), by=technician, version=saved.version, edited_in="page:2", due_on=None)


def test_a_result_cancelled_here_keeps_its_reason_when_a_file_withdraws_it(checker):
    take_in(group("LNMC", SPECIMEN | {"LNMC_MC": "20"}))
    workflow.cancel(LabTest.objects.get(), by=checker, reason="The wrong sample.")
    take_in(group("LNMC", SPECIMEN | {"LNMC_MC": ""}))
    assert LabTest.objects.get().cancel_reason == "The wrong sample."

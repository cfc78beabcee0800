"""Every step from every state, by every role, and chains of retests."""

import random
from contextlib import suppress

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from core.errors import Invalid, WrongState
from labtests.models import LabTest
from labtests.services import sheets, workflow
from tests.conftest import TINS

BODIES = {"submit": {}, "approve": {}} | {step: {"reason": "Why"} for step in ("return", "retest", "reopen", "cancel")}
# From each state: the steps that a checker can take, and the state of the test that each answers with.
ALLOWED = {
    "scheduled": {"cancel": "cancelled"},
    "in-progress": {"submit": "submitted", "cancel": "cancelled"},
    "submitted": {"approve": "approved", "return": "in-progress", "retest": "scheduled", "cancel": "cancelled"},
    "approved": {"retest": "scheduled", "reopen": "in-progress", "cancel": "cancelled"},
    "cancelled": {"reopen": "in-progress"},
    "external": {"retest": "scheduled", "cancel": "cancelled"},
    "superseded": {},
}


@pytest.fixture
def finish(technician, checker):
    def finished(test, approve=True):
        test = workflow.submit(sheets.update_test(test, by=technician, readings=TINS), by=technician)
        return workflow.approve(test, by=checker, comment="Checked.") if approve else test

    return finished


@pytest.fixture
def again(checker):
    return lambda test: workflow.retest(test, by=checker, reason="Doubtful")


@pytest.fixture
def in_state(sample, technician, finish, again):
    def make(state):
        test = sheets.create_test(by=technician, sample=sample, method="water-content")
        if state == "external":
            test.state = state
            return sheets.save_sheet(test, by=None)
        if state in ("in-progress", "cancelled"):
            test = sheets.update_test(test, by=technician, readings=TINS)
            return workflow.cancel(test, by=technician, reason="Spilt") if state == "cancelled" else test
        if state != "scheduled":
            test = finish(test, approve=state == "approved")
        if state == "superseded":
            finish(again(test))
        return test

    return make


def released():
    return list(LabTest.objects.released())


@pytest.mark.parametrize("state", ALLOWED)
def test_every_step_from_every_state(api, in_state, checker, state):
    client, reached = api(checker), {}
    for step, body in BODIES.items():
        answer = client.post(f"/api/v1/tests/{in_state(state).pk}/{step}/", body)
        if answer.status_code != 409:
            reached[step] = answer.json()["state"]
    assert reached == ALLOWED[state]


def test_a_technician_may_only_submit_and_cancel_bench_work(api, in_state, technician, checker, customer):
    bench, client = api(technician), api(customer)
    submitted, approved = in_state("submitted"), in_state("approved")
    for step, body in BODIES.items():
        assert client.post(f"/api/v1/tests/{approved.pk}/{step}/", body).status_code == 403
        assert bench.post(f"/api/v1/tests/{submitted.pk}/{step}/", body).status_code == (
            409 if step == "submit" else 403
        )
    with pytest.raises(PermissionDenied):
        workflow.cancel(workflow.reopen(approved, by=checker, reason="Why"), by=technician, reason="Why")


def test_a_stale_version_is_not_approved(api, in_state, checker):
    test = in_state("submitted")
    address = f"/api/v1/tests/{test.pk}/approve/"
    assert api(checker).post(address, HTTP_IF_MATCH=f'"{test.version - 1}"').status_code == 412
    assert api(checker).post(address, HTTP_IF_MATCH=f'"{test.version}"').status_code == 200


def test_whoever_touched_a_reading_in_any_revision_cannot_approve(draft, technician, checker, manager, finish):
    sheets.update_test(draft, by=manager, readings={"tins": [{"tin_g": 21}]})
    sheets.update_test(draft, by=checker, assignee=technician)  # planning is not entering
    test = finish(workflow.reopen(finish(draft), by=checker, reason="Why"), approve=False)
    with pytest.raises(PermissionDenied):
        workflow.approve(test, by=manager, comment="Fine")
    assert not workflow.approve(test, by=checker, comment="Fine").self_approved


@pytest.mark.parametrize("tin", [{"tin_g": 20}, {"tin_g": 20, "tin_wet_g": "5o", "tin_dry_g": 43}])
def test_unfinished_or_faulty_readings_are_not_submitted(draft, technician, tin):
    with pytest.raises(Invalid):
        workflow.submit(sheets.update_test(draft, by=technician, readings={"tins": [tin]}), by=technician)


def test_a_reason_of_spaces_is_no_reason(in_state, checker):
    test = in_state("submitted")
    for step in (workflow.send_back, workflow.cancel, workflow.retest):
        with pytest.raises(ValidationError):
            step(test, by=checker, reason="  ")


def test_a_returned_test_goes_to_whoever_submitted_it(in_state, technician, checker, manager):
    test = sheets.update_test(in_state("submitted"), by=manager, assignee=manager)
    assert workflow.send_back(test, by=checker, reason="Why").assignee == technician


@pytest.mark.parametrize(
    ("state", "revision"), [("scheduled", 1), ("in-progress", 1), ("external", 1), ("approved", 2)]
)
def test_a_cancellation_can_be_undone_but_never_restores_an_approval(in_state, checker, state, revision):
    test = workflow.reopen(workflow.cancel(in_state(state), by=checker, reason="Why"), by=checker, reason="Why")
    assert (test.state, test.revision, test.approved_by) == (state.replace("approved", "in-progress"), revision, None)


def test_a_retest_of_an_unapproved_retest_supersedes_both(approved_test, finish, again, checker):
    first = approved_test(specimen="A", specimen_depth_m=1.6)
    second = finish(again(first), approve=False)
    third = finish(again(second))
    assert (released(), third.specimen, third.specimen_depth_m) == ([third], "A", 1.6)
    workflow.cancel(third, by=checker, reason="Why")
    assert set(LabTest.objects.live()) == {first, second}


def test_cancelling_retests_unwinds_the_chain(approved_test, finish, again, checker):
    first = approved_test()
    second = finish(again(first))
    third = finish(again(second))
    for cancelled, standing in ((third, second), (second, first)):
        workflow.cancel(cancelled, by=checker, reason="Why")
        assert released() == [standing]
    fourth = again(first)
    with pytest.raises(WrongState, match=f"Test {fourth.pk} has taken"):
        workflow.reopen(third, by=checker, reason="Why")


def test_a_draft_that_is_superseded_is_frozen(approved_test, finish, again, technician, checker):
    first = approved_test()
    second = again(first)
    workflow.reopen(first, by=checker, reason="Why")
    finish(second)
    with pytest.raises(WrongState, match="superseded"):
        sheets.update_test(first, by=technician, readings={})


@pytest.mark.parametrize("seed", range(2))
def test_no_order_of_steps_releases_two_results_or_strands_a_test(approved_test, finish, again, checker, seed):
    approved_test()
    chance = random.Random(seed)
    steps = [finish, again, again, lambda test: finish(test, approve=False)]
    steps += [lambda test: workflow.approve(test, by=checker, comment="Fine")]
    steps += [
        lambda test, step=step: step(test, by=checker, reason="Why") for step in (workflow.cancel, workflow.reopen)
    ]
    for _ in range(60):
        with suppress(WrongState):
            chance.choice(steps)(chance.choice(LabTest.objects.order_by("-id")[:4]))
        standing = released()
        assert len(standing) <= 1
        assert not LabTest.objects.filter(superseded_by__state="cancelled").exists()


def test_a_sheet_that_changed_since_it_was_just_read_is_read_again(draft, technician):
    sheets.update_test(draft, by=technician, remarks="From a colleague.")
    saved = sheets.update_test(draft, by=technician, just_read=True, specimen="A")
    assert (saved.remarks, saved.specimen, saved.version) == ("From a colleague.", "A", draft.version + 2)

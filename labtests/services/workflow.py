"""A test's way from the bench to approval: scheduled → in progress → submitted → approved."""

from collections.abc import Sequence
from graphlib import TopologicalSorter

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils import timezone

from accounts.access import require
from accounts.models import Laboratory, Role, User
from analysis.standards import STANDARDS
from core import records
from core.errors import Invalid, Stale, WrongState
from labtests.declaration.results import report_in
from labtests.declaration.screening import row_has_entry
from labtests.models import Approval, LabTest, State
from labtests.models.approvals import canonical, seal_of
from labtests.queries.approvals import content_of
from labtests.queries.retests import Lineage
from labtests.services import equipment_use, source_links
from labtests.services.locking import lock_together
from labtests.services.sheets import create_test, lock_at_version, recalculate, require_method, save_sheet
from labtests.units import KGF, US
from projects.models import Sample

MOST_APPROVED_AT_ONCE = 100

# For each step: what a test that took it is called, and the states that it may start from.
_STEPS = {
    "submit": ("submitted", {State.SCHEDULED, State.IN_PROGRESS}),
    "approve": ("approved", {State.SUBMITTED}),
    "return": ("returned", {State.SUBMITTED}),
    "retest": ("retested", {State.SUBMITTED, State.APPROVED, State.EXTERNAL}),
    "reopen": ("reopened", {State.APPROVED, State.CANCELLED}),
    "cancel": ("cancelled", set(State) - {State.CANCELLED}),
}


def steps_open_to(user: User, test: LabTest) -> list[str]:
    """The steps that the test's state and the user's role allow, for a page to offer."""
    return [
        step
        for step, (_, states) in _STEPS.items()
        if test.state in states and not test.superseded_by_id and user.has_role(_least_role(step, test))
        if test.has_method or step == "cancel"
    ]


def _least_role(step: str, test: LabTest) -> Role:
    is_bench_work = step == "submit" or (step == "cancel" and test.is_editable and test.revision == 1)
    return Role.TECHNICIAN if is_bench_work else Role.CHECKER


@transaction.atomic
def submit(test: LabTest, *, by: User, version: int | None = None) -> LabTest:
    require(by, Role.TECHNICIAN)
    test = _lock_for("submit", test, by, version)
    if test.state == State.SCHEDULED:
        raise WrongState("This test has no readings yet, so it cannot be submitted.")
    recalculate(test, by=by)
    if test.errors:
        raise Invalid(test.errors)
    unfinished = [warning for warning in test.warnings if warning["code"] == "incomplete"]
    if unfinished and not any(test.reported[headline.name] for headline in test.declaration.headlines):
        raise Invalid([{"field": warning["field"], "message": warning["message"]} for warning in unfinished])
    if test.adjustments and not test.adjustment_reason.strip():
        raise ValidationError({"adjustment_reason": "Say why the construction was adjusted."})
    test.state, test.submitted_by, test.submitted_at, test.return_reason = State.SUBMITTED, by, timezone.now(), ""
    test.contributors.add(by)
    return save_sheet(test, by=by)


@transaction.atomic
def approve(test: LabTest, *, by: User, comment: str = "", version: int | None = None) -> LabTest:
    """Seal the readings and results. An approved retest supersedes the tests that it repeats."""
    require(by, Role.CHECKER)
    test = _lock_for("approve", test, by, version)
    require_independent(test, by)
    source_links.require_sound_sources(test)
    if change := next(equipment_use.changes(test), None):
        raise WrongState(f"{change['message']} Return this test to be recalculated.")
    if test.warnings and not comment.strip():
        raise ValidationError({"comment": "This test has warnings. Say why it can be approved all the same."})
    fields, standard = test.declaration.result_fields, STANDARDS[test.standard]
    test.reported_in = {system: report_in(system, fields, test.results, standard) for system in (US, KGF)}
    test.approval_comment = comment.strip()
    seal(test, by=by, reason=test.approval_comment)
    if test.retest_of_id:
        for earlier in map(lock_at_version, LabTest.objects.filter(pk__in=Lineage(test).earlier, superseded_by=None)):
            earlier.superseded_by = test
            save_sheet(earlier, by=by, reason=f"Superseded by test {test.pk}.")
    return test


def require_independent(test: LabTest, approver: User) -> None:
    test.self_approved = test.contributors.filter(pk=approver.pk).exists()
    if test.self_approved and not Laboratory.current().allow_self_approval:
        raise PermissionDenied("You entered or submitted this test, so someone else must approve it.")


def seal(test: LabTest, *, by: User, reason: str) -> None:
    """Approve a locked test's present revision, and write its approval."""
    test.state, test.approved_by, test.approved_at = State.APPROVED, by, timezone.now()
    # What was read together with the test is from before any wait for its lock.
    test.sample = Sample.objects.select_related("borehole__project").get(pk=test.sample_id)
    text = canonical(content_of(test))
    Approval.objects.create(test=test, revision=test.revision, text=text, seal=seal_of(text))
    save_sheet(test, by=by, reason=reason)


@transaction.atomic
def approve_several(approvals: Sequence[tuple[LabTest, int | None, str]], *, by: User) -> list[LabTest]:
    """Approve all or none. Each comes with the version that the checker saw, and their comment on it."""
    require(by, Role.CHECKER)
    if not 0 < len(approvals) <= MOST_APPROVED_AT_ONCE:
        raise Invalid([{"field": "tests", "message": f"Choose between 1 and {MOST_APPROVED_AT_ONCE} tests."}])
    approved, errors = [], []
    lock_together(test for test, *_ in approvals)
    sources_first = list(
        TopologicalSorter({test.pk: source_links.test_ids(test) for test, *_ in approvals}).static_order()
    )
    for index, (test, version, comment) in sorted(
        enumerate(approvals), key=lambda one: sources_first.index(one[1][0].pk)
    ):
        try:
            approved.append(approve(test, by=by, comment=comment, version=version))
        except ValidationError as error:
            errors.append({"field": f"tests.{index}.comment", "message": " ".join(error.messages)})
        except Stale as error:
            errors.append({"field": f"tests.{index}.version", "message": str(error)})
        except (PermissionDenied, WrongState) as error:
            errors.append({"field": f"tests.{index}.id", "message": str(error)})
    if errors:
        raise Invalid(errors)
    return approved


@transaction.atomic
def send_back(test: LabTest, *, by: User, reason: str, version: int | None = None) -> LabTest:
    require(by, Role.CHECKER)
    test = _lock_for("return", test, by, version)
    test.state, test.return_reason = State.IN_PROGRESS, given_reason(reason)
    test.assignee = _first_on_staff(test.submitted_by, test.assignee)
    test.submitted_by = test.submitted_at = None
    if test.flagged:
        recalculate(test, by=by)
    return save_sheet(test, by=by, reason=test.return_reason)


@transaction.atomic
def reopen(test: LabTest, *, by: User, reason: str, version: int | None = None) -> LabTest:
    """Withdraw an approval, or undo a cancellation. The approval of the earlier revision stays as it was sealed."""
    require(by, Role.CHECKER)
    test = _lock_for("reopen", test, by, version)
    if rivals := Lineage(test).rivals:
        raise WrongState(f"Test {rivals[0]} has taken this retest's place. Cancel that one first.")
    reason, test.cancel_reason, test.return_reason = given_reason(reason), "", ""
    if test.external_laboratory or test.history.filter(state=State.EXTERNAL).exists():
        test.state = State.EXTERNAL
        return save_sheet(test, by=by, reason=reason)
    if test.approved_at:
        test.revision, test.reopen_reason = test.revision + 1, reason
    is_started = row_has_entry(test.declaration.reading_fields, test.current_readings)
    test.state = State.IN_PROGRESS if is_started else State.SCHEDULED
    test.assignee = _first_on_staff(test.submitted_by, test.assignee)
    test.submitted_by = test.submitted_at = test.approved_by = test.approved_at = None
    test.approval_comment, test.self_approved = "", False
    test.reported_in, test.approval_notes, test.earlier_changes = {}, [], ""
    recalculate(test, by=by)
    return save_sheet(test, by=by, reason=reason)


@transaction.atomic
def cancel(test: LabTest, *, by: User, reason: str, version: int | None = None) -> LabTest:
    """Only a checker may cancel what is submitted or was ever approved. The tests that it superseded stand again."""
    require(by, Role.TECHNICIAN)
    test = _lock_for("cancel", test, by, version)
    test.state, test.cancel_reason = State.CANCELLED, given_reason(reason)
    save_sheet(test, by=by, reason=test.cancel_reason)
    for earlier in map(lock_at_version, LabTest.objects.filter(sample=test.sample_id, superseded_by=test)):
        earlier.superseded_by = None
        save_sheet(earlier, by=by, reason=f"Its retest, test {test.pk}, was cancelled.")
    return test


@transaction.atomic
def retest(test: LabTest, *, by: User, reason: str, version: int | None = None) -> LabTest:
    """Schedule the test afresh. The first result stands until the new one is approved."""
    require(by, Role.CHECKER)
    test = _lock_for("retest", test, by, version)
    if later := Lineage(test).later:
        raise WrongState(f"This test already has a retest: test {later[0]}.")
    # A released test only gains the entry in its history: a new version would tell its client of the retest.
    note = save_sheet if test.state == State.SUBMITTED else records.save
    note(test, by=by, reason=f"Retest ordered: {given_reason(reason)}")
    return create_test(
        by=by,
        sample=test.sample,
        method=test.method,
        standard=test.standard,
        assignee=_first_on_staff(test.assignee, test.submitted_by),
        specimen=test.specimen,
        specimen_depth_m=test.specimen_depth_m,
        retest_of=test,
        remarks=f"Retest: {reason.strip()}",
    )


def _lock_for(step: str, test: LabTest, by: User, version: int | None) -> LabTest:
    records.locked(test.sample)  # a step can change the sample's other tests, so steps on one sample take turns
    test = lock_at_version(test, version)
    done, states = _STEPS[step]
    if step != "cancel":
        require_method(test)
    if test.superseded_by_id:
        raise WrongState(f"This test was superseded by test {test.superseded_by_id}, so it cannot be {done}.")
    if test.state not in states:
        raise WrongState(f"This test is {test.get_state_display().lower()}, so it cannot be {done}.")
    require(by, _least_role(step, test))
    return test


def _first_on_staff(*people: User | None) -> User | None:
    return next((person for person in people if person and person.is_staff and person.is_active), None)


def given_reason(reason: str) -> str:
    if not reason.strip():
        raise ValidationError({"reason": "Give a reason."})
    return reason.strip()

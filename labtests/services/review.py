"""When the ground under a result moves: flagging it, and what a checker then does about it."""

from collections.abc import Callable, Iterable, Sequence
from graphlib import TopologicalSorter
from typing import TypedDict

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from accounts.access import require
from accounts.models import Role, User
from core import records
from core.errors import Invalid, Stale, WrongState
from labtests.models import Equipment, LabTest, State
from labtests.models.sheets import LabTests
from labtests.queries.approvals import altered_fields, identity_changes
from labtests.services import source_links, workflow
from labtests.services.locking import lock_together
from labtests.services.sheets import lock_at_version, save_sheet, update_flag
from projects.models import Sample

MOST_AT_ONCE = 200


class Note(TypedDict):
    by: str
    at: str
    reason: str
    changes: list[str]


class ResultsOnSamples:
    """See `projects.identity`."""

    def count(self, samples: QuerySet[Sample]) -> int:
        return LabTest.objects.in_state(State.APPROVED).filter(sample__in=samples).count()

    def review(self, samples: QuerySet[Sample], *, by: User | None, reason: str | None) -> None:
        records.hold(samples)  # or a test could be approved meanwhile, under the identity that is being changed
        tests = LabTest.objects.filter(sample__in=samples)
        for test in _each_locked(tests.in_state(State.SUBMITTED)):
            # A new version, so that a checker who has it open must look again.
            save_sheet(test, by=by, reason="Its sample's identity was changed.")
        _review(tests.in_state(State.APPROVED), by, reason)


def results_using(item: Equipment) -> LabTests:
    return LabTest.objects.in_state(State.SUBMITTED, State.APPROVED).filter(items_used=item)


def review_results_using(item: Equipment, *, by: User | None, reason: str | None) -> None:
    """Call this in the transaction that changed the item or its calibrations."""
    tests = results_using(item)
    records.hold(Sample.objects.filter(pk__in=tests.values("sample")))
    _review(tests, by, reason)


def _review(tests: LabTests, by: User | None, reason: str | None) -> None:
    flagged = sum(update_flag(test, by=by, reason=reason) for test in _each_locked(tests))
    if flagged and reason is not None and not reason.strip():
        results = f"{flagged:,} result{'s' * (flagged > 1)}"
        raise ValidationError({"reason": f"This change puts {results} under review. Say why it is needed."})


def _each_locked(tests: LabTests) -> Iterable[LabTest]:
    return map(lock_at_version, tests.only("id").order_by("id"))


@transaction.atomic
def keep(test: LabTest, *, by: User, reason: str, version: int | None = None) -> LabTest:
    """Let an approved test stand as it is, with a note that is printed beside the approval. A further change flags it again."""
    test = _lock_for_review(test, by, version)
    changes = [change["message"] for change in test.source_changes] + test.earlier_changes.splitlines()
    note = Note(by=str(by), at=timezone.now().isoformat(), reason=workflow.given_reason(reason), changes=changes)
    test.approval_notes = [*test.approval_notes, note]
    test.flagged, test.earlier_changes = False, ""
    return save_sheet(test, by=by, reason=f"Kept as approved: {note['reason']}")


@transaction.atomic
def accept(test: LabTest, *, by: User, reason: str, version: int | None = None) -> LabTest:
    """Approve the same results under the sample's corrected identity, as a new revision."""
    test = _lock_for_review(test, by, version)
    corrected = [message for _, message in identity_changes(test)]
    if not corrected:
        raise WrongState("Its sample's identity is as it was approved, so there is no correction to accept.")
    others = [change for change in test.source_changes if not change["field"].startswith("sample.")]
    if unsettled := [change["message"] for change in others if change["message"] not in test.kept_changes]:
        raise WrongState(f"More than its sample's identity has changed. {unsettled[0]} Settle that first.")
    if altered_fields(test):
        raise WrongState("This test differs from its approval. Run “soillab verify”.")
    workflow.require_independent(test, by)
    test.revision, test.reopen_reason = test.revision + 1, " ".join([*corrected, workflow.given_reason(reason)])[:2000]
    still = {change["message"] for change in others}
    test.approval_notes = [note for note in test.approval_notes if still & set(note["changes"])]
    test.source_changes, test.flagged, test.earlier_changes = others, False, ""
    workflow.seal(test, by=by, reason=test.reopen_reason)
    return test


def _lock_for_review(test: LabTest, by: User, version: int | None) -> LabTest:
    require(by, Role.CHECKER)
    records.locked(test.sample)
    test = lock_at_version(test, version)
    if not _awaits_review(test):
        raise WrongState("Only an approved test that is flagged can be kept or accepted.")
    return test


def _awaits_review(test: LabTest) -> bool:
    return test.is_released and bool(test.flagged or test.earlier_changes)


def _back_to_the_bench(test: LabTest, *, by: User, reason: str) -> LabTest:
    return (workflow.send_back if test.state == State.SUBMITTED else workflow.reopen)(test, by=by, reason=reason)


DECISIONS: dict[str, Callable[..., LabTest]] = {"reopen": _back_to_the_bench, "keep": keep, "accept": accept}


@transaction.atomic
def decide(chosen: Sequence[tuple[LabTest, int | None]], *, by: User, decision: str, reason: str) -> list[LabTest]:
    """Make one of the `DECISIONS` for all these tests, or for none. Each comes with the version that the checker saw."""
    require(by, Role.CHECKER)
    if not 0 < len(chosen) <= MOST_AT_ONCE:
        raise Invalid([{"field": "tests", "message": f"Choose between 1 and {MOST_AT_ONCE} tests."}])
    reason = workflow.given_reason(reason)
    lock_together(test for test, _ in chosen)
    indexes = {test.pk: index for index, (test, _) in enumerate(chosen)}
    tests, errors = {}, {}
    for pk in sorted(indexes):
        try:
            tests[pk] = lock_at_version(*chosen[indexes[pk]])
            if not (tests[pk].flagged or tests[pk].earlier_changes):
                errors[pk] = "This test is not flagged."
        except Stale as error:
            errors[pk] = str(error)
    # Sources come first, since settling one can clear the tests that draw on it.
    order = TopologicalSorter({pk: source_links.test_ids(test) for pk, test in tests.items()}).static_order()
    for pk in [pk for pk in order if pk in tests and not errors]:
        test = lock_at_version(tests[pk])
        try:
            if test.flagged or test.earlier_changes:
                DECISIONS[decision](test, by=by, reason=reason)
        except (PermissionDenied, WrongState) as error:
            errors[pk] = str(error)
    if errors:
        raise Invalid([{"field": f"tests.{indexes[pk]}.id", "message": message} for pk, message in errors.items()])
    return list(LabTest.objects.filter(pk__in=indexes).order_by("id"))

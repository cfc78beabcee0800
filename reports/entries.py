"""Which tests a report holds, and how those of an amendment differ from the report before it."""

from collections.abc import Collection, Iterator
from datetime import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Case, Exists, OuterRef, QuerySet, When

from labtests import symbols
from labtests.models import LabTest, State
from labtests.models.sheets import LabTests
from labtests.queries import display
from labtests.queries.approvals import as_approved
from projects.identity import differences, identity_of
from projects.models import Project
from reports.documents.blocks import typed
from reports.models import Entry, Report

MOST_TESTS = 20_000


def reportable(project: Project) -> QuerySet[LabTest]:
    return LabTest.objects.in_project(project).live().exclude(state=State.SCHEDULED)


def with_results(project: Project) -> dict[int, int]:
    """The revision of each test that has a result to print, by the test's id."""
    # Only a draft may have no result, and what the others reported can be bulky.
    drafted = Case(When(state=State.IN_PROGRESS, then="reported"))
    tests = reportable(project).values_list("pk", "revision", "state", drafted)
    return {
        pk: revision
        for pk, revision, state, reported in tests.iterator(chunk_size=20)
        if state != State.IN_PROGRESS or any(isinstance(value, str) for value in reported.values())
    }


def choose(project: Project, wanted: Collection[int] | None) -> dict[int, int]:
    """The `wanted` tests, or without them every test that has results, as `with_results` gives them."""
    chosen = with_results(project)
    if wanted is not None:
        if unfit := sorted(set(wanted) - set(chosen)):
            message = f"Test {unfit[0]} is not in this project, has no results, or is cancelled or superseded."
            raise ValidationError({"tests": message})
        chosen = {pk: chosen[pk] for pk in wanted}
    if len(chosen) > MOST_TESTS:
        raise ValidationError(
            {"tests": f"A report holds at most {MOST_TESTS:,} tests. Choose some of these {len(chosen):,}."}
        )
    return chosen


def carried_over(report: Report) -> list[int]:
    """The tests that an amendment starts with: the report's own, each replaced by its retest if it has been."""
    superseded = LabTest.objects.in_project(report.project).exclude(superseded_by=None)
    successors = dict(superseded.values_list("pk", "superseded_by"))
    tests = chosen_for(report)
    while replaced := tests & set(successors):
        tests = (tests - replaced) | {successors[pk] for pk in replaced}
    return sorted(tests & set(with_results(report.project)))


def chosen_for(report: Report) -> set[int]:
    """The ids of the tests that it holds, and of those that it left out."""
    return {*report.entries.values_list("test", flat=True), *(one["test"] for one in report.left_out)}


def to_leave_out(report: Report, tests: Collection[int]) -> list[dict[str, Any]]:
    """Those of the tests that are under review, or have been reopened since the amended report, as it names them."""
    live = LabTest.objects.in_project(report.project).live()
    unfit = live.under_review()
    if report.amends:
        unfit |= live.filter(pk__in=chosen_for(report.amends)).in_state(State.IN_PROGRESS, State.SUBMITTED)
    return [{"test": test.pk, "name": _name(test)} for test in unfit.for_lists().order_by("pk") if test.pk in tests]


def with_results_to_add() -> Iterator[Report]:
    """Current reports that left out a result which now stands, and which no report has delivered since."""
    current = Report.objects.filter(stage=Report.Stage.ISSUED, superseded_by=None)
    delivered = Entry.objects.filter(report__in=current, test=OuterRef("pk"), revision=OuterRef("revision"))
    for report in current.exclude(left_out=[]).select_related("project").order_by("pk"):
        left_out = LabTest.objects.filter(pk__in=[one["test"] for one in report.left_out])
        if left_out.deliverable().exclude(Exists(delivered)).exists():
            yield report


def _name(test: LabTest) -> str:
    return f"Test {test.pk}: {test}"


def tests_in(report: Report) -> LabTests:
    return LabTest.objects.filter(pk__in=report.entries.values("test"))


def copy_of(test: LabTest, report: Report) -> Entry:
    lines = display.result_lines(test, headlines_only=True)
    headlines = ", ".join(f"{one.symbol or one.label} {one.value} {one.unit}".strip() for one in lines if one.value)
    return Entry(
        report=report,
        test_id=test.pk,
        revision=test.revision,
        name=_name(test),
        headlines=headlines,
        reported=test.reported,
        identity=identity_of(test.sample),
    )


def changes(report: Report) -> Iterator[tuple[str, str, str]]:
    """For an amendment, what was done to each test that differs, its name, and its results."""
    if report.amends is None:
        return
    before = {entry.test_id: entry for entry in report.amends.entries.order_by("test")}
    tests = tests_in(report).deliverable().select_related("sample__borehole__project").defer("readings", "working")
    for test in map(as_approved, tests.order_by("pk").prefetch_related("approvals").iterator(chunk_size=200)):
        now, earlier = copy_of(test, report), before.pop(test.pk, None)
        if earlier is None:
            yield "Added", typed(now.name), now.headlines
            continue
        same = symbols.plain(earlier.headlines) == symbols.plain(now.headlines)
        corrected = typed(_identity_changes(earlier, now, report.project))
        if earlier.reported != now.reported or (earlier.revision != now.revision and not corrected):
            results = f"Still {now.headlines}" if same else f"Was {earlier.headlines}; now {now.headlines}"
            yield "Revised", typed(now.name), results
        if corrected:
            yield "Identity", typed(now.name), corrected
        for note in test.approval_notes:
            if report.amends.issued_at and datetime.fromisoformat(note["at"]) > report.amends.issued_at:
                yield "Kept", typed(now.name), typed(" ".join(["It stands as approved.", *note["changes"]]))
    for earlier in before.values():
        yield "Withdrawn", typed(earlier.name), f"Was {earlier.headlines}"


def _identity_changes(earlier: Entry, now: Entry, project: Project) -> str:
    if earlier.identity:
        return " ".join(message for _, message in differences(earlier.identity, now.identity, project))
    return "" if earlier.name == now.name else f"Was {earlier.name}"  # all that an entry of 0.1.0 kept

"""Reports' numbers and revisions. None is given out twice, even if a restore removes the report that had it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db.models import F, Model, Q

from core import records, schema
from labtests.models import LabTest
from reports.models import Numbering, Report


def next_number() -> int:
    Numbering.objects.get_or_create(pk=1)
    Numbering.objects.update(last=F("last") + 1)  # holds the row until this transaction ends
    return Numbering.objects.get().last


def next_revision(amended: Report) -> int:
    removed: dict[str, int] = Numbering.objects.values_list("removed_revisions", flat=True).first() or {}
    return max(amended.revision, removed.get(str(amended.number), 0)) + 1


@contextmanager
def kept_through_restore(last_number: int = 0) -> Iterator[list[str]]:
    """Goes around the loading of a backup. Gives a list, which afterwards holds what to tell whoever restored it."""
    remarks: list[str] = []
    counters = _rows_now(Numbering, Q())
    numbered = _rows_now(Report, Q(number__isnull=False), "number", "revision", "token", "stage", "issued_at")
    revised_tests = _rows_now(LabTest, Q(revision__gt=1), "id", "revision")
    yield remarks

    remarks += _tests_turned_back(revised_tests)
    numbering = Numbering.objects.first() or Numbering(pk=1)
    restored = {(report.token, report.reference): report for report in Report.objects.exclude(number=None)}
    spent = [pair for counter in counters for pair in counter.get("removed_revisions", {}).items()]
    for report in (Report(**row) for row in numbered):
        twin = restored.get((report.token, report.reference))
        if twin is None or (report.is_issued and not twin.is_issued):
            spent.append((str(report.number), report.revision))
            had = f"issued on {report.issued_at:%Y-%m-%d}" if report.is_issued else "which was being issued"
            remarks.append(f"Removed {report.reference}, {had}. That reference will not be used again.")
    for number, revision in spent:
        numbering.removed_revisions[number] = max(revision, numbering.removed_revisions.get(number, 0))
    numbering.last = max([numbering.last, last_number, *(counter["last"] for counter in counters)])
    if numbering.last:
        numbering.save()

    for report in restored.values():
        if not report.is_issued and report.revision <= numbering.removed_revisions.get(str(report.number), 0):
            remarks.append(f"The backup holds {report.reference} unfinished. It is now draft {report.pk}.")
            _return_to_draft(report)
    remarks.append(f"The next report will be R-{numbering.last + 1:05d}.")
    if not counters and not last_number:
        remarks.append(
            "If any was issued after the backup was made, restore again with --replace --last-report NUMBER."
        )


def _rows_now(model: type[Model], which: Q, *fields: str) -> list[dict[str, Any]]:
    """From a table that may be an earlier release's, or not there at all."""
    table = schema.models_after(schema.applied()).get(model._meta.db_table)
    return list(table._base_manager.filter(which).order_by("pk").values(*fields)) if table else []


def _tests_turned_back(before: list[dict[str, Any]]) -> list[str]:
    """A certificate is known by its test and revision, and a test counts its revisions on from where it stands."""
    now = LabTest.objects.only("revision").in_bulk([row["id"] for row in before])
    return [
        f"Test {test.pk} goes back from revision {row['revision']} to {test.revision}. Withdraw its later certificates."
        for row in before
        if (test := now.get(row["id"])) and test.revision < row["revision"]
    ]


def _return_to_draft(report: Report) -> None:
    unsigned = {"stage": Report.Stage.DRAFT, "number": None, "token": None, "issued_by": None, "issued_at": None}
    records.change(report, unsigned, by=None, reason=f"{report} was used before a backup was restored.")

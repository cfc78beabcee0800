"""Whether a report's PDF still shows what it would if it were made now."""

import hashlib
from typing import Any

from django.db.models import Count, Max, QuerySet

from accounts.models import Laboratory
from labtests.models import LabTest
from projects.models import Borehole, Sample, SptValue, Stratum
from reports import entries
from reports.models import Report

_OF_A_TEST = (
    "pk", "version", "sample__borehole__project__code", "sample__borehole__name", "sample__top_m", "sample__base_m",
    "sample__reference", "sample__type", "sample__identifier",
)  # fmt: skip


def digest_of(report: Report) -> str:
    """That of its tests, and after a colon that of everything else that it prints."""
    boreholes = report.project.boreholes.values("pk")
    histories: list[QuerySet[Any]] = [
        Laboratory.history.all(),
        report.project.history.all(),
        Borehole.history.filter(project_id=report.project_id),
        *(model.history.filter(borehole_id__in=boreholes) for model in (Sample, Stratum, SptValue)),
    ]
    edits = [history.aggregate(count=Count("history_id"), last=Max("history_id")) for history in histories]
    left_out = LabTest.objects.filter(pk__in=[one["test"] for one in report.left_out]).order_by("pk")
    rest = [report.title, report.remarks, report.reason, edits, list(left_out.values_list("pk", "version"))]
    return f"{_of_tests(report)}:{_digest(rest)}"


def is_stale(report: Report) -> bool:
    """For a report that is not issued, and whose PDF is not being made."""
    is_waiting = not report.is_issued and not (report.job and report.job.is_pending)
    return is_waiting and report.made_from != digest_of(report)


def tests_have_changed(report: Report) -> bool:
    """A report that was being issued before there were digests has none."""
    return bool(report.made_from) and not report.made_from.startswith(_of_tests(report))


def _of_tests(report: Report) -> str:
    return _digest(list(entries.tests_in(report).order_by("pk").values_list(*_OF_A_TEST)))


def _digest(values: list[Any]) -> str:
    return hashlib.sha256(repr(values).encode()).hexdigest()

"""Drafting, issuing and amending reports, and asking for a single sheet's PDF."""

import secrets
from collections.abc import Collection
from datetime import timedelta

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils import timezone

from accounts.access import require
from accounts.models import Role, User
from core import jobs, records, storage
from core.errors import Stale, WrongState
from labtests.models import Calculation, LabTest
from projects.models import Project
from reports import entries, freshness, numbering, tasks
from reports.models import Certificate, Entry, Report

CERTIFICATES_KEPT = timedelta(days=1)
STALE_DRAFT = "What the report prints had changed since its draft was made."


@transaction.atomic
def create_report(
    *, by: User, project: Project, tests: Collection[int] | None = None, title: str = "", remarks: str = ""
) -> Report:
    """Start a draft of the tests with these ids, or of every test that has results."""
    require(by, Role.TECHNICIAN)
    if tests is not None and not tests:
        raise ValidationError({"tests": "Choose at least one test."})
    return _draft(Report(project=project, title=title, remarks=remarks, created_by=by), tests, by)


@transaction.atomic
def amend(
    report: Report,
    *,
    by: User,
    reason: str,
    tests: Collection[int] | None = None,
    title: str | None = None,
    remarks: str | None = None,
) -> Report:
    """Start the draft of an issued report's next revision. The report stands until that is issued."""
    require(by, Role.CHECKER)
    report = records.locked(report)
    if not report.is_issued:
        raise WrongState("Only an issued report can be amended.")
    _require_current(report)
    if not reason.strip():
        raise ValidationError({"reason": "Say what changed, and why."})
    amendment = Report(
        project=report.project,
        title=report.title if title is None else title,
        remarks=report.remarks if remarks is None else remarks,
        amends=report,
        revision=numbering.next_revision(report),
        reason=reason.strip(),
        created_by=by,
    )
    return _draft(amendment, entries.carried_over(report) if tests is None else tests, by)


def _draft(report: Report, tests: Collection[int] | None, by: User) -> Report:
    chosen = entries.choose(report.project, tests)
    records.save(report, by=by)
    _hold(report, chosen)
    return _render(report)


def _hold(report: Report, revisions: dict[int, int]) -> None:
    report.left_out = entries.to_leave_out(report, revisions)
    held = revisions.keys() - {one["test"] for one in report.left_out}
    report.entries.all().delete()
    Entry.objects.bulk_create(Entry(report=report, test_id=pk, revision=revisions[pk]) for pk in sorted(held))


def _render(report: Report, base_url: str = "") -> Report:
    storage.delete_on_commit(report.volumes.values_list("file", flat=True))
    report.volumes.all().delete()
    report.job = jobs.enqueue(tasks.render_report, queue=jobs.LONG, report_id=report.pk, base_url=base_url)
    report.warning, report.made_from = "", freshness.digest_of(report)
    made = {name: getattr(report, name) for name in ("job", "warning", "made_from", "left_out")}
    Report.objects.filter(pk=report.pk).update(**made)
    return report


@transaction.atomic
def update_report(report: Report, *, by: User, **changes: str) -> Report:
    """Change a draft's title, remarks or reason, and make its PDF again."""
    require(by, Role.TECHNICIAN)
    report = records.locked(report)
    if report.stage != Report.Stage.DRAFT:
        raise WrongState("Only a draft can be changed. A checker can amend an issued report.")
    if "reason" in changes and bool(changes["reason"].strip()) != bool(report.amends_id):
        raise ValidationError({"reason": "An amendment must have a reason, and no other report has one."})
    changed = records.assign(report, changes)
    if "reason" in changed:
        require(by, Role.CHECKER)
    return _render_again(records.save(report, by=by)) if changed else report


@transaction.atomic
def refresh(report: Report, *, by: User) -> Report:
    """Make a draft again, from its tests as they now are. An issue that failed becomes a draft, and keeps its number."""
    require(by, Role.TECHNICIAN)
    report = records.locked(report)
    _require_not_issued(report)
    if report.stage == Report.Stage.ISSUING:
        require(by, Role.CHECKER)
        report = records.change(report, {"stage": Report.Stage.DRAFT}, by=by, reason="Drafted again.")
    return _render_again(report)


def _render_again(report: Report) -> Report:
    _hold(report, _still_chosen(report))
    return _render(report)


def _still_chosen(report: Report) -> dict[int, int]:
    chosen = entries.chosen_for(report)
    return {pk: revision for pk, revision in entries.with_results(report.project).items() if pk in chosen}


@transaction.atomic
def issue(report: Report, *, by: User, base_url: str, shown: str | None = None) -> Report:
    """Number the report and make its final PDF, from those of its tests that can now be delivered.

    With `shown`, the `made_from` of the draft that the checker read, nothing else is issued. An issue that failed keeps its
    number, and can be made again.
    """
    require(by, Role.CHECKER)
    report = records.locked(report)
    _require_not_issued(report)
    is_stale = report.made_from != freshness.digest_of(report)
    if shown is not None and (is_stale or shown != report.made_from):
        raise Stale(f"{STALE_DRAFT} Nothing was issued.")
    _hold(report, _still_chosen(report))
    report.entries.exclude(test__in=entries.tests_in(report).released()).delete()
    if report.amends:
        report.number = _number_of_amended(report, records.locked(report.amends))
        report.revision = numbering.next_revision(report.amends)  # a restore may have spent the draft's
    elif not report.entries.exists():
        why = "under review or not approved" if report.left_out else "not approved"
        raise WrongState(f"This report's tests are {why}, so there is nothing to issue.")
    report.number = report.number or numbering.next_number()
    report.stage, report.issued_by, report.issued_at = Report.Stage.ISSUING, by, timezone.now()
    report.token = report.token or secrets.token_urlsafe(16)
    return _render(records.save(report, by=by, reason=STALE_DRAFT if is_stale else ""), base_url)


def _number_of_amended(amendment: Report, amended: Report) -> int | None:
    _require_current(amended)
    if amended.amendments.exclude(pk=amendment.pk).exclude(number=None).exists():
        raise WrongState(f"Another amendment of {amended} is being issued. Finish or delete that one.")
    return amended.number


def _require_current(report: Report) -> None:
    if report.superseded_by:
        raise WrongState(f"{report} was superseded by revision {report.superseded_by.revision}. Amend that one.")


def _require_not_issued(report: Report) -> None:
    if report.is_issued:
        raise WrongState(f"This report is already issued, as {report}. It can only be amended.")
    if report.stage == Report.Stage.ISSUING and report.job and report.job.is_pending:
        raise WrongState(f"This report is being issued, as {report}.")


@transaction.atomic
def retry(report: Report, *, by: User, base_url: str, shown: str | None = None) -> Report:
    require(by, Role.TECHNICIAN)
    report = records.locked(report)
    if not report.job or report.job.status != report.job.Status.FAILED:
        raise WrongState("Only a report that has failed can be tried again.")
    return (
        issue(report, by=by, base_url=base_url, shown=shown)
        if report.stage == Report.Stage.ISSUING
        else _render_again(report)
    )


@transaction.atomic
def delete_report(report: Report, *, by: User) -> None:
    require(by, Role.TECHNICIAN)
    report = records.locked(report)
    _require_not_issued(report)
    if report.number or report.amends_id:
        require(by, Role.CHECKER)
    storage.delete_on_commit(report.volumes.values_list("file", flat=True))
    records.delete(report, by=by)


@transaction.atomic
def request_certificate(sheet: LabTest | Calculation, *, by: User) -> Certificate:
    """Start the PDF of one test or calculation. A client may ask for any test that they can see."""
    if isinstance(sheet, Calculation):
        require(by, Role.TECHNICIAN)
        certificate = Certificate(calculation=sheet)
    elif LabTest.objects.visible_to(by).filter(pk=sheet.pk).exists():
        certificate = Certificate(test=sheet)
    else:
        raise PermissionDenied("This test is not open to you.")
    _forget_old_certificates()
    certificate.version, certificate.requested_by = sheet.version, by
    certificate.save()
    certificate.job = jobs.enqueue(tasks.render_certificate, queue=jobs.SHORT, certificate_id=certificate.pk)
    certificate.save()
    return certificate


def _forget_old_certificates() -> None:
    old = dict(
        Certificate.objects.filter(created_at__lt=timezone.now() - CERTIFICATES_KEPT).values_list("pk", "file")[:200]
    )
    Certificate.objects.filter(pk__in=old).delete()
    storage.delete_on_commit(old.values())

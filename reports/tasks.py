import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from django.urls import reverse

from core import records, storage
from core.errors import WrongState
from core.jobs import JobFailed, Run, job_task
from labtests.models import LabTest
from reports import entries, files, freshness
from reports.documents.certificate import calculation_pdf, certificate_pdf
from reports.documents.cover import Edition
from reports.documents.report import volumes
from reports.models import Certificate, Entry, Report, Volume
from reports.typesetting import CannotTypeset


@contextmanager
def _making_files() -> Iterator[list[str]]:
    """Gives a list for the names of stored files, which are not left behind if the work fails."""
    try:
        with storage.deleted_on_failure() as names:
            yield names
    except (CannotTypeset, WrongState) as error:
        raise JobFailed(str(error)) from error


@job_task
def render_certificate(run: Run, certificate_id: int) -> None:
    certificate = Certificate.objects.filter(pk=certificate_id).first()
    sheet = (certificate.test or certificate.calculation) if certificate else None
    if certificate is None or sheet is None:
        raise JobFailed("What this was to show has been deleted.")
    run.progress(0.3)
    with _making_files() as stored:
        pdf = certificate_pdf(sheet) if isinstance(sheet, LabTest) else calculation_pdf(sheet)
        stored.append(files.store("certificates", pdf.content))
        with run.finishing():
            certificate.file, certificate.version, certificate.warning = stored[0], sheet.version, pdf.warning
            certificate.save(update_fields=["file", "version", "warning"])


@job_task
def render_report(run: Run, report_id: int, base_url: str = "") -> None:
    """Make a draft's PDF, or that of a report being issued, which is issued once its PDF is stored."""
    report = Report.objects.filter(pk=report_id, job=run.job).first()
    if report is None:
        return
    issuing = report.stage == Report.Stage.ISSUING
    tests = entries.tests_in(report)
    printed: list[Entry] = []
    made, warning = [], ""
    run.progress(0.05)
    with _making_files() as stored:
        pdfs = volumes(
            report.project,
            tests.deliverable() if issuing else tests.live(),
            _edition(report, base_url),
            seen=lambda test: printed.append(entries.copy_of(test, report)) if issuing else None,
            progress=run.progress,
        )
        for number, pdf in enumerate(pdfs, 1):
            stored.append(files.store(f"reports/{report.pk}", pdf.content))
            digest = hashlib.sha256(pdf.content).hexdigest()
            made.append(Volume(report=report, number=number, file=stored[-1], pages=pdf.pages, sha256=digest))
            warning = warning or pdf.warning
        with run.finishing():
            current = Report.objects.select_for_update(no_key=True).filter(pk=report.pk, job=run.job)
            if not current.first():
                raise JobFailed("The draft was issued or deleted while it was being made.")
            current.update(warning=warning)
            Volume.objects.bulk_create(made)
            if issuing:
                _complete_issue(current.get(), printed)


def _edition(report: Report, base_url: str) -> Edition:
    draft = Edition(
        title=report.title,
        remarks=report.remarks,
        amends=str(report.amends or ""),
        reason=report.reason,
        changes=list(entries.changes(report)),
        left_out=[one["name"] for one in report.left_out],
    )
    if report.stage == Report.Stage.DRAFT:
        return draft
    assert report.issued_by
    return replace(
        draft,
        reference=report.reference,
        issued_by=f"{report.issued_by}, {report.issued_by.role}",
        issued_at=report.issued_at,
        verify_at=base_url + reverse("verify-report", args=[report.token]),
    )


def _complete_issue(report: Report, printed: list[Entry]) -> None:
    has_changed = freshness.tests_have_changed(report)
    authorised = set(report.entries.values_list("test", "revision"))
    report.entries.all().delete()
    Entry.objects.bulk_create(printed)
    if (
        has_changed
        or authorised != {(entry.test_id, entry.revision) for entry in printed}
        or report.entries.outdated().exists()
    ):
        raise JobFailed(
            "One of its tests changed while the PDF was being made. Issue it again, with those still approved."
        )
    records.change(report, {"stage": Report.Stage.ISSUED}, by=report.issued_by, reason="Issued.")
    if report.amends:
        records.change(report.amends, {"superseded_by": report}, by=report.issued_by, reason=report.reason)

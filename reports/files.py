"""PDFs in and out of Django's storage. None has an address of its own: each is served by a view that checks who asks."""

import hashlib
import re
import secrets
from typing import IO, Any

from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.http import FileResponse, Http404, HttpRequest

from core.errors import WrongState
from core.lists import whole_number
from core.models import Job
from reports.models import Certificate, Report


def base_url(request: HttpRequest) -> str:
    """Where a QR code leads."""
    return str(settings.BASE_URL or request.build_absolute_uri("/").rstrip("/"))


def store(folder: str, content: bytes) -> str:
    return default_storage.save(f"{folder}/{secrets.token_hex(12)}.pdf", ContentFile(content))


def pdf_response(content: IO[bytes], name: str, *, download: bool = True) -> FileResponse:
    file_name = re.sub(r"[^\w.-]+", "-", name).strip("-.")[:150] + ".pdf"
    response = FileResponse(content, as_attachment=download, filename=file_name, content_type="application/pdf")
    response["Cache-Control"] = "private, no-store"
    return response


def report_response(report: Report, number: str) -> FileResponse:
    _require_done(report.job)
    volumes = {volume.number: volume for volume in report.volumes.all()}
    volume = volumes.get(whole_number(number or "1") or 0)
    if volume is None:
        raise Http404
    content = _open(volume.file.name)
    if hashlib.file_digest(content, "sha256").hexdigest() != volume.sha256:
        content.close()
        raise WrongState("The stored PDF no longer matches its SHA-256. Restore it from a backup.")
    content.seek(0)
    return pdf_response(content, f"{report.project.code} {report} {volume if len(volumes) > 1 else ''}")


def certificate_response(certificate: Certificate) -> FileResponse:
    _require_done(certificate.job)
    sheet = certificate.test or certificate.calculation
    if sheet is None:
        raise Http404
    return pdf_response(_open(certificate.file.name), f"{sheet.project.code} {certificate} {sheet}")


def _require_done(job: Job | None) -> None:
    if job is None or job.is_pending:
        raise WrongState("The PDF is still being made.")
    if job.status == Job.Status.FAILED:
        raise WrongState(f"The PDF could not be made. {job.error}")


def _open(name: str | None) -> Any:
    try:
        return default_storage.open(name or "")
    except FileNotFoundError:
        raise WrongState("The PDF is missing from the server's storage. Restore it from a backup.") from None

"""What pages, the API and commands do with AGS files."""

import uuid
from typing import IO

from django.core.exceptions import PermissionDenied
from django.core.files.base import ContentFile
from django.db import transaction

from accounts.access import require
from accounts.models import Laboratory, Role, User
from core import jobs, records, storage
from core.errors import WrongState
from exchange import tasks
from exchange.ags import exporting, reading
from exchange.ags.document import Document
from exchange.ags.exporting import Selection
from exchange.ags.importing import Import
from exchange.ags.log import Log
from exchange.ags.tables import Row
from exchange.models import AgsImport
from projects.models import Project
from projects.services import create

# No record has this id, so a project that is yet to be made can be planned for as an empty one.
_NO_ID_YET = -1


@transaction.atomic
def start_import(*, by: User, project: Project, name: str, file: IO[bytes]) -> AgsImport:
    """Keep the file, and have its preview made. Nothing in the project changes until `commit_import`."""
    require(by, Role.TECHNICIAN)
    content = file.read(reading.MOST_BYTES + 1)
    reading.recognise(content)
    record = _store(AgsImport(project=project, name=_printable(name), created_by=by), content)
    record.job = jobs.enqueue(tasks.preview_ags, queue=jobs.LONG, import_id=record.pk)
    record.save(update_fields=["job"])
    return record


@transaction.atomic
def commit_import(record: AgsImport, *, by: User) -> AgsImport:
    require(by, Role.TECHNICIAN)
    record = records.locked(record)
    # An import that failed after a sound preview has changed nothing, and may be tried again.
    if record.status != "previewed" and not (record.status == "failed" and record.committed_by_id):
        raise WrongState(_NOT_READY[record.status])
    record.committed_by, record.job = by, jobs.enqueue(tasks.import_ags, queue=jobs.LONG, import_id=record.pk)
    record.save(update_fields=["committed_by", "job"])
    return record


_NOT_READY = {
    "reading": "This file is still being read. Wait for its preview.",
    "importing": "This file is being imported.",
    "imported": "This file has been imported.",
    "failed": "This file could not be read.",
}


@transaction.atomic
def discard_import(record: AgsImport, *, by: User) -> None:
    require(by, Role.TECHNICIAN)
    record = records.locked(record)
    if record.status not in ("previewed", "failed"):
        raise WrongState(_NOT_READY[record.status])
    storage.delete_on_commit([record.file.name])
    record.delete()


def import_at_once(*, code: str, name: str, file: IO[bytes], preview: bool = False) -> AgsImport:
    """For a command: no job and no user. The project is made if need be. A `preview` leaves nothing behind."""
    content, log = file.read(reading.MOST_BYTES + 1), Log()
    document = Document(content, log)
    project = Project.objects.filter(code=code).first() or _project_to_be(code, document.outline.last("PROJ"))
    record = AgsImport(project=project, name=_printable(name))
    work = Import(record, document, log)
    if preview:
        work.preview()
        return record
    with work.planned() as planned, transaction.atomic():
        if project.pk == _NO_ID_YET:
            project.pk = None
            record.project = Project.objects.filter(code=code).first() or create(project, by=None)
        work.carry_out(planned)
        return _store(record, content)


def _project_to_be(code: str, given: Row) -> Project:
    name, location, client = (
        " ".join(text.split())[:300] for text in given.key(["PROJ_NAME", "PROJ_LOC", "PROJ_CLNT"])
    )
    details = {"name": name or code, "location": location, "client": client}
    project = Project(pk=_NO_ID_YET, code=code, standard=Laboratory.current().standard, **details)
    project.clean_fields()
    return project


def _printable(name: str) -> str:
    return "".join(filter(str.isprintable, name))[-255:]


def _store(record: AgsImport, content: bytes) -> AgsImport:
    record.file.save(f"{uuid.uuid4().hex}.ags", ContentFile(content))
    return record


def export_project(project: Project, *, by: User | None, selection: Selection) -> bytes:
    if selection.preliminary and by and not by.is_staff:
        raise PermissionDenied("Only the laboratory's staff can export results that are not approved.")
    return exporting.export(project, selection)
